"""A user's text as XML that is never markup."""

from __future__ import annotations

import re
from collections.abc import Mapping
from xml.sax.saxutils import escape, quoteattr  # nosec B406

DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def text(value: str) -> str:
    return escape(NOT_XML.sub("\ufffd", value), {"\r": "&#13;"})


def attribute(value: str) -> str:
    return quoteattr(NOT_XML.sub("\ufffd", value))


def harmless(value: str) -> str:
    """For a field that viewers show as HTML, where an escaped tag would come alive again."""
    return value.replace("<", "‹").replace(">", "›")


def shown(value: str) -> str:
    return text(harmless(value))


def in_words(metadata: Mapping[str, str]) -> str:
    return shown("\n".join(f"{key}: {value}" for key, value in metadata.items()))
