"""From a user's labelled shapes to control: real positions of known places on the sheets."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ..geodesy.spheroid import Floats
from ..geodesy.units import CHAIN_M
from ..ground.lots import Lots
from ..ground.model import Model
from ..ground.seams import Places, metres
from ..legal.parcel import QUARTERS
from ..survey import rectangles
from ..survey.inverse import EXTENT
from ..survey.land import SectionSquares
from ..survey.parcels import COLUMN, TIER, Parcels
from ..survey.placement import Offsets, Placement
from ..survey.sheets import Bools, Ints, sheet_of_id
from .figures import Figures
from .nearest import nearest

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
# What is within this of the usual miss in a well-filled township needs no vote.
_PLAINLY_AGREES_M = 50.0
# Of more polygons than this, the corners inside sections are passed over: the centres say as much.
_MANY = 100_000
_CHUNK = 100_000


class Survey(NamedTuple):
    """Labelled shapes on NAD83. `spots` says which spot of its parcel a point marks.

    `unread` counts the rows of the file that are not here, by reason.
    """

    parcels: Parcels
    figures: Figures
    spots: Ints
    unread: Counter[str]
    lots: Lots = Lots()


class Control(NamedTuple):
    """Real positions `at` (longitude real, latitude imaginary) of places `x`, `y`, from a survey's `row`."""

    row: Ints
    spot: Ints
    township: Ints
    x: Floats
    y: Floats
    at: Offsets
    on_meridian: Bools

    @property
    def sheet(self) -> Ints:
        return sheet_of_id(self.township)

    def take(self, which: Bools | Ints | slice) -> Control:
        return Control._make(field[which] for field in self)

    def places(self, placement: Placement) -> Places:
        parts = [Places.of(placement, part.sheet, part.x, part.y) for part in self._chunks()]
        return Places._make(map(np.concatenate, zip(*parts)))

    def offsets(self, placement: Placement) -> Offsets:
        parts = (placement.forward(part.sheet, part.x, part.y) for part in self._chunks())
        return np.asarray(self.at - np.concatenate([lon + 1j * lat for lon, lat in parts]))

    def _chunks(self) -> list[Control]:
        """A province at once would take gigabytes of working arrays."""
        return [self.take(slice(start, start + _CHUNK)) for start in range(0, len(self.row) or 1, _CHUNK)]

    def misses_m(self, placement: Placement) -> Offsets:
        return metres(self.offsets(placement), self.at.imag)


def control_of(survey: Survey, model: Model, notify: Callable[[str], None]) -> tuple[Control, Counter[str]]:
    """The control that can be trusted, and how many shapes were left out for each reason."""
    parcels, land = survey.parcels, model.land
    pieces, uncut = land.pieces(parcels), land.uncut(parcels)
    left_out = np.full(parcels.size, "", dtype=object)
    spots, area = survey.figures
    is_point, is_polygon = area == 0, area > 0
    left_out[is_polygon & (parcels.section == 0)] = TOWNSHIPS
    left_out[pieces.counts == 0] = NO_LAND
    west, south, east, north = EXTENT
    within = (spots.real > west) & (spots.real < east) & (spots.imag > south) & (spots.imag < north)
    left_out[~within.all(axis=1)] = OUTSIDE
    left_out[~is_point & ~is_polygon] = NO_SHAPE
    sides = rectangles.bounds(pieces.owner, pieces.rectangles, parcels.size)
    cells = SectionSquares(pieces.township, COLUMN[parcels.section], TIER[parcels.section])

    rows = np.flatnonzero(is_polygon & (left_out == ""))
    left_out[rows] = _misshapen(area[rows], spots[rows], sides[rows])
    rows = rows[left_out[rows] == ""]
    real = spots[rows]
    drawn = _as_drawn(real, uncut[rows], cells.take(rows), land.placement, notify)
    # A west side that only a meridian cuts is taken where the model cuts it.
    is_cut = np.abs(sides - uncut) > 1e-6
    on_meridian = is_polygon & is_cut[:, 1] & ~land.near_older[cells.township]
    drawn[on_meridian[rows], 1], is_cut[on_meridian, 1] = sides[rows[on_meridian[rows]], 1], False
    is_outer = (parcels.box[rows] == [0, 1, 0, 1]) | (len(rows) <= _MANY)
    index, spot = np.nonzero(is_outer[:, _SIDES_OF].all(axis=2) | (np.arange(5) == CENTRE))
    control = _control(land.placement, rows[index], spot, cells.township, drawn[index], real[index, spot])
    control.on_meridian[:] = on_meridian[control.row] & (_SIDES_OF[spot] == 1).any(axis=1)
    del real, drawn

    rows = np.flatnonzero(is_point & (left_out == ""))
    readings, sample = (
        _readings(survey.spots[rows], parcels.box[rows]),
        slice(None, None, len(rows) // 5000 + 1),
    )

    def points(marked: Ints, which: slice) -> Control:
        own = rows[which]
        return _control(land.placement, own, marked[which], cells.township, uncut[own], spots[own, CENTRE])

    misses = [np.abs(points(marked, sample).misses_m(land.placement)) for marked in readings]
    best = int(np.argmin(np.minimum(misses, 500).sum(axis=1)))
    if (survey.spots[rows] == UNSAID).any():
        notify(f"Points that name no corner lie nearest their parcels' {_READINGS[best]}, and are taken so")
    control = Control._make(map(np.concatenate, zip(control, points(readings[best], slice(None)))))

    # Any other cut side says nothing of this sheet.
    control = control.take(~is_cut[control.row[:, None], _SIDES_OF[control.spot]].any(axis=1))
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
    return Control(row, spot, townships[row], x, y, at, np.zeros(len(row), dtype=bool))


def _sizes_m(real: Offsets) -> Offsets:
    """Width real, depth imaginary."""
    se, sw, ne, nw, centre = (real[:, spot] for spot in range(5))
    return metres(
        (se.real - sw.real + ne.real - nw.real + 1j * (ne.imag - se.imag + nw.imag - sw.imag)) / 2,
        centre.imag,
    )


def _misshapen(area_deg: Floats, real: Offsets, sides: Floats) -> Any:
    """Why each polygon cannot be its parcel, or empty text."""
    degree = metres(np.full(len(real), 1 + 1j), real[:, CENTRE].imag)
    area, size = area_deg * degree.real * degree.imag, _sizes_m(real)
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
    doubted = _doubted(control.township[rows], misses[rows])
    if doubted.any():
        places = control.places(model.land.placement).take(rows)
        posts, near = nearest(places.take(doubted), places, _NEIGHBOURS, _NEIGHBOURHOOD_POSTS)
        theirs = np.where(posts < _NEIGHBOURHOOD_POSTS, misses[rows][near], complex(np.nan, np.nan))
        usual = np.nanmedian(theirs.real, axis=1) + 1j * np.nanmedian(theirs.imag, axis=1)
        # With too few neighbours to outvote it, a position answers to the model.
        voters = np.sort(np.where(np.isfinite(theirs), control.row[rows][near], -1), axis=1)
        alone = (np.diff(voters, axis=1, prepend=-1) > 0).sum(axis=1) < 3
        rows = rows[doubted]
        limit = np.where(alone, np.maximum(_ODDEST_M, 3 * model.accuracy_m(cells.take(rows))), _ODDEST_M)
        agrees[rows] = np.abs(misses[rows] - np.where(alone, 0, usual)) < limit
    return np.asarray(agrees)


def _doubted(township: Ints, misses: Offsets) -> Bools:
    """All but those that miss as most of their township does."""
    counts = np.bincount(township)
    middle = (np.cumsum(counts) - (counts + 1) // 2)[township]
    east, north = (part[np.lexsort((part, township))][middle] for part in (misses.real, misses.imag))
    return np.asarray(
        (counts[township] < _NEIGHBOURS) | (np.abs(misses - east - 1j * north) > _PLAINLY_AGREES_M)
    )
