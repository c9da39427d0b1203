"""Whether what is said beside a description agrees with its parcels: a province, an area, a well site."""

from __future__ import annotations

from collections.abc import Sequence

from ..errors import InvalidError
from .description import Offsets
from .parcel import Parcel
from .review import CONFLICT, PORTION

PROVINCES = {"AB": "Alberta", "SK": "Saskatchewan", "MB": "Manitoba", "BC": "British Columbia"}
LAST_MANITOBA_RANGE = 29
_LAST_TOWNSHIP_SHARED = 60  # north of it Manitoba reaches past Range 29
_FIRST_PEACE_RANGE = 13  # W6, at the 120th meridian
_LAST_ROCKIES_TOWNSHIP = 58  # south of it the watershed is the boundary, in W5 and W6
# In W5 the watershed keeps west of a line that starts at this township, and gains this many ranges on each.
_ROCKIES_TURN, _ROCKIES_SLOPE = 12, 0.6

_SECTION_ACRES = 640
# Roads, water and fractional ranges take less than a quarter from most parcels.
_LEAST_SHARE, _MOST_SHARE = 0.75, 1.25

_MILE_M = 1609.344
# Sections are not exactly a mile, so a distance may seem to miss its LSD, and may pass the far boundary.
_INNER_SLACK_M = 30.0
_OUTER_SLACK_M = 200.0


def is_manitoba(meridian: str, range_: int) -> bool:
    return meridian in ("W1", "E1") and range_ <= LAST_MANITOBA_RANGE


def provinces_of(meridian: str, township: int, range_: int) -> tuple[str, ...]:
    """The provinces in which a township may lie, as keys of `PROVINCES`. Near a boundary it gives both."""
    if meridian == "W1" and range_ > LAST_MANITOBA_RANGE:
        return ("SK", "MB") if township > _LAST_TOWNSHIP_SHARED else ("SK",)
    if meridian in ("E2", "E1", "W1"):
        return ("MB",)
    if meridian in ("W2", "W3"):
        return ("SK",)
    if meridian in ("W7", "WC"):
        return ("BC",)
    is_in_mountains = meridian != "W4" and township <= _LAST_ROCKIES_TOWNSHIP
    if meridian == "W5" and range_ < _ROCKIES_SLOPE * (township - _ROCKIES_TURN):
        return ("AB",)
    if meridian == "W6" and not is_in_mountains and range_ > _FIRST_PEACE_RANGE + 1:
        return ("BC",)
    is_near_boundary = is_in_mountains or (meridian == "W6" and range_ >= _FIRST_PEACE_RANGE)
    return ("AB", "BC") if is_near_boundary else ("AB",)


def province_conflict(parcels: Sequence[Parcel], named: Sequence[str]) -> str:
    """The sentence for a parcel that lies in none of the provinces named, or no text."""
    for parcel in parcels if named else ():
        lies_in = provinces_of(parcel.meridian, parcel.township, parcel.range)
        if not set(lies_in) & set(named):
            return f"{parcel} is in {PROVINCES[lies_in[0]]}, not {PROVINCES[named[0]]}: check the meridian"
    return ""


def nominal_acres(parcel: Parcel) -> float:
    east, west, south, north = parcel.box
    return _SECTION_ACRES * (west - east) * (north - south) * (1 if parcel.section else 36)


def area_doubt(parcels: Sequence[Parcel], acres: Sequence[float]) -> tuple[str, str] | None:
    """The flag and sentence for stated areas that suit neither all the parcels nor any one of them."""
    sizes = [nominal_acres(parcel) for parcel in parcels]
    whole = sum(sizes)
    suits = (_LEAST_SHARE * b <= a <= _MOST_SHARE * b for a in (*acres, sum(acres)) for b in {whole, *sizes})
    if not any(acres) or any(suits):
        return None
    if max(acres) < whole:
        return PORTION, (
            f"The text gives {max(acres):.4g} acres of about {whole:.0f}: "
            "the whole parcel is given, so the area is too large"
        )
    return CONFLICT, f"The text gives {max(acres):.0f} acres, and the land named holds about {whole:.0f}"


def check_offsets(parcel: Parcel, offsets: Offsets) -> Offsets:
    """A well site's distances, unless they point outside its parcel."""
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
