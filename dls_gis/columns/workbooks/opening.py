"""A spreadsheet of any kind as a table, for the doors that have only the core: a file, or pasted cells."""

from __future__ import annotations

import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ...errors import FileError
from ..delimited import read_text
from ..table import Notify, Table
from .reading import opened_sheets
from .sheets import chosen_sheet, sheet_table

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
OLD_EXCEL, ZIP = b"\xd0\xcf\x11\xe0", b"PK\x03\x04"


class Spreadsheet(NamedTuple):
    """`sheets` are the visible ones of a workbook, and `sheet` is the one that was read."""

    table: Table
    sheets: tuple[str, ...] = ()
    sheet: str = ""


def open_spreadsheet(
    path: Path,
    label: str,
    sheet: str | None,
    encoding: str | None,
    notify: Notify,
    check: Callable[[], object] = lambda: None,
) -> Spreadsheet:
    """Text or a workbook, told by its content. `check` may raise, to stop the reading of a workbook."""
    try:
        with open(path, "rb") as stream:
            head = stream.read(512)
        if head.startswith(OLD_EXCEL):
            raise FileError(
                f"{label} is an old workbook, or has a password. Open it, and save a copy as xlsx or CSV"
            )
        if head.startswith(ZIP):
            return _workbook(path, label, sheet, notify, check)
        refuse_markup(path, head, label)
        return Spreadsheet(read_text(path, label, encoding, (), notify))
    except OSError as error:
        raise FileError(f"Cannot read {label}: {error.strerror or error}") from None


def pasted_table(text: str, label: str, notify: Notify) -> Table:
    """Cells copied from a spreadsheet, or a typed list, read as a file of them would be."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "pasted.txt")
        path.write_bytes(text.encode(errors="replace"))
        table = read_text(path, label, "utf-8", (), notify)
        return replace(table, batches=iter(list(table.batches)))


def refuse_markup(path: Path, head: bytes, label: str) -> None:
    """Web sites often export a page under a workbook's extension."""
    if path.suffix.lower() in WORKBOOK_SUFFIXES and head.lstrip(b"\xef\xbb\xbf \r\n").startswith(b"<"):
        raise FileError(f"{label} is a web page or XML, not a workbook. Open it, and save it as xlsx or CSV")


def _workbook(
    path: Path, label: str, wanted: str | None, notify: Notify, check: Callable[[], object]
) -> Spreadsheet:
    with opened_sheets(path, label, check) as sheets:
        sheet = chosen_sheet(sheets, label, wanted, (), notify)
        names = tuple(one.name for one in sheets if one.is_visible or one is sheet)
        return Spreadsheet(sheet_table([sheet], label, sheet.name, (), notify), names, sheet.name)
