"""What xlsx and ods share: XML in a zip, limits on its size, and the cells that it gives."""

from __future__ import annotations

import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any
from xml.parsers import expat

from ...errors import FileError
from ..table import NumberedRow
from .sheets import Cell, carry_down

# A workbook is read whole, so a small file must not unpack into more than memory holds.
MAX_UNPACKED_BYTES = 500_000_000
MAX_CELLS = 50_000_000
# Real sheets shrink 5 to 30 times.
_MAX_SHRINKAGE, _SMALL_BYTES = 200, 50_000_000
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]+)([0-9]+)"[^>/]*>')
_CHUNK_BYTES = 1 << 15
Traits = dict[str, str]


class Content:
    """A sheet's filled `cells` by row and column. `errors` are those like `#REF!`, which are among them."""

    def __init__(self) -> None:
        self.cells: dict[int, dict[int, Any]] = {}
        self.errors: dict[Cell, str] = {}
        self.merged: list[tuple[Cell, Cell]] = []

    def rows(self) -> list[NumberedRow]:
        """From the first column that holds something."""
        if not self.cells:
            return []
        top, bottom = min(self.cells), max(self.cells)
        left, right = min(map(min, self.cells.values())), max(map(max, self.cells.values()))
        if (right - left + 1) * (bottom - top + 1) > MAX_CELLS:
            raise too_many_cells()
        columns, blank = range(left, right + 1), [None] * (right - left + 1)
        rows = [
            list(map(self.cells[row].get, columns)) if row in self.cells else blank
            for row in range(top, bottom + 1)
        ]
        carry_down(rows, (top, left), self.merged)
        return list(enumerate(rows, top + 1))


class Walker:
    """Reads a member's XML. A subclass is told of each element, by its name without a prefix."""

    def __init__(self) -> None:
        self.text = ""

    def start(self, name: str, traits: Traits) -> None:
        raise NotImplementedError

    def end(self, name: str) -> None:
        """`text` has all the characters since it was last cleared."""

    def steps(self, archive: zipfile.ZipFile, member: str) -> Iterator[None]:
        """Pauses after each piece, so that the caller may stop."""
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = lambda name, traits: self.start(name.rpartition(":")[2], traits)
        parser.EndElementHandler = lambda name: self.end(name.rpartition(":")[2])
        parser.CharacterDataHandler = self._add_text
        parser.EntityDeclHandler = _refuse_entities
        with archive.open(member) as stream:
            while chunk := stream.read(_CHUNK_BYTES):
                parser.Parse(chunk, False)
                yield
        parser.Parse(b"", True)

    def walk(self, archive: zipfile.ZipFile, member: str, check: Callable[[], object]) -> None:
        """`check` may raise, to stop."""
        for _ in self.steps(archive, member):
            check()

    def _add_text(self, text: str) -> None:
        self.text += text


def _refuse_entities(*declaration: object) -> None:
    raise expat.ExpatError("it declares XML entities")


def unprefixed(traits: Traits) -> Traits:
    return {name.rpartition(":")[2]: value for name, value in traits.items()}


def column_number(letters: str) -> int:
    """From 1."""
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))


def too_many_cells() -> FileError:
    return FileError(
        f"A sheet is over the limit of {MAX_CELLS:,} cells. Delete any stray cells, or save the sheet as CSV"
    )


def _size_and_limit(archive: zipfile.ZipFile, path: Path) -> tuple[int, int]:
    size = sum(member.file_size for member in archive.infolist())
    return size, min(MAX_UNPACKED_BYTES, max(_SMALL_BYTES, _MAX_SHRINKAGE * path.stat().st_size))


def check_size(path: Path, label: str) -> None:
    with zipfile.ZipFile(path) as archive:
        size, limit = _size_and_limit(archive, path)
        if size > limit:
            raise FileError(
                f"{label} would unpack to {size / 1e6:,.0f} MB, over the limit of {limit / 1e6:,.0f} MB "
                "for a workbook of its size. Save the sheet as CSV"
            )
        for member in archive.namelist():
            if member.startswith("xl/worksheets/") and member.endswith(".xml"):
                _check_extent(archive, member, label)


def has_more_rows(path: Path, most: int) -> bool:
    """Whether a file is a workbook with a sheet of more rows, at a glance. Its faults are left to others."""
    with (
        suppress(zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError),
        zipfile.ZipFile(path) as archive,
    ):
        size, limit = _size_and_limit(archive, path)
        for member in archive.infolist() if size <= limit else ():
            is_sheet = member.filename.startswith("xl/worksheets/") or member.filename == "content.xml"
            if is_sheet and any(count > most for count in _rows_so_far(archive, member)):
                return True
    return False


def _rows_so_far(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Iterator[int]:
    """Those that hold something. A row that two chunks share may be missed."""
    numbers, of_sheet = set[bytes](), 0
    with archive.open(member) as stream:
        while chunk := stream.read(_CHUNK_BYTES):
            numbers.update(number for _, number in _FILLED_CELL.findall(chunk))
            *earlier, last = chunk.split(b"</table:table>")  # ods has all its sheets in one member.
            filled = sum(b"<text:p" in row for row in last.split(b"</table:table-row>")[:-1])
            of_sheet = filled + (0 if earlier else of_sheet)
            yield len(numbers) + of_sheet


def _check_extent(archive: zipfile.ZipFile, member: str, label: str) -> None:
    """One stray cell far from the rest would have a reader make room for every cell between."""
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
