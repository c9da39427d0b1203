"""A column of points to the parcels that hold them."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..datums.reference import NATIVE, Reference
from ..errors import DLSError
from ..geodesy.spheroid import Floats
from ..ground import borders
from ..ground.model import Model
from ..legal import parcel
from ..survey import inverse, neighbours, refusals
from ..survey.parcels import ParcelNumbers
from ..survey.sheets import Bools, Ints
from . import notes, text_columns
from .kinds import nts_points
from .kinds.sites import needs_ground
from .results import Results
from .text_columns import Segment, TextColumn

NTS = "nts"
# What a point or a shape may be named by
LEVELS = (*parcel.LEVELS, NTS)
_NOT_A_POINT = "Not a point: this is the parcel at a point on its middle (overlay lists all that it crosses)"
_BEYOND = {
    borders.BC: ": in British Columbia it reached only the Peace River country and the Railway Belt. "
    "The level nts names land there",
    borders.EAST_OF_MANITOBA: ": it ends at Manitoba's eastern border and coast",
}


class Reversed(NamedTuple):
    """`results` repeats the points' degrees on their own datum. `near` is from `within_reach`.

    At the level `nts` there are no `spots`, and nothing is `near`.
    """

    results: Results
    spots: inverse.SurveyPoints
    near: list[tuple[Ints, ParcelNumbers]]


def checked_level(level: object) -> str:
    name = str(level).strip().lower()
    name = name if name == NTS else name.removesuffix("s")
    if name not in LEVELS:
        raise DLSError(f"There is no level {level!r}: they are {', '.join(LEVELS)}")
    return name


def reverse_points(
    model: Model,
    lon: Floats,
    lat: Floats,
    level: str,
    reference: Reference = NATIVE,
    of_shape: Bools | None = None,
) -> Reversed:
    """`lon` and `lat` are degrees on the datum of `reference`, and NaN where a row has none.

    `of_shape` marks the rows whose point stands for a line or polygon. A model's lot goes before any
    parcel of the township grid.
    """
    size = len(lon)
    on_model = reference.from_datum(lon, lat)
    lead = [] if of_shape is None else notes.sentences((of_shape, _NOT_A_POINT))
    if level == NTS:
        if model.datum == "1908":
            raise needs_ground("NTS units")
        found = nts_points.units_at(*on_model)._replace(lon=lon, lat=lat)
        inside = found.status == notes.OK
        segments = [
            *lead,
            _refusals(None, lon, lat, np.flatnonzero(~inside), found.status),
            *found.note.segments,
        ]
        note = TextColumn(segments + notes.sentences((inside, reference.note)), trim=True)
        return Reversed(found._replace(note=note), inverse.find(model.land, lon[:0], lat[:0]), [])

    spots = inverse.find(model.land, *on_model)
    inside, cells = spots.inside, spots.cells
    survey = model.surveyed(cells, *on_model)
    inside &= survey != borders.NEVER
    accuracy = np.where(inside, model.accuracy_m(cells), np.nan)

    status = np.full(size, notes.OK)
    segments = [*lead, _refusals(model, lon, lat, np.flatnonzero(~inside), status)]
    segments += notes.sentences((inside & spots.on_road, notes.ON_ROAD))
    names = spots.names(level)
    rows, near = neighbours.within_reach(model.land, spots, level, names, accuracy)
    if rows.size:
        beyond = [(at, text_columns.legal(others)) for at, others in near]
        segments.append(text_columns.at_rows(rows, notes.near_edge(beyond, len(rows)), size))
    about, flags = notes.about_places(model, cells, spots.letter, survey, inside)
    segments += about + notes.sentences((inside, reference.note))
    legal = text_columns.legal(names, inside)
    results = Results(legal, lon, lat, accuracy, status, TextColumn(segments, trim=True), flags)
    if model.lots.sign.any():
        from .kinds import lots  # spares every other model these patterns

        always = TextColumn(lead + notes.sentences((np.ones(size, dtype=bool), reference.note)))
        results = lots.named_at(model, *on_model, results, always)
    return Reversed(results, spots, near)


def _refusals(model: Model | None, lon: Floats, lat: Floats, rows: Ints, status: Ints) -> Segment:
    """The reasons for the rows that have no parcel, whose `status` is set. NTS units need no model."""
    missing = np.isnan(lon[rows]) | np.isnan(lat[rows])
    infinite = ~missing & (np.isinf(lon[rows]) | np.isinf(lat[rows]))
    outside = rows[~missing & ~infinite]
    reasons = [nts_points.OFF_THE_GRID] * len(outside)
    if model and outside.size:
        reasons = refusals.why_outside(model.land, lon[outside].tolist(), lat[outside].tolist())
        west, _, east, _ = inverse.EXTENT
        at_lon, at_lat = lon[outside], lat[outside]
        region = borders.whereabouts(at_lon, at_lat).region
        near = (at_lon > west) & (at_lon < east) & (at_lat > 49.01) & (at_lat < 60)
        for row in np.flatnonzero(near).tolist():
            reasons[row] += _BEYOND.get(region[row], "")
    reasons += ["The row has no coordinates", "The coordinates are not finite, or not in the system given"]
    codes = text_columns.at_rows(outside, reasons, len(lon)).codes
    codes[rows[missing]], codes[rows[infinite]] = len(outside), len(outside) + 1
    for which, word in ((outside, "outside"), (rows[missing], "empty"), (rows[infinite], "invalid")):
        status[which] = notes.STATUSES.index(word)
    return Segment(reasons, codes)
