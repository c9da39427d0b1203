"""A local path in a form that pyogrio and fiona take literally."""

from __future__ import annotations

import re
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

# They parse a path as a URL, in which these start an archive's member, a query or parameters.
_URL_MARKS = re.compile(r"[!?;#\t\n\r]")
# Of Windows's paths they exempt those with a drive letter, but not `\\server\share`.
_DRIVE_LETTER = re.compile(r"[A-Za-z]:(?!.*\.zip!)")


@contextmanager
def literal_path(path: Path, *, writing: bool = False) -> Iterator[Path]:
    """`path` made absolute, or a stand-in for it under a plain name, beside stand-ins for its sidecars.

    They are links, or copies where links cannot be made, as on Windows. With `writing`, copies go back.
    """
    path = path.absolute()
    if _DRIVE_LETTER.match(str(path)) or not _URL_MARKS.search(str(path)):
        yield path
        return
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        stand_in = Path(folder, _URL_MARKS.sub("_", path.name))
        for file in path.parent.iterdir():
            if file == path or file.name.startswith(f"{path.stem}."):
                _link_or_copy(file, stand_in.with_name(stand_in.stem + file.name[len(path.stem) :]))
        yield stand_in
        for file in Path(folder).iterdir() if writing else ():
            if not file.is_symlink():
                _copy(file, path.with_name(path.stem + file.name[len(stand_in.stem) :]))


def _link_or_copy(file: Path, stand_in: Path) -> None:
    try:
        stand_in.symlink_to(file, file.is_dir())
    except OSError:
        _copy(file, stand_in)


def _copy(source: Path, target: Path) -> None:
    """Only the content, so that the copy takes the permissions of its folder."""
    if source.is_dir():
        target.mkdir(exist_ok=True)
        for file in source.iterdir():
            _copy(file, target / file.name)
    else:
        shutil.copyfile(source, target)
