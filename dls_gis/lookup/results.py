"""The `dls_` columns of a batch, whichever way it was looked up."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any, NamedTuple, Union

import numpy as np

from ..datums.reference import Reference
from ..errors import DLSError
from ..geodesy.arrays import NDArray
from ..geodesy.spheroid import Floats
from ..legal.cells import in_form
from ..survey.sheets import Bools, Ints
from . import text_columns
from .notes import STATUSES
from .text_columns import SEPARATOR, TextColumn

Column = Union[NDArray[Any], TextColumn]
# Why rows could not be read, by their place in the batch
Faults = dict[int, DLSError]

# The columns of a batch, and those that a projected system adds
RESULTS: dict[str, type] = {
    "dls_legal": str,
    "dls_lat": float,
    "dls_lon": float,
    "dls_acc_m": float,
    "dls_status": str,
    "dls_note": str,
}
PROJECTED: dict[str, type] = {"dls_x": float, "dls_y": float}


class Results(NamedTuple):
    """`status` is a place in `notes.STATUSES`. A row that is not ok has an empty `legal`.

    `lon` and `lat` are degrees on a system's datum, and `projected` the x and y, if the system has them.
    """

    legal: TextColumn
    lon: Floats
    lat: Floats
    accuracy_m: Floats
    status: Ints
    note: TextColumn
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

    def with_faults(self, faults: Mapping[int, DLSError]) -> Results:
        """With the true reasons of the rows that were looked up as blanks."""
        if not faults:
            return self
        rows, status = list(faults), self.status.copy()
        status[rows] = [STATUSES.index(fault.status) for fault in faults.values()]
        return self._replace(status=status, note=self.note.replaced(rows, list(map(str, faults.values()))))

    def with_note(self, rows: Bools, sentence: str) -> Results:
        """With a last sentence in the notes of some rows."""
        if not rows.any():
            return self
        notes = self.note.tolist()
        places = np.flatnonzero(rows).tolist()
        texts = [SEPARATOR.join(filter(None, (notes[place], sentence))) for place in places]
        return self._replace(note=self.note.replaced(places, texts))

    def columns(self, form: str = "canonical") -> dict[str, Column]:
        legal = self.legal
        if form != "canonical":
            texts = [text and in_form(text, form) for text in legal.tolist()]
            legal = text_columns.coded(texts, np.arange(len(texts)))
        status = text_columns.coded(STATUSES, self.status)
        values: list[Column] = [legal._replace(blank_is_null=True), self.lat, self.lon, self.accuracy_m]
        return dict(zip([*RESULTS, *PROJECTED], [*values, status, self.note, *(self.projected or ())]))


def cells(column: Column) -> list[Any]:
    """A column as Python values, with None for a null."""
    if isinstance(column, TextColumn):
        return [text or None for text in column.tolist()] if column.blank_is_null else column.tolist()
    if np.isfinite(column).all():
        return list(column.tolist())
    return [number if math.isfinite(number) else None for number in column.tolist()]
