"""Azimuth, latitude and time from a body whose apparent place is known. `sky` supplies the places.

Azimuths run clockwise from north. Hour angles are positive west. Altitudes are true: already corrected
for refraction and, for the sun, for parallax and semidiameter.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..geodesy._checks import refuse_if
from ..geodesy.spheroid import Floats, floats

_NEVER_THAT_HIGH = "The body never stands at that altitude in that latitude"


class Place(NamedTuple):
    """Right ascension and declination."""

    ra_hours: Floats
    dec_deg: Floats


class Elongation(NamedTuple):
    """Each is east or west, as the elongation is."""

    hour_angle_deg: Floats
    off_north_deg: Floats


def hour_angle_deg(sidereal_hours: ArrayLike, ra_hours: ArrayLike) -> Floats:
    return floats((15 * (floats(sidereal_hours) - floats(ra_hours)) + 180) % 360 - 180)


def azimuth_by_hour_angle_deg(lat_deg: ArrayLike, dec_deg: ArrayLike, hour_angle_deg: ArrayLike) -> Floats:
    lat, dec, hour = np.radians(lat_deg), np.radians(dec_deg), np.radians(hour_angle_deg)
    north = np.cos(lat) * np.tan(dec) - np.sin(lat) * np.cos(hour)
    return floats(np.degrees(np.arctan2(-np.sin(hour), north)) % 360)


def altitude_deg(lat_deg: ArrayLike, dec_deg: ArrayLike, hour_angle_deg: ArrayLike) -> Floats:
    lat, dec, hour = np.radians(lat_deg), np.radians(dec_deg), np.radians(hour_angle_deg)
    sine = np.sin(lat) * np.sin(dec) + np.cos(lat) * np.cos(dec) * np.cos(hour)
    return floats(np.degrees(np.arcsin(np.clip(sine, -1, 1))))


def azimuth_by_altitude_deg(
    lat_deg: ArrayLike, dec_deg: ArrayLike, altitude_deg: ArrayLike, *, west: ArrayLike
) -> Floats:
    """The azimuth of the sun or a star with no clock. `west` is true once it has crossed the meridian."""
    off_north = _angle_opposite(dec_deg, lat_deg, altitude_deg)
    return floats(np.where(west, 360 - off_north, off_north))


def hour_angle_by_altitude_deg(
    lat_deg: ArrayLike, dec_deg: ArrayLike, altitude_deg: ArrayLike, *, west: ArrayLike
) -> Floats:
    """The time from an altitude: add a fifteenth of this to the right ascension for sidereal hours."""
    hour = _angle_opposite(altitude_deg, lat_deg, dec_deg)
    return floats(np.where(west, hour, -hour))


def elongation(lat_deg: ArrayLike, dec_deg: ArrayLike) -> Elongation:
    """Where a northern circumpolar star stands farthest from the meridian."""
    refuse_if(floats(dec_deg) <= np.abs(lat_deg), "Only a star that passes between zenith and pole elongates")
    lat, dec = np.radians(lat_deg), np.radians(dec_deg)
    hour, off_north = np.arccos(np.tan(lat) / np.tan(dec)), np.arcsin(np.cos(dec) / np.cos(lat))
    return Elongation(np.degrees(hour), np.degrees(off_north))


def polaris_azimuth_by_series_deg(
    lat_deg: ArrayLike, dec_deg: ArrayLike, hour_angle_deg: ArrayLike
) -> Floats:
    """The series behind the Dominion field tables, with its third term: within 0.2″ up to latitude 60°."""
    p, hour, tan = np.radians(90 - floats(dec_deg)), np.radians(hour_angle_deg), np.tan(np.radians(lat_deg))
    third = p**3 * np.sin(hour) * ((1 + 4 * tan**2) * np.cos(hour) ** 2 - tan**2) / 3
    west = p * np.sin(hour) + p**2 * np.sin(2 * hour) * tan / 2 + third
    return floats(np.degrees(-west / np.cos(np.radians(lat_deg))) % 360)


def latitude_by_polaris_deg(altitude_deg: ArrayLike, dec_deg: ArrayLike, hour_angle_deg: ArrayLike) -> Floats:
    # Exact: drop a perpendicular from the star to the meridian.
    dec, hour = np.radians(dec_deg), np.radians(hour_angle_deg)
    above_pole, beyond = np.cos(dec) * np.cos(hour), np.sin(dec)
    sine = np.sin(np.radians(altitude_deg)) / np.hypot(above_pole, beyond)
    refuse_if(np.abs(sine) > 1, _NEVER_THAT_HIGH)
    return floats(np.degrees(np.arcsin(sine) - np.arctan2(above_pole, beyond)))


def sidereal_hours_by_vertical_of_polaris(
    lat_deg: ArrayLike, polaris: Place, star: Place, interval_hours: ArrayLike
) -> Floats:
    """Deville's method: the sidereal time when a southern star crosses the vertical in which Polaris stood.

    `interval_hours` is the sidereal time from the sight on Polaris to the sight on the star.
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
    """Local sidereal time from local mean time and an almanac's sidereal time at Greenwich mean noon."""
    local = floats(hours_since_local_noon)
    gained = (local - floats(lon_deg) / 15) * 9.8565 / 3600
    return floats((floats(greenwich_noon_sidereal_hours) + local + gained) % 24)


def _angle_opposite(opposite_deg: ArrayLike, one_deg: ArrayLike, other_deg: ArrayLike) -> Floats:
    # The cosine rule in the triangle of pole, zenith and star, whose sides are the complements of these
    opposite, one, other = np.radians(opposite_deg), np.radians(one_deg), np.radians(other_deg)
    cosine = (np.sin(opposite) - np.sin(one) * np.sin(other)) / (np.cos(one) * np.cos(other))
    refuse_if(np.abs(cosine) > 1 + 1e-12, _NEVER_THAT_HIGH)
    return floats(np.degrees(np.arccos(np.clip(cosine, -1, 1))))
