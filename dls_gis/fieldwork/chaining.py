"""Running a line with chain and transit. Lengths are in any one unit."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..geodesy._checks import refuse_if
from ..geodesy.spheroid import Floats, floats

__all__ = [
    "compass_rule",
    "latitude_and_departure",
    "road_corner_distance",
    "slope_correction",
    "trial_line_deflection_deg",
]


class Components(NamedTuple):
    latitude: Floats  # northing
    departure: Floats  # easting


def latitude_and_departure(azimuth_deg: ArrayLike, length: ArrayLike) -> Components:
    """Resolve a course.

    Parameters
    ----------
    azimuth_deg, length
        The course's direction, clockwise from north, and its level length.

    Returns
    -------
    Components
        `latitude`, the northing, and `departure`, the easting.

    Examples
    --------
    >>> print(np.round(latitude_and_departure(30, 100), 1).tolist())
    [86.6, 50.0]
    """
    azimuth = np.radians(azimuth_deg)
    return Components(floats(length) * np.cos(azimuth), floats(length) * np.sin(azimuth))


def compass_rule(components: ArrayLike, lengths: ArrayLike) -> Floats:
    """Make a figure's latitudes, or departures, sum to zero: each yields as its course is long.

    Parameters
    ----------
    components, lengths
        The latitude, or the departure, of each course, and its length.

    Returns
    -------
    Floats
        The balanced components.

    Examples
    --------
    >>> print(compass_rule([101, -50, -49], lengths=[200, 100, 100]).tolist())
    [100.0, -50.5, -49.5]
    """
    return floats(floats(components) - np.sum(floats(components)) * floats(lengths) / np.sum(floats(lengths)))


def slope_correction(length: ArrayLike, slope_deg: ArrayLike) -> Floats:
    """Make level a length that was chained on a slope.

    Parameters
    ----------
    length, slope_deg
        The length along the slope, and the slope's angle.

    Returns
    -------
    Floats
        What to take from the length.

    Examples
    --------
    >>> print(slope_correction(100, 22).round(1))
    7.3
    """
    return floats(floats(length) * (1 - np.cos(np.radians(slope_deg))))


def trial_line_deflection_deg(deviation: ArrayLike, length: ArrayLike) -> Floats:
    """Mend a trial line that missed its post.

    Parameters
    ----------
    deviation, length
        The miss, square to the line, and the line's length.

    Returns
    -------
    Floats
        The angle through which to turn the line.

    Examples
    --------
    >>> print(f"{60 * trial_line_deflection_deg(35, 8100):.2f}′")
    14.85′
    """
    return floats(np.degrees(np.arctan2(deviation, length)))


def road_corner_distance(width: ArrayLike, bend_deg: ArrayLike) -> Floats:
    """Across a road where it bends.

    Parameters
    ----------
    width, bend_deg
        The road's width, and its change of azimuth.

    Returns
    -------
    Floats
        The distance between opposite corners, along the bisector.

    Examples
    --------
    >>> print(road_corner_distance(100, 90).round(1))
    141.4
    """
    cosine = np.abs(np.cos(np.radians(bend_deg) / 2))
    refuse_if(cosine < 1e-9, "A road that turns straight back has no corner")
    return floats(floats(width) / cosine)
