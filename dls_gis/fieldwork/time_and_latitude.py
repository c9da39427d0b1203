"""Time from altitudes, and latitude on or near the meridian (Survey of India, Galbraith).

Altitudes and zenith distances are true: see `refraction`. Watches are read to 24 hours, and mean time is
counted from noon, as in the books.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..errors import DLSError
from ..geodesy._checks import refuse_if
from ..geodesy.spheroid import Floats, floats
from .astronomy import Place, hour_angle_by_altitude_deg

__all__ = [
    "latitude_by_both_transits_deg",
    "latitude_near_meridian",
    "latitude_on_meridian_deg",
    "mean_hours_by_sun_altitude",
    "mean_hours_from_sidereal",
    "sidereal_hours_by_altitude",
    "south_by_equal_altitudes_deg",
    "transit_by_equal_altitudes_hours",
    "watch_correction_s",
]

_RETARDATION = 9.8296 / 3600  # of mean time, in a sidereal hour


class Circummeridian(NamedTuple):
    lat_deg: Floats
    meridian_zenith_deg: Floats
    reduction_arcsec: Floats


def sidereal_hours_by_altitude(
    lat_deg: ArrayLike, star: Place, altitude_deg: ArrayLike, *, west: ArrayLike
) -> Floats:
    """The time from one altitude of a star. Choose one at least 10° high, and near due east or west.

    Parameters
    ----------
    lat_deg, star, altitude_deg, west
        The latitude; the star's place and true altitude; whether it has crossed the meridian.

    Returns
    -------
    Floats
        Local sidereal time.

    Examples
    --------
    >>> print(sidereal_hours_by_altitude(30.3247, Place(15.5111, 27.0369), 31.2142, west=True).round(3))
    20.041
    """
    hour = hour_angle_by_altitude_deg(lat_deg, star.dec_deg, altitude_deg, west=west)
    return floats((floats(star.ra_hours) + hour / 15) % 24)


def mean_hours_from_sidereal(sidereal_hours: ArrayLike, noon_sidereal_hours: ArrayLike) -> Floats:
    """Mean time from sidereal time.

    Parameters
    ----------
    sidereal_hours, noon_sidereal_hours
        Local sidereal time, and what it was at local mean noon.

    Returns
    -------
    Floats
        Mean time since that noon.

    Examples
    --------
    >>> print(mean_hours_from_sidereal(20.0406, noon_sidereal_hours=13.3451).round(4))
    6.6772
    """
    return floats((floats(sidereal_hours) - floats(noon_sidereal_hours)) % 24 * (1 - _RETARDATION))


def mean_hours_by_sun_altitude(
    lat_deg: ArrayLike,
    dec_deg: ArrayLike,
    altitude_deg: ArrayLike,
    equation_of_time_s: ArrayLike,
    *,
    west: ArrayLike,
) -> Floats:
    """The time from one altitude of the sun.

    Parameters
    ----------
    lat_deg, dec_deg, altitude_deg, west
        The latitude; the sun's declination and true altitude; whether it is afternoon.
    equation_of_time_s
        Mean less apparent time, as in the books. Today's almanacs give it the other sign.

    Returns
    -------
    Floats
        Local mean time since noon, negative in the morning.

    Examples
    --------
    >>> print(mean_hours_by_sun_altitude(0, 0, altitude_deg=45, equation_of_time_s=450, west=True).round(3))
    3.125
    """
    hour = hour_angle_by_altitude_deg(lat_deg, dec_deg, altitude_deg, west=west)
    return floats(hour / 15 + floats(equation_of_time_s) / 3600)


def watch_correction_s(true_hours: ArrayLike, watch_hours: ArrayLike) -> Floats:
    """What to add to a watch. The Survey of India's "error" has the other sign.

    Parameters
    ----------
    true_hours, watch_hours
        The time that was found and the watch's reading, both counted from noon or both from midnight.

    Returns
    -------
    Floats
        Seconds, positive for a slow watch.

    Examples
    --------
    >>> print(watch_correction_s(0.01, watch_hours=23.99).round(1))
    72.0
    """
    return floats(3600 * ((floats(true_hours) - floats(watch_hours) + 12) % 24 - 12))


def transit_by_equal_altitudes_hours(
    first_hours: ArrayLike,
    second_hours: ArrayLike,
    lat_deg: ArrayLike,
    dec_deg: ArrayLike,
    dec_change_arcsec_per_hour: ArrayLike = 0,
    *,
    midnight: bool = False,
) -> Floats:
    """When a body crossed the meridian, from the two times at which it stood at one altitude.

    Parameters
    ----------
    first_hours, second_hours, lat_deg, dec_deg
        The watch's two readings, the latitude, and the declination at transit.
    dec_change_arcsec_per_hour, midnight
        The sun's motion northward: a star has none. Set `midnight` for an afternoon and the next morning.

    Returns
    -------
    Floats
        The watch's reading at transit: for the sun, at apparent noon or midnight.

    Examples
    --------
    >>> print(transit_by_equal_altitudes_hours(9, 15, 51, dec_deg=0, dec_change_arcsec_per_hour=59).round(4))
    11.9943
    """
    half_hours = _half((floats(second_hours) - floats(first_hours)) % 24)
    hour, side = np.radians(15 * half_hours), 1 if midnight else -1
    lat, dec = np.radians(floats(lat_deg)), np.radians(floats(dec_deg))
    lean = side * np.tan(lat) / np.sin(hour) + np.tan(dec) / np.tan(hour)
    seconds = floats(dec_change_arcsec_per_hour) * half_hours / 15 * lean
    return floats((floats(first_hours) + half_hours + seconds / 3600) % 24)


def south_by_equal_altitudes_deg(
    morning_reading_deg: ArrayLike,
    afternoon_reading_deg: ArrayLike,
    lat_deg: ArrayLike,
    interval_hours: ArrayLike,
    dec_change_arcsec_per_hour: ArrayLike = 0,
) -> Floats:
    """The meridian, from the two directions in which the sun or a star stood at one altitude (Galbraith).

    Parameters
    ----------
    morning_reading_deg, afternoon_reading_deg
        The horizontal circle, which is numbered clockwise, before and after transit.
    lat_deg, interval_hours, dec_change_arcsec_per_hour
        The latitude, the time between the sights, and the sun's motion northward.

    Returns
    -------
    Floats
        The circle's reading for true south, on whichever side of the zenith the body passed.

    Examples
    --------
    >>> print(south_by_equal_altitudes_deg(32.6042, 130.1708, 55.95, 5.5, 56.69).round(3))
    81.27
    """
    half_hours, first = _half(floats(interval_hours)), floats(morning_reading_deg)
    across = np.cos(np.radians(floats(lat_deg))) * np.sin(np.radians(15 * half_hours))
    drift_arcsec = floats(dec_change_arcsec_per_hour) * half_hours / across
    return floats((first + (floats(afternoon_reading_deg) - first) % 360 / 2 - drift_arcsec / 3600) % 360)


def latitude_on_meridian_deg(dec_deg: ArrayLike, zenith_deg: ArrayLike, *, passes: str) -> Floats:
    """The latitude from a body at its transit.

    Parameters
    ----------
    dec_deg, zenith_deg, passes
        The declination, the true zenith distance, and whether the body passes `south` or `north` of the
        zenith, or `below` the pole.

    Returns
    -------
    Floats
        The station's latitude.

    Examples
    --------
    >>> print(latitude_on_meridian_deg(dec_deg=-10, zenith_deg=61, passes="south"))
    51.0
    """
    dec, zenith = floats(dec_deg), floats(zenith_deg)
    refuse_if((zenith < 0) | (zenith > 91), "A zenith distance runs from 0° to the horizon")
    by_side = {
        "south": dec + zenith,
        "north": dec - zenith,
        "below": np.copysign(180 - np.abs(dec) - zenith, dec),
    }
    if passes not in by_side:
        raise DLSError(f"A body passes south, north or below, not '{passes}'")
    refuse_if(
        np.abs(by_side[passes]) > 90, "No latitude sees the body pass there: check its side and declination"
    )
    return floats(by_side[passes])


def latitude_near_meridian(
    dec_deg: ArrayLike,
    zenith_deg: ArrayLike,
    from_transit_s: ArrayLike,
    *,
    passes: str,
    star_by_mean_watch: bool = False,
) -> Circummeridian:
    """The latitude from a set of sights within 20 minutes of transit, on a body over 10° from the zenith.

    Parameters
    ----------
    dec_deg, zenith_deg, from_transit_s
        The declination; the mean of the set's true zenith distances; and each sight's time from transit,
        along the last axis.
    passes, star_by_mean_watch
        As for `latitude_on_meridian_deg`; and whether a star was timed in mean time instead of sidereal.

    Returns
    -------
    Circummeridian
        `lat_deg`, `meridian_zenith_deg`, and the `reduction_arcsec` that was taken from `zenith_deg`.

    Examples
    --------
    >>> print(latitude_near_meridian(-2.8649, 58.834, [-666, 17, 579], passes="south").lat_deg.round(3))
    55.943
    """
    seconds, observed = np.atleast_1d(floats(from_transit_s)), floats(zenith_deg)
    refuse_if(seconds.shape[-1] == 0, "Give the time of at least one sight")
    refuse_if(np.abs(seconds) > 20 * 60, "The series is for sights within 20 minutes of transit")
    refuse_if(observed < 10, "The series is for a body over 10° from the zenith")
    m = 2 * np.sin(np.radians(seconds / 240) / 2) ** 2 * (1.0054833 if star_by_mean_watch else 1)
    m = -m if passes == "below" else m
    zenith = observed
    for _ in range(8):
        lat, at_transit = latitude_on_meridian_deg(dec_deg, zenith, passes=passes), np.radians(zenith)
        factor = np.cos(np.radians(lat)) * np.cos(np.radians(floats(dec_deg))) / np.sin(at_transit)
        reduction = factor * m.mean(axis=-1) - factor**2 * (m**2).mean(axis=-1) / np.tan(at_transit) / 2
        zenith = observed - np.degrees(reduction)
    lat = latitude_on_meridian_deg(dec_deg, zenith, passes=passes)
    return Circummeridian(lat, floats(zenith), floats(3600 * (observed - zenith)))


def latitude_by_both_transits_deg(upper_altitude_deg: ArrayLike, lower_altitude_deg: ArrayLike) -> Floats:
    """The latitude from a circumpolar star whose declination is not known.

    Parameters
    ----------
    upper_altitude_deg, lower_altitude_deg
        Its true altitudes above and below the pole, both from the horizon under the pole.

    Returns
    -------
    Floats
        The altitude of the pole, which is the latitude, north or south.

    Examples
    --------
    >>> print(latitude_by_both_transits_deg(52.25, 49.75))
    51.0
    """
    upper, lower = floats(upper_altitude_deg), floats(lower_altitude_deg)
    refuse_if(
        (np.minimum(upper, lower) < -1) | (upper + lower > 180), "No circumpolar star has those altitudes"
    )
    return floats((upper + lower) / 2)


def _half(interval_hours: Floats) -> Floats:
    refuse_if(
        (interval_hours <= 0) | (interval_hours >= 24), "The second sight follows the first within a day"
    )
    return floats(interval_hours / 2)
