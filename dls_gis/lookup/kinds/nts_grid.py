"""The arithmetic of British Columbia's petroleum grid, on arrays.

A place on it is a `column` of quarter units west of 48° W and a `row` of them north of 40° N, on NAD27.
"""

from __future__ import annotations

from functools import cache
from typing import Any, NamedTuple

import numpy as np

from ...datums import nad27
from ...geodesy.spheroid import Floats
from ...ground import borders
from ...shapes.arrays import POLYGON, Shapes, Transform
from ...survey.rectangles import spread
from ...survey.sheets import Bools, Ints, snake_number
from ..text_columns import NOTHING, Segment, TextColumn

LEVELS = ("series", "area", "sheet", "block", "unit", "quarter")
BC_SERIES = (82, 83, 92, 93, 94, 102, 103, 104, 114)
LETTERS = "ABCDEFGHIJKLMNOP"
# By level below the series: how many columns and rows of it make up one of the level above
DIVISIONS = ((4, 4), (4, 4), (4, 3), (10, 10), (2, 2))
# By level: its width and height in quarter units
SIZES = ((1280, 960), (320, 240), (80, 60), (20, 20), (2, 2), (1, 1))
COLUMNS_PER_DEG, ROWS_PER_DEG = 160, 240
_EAST_DEG, _SOUTH_DEG = -48, 40
_UNIT = LEVELS.index("unit")
_IS_BC_SERIES = np.isin(np.arange(1000), BC_SERIES)
# West of this the border leaves the 49th parallel, and passes south of Vancouver Island.
_STRAIT_DEG, _ISLAND_SOUTH_DEG = -123.0, 48.2
_HALF_DIAGONAL_M = 330.0
# The columns and rows between which the series lie, and British Columbia's most westerly point
COLUMNS, ROWS = (8 * SIZES[0][0], 12 * SIZES[0][0]), (2 * SIZES[0][1], 5 * SIZES[0][1])
_WESTMOST_DEG = -139.1
# More than the shift varies across a block, in quarter units
_SLACK = 0.05

OUTSIDE_BC = "The position is theoretical: it is outside British Columbia, where alone this grid is used"


class Numbers(NamedTuple):
    """Names as numbers that count from 1, as A does. Arrays, or one number each."""

    series: Any
    area: Any
    sheet: Any
    block: Any
    unit: Any
    quarter: Any

    def exist(self) -> Bools:
        """Whether each is a quarter unit, or a unit if `quarter` is 0, of British Columbia's series."""
        known = _IS_BC_SERIES.take(self.series, mode="clip")
        for number, least, (columns, rows) in zip(self[1:], (1, 1, 1, 1, 0), DIVISIONS):
            known &= (number >= least) & (number <= columns * rows)
        return np.asarray(known)

    def corner(self) -> tuple[Any, Any]:
        """The column and row of the south-east corner. A level that is 0 is left out."""
        column, row = self.series // 10 * SIZES[0][0], self.series % 10 * SIZES[0][1]
        for number, (west, north) in zip(self[1:], _steps()):
            column, row = column + west[number], row + north[number]
        return column, row

    @classmethod
    def at(cls, column: Ints, row: Ints) -> Numbers:
        numbers = [column // SIZES[0][0] * 10 + row // SIZES[0][1]]
        for level, (columns, rows) in enumerate(DIVISIONS, 1):
            across, up = column // SIZES[level][0] % columns, row // SIZES[level][1] % rows
            numbers.append(up * columns + across + 1 if level == _UNIT else snake_number(up, across, columns))
        return cls(*numbers)

    def legal(self, shown: Bools | None = None) -> TextColumn:
        """The canonical text of units and quarter units, for the rows that are `shown`."""
        codes = [
            (self.quarter * 100 + self.unit - 1) * 12 + self.block - 1,
            (np.searchsorted(BC_SERIES, self.series) * 16 + self.area - 1) * 16 + self.sheet - 1,
        ]
        codes = codes if shown is None else [np.where(shown, code, NOTHING) for code in codes]
        return TextColumn([Segment(*pair) for pair in zip(_name_tables(), codes)])


@cache
def _steps() -> list[Ints]:
    """By level, then number: quarter units west and north of the corner of the level above."""
    steps = []
    for level, (columns, rows) in enumerate(DIVISIONS, 1):
        up, across = np.divmod(np.arange(columns * rows), columns)
        if level != _UNIT:  # the others are numbered back and forth
            across = np.where(up % 2, columns - 1 - across, across)
        steps.append(np.pad([across * SIZES[level][0], up * SIZES[level][1]], ((0, 0), (1, 0))))
    return steps


@cache
def _name_tables() -> tuple[list[str], list[str]]:
    leads = ("", "a-", "b-", "c-", "d-")
    units = [f"{lead}{n}-{block}/" for lead in leads for n in range(1, 101) for block in LETTERS[:12]]
    return units, [f"{series}-{area}-{n}" for series in BC_SERIES for area in LETTERS for n in range(1, 17)]


def position(column: Any, row: Any) -> tuple[Floats, Floats]:
    """Longitude and latitude on NAD83."""
    lon, lat = _EAST_DEG - column / COLUMNS_PER_DEG, _SOUTH_DEG + row / ROWS_PER_DEG
    return _shifted(nad27.nad27_to_nad83, lon, lat)


def place_of(lon: Floats, lat: Floats) -> tuple[Floats, Floats]:
    """The column and row, with their fractions, of NAD83 positions."""
    lon, lat = _shifted(nad27.nad83_to_nad27, lon, lat)
    return (_EAST_DEG - lon) * COLUMNS_PER_DEG, (lat - _SOUTH_DEG) * ROWS_PER_DEG


def _shifted(shift: Transform, lon: Floats, lat: Floats) -> tuple[Floats, Floats]:
    """The series reach beyond the shift's table, into Alaska: there its nearest value serves."""
    west, south, east, north = nad27.AREA
    near = np.clip(lon, west + 0.01, east - 0.01), np.clip(lat, south + 0.01, north - 0.01)
    to_lon, to_lat = shift(*near)
    return to_lon + (lon - near[0]), to_lat + (lat - near[1])


def covers(column: Any, row: Any) -> Bools:
    """Whether places, which may be NaN, are in a series that reaches into British Columbia."""
    within = (column >= COLUMNS[0]) & (column < COLUMNS[1]) & (row >= ROWS[0]) & (row < ROWS[1])
    across, up = (
        np.where(within, at, 0).astype(np.int64) // size for at, size in zip((column, row), SIZES[0])
    )
    return np.asarray(_IS_BC_SERIES[across * 10 + up])


def meeting(bounds: Floats, size: tuple[int, int] = (1, 1)) -> tuple[Ints, Ints, Ints]:
    """The pieces of a size that may meet each box of NAD83 degrees: the box's place, a column and a row."""
    corners = np.array([place_of(bounds[x], bounds[y]) for x in (0, 2) for y in (1, 3)])
    # A long side may bow beyond its ends, as the shift changes along it.
    slack = _SLACK * np.minimum(np.ptp(corners, axis=0).max(axis=0) / 20, 4) + 1e-3
    limits, step = np.array([COLUMNS, ROWS]).T[:, :, None], np.array(size)[:, None]
    first = (np.clip(corners.min(axis=0) - slack, *limits) // step).astype(np.int64)
    counts = np.ceil(np.clip(corners.max(axis=0) + slack, *limits) / step).astype(np.int64) - first
    box, number = spread(np.zeros_like(first[0]), counts[0] * counts[1])
    up, across = np.divmod(number, counts[0][box])
    column, row = (first[0][box] + across) * size[0], (first[1][box] + up) * size[1]
    kept = covers(column, row)
    return box[kept], column[kept], row[kept]


def boxes(column: Ints, row: Ints, size: tuple[int, int]) -> Floats:
    """Round pieces no larger than a block, as from `Shapes.bounds`."""
    south_west = position(column + size[0] + _SLACK, row - _SLACK)
    return np.array([*south_west, *position(column - _SLACK, row + size[1] + _SLACK)])


def quarter_units(column: Ints, row: Ints, side: Ints | int = 1) -> Shapes:
    """Their rings, anticlockwise from the south-east corner. With a `side` of 2 they are units."""
    west, north = (np.multiply.outer(side, steps) for steps in ([0, 0, 1, 1, 0], [0, 1, 1, 0, 0]))
    corners = position(column[:, None] + west, row[:, None] + north)
    return Shapes.of_rows(POLYGON, *corners)


def ring(column: int, row: int, width: int, height: int) -> Floats:
    """With a vertex at every unit's corner, so that the sides follow the parallels in any projection."""
    across, up = np.arange(0, width, 2), np.arange(0, height, 2)
    west = np.concatenate([0 * up, across, 0 * up + width, width - across, [0]])
    north = np.concatenate([up, 0 * across + height, height - up, 0 * across, [0]])
    return np.column_stack(position(column + west, row + north))


def touches_bc(column: Ints, row: Ints, width: Ints, height: Ints) -> Bools:
    """Whatever touches British Columbia does so at its centre, or within a corner."""
    touches = in_bc(*position(column + width / 2, row + height / 2))
    for west, north in ((0, 0), (1, 0), (0, 1), (1, 1)):
        at = np.flatnonzero(~touches & (width > 1))
        corner = column[at] + 0.5 + west * (width[at] - 1), row[at] + 0.5 + north * (height[at] - 1)
        touches[at] = in_bc(*position(*corner))
    return touches


def in_bc(lon: Floats, lat: Floats) -> Bools:
    """Whether a quarter unit centred there may touch British Columbia. The Pacific and Alaska count."""
    inside = (lat > np.where(lon < _STRAIT_DEG, _ISLAND_SOUTH_DEG, 48.99)) & (lat < 60.005)
    inside &= lon > _WESTMOST_DEG
    # North of 54° the border is the 120th meridian, and south of it never further west.
    rows = np.flatnonzero(inside & (lon > -120.04))
    if rows.size:
        region, sure, _ = borders.whereabouts(lon[rows], np.clip(lat[rows], 49.02, 59.98), _HALF_DIAGONAL_M)
        inside[rows] = (region == borders.BC) | (~sure & (region == borders.BC + 1) & (lon[rows] < -113))
    return np.asarray(inside)
