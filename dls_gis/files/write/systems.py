"""The coordinate systems that formats demand."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import pyarrow as pa
import shapely

from ...columns.table import Notify
from ...datums.policy import NO_DATUM_NOTE, datum_kind, refuse_theory
from ...datums.reference import NATIVE
from ...errors import DLSError, FileError
from ...frames import geos
from ...frames.crs import epsg_code, read_crs, reference_for
from ...ground.model import load
from ...layers.schema import SHIFT_KEY
from ..formats import format_of
from .layer import GEOMETRY, Layer

# Degrees that web maps can take as they are: NAD83 is within 2 m of WGS 84 here.
_LIKE_WGS84 = ("EPSG:4269", "EPSG:4326", "EPSG:4617", "EPSG:4979")


def on_suitable_crs(layer: Layer, suffix: str, metadata: Mapping[str, str], notify: Notify) -> Layer:
    """The layer with a pyproj CRS, and in WGS 84 if the format cannot name its own."""
    if layer.crs is None:
        raise FileError(f"The layer {layer.name} has no coordinate system (CRS)")
    layer = replace(layer, crs=read_crs(layer.crs))
    systems = format_of(f"layer{suffix}").systems
    if systems == "any":
        return layer
    is_theory = layer.crs.datum and datum_kind(layer.crs.datum.name, 0) == "1908"
    if is_theory or NO_DATUM_NOTE in metadata.get(SHIFT_KEY, ""):
        refuse_theory(suffix)
    code = "EPSG:4326" if layer.crs.equals("OGC:CRS84") else epsg_code(layer.crs)
    if code in _LIKE_WGS84:
        return replace(layer, crs=read_crs(code))
    if systems == "epsg" and code:
        notify(f"The GeoJSON is in {code}, and says so, but web maps will ignore that and assume WGS 84.")
        return replace(layer, crs=read_crs(code))
    return _in_degrees(layer, suffix, notify)


def _in_degrees(layer: Layer, suffix: str, notify: Notify) -> Layer:
    model, from_crs = load("ground"), layer.crs
    try:
        reference = reference_for(from_crs, model)
    except DLSError as error:
        raise FileError(f"A {suffix} file needs WGS 84. {error}") from None
    system = "a system with no name" if from_crs.name == "unknown" else from_crs.name
    notify(f"The shapes of {layer.name} are written in WGS 84, as a {suffix} file cannot hold {system}.")

    def change(name: str, values: pa.Array) -> pa.Array:
        if name != GEOMETRY:
            return values
        shapes = shapely.from_wkb(values.to_numpy(zero_copy_only=False))
        return pa.array(
            shapely.to_wkb(geos.reprojected(shapes, reference, NATIVE), flavor="iso"), values.type
        )

    return replace(layer.mapped(layer.schema, change), crs=read_crs("EPSG:4326"))
