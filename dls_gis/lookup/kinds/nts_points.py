"""Points to the quarter units of British Columbia's petroleum grid that hold them."""

from __future__ import annotations

import numpy as np

from ...datums import nad27
from ...geodesy.spheroid import GRS_1980_M, Floats
from ...legal import review
from .. import notes, text_columns
from ..results import Results
from ..text_columns import TextColumn
from . import nts_grid
from .nts_grid import COLUMNS_PER_DEG, ROWS_PER_DEG, Numbers

OFF_THE_GRID = "The point is outside British Columbia, where alone NTS units name land"


def units_at(lon: Floats, lat: Floats) -> Results:
    """For NAD83 degrees. A point that is off the grid, or is no point, is `outside` and has no note yet."""
    west, north = nts_grid.place_of(lon, lat)
    inside = nts_grid.covers(west, north)
    west, north = np.where(inside, west, nts_grid.COLUMNS[0]), np.where(inside, north, nts_grid.ROWS[0])
    column, row = west.astype(np.int64), north.astype(np.int64)
    abroad = inside & ~nts_grid.in_bc(*nts_grid.position(column + 0.5, row + 0.5))

    # The unit across the nearer side each way, where that side is within the accuracy
    at = np.where(inside, lat, 55.0)
    to_sides_m = (
        (0.5 - np.abs(west - column - 0.5))
        * np.radians(1 / COLUMNS_PER_DEG)
        * GRS_1980_M.parallel_radius(at),
        (0.5 - np.abs(north - row - 0.5)) * np.radians(1 / ROWS_PER_DEG) * GRS_1980_M.meridian_radius(at),
    )
    rows = np.flatnonzero(inside & (np.minimum(*to_sides_m) < nad27.ACCURACY_M))
    step_x, step_y = (np.where(place[rows] % 1 < 0.5, -1, 1) for place in (west, north))
    near = []
    for away_m, x, y in ((to_sides_m[0], 1, 0), (to_sides_m[1], 0, 1), (np.hypot(*to_sides_m), 1, 1)):
        beyond = column[rows] + x * step_x, row[rows] + y * step_y
        own = np.flatnonzero((away_m[rows] < nad27.ACCURACY_M) & nts_grid.covers(*beyond))
        near.append((own, Numbers.at(beyond[0][own], beyond[1][own]).legal()))
    said = [text_columns.at_rows(rows, notes.near_edge(near, len(rows)), len(lon))]
    return Results(
        Numbers.at(column, row).legal(inside),
        lon,
        lat,
        np.where(inside, nad27.ACCURACY_M, np.nan),
        np.where(inside, notes.OK, notes.STATUSES.index("outside")),
        TextColumn([*said, *notes.sentences((abroad, nts_grid.OUTSIDE_BC))], trim=True),
        abroad * review.bits([review.THEORETICAL]),
    )


def unit_in_bc(lon: float, lat: float) -> str | None:
    """The quarter unit at a point of NAD83, if that is in British Columbia."""
    found = units_at(np.array([lon]), np.array([lat]))
    return found.legal.tolist()[0] if found.status[0] == notes.OK and not found.review[0] else None
