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
from ..dls_gis.columns.tally import Tally
from ..dls_gis.errors import InvalidError
from ..dls_gis.legal.cells import in_form
from ..dls_gis.lookup.overlay import A_POINT, COLUMNS, NO_PARCEL, NO_SHAPE, UNPLACED, Row, crossings, failure
from ..dls_gis.shapes.arrays import Polygon, Shapes, transformed_polygons
from ..i18n import tr
from ..reference import CrsReference
from . import geometry
from .algorithm import Algorithm, Run
from .rows import ResultFields, Sink, chunks, declare_counts, each, report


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
        declare_counts(self)

    def work(self, run: Run) -> dict[str, Any]:
        source, level, form = run.source(), run.choice("LEVEL"), run.choice("FORM")
        reference = run.reference(source.sourceCrs())
        extension, tally = ResultFields(run, source.fields(), COLUMNS, COLUMNS), Tally()
        kinds = {compat.LINES: "MultiLineString", compat.POLYGONS: "MultiPolygon"}
        kind = compat.wkb_type(kinds.get(QgsWkbTypes.geometryType(source.wkbType()), "Unknown"))
        sink = Sink(run, "OUTPUT", extension.fields, kind, source.sourceCrs(), repeats=True)
        for (given,) in chunks(run, source, size=1):
            rows = _rows(run, given.geometry(), reference, level)
            for row in rows:
                row["dls_legal"] = row.get("dls_legal") and in_form(row["dls_legal"], form)
            features = [QgsFeature(given) for _ in rows]
            columns = {name: [row.get(name) for row in rows] for name in COLUMNS}
            extension.fill(features, columns.values())
            each(QgsFeature.setGeometry, features, [row.get("geometry", QgsGeometry()) for row in rows])
            sink.add(features)
            tally.add(columns)
        return {"OUTPUT": sink.id, **report(run, tally)}


def _rows(run: Run, shape: QgsGeometry, reference: CrsReference, level: str) -> list[Row]:
    if shape.isEmpty():
        return failure(*NO_SHAPE)
    shape = geometry.without_curves(shape)
    kind = geometry.kind_of(shape)
    if kind == compat.POINTS:
        return failure(*A_POINT)
    try:
        parts, was_repaired = geometry.in_degrees(shape, reference)
        if not parts:
            return failure(*NO_PARCEL)
        rows = crossings(run.model, _UserShape(parts, kind, run.check), level, was_repaired, reference.note)
    except geometry.Unplaced:
        return failure(*UNPLACED)
    except InvalidError as error:
        return failure(error.status, str(error))
    for row in rows:
        if row["parts"]:
            row["geometry"] = geometry.assembled(
                transformed_polygons(row["parts"], reference.from_model), kind
            )
    return rows


class _UserShape(geometry.Prepared):
    """The core's `UserShape`. `check` is called often, and raises to stop the work."""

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
