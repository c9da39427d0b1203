"""What a sheet shows that calamine gives as blank: errors like `#REF!`, and merged cells' lower rows.

A blank quarter would mean the whole section, so neither may pass for one.
"""

from __future__ import annotations

import io
import re
import zipfile
from pathlib import Path
from typing import Any

import xlrd

from ...columns.workbooks import xlsx
from ...columns.workbooks.reading import book_in
from ...columns.workbooks.sheets import Cell, Merged, carry_down

# An error, or a formula that no spreadsheet has yet worked out
_MAY_HIDE = re.compile(rb"""t=["']e["']|</(?:\w+:)?f>\s*(?:<(?:\w+:)?v ?/>|<(?:\w+:)?v></|</(?:\w+:)?c>)""")


def shown_rows(path: Path, sheet: Any) -> list[list[Any]]:
    """The rows of a calamine sheet, from its first cell that holds something."""
    rows: list[list[Any]] = sheet.to_python()
    errors, merged = _hidden(path, sheet.name)
    top, left = sheet.start or (0, 0)
    for (row, column), text in errors.items():
        if 0 <= row - top < len(rows) and 0 <= column - left < len(rows[0]):
            rows[row - top][column - left] = text
    carry_down(rows, (top, left), merged or sheet.merged_cell_ranges or ())
    return rows


def _hidden(path: Path, sheet: str) -> tuple[dict[Cell, str], Merged]:
    if not zipfile.is_zipfile(path):
        return _in_xls(path, sheet), []
    with zipfile.ZipFile(path) as archive:
        book = book_in(archive)
        if book is None or (
            isinstance(book, xlsx.Book) and not _MAY_HIDE.search(archive.read(book.members[sheet]))
        ):
            return {}, []
        content = book.content(sheet)
        return content.errors, content.merged


def _in_xls(path: Path, sheet: str) -> dict[Cell, str]:
    with xlrd.open_workbook(
        path, logfile=io.StringIO(), on_demand=True, ignore_workbook_corruption=True
    ) as book:
        cells = book.sheet_by_name(sheet)
        return {
            (row, column): xlrd.error_text_from_code.get(cells.cell_value(row, column), "#ERROR!")
            for row in range(cells.nrows)
            for column, kind in enumerate(cells.row_types(row))
            if kind == xlrd.XL_CELL_ERROR
        }
