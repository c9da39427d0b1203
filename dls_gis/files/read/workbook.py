"""Sheets of xlsx, xls and ods workbooks."""

from __future__ import annotations

import datetime
import zipfile
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

import pyarrow as pa
from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum
from xlrd import XLRDError

from ...columns.header import TOP_ROWS
from ...columns.table import Notify, Table
from ...columns.workbooks.archive import check_size
from ...columns.workbooks.reading import FAULTS
from ...columns.workbooks.sheets import Sheet, sheet_table
from ...errors import DLSError, FileError
from .hidden_cells import shown_rows

_ARROW_TYPES = {
    int: pa.int64(),
    float: pa.float64(),
    bool: pa.bool_(),
    datetime.date: pa.date32(),
    datetime.datetime: pa.timestamp("ms"),
    str: pa.string(),
}


def read_workbook(
    path: Path, label: str, sheet: str | None, expected: Collection[str], notify: Notify
) -> Table:
    """The sheet named, or else the first that seems to list places."""
    with _explaining_faults(label), open(path, "rb") as stream:
        if zipfile.is_zipfile(path):
            check_size(path, label)
        # Given a stream, calamine goes by the content: an extension is often wrong.
        book = CalamineWorkbook.from_filelike(stream)
        sheets = [
            _sheet(book, path, one) for one in book.sheets_metadata if one.typ == SheetTypeEnum.WorkSheet
        ]
        table = sheet_table(sheets, label, sheet, expected, notify)
    return replace(table, types=[_ARROW_TYPES[kind] for kind in table.types])


@contextmanager
def _explaining_faults(label: str) -> Iterator[None]:
    try:
        yield
    except PasswordError:
        raise FileError(f"{label} has a password. Save a copy without one") from None
    except DLSError:
        raise
    except BaseException as error:
        # A panic in calamine's Rust code is not an Exception, and its class cannot be imported.
        if type(error).__name__ == "PanicException" or isinstance(error, (CalamineError, XLRDError, *FAULTS)):
            raise FileError(f"{label} is damaged or cut short, or is not a workbook ({error})") from None
        raise


def _sheet(book: CalamineWorkbook, path: Path, listed: Any) -> Sheet:
    cells = cache(lambda: book.get_sheet_by_name(listed.name))
    return Sheet(
        listed.name,
        listed.visible == SheetVisibleEnum.Visible,
        lambda: cells().to_python(nrows=TOP_ROWS),
        lambda: enumerate(shown_rows(path, cells()), (cells().start or (0, 0))[0] + 1),
    )
