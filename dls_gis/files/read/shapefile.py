"""What GDAL does not check or guess of a Shapefile: that it is whole, and the encoding of its table."""

from __future__ import annotations

import re
import struct
from functools import partial
from itertools import chain
from pathlib import Path

from ...columns.encoding import count_letters
from ...columns.table import Notify
from ...errors import FileError

# Programs write these marks whatever the text is in: none, and dBASE's two for "Windows ANSI".
_VAGUE_LANGUAGE_DRIVERS = (0x00, 0x03, 0x57)
_VAGUE_CODE_PAGES = re.compile(rb"\W*(?:|utf-?8|.*1252|ansi|system|(?:iso)?.?8859.?1|latin.?1)\W*", re.I)
_DBF_HEADER = struct.Struct("<4xIHH17xB2x")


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
