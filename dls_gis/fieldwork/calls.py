"""A table of metes and bounds, read into courses. Whatever has two readings is refused."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from itertools import islice
from typing import Any, NamedTuple

from ..errors import AmbiguousError, DLSError, EmptyError, IncompleteError
from ..geodesy.angles import from_dms, to_dms
from .call_columns import LENGTHS, CallColumns, turn_of
from .notation import find_decimal_mark, read_bearing_deg, read_length_m, unit_m

MOST_COURSES = 1000
_OF_GEOMETRY = re.compile(
    r"radi|angle|deg|azim|direc|curv|chord|delta|unit|quad|bear|dist"
    r"|(?<![a-z])(?:arc|tie|min|sec(?!t)|link|inch|[ns]/?[ns]$|[ew]/?[ew]$)",
    re.IGNORECASE,
)
_YES, _NO = ("yes", "y", "x", "true", "1", "tie", "oui"), ("", "no", "n", "false", "0", "non")


class Course(NamedTuple):
    """A straight line, or the chord of a curve. `delta_deg` is positive to the right and zero if straight.

    A tie leads from the starting point to the point of commencement, and is no part of the boundary.
    """

    azimuth_deg: float
    chord_m: float
    radius_m: float = 0.0
    delta_deg: float = 0.0
    is_tie: bool = False
    call: str = ""

    @property
    def length_m(self) -> float:
        return self.radius_m * math.radians(abs(self.delta_deg)) if self.delta_deg else self.chord_m

    @property
    def end_azimuth_deg(self) -> float:
        return (self.azimuth_deg + self.delta_deg / 2) % 360


class Calls(NamedTuple):
    courses: list[Course]
    notes: list[str]


class _Row(NamedTuple):
    cells: dict[str, str]
    units: dict[str, float | None]  # for a length that names none, by column
    decimal_mark: str

    def length_m(self, column: str) -> float:
        text = re.sub(r"(?i)\b(?:arc|chord)\b", "", self.cells[column]).strip()
        unit = unit_m(self.cells["unit"]) if self.cells["unit"] else None
        if unit and self.units[column] and unit != self.units[column]:
            raise AmbiguousError(f"The unit '{self.cells['unit']}' is not the one in the {column} heading")
        return read_length_m(text, unit or self.units[column] or self.units["any"], self.decimal_mark)


def read_calls(rows: Iterable[Mapping[Any, Any]], units: str | None = None) -> Calls:
    """Read rows that have `bearing` and `distance`. `units` is for lengths that name none.

    A curve has `radius`, `turn` and one of `arc`, `chord` and `delta`. Its bearing is the chord's, or empty
    if it is tangent to the course before. `tie` marks the first courses as no part of the boundary.
    """
    filled = (cells for cells in map(_as_text, rows) if any(cells.values()))
    table = list(islice(filled, MOST_COURSES + 1))
    if not table:
        raise EmptyError("There are no courses: give a row for each, under the headings bearing and distance")
    if len(table) > MOST_COURSES:
        raise DLSError(f"A traverse holds at most {MOST_COURSES:,} courses")
    columns = CallColumns(table)
    cells = []
    for number, row in enumerate(table, 1):
        with _at_course(number):
            cells.append(columns.cells(row))
    defaults = {**columns.units, "any": unit_m(units) if units else None}
    mark = find_decimal_mark(row[column] for row in cells for column in LENGTHS)

    courses: list[Course] = []
    for number, row in enumerate(cells, 1):
        with _at_course(number):
            courses.append(_course(_Row(row, defaults, mark), courses[-1] if courses else None))
    if courses[-1].is_tie:
        raise IncompleteError("Every course is a tie: the boundary is missing")
    notes = _doubts(cells, courses, columns.unread)
    if columns.by_compass:
        notes.append("The compass bearings were taken as true: if they are magnetic, apply the declination.")
    return Calls(courses, notes)


@contextmanager
def _at_course(number: int) -> Iterator[None]:
    try:
        yield
    except DLSError as error:
        raise type(error)(f"Course {number}: {error}") from None


def _as_text(row: Mapping[Any, Any]) -> dict[str, str]:
    if not hasattr(row, "items"):
        raise DLSError("Give each course as a mapping, such as {'bearing': 'N 45 E', 'distance': '20 ch'}")

    def text(value: Any) -> str:
        written = " ".join(str(value).split())
        if isinstance(value, float) and math.isfinite(value):
            return f"{value:.10f}".rstrip("0").rstrip(".")
        return "" if written.lower() in ("none", "nan", "<na>", "null", "n/a", "-", "–", "—") else written

    return {str(name): text(value) for name, value in row.items()}


def _course(row: _Row, before: Course | None) -> Course:
    cells = row.cells
    if cells["tie"].lower() not in _YES + _NO:
        raise DLSError(f"'{cells['tie']}' does not say whether it is a tie: write yes, or leave it empty")
    is_tie = cells["tie"].lower() in _YES
    if is_tie and before and not before.is_tie:
        raise DLSError("A tie comes before the boundary, not within it")
    call = ", ".join(
        text if column in ("bearing", "distance", "unit") else f"{column} {text}"
        for column, text in cells.items()
        if text and column != "tie"
    )
    if cells["radius"]:
        return _curve(row, before)._replace(is_tie=is_tie, call=call)
    of_a_curve = any(cells[column] for column in ("arc", "chord", "chord bearing", "delta"))
    if of_a_curve or turn_of(cells["turn"]) or re.search(r"(?i)\b(?:arc|chord)\b", cells["distance"]):
        raise IncompleteError("A curve needs its radius")
    if cells["turn"].lower() not in (*_NO, "line", "straight"):
        raise DLSError(f"'{cells['turn']}' is no turn: that column is for a curve's left or right")
    for column in ("bearing", "distance"):
        if not cells[column]:
            raise IncompleteError(f"The {column} is missing")
    tangent = cells["bearing"].lower() == "tangent"
    azimuth = _onward_deg(before) if tangent else read_bearing_deg(cells["bearing"])
    return Course(azimuth, row.length_m("distance"), is_tie=is_tie, call=call)


def _onward_deg(before: Course | None) -> float:
    if before is None:
        raise IncompleteError("There is no course before it to be tangent to: give its bearing")
    return before.end_azimuth_deg


def _curve(row: _Row, before: Course | None) -> Course:
    cells, radius, turn = row.cells, row.length_m("radius"), turn_of(row.cells["turn"])
    if not turn:
        raise IncompleteError("A curve needs 'left' or 'right' in a turn column, as seen by one who walks it")
    lengths = {column: row.length_m(column) for column in ("arc", "chord") if cells[column]}
    if cells["distance"]:
        named, distance = re.search(r"\b(?:arc|chord)\b", cells["distance"].lower()), row.length_m("distance")
        if named:
            lengths.setdefault(named[0], distance)
    else:
        distance = 0.0
    delta = _central_angle(radius, lengths, cells["delta"])
    arc, chord = radius * delta, 2 * radius * math.sin(delta / 2)
    for name, given, computed in (
        ("arc", lengths.get("arc"), [arc]),
        ("chord", lengths.get("chord"), [chord]),
        ("central angle", cells["delta"] and radius * math.radians(from_dms(cells["delta"])), [arc]),
        ("distance", distance, [arc, chord]),
    ):
        # Allow for rounding to the link and to the minute.
        if given and all(abs(given - length) > 0.2 + radius * math.radians(1 / 60) for length in computed):
            raise AmbiguousError(f"The curve's {name} does not agree with its radius and other measures")
    delta_deg = turn * math.degrees(delta)
    return Course(
        _chord_azimuth_deg(cells, "chord" in lengths, delta_deg, before) % 360, chord, radius, delta_deg
    )


def _central_angle(radius: float, lengths: dict[str, float], delta: str) -> float:
    if "arc" in lengths:
        angle = lengths["arc"] / radius
    elif delta:
        angle = math.radians(from_dms(delta))
    elif "chord" in lengths:
        if lengths["chord"] > 2 * radius * (1 + 1e-9):
            raise DLSError("The curve's chord is longer than its diameter")
        angle = 2 * math.asin(min(lengths["chord"] / (2 * radius), 1))
    else:
        raise AmbiguousError(
            "Say how long the curve is: write its distance as '200 ft arc' or '200 ft chord', "
            "or use a column named arc, chord or delta"
        )
    if not 0 < angle < 2 * math.pi:
        raise DLSError("A curve turns through more than nothing and less than a full circle")
    return angle


def _chord_azimuth_deg(
    cells: dict[str, str], has_chord: bool, delta_deg: float, before: Course | None
) -> float:
    if cells["chord bearing"]:
        return read_bearing_deg(cells["chord bearing"])
    named = re.search(r"\b(?:chord|tangent)\b", cells["bearing"].lower())
    bearing = re.sub(r"(?i)\b(?:chord|tangent)\b:?", "", cells["bearing"]).strip()
    if not bearing:
        return _onward_deg(before) + delta_deg / 2
    if not named and not has_chord:
        raise AmbiguousError(
            f"Say whose bearing it is: 'chord {bearing}', or 'tangent {bearing}' where the curve begins. "
            "Leave it empty if the curve is tangent to the course before"
        )
    return read_bearing_deg(bearing) + (delta_deg / 2 if named and named[0] == "tangent" else 0)


def _doubts(cells: list[dict[str, str]], courses: list[Course], unread: list[str]) -> list[str]:
    """Readings that are the usual ones but could be wrong without spoiling the closure."""
    notes = []
    of_geometry = [name for name in unread if _OF_GEOMETRY.search(name)]
    if of_geometry:
        notes.append(f"These columns were not read: {', '.join(of_geometry)}.")
    bearings = [row["bearing"].lower() for row in cells]
    if any(re.search("erly|ward", bearing) for bearing in bearings):
        notes.append("Directions such as 'westerly' were taken as due west; a boundary followed may differ.")
    decimals = [found for text in bearings for found in re.findall(r"(?<![\d.])(\d+)[.,](\d+)[ ew]*$", text)]
    decimals = [found for found in decimals if len(found[1]) > 2]
    if decimals and all(re.fullmatch(r"[0-5]\d[0-5]\d?", digits) for _, digits in decimals):
        written = ".".join(decimals[0])
        notes.append(
            f"{written} was read as decimal degrees, {to_dms(float(written))}. "
            "If it is degrees, minutes and seconds, write it with spaces."
        )
    for number, (before, course) in enumerate(zip(courses, courses[1:]), 2):
        kinks = [course.azimuth_deg + way * course.delta_deg / 2 - before.end_azimuth_deg for way in (-1, 1)]
        as_given, mirrored = (abs((kink + 180) % 360 - 180) for kink in kinks)
        if mirrored < 0.05 < as_given - mirrored:
            notes.append(f"Course {number} would be tangent if it turned the other way: check its turn.")
    return notes
