"""Setting out circular curves. Lengths are in any one unit."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..geodesy._checks import refuse_if
from ..geodesy.spheroid import Floats, floats


class Curve(NamedTuple):
    tangent: Floats  # from either end to the apex
    external: Floats  # from the apex to the middle of the curve
    arc: Floats
    chord: Floats
    segment_area: Floats  # between the arc and its chord


class Peg(NamedTuple):
    deflection_deg: Floats  # from the tangent, at the start of the curve
    chord: Floats
    along_tangent: Floats
    off_tangent: Floats


class ChordOffsets(NamedTuple):
    first: Floats  # from the tangent
    later: Floats  # from the chord before, produced


def circular_curve(radius: ArrayLike, central_angle_deg: ArrayLike) -> Curve:
    """The parts of a curve. Its central angle is 180° less the angle between the tangents."""
    r, half = _radius(radius), np.radians(central_angle_deg) / 2
    segment = r**2 * (half - np.sin(2 * half) / 2)
    return Curve(r * np.tan(half), r * (1 / np.cos(half) - 1), 2 * r * half, 2 * r * np.sin(half), segment)


def peg(radius: ArrayLike, arc: ArrayLike) -> Peg:
    """The place of a peg at a distance along the curve, by deflection and chord or by offsets."""
    r = _radius(radius)
    angle = floats(arc) / r
    return Peg(np.degrees(angle / 2), 2 * r * np.sin(angle / 2), r * np.sin(angle), r * (1 - np.cos(angle)))


def chord_offsets(radius: ArrayLike, chord: ArrayLike) -> ChordOffsets:
    """Galbraith's way, with chain alone: produce each chord and step aside."""
    later = floats(chord) ** 2 / _radius(radius)
    return ChordOffsets(later / 2, later)


def _radius(radius: ArrayLike) -> Floats:
    refuse_if(floats(radius) <= 0, "A radius is greater than zero")
    return floats(radius)
