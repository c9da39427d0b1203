"""The Supplement's field tables: those that are the same in every township, and that of Polaris."""

from __future__ import annotations

import calendar
from typing import Any, NamedTuple

import numpy as np

from ..geodesy.angles import to_dms
from ..survey import book
from ..survey.systems import System
from ..survey.tables import Table, Townships, columns, lines
from . import chaining, polaris

_TRIAL_LINE_LINKS = 8100
_POLARIS_TOWNSHIPS = (0, 20, 40, 60, 80)


class PolarisTable(NamedTuple):
    title: str
    columns: dict[str, list[Any]]
    notes: list[str]


def polaris_table(system: System, townships: Townships, year: int, month: int) -> PolarisTable:
    """The table that serves this month, with a column of bearings for each township's north boundary."""
    months = polaris.table_months(year, month)
    ra_hours, polar_arcmin, departure_arcsec = polaris.mean_place(months)
    numbers = lines(system, townships or _POLARIS_TOWNSHIPS, "line", 0, 1)
    lat, minutes = book.line_latitude_deg(system, numbers), np.arange(0, 24 * 60, 10)
    bearings = polaris.field_table(lat[:, None], minutes / 60, ra_hours, polar_arcmin).bearing_arcmin
    above = polaris.field_table(lat.mean(), minutes / 60, ra_hours, polar_arcmin).above_pole_arcmin
    table = columns(
        sidereal_time=[f"{minute // 60:02d}:{minute % 60:02d}" for minute in minutes],
        **{f"bearing_twp_{n}_deg": (row.round(1) / 60 % 360).round(6) for n, row in zip(numbers, bearings)},
        above_pole_arcmin=above.round().astype(int),
    )
    by_year = [[calendar.month_abbr[m] for y, m in months if y == each] for each in sorted(dict(months))]
    served = [f"{names[0]}-{names[-1]} {each}" for names, each in zip(by_year, sorted(dict(months)))]
    error_arcmin = departure_arcsec / 60 / np.cos(np.radians(lat.max()))
    noons = [f"{calendar.month_abbr[m]} {y} {_clock(polaris.noon_sidereal_hours(y, m))}" for y, m in months]
    notes = [
        f"Computed for right ascension {_clock(ra_hours)} and polar distance {polar_arcmin:.2f}'. In those "
        f"months the star's own motion moves a bearing by up to {error_arcmin:.1f}'.",
        "Add above_pole to the latitude for the altitude, without refraction.",
        f"Sidereal time at 105°W, at noon mountain standard time on the 15th: {', '.join(noons)}.",
        "It gains 3m 56.6s a day, and is 4 minutes less for each degree farther west.",
    ]
    return PolarisTable(f"Polaris in {', '.join(served)}", table, notes)


def _clock(hours: Any) -> str:
    return to_dms(hours).replace("°", "h ").replace("′", "m ").replace("″", "s")


def _trial_line_deflections(*_: object) -> dict[str, list[Any]]:
    links = np.arange(1, 150)
    return columns(
        deviation_lk=links,
        deflection_deg=chaining.trial_line_deflection_deg(links, _TRIAL_LINE_LINKS).round(6),
    )


def _slope_corrections(*_: object) -> dict[str, list[Any]]:
    slope = np.arange(1, 91) / 2
    return columns(
        slope_deg=slope,
        in_one_chain_lk=chaining.slope_correction(100, slope).round(2),
        in_eight_chains_lk=chaining.slope_correction(800, slope).round(2),
    )


def _road_corners(*_: object) -> dict[str, list[Any]]:
    bend = np.arange(1, 121)
    return columns(bend_deg=bend, corner_to_corner_lk=chaining.road_corner_distance(100, bend).round(2))


TABLES = {
    "trial-line-deflections": Table(
        "XVIII", "The turn that mends a miss in 81 chains", _trial_line_deflections
    ),
    "slope-corrections": Table("XIX", "What to take from a length chained on a slope", _slope_corrections),
    "road-corners": Table("XX", "Across the bend of a road one chain wide", _road_corners),
}
