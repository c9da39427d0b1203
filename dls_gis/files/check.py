"""A user's register with the check's columns added, and a line from each stray point to its parcel."""

from __future__ import annotations

from dataclasses import replace
from itertools import chain
from typing import Any

import pyarrow as pa

from ..columns.checking import LINE_COLUMNS, CheckedRows, Register
from ..columns.conversion import Settings
from ..columns.finding import Hints
from ..columns.joining import earlier_results, joined, written
from ..columns.table import Notify, Rows, Table
from ..datums.policy import shift_record
from ..frames.arrow import ARROW_TYPES
from ..layers.schema import metadata
from .convert import layer_geometry, own_shapes, own_type
from .write.layer import GEOMETRY, Layer

_LINES = pa.schema(
    [*((name, ARROW_TYPES[kind]) for name, kind in LINE_COLUMNS.items()), (GEOMETRY, pa.binary())]
)


def check_table(
    table: Table, hints: Hints, settings: Settings, *, with_shapes: bool, notify: Notify
) -> Table:
    """The work is done as the result's batches are read. The shapes are the user's own, in their system."""
    first = next(table.batches, None) or table.no_rows()
    register = Register(table, first, hints, settings, layer_geometry(table, settings))
    register.tell(notify)
    system, lines = register.points.given, []

    def checked(rows: Rows) -> tuple[Rows, dict[str, Any]]:
        done = register.check(rows)
        results = written(done.checked.columns())
        if not with_shapes:
            return replace(rows, shapes=None, stored=None), results
        lines.append(_lines(rows, done, results))
        shapes = own_shapes(done.shapes, (done.points.x, done.points.y), system)
        stored = None if register.points.source.columns else rows.stored
        return replace(rows, shapes=shapes, stored=stored), results

    first_done = checked(first)
    batches = chain([first_done] if len(first) else [], map(checked, table.batches))
    read = {*register.texts.source.columns.values(), *register.points.source.columns.values()}
    result = joined(table, set(earlier_results(table.names)) - read, list(first_done[1]), batches, notify)
    if not with_shapes:
        return result
    return replace(
        result,
        crs=system.crs,
        geometry_type=own_type(table, register.points, first_done[0].shapes, len(first) >= table.row_count),
        metadata=metadata(settings.model, shift_record(system) or register.points.shift_note),
        # The filter is lazy: `lines` is full by the time that the writer reads it.
        beside=(Layer("lines", "LineString", system.crs, _LINES, filter(len, lines), keep_order=True),),
    )


def _lines(rows: Rows, done: CheckedRows, results: dict[str, Any]) -> pa.RecordBatch:
    places, shapes = done.lines()
    values = {"row": rows.numbers, **results}
    columns = [[values[name][place] for place in places.tolist()] for name in LINE_COLUMNS]
    arrays = map(pa.array, [*columns, shapes.wkb_list()], _LINES.types)
    return pa.RecordBatch.from_arrays(list(arrays), schema=_LINES)
