"""A ledger's ditto marks, each of which stands for the cell above it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from ..survey.sheets import Bools
from .table import Rows, holds_any

NOTE = "A ditto mark is read as the cell above it"
# Not a bare "same", which as often means the cell beside it
_MARKS = frozenset(
    spelling
    for mark in (
        '"',
        "''",
        "”",
        "“",
        "〃",
        "″",
        "do",
        "do.",
        "ditto",
        "idem",
        "same as above",
        "as above",
    )
    for spelling in (mark, mark.upper(), mark.capitalize())
)


def is_ditto(cell: object) -> bool:
    return isinstance(cell, str) and cell in _MARKS


class Dittos:
    """Fills the marks in some columns, from one batch into the next. A blank is never taken for one."""

    def __init__(self, places: Iterable[int]) -> None:
        self._places = sorted(set(places))
        self._last: Rows | None = None

    def filled(self, rows: Rows) -> tuple[Rows, Bools]:
        """And the rows that had a mark. One with no row just above it stays, to be refused."""
        columns, had = list(rows.columns), np.zeros(len(rows), dtype=bool)
        for place in self._places:
            if not holds_any(columns[place], _MARKS):
                continue
            cells: list[Any] = list(columns[place])
            last = self._last
            number, above = (last.numbers[-1], last.columns[place][-1]) if last else (None, None)
            for row, its_number in enumerate(rows.numbers):
                if is_ditto(cells[row]) and number == its_number - 1 and above and not is_ditto(above):
                    cells[row], had[row] = above, True
                number, above = its_number, cells[row]
            columns[place] = cells
        self._last = rows = replace(rows, columns=columns)
        return rows, had
