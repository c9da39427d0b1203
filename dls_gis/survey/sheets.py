"""How survey space is laid out, as tables that arrays of parcels can index.

A *band* is the four townships run from one base line. A *sheet* is one band of one meridian, in the older
systems (first and second) or the newer (third and fourth). Within a sheet the survey is continuous; between
sheets it steps. A place on a sheet is `x`, nominal chains west, and `y`, nominal chains north of the border.

West of a meridian `x` starts at the meridian. East of one it starts `SLOTS` ranges to the east, so that one
arithmetic serves both: `slot` counts townships from the east, and `row` counts a band's four from the south.
A *cell* runs from post to post: a section with the road allowances on its west and south.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from ..geodesy.arrays import NDArray
from ..legal.parcel import LAST_TOWNSHIP, MERIDIANS
from .systems import FIRST, FOURTH_TRACTS, OLDER_TRACTS, OPEN_ENDED_LAST_RANGE, SYSTEMS, THIRD, Tract

Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]

BANDS = 37
ROWS = 4
SLOTS = 36
SHEETS = len(MERIDIANS) * 2 * BANDS
FIRST_WEST = MERIDIANS.index("W1")


def sheet_of(meridian: Any, older: Any, township: Any) -> Any:
    return (meridian * 2 + older) * BANDS + (township + 1) // ROWS


def row_of(township: Any) -> Any:
    return (township + 1) % ROWS


def slot_of(meridian: Any, range_number: Any) -> Any:
    return np.where(meridian < FIRST_WEST, SLOTS - range_number, range_number - 1)


def range_of(meridian: Any, slot: Any) -> Any:
    return np.where(meridian < FIRST_WEST, SLOTS - slot, slot + 1)


def township_id(sheet: Any, row: Any, slot: Any) -> Any:
    """A township's place in any table of shape (SHEETS, ROWS, SLOTS), flattened."""
    return (sheet * ROWS + row) * SLOTS + slot


def sheet_of_id(township: Ints) -> Ints:
    return township // (ROWS * SLOTS)


def township_number(township: Ints) -> Ints:
    """From a township's id."""
    return _TOWNSHIP_BY_LINE[township // SLOTS]


def snake_number(row: Any, column: Any, side: int) -> Any:
    """A section's (`side` 6) or LSD's (`side` 4) number, by row from the south and column from the east."""
    return row * side + column + 1 + (row & 1) * (side - 1 - 2 * column)


# By sheet
MERIDIAN = np.arange(SHEETS) // (2 * BANDS)
OLDER = np.arange(SHEETS) // BANDS % 2 == 1
BAND = np.arange(SHEETS) % BANDS
FIRST_TOWNSHIP = BAND * ROWS - 1
PITCH = np.where(OLDER, FIRST.width_chains, THIRD.width_chains) / 6
DEPTH = np.where(OLDER, FIRST.depth_chains, THIRD.depth_chains)
SOUTH = (FIRST_TOWNSHIP - 1) * DEPTH

_TOWNSHIP_BY_LINE = (FIRST_TOWNSHIP[:, None] + np.arange(ROWS)).ravel()

# By system number, with 0 for no land
ROAD = np.array([0.0] + [system.road_chains for system in SYSTEMS])
# ... and by tier: chains from the township's south line
TIER_NORTH = np.array([system.north_posts_chains for system in (THIRD, *SYSTEMS)])
TIER_SOUTH_POST = np.hstack([np.zeros((5, 1)), TIER_NORTH[:, :5]])
TIER_SOUTH = np.where(ROAD[:, None] > 0, TIER_NORTH - 80, TIER_SOUTH_POST)
SECTION_WIDTH = np.array([80.0, 80.0, 80.0, 80.0, 81.0])


def tract_townships(tract: Tract, older: bool) -> Ints:
    """The ids of a tract's townships, on the older or the newer sheets."""
    meridian = MERIDIANS.index(tract.meridian)
    townships = np.arange(tract.townships[0], tract.townships[1] + 1)[:, None]
    slots = slot_of(meridian, np.arange(tract.ranges[0], tract.ranges[1] + 1))
    return np.ravel(township_id(sheet_of(meridian, older, townships), row_of(townships), slots))


def _system_table() -> Ints:
    table = np.zeros(SHEETS * ROWS * SLOTS, dtype=np.int64)
    newer = [
        Tract(THIRD, meridian, (1, LAST_TOWNSHIP), (1, OPEN_ENDED_LAST_RANGE.get(meridian, SLOTS)))
        for meridian in MERIDIANS
    ]
    for tract in (*newer, *FOURTH_TRACTS, *OLDER_TRACTS):
        table[tract_townships(tract, tract.system.number < 3)] = tract.system.number
    return table


# By township id: its system, before any cut. The newer sheets run on beneath the older ones.
SYSTEM = _system_table()
