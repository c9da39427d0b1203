"""From a user's labelled shapes to control: real positions of known places on the sheets."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import shapely

from ..geodesy.spheroid import Floats
from ..geodesy.units import CHAIN_M
from ..ground.model import Model
from ..ground.seams import Places, metres
from ..legal.parcel import QUARTERS
from ..survey import rectangles
from ..survey.inverse import EXTENT
from ..survey.land import SectionSquares
from ..survey.parcels import COLUMN, TIER, Parcels
from ..survey.placement import Offsets, Placement
from ..survey.sheets import Bools, Ints, sheet_of_id
from .lattice import nearest

# Spots of a parcel: its corners in the order of QUARTERS, then these
CENTRE, UNSAID = 4, 5
NO_SHAPE = "without a polygon or point"
OUTSIDE = "outside the survey"
NO_LAND = "naming land that the model does not have"
TOWNSHIPS = "whole townships"
ROADS = "road allowances or slivers"
IRREGULAR = "not the shape or size of the parcel named"
MISLABELLED = "too far from the parcel named"
# Less than a section, and more than any error of survey that the shipped model has missed
_FARTHEST_M = 1200.0
# Half an LSD: what disagrees with its neighbours by more bears the wrong label
_ODDEST_M = 200.0
_NEIGHBOURS, _NEIGHBOURHOOD_POSTS = 25, 9


class Survey(NamedTuple):
    """Labelled shapes on NAD83. `spots` says which spot of its parcel a point marks."""

    parcels: Parcels
    shapes: Any
    spots: Ints


class Control(NamedTuple):
    """Real positions `at` (longitude real, latitude imaginary) of places `x`, `y`, from a survey's `row`."""

    row: Ints
    spot: Ints
    township: Ints
    x: Floats
    y: Floats
    at: Offsets

    @property
    def sheet(self) -> Ints:
        return sheet_of_id(self.township)

    def take(self, which: Bools | Ints) -> Control:
        return Control._make(field[which] for field in self)

    def offsets(self, placement: Placement) -> Offsets:
        lon, lat = placement.forward(self.sheet, self.x, self.y)
        return np.asarray(self.at - (lon + 1j * lat))

    def misses_m(self, placement: Placement) -> Offsets:
        return metres(self.offsets(placement), self.at.imag)


def control_of(survey: Survey, model: Model, notify: Callable[[str], None]) -> tuple[Control, Counter[str]]:
    """The control that can be trusted, and how many shapes were left out for each reason."""
    parcels, land = survey.parcels, model.land
    pieces, uncut = land.pieces(parcels), land.uncut(parcels)
    left_out = np.full(parcels.size, "", dtype=object)
    # A multipoint has no one position, and a line none at all.
    is_point = (shapely.get_dimensions(survey.shapes) == 0) & (
        shapely.get_num_coordinates(survey.shapes) == 1
    )
    bounds = shapely.bounds(survey.shapes)
    is_polygon = shapely.get_dimensions(survey.shapes) == 2
    left_out[is_polygon & (parcels.section == 0)] = TOWNSHIPS
    left_out[pieces.counts == 0] = NO_LAND
    left_out[~((bounds[:, :2] > EXTENT[:2]) & (bounds[:, 2:] < EXTENT[2:])).all(axis=1)] = OUTSIDE
    rows = np.flatnonzero(is_polygon & (left_out == ""))
    is_polygon[rows] = shapely.area(survey.shapes[rows]) > 0
    left_out[(~is_point & ~is_polygon) | shapely.is_empty(survey.shapes)] = NO_SHAPE
    sides = rectangles.bounds(pieces.owner, pieces.rectangles, parcels.size)
    cells = SectionSquares(pieces.township, COLUMN[parcels.section], TIER[parcels.section])

    rows = np.flatnonzero(is_polygon & (left_out == ""))
    real = _corners_and_centres(survey.shapes[rows])
    left_out[rows] = _misshapen(survey.shapes[rows], real, sides[rows])
    real, rows = real[left_out[rows] == ""], rows[left_out[rows] == ""]
    drawn = _as_drawn(real, uncut[rows], cells.take(rows), land.placement, notify)
    row, spot = np.repeat(rows, 5), np.tile(np.arange(5), len(rows))
    control = _control(land.placement, row, spot, cells.township, np.repeat(drawn, 5, axis=0), real.ravel())

    rows = np.flatnonzero(is_point & (left_out == ""))
    lon, lat = shapely.get_coordinates(survey.shapes[rows]).T
    readings = [
        _control(land.placement, rows, spots, cells.township, uncut[rows], lon + 1j * lat)
        for spots in _readings(survey.spots[rows], parcels.box[rows])
    ]
    best = int(np.argmin([np.minimum(abs(each.misses_m(land.placement)), 500).sum() for each in readings]))
    if (survey.spots[rows] == UNSAID).any():
        notify(f"Points that name no corner lie nearest their parcels' {_READINGS[best]}, and are taken so")
    control = Control._make(map(np.concatenate, zip(control, readings[best])))

    # A side that a meridian or an older system cuts says nothing of this sheet.
    is_cut = np.abs(sides - uncut)[control.row] > 1e-6
    on_cut = is_cut[np.arange(len(is_cut))[:, None], _SIDES_OF[control.spot]].any(axis=1)
    control = control.take(~on_cut)
    left_out[(left_out == "") & (np.bincount(control.row, minlength=parcels.size) == 0)] = IRREGULAR

    agrees = _agrees(control, model, cells.take(control.row))
    doubtful = np.bincount(control.row, ~agrees, parcels.size)
    control = control.take(agrees & ((doubtful[control.row] == 0) | (control.spot != CENTRE)))
    left_out[(left_out == "") & (np.bincount(control.row, minlength=parcels.size) == 0)] = MISLABELLED
    return control, Counter(left_out[left_out != ""].tolist())


# By spot: the sides of a rectangle that fix it
_SIDES_OF = np.array([[0, 0, 2, 2], [1, 1, 2, 2], [0, 0, 3, 3], [1, 1, 3, 3], [0, 1, 2, 3]])
_READINGS = ("centres", "NE corners", "outer corners")


def _readings(spots: Ints, boxes: Floats) -> list[Ints]:
    """What points may mark, where the file does not say. `SW-16-…` may be the SW corner of the section."""
    outer = (boxes[:, 0] > 0) + 2 * (boxes[:, 2] > 0)
    return [np.where(spots == UNSAID, guess, spots) for guess in (CENTRE, QUARTERS.index("NE"), outer)]


def _control(
    placement: Placement, row: Ints, spot: Ints, townships: Ints, sides: Floats, at: Offsets
) -> Control:
    east, west, south, north = np.take_along_axis(sides, _SIDES_OF[spot], axis=1).T
    y = (south + north) / 2
    x = placement.middle(sheet_of_id(townships[row]), east, west, y)
    return Control(row, spot, townships[row], x, y, at)


def _corners_and_centres(polygons: Any) -> Offsets:
    """A corner is the vertex that lies furthest along a diagonal."""
    xy, owner = shapely.get_coordinates(polygons, return_index=True)
    at, spots = xy[:, 0] + 1j * xy[:, 1], []
    for east, north in ((1, -1), (-1, -1), (1, 1), (-1, 1)):
        order = np.lexsort((east * 0.6 * at.real + north * at.imag, owner))
        spots.append(at[order[np.cumsum(np.bincount(owner)) - 1]])
    centres = shapely.centroid(polygons)
    return np.column_stack([*spots, shapely.get_x(centres) + 1j * shapely.get_y(centres)])


def _sizes_m(real: Offsets) -> Offsets:
    """Width real, depth imaginary."""
    se, sw, ne, nw, centre = (real[:, spot] for spot in range(5))
    return metres(
        (se.real - sw.real + ne.real - nw.real + 1j * (ne.imag - se.imag + nw.imag - sw.imag)) / 2,
        centre.imag,
    )


def _misshapen(polygons: Any, real: Offsets, sides: Floats) -> Any:
    """Why each polygon cannot be its parcel, or empty text."""
    degree = metres(np.full(len(real), 1 + 1j), real[:, CENTRE].imag)
    area, size = shapely.area(polygons) * degree.real * degree.imag, _sizes_m(real)
    expected = np.prod(sides[:, 1::2] - sides[:, ::2], axis=1) * CHAIN_M**2
    odd = (np.abs(area / expected - 1) > 0.4) | (np.abs(size.real * size.imag / area - 1) > 0.03)
    narrow = area < 70 * np.maximum(size.real, size.imag)
    return np.where(narrow, ROADS, np.where(odd, IRREGULAR, ""))


def _as_drawn(
    real: Offsets, uncut: Floats, cells: SectionSquares, placement: Placement, notify: Callable[[str], None]
) -> Floats:
    """Some layers draw a parcel with the roads on its west and south. Their rectangles must do the same."""
    sections, with_roads = cells.sections(), cells.with_roads()
    widened = np.where(np.abs(uncut - sections) < 1e-6, with_roads, uncut)
    road = (widened - uncut)[:, 1]
    (east, lat), (west, _) = (placement.forward(cells.sheet, uncut[:, side], uncut[:, 2]) for side in (0, 1))
    extra = (_sizes_m(real) - metres(east - west + 0j, lat)).real / CHAIN_M
    # A few sections may be a road too wide by error of survey alone.
    if (road > 0).sum() < 6 or np.median(extra[road > 0] / road[road > 0]) < 0.6:
        return uncut
    notify("The polygons are a road allowance wider than their parcels: it is taken to lie west and south")
    return widened


def _agrees(control: Control, model: Model, cells: SectionSquares) -> Bools:
    """Whether each position is near enough to the model's, and out by much the same as its neighbours."""
    misses = control.misses_m(model.land.placement)
    agrees = np.abs(misses) < np.maximum(_FARTHEST_M, 2 * model.accuracy_m(cells))
    rows = np.flatnonzero(agrees)
    if rows.size:
        places = Places.of(model.land.placement, control.sheet, control.x, control.y).take(rows)
        posts, near = nearest(places, places, min(_NEIGHBOURS, len(rows)))
        theirs = np.where(posts < _NEIGHBOURHOOD_POSTS, misses[rows][near], complex(np.nan, np.nan))
        usual = np.nanmedian(theirs.real, axis=1) + 1j * np.nanmedian(theirs.imag, axis=1)
        # With too few neighbours to outvote it, a position answers to the model.
        voters = np.sort(np.where(np.isfinite(theirs), control.row[rows][near], -1), axis=1)
        alone = (np.diff(voters, axis=1, prepend=-1) > 0).sum(axis=1) < 3
        limit = np.where(alone, np.maximum(_ODDEST_M, 3 * model.accuracy_m(cells)[rows]), _ODDEST_M)
        agrees[rows] = np.abs(misses[rows] - np.where(alone, 0, usual)) < limit
    return np.asarray(agrees)
