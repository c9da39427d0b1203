"""A user's table with the `dls_` columns added, a batch at a time."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np
import shapely

from ..columns.conversion import Conversion, Converted, Geometry, Settings, choose_source
from ..columns.finding import Hints
from ..columns.joining import earlier_results, joined, written
from ..columns.table import Notify, Rows, Table
from ..datums.policy import shift_record
from ..datums.reference import Reference
from ..errors import FileError
from ..frames import geos
from ..frames.crs import CrsReference, nad27, read_crs, reference_for
from ..geodesy.spheroid import Floats
from ..ground.model import load
from ..layers.schema import metadata
from ..legal.read import read_meridian
from ..lookup import extras
from .cells import ArrowCells, without_keys
from .stored_shapes import moved
from .write.gis import of_one_type


def checked_settings(given: Mapping[str, Any]) -> Settings:
    """From the options as typed, so that a bad one is refused before the input is read."""
    model = load(given["model"])
    output, own = (
        None if given[name] is None else reference_for(read_crs(given[name]), model)
        for name in ("crs", "from_crs")
    )
    meridian = None if given.get("meridian") is None else read_meridian(given["meridian"])
    level, explode = given["level"] or Settings.level, given.get("explode", False)
    return Settings(
        model,
        level,
        meridian,
        explode,
        output,
        own,
        reference_for(None, model),
        given.get("kinds", Settings.kinds),
        nad27(),
        extras.checked(given.get("extras"), model),
    )


def layer_reference(table: Table, settings: Settings) -> CrsReference:
    if isinstance(settings.given, CrsReference):
        return settings.given
    if table.crs is None:
        raise FileError(
            "The layer does not say what CRS it is in. Give it with --from-crs, such as EPSG:26912"
        )
    return reference_for(table.crs, settings.model)


def layer_geometry(table: Table, settings: Settings) -> Geometry:
    return Geometry(lambda: layer_reference(table, settings), geos.middles, geos.from_wkt)


def convert_table(
    table: Table,
    hints: Hints,
    settings: Settings,
    *,
    geometry: str | None,
    form: str,
    with_shapes: bool,
    notify: Notify,
) -> Table:
    """The work is done as the result's batches are read. Without shapes, polygons are given as WKT.

    `geometry` is `point`, `polygon`, or None to keep a layer's own.
    """
    if settings.explode:
        table = replace(table, types=without_keys(table.types))
    first = next(table.batches, None) or table.no_rows()
    layer = layer_geometry(table, settings)
    source = choose_source(table, first, hints, settings, layer)
    conversion = Conversion(table, first, source, settings, layer)
    conversion.tell(notify)

    def converted(rows: Rows) -> tuple[Rows, dict[str, Any]]:
        done = conversion.convert(rows)
        rows = rows if done.origins is None else rows.take(done.origins)
        shapes = _shapes(conversion, done, geometry) if with_shapes or geometry == "polygon" else None
        results = written(done.results.columns(form), ArrowCells.of)
        if geometry == "polygon" and not with_shapes:
            results["dls_wkt"] = shapely.to_wkt(shapes, rounding_precision=8).tolist()
            results["dls_review"] = results.pop("dls_review")
        results.update(written(conversion.extra_columns(done.results), ArrowCells.of))
        stored = rows.stored if with_shapes and not (geometry or source.columns) else None
        if stored is not None and conversion.output is not conversion.given:
            stored = moved(
                stored, lambda x, y: conversion.output.from_model(*conversion.given.to_model(x, y))
            )
        return replace(rows, shapes=shapes, stored=stored), results

    first_done = converted(first)
    batches = chain([first_done] if len(first) else [], map(converted, table.batches))
    geometry_type = None
    if with_shapes:
        is_whole = len(first) >= table.row_count
        geometry_type = _geometry_type(table, conversion, geometry, first_done[0].shapes, is_whole)
    dropped = set(earlier_results(table.names)) - set(source.columns.values())
    # The user's own points are on a real datum, whichever model names their parcels.
    has_our_shapes = source.gives_descriptions or geometry == "polygon"
    systems = [conversion.given.ground_shift(), conversion.output.ground_shift()]
    if has_our_shapes:
        systems = [conversion.given, conversion.output]
    return replace(
        joined(table, dropped, list(first_done[1]), batches, notify),
        crs=conversion.output.crs,
        geometry_type=geometry_type,
        metadata=metadata(settings.model, shift_record(*systems) or conversion.shift_note),
    )


def _shapes(conversion: Conversion, done: Converted, geometry: str | None) -> Any:
    """In the output's system: the input's own, unless others are asked for."""
    model, given, output = conversion.settings.model, conversion.given, conversion.output
    if geometry == "polygon":
        return geos.from_wkb(done.polygons(model, output))
    if geometry == "point" or done.points is None:
        return geos.points(*(done.results.projected or output.project(done.results.lon, done.results.lat)))
    shapes = own_shapes(done.shapes, done.points, given)
    return shapes if output is given else geos.reprojected(shapes, given, output)


def own_shapes(shapes: Any, points: tuple[Floats, Floats], system: Reference) -> Any:
    """A layer's shapes, or else the points that a table's coordinates make."""
    x, y = points
    if shapes is not None:
        return shapes
    return geos.points(x if system.is_projected else np.where(np.abs(y) > 90, np.nan, x), y)


def _geometry_type(
    table: Table, conversion: Conversion, geometry: str | None, shapes: Any, is_whole: bool
) -> str:
    """A layer's type is fixed before its later rows are seen, and any of them may name separate parcels."""
    if geometry == "polygon":
        is_simple = is_whole and of_one_type(shapes)[0] == "Polygon"
        return "Polygon" if is_simple or not conversion.source.gives_descriptions else "MultiPolygon"
    return "Point" if geometry == "point" else own_type(table, conversion, shapes, is_whole)


def own_type(table: Table, conversion: Conversion, shapes: Any, is_whole: bool) -> str:
    if conversion.source.columns.keys() - {"wkt"}:
        return "Point"
    if is_whole and not shapely.is_missing(shapes).all():
        return of_one_type(shapes)[0]
    # A Shapefile of lines or polygons may hold multiple ones unannounced.
    return re.sub("^(?=LineString|Polygon)", "Multi", table.geometry_type or "Unknown")
