"""A title's metes and bounds, placed on the map as the layers `parcel` and `courses`."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from ..datums.reference import NATIVE, Reference
from ..errors import DLSError
from ..fieldwork.calls import Course, read_calls
from ..fieldwork.figure import Figure, Points, azimuth_deg, run
from ..fieldwork.notation import write_bearing
from ..geodesy.positions import direct
from ..geodesy.spheroid import Floats
from ..geodesy.units import ACRE_M2, HECTARE_M2
from ..ground.model import Model
from ..lookup.location import Location
from ..shapes import measures
from .traverse_start import Start, find_start

# Names fit a shapefile. Any value may be None.
PARCEL_FIELDS: dict[str, type] = {
    "start": str,
    "status": str,
    "area_ha": float,
    "area_acres": float,
    "length_m": float,
    "misclose_m": float,
    "precision": int,
    "accuracy_m": float,
    "note": str,
}
COURSE_FIELDS: dict[str, type] = {
    "course": int,
    "kind": str,
    "call": str,
    "bearing": str,
    "azimuth": float,
    "length_m": float,
    "chord_m": float,
    "radius_m": float,
    "delta_deg": float,
    "adjust_m": float,
}
_FARTHEST_M = 50_000
_FARTHEST_MERIDIAN_DEG = 4


class Run(NamedTuple):
    """A traverse that has been run. Rings and lines are rows of x and y in the reference that was asked for.

    `parcel` is the one row of its layer, and `ring` is None if the figure is `open` or `crossed`.
    `courses` has a row for each of `lines`: every course, and last any `misclosure` not balanced away.
    """

    parcel: dict[str, Any]
    ring: Floats | None
    courses: list[dict[str, Any]]
    lines: list[Floats]
    notes: tuple[str, ...]


def run_traverse(
    rows: Iterable[Mapping[Any, Any]],
    start: Any,
    model: Model,
    reference: Reference = NATIVE,
    *,
    units: str | None = None,
    balance: bool = False,
    meridian_lon: float | None = None,
) -> Run:
    """Run the calls in `rows` from `start`: see `read_calls` and `find_start`.

    All bearings are from one true meridian: that through the starting point, or `meridian_lon`.
    """
    courses, notes = read_calls(rows, units)
    origin, figure = find_start(start, model, reference), run(courses, balance)
    reach_m = max(float(np.abs(line).max()) for line in figure.lines)
    if reach_m > _FARTHEST_M:
        raise DLSError(
            f"The courses reach {reach_m / 1000:,.0f} km from the start, and the limit is "
            f"{_FARTHEST_M // 1000} km: check their units"
        )
    convergence_deg = _convergence_deg(origin, meridian_lon)

    def in_degrees(points: Points) -> tuple[Floats, Floats]:
        # The plane is the azimuthal equidistant about the start.
        azimuth = np.degrees(np.arctan2(points.real, points.imag)) + convergence_deg
        end = direct(measures.spheroid(model), origin.lat, origin.lon, azimuth, np.abs(points))
        return end.lon_deg, end.lat_deg

    def placed(points: Points) -> Floats:
        return np.column_stack(reference.from_model(*in_degrees(points)))

    notes = [*origin.notes, *figure.notes, *notes]
    if origin.parcel:
        notes += [*_strays(origin.parcel, *in_degrees(np.concatenate(figure.lines))), *origin.parcel.notes]
    if reference.note:
        notes.append(reference.note)
        if not origin.parcel:
            notes.append("The starting coordinates were taken to be on that datum too")
    notes = [note if note.endswith(".") else f"{note}." for note in notes]

    lines = list(figure.lines)
    records = [_course_row(n, *pair) for n, pair in enumerate(zip(courses, lines), 1)]
    if figure.gap and not balance:
        lines.append(lines[-1][-1] + np.array([0, figure.gap]))
        gap = Course(azimuth_deg(figure.gap), abs(figure.gap))
        records.append({**_course_row(len(lines), gap, lines[-1]), "kind": "misclosure", "call": None})
    ring = None
    if figure.ring is not None:
        ring = placed(figure.ring)
        ring[-1] = ring[0]
    return Run(_parcel_row(origin, figure, notes), ring, records, list(map(placed, lines)), tuple(notes))


def _convergence_deg(origin: Start, meridian_lon: float | None) -> float:
    if meridian_lon is None:
        return 0.0
    if not abs(origin.lon - meridian_lon) <= _FARTHEST_MERIDIAN_DEG:
        raise DLSError(
            f"Bearings cannot be from the meridian of {meridian_lon:g}° at longitude {origin.lon:.2f}°: "
            "give a longitude near the parcel, negative for west"
        )
    return (origin.lon - meridian_lon) * math.sin(math.radians(origin.lat))


def _strays(parcel: Location, lon: Floats, lat: Floats) -> list[str]:
    """The wrong corner or the wrong unit gives a figure that closes perfectly, in the wrong place."""
    corners = np.array([corner[:2] for corner in parcel.corners.values()])
    # Parcels were seldom laid out to their nominal size.
    slack = np.ptp(corners, axis=0) * 0.03
    points = np.column_stack([lat, lon])
    if ((points >= corners.min(axis=0) - slack) & (points <= corners.max(axis=0) + slack)).all():
        return []
    return [f"The courses run outside {parcel.legal}: if they should not, check the corner and units."]


def _parcel_row(origin: Start, figure: Figure, notes: list[str]) -> dict[str, Any]:
    return {
        "start": origin.name,
        "status": figure.status,
        "area_ha": figure.area_m2 and round(figure.area_m2 / HECTARE_M2, 6),
        "area_acres": figure.area_m2 and round(figure.area_m2 / ACRE_M2, 6),
        "length_m": round(figure.perimeter_m, 4),
        "misclose_m": round(abs(figure.gap), 4),
        "precision": figure.precision,
        "accuracy_m": origin.parcel.accuracy_m if origin.parcel else None,
        "note": " ".join(notes),
    }


def _course_row(number: int, course: Course, line: Points) -> dict[str, Any]:
    """The course as it was called, and `adjust_m`, by how much balancing moved its end from its start."""
    azimuth = math.radians(course.azimuth_deg)
    as_called = course.chord_m * complex(math.sin(azimuth), math.cos(azimuth))
    is_curve = bool(course.delta_deg)
    return {
        "course": number,
        "kind": "tie" if course.is_tie else "curve" if is_curve else "line",
        "call": course.call,
        "bearing": write_bearing(course.azimuth_deg),
        "azimuth": round(course.azimuth_deg, 7),
        "length_m": round(course.length_m, 4),
        "chord_m": round(course.chord_m, 4) if is_curve else None,
        "radius_m": round(course.radius_m, 4) if is_curve else None,
        "delta_deg": round(course.delta_deg, 7) if is_curve else None,
        "adjust_m": round(float(abs(line[-1] - line[0] - as_called)), 4),
    }
