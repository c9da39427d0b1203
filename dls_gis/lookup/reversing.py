"""A column of points to the parcels that hold them."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..datums.reference import NATIVE, Reference
from ..errors import DLSError
from ..geodesy.spheroid import Floats
from ..ground import borders
from ..ground.model import Model
from ..legal.parcel import LEVELS
from ..survey import inverse, neighbours, refusals
from ..survey.parcels import ParcelNumbers
from ..survey.sheets import Bools, Ints
from . import notes, text_columns
from .results import Results
from .text_columns import SEPARATOR, Segment, TextColumn

_NOT_A_POINT = "Not a point: this is the parcel at a point on its middle (overlay lists all that it crosses)"
_NEAR = "Nearer to the parcel's edge than the accuracy: it may be in "
_BEYOND = {
    borders.BC: ": in British Columbia it reached only the Peace River country and the Railway Belt",
    borders.EAST_OF_MANITOBA: ": it ends at Manitoba's eastern border and coast",
}


class Reversed(NamedTuple):
    """`results` repeats the points' degrees on their own datum. `near` is from `within_reach`."""

    results: Results
    spots: inverse.SurveyPoints
    near: list[tuple[Ints, ParcelNumbers]]


def checked_level(level: object) -> str:
    name = str(level).strip().lower().removesuffix("s")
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

    `of_shape` marks the rows whose point stands for a line or polygon.
    """
    size = len(lon)
    on_model = reference.from_datum(lon, lat)
    spots = inverse.find(model.land, *on_model)
    inside, cells = spots.inside, spots.cells
    survey = model.surveyed(cells, *on_model)
    inside &= survey != borders.NEVER
    accuracy = np.where(inside, model.accuracy_m(cells), np.nan)

    status = np.full(size, notes.OK)
    segments = [] if of_shape is None else notes.sentences((of_shape, _NOT_A_POINT))
    segments += [_refusals(model, lon, lat, np.flatnonzero(~inside), status)]
    segments += notes.sentences((inside & spots.on_road, notes.ON_ROAD))
    names = spots.names(level)
    rows, near = neighbours.within_reach(model.land, spots, level, names, accuracy)
    if rows.size:
        segments.append(text_columns.at_rows(rows, _near_notes(near, len(rows)), size))
    about, flags = notes.about_places(model, cells, spots.letter, survey, inside)
    segments += about + notes.sentences((inside, reference.note))
    legal = text_columns.legal(names, inside)
    return Reversed(
        Results(legal, lon, lat, accuracy, status, TextColumn(segments, trim=True), flags), spots, near
    )


def _refusals(model: Model, lon: Floats, lat: Floats, rows: Ints, status: Ints) -> Segment:
    """The reasons for the rows that have no parcel, whose `status` is set."""
    missing = np.isnan(lon[rows]) | np.isnan(lat[rows])
    infinite = ~missing & (np.isinf(lon[rows]) | np.isinf(lat[rows]))
    outside = rows[~missing & ~infinite]
    reasons = (
        refusals.why_outside(model.land, lon[outside].tolist(), lat[outside].tolist()) if outside.size else []
    )
    if outside.size:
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


def _near_notes(near: list[tuple[Ints, ParcelNumbers]], size: int) -> TextColumn:
    segments, named = [], np.zeros(size, dtype=bool)
    for at, names in near:
        joint = Segment([_NEAR, " or "], named[at].astype(np.int64))
        segments.append(
            text_columns.at_rows(at, TextColumn([joint, *text_columns.legal(names).segments]), size)
        )
        named[at] = True
    return TextColumn([*segments, text_columns.where(named, SEPARATOR)])
