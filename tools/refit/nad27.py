"""The NAD27 shift: a bilinear surface, fitted by least squares to the national grid."""

from __future__ import annotations

from pathlib import Path

import numpy as np
import pyproj

from dls_gis.datums import nad27
from dls_gis.geodesy.spheroid import Floats
from dls_gis.ground import stored

NATIONAL = "ca_nrc_ntv1_can.tif"
SASKATCHEWAN = "ca_nrc_SK27-98.tif"
# By name: the grid, and the west, south, east and north of the area compared
CHECKS = {
    "national grid, three provinces and the Peace": (NATIONAL, (-122, 49, -95, 60)),
    "Saskatchewan's grid, south of 54°": (SASKATCHEWAN, (-110, 49, -102, 54)),
    "Saskatchewan's grid, north of 54°": (SASKATCHEWAN, (-110, 54, -102, 60)),
}


def fit(data: Path) -> bytes:
    west, south, east, north = nad27.AREA
    (lon, by_lon), (lat, by_lat) = _samples(west, east), _samples(south, north)
    old = np.array(np.meshgrid(lon, lat))
    shift = np.array(_grid(data / NATIONAL).transform(*old)) - old
    nodes = np.linalg.pinv(by_lat) @ shift @ np.linalg.pinv(by_lon).T
    return stored.pack({"kind": "datum", "credits": [nad27.CREDIT]}, {"shift": nodes / nad27.UNIT_DEG})


def misses_m(grid: Path, area: tuple[float, float, float, float]) -> Floats:
    """How far the shipped surface is from a grid, at random places."""
    lon, lat = np.random.default_rng(0).uniform(area[:2], area[2:], (20_000, 2)).T
    ours, theirs = nad27.nad27_to_nad83(lon, lat), _grid(grid).transform(lon, lat)
    return np.asarray(pyproj.Geod(ellps="GRS80").inv(*ours, *theirs)[2])


def _grid(path: Path) -> pyproj.Transformer:
    return pyproj.Transformer.from_pipeline(f'+proj=hgridshift +grids="{path.resolve()}"')


def _samples(first: float, last: float) -> tuple[Floats, Floats]:
    """Places along one axis, and the share that each node has in each."""
    steps = round((last - first) / nad27.STEP_DEG)
    at = np.linspace(0, steps, 6 * steps + 1)
    return first + at * nad27.STEP_DEG, np.maximum(0, 1 - np.abs(at[:, None] - np.arange(steps + 1)))
