"""The rest of the row as evidence: the columns and headings that bear on a source's places.

A column is used where its heading and its cells both say what it is. One that only looks like a part of the
place is not guessed at: it is named, and flags its rows.
"""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import replace

from ..errors import DLSError
from ..legal.coordinates import read_degrees
from ..legal.parcel import QUARTERS, Parcel
from ..legal.read import parse, read_meridian
from .agreeing import area_unit, number_in, province_named
from .headings import is_description, is_french, is_number, meridian_in, role_of, words_of
from .parts import is_part_cell, tidy_cell
from .positions import WKT, Stated, stated_in
from .sample import Sample, Test, passes
from .source import TICKS, Source, Unused, is_ticked

_FULL_MERIDIAN = re.compile(r"[WE] ?[1-7P] ?M?")
_DIRECTION = re.compile(r"(?:PTN?\.? )?(?:[NS][EW](?: ?(?:1/4|¼))?|[NSEW] ?(?:1/2|½))")
_YEARS_QUARTER = re.compile(r"Q ?[1-4]\b.*|.*\d{4}.*")
# Words that do not set one place of a row apart from another
_NEUTRAL = {
    *("land", "legal", "parcel", "location", "description", "desc", "dls", "ats", "lld", "site", "property"),
    *("survey", "utm", "gps", "coordinate", "coordinates", "coord", "coords", "map", "horizontal"),
    *("geodetic", "geo", "name", "type", "state", "territory", "facility", "well"),
}
# Headings under which NE is no quarter
_NOT_LAND = {"wind", "aspect", "facing", "exposure", "slope", "bearing", "region", "state", "initials"}
_ADDRESS = {"address", "addr", "street", "city", "town", "postal", "postcode", "zip", "mailing"}
_WHOLE_AREA = {"title", "titled", "total", "gross", "deeded", "assessed", "surveyed", "in"}
_MINUTES = {"m", "mm", "min", "mins", "minute", "minutes"}
_SECONDS = {"s", "ss", "sec", "secs", "second", "seconds"}


def with_evidence(source: Source, sample: Sample, title: str = "") -> Source:
    """`title` is the text above the header. Columns that the user named in `source.beside` stand."""
    search = _Search(source, sample)
    if "description" in source.columns:
        search.beside_text()
    elif source.gives_descriptions:
        search.beside_parts()
    elif source.columns:
        search.beside_coordinates()
    search.checks()
    found = replace(source, beside=search.found, unused=tuple(search.unused))
    headings = [sample.names[place] for place in source.columns.values()]
    if source.gives_descriptions:
        named = {meridian_in(heading) for heading in headings} - {""}
        meridian = named.pop() if len(named) == 1 else "" if named else meridian_in(title)
        in_french = any(is_french(sample.names[place]) for place in found.all_columns.values())
        return replace(found, meridian=meridian, is_french=in_french)
    if not source.columns:
        return found
    stated = stated_in(" / ".join(["", *headings]).replace("/", "and")).over(stated_in(f"the {title}"))
    if "wkt" in source.columns:
        codes = {match[1] for cell in sample.cells[source.columns["wkt"]] if (match := WKT.match(cell))}
        stated = stated_in(" ".join(filter(None, codes))).over(stated)
    is_west = "lon" in source.columns and {"w", "west", "ouest"} & {
        *words_of(sample.names[source.columns["lon"]])
    }
    is_flat = "x" in source.columns or "wkt" in source.columns
    return replace(found, stated=stated if is_flat else Stated(stated.datum), is_west=bool(is_west))


def fits(role: str) -> Test:
    """Whether a cell may be that part of a description."""
    if role == "side":
        return lambda cell: tidy_cell(cell) in ("E", "W", "EAST", "WEST")
    if role.endswith("letter"):
        return lambda cell: tidy_cell(cell) in ("", "A", "B", *(("E", "W") if role == "range_letter" else ()))
    if role == "meridian":
        return lambda cell: tidy_cell(cell) in ("", "E", "W", "1") or read_meridian(tidy_cell(cell))
    if role in ("part", "quarter", "lsd"):
        # Under `Part`, a number is more often a catalogue's than an LSD.
        return lambda cell: (
            not (role == "part" and is_number(cell)) and not is_description(cell) and is_part_cell(role, cell)
        )
    return lambda cell: is_part_cell(role, cell)


def is_coded(sample: Sample, place: int) -> bool:
    """Quarters of a year, or codes of unknown order: they must not pass for LSDs 1 to 4."""
    return {"", "1", "2", "3", "4"} >= {*map(tidy_cell, sample.cells[place])} - {""} != set()


class _Search:
    def __init__(self, source: Source, sample: Sample) -> None:
        self._sample, self._own = sample, source.columns
        self.found = dict(source.beside)
        self.unused: list[Unused] = []
        self._groups = {self._group(place) for place in source.columns.values() if place in sample.groups}
        self._lead = min(source.columns.values(), default=0)

    def beside_parts(self) -> None:
        self._take("part", self._fitting("part"))
        for role in ("township_letter", "range_letter", "side"):
            self._take(role, self._fitting(role))
        after_range = [place for place in self._free() if place == self._own["range"] + 1]
        # A bare `Suffix` belongs to the number before it.
        for role in ("township", "range"):
            follows = [place for place in self._free("letter") if place == self._own[role] + 1]
            self._take(f"{role}_letter", [at for at in follows if self._all(at, fits(f"{role}_letter"))])
        if not self._sample.share(self._own["range"], lambda cell: re.search("[WE]", cell.upper())):
            self._take("meridian", self._meridians())
        self._ticks()
        for place in after_range:
            cells = {*map(tidy_cell, self._sample.cells[place])} - {""}
            is_sided = "meridian" in self._all_roles() and not self._sample.share(
                self._all_roles()["meridian"], is_number
            )
            is_meridian = (
                "meridian" not in self._all_roles()
                and cells <= set("123456")
                and re.match("(?i)[wm]|field_|$", self._sample.names[place].strip())
            )
            is_of_range = is_meridian or cells <= {"A"} or (cells <= {"E", "W"} and not is_sided)
            if cells and is_of_range and place in self._free():
                self.unused.append(Unused(place))
        self._leftovers(self._rivals())

    def beside_text(self) -> None:
        place = self._own["description"]
        readings = [_first_parcel(cell) for cell in self._sample.cells.get(place, [])]
        parcels = [parcel for parcel, _ in filter(None, readings)]
        lacks = {
            "meridian": any(supplied for _, supplied in filter(None, readings)),
            "section": 2 * sum(parcel.section is None for parcel in parcels) > len(parcels),
            "quarter": 2 * sum(not (parcel.parts or parcel.lsd) for parcel in parcels) > len(parcels),
        }
        lacks.update(lsd=lacks["quarter"], part=lacks["quarter"], side=lacks["meridian"])
        rivals = self._rivals()
        for role, is_lacking in lacks.items():
            # What the text has already is only checked, and only against a column that surely means it.
            is_sure = role not in ("section", "side")
            places = self._fitting(role)
            sure = [
                at
                for at in places
                if is_sure and at not in rivals and len(self._sample.names[at].strip()) > 1
            ]
            self._take(role, places if is_lacking else sure)
        if lacks["meridian"]:
            self._take("meridian", self._meridians())
        if lacks["quarter"]:
            self._ticks()
        self._leftovers(rivals)

    def beside_coordinates(self) -> None:
        sample = self._sample
        for axis in ("lat", "lon") if "lat" in self._own else ():
            if self._all(self._own[axis], lambda cell: read_degrees(cell).is_integer()):
                self._minutes_and_seconds(axis)
            elif {"dms", "mmss", "ddmmss", "ddmm"} & {*words_of(sample.names[self._own[axis]])}:
                # 50.5746 may be 50° 57' 46".
                self.unused += [Unused(self._own[axis])] * (sample.share(self._own[axis], is_number) >= 0.5)
        if "lon" in self._own:
            after = max(place for role, place in self._all_roles().items() if role.startswith("lon")) + 1
            sides = [
                at
                for at in self._free()
                if at == after
                or (sample.roles[at] == "side" and "lon" in " ".join(words_of(sample.names[at])))
            ]
            self._take("side", [place for place in sides if self._all(place, fits("side"))])
        is_flat = "lat" not in self._own and "pair" not in self._own
        datums = [
            place for place in self._free("datum") if self._is_kin(place) and not self._is_of_heights(place)
        ]
        self._take(
            "datum",
            [
                at
                for at in datums
                if not sample.cells[at] or sample.share(at, lambda cell: any(stated_in(cell)))
            ],
        )
        by_content = [
            at
            for at in self._free("", "zone")
            if self._all(at, lambda cell: re.match(r"(?i)NAD ?(?:27|83)|WGS ?84", cell))
        ]
        self._take("datum", [place for place in by_content if "datum" not in self.found])
        zones = [
            at
            for at in self._free("zone") + self._free("")
            if sample.roles[at] or words_of(sample.names[at]) == ["utm"]
        ]
        self._take(
            "zone",
            [
                at
                for at in zones
                if is_flat and self._is_kin(at) and sample.share(at, lambda cell: stated_in(cell).zone) >= 0.5
            ],
        )
        if (
            is_flat
            and "datum" in self.found
            and sample.share(self.found["datum"], lambda cell: stated_in(cell).zone)
        ):
            self.found.setdefault("zone", self.found["datum"])
        # `Datum` is also a date, or the level that depths start from.
        self.unused += [
            Unused(at)
            for at in datums
            if at in self._free() and sample.share(at, lambda cell: re.search("[A-Za-z]", cell)) >= 0.5
        ]

    def checks(self) -> None:
        """A province, unless it is an address's, and the parcel's area."""
        sample = self._sample
        for place in self._free("province"):
            around = [word for name in sample.names[max(place - 2, 0) : place + 3] for word in words_of(name)]
            if (
                self._is_kin(place)
                and not _ADDRESS & {*around}
                and sample.share(place, province_named) >= 0.5
            ):
                self.found.setdefault("province", place)
        for place in self._free("area") if "description" in self._own or "township" in self._own else ():
            is_whole = set(self._group(place).split()) <= _WHOLE_AREA and area_unit(sample.names[place])
            if is_whole and sample.share(place, number_in) >= 0.5:
                self.found.setdefault("area", place)

    def _ticks(self) -> None:
        """A column for each quarter, as on a form."""
        places = {f"tick_{_part_headed(self._sample.names[at])[:2]}": at for at in self._free()}
        if "quarter" not in self._all_roles() and places.keys() >= set(TICKS):
            cells = [cell for role in TICKS for cell in self._sample.cells[places[role]]]
            if all(passes(lambda cell: is_ticked(cell) in (True, False), cell) for cell in cells):
                self.found.update({role: places[role] for role in TICKS})

    def _minutes_and_seconds(self, axis: str) -> None:
        sample, place = self._sample, self._own[axis]
        for role, unit in ((f"{axis}_minutes", _MINUTES), (f"{axis}_seconds", _SECONDS)):
            small = [
                at
                for at in self._free()
                if sample.share(at, lambda cell: abs(read_degrees(cell.strip("'\"′″NW "))) < 60) >= 0.9
            ]
            words = {at: set(words_of(sample.names[at])) for at in small}
            axes = {at: {role_of(word)[0] for word in words[at]} & {"lat", "lon"} for at in small}
            named = [
                at
                for at in small
                if words[at] & unit and (axis in axes[at] or (at == place + 1 and not axes[at]))
            ]
            unnamed = [at for at in small if at == place + 1 and words[at] <= {"field", str(at + 1)}]
            self._take(role, (named or unnamed)[:1])
            if role not in self.found:
                self.unused += [Unused(place + 1)] * (
                    place + 1 in small and (unit is _MINUTES or not words[place + 1] - _SECONDS)
                )
                return
            place = self.found[role]

    def _leftovers(self, rivals: Collection[int]) -> None:
        """Columns that are named as parts, or hold quarters, and were not taken."""
        sample = self._sample
        for place in self._free():
            role, words = sample.roles[place], set(words_of(sample.names[place]))
            if place in rivals or not sample.cells[place] or sample.share(place, is_description) >= 0.5:
                continue
            directions = sample.share(place, lambda cell: _DIRECTION.fullmatch(tidy_cell(cell)))
            if (role in ("part", "quarter", "lsd") and sample.share(place, fits("part")) >= 0.5) or (
                role in ("township_letter", "range_letter") and self._is_kin(place)
            ):
                self.unused.append(Unused(place))
            elif role in ("quarter", "lsd", "section") and self._may_be_land(place):
                self.unused.append(Unused(place, role))
            elif role == "part" and self._all(place, fits("lsd")) and not words & {"no", "number", "id"}:
                self.unused.append(Unused(place, "quarter"))
            elif headed := _part_headed(sample.names[place]):
                self.unused.append(Unused(place, "quarter" if headed[:2] in QUARTERS else ""))
            elif directions >= 0.5 and not words & _NOT_LAND:
                is_half = sample.share(place, lambda cell: re.search("1/2|½", cell))
                self.unused.append(Unused(place, "" if is_half else "quarter"))

    def _may_be_land(self, place: int) -> bool:
        sample, is_lone_letter = self._sample, len(self._sample.names[place].strip()) == 1
        if (
            sample.roles[place] == "quarter"
            and sample.share(place, lambda cell: _YEARS_QUARTER.fullmatch(cell.upper())) >= 0.5
        ):
            return False
        return sample.share(place, fits(sample.roles[place])) > 0 or (
            self._is_kin(place) and not is_lone_letter
        )

    def _rivals(self) -> set[int]:
        """The columns of the row's other places."""
        sample, own = self._sample, self._own.values()
        townships = {self._group(place) for place in sample.named("township") if place not in own}
        groups = townships & {self._group(place) for place in sample.named("range") if place not in own}
        texts = [
            place
            for place in self._free()
            if sample.groups[place] and sample.share(place, is_description) >= 0.5
        ]
        groups |= {self._group(place) for place in texts} - self._groups
        return {place for place in self._free() if sample.roles[place] and self._group(place) in groups}

    def _fitting(self, role: str) -> list[int]:
        sample = self._sample
        places = [place for place in self._free(role) if self._is_kin(place)]
        places = [at for at in places if not sample.cells[at] or sample.share(at, fits(role)) >= 0.5]
        if role == "part" and self._own.keys() & {"quarter", "lsd", "description"}:
            places = [place for place in places if not self._is_yes_or_no(place)]
        return [place for place in places if role != "quarter" or not is_coded(sample, place)]

    def _meridians(self) -> list[int]:
        return [
            at
            for at in self._free("")
            if self._all(at, lambda cell: _FULL_MERIDIAN.fullmatch(tidy_cell(cell)))
        ]

    def _take(self, role: str, places: list[int]) -> None:
        """Of several, the one with the source's own words, and then the nearest."""
        if places and role not in self._all_roles():
            self.found[role] = min(
                places, key=lambda at: (self._group(at) not in self._groups, abs(at - self._lead))
            )

    def _all_roles(self) -> dict[str, int]:
        return {**self._own, **self.found}

    def _free(self, *roles: str) -> list[int]:
        taken = {*self._all_roles().values(), *(place for place, _ in self.unused)}
        return [
            at for at, role in self._sample.roles.items() if at not in taken and (not roles or role in roles)
        ]

    def _all(self, place: int, test: Test) -> bool:
        return self._sample.share(place, test) == 1

    def _group(self, place: int) -> str:
        return " ".join(word for word in self._sample.groups[place].split() if word not in _NEUTRAL)

    def _is_kin(self, place: int) -> bool:
        return any(set(self._group(place).split()) <= set(group.split()) for group in self._groups | {""})

    def _is_yes_or_no(self, place: int) -> bool:
        """Under `Part`, an N among no other directions may mean no, and not the north half."""
        cells = {*map(tidy_cell, self._sample.cells[place])}
        return {"N"} <= cells <= {"N", "Y"} and "half" not in words_of(self._sample.names[place])

    def _is_of_heights(self, place: int) -> bool:
        return (
            self._sample.share(
                place, lambda cell: re.search("(?i)CGVD|NAVD|MSL|KB|GL|ground|kelly|sea", cell)
            )
            >= 0.5
        )


def _part_headed(heading: str) -> str:
    """`NE` from `N.E. 1/4` or `NE Acres`, and empty text from a heading that names no quarter or half."""
    text = re.sub(r"\.|[ _](?:ACRES|AC|QTR|QUARTER)$", "", tidy_cell(heading))
    return text if _DIRECTION.fullmatch(text) else ""


def _first_parcel(text: str) -> tuple[Parcel, bool] | None:
    """And whether a meridian had to be supplied."""
    for meridian in (None, "W1", "W4"):
        try:
            return parse(text, meridian).parcels[0], meridian is not None
        except DLSError:
            continue
    return None
