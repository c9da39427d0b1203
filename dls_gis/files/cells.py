"""Columns that stay in Arrow from the reader to the writer, and become Python values only if looked at."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..columns.table import Notify, PackedCells, Rows, Table
from ..frames import arrow
from ..geodesy.spheroid import Floats
from ..lookup.reading import Texts
from ..lookup.results import Column

# A column's type is a field where GDAL must be told more than Arrow's type says.
# Times that do not share one zone, as ISO 8601 text
MOMENTS = pa.field("", pa.string(), metadata={"GDAL:OGR:type": "DateTime"})
# Python values of any type, as a column of GeoJSON may hold
ANY_VALUES = pa.field("", pa.string(), metadata={"GDAL:OGR:subtype": "JSON"})
_KEY = b"dls-gis:key"
_DECIMAL = r"^-?[0-9]+(?:\.[0-9]+)?$"


class ArrowCells(PackedCells):
    """An Arrow array as a column of `Rows`."""

    def __init__(self, array: Any) -> None:
        self.array = array

    @classmethod
    def of(cls, results: Column) -> ArrowCells:
        return cls(arrow.array(results))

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

    @property
    def is_text(self) -> bool:
        return self.array.type in (pa.string(), pa.large_string())

    def texts(self) -> Texts | None:
        return self._texts

    @cached_property
    def _texts(self) -> Texts | None:
        if not self.is_text:
            return None
        return arrow.packed(self.array.cast(pa.large_string()))._replace(at=lambda rows: self.take(rows)[:])

    def numbers(self) -> Floats:
        array = self.array
        if self.is_text:
            array = pc.if_else(pc.match_substring_regex(array, _DECIMAL), array, None)
        elif array.type not in (pa.float64(), pa.int32(), pa.int64()):
            return np.full(len(array), np.nan)
        return np.array(array.cast(pa.float64(), safe=False).fill_null(np.nan))

    def counts(self) -> Mapping[Any, int]:
        values, counts = pc.value_counts(self.array).flatten()
        return dict(zip(python_values(values), counts.to_pylist()))

    def holds_any(self, texts: Collection[str]) -> bool:
        if not self.is_text:
            return any(type(cell) is str and cell in texts for cell in self)
        return bool(pc.is_in(self.array, pa.array(list(texts), self.array.type)).true_count)


def text_bytes(array: Any) -> tuple[Any, Any]:
    """The bytes of an array of strings, end to end, and where each starts."""
    _, offsets, data = array.buffers()
    starts = np.frombuffer(offsets, np.int32)[array.offset : array.offset + len(array) + 1]
    return np.frombuffer(data or b"", np.uint8)[starts[0] : starts[-1]], starts - starts[0]


def first_bytes(array: Any) -> Any:
    """Of each string, or 0 if it is empty."""
    data, starts = text_bytes(array)
    return np.append(data, np.uint8(0))[starts[:-1]] * (np.diff(starts) > 0)


def python_values(array: Any) -> list[Any]:
    """A date beyond Python's years 1 to 9999, which databases write for "none", comes as text."""
    if array.type == pa.string() or (array.type == pa.float64() and not array.null_count):  # much quicker
        return list(array.to_numpy(zero_copy_only=False).tolist())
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
