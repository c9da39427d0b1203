"""The shapes of a GIS file."""

from __future__ import annotations

import geopandas

from ..errors import FileError
from .safe import PathLike
from .table_reader import open_table


def read_frame(source: PathLike, layer: str | None = None) -> geopandas.GeoDataFrame:
    """A local layer's geometry and CRS, without its columns."""
    with open_table(source, layer=layer) as table:
        if table.geometry_type is None:
            raise FileError(f"{source} has no shapes. Give a GIS layer, such as a GeoPackage or Shapefile")
        return geopandas.GeoDataFrame(geometry=geopandas.GeoSeries(table.whole().shapes, crs=table.crs))
