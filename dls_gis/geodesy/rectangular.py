"""Local rectangular co-ordinates, as the Survey of India's revenue surveys used them.

To this order they are the Cassini-Soldner projection: within 0.1 m of it for 20 km around an origin at
latitude 60°, and 0.4 m for 90 km at 20°. Lengths are in the unit of the spheroid's axes.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .spheroid import Floats, Spheroid, floats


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
    foot = spheroid.latitude_after(origin_lat_deg, north)
    lat = foot - np.degrees(
        floats(east) ** 2 * np.tan(np.radians(foot)) / (2 * spheroid.mean_radius(foot) ** 2)
    )
    return Geographic(lat, floats(origin_lon_deg) + np.degrees(floats(east) / spheroid.parallel_radius(lat)))


def convergence_deg(spheroid: Spheroid, lat_deg: ArrayLike, east: ArrayLike) -> Floats:
    """Add this to a bearing from the origin's meridian to get the true azimuth at a distance east of it."""
    return floats(np.degrees(floats(east) * np.tan(np.radians(lat_deg)) / spheroid.normal_radius(lat_deg)))
