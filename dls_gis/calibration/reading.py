"""Which columns of survey data mean what: labelled polygons or points, from every layer that has them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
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
from ..legal.description import Description
from ..legal.parcel import QUARTERS, Parcel
from ..legal.read import parse
from ..lookup.reading import Column, Texts
from ..shapes.wkb import Paths, read_wkb
from ..survey.parcels import Parcels
from ..survey.sheets import Bools
from ..survey.systems import PRINCIPAL_LON
from .control import CENTRE, OUTSIDE, ROADS, UNSAID, Survey
from .figures import Figures
from .lots import gathered, lot_reader

# From a coordinate system, as the door's tables and `Choices` give it, to the way from it to NAD83
References = Callable[[Any], Reference]

UNREAD = "whose label cannot be read as one parcel"
_UNPLACED = "whose position cannot be read"
_UNKNOWN_POST = "marking no corner or centre"
# The survey's x and y in Web Mercator, in which Manitoba publishes. No other system in use comes near them.
_WEB_MERCATOR = ("EPSG:3857", (-14e6, 6.2e6), (-9.6e6, 8.9e6))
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
    if len(refusals) == reader.layers:
        raise FileError("\n".join(refusals))
    for refusal in refusals:
        notify(f"Passed over: {refusal.split('. ')[0]}")
    if reader.first_fault:
        if not reader.lot_names and not any(each.size for each in reader.parcels):
            raise FileError(f"No row of {name} can be used. {reader.first_fault}")
        notify(reader.first_fault)
    lots, astray = gathered(reader.lot_names, reader.lot_paths)
    return Survey(
        Parcels._make(map(np.concatenate, zip(*reader.parcels))),
        Figures._make(map(np.concatenate, zip(*reader.figures))),
        np.array(reader.spots, dtype=np.int64),
        reader.left_out + Counter({OUTSIDE: astray}),
        lots,
    )


class _Reader:
    def __init__(self, choices: Choices, references: References, notify: Notify) -> None:
        self._choices, self._references, self._notify = choices, references, notify
        self.parcels: list[Parcels] = []
        self.figures: list[Figures] = []
        self.spots: list[int] = []
        self.left_out: Counter[str] = Counter()
        self.lot_names: list[str] = []
        self.lot_paths: list[Paths] = []
        self.first_fault, self.layers = "", 0

    def read(self, table: Table, label: str) -> None:
        self.layers += 1
        first = next(table.batches, None)
        if first is None:
            raise _NoLabelsError(f"{label} has no rows")
        keys = [name_key(name) for name in table.names]
        lots_of = lot_reader(keys, first)
        names, places = self._sources(table, first, label, lots_of is not None)
        corner = self._choices.columns.get("corner")
        corners = [column_place(table.names, corner)] if corner else _named(keys, _CORNER_NAMES)
        crs = self._crs(table, first, places, label)
        named = names.in_words(table.names) if names else "lots by their names"
        self._notify(f"{label}: {named}, and {places.in_words(table.names)}")

        for rows in chain([first], table.batches):
            paths, misplaced = _paths(places, rows, crs)
            figures = Figures.of(paths, len(rows))
            is_lot = self._add_lots(lots_of(rows) if lots_of else [""] * len(rows), paths)
            is_road = _roads(rows, keys) & ~is_lot
            self.left_out[ROADS] += int(is_road.sum())
            texts: Sequence[Any] = [""] * len(rows)
            faults = {row: (_UNPLACED, error) for row, error in misplaced.items()}
            if names:
                texts, unread = names.descriptions(_completed(rows, keys, names, figures))
                faults = {**{row: (UNREAD, error) for row, error in unread.items()}, **faults}
            marks = rows.columns[corners[0]] if corners else [None] * len(rows)
            wanted = ~is_road & ~is_lot
            kept = self._add_parcels(texts, marks, wanted, faults)
            self.figures.append(Figures(figures.spots[kept], figures.area[kept]))
            for row in sorted(row for row in faults if wanted[row]):
                self.left_out[faults[row][0]] += 1
                self.first_fault = self.first_fault or f"{label}, row {rows.numbers[row]}: {faults[row][1]}"

    def _add_lots(self, names: list[str], paths: Paths) -> Bools:
        is_lot = np.array([bool(name) for name in names])
        own = paths.take(is_lot[paths.owner])
        self.lot_paths.append(own._replace(owner=len(self.lot_names) + np.cumsum(is_lot)[own.owner] - 1))
        self.lot_names += filter(None, names)
        return is_lot

    def _add_parcels(
        self,
        labels: Sequence[Any],
        marks: Sequence[Any],
        wanted: Bools,
        faults: dict[int, tuple[str, DLSError]],
    ) -> list[int]:
        """The rows that were added, with the everyday labels first. The others' `faults` are recorded."""
        numbers, codes, outcomes = Column(Texts.of(labels), self._choices.meridian).planned
        is_common = np.array([*(isinstance(each.reading, Description) for each in outcomes), False])[codes]
        common: list[tuple[int, int]] = []
        others: list[tuple[int, int]] = []
        parcels: list[Parcel] = []
        for row in np.flatnonzero(wanted).tolist():
            spot = _spot(cell_text(marks[row]))
            if row in faults:
                continue
            if isinstance(spot, DLSError):
                faults[row] = _UNKNOWN_POST, spot
            elif is_common[row]:
                common.append((row, spot))
            else:
                try:
                    parcel, spot = self._parcel(labels[row], spot)
                except DLSError as error:
                    faults[row] = UNREAD, error.with_traceback(None)
                    continue
                parcels.append(parcel)
                others.append((row, spot))
        self.parcels += [numbers.take([row for row, _ in common]).parcels(), Parcels.of(parcels)]
        self.spots += [spot for _, spot in common + others]
        return [row for row, _ in common + others]

    def _parcel(self, label: object, spot: int) -> tuple[Parcel, int]:
        text = name_key(cell_text(label) or "").upper()
        corner = _CORNER_OF.match(text)
        parcel, *others = parse(
            text[corner.end() :] if corner else text, meridian=self._choices.meridian
        ).parcels
        if others:
            raise DLSError(f"{text[:60]!r} names several parcels")
        return parcel, QUARTERS.index(corner[1] + corner[2]) if corner else spot

    def _sources(self, table: Table, first: Rows, label: str, has_lots: bool) -> tuple[Source | None, Source]:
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
        axes = [axis for axis in (("lat", "lon"), ("x", "y")) if set(axis) <= set(roles)]
        places = places or [Source({role: roles.index(role) for role in axis}) for axis in axes[:1]]
        if not names and not has_lots:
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
        return max(names, key=lambda source: self._detail(source, first), default=None), places[0]

    def _detail(self, source: Source, rows: Rows) -> tuple[int, bool]:
        """How much of a sample's labels a source makes out. Separate columns win a tie."""
        sample, detail = rows.take(range(0, len(rows), max(len(rows) // 400, 1))), 0
        for text in source.descriptions(sample)[0]:
            try:
                parcel = parse(
                    cell_text(text) or "",
                    meridian=self._choices.meridian or "W1" * ("meridian" in source.columns) or None,
                ).parcels[0]
            except DLSError:
                continue
            # A label with both a quarter and an LSD more likely names one place twice.
            detail += 1 + bool(parcel.section) + (1 if parcel.parts else 2 * bool(parcel.lsd))
            detail += bool(parcel.township_letter or parcel.range_letter)
        return detail, "township" in source.columns

    def _crs(self, table: Table, first: Rows, places: Source, label: str) -> Reference:
        crs = self._choices.from_crs or (None if places.columns else table.crs)
        if crs is None and "x" in places.columns:
            code, least, greatest = _WEB_MERCATOR
            xy = np.array(places.coordinates(first)[0])
            if ((xy > least) & (xy < greatest)).all(axis=1).mean() > 0.5:
                crs = code
                self._notify(f"Its x and y can only be Web Mercator, {code}, and are taken so")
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


def _paths(places: Source, rows: Rows, crs: Reference) -> tuple[Paths, dict[int, DLSError]]:
    coordinates, faults = places.coordinates(rows) if places.columns else ([], {})
    paths = Paths.of_points(*np.array(coordinates).T) if places.columns else read_wkb(rows.shapes)
    return paths._replace(shapes=paths.shapes.transformed(crs.to_model)), faults


@lru_cache(maxsize=256)
def _spot(cell: str | None) -> int | DLSError:
    named = tidy_cell(name_key(cell or ""))
    corner = _CORNER.fullmatch(named)
    if corner:
        return QUARTERS.index(corner[1] + corner[2])
    if named in ("", "C", "CENTRE", "CENTER"):
        return CENTRE if named else UNSAID
    return DLSError(f"Cannot read {named[:40]!r} as a corner: write NE, NW, SE, SW or centre")


def _completed(rows: Rows, keys: list[str], names: Source, figures: Figures) -> Rows:
    """Manitoba keeps the A of Range 29A in a column of its own. Saskatchewan writes W1 as 1."""
    columns = list(rows.columns)
    for place in _named(keys, tuple(_LETTER_NAMES)):
        numbers = names.columns.get(_LETTER_NAMES[keys[place]])
        if numbers is not None:
            columns[numbers] = [
                tidy_cell(n) + tidy_cell(a) if a else n for n, a in zip(columns[numbers], columns[place])
            ]
    if "meridian" in names.columns and "side" not in names.columns:
        place, sides = (
            names.columns["meridian"],
            np.where(figures.spots[:, CENTRE].real > PRINCIPAL_LON, "E1", "W1"),
        )
        cells = zip(columns[place], columns[names.columns["range"]], sides.tolist())
        columns[place] = [
            side if tidy_cell(cell) == "1" and not tidy_cell(range_).endswith(("W", "E")) else cell
            for cell, range_, side in cells
        ]
    return replace(rows, columns=columns)


def _roads(rows: Rows, keys: list[str]) -> Bools:
    """Whether each row says that it is a road allowance, as Alberta's do."""
    is_road = np.zeros(len(rows), dtype=bool)
    for place in _named(keys, _ROAD_NAMES):
        is_road |= [tidy_cell(cell) not in ("", "N", "NO", "FALSE") for cell in rows.columns[place]]
    for place in _named(keys, ("descriptor",)):
        is_road |= [bool(_ROAD.match(cell_text(cell) or "")) for cell in rows.columns[place]]
    return is_road
