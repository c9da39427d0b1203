"""Columns of descriptions to coordinates, and of points to descriptions."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd

from ..errors import DLSError
from ..ground.model import ModelLike, load
from ..legal.read import read_meridian
from ..lookup import extras as on_request
from ..lookup import geocoding
from ..lookup.kinds.reading import checked_kinds
from ..lookup.reading import EVIDENCE_ROWS, exploded, habits_of
from ..lookup.reversing import checked_level, reverse_points
from . import arrow, chunks, geos
from .chunks import as_arrays, column_of, in_chunks
from .crs import reference_for, reference_of


def geocode(
    texts: Iterable[object],
    geometry: str = "point",
    *,
    model: ModelLike = "ground",
    crs: Any = None,
    meridian: str | None = None,
    explode: bool = False,
    kinds: str = "dls",
    extras: str | Iterable[str] = (),
) -> gpd.GeoDataFrame:
    """Place a column of descriptions. A bad row never raises.

    Parameters
    ----------
    texts : list or Series
        As people write them.
    geometry : str
        `"point"` or `"polygon"`.
    model : str, Path or Model
        `"ground"`, `"1908"` or a `.dlsmodel` file.
    crs : optional
        Anything that pyproj reads; NAD83 degrees by default. A projected one adds `dls_x` and `dls_y`.
    meridian : str, optional
        For a text that lacks one.
    explode : bool
        Give each parcel of a text its own row, repeating the index, in place of their union.
    kinds : str
        `"dls"`, or `"all"` to add NTS units, road junctions, rural addresses and lots.
    extras : str or list of str
        Further columns: `"parts"` (`dls_qtr`, `dls_lsd`, `dls_sec`, `dls_twp`, `dls_rge`, `dls_mer`),
        `"acres"`, `"province"`, `"link"` (to a web map), or `"all"`.

    Returns
    -------
    GeoDataFrame
        The `dls_` columns, on the same index. A row that fails has no geometry, and `dls_status` and
        `dls_note` say why. One with a flag in `dls_review` needs a look.

    Examples
    --------
    >>> found = geocode(["NE-16-23-17-W4", "Pt. SW 16-23-17 W4", "NE 16-23-17"])
    >>> found[["dls_status", "dls_review"]].values.tolist()
    [['ok', ''], ['ok', 'portion'], ['incomplete', '']]
    """
    if geometry not in ("point", "polygon"):
        raise DLSError(f'geometry is "point" or "polygon", not {geometry!r}')
    loaded, kinds = load(model), checked_kinds(kinds)
    chosen = on_request.checked(extras, loaded)
    reference = reference_for(crs, loaded)
    meridian = None if meridian is None else read_meridian(meridian)
    column, index = column_of(texts, "geocode")
    first = column[:EVIDENCE_ROWS]
    is_whole = len(column) <= chunks.CHUNK_ROWS and not explode
    habits = (
        None
        if is_whole
        else habits_of(lambda: first if isinstance(first, list) else arrow.packed(first), meridian, kinds)
    )
    if explode:
        sources, column = exploded(
            column if isinstance(column, list) else column.to_pylist(), meridian, kinds, habits
        )
        index = index[sources]

    def work(rows: slice) -> dict[str, Any]:
        chunk = column[rows]
        is_arrow = len(chunk) and not isinstance(chunk, list)
        found = geocoding.geocode(
            loaded, arrow.packed(chunk) if is_arrow else chunk, reference, meridian, kinds, habits
        )
        columns = as_arrays(
            {**found.results.columns(), **on_request.columns(loaded, found.results, chosen, reference)}
        )
        if geometry == "polygon":
            columns["geometry"] = geos.from_wkb(found.polygons(loaded, reference.from_model))
        return columns

    data = in_chunks(work, len(column))
    axes = ("dls_x", "dls_y") if reference.is_projected else ("dls_lon", "dls_lat")
    shapes = geos.points(*map(data.__getitem__, axes)) if geometry == "point" else data["geometry"]
    data["geometry"] = gpd.array.GeometryArray(shapes, crs=reference.crs)
    for name in ("dls_review", *on_request.types(chosen)):
        data[name] = data.pop(name)  # after the geometry, whose place scripts may count on
    return gpd.GeoDataFrame(data, index=index, copy=False)


def reverse_geocode(
    points: Any, level: str = "lsd", *, model: ModelLike = "ground", extras: str | Iterable[str] = ()
) -> pd.DataFrame:
    """Name the parcel at each point.

    Parameters
    ----------
    points : GeoSeries or GeoDataFrame
        In any accepted system. A point on its middle stands for a line or a polygon.
    level : str
        `"township"`, `"section"`, `"quarter"`, `"lsd"`, or `"nts"` for British Columbia's quarter unit.
    model : str, Path or Model
        `"ground"`, `"1908"` or a `.dlsmodel` file.
    extras : str or list of str
        Further columns, as for `geocode`. The link is to the point itself.

    Returns
    -------
    DataFrame
        The `dls_` columns, on the same index, with the point's degrees on its own datum. A point on a
        road allowance gets the parcel to its east or north. The note names any other parcel that it may
        be in.

    Examples
    --------
    >>> wells = gpd.GeoSeries.from_xy([408_000], [5_646_400], crs="EPSG:26912")
    >>> reverse_geocode(wells, "quarter").dls_legal.tolist()
    ['NE-16-23-17-W4']
    """
    loaded, level = load(model), checked_level(level)
    chosen = on_request.checked(extras, loaded)
    reference = reference_of(points, loaded)
    shapes = np.asarray(points.geometry.array)

    def work(rows: slice) -> dict[str, Any]:
        x, y, not_point = geos.middles(shapes[rows])
        results = reverse_points(loaded, *reference.unproject(x, y), level, reference, not_point).results
        more = on_request.columns(loaded, results, chosen, reference, of_points=True)
        return as_arrays({**results.columns(), **more})

    return pd.DataFrame(in_chunks(work, len(shapes)), index=points.index, copy=False)
