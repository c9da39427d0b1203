"""Sheets of xlsx, xls and ods workbooks."""

from __future__ import annotations

import datetime
import re
import zipfile
import zlib
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import ParseError

import pyarrow as pa
from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum
from xlrd import XLRDError

from ...columns.header import TOP_ROWS, find_header, header_names, title_of
from ...columns.headings import is_place, name_key, role_of
from ...columns.table import Notify, NumberedRow, Table, filled_width, in_batches
from ...errors import FileError
from .hidden_cells import column_number, shown_rows

# A workbook is read whole, so a small file must not unpack into more than memory holds.
MAX_UNPACKED_BYTES = 500_000_000
MAX_CELLS = 50_000_000
# Real sheets shrink 5 to 30 times.
_MAX_SHRINKAGE, _SMALL_BYTES = 200, 50_000_000
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]+)([0-9]+)"[^>/]*>')
_EXACT_INTEGERS = 2**53


def read_workbook(
    path: Path, label: str, sheet: str | None, expected: Collection[str], notify: Notify
) -> Table:
    """The sheet named, or else the first that seems to list places."""
    with _explaining_faults(label), open(path, "rb") as stream:
        if zipfile.is_zipfile(path):
            _check_size(path, label)
        # Given a stream, calamine goes by the content: an extension is often wrong.
        rows = _chosen_rows(CalamineWorkbook.from_filelike(stream), path, label, sheet, expected, notify)
    header = find_header([cells for _, cells in rows[:TOP_ROWS]], expected)
    body = rows if header is None else rows[header + 1 :]
    width = max(filled_width(cells) for _, cells in rows[header or 0 :])
    types = [_column_type({type(cells[place]) for _, cells in body}) for place in range(width)]
    return Table(
        header_names(rows, header, width, notify),
        types,
        in_batches(body, width),
        len(body),
        title=title_of(rows, header),
    )


@contextmanager
def _explaining_faults(label: str) -> Iterator[None]:
    try:
        yield
    except PasswordError:
        raise FileError(f"{label} has a password. Save a copy without one") from None
    except BaseException as error:
        # A panic in calamine's Rust code is not an Exception, and its class cannot be imported.
        is_panic = type(error).__name__ == "PanicException"
        if is_panic or isinstance(
            error,
            (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ParseError, XLRDError),
        ):
            raise FileError(f"{label} is damaged or cut short, or is not a workbook ({error})") from None
        raise


def _check_size(path: Path, label: str) -> None:
    with zipfile.ZipFile(path) as archive:
        size = sum(member.file_size for member in archive.infolist())
        limit = min(MAX_UNPACKED_BYTES, max(_SMALL_BYTES, _MAX_SHRINKAGE * path.stat().st_size))
        if size > limit:
            raise FileError(
                f"{label} would unpack to {size / 1e6:,.0f} MB, over the limit of {limit / 1e6:,.0f} MB "
                "for a workbook of its size. Save the sheet as CSV"
            )
        for member in archive.namelist():
            if member.startswith("xl/worksheets/") and member.endswith(".xml"):
                _check_extent(archive, member, label)


def _check_extent(archive: zipfile.ZipFile, member: str, label: str) -> None:
    """One stray cell far from the rest would have calamine make room for every cell between."""
    letters, last_row, tail = {b"A"}, 1, b""
    with archive.open(member) as stream:
        while chunk := stream.read(1 << 20):
            cells = _FILLED_CELL.findall(tail + chunk)
            tail = chunk[-200:]
            letters.update(column for column, _ in cells)
            last_row = max(last_row, int(cells[-1][1])) if cells else last_row
    last_column = max(letters, key=lambda column: (len(column), column))
    width = column_number(last_column.decode())
    if width * last_row > MAX_CELLS:
        raise FileError(
            f"A sheet of {label} reaches column {last_column.decode()} and row {last_row:,}, over the limit "
            f"of {MAX_CELLS:,} cells. Delete any stray cells, or save the sheet as CSV"
        )


def _chosen_rows(
    book: CalamineWorkbook,
    path: Path,
    label: str,
    sheet: str | None,
    expected: Collection[str],
    notify: Notify,
) -> list[NumberedRow]:
    sheets = [one for one in book.sheets_metadata if one.typ == SheetTypeEnum.WorkSheet]
    if sheet is not None:
        names = [one.name for one in sheets]
        matches = [name for name in names if name_key(name) == name_key(sheet)]
        matches += [name for number, name in enumerate(names, 1) if str(number) == sheet]
        if not matches:
            raise FileError(f"{label} has no sheet {sheet!r}. Its sheets are {', '.join(names)}")
        names = matches[:1]
    else:
        names = [one.name for one in sheets if one.visible == SheetVisibleEnum.Visible]
    filled = {name: one for name in names if (one := book.get_sheet_by_name(name)).height}
    if not filled:
        raise FileError(f"{label} is empty" if sheet is None else f"The sheet {names[0]} of {label} is empty")
    chosen = max(filled, key=lambda name: _promise(filled[name].to_python(nrows=TOP_ROWS), expected))
    if len(filled) > 1:
        others = ", ".join(name for name in filled if name != chosen)
        notify(f'Read the sheet "{chosen}". For another ({others}), give --sheet.')
    first_row = (filled[chosen].start or (0, 0))[0] + 1
    rows: list[NumberedRow] = [
        (number, [_value(cell) for cell in cells])
        for number, cells in enumerate(shown_rows(path, filled[chosen]), first_row)
        if filled_width(cells)
    ]
    if not rows:
        raise FileError(f"The sheet {chosen} of {label} is empty")
    return rows


def _promise(rows: Sequence[Sequence[Any]], expected: Collection[str]) -> tuple[bool, bool]:
    """Whether a sheet has a column that was asked for, and whether it seems to list places."""
    header = find_header(rows, expected)
    names = [] if header is None else [str(cell) for cell in rows[header]]
    body = rows if header is None else rows[header + 1 :]
    roles = {role_of(name)[0] for name in names}
    has_places = bool(roles & {"township", "lat", "x"}) or any(is_place(cell) for row in body for cell in row)
    return bool({*map(name_key, names)} & {*map(name_key, expected)}), has_places


def _value(cell: object) -> object:
    """A workbook holds every number as a float, and calamine gives an empty cell as text."""
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < _EXACT_INTEGERS:
        return int(cell)
    return None if cell == "" else cell


def _column_type(kinds: set[type]) -> pa.DataType:
    kinds -= {type(None)}
    for allowed, arrow_type in (
        ({int}, pa.int64()),
        ({int, float}, pa.float64()),
        ({bool}, pa.bool_()),
        ({datetime.date}, pa.date32()),
        ({datetime.date, datetime.datetime}, pa.timestamp("ms")),
    ):
        if kinds and kinds <= allowed:
            return arrow_type
    return pa.string()
