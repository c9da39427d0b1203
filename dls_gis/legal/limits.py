"""How much one description may hold, and how far the ranges run."""

from __future__ import annotations

import math
from functools import cache

from ..errors import InvalidError
from .parcel import LAST_RANGE, Parcel

MAX_CHARACTERS = 10_000
MAX_PARCELS = 10_000
MAX_NESTED_PARTS = 8

# Degrees of longitude to the next meridian. W7 meets the Coast Meridian sooner, but the Railway Belt's
# limits are not well known, so it is given the usual four.
_SPAN_DEGREES = {"E1": 3.459, "W1": 4.542}
_USUAL_SPAN_DEGREES = 4.0
_FIXED_LAST_RANGE = {"E2": LAST_RANGE, "WC": 8}
# A township of the third system is 483 chains deep and 486 wide.
_TOWNSHIP_DEGREES = 0.0873
_RANGE_KM = 9.777
_EQUATOR_DEGREE_KM = 111.6  # from the spheroid's normal at these latitudes
_SPARE_RANGES = 0.25  # for errors of survey

# The Second Meridian East enters Manitoba at about 53.5°, so a lone E further south can only be E1.
FIRST_TOWNSHIP_E2 = 52
# Further north Manitoba has few surveyed sections, so a lone W is more likely a W4 cut short.
LAST_LONE_TOWNSHIP = 60


@cache
def last_range(meridian: str, township: int) -> int:
    """The highest range that may exist beside a township. It errs high: the exact cut is the survey's."""
    if meridian in _FIXED_LAST_RANGE:
        return _FIXED_LAST_RANGE[meridian]
    base_line = 4 * ((township + 1) // 4)
    degree_km = _EQUATOR_DEGREE_KM * math.cos(math.radians(49 + base_line * _TOWNSHIP_DEGREES))
    ranges = _SPAN_DEGREES.get(meridian, _USUAL_SPAN_DEGREES) * degree_km / _RANGE_KM
    return min(LAST_RANGE, math.ceil(ranges + _SPARE_RANGES))


def check_range(parcel: Parcel) -> Parcel:
    """The parcel, unless its range has clearly run out."""
    last = last_range(parcel.meridian, parcel.township)
    if parcel.range > last:
        raise InvalidError(
            f"There is no range {parcel.range} at township {parcel.township} {parcel.meridian}: "
            f"the ranges there end by {last}. Check the meridian, and the order of township and range"
        )
    return parcel
