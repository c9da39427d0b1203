"""As much of an almanac as the Polaris table needs, so that it needs no ERFA: a star's place within 0.5″.

`days` are counted from noon at Greenwich on 1 January 2000. The constants are the IAU's of 1976 to 1982.
"""

from __future__ import annotations

import numpy as np

from ..geodesy.spheroid import Floats, floats
from .sky import Star

_ARCSEC = np.radians(1 / 3600)
_ABERRATION = 20.49552 * _ARCSEC
_ECCENTRICITY = 0.016709


def apparent_direction(star: Star, days: Floats) -> Floats:
    """Unit vectors, along the first axis, on the true equator and equinox of each day."""
    t = days / 36525
    dec = np.radians(star.dec_deg) + star.dec_motion_mas * t / 10 * _ARCSEC
    ra = np.radians(15 * star.ra_hours) + star.ra_motion_mas * t / 10 * _ARCSEC / np.cos(dec)
    place = np.array([np.cos(dec) * np.cos(ra), np.cos(dec) * np.sin(ra), np.sin(dec)])

    # Precession
    place = _turned(place, 0, 1, np.polyval([0.017998, 0.30188, 2306.2181, 0], t) * _ARCSEC)
    place = _turned(place, 0, 2, np.polyval([-0.041833, -0.42665, 2004.3109, 0], t) * _ARCSEC)
    place = _turned(place, 0, 1, np.polyval([0.018203, 1.09468, 2306.2181, 0], t) * _ARCSEC)

    # Aberration and nutation, on the ecliptic
    place = _turned(place, 1, 2, -_obliquity(t))
    perigee = np.radians(282.93735 + 1.71946 * t)
    anomaly = _mean_sun(t) - perigee
    sun = _mean_sun(t) + 2 * _ECCENTRICITY * np.sin(anomaly) + 1.25 * _ECCENTRICITY**2 * np.sin(2 * anomaly)
    place[0] += _ABERRATION * (np.sin(sun) + _ECCENTRICITY * np.sin(perigee))
    place[1] -= _ABERRATION * (np.cos(sun) + _ECCENTRICITY * np.cos(perigee))
    in_longitude, in_obliquity = _nutation(t)
    place = _turned(_turned(place, 0, 1, in_longitude), 1, 2, _obliquity(t) + in_obliquity)
    return floats(place / np.linalg.norm(place, axis=0))


def greenwich_sidereal_hours(days: Floats) -> Floats:
    t = days / 36525
    mean_deg = 280.46061837 + 360.98564736629 * days + 0.000387933 * t**2
    return floats((mean_deg + np.degrees(_nutation(t)[0] * np.cos(_obliquity(t)))) / 15 % 24)


def _mean_sun(t: Floats) -> Floats:
    return floats(np.radians(280.46646 + 36000.76983 * t))


def _obliquity(t: Floats) -> Floats:
    return floats((84381.448 - 46.815 * t) * _ARCSEC)


def _nutation(t: Floats) -> tuple[Floats, Floats]:
    """The four greatest terms, in longitude and in obliquity."""
    node, moon = np.radians(125.04452 - 1934.136261 * t), np.radians(218.3165 + 481267.8813 * t)
    angles = np.array([node, 2 * _mean_sun(t), 2 * moon, 2 * node])
    return (
        np.dot([-17.20, -1.32, -0.23, 0.21], np.sin(angles)) * _ARCSEC,
        np.dot([9.20, 0.57, 0.10, -0.09], np.cos(angles)) * _ARCSEC,
    )


def _turned(vectors: Floats, axis: int, towards: int, angle: Floats) -> Floats:
    turned = vectors.copy()
    turned[axis] = vectors[axis] * np.cos(angle) - vectors[towards] * np.sin(angle)
    turned[towards] = vectors[axis] * np.sin(angle) + vectors[towards] * np.cos(angle)
    return turned
