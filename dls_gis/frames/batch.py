"""Columns of descriptions to coordinates, and of points to descriptions."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
import pyarrow as pa

from ..errors import DLSError
from ..ground.model import ModelLike, load
from ..legal.read import read_meridian
from ..lookup import geocoding
from ..lookup.kinds.reading import checked_kinds
from ..lookup.reading import EVIDENCE_ROWS, exploded, habits_of
from ..lookup.results import Results
from ..lookup.reversing import checked_level, reverse_points
from ..lookup.text_columns import TextColumn
from . import arrow, geos
from .crs import reference_for, reference_of

# Enough to hide numpy's overhead, in about 100 MB
CHUNK_ROWS = 131_072
_MOST_THREADS = 4


def geocode(
    texts: Iterable[object],
    geometry: str = "point",
    *,
    model: ModelLike = "ground",
    crs: Any = None,
    meridian: str | None = None,
    explode: bool = False,
    kinds: str = "dls",
) -> gpd.GeoDataFrame:
    """A list or Series of descriptions as a GeoDataFrame on the same index, with the `dls_` columns.

    `geometry` is `"point"` or `"polygon"`. A row that fails has no geometry, and `dls_status` and `dls_note`
    say why. Several parcels in one text give their union, or with `explode` a row each, repeating the index.
    `meridian` is used where a text lacks one. A projected `crs` adds `dls_x` and `dls_y`.
    `kinds="all"` also places NTS units, road junctions, rural addresses and lots.
    """
    if geometry not in ("point", "polygon"):
        raise DLSError(f'geometry is "point" or "polygon", not {geometry!r}')
    loaded, kinds = load(model), checked_kinds(kinds)
    reference = reference_for(crs, loaded)
    meridian = None if meridian is None else read_meridian(meridian)
    column, index = _column(texts)
    first = column[:EVIDENCE_ROWS]
    is_whole = len(column) <= CHUNK_ROWS and not explode
    habits = (
        None
        if is_whole
        else habits_of(lambda: first if isinstance(first, list) else arrow.packed(first), meridian)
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
        columns = _columns(found.results)
        if geometry == "polygon":
            columns["geometry"] = geos.from_wkb(found.polygons(loaded, reference.from_model))
        return columns

    data = _in_chunks(work, len(column))
    axes = ("dls_x", "dls_y") if reference.is_projected else ("dls_lon", "dls_lat")
    shapes = geos.points(*map(data.__getitem__, axes)) if geometry == "point" else data["geometry"]
    data["geometry"] = gpd.array.GeometryArray(shapes, crs=reference.crs)
    data["dls_review"] = data.pop("dls_review")  # after the geometry, whose place scripts may count on
    return gpd.GeoDataFrame(data, index=index, copy=False)


def reverse_geocode(points: Any, level: str = "lsd", *, model: ModelLike = "ground") -> pd.DataFrame:
    """The parcel at each point of a GeoSeries or GeoDataFrame, as a DataFrame on the same index.

    It has the `dls_` columns; `dls_lat` and `dls_lon` are the point's degrees on its own datum. A point on a
    road allowance gets the parcel to its east or north. The note names any other parcel that it may be in.
    """
    loaded, level = load(model), checked_level(level)
    reference = reference_of(points, loaded)
    shapes = np.asarray(points.geometry.array)

    def work(rows: slice) -> dict[str, Any]:
        x, y, not_point = geos.middles(shapes[rows])
        return _columns(
            reverse_points(loaded, *reference.unproject(x, y), level, reference, not_point).results
        )

    return pd.DataFrame(_in_chunks(work, len(shapes)), index=points.index, copy=False)


def _column(values: Any) -> tuple[Any, pd.Index]:
    """The texts as an Arrow array where they are all text, and otherwise as a list; and their index."""
    if isinstance(values, pd.DataFrame):
        raise DLSError('geocode takes one column of descriptions, such as frame["legal"]')
    if isinstance(values, (str, bytes)) or not isinstance(values, Iterable):
        values = [values]
    if not isinstance(values, (pd.Series, list)):
        values = list(values)
    index = values.index if isinstance(values, pd.Series) else pd.RangeIndex(len(values))
    try:
        array = pa.array(values, pa.large_string(), from_pandas=True)
    except (pa.ArrowException, UnicodeError, TypeError, NotImplementedError):
        return [None if value is pd.NA or value is pd.NaT else value for value in values], index
    return array.combine_chunks() if isinstance(array, pa.ChunkedArray) else array, index


def _columns(results: Results) -> dict[str, Any]:
    return {
        name: arrow.strings(column) if isinstance(column, TextColumn) else column
        for name, column in results.columns().items()
    }


def _in_chunks(work: Callable[[slice], dict[str, Any]], size: int) -> dict[str, Any]:
    """The columns that `work` makes of each run of rows, joined. numpy and Arrow let runs go side by side."""
    runs = [slice(start, start + CHUNK_ROWS) for start in range(0, max(size, 1), CHUNK_ROWS)]
    if len(runs) == 1:
        chunks = [work(runs[0])]
    else:
        pool = ThreadPoolExecutor(min(pa.cpu_count(), _MOST_THREADS))
        try:
            chunks = list(pool.map(work, runs))
        finally:
            pool.shutdown(cancel_futures=True)  # so that Ctrl-C need not wait for the rest
    joined = {}
    for name, first in chunks[0].items():
        parts = [chunk[name] for chunk in chunks]
        is_text = isinstance(first, pa.Array)
        joined[name] = pa.chunked_array(parts).to_pandas().array if is_text else np.concatenate(parts)
    return joined
