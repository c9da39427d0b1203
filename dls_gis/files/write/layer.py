"""A layer on its way to a file, and the changes that formats force on its columns."""

from __future__ import annotations

import json
import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import pyarrow as pa

GEOMETRY = "geometry"
# Told, in a sentence, of anything that the user should know.
Notify = Callable[[str], None]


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


def distinct_names(
    names: Sequence[str], *, reserved: Iterable[str] = (), max_bytes: int | None = None
) -> list[str]:
    """Column names that differ in any letter case. Those that are already fit keep their names."""

    def cut(name: str, ending: str = "") -> str:
        room = max_bytes and max_bytes - len(ending)
        return name.encode()[:room].decode(errors="ignore").strip() + ending

    taken = {name.casefold() for name in reserved}
    chosen: dict[int, str] = {}
    for place, name in enumerate(names):
        if name.strip() and cut(name) == name.strip() and name.strip().casefold() not in taken:
            chosen[place] = cut(name) if max_bytes else name
            taken.add(name.strip().casefold())
    for place, name in enumerate(names):
        if place not in chosen:
            stem = name.strip() or f"field_{place + 1}"
            candidate, number = cut(stem), 1
            while candidate.casefold() in taken:
                number += 1
                candidate = cut(stem, f"_{number}")
            chosen[place] = candidate
            taken.add(candidate.casefold())
    return [chosen[place] for place in range(len(names))]


def tell_of_renaming(old: Sequence[str], new: Sequence[str], notify: Notify) -> None:
    changes = [f'"{was}" is "{now}"' for was, now in zip(old, new) if was.strip() != now.strip()]
    if changes:
        notify(f"Columns renamed to suit the format: {', '.join(changes)}.")


def cell_text(value: object) -> str | None:
    """A cell as a person would type it."""
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, float):
        if value != value:
            return None
        return str(int(value)) if value.is_integer() and abs(value) < 1e16 else repr(value)
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, bytes):
        return value.hex()
    if isinstance(value, (list, dict)):
        return json.dumps(value, ensure_ascii=False, default=str)
    return str(value)


def as_text(values: pa.Array) -> pa.Array:
    kind = values.type
    if pa.types.is_string(kind) or pa.types.is_large_string(kind) or pa.types.is_integer(kind):
        return values.cast(pa.string())
    return pa.array([cell_text(value) for value in values.to_pylist()], pa.string())


def to_array(values: Any) -> pa.Array:
    """A pandas or numpy column in one piece, with NaN as null. Mixed types become text."""
    try:
        array = pa.array(values, from_pandas=True)
    except (pa.ArrowException, OverflowError):
        return pa.array([cell_text(value) for value in values], pa.string())
    return array.combine_chunks() if isinstance(array, pa.ChunkedArray) else array
