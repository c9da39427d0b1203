"""A user's layer of lines or polygons, with a row for each parcel crossed."""

from __future__ import annotations

from dataclasses import replace
from itertools import chain

import geopandas
import shapely

from ..columns.conversion import Settings
from ..columns.finding import Hints, plausible_sources
from ..columns.joining import earlier_results, joined
from ..columns.positions import WKT, wkt_texts
from ..columns.sample import Sample
from ..columns.table import Notify, Table
from ..datums.policy import shift_record
from ..errors import FileError
from ..frames import geos
from ..frames.overlays import overlay
from ..layers.schema import metadata
from ..lookup.overlay import COLUMNS
from .cells import whole, without_keys
from .convert import layer_reference
from .write.gis import of_one_type


def overlay_table(table: Table, settings: Settings, notify: Notify) -> Table:
    """The layer is read whole, so that the output has only the columns and geometry type that it needs."""
    if table.geometry_type is None:
        table = _with_wkt_shapes(table, settings, notify)
    table = replace(table, types=without_keys(table.types))
    given = layer_reference(table, settings)
    output, rows = settings.output or given, whole(table)
    frame = overlay(geopandas.GeoSeries(rows.shapes, crs=given.crs), settings.level, model=settings.model)
    shapes = frame.geometry.to_numpy()
    if settings.output:
        shapes = geos.reprojected(shapes, given, settings.output)
    geometry_type, shapes = of_one_type(shapes)
    dimensions = set(shapely.get_dimensions(rows.shapes).tolist())
    unused = ["dls_order", "dls_from_m", "dls_len_m"] * (1 not in dimensions) + ["dls_ha"] * (
        2 not in dimensions
    )
    results = {
        name: frame[name].to_numpy(object, na_value=None).tolist() for name in COLUMNS if name not in unused
    }
    batches = [(replace(rows.take(frame.index.tolist()), shapes=shapes), results)] if len(frame) else []
    return replace(
        joined(table, earlier_results(table.names), list(results), batches, notify),
        row_count=len(frame),
        crs=output.crs,
        geometry_type=geometry_type,
        metadata=metadata(settings.model, shift_record(given, given.ground_shift(), output.ground_shift())),
    )


def _with_wkt_shapes(table: Table, settings: Settings, notify: Notify) -> Table:
    """A table as a layer, by its column of WKT. Like other degrees, they are taken as NAD83."""
    first = next(table.batches, None) or table.no_rows()
    sample = Sample(table.names, first)
    place = next((place for place in sample.cells if sample.share(place, WKT.match) >= 0.5), None)
    if place is None:
        raise FileError(
            "overlay needs a GIS layer of lines or polygons, or a column of WKT. "
            "For a table of places, use convert"
        )
    (source,) = plausible_sources(table, first, Hints({"description": str(place + 1)}))
    if settings.given is None and (
        source.states_zone or "datum" in source.beside or source.stated.datum == "NAD27"
    ):
        raise FileError(f"To read {source.in_words(table.names)}, give their one CRS with --from-crs")
    notify(
        f'Reading shapes from "{table.names[place].strip()}", in {(settings.given or settings.native).name}.'
    )
    batches = (
        replace(rows, shapes=geos.from_wkt(wkt_texts(rows.columns[place])))
        for rows in chain([first], table.batches)
    )
    return replace(table, batches=batches, geometry_type="Unknown", crs=settings.native.crs)
