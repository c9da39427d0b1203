"""The Dominion field table of Polaris (Deville and King), for any year from 1800 to 2050.

One table serves six months, taken from years in which the star comes back to nearly one apparent place:
January to March of a year with April to June of the next; or November and December of a year, September and
October of the next, and July and August of the third. `dls-gis tables polaris` prints it for any townships.
"""

from __future__ import annotations

import calendar
from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..errors import DLSError
from ..geodesy._checks import refuse_if
from ..geodesy.spheroid import Floats, floats
from .sky import POLARIS

__all__ = ["field_table", "mean_place", "noon_sidereal_hours", "table_months"]

_FIRST_YEAR, _LAST_YEAR = 1800, 2050
# Each kind of table: its months, and for each the years since the table began
_KINDS = ({1: 0, 2: 0, 3: 0, 4: 1, 5: 1, 6: 1}, {11: 0, 12: 0, 9: 1, 10: 1, 7: 2, 8: 2})
_MOUNTAIN_TIME_LON_DEG = -105
_ARCSEC = np.radians(1 / 3600)
_ABERRATION = 20.49552 * _ARCSEC
_ECCENTRICITY = 0.016709


class MeanPlace(NamedTuple):
    ra_hours: float
    polar_distance_arcmin: float
    greatest_departure_arcsec: float


class Entry(NamedTuple):
    bearing_arcmin: Floats
    above_pole_arcmin: Floats


def table_months(year: int, month: int) -> list[tuple[int, int]]:
    """The six months that share a table with this one.

    Parameters
    ----------
    year, month
        When the star is to be observed. January is 1.

    Returns
    -------
    list[tuple[int, int]]
        Each year and month, in order of time.

    Examples
    --------
    >>> table_months(1910, 5)
    [(1909, 1), (1909, 2), (1909, 3), (1910, 4), (1910, 5), (1910, 6)]
    """
    _check(year, month, spare_years=0)
    kind = next(kind for kind in _KINDS if month in kind)
    return [(int(year) - kind[month] + later, each) for each, later in kind.items()]


def mean_place(months: Iterable[tuple[int, int]]) -> MeanPlace:
    """The one place of Polaris for which a table is computed: the mean of each day's apparent place.

    Parameters
    ----------
    months
        Years and months, as from `table_months`.

    Returns
    -------
    MeanPlace
        `ra_hours`, `polar_distance_arcmin`, and the star's `greatest_departure_arcsec` from that place.

    Examples
    --------
    >>> print(np.round(mean_place(table_months(1906, 11)), 1))
    [ 1.4 71.3 13. ]
    """
    days: list[float] = []
    for year, month in months:
        _check(year, month)
        days += [_days(year, month, day + 1) for day in range(calendar.monthrange(int(year), int(month))[1])]
    if not days:
        raise DLSError("Give at least one year and month")
    x, y, z = _apparent_direction(floats(days))
    # On a chart of the pole, as the book plotted it
    places = 60 * np.degrees(np.arctan2(np.hypot(x, y), z)) * np.exp(1j * np.arctan2(y, x))
    mean = complex(places.mean())
    ra_hours = float(np.degrees(np.angle(mean)) / 15 % 24)
    return MeanPlace(ra_hours, abs(mean), float(60 * np.abs(places - mean).max()))


def field_table(
    lat_deg: ArrayLike, sidereal_hours: ArrayLike, ra_hours: ArrayLike, polar_distance_arcmin: ArrayLike
) -> Entry:
    """Entries of the table, by the book's two terms. The third would add about 4″ at most up to latitude 60°.

    Parameters
    ----------
    lat_deg, sidereal_hours
        The latitude, from the equator to 70° north, and the local sidereal time.
    ra_hours, polar_distance_arcmin
        The star's place, as from `mean_place`.

    Returns
    -------
    Entry
        `bearing_arcmin`, east of north, and `above_pole_arcmin`, which added to the latitude gives the
        altitude without refraction.

    Examples
    --------
    >>> print(np.round(field_table(49, sidereal_hours=4, ra_hours=1.4312, polar_distance_arcmin=70.57), 1))
    [-68.2  54.9]
    """
    refuse_if(
        (floats(lat_deg) < 0) | (floats(lat_deg) > 70), "The table is for latitudes from 0° to 70° north"
    )
    lat, polar = np.radians(floats(lat_deg)), np.radians(floats(polar_distance_arcmin) / 60)
    refuse_if((polar < 0) | (polar > np.radians(3)), "The table is for a star within 3° of the pole")
    hour = np.radians(15 * (floats(sidereal_hours) - floats(ra_hours)))
    bearing = -(polar * np.sin(hour) + polar**2 * np.sin(2 * hour) * np.tan(lat) / 2) / np.cos(lat)
    above = polar * np.cos(hour) - polar**2 * np.tan(lat) * np.sin(hour) ** 2 / 2
    return Entry(floats(60 * np.degrees(bearing)), floats(60 * np.degrees(above)))


def noon_sidereal_hours(year: int, month: int, lon_deg: ArrayLike = _MOUNTAIN_TIME_LON_DEG) -> Floats:
    """The figure beside the table by which a watch is set. It gains 3 m 56.6 s a day.

    Parameters
    ----------
    year, month, lon_deg
        The month, and the station's longitude: 105° west unless you give another.

    Returns
    -------
    Floats
        Local sidereal time on the 15th, at noon by mountain standard time.

    Examples
    --------
    >>> print(noon_sidereal_hours(1909, 1).round(3))
    19.639
    """
    _check(year, month)
    noon = _days(year, month, 15) + 0.5 - _MOUNTAIN_TIME_LON_DEG / 360
    return floats((_greenwich_sidereal_hours(floats(noon)) + floats(lon_deg) / 15) % 24)


def _days(year: int, month: int, day: int) -> float:
    """To the day's start, from noon at Greenwich on 1 January 2000."""
    return (date(int(year), int(month), day) - date(2000, 1, 1)).days - 0.5


def _check(year: int, month: int, spare_years: int = 2) -> None:
    """A table's other months may lie two years beyond the one asked for."""
    if month not in range(1, 13):
        raise DLSError(f"Months run from 1 to 12, not {month}")
    if year not in range(_FIRST_YEAR - spare_years, _LAST_YEAR + spare_years + 1):
        raise DLSError(f"The table is for the years {_FIRST_YEAR} to {_LAST_YEAR}, not {year}")


def _apparent_direction(days: Floats) -> Floats:
    """Unit vectors to Polaris, along the first axis, on the true equator and equinox of each day.

    They are within 0.5″, which spares the table ERFA. The constants are the IAU's of 1976 to 1982.
    """
    t = days / 36525
    dec = np.radians(POLARIS.dec_deg) + POLARIS.dec_motion_mas * t / 10 * _ARCSEC
    ra = np.radians(15 * POLARIS.ra_hours) + POLARIS.ra_motion_mas * t / 10 * _ARCSEC / np.cos(dec)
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


def _greenwich_sidereal_hours(days: Floats) -> Floats:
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
