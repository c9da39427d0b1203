"""From a user's labelled shapes to control: real positions of known places on the sheets."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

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
from .figures import Figures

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
    """Labelled shapes on NAD83. `spots` says which spot of its parcel a point marks.

    `unread` counts the rows of the file that are not here, by reason.
    """

    parcels: Parcels
    figures: Figures
    spots: Ints
    unread: Counter[str]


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
    row, spot = np.repeat(rows, 5), np.tile(np.arange(5), len(rows))
    control = _control(land.placement, row, spot, cells.township, np.repeat(drawn, 5, axis=0), real.ravel())

    rows = np.flatnonzero(is_point & (left_out == ""))
    readings = [
        _control(land.placement, rows, marked, cells.township, uncut[rows], spots[rows, CENTRE])
        for marked in _readings(survey.spots[rows], parcels.box[rows])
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
    if rows.size:
        places = Places.of(model.land.placement, control.sheet, control.x, control.y).take(rows)
        posts, near = nearest(places, places, _NEIGHBOURS, _NEIGHBOURHOOD_POSTS)
        theirs = np.where(posts < _NEIGHBOURHOOD_POSTS, misses[rows][near], complex(np.nan, np.nan))
        usual = np.nanmedian(theirs.real, axis=1) + 1j * np.nanmedian(theirs.imag, axis=1)
        # With too few neighbours to outvote it, a position answers to the model.
        voters = np.sort(np.where(np.isfinite(theirs), control.row[rows][near], -1), axis=1)
        alone = (np.diff(voters, axis=1, prepend=-1) > 0).sum(axis=1) < 3
        limit = np.where(alone, np.maximum(_ODDEST_M, 3 * model.accuracy_m(cells)[rows]), _ODDEST_M)
        agrees[rows] = np.abs(misses[rows] - np.where(alone, 0, usual)) < limit
    return np.asarray(agrees)


def nearest(places: Places, among: Places, count: int, reach: float) -> tuple[Floats, Ints]:
    """For each place, the `count` nearest others on its sheet: how many posts away they are, and which.

    Those that are not found within `reach` are infinitely far.
    """
    ours, theirs = ((at.sheet * 100 + np.floor(at.north)) * 1000 + at.west for at in (places, among))
    order = np.argsort(theirs, kind="stable")
    theirs = theirs[order]
    posts, which = np.full((len(ours), count), np.inf), np.zeros((len(ours), count), dtype=np.int64)
    for radius in reach / 2.0 ** np.arange(5, -1, -1):
        tiers = 1000 * np.arange(-np.ceil(radius), np.ceil(radius) + 1)
        lacking = np.flatnonzero(np.isinf(posts[:, -1]))
        for rows in np.array_split(lacking, len(lacking) // 5000 + 1):
            first, last = (
                theirs.searchsorted((ours[rows, None] + tiers + way).ravel()) for way in (-radius, radius)
            )
            run, found = rectangles.spread(first, last - first)
            row, found = rows[run // len(tiers)], order[found]
            away = np.hypot(among.west[found] - places.west[row], among.north[found] - places.north[row])
            kept = np.flatnonzero(away <= radius)
            kept = kept[np.lexsort((away[kept], row[kept]))]
            rank = np.arange(len(kept)) - row[kept].searchsorted(row[kept])
            kept, rank = kept[rank < count], rank[rank < count]
            posts[row[kept], rank], which[row[kept], rank] = away[kept], found[kept]
    return posts, which
