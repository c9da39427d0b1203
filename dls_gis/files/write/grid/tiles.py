"""The grid as vector tiles in one PMTiles file, each layer from the zoom at which it can be read.

GDAL cuts the tiles. pyogrio gives it one layer at a time, so the layers are joined here.
"""

from __future__ import annotations

import gzip
import html
import json
import math
import sqlite3
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from typing import Any

from pmtiles.tile import Compression, TileType, zxy_to_tileid
from pmtiles.writer import Writer

from ....errors import DLSError
from ....frames.crs import read_crs
from .. import gdal
from ..layer import Layer

# With 8,192 steps to a side, a tile at zoom 12 keeps positions within half a metre. Maps enlarge it.
LAST_ZOOM, _STEPS = 12, 8192
FIRST_ZOOMS = {
    "townships": 5,
    "townships_labels": 8,
    "sections": 9,
    "sections_labels": 10,
    "quarters": 11,
    "quarters_labels": 11,
    "lsds": 12,
    "lsds_labels": 12,
    "road_allowances": 11,
    "corners": 12,
    "lines": 4,
    "jogs": 9,
    "nts_units": 11,
    "nts_units_labels": 12,
}
# Past its own limits on a tile, GDAL would leave features out.
_NO_LIMIT = 1_000_000_000


def write_pmtiles(path: Path, layers: Sequence[Layer], metadata: Mapping[str, str], title: str) -> None:
    described, bounds = [], []
    with closing(sqlite3.connect(path.with_name("joined.sqlite"), isolation_level=None)) as joined:
        joined.create_function("tile_id", 3, _tile_id)
        try:
            joined.execute("PRAGMA journal_mode = OFF")
            joined.execute("PRAGMA synchronous = OFF")
            joined.execute("CREATE TABLE parts (tile, layer, data, PRIMARY KEY (tile, layer))")
            for number, layer in enumerate(layers):
                cut = path.with_name("layer.mbtiles")
                count = _cut(cut, layer)
                about = _add(joined, cut, number)
                if _features_in(about) != count:  # GDAL cuts the tiles on closing, and reports no failure.
                    raise OSError("not all of it was written, so the disk may be full")
                cut.unlink()
                described.append(_described(layer))
                bounds += [list(map(float, about["bounds"].split(",")))] if about else []
            if not bounds:
                raise DLSError("These layers have no features in that area, so there are no tiles to write")
            with open(path, "wb") as file:
                writer = Writer(file)
                for tile_id, data in _tiles(joined):
                    writer.write_tile(tile_id, data)
                tileset = {
                    "name": title,
                    "type": "overlay",
                    "format": "pbf",
                    "description": metadata["DLS_GIS_ACCURACY"],
                    "attribution": html.escape(metadata["DLS_GIS_CREDITS"]),  # Maps show it as HTML.
                    "vector_layers": described,
                }
                writer.finalize(
                    _header(bounds, min(one["minzoom"] for one in described)), {**tileset, **metadata}
                )
        except sqlite3.Error as error:
            raise OSError(str(error)) from error


def _cut(path: Path, layer: Layer) -> int:
    options = {
        "MINZOOM": FIRST_ZOOMS[layer.name],
        "MAXZOOM": LAST_ZOOM,
        "EXTENT": _STEPS,
        "MAX_SIZE": _NO_LIMIT,
        "MAX_FEATURES": _NO_LIMIT,
    }
    # NAD83 stands in for WGS 84, so PROJ must not look for a shift between them.
    return gdal.stream(path, replace(layer, crs=read_crs("EPSG:4326")), "MBTiles", dataset_options=options)


def _add(joined: sqlite3.Connection, cut: Path, number: int) -> dict[str, str]:
    """Take a layer's tiles, and give what GDAL says of them: nothing, if there are none."""
    joined.execute("ATTACH ? AS cut", [str(cut)])
    added = joined.execute(
        "INSERT INTO parts SELECT tile_id(zoom_level, tile_column, tile_row), ?, tile_data FROM cut.tiles",
        [number],
    ).rowcount
    about = dict(joined.execute("SELECT name, value FROM cut.metadata")) if added else {}
    joined.execute("DETACH cut")
    return about


def _features_in(about: Mapping[str, str]) -> int:
    layers = json.loads(about.get("json", "{}")).get("tilestats", {}).get("layers", ())
    return sum(layer["count"] for layer in layers)


def _tile_id(zoom: int, column: int, row_from_south: int) -> int:
    return int(zxy_to_tileid(zoom, column, 2**zoom - 1 - row_from_south))


def _tiles(joined: sqlite3.Connection) -> Iterator[tuple[int, bytes]]:
    """A vector tile is a list of layers with no header, so tiles are joined by putting them end to end."""
    parts = joined.execute("SELECT tile, data FROM parts ORDER BY tile, layer")
    for tile_id, of_tile in groupby(parts, lambda part: part[0]):
        yield tile_id, gzip.compress(b"".join(gzip.decompress(data) for _, data in of_tile), 6, mtime=0)


def _described(layer: Layer) -> dict[str, Any]:
    fields = {field.name: "String" if field.type == "string" else "Number" for field in layer.fields}
    return {"id": layer.name, "fields": fields, "minzoom": FIRST_ZOOMS[layer.name], "maxzoom": LAST_ZOOM}


def _header(bounds: list[list[float]], first_zoom: int) -> dict[str, Any]:
    wests, souths, easts, norths = zip(*bounds)
    west, south, east, north = min(wests), min(souths), max(easts), max(norths)
    fitting_zoom = int(math.log2(360 / max(east - west, 1.6 * (north - south), 0.01)))
    degrees = {
        "min_lon": west,
        "min_lat": south,
        "max_lon": east,
        "max_lat": north,
        "center_lon": (west + east) / 2,
        "center_lat": (south + north) / 2,
    }
    return {
        "tile_type": TileType.MVT,
        "tile_compression": Compression.GZIP,
        "center_zoom": min(max(fitting_zoom, first_zoom), LAST_ZOOM),
        **{f"{name}_e7": round(value * 1e7) for name, value in degrees.items()},
    }
