"""CSV, TSV and plain lists. The file is read twice, so that a fault is found before any work is done."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from ..errors import DLSError, FileError
from ..legal.read import parse
from .encoding import detect_encoding, open_text
from .header import TOP_ROWS, find_header, header_names, title_of
from .headings import is_number, is_place, role_of
from .positions import WKT
from .table import Notify, NumberedRow, Table, filled_width, in_batches

_DELIMITERS = "\t;,|"
_WHOLE_LINES = "\x1f"  # A delimiter that no file has.
_EXCEL_HINT = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)
# A few NULs are only the padding of a fixed-width export.
_BINARY = re.compile("[\x01-\x08]|\0{256}")
_SAMPLE_LINES = 200
_MAX_CELL_CHARACTERS = 1 << 26
# Byte-order marks, also of files joined end to end, and the end-of-file mark of DOS.
_STRAY_MARKS = "\ufeff\x1a"


@dataclass(frozen=True)
class _Dialect:
    delimiter: str
    skips_spaces: bool = False

    def reader(self, lines: Iterable[str], strict: bool = False) -> Iterator[list[str]]:
        return csv.reader(lines, delimiter=self.delimiter, skipinitialspace=self.skips_spaces, strict=strict)

    def sample(self, lines: Sequence[str]) -> list[list[str]]:
        return [cells for cells in self.reader(lines) if filled_width(cells)]


def read_text(
    path: Path, label: str, encoding: str | None, expected: Collection[str], notify: Notify
) -> Table:
    """`label` is what messages call the file, and `expected` are names that its header should hold."""
    csv.field_size_limit(max(csv.field_size_limit(), _MAX_CELL_CHARACTERS))
    codec = encoding or detect_encoding(path, notify)
    lines = list(islice(_lines(path, codec, label), _SAMPLE_LINES))
    hint = _EXCEL_HINT.fullmatch(lines[0]) if lines else None
    dialect = _Dialect(hint[1]) if hint else _detect_dialect(lines, expected)

    def records(start: int = 0) -> Iterator[NumberedRow]:
        return islice(_records(_lines(path, codec, label), dialect, label), start + bool(hint), None)

    top = list(islice(records(), TOP_ROWS))
    if not any(cell.strip(_DELIMITERS + " ") for _, cells in top for cell in cells):
        raise FileError(f"{label} is empty")
    header = find_header([cells for _, cells in top], expected)
    if header == 0 and path.suffix.lower() == ".txt" and _is_failed_item(top[0][1], expected):
        header = None
    start = 0 if header is None else header + 1
    named_width = 0 if header is None else filled_width(top[header][1])
    header_cells = 0 if header is None else len(top[header][1])
    width, row_count, overruns, last = max(named_width, 1), 0, 0, top[-1]
    for last in records(start):
        row_count += 1
        if len(last[1]) > named_width:
            cell_count = filled_width(last[1])
            width = max(width, cell_count)
            overruns += cell_count > header_cells > 0
    if overruns:
        notify(
            f"Rows with more cells than the header: {overruns:,}. The extra cells are kept in new columns."
        )
    if row_count and len(last[1]) < named_width:
        notify(f"The last row, {last[0]}, has fewer cells than the header. Was the file cut short?")
    return Table(
        header_names(top, header, width, notify),
        [str] * width,
        in_batches(records(start), width),
        row_count,
        is_plain_text=True,
        spill=header_cells if overruns else None,
        title=title_of(top, header),
    )


def _is_failed_item(cells: Sequence[str], expected: Collection[str]) -> bool:
    """A plain list seldom has a heading, so a first line that names no column is one of its items."""
    return len(cells) == 1 and not expected and not role_of(cells[0])[0]


def _lines(path: Path, encoding: str, label: str) -> Iterator[str]:
    with open_text(path, encoding) as stream:
        try:
            for line in stream:
                if "\0" in line and _BINARY.search(line):
                    raise FileError(f"{label} is not a text file, or is damaged. Save it as CSV or xlsx")
                yield line.lstrip(_STRAY_MARKS).replace("\0", "")
        except UnicodeError:
            raise FileError(
                f"{label} is cut short, or is not in the encoding expected. Name its own with --encoding"
            ) from None


def _records(lines: Iterator[str], dialect: _Dialect, label: str) -> Iterator[NumberedRow]:
    """The rows that hold something, numbered as a spreadsheet would show them."""
    held: list[str] = []

    def holding() -> Iterator[str]:
        for line in lines:
            held.append(line)
            yield line
        held.append("")

    try:
        for number, cells in enumerate(dialect.reader(holding()), 1):
            if len(held) > 1 and not _quotes_close(held, dialect):
                raise FileError(
                    f"A quotation mark in row {number} of {label} is never closed. "
                    "Close it, or check that the file is not cut short"
                )
            # A list of one column writes its empty cell as "", which is a row where an empty line is not.
            if "".join(cells).strip() or (
                cells == [""] and dialect.delimiter == _WHOLE_LINES and '"' in held[0]
            ):
                yield number, cells
            held.clear()
    except csv.Error as error:
        raise FileError(f"Cannot read {label} as a table: {error}") from None


def _quotes_close(lines: Sequence[str], dialect: _Dialect) -> bool:
    """Whether a cell of several lines ends properly. A stray quotation mark would swallow later rows."""
    try:
        list(dialect.reader((re.sub('" +', '"', line) for line in lines), strict=True))
    except csv.Error:
        return False
    return True


def _detect_dialect(lines: Sequence[str], expected: Collection[str]) -> _Dialect:
    """The delimiter that gives rows of one width. `csv.Sniffer` is misled by titles and decimal commas."""
    dialects = [_Dialect(mark, skips) for mark in _DELIMITERS for skips in (False, True)]
    best = max(dialects, key=lambda dialect: _fit(dialect.sample(lines), expected))
    whole = _Dialect(_WHOLE_LINES)
    rows, items = best.sample(lines)[:TOP_ROWS], whole.sample(lines)[:TOP_ROWS]
    if not any(len(row) > 1 for row in rows) or (WKT.match(items[-1][0]) and items[-1][0].endswith(")")):
        return whole
    header = find_header(rows, expected)
    if header is not None and len(rows[header]) > 1:
        return best
    # Descriptions have commas and semicolons of their own: `NE 16, Twp 23, Rge 17` is one cell.
    has_one_name = header is not None and role_of(rows[header][0])[0]
    return whole if has_one_name or _is_list(rows, items) else best


def _fit(rows: Sequence[Sequence[str]], expected: Collection[str]) -> tuple[bool, bool, float]:
    """Whether it splits anything, whether it splits a header, and the share of rows of the usual width."""
    widths = Counter(len(row) for row in rows if len(row) > 1)
    # A spreadsheet that took each line for one cell leaves its own delimiter at their ends.
    if not widths or all(filled_width(row) < 2 for row in rows):
        return False, False, 0.0
    header = find_header(rows, expected)
    names = [] if header is None else rows[header]
    is_header_split = len(names) > 1 and not any(map(is_number, names))
    usual = widths[len(names)] if is_header_split else max(widths.values())
    return True, is_header_split and usual > 1, usual / len(rows)


def _is_list(rows: Sequence[Sequence[str]], items: Sequence[Sequence[str]]) -> bool:
    """Whether lines with no header are each one place, which splitting would change."""
    for row, (item, *_) in zip(rows, items):
        if len(row) > 1 and is_place(item):
            alone = list(filter(None, map(_reading, row)))
            # Two places beside other cells are two columns, but `NE, NW 16-23-17-W4` is one place.
            if _reading(item) not in alone and not 1 < len(alone) < len(row):
                return True
    return len({len(row) for row in rows[1:]}) > 1 or sum(len(row) > 1 for row in rows) * 2 <= len(rows)


def _reading(text: str) -> str:
    try:
        return str(parse(text))
    except DLSError:
        return ""
