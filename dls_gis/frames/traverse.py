"""Metes and bounds as GeoDataFrames."""

from __future__ import annotations

import os
from dataclasses import dataclass, field
from typing import Any

import geopandas
import pandas as pd
import shapely

from ..desk.traverse import COURSE_FIELDS, PARCEL_FIELDS, run_traverse
from ..errors import AmbiguousError, DLSError
from ..ground.model import ModelLike, load
from .crs import reference_for

_DTYPES = {str: object, float: float, int: "Int64"}


@dataclass(frozen=True, eq=False)
class Traverse:
    """A traverse that has been run. Look at `status` before using it.

    `status` is `closed` (within 1 in 5,000), `misclosed` (within 1 in 300), `balanced`, `open` or
    `crossed`. The last two have no area and no geometry. `misclosure_m` and `precision`, the N of "1 in N",
    are from before any balancing; `precision` is None for an exact closure. `parcel` and `courses` are
    GeoDataFrames.
    """

    start: str
    status: str
    misclosure_m: float
    precision: int | None
    perimeter_m: float
    area_ha: float | None
    area_acres: float | None
    accuracy_m: float | None
    notes: tuple[str, ...]
    parcel: Any = field(repr=False)
    courses: Any = field(repr=False)

    @property
    def geometry(self) -> Any:
        """The parcel as a shapely Polygon, or None."""
        return self.parcel.geometry.iloc[0]


def traverse(
    calls: Any,
    start: Any,
    *,
    units: str | None = None,
    balance: bool = False,
    meridian_lon: float | None = None,
    model: ModelLike = "ground",
    crs: Any = None,
) -> Traverse:
    """Turn a title's metes and bounds into a parcel.

    Parameters
    ----------
    calls : DataFrame, or list of mappings or of pairs
        Each has a `bearing` and a `distance`. A curve adds `radius` and `turn`.
    start : str, or anything with `lat` and `lon`
        Such as `"NE corner of 16-23-17-W4"` or `"50.96515, -112.30753"`, on the datum of `crs`.
    units : str, optional
        For lengths that name none.
    balance : bool
        Close the figure by the compass rule.
    meridian_lon : float, optional
        The meridian that bearings are from, if not the one through the start.
    model : str, Path or Model
        `"ground"`, `"1908"` or a `.dlsmodel` file.
    crs : optional
        Anything that pyproj reads; NAD83 degrees by default.

    Returns
    -------
    Traverse
        Its outline, area and misclosure.

    Examples
    --------
    >>> calls = [("S", 10), ("W", 10), ("N", 10), ("E", 10)]
    >>> round(traverse(calls, "NE corner of 16-23-17-W4", units="chains").area_acres, 1)
    10.0
    """
    loaded = load(model)
    reference = reference_for(crs, loaded)
    run = run_traverse(
        _rows(calls), start, loaded, reference, units=units, balance=balance, meridian_lon=meridian_lon
    )
    polygon = None if run.ring is None else shapely.Polygon(run.ring)
    row = run.parcel
    return Traverse(
        start=row["start"],
        status=row["status"],
        misclosure_m=row["misclose_m"],
        precision=row["precision"],
        perimeter_m=row["length_m"],
        area_ha=row["area_ha"],
        area_acres=row["area_acres"],
        accuracy_m=row["accuracy_m"],
        notes=run.notes,
        parcel=_frame([row], PARCEL_FIELDS, [polygon], reference.crs),
        courses=_frame(run.courses, COURSE_FIELDS, list(map(shapely.LineString, run.lines)), reference.crs),
    )


def _rows(calls: Any) -> Any:
    if isinstance(calls, (str, os.PathLike)) or not hasattr(calls, "__iter__"):
        raise DLSError("Give the calls as a table or a list of rows: read a file with pandas.read_csv first")
    if isinstance(calls, dict):
        calls = pd.DataFrame({name: pd.Series(column, dtype=object) for name, column in calls.items()})
    if isinstance(calls, pd.DataFrame):
        if not calls.columns.is_unique:
            raise AmbiguousError(f"Two columns are named '{calls.columns[calls.columns.duplicated()][0]}'")
        return calls.to_dict("records")
    return (
        {"bearing": row[0], "distance": row[1]} if isinstance(row, (tuple, list)) and len(row) == 2 else row
        for row in calls
    )


def _frame(rows: list[dict[str, Any]], fields: dict[str, type], shapes: list[Any], crs: Any) -> Any:
    columns = {
        name: pd.Series([row[name] for row in rows], dtype=_DTYPES[kind]) for name, kind in fields.items()
    }
    return geopandas.GeoDataFrame(columns, geometry=geopandas.GeoSeries(shapes, crs=crs))
