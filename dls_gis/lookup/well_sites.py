"""A point's distances from its section's sides, and the point that well-site distances give."""

from __future__ import annotations

import numpy as np

from ..geodesy.spheroid import Floats
from ..geodesy.units import CHAIN_M
from ..ground.model import Model
from ..legal.description import Offsets
from ..shapes import measures


def to_sides_m(model: Model, sheet: int, sides: Floats, x: float, y: float) -> Floats:
    """Metres to the east, west, south and north sides; negative to a side that the point lies beyond."""
    east, west, south, north = sides
    lon, lat = model.land.placement.forward(
        np.full(5, sheet), np.array([x, east, west, x, x]), np.array([y, y, y, south, north])
    )
    metres = measures.distance_m(measures.spheroid(model), lon[:1], lat[:1], lon[1:], lat[1:])
    return np.copysign(metres, [x - east, west - x, y - south, north - y])


def site(model: Model, sheet: int, sides: Floats, offsets: Offsets) -> tuple[float, float]:
    """The `x` and `y` at distances from the sides of a section."""
    from_x, way_x = (0, 1) if offsets.east_west == "W" else (1, -1)
    from_y, way_y = (2, 1) if offsets.north_south == "N" else (3, -1)
    x, y = float(sides[from_x]), float(sides[from_y])
    for _ in range(5):  # a nominal chain is only nearly a true one
        reached = to_sides_m(model, sheet, sides, x, y)
        x += way_x * (offsets.east_west_m - reached[from_x]) / CHAIN_M
        y += way_y * (offsets.north_south_m - reached[from_y]) / CHAIN_M
    return x, y


def offsets_of(east_m: float, west_m: float, south_m: float, north_m: float) -> Offsets:
    """From the nearer sides, or from the far one where the point is on the road beyond the nearer."""
    from_south = north_m < 0 or 0 <= south_m <= north_m
    from_west = east_m < 0 or 0 <= west_m <= east_m
    return Offsets(
        "N" if from_south else "S",
        round(south_m if from_south else north_m, 1),
        "E" if from_west else "W",
        round(west_m if from_west else east_m, 1),
    )
