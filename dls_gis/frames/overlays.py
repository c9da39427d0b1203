"""The parcels that lines or polygons cross."""

from __future__ import annotations

from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from ..features.overlay import NO_PARCEL, Crossing, crossings
from ..features.reversing import checked_level
from ..features.shapes import Polygon, Shapes
from ..features.texts import SEPARATOR
from ..geodesy.spheroid import Floats
from ..ground.model import Model, ModelLike, load
from ..survey.sheets import Bools
from . import geos
from .crs import reference_of

_COLUMNS = (
    "dls_legal",
    "dls_order",
    "dls_from_m",
    "dls_len_m",
    "dls_ha",
    "dls_acc_m",
    "dls_status",
    "dls_note",
)
_REPAIRED = "The polygon was invalid, and was repaired first"


def overlay(frame: Any, level: str = "quarter", *, model: ModelLike = "ground") -> gpd.GeoDataFrame:
    """A row for each parcel that each line or polygon crosses, with the part in it, in the frame's CRS.

    Rows repeat the feature's index and columns. A line's parcels come in order along it (`dls_order`), with
    the metres to where it first enters (`dls_from_m`) and its true length inside (`dls_len_m`). A polygon's
    have the true area (`dls_ha`). What lies on road allowances is in no row. A feature that crosses no parcel
    keeps one row, whose `dls_status` and `dls_note` say why.
    """
    loaded, level = load(model), checked_level(level)
    way = reference_of(frame, loaded)
    shapes = np.asarray(frame.geometry.array)
    invalid = (shapely.get_dimensions(shapes) == 2) & ~shapely.is_valid(shapes)
    sources: list[int] = []
    rows: list[dict[str, Any]] = []
    for source, shape in enumerate(geos.in_degrees(shapes, way)):
        found = _rows(loaded, shape, level, [_REPAIRED * int(invalid[source]), way.note])
        sources += [source] * len(found)
        rows += found

    kept = [name for name in getattr(frame, "columns", ()) if name not in (frame.geometry.name, *_COLUMNS)]
    table = (frame[kept] if kept else pd.DataFrame(index=frame.index)).iloc[sources].copy()
    for name, kind in zip(_COLUMNS, (None, "Int32", float, float, float, float, None, None)):
        table[name] = pd.Series([row.get(name) for row in rows], dtype=kind).array
    parts = geos.transformed(np.array([row.get("geometry") for row in rows], dtype=object), way.from_model)
    table[frame.geometry.name or "geometry"] = gpd.array.from_shapely(parts, crs=frame.crs)
    return gpd.GeoDataFrame(table, geometry=frame.geometry.name or "geometry")


def _rows(model: Model, shape: Any, level: str, said: list[str]) -> list[dict[str, Any]]:
    if shape is None or shape.is_empty:
        return [{"dls_status": "empty", "dls_note": "The row has no geometry"}]
    if not np.isfinite(shapely.get_coordinates(shape)).all() or np.abs(shape.bounds).max() > 180:
        return [
            {
                "dls_status": "outside",
                "dls_note": "The shape lies beyond the survey, or not in the system given",
            }
        ]
    dimension = shapely.get_dimensions(shape)
    if dimension == 0:
        return [{"dls_status": "invalid", "dls_note": "A point has no length or area: use reverse geocoding"}]
    found = crossings(
        model, _Subject(shapely.make_valid(shape) if dimension == 2 else shape, dimension), level
    )
    if not found:
        return [{"dls_status": "outside", "dls_note": NO_PARCEL}]
    return [_row(crossing, order, said) for order, crossing in enumerate(found, start=1)]


def _row(crossing: Crossing, order: int, said: list[str]) -> dict[str, Any]:
    if crossing.start_m is None:
        parts = [shapely.Polygon(rings[0], rings[1:]) for rings in crossing.parts]
        measured = {"dls_ha": round(crossing.size, 4), "geometry": shapely.MultiPolygon(parts)}
    else:
        parts = [shapely.LineString(part[0]) for part in crossing.parts]
        measured = {
            "dls_order": order,
            "dls_from_m": round(crossing.start_m, 2),
            "dls_len_m": round(crossing.size, 2),
            "geometry": shapely.MultiLineString(parts),
        }
    return {
        "dls_legal": crossing.legal,
        "dls_acc_m": crossing.accuracy_m,
        "dls_status": "ok",
        "dls_note": SEPARATOR.join(filter(None, [crossing.note, *said])),
        **measured,
        **({"geometry": parts[0]} if len(parts) == 1 else {}),
    }


class _Subject:
    def __init__(self, shape: Any, dimension: int) -> None:
        self._dimension = dimension
        parts = self._parts(shape)
        self._shape = shapely.union_all(parts) if dimension == 2 else shapely.multilinestrings(parts)
        shapely.prepare(self._shape)
        self.bounds = shape.bounds
        self.is_line = dimension == 1
        self.paths: list[Floats] = [self._rings(part)[0] for part in parts]

    def meets(self, shapes: Shapes) -> Bools:
        return np.asarray(shapely.intersects(self._shape, geos.to_shapely(shapes)), dtype=bool)

    def clip(self, shapes: Shapes) -> list[list[Polygon]]:
        inside = geos.to_shapely(shapes)
        cut = ~shapely.contains_properly(self._shape, inside)
        inside[cut] = shapely.intersection(self._shape, inside[cut])
        return [[self._rings(part) for part in self._parts(each)] for each in inside]

    def _parts(self, shape: Any) -> Any:
        parts = shapely.get_parts(shapely.get_parts(shape))
        return parts[(shapely.get_dimensions(parts) == self._dimension) & ~shapely.is_empty(parts)]

    def _rings(self, part: Any) -> Polygon:
        return [
            shapely.get_coordinates(ring)
            for ring in (shapely.get_rings(part) if self._dimension == 2 else [part])
        ]
