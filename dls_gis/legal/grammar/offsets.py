"""A well site's distances from the boundaries of its section: `N 120.5 E 310.0`."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...errors import InvalidError
from ..description import Offsets
from ..parcel import Parcel
from .lookalikes import claim
from .model import Kind, Reading, Token

_MILE_M = 1609.344
_FOOT_M = 0.3048
# Sections are not exactly a mile, so a distance may seem to miss its LSD, and may pass the far boundary.
_INNER_SLACK_M = 30.0
_OUTER_SLACK_M = 200.0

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
_LAST_SECTION = 36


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
            is_small = (north_length + east_length).isdigit() and max(lengths) <= _LAST_SECTION
            if (is_small and not (north_unit and east_unit)) or _MERIDIAN.search(match[0]):
                continue  # N2 W2, or S16 W4M
            is_in_prairies = 48 < lengths[0] < 61 and 88 < lengths[1] < 125 and north[0] + east[0] == "NW"
            if not has_unit and is_in_prairies and re.search(r"[.,]\d\d", match[0]):
                tokens.append(Token(Kind.UNREAD, "", *match.span()))  # a latitude and longitude
                continue
            units = (north_unit or east_unit or "M", east_unit or north_unit or "M")
            north_m, east_m = (x * (1 if unit[0] == "M" else _FOOT_M) for x, unit in zip(lengths, units))
            reading.offsets.append(
                Offsets("N" if north[0] == "N" else "S", north_m, "E" if east[0] == "E" else "W", east_m)
            )
            tokens.append(Token(Kind.ASIDE, "", *match.span()))
        text = claim(text, claimed, tokens)
    return text


def _number(written: str) -> float:
    is_thousands = written[-4:-3] == ","
    return float(written.replace(",", "" if is_thousands else "."))


def settle_offsets(parcels: Sequence[Parcel], reading: Reading) -> Offsets | None:
    """The distances, if they belong to the one parcel. Those that point outside it are refused."""
    if not reading.offsets:
        return None
    offsets, parcel = reading.offsets[0], parcels[0]
    if len(reading.offsets) > 1 or len(parcels) > 1 or parcel.section is None:
        reading.note(f"The distances {offsets} are not applied: they need one parcel within one section")
        return None
    if reading.has_well_identifier:
        reading.note(f"The distances {offsets} are not applied: they belong to the surface location")
        return None
    east, west, south, north = parcel.box
    from_north_south = (south, north) if offsets.north_south == "N" else (1 - north, 1 - south)
    from_east_west = (east, west) if offsets.east_west == "W" else (1 - west, 1 - east)
    for letter, metres, (near, far) in (
        (offsets.north_south, offsets.north_south_m, from_north_south),
        (offsets.east_west, offsets.east_west_m, from_east_west),
    ):
        slack = _OUTER_SLACK_M if far == 1 else _INNER_SLACK_M
        if not near * _MILE_M - _INNER_SLACK_M <= metres <= far * _MILE_M + slack:
            raise InvalidError(
                f"{letter} {metres:.1f} m is not within {parcel}, "
                f"which lies from {letter} {near * _MILE_M:.0f} to {far * _MILE_M:.0f} m. "
                "Distances are from the section's boundaries: check them and the LSD"
            )
    return offsets
