"""The NAD27 shift: each province's own grid where it has one, and otherwise the national grid."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import geopandas
import numpy as np
import pyproj
import shapely

from dls_gis.datums import nad27
from dls_gis.geodesy.spheroid import Floats
from dls_gis.ground import stored

NATIONAL = "ca_nrc_ntv1_can.tif"
PROVINCIAL = {"SK": "ca_nrc_SK27-98.tif", "BC": "ca_nrc_BC_27_05.tif"}


def fit(data: Path) -> bytes:
    west, south, east, north = nad27.AREA
    axes = (np.arange(first, last + 1e-9, nad27.STEP_DEG) for first, last in ((west, east), (south, north)))
    old = np.array(np.meshgrid(*axes))
    new = np.array(_grid(data / NATIONAL).transform(*old))
    for province, name in PROVINCIAL.items():
        finer = np.array(_grid(data / name).transform(*old))
        # With the nodes just beyond it, so that the whole province lies between its own.
        held = shapely.contains_xy(_outline(data, province).simplify(0.005).buffer(nad27.STEP_DEG), *old)
        new = np.where(held & np.isfinite(finer), finer, new)
    steps = np.diff(np.diff(np.rint((new - old) / nad27.UNIT_DEG), axis=1, prepend=0), axis=2, prepend=0)
    return stored.pack({"kind": "datum", "credits": [nad27.CREDIT]}, {"steps": steps})


def misses_m(data: Path, province: str) -> Floats:
    """How far the shipped surface is from a province's best grid, at random places in it."""
    outline = _outline(data, province)
    lon, lat = np.random.default_rng(0).uniform(outline.bounds[:2], outline.bounds[2:], (40_000, 2)).T
    lon, lat = np.array([lon, lat])[:, shapely.contains_xy(outline, lon, lat)]
    theirs = _grid(data / PROVINCIAL.get(province, NATIONAL)).transform(lon, lat)
    misses = pyproj.Geod(ellps="GRS80").inv(*nad27.nad27_to_nad83(lon, lat), *theirs)[2]
    return np.asarray(misses[np.isfinite(theirs[0])])


def _outline(data: Path, province: str) -> Any:
    return geopandas.read_parquet(data / "provinces.parquet").set_index("province").geometry[province]


def _grid(path: Path) -> pyproj.Transformer:
    return pyproj.Transformer.from_pipeline(f'+proj=hgridshift +grids="{path.resolve()}"')
