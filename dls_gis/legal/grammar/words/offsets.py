"""A well site's distances from the boundaries of its section: `N 120.5 E 310.0`."""

from __future__ import annotations

import re

from ...description import Offsets
from ..model import Level, Reading
from ..tokens import Kind, Token
from .lookalikes import claim

_FOOT_M = 0.3048
_LENGTH = r"(\d{1,5}(?:[.,]\d{1,3})?)(?![\d]|[-./]\d) ?(M\b|METRES?\b|METERS?\b|FT\b|FEET\b|')?\.?"
_BOUNDARY = r"(?: (?:OF|FROM) (?:THE )?{0}(?: (?:BOUNDARY|BDY|BDRY|LINE|LIMIT))?\b)?"
_WORDS = {"N": "N(?:ORTH)?", "S": "S(?:OUTH)?", "E": "E(?:AST)?", "W": "W(?:EST)?"}
_OPPOSITE = {"N": "S", "S": "N", "E": "W", "W": "E"}
_LETTER_FIRST = rf"({'|'.join(_WORDS.values())})[ :=]{{0,2}}{_LENGTH}"
_TRAVELS = "|".join(word + r"\b" + _BOUNDARY.format(_WORDS[_OPPOSITE[key]]) for key, word in _WORDS.items())
_LETTER_LAST = rf"{_LENGTH} ?({_TRAVELS})"
_AND = r"[ ,;/&]{1,3}(?:AND )?"
_PAIRS = (
    (re.compile(rf"(?<![A-Z\d-]){_LETTER_FIRST}{_AND}{_LETTER_FIRST}(?![A-Z\d])", re.ASCII), (1, 2, 3)),
    (
        re.compile(rf"(?<![A-Z\d.,/-]){_LETTER_LAST}{_AND}{_LETTER_LAST}(?! ?(?:OF|FROM)\b)", re.ASCII),
        (3, 1, 2),
    ),
)
_MERIDIAN = re.compile(r"W[1-7]M?\b(?![.,]\d)")


def claim_offsets(text: str, claimed: dict[int, Token], reading: Reading) -> str:
    """The text with each pair of distances overwritten, and kept in the reading."""
    for pattern, groups in _PAIRS:
        tokens = []
        for match in pattern.finditer(text):
            legs = [match.group(*(group + shift for group in groups)) for shift in (0, 3)]
            (north, north_length, north_unit), (east, east_length, east_unit) = sorted(
                legs, key=lambda leg: leg[0][0] in "EW"
            )
            if north[0] not in "NS" or east[0] not in "EW":
                continue
            lengths = [_number(north_length), _number(east_length)]
            has_unit = bool(north_unit or east_unit)
            is_small = (north_length + east_length).isdigit() and max(lengths) <= Level.SECTION.last
            if (is_small and not (north_unit and east_unit)) or _MERIDIAN.search(match[0]):
                continue  # N2 W2, or S16 W4M
            is_in_prairies = 48 < lengths[0] < 61 and 88 < lengths[1] < 125 and north[0] + east[0] == "NW"
            if not has_unit and is_in_prairies and re.search(r"[.,]\d\d", match[0]):
                tokens.append(Token(Kind.WORD, "", *match.span()))  # a latitude and longitude
                continue
            units = (north_unit or east_unit or "M", east_unit or north_unit or "M")
            north_m, east_m = (x * (1 if unit[0] == "M" else _FOOT_M) for x, unit in zip(lengths, units))
            reading.offsets.append(
                Offsets("N" if north[0] == "N" else "S", north_m, "E" if east[0] == "E" else "W", east_m)
            )
            tokens.append(Token(Kind.ASIDE, "", *match.span()))
        text = claim(text, claimed, tokens)
        reading.capitals = claim(reading.capitals, {}, tokens)  # they are no way to somewhere else
    return text


def _number(written: str) -> float:
    is_thousands = written[-4:-3] == ","
    return float(written.replace(",", "" if is_thousands else "."))
