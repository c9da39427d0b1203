"""Writing xlsx. Each cell is written as its own type, so text is never taken for a formula or a link."""

from __future__ import annotations

import datetime
import math
import re
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from pathlib import Path
from typing import Any

import xlsxwriter

from ...columns.table import Notify, Table, cell_text, is_blank
from ...errors import FileError
from ...lookup.extras import is_map_link
from ..formats import XLSX

# Excel's limits. It counts a day that never was, 29 February 1900.
_SHEET_ROWS, _CELL_CHARACTERS = (XLSX.rows or 0) + 1, XLSX.text_characters or 0
_SHEET_COLUMNS, _EXACT_DIGITS, _FIRST_DAY = 16_384, 15, (1900, 3)
_PLAIN_NUMBER = re.compile(r"(?!-0\Z)-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?")
_FLAGGED_TINT, _FAILED_TINT, _LINK_COLOUR = "#FFEB9C", "#FFC7CE", "#0563C1"
# A sheet holds only so many true links. Later ones are formulas.
_SHEET_LINKS = 65_530
_AS_TEXT = "Excel holds no time zones, dates before 1900 or numbers of over 15 digits, so those are text."
_TIME_FORMATS = {
    datetime.date: "yyyy-mm-dd",
    datetime.datetime: "yyyy-mm-dd hh:mm:ss",
    datetime.time: "hh:mm:ss",
    datetime.timedelta: "[h]:mm:ss",
}


def write_xlsx(path: Path, table: Table, notify: Notify) -> None:
    too_large = FileError(
        f"An Excel sheet holds {_SHEET_ROWS - 1:,} rows under its header and {_SHEET_COLUMNS:,} columns, "
        "which is too few. Write a .csv or .gpkg"
    )
    if table.row_count >= _SHEET_ROWS or len(table.names) > _SHEET_COLUMNS:
        raise too_large
    book = xlsxwriter.Workbook(path, {"constant_memory": True, "tmpdir": path.parent})
    book.set_properties({"comments": "\n".join(f"{key}: {value}" for key, value in table.metadata.items())})
    sheet = _Sheet(book, table.names, notify)
    try:
        numeric: list[bool] = []
        for rows in table.batches:
            if sheet.row + len(rows) >= _SHEET_ROWS:
                raise too_large
            numeric = numeric or [table.is_plain_text and _is_numeric(column) for column in rows.columns]
            for cells in zip(*rows.columns):
                sheet.add(cells, numeric)
        book.close()
    except xlsxwriter.exceptions.FileCreateError as error:
        raise error.args[0] from None
    finally:
        sheet.release()


def _is_exact_number(text: object) -> bool:
    """Whether Excel can hold the text as a number and show it as it was, which is not so of `007`."""
    return isinstance(text, str) and len(text) <= _EXACT_DIGITS and bool(_PLAIN_NUMBER.fullmatch(text))


def _is_number(cell: object) -> bool:
    if isinstance(cell, Decimal):
        return cell.is_finite() and Decimal(f"{float(cell):.{_EXACT_DIGITS}g}") == cell
    return isinstance(cell, float) and math.isfinite(cell)


def _is_plain_time(cell: object) -> bool:
    is_early = isinstance(cell, datetime.date) and (cell.year, cell.month) < _FIRST_DAY
    return not is_early and getattr(cell, "tzinfo", None) is None


def _is_numeric(cells: Sequence[Any]) -> bool:
    return all(is_blank(cell) or _is_exact_number(cell) for cell in cells)


class _Sheet:
    """A worksheet filled from the top, which writes each cell as its own type."""

    def __init__(self, book: Any, names: Sequence[str], notify: Notify) -> None:
        self._book, self._sheet, self._notify = book, book.add_worksheet(), notify
        self._formats: dict[tuple[str, ...], Any] = {}
        self._places = [names.index(name) for name in ("dls_status", "dls_review") if name in names]
        self._link_place = names.index("dls_link") if "dls_link" in names else None
        self._tint = ""
        self.row = 0
        bold = book.add_format({"bold": True})
        for place, name in enumerate(names):
            self._sheet.set_column(place, place, max(len(name) + 2, 18))
            self._write_text(place, name, bold)
        self._sheet.freeze_panes(1, 0)

    def add(self, cells: Sequence[Any], numeric: Sequence[bool]) -> None:
        self.row += 1
        if len(self._places) == 2:
            status, flags = (cells[place] for place in self._places)
            self._tint = _FAILED_TINT if status != "ok" else _FLAGGED_TINT if flags else ""
        for place, cell in enumerate(cells):
            if cell is None or cell == "" or cell != cell:
                self._sheet.write_blank(self.row, place, None, self._format())
            elif numeric[place] and _is_exact_number(cell):
                decimals = len(cell.partition(".")[2])
                shown = self._format(f"0.{'0' * decimals}" if decimals else "0")
                self._sheet.write_number(self.row, place, float(cell), shown)
            elif place == self._link_place and is_map_link(cell):
                self._write_link(place, cell)
            elif isinstance(cell, bool):
                self._sheet.write_boolean(self.row, place, cell, self._format())
            elif isinstance(cell, int) and abs(cell) < 10**_EXACT_DIGITS:
                self._sheet.write_number(self.row, place, cell, self._format("0"))
            elif _is_number(cell):
                self._sheet.write_number(self.row, place, float(cell), self._format())
            elif type(cell) in _TIME_FORMATS and _is_plain_time(cell):
                self._sheet.write_datetime(self.row, place, cell, self._format(_TIME_FORMATS[type(cell)]))
            else:
                if isinstance(cell, (int, Decimal, datetime.date, datetime.time)):
                    self._notify(_AS_TEXT)
                self._write_text(place, cell_text(cell) or "", self._format())

    def release(self) -> None:
        """Close the file of rows, which is still open if the workbook was not finished."""
        with suppress(OSError):
            self._sheet.row_data_fh.close()

    def _format(self, pattern: str = "", link_colour: str = "") -> Any:
        """A number's pattern or a link's look, in the tint of the row. None if there is neither."""
        key = pattern, self._tint, link_colour
        if any(key) and key not in self._formats:
            traits = {
                name: value for name, value in zip(("num_format", "bg_color", "font_color"), key) if value
            }
            self._formats[key] = self._book.add_format({**traits, "underline": bool(link_colour)})
        return self._formats.get(key)

    def _write_link(self, place: int, link: str) -> None:
        style = self._format(link_colour=_LINK_COLOUR)
        if self.row < _SHEET_LINKS:
            self._sheet.write_url(self.row, place, link, style)
        else:
            self._sheet.write_formula(self.row, place, f'=HYPERLINK("{link}")', style, link)

    def _write_text(self, place: int, text: str, style: Any = None) -> None:
        if len(text) > _CELL_CHARACTERS:
            self._notify(f"Text in row {self.row + 1} was cut to Excel's {_CELL_CHARACTERS:,} characters.")
        if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would pass this through as XML.
            self._sheet.write_rich_string(self.row, place, text[:1], text[1:2], text[2:_CELL_CHARACTERS])
        else:
            self._sheet.write_string(self.row, place, text[:_CELL_CHARACTERS], style)
