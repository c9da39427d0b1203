"""The encoding of a text file."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterable
from functools import partial
from itertools import chain
from pathlib import Path
from typing import TextIO

from ..errors import FileError
from .table import Notify

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# UTF-8 to which rows were added by a program that writes Windows-1252.
MIXED = "dls-gis-mixed"
_CHUNK_BYTES = 1 << 20


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeDecodeError):
        raise error
    return error.object[error.start : error.end].decode("cp1252"), error.end


codecs.register_error(MIXED, _as_windows_1252)


def open_text(path: Path, encoding: str) -> TextIO:
    try:
        if encoding == MIXED:
            return open(path, encoding="utf-8", errors=MIXED, newline="")
        return open(path, encoding=encoding, newline="")
    except LookupError:
        raise FileError(f"There is no encoding {encoding!r}. Name one like utf-8, cp1252 or cp850") from None


def decoded(data: bytes) -> str:
    """A short text: as it marks, or else as UTF-8 with any stray bytes taken for Windows-1252."""
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), "utf-8-sig")
    try:
        return data.decode(encoding, MIXED)
    except UnicodeError:
        raise FileError("The input is not text in UTF-8, UTF-16 or Windows-1252") from None


def detect_encoding(path: Path, notify: Notify) -> str:
    """What the file marks, else UTF-8 if all of it is, else Windows-1252.

    Statistical guessing is no help: a few accented names among numbers fit a dozen code pages.
    """
    with open(path, "rb") as stream:
        head = stream.read(4096)
        for mark, encoding in _MARKS:
            if head.startswith(mark):
                return encoding
        even, odd = head[::2].count(0), head[1::2].count(0)
        if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 40:
            return "utf-16-le" if odd > even else "utf-16-be"
        if (even or odd) and re.search(rb"[\x01-\x08]", head):
            return "latin-1"  # Not text at all, which the reader will say.
        stream.seek(0)
        good, bad = count_letters(iter(partial(stream.read, _CHUNK_BYTES), b""))
    if not bad:
        return "utf-8"
    is_mixed = good >= bad or head.startswith(codecs.BOM_UTF8)
    notify(f"Read {'some of ' * is_mixed}the text as Windows-1252. If accents look wrong, give --encoding.")
    return MIXED if is_mixed else "cp1252"


def count_letters(chunks: Iterable[bytes]) -> tuple[int, int]:
    """How many letters beyond ASCII are good UTF-8, and how many are not."""
    decoder = codecs.getincrementaldecoder("utf-8")("replace")
    good = bad = 0
    for chunk in chain(filter(None, chunks), [b""]):
        text = decoder.decode(chunk, final=not chunk)
        if not text.isascii():
            failures = max(text.count("\ufffd") - chunk.count("\ufffd".encode()), 0)
            bad += failures
            good += len(text) - len(text.encode("ascii", "ignore")) - failures
    return good, bad
