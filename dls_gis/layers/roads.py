"""Road allowances: whatever the sections leave.

Within a sheet a road is a rectangle in survey space. At a seam it also takes up the slack between two sheets:
it is drawn too large, and the ground that has first claim is subtracted. That ground is the next meridian's,
then an older system's, then the band to the south, which is the order in which the inverse decides.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from ..geodesy.spheroid import Floats
from ..ground.model import Model
from ..lookup import text_columns
from ..lookup.kinds.nearest_junction import road_names
from ..lookup.results import Column
from ..shapes import measures, rings
from ..shapes.arrays import POLYGON, Shapes
from ..survey import inverse, limits, rectangles, sheets
from ..survey.land import Land, SectionSquares, all_cells
from ..survey.meridians import CLOSING, E1
from ..survey.parcels import PLAIN
from ..survey.rectangles import EAST, NORTH, SOUTH, WEST
from ..survey.sheets import BANDS, FIRST_WEST, OLDER, PITCH, ROWS, SLOTS, Bools, Ints
from .schema import Batch

# Takes polygons, and others to subtract from each. Gives each part that is left, and the row it came from.
Subtract = Callable[[Shapes, Shapes], tuple[Ints, Shapes]]

_SLACK_CHAINS = 3.0
_SMALLEST_HA = 1e-5


def batches(model: Model, township_ids: Ints, subtract: Subtract) -> Iterator[Batch]:
    sheet_ids = sheets.sheet_of_id(township_ids)
    each_sheet = np.unique(sheet_ids).tolist()
    for count, sheet in enumerate(each_sheet, start=1):
        cells = _showing(model.land, sheet, all_cells(township_ids[sheet_ids == sheet]))
        yield Batch(*_roads(model, sheet, cells, subtract), count / len(each_sheet))


def _showing(land: Land, sheet: int, cells: SectionSquares) -> SectionSquares:
    """The cells that are not far beyond the meridian or far within older land."""
    sides, (least, greatest) = cells.with_roads(), _meridian_cuts(land, cells)
    showing = (sides[:, EAST] < greatest + 2 * _SLACK_CHAINS) & (sides[:, WEST] > least - 2 * _SLACK_CHAINS)
    if land.near_older[cells.township].any():
        showing &= ~np.isin(cells.numbers(), land.remnants(sheet).buried)
    return cells.take(showing)


def _meridian_cuts(land: Land, cells: SectionSquares) -> tuple[Floats, Floats]:
    least, greatest = np.full(len(cells.tier), -np.inf), np.full(len(cells.tier), np.inf)
    near = land.near_meridian[cells.township]
    least[near], greatest[near] = land.meridians.cut(cells.township[near], cells.tier[near])
    return least, greatest


def _roads(
    model: Model, sheet: int, cells: SectionSquares, subtract: Subtract
) -> tuple[Shapes, dict[str, Column]]:
    land = model.land
    generous, at_seam = _generous(land, sheet, cells)
    sections = cells.sections()
    owner, letters, window = land.windows(cells)
    pieces = rectangles.intersect(window, sections[owner])
    whole = np.zeros(len(sections), dtype=bool)
    whole[owner[(pieces == sections[owner]).all(axis=1)]] = True

    west, south = generous[whole], generous[whole]
    west[:, EAST] = south[:, WEST] = sections[whole, WEST]
    south[:, NORTH] = sections[whole, SOUTH]
    rows, sides = [np.flatnonzero(whole)] * 2, [west, south]
    for row in np.flatnonzero(~whole):
        left = [tuple(generous[row])]
        for piece in pieces[owner == row]:
            left = rectangles.subtract(left, tuple(piece))
        rows.append(np.full(len(left), row))
        sides.append(np.reshape(left, (-1, 4)))
    cell, road = np.concatenate(rows), np.vstack(sides)
    real = rectangles.wider_than(road, 1e-9)
    cell, shapes = cell[real], rings.quadrangles(land, np.full(real.sum(), sheet), road[real])

    seam = at_seam[cell]
    if seam.any():
        source, trimmed = subtract(shapes.take(seam), _first_claims(land, sheet))
        cell = np.concatenate([cell[~seam], cell[seam][source]])
        shapes = Shapes.joined([shapes.take(~seam), trimmed])
    area = measures.areas_ha(measures.spheroid(model), shapes)
    kept = np.flatnonzero(area > _SMALLEST_HA)
    kept = kept[np.argsort(cell[kept], kind="stable")]
    letter = np.full(len(sections), -1)
    letter[owner] = letters
    return shapes.take(kept), _columns(
        model, cells.take(cell[kept]), letter[cell[kept]], shapes.take(kept), area[kept]
    )


def _columns(
    model: Model, cells: SectionSquares, letter: Ints, shapes: Shapes, area: Floats
) -> dict[str, Column]:
    """A road goes by the section of its cell, or else by the one that the inverse gives."""
    west, south, east, north = shapes.bounds()
    stray = np.flatnonzero(letter < 0)
    spots = inverse.find(model.land, (west + east)[stray] / 2, (south + north)[stray] / 2)
    for field, found in zip((*cells, letter), (*spots.cells, spots.letter)):
        field[stray] = found
    northward = north - south > (east - west) * np.cos(np.radians(south))
    return {
        "legal": text_columns.legal(cells.names(letter)),
        "direction": text_columns.coded(["east-west", "north-south"], northward * 1),
        "system": sheets.SYSTEM[cells.township],
        "area_ha": np.round(area, 5),
        "accuracy_m": model.accuracy_m(cells),
        "name": road_names(model, cells, northward, letter == PLAIN),
    }


def _generous(land: Land, sheet: int, cells: SectionSquares) -> tuple[Floats, Bools]:
    """The cells, grown over the seams that their roads must reach, and which of them are at a seam."""
    sides, (least, greatest) = cells.with_roads(), _meridian_cuts(land, cells)
    at_seam = land.near_older[cells.township] | (sides[:, WEST] > greatest) | (sides[:, EAST] < least)

    lowest = sides[:, SOUTH] == sheets.SOUTH[sheet]
    at_seam |= lowest
    if OLDER[sheet]:
        bridged = np.zeros(len(lowest), dtype=bool)
        for east, west, _, _ in _bridges(land, sheet):
            bridged |= (sides[:, EAST] >= east) & (sides[:, WEST] <= west)
        lowest &= bridged
    sides[lowest, SOUTH] -= _SLACK_CHAINS

    if sheets.MERIDIAN[sheet] == E1:
        on_meridian = sides[:, WEST] == 6 * SLOTS * PITCH[sheet]
        sides[on_meridian, WEST] += _SLACK_CHAINS
        at_seam |= on_meridian
    return sides, at_seam


def _bridges(land: Land, sheet: int) -> list[rectangles.Rectangle]:
    """Where an older sheet's correction-line road has older land on its south too, in whole cells."""
    south, pitch, bridges = float(sheets.SOUTH[sheet]), float(PITCH[sheet]), []
    below = [block.sides for block in limits.blocks(sheet - 1) if block.sides[NORTH] == south]
    above = [block.sides for block in limits.blocks(sheet) if block.sides[SOUTH] == south]
    for lower in below:
        lon, lat = land.placement.forward(np.full(2, sheet - 1), np.array(lower[:2]), np.full(2, south))
        east, west = land.placement.inverse(np.full(2, sheet), lon, lat)[0] / pitch
        # Rounding outward by a hair keeps the cell at the meridian, where the two sheets all but agree.
        east, west = np.ceil(east - 0.01) * pitch, np.floor(west + 0.01) * pitch
        bridges += [
            (max(east, upper[EAST]), min(west, upper[WEST]), south - _SLACK_CHAINS, south) for upper in above
        ]
    return [bridge for bridge in bridges if bridge[WEST] > bridge[EAST]]


def _first_claims(land: Land, sheet: int) -> Shapes:
    claims: list[tuple[int, rectangles.Rectangle]] = []
    south = float(sheets.SOUTH[sheet])
    if OLDER[sheet]:
        claims += [(sheet - 1, limits.overrun(block, _SLACK_CHAINS)) for block in limits.blocks(sheet - 1)]
    else:
        claims += [(block.sheet, limits.overrun(block, _SLACK_CHAINS)) for block in limits.blocks_near(sheet)]
        claims += [(older, bridge) for older in {on for on, _ in claims} for bridge in _bridges(land, older)]
        if sheet % BANDS:
            claims.append((sheet - 1, (-81.0, 6 * SLOTS * 81.0 + 81, south - 2 * _SLACK_CHAINS, south)))
    paths = [
        polygon[0] for on, sides in claims for polygon in rings.union(land, np.array([on]), np.array([sides]))
    ]

    meridian = int(sheets.MERIDIAN[sheet])
    beyond = [(CLOSING[meridian], 1 if meridian == E1 else -1)] if meridian in CLOSING else []
    reach = land.placement.latitude(np.array([south - 200, south + ROWS * sheets.DEPTH[sheet] + 200]))
    for line, way in beyond + [(FIRST_WEST, -1)] * (meridian == E1):
        lat = land.meridians.line(line)[1]
        lat = np.concatenate([reach[:1], lat[(lat > reach[0]) & (lat < reach[1])], reach[1:]])
        lon = land.meridians.lon_at(line, lat)
        far = lon.mean() + way * 0.2
        paths.append(np.column_stack([[*lon, far, far, lon[0]], [*lat, lat[-1], lat[0], lat[0]]]))
    return Shapes.of_paths(POLYGON, paths)
