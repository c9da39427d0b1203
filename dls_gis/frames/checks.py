"""A register's descriptions checked against its points."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from ..errors import DLSError
from ..ground.model import ModelLike, load
from ..legal.read import read_meridian
from ..lookup import checking, geocoding
from ..lookup.kinds.reading import ALL
from ..lookup.reading import EVIDENCE_ROWS, habits_of
from . import geos
from .chunks import as_arrays, column_of, in_chunks
from .crs import nad27, reference_of


def check(
    texts: Iterable[object], points: Any, *, model: ModelLike = "ground", meridian: str | None = None
) -> pd.DataFrame:
    """Find the rows of a register whose description and position disagree, and the likely slip in each.

    Parameters
    ----------
    texts : list or Series
        Descriptions, of any kind.
    points : GeoSeries or GeoDataFrame
        A position for each, in any accepted system. They are paired by index where both have the same
        labels, and otherwise in order.
    model : str, Path or Model
        `"ground"`, `"1908"` or a `.dlsmodel` file.
    meridian : str, optional
        For texts that lack one.

    Returns
    -------
    DataFrame
        On the texts' index: their `dls_` columns, and then `dls_off_m`, the distance from the point to the
        parcel; `dls_at`, the parcel at the point; and `dls_cause`. The cause is empty where the two agree
        within the accuracy, or one is missing. Otherwise it is `meridian`, `township`, `range`, `section`,
        `part`, `swapped`, `datum`, `sign`, `axes` or `unknown`, and `dls_note` has the mended value.

    Examples
    --------
    >>> import geopandas
    >>> points = geopandas.GeoSeries.from_xy([-112.309] * 2, [50.9617] * 2, crs="EPSG:4269")
    >>> check(["NE-16-23-17-W4", "NE-16-17-23-W4"], points)[["dls_at", "dls_cause"]].values.tolist()
    [['NE-16-23-17-W4', ''], ['NE-16-23-17-W4', 'swapped']]
    """
    loaded, shift = load(model), nad27()
    reference = reference_of(points, loaded)
    meridian = None if meridian is None else read_meridian(meridian)
    column, index = column_of(texts, "check")
    column = column if isinstance(column, list) else column.to_pylist()
    if len(column) != len(points):
        raise DLSError(
            f"There are {len(column):,} texts and {len(points):,} points: give a point for each text"
        )
    if not isinstance(texts, pd.Series):
        index = points.index
    elif index.is_unique and points.index.is_unique and index.isin(points.index).all():
        points = points.loc[index]
    shapes, habits = (
        np.asarray(points.geometry.array),
        habits_of(lambda: column[:EVIDENCE_ROWS], meridian, ALL),
    )

    def work(rows: slice) -> dict[str, Any]:
        found = geocoding.geocode(loaded, column[rows], meridian=meridian, kinds=ALL, habits=habits)
        x, y, of_shape = geos.middles(shapes[rows])
        given = checking.Points(x, y, reference, of_shape)
        return as_arrays(checking.check(loaded, column[rows], found, given, meridian, shift).columns())

    return pd.DataFrame(in_chunks(work, len(column)), index=index, copy=False)
