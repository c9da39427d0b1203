"""Setting out circular curves. Lengths are in any one unit."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..geodesy._checks import refuse_if
from ..geodesy.spheroid import Floats, floats

__all__ = ["chord_offsets", "circular_curve", "peg"]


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
    """The parts of a curve.

    Parameters
    ----------
    radius, central_angle_deg
        The central angle is 180° less the angle between the tangents.

    Returns
    -------
    Curve
        `tangent` (end to apex), `external` (apex to curve), `arc`, `chord`, and `segment_area` between them.

    Examples
    --------
    >>> print(circular_curve(1000, 60).chord.round(1))
    1000.0
    """
    r, half = _radius(radius), np.radians(central_angle_deg) / 2
    segment = r**2 * (half - np.sin(2 * half) / 2)
    return Curve(r * np.tan(half), r * (1 / np.cos(half) - 1), 2 * r * half, 2 * r * np.sin(half), segment)


def peg(radius: ArrayLike, arc: ArrayLike) -> Peg:
    """The place of a peg, by deflection and chord or by offsets.

    Parameters
    ----------
    radius, arc
        The curve's radius, and the peg's distance along it.

    Returns
    -------
    Peg
        `deflection_deg` from the tangent at the start, `chord`, `along_tangent` and `off_tangent`.

    Examples
    --------
    >>> peg(radius=1000, arc=[100, 300, 800]).off_tangent.round(1).tolist()
    [5.0, 44.7, 303.3]
    """
    r = _radius(radius)
    angle = floats(arc) / r
    return Peg(np.degrees(angle / 2), 2 * r * np.sin(angle / 2), r * np.sin(angle), r * (1 - np.cos(angle)))


def chord_offsets(radius: ArrayLike, chord: ArrayLike) -> ChordOffsets:
    """Galbraith's way, with chain alone: produce each chord and step aside.

    Parameters
    ----------
    radius, chord
        The curve's radius, and the length from peg to peg.

    Returns
    -------
    ChordOffsets
        The `first`, from the tangent, and each `later` one, from the chord before.

    Examples
    --------
    >>> print(*chord_offsets(radius=4000, chord=100))
    1.25 2.5
    """
    later = floats(chord) ** 2 / _radius(radius)
    return ChordOffsets(later / 2, later)


def _radius(radius: ArrayLike) -> Floats:
    refuse_if(floats(radius) <= 0, "A radius is greater than zero")
    return floats(radius)
