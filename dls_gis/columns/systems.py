"""Coordinates whose own datum or zone is in their row or their heading, brought to one system."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import repeat
from typing import NamedTuple

import numpy as np

from ..datums import utm
from ..datums.points import Written
from ..datums.reference import NATIVE, Reference
from ..errors import IncompleteError
from ..geodesy.spheroid import Floats
from ..legal import review
from ..lookup.results import Faults
from ..survey.sheets import Bools
from .parts import plain_text
from .positions import Stated, stated_in
from .source import Source
from .table import Rows


class Remark(NamedTuple):
    rows: Bools
    sentence: str
    flag: str = ""


def speaks_of_system(source: Source) -> bool:
    return any(source.stated) or bool(source.beside.keys() & {"datum", "zone"})


class RowSystems:
    """`given` is the one system. If the user `named` it, a row that differs is believed, and flagged."""

    def __init__(self, source: Source, first: Rows, given: Reference, named: bool, nad27: Reference) -> None:
        self._source, self._given, self._named, self._nad27 = source, given, named, nad27
        self._usual = Stated("NAD27" if given.datum == "NAD27" else "modern", _zone_of(given))
        datums = {self._stated(cells).datum for cells in set(self._cells(first))}
        self.shifts = "NAD27" in datums | {self._usual.datum} and bool(datums - {"", self._usual.datum})
        self._is_mixed = len(datums - {""} | {self._usual.datum}) > 1

    def degrees(
        self, rows: Rows, x: Floats, y: Floats, written: Sequence[Written] = ()
    ) -> tuple[Floats, Floats, list[Remark], Faults]:
        """Longitudes and latitudes on the datum of the one system. A cell's word comes before its row's."""
        lon, lat = (np.array(axis) for axis in self._given.unproject(x, y))
        remarks: list[Remark] = []
        faults: Faults = {}
        kinds: dict[tuple[tuple[str, str], Stated], int] = {}
        in_cells = [Stated(one.datum, one.zone) for one in written] or repeat(Stated())
        kind = np.array([kinds.setdefault(key, len(kinds)) for key in zip(self._cells(rows), in_cells)])
        for (cells, in_cell), number in kinds.items():
            own, said = (kind == number) & ~np.isnan(x + y), in_cell.over(self._stated(cells))
            is_flat = "lat" not in self._source.columns and "pair" not in self._source.columns
            # A zone says nothing of x and y in another projection.
            is_utm = in_cell.zone or (is_flat and (self._usual.zone or not self._given.is_projected))
            system = Stated(said.datum, said.zone if is_utm else 0).over(self._usual)
            if is_utm and system.zone:
                lon[own], lat[own] = utm.to_degrees(x[own], y[own], system.zone, system.datum)
            elif is_utm and "x" in self._source.columns:
                fault = IncompleteError(
                    f"Cannot read {cells[1][:20]!r} as a UTM zone" if cells[1] else "The zone is missing"
                )
                faults.update(dict.fromkeys(np.flatnonzero(own).tolist(), fault))
                lon[own] = lat[own] = np.nan
            if system.datum != self._usual.datum:
                self.shifts = True
                shift = self._nad27 if system.datum == "NAD27" else NATIVE
                lon[own], lat[own] = self._given.to_datum(*shift.from_datum(lon[own], lat[own]))
                remarks += [Remark(own, f"Shifted from {shift.note}")] * bool(shift.note)
            remarks += self._doubts(own, cells[0], said, system._replace(zone=0) if in_cell.zone else system)
        for note, flag in {(one.note, one.flag) for one in written if one.note}:
            remarks.append(Remark(np.array([one.note == note for one in written]), note, flag))
        return lon, lat, remarks, faults

    def _doubts(self, rows: Bools, datum_cell: str, said: Stated, system: Stated) -> list[Remark]:
        if self._named and system != self._usual:
            own = _name(system.datum) + f" zone {system.zone}" * bool(system.zone)
            return [
                Remark(
                    rows,
                    f"The row is read in {own}, as it says, and not in {self._given.name}",
                    review.CONFLICT,
                )
            ]
        if not said.datum and ((datum_cell and not any(stated_in(datum_cell))) or self._is_mixed):
            cause = f"Cannot read {datum_cell[:40]!r} as a datum" if datum_cell else "The datum is blank"
            return [Remark(rows, f"{cause}, so {_name(system.datum)} is assumed", review.ASSUMED)]
        return []

    def _cells(self, rows: Rows) -> list[tuple[str, str]]:
        places = [self._source.beside.get(role) for role in ("datum", "zone")]
        datums, zones = (
            [""] * len(rows) if at is None else map(plain_text, rows.columns[at]) for at in places
        )
        return list(zip(datums, zones))

    def _stated(self, cells: tuple[str, str]) -> Stated:
        datum, zone = map(stated_in, cells)
        return Stated(datum.datum or zone.datum, zone.zone or datum.zone).over(self._source.stated)


def _name(datum: str) -> str:
    return "NAD27" if datum == "NAD27" else "NAD83"


def _zone_of(system: Reference) -> int:
    """Its UTM zone, or 0."""
    x, y = np.array([400_000.0]), np.array([5_600_000.0])
    degrees = system.unproject(x, y)
    zones = (
        zone for zone in utm.ZONES if np.allclose(utm.to_degrees(x, y, zone, system.datum), degrees, 0, 1e-6)
    )
    return next(zones, 0)
