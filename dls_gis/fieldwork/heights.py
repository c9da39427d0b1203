"""Heights by vertical angles, by the barometer and by boiling water; and distance from a known height.

Lengths are in the unit of `radius`, the earth's radius along the sight: see `Spheroid.radius_in_azimuth`.
`refraction` is the books' coefficient, the angle of refraction over the angle at the earth's centre.
It is half of today's coefficient, and 0.07 unless you give another.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..errors import DLSError
from ..geodesy._checks import refuse_if
from ..geodesy.spheroid import Floats, floats

__all__ = [
    "barometric_rise_ft",
    "boiling_point_height",
    "curvature_and_refraction",
    "distance_by_depression",
    "height_from_dip",
    "horizon_dip_deg",
    "refraction_coefficient",
    "rise_by_one_angle",
    "rise_by_reciprocal_angles",
]

_REFRACTION = 0.07  # Deville and King's, for the prairies


class Boiling(NamedTuple):
    height_ft: Floats
    approximate_height_ft: Floats
    barometer_in: Floats


def rise_by_one_angle(
    sea_level_distance: ArrayLike,
    elevation_deg: ArrayLike,
    radius: ArrayLike,
    *,
    refraction: ArrayLike = _REFRACTION,
    station_height: ArrayLike = 0,
) -> Floats:
    """Level by a vertical angle from one end.

    Parameters
    ----------
    sea_level_distance, elevation_deg
        The sight's length at sea level, and its angle. A depression is negative.
    radius, refraction, station_height
        The earth's radius, the books' coefficient, and the instrument's height above the sea.

    Returns
    -------
    Floats
        The height of the signal above the instrument.

    Examples
    --------
    >>> print(rise_by_one_angle(52_800, 1, radius=20_970_000).round())
    979.0
    """
    central, elevation = floats(sea_level_distance) / floats(radius), np.radians(elevation_deg)
    distance, k = central * (floats(radius) + floats(station_height)), floats(refraction)
    return floats(distance * np.sin(elevation + (0.5 - k) * central) / np.cos(elevation + (1 - k) * central))


def rise_by_reciprocal_angles(
    distance: ArrayLike, zenith_here_deg: ArrayLike, zenith_there_deg: ArrayLike, radius: ArrayLike
) -> Floats:
    """Level by zenith distances from both ends, which frees the result of refraction.

    Parameters
    ----------
    distance, zenith_here_deg, zenith_there_deg, radius
        The distance at this station's height, the angle at each end, and the earth's radius.

    Returns
    -------
    Floats
        The far station's height above this one.

    Examples
    --------
    >>> print(rise_by_reciprocal_angles(52_800, 89, 91.124, radius=20_970_000).round())
    979.0
    """
    half = np.radians(floats(zenith_there_deg) - floats(zenith_here_deg)) / 2
    return floats(floats(distance) * np.sin(half) / np.cos(half + floats(distance) / floats(radius) / 2))


def refraction_coefficient(
    distance: ArrayLike, zenith_here_deg: ArrayLike, zenith_there_deg: ArrayLike, radius: ArrayLike
) -> Floats:
    """Measure the refraction by zenith distances from both ends.

    Parameters
    ----------
    distance, zenith_here_deg, zenith_there_deg, radius
        The distance, the angle at each end, and the earth's radius.

    Returns
    -------
    Floats
        The books' coefficient.

    Examples
    --------
    >>> print(refraction_coefficient(52_800, 89, 91.124, radius=20_970_000).round(2))
    0.07
    """
    central_deg = np.degrees(floats(distance) / floats(radius))
    return floats(
        (180 + central_deg - floats(zenith_here_deg) - floats(zenith_there_deg)) / (2 * central_deg)
    )


def curvature_and_refraction(
    distance: ArrayLike, radius: ArrayLike, *, refraction: ArrayLike = _REFRACTION
) -> Floats:
    """How far a level sight rises above the level surface.

    Parameters
    ----------
    distance, radius, refraction
        The sight's length, the earth's radius, and the books' coefficient.

    Returns
    -------
    Floats
        What to take from a reading of the staff.

    Examples
    --------
    >>> print(curvature_and_refraction(5280, radius=20_900_000).round(2))
    0.57
    """
    return floats((0.5 - floats(refraction)) * floats(distance) ** 2 / floats(radius))


def height_from_dip(dip_deg: ArrayLike, radius: ArrayLike, *, refraction: ArrayLike = _REFRACTION) -> Floats:
    """A height from the dip of the sea's horizon (Galbraith).

    Parameters
    ----------
    dip_deg, radius, refraction
        The dip below the level, the earth's radius, and the books' coefficient.

    Returns
    -------
    Floats
        The height above the sea.

    Examples
    --------
    >>> print(height_from_dip(0.5, radius=20_900_000).round())
    911.0
    """
    return floats(floats(radius) * ((1 + floats(refraction)) * np.tan(np.radians(dip_deg))) ** 2 / 2)


def horizon_dip_deg(height: ArrayLike, radius: ArrayLike, *, refraction: ArrayLike = _REFRACTION) -> Floats:
    """How far the sea's horizon lies below the level (Galbraith, who takes 0.08 for the refraction).

    Parameters
    ----------
    height, radius, refraction
        The eye's height above the sea, the earth's radius, and the books' coefficient.

    Returns
    -------
    Floats
        The dip.

    Examples
    --------
    >>> print(horizon_dip_deg(911, radius=20_900_000).round(3))
    0.5
    """
    refuse_if(floats(height) < 0, "The eye is above the sea")
    refuse_if(floats(radius) <= 0, "A radius is greater than zero")
    refuse_if(
        np.abs(floats(refraction)) >= 0.5, "With a coefficient of refraction of 0.5 there is no horizon"
    )
    return floats(
        np.degrees(np.arctan(np.sqrt(2 * floats(height) / floats(radius)) / (1 + floats(refraction))))
    )


def distance_by_depression(
    depression_deg: ArrayLike, height: ArrayLike, radius: ArrayLike, *, refraction: ArrayLike = _REFRACTION
) -> Floats:
    """The distance of a point on the sea (Galbraith). Near the horizon it depends heavily on the refraction.

    Parameters
    ----------
    depression_deg
        The point's angle below the level. To a sextant's angle from the horizon, add `horizon_dip_deg`.
    height, radius, refraction
        The eye's height above the sea, the earth's radius, and the books' coefficient.

    Returns
    -------
    Floats
        The distance at sea level.

    Examples
    --------
    >>> print(distance_by_depression(2.30233, 2861.5, radius=20_921_200, refraction=0.08).round(-1))
    73900.0
    """
    refuse_if(
        floats(depression_deg) <= horizon_dip_deg(height, radius, refraction=refraction),
        "The sight passes over the horizon: a depression is positive, and greater than the dip",
    )
    refuse_if(floats(depression_deg) > 90, "A depression is at most 90°")
    depression, above, k = (
        np.radians(floats(depression_deg)),
        floats(height) / floats(radius),
        floats(refraction),
    )
    first = 2 * above / (np.tan(depression) + np.sqrt(np.tan(depression) ** 2 - 2 * (1 - 2 * k) * above))
    central = before = first
    for _ in range(100):
        before, central = (
            central,
            above * np.cos(depression + k * central) / np.sin(depression - (0.5 - k) * central),
        )
    # On the very horizon the repetition does not settle, and the first value serves.
    return floats(floats(radius) * np.where(np.abs(central - before) <= 1e-7 * first, central, first))


def boiling_point_height(boiling_f: ArrayLike, air_f: ArrayLike) -> Boiling:
    """A height from the temperature at which water boils, within 6 ft of the Survey of India's Table XX.

    It assumes 29.92 inches at sea level. Each 0.1 inch by which the weather differs moves it about 90 ft.

    Parameters
    ----------
    boiling_f, air_f
        The temperatures of the water, from 170° to 212° Fahrenheit, and of the air.

    Returns
    -------
    Boiling
        `height_ft` above the sea; `approximate_height_ft`, before the air's temperature is allowed for; and
        the pressure, `barometer_in`.

    Examples
    --------
    >>> print(boiling_point_height(208.14, air_f=78.5).height_ft.round())
    2228.0
    """
    boiling = floats(boiling_f) + 0 * floats(air_f)
    refuse_if(
        (boiling < 170) | (boiling > 212), "The table is for boiling points from 170° to 212° Fahrenheit"
    )
    log_ratio = 5.2034 * (212 - boiling) / (boiling + 390.14)  # fitted to Regnault's pressures
    rough = 60158.6 * log_ratio
    # The air is taken to cool by a degree in 330 ft.
    height = rough * (1 + (floats(air_f) + rough / 660 - 32) / 480)
    return Boiling(floats(height), floats(rough), floats(29.9218 * 10**-log_ratio))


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
    """The rise between two barometers.

    Parameters
    ----------
    lower_pressure, upper_pressure, lower_air_f, upper_air_f, lat_deg
        The pressures in any one unit, the air's temperatures in Fahrenheit, and the latitude.
    lower_mercury_warmer_f
        The lower barometer's own temperature less the upper's: zero for aneroids.
    lower_height_ft, method
        The lower station's height above the sea, and `loomis` or `baily`.

    Returns
    -------
    Floats
        Feet.

    Examples
    --------
    >>> print(barometric_rise_ft(30, 27, 32, 32, lat_deg=45, method="baily").round())
    2761.0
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
