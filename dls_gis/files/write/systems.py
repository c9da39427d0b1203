"""The coordinate systems that formats demand."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import pyarrow as pa
import shapely

from ...columns.table import Notify
from ...datums.policy import NO_DATUM_NOTE, datum_kind
from ...datums.reference import NATIVE
from ...errors import DLSError, FileError
from ...frames import geos
from ...frames.crs import read_crs, reference_for
from ...ground.model import load
from .layer import GEOMETRY, Layer

# Degrees that web maps can take as they are: NAD83 is within 2 m of WGS 84 here.
_LIKE_WGS84 = ("EPSG:4269", "EPSG:4326", "EPSG:4617", "EPSG:4979", "OGC:CRS84")


def on_suitable_crs(layer: Layer, suffix: str, metadata: Mapping[str, str], notify: Notify) -> Layer:
    """The layer with a pyproj CRS, and in WGS 84 if the format can say nothing else."""
    if layer.crs is None:
        raise FileError(f"The layer {layer.name} has no coordinate system (CRS)")
    layer = replace(layer, crs=read_crs(layer.crs))
    is_for_gps = suffix in (".kml", ".gpx")
    if not is_for_gps and suffix not in (".geojson", ".json"):
        return layer
    is_theory = layer.crs.datum and datum_kind(layer.crs.datum.name, 0) == "1908"
    if is_theory or (is_for_gps and NO_DATUM_NOTE in metadata.values()):
        raise FileError(
            f"Positions of the 1908 theory would pass for real ones in a {suffix} file. "
            "Use the ground model, or write a GeoPackage (.gpkg)"
        )
    code = ":".join(layer.crs.to_authority() or ())
    if code in _LIKE_WGS84:
        return layer
    if not is_for_gps and code.startswith("EPSG:"):
        notify(f"The GeoJSON is in {code}, and says so, but web maps will ignore that and assume WGS 84.")
        return replace(layer, crs=read_crs(code))
    return _in_degrees(layer, suffix, notify)


def _in_degrees(layer: Layer, suffix: str, notify: Notify) -> Layer:
    model, from_crs = load("ground"), layer.crs
    try:
        reference = reference_for(from_crs, model)
    except DLSError as error:
        raise FileError(f"A {suffix} file needs WGS 84. {error}") from None
    notify(
        f"The shapes of {layer.name} are written in WGS 84, as a {suffix} file cannot hold {from_crs.name}."
    )

    def change(name: str, values: pa.Array) -> pa.Array:
        if name != GEOMETRY:
            return values
        shapes = shapely.from_wkb(values.to_numpy(zero_copy_only=False))
        return pa.array(
            shapely.to_wkb(geos.reprojected(shapes, reference, NATIVE), flavor="iso"), values.type
        )

    return replace(layer.mapped(layer.schema, change), crs=read_crs("EPSG:4326"))
