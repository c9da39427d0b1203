"""The parcels beside a parcel, and those that a point near its sides may really be in."""

from __future__ import annotations

import numpy as np

from ..geodesy.spheroid import Floats
from ..geodesy.units import CHAIN_M
from . import inverse, rectangles, sheets
from .inverse import Spots
from .land import Cells, Land
from .parcels import Names
from .sheets import Bools, Ints

# By side: its column in a rectangle, and the way outward in x and y
SIDES = {"N": (3, 0, 1), "E": (0, -1, 0), "S": (2, 0, -1), "W": (1, 1, 0)}
# Steps outward, in chains: to a parcel that touches, and then across ever wider roads
_STEPS = (0.02, 1.6, 2.6, 4.0)
_SAMPLES = 400


def beside(land: Land, sheet: int, pieces: Floats, side: str, level: str) -> Names:
    """The parcels along one side of some rectangles, across any road, each once."""
    column, step_x, step_y = SIDES[side]
    along = (np.arange(_SAMPLES) + 0.5) / _SAMPLES
    fixed = np.repeat(pieces[:, column], _SAMPLES)
    start, end = pieces[:, 2:].T if step_x else pieces[:, :2].T
    moving = (start[:, None] + along * (end - start)[:, None]).ravel()
    x, y = (fixed, moving) if step_x else (moving, fixed)
    spots, found = _across(
        land, np.full(len(x), sheet), x, y, np.full(len(x), step_x), np.full(len(x), step_y)
    )
    names = np.array(spots.take(found).names(level))
    first = np.unique(names, axis=1, return_index=True)[1] if names.size else np.arange(0)
    return Names._make(names[:, np.sort(first)])


def within_reach(
    land: Land, spots: Spots, level: str, reach_m: Floats
) -> tuple[Ints, list[tuple[Ints, Names]]]:
    """The rows of points that are nearer than `reach_m` to a side of their parcel, and what lies beyond.

    There are up to three neighbours each: to the east or west, to the north or south, and across the corner.
    Each kind comes with its places among the rows.
    """
    if level == "township":
        near, far = np.zeros(len(reach_m), dtype=np.int64), np.full(len(reach_m), 5)
        sides = Cells(spots.township, near, near).sections()
        sides[:, 1::2] = Cells(spots.township, far, far).sections()[:, 1::2]
    else:
        sides = spots.divided(level)[2]
    cut = np.flatnonzero(land.irregular[spots.township])
    if cut.size:
        moved = np.abs(spots.sides[cut] - spots.cells.take(cut).sections()) > 1e-6
        sides[cut] = np.where(moved, rectangles.intersect(sides[cut], spots.sides[cut]), sides[cut])

    x, y, reach = spots.land_x, spots.land_y, reach_m / CHAIN_M
    east, west, south, north = sides.T
    to_x, to_y = np.minimum(x - east, west - x), np.minimum(y - south, north - y)
    rows = np.flatnonzero((np.minimum(to_x, to_y) < reach) & spots.inside)
    x, y, reach, to_x, to_y = (values[rows] for values in (x, y, reach, to_x, to_y))
    step_x, step_y = (
        np.where(x > (east + west)[rows] / 2, 1, -1),
        np.where(y > (south + north)[rows] / 2, 1, -1),
    )
    sheet = spots.township[rows] // (sheets.ROWS * sheets.SLOTS)

    neighbours = []
    for distance, use_x, use_y in ((to_x, 1, 0), (to_y, 0, 1), (np.hypot(to_x, to_y), 1, 1)):
        at = np.flatnonzero(distance < reach)
        way_x, way_y = step_x[at] * use_x, step_y[at] * use_y
        beyond, found = _across(
            land, sheet[at], x[at] + way_x * to_x[at], y[at] + way_y * to_y[at], way_x, way_y
        )
        neighbours.append((at[found], beyond.names(level).take(found)))
    return rows, _without_repeats(neighbours, len(rows))


def _without_repeats(neighbours: list[tuple[Ints, Names]], count: int) -> list[tuple[Ints, Names]]:
    """Across a jog, the parcel beyond a corner may be the one beyond a side."""
    at, corner = neighbours[2]
    repeated = np.zeros(len(at), dtype=bool)
    for other_at, other in neighbours[:2]:
        keys = np.full(count, -1)
        keys[other_at] = other.keys()
        repeated |= keys[at] == corner.keys()
    return [*neighbours[:2], (at[~repeated], corner.take(~repeated))]


def _across(land: Land, sheet: Ints, x: Floats, y: Floats, step_x: Ints, step_y: Ints) -> tuple[Spots, Bools]:
    """The first land outward from places on parcels' sides, and whether there is any."""
    spots = inverse.find_from(land, sheet, x + step_x * _STEPS[0], y + step_y * _STEPS[0])
    for chains in _STEPS[1:]:
        rows = np.flatnonzero(spots.on_road & spots.inside)
        if rows.size:
            further = x[rows] + step_x[rows] * chains, y[rows] + step_y[rows] * chains
            spots.put(rows, inverse.find_from(land, sheet[rows], *further))
    return spots, spots.inside & ~spots.on_road
