"""A column of texts to positions. A bad row gets a status and a note, and never stops the rest."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..errors import DLSError, InvalidError
from ..geodesy.spheroid import Floats
from ..ground.model import Model
from ..legal.description import Description
from ..legal.read import parse
from ..shapes import rings
from ..shapes.arrays import Transform, polygons_wkb, transformed_polygons
from ..survey.land import Pieces
from ..survey.parcels import ParcelNumbers
from ..survey.sheets import Bools, Ints
from . import common_forms, notes, text_columns
from .locating import DescribedLand, locate_descriptions, locate_parcels
from .text_columns import SEPARATOR, TextColumn


class Results(NamedTuple):
    """The `dls_` columns, with positions in a model's degrees. `status` is a place in `notes.STATUSES`.

    A row that is not ok has an empty `legal`.
    """

    legal: TextColumn
    lon: Floats
    lat: Floats
    accuracy_m: Floats
    status: Ints
    note: TextColumn


class Geocoded(NamedTuple):
    results: Results
    everyday: Bools
    pieces: Pieces
    others: dict[int, DescribedLand]

    def polygons(self, model: Model, transform: Transform) -> list[bytes | None]:
        """Each row's land as WKB, a Polygon or a MultiPolygon."""
        wkb: list[bytes | None] = [None] * len(self.everyday)
        pieces, compound = (
            self.pieces,
            {row: (found.sheets, found.rectangles) for row, found in self.others.items()},
        )
        counts, ends = pieces.counts, np.cumsum(pieces.counts)
        for row in np.flatnonzero(self.everyday & (counts > 1)).tolist():
            compound[row] = (
                np.full(counts[row], pieces.sheet[row]),
                pieces.rectangles[ends[row] - counts[row] : ends[row]],
            )

        alone = (self.everyday & (counts == 1))[pieces.owner]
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


def geocode_texts(
    model: Model, column: Sequence[object], meridian: str | None = None, note: str = ""
) -> Geocoded:
    """`column` may hold `Description`s too. `note` is added to every row that is ok."""
    names, known = common_forms.read(*common_forms.packed(column))
    return geocode_read(model, names, known, lambda rows: [column[row] for row in rows], meridian, note)


def geocode_read(
    model: Model,
    names: ParcelNumbers,
    known: Bools,
    texts_at: Callable[[list[int]], Sequence[object]],
    meridian: str | None,
    note: str,
) -> Geocoded:
    """Finish what `everyday.read` began, asking for the texts of the rows that need the parser."""
    located = locate_parcels(model, names.parcels(), known)
    lon, lat, accuracy = located.lon, located.lat, located.accuracy_m
    size = len(known)
    status = np.full(size, notes.OK)

    rows = np.flatnonzero(~located.exists).tolist()
    legal, remarks, others = [], [], {}
    for row, (description, outcome) in zip(rows, _outcomes(model, texts_at(rows), meridian) if rows else ()):
        if isinstance(outcome, DescribedLand):
            lon[row], lat[row], accuracy[row], others[row] = (
                outcome.lon,
                outcome.lat,
                outcome.accuracy_m,
                outcome,
            )
            legal.append(description)
            remarks.append("".join(sentence + SEPARATOR for sentence in outcome.notes))
        else:
            status[row] = notes.STATUSES.index(outcome.status)
            legal.append("")
            remarks.append(str(outcome))

    legal_column = text_columns.legal(names, located.exists)
    if rows:
        legal_column = TextColumn([*legal_column.segments, text_columns.at_rows(rows, legal, size)])
    segments = [
        text_columns.at_rows(rows, remarks, size),
        *located.notes,
        *notes.sentences((status == notes.OK, note)),
    ]
    results = Results(legal_column, lon, lat, accuracy, status, TextColumn(segments, trim=True))
    return Geocoded(results, located.exists, located.pieces, others)


def exploded(column: Sequence[object], meridian: str | None) -> tuple[list[int], list[object]]:
    """A row for each parcel of each text, and the row that it came from."""
    known = common_forms.read(*common_forms.packed(column))[1].tolist()
    sources, rows = [], []
    for source, text in enumerate(column):
        reading = None if known[source] else _read(text, meridian)
        parts = [text]
        if isinstance(reading, Description):
            parts = [replace(reading, parcels=(parcel,)) for parcel in reading.parcels]
        rows += parts
        sources += [source] * len(parts)
    return sources, rows


def _read(text: object, meridian: str | None) -> Description | DLSError:
    try:
        return text if isinstance(text, Description) else parse(text, meridian)
    except DLSError as error:
        return error.with_traceback(None)


def _outcomes(
    model: Model, column: Sequence[object], meridian: str | None
) -> list[tuple[str, DescribedLand | DLSError]]:
    """The canonical text and the place of each text. One that is repeated is read once."""
    keys = [text if isinstance(text, str) else row for row, text in enumerate(column)]
    readings = {key: _read(text, meridian) for key, text in dict(zip(keys, column)).items()}
    places = iter(
        locate_descriptions(model, [each for each in readings.values() if isinstance(each, Description)])
    )
    outcomes: dict[str | int, tuple[str, DescribedLand | DLSError]] = {}
    for key, reading in readings.items():
        if isinstance(reading, Description):
            place = next(places)
            outcomes[key] = str(reading), InvalidError(place) if isinstance(place, str) else place
        else:
            outcomes[key] = "", reading
    return [outcomes[key] for key in keys]
