"""Running a line with chain and transit. Lengths are in any one unit."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..geodesy._checks import refuse_if
from ..geodesy.spheroid import Floats, floats


class Components(NamedTuple):
    latitude: Floats  # northing
    departure: Floats  # easting


def latitude_and_departure(azimuth_deg: ArrayLike, length: ArrayLike) -> Components:
    azimuth = np.radians(azimuth_deg)
    return Components(floats(length) * np.cos(azimuth), floats(length) * np.sin(azimuth))


def compass_rule(components: ArrayLike, lengths: ArrayLike) -> Floats:
    """Make a figure's latitudes, or departures, sum to zero: each yields as its course is long."""
    return floats(floats(components) - np.sum(floats(components)) * floats(lengths) / np.sum(floats(lengths)))


def slope_correction(length: ArrayLike, slope_deg: ArrayLike) -> Floats:
    """Take this from a length chained on a slope to make it level."""
    return floats(floats(length) * (1 - np.cos(np.radians(slope_deg))))


def trial_line_deflection_deg(deviation: ArrayLike, length: ArrayLike) -> Floats:
    """The angle through which to turn a trial line that missed its post by `deviation`."""
    return floats(np.degrees(np.arctan2(deviation, length)))


def road_corner_distance(width: ArrayLike, bend_deg: ArrayLike) -> Floats:
    """The distance between opposite corners where a road bends, along the bisector."""
    cosine = np.abs(np.cos(np.radians(bend_deg) / 2))
    refuse_if(cosine < 1e-9, "A road that turns straight back has no corner")
    return floats(floats(width) / cosine)
