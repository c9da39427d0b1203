"""What GDAL changes in a GeoPackage: cells that are not of their column's type, which SQLite allows."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pyarrow as pa

from ...columns.table import Rows, Table

# GDAL would read `n/a` as 0, and 30 February as a day in March.
_ODD_NUMBER = "typeof({0}) = 'text'"
_ODD_INTEGER = "typeof({0}) IN ('text', 'real')"
_ODD_DATE = "{0} IS NOT date({0}, '+0 days') OR {0} LIKE '0000%'"


def as_written(table: Table, path: Path, layer: str, key: str) -> Table:
    """The table that GDAL read, with any column that holds such cells taken from the database itself."""
    source = _quoted(layer)
    try:
        with closing(sqlite3.connect(path)) as database:
            odd = [
                place
                for place, (name, kind) in enumerate(zip(table.names, table.types))
                if (test := _oddness(kind).format(_quoted(name)))
                and database.execute(f"SELECT 1 FROM {source} WHERE {test} LIMIT 1").fetchone()
            ]
    except sqlite3.Error:
        return table
    if not odd or not key:
        return table

    def batches() -> Iterator[Rows]:
        names = ", ".join(_quoted(table.names[place]) for place in odd)
        with closing(sqlite3.connect(path)) as database:
            cursor = database.execute(f"SELECT {names} FROM {source} ORDER BY {_quoted(key)}")
            for rows in table.batches:
                exact = dict(zip(odd, zip(*cursor.fetchmany(len(rows)))))
                yield replace(rows, columns=[exact.get(*pair) for pair in enumerate(rows.columns)])

    types = [str if place in odd else kind for place, kind in enumerate(table.types)]
    return replace(table, types=types, batches=batches())


def _oddness(kind: object) -> str:
    if isinstance(kind, pa.Field):
        return ""
    tests = (
        (pa.types.is_date, _ODD_DATE),
        (pa.types.is_floating, _ODD_NUMBER),
        (pa.types.is_integer, _ODD_INTEGER),
    )
    return next((test for applies, test in tests if applies(kind)), "")


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'
