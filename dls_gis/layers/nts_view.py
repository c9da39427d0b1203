"""The pieces of British Columbia's petroleum grid in one view of a map, at any level."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..ground import borders
from ..lookup.kinds import nts_grid
from ..lookup.kinds.nts import Unit
from ..lookup.kinds.nts_grid import LEVELS, SIZES, Numbers
from ..shapes.arrays import POLYGON, Shapes
from ..survey.sheets import Bools

# Along each side of a large piece, so that it follows its parallel
_MOST_STEPS = 4
_EASTMOST_DEG = -114.0


class Pieces(NamedTuple):
    """In NAD83 degrees. `names` are whole, as `d-95-A/93-P-1`, and `marks` only the level's own, as `d`."""

    shapes: Shapes
    names: list[str]
    marks: list[str]


def height_deg(level: str) -> float:
    return SIZES[LEVELS.index(level)][1] / nts_grid.ROWS_PER_DEG


def pieces(bbox: Sequence[float], level: str, over_townships: bool) -> Pieces:
    """Those in British Columbia. Without `over_townships`, not those that lie wholly on its townships."""
    depth = LEVELS.index(level)
    width, height = SIZES[depth]
    _, column, row = nts_grid.meeting(np.array(bbox, dtype=float)[:, None], (width, height))
    along = np.linspace(0, 1, min(height // 20, _MOST_STEPS) + 1 + (height < 20))[:-1]
    west = np.concatenate([0 * along, along, 0 * along + 1, 1 - along, [0]])
    north = np.concatenate([along, 0 * along + 1, 1 - along, 0 * along, [0]])
    # Just inside, as a piece may share a side with the border
    lon, lat = nts_grid.position(
        (column[:, None] + 0.5 + west * (width - 1)).ravel(),
        (row[:, None] + 0.5 + north * (height - 1)).ravel(),
    )
    is_wanted = nts_grid.in_bc(lon, lat)
    if not over_townships and is_wanted.any():
        is_wanted &= borders.surveyed(lon, lat) != borders.SURVEYED
    kept = is_wanted.reshape(-1, len(west)).any(axis=1)
    column, row = column[kept], row[kept]
    ring = nts_grid.position(column[:, None] + west * width, row[:, None] + north * height)
    units = [Unit(tuple(numbers)) for numbers in np.array(Numbers.at(column, row))[: depth + 1].T.tolist()]
    return Pieces(Shapes.of_rows(POLYGON, *ring), list(map(str, units)), [unit.mark for unit in units])


def replaces(shapes: Shapes) -> Bools:
    """Whether each lies wholly where British Columbia has this grid and never had townships."""
    bounds = shapes.bounds()
    found = bounds[2] < _EASTMOST_DEG
    for x, y in ((0, 1), (0, 3), (2, 1), (2, 3)):
        lon, lat = bounds[x, found], bounds[y, found]
        found[found] = (borders.surveyed(lon, lat) == borders.NEVER) & (lat > 49)
    return np.asarray(found)
