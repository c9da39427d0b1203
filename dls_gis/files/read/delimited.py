"""The tidy stretches of a CSV file, split by Arrow into just what the core's own reader would give."""

from __future__ import annotations

from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.csv

from ...columns.delimited import Stretch
from ...columns.table import Rows
from ..cells import ArrowCells, first_bytes


def split(text: str, done: int, *, delimiter: str, width: int) -> Stretch | None:
    data = text.encode(errors="surrogatepass")
    if not delimiter.isascii() or not _is_strictly_quoted(data, delimiter):
        return None
    names = list(map(str, range(width)))
    try:
        table = pyarrow.csv.read_csv(
            pa.py_buffer(data),
            pyarrow.csv.ReadOptions(use_threads=False, block_size=len(data) + 1, column_names=names),
            pyarrow.csv.ParseOptions(delimiter=delimiter, newlines_in_values=True, ignore_empty_lines=False),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
        )
    except pa.ArrowException:
        return None
    arrays = [column.combine_chunks() for column in table.columns]
    rows = Rows(range(done + 1, done + len(table) + 1), list(map(ArrowCells, arrays)))
    if blank := _blank_rows(arrays):
        rows = rows.take(np.delete(np.arange(len(table)), blank).tolist())
    return Stretch(rows, done + len(table))


def _is_strictly_quoted(data: bytes, delimiter: str) -> bool:
    """Whether every quotation mark opens a cell, closes one, or is doubled. Readers differ on any other."""
    if b'"' not in data:
        return True
    padded = np.frombuffer(b"\n" + data + b"\n", np.uint8)
    marks = np.flatnonzero(padded == ord('"'))
    is_edge = np.zeros(256, dtype=bool)
    is_edge[list(f'{delimiter}"\r\n'.encode())] = True
    return not len(marks) % 2 and bool(
        (is_edge[padded[marks[::2] - 1]] & is_edge[padded[marks[1::2] + 1]]).all()
    )


def _blank_rows(arrays: list[Any]) -> list[int]:
    rows = np.arange(len(arrays[0]))
    for array in arrays:
        first = first_bytes(array)[rows]
        rows = rows[(first <= ord(" ")) | (first > ord("~"))]
        if not rows.size:
            return []
    cells = zip(*(ArrowCells(array.take(rows)) for array in arrays))
    return [row for row, own in zip(rows.tolist(), cells) if not "".join(own).strip()]
