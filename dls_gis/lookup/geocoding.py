"""A column of texts to positions. A bad row gets a status and a note, and never stops the rest."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..datums.reference import NATIVE, Reference
from ..errors import DLSError, InvalidError
from ..ground.model import Model
from ..legal import review
from ..legal.description import Description
from ..shapes import rings
from ..shapes.arrays import Transform, polygons_wkb, transformed_polygons
from ..survey.land import Pieces
from ..survey.sheets import Bools, Ints
from . import notes, text_columns
from .kinds import nts_columns
from .kinds.nts_columns import Units
from .kinds.protocol import Site
from .kinds.reading import DLS, lot_or_text
from .kinds.sites import locate_sites, outline
from .locating import DescribedLand, locate_descriptions, locate_parcels
from .reading import AskHabits, Column, Texts, habits_of
from .results import Results
from .text_columns import NOTHING, SEPARATOR, Segment, TextColumn


class Geocoded(NamedTuple):
    """The `units` of the NTS grid have their own rows. The other `rows` have their `land`, in that order."""

    results: Results
    land: Lands
    rows: Ints | None = None
    units: Units | None = None

    @property
    def are_points(self) -> Bools:
        """The rows that name a point, such as a junction, and no land."""
        found = np.zeros(len(self.results.status), dtype=bool)
        sites = [row for row, site in self.land.sites.items() if not site.polygons]
        found[sites if self.rows is None else self.rows[sites]] = True
        return found

    def polygons(self, model: Model, transform: Transform) -> list[bytes | None]:
        """Each row's land as WKB, a Polygon or a MultiPolygon."""
        shapes = self.land.polygons(model, transform)
        if self.rows is None or self.units is None:
            return shapes
        wkb = np.empty(len(self.results.status), dtype=object)
        wkb[self.rows] = np.array(shapes, dtype=object)
        wkb[self.units.rows] = np.array(self.units.shapes().transformed(transform).wkb_list(), dtype=object)
        return list(wkb)


class Lands(NamedTuple):
    """The land of the `common` rows is in `pieces`, and that of the rest in `others` or `sites`."""

    common: Bools
    pieces: Pieces
    others: dict[int, DescribedLand]
    sites: dict[int, Site]

    def polygons(self, model: Model, transform: Transform) -> list[bytes | None]:
        """Each row's land as WKB, a Polygon or a MultiPolygon."""
        wkb: list[bytes | None] = [None] * len(self.common)
        for row, site in self.sites.items():
            wkb[row] = polygons_wkb(transformed_polygons(outline(model, site), transform))
        pieces, compound = (
            self.pieces,
            {row: (found.sheets, found.rectangles) for row, found in self.others.items()},
        )
        counts, ends = pieces.counts, np.cumsum(pieces.counts)
        for row in np.flatnonzero(self.common & (counts > 1)).tolist():
            compound[row] = (
                np.full(counts[row], pieces.sheet[row]),
                pieces.rectangles[ends[row] - counts[row] : ends[row]],
            )

        alone = (self.common & (counts == 1))[pieces.owner]
        rows, sheets, sides = (
            pieces.owner[alone].tolist(),
            [pieces.sheet[pieces.owner[alone]]],
            [pieces.rectangles[alone]],
        )
        for row, (on, rectangles) in compound.items():
            if len(on) == 1 and rings.within_cells(rectangles)[0]:
                rows.append(row)
                sheets.append(on)
                sides.append(rectangles)
            else:
                wkb[row] = polygons_wkb(
                    transformed_polygons(rings.union(model.land, on, rectangles), transform)
                )
        simple = rings.quadrangles(model.land, np.concatenate(sheets), np.vstack(sides))
        for row, shape in zip(rows, simple.transformed(transform).wkb_list()):
            wkb[row] = shape
        return wkb


def geocode(
    model: Model,
    column: Sequence[object] | Texts,
    reference: Reference = NATIVE,
    meridian: str | None = None,
    kinds: str = DLS,
    habits: AskHabits | None = None,
) -> Geocoded:
    """Common shapes and NTS quarter units are read and placed on arrays, and the rest text by text.

    A chunk of a longer column needs that column's `habits`, from `reading.habits_of`.
    """
    texts = Texts.of(column)
    if kinds != DLS and model.lots.names:
        cells = texts.at(list(range(len(texts.starts) - 1)))
        texts = Texts.of([lot_or_text(model, cell, kinds) for cell in cells])
    units = None if kinds == DLS or model.datum == "1908" else nts_columns.read(texts.data, texts.starts)
    if units is None or not units.rows.size:
        found = _geocode(model, Column(texts, meridian, kinds).settle(habits))
    else:
        rest = np.ones(len(texts.starts) - 1, dtype=bool)
        rest[units.rows] = False
        rows, habits = np.flatnonzero(rest), habits or habits_of(lambda: texts, meridian, kinds)
        found = _geocode(model, Column(texts.take(rest), meridian, kinds).settle(habits))
        parts = [(rows, found.results), (units.rows, units.results())]
        found = Geocoded(Results.merged(parts) if rows.size else parts[1][1], found.land, rows, units)
    results = found.results
    said = [*results.note.segments, *notes.sentences((results.status == notes.OK, reference.note))]
    return found._replace(results=results._replace(note=TextColumn(said, trim=True)).seen_from(reference))


def _geocode(model: Model, column: Column) -> Geocoded:
    names, planned, plans = column.planned
    status_of, flags_of, said = _by_plan([plan.reading for plan in plans])
    status = status_of.take(planned)
    located = locate_parcels(model, names.parcels(), (planned != NOTHING) & (status == notes.OK))
    lon, lat, accuracy, size = located.lon, located.lat, located.accuracy_m, len(planned)

    # A row with no land is read by itself too, so that the refusal can say why.
    rows = np.flatnonzero(~located.exists & (status == notes.OK)).tolist()
    planned[rows] = NOTHING
    flags = located.review | flags_of.take(planned)
    read, which = column.each(rows)
    readings = [outcome.reading for outcome in read]
    outcomes, land = _outcomes(model, readings), Lands(located.exists, located.pieces, {}, {})
    for row, outcome in zip(rows, map(outcomes.__getitem__, which)):
        if isinstance(outcome, DLSError):
            status[row] = notes.STATUSES.index(outcome.status)
            continue
        lon[row], lat[row], accuracy[row] = outcome.lon, outcome.lat, outcome.accuracy_m
        flags[row] = review.bits(outcome.review)
        if isinstance(outcome, Site):
            land.sites[row] = outcome
        else:
            land.others[row] = outcome

    codes = np.full(size, NOTHING)
    codes[rows] = which
    legal, remarks = text_columns.legal(names, located.exists), list(map(_remarks, outcomes))
    if rows:
        named = ["" if isinstance(found, DLSError) else str(one) for one, found in zip(readings, outcomes)]
        legal = TextColumn([*legal.segments, Segment(named, codes)])
    segments = [Segment(remarks, codes), *([Segment(said, planned)] if any(said) else []), *located.notes]
    results = Results(legal, lon, lat, accuracy, status, TextColumn(segments, trim=True), flags)
    return Geocoded(results, land)


def _by_plan(readings: Sequence[Description | DLSError]) -> tuple[Ints, Ints, list[str]]:
    """Each plan's status, flags and notes. The last status and flags are for the rows with no plan."""
    statuses = [
        notes.STATUSES.index(one.status) if isinstance(one, DLSError) else notes.OK for one in readings
    ]
    flags = [0 if isinstance(one, DLSError) else review.bits(one.review) for one in readings]
    return np.array([*statuses, notes.OK]), np.array([*flags, 0]), list(map(_remarks, readings))


def _outcomes(
    model: Model, readings: Sequence[Description | DLSError]
) -> list[DescribedLand | Site | DLSError]:
    read = [reading for reading in readings if isinstance(reading, Description)]
    descriptions = [reading for reading in read if reading.parcels]
    sites = iter(locate_sites(model, [reading for reading in read if reading.others]))
    places = iter(locate_descriptions(model, descriptions) if descriptions else ())
    outcomes = [
        reading if isinstance(reading, DLSError) else next(sites) if reading.others else next(places)
        for reading in readings
    ]
    return [InvalidError(outcome) if isinstance(outcome, str) else outcome for outcome in outcomes]


def _remarks(outcome: Description | DescribedLand | Site | DLSError) -> str:
    return (
        str(outcome) if isinstance(outcome, DLSError) else "".join(note + SEPARATOR for note in outcome.notes)
    )
