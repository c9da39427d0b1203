"""NAD27 to NAD83 and back, by a surface fitted to the official grids: for where PROJ lacks Canada's."""

from __future__ import annotations

import os
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from ..geodesy.spheroid import Floats
from ..ground import stored
from ..survey.placement import Offsets

# 95% of shifts agree within this with the best grid: British Columbia's, Saskatchewan's or the national one.
ACCURACY_M = 1.0
CREDIT = (
    "NAD27 shift fitted to the National Transformation, version 1, and to the grids of Saskatchewan and "
    "British Columbia (Natural Resources Canada). "
    "Contains information licensed under the Open Government Licence - Canada."
)
TABLE_PATH = os.path.join(os.path.dirname(__file__), "nad27.dlsmodel")

# The lattice, in NAD27 degrees: west, south, east, north
AREA = (-140.0, 48.0, -86.0, 62.5)
STEP_DEG = 1 / 12
UNIT_DEG = 2e-6


def nad27_to_nad83(lon: ArrayLike, lat: ArrayLike) -> tuple[Floats, Floats]:
    """Longitude and latitude on NAD83, or NaN outside `AREA`."""
    old = _positions(lon, lat)
    return _parts(old + _shift(old), _covered(old))


def nad83_to_nad27(lon: ArrayLike, lat: ArrayLike) -> tuple[Floats, Floats]:
    """Longitude and latitude on NAD27, or NaN outside `AREA`."""
    old = new = _positions(lon, lat)
    for _ in range(5):  # each step gains two digits or more
        old = new - _shift(old)
    return _parts(old, _covered(old))


def _positions(lon: ArrayLike, lat: ArrayLike) -> Offsets:
    """Longitude real and latitude imaginary. What is no position goes to 0, which is outside."""
    lon, lat = np.asarray(lon, dtype=float), np.asarray(lat, dtype=float)
    finite = np.isfinite(lon) & np.isfinite(lat)
    return np.asarray(np.where(finite, lon, 0) + 1j * np.where(finite, lat, 0))


def _covered(at: Offsets) -> ArrayLike:
    west, south, east, north = AREA
    return (at.real >= west) & (at.real <= east) & (at.imag >= south) & (at.imag <= north)


def _parts(at: Offsets, covered: ArrayLike) -> tuple[Floats, Floats]:
    return np.where(covered, at.real, np.nan), np.where(covered, at.imag, np.nan)


def _shift(at: Offsets) -> Offsets:
    table = _table()
    rows, columns = table.shape
    east = np.clip((at.real - AREA[0]) / STEP_DEG, 0, columns - 1 - 1e-9)
    north = np.clip((at.imag - AREA[1]) / STEP_DEG, 0, rows - 1 - 1e-9)
    column, row = east.astype(np.int64), north.astype(np.int64)
    east, north, node, flat = east - column, north - row, row * columns + column, table.ravel()
    south_side = flat[node] * (1 - east) + flat[node + 1] * east
    north_side = flat[node + columns] * (1 - east) + flat[node + columns + 1] * east
    return np.asarray(south_side + north * (north_side - south_side))


@lru_cache(maxsize=1)
def _table() -> Offsets:
    with open(TABLE_PATH, "rb") as file:
        steps = stored.unpack(file.read(), TABLE_PATH)[1]["steps"]
    lon, lat = steps.cumsum(axis=1, dtype=np.int64).cumsum(axis=2) * UNIT_DEG
    return np.asarray(lon + 1j * lat)
