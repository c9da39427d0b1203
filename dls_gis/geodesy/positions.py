"""The direct and inverse position problems, by each handbook's series.

Whatever the book's own habit, longitudes here are positive east and azimuths run clockwise from north.
Distances are in the unit of the spheroid's axes. M and N are its two radii of curvature.

| method           | book                                        | range  | direct | inverse        |
|------------------|---------------------------------------------|--------|--------|----------------|
| `coast-survey`   | US Coast and Geodetic Survey, 1933          | 100 km | 0.09 m | 0.03 m, 0.03″  |
| `india`          | Survey of India, 1906, main triangulation   | 100 km | 1.2 m  | 0.9 m, 2.4″    |
| `mid-latitude`   | Survey of India, 1906, minor work           | 30 km  | 0.19 m | 0.15 m, 0.8″   |
| `galbraith`      | Galbraith, 1842                             | 50 km  | 2.4 m  | 2.4 m, 3.2″    |
| `deville-king`   | Deville and King, 1908                      | 32 km  | 1.1 m  | 1.5 m, 4.8″    |

The errors are the most by which a line within the range departs from the geodesic, up to latitude 65°.
"""

from __future__ import annotations

from typing import Callable, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..errors import DLSError
from ._checks import refuse_if
from .spheroid import Floats, Spheroid, floats

__all__ = ["direct", "inverse", "puissant_factors"]

RANGE_KM = {"coast-survey": 100, "india": 100, "mid-latitude": 30, "galbraith": 50, "deville-king": 32}
# Every series is in powers of the tangent of the latitude, and fails towards the pole.
HIGHEST_LAT_DEG = 65
_EQUATORIAL_RADIUS_KM = 6378.0

_Three = tuple[Floats, Floats, Floats]
# In radians. Direct: (latitude, azimuth, distance) -> (latitude reached, longitude gained, convergence).
# Inverse: (latitude, latitude reached, longitude gained) -> (azimuth, distance, convergence).
_Series = Callable[[Spheroid, Floats, Floats, Floats], _Three]


class Arrival(NamedTuple):
    lat_deg: Floats
    lon_deg: Floats
    back_azimuth_deg: Floats


class Line(NamedTuple):
    distance: Floats
    azimuth_deg: Floats
    back_azimuth_deg: Floats


class PuissantFactors(NamedTuple):
    """The Coast and Geodetic Survey's A′ to F, in radians."""

    a: Floats
    b: Floats
    c: Floats
    d: Floats
    e: Floats
    f: Floats


def direct(
    spheroid: Spheroid,
    lat_deg: ArrayLike,
    lon_deg: ArrayLike,
    azimuth_deg: ArrayLike,
    distance: ArrayLike,
    *,
    method: str = "coast-survey",
    beyond_range: bool = False,
) -> Arrival:
    """Where a line ends.

    Parameters
    ----------
    spheroid, lat_deg, lon_deg, azimuth_deg, distance
        The figure of the earth, and the line's start, azimuth and length.
    method, beyond_range
        One of the module's methods. A line beyond its range, or beyond latitude 65°, is refused unless
        `beyond_range` is set.

    Returns
    -------
    Arrival
        `lat_deg`, `lon_deg`, and `back_azimuth_deg` towards the start.

    Examples
    --------
    >>> from dls_gis.geodesy.spheroid import CLARKE_1866_M
    >>> print(np.round(direct(CLARKE_1866_M, 44.510637, -122.968205, 189.8388, 59436.15), 4))
    [  43.9835 -123.0948    9.7505]
    """
    _check(spheroid, method, lat_deg, distance, beyond_range)
    lat, gained, convergence = _DIRECT[method](
        spheroid, np.radians(lat_deg), np.radians(azimuth_deg), floats(distance)
    )
    back = (floats(azimuth_deg) + 180 + np.degrees(convergence)) % 360
    return Arrival(np.degrees(lat), _within_180(floats(lon_deg) + np.degrees(gained)), back)


def inverse(
    spheroid: Spheroid,
    lat_deg: ArrayLike,
    lon_deg: ArrayLike,
    to_lat_deg: ArrayLike,
    to_lon_deg: ArrayLike,
    *,
    method: str = "coast-survey",
    beyond_range: bool = False,
) -> Line:
    """The line between two points. Where the book has only a direct series, that is inverted by iteration.

    Parameters
    ----------
    spheroid, lat_deg, lon_deg, to_lat_deg, to_lon_deg
        The figure of the earth, and the line's start and end.
    method, beyond_range
        As for `direct`.

    Returns
    -------
    Line
        `distance`, `azimuth_deg` at the start, and `back_azimuth_deg` at the end.

    Examples
    --------
    >>> from dls_gis.geodesy.spheroid import CLARKE_1866_M
    >>> print(inverse(CLARKE_1866_M, 44.510637, -122.968205, 43.983531, -123.094792).distance.round())
    59436.0
    """
    gained = np.radians(_within_180(floats(to_lon_deg) - floats(lon_deg)))
    ends = np.radians(lat_deg), np.radians(to_lat_deg), gained
    rough = _coast_survey_inverse(spheroid, *ends)[1]
    _check(spheroid, method, np.maximum(np.abs(lat_deg), np.abs(to_lat_deg)), rough, beyond_range)
    if method in _INVERSE:
        azimuth, distance, convergence = _INVERSE[method](spheroid, *ends)
    else:
        azimuth, distance, convergence = _inverted(_DIRECT[method], spheroid, *ends)
    return Line(distance, np.degrees(azimuth) % 360, (np.degrees(azimuth + convergence) + 180) % 360)


def puissant_factors(spheroid: Spheroid, lat_deg: ArrayLike) -> PuissantFactors:
    """The factors that the Coast and Geodetic Survey tabulated for its position computations.

    Parameters
    ----------
    spheroid, lat_deg
        The figure of the earth, and the latitude.

    Returns
    -------
    PuissantFactors
        A′ to F as `a` to `f`, in radians.

    Examples
    --------
    >>> print(puissant_factors(Spheroid(1, 1), 45).c.round(3))
    0.5
    """
    lat = np.radians(lat_deg)
    m, n = _radii(spheroid, lat)
    sin, cos, tan = np.sin(lat), np.cos(lat), np.tan(lat)
    return PuissantFactors(
        a=1 / n,
        b=1 / m,
        c=tan / (2 * m * n),
        d=1.5 * spheroid.e2 * sin * cos / (1 - spheroid.e2 * sin**2),
        e=(1 + 3 * tan**2) / (6 * n**2),
        f=sin * cos**2 / 12,
    )


def _check(spheroid: Spheroid, method: str, lat_deg: ArrayLike, distance: ArrayLike, beyond: bool) -> None:
    if method not in RANGE_KM:
        raise DLSError(f"There is no method '{method}': they are {', '.join(RANGE_KM)}")
    refuse_if(np.abs(lat_deg) > 90, "A latitude is at most 90°: are latitude and longitude swapped?")
    if not beyond:
        way_out = "Use pyproj.Geod, or pass beyond_range=True to compute as the book would"
        refuse_if(
            np.abs(distance) / spheroid.a * _EQUATORIAL_RADIUS_KM > RANGE_KM[method] * 1.001,
            f"The {method} method holds for lines up to {RANGE_KM[method]} km. {way_out}",
        )
        refuse_if(
            np.abs(lat_deg) > HIGHEST_LAT_DEG, f"The series hold up to latitude {HIGHEST_LAT_DEG}°. {way_out}"
        )


def _within_180(lon_deg: Floats) -> Floats:
    return floats(lon_deg - 360 * np.round(lon_deg / 360))


def _radii(spheroid: Spheroid, lat: Floats) -> tuple[Floats, Floats]:
    return spheroid.meridian_radius(np.degrees(lat)), spheroid.normal_radius(np.degrees(lat))


def _convergence(lat: Floats, reached: Floats, gained: Floats) -> Floats:
    # Dalby's theorem
    return floats(
        2 * np.arctan(np.tan(gained / 2) * np.sin((lat + reached) / 2) / np.cos((reached - lat) / 2))
    )


def _coast_survey(spheroid: Spheroid, lat: Floats, azimuth: Floats, s: Floats) -> _Three:
    factor = puissant_factors(spheroid, np.degrees(lat))
    south, east = -s * np.cos(azimuth), s * np.sin(azimuth)
    h, k = factor.b * south, factor.c * east**2
    d = h + k - h * factor.e * east**2
    short = lat - d - factor.d * d**2
    n = _radii(spheroid, short)[1]
    long_line_terms = k * (factor.e * (1.5 * south**2 - s**2 / 2) + (south / n / np.cos(lat)) ** 2 / 2)
    reached = short - long_line_terms
    gained = np.arcsin(np.sin(s / n) * np.sin(azimuth) / np.cos(reached))
    return reached, gained, _convergence(lat, reached, gained)


def _coast_survey_inverse(spheroid: Spheroid, lat: Floats, reached: Floats, gained: Floats) -> _Three:
    middle = (lat + reached) / 2
    m, n = _radii(spheroid, middle)
    east = 2 * n * np.sin(gained / 2) * np.cos(middle)
    north = 2 * m * np.sin((reached - lat) / 2) * np.cos(gained / 2)
    diameter, convergence = 2 * np.sqrt(m * n), _convergence(lat, reached, gained)
    distance = diameter * np.arcsin(np.minimum(np.hypot(east, north) / diameter, 1))
    return np.arctan2(east, north) - convergence / 2, distance, convergence


def _india(spheroid: Spheroid, lat: Floats, azimuth: Floats, s: Floats) -> _Three:
    m, n = _radii(spheroid, lat)
    t, e2 = np.tan(lat), spheroid.second_e2
    x, y = s * np.sin(azimuth) / n, s * np.cos(azimuth) / n
    north = y - x**2 * t / 2 - 0.75 * e2 * y**2 * np.sin(2 * lat) - x**2 * y * (1 + 3 * t**2) / 6
    east = x + x * y * t + x * y**2 * (1 + 3 * t**2) / 3 - x**3 * t**2 / 3
    convergence = (
        x * t
        + x * y * (1 + 2 * t**2 + e2 * np.cos(lat) ** 2) / 2
        + x * y**2 * t * (5 / 6 + t**2)
        - x**3 * t * (1 + 2 * t**2) / 6
    )
    return lat + north * n / m, east / np.cos(lat), convergence


def _mid_latitude(spheroid: Spheroid, lat: Floats, azimuth: Floats, s: Floats) -> _Three:
    reached, convergence = lat, floats(0)
    for _ in range(6):
        middle, heading = (lat + reached) / 2, azimuth + convergence / 2
        m, n = _radii(spheroid, middle)
        reached, gained = lat + s * np.cos(heading) / m, s * np.sin(heading) / (n * np.cos(middle))
        convergence = gained * np.sin(middle)
    return reached, gained, convergence


def _mid_latitude_inverse(spheroid: Spheroid, lat: Floats, reached: Floats, gained: Floats) -> _Three:
    middle = (lat + reached) / 2
    m, n = _radii(spheroid, middle)
    east, north, convergence = n * gained * np.cos(middle), m * (reached - lat), gained * np.sin(middle)
    return np.arctan2(east, north) - convergence / 2, np.hypot(east, north), convergence


def _galbraith(spheroid: Spheroid, lat: Floats, azimuth: Floats, s: Floats) -> _Three:
    foot = lat  # of the perpendicular from the new point to the known meridian
    for _ in range(2):
        foot = lat + s * np.cos(azimuth) / _radii(spheroid, (lat + foot) / 2)[0]
    perpendicular = s * np.sin(azimuth) / _radii(spheroid, foot)[1]
    reached = foot - perpendicular**2 * np.tan(foot) / 2
    gained = perpendicular / np.cos(reached)
    return reached, gained, gained * np.sin((lat + reached) / 2) / np.cos((reached - lat) / 2)


def _deville_king(spheroid: Spheroid, lat: Floats, azimuth: Floats, s: Floats) -> _Three:
    u = s / _radii(spheroid, lat)[1]
    # The book leaves out the half.
    on_sphere = u * np.cos(azimuth) - (u * np.sin(azimuth)) ** 2 * np.tan(lat) / 2
    reached = lat + on_sphere * (1 + spheroid.second_e2 * np.cos(lat) ** 2)
    gained = u * np.sin(azimuth) / np.cos(reached)
    return reached, gained, gained * np.sin((lat + reached) / 2)


def _deville_king_inverse(spheroid: Spheroid, lat: Floats, reached: Floats, gained: Floats) -> _Three:
    middle = (lat + reached) / 2
    beta = (reached - lat) * spheroid.second_e2 * np.cos(middle) ** 2
    first, second = lat + beta / 2, reached - beta / 2
    east = gained * np.cos(second)
    north = second - first + east**2 * np.tan(second) / 2  # the book subtracts this term
    return (
        np.arctan2(east, north),
        _radii(spheroid, middle)[1] * np.hypot(east, north),
        gained * np.sin(middle),
    )


def _inverted(series: _Series, spheroid: Spheroid, lat: Floats, reached: Floats, gained: Floats) -> _Three:
    """Aim the mid-latitude inverse off, until the direct series lands on the point."""
    aim_lat, aim_gained = reached, gained
    for _ in range(5):
        azimuth, distance = _mid_latitude_inverse(spheroid, lat, aim_lat, aim_gained)[:2]
        got_lat, got_gained, convergence = series(spheroid, lat, azimuth, distance)
        aim_lat, aim_gained = aim_lat + reached - got_lat, aim_gained + gained - got_gained
    return azimuth, distance, convergence


_DIRECT: dict[str, _Series] = {
    "coast-survey": _coast_survey,
    "india": _india,
    "mid-latitude": _mid_latitude,
    "galbraith": _galbraith,
    "deville-king": _deville_king,
}
_INVERSE: dict[str, _Series] = {
    "coast-survey": _coast_survey_inverse,
    "mid-latitude": _mid_latitude_inverse,
    "deville-king": _deville_king_inverse,
}
