"""A kind's mention in a text, weighed against the words around it."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...errors import DLSError
from ...legal import review
from ...legal.agreement import PROVINCES
from ...legal.description import Description
from ...legal.grammar.clean import clean, upper
from .protocol import MODULES, Mention, kind_called

_OPTION = 'To place it, ask for all kinds: --kinds all, or kinds="all"'
_PROVINCE = re.compile(
    r"(?<!FORT )(?<!FT )(?<!FT\. )(?<!LAKE )\b(?:(?P<AB>ALBERTA|ALTA|AB)|(?P<SK>SASKATCHEWAN|SASK|SK)"
    r"|(?P<MB>MANITOBA(?! HOUSE| HYDRO)|MAN(?=\.)|MB)|(?P<BC>BRITISH COLUMBIA|B\.?C))\b"
    r"|\b(?:(?P<AB_>T)|(?P<SK_>S)|(?P<MB_>R)|(?P<BC_>V))\d[A-Z] ?\d[A-Z]\d\b"
)
# Numbers that name no land: postal codes, telephones, dates, mail, permits and municipalities
_HARMLESS = re.compile(
    r"\b[A-Z]\d[A-Z] ?\d[A-Z]\d\b|\(?\b\d{3}\)?[- .]\d{3}[-.]\d{4}\b|\b(?:19|20)\d\d-\d\d-\d\d\b"
    r"|\b(?:BOX|SITE|COMP|RR|SUITE|APT|WA|LICEN[CS]E|PERMIT|FILE|ID|NO)\.? ?[#:]? ?\d+\b"
    r"|\b(?:RM|R\.M\.|MD|M\.D\.|COUNTY)(?: OF(?: [A-Z.']+){1,3})? #?\d{1,3}\b"
)
_DESCRIPTION = re.compile(r"\d+[-, ]+\d+[-, ]+\d+|\bSEC(?:TION)?\b\.? ?\d")
_BEARING = r"(?:(?:NORTH|SOUTH)[- ]?(?:EAST|WEST)?|EAST|WEST|[NS][EW]?|[EW])"
_NEARBY = re.compile(
    rf"\b{_BEARING}\.? (?:OF|FROM)\b|(?<![A-Z])(?:KMS?|MILES?|MI|KILOMET\w+|MET(?:RE|ER)S?|\d ?M)\b"
    r"|\b(?:NEAR\w*|NR|BESIDE|BEHIND|PAST|BEYOND|ADJ\w*|ACROSS|OPPOSITE|BETWEEN|NEXT TO|CLOSE TO|OFF|FROM"
    r"|VICINITY|AROUND|APPROX\w*|THEN|TOWARDS?|BY|PRES)\b"
)
_PORTION = re.compile(
    r"\b(?:PT|PTN|PARTS?|PORTIONS?|PARTIE|HALF|EXC|EXCEPT\w*|[NSEW]LY|\w+ERLY|FEET|FT)\b|\b1/[24]\b"
    rf"|\b{_BEARING} (?:CORNER|END|SIDE)\b"
)
_NEARBY_NOTE = "The text names a place near this one, which is itself given"
_PORTION_NOTE = "The text names only a part of this land: the whole is given, so the area is too large"


def named_provinces(capitals: str) -> list[str]:
    """By name, abbreviation or postal code."""
    return list(dict.fromkeys(str(match.lastgroup)[:2] for match in _PROVINCE.finditer(capitals)))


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
        rest = _HARMLESS.sub(lambda match: " " * len(match[0]), _without(capitals, mention.spans))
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
        doubts = _doubts(mention, plain, capitals, rest)
        notes = (*mention.notes, *doubts.values())
        flags = review.in_order([*mention.review, *doubts])
        return Description((), text, notes, review=flags, others=mention.names)
    return reading


def _without(capitals: str, spans: Sequence[tuple[int, int]]) -> str:
    for start, end in spans:
        capitals = capitals[:start] + "\0" * (end - start) + capitals[end:]
    return capitals


def _doubts(mention: Mention, plain: str, capitals: str, rest: str) -> dict[str, str]:
    """The sentences on what else the text says, by their flags."""
    doubts = {}
    if _PORTION.search(rest):
        doubts[review.PORTION] = _PORTION_NOTE
    if _NEARBY.search(rest):
        doubts[review.NEARBY] = _NEARBY_NOTE
    unread = [
        plain[match.start() : match.end()].strip()
        for match in re.finditer(r"[^\0,;]+", rest)
        if re.search(r"\d", match[0])
    ]
    if unread and not doubts:
        doubts[review.UNREAD] = "The reading leaves out " + ", ".join(f'"{part[:60]}"' for part in unread[:3])
    named = named_provinces(_without(capitals, mention.spans))
    if named and mention.provinces and not set(named) & set(mention.provinces):
        doubts[review.CONFLICT] = f"This is in {PROVINCES[mention.provinces[0]]}, not {PROVINCES[named[0]]}"
    return doubts
