"""Where a table gives its places, and reading them from its rows."""

from __future__ import annotations

import datetime
import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from typing import Any, NamedTuple, TypeVar

import numpy as np

from ..datums.points import Written
from ..errors import DLSError, InvalidError, NotDLSError
from ..geodesy.spheroid import Floats
from ..legal import review
from ..legal.cells import date_fault
from ..legal.description import Description
from ..legal.read import parse, read_meridian
from ..lookup.kinds.column_meridian import with_meridian
from ..lookup.reading import plainly_on
from ..lookup.results import Faults
from . import positions
from .headings import PART_ROLES
from .parts import join_columns, narrowed, tidy_cell
from .positions import Stated
from .table import PackedCells, Rows, cell_text, packed_texts

_Value = TypeVar("_Value")
TICKS = tuple(f"tick_{quarter}" for quarter in ("NE", "NW", "SE", "SW"))
_TICKED = {
    **dict.fromkeys(("X", "Y", "YES", "TRUE", "T", "1", "-1", "*", "✓", "✔", "√", "☑", "☒", "OUI"), True),
    **dict.fromkeys(("", "N", "NO", "FALSE", "F", "☐", "NON"), False),
}
_OUEST = re.compile(r"\b([NS]?)([-.]? ?)O\b")
# The columns that change a reading, as against those that only check it
_SAYING = (*PART_ROLES, *TICKS, "description", "part", "side", "township_letter", "range_letter")
_TOWNSHIP, _RANGE = ("township", "township_letter"), ("range", "range_letter", "side", "meridian")
# A bare 1, or a lone E or W, is the grammar's to weigh, as it would be in the text.
_VAGUE = ("1", "E", "W")
_ANGLES = ("lat", "lon", "lat_minutes", "lat_seconds", "lon_minutes", "lon_seconds", "side")
_WORDS = {
    "lat_minutes": "its minutes",
    "lon_minutes": "its minutes",
    "lat_seconds": "its seconds",
    "lon_seconds": "its seconds",
    "side": "east or west",
    **dict.fromkeys(TICKS, "a tick"),
}


class Unused(NamedTuple):
    """A column that looks like a part of the place. A `level` spares the parcels that are as small."""

    place: int
    level: str = ""


@dataclass(frozen=True)
class Source:
    """`columns` are by role: `description` or its parts, `pair`, `wkt`, `lat` and `lon`, or `x` and `y`.

    With none it is the layer's geometry. The rest is the evidence that `beside.py` finds: further columns by
    role, what the headings say of every row, and the columns that could not be used. `twins` give the same
    land again, and only check it.
    """

    columns: Mapping[str, int]
    beside: Mapping[str, int] = field(default_factory=dict)
    meridian: str = ""
    stated: Stated = Stated()  # noqa: RUF009
    is_west: bool = False
    unused: tuple[Unused, ...] = ()
    is_french: bool = False
    twins: tuple[Source, ...] = ()

    @property
    def gives_descriptions(self) -> bool:
        return "description" in self.columns or "township" in self.columns

    @property
    def all_columns(self) -> dict[str, int]:
        return {**self.columns, **self.beside}

    @property
    def states_zone(self) -> bool:
        """Whether the table may say of each row which UTM zone it is in."""
        return bool(self.stated.zone) or "zone" in self.beside

    def in_words(self, names: Sequence[str]) -> str:
        own = {"description": "descriptions", "pair": "coordinates", "wkt": "shapes", **_WORDS}
        columns = list(self.all_columns.items())
        if "lat" in self.columns:
            columns.sort(key=lambda column: ("lat", "lon", column[0][:3]).index(column[0][:3]))
        said = [] if self.columns else ["the layer's geometry"]
        said += [
            f"{own.get(role, role.replace('_', ' '))} from {in_quotes(names, place)}"
            for role, place in columns
        ]
        headed = [self.meridian, "west" * self.is_west, "NAD27" * (self.stated.datum == "NAD27")]
        headed.append(f"zone {self.stated.zone}" * bool(self.stated.zone))
        return ", ".join(said + [f"{fact} from the heading" for fact in headed if fact])

    def as_options(self, names: Sequence[str]) -> str:
        """What to type to choose it."""
        options = dict.fromkeys(("description", "pair", "wkt"), "--column ")
        options.update({role: f"--part {role}=" for role in PART_ROLES})
        named = [(role, place) for role, place in self.columns.items() if role != "side"]
        return (
            " ".join(options.get(role, f"--{role} ") + as_typed(names, place) for role, place in named)
            or "--from-geometry"
        )

    def descriptions(self, rows: Rows, meridian: str | None = None) -> tuple[Sequence[Any], Faults]:
        """A text for each row, or a `Description` where other cells changed its reading."""
        roles = [role for role in self.all_columns if role in _SAYING]
        if "description" not in self.columns:
            return self._joined_parts(rows, roles)
        texts = rows.columns[self.columns["description"]]
        if (
            len(roles) == 1
            and not self.meridian
            and (packed_texts(texts) or set(map(type, texts)) <= {str, type(None)})
        ):
            return texts, {}
        found = self._plain_beside_meridian(rows) if set(roles) <= {"description", "meridian"} else {}
        rest = [row for row in range(len(rows)) if row not in found]
        others, faults = self._each_row(
            rows.take(rest) if found else rows,
            roles,
            lambda cells: _with_others(self._completed(cells), meridian),
            None,
        )
        found.update(zip(rest, others))
        return [found[row] for row in range(len(rows))], {rest[at]: fault for at, fault in faults.items()}

    def _plain_beside_meridian(self, rows: Rows) -> dict[int, Any]:
        """By row, the texts that their meridian only completes or repeats. They are read on arrays."""
        places, found = self.all_columns, {}
        cells = rows.columns[places["meridian"]] if "meridian" in places else [None] * len(rows)
        groups = defaultdict(list)
        for row, cell in enumerate(map(tidy_cell, cells)):
            groups[cell or self.meridian].append(row)
        texts = list(rows.columns[places["description"]])
        for written, own in groups.items():
            with suppress(DLSError):
                if written not in _VAGUE:
                    plain = plainly_on(read_meridian(written), [texts[row] for row in own])
                    found.update({row: text for row, text in zip(own, plain) if text})
        return found

    def coordinates(self, rows: Rows) -> tuple[list[tuple[float, float]], Faults]:
        """Each row's x and y, or longitude and latitude, with NaN where there is a fault."""
        roles, missing = list(self.columns), (math.nan, math.nan)
        if "lat" in self.columns and (self.is_west or self.beside.keys() & _ANGLES):
            roles = [role for role in self.all_columns if role in _ANGLES]
            return self._each_row(
                rows, roles, lambda cells: positions.split_lon_lat(cells, self.is_west), missing
            )
        if "lat" in self.columns:
            return self._each_row(rows, roles, lambda cells: positions.lon_lat(**cells), missing)
        if "x" in self.columns:
            return self._each_row(rows, roles, lambda cells: positions.x_y(**cells), missing)
        if "pair" in self.columns:
            written, faults = self.pairs(rows)
            return [(point.lon, point.lat) for point in map(Written.degrees, written)], faults
        return self._each_row(rows, roles, lambda cells: positions.wkt_point(cells["wkt"]), missing)

    def points(self, rows: Rows) -> tuple[Floats, Floats, Faults]:
        """`coordinates` as arrays. Of packed columns, only what is not a plain number is read singly."""
        x, y = np.full((2, len(rows)), np.nan)
        is_plain = not (self.is_west or self.beside.keys() & _ANGLES)
        axes = [rows.columns[self.columns[role]] for role in ("lon", "lat", "x", "y") if role in self.columns]
        packed = [axis.numbers() for axis in axes if is_plain and isinstance(axis, PackedCells)]
        if len(packed) == 2:
            x, y = packed
        limit = 180 if "lat" in self.columns else np.finfo(float).max
        others = np.flatnonzero(~((np.abs(x) <= limit) & (np.abs(y) <= limit))).tolist()
        pairs, faults = self.coordinates(rows if len(others) == len(rows) else rows.take(others))
        x[others], y[others] = np.array(pairs, float).reshape(-1, 2).T
        return x, y, {others[place]: fault for place, fault in faults.items()}

    def pairs(self, rows: Rows) -> tuple[list[Written], Faults]:
        """Coordinates that share a cell, with what each says of its own datum and zone."""
        missing = Written(math.nan, math.nan)
        return self._each_row(rows, ["pair"], lambda cells: positions.pair(cells["pair"]), missing)

    def _joined_parts(self, rows: Rows, roles: list[str]) -> tuple[list[str], Faults]:
        """Rows seldom recur, but each third of a description has few values, and those are joined once."""
        places, faults = self.all_columns, dict[int, DLSError]()
        within = [role for role in roles if role not in (*_TOWNSHIP, *_RANGE)]
        township, range_ = ([role for role in roles if role in third] for third in (_TOWNSHIP, _RANGE))
        thirds: list[Iterable[str]] = []
        for third in (within, township, range_):
            source = self if third is range_ else replace(self, meridian="")
            columns = [rows.columns[places[role]] for role in third] or [[None] * len(rows)]
            words, errors = _by_value(partial(source._words, third), columns)
            thirds.append(words)
            faults = errors | faults
        texts = list(map(str.rstrip, map("".join, zip(*thirds))))
        for row in faults:
            texts[row] = ""
        return texts, faults

    def _words(self, roles: list[str], *cells: Any) -> str:
        text = _joined(self._completed(dict(zip(roles, cells))))
        return text and text + " "

    def _completed(self, cells: dict[str, Any]) -> dict[str, Any]:
        """With what the headings say."""
        if TICKS[0] in cells:
            cells["quarter"] = " & ".join([role[-2:] for role in TICKS if is_ticked(cells.pop(role))])
        for role in cells.keys() & {"quarter", "part"} if self.is_french else ():
            cells[role] = _OUEST.sub(r"\1\2W", tidy_cell(cells[role]))
        if self.meridian and not tidy_cell(cells.get("meridian")):
            cells["meridian"] = self.meridian
        return cells

    def _each_row(
        self, rows: Rows, roles: list[str], read: Callable[[dict[str, Any]], _Value], missing: _Value
    ) -> tuple[list[_Value], Faults]:
        values, faults, places = [], {}, self.all_columns
        for place, cells in enumerate(zip(*(rows.columns[places[role]] for role in roles))):
            try:
                values.append(read(dict(zip(roles, cells))))
            except DLSError as error:
                values.append(missing)
                faults[place] = error.with_traceback(None)
        return values, faults


def _by_value(read: Callable[..., str], columns: Sequence[Sequence[Any]]) -> tuple[list[str], Faults]:
    """What `read` makes of each row's cells, asked once for cells that recur."""
    refusals: list[DLSError] = []

    @lru_cache(maxsize=None, typed=True)
    def once(*cells: Any) -> Any:
        try:
            return read(*cells)
        except DLSError as error:
            refusals.append(error.with_traceback(None))
            return error

    try:
        found = list(map(once, *columns))
    except TypeError:  # a cell that holds a list has no hash
        found = list(map(once.__wrapped__, *columns))
    faults = {row: one for row, one in enumerate(found) if isinstance(one, DLSError)} if refusals else {}
    for row in faults:
        found[row] = ""
    return found, faults


def is_ticked(cell: object) -> bool:
    text = tidy_cell(cell)
    if text not in _TICKED:
        raise InvalidError(f"Cannot read {text[:40]!r} as a tick")
    return _TICKED[text]


def in_quotes(names: Sequence[str], place: int) -> str:
    """A column as a sentence names it."""
    return f'"{names[place].strip()}"' if names[place].strip() else f"#{place + 1}"


def as_typed(names: Sequence[str], place: int) -> str:
    """A column as an option names it."""
    name = names[place].strip()
    if not name or [other.strip() for other in names].count(name) > 1:
        return str(place + 1)
    return name if re.fullmatch(r"[\w.-]+", name) else f'"{name}"'


def _joined(cells: dict[str, Any]) -> str:
    for role in ("township", "range"):
        letter, number = tidy_cell(cells.pop(f"{role}_letter", None)), tidy_cell(cells.get(role))
        if letter and number and not number.endswith(letter):
            if letter in ("E", "W") and role == "range":
                cells["side"] = letter
            else:
                cells[role] = re.sub("(?<=[0-9])(?![0-9])", letter.replace("\\", ""), number, count=1)
    side = _side(cells.pop("side", None))
    if side and tidy_cell(cells.get("meridian")):
        cells["meridian"] = _on_side(side, tidy_cell(cells["meridian"]))
    elif side and re.fullmatch("[0-9]+A?", tidy_cell(cells.get("range"))):
        cells["range"] = tidy_cell(cells["range"]) + side
    return join_columns(**cells)


def _side(cell: object) -> str:
    text = tidy_cell(cell)
    if text and text[0] not in "EWO":
        raise InvalidError(f"Cannot read {text[:40]!r} as east or west")
    return text[:1].replace("O", "W")


def _on_side(side: str, meridian: str) -> str:
    if side and meridian[:1] in ("E", "W") and meridian[0] != side:
        raise InvalidError(f"One column says {side}, but the meridian column says {meridian[:40]}")
    return meridian if meridian[:1] in ("E", "W") else side + meridian


def _with_others(cells: dict[str, Any], usual_meridian: str | None) -> str | Description | None:
    cell = cells.pop("description")
    if isinstance(cell, datetime.date):
        raise date_fault(f"{cell:%Y-%m-%d}")
    text, others = cell_text(cell), {role: tidy_cell(cell) for role, cell in cells.items()}
    if not text or not any(others.values()):
        return text
    written = _on_side(_side(others.get("side")), others.get("meridian", ""))
    is_vague = written in _VAGUE
    meridian = read_meridian(written) if written and not is_vague else None
    try:
        described = parse(text, meridian)
    except DLSError:
        try:
            described = parse(
                f"{text} {'Mer ' * (written == '1')}{written}" if is_vague else text,
                meridian or usual_meridian,
            )
        except DLSError:
            return text if meridian is None else _refused(text, meridian)
    strays = [parcel for parcel in described.parcels if meridian and parcel.meridian != meridian]
    if strays:
        said = f"The row's meridian is {meridian}, but its text says {strays[0].meridian}"
        flags = review.in_order([*described.review, review.CONFLICT])
        described = replace(described, notes=(*described.notes, said), review=flags)
    return narrowed(described, *(others.get(role, "") for role in ("part", "quarter", "lsd", "section")))


def _refused(text: str, meridian: str) -> str:
    """The text if it may be land of another kind, and otherwise its fault on the row's meridian."""
    with suppress(NotDLSError):
        parse(text, meridian)
    return with_meridian(text, meridian)
