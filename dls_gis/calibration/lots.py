"""The river, parish and settlement lots among a survey's rows, which are kept as they are given."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

import numpy as np

from ..columns.table import Rows, cell_text
from ..ground.lots import Lots
from ..shapes.arrays import Shapes
from ..shapes.wkb import Paths
from ..survey.inverse import EXTENT

_TYPES = "RL|PL|WL|SL|OT|IT"
# `RL-47-St. Norbert`, `AGRL338` or `River Lot 3, Victoria Settlement`
_NAME = re.compile(
    rf"(?:{_TYPES})-\w+-.*[A-Z]{{2}}|[A-Z]{{2}}(?:{_TYPES})[0-9]\w*$|(?:river|parish|wood|settlement) lot\b",
    re.IGNORECASE,
)
_TYPE = re.compile(rf"{_TYPES}|LOT", re.IGNORECASE)
# Manitoba's columns, as its download and its service name them
_DESCRIPTIONS = ("informal legal description", "legal_desc", "formal legal description")


def lot_reader(keys: list[str], first: Rows) -> Callable[[Rows], list[str]] | None:
    """What gives the name of each row that is a lot, and empty text for others; or None if no column can."""
    described = [keys.index(key) for key in _DESCRIPTIONS if key in keys]
    if "type" in keys and described:
        kinds, names = keys.index("type"), described[0]
        return lambda rows: list(map(_typed, rows.columns[kinds], rows.columns[names]))
    counts = [
        sum(bool(_named(cell)) for cell in column[:: len(first) // 500 + 1]) for column in first.columns
    ]
    if not any(counts):
        return None
    return lambda rows: list(map(_named, rows.columns[counts.index(max(counts))]))


def _named(cell: object) -> str:
    return cell.strip() if isinstance(cell, str) and _NAME.match(cell.strip()) else ""


def _typed(kind: object, description: object) -> str:
    """A lot in a township is written exactly like a section: only its type tells."""
    if not isinstance(kind, str) or not _TYPE.fullmatch(kind.strip()):
        return ""
    name = (cell_text(description) or "").strip()
    return f"Lot {name}" if name and kind.strip().upper() == "LOT" else name


def gathered(names: Sequence[str], paths: Sequence[Paths]) -> tuple[Lots, int]:
    """The lots, and how many rows gave nothing within the survey. A path's owner is a place in `names`."""
    if not names:
        return Lots(), 0
    shapes = Shapes.joined([each.shapes for each in paths])
    row, sign = np.concatenate([each.owner for each in paths]), np.concatenate([each.sign for each in paths])
    bounds = shapes.bounds().T
    astray = row[~((bounds[:, :2] > EXTENT[:2]) & (bounds[:, 2:] < EXTENT[2:])).all(axis=1)]
    kept = np.flatnonzero(~np.isin(row, astray))
    distinct, owner = np.unique(np.array(names, dtype=object)[row[kept]], return_inverse=True)
    kept, owner = kept[np.argsort(owner, kind="stable")], np.sort(owner)
    shapes = shapes.take(kept)
    lots = Lots(tuple(distinct), owner, sign[kept], shapes.starts, shapes.x, shapes.y)
    return lots, len(names) - len(np.unique(row[kept]))
