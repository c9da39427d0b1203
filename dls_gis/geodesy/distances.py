"""The length of a line from its azimuth, and from the latitude or the longitude that it gains.

Longitudes are positive east and azimuths run clockwise from north. Distances are in the unit of the
spheroid's axes.

| known     | method         | lines                         | 10 km   | 30 km  | 100 km |
|-----------|----------------|-------------------------------|---------|--------|--------|
| latitudes | `india`        | within 60° of the meridian    | 0.012 m | 0.31 m | 12 m   |
| latitudes | `deville-king` | the same                      | 0.47 m  | 1.4 m  | 4.7 m  |
| longitude | Deville, King  | at least 30° off the meridian | 0.018 m | 0.47 m | 18 m   |

The errors are the most by which such a line departs from the geodesic, up to latitude 65°. On other lines
an error in the data grows without bound, so they are refused unless `beyond_range` is set.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..errors import DLSError
from ._checks import refuse_if
from .positions import HIGHEST_LAT_DEG
from .spheroid import Floats, Spheroid, floats

__all__ = ["distance_by_latitudes", "distance_by_longitude"]

_RANGE_KM, _EQUATORIAL_RADIUS_KM = 100, 6378
_DISAGREE = "The data disagree: a line in that azimuth does not reach that {}"


class Reach(NamedTuple):
    """A line's length, and the latitude and back azimuth at its far end."""

    distance: Floats
    lat_deg: Floats
    back_azimuth_deg: Floats


def distance_by_latitudes(
    spheroid: Spheroid,
    lat_deg: ArrayLike,
    to_lat_deg: ArrayLike,
    azimuth_deg: ArrayLike,
    *,
    method: str = "india",
    beyond_range: bool = False,
) -> Reach:
    """The length of a line whose two latitudes are known.

    Parameters
    ----------
    spheroid, lat_deg, to_lat_deg, azimuth_deg
        The figure of the earth, the latitude of each end, and the azimuth at the first.
    method, beyond_range
        `india` or `deville-king`. A line over 60° off the meridian, over 100 km long, or beyond latitude 65°
        is refused unless `beyond_range` is set.

    Returns
    -------
    Reach
        `distance`, and the far end's `lat_deg` and `back_azimuth_deg`.

    Examples
    --------
    >>> from dls_gis.geodesy.spheroid import CLARKE_1866_M
    >>> print(distance_by_latitudes(CLARKE_1866_M, 44.510637, 43.983532, 189.8388).distance.round())
    59436.0
    """
    if method not in ("india", "deville-king"):
        raise DLSError(f"There is no method '{method}': they are india and deville-king")
    lat, reached, azimuth = (
        np.radians(floats(lat_deg)),
        np.radians(floats(to_lat_deg)),
        np.radians(floats(azimuth_deg)),
    )
    along = np.abs(np.cos(azimuth))
    refuse_if(along < 1e-9, "A line due east or west gains no latitude to tell its length: use its longitude")
    refuse_if(
        (along < 0.5 - 1e-9) & (not beyond_range),
        "The line is over 60° off the meridian: use its longitude, or set beyond_range",
    )
    distance = (_india if method == "india" else _deville_king)(spheroid, lat, reached, azimuth)
    refuse_if(distance < -1e-12 * spheroid.a, _DISAGREE.format("latitude"))
    return _reach(spheroid, lat, reached, azimuth, np.abs(distance), beyond_range)


def distance_by_longitude(
    spheroid: Spheroid,
    lat_deg: ArrayLike,
    lon_deg: ArrayLike,
    to_lon_deg: ArrayLike,
    azimuth_deg: ArrayLike,
    *,
    beyond_range: bool = False,
) -> Reach:
    """The length of a line from its start to a known meridian (Deville and King).

    Parameters
    ----------
    spheroid, lat_deg, lon_deg, to_lon_deg, azimuth_deg
        The figure of the earth, the line's start, the longitude of its end, and the azimuth at the start.
    beyond_range
        A line within 30° of the meridian, over 100 km long, or beyond latitude 65° is refused unless this
        is set.

    Returns
    -------
    Reach
        `distance`, and the far end's `lat_deg` and `back_azimuth_deg`.

    Examples
    --------
    >>> from dls_gis.geodesy.spheroid import CLARKE_1866_CHAINS
    >>> print(distance_by_longitude(CLARKE_1866_CHAINS, 49, -110, -110.133608, 270.0504).distance.round(1))
    486.0
    """
    lat, azimuth = np.radians(floats(lat_deg)), np.radians(floats(azimuth_deg))
    gained = np.radians((floats(to_lon_deg) - floats(lon_deg) + 180) % 360 - 180)
    across = np.sin(azimuth)
    refuse_if(np.abs(across) < 1e-9, "A meridian gains no longitude to tell its length: use its latitudes")
    refuse_if(
        (np.abs(across) < 0.5 - 1e-9) & (not beyond_range),
        "The line is within 30° of the meridian: use its latitudes, or set beyond_range",
    )
    refuse_if(gained * across < 0, _DISAGREE.format("longitude"))
    on_sphere = np.arctan((np.sin(lat) * np.cos(gained) + np.sin(gained) / np.tan(azimuth)) / np.cos(lat))
    beta = (on_sphere - lat) * spheroid.second_e2 * np.cos((on_sphere + lat) / 2) ** 2
    reached = on_sphere + beta
    normal = spheroid.normal_radius(np.degrees(lat + reached) / 2)
    distance = np.abs(normal * gained * np.cos(reached - beta / 2) / across)
    return _reach(spheroid, lat, reached, azimuth, distance, beyond_range)


def _india(spheroid: Spheroid, lat: Floats, reached: Floats, azimuth: Floats) -> Floats:
    middle = (lat + reached) / 2
    north = spheroid.meridian_radius(np.degrees(middle)) * (reached - lat)
    turn = north * np.tan(middle) / spheroid.normal_radius(np.degrees(middle))
    halfway = before = azimuth
    for _ in range(40):  # three passes are enough within the range
        before, halfway = halfway, azimuth + turn * np.tan(halfway) / 2
    refuse_if(np.abs(halfway - before) > 1e-9, _DISAGREE.format("latitude"))
    return floats(north / np.cos(halfway))


def _deville_king(spheroid: Spheroid, lat: Floats, reached: Floats, azimuth: Floats) -> Floats:
    middle = (lat + reached) / 2
    beta = (reached - lat) * spheroid.second_e2 * np.cos(middle) ** 2
    first, second = lat + beta / 2, reached - beta / 2
    # The book's sin θ / sin l₁, written so that it holds on the equator too
    ratio = -np.sign(np.cos(azimuth)) / np.hypot(np.cos(azimuth) * np.cos(first), np.sin(first))
    refuse_if(np.abs(ratio * np.sin(second)) > 1, _DISAGREE.format("latitude"))
    arc = np.arcsin(ratio * np.sin(first)) - np.arcsin(ratio * np.sin(second))
    return floats(spheroid.normal_radius(np.degrees(middle)) * arc)


def _reach(
    spheroid: Spheroid, lat: Floats, reached: Floats, azimuth: Floats, distance: Floats, beyond_range: bool
) -> Reach:
    highest = np.degrees(np.maximum(np.abs(lat), np.abs(reached)))
    refuse_if(highest > 90, "A latitude is at most 90°: are latitude and longitude swapped?")
    if not beyond_range:
        refuse_if(
            (distance / spheroid.a * _EQUATORIAL_RADIUS_KM > _RANGE_KM * 1.001) | (highest > HIGHEST_LAT_DEG),
            f"The method is for lines up to {_RANGE_KM} km and latitude {HIGHEST_LAT_DEG}°: "
            "check the data, or set beyond_range",
        )
    gained = distance * np.sin(azimuth) / spheroid.parallel_radius(np.degrees(reached))
    back = np.degrees(azimuth + gained * np.sin((lat + reached) / 2)) + 180
    return Reach(floats(distance), floats(np.degrees(reached) + 0 * distance), floats(back % 360))
