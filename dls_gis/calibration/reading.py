"""Which columns of survey data mean what: labelled polygons or points, from every layer that has them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Any

import numpy as np

from ..columns.finding import Hints, column_place, list_names, plausible_sources
from ..columns.headings import PART_ROLES, name_key, role_of
from ..columns.parts import tidy_cell
from ..columns.source import Source
from ..columns.table import Notify, Rows, Table, cell_text
from ..datums.reference import NATIVE, Reference
from ..errors import DLSError, FileError
from ..legal.parcel import QUARTERS, Parcel
from ..legal.read import parse
from ..shapes.wkb import read_wkb
from ..survey.parcels import Parcels
from .control import CENTRE, ROADS, UNSAID, Survey
from .figures import Figures

# From a coordinate system, as the door's tables and `Choices` give it, to the way from it to NAD83
References = Callable[[Any], Reference]

UNREAD = "whose label cannot be read as one parcel"
_CORNER_NAMES = ("corner", "cor", "cnr", "post")
# Columns that the provinces use and a user's own table would not: their names as `detect` knows them
_PROVINCIAL_NAMES = {"descriptor": "description", "plsd": "lsd"}
_ROAD_NAMES = ("ra", "road_allowance", "road allowance")
_LETTER_NAMES = {"rangeadd": "range", "townshipadd": "township"}
_COMPASS = r"([NS])(?:ORTH|OUTH)?[ .-]*([EW])(?:AST|EST)?\.?"
_CORNER = re.compile(rf"{_COMPASS}(?: ?COR(?:NER|\.)?)?")
_CORNER_OF = re.compile(rf"(?:THE )?{_COMPASS} ?COR(?:NER\b|\.|\b)[ ,:]*(?:OF )?")
_ROAD = re.compile(r"\s*(?:RA|road allowance)\b", re.IGNORECASE)


@dataclass(frozen=True)
class Choices:
    """What the user has said. `columns` are names by role: those of a `Source`, and `corner`."""

    columns: Mapping[str, str] = field(default_factory=dict)
    meridian: str | None = None
    from_crs: Any = None


class _NoLabelsError(FileError):
    """A layer is not survey data, though another may be."""


def read_survey(
    name: str, layers: Iterable[tuple[str, Table]], choices: Choices, references: References, notify: Notify
) -> Survey:
    """The labelled shapes of the file `name`. Each layer has a label for messages, and its shapes as WKB."""
    reader, refusals = _Reader(choices, references, notify), []
    for label, table in layers:
        try:
            reader.read(table, label)
        except _NoLabelsError as error:
            refusals.append(str(error))
    if not reader.figures:
        raise FileError("\n".join(refusals))
    for refusal in refusals:
        notify(f"Passed over: {refusal.split('. ')[0]}")
    if reader.first_fault:
        if not reader.parcels:
            raise FileError(f"No row of {name} can be used. {reader.first_fault}")
        notify(reader.first_fault)
    figures = Figures._make(map(np.concatenate, zip(*reader.figures)))
    return Survey(
        Parcels.of(reader.parcels), figures, np.array(reader.spots, dtype=np.int64), reader.left_out
    )


class _Reader:
    def __init__(self, choices: Choices, references: References, notify: Notify) -> None:
        self._choices, self._references, self._notify = choices, references, notify
        self.parcels: list[Parcel] = []
        self.figures: list[Figures] = []
        self.spots: list[int] = []
        self.left_out: Counter[str] = Counter()
        self.first_fault = ""

    def read(self, table: Table, label: str) -> None:
        first = next(table.batches, None)
        if first is None:
            raise _NoLabelsError(f"{label} has no rows")
        names, places = self._sources(table, first, label)
        keys = [name_key(name) for name in table.names]
        corner = self._choices.columns.get("corner")
        corners = [column_place(table.names, corner)] if corner else _named(keys, _CORNER_NAMES)
        crs = self._crs(table, places, label)
        self._notify(f"{label}: {names.in_words(table.names)}, and {places.in_words(table.names)}")

        for rows in chain([first], table.batches):
            texts, faults = names.descriptions(_with_letters(rows, keys, names))
            (figures, misplaced), kept = _figures(places, rows, crs), []
            for row, is_road in enumerate(_roads(rows, keys)):
                fault = faults.get(row) or misplaced.get(row)
                if is_road:
                    self.left_out[ROADS] += 1
                    continue
                try:
                    if fault:
                        raise fault
                    self._add(texts[row], rows.columns[corners[0]][row] if corners else None)
                    kept.append(row)
                except DLSError as error:
                    self.left_out["whose position cannot be read" if row in misplaced else UNREAD] += 1
                    self.first_fault = self.first_fault or f"{label}, row {rows.numbers[row]}: {error}"
            self.figures.append(Figures(figures.spots[kept], figures.area[kept]))

    def _add(self, label: object, corner: object) -> None:
        text, named = name_key(cell_text(label) or "").upper(), tidy_cell(name_key(cell_text(corner) or ""))
        found = _CORNER_OF.match(text)
        text = text[found.end() :] if found else text
        found = found or _CORNER.fullmatch(named)
        if named and not found and named not in ("C", "CENTRE", "CENTER"):
            raise DLSError(f"Cannot read {named[:40]!r} as a corner: write NE, NW, SE, SW or centre")
        parcel, *others = parse(text, meridian=self._choices.meridian).parcels
        if others:
            raise DLSError(f"{text[:60]!r} names several parcels")
        self.parcels.append(parcel)
        self.spots.append(QUARTERS.index(found[1] + found[2]) if found else CENTRE if named else UNSAID)

    def _sources(self, table: Table, first: Rows, label: str) -> tuple[Source, Source]:
        """Which columns name the land, and which place it."""
        given = self._choices.columns
        known = replace(table, names=[_PROVINCIAL_NAMES.get(name_key(name), name) for name in table.names])
        crs = self._choices.from_crs and self._references(self._choices.from_crs)

        def candidates(roles: tuple[str, ...], naming: bool) -> list[Source]:
            try:
                columns = {r: str(column_place(table.names, given[r]) + 1) for r in roles if r in given}
                found = plausible_sources(
                    known, first, Hints(columns, False, bool(crs and crs.is_projected), naming)
                )
            except FileError as error:
                raise _NoLabelsError(f"{label}: {error}") from None
            return [source for source in found if source.gives_descriptions == naming]

        names = candidates(("description", *PART_ROLES), True)
        places = candidates(("lat", "lon", "x", "y"), False)
        # Columns with the right names are tried even if no cell reads, so that their rows can say why.
        roles = [role_of(name)[0] for name in known.names]
        names = names or [
            Source({"description": at}) for at, role in enumerate(roles) if role == "description"
        ]
        if not places and "lat" in roles and "lon" in roles:
            places = [Source({role: roles.index(role) for role in ("lat", "lon")})]
        if not names:
            raise _NoLabelsError(
                f"{label} has no columns that name the land. Give --column NAME, or --part section=NAME "
                f"and so on. Its columns are {list_names(table.names)}"
            )
        if not places:
            raise _NoLabelsError(
                f"{label} has no positions. Give --lat and --lon, or --x, --y and --from-crs"
            )
        if len(places) > 1:
            ways = " or ".join(place.as_options(table.names) for place in places)
            raise FileError(f"{label} has several positions for each row. Choose one: {ways}")
        # Official layers name a parcel several ways, some of them coarser or lacking the meridian.
        return max(names, key=lambda source: self._detail(source, first)), places[0]

    def _detail(self, source: Source, rows: Rows) -> tuple[int, bool]:
        """How much of a sample's labels a source makes out. Separate columns win a tie."""
        sample, detail = rows.take(range(0, len(rows), max(len(rows) // 400, 1))), 0
        for text in source.descriptions(sample)[0]:
            try:
                parcel = parse(cell_text(text) or "", meridian=self._choices.meridian).parcels[0]
            except DLSError:
                continue
            # A label with both a quarter and an LSD more likely names one place twice.
            detail += 1 + bool(parcel.section) + (1 if parcel.parts else 2 * bool(parcel.lsd))
            detail += bool(parcel.township_letter or parcel.range_letter)
        return detail, "township" in source.columns

    def _crs(self, table: Table, places: Source, label: str) -> Reference:
        crs = self._choices.from_crs or (None if places.columns else table.crs)
        if crs is None:
            if "lat" not in places.columns and "pair" not in places.columns:
                raise FileError(f"{label} does not say its coordinate system (CRS). Give --from-crs")
            self._notify("Latitudes and longitudes are taken as NAD83. If they are not, give --from-crs")
        found = NATIVE if crs is None else self._references(crs)
        if found.datum == "1908":
            raise FileError(f"{label} is on the 1908 theory, which has no datum. Give real positions")
        if found.note:
            self._notify(found.note)
        return found


def _named(keys: list[str], names: tuple[str, ...]) -> list[int]:
    return [place for place, key in enumerate(keys) if key in names]


def _figures(places: Source, rows: Rows, crs: Reference) -> tuple[Figures, dict[int, DLSError]]:
    if places.columns:
        coordinates, faults = places.coordinates(rows)
        return Figures.of_points(*crs.to_model(*np.array(coordinates).T)), faults
    paths = read_wkb(rows.shapes)
    return Figures.of(paths._replace(shapes=paths.shapes.transformed(crs.to_model)), len(rows)), {}


def _with_letters(rows: Rows, keys: list[str], names: Source) -> Rows:
    """Manitoba keeps the A of Range 29A in a column of its own."""
    columns = list(rows.columns)
    for place in _named(keys, tuple(_LETTER_NAMES)):
        numbers = names.columns.get(_LETTER_NAMES[keys[place]])
        if numbers is not None:
            columns[numbers] = [tidy_cell(n) + tidy_cell(a) for n, a in zip(columns[numbers], columns[place])]
    return replace(rows, columns=columns)


def _roads(rows: Rows, keys: list[str]) -> Iterator[bool]:
    """Whether each row says that it is a road allowance, as Alberta's do."""
    flags, labels = (
        [rows.columns[at] for at in _named(keys, names)] for names in (_ROAD_NAMES, ("descriptor",))
    )
    for row in range(len(rows)):
        yield any(tidy_cell(column[row]) not in ("", "N", "NO", "FALSE") for column in flags) or any(
            _ROAD.match(cell_text(column[row]) or "") for column in labels
        )
