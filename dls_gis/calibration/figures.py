"""What a fit needs of a surveyed shape: its corners, centre and area."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..geodesy.spheroid import Floats
from ..shapes.wkb import Paths
from ..survey.placement import Offsets


class Figures(NamedTuple):
    """`spots` has a row for each shape: the SE, SW, NE and NW corners and the centre, longitude real.

    `area` is in square degrees: 0 for a point, and NaN for what is neither one point nor a polygon.
    """

    spots: Offsets
    area: Floats

    @classmethod
    def of_points(cls, lon: Floats, lat: Floats) -> Figures:
        return cls.of(Paths.of_points(lon, lat), len(lon))

    @classmethod
    def of(cls, paths: Paths, size: int) -> Figures:
        """A corner is the vertex that lies furthest along a diagonal."""
        shapes, spots = paths.shapes, np.full((size, 5), complex(np.nan))
        # What could not be projected goes to 0, which is outside the survey.
        x, y = (np.where(np.isfinite(shapes.x + shapes.y), axis, 0) for axis in (shapes.x, shapes.y))
        at, owner = x + 1j * y, np.repeat(paths.owner, shapes.counts)
        first = np.flatnonzero(np.diff(owner, prepend=-1))
        for spot, (east, north) in enumerate(((1, -1), (-1, -1), (1, 1), (-1, 1))):
            along = east * 0.6 * x + north * y
            furthest = along == np.repeat(np.maximum.reduceat(along, first), np.diff(first, append=len(x)))
            spots[owner[furthest], spot] = at[furthest]

        # The shoelace formula, about each shape's own corner so that no digits are lost
        ring = np.repeat(np.arange(shapes.size), shapes.counts)
        at -= spots[owner, 0]
        following = np.roll(at, -1)
        following[shapes.starts[1:] - 1] = at[shapes.starts[:-1]]
        cross = (at.conj() * following).imag
        cross = cross * (np.sign(np.bincount(ring, cross)) * paths.sign)[ring]
        twice, moment = np.bincount(owner, cross, size), (at + following) * cross
        moments = np.bincount(owner, moment.real, size) + 1j * np.bincount(owner, moment.imag, size)
        spots[:, 4] = spots[:, 0] + moments / np.where(twice > 0, 3 * twice, 1)
        is_point = np.bincount(owner, minlength=size) == 1
        area = np.where(twice > 0, twice / 2, np.where(is_point | (spots[:, 0] == 0), 0, np.nan))
        return cls(spots, area)
