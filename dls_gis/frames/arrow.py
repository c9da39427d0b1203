"""The core's columns as Arrow arrays, which join and hand on text without making Python strings."""

from __future__ import annotations

from functools import reduce
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..layers.schema import LAYERS, Batch
from ..lookup.reading import Texts
from ..lookup.results import Column
from ..lookup.text_columns import NOTHING, SEPARATOR, Segment, TextColumn, at_rows
from ..shapes.arrays import Transform

ARROW_TYPES = {str: pa.string(), int: pa.int32(), float: pa.float64()}


def strings(texts: TextColumn) -> Any:
    if texts.blank_is_null:
        filled = strings(texts._replace(blank_is_null=False))
        is_filled = pc.greater(pc.binary_length(filled), 0)
        return pc.if_else(is_filled, filled, None) if is_filled.false_count else filled
    if not texts.trim:
        return _joined(texts)
    # Most notes are empty, so join only the others.
    rows = np.flatnonzero(reduce(np.maximum, (codes for _, codes in texts.segments)) > NOTHING)
    filled = _joined(TextColumn([Segment(table, codes[rows]) for table, codes in texts.segments]))
    size = len(texts.segments[0].codes)
    return _taken(pc.ascii_rtrim(filled, SEPARATOR), at_rows(rows, (), size).codes)


def array(column: Column) -> Any:
    """With nulls for what is missing."""
    if isinstance(column, TextColumn):
        return strings(column)
    return pa.array(column, mask=~np.isfinite(column) if column.dtype.kind == "f" else None)


def _taken(values: Any, codes: Any) -> Any:
    if len(codes) and codes[0] == codes[-1] != NOTHING and (codes == codes[0]).all():
        return pa.repeat(values[int(codes[0])], len(codes))
    return pc.take(pa.concat_arrays([pa.array([""]), values]), codes + 1, boundscheck=False)


def _joined(texts: TextColumn) -> Any:
    columns = []
    for table, codes in texts.segments:
        values = strings(table) if isinstance(table, TextColumn) else pa.array(table, pa.string())
        columns.append(_taken(values, codes))
    return columns[0] if len(columns) == 1 else pc.binary_join_element_wise(*columns, "")


def packed(texts: Any) -> Texts:
    """An array of large strings as the core reads a column, with no copy into Python strings."""
    texts = pc.fill_null(texts, "")
    _, offsets, data = texts.buffers()
    starts = np.frombuffer(offsets, dtype=np.int64)[texts.offset : texts.offset + len(texts) + 1]
    joined = data[starts[0] : starts[-1]].to_pybytes() if data else b""
    return Texts(joined, starts - starts[0], lambda rows: texts.take(pa.array(rows, pa.int64())).to_pylist())


def layer_schema(layer: str) -> Any:
    fields = [(name, ARROW_TYPES[kind]) for name, kind in LAYERS[layer].fields.items()]
    return pa.schema([*fields, ("geometry", pa.binary())])


def columns(batch: Batch) -> list[Any]:
    return [
        strings(column)
        if isinstance(column, TextColumn)
        else pa.array(column.astype(np.int32) if column.dtype.kind == "i" else column)
        for column in batch.columns.values()
    ]


def record_batch(layer: str, batch: Batch, transform: Transform) -> Any:
    data, offsets = batch.shapes.transformed(transform).wkb()
    buffers = [None, pa.py_buffer(offsets.astype(np.int32)), pa.py_buffer(data)]
    geometry = pa.Array.from_buffers(pa.binary(), batch.shapes.size, buffers)
    return pa.RecordBatch.from_arrays([*columns(batch), geometry], schema=layer_schema(layer))
