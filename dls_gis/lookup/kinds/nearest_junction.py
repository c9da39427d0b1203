"""From the ground to the roads: the junction nearest to a point, and the name of a road allowance."""

from __future__ import annotations

import numpy as np

from ...geodesy.spheroid import Floats
from ...ground import borders
from ...ground.model import Model
from ...legal.parcel import MERIDIANS
from ...shapes import measures
from ...survey import sheets
from ...survey.inverse import SurveyPoints
from ...survey.land import SectionSquares
from ...survey.sheets import Bools, Ints
from .. import text_columns
from ..text_columns import TextColumn
from . import road_grid
from .junctions import Junction
from .road_grid import MERIDIANS_OF, Crossing, Spot

_E1 = MERIDIANS.index("E1")
# A lettered township has no roads of its own numbers, so the nearest with a name may be some miles off.
_LINES_TRIED = range(-2, 4)


def _lines(cells: SectionSquares) -> tuple[Ints, Ints, Ints]:
    """The meridian, and the counts of the section lines on the south and the east of cells."""
    meridian = sheets.MERIDIAN[cells.sheet]
    north = 6 * (sheets.township_number(cells.township) - 1) + cells.tier
    west = 6 * (cells.township % sheets.SLOTS - sheets.SLOTS * (meridian == _E1)) + cells.column
    return np.where(meridian == _E1, sheets.FIRST_WEST, meridian), north, west


def nearest_junction(model: Model, point: SurveyPoints) -> Junction | None:
    """With the way from it to the one point, to 0.1 km."""
    cells, at = point.cells, (point.cells.sheet, point.x, point.y)
    lon, lat = (float(axis[0]) for axis in model.land.placement.forward(*at))
    region = borders.whereabouts(*road_grid.ground_of(model).land.placement.forward(*at)).region
    province = borders.REGIONS[int(region[0])]
    meridian, north, west = (int(field[0]) for field in _lines(cells))
    lines = [(meridian, west + step) for step in _LINES_TRIED] + [(meridian + 1, 0)]
    spots = [
        Spot(Crossing(province, MERIDIANS[each], north + step, line), side)
        for each, line in lines
        for step in _LINES_TRIED
        for side in (road_grid.HAIR_M, -road_grid.HAIR_M)
        if each < len(MERIDIANS) and MERIDIANS[each] in MERIDIANS_OF.get(province, ())
    ]
    if not spots:
        return None
    found, earth = road_grid.placed(model, spots), measures.spheroid(model)
    north_m = np.radians(lat - found.lat) * earth.meridian_radius(lat)
    west_m = np.radians(found.lon - lon) * earth.parallel_radius(lat)
    # Where a range road jogs, the way must start on the point's own side of the correction line.
    is_own_side = (north_m >= -road_grid.ROAD_M) == np.array([spot.north_m > 0 for spot in spots])
    away_m = np.where(found.exists & found.in_province & is_own_side, np.hypot(north_m, west_m), np.inf)
    best = int(away_m.argmin())
    if away_m[best] > 3 * road_grid.MILE_M:
        return None
    return Junction(
        spots[best].crossing, ("", ""), round(float(north_m[best]), -2), round(float(west_m[best]), -2)
    )


def road_names(model: Model, cells: SectionSquares, runs_north: Bools, named: Bools) -> TextColumn:
    """The names of the roads on the west or else the south of cells. Those not `named` get no text."""
    meridian, north, west = _lines(cells)
    west = west + 1
    sides = cells.with_roads()
    rows = np.flatnonzero(runs_north & model.land.near_meridian[cells.township] & (west > 0))
    # The road along a meridian is the first of the next meridian's.
    rows = rows[model.land.meridians.cut(cells.township[rows], cells.tier[rows])[1] < sides[rows, 1]]
    region = _regions(model, cells, sides)
    meridian[rows], west[rows] = meridian[rows] + 1, 0
    region[rows] = np.where(
        meridian[rows] >= MERIDIANS.index("W4"), borders.REGIONS.index("AB"), region[rows]
    )

    fields = np.array([region, meridian, runs_north, np.where(runs_north, west, north)])
    distinct, codes = np.unique(fields, axis=1, return_inverse=True)
    names = [
        _name(borders.REGIONS[region], MERIDIANS[meridian], *rest)
        for region, meridian, *rest in distinct.T.tolist()
    ]
    return text_columns.coded(names, np.where(named, codes.ravel(), text_columns.NOTHING))


def _regions(model: Model, cells: SectionSquares, sides: Floats) -> Ints:
    """Of the middle of each cell's east side, which no meridian cuts away. The 1908 book's lie elsewhere."""
    ground = road_grid.ground_of(model).land.placement
    lon, lat = ground.forward(cells.sheet, sides[:, 0] + 2, sides[:, 2:].mean(axis=1))
    region = borders.whereabouts(lon, lat).region
    return np.where(lat < 60, region, borders.EAST_OF_MANITOBA)


def _name(province: str, meridian: str, runs_north: int, lines: int) -> str:
    if meridian not in MERIDIANS_OF.get(province, ()) or (lines < 0 and province != "MB"):
        return ""
    crossing = Crossing(province, meridian, lines, lines)
    return crossing.north_south() if runs_north else crossing.east_west()
