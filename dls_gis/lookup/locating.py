"""Parcels and descriptions to positions, on arrays."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce
from operator import or_
from typing import NamedTuple

import numpy as np

from ..geodesy.spheroid import Floats
from ..geodesy.units import CHAIN_M
from ..ground.model import Model
from ..legal import review
from ..legal.description import Description, Offsets
from ..shapes import measures
from ..survey import rectangles, refusals
from ..survey.land import Pieces, SectionSquares
from ..survey.parcels import COLUMN, PART_BOXES, TIER, WHOLE, Parcels
from ..survey.sheets import Bools, Ints
from . import notes, well_sites
from .text_columns import SEPARATOR, Segment, TextColumn

# A well site this many chains off its parcel is more than rounding or a road's width.
_ASTRAY_CHAINS = 2.0
# Every section of a township comes nearer than this to its centre.
_SCATTERED_M = 5000.0


class Centres(NamedTuple):
    """Parcels' centres in a model's degrees, NaN where there is no land."""

    pieces: Pieces
    exists: Bools
    lon: Floats
    lat: Floats
    accuracy_m: Floats
    notes: list[Segment]
    review: Ints


def locate_parcels(model: Model, parcels: Parcels, wanted: Bools | None = None) -> Centres:
    land = model.land
    pieces = land.pieces(parcels)
    exists = pieces.counts > 0 if wanted is None else (pieces.counts > 0) & wanted
    x, y = land.centres(pieces)
    if not exists.all():
        x, y = np.where(exists, x, 0.0), np.where(exists, y, 0.0)
    lon, lat = land.placement.forward(pieces.sheet, x, y)
    accuracy = accuracy_m(model, parcels, pieces)
    lon[~exists] = lat[~exists] = accuracy[~exists] = np.nan

    fractional = exists & land.irregular[pieces.township]
    rows = np.flatnonzero(fractional)
    if rows.size:
        kept = np.bincount(pieces.owner, _sizes(pieces.rectangles), len(exists))[rows]
        fractional[rows] = kept < _sizes(land.uncut(parcels.take(rows))) * 0.999
    said = notes.sentences((fractional, notes.FRACTIONAL))
    cells = _cells(parcels, pieces)
    about, flags = notes.about_places(model, cells, parcels.letter, model.surveyed(cells, lon, lat), exists)
    return Centres(pieces, exists, lon, lat, accuracy, said + about, flags)


def accuracy_m(model: Model, parcels: Parcels, pieces: Pieces) -> Floats:
    """A township's is that of its least certain corner."""
    accuracy = np.array(model.accuracy_m(_cells(parcels, pieces)), dtype=float)
    rows = np.flatnonzero(parcels.section == 0)
    for column, tier in ((0, 5), (5, 0), (5, 5)) if rows.size else ():
        corner = SectionSquares(pieces.township[rows], np.full(len(rows), column), np.full(len(rows), tier))
        accuracy[rows] = np.maximum(accuracy[rows], model.accuracy_m(corner))
    return accuracy


def _cells(parcels: Parcels, pieces: Pieces) -> SectionSquares:
    return SectionSquares(pieces.township, COLUMN[parcels.section], TIER[parcels.section])


def _sizes(sides: Floats) -> Floats:
    return np.asarray((sides[:, 1] - sides[:, 0]) * (sides[:, 3] - sides[:, 2]))


class DescribedLand(NamedTuple):
    """A description's land, as rectangles with their sheets, and one point on it in a model's degrees."""

    lon: float
    lat: float
    accuracy_m: float
    notes: tuple[str, ...]
    township: int
    sheets: Ints
    rectangles: Floats
    review: tuple[str, ...]


def locate_descriptions(model: Model, descriptions: Sequence[Description]) -> list[DescribedLand | str]:
    """Each description's place, or the reason why it has none."""
    parcels = [parcel for description in descriptions for parcel in description.parcels]
    arrays = Parcels.of(parcels)
    located = locate_parcels(model, arrays)
    pieces = located.pieces
    said = TextColumn(located.notes, trim=True).tolist() if located.notes else [""] * len(parcels)
    missing = np.flatnonzero(~located.exists).tolist()
    reasons = (
        dict(zip(missing, refusals.why_no_land(model.land, [parcels[i] for i in missing]))) if missing else {}
    )
    piece_starts, piece_sheets = np.append(0, np.cumsum(pieces.counts)).tolist(), pieces.sheet[pieces.owner]
    lons, lats, accuracies = located.lon.tolist(), located.lat.tolist(), located.accuracy_m.tolist()
    flags = located.review.tolist()

    results: list[DescribedLand | str] = []
    several: dict[int, DescribedLand] = {}
    end = 0
    for description in descriptions:
        start, end = end, end + len(description.parcels)
        lacking = [row for row in range(start, end) if row in reasons]
        if lacking:
            which = f"{parcels[lacking[0]]}: " if end - start > 1 else ""
            results.append(which + reasons[lacking[0]])
            continue
        own = slice(piece_starts[start], piece_starts[end])
        remarks = dict.fromkeys(note for row in said[start:end] if row for note in row.split(SEPARATOR))
        found = DescribedLand(
            lons[start],
            lats[start],
            max(accuracies[start:end]),
            (*description.notes, *remarks),
            int(pieces.township[start]),
            piece_sheets[own],
            pieces.rectangles[own],
            review.of_bits(reduce(or_, flags[start:end], review.bits(description.review))),
        )
        if end - start > 1:
            several[len(results)] = found
            results.append(found)
        elif description.offsets and parcels[start].section:
            results.append(_at_site(model, found, arrays.take(slice(start, end)), description.offsets))
        else:
            results.append(found)
    for place, centred in zip(several, _at_centres(model, list(several.values())) if several else ()):
        results[place] = centred
    return results


def _moved(model: Model, found: DescribedLand, sheet: int, x: float, y: float) -> DescribedLand:
    lon, lat = model.land.placement.forward(np.array([sheet]), np.array([x]), np.array([y]))
    return found._replace(lon=float(lon[0]), lat=float(lat[0]))


def _at_centres(model: Model, lands: list[DescribedLand]) -> Iterator[DescribedLand]:
    """Land of several parcels has its point on the sheet that holds the most of it."""
    owner = np.repeat(np.arange(len(lands)), [len(land.sheets) for land in lands])
    sheets, sides = (
        np.concatenate([land.sheets for land in lands]),
        np.vstack([land.rectangles for land in lands]),
    )
    starts = np.flatnonzero(np.diff(owner, prepend=-1))
    shares = np.unique(owner * (sheets.max() + 1) + sheets, return_inverse=True)[1]
    held = np.bincount(shares, _sizes(sides))[shares]
    chosen = sheets[np.lexsort((sheets, -held, owner))[starts]]
    kept, townships = sheets == chosen[owner], np.array([land.township for land in lands])
    forward = model.land.placement.forward
    lon, lat = forward(chosen, *model.land.centres(Pieces(owner[kept], sides[kept], chosen, townships)))

    east, west, south, north = sides.T
    middles = forward(sheets, (east + west) / 2, (south + north) / 2)
    to_middles = measures.distance_m(measures.spheroid(model), *middles, lon[owner], lat[owner])
    farthest = np.maximum.reduceat(to_middles - np.hypot(west - east, north - south) * CHAIN_M / 2, starts)
    for land, x, y, metres in zip(lands, lon.tolist(), lat.tolist(), farthest.tolist()):
        if metres > _SCATTERED_M:
            flags = review.in_order([*land.review, review.SCATTERED])
            land = land._replace(notes=(*land.notes, notes.SCATTERED), review=flags)
        yield land._replace(lon=x, lat=y)


def _at_site(model: Model, found: DescribedLand, parcel: Parcels, offsets: Offsets) -> DescribedLand | str:
    section = model.land.pieces(parcel._replace(box=PART_BOXES[[WHOLE]]))
    sheet, sides = int(section.sheet[0]), rectangles.bounds(section.owner, section.rectangles, 1)[0]
    x, y = well_sites.site(model, sheet, sides, offsets)
    if not rectangles.surround(found.rectangles + np.array([-1, 1, -1, 1]) * _ASTRAY_CHAINS, x, y):
        return f"The distances {offsets} from the section's sides lead out of the parcel named"
    return _moved(model, found, sheet, x, y)
