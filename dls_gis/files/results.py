"""The `dls_` columns for a batch of a table's rows."""

from __future__ import annotations

import datetime
from dataclasses import dataclass
from typing import Any

import geopandas
import numpy as np
import shapely

from ..columns.source import Faults, Source
from ..columns.table import Rows, Table
from ..errors import FileError
from ..frames.batch import geocode, reverse_geocode
from ..frames.crs import read_crs, reference_for
from ..ground.model import Model, load
from ..legal.cells import date_fault, in_form
from ..legal.read import read_meridian
from .reprojection import reprojected
from .write.layer import cell_text


@dataclass(frozen=True)
class Settings:
    """How to convert. `geometry` is `point`, `polygon`, or None to keep a layer's own."""

    model: Model
    geometry: str | None = None
    level: str = "lsd"
    crs: Any = None
    from_crs: Any = None
    meridian: str | None = None
    explode: bool = False
    form: str = "canonical"

    @classmethod
    def checked(cls, model: str, **options: Any) -> Settings:
        """From the options as typed, so that a bad one is refused before the input is read."""
        given = {name: value for name, value in options.items() if value is not None}
        loaded = load(model)
        for name in given.keys() & {"crs", "from_crs"}:
            given[name] = reference_for(read_crs(given[name]), loaded).crs
        if "meridian" in given:
            given["meridian"] = read_meridian(given["meridian"])
        return cls(loaded, **given)


def layer_crs(table: Table, settings: Settings) -> Any:
    if settings.from_crs is None and table.crs is None:
        raise FileError(
            "The layer does not say what CRS it is in. Give it with --from-crs, such as EPSG:26912"
        )
    return settings.from_crs or table.crs


def results_for(rows: Rows, source: Source, settings: Settings) -> geopandas.GeoDataFrame:
    """The results and a shape for each row, indexed by the rows' places in the batch."""
    frame, faults = (_locate if source.gives_descriptions else _describe)(rows, source, settings)
    if faults:
        places = list(faults)
        frame.loc[places, "dls_status"] = [fault.status for fault in faults.values()]
        frame.loc[places, "dls_note"] = [str(fault) for fault in faults.values()]
    if settings.form != "canonical":
        frame["dls_legal"] = frame["dls_legal"].map(lambda legal: in_form(legal, settings.form), "ignore")
    return frame


def _locate(rows: Rows, source: Source, settings: Settings) -> tuple[Any, Faults]:
    texts, faults = source.descriptions(rows)
    if not set(map(type, texts)) <= {str, type(None)}:
        faults |= {
            place: date_fault(f"{cell:%Y-%m-%d}")
            for place, cell in enumerate(texts)
            if isinstance(cell, datetime.date)
        }
        texts = [None if place in faults else cell_text(cell) for place, cell in enumerate(texts)]
    frame = geocode(
        list(texts),
        geometry=settings.geometry or "point",
        model=settings.model,
        crs=settings.crs,
        meridian=settings.meridian,
        explode=settings.explode,
    )
    return frame, faults


def _describe(rows: Rows, source: Source, settings: Settings) -> tuple[Any, Faults]:
    faults: Faults = {}
    shapes = rows.shapes
    if source.columns:
        pairs, faults = source.coordinates(rows)
        shapes = shapely.points(np.array(pairs, float).reshape(-1, 2))
        shapes[list(faults)] = None
    given = geopandas.GeoSeries(shapes, crs=settings.from_crs)
    frame = reverse_geocode(given, level=settings.level, model=settings.model)
    if source.columns and settings.from_crs.is_geographic:
        shapes[np.abs(shapely.get_y(shapes)) > 90] = None
    return _with_shapes(frame, shapes, settings), faults


def _with_shapes(frame: Any, shapes: Any, settings: Settings) -> geopandas.GeoDataFrame:
    """Described points in the output's CRS, with their own shapes unless others are asked for."""
    reference = reference_for(settings.crs or settings.from_crs, settings.model)
    lon, lat = frame["dls_lon"].to_numpy(), frame["dls_lat"].to_numpy()
    if settings.crs:
        lon, lat = reference.to_datum(*reference_for(settings.from_crs, settings.model).from_datum(lon, lat))
        frame = frame.assign(dls_lat=lat, dls_lon=lon)
        if reference.is_projected:
            frame["dls_x"], frame["dls_y"] = reference.project(lon, lat)
        shapes = reprojected(shapes, settings.from_crs, settings.crs, settings.model)
    if settings.geometry == "polygon":
        shapes = geocode(
            frame["dls_legal"], "polygon", model=settings.model, crs=reference.crs
        ).geometry.to_numpy()
    elif settings.geometry == "point":
        shapes = np.where(np.isnan(lon), None, shapely.points(*reference.project(lon, lat)))
    return geopandas.GeoDataFrame(frame, geometry=geopandas.GeoSeries(shapes, crs=reference.crs))
