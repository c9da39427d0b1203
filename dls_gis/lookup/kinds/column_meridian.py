"""A road's missing meridian, from the rest of its column or from its row."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from ...errors import AmbiguousError, DLSError
from ...legal import review
from ...legal.description import Description
from ...legal.evidence import Habits
from ...legal.grammar.clean import clean, upper
from ...legal.limits import MAX_CHARACTERS
from . import junctions, road_text
from .mentions import read_other_kinds

_LEAST_ROWS = 3
# A county may straddle a meridian, and then a road beyond it is some 25 ranges from the others by its number.
_NEAR_RANGES = 10
# A meridian and a range
Whereabouts = tuple[str, int]


def whereabouts(reading: Description | DLSError) -> Whereabouts | None:
    """Of a parcel, a junction or an address."""
    if isinstance(reading, DLSError) or reading.kind not in ("dls", "junction", "address"):
        return None
    if reading.parcels:
        return reading.parcels[0].meridian, reading.parcels[0].range
    name: Any = reading.others[0]
    return road_text.meridian_of(name), abs(name.spot.crossing.west) // 6 + 1


def with_usual_meridian(habits: Habits, rows: Iterable[Whereabouts | None]) -> Habits:
    """Only a column whose every row that says so has one meridian gives that to the others."""
    known = [row for row in rows if row]
    if len(known) < _LEAST_ROWS or len({row[0] for row in known}) > 1:
        return habits
    return habits._replace(meridian=known[0][0], ranges=frozenset(row[1] for row in known))


def settled(text: str, doubt: AmbiguousError, habits: Habits) -> Description | DLSError:
    """The candidate on the column's meridian, if there is just one."""
    reading = read_other_kinds(text, doubt, habits.meridian, is_allowed=True)
    found = whereabouts(reading)
    if not found or isinstance(reading, DLSError) or str(reading) not in doubt.candidates:
        return doubt
    said = f"No meridian is given: {found[0]} is taken, as in the rest of the column"
    is_near = any(abs(found[1] - other) <= _NEAR_RANGES for other in habits.ranges)
    flags = review.in_order([*reading.review, *[review.ASSUMED] * (not is_near)])
    return replace(reading, notes=(said, *reading.notes), review=flags)


def with_meridian(text: str, meridian: str) -> str:
    """A text, followed by its row's meridian if it names roads that count from one."""
    roads = road_text.roads_in(upper(clean(text[:MAX_CHARACTERS])))
    is_whole = all(road.is_manitoban for road in roads) and junctions.crossing_roads(roads)
    is_road = any(road.is_plain for road in roads) or junctions.crossing_roads(roads)
    return f"{text} {meridian}" if is_road and not is_whole else text
