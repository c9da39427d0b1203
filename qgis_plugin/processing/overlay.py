"""`dls:overlay`: the parcels that lines or polygons cross."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from qgis.core import (
    QgsFeature,
    QgsGeometry,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsWkbTypes,
)

from .. import compat
from ..dls_gis.errors import InvalidError
from ..dls_gis.features.overlay import NO_PARCEL, Crossing, crossings
from ..dls_gis.features.shapes import Polygon, Shapes, transformed_polygons
from ..dls_gis.features.texts import SEPARATOR
from ..i18n import tr
from ..reference import CrsReference
from . import geometry
from .algorithm import Algorithm, Run
from .columns import in_form
from .rows import Extension, Sink, Tally, chunks, each

_COLUMNS: dict[str, type] = {
    "dls_legal": str,
    "dls_order": int,
    "dls_from_m": float,
    "dls_len_m": float,
    "dls_ha": float,
    "dls_acc_m": float,
    "dls_status": str,
    "dls_note": str,
}
_REPAIRED = "The polygon was invalid, and was repaired first"


class Overlay(Algorithm):
    def name(self) -> str:
        return "overlay"

    def displayName(self) -> str:
        return tr("Parcels crossed by lines or polygons")

    def paragraphs(self) -> Sequence[str]:
        return (
            tr(
                "Cuts each line or polygon by the survey, and gives a row for each parcel that it crosses. "
                "A line's rows come in order along it (dls_order), with the metres to where it enters "
                "(dls_from_m) and its length inside (dls_len_m). A polygon's have hectares (dls_ha). All "
                "are true in any CRS."
            ),
            tr(
                "What lies on road allowances is in no row. A feature that crosses no parcel keeps one row, "
                "and dls_note says why."
            ),
        )

    def initAlgorithm(self, config: Any = None) -> None:
        kinds = [compat.LINE_LAYER, compat.POLYGON_LAYER]
        self.add(QgsProcessingParameterFeatureSource("INPUT", tr("Lines or polygons"), kinds))
        self.add_level("quarter")
        self.add_form()
        self.add_model()
        self.add(QgsProcessingParameterFeatureSink("OUTPUT", tr("Crossed parcels")))
        Tally.declare(self)

    def work(self, run: Run) -> dict[str, Any]:
        source, level, form = run.source(), run.choice("LEVEL"), run.choice("FORM")
        way = run.reference(source.sourceCrs())
        extension, tally = Extension(run, source.fields(), _COLUMNS, _COLUMNS), Tally(run)
        kinds = {compat.LINES: "MultiLineString", compat.POLYGONS: "MultiPolygon"}
        kind = compat.wkb_type(kinds.get(QgsWkbTypes.geometryType(source.wkbType()), "Unknown"))
        sink = Sink(run, "OUTPUT", extension.fields, kind, source.sourceCrs(), repeats=True)
        for (given,) in chunks(run, source, size=1):
            rows = _rows(run, given.geometry(), way, level)
            for row in rows:
                row["dls_legal"] = row.get("dls_legal") and in_form(row["dls_legal"], form)
            features = [QgsFeature(given) for _ in rows]
            extension.fill(features, ([row.get(name) for row in rows] for name in _COLUMNS))
            each(QgsFeature.setGeometry, features, [row.get("geometry", QgsGeometry()) for row in rows])
            sink.add(features)
            tally.add([row["dls_status"] for row in rows], [row["dls_note"] for row in rows])
        return {"OUTPUT": sink.id, **tally.outputs()}


def _rows(run: Run, shape: QgsGeometry, way: CrsReference, level: str) -> list[dict[str, Any]]:
    if shape.isEmpty():
        return _failure("empty", "The row has no geometry")
    shape = geometry.without_curves(shape)
    kind = geometry.kind_of(shape)
    if kind == compat.POINTS:
        return _failure("invalid", "A point has no length or area: use reverse geocoding")
    try:
        parts, was_repaired = geometry.in_degrees(shape, way)
        found = crossings(run.model, _Subject(parts, kind, run.check), level) if parts else []
    except geometry.Unplaced:
        return _failure("outside", "The shape lies beyond the survey, or not in the system given")
    except InvalidError as error:
        return _failure(error.status, str(error))
    said = [_REPAIRED * was_repaired, way.note]
    rows = [_row(crossing, order, said, way) for order, crossing in enumerate(found, start=1)]
    return rows or _failure("outside", NO_PARCEL)


def _failure(status: str, note: str) -> list[dict[str, Any]]:
    return [{"dls_status": status, "dls_note": note}]


def _row(crossing: Crossing, order: int, said: list[str], way: CrsReference) -> dict[str, Any]:
    if crossing.start_m is None:
        kind, sizes = compat.POLYGONS, {"dls_ha": round(crossing.size, 4)}
    else:
        kind = compat.LINES
        sizes = {
            "dls_order": order,
            "dls_from_m": round(crossing.start_m, 2),
            "dls_len_m": round(crossing.size, 2),
        }
    return {
        "dls_legal": crossing.legal,
        "dls_acc_m": crossing.accuracy_m,
        "dls_status": "ok",
        "dls_note": SEPARATOR.join(filter(None, [crossing.note, *said])),
        "geometry": geometry.assembled(transformed_polygons(crossing.parts, way.from_model), kind),
        **sizes,
    }


class _Subject(geometry.Prepared):
    """The core's `Subject`. `check` is called often, and raises to stop the work."""

    def __init__(self, parts: list[Polygon], kind: Any, check: Callable[[], None]) -> None:
        super().__init__(geometry.dissolved(parts, kind))
        self._kind, self._check = kind, check
        self.is_line = kind == compat.LINES
        self.paths = [part[0] for part in parts]

    def clip(self, shapes: Shapes) -> list[list[Polygon]]:
        return [geometry.parts(self._within(parcel), self._kind) for parcel in geometry.geometries(shapes)]

    def _within(self, parcel: QgsGeometry) -> QgsGeometry:
        self._check()
        if self.engine.contains(parcel.constGet()):
            return parcel
        common = self.engine.intersection(parcel.constGet())
        if common is None:
            raise InvalidError("The shape is too broken to be cut: repair it first")
        return QgsGeometry(common)
