"""A column of texts to positions. A bad row gets a status and a note, and never stops the rest."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..datums.reference import NATIVE, Reference
from ..errors import DLSError, InvalidError
from ..ground.model import Model
from ..legal import review
from ..legal.description import Description
from ..shapes import rings
from ..shapes.arrays import Transform, polygons_wkb, transformed_polygons
from ..survey.land import Pieces
from ..survey.sheets import Bools
from . import notes, text_columns
from .locating import DescribedLand, locate_descriptions, locate_parcels
from .reading import Texts, read_common, read_each
from .results import Results
from .text_columns import NOTHING, SEPARATOR, Segment, TextColumn


class Geocoded(NamedTuple):
    """The land of the `common` rows is in `pieces`, and that of the rest in `others`."""

    results: Results
    common: Bools
    pieces: Pieces
    others: dict[int, DescribedLand]

    def polygons(self, model: Model, transform: Transform) -> list[bytes | None]:
        """Each row's land as WKB, a Polygon or a MultiPolygon."""
        wkb: list[bytes | None] = [None] * len(self.common)
        pieces, compound = (
            self.pieces,
            {row: (found.sheets, found.rectangles) for row, found in self.others.items()},
        )
        counts, ends = pieces.counts, np.cumsum(pieces.counts)
        for row in np.flatnonzero(self.common & (counts > 1)).tolist():
            compound[row] = (
                np.full(counts[row], pieces.sheet[row]),
                pieces.rectangles[ends[row] - counts[row] : ends[row]],
            )

        alone = (self.common & (counts == 1))[pieces.owner]
        rows, sheets, sides = (
            pieces.owner[alone].tolist(),
            [pieces.sheet[pieces.owner[alone]]],
            [pieces.rectangles[alone]],
        )
        for row, (on, rectangles) in compound.items():
            if len(on) == 1 and rings.within_cells(rectangles)[0]:
                rows.append(row)
                sheets.append(on)
                sides.append(rectangles)
            else:
                wkb[row] = polygons_wkb(
                    transformed_polygons(rings.union(model.land, on, rectangles), transform)
                )
        simple = rings.quadrangles(model.land, np.concatenate(sheets), np.vstack(sides))
        for row, shape in zip(rows, simple.transformed(transform).wkb_list()):
            wkb[row] = shape
        return wkb


def geocode(
    model: Model, column: Sequence[object] | Texts, reference: Reference = NATIVE, meridian: str | None = None
) -> Geocoded:
    """Common forms are read and placed on arrays, and the rest by the grammar."""
    texts = Texts.of(column)
    names, known = read_common(texts)
    located = locate_parcels(model, names.parcels(), known)
    lon, lat, accuracy, flags = located.lon, located.lat, located.accuracy_m, located.review
    size = len(known)
    status = np.full(size, notes.OK)

    rows = np.flatnonzero(~located.exists).tolist()
    readings, which = read_each(texts.at(rows), meridian)
    outcomes, others = _outcomes(model, readings), {}
    for row, outcome in zip(rows, map(outcomes.__getitem__, which)):
        if isinstance(outcome, DescribedLand):
            lon[row], lat[row], accuracy[row] = outcome.lon, outcome.lat, outcome.accuracy_m
            flags[row], others[row] = review.bits(outcome.review), outcome
        else:
            status[row] = notes.STATUSES.index(outcome.status)

    codes = np.full(size, NOTHING)
    codes[rows] = which
    legal, remarks = text_columns.legal(names, located.exists), list(map(_remarks, outcomes))
    if rows:
        named = [str(one) if isinstance(land, DescribedLand) else "" for one, land in zip(readings, outcomes)]
        legal = TextColumn([*legal.segments, Segment(named, codes)])
    segments = [
        Segment(remarks, codes),
        *located.notes,
        *notes.sentences((status == notes.OK, reference.note)),
    ]
    results = Results(legal, lon, lat, accuracy, status, TextColumn(segments, trim=True), flags)
    return Geocoded(results.seen_from(reference), located.exists, located.pieces, others)


def _outcomes(model: Model, readings: Sequence[Description | DLSError]) -> list[DescribedLand | DLSError]:
    descriptions = [reading for reading in readings if isinstance(reading, Description)]
    places = iter(locate_descriptions(model, descriptions) if descriptions else ())
    outcomes = [next(places) if isinstance(reading, Description) else reading for reading in readings]
    return [InvalidError(outcome) if isinstance(outcome, str) else outcome for outcome in outcomes]


def _remarks(outcome: DescribedLand | DLSError) -> str:
    return (
        str(outcome) if isinstance(outcome, DLSError) else "".join(note + SEPARATOR for note in outcome.notes)
    )
