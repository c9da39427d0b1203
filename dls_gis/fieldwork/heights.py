"""Heights by vertical angles and by the barometer.

Lengths are in the unit of `radius`, the earth's radius along the sight: see `Spheroid.radius_in_azimuth`.
`refraction` is the books' coefficient, the angle of refraction over the angle at the earth's centre.
It is half of today's coefficient.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ..errors import DLSError
from ..geodesy._checks import refuse_if
from ..geodesy.spheroid import Floats, floats

_REFRACTION = 0.07  # Deville and King's, for the prairies


def rise_by_one_angle(
    sea_level_distance: ArrayLike,
    elevation_deg: ArrayLike,
    radius: ArrayLike,
    *,
    refraction: ArrayLike = _REFRACTION,
    station_height: ArrayLike = 0,
) -> Floats:
    """The height of a signal above the instrument. A depression is a negative elevation."""
    central, elevation = floats(sea_level_distance) / floats(radius), np.radians(elevation_deg)
    distance, k = central * (floats(radius) + floats(station_height)), floats(refraction)
    return floats(distance * np.sin(elevation + (0.5 - k) * central) / np.cos(elevation + (1 - k) * central))


def rise_by_reciprocal_angles(
    distance: ArrayLike, zenith_here_deg: ArrayLike, zenith_there_deg: ArrayLike, radius: ArrayLike
) -> Floats:
    """The far station's height above this one, free of refraction. `distance` is at this one's height."""
    half = np.radians(floats(zenith_there_deg) - floats(zenith_here_deg)) / 2
    return floats(floats(distance) * np.sin(half) / np.cos(half + floats(distance) / floats(radius) / 2))


def refraction_coefficient(
    distance: ArrayLike, zenith_here_deg: ArrayLike, zenith_there_deg: ArrayLike, radius: ArrayLike
) -> Floats:
    central_deg = np.degrees(floats(distance) / floats(radius))
    return floats(
        (180 + central_deg - floats(zenith_here_deg) - floats(zenith_there_deg)) / (2 * central_deg)
    )


def curvature_and_refraction(
    distance: ArrayLike, radius: ArrayLike, *, refraction: ArrayLike = _REFRACTION
) -> Floats:
    """How far a level sight rises above the level surface."""
    return floats((0.5 - floats(refraction)) * floats(distance) ** 2 / floats(radius))


def height_from_dip(dip_deg: ArrayLike, radius: ArrayLike, *, refraction: ArrayLike = _REFRACTION) -> Floats:
    """The height from which the sea's horizon dips so far (Galbraith)."""
    return floats(floats(radius) * ((1 + floats(refraction)) * np.tan(np.radians(dip_deg))) ** 2 / 2)


def barometric_rise_ft(
    lower_pressure: ArrayLike,
    upper_pressure: ArrayLike,
    lower_air_f: ArrayLike,
    upper_air_f: ArrayLike,
    lat_deg: ArrayLike,
    *,
    lower_mercury_warmer_f: ArrayLike = 0,
    lower_height_ft: ArrayLike = 0,
    method: str = "loomis",
) -> Floats:
    """The rise between two barometers, by `loomis` or `baily`. Temperatures are Fahrenheit.

    `lower_mercury_warmer_f` is the lower barometer's own temperature less the upper's: zero for aneroids.
    """
    refuse_if(np.minimum(lower_pressure, upper_pressure) <= 0, "A pressure is greater than zero")
    air = 1 + (floats(lower_air_f) + floats(upper_air_f) - 64) / 900
    ratio, warmer = floats(lower_pressure) / floats(upper_pressure), floats(lower_mercury_warmer_f)
    gravity = np.cos(2 * np.radians(lat_deg))
    if method == "baily":
        return floats(60345.51 * air * (1 + 0.002695 * gravity) * np.log10(ratio / (1 + 0.0001 * warmer)))
    if method == "loomis":
        rough = air * (60158.6 * np.log10(ratio) - 2.3409 * warmer)
        aloft = 1 + (rough + 52251) / 20888629 + floats(lower_height_ft) / 10444315
        return floats(rough * (1 + 0.00265 * gravity) * aloft)
    raise DLSError(f"There is no method '{method}': they are loomis and baily")
