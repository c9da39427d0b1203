"""What each file format can hold: the one table that the readers, the writers and the manual use."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from ..errors import FileError
from ..saving.kml import KML_NAMES


@dataclass(frozen=True)
class Format:
    """A format's traits. A limit of None is no limit.

    Attributes
    ----------
    driver
        GDAL's name for it, if it is written through GDAL.
    systems
        The coordinate systems that it can name: `any`, those with an `epsg` code, only `wgs84`, or None if
        it holds no shapes.
    key
        What the format calls a feature's key, if it stores one that the user may choose.
    types
        The kinds of column that it holds as such. Any other is written as text.
    shapes
        What it holds of a shape beyond x and y: heights (`z`), measures (`m`) and true `curves`. And whether
        the shapes of a layer may differ in their `kinds`, and in their `dimensions`.
    reserved
        Names that a user's column may not have.
    grid_features
        The largest grid that is written, as the format's programs read a file whole.
    """

    name: str
    suffixes: tuple[str, ...]
    driver: str | None = None
    systems: Literal["any", "epsg", "wgs84"] | None = "any"
    encoding: str = "UTF-8"
    key: str | None = None
    types: tuple[str, ...] = ()
    shapes: tuple[str, ...] = ()
    reserved: tuple[str, ...] = ()
    name_bytes: int | None = None
    text_bytes: int | None = None
    text_characters: int | None = None
    rows: int | None = None
    has_layers: bool = False
    has_metadata: bool = True
    grid_features: int | None = None


_NUMBERS = ("integer", "real", "boolean")
_ALL_TYPES = (*_NUMBERS, "date", "time", "binary")
_VARIED = ("kinds", "dimensions")
# GDAL takes an Arrow column named OGC_FID for the features' keys, and drops it.
_GDAL_NAMES = ("geometry", "OGC_FID")

CSV = Format("CSV", (".csv",), systems=None, has_metadata=False)
TSV = Format("TSV", (".tsv", ".txt"), systems=None, has_metadata=False)
XLSX = Format(
    "Excel",
    (".xlsx",),
    systems=None,
    types=(*_NUMBERS, "date", "time"),
    text_characters=32_767,
    rows=1_048_575,
)
GEOPACKAGE = Format(
    "GeoPackage",
    (".gpkg",),
    "GPKG",
    key="fid",
    types=_ALL_TYPES,
    shapes=("z", "m", "curves", *_VARIED),
    reserved=_GDAL_NAMES,
    has_layers=True,
)
SHAPEFILE = Format(
    "Shapefile",
    (".shp",),
    "ESRI Shapefile",
    types=(*_NUMBERS, "date"),
    shapes=("z", "m"),
    reserved=_GDAL_NAMES,
    name_bytes=10,
    text_bytes=254,
    has_metadata=False,
)
GEOJSON = Format(
    "GeoJSON",
    (".geojson", ".json"),
    "GeoJSON",
    systems="epsg",
    key="id",
    types=(*_NUMBERS, "date", "time"),
    shapes=("z", *_VARIED),
    reserved=_GDAL_NAMES,
)
FLATGEOBUF = Format(
    "FlatGeobuf",
    (".fgb",),
    "FlatGeobuf",
    types=(*_NUMBERS, "time", "binary"),
    shapes=("z", "m", "kinds"),
    reserved=_GDAL_NAMES,
)
GEOPARQUET = Format(
    "GeoParquet",
    (".parquet", ".geoparquet"),
    types=_ALL_TYPES,
    shapes=("z", *_VARIED),
    reserved=("geometry",),
)
KML = Format(
    "KML",
    (".kml",),
    systems="wgs84",
    types=("real",),
    shapes=("z", *_VARIED),
    reserved=KML_NAMES,
    has_layers=True,
)
KMZ = replace(KML, name="KMZ", suffixes=(".kmz",), grid_features=250_000)
GPX = Format("GPX", (".gpx",), systems="wgs84", shapes=("z", *_VARIED))
DXF = Format("DXF", (".dxf",), "DXF", has_layers=True, grid_features=250_000)
GEODATABASE = Format("File geodatabase", (".gdb",), "OpenFileGDB", has_layers=True)
PMTILES = Format("PMTiles", (".pmtiles",), systems="wgs84", has_layers=True)

TABLE_FORMATS = (CSV, TSV, XLSX, GEOPACKAGE, SHAPEFILE, GEOJSON, FLATGEOBUF, GEOPARQUET, KML, KMZ, GPX)
GIS_FORMATS = tuple(one for one in TABLE_FORMATS if one.systems)
GRID_ONLY_FORMATS = (DXF, GEODATABASE, PMTILES)
FORMATS = (*TABLE_FORMATS, *GRID_ONLY_FORMATS)


def format_of(path: str | os.PathLike[str], among: Iterable[Format] = FORMATS, what: str = "a") -> Format:
    """The format that a file's extension names."""
    by_suffix = {suffix: one for one in among for suffix in one.suffixes}
    try:
        return by_suffix[Path(path).suffix.lower()]
    except KeyError:
        raise FileError(
            f"Cannot tell {what} format from the name {path}. End it in one of {', '.join(by_suffix)}"
        ) from None
