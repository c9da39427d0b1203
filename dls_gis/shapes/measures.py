"""True lengths and areas of shapes in degrees whose sides are short: a few kilometres at most."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..geodesy.spheroid import CLARKE_1866_M, GRS_1980_M, Floats, Spheroid
from ..ground.model import Model
from .arrays import POLYGON, Polygon, Shapes


def spheroid(model: Model) -> Spheroid:
    return CLARKE_1866_M if model.datum == "1908" else GRS_1980_M


def distance_m(earth: Spheroid, lon: Floats, lat: Floats, to_lon: Floats, to_lat: Floats) -> Floats:
    middle = (lat + to_lat) / 2
    north = np.radians(to_lat - lat) * earth.meridian_radius(middle)
    return np.asarray(np.hypot(north, np.radians(to_lon - lon) * earth.parallel_radius(middle)))


def length_m(earth: Spheroid, path: Floats) -> float:
    lon, lat = path.T
    return float(distance_m(earth, lon[:-1], lat[:-1], lon[1:], lat[1:]).sum())


def areas_ha(earth: Spheroid, rings: Shapes) -> Floats:
    if not rings.size:
        return np.empty(0)
    first, counts = rings.starts[:-1], rings.counts
    lat = rings.y[first]
    x = np.radians(rings.x - np.repeat(rings.x[first], counts))
    y = np.radians(rings.y - np.repeat(lat, counts))
    # The parallels shorten northward of the first vertex.
    y -= y * y * np.repeat(np.tan(np.radians(lat)) / 2, counts)
    # Every ring starts and ends at the origin, so the terms between rings vanish.
    twice = np.add.reduceat(np.append(x[:-1] * y[1:] - x[1:] * y[:-1], 0), first)
    return np.asarray(np.abs(twice) * earth.meridian_radius(lat) * earth.parallel_radius(lat) / 20_000)


def polygons_ha(earth: Spheroid, polygons: Sequence[Polygon]) -> float:
    rings = Shapes.of_paths(POLYGON, [ring for polygon in polygons for ring in polygon])
    signs = [-1 if hole else 1 for polygon in polygons for hole in range(len(polygon))]
    return float(np.dot(areas_ha(earth, rings), signs))
