"""Triangles and bases. Lengths are in any one unit: that of the spheroid's axes where there is one."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..geodesy._checks import refuse_if
from ..geodesy.spheroid import Floats, Spheroid, floats


class Resection(NamedTuple):
    """Distances between the known points A and B and the stations X and Y."""

    ax: Floats
    bx: Floats
    ay: Floats
    by: Floats
    xy: Floats


def spherical_excess_arcsec(
    spheroid: Spheroid, lat_deg: ArrayLike, side_a: ArrayLike, side_b: ArrayLike, included_deg: ArrayLike
) -> Floats:
    area = floats(side_a) * floats(side_b) * np.sin(np.radians(included_deg)) / 2
    return floats(3600 * np.degrees(area / spheroid.mean_radius(lat_deg) ** 2))


def plane_angles_deg(
    observed_deg: ArrayLike, excess_arcsec: ArrayLike, weights: ArrayLike = (1, 1, 1)
) -> Floats:
    """Legendre's theorem: share out the misclosure against the weights, then take off a third of the excess.

    The three angles lie along the last axis.
    """
    observed, excess = _three(observed_deg), np.asarray(excess_arcsec, dtype=float)[..., None] / 3600
    refuse_if(_three(weights) <= 0, "Weights are greater than zero")
    doubt = 1 / _three(weights)
    misclosure = 180 + excess - observed.sum(axis=-1, keepdims=True)
    refuse_if(np.abs(misclosure) > 1, "The angles miss 180° by over a degree: one of them is a blunder")
    return floats(observed + misclosure * doubt / doubt.sum(axis=-1, keepdims=True) - excess / 3)


def sides_by_sine_rule(plane_deg: ArrayLike, first_side: ArrayLike) -> Floats:
    """The sides opposite three plane angles, given the one opposite the first."""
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
    """Add this to an angle read off centre between targets that are `left` and `right` away from the mark.

    `mark_to_left_deg` is the clockwise angle at the instrument from the mark to the left target.
    """
    to_left = np.radians(mark_to_left_deg)
    swing = np.sin(to_left + np.radians(observed_deg)) / floats(right) - np.sin(to_left) / floats(left)
    return floats(3600 * np.degrees(floats(off_centre) * swing))


def sea_level_length(length: ArrayLike, height: ArrayLike, radius: ArrayLike) -> Floats:
    """A length measured at a height, brought down to the spheroid."""
    return floats(floats(length) / (1 + floats(height) / floats(radius)))


def chord_at_height(sea_level_arc: ArrayLike, height: ArrayLike, radius: ArrayLike) -> Floats:
    return floats(2 * (floats(radius) + floats(height)) * np.sin(floats(sea_level_arc) / floats(radius) / 2))


def two_point_resection(
    ab: ArrayLike, axy_deg: ArrayLike, bxy_deg: ArrayLike, ayx_deg: ArrayLike, byx_deg: ArrayLike
) -> Resection:
    """Fix stations X and Y, which sight each other and the known points A and B.

    `axy_deg` is the angle at X between A and Y, and so on. If A and B lie on opposite sides of XY,
    give B's two angles as negative.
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


def _three(values: ArrayLike) -> Floats:
    refuse_if(np.shape(values)[-1:] != (3,), "A triangle needs three values, one for each angle")
    return floats(values)
