"""The parcels that lines or polygons cross."""

from __future__ import annotations

from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from ..geodesy.spheroid import Floats
from ..ground.model import Model, ModelLike, load
from ..lookup.overlay import A_POINT, COLUMNS, NO_SHAPE, UNPLACED, Row, crossings, failure
from ..lookup.reversing import checked_level
from ..shapes.arrays import Polygon, Shapes
from ..survey.sheets import Bools
from . import geos
from .crs import reference_of

_DTYPES = {str: None, int: "Int32", float: float}


def overlay(frame: Any, level: str = "quarter", *, model: ModelLike = "ground") -> gpd.GeoDataFrame:
    """List the parcels that lines or polygons cross.

    Parameters
    ----------
    frame : GeoDataFrame or GeoSeries
        Lines or polygons, in any accepted system.
    level : str
        The size of parcel, as for `reverse_geocode`.
    model : str, Path or Model
        `"ground"`, `"1908"` or a `.dlsmodel` file.

    Returns
    -------
    GeoDataFrame
        A row for each feature and parcel, with the feature's index and columns, and its part in the
        parcel. A line's rows come in order along it (`dls_order`), with the metres to where it first
        enters (`dls_from_m`) and its true length inside (`dls_len_m`). A polygon's have the true area
        (`dls_ha`). What lies on road allowances is in no row. A feature that crosses no parcel keeps one
        row, whose `dls_status` and `dls_note` say why.

    Examples
    --------
    >>> line = gpd.GeoSeries.from_wkt(["LINESTRING (-112.325 50.962, -112.31 50.962)"], crs="EPSG:4269")
    >>> overlay(line).dls_legal.tolist()
    ['NW-16-23-17-W4', 'NE-16-23-17-W4']
    """
    loaded, level = load(model), checked_level(level)
    reference = reference_of(frame, loaded)
    shapes = np.asarray(frame.geometry.array)
    invalid = (shapely.get_dimensions(shapes) == 2) & ~shapely.is_valid(shapes)
    sources: list[int] = []
    rows: list[Row] = []
    for source, shape in enumerate(geos.in_degrees(shapes, reference)):
        found = _rows(loaded, shape, level, bool(invalid[source]), reference.note)
        sources += [source] * len(found)
        rows += found

    kept = [name for name in getattr(frame, "columns", ()) if name not in (frame.geometry.name, *COLUMNS)]
    table = (frame[kept] if kept else pd.DataFrame(index=frame.index)).iloc[sources].copy()
    for name, kind in COLUMNS.items():
        table[name] = pd.Series([row.get(name) for row in rows], dtype=_DTYPES[kind]).array
    parts = geos.transformed(np.array([_shape(row) for row in rows], dtype=object), reference.from_model)
    table[frame.geometry.name or "geometry"] = gpd.array.from_shapely(parts, crs=frame.crs)
    table["dls_review"] = table.pop("dls_review")  # after the geometry, whose place scripts may count on
    return gpd.GeoDataFrame(table, geometry=frame.geometry.name or "geometry")


def _rows(model: Model, shape: Any, level: str, was_repaired: bool, datum_note: str) -> list[Row]:
    if shape is None or shape.is_empty:
        return failure(*NO_SHAPE)
    if not np.isfinite(shapely.get_coordinates(shape)).all() or np.abs(shape.bounds).max() > 180:
        return failure(*UNPLACED)
    dimension = shapely.get_dimensions(shape)
    if dimension == 0:
        return failure(*A_POINT)
    subject = _UserShape(shapely.make_valid(shape) if dimension == 2 else shape, dimension)
    return crossings(model, subject, level, was_repaired, datum_note)


def _shape(row: Row) -> Any:
    is_line = "dls_order" in row
    parts = [shapely.LineString(p[0]) if is_line else shapely.Polygon(p[0], p[1:]) for p in row["parts"]]
    if len(parts) > 1:
        return shapely.MultiLineString(parts) if is_line else shapely.MultiPolygon(parts)
    return parts[0] if parts else None


class _UserShape:
    def __init__(self, shape: Any, dimension: int) -> None:
        self._dimension = dimension
        parts = self._parts(shape)
        self._shape = shapely.union_all(parts) if dimension == 2 else shapely.multilinestrings(parts)
        shapely.prepare(self._shape)
        self.bounds = shape.bounds
        self.is_line = dimension == 1
        self.paths: list[Floats] = [self._rings(part)[0] for part in parts]

    def meets(self, shapes: Shapes) -> Bools:
        return np.asarray(shapely.intersects(self._shape, geos.to_shapely(shapes)), dtype=bool)

    def clip(self, shapes: Shapes) -> list[list[Polygon]]:
        inside = geos.to_shapely(shapes)
        cut = ~shapely.contains_properly(self._shape, inside)
        inside[cut] = shapely.intersection(self._shape, inside[cut])
        return [[self._rings(part) for part in self._parts(each)] for each in inside]

    def _parts(self, shape: Any) -> Any:
        parts = shapely.get_parts(shapely.get_parts(shape))
        return parts[(shapely.get_dimensions(parts) == self._dimension) & ~shapely.is_empty(parts)]

    def _rings(self, part: Any) -> Polygon:
        return [
            shapely.get_coordinates(ring)
            for ring in (shapely.get_rings(part) if self._dimension == 2 else [part])
        ]
