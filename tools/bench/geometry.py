"""Points, shapes and grids, each beside what a GIS user would otherwise do."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import geopandas as gpd
import numpy as np
import pyarrow as pa
import pyogrio
import shapely

import dls_gis

from .timing import COMMAND, run, side_by_side

POINTS, FIELDS, LINES = 1_000_000, 10_000, 1000
# Southern Alberta's farmland: west, south, east and north
_FARMLAND = (-113.7, 49.3, -110.3, 54.5)
_DEG_M = 111_200.0


def reverse_geocode(_: Path) -> tuple[float, float]:
    """Over all W4. The join's spatial index is built in its first run, and reused."""
    random = np.random.default_rng(0)
    lon, lat = random.uniform(-114, -110.01, POINTS), random.uniform(49.01, 60, POINTS)
    frame = gpd.GeoDataFrame(geometry=gpd.points_from_xy(lon, lat, crs=4269))
    quarters = dls_gis.grid("quarter", meridian="W4")[["legal", "geometry"]]
    return side_by_side(
        lambda: dls_gis.reverse_geocode(frame, "quarter"), lambda: gpd.sjoin(frame, quarters, how="left")
    )


def reverse_1_thread(folder: Path) -> tuple[float, float]:
    threads = pa.cpu_count()
    pa.set_cpu_count(1)
    try:
        return reverse_geocode(folder)
    finally:
        pa.set_cpu_count(threads)


def _paths(count: int, steps: Any) -> Any:
    """From random starts, by steps in metres that are east in their real part and north in the other."""
    random, (west, south, east, north) = np.random.default_rng(0), _FARMLAND
    lon, lat = random.uniform(west, east, (count, 1)), random.uniform(south, north, (count, 1))
    way = np.cumsum(np.pad(steps, ((0, 0), (1, 0))), axis=1) / _DEG_M
    return np.stack([lon + way.real / np.cos(np.radians(lat)), lat + way.imag], axis=2)


def _overlay(shapes: Any) -> tuple[float, float]:
    """The other side's grid is made, indexed and cut down to the quarters that are met."""
    frame = gpd.GeoDataFrame({"id": range(len(shapes))}, geometry=shapes, crs=4269)
    quarters = dls_gis.grid("quarter", mask=frame)[["legal", "geometry"]]
    return side_by_side(lambda: dls_gis.overlay(frame), lambda: gpd.overlay(frame, quarters))


def overlay_lines(_: Path) -> tuple[float, float]:
    """Pipelines of 10 km, which bend every 500 m."""
    random = np.random.default_rng(1)
    heading = random.uniform(0, 2 * np.pi, (LINES, 1)) + np.cumsum(random.normal(0, 0.2, (LINES, 20)), axis=1)
    return _overlay(shapely.linestrings(_paths(LINES, 500 * np.exp(1j * heading))))


def overlay_fields(_: Path) -> tuple[float, float]:
    """Uneven fields of eight sides and about 45 ha, which pay no heed to the survey."""
    sides = np.random.default_rng(1).uniform(250, 350, (FIELDS, 7))
    return _overlay(shapely.polygons(_paths(FIELDS, sides * np.exp(2j * np.pi * np.arange(7) / 8))))


@cache
def _quarters() -> Any:
    return pa.table(dls_gis.grid("quarter", meridian="W4").to_arrow())


def _beside_writing(folder: Path, ours: Callable[[Path], object]) -> tuple[float, float]:
    """The other side writes the same features from an Arrow table that is already in memory."""
    table, path = _quarters(), folder / "theirs.gpkg"

    def write() -> None:
        path.unlink(missing_ok=True)
        pyogrio.write_arrow(table, path, geometry_name="geometry", geometry_type="Polygon", crs="EPSG:4269")

    return side_by_side(lambda: ours(folder / "ours.gpkg"), write, 5)


def grid(folder: Path) -> tuple[float, float]:
    return _beside_writing(
        folder, lambda to: dls_gis.export_grid(to, "quarters", meridian="W4", overwrite=True)
    )


def grid_command(folder: Path) -> tuple[float, float]:
    command = [COMMAND, "grid", "--meridian", "W4", "--layers", "quarters", "--overwrite", "-o"]
    return _beside_writing(folder, lambda to: run([*command, to]))
