"""Alberta's file of posts, `ATS_V4_1.SEQ`, whose columns have fixed widths and no header."""

from __future__ import annotations

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import IO

from ..columns.table import NumberedRow, Table, in_batches
from ..errors import FileError

# Meridian, range, township, section, post, latitude, and longitude without its minus sign
_RECORD = re.compile(r"([4-6])([ \d]\d)([ \d]{2}\d)([ \d]\d)(..)(\d\d\.\d{8})(\d{3}\.\d{8})")
# By post: the quarter, and the corner of it at which the post stands. A `4` is midway along a section's side.
_POSTS = {
    **{corner: (corner, corner) for corner in ("NE", "NW", "SE", "SW")},
    "N4": ("NE", "NW"),
    "E4": ("NE", "SE"),
    "S4": ("SE", "SW"),
    "W4": ("NW", "SW"),
}
_NAMES = ["legal", "corner", "lat", "lon"]


@contextmanager
def open_posts(path: str) -> Iterator[Table | None]:
    """The posts in a file, or in a zip that holds one. None if it is some other kind of file."""
    with ExitStack() as stack:
        try:
            stream: IO[bytes] = stack.enter_context(open(path, "rb"))
            if zipfile.is_zipfile(path):
                archive = stack.enter_context(zipfile.ZipFile(path))
                member = next(name for name in archive.namelist() if name.lower().endswith(".seq"))
                stream = stack.enter_context(archive.open(member))
            lines = io.TextIOWrapper(stream, "utf-8-sig", errors="replace")
            is_posts = bool(_RECORD.match(lines.read(200).lstrip()))
            lines.seek(0)
        except (OSError, StopIteration, RuntimeError, zipfile.BadZipFile):
            is_posts = False
        try:
            yield Table(_NAMES, [str] * 4, in_batches(_rows(lines), 4), 0) if is_posts else None
        except zipfile.BadZipFile as error:
            raise FileError(f"{path} is damaged or cut short ({error})") from None


def _rows(lines: IO[str]) -> Iterator[NumberedRow]:
    for number, line in enumerate(lines, start=1):
        record = _RECORD.match(line)
        if record:
            meridian, range_, township, section, post, lat, lon = record.groups()
            quarter, corner = _POSTS.get(post, ("NE", post))
            yield (
                number,
                (
                    f"{quarter}-{int(section)}-{int(township)}-{int(range_)}-W{meridian}",
                    corner,
                    lat,
                    f"-{lon}",
                ),
            )
        elif line.strip(" \r\n\x1a"):
            yield number, ("", "", line[10:21], "")
