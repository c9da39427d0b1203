"""What GDAL does not check or guess of a Shapefile: that it is whole, its encoding, and its dates."""

from __future__ import annotations

import datetime
import re
import struct
from dataclasses import replace
from functools import partial
from itertools import accumulate, chain, takewhile
from pathlib import Path

import numpy as np
import pyarrow as pa

from ...columns.encoding import count_letters
from ...columns.table import Notify, Rows, Table
from ...errors import FileError

# Programs write these marks whatever the text is in: none, and dBASE's two for "Windows ANSI".
_VAGUE_LANGUAGE_DRIVERS = (0x00, 0x03, 0x57)
_VAGUE_CODE_PAGES = re.compile(rb"\W*(?:|utf-?8|.*1252|ansi|system|(?:iso)?.?8859.?1|latin.?1)\W*", re.I)
_DBF_HEADER = struct.Struct("<4xIHH17xB2x")
_END_OF_FIELDS = 0x0D


def check_whole(path: Path, label: str, notify: Notify) -> None:
    """GDAL passes over missing shapes, and a table that it cannot open."""
    is_short = False
    if path.suffix.lower() == ".shp":
        if not _part(path, ".shx"):
            raise FileError(
                f"{label} has no .shx file beside it. A Shapefile is several files: copy them all"
            )
        with open(path, "rb") as stream:
            (words,) = struct.unpack(">i", stream.read(28)[24:].rjust(4, b"\x7f"))  # its length, in 16 bits
        is_short = path.stat().st_size < 2 * words
    if table := _part(path, ".dbf"):
        records, header_bytes, record_bytes, _ = _dbf_header(table)
        is_short |= table.stat().st_size < header_bytes + records * record_bytes
    else:
        notify(f"{label} has no .dbf file beside it, so it has no columns.")
    if is_short:
        raise FileError(f"{label} is cut short: it or its .dbf is smaller than its header says")


def has_wide_integers(path: Path) -> bool:
    """Whether a column has room for integers that GDAL, unless it looks at them, would round to reals."""
    table = _part(path, ".dbf")
    return any(
        field[11:12] == b"N" and field[16] > 18 and not field[17]
        for field in (_fields(table) if table else ())
    )


def table_encoding(path: Path, notify: Notify) -> str | None:
    """UTF-8 or Windows-1252, by the text itself; or None where the file names another, which GDAL heeds."""
    table, code_page = _part(path, ".dbf"), _part(path, ".cpg")
    if table is None:
        return None
    _, header_bytes, _, language_driver = _dbf_header(table)
    named = code_page.read_bytes() if code_page else b""
    if not (_VAGUE_CODE_PAGES.fullmatch(named) if named else language_driver in _VAGUE_LANGUAGE_DRIVERS):
        return None
    with open(table, "rb") as stream:
        stream.seek(header_bytes)
        names = (field[:11].partition(b"\0")[0] + b" " for field in _fields(table))
        good, bad = count_letters(chain(names, iter(partial(stream.read, 1 << 20), b"")))
    if good >= bad:
        return "UTF-8"
    if b"1252" not in named:
        notify("Read the text as Windows-1252. If accents look wrong, give --encoding.")
    return "CP1252"


def as_written(table: Table, path: Path) -> Table:
    """The table that GDAL read. It would make 30 February a day in March, so such a column comes as text."""
    dbf = _part(path, ".dbf")
    if dbf is None or pa.date32() not in table.types or not table.row_count:
        return table
    count, header_bytes, record_bytes, _ = _dbf_header(dbf)
    fields = takewhile(lambda field: field[0] != _END_OF_FIELDS, _fields(dbf))
    starts = list(accumulate((field[16] for field in fields), initial=1))
    records = np.memmap(dbf, np.uint8, "r", header_bytes, (count, record_bytes))
    is_live, odd = records[:, 0] != ord("*"), {}
    for place in (place for place, kind in enumerate(table.types) if kind == pa.date32()):
        cells = np.ascontiguousarray(records[is_live, starts[place] : starts[place] + 8]).view("S8").ravel()
        if starts[-1] == record_bytes and any(map(_is_no_day, np.unique(cells).tolist())):
            odd[place] = cells
    if not odd:
        return table

    def with_texts(rows: Rows) -> Rows:
        own = slice(rows.numbers[0] - 1, rows.numbers[-1])
        texts = {place: list(map(_date_text, cells[own].tolist())) for place, cells in odd.items()}
        return replace(rows, columns=[texts.get(*pair) for pair in enumerate(rows.columns)])

    types = [str if place in odd else kind for place, kind in enumerate(table.types)]
    return replace(table, types=types, batches=map(with_texts, table.batches))


def _date_text(cell: bytes) -> str | None:
    text = cell.decode("latin-1").strip()
    return re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", text) if text.strip("0*") else None


def _is_no_day(cell: bytes) -> bool:
    try:
        datetime.date.fromisoformat(_date_text(cell) or "2000-01-01")
    except ValueError:
        return True
    return False


def _part(path: Path, suffix: str) -> Path | None:
    return next(filter(Path.exists, map(path.with_suffix, (suffix, suffix.upper()))), None)


def _fields(table: Path) -> list[bytes]:
    """The 32 bytes that describe each column."""
    with open(table, "rb") as stream:
        header = stream.read(_dbf_header(table)[1])
    return [header[start : start + 32] for start in range(32, len(header) - 31, 32)]


def _dbf_header(table: Path) -> tuple[int, ...]:
    """The number of records, the bytes of the header and of a record, and the language driver."""
    with open(table, "rb") as stream:
        return _DBF_HEADER.unpack(stream.read(_DBF_HEADER.size).ljust(_DBF_HEADER.size, b"\x7f"))
