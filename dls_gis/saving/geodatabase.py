"""Whether an existing file geodatabase may be replaced.

It is a folder of tables, to which people add their own. So one that we write holds a list of its tables, and
any other is refused, even with `overwrite`.
"""

from __future__ import annotations

import json
from pathlib import Path

from ..errors import FileError

_MARK = "dls-gis.json"
_MARK_VERSION = 1
# The format's own files, beside those of each table, which begin with the table's number
_HOUSEKEEPING = ("gdb", "timestamps", _MARK)


def mark_as_ours(folder: Path) -> None:
    mark = {"version": _MARK_VERSION, "tables": sorted(table.stem for table in folder.glob("*.gdbtable"))}
    (folder / _MARK).write_text(json.dumps(mark), encoding="utf-8")


def check_replaceable(folder: Path) -> None:
    """Refuse a geodatabase that is in use, or that holds anything which is not ours."""
    if any(folder.glob("*.lock")):
        raise FileError(f"{folder} is open in another program. Close it there, or choose another name")
    try:
        ours = {*json.loads((folder / _MARK).read_text(encoding="utf-8"))["tables"], *_HOUSEKEEPING}
    except (OSError, ValueError, LookupError, TypeError):
        ours = set()
    if any(file.name not in ours and file.name.partition(".")[0] not in ours for file in folder.iterdir()):
        raise FileError(
            f"{folder} holds data that dls-gis did not write, which replacing it would lose. "
            "Choose another name"
        )
