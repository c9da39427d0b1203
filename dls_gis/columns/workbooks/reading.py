"""An xlsx or ods file as a table. The command gets the same rows from calamine, which is quicker."""

from __future__ import annotations

import zipfile
import zlib
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from xml.parsers.expat import ExpatError

from ...errors import DLSError, FileError
from ..header import TOP_ROWS
from ..table import Notify, Table
from . import ods, xlsx
from .archive import check_size
from .sheets import Sheet, sheet_table

FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ExpatError, LookupError, ValueError)


def read_workbook(
    path: Path, label: str, sheet: str | None, expected: Collection[str], notify: Notify
) -> Table:
    """The sheet named, or else the first that seems to list places."""
    with opened_sheets(path, label) as sheets:
        return sheet_table(sheets, label, sheet, expected, notify)


@contextmanager
def opened_sheets(
    path: Path, label: str, check: Callable[[], object] = lambda: None
) -> Iterator[list[Sheet]]:
    """`check` may raise, to stop the reading."""
    try:
        check_size(path, label)
        with zipfile.ZipFile(path) as archive:
            book = book_in(archive, check)
            if book is None:
                raise FileError(
                    f"{label} is not an xlsx or ods workbook. Open it, and save it as xlsx or CSV"
                )
            yield [_sheet(book, name) for name in book.sheets]
    except DLSError:
        raise
    except FAULTS as error:
        raise FileError(f"{label} is damaged or cut short, or is not a workbook ({error})") from None


def book_in(
    archive: zipfile.ZipFile, check: Callable[[], object] = lambda: None
) -> xlsx.Book | ods.Book | None:
    if "content.xml" in archive.namelist():
        return ods.Book(archive, check)
    return xlsx.Book(archive, check) if "xl/workbook.xml" in archive.namelist() else None


def _sheet(book: xlsx.Book | ods.Book, name: str) -> Sheet:
    return Sheet(
        name,
        book.sheets[name],
        lambda: [cells for _, cells in book.content(name, TOP_ROWS).rows()[:TOP_ROWS]],
        lambda: book.content(name).rows(),
    )
