"""A table that gives each place twice, as a description and as a position: one checked against the other."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..errors import FileError
from ..geodesy.spheroid import Floats
from ..lookup.checking import COLUMNS, Checked, Points, check
from ..lookup.kinds.reading import ALL
from ..shapes.arrays import LINE, Shapes
from ..survey.sheets import Ints
from .conversion import Conversion, Geometry, Settings, choose_source
from .finding import Hints, list_names
from .headings import EXTRA_PART_ROLES, PART_ROLES
from .table import Notify, Rows, Table

# What a line tells of its row, which it names by its number in the user's file
LINE_COLUMNS: dict[str, type] = {"row": int, "dls_legal": str, **COLUMNS, "dls_note": str}
_TEXT_ROLES = ("description", *PART_ROLES, *EXTRA_PART_ROLES)


class CheckedRows(NamedTuple):
    """`points` are in the input's system, and `shapes` are the door's own, if the points came as such."""

    checked: Checked
    points: Points
    shapes: Any

    def lines(self) -> tuple[Ints, Shapes]:
        """The rows that have a cause, and a line from each point to its parcel, in the points' system."""
        gaps, points = self.checked.gaps, self.points
        rows = np.flatnonzero(
            np.array(self.checked.cause, dtype=object).astype(bool) & ~np.isnan(gaps.metres)
        )
        ends: tuple[Floats, Floats] = points.system.from_model(gaps.lon[rows], gaps.lat[rows])
        x, y = (np.column_stack([start[rows], end]) for start, end in zip((points.x, points.y), ends))
        return rows, Shapes.of_rows(LINE, x, y)


class Register:
    """`hints` may name the columns of the descriptions, of the points, or of both."""

    def __init__(
        self, table: Table, first: Rows, hints: Hints, settings: Settings, geometry: Geometry | None = None
    ) -> None:
        self._settings = settings = replace(settings, kinds=ALL, output=None, explode=False)
        self.texts, self.points = (
            _conversion(table, first, hints, settings, geometry, of_texts) for of_texts in (True, False)
        )

    def tell(self, notify: Notify) -> None:
        self.texts.tell(notify)
        self.points.tell(notify)

    def check(self, rows: Rows) -> CheckedRows:
        located, described, settings = self.texts.convert(rows), self.points.convert(rows), self._settings
        if located.land is None or described.points is None:
            raise FileError("A check needs both descriptions and positions")
        points = Points(*described.points, self.points.given, described.of_shape, described.faults)
        found = located.land._replace(results=located.results)
        checked = check(settings.model, located.texts, found, points, settings.meridian, settings.nad27)
        return CheckedRows(checked, points, described.shapes)


def _conversion(
    table: Table, first: Rows, hints: Hints, settings: Settings, geometry: Geometry | None, of_texts: bool
) -> Conversion:
    own = {role: name for role, name in hints.columns.items() if (role in _TEXT_ROLES) == of_texts}
    # A named column of pairs or of WKT is told from one of descriptions by what it holds.
    own = {"description" if role == "pair" else role: name for role, name in own.items()}
    hints = replace(
        hints, columns=own, from_geometry=hints.from_geometry and not of_texts, wants_descriptions=of_texts
    )
    source = choose_source(table, first, hints, settings, geometry)
    if source.gives_descriptions != of_texts:
        lacking = (
            "descriptions. Name them with --column or --part"
            if of_texts
            else "positions. Name them with --lat and --lon, --x and --y, or --pair"
        )
        names = list_names(table.names)
        raise FileError(
            f"A check needs both descriptions and positions, and the columns {names} give no {lacking}"
        )
    return Conversion(table, first, source, settings, geometry)
