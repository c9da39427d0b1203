"""Finding which columns of a table give its places."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from ..errors import AmbiguousError, DLSError, FileError
from ..legal.coordinates import read_coordinates, read_degrees
from ..legal.read import read_meridian
from .headings import PART_ROLES, is_description, is_number, name_key, role_of
from .parts import join_columns, tidy_cell
from .source import Source
from .table import Rows, Table, cell_text, is_blank

_SAMPLE_CELLS = 60
_OPTIONAL_PARTS = ("quarter", "lsd", "section", "meridian")
# Generous limits of the survey, for telling what a column of numbers is.
_LATITUDES, _LONGITUDES = (48.0, 63.0), (-142.0, -85.0)


@dataclass(frozen=True)
class Hints:
    """What the user has said. `columns` are names, or numbers from 1, by the roles of a `Source`."""

    columns: Mapping[str, str] = field(default_factory=dict)
    from_geometry: bool = False
    is_projected: bool = False
    # Whether other options make sense only for descriptions (True), or only for coordinates (False).
    wants_descriptions: bool | None = None

    @property
    def leaves_choice(self) -> bool:
        return not self.columns and not self.from_geometry


def plausible_sources(table: Table, first: Rows, hints: Hints, ignored: Sequence[int] = ()) -> list[Source]:
    """The sources that fit the hints and the first rows, likeliest first. `ignored` are our columns."""
    columns = _Columns(table, first, ignored)
    named = {role: column_place(table.names, name) for role, name in hints.columns.items()}
    if hints.from_geometry:
        if table.geometry_type is None:
            raise FileError("The input has no geometry, so --from-geometry does not apply to it")
        return [Source({})]
    if "description" in named:
        place = named["description"]
        return [Source({"pair" if columns.holds_pairs(place) else "description": place})]
    if named.keys() & set(PART_ROLES):
        return [columns.completed_parts(named)]
    if named:
        return [Source(named)]
    descriptions = columns.descriptions() + columns.parts()
    points = [Source({})] if table.geometry_type and _any_shape(first) else []
    coordinates = columns.coordinates(hints.is_projected)
    # A layer's coordinate columns usually repeat its geometry, and may be stale.
    points = points or coordinates
    if hints.wants_descriptions is not None and (descriptions if hints.wants_descriptions else points):
        return descriptions if hints.wants_descriptions else points
    return descriptions + points or columns.last_resorts(table.geometry_type is not None)


def possible_sources(table: Table, first: Rows, hints: Hints, ignored: Sequence[int]) -> list[Source]:
    """Every source that a user might have chosen, however unlikely."""
    columns = _Columns(table, first, ignored)
    texts = [place for place in columns.samples if columns.share(place, is_description)]
    return (
        [Source({"description": place}) for place in texts]
        + columns.parts()
        + columns.coordinates(hints.is_projected)
    )


def column_place(names: Sequence[str], wanted: str) -> int:
    for key in (str, name_key):
        places = [place for place, name in enumerate(names) if key(name) == key(wanted)]
        if len(places) == 1:
            return places[0]
        if places:
            numbers = " or ".join(str(place + 1) for place in places)
            raise AmbiguousError(f'Several columns are named "{wanted}". Give its number instead: {numbers}')
    if wanted.isdecimal() and 1 <= int(wanted) <= len(names):
        return int(wanted) - 1
    raise FileError(f'There is no column "{wanted}". The columns are {list_names(names)}')


def list_names(names: Sequence[str]) -> str:
    return ", ".join(name.strip()[:40] for name in names[:40]) + (", …" if len(names) > 40 else "")


def _any_shape(rows: Rows) -> bool:
    return rows.shapes is not None and any(shape is not None for shape in rows.shapes)


def _passes(test: Callable[[str], object]) -> Callable[[str], bool]:
    def passes(cell: str) -> bool:
        try:
            return bool(test(cell))
        except DLSError:
            return False

    return passes


def _is_between(limits: tuple[float, float]) -> Callable[[str], bool]:
    return _passes(lambda cell: limits[0] <= read_degrees(cell.removeprefix("'")) <= limits[1])


def _is_pair_nearby(cell: str) -> bool:
    """A missing minus sign is for each row to report, but `1.5, 2` is not a place."""
    pair = read_coordinates(cell)
    return (
        pair is not None and _LATITUDES[0] <= pair.lat <= _LATITUDES[1] and -abs(pair.lon) <= _LONGITUDES[1]
    )


def _fits_part(role: str) -> Callable[[str], bool]:
    if role == "side":
        return lambda cell: tidy_cell(cell) in ("E", "W", "EAST", "WEST")
    if role == "meridian":
        return _passes(
            lambda cell: not tidy_cell(cell) or tidy_cell(cell) in "EW1" or read_meridian(tidy_cell(cell))
        )
    if role in ("quarter", "lsd"):
        return _passes(lambda cell: not is_description(cell) and join_columns(quarter=cell) is not None)
    return _passes(lambda cell: join_columns(**{role: cell}, compact=False) is not None)


class _Columns:
    """A table's names, and a sample of the cells under each."""

    def __init__(self, table: Table, first: Rows, ignored: Sequence[int]) -> None:
        self.names = table.names
        self.samples: dict[int, list[str]] = {}
        for place, column in enumerate(first.columns):
            if place not in ignored:
                filled = [cell for cell in column if not is_blank(cell)]
                chosen = filled[:: max(len(filled) // _SAMPLE_CELLS, 1)]
                self.samples[place] = [cell_text(cell) or "" for cell in chosen]
        self.roles = {place: role_of(self.names[place]) for place in self.samples}
        self.filled = {
            place: sum(not is_blank(cell) for cell in first.columns[place]) for place in self.samples
        }

    def share(self, place: int, test: Callable[[str], object]) -> float:
        sample = self.samples.get(place)
        return sum(bool(test(cell)) for cell in sample) / len(sample) if sample else 0.0

    def named(self, role: str) -> list[int]:
        return [place for place, (its_role, _) in self.roles.items() if its_role == role]

    def holds_pairs(self, place: int) -> bool:
        return self.share(place, read_coordinates) > self.share(place, is_description)

    def descriptions(self) -> list[Source]:
        """Columns that are mostly descriptions. Remarks that mention a few parcels do not compete."""
        counts = {}
        for place in self.samples:
            share, is_named = self.share(place, is_description), self.roles[place][0] == "description"
            # A long number may chance to read as a well's key.
            is_numeric = self.share(place, is_number) == 1
            if (
                share
                and share >= (0 if is_named else 0.95 if is_numeric else 0.5)
                and not self.holds_pairs(place)
            ):
                counts[place] = share * self.filled[place]
        rivals = [place for place, count in counts.items() if count * 2 > max(counts.values())]
        rivals += [p for p in counts if p not in rivals and self.roles[p] == ("description", "")]
        return [Source({"description": place}) for place in rivals]

    def parts(self) -> list[Source]:
        """Sets of columns with a township and a range, such as `surf_twp` and `surf_rge`."""
        sets = self._sets(("township", "range"), (*PART_ROLES, "side"), _fits_part)
        return [Source(columns) for columns in sets]

    def completed_parts(self, named: dict[str, int]) -> Source:
        """The user's parts, and the rest of the set that they belong to."""
        groups = {
            self.roles.get(place, ("", ""))[1] for place in named.values() if self.roles.get(place, ("",))[0]
        }
        columns = dict(named)
        for role in (*PART_ROLES, "side"):
            places = [place for place in self._fitting(role, _fits_part) if place not in named.values()]
            places = [place for place in places if self.roles[place][1] in (groups or {self.roles[place][1]})]
            if len(places) == 1 and not (role in ("quarter", "lsd") and named.keys() & {"quarter", "lsd"}):
                columns.setdefault(role, places[0])
        for role in ("township", "range"):
            if role not in columns:
                raise FileError(f"Cannot tell which column is the {role}. Give --part {role}=NAME")
        return Source({role: columns[role] for role in (*PART_ROLES, "side") if role in columns})

    def coordinates(self, is_projected: bool) -> list[Source]:
        def is_degrees(role: str) -> Callable[[str], bool]:
            return _is_between((-180, 180))

        found = self._sets(("lat", "lon"), ("lat", "lon"), is_degrees)
        pairs = [place for place in self.samples if self.share(place, _is_pair_nearby) >= 0.5]
        found += [{"pair": place} for place in pairs if self.holds_pairs(place)]
        projected = []
        for axes in self._sets(("x", "y"), ("x", "y"), lambda role: lambda cell: re.search("[0-9]", cell)):
            if (
                self.share(axes["x"], _is_between(_LONGITUDES))
                >= 0.5
                <= self.share(axes["y"], _is_between(_LATITUDES))
            ):
                found.append({"lat": axes["y"], "lon": axes["x"]})
            else:
                projected.append(axes)
        if is_projected and projected:
            found = projected
        return [Source(columns) for columns in found]

    def last_resorts(self, has_geometry: bool) -> list[Source]:
        """With nothing better, go by name or content alone, so that each row can say what is wrong."""
        lats = [place for place in self.samples if self._holds_decimals(place, _LATITUDES)]
        lons = [place for place in self.samples if self._holds_decimals(place, _LONGITUDES)]
        some_descriptions = [place for place in self.samples if self.share(place, is_description)]
        choices: list[list[dict[str, int]]] = [
            self._sets(("lat", "lon"), ("lat", "lon"), None),
            self._sets(("x", "y"), ("x", "y"), None),
            [{"lat": lat, "lon": lon} for lat in lats for lon in lons],
            [{"description": place} for place in some_descriptions],
            self._sets(("township", "range"), PART_ROLES, None),
            [{"description": place} for place in self.named("description")],
            [{}] if has_geometry else [],
            [{"description": place} for place in self.samples if len(self.samples) == 1],
        ]
        return [Source(columns) for columns in next(filter(None, choices), [])]

    def _holds_decimals(self, place: int, limits: tuple[float, float]) -> bool:
        return self.share(place, _is_between(limits)) >= 0.9 and self.share(place, str.isdecimal) < 0.5

    def _fitting(self, role: str, test_for: Callable[[str], Callable[[str], object]] | None) -> list[int]:
        """The columns named for a role whose cells bear the name out."""
        places = self.named(role)
        if test_for is None:
            return places
        # A part that is blank in the first rows may be given in later ones.
        blank = [place for place in places if not self.samples[place] and role in _OPTIONAL_PARTS]
        places = [place for place in places if self.share(place, test_for(role)) >= 0.5]
        if role == "quarter":
            # Quarters of a year, or codes of unknown order: they must not pass for LSDs 1 to 4.
            places = [p for p in places if not {*map(tidy_cell, self.samples[p])} <= {"", "1", "2", "3", "4"}]
        return places + blank

    def _sets(
        self,
        needed: Sequence[str],
        roles: Sequence[str],
        test_for: Callable[[str], Callable[[str], object]] | None,
    ) -> list[dict[str, int]]:
        """Columns whose names share their other words. A role that only one column has serves every set."""
        places = {role: self._fitting(role, test_for) for role in roles}
        sets = []
        for lead in places[needed[0]]:
            columns = {}
            for role in roles:
                # Repeated names go together in order: the second Rge with the second Twp.
                kin = [place for place in places[role] if self.roles[place][1] == self.roles[lead][1]]
                turn = [p for p in places[needed[0]] if self.roles[p][1] == self.roles[lead][1]].index(lead)
                if kin:
                    columns[role] = kin[min(turn, len(kin) - 1)]
                elif len(places[role]) == 1 and (
                    len(places[needed[0]]) == 1 or not self.roles[places[role][0]][1]
                ):
                    columns[role] = places[role][0]
            if all(role in columns for role in needed):
                sets.append(columns)
        return sets
