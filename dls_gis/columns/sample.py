"""A table's headings, and a sample of the cells under each: what its columns are judged by."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Sequence

from ..errors import DLSError
from ..legal.coordinates import read_degrees
from .dittos import is_ditto
from .headings import role_of
from .parts import plain_text, split_section, tidy_cell
from .table import Rows, is_blank

_SAMPLE_CELLS = 60
# A spreadsheet's errors and bare formulas say nothing of what a column is for.
_ERROR = re.compile("#[A-Z]|=")
Test = Callable[[str], object]


class Sample:
    """`cells`, `roles` and `groups` are by the places of the columns that are not `ignored`."""

    def __init__(self, names: Sequence[str], first: Rows, ignored: Collection[int] = ()) -> None:
        self.names = names
        self.cells: dict[int, list[str]] = {}
        self.filled: dict[int, int] = {}
        self.roles: dict[int, str] = {}
        self.groups: dict[int, str] = {}
        for place, column in enumerate(first.columns):
            if place not in ignored:
                filled = [cell for cell in column if not is_blank(cell)]
                texts = map(plain_text, filled[:: max(len(filled) // _SAMPLE_CELLS, 1)])
                self.cells[place] = [text for text in texts if not (_ERROR.match(text) or is_ditto(text))]
                self.filled[place] = len(filled)
                self.roles[place], self.groups[place] = role_of(names[place])
                # `Qtr-Sec` heads a quarter, or a quarter and its section.
                if self.roles[place] == "quarter" and self.share(place, _has_section) >= 0.5:
                    self.roles[place] = "section"

    def share(self, place: int, test: Test) -> float:
        """Of the column's filled cells, those that pass. One that raises `DLSError` does not."""
        cells = self.cells.get(place)
        if not cells:
            return 0.0
        passed = {cell: passes(test, cell) for cell in set(cells)}
        return sum(map(passed.__getitem__, cells)) / len(cells)

    def named(self, *roles: str) -> list[int]:
        return [place for place, role in self.roles.items() if role in roles]


def _has_section(cell: str) -> bool:
    return bool(split_section(tidy_cell(cell))[0])


def passes(test: Test, cell: str) -> bool:
    try:
        return bool(test(cell))
    except DLSError:
        return False


def is_between(limits: tuple[float, float]) -> Test:
    """A test of degrees."""
    return lambda cell: limits[0] <= read_degrees(cell) <= limits[1]
