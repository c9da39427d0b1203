"""The figure that a traverse makes on a plane: its closure, balance and area.

A point is a complex number of metres from the starting point: east is real and north imaginary.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..geodesy.arrays import NDArray
from .calls import Course
from .chaining import compass_rule, latitude_and_departure
from .curves import circular_curve, peg
from .notation import write_bearing

Points = NDArray[np.complex128]

CLOSED_PRECISION = 5000  # what a modern legal survey must reach
DRAWN_PRECISION = 300  # what compass and chain could; a wider gap is a blunder or a missing course
_NIL_M = 0.001
_CURVE_DRAWN_WITHIN_M = 0.005


@dataclass(frozen=True)
class Figure:
    """`status` is `closed`, `misclosed`, `balanced`, `open` or `crossed`. The last two have no ring or area.

    `lines` has the points of each course, balanced if that was asked. `gap` leads from the end of the last
    course, before any balancing, to the point of commencement. `ring` runs anticlockwise.
    """

    status: str
    lines: list[Points]
    gap: complex
    perimeter_m: float
    ring: Points | None
    area_m2: float | None
    notes: list[str]

    @property
    def precision(self) -> int | None:
        """The N of "one in N"; None if the figure closes within a millimetre."""
        return round(self.perimeter_m / abs(self.gap)) if self.gap else None


def azimuth_deg(step: complex) -> float:
    return float(np.degrees(np.arctan2(step.real, step.imag)) % 360)


def run(courses: Sequence[Course], balance: bool = False) -> Figure:
    """Lay the courses end to end, and judge the closure. `balance` applies the compass rule, ties apart."""
    ties = sum(course.is_tie for course in courses)
    north, east = latitude_and_departure([c.azimuth_deg for c in courses], [c.chord_m for c in courses])
    lengths = np.array([course.length_m for course in courses[ties:]])
    steps, perimeter = east + 1j * north, float(lengths.sum())
    gap = complex(-steps[ties:].sum())
    gap = gap if abs(gap) >= _NIL_M else 0j

    notes = []
    status = "closed" if abs(gap) * CLOSED_PRECISION <= perimeter else "misclosed"
    if gap:
        missed = f"{abs(gap):,.3f} m (1 in {round(perimeter / abs(gap)):,})"
        is_blunder = abs(gap) * DRAWN_PRECISION > perimeter
        if balance:
            status = "balanced"
            notes.append(f"The misclosure of {missed} was shared out by the compass rule.")
        elif is_blunder:
            status = "open"
            notes.append(
                f"The figure does not close: it misses by {missed}, so it has no parcel or area. "
                f"The point of commencement lies {write_bearing(azimuth_deg(gap))} from its end."
            )
        else:
            verdict = "closes within" if status == "closed" else "does not close: it misses by"
            notes.append(f"The figure {verdict} {missed}. The parcel's last side takes up the gap.")
        if is_blunder and balance:
            notes.append(
                "That is too much for errors of measurement: the parcel's shape is not to be trusted."
            )
        if is_blunder:
            notes += _suspects(steps[ties:], ties, perimeter)
    if balance:
        steps[ties:] = compass_rule(east[ties:], lengths) + 1j * compass_rule(north[ties:], lengths)

    corners = np.concatenate([[0], np.cumsum(steps)])
    lines = [_line(course, *corners[n : n + 2]) for n, course in enumerate(courses)]
    if status == "open":
        return Figure(status, lines, gap, perimeter, None, None, notes)

    # A title's last course runs "to the point of commencement", whatever its stated length.
    sides = [*lines[ties:-1], _line(courses[-1], corners[-2], corners[ties])]
    ring = np.concatenate([side[:-1] for side in sides] + [corners[ties : ties + 1]])
    area = _signed_area_m2(corners[ties:-1], courses[ties:])
    crossing = _crossing(ring)
    if crossing or abs(area) < _NIL_M * perimeter:
        course_of = np.repeat(np.arange(len(sides)), [len(side) - 1 for side in sides]) + ties + 1
        first, second = course_of[list(crossing or (0, -1))]
        fault = f"Courses {first} and {second} cross or touch" if crossing else "The courses enclose nothing"
        note = f"{fault}, so the figure has no parcel or area."
        return Figure("crossed", lines, gap, perimeter, None, None, [note, *(notes if balance else [])])
    return Figure(status, lines, gap, perimeter, ring if area > 0 else ring[::-1], abs(area), notes)


def _line(course: Course, start: complex, end: complex) -> Points:
    """A course's points. A curve is stretched evenly to meet an end that has been moved."""
    if not course.delta_deg:
        return np.array([start, end])
    widest_step_m = np.sqrt(8 * course.radius_m * _CURVE_DRAWN_WITHIN_M)
    share = np.linspace(0, 1, int(np.clip(np.ceil(course.length_m / widest_step_m), 4, 720)) + 1)
    pegs = peg(course.radius_m, share * course.length_m)
    azimuths = course.azimuth_deg - course.delta_deg / 2 + np.sign(course.delta_deg) * pegs.deflection_deg
    north, east = latitude_and_departure(azimuths, pegs.chord)
    points = start + east + 1j * north
    return np.asarray(points + share * (end - points[-1]))


def _signed_area_m2(corners: Points, courses: Sequence[Course]) -> float:
    """Positive anticlockwise: the polygon of chords, and the segment that each curve adds or takes."""
    from_first = corners - corners[0]
    area = float(np.sum(_cross(from_first, np.roll(from_first, -1)))) / 2
    return area - sum(
        float(circular_curve(c.radius_m, c.delta_deg).segment_area) for c in courses if c.delta_deg
    )


def _cross(one: Points, other: Points) -> NDArray[np.float64]:
    return np.asarray((np.conj(one) * other).imag)


def _crossing(ring: Points) -> tuple[int, int] | None:
    """Two sides of a closed ring that meet though they are not neighbours."""
    starts, ends = ring[:-1], ring[1:]
    west, east = np.minimum(starts.real, ends.real), np.maximum(starts.real, ends.real)
    order = np.argsort(west)
    reach = west[order].searchsorted(east[order] + _NIL_M, side="right")
    for place, side in enumerate(order):
        others = order[place + 1 : reach[place]]
        others = others[(others - side + 1) % len(starts) > 2]
        a, b, c, d = starts[side], ends[side], starts[others], ends[others]
        crosses = (_cross(b - a, c - a) * _cross(b - a, d - a) < -(_NIL_M**2)) & (
            _cross(d - c, a - c) * _cross(d - c, b - c) < -(_NIL_M**2)
        )
        met = others[crosses | _on(c, a, b) | _on(d, a, b) | _on(a, c, d) | _on(b, c, d)]
        if met.size:
            return int(min(side, met[0])), int(max(side, met[0]))
    return None


def _on(point: Points, start: Points, end: Points) -> NDArray[np.bool_]:
    side = end - start
    share = np.clip((np.conj(side) * (point - start)).real / np.maximum(np.abs(side) ** 2, 1e-30), 0, 1)
    return np.asarray(np.abs(start + share * side - point) < _NIL_M / 10)


def _suspects(steps: Points, ties: int, perimeter_m: float) -> list[str]:
    """The usual blunders that would each account for the whole gap."""
    total, near_m, notes = steps.sum(), perimeter_m / 2000, []
    for number, step in enumerate(steps, ties + 1):
        for blunder, mended in (
            ("its bearing reversed", -step),
            ("north and south exchanged", np.conj(step)),
            ("east and west exchanged", -np.conj(step)),
        ):
            if abs(total - step + mended) < near_m:
                notes.append(f"It would close if course {number} had {blunder}.")
                break
    passed = np.flatnonzero(np.abs(np.cumsum(steps)[:-3] - total) < near_m)
    if passed.size:
        last = ties + passed[0] + 1
        notes.append(
            f"It ends where course {last} does: if that leads to the point of commencement, mark it "
            "and any before it yes in a column named tie."
        )
    return notes[-3:]
