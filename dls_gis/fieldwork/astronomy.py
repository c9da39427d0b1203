"""Azimuth, latitude and time from a body whose apparent place is known. `sky` supplies the places.

Azimuths run clockwise from north. Hour angles are positive west. Altitudes are true: already corrected
for refraction and, for the sun, for parallax and semidiameter, as `refraction` does.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..geodesy._checks import refuse_if
from ..geodesy.spheroid import Floats, floats

__all__ = [
    "Place",
    "altitude_deg",
    "azimuth_by_altitude_deg",
    "azimuth_by_hour_angle_deg",
    "elongation",
    "hour_angle_by_altitude_deg",
    "hour_angle_deg",
    "latitude_by_polaris_deg",
    "polaris_azimuth_by_series_deg",
    "reduction_to_elongation",
    "rising_and_setting",
    "sidereal_hours_by_vertical_of_polaris",
    "sidereal_hours_from_mean",
]

_NEVER_THAT_HIGH = "The body never stands at that altitude in that latitude"


class Place(NamedTuple):
    """Right ascension and declination."""

    ra_hours: Floats
    dec_deg: Floats


class Elongation(NamedTuple):
    """Each is east or west, as the elongation is."""

    hour_angle_deg: Floats
    off_north_deg: Floats


class NearElongation(NamedTuple):
    azimuth_deg: Floats
    reduction_arcsec: Floats


class Daily(NamedTuple):
    rises_hours: Floats
    sets_hours: Floats
    up_hours: Floats


def hour_angle_deg(sidereal_hours: ArrayLike, ra_hours: ArrayLike) -> Floats:
    """How far a body has passed the meridian.

    Parameters
    ----------
    sidereal_hours, ra_hours
        Local sidereal time, and the body's right ascension.

    Returns
    -------
    Floats
        From -180° to 180°, positive west.

    Examples
    --------
    >>> print(hour_angle_deg(sidereal_hours=1, ra_hours=23))
    30.0
    """
    return floats((15 * (floats(sidereal_hours) - floats(ra_hours)) + 180) % 360 - 180)


def azimuth_by_hour_angle_deg(lat_deg: ArrayLike, dec_deg: ArrayLike, hour_angle_deg: ArrayLike) -> Floats:
    """A body's azimuth from the time.

    Parameters
    ----------
    lat_deg, dec_deg, hour_angle_deg
        The station's latitude, and the body's declination and hour angle.

    Returns
    -------
    Floats
        Clockwise from north.

    Examples
    --------
    >>> print(azimuth_by_hour_angle_deg(51, dec_deg=0, hour_angle_deg=90).round(4))
    270.0
    """
    lat, dec, hour = np.radians(lat_deg), np.radians(dec_deg), np.radians(hour_angle_deg)
    north = np.cos(lat) * np.tan(dec) - np.sin(lat) * np.cos(hour)
    return floats(np.degrees(np.arctan2(-np.sin(hour), north)) % 360)


def altitude_deg(lat_deg: ArrayLike, dec_deg: ArrayLike, hour_angle_deg: ArrayLike) -> Floats:
    """A body's altitude from the time.

    Parameters
    ----------
    lat_deg, dec_deg, hour_angle_deg
        The station's latitude, and the body's declination and hour angle.

    Returns
    -------
    Floats
        The true altitude.

    Examples
    --------
    >>> print(altitude_deg(51, dec_deg=20, hour_angle_deg=0).round(4))
    59.0
    """
    lat, dec, hour = np.radians(lat_deg), np.radians(dec_deg), np.radians(hour_angle_deg)
    sine = np.sin(lat) * np.sin(dec) + np.cos(lat) * np.cos(dec) * np.cos(hour)
    return floats(np.degrees(np.arcsin(np.clip(sine, -1, 1))))


def azimuth_by_altitude_deg(
    lat_deg: ArrayLike, dec_deg: ArrayLike, altitude_deg: ArrayLike, *, west: ArrayLike
) -> Floats:
    """The azimuth of the sun or a star with no clock.

    Parameters
    ----------
    lat_deg, dec_deg, altitude_deg, west
        The station's latitude; the body's declination and true altitude; whether it has crossed the meridian.

    Returns
    -------
    Floats
        Clockwise from north.

    Examples
    --------
    >>> print(azimuth_by_altitude_deg(51, dec_deg=0, altitude_deg=0, west=True))
    270.0
    """
    off_north = _angle_opposite(dec_deg, lat_deg, altitude_deg)
    return floats(np.where(west, 360 - off_north, off_north))


def hour_angle_by_altitude_deg(
    lat_deg: ArrayLike, dec_deg: ArrayLike, altitude_deg: ArrayLike, *, west: ArrayLike
) -> Floats:
    """The time from an altitude.

    Parameters
    ----------
    lat_deg, dec_deg, altitude_deg, west
        The station's latitude; the body's declination and true altitude; whether it has crossed the meridian.

    Returns
    -------
    Floats
        The hour angle. Add a fifteenth of it to the right ascension for sidereal hours.

    Examples
    --------
    >>> print(hour_angle_by_altitude_deg(51, dec_deg=0, altitude_deg=0, west=False))
    -90.0
    """
    hour = _angle_opposite(altitude_deg, lat_deg, dec_deg)
    return floats(np.where(west, hour, -hour))


def elongation(lat_deg: ArrayLike, dec_deg: ArrayLike) -> Elongation:
    """Where a northern circumpolar star stands farthest from the meridian.

    Parameters
    ----------
    lat_deg, dec_deg
        The station's latitude, and the star's declination.

    Returns
    -------
    Elongation
        `hour_angle_deg` and `off_north_deg`, each east or west as the elongation is.

    Examples
    --------
    >>> print(elongation(60, dec_deg=89).off_north_deg.round(3))
    2.0
    """
    refuse_if(floats(dec_deg) <= np.abs(lat_deg), "Only a star that passes between zenith and pole elongates")
    lat, dec = np.radians(lat_deg), np.radians(dec_deg)
    hour, off_north = np.arccos(np.tan(lat) / np.tan(dec)), np.arcsin(np.cos(dec) / np.cos(lat))
    return Elongation(np.degrees(hour), np.degrees(off_north))


def reduction_to_elongation(
    lat_deg: ArrayLike, dec_deg: ArrayLike, hour_angle_deg: ArrayLike, *, short: bool = False
) -> NearElongation:
    """The azimuth of a circumpolar star, sighted a little before or after its elongation (Survey of India).

    Parameters
    ----------
    lat_deg, dec_deg, hour_angle_deg
        The station's latitude, and the star's declination and hour angle. The star may circle either pole.
    short
        Use the book's short form, for sights within 30 minutes of elongation. Up to latitude 60° it errs by
        0.3″ for a star 1° from the pole, 3″ for 3°, and 45″ for 10°. The full form is exact at any hour.

    Returns
    -------
    NearElongation
        The star's `azimuth_deg`, and `reduction_arcsec`, by which it is nearer the meridian than at
        elongation.

    Examples
    --------
    >>> print(reduction_to_elongation(26.5208, 88.9983, hour_angle_deg=86.251).reduction_arcsec.round(1))
    6.5
    """
    pole = np.where(floats(dec_deg) < 0, -1, 1)
    lat, dec, hour = (
        pole * floats(lat_deg),
        pole * floats(dec_deg),
        (floats(hour_angle_deg) + 180) % 360 - 180,
    )
    refuse_if(dec >= 90, "A star at the pole does not elongate")
    at, widest = np.radians(elongation(lat, dec))
    since, polar = np.radians(np.abs(hour)) - at, np.radians(90 - dec)
    m = 2 * np.sin(since / 2) ** 2
    if short:
        refuse_if(
            np.abs(since) > np.radians(7.5 + 1e-9),
            "The short form is for sights within 30 minutes of elongation",
        )
        reduction = m * np.tan(polar) / (np.cos(np.radians(lat)) * np.sin(at))
    else:
        below = 1 - m * np.sin(polar) ** 2 + np.sin(since) / np.tan(at)
        reduction = np.arctan2(m * np.tan(widest) * np.cos(polar) ** 2, below)
    east = -np.sign(hour) * np.degrees(widest - reduction)
    return NearElongation(
        floats(np.where(pole > 0, east, 180 - east) % 360), floats(3600 * np.degrees(reduction))
    )


def rising_and_setting(
    lat_deg: ArrayLike, dec_deg: ArrayLike, transit_hours: ArrayLike = 12, *, altitude_deg: ArrayLike = 0
) -> Daily:
    """When a body's centre crosses the horizon (Survey of India).

    Parameters
    ----------
    lat_deg, dec_deg, transit_hours
        The latitude, the body's declination, and when it crosses the meridian. In apparent solar time that is
        12 for the sun; for a star add its right ascension less the sun's, which is good to a few minutes.
    altitude_deg
        The book's 0 leaves out refraction. Almanacs take -34/60 for a star and -50/60 for the sun.

    Returns
    -------
    Daily
        `rises_hours` and `sets_hours`, from 0 to 24 on the clock of `transit_hours`, and `up_hours`.

    Examples
    --------
    >>> print(np.round(rising_and_setting(32, dec_deg=18), 2))
    [ 5.22 18.78 13.56]
    """
    lat, dec, horizon, transit = floats(lat_deg), floats(dec_deg), floats(altitude_deg), floats(transit_hours)
    refuse_if(np.maximum(np.abs(lat), np.abs(dec)) > 90, "A latitude or declination is at most 90°")
    refuse_if(90 - np.abs(lat - dec) < horizon, "The body never rises in that latitude")
    refuse_if(
        (np.abs(lat + dec) - 90 > horizon) | (np.maximum(np.abs(lat), np.abs(dec)) == 90),
        "The body never sets in that latitude",
    )
    half = _angle_opposite(horizon, lat, dec) / 15 + 0 * transit
    return Daily(floats((transit - half) % 24), floats((transit + half) % 24), floats(2 * half))


def polaris_azimuth_by_series_deg(
    lat_deg: ArrayLike, dec_deg: ArrayLike, hour_angle_deg: ArrayLike
) -> Floats:
    """The series behind the Dominion field tables, with its third term: within 0.2″ up to latitude 60°.

    Parameters
    ----------
    lat_deg, dec_deg, hour_angle_deg
        The station's latitude, and the declination and hour angle of Polaris.

    Returns
    -------
    Floats
        Clockwise from north.

    Examples
    --------
    >>> print(polaris_azimuth_by_series_deg(60, dec_deg=89, hour_angle_deg=90).round(2))
    358.0
    """
    p, hour, tan = np.radians(90 - floats(dec_deg)), np.radians(hour_angle_deg), np.tan(np.radians(lat_deg))
    third = p**3 * np.sin(hour) * ((1 + 4 * tan**2) * np.cos(hour) ** 2 - tan**2) / 3
    west = p * np.sin(hour) + p**2 * np.sin(2 * hour) * tan / 2 + third
    return floats(np.degrees(-west / np.cos(np.radians(lat_deg))) % 360)


def latitude_by_polaris_deg(altitude_deg: ArrayLike, dec_deg: ArrayLike, hour_angle_deg: ArrayLike) -> Floats:
    """The latitude from Polaris at any hour.

    Parameters
    ----------
    altitude_deg, dec_deg, hour_angle_deg
        The star's true altitude, declination and hour angle.

    Returns
    -------
    Floats
        The station's latitude.

    Examples
    --------
    >>> print(latitude_by_polaris_deg(52, dec_deg=89, hour_angle_deg=0).round(4))
    51.0
    """
    # Exact: drop a perpendicular from the star to the meridian.
    dec, hour = np.radians(dec_deg), np.radians(hour_angle_deg)
    above_pole, beyond = np.cos(dec) * np.cos(hour), np.sin(dec)
    sine = np.sin(np.radians(altitude_deg)) / np.hypot(above_pole, beyond)
    refuse_if(np.abs(sine) > 1, _NEVER_THAT_HIGH)
    return floats(np.degrees(np.arcsin(sine) - np.arctan2(above_pole, beyond)))


def sidereal_hours_by_vertical_of_polaris(
    lat_deg: ArrayLike, polaris: Place, star: Place, interval_hours: ArrayLike
) -> Floats:
    """Deville's method for time: sight Polaris, then time a southern star through the same vertical.

    Parameters
    ----------
    lat_deg, polaris, star, interval_hours
        The latitude, the two stars' places, and the sidereal time from the first sight to the second.

    Returns
    -------
    Floats
        The sidereal time of the sight on the star.

    Examples
    --------
    >>> print(sidereal_hours_by_vertical_of_polaris(51, Place(1.5, 89), Place(13.6, -10), 0.1).round(4))
    13.6
    """
    dec, tan_star = np.radians(polaris.dec_deg), np.tan(np.radians(star.dec_deg))
    a = np.radians(15 * (floats(star.ra_hours) - floats(polaris.ra_hours) - floats(interval_hours)))
    # Exact, where the book uses a series: the zenith lies on the great circle through the two stars.
    across = np.cos(dec) * np.sin(a)
    x, y = across * tan_star, np.sin(dec) - np.cos(dec) * np.cos(a) * tan_star
    hour = np.arctan2(x, y) - np.arcsin(across * np.tan(np.radians(lat_deg)) / np.hypot(x, y))
    return floats((floats(star.ra_hours) + np.degrees(hour) / 15) % 24)


def sidereal_hours_from_mean(
    greenwich_noon_sidereal_hours: ArrayLike, hours_since_local_noon: ArrayLike, lon_deg: ArrayLike
) -> Floats:
    """Sidereal time from mean time.

    Parameters
    ----------
    greenwich_noon_sidereal_hours, hours_since_local_noon, lon_deg
        The almanac's sidereal time at Greenwich mean noon, the local mean time, and the longitude.

    Returns
    -------
    Floats
        Local sidereal time.

    Examples
    --------
    >>> print(sidereal_hours_from_mean(2, hours_since_local_noon=9, lon_deg=-105).round(4))
    11.0438
    """
    local = floats(hours_since_local_noon)
    gained = (local - floats(lon_deg) / 15) * 9.8565 / 3600
    return floats((floats(greenwich_noon_sidereal_hours) + local + gained) % 24)


def _angle_opposite(opposite_deg: ArrayLike, one_deg: ArrayLike, other_deg: ArrayLike) -> Floats:
    # The cosine rule in the triangle of pole, zenith and star, whose sides are the complements of these
    opposite, one, other = np.radians(opposite_deg), np.radians(one_deg), np.radians(other_deg)
    cosine = (np.sin(opposite) - np.sin(one) * np.sin(other)) / (np.cos(one) * np.cos(other))
    refuse_if(np.abs(cosine) > 1 + 1e-12, _NEVER_THAT_HIGH)
    return floats(np.degrees(np.arccos(np.clip(cosine, -1, 1))))
