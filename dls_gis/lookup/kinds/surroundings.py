"""What the words around a mention say of it."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...legal import review
from ...legal.agreement import PROVINCES
from .protocol import Mention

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


def without(capitals: str, spans: Sequence[tuple[int, int]]) -> str:
    for start, end in spans:
        capitals = capitals[:start] + "\0" * (end - start) + capitals[end:]
    return capitals


def blanked(capitals: str) -> str:
    """The text with spaces for the numbers that name no land."""
    return _HARMLESS.sub(lambda match: " " * len(match[0]), capitals)


def remainder(capitals: str, mention: Mention) -> str:
    """The text without the mention, and without numbers that name no land."""
    return blanked(without(capitals, mention.spans))


def doubts_of(mention: Mention, plain: str, capitals: str) -> dict[str, str]:
    """The sentences on what else the text says, by their flags."""
    doubts, rest = {}, remainder(capitals, mention)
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
    if said := conflict(mention.provinces, named_provinces(without(capitals, mention.spans))):
        doubts[review.CONFLICT] = said
    return doubts


def conflict(provinces: Sequence[str], named: Sequence[str]) -> str:
    """The sentence for land that lies in none of the provinces named, or else nothing."""
    if named and provinces and not set(named) & set(provinces):
        return f"This is in {PROVINCES[provinces[0]]}, not {PROVINCES[named[0]]}"
    return ""
