"""Local rectangular co-ordinates, as the Survey of India's revenue surveys used them.

To this order they are the Cassini-Soldner projection: within 0.1 m of it for 20 km around an origin at
latitude 60°, and 0.4 m for 90 km at 20°. Lengths are in the unit of the spheroid's axes.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .spheroid import Floats, Spheroid, floats

__all__ = ["convergence_deg", "from_rectangular", "to_rectangular"]


class Rectangular(NamedTuple):
    east: Floats
    north: Floats


class Geographic(NamedTuple):
    lat_deg: Floats
    lon_deg: Floats


def to_rectangular(
    spheroid: Spheroid,
    origin_lat_deg: ArrayLike,
    origin_lon_deg: ArrayLike,
    lat_deg: ArrayLike,
    lon_deg: ArrayLike,
) -> Rectangular:
    """A point's distances from the origin's meridian and from its perpendicular.

    Parameters
    ----------
    spheroid, origin_lat_deg, origin_lon_deg, lat_deg, lon_deg
        The figure of the earth, the origin, and the point.

    Returns
    -------
    Rectangular
        `east` and `north`.

    Examples
    --------
    >>> from dls_gis.geodesy.spheroid import CLARKE_1866_CHAINS
    >>> print(np.round(to_rectangular(CLARKE_1866_CHAINS, 49, -110, 49, -110.133608), 2).tolist())
    [-486.0, 0.43]
    """
    gained = np.radians(floats(lon_deg) - floats(origin_lon_deg))
    east = spheroid.parallel_radius(lat_deg) * gained
    # The parallel curves north of the perpendicular to the origin's meridian.
    north = spheroid.meridian_arc(origin_lat_deg, lat_deg) + east * gained * np.sin(np.radians(lat_deg)) / 2
    return Rectangular(east, north)


def from_rectangular(
    spheroid: Spheroid,
    origin_lat_deg: ArrayLike,
    origin_lon_deg: ArrayLike,
    east: ArrayLike,
    north: ArrayLike,
) -> Geographic:
    """The reverse of `to_rectangular`.

    Parameters
    ----------
    spheroid, origin_lat_deg, origin_lon_deg, east, north
        The figure of the earth, the origin, and the point's co-ordinates.

    Returns
    -------
    Geographic
        `lat_deg` and `lon_deg`.

    Examples
    --------
    >>> from dls_gis.geodesy.spheroid import CLARKE_1866_CHAINS
    >>> print(np.round(from_rectangular(CLARKE_1866_CHAINS, 49, -110, -486, 0.43), 4).tolist())
    [49.0, -110.1336]
    """
    foot = spheroid.latitude_after(origin_lat_deg, north)
    lat = foot - np.degrees(
        floats(east) ** 2 * np.tan(np.radians(foot)) / (2 * spheroid.mean_radius(foot) ** 2)
    )
    return Geographic(lat, floats(origin_lon_deg) + np.degrees(floats(east) / spheroid.parallel_radius(lat)))


def convergence_deg(spheroid: Spheroid, lat_deg: ArrayLike, east: ArrayLike) -> Floats:
    """The angle between a point's meridian and the origin's.

    Parameters
    ----------
    spheroid, lat_deg, east
        The figure of the earth, the latitude, and the distance east of the origin's meridian.

    Returns
    -------
    Floats
        What to add to a bearing from the origin's meridian, to get the true azimuth.

    Examples
    --------
    >>> from dls_gis.geodesy.spheroid import CLARKE_1866_CHAINS
    >>> print(f"{3600 * convergence_deg(CLARKE_1866_CHAINS, 49, east=80):.0f}″ in a mile")
    60″ in a mile
    """
    return floats(np.degrees(floats(east) * np.tan(np.radians(lat_deg)) / spheroid.normal_radius(lat_deg)))
