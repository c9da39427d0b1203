"""Where a table gives its places, and reading them from its rows."""

from __future__ import annotations

import datetime
import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from ..errors import AmbiguousError, DLSError, EmptyError, IncompleteError, InvalidError
from ..legal.cells import date_fault
from ..legal.coordinates import read_coordinates, read_degrees
from ..lookup.results import Faults
from .headings import PART_ROLES
from .parts import join_columns, tidy_cell
from .table import Rows, cell_text, is_blank

_Value = TypeVar("_Value")
_GROUPED = re.compile(
    r"[-+]?[0-9]{1,3}(?P<group>[,.])[0-9]{3}(?:(?P=group)[0-9]{3})*(?P<decimals>[,.][0-9]*)?"
)


@dataclass(frozen=True)
class Source:
    """Columns by role: `description`, the parts of one, `pair`, `lat` and `lon`, or `x` and `y`.

    With no columns it is the layer's geometry.
    """

    columns: Mapping[str, int]

    @property
    def gives_descriptions(self) -> bool:
        return "description" in self.columns or "township" in self.columns

    def in_words(self, names: Sequence[str]) -> str:
        quoted = {role: f'"{names[place].strip()}"' for role, place in self.columns.items()}
        if not quoted:
            return "the layer's geometry"
        if len(quoted) == 1:
            return (
                f"{'descriptions' if self.gives_descriptions else 'coordinates'} from {quoted.popitem()[1]}"
            )
        return ", ".join(f"{role} from {name}" for role, name in quoted.items())

    def as_options(self, names: Sequence[str]) -> str:
        """What to type to choose it."""

        def spelt(place: int) -> str:
            name = names[place].strip()
            if not name or [other.strip() for other in names].count(name) > 1:
                return str(place + 1)
            return name if re.fullmatch(r"[\w.-]+", name) else f'"{name}"'

        options = {"description": "--column ", "pair": "--column ", **{r: f"--part {r}=" for r in PART_ROLES}}
        named = [(role, place) for role, place in self.columns.items() if role != "side"]
        return (
            " ".join(options.get(role, f"--{role} ") + spelt(place) for role, place in named)
            or "--from-geometry"
        )

    def descriptions(self, rows: Rows) -> tuple[Sequence[Any], Faults]:
        if "description" in self.columns:
            texts = rows.columns[self.columns["description"]]
            return (
                (texts, {})
                if set(map(type, texts)) <= {str, type(None)}
                else self._each_row(rows, _typed, None)
            )
        roles = list(self.columns)
        return self._each_row(rows, lambda *cells: _joined(dict(zip(roles, cells))), "")

    def coordinates(self, rows: Rows) -> tuple[list[tuple[float, float]], Faults]:
        """Each row's x and y, or longitude and latitude, with NaN where there is a fault."""
        read: Callable[..., tuple[float, float]] = _pair
        if "lat" in self.columns:
            read = _lon_lat
        elif "x" in self.columns:
            read = _x_y
        return self._each_row(rows, read, (math.nan, math.nan))

    def _each_row(
        self, rows: Rows, read: Callable[..., _Value], missing: _Value
    ) -> tuple[list[_Value], Faults]:
        values, faults = [], {}
        for place, cells in enumerate(zip(*(rows.columns[column] for column in self.columns.values()))):
            try:
                values.append(read(*cells))
            except DLSError as error:
                values.append(missing)
                faults[place] = error.with_traceback(None)
        return values, faults


def _typed(cell: object) -> str | None:
    if isinstance(cell, datetime.date):
        raise date_fault(f"{cell:%Y-%m-%d}")
    return cell_text(cell)


def _joined(cells: dict[str, Any]) -> str:
    side, meridian = tidy_cell(cells.pop("side", None))[:1], tidy_cell(cells.get("meridian"))
    if side in ("E", "W") and meridian[:1] not in ("E", "W"):
        if meridian:
            cells["meridian"] = side + meridian
        elif tidy_cell(cells["range"]).isdigit():
            cells["range"] = tidy_cell(cells["range"]) + side
    return join_columns(**cells, compact=True)


def _text(cell: object) -> str:
    """A CSV file of ours guards `-112 18 32` with an apostrophe, lest it be taken for a formula."""
    return (cell_text(cell) or "").strip().removeprefix("'")


def _check_both(first: object, second: object, names: tuple[str, str]) -> None:
    missing = [name for name, cell in zip(names, (first, second)) if _text(cell).lower() in ("", "nan")]
    if len(missing) == 2:
        raise EmptyError("The coordinates are empty")
    if missing:
        raise IncompleteError(f"The {missing[0]} is missing")


def _pair(cell: object) -> tuple[float, float]:
    if is_blank(cell):
        raise EmptyError("The coordinates are empty")
    pair = read_coordinates(_text(cell))
    if pair is None:
        raise InvalidError("Cannot read a latitude and longitude: write them like 50.9617, -112.309")
    return pair.lon, pair.lat


def _lon_lat(lat: Any, lon: Any) -> tuple[float, float]:
    try:
        pair = float(lon), float(lat)
        if abs(pair[0]) <= 180 and abs(pair[1]) <= 180:
            return pair
    except (TypeError, ValueError):
        pass
    _check_both(lat, lon, ("latitude", "longitude"))
    return read_degrees(_text(lon)), read_degrees(_text(lat))


def _x_y(x: object, y: object) -> tuple[float, float]:
    _check_both(x, y, ("x", "y"))
    return _projected_number(_text(x)), _projected_number(_text(y))


def _projected_number(text: str) -> float:
    """An easting or northing, with a decimal point or comma, and perhaps with its thousands marked."""
    digits = "".join(text.replace("−", "-").replace("'", "").replace("’", "").split())
    grouped = _GROUPED.fullmatch(digits)
    if grouped and len(re.findall("[,.]", digits)) > 1:
        digits = digits.replace(grouped["group"], "")
    elif grouped and grouped["group"] == ",":
        raise AmbiguousError(
            f"The comma in {text} may mark thousands or decimals. Write the number without it"
        )
    try:
        number = float(digits.replace(",", "."))
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise InvalidError(f"Cannot read {text[:40]!r} as a coordinate")
    return number
