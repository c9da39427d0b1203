"""The parcels beside a parcel, and those that a point near its sides may really be in."""

from __future__ import annotations

import numpy as np

from ..geodesy.spheroid import Floats
from ..geodesy.units import CHAIN_M
from . import inverse, rectangles, sheets
from .inverse import SurveyPoints
from .land import Land, SectionSquares
from .parcels import PART_BOXES, ParcelNumbers
from .sheets import Ints

# By side: its column in a rectangle, and the way outward in x and y
SIDES = {"N": (3, 0, 1), "E": (0, -1, 0), "S": (2, 0, -1), "W": (1, 1, 0)}
# Steps outward, in chains: to a parcel that touches, and then across ever wider roads
_STEPS = (0.02, 1.6, 2.6, 4.0)
_OVER_A_ROAD = 2.0
_SAMPLES = 400


def beside(land: Land, sheet: int, pieces: Floats, side: str, level: str) -> ParcelNumbers:
    """The parcels along one side of some rectangles, across any road, each once."""
    column, step_x, step_y = SIDES[side]
    along = (np.arange(_SAMPLES) + 0.5) / _SAMPLES
    fixed = np.repeat(pieces[:, column], _SAMPLES)
    start, end = pieces[:, 2:].T if step_x else pieces[:, :2].T
    moving = (start[:, None] + along * (end - start)[:, None]).ravel()
    x, y = (fixed, moving) if step_x else (moving, fixed)
    spots = _first_land(land, sheet, x, y, step_x, step_y)
    names = np.array(spots.take(spots.inside & ~spots.on_road).names(level))
    first = np.unique(names, axis=1, return_index=True)[1] if names.size else np.arange(0)
    return ParcelNumbers._make(names[:, np.sort(first)])


def within_reach(
    land: Land, spots: SurveyPoints, level: str, own: ParcelNumbers, reach_m: Floats
) -> tuple[Ints, list[tuple[Ints, ParcelNumbers]]]:
    """The rows of points that are nearer than `reach_m` to a side of their `own` parcel, and what is beyond.

    There are up to three neighbours each: to the east or west, to the north or south, and across the corner.
    Each kind comes with its places among the rows.
    """
    if level == "township":
        near, far = np.zeros(len(reach_m), dtype=np.int64), np.full(len(reach_m), 5)
        sides = SectionSquares(spots.township, near, near).sections()
        sides[:, 1::2] = SectionSquares(spots.township, far, far).sections()[:, 1::2]
    else:
        sides = rectangles.parts(spots.uncut, PART_BOXES.T.take(own.part, axis=1).T)
    cut = np.flatnonzero(land.irregular[spots.township])
    if cut.size:
        moved = np.abs(spots.sides[cut] - spots.uncut[cut]) > 1e-6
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
    kinds = [np.flatnonzero(distance < reach) for distance in (to_x, to_y, np.hypot(to_x, to_y))]
    at, kind = np.concatenate(kinds), np.repeat(np.arange(3), [len(each) for each in kinds])
    beyond = inverse.find_from(
        land,
        sheets.sheet_of_id(spots.township[rows[at]]),
        x[at] + (kind != 1) * step_x[at] * (to_x[at] + _OVER_A_ROAD),
        y[at] + (kind != 0) * step_y[at] * (to_y[at] + _OVER_A_ROAD),
    )
    names = beyond.names(level)

    # Across a jog, the parcel beyond a corner may be the one beyond a side.
    keys, known = names.keys(), [own.take(rows).keys()]
    neighbours = []
    for each in range(3):
        new = (kind == each) & beyond.inside
        for earlier in known:
            new &= keys != earlier[at]
        known.append(np.full(len(rows), -1, dtype=np.int64))
        known[-1][at[new]] = keys[new]
        neighbours.append((at[new], names.take(new)))
    return rows, neighbours


def _first_land(land: Land, sheet: int, x: Floats, y: Floats, step_x: int, step_y: int) -> SurveyPoints:
    """Outward from places on a parcel's side."""
    on = np.full(len(x), sheet)
    spots = inverse.find_from(land, on, x + step_x * _STEPS[0], y + step_y * _STEPS[0])
    for chains in _STEPS[1:]:
        rows = np.flatnonzero(spots.on_road & spots.inside)
        if rows.size:
            spots.put(
                rows, inverse.find_from(land, on[rows], x[rows] + step_x * chains, y[rows] + step_y * chains)
            )
    return spots
