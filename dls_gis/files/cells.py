"""Columns that stay in Arrow from the reader to the writer, and become Python values only if looked at."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa

from ..columns.table import Notify, Rows, Table

# A column's type is a field where GDAL must be told more than Arrow's type says.
# Times that do not share one zone, as ISO 8601 text
MOMENTS = pa.field("", pa.string(), metadata={"GDAL:OGR:type": "DateTime"})
# Python values of any type, as a column of GeoJSON may hold
ANY_VALUES = pa.field("", pa.string(), metadata={"GDAL:OGR:subtype": "JSON"})
_KEY = b"dls-gis:key"


class ArrowCells(Sequence[Any]):
    """An Arrow array as a column of `Rows`."""

    def __init__(self, array: Any) -> None:
        self.array = array

    @cached_property
    def _cells(self) -> list[Any]:
        return python_values(self.array)

    def __len__(self) -> int:
        return len(self.array)

    def __getitem__(self, place: Any) -> Any:
        return self._cells[place]

    def __iter__(self) -> Iterator[Any]:
        return iter(self._cells)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and self._cells == list(other)

    def take(self, places: Sequence[int]) -> ArrowCells:
        return ArrowCells(self.array.take(pa.array(places, pa.int64())))


def python_values(array: Any) -> list[Any]:
    """A date beyond Python's years 1 to 9999, which databases write for "none", comes as text."""
    try:
        return list(array.to_pylist())
    except (OverflowError, ValueError):
        return [_python_value(value) for value in array]


def _python_value(value: Any) -> Any:
    try:
        return value.as_py()
    except (OverflowError, ValueError):
        return value.cast(pa.string()).as_py()


def as_key(kind: pa.DataType, key: str) -> pa.Field:
    """The type of a column that was the features' key, in a format whose `Format.key` is `key`."""
    return pa.field("", kind, metadata={_KEY: key})


def key_of(kind: Any) -> str | None:
    key = (kind.metadata or {}).get(_KEY) if isinstance(kind, pa.Field) else None
    return key.decode() if key else None


def without_keys(types: Sequence[Any]) -> list[Any]:
    """For rows that may repeat."""
    return [kind.type if key_of(kind) else kind for kind in types]


def whole(table: Table) -> Rows:
    """The remaining rows of a layer as one batch."""
    batches = list(table.batches) or [table.no_rows()]

    def column(pieces: Sequence[Any]) -> Sequence[Any]:
        if all(isinstance(piece, ArrowCells) for piece in pieces):
            return ArrowCells(pa.concat_arrays([piece.array for piece in pieces]))
        return [cell for piece in pieces for cell in piece]

    return Rows(
        [number for rows in batches for number in rows.numbers],
        list(map(column, zip(*(rows.columns for rows in batches)))),
        None if batches[0].shapes is None else np.concatenate([rows.shapes for rows in batches]),
    )


def once(notify: Notify) -> Notify:
    """What is true of every batch is said of the first."""
    said: set[str] = set()

    def tell(message: str) -> None:
        if message not in said:
            said.add(message)
            notify(message)

    return tell
