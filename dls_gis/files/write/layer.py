"""A layer on its way to a file, and the changes that formats force on its columns."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any

import pyarrow as pa

from ...columns.table import cell_text
from ..cells import python_values

GEOMETRY = "geometry"


def warn(message: str) -> None:
    warnings.warn(message, stacklevel=3)


@dataclass(frozen=True)
class Layer:
    """Features in pieces. `batches` is read once; each has `schema`, with WKB in the column `geometry`.

    `geometry_type` is GDAL's name (`Point`, `MultiPolygon`, `Unknown`), and `crs` anything that pyproj reads.
    `keep_order` gives up FlatGeobuf's spatial index, which sorts features and takes none without geometry.
    """

    name: str
    geometry_type: str
    crs: Any
    schema: pa.Schema
    batches: Iterable[pa.RecordBatch]
    keep_order: bool = False

    @property
    def fields(self) -> list[pa.Field]:
        """The columns other than the geometry."""
        return [field for field in self.schema if field.name != GEOMETRY]

    def mapped(self, schema: pa.Schema, change: Callable[[str, pa.Array], pa.Array]) -> Layer:
        """The layer with each column passed through `change(name, values)`, to give `schema`."""
        names = self.schema.names
        batches = (
            pa.RecordBatch.from_arrays(list(map(change, names, batch.columns)), schema=schema)
            for batch in self.batches
        )
        return replace(self, schema=schema, batches=batches)


def as_text(values: pa.Array) -> pa.Array:
    kind = values.type
    if pa.types.is_string(kind) or pa.types.is_large_string(kind) or pa.types.is_integer(kind):
        return values.cast(pa.string())
    return pa.array([cell_text(value) for value in python_values(values)], pa.string())


def to_array(values: Any) -> pa.Array:
    """A pandas or numpy column in one piece, with NaN as null. Mixed types become text."""
    try:
        array = pa.array(values, from_pandas=True)
    except (pa.ArrowException, OverflowError):
        return pa.array([cell_text(value) for value in values], pa.string())
    return array.combine_chunks() if isinstance(array, pa.ChunkedArray) else array
