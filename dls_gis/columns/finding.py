"""Finding which columns of a table give its places."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial

from ..datums.points import is_point
from ..errors import AmbiguousError, FileError
from ..legal.coordinates import read_coordinates
from .beside import fits, is_coded, with_evidence
from .headings import (
    EXTRA_PART_ROLES,
    PART_ROLES,
    is_description,
    is_land,
    is_number,
    is_other_kind,
    is_whole_description,
    name_key,
)
from .positions import WKT
from .sample import Sample, Test, is_between
from .source import Source
from .table import Rows, Table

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
    # Columns that say nothing of the place, whatever they look like
    ignored: Sequence[str] = ()
    # Whether NTS units, roads and lots will be placed, so that a column of them competes with coordinates
    all_kinds: bool = False

    @property
    def leaves_choice(self) -> bool:
        return not self.columns and not self.from_geometry


def plausible_sources(table: Table, first: Rows, hints: Hints, ours: Sequence[int] = ()) -> list[Source]:
    """The sources that fit the hints and the first rows, likeliest first, each with its evidence.

    `ours` are the columns of an earlier run.
    """
    columns = _Columns(table, first, hints, ours)
    return columns.with_evidence(_plausible(table, first, hints, columns))


def possible_sources(table: Table, first: Rows, hints: Hints, ours: Sequence[int]) -> list[Source]:
    """Every source that a user might have chosen, however unlikely."""
    columns = _Columns(table, first, hints, ours)
    texts = [Source({"description": at}) for at in columns.cells if columns.share(at, is_description)]
    return columns.with_evidence(texts + columns.parts() + columns.coordinates(hints.is_projected))


def _plausible(table: Table, first: Rows, hints: Hints, columns: _Columns) -> list[Source]:
    named = {role: column_place(table.names, name) for role, name in hints.columns.items()}
    if hints.from_geometry:
        if table.geometry_type is None:
            raise FileError("The input has no geometry, so --from-geometry does not apply to it")
        return [Source({})]
    if "description" in named:
        place = named.pop("description")
        role = "wkt" if columns.holds_wkt(place) else "pair" if columns.holds_pairs(place) else "description"
        return [Source({role: place}, named)]
    if named.keys() & {*PART_ROLES, *EXTRA_PART_ROLES}:
        return [columns.completed_parts(named)]
    if named:
        return [Source(named)]
    descriptions = columns.without_weaker(columns.descriptions() + columns.parts())
    if hints.all_kinds and not descriptions:
        descriptions = [Source(found) for found in columns.other_kinds()]
    points = [Source({})] if table.geometry_type and _any_shape(first) else []
    # A layer's coordinate columns usually repeat its geometry, and may be stale.
    points = points or columns.coordinates(hints.is_projected)
    # Links or UTM beside another source only repeat it.
    if not points and (not descriptions or hints.wants_descriptions is False):
        points = [Source({"pair": at}) for at in columns.cells if columns.share(at, _is_link_or_utm) >= 0.5]
    if hints.wants_descriptions is not None and (descriptions if hints.wants_descriptions else points):
        return descriptions if hints.wants_descriptions else points
    return descriptions + points or columns.last_resorts(table.geometry_type is not None)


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


def _is_pair_nearby(cell: str) -> bool:
    """A missing minus sign is for each row to report, but `1.5, 2` is not a place."""
    pair = read_coordinates(cell)
    return (
        pair is not None and _LATITUDES[0] <= pair.lat <= _LATITUDES[1] and -abs(pair.lon) <= _LONGITUDES[1]
    )


def _is_link_or_utm(cell: str) -> bool:
    return is_point(cell) and not read_coordinates(cell)


class _Columns(Sample):
    def __init__(self, table: Table, first: Rows, hints: Hints, ours: Sequence[int]) -> None:
        super().__init__(
            table.names, first, [*ours, *(column_place(table.names, name) for name in hints.ignored)]
        )
        self._title = table.title

    def with_evidence(self, sources: list[Source]) -> list[Source]:
        """Less any that is only the minutes or seconds of another."""
        found = [with_evidence(source, self, self._title) for source in sources]
        angles = {place for one in found if "lat" in one.columns for place in one.beside.values()}
        return [one for one in found if not angles & {*one.columns.values()}]

    def holds_pairs(self, place: int) -> bool:
        return self.share(place, is_point) > self.share(place, is_description)

    def holds_wkt(self, place: int) -> bool:
        return self.share(place, WKT.match) >= 0.5

    def descriptions(self) -> list[Source]:
        """Columns that are mostly land. Remarks that mention a few parcels do not compete."""
        counts = {}
        for place, role in self.roles.items():
            is_named = role == "description"
            share = self.share(place, partial(is_description, dates_too=is_named))
            if not share or self.holds_pairs(place) or self.holds_wkt(place):
                continue
            # A long number may chance to read as a well's key.
            is_numeric = self.share(place, is_number) == 1
            if (
                is_named
                or share >= (0.95 if is_numeric else 0.5)
                or (not is_numeric and self.share(place, is_land) >= 0.8)
            ):
                counts[place] = share * self.filled[place]
        rivals = [place for place, count in counts.items() if count * 2 > max(counts.values())]
        rivals += [
            at
            for at in counts
            if at not in rivals and self.roles[at] == "description" and not self.groups[at]
        ]
        return [Source({"description": place}) for place in rivals]

    def other_kinds(self) -> list[dict[str, int]]:
        return [{"description": place} for place in self.cells if self.share(place, is_other_kind) >= 0.5]

    def without_weaker(self, sources: list[Source]) -> list[Source]:
        """Texts that lack a meridian, under a heading that names no place, give way to any others."""

        def is_weak(source: Source) -> bool:
            place = source.columns.get("description")
            if place is None or self.roles[place] == "description":
                return False
            return self.share(place, is_whole_description) < 0.5

        return [source for source in sources if not is_weak(source)] or sources

    def parts(self) -> list[Source]:
        """Sets of columns with a township and a range, such as `surf_twp` and `surf_rge`."""
        sets = self._sets(("township", "range"), PART_ROLES, fits)
        return [Source(columns) for columns in sets]

    def completed_parts(self, named: dict[str, int]) -> Source:
        """The user's parts, and the rest of the set that they belong to."""
        groups = {self.groups[place] for place in named.values() if self.roles.get(place)}
        columns = dict(named)
        for role in PART_ROLES:
            places = [place for place in self._fitting(role, fits) if place not in named.values()]
            places = [place for place in places if not groups or self.groups[place] in groups]
            if len(places) == 1 and not (role in ("quarter", "lsd") and named.keys() & {"quarter", "lsd"}):
                columns.setdefault(role, places[0])
        for role in ("township", "range"):
            if role not in columns:
                raise FileError(f"Cannot tell which column is the {role}. Give --part {role}=NAME")
        return Source({role: columns.pop(role) for role in PART_ROLES if role in columns}, columns)

    def coordinates(self, is_projected: bool) -> list[Source]:
        def is_degrees(role: str) -> Test:
            return is_between((-180, 180))

        found = self._sets(("lat", "lon"), ("lat", "lon"), is_degrees)
        pairs = [place for place in self.cells if self.share(place, _is_pair_nearby) >= 0.5]
        found += [{"pair": place} for place in pairs if self.holds_pairs(place)]
        # Programs that export WKT beside a latitude and longitude only repeat them.
        found = found or [{"wkt": place} for place in self.cells if self.holds_wkt(place)]
        projected = []
        for axes in self._sets(("x", "y"), ("x", "y"), lambda role: lambda cell: re.search("[0-9]", cell)):
            if (
                self.share(axes["x"], is_between(_LONGITUDES))
                >= 0.5
                <= self.share(axes["y"], is_between(_LATITUDES))
            ):
                found.append({"lat": axes["y"], "lon": axes["x"]})
            else:
                projected.append(axes)
        has_zone = [axes for axes in projected if with_evidence(Source(axes), self, self._title).states_zone]
        found = projected if is_projected and projected else found or has_zone
        return [Source(columns) for columns in found]

    def last_resorts(self, has_geometry: bool) -> list[Source]:
        """With nothing better, go by name or content alone, so that each row can say what is wrong."""
        lats = [place for place in self.cells if self._holds_decimals(place, _LATITUDES)]
        lons = [place for place in self.cells if self._holds_decimals(place, _LONGITUDES)]
        some_descriptions = [place for place in self.cells if self.share(place, is_description)]
        choices: list[list[dict[str, int]]] = [
            self._sets(("lat", "lon"), ("lat", "lon"), None),
            self._sets(("x", "y"), ("x", "y"), None),
            [{"lat": lat, "lon": lon} for lat in lats for lon in lons],
            [{"description": place} for place in some_descriptions],
            self._sets(("township", "range"), PART_ROLES, None),
            [{"description": place} for place in self.named("description") if self._may_hold_land(place)],
            [{}] if has_geometry else [],
            self.other_kinds(),
            [
                {"description": place}
                for place in self.cells
                if len(self.cells) == 1 and (self.filled[place] < 2 or self._may_hold_land(place))
            ],
        ]
        return [Source(columns) for columns in next(filter(None, choices), [])]

    def _may_hold_land(self, place: int) -> bool:
        """A column whose every description a spreadsheet turned into a date does."""
        return (
            not self.cells[place]
            or self.share(place, lambda cell: is_land(cell) or re.match("[0-9]+-", cell)) > 0
        )

    def _holds_decimals(self, place: int, limits: tuple[float, float]) -> bool:
        return self.share(place, is_between(limits)) >= 0.9 and self.share(place, str.isdecimal) < 0.5

    def _fitting(self, role: str, test_for: Callable[[str], Test] | None) -> list[int]:
        """The columns named for a role whose cells bear the name out."""
        places = self.named(role)
        if test_for is None:
            return places
        # A part that is blank in the first rows may be given in later ones.
        blank = [place for place in places if not self.cells[place] and role in _OPTIONAL_PARTS]
        places = [place for place in places if self.share(place, test_for(role)) >= 0.5]
        if role == "quarter":
            places = [place for place in places if not is_coded(self, place)]
        return places + blank

    def _sets(
        self,
        needed: Sequence[str],
        roles: Sequence[str],
        test_for: Callable[[str], Test] | None,
    ) -> list[dict[str, int]]:
        """Columns whose names share their other words. A role that only one column has serves every set."""
        places = {role: self._fitting(role, test_for) for role in roles}
        sets = []
        for lead in places[needed[0]]:
            columns = {}
            for role in roles:
                # Repeated names go together in order: the second Rge with the second Twp.
                kin = [place for place in places[role] if self.groups[place] == self.groups[lead]]
                turn = [p for p in places[needed[0]] if self.groups[p] == self.groups[lead]].index(lead)
                if kin:
                    columns[role] = kin[min(turn, len(kin) - 1)]
                elif len(places[role]) == 1 and (
                    len(places[needed[0]]) == 1 or not self.groups[places[role][0]]
                ):
                    columns[role] = places[role][0]
            if all(role in columns for role in needed):
                sets.append(columns)
        return sets
