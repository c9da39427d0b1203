"""The parcels that lines or polygons cross."""

from __future__ import annotations

from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
import pyarrow as pa
import shapely

from ..columns.joining import earlier_results
from ..ground.model import ModelLike, load
from ..lookup.overlay import BATCH_VERTICES, COLUMNS, LONGEST_SIDE_M, Features, crossings
from ..lookup.reversing import checked_level
from . import arrow, geos, memory
from .crs import reference_of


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
    shapes, unit_m = np.asarray(frame.geometry.array), geos.unit_m(reference)
    with np.errstate(invalid="ignore", over="ignore"):
        added = np.nan_to_num(shapely.length(shapes) * unit_m / LONGEST_SIDE_M).clip(0, BATCH_VERTICES)
    batch = np.cumsum(shapely.get_num_coordinates(shapes) + added) // BATCH_VERTICES
    memory.keep_between_runs()
    sources, batches, parts = [], [], []
    for rows in np.split(np.arange(len(shapes)), np.flatnonzero(np.diff(batch)) + 1):
        found = crossings(loaded, reference, _features(shapes[rows], unit_m), level, geos.clip)
        sources.append(rows[found.feature])
        batches.append(found.columns)
        parts.append(geos.from_paths(found.parts, len(found.feature)))

    names = list(getattr(frame, "columns", ()))
    stale = [names[place] for place in earlier_results(list(map(str, names)))]
    kept = [name for name in names if name not in (frame.geometry.name, *stale)]
    table = (frame[kept] if kept else pd.DataFrame(index=frame.index)).iloc[np.concatenate(sources)].copy()
    for name, kind in COLUMNS.items():
        table[name] = _joined([columns[name] for columns in batches], kind)
    table[frame.geometry.name or "geometry"] = gpd.array.GeometryArray(np.concatenate(parts), crs=frame.crs)
    table["dls_review"] = table.pop("dls_review")  # after the geometry, whose place scripts may count on
    return gpd.GeoDataFrame(table, geometry=frame.geometry.name or "geometry")


def _features(shapes: Any, unit_m: float) -> Features:
    dimension = np.where(shapely.is_empty(shapes), -1, shapely.get_dimensions(shapes))
    invalid = dimension == 2
    with np.errstate(invalid="ignore", over="ignore"):
        invalid[invalid] = ~shapely.is_valid(shapes[invalid]) & np.isfinite(shapely.length(shapes[invalid]))
    shapes[invalid] = shapely.make_valid(shapes[invalid])
    # The members of a collection may overlap.
    for row in np.flatnonzero(shapely.get_type_id(shapes) == shapely.GeometryType.GEOMETRYCOLLECTION):
        if dimension[row] == 2 and np.isfinite(shapes[row].length):
            shapes[row] = shapely.union_all(shapes[row])
    return Features(geos.paths_of(shapes, dimension), dimension, invalid, unit_m)


def _joined(columns: list[Any], kind: type) -> Any:
    if kind is str:
        return pa.chunked_array(list(map(arrow.strings, columns))).to_pandas().array
    values = np.concatenate(columns)
    return pd.arrays.IntegerArray(values.astype(np.int32), values == 0) if kind is int else values
