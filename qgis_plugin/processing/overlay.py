"""`dls:overlay`: the parcels that lines or polygons cross."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
from qgis.core import (
    QgsFeature,
    QgsGeometry,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsWkbTypes,
)

from .. import compat
from ..dls_gis.columns.joining import OUR_TYPES
from ..dls_gis.columns.tally import Tally
from ..dls_gis.errors import InvalidError
from ..dls_gis.legal.cells import in_form
from ..dls_gis.lookup.overlay import COLUMNS, Features, crossings
from ..dls_gis.lookup.results import cells
from ..dls_gis.shapes.arrays import Polygon, Shapes
from ..dls_gis.shapes.wkb import Paths
from ..dls_gis.survey.sheets import Ints
from ..i18n import tr
from ..reference import CrsReference
from ..tables.results import ResultFields
from . import geometry
from .algorithm import Algorithm, Run
from .columns import each
from .rows import Sink, chunks, declare_counts, report

# Enough to hide numpy's overhead, and few enough that Cancel is prompt
_FEATURES_AT_A_TIME = 256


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
        extension, tally = ResultFields(source.fields(), COLUMNS, OUR_TYPES, run.warn), Tally()
        kinds = {compat.LINES: "MultiLineString", compat.POLYGONS: "MultiPolygon"}
        kind = compat.wkb_type(kinds.get(QgsWkbTypes.geometryType(source.wkbType()), "Unknown"))
        sink = Sink(run, "OUTPUT", extension.fields, kind, source.sourceCrs(), repeats=True)
        for given in chunks(run, source, size=_FEATURES_AT_A_TIME):
            shapes = [feature.geometry() for feature in given]
            found = crossings(run.model, reference, _features(shapes, reference), level, partial(_clip, run))
            columns = {name: cells(column) for name, column in found.columns.items()}
            columns["dls_legal"] = [legal and in_form(legal, form) for legal in columns["dls_legal"]]
            columns["dls_order"] = [order or None for order in columns["dls_order"]]
            features = [QgsFeature(given[place]) for place in found.feature.tolist()]
            extension.fill(features, columns.values())
            each(QgsFeature.setGeometry, features, geometry.from_paths(found.parts, len(features)))
            sink.add(features)
            tally.add(columns)
        return {"OUTPUT": sink.id, **report(run, tally)}


def _features(shapes: list[QgsGeometry], reference: CrsReference) -> Features:
    dimensions, repaired, parts = [], [], []
    for shape in shapes:
        shape = shape if shape.isEmpty() else geometry.without_curves(shape)
        kind = None if shape.isEmpty() else geometry.kind_of(shape)
        own = geometry.parts(shape, kind) if kind in (compat.LINES, compat.POLYGONS) else []
        is_polygon = kind == compat.POLYGONS and all(np.isfinite(ring).all() for part in own for ring in part)
        repaired.append(is_polygon and not shape.isGeosValid())
        own = geometry.parts(shape.makeValid(), kind) if repaired[-1] else own
        # The members of a collection may overlap.
        parts.append(geometry.parts(geometry.dissolved(own, kind), kind) if is_polygon and own[1:] else own)
        dimensions.append([None, compat.POINTS, compat.LINES, compat.POLYGONS].index(kind) - 1)
    paths = geometry.paths_of(parts)
    paths = paths._replace(sign=paths.sign * (np.array(dimensions)[paths.owner] == 2))
    return Features(paths, np.array(dimensions), np.array(repaired), reference.unit_m)


def _clip(run: Run, polygons: Paths, parcels: Shapes, which: Ints) -> Paths:
    """The core's `Clip`."""
    shapes = geometry.from_paths(polygons, int(which.max()) + 1)
    prepared = [geometry.Prepared(shape if shape.isGeosValid() else shape.makeValid()) for shape in shapes]

    def within(parcel: QgsGeometry, place: int) -> list[Polygon]:
        run.check()
        whole = prepared[place]
        if not whole.engine.intersects(parcel.constGet()):
            return []
        common = parcel if whole.engine.contains(parcel.constGet()) else whole.geometry.intersection(parcel)
        if common.isNull():
            raise InvalidError("The shape is too broken to be cut: repair it first")
        return geometry.parts(common, compat.POLYGONS)

    return geometry.paths_of(list(map(within, geometry.geometries(parcels), which.tolist())))
