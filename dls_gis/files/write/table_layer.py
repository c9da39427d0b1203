"""A user's table as a layer, with as much of its shapes as the format holds."""

from __future__ import annotations

import datetime
import json
from collections.abc import Sequence
from itertools import chain
from typing import Any

import pyarrow as pa
import shapely

from ...columns.joining import distinct_names, tell_of_renaming
from ...columns.table import Notify, Rows, Table, cell_text
from ...errors import FileError
from ...frames.arrow import ARROW_TYPES
from .. import stored_shapes
from ..cells import ANY_VALUES, ArrowCells
from ..formats import GEOJSON, Format
from .gis import made_multiple, of_one_type
from .layer import GEOMETRY, Layer


def table_layer(name: str, table: Table, form: Format, notify: Notify) -> Layer:
    names = distinct_names(table.names, reserved=[GEOMETRY])
    tell_of_renaming(table.names, names, notify)
    first = next(table.batches, None)
    shapes = _Shapes(table.geometry_type or "Unknown", first or table.no_rows(), form, notify)
    fields = [_field(name, kind, form) for name, kind in zip(names, table.types)]
    schema = pa.schema([*fields, (GEOMETRY, pa.binary())])
    are_json = [kind is ANY_VALUES and form is GEOJSON for kind in table.types]

    def batch(rows: Rows) -> pa.RecordBatch:
        columns = map(_array, rows.columns, schema.types, are_json)
        return pa.RecordBatch.from_arrays([*columns, pa.array(shapes.wkb(rows), pa.binary())], schema=schema)

    batches = map(batch, chain([first] if first else [], table.batches))
    return Layer(name, shapes.layer_type, table.crs, schema, batches, keep_order=True)


def _field(name: str, kind: Any, form: Format) -> pa.Field:
    if not isinstance(kind, pa.Field):
        return pa.field(name, ARROW_TYPES.get(kind, kind))
    return pa.field(name, kind.type) if kind is ANY_VALUES and form is not GEOJSON else kind.with_name(name)


def _array(cells: Sequence[Any], kind: pa.DataType, is_json: bool) -> pa.Array:
    """A workbook's column may mix text with other values, and dates with times."""
    if isinstance(cells, ArrowCells):
        return cells.array if cells.array.type == kind else cells.array.cast(kind)
    if is_json:
        cells = [None if cell is None else json.dumps(cell, ensure_ascii=False) for cell in cells]
    elif kind == pa.string() and not set(map(type, cells)) <= {str, type(None)}:
        cells = [cell_text(cell) for cell in cells]
    elif pa.types.is_timestamp(kind):
        midnight = datetime.time()
        cells = [datetime.datetime.combine(c, midnight) if type(c) is datetime.date else c for c in cells]
    return pa.array(cells, kind, from_pandas=True)


class _Shapes:
    """A layer's type is fixed before its rows are written, so the first rows decide what it will hold."""

    def __init__(self, kind: str, first: Rows, form: Format, notify: Notify) -> None:
        self._form, self._notify = form, notify
        if kind == "Unknown" and "kinds" not in form.shapes and len(first):
            flat = shapely.force_2d(first.shapes)
            is_high = (shapely.has_z(first.shapes) | shapely.is_missing(first.shapes)).all()
            kind = of_one_type(first.shapes if is_high else flat)[0]
        stored = [] if first.stored is None else list(filter(None, first.stored))
        varies = "dimensions" in form.shapes
        self._keeps_curves = "curves" in form.shapes and any(map(stored_shapes.has_curves, stored))
        is_measured = any(map(stored_shapes.has_measures, stored)) and kind != "Unknown"
        self._keeps_measures = "m" in form.shapes and (varies or is_measured)
        self._keeps_heights = varies or kind.endswith(" Z")
        self._is_multiple = kind.startswith("Multi")
        self._dimensions: set[int] = set()
        self.layer_type = _measured(kind) if is_measured and self._keeps_measures else kind
        if self._keeps_curves:  # pyogrio has no names for the curved types.
            self.layer_type, self._is_multiple = "Unknown", False

    def wkb(self, rows: Rows) -> Any:
        shapes, form = made_multiple(rows.shapes) if self._is_multiple else rows.shapes, self._form
        if "kinds" not in form.shapes:
            self._dimensions |= set(shapely.get_dimensions(shapes).tolist()) - {-1}
            if len(self._dimensions) > 1 or (shapely.get_type_id(shapes) == 7).any():
                raise FileError(
                    f"A {form.name} holds only one of points, lines and polygons, and this layer mixes them. "
                    "Write a GeoPackage (.gpkg), or give --geometry point"
                )
        high = [] if self._keeps_heights else shapes[shapely.has_z(shapes)]
        if len(high) and shapely.get_coordinates(high, include_z=True)[:, 2].any():
            self._notify(f"Heights are left out: {form.name} holds them only on one kind of shape, on all.")
        wkb = stored_shapes.plain_wkb(shapes, self._keeps_heights)
        for row, stored in enumerate(() if rows.stored is None else rows.stored):
            if stored and wkb[row]:
                wkb[row] = self._richer(stored) or wkb[row]
        return wkb

    def _richer(self, stored: bytes) -> bytes | None:
        """What can be kept of a stored shape, if that is more than shapely has."""
        is_curved, is_measured = stored_shapes.has_curves(stored), stored_shapes.has_measures(stored)
        if is_measured and not self._keeps_measures:
            self._notify(f"Measures (M values) are left out of the {self._form.name} file.")
        if is_curved and self._keeps_curves:
            return stored
        if is_curved:
            self._notify(f"Curves are written to the {self._form.name} file as short straight lines.")
        if not (is_measured and self._keeps_measures):
            return None
        stored = stored_shapes.straightened(stored) if is_curved else stored
        return stored_shapes.as_multiple(stored) if self._is_multiple else stored


def _measured(kind: str) -> str:
    """pyogrio's name for a type with measures."""
    if kind.endswith(" Z"):
        return f"Measured 3D {kind.removesuffix(' Z')}"
    return "PointM" if kind == "Point" else f"Measured {kind}"
