"""A local path in a form that pyogrio and fiona take literally."""

from __future__ import annotations

import re
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

# They parse a path as a URL, in which these start an archive's member, a query or parameters.
_URL_MARKS = re.compile(r"[!?;#\t\n\r]")


@contextmanager
def literal_path(path: Path) -> Iterator[Path]:
    """`path` made absolute, or a link to it under a plain name, beside links to its sidecars."""
    path = path.absolute()
    if sys.platform == "win32" or not _URL_MARKS.search(str(path)):
        yield path
        return
    with tempfile.TemporaryDirectory() as links:
        if _URL_MARKS.search(path.name):
            plain_stem = _URL_MARKS.sub("_", path.stem)
            for file in path.parent.iterdir():
                if file.name.startswith(f"{path.stem}."):
                    Path(links, plain_stem + file.name[len(path.stem) :]).symlink_to(file)
            yield Path(links, plain_stem + path.suffix)
        else:
            Path(links, "folder").symlink_to(path.parent)
            yield Path(links, "folder", path.name)
