"""A workbook's sheets as a table, whichever reader gave their cells."""

from __future__ import annotations

import datetime
from collections.abc import Callable, Collection, Iterable, Sequence
from typing import Any, NamedTuple

from ...errors import FileError
from ..header import TOP_ROWS, find_header, header_names, title_of
from ..headings import is_place, name_key, role_of
from ..table import Notify, NumberedRow, Table, filled_width, in_batches

# A row and a column, from 0
Cell = tuple[int, int]
# The first and last cells of each block
Merged = Sequence[tuple[Cell, Cell]]
_EXACT_INTEGERS = 2**53
_TYPES: tuple[tuple[set[type], type], ...] = (
    ({int}, int),
    ({int, float}, float),
    ({bool}, bool),
    ({datetime.date}, datetime.date),
    ({datetime.date, datetime.datetime}, datetime.datetime),
)


class Sheet(NamedTuple):
    """`rows` are all of one width, with None or "" for a blank. `top` gives only the first of them."""

    name: str
    is_visible: bool
    top: Callable[[], Sequence[Sequence[Any]]]
    rows: Callable[[], Iterable[NumberedRow]]


def sheet_table(
    sheets: Sequence[Sheet], label: str, wanted: str | None, expected: Collection[str], notify: Notify
) -> Table:
    """The sheet `wanted`, or else the first that seems to list places. Its types are Python's."""
    sheet = chosen_sheet(sheets, label, wanted, expected, notify)
    rows: list[NumberedRow] = [
        (number, [_value(cell) for cell in cells]) for number, cells in sheet.rows() if filled_width(cells)
    ]
    if not rows:
        raise FileError(f"The sheet {sheet.name} of {label} is empty")
    header = find_header([cells for _, cells in rows[:TOP_ROWS]], expected)
    body = rows if header is None else rows[header + 1 :]
    width = max(filled_width(cells) for _, cells in rows[header or 0 :])
    return Table(
        header_names(rows, header, width, notify),
        [_column_type({type(cells[place]) for _, cells in body}) for place in range(width)],
        in_batches(body, width),
        len(body),
        title=title_of(rows, header),
    )


def carry_down(rows: Sequence[list[Any]], start: Cell, merged: Merged) -> None:
    """Repeat a merged cell in its lower rows: a blank quarter would mean the whole section.

    `rows` are a block of the sheet, whose first cell is `start`.
    """
    top, left = start
    filled = [any(cell not in ("", None) for cell in row) for row in rows] if merged else []
    for (first, column), (last, _) in merged:
        if 0 <= first - top < len(rows) and 0 <= column - left < len(rows[0]):
            for row in range(first + 1 - top, min(last + 1 - top, len(rows))):
                if filled[row]:
                    rows[row][column - left] = rows[first - top][column - left]


def chosen_sheet(
    sheets: Sequence[Sheet], label: str, wanted: str | None, expected: Collection[str], notify: Notify
) -> Sheet:
    if wanted is not None:
        matches = [one for one in sheets if name_key(one.name) == name_key(wanted)]
        matches += [one for number, one in enumerate(sheets, 1) if str(number) == wanted]
        if not matches:
            names = ", ".join(one.name for one in sheets)
            raise FileError(f"{label} has no sheet {wanted!r}. Its sheets are {names}")
        return matches[0]
    filled = [(one, top) for one in sheets if one.is_visible and (top := one.top())]
    if not filled:
        raise FileError(f"{label} is empty")
    chosen = max(filled, key=lambda pair: _promise(pair[1], expected))[0]
    if len(filled) > 1:
        others = ", ".join(one.name for one, _ in filled if one is not chosen)
        notify(f'Read the sheet "{chosen.name}". For another ({others}), give --sheet.')
    return chosen


def _promise(rows: Sequence[Sequence[Any]], expected: Collection[str]) -> tuple[bool, bool]:
    """Whether a sheet has a column that was asked for, and whether it seems to list places."""
    header = find_header(rows, expected)
    names = [] if header is None else [str(cell or "") for cell in rows[header]]
    body = rows if header is None else rows[header + 1 :]
    roles = {role_of(name)[0] for name in names}
    has_places = bool(roles & {"township", "lat", "x"}) or any(is_place(cell) for row in body for cell in row)
    return bool({*map(name_key, names)} & {*map(name_key, expected)}), has_places


def _value(cell: object) -> object:
    """A workbook holds every number as a float."""
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < _EXACT_INTEGERS:
        return int(cell)
    return None if cell == "" else cell


def _column_type(kinds: set[type]) -> type:
    kinds -= {type(None)}
    return next((kind for allowed, kind in _TYPES if kinds and kinds <= allowed), str)
