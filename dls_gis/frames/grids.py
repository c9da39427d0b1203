"""A layer of the grid as a GeoDataFrame."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ..errors import DLSError
from ..ground.model import Model, ModelLike, load
from ..layers import grid_layers, schema
from ..lookup import area
from ..lookup.area import Area
from . import arrow, geos, memory
from .crs import nad27, reference_for, reference_of

if TYPE_CHECKING:
    import geopandas as gpd

# About 2 GB as a GeoDataFrame
MOST_FEATURES = 3_000_000


def grid(
    level: str = "section",
    *,
    meridian: str | Iterable[str] | None = None,
    townships: int | str | Iterable[int | str] | None = None,
    ranges: int | str | Iterable[int | str] | None = None,
    bbox: Sequence[float] | None = None,
    mask: Any = None,
    model: ModelLike = "ground",
    crs: Any = None,
) -> gpd.GeoDataFrame:
    """One layer of the grid, over an area.

    Parameters
    ----------
    level : str
        A size of parcel, or a layer: `"road_allowances"`, `"corners"`, `"lines"`, `"nts_units"` or
        `"jogs"`.
    meridian, townships, ranges : optional
        The area by its numbers, such as `"W4"`, `range(21, 25)` and `17`. The last two need a meridian.
    bbox : sequence of float, optional
        Or by west, south, east and north, in degrees. Parcels that meet it come whole.
    mask : GeoSeries, GeoDataFrame or shapely geometry, optional
        Or by a shape. A shapely geometry is in degrees.
    model : str, Path or Model
        `"ground"`, `"1908"` or a `.dlsmodel` file.
    crs : optional
        Anything that pyproj reads; NAD83 degrees by default.

    Returns
    -------
    GeoDataFrame
        With the layer's columns, as the manual's reference lists them.

    Examples
    --------
    >>> len(grid("section", meridian="W4", townships=range(21, 25), ranges=17))
    144
    """
    import geopandas as gpd
    import pyarrow as pa

    loaded, layer = load(model), schema.layer_name(level)
    reference = reference_for(crs, loaded)
    chosen = choose_area(loaded, [layer], meridian, townships, ranges, bbox, mask)
    count = grid_layers.estimate(loaded, chosen, layer)
    if count > MOST_FEATURES:
        raise DLSError(
            f"About {count:,} {layer} are too many to hold in memory (the limit is {MOST_FEATURES:,}). "
            "Choose a smaller area, or export them to a file with dls_gis.export_grid or `dls-gis grid`"
        )
    fields = pa.schema(list(arrow.layer_schema(layer))[:-1])
    tables, shapes = [], [np.empty(0, dtype=object)]
    memory.keep_between_runs()
    for batch in grid_layers.batches(loaded, chosen, layer, geos.subtract, nad27()):
        tables.append(pa.RecordBatch.from_arrays(arrow.columns(batch), schema=fields))
        shapes.append(geos.to_shapely(batch.shapes.transformed(reference.from_model)))
    frame = gpd.GeoDataFrame(
        pa.Table.from_batches(tables, fields).to_pandas(), geometry=np.concatenate(shapes), crs=reference.crs
    )
    frame.attrs.update(schema.grid_metadata(loaded, [layer], reference, nad27()))
    return frame


def choose_area(model: Model, layers: Sequence[str], *choices: Any) -> Area:
    """By the meridian, townships, ranges, box and mask, of which those not used are None."""
    return grid_layers.checked_area(model, _area(model, *choices), layers)


def _area(model: Model, meridian: Any, townships: Any, ranges: Any, bbox: Any, mask: Any) -> Area:
    if meridian is None and (townships is not None or ranges is not None):
        raise DLSError("Townships and ranges need a meridian, such as W4")
    if sum(choice is not None for choice in (meridian, bbox, mask)) != 1:
        raise DLSError("Choose the area in one way: by meridian, by bbox or by mask")
    if meridian is not None:
        return area.by_numbers(model, meridian, townships, ranges)
    if bbox is not None:
        return area.by_bbox(model, bbox)

    import shapely

    if isinstance(mask, shapely.Geometry):
        parts = np.array([mask])
    else:
        reference = reference_of(mask, model)
        parts = geos.in_degrees(np.asarray(mask.geometry.array), reference)
    parts = parts[np.isfinite(shapely.bounds(parts)).all(axis=1)]
    if not parts.size:
        raise DLSError("The mask has no shapes that can be placed")
    tree, bounds = shapely.STRtree(shapely.make_valid(parts)), shapely.total_bounds(parts)

    def meets(shapes: Any) -> Any:
        return np.bincount(tree.query(geos.to_shapely(shapes), "intersects")[0], minlength=shapes.size) > 0

    return area.by_bbox(model, bounds, meets)
