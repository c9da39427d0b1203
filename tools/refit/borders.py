"""The borders between the provinces, as few straight sides with the doubt about each."""

from __future__ import annotations

from pathlib import Path

import geopandas
import numpy as np
import shapely

from dls_gis.geodesy.spheroid import Floats
from dls_gis.ground import borders, stored

CREDIT = "Provincial borders generalised from Who's On First and Quattroshapes (CC BY)."
# For each kind of side: how far the generalised line may stray from the outline, and from the truth
SURVEYED_M, MOUNTAINS_M, COAST_M = (10, 50), (150, 500), (700, 3000)


def fit(data: Path) -> bytes:
    outlines = geopandas.read_parquet(data / "provinces.parquet").set_index("province").geometry
    tables = {}
    # Alberta's outline is the finer along the Divide.
    for name, outline, is_east in (
        ("BC", "AB", False),
        ("AB", "SK", False),
        ("SK", "SK", True),
        ("MB", "MB", True),
    ):
        line = _side(shapely.get_coordinates(outlines[outline].exterior)[:-1], is_east)
        # The Divide ends at the 120th meridian, and the coast begins at Manitoba's eastern tip.
        turn = {"BC": np.argmax(line[:, 0] < -119.9995), "MB": np.argmax(line[:, 0])}.get(name, 0)
        kinds = (MOUNTAINS_M, SURVEYED_M) if name == "BC" else (SURVEYED_M, COAST_M if turn else SURVEYED_M)
        rows = [[line[0, 0], 47.0, SURVEYED_M[1]]]
        for part, (stray_m, doubt_m) in zip((line[: turn + 1], line[turn:]), kinds):
            if len(part) > 1:
                kept = shapely.get_coordinates(shapely.simplify(shapely.LineString(part), stray_m / 111_250))
                rows += [[lon, lat, doubt_m] for lon, lat in kept[:-1]]
        rows += [[*line[-1], rows[-1][2]], [line[-1, 0], 63.0, 0]]
        tables[f"east of {name}"] = np.array(rows).T / [[borders.UNIT_DEG], [borders.UNIT_DEG], [1]]
    lon, lat = shapely.get_coordinates(outlines.to_numpy()).T
    # The lowest vertex in each hundredth of a degree, east of the Strait of Georgia
    south = np.flatnonzero((np.abs(lat - 49) < 0.005) & (lon > -123.1))
    south = south[np.argsort(lat[south], kind="stable")]
    south = south[np.unique(np.floor(lon[south] * 100), return_index=True)[1]]
    line = shapely.simplify(shapely.LineString(np.column_stack([lon[south], lat[south]])), 15 / 111_250)
    tables["south"] = shapely.get_coordinates(line).T / borders.UNIT_DEG
    return stored.pack({"kind": "borders", "credits": [CREDIT]}, tables)


def _side(ring: Floats, is_east: bool) -> Floats:
    """The east or west side of a province, from its southern corner to its northern."""
    outward = ring[:, 0] * (1 if is_east else -1)
    south, north = (
        np.argmax(np.where(np.abs(ring[:, 1] - lat) < 0.004, outward, -np.inf)) for lat in (49, 60)
    )
    ring = np.roll(ring, -south, axis=0)
    north = (north - south) % len(ring)
    ways = ring[: north + 1], np.vstack([ring[north:], ring[:1]])[::-1]
    return max(ways, key=lambda way: shapely.LineString(way).centroid.x * (1 if is_east else -1))
