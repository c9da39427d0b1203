"""A user's table, whatever file it came from."""

from __future__ import annotations

import json
from abc import abstractmethod
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice, zip_longest
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from ..geodesy.spheroid import Floats
    from ..lookup.reading import Texts

BATCH_ROWS = 20_000
# Told, in a sentence, of anything that the user should know.
Notify = Callable[[str], None]
# A row's number as its user would count it, and its cells.
NumberedRow = tuple[int, Sequence[Any]]


class PackedCells(Sequence[Any]):
    """A door's own kind of column, which can answer without making a Python value of every cell."""

    @abstractmethod
    def texts(self) -> Texts | None:
        """None unless it is a column of text."""

    @abstractmethod
    def numbers(self) -> Floats:
        """NaN for any cell that is not plainly a decimal number."""

    @abstractmethod
    def counts(self) -> Mapping[Any, int]:
        """How many there are of each value."""

    @abstractmethod
    def holds_any(self, texts: Collection[str]) -> bool: ...


@dataclass(frozen=True)
class Rows:
    """Consecutive rows, by column. `shapes` is an array of the door's geometries, if the table has any.

    `stored` has the file's own WKB for any shapes that the door's geometries fall short of, such as arcs.
    """

    numbers: Sequence[int]
    columns: list[Sequence[Any]]
    shapes: Any = None
    stored: Any = None

    def __len__(self) -> int:
        return len(self.numbers)

    def take(self, places: Sequence[int]) -> Rows:
        return Rows(
            [self.numbers[place] for place in places],
            [_taken(column, places) for column in self.columns],
            None if self.shapes is None else self.shapes[list(places)],
            None if self.stored is None else self.stored[list(places)],
        )


def _taken(column: Any, places: Sequence[int]) -> Any:
    """A door's own kind of column stays that kind."""
    return column.take(places) if hasattr(column, "take") else [column[place] for place in places]


@dataclass(frozen=True)
class Table:
    """Named columns, read once in batches. Names are as they were written, so may be blank or repeated.

    Cells are Python values: all text from a text file, and of any type in one column of a workbook, whose
    type is then `str`. `types` are Python's, or the reader's own. `spill` is the first column that lies
    beyond the header, if a row overran it. `is_from_excel` says that the text must open rightly there again.
    """

    names: list[str]
    types: list[Any]
    batches: Iterator[Rows]
    row_count: int
    is_plain_text: bool = False
    spill: int | None = None
    crs: Any = None
    geometry_type: str | None = None
    metadata: Mapping[str, str] = field(default_factory=dict)
    is_from_excel: bool = False
    # What stood above the header
    title: str = ""
    # Further layers for a GIS file, of the writer's own type. They are read after the last batch.
    beside: tuple[Any, ...] = ()

    def no_rows(self) -> Rows:
        return Rows([], [[] for _ in self.names], np.empty(0, object) if self.geometry_type else None)


def packed_texts(column: Sequence[Any]) -> Texts | None:
    return column.texts() if isinstance(column, PackedCells) else None


def counts_of(column: Sequence[Any]) -> Iterable[Any]:
    """What to give `Counter.update`."""
    return column.counts() if isinstance(column, PackedCells) else column


def holds_any(column: Sequence[Any], texts: frozenset[str]) -> bool:
    if isinstance(column, PackedCells):
        return column.holds_any(texts)
    return not texts.isdisjoint(cell for cell in column if type(cell) is str)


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


def is_blank(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def filled_width(cells: Sequence[object]) -> int:
    """How many cells there are, up to the last that holds something."""
    width = len(cells)
    while width and is_blank(cells[width - 1]):
        width -= 1
    return width


def in_batches(rows: Iterable[NumberedRow], width: int) -> Iterator[Rows]:
    """Rows turned into columns. Short rows are filled out, and cells past `width` must be blank."""
    remaining = iter(rows)
    while batch := list(islice(remaining, BATCH_ROWS)):
        numbers, cells = zip(*batch)
        columns: list[Sequence[Any]] = list(islice(zip_longest(*cells), width))
        yield Rows(numbers, columns + [[None] * len(numbers)] * (width - len(columns)))
