"""British Columbia's petroleum grid as a layer of quarter units."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..datums import nad27
from ..geodesy.spheroid import GRS_1980_M
from ..ground.model import Model
from ..lookup import text_columns
from ..lookup.area import Area
from ..lookup.kinds import nts_grid
from ..lookup.kinds.nts_grid import LETTERS, Numbers
from ..lookup.kinds.sites import needs_ground
from ..lookup.results import Column
from ..shapes import boxes, measures
from ..survey.sheets import Ints
from .schema import Batch

_BLOCK = nts_grid.SIZES[nts_grid.LEVELS.index("block")]
PER_BLOCK = _BLOCK[0] * _BLOCK[1]
_BLOCKS_AT_A_TIME = 80


def blocks(model: Model, area: Area) -> tuple[Ints, Ints]:
    """The column and row of each block that may have a unit both in the area and in British Columbia."""
    if model.datum == "1908":
        raise needs_ground("NTS units")
    _, column, row = nts_grid.meeting(area.boxes(model), _BLOCK)
    column, row = np.unique([row, column], axis=1)[::-1] if len(row) else (column, row)
    bounds = nts_grid.boxes(column, row, _BLOCK)
    kept = np.any([nts_grid.in_bc(bounds[x], bounds[y]) for x in (0, 2) for y in (1, 3)], axis=0)
    kept &= area.keep(boxes.of_bounds(bounds)) if area.keep else True
    return column[kept], row[kept]


def batches(model: Model, area: Area) -> Iterator[Batch]:
    """The units that touch British Columbia, block by block."""
    corners, within = blocks(model, area), np.divmod(np.arange(PER_BLOCK), _BLOCK[0])[::-1]
    count = len(corners[0])
    for start in range(0, count, _BLOCKS_AT_A_TIME):
        end = min(start + _BLOCKS_AT_A_TIME, count)
        column, row = ((first[start:end, None] + step).ravel() for first, step in zip(corners, within))
        kept = nts_grid.in_bc(*nts_grid.position(column + 0.5, row + 0.5))
        shapes = nts_grid.quarter_units(column[kept], row[kept])
        rows = np.arange(shapes.size)
        if not area.keep:  # It was chosen by its townships.
            rows = np.unique(boxes.meeting(shapes.bounds(), area.boxes(model))[0])
        shapes, numbers = shapes.take(rows), Numbers.at(column[kept][rows], row[kept][rows])
        columns: dict[str, Column] = {
            "legal": numbers.legal(),
            "series": numbers.series,
            "map_area": text_columns.coded(list(LETTERS), numbers.area - 1),
            "sheet": numbers.sheet,
            "block": text_columns.coded(list(LETTERS), numbers.block - 1),
            "unit": numbers.unit,
            "quarter": text_columns.coded(list("abcd"), numbers.quarter - 1),
            "area_ha": np.round(measures.areas_ha(GRS_1980_M, shapes), 4),
            "accuracy_m": np.full(shapes.size, nad27.ACCURACY_M),
        }
        yield Batch(shapes, columns, end / count)
