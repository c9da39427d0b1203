"""CSV, TSV and plain lists. The file is read twice, so that a fault is found before any work is done."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple, Protocol, TextIO

from ..errors import DLSError, FileError
from ..legal.read import parse
from .encoding import detect_encoding, open_text
from .header import TOP_ROWS, find_header, header_names, title_of
from .headings import is_number, is_place, role_of
from .positions import WKT
from .table import BATCH_ROWS, Notify, NumberedRow, Rows, Table, filled_width, in_batches

_DELIMITERS = "\t;,|"
_WHOLE_LINES = "\x1f"  # A delimiter that no file has.
_EXCEL_HINT = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)
# A few NULs are only the padding of a fixed-width export.
_BINARY = re.compile("[\x01-\x08]|\0{256}")
_SAMPLE_LINES = 200
_MAX_CELL_CHARACTERS = 1 << 26
_STRETCH_CHARACTERS = 1 << 20
# Byte-order marks, also of files joined end to end, and the end-of-file mark of DOS.
_STRAY_MARKS = "\ufeff\x1a"


class Stretch(NamedTuple):
    """The `rows` that hold something, and the number of the last row, which may be blank."""

    rows: Rows
    last_number: int


class Split(Protocol):
    def __call__(self, text: str, done: int, *, delimiter: str, width: int) -> Stretch | None:
        """None unless each row has `width` cells and is quoted strictly. `done` rows came before."""


@dataclass(frozen=True)
class _Dialect:
    delimiter: str
    skips_spaces: bool = False

    def reader(self, lines: Iterable[str], strict: bool = False) -> Iterator[list[str]]:
        return csv.reader(lines, delimiter=self.delimiter, skipinitialspace=self.skips_spaces, strict=strict)

    def sample(self, lines: Sequence[str]) -> list[list[str]]:
        return [cells for cells in self.reader(lines) if filled_width(cells)]


def read_text(
    path: Path,
    label: str,
    encoding: str | None,
    expected: Collection[str],
    notify: Notify,
    split: Split | None = None,
) -> Table:
    """`label` is what messages call the file, and `expected` are names that its header should hold.

    `split` is a door's quicker way through the tidy stretches of a long file.
    """
    csv.field_size_limit(max(csv.field_size_limit(), _MAX_CELL_CHARACTERS))
    codec = encoding or detect_encoding(path, notify)
    lines = list(islice(_lines(path, codec, label), _SAMPLE_LINES))
    hint = _EXCEL_HINT.fullmatch(lines[0]) if lines else None
    dialect = _Dialect(hint[1]) if hint else _detect_dialect(lines, expected)

    top = list(
        islice(_records(_lines(path, codec, label), dialect, label), bool(hint), TOP_ROWS + bool(hint))
    )
    if not any(cell.strip(_DELIMITERS + " ") for _, cells in top for cell in cells):
        raise FileError(f"{label} is empty")
    header = find_header([cells for _, cells in top], expected)
    if header == 0 and path.suffix.lower() == ".txt" and _is_failed_item(top[0][1], expected):
        header = None
    start = 0 if header is None else header + 1
    named_width = 0 if header is None else filled_width(top[header][1])
    header_cells = 0 if header is None else len(top[header][1])
    usual_cells = header_cells or len(top[0][1])

    def runs() -> Iterator[Rows | list[NumberedRow]]:
        with _opened(path, codec, label) as stream:
            quick = partial(split, delimiter=dialect.delimiter, width=usual_cells) if split else None
            yield from _runs(
                stream, dialect, label, start + bool(hint), None if dialect.skips_spaces else quick
            )

    width, row_count, overruns, last_number, last_cells = max(named_width, 1), 0, 0, 0, named_width
    for run in runs():
        row_count += len(run)
        if isinstance(run, Rows):
            filled = (place + 1 for place in range(width, usual_cells) if "".join(run.columns[place]).strip())
            width, last_cells = max(filled, default=width), usual_cells
            continue
        for cell_count in (filled_width(cells) for _, cells in run if len(cells) > named_width):
            width = max(width, cell_count)
            overruns += cell_count > header_cells > 0
        last_number, last_cells = run[-1][0], len(run[-1][1])

    def batches() -> Iterator[Rows]:
        for run in runs():
            if isinstance(run, Rows):
                missing = [[None] * len(run) for _ in range(usual_cells, width)]
                yield Rows(run.numbers, [*run.columns[:width], *missing])
            else:
                yield from in_batches(run, width)

    if overruns:
        notify(
            f"Rows with more cells than the header: {overruns:,}. The extra cells are kept in new columns."
        )
    if last_cells < named_width:
        notify(f"The last row, {last_number}, has fewer cells than the header. Was the file cut short?")
    return Table(
        header_names(top, header, width, notify),
        [str] * width,
        batches(),
        row_count,
        is_plain_text=True,
        spill=header_cells if overruns else None,
        title=title_of(top, header),
    )


def _is_failed_item(cells: Sequence[str], expected: Collection[str]) -> bool:
    """A plain list seldom has a heading, so a first line that names no column is one of its items."""
    return len(cells) == 1 and not expected and not role_of(cells[0])[0]


@contextmanager
def _opened(path: Path, encoding: str, label: str) -> Iterator[TextIO]:
    with open_text(path, encoding) as stream:
        try:
            yield stream
        except UnicodeError:
            raise FileError(
                f"{label} is cut short, or is not in the encoding expected. Name its own with --encoding"
            ) from None


def _lines(path: Path, encoding: str, label: str) -> Iterator[str]:
    with _opened(path, encoding, label) as stream:
        yield from _cleaned(stream, label)


def _cleaned(lines: Iterable[str], label: str) -> Iterator[str]:
    for line in lines:
        if "\0" in line and _BINARY.search(line):
            raise FileError(f"{label} is not a text file, or is damaged. Save it as CSV or xlsx")
        yield line.lstrip(_STRAY_MARKS).replace("\0", "")


def _runs(
    stream: TextIO,
    dialect: _Dialect,
    label: str,
    start: int,
    quick: Callable[[str, int], Stretch | None] | None,
) -> Iterator[Rows | list[NumberedRow]]:
    """The records from `start`. After the first batch, `quick` is offered each stretch."""
    records = islice(_records(_cleaned(stream, label), dialect, label), start, None)
    done = 0
    while run := list(islice(records, BATCH_ROWS)):
        done = run[-1][0]
        yield run
        if quick:
            break
    while quick and (text := _next_stretch(stream)):
        # In a list of one column, only `_records` tells an empty cell from an empty line.
        is_odd = any(
            mark in text for mark in (*_STRAY_MARKS, "\0", *['""'] * (dialect.delimiter == _WHOLE_LINES))
        )
        if not is_odd and (tidy := quick(text, done)):
            done = tidy.last_number
            yield from [tidy.rows] * bool(tidy.rows)
            continue
        lines, run = io.StringIO(text, newline=""), []
        for record in _records(_cleaned(chain(lines, stream), label), dialect, label, done):
            run.append(record)
            done = record[0]
            if lines.tell() == len(text):
                break
        yield from [run] * bool(run)


def _next_stretch(stream: TextIO) -> str:
    """Whole lines, and a few more if they end inside quotation marks."""
    lines = [stream.read(_STRETCH_CHARACTERS), stream.readline()]
    quotes = sum(line.count('"') for line in lines)
    while quotes % 2 and len(lines) < _SAMPLE_LINES:
        lines.append(stream.readline())
        quotes += lines[-1].count('"')
    return "".join(lines)


def _records(lines: Iterator[str], dialect: _Dialect, label: str, done: int = 0) -> Iterator[NumberedRow]:
    """The rows that hold something, numbered as a spreadsheet would show them after `done` others."""
    held: list[str] = []

    def holding() -> Iterator[str]:
        for line in lines:
            held.append(line)
            yield line
        held.append("")

    try:
        for number, cells in enumerate(dialect.reader(holding()), done + 1):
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
