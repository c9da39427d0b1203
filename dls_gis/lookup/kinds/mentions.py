"""Which kind a text is of, where it is no plain description."""

from __future__ import annotations

import re

from ...errors import DLSError
from ...legal import review
from ...legal.description import Description
from ...legal.grammar.clean import clean, upper
from .protocol import MODULES, kind_called
from .surroundings import conflict, doubts_of, remainder

_OPTION = 'To place it, ask for all kinds: --kinds all, or kinds="all"'
_ON_NTS_GRID = re.compile(r"/\d+-[A-P]-\d")
_DESCRIPTION = re.compile(r"\d+[-, ]+\d+[-, ]+\d+|\bSEC(?:TION)?\b\.? ?\d")


def province_conflict(legal: str, named: str) -> str:
    """For canonical text of another kind: the sentence if it is not in the province named."""
    if _ON_NTS_GRID.search(legal):
        return conflict(["BC"], [named])
    mentions = (kind_called(name).find(upper(legal), None) for name in MODULES)
    return conflict(next((mention.provinces for mention in mentions if mention), ()), [named])


def read_other_kinds(
    text: str, reading: Description | DLSError, meridian: str | None, is_allowed: bool
) -> Description | DLSError:
    """What a text names of another kind, or else its `reading` as a description."""
    plain = clean(text).replace("\n", " ")
    capitals = upper(plain)
    for name in MODULES:
        kind = kind_called(name)
        mention = kind.find(capitals, meridian)
        if mention is None:
            continue
        rest = remainder(capitals, mention)
        if _DESCRIPTION.search(rest) or (isinstance(reading, Description) and re.search(r"\d", rest)):
            return reading
        if not is_allowed and review.ASSUMED in mention.review:
            return reading
        if not is_allowed:
            return (
                type(reading)(f"This is {kind.WHAT}. {_OPTION}") if isinstance(reading, DLSError) else reading
            )
        if isinstance(mention.names, DLSError):
            return reading if isinstance(reading, Description) else mention.names
        doubts = doubts_of(mention, plain, capitals)
        notes = (*mention.notes, *doubts.values())
        flags = review.in_order([*mention.review, *doubts])
        return Description((), text, notes, review=flags, others=mention.names)
    return reading
