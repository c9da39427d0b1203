"""Polaris and the sun on any date, with apparent places from ERFA. Needs the `sky` extra.

`when` is a datetime with a time zone, or a sequence of them. It is taken as mean solar time (UT1), from which
clock time differs by under a second: up to 0.4″ in the azimuth of Polaris, and 30″ in the sun's.
Results are geocentric and without refraction, which does not change an azimuth.
"""

from __future__ import annotations

from collections.abc import Sequence
from datetime import datetime, timedelta, timezone
from typing import Any, NamedTuple, Protocol, Union

import numpy as np
from numpy.typing import ArrayLike

from ..errors import DLSError
from ..geodesy._checks import refuse_if
from ..geodesy.spheroid import Floats, floats
from .astronomy import Place, azimuth_by_hour_angle_deg, hour_angle_deg

__all__ = [
    "POLARIS",
    "Star",
    "Station",
    "apparent_place",
    "local_mean_time",
    "polaris_azimuth_deg",
    "sidereal_hours",
    "sun_azimuth_deg",
    "sun_place",
]

When = Union[datetime, Sequence[datetime]]

_J2000 = datetime(2000, 1, 1, 12, tzinfo=timezone.utc)
_J2000_JULIAN_DATE = 2451545.0
# Terrestrial time less mean solar time, in round seconds. An error of 20 s moves the sun by under 1″.
_LAG_YEARS = (1800, 1860, 1880, 1900, 1920, 1940, 1960, 1980, 2000, 2020)
_LAG_SECONDS = (14, 8, -5, -3, 21, 24, 33, 51, 64, 69)


class Star(NamedTuple):
    """A catalogue place for J2000, with its yearly proper motion (times cos δ in right ascension)."""

    ra_hours: float
    dec_deg: float
    ra_motion_mas: float = 0.0
    dec_motion_mas: float = 0.0


# From the Hipparcos catalogue
POLARIS = Star(2 + 31 / 60 + 49.09456 / 3600, 89 + 15 / 60 + 50.7923 / 3600, 44.48, -11.85)


class Station(NamedTuple):
    """Where the observer stands. Anything with `lat` and `lon` will do, such as a parcel's corner."""

    lat: float
    lon: float


class _Located(Protocol):
    @property
    def lat(self) -> ArrayLike: ...
    @property
    def lon(self) -> ArrayLike: ...


def polaris_azimuth_deg(station: _Located, when: When) -> Floats:
    """The azimuth of Polaris, with no almanac.

    Parameters
    ----------
    station, when
        Anything with `lat` and `lon`, and the time.

    Returns
    -------
    Floats
        Clockwise from north: just under 360° when Polaris is west of the pole.

    Examples
    --------
    >>> evening = datetime(1903, 4, 15, 21, tzinfo=local_mean_time(-114.14))
    >>> print(polaris_azimuth_deg(Station(50.75, -114.14), evening).round(2))
    358.73
    """
    return _azimuth_deg(apparent_place(POLARIS, when), station, when)


def sun_azimuth_deg(station: _Located, when: When) -> Floats:
    """The azimuth of the sun's centre, with no almanac.

    Parameters
    ----------
    station, when
        Anything with `lat` and `lon`, and the time.

    Returns
    -------
    Floats
        Clockwise from north.

    Examples
    --------
    >>> print(sun_azimuth_deg(Station(51, -105), datetime.fromisoformat("1908-04-15T12:00-07:00")).round())
    180.0
    """
    return _azimuth_deg(sun_place(when), station, when)


def local_mean_time(lon_deg: float) -> timezone:
    """The time zone of a watch set to the meridian of the place.

    Parameters
    ----------
    lon_deg
        The longitude, positive east.

    Returns
    -------
    timezone
        For a datetime's `tzinfo`.

    Examples
    --------
    >>> print(local_mean_time(-110))
    UTC-07:20
    """
    return timezone(timedelta(hours=float(lon_deg) / 15))


def sidereal_hours(lon_deg: ArrayLike, when: When) -> Floats:
    """Local apparent sidereal time.

    Parameters
    ----------
    lon_deg, when
        The longitude, positive east, and the time with its zone.

    Returns
    -------
    Floats
        Hours, from 0 to 24.

    Examples
    --------
    >>> print(sidereal_hours(0, datetime.fromisoformat("2000-01-01T12:00+00:00")).round(3))
    18.697
    """
    solar, terrestrial = _days(when)
    greenwich = _erfa().gst06a(_J2000_JULIAN_DATE, solar, _J2000_JULIAN_DATE, terrestrial)
    return floats((np.degrees(greenwich) + floats(lon_deg)) / 15 % 24)


def apparent_place(star: Star, when: When) -> Place:
    """A star's place of date: proper motion, precession, nutation and aberration applied.

    Parameters
    ----------
    star, when
        Its catalogue place, and the time with its zone.

    Returns
    -------
    Place
        `ra_hours` and `dec_deg`.

    Examples
    --------
    >>> print(apparent_place(POLARIS, datetime.fromisoformat("1903-04-15T00:00+00:00")).dec_deg.round(2))
    88.79
    """
    ra, dec = np.radians(15 * star.ra_hours), np.radians(star.dec_deg)
    ra_motion, dec_motion = np.radians(
        np.array([star.ra_motion_mas / np.cos(dec), star.dec_motion_mas]) / 3.6e6
    )
    ra, dec, equation_of_origins = _erfa().atci13(
        ra, dec, ra_motion, dec_motion, 0, 0, _J2000_JULIAN_DATE, _days(when)[1]
    )
    return _place(ra - equation_of_origins, dec)


def sun_place(when: When) -> Place:
    """The sun's apparent place.

    Parameters
    ----------
    when
        The time, with its zone.

    Returns
    -------
    Place
        `ra_hours` and `dec_deg`.

    Examples
    --------
    >>> print(sun_place(datetime.fromisoformat("2000-06-21T02:00+00:00")).dec_deg.round(2))
    23.44
    """
    erfa, day = _erfa(), _days(when)[1]
    # The bare ufunc, because the wrapper warns before 1900, where the series is still good to 0.1″.
    from_sun, from_barycentre, _ = erfa.ufunc.epv00(_J2000_JULIAN_DATE, day)
    distance_au, direction = erfa.pn(-from_sun["p"])
    velocity = from_barycentre["v"] / erfa.DC
    seen = erfa.ab(direction, velocity, distance_au, np.sqrt(1 - erfa.pdp(velocity, velocity)))
    return _place(*erfa.c2s(erfa.rxp(erfa.pnm06a(_J2000_JULIAN_DATE, day), seen)))


def _azimuth_deg(place: Place, station: _Located, when: When) -> Floats:
    refuse_if(np.abs(station.lat) > 90, "A latitude is at most 90°: are latitude and longitude swapped?")
    hour = hour_angle_deg(sidereal_hours(station.lon, when), place.ra_hours)
    return azimuth_by_hour_angle_deg(station.lat, place.dec_deg, hour)


def _place(ra: Floats, dec: Floats) -> Place:
    return Place(floats(np.degrees(ra) / 15 % 24), floats(np.degrees(dec)))


def _days(when: When) -> tuple[Floats, Floats]:
    """Days since J2000, in mean solar and in terrestrial time."""
    moments = np.asarray(when, dtype=object)
    if not all(isinstance(moment, datetime) and moment.utcoffset() is not None for moment in moments.flat):
        raise DLSError("Give a datetime with its time zone: tzinfo=timezone.utc, or local_mean_time(lon_deg)")
    solar = floats(
        np.reshape([(moment - _J2000) / timedelta(days=1) for moment in moments.flat], moments.shape)
    )
    return solar, floats(solar + np.interp(2000 + solar / 365.25, _LAG_YEARS, _LAG_SECONDS) / 86400)


def _erfa() -> Any:
    try:
        import erfa
    except ImportError:
        raise DLSError("Places of the sun and stars need pyerfa: pip install pyerfa") from None
    return erfa
