"""How far points lie from polygons, in degrees on a spheroid."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..geodesy.spheroid import Floats, Spheroid
from .wkb import Paths


class Gaps(NamedTuple):
    """Each point's distance from its polygons, and their nearest spot. NaN where either is missing."""

    metres: Floats
    lon: Floats
    lat: Floats


def to_polygons(earth: Spheroid, rings: Paths, lon: Floats, lat: Floats) -> Gaps:
    """A point inside is its own nearest spot."""
    near_lon, near_lat = np.full(len(lon), np.nan), np.full(len(lon), np.nan)
    with np.errstate(invalid="ignore"):
        rings = rings.take((np.isfinite(lon) & (np.abs(lat) <= 90))[rings.owner])
    shapes = rings.shapes
    if shapes.size:
        owner = np.repeat(rings.owner, shapes.counts)
        # On a plane about each point, which is true to shape at its polygons
        middle = np.repeat(shapes.y[shapes.starts[:-1]], shapes.counts)
        squeeze = earth.parallel_radius(middle) / earth.meridian_radius(middle)
        vertex = (shapes.x - lon[owner]) * squeeze + 1j * (shapes.y - lat[owner])
        first = np.delete(np.arange(len(owner)), shapes.starts[1:] - 1)
        start, end, owner, squeeze = vertex[first], vertex[first + 1], owner[first], squeeze[first]
        side = end - start
        along = -(start * side.conjugate()).real / np.maximum(np.abs(side) ** 2, 1e-30)
        spot = start + np.clip(along, 0, 1) * side
        # The turn of a ring about the point, which is a whole one if it holds it. Parcels may overlap.
        turns = np.bincount(
            np.repeat(np.arange(shapes.size), shapes.counts - 1), np.angle(end * start.conjugate())
        )
        is_inside = np.bincount(rings.owner, (np.abs(turns) > np.pi) * rings.sign, len(lon)) > 0
        order = np.lexsort((np.abs(spot), owner))
        nearest = order[np.flatnonzero(np.diff(owner[order], prepend=-1))]
        rows = owner[nearest]
        step = np.where(is_inside[rows], 0, spot[nearest])
        near_lon[rows], near_lat[rows] = lon[rows] + step.real / squeeze[nearest], lat[rows] + step.imag
    return Gaps(apart_m(earth, lon, lat, near_lon, near_lat), near_lon, near_lat)


def apart_m(earth: Spheroid, lon: Floats, lat: Floats, to_lon: Floats, to_lat: Floats) -> Floats:
    """By Lambert's formula for long lines, good to a few parts in a million short of the antipodes."""
    with np.errstate(invalid="ignore", divide="ignore"):
        one, other = (np.arctan(earth.b / earth.a * np.tan(np.radians(each))) for each in (lat, to_lat))
        mean, half = (one + other) / 2, (other - one) / 2
        # The haversine of the arc, on the sphere of reduced latitudes
        spread = np.sin(half) ** 2 + np.cos(one) * np.cos(other) * np.sin(np.radians(to_lon - lon) / 2) ** 2
        arc = 2 * np.arcsin(np.sqrt(spread))
        flattened = (arc - np.sin(arc)) * (np.sin(mean) * np.cos(half)) ** 2 / (1 - spread)
        flattened += (arc + np.sin(arc)) * (np.cos(mean) * np.sin(half)) ** 2 / spread
        return np.where(spread == 0, 0.0, earth.a * (arc - earth.flattening / 2 * flattened))
