"""A column of texts to what each names."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..errors import DLSError
from ..legal.description import Description
from ..legal.read import parse
from ..survey.parcels import ParcelNumbers
from ..survey.sheets import Bools, Ints
from . import common_forms
from .kinds.reading import DLS, reconsidered


class Texts(NamedTuple):
    """A column's texts end to end, and where each starts. `at` gives the cells of some rows as they came."""

    data: bytes
    starts: Ints
    at: Callable[[list[int]], Sequence[object]]

    @classmethod
    def of(cls, column: Sequence[object] | Texts) -> Texts:
        """`column` may hold `Description`s too."""
        if isinstance(column, Texts):
            return column
        return cls(*common_forms.packed(column), lambda rows: [column[row] for row in rows])

    def take(self, wanted: Bools) -> Texts:
        """Only some rows."""
        rows, lengths = np.flatnonzero(wanted), np.diff(self.starts)
        data = (
            np.frombuffer(self.data, dtype=np.uint8)[np.repeat(wanted, lengths)].tobytes()
            if rows.size
            else b""
        )
        return Texts(data, np.append(0, np.cumsum(lengths[rows])), lambda some: self.at(rows[some].tolist()))


def read_common(texts: Texts) -> tuple[ParcelNumbers, Bools]:
    """The parcel in each text, and whether it could be read on arrays."""
    return common_forms.read(texts.data, texts.starts)


def read_each(
    column: Sequence[object], meridian: str | None, kinds: str = DLS
) -> tuple[list[Description | DLSError], list[int]]:
    """The readings by the grammar, and which of them each text has. One that is repeated is read once."""
    keys = [text if isinstance(text, str) else row for row, text in enumerate(column)]
    distinct = dict(zip(keys, column))
    places = {key: place for place, key in enumerate(distinct)}
    return [_read(text, meridian, kinds) for text in distinct.values()], [places[key] for key in keys]


def exploded(
    column: Sequence[object], meridian: str | None, kinds: str = DLS
) -> tuple[list[int], list[object]]:
    """A row for each parcel of each text, and the row that it came from."""
    known = read_common(Texts.of(column))[1].tolist()
    sources, rows = [], []
    for source, text in enumerate(column):
        reading = None if known[source] else _read(text, meridian, kinds)
        parts = [text]
        if isinstance(reading, Description):
            parts = [*reading.split()]
        rows += parts
        sources += [source] * len(parts)
    return sources, rows


def _read(text: object, meridian: str | None, kinds: str) -> Description | DLSError:
    if isinstance(text, Description):
        return text
    try:
        return reconsidered(text, parse(text, meridian), meridian, kinds)
    except DLSError as error:
        return reconsidered(text, error.with_traceback(None), meridian, kinds)
