"""The `dls_` columns of a batch, whichever way it was looked up."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, Union

import numpy as np

from ..datums.reference import Reference
from ..errors import DLSError
from ..geodesy.arrays import NDArray
from ..geodesy.spheroid import Floats
from ..legal import review
from ..legal.cells import in_form
from ..survey.sheets import Bools, Ints
from . import text_columns
from .notes import OK, STATUSES
from .text_columns import SEPARATOR, Segment, TextColumn

Column = Union[NDArray[Any], TextColumn]
# Why rows could not be read, by their place in the batch
Faults = dict[int, DLSError]

# The first columns of a batch, those that a projected system adds, and the one that follows them all
RESULTS: dict[str, type] = {
    "dls_legal": str,
    "dls_lat": float,
    "dls_lon": float,
    "dls_acc_m": float,
    "dls_status": str,
    "dls_note": str,
}
PROJECTED: dict[str, type] = {"dls_x": float, "dls_y": float}
REVIEW: dict[str, type] = {"dls_review": str}
_FLAGS = [review.JOINT.join(review.of_bits(number)) for number in range(1 << len(review.MEANINGS))]


class Results(NamedTuple):
    """`status` is a place in `notes.STATUSES`, and `review` is `review.bits`. Only ok rows have a `legal`.

    `lon` and `lat` are degrees on a system's datum, and `projected` the x and y, if the system has them.
    """

    legal: TextColumn
    lon: Floats
    lat: Floats
    accuracy_m: Floats
    status: Ints
    note: TextColumn
    review: Ints
    projected: tuple[Floats, Floats] | None = None

    @property
    def points(self) -> tuple[Floats, Floats]:
        """The positions as the system's coordinates."""
        return self.projected or (self.lon, self.lat)

    def seen_from(self, reference: Reference) -> Results:
        """From a model's degrees."""
        lon, lat = reference.to_datum(self.lon, self.lat)
        projected = reference.project(lon, lat) if reference.is_projected else None
        return self._replace(lon=lon, lat=lat, projected=projected)

    def take(self, rows: Ints) -> Results:
        """Some rows of results that are not projected."""
        return Results._make(None if field is None else field.take(rows) for field in self)  # type: ignore[union-attr]

    @classmethod
    def merged(cls, parts: Sequence[tuple[Ints, Results]]) -> Results:
        """From the results of some rows each, which between them are every row once. None is projected."""
        size = sum(len(rows) for rows, _ in parts)

        def joined(fields: Sequence[Any]) -> Any:
            if isinstance(fields[0], TextColumn):
                segments = [
                    Segment(table, scattered(np.full(size, text_columns.NOTHING), rows, codes))
                    for (rows, _), field in zip(parts, fields)
                    for table, codes in field.segments
                ]
                return fields[0]._replace(segments=segments)
            column = np.empty(size, dtype=fields[0].dtype)
            for (rows, _), field in zip(parts, fields):
                scattered(column, rows, field)
            return column

        def scattered(column: NDArray[Any], rows: Ints, values: NDArray[Any]) -> NDArray[Any]:
            column[rows] = values
            return column

        by_field = zip(*(results for _, results in parts))
        return cls._make(None if fields[0] is None else joined(fields) for fields in by_field)

    def with_faults(self, faults: Mapping[int, DLSError]) -> Results:
        """With the true reasons of the rows that were looked up as blanks."""
        if not faults:
            return self
        rows, status = list(faults), self.status.copy()
        status[rows] = [STATUSES.index(fault.status) for fault in faults.values()]
        return self._replace(status=status, note=self.note.replaced(rows, list(map(str, faults.values()))))

    def with_note(self, rows: Bools, sentence: str | Sequence[str], flag: str = "") -> Results:
        """With a last sentence in the notes of some rows, or one for each. Those that are ok get the flag."""
        if not rows.any():
            return self
        places = np.flatnonzero(rows)
        said = TextColumn(
            [Segment(table, codes[places]) for table, codes in self.note.segments], True
        ).tolist()
        sentences = [sentence] * len(places) if isinstance(sentence, str) else sentence
        texts = [SEPARATOR.join(filter(None, pair)) + SEPARATOR for pair in zip(said, sentences)]
        flags = self.review | (rows & (self.status == OK)) * review.bits([flag])
        return self._replace(note=self.note.replaced(places.tolist(), texts), review=flags)

    def columns(self, form: str = "canonical") -> dict[str, Column]:
        legal = self.legal
        if form != "canonical":
            texts = [text and in_form(text, form) for text in legal.tolist()]
            legal = text_columns.coded(texts, np.arange(len(texts)))
        status = text_columns.coded(STATUSES, self.status)
        values: list[Column] = [legal._replace(blank_is_null=True), self.lat, self.lon, self.accuracy_m]
        columns = dict(zip([*RESULTS, *PROJECTED], [*values, status, self.note, *(self.projected or ())]))
        return {**columns, "dls_review": text_columns.coded(_FLAGS, self.review)}


def cells(column: Column) -> list[Any]:
    """A column as Python values, with None for a null."""
    if isinstance(column, TextColumn):
        return [text or None for text in column.tolist()] if column.blank_is_null else column.tolist()
    if column.dtype.kind != "f" or np.isfinite(column).all():
        return list(column.tolist())
    return [number if math.isfinite(number) else None for number in column.tolist()]
