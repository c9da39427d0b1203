"""Temporary layers of descriptions, with the columns that Processing gives.

They are made in the project's coordinate system: QGIS may lack the grid to take them to NAD27 itself.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsFields,
    QgsFillSymbol,
    QgsGeometry,
    QgsMarkerSymbol,
    QgsMemoryProviderUtils,
    QgsPalLayerSettings,
    QgsProject,
    QgsTextFormat,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
    QgsVectorLayerUtils,
)

from ... import compat
from ...dls_gis.errors import DLSError
from ...dls_gis.legal.coordinates import LatLon
from ...dls_gis.lookup.geocoding import geocode
from ...dls_gis.lookup.kinds.reading import ALL
from ...dls_gis.lookup.results import RESULTS, REVIEW
from ...i18n import tr
from ...processing import geometry
from ...processing.columns import fields_of, result_columns
from ...reference import reference_for
from ..answers import Answer
from ..view import View

_KEPT = "dominion_land_survey/kept"
_GREEN = "43,138,62"


class Failure(NamedTuple):
    line: int
    text: str
    reason: str


def fields() -> QgsFields:
    return fields_of({"line": int, "text": str, **RESULTS, **REVIEW})


def located(
    view: View, lines: Sequence[tuple[int, str]], as_polygons: bool, meridian: str | None = None
) -> tuple[list[QgsFeature], list[Failure]]:
    """`lines` are numbered texts, and `meridian` is for those that name none."""
    reference, columns_of_layer = view.reference, fields()
    found = geocode(view.model, [text for _, text in lines], reference, meridian, ALL)
    columns, (x, y) = result_columns(found.results, view.form), found.results.points
    columns = {name: columns[name] for name in (*RESULTS, *REVIEW)}
    outlines = found.polygons(view.model, reference.from_model) if as_polygons else []
    shapes = list(map(geometry.outline, outlines)) if as_polygons else geometry.points(x, y)
    features, failures = [], []
    for row, (line, results, shape) in enumerate(zip(lines, zip(*columns.values()), shapes)):
        if columns["dls_status"][row] != "ok":
            failures.append(Failure(*line, columns["dls_note"][row]))
        elif not np.isfinite(x[row] + y[row]):
            failures.append(Failure(*line, tr("The point lies beyond the project's coordinate system")))
        else:
            feature = QgsFeature(columns_of_layer)
            feature.setAttributes([*line, *results])
            feature.setGeometry(QgsGeometry.collectGeometry([shape]) if as_polygons else shape)
            features.append(feature)
    return features, failures


def new_layer(name: str, crs: QgsCoordinateReferenceSystem, as_polygons: bool) -> QgsVectorLayer:
    kind = compat.wkb_type("MultiPolygon" if as_polygons else "Point")
    layer = QgsMemoryProviderUtils.createMemoryLayer(name, fields(), kind, crs)
    text, labels = QgsTextFormat(), QgsPalLayerSettings()
    text.setSize(8.5)
    text.buffer().setEnabled(True)
    labels.setFormat(text)
    labels.fieldName = "dls_legal"
    if as_polygons:
        look = {"color": f"{_GREEN},70", "outline_color": _GREEN, "outline_width": "0.5"}
        layer.renderer().setSymbol(QgsFillSymbol.createSimple(look))
    else:
        look = {"color": _GREEN, "outline_color": "white", "size": "2.6"}
        layer.renderer().setSymbol(QgsMarkerSymbol.createSimple(look))
        labels.dist = 1.6
    layer.setLabeling(QgsVectorLayerSimpleLabeling(labels))
    layer.setLabelsEnabled(True)
    return layer


def keep(answer: Answer) -> QgsVectorLayer:
    """Add the parcel to the project's layer of kept parcels, which is made if there is none."""
    project, view = QgsProject.instance(), answer.view
    layer = next((each for each in project.mapLayers().values() if each.customProperty(_KEPT)), None)
    if layer is None:
        layer = new_layer(tr("Kept parcels"), view.crs, as_polygons=True)
        layer.setCustomProperty(_KEPT, True)
    in_layer = view._replace(reference=reference_for(layer.crs(), view.model, project.transformContext()))
    text = answer.location.legal if isinstance(answer.query, LatLon) else answer.query.text
    features, failures = located(in_layer, [(layer.featureCount() + 1, text)], as_polygons=True)
    if failures:
        raise DLSError(failures[0].reason)
    # The user may have added columns, or saved the layer to a file.
    add(QgsVectorLayerUtils.makeFeaturesCompatible(features, layer), layer)
    return layer


def add(features: list[QgsFeature], layer: QgsVectorLayer) -> None:
    """And the layer to the project, if it is new."""
    project = QgsProject.instance()
    is_added = (
        layer.addFeatures(features) if layer.isEditable() else layer.dataProvider().addFeatures(features)[0]
    )
    layer.updateExtents()
    if not (features and is_added) or (project.mapLayer(layer.id()) or project.addMapLayer(layer)) is None:
        raise DLSError(tr("The layer {name} cannot be written to").format(name=layer.name()))
    layer.triggerRepaint()
