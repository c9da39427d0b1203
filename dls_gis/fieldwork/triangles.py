"""Triangles and bases. Lengths are in any one unit: that of the spheroid's axes where there is one."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..geodesy._checks import refuse_if
from ..geodesy.spheroid import Floats, Spheroid, floats

__all__ = [
    "chord_at_height",
    "plane_angles_deg",
    "reduction_to_centre_arcsec",
    "sea_level_length",
    "sides_by_sine_rule",
    "spherical_excess_arcsec",
    "three_point_resection",
    "two_point_resection",
]

_DANGER_DEG = 0.1


class Resection(NamedTuple):
    """Distances between the known points A and B and the stations X and Y."""

    ax: Floats
    bx: Floats
    ay: Floats
    by: Floats
    xy: Floats


class Fix(NamedTuple):
    """Where the station P lies from the known points A, B and C."""

    pa: Floats
    pb: Floats
    pc: Floats
    bap_deg: Floats
    bcp_deg: Floats
    error_per_arcsec: Floats


def spherical_excess_arcsec(
    spheroid: Spheroid, lat_deg: ArrayLike, side_a: ArrayLike, side_b: ArrayLike, included_deg: ArrayLike
) -> Floats:
    """By how much a triangle's angles exceed 180°.

    Parameters
    ----------
    spheroid, lat_deg, side_a, side_b, included_deg
        The figure of the earth, the mean latitude, two sides, and the angle between them.

    Returns
    -------
    Floats
        Seconds of arc.

    Examples
    --------
    >>> from dls_gis.geodesy.spheroid import CLARKE_1866_M
    >>> print(spherical_excess_arcsec(CLARKE_1866_M, 49, 20_000, 20_000, 90).round(2))
    1.01
    """
    area = floats(side_a) * floats(side_b) * np.sin(np.radians(included_deg)) / 2
    return floats(3600 * np.degrees(area / spheroid.mean_radius(lat_deg) ** 2))


def plane_angles_deg(
    observed_deg: ArrayLike, excess_arcsec: ArrayLike, weights: ArrayLike = (1, 1, 1)
) -> Floats:
    """Legendre's theorem: share out the misclosure against the weights, then take off a third of the excess.

    The three angles lie along the last axis.

    Parameters
    ----------
    observed_deg, excess_arcsec, weights
        The three angles along the last axis, the spherical excess, and each angle's weight.

    Returns
    -------
    Floats
        Three angles that sum to 180°.

    Examples
    --------
    >>> plane_angles_deg([50.001, 60.001, 70.001], excess_arcsec=3).round(6).tolist()
    [50.0, 60.0, 70.0]
    """
    observed, excess = _three(observed_deg), np.asarray(excess_arcsec, dtype=float)[..., None] / 3600
    refuse_if(_three(weights) <= 0, "Weights are greater than zero")
    doubt = 1 / _three(weights)
    misclosure = 180 + excess - observed.sum(axis=-1, keepdims=True)
    refuse_if(np.abs(misclosure) > 1, "The angles miss 180° by over a degree: one of them is a blunder")
    return floats(observed + misclosure * doubt / doubt.sum(axis=-1, keepdims=True) - excess / 3)


def sides_by_sine_rule(plane_deg: ArrayLike, first_side: ArrayLike) -> Floats:
    """Solve a plane triangle.

    Parameters
    ----------
    plane_deg, first_side
        The three angles along the last axis, and the side opposite the first.

    Returns
    -------
    Floats
        The side opposite each angle.

    Examples
    --------
    >>> sides_by_sine_rule([90, 30, 60], 100).round(1).tolist()
    [100.0, 50.0, 86.6]
    """
    sines = np.sin(np.radians(_three(plane_deg)))
    refuse_if(sines <= 0, "Each angle of a triangle lies between 0° and 180°")
    return floats(np.asarray(first_side, dtype=float)[..., None] * sines / sines[..., :1])


def reduction_to_centre_arcsec(
    observed_deg: ArrayLike,
    mark_to_left_deg: ArrayLike,
    off_centre: ArrayLike,
    left: ArrayLike,
    right: ArrayLike,
) -> Floats:
    """Correct an angle that was read beside the station's mark.

    Parameters
    ----------
    observed_deg, mark_to_left_deg
        The angle between the targets, and that from the mark clockwise to the left target.
    off_centre, left, right
        The distances from the mark to the instrument and to each target.

    Returns
    -------
    Floats
        What to add to the angle.

    Examples
    --------
    >>> print(reduction_to_centre_arcsec(90, 0, off_centre=1, left=5000, right=10_000).round(1))
    20.6
    """
    to_left = np.radians(mark_to_left_deg)
    swing = np.sin(to_left + np.radians(observed_deg)) / floats(right) - np.sin(to_left) / floats(left)
    return floats(3600 * np.degrees(floats(off_centre) * swing))


def sea_level_length(length: ArrayLike, height: ArrayLike, radius: ArrayLike) -> Floats:
    """Bring a base down to the spheroid.

    Parameters
    ----------
    length, height, radius
        The length as measured, its height above the sea, and the earth's radius.

    Returns
    -------
    Floats
        The length at sea level.

    Examples
    --------
    >>> print(sea_level_length(10_000, height=1000, radius=6_380_000).round(2))
    9998.43
    """
    return floats(floats(length) / (1 + floats(height) / floats(radius)))


def chord_at_height(sea_level_arc: ArrayLike, height: ArrayLike, radius: ArrayLike) -> Floats:
    """Raise a base from the spheroid.

    Parameters
    ----------
    sea_level_arc, height, radius
        The length at sea level, the height of its ends, and the earth's radius.

    Returns
    -------
    Floats
        The straight line between the ends.

    Examples
    --------
    >>> print(chord_at_height(10_000, height=1000, radius=6_380_000).round(2))
    10001.57
    """
    return floats(2 * (floats(radius) + floats(height)) * np.sin(floats(sea_level_arc) / floats(radius) / 2))


def two_point_resection(
    ab: ArrayLike, axy_deg: ArrayLike, bxy_deg: ArrayLike, ayx_deg: ArrayLike, byx_deg: ArrayLike
) -> Resection:
    """Fix stations X and Y, which sight each other and the known points A and B.

    Parameters
    ----------
    ab, axy_deg, bxy_deg, ayx_deg, byx_deg
        The known distance, the angle at X between A and Y, and so on. If A and B lie on opposite sides of XY,
        give B's two angles as negative.

    Returns
    -------
    Resection
        The distances `ax`, `bx`, `ay`, `by` and `xy`.

    Examples
    --------
    >>> print(two_point_resection(100, 90, 45, 45, 90).xy.round(1))
    100.0
    """

    def point(at_x_deg: ArrayLike, at_y_deg: ArrayLike) -> Floats:
        # In the complex plane, with X at 0 and Y at 1
        at_x, at_y = np.radians(at_x_deg), np.radians(at_y_deg)
        refuse_if((at_x * at_y <= 0) | (np.abs(at_x + at_y) >= np.pi), "The sights from X and Y do not meet")
        return np.asarray(np.exp(1j * at_x) * np.sin(at_y) / np.sin(at_x + at_y))

    a, b = point(axy_deg, ayx_deg), point(bxy_deg, byx_deg)
    refuse_if(np.abs(a - b) < 1e-12, "The angles put A and B in one place")
    xy = floats(ab) / np.abs(a - b)
    return Resection(xy * np.abs(a), xy * np.abs(b), xy * np.abs(a - 1), xy * np.abs(b - 1), xy)


def three_point_resection(
    ab: ArrayLike, bc: ArrayLike, abc_deg: ArrayLike, apb_deg: ArrayLike, bpc_deg: ArrayLike
) -> Fix:
    """Fix a station P, from which the known points A, B and C are seen in that order clockwise.

    The figure is taken as plane, which costs about a foot on sights of 35 to 56 miles. There is no answer
    on the circle through A, B and C, and a weak one near it.

    Parameters
    ----------
    ab, bc, abc_deg
        The known sides, and the angle between them on the side that faces P. It may exceed 180°.
    apb_deg, bpc_deg
        The angles observed at P, each under 180°.

    Returns
    -------
    Fix
        The distances `pa`, `pb` and `pc`; `bap_deg`, to add to the azimuth from A to B for that to P;
        `bcp_deg`; and `error_per_arcsec`, the mean error of P if that of each observed angle is 1″.

    Examples
    --------
    >>> print(three_point_resection(100, 100, 180, apb_deg=45, bpc_deg=45).pb.round(1))
    100.0
    """
    first, second = floats(ab), floats(bc)
    left, right, between = (np.radians(floats(angle)) for angle in (apb_deg, bpc_deg, abc_deg))
    refuse_if(np.minimum(first, second) <= 0, "A known side is longer than zero")
    refuse_if(
        (np.minimum(left, right) <= 0) | (np.maximum(left, right) >= np.pi),
        "Each angle at the station lies between 0° and 180°",
    )
    refuse_if((between <= 0) | (between >= 2 * np.pi), "The angle ABC lies between 0° and 360°")
    both = 2 * np.pi - left - right - between  # the angles at A and at C together
    refuse_if(
        np.abs(np.degrees(both) - 180) < _DANGER_DEG,
        "The station is on the danger circle, through A, B and C, where the angles do not fix it: "
        "sight another point",
    )
    ratio = second * np.sin(left) / (first * np.sin(right))
    at_a = np.arctan2(ratio * np.sin(both), 1 + ratio * np.cos(both)) % np.pi
    at_c = both - at_a
    refuse_if(
        (at_c <= 0) | (at_a + left >= np.pi) | (at_c + right >= np.pi),
        "No station sees those angles: are A, B and C clockwise, and is ABC the angle that faces it?",
    )
    pa, pb = first * np.sin(at_a + left) / np.sin(left), first * np.sin(at_a) / np.sin(left)
    pc = second * np.sin(at_c + right) / np.sin(right)
    error = np.radians(1 / 3600) * pb * np.hypot(pa / first, pc / second) / np.abs(np.sin(both))
    return Fix(pa, pb, pc, np.degrees(at_a), np.degrees(at_c), error)


def _three(values: ArrayLike) -> Floats:
    refuse_if(np.shape(values)[-1:] != (3,), "A triangle needs three values, one for each angle")
    return floats(values)
