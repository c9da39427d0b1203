"""The area that `dls:grid` is asked for: by numbers, by an extent or by a layer."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress

import numpy as np
from qgis.core import QgsGeometry, QgsRectangle, QgsSpatialIndex

from ..dls_gis.errors import DLSError
from ..dls_gis.layers.grid_layers import checked_area
from ..dls_gis.lookup import area
from ..dls_gis.lookup.area import Area
from ..dls_gis.shapes.arrays import Shapes
from ..dls_gis.survey.sheets import Bools
from ..i18n import tr
from ..reference import CrsReference, native_crs
from . import geometry
from .algorithm import Run
from .rows import features


def chosen_area(run: Run, layers: Sequence[str]) -> Area:
    return checked_area(run.model, _area(run), layers)


def _area(run: Run) -> Area:
    meridian, townships, ranges = map(run.text, ("MERIDIAN", "TOWNSHIPS", "RANGES"))
    if not meridian and (townships or ranges):
        raise DLSError(tr("Townships and ranges need a meridian, such as W4"))
    if sum([bool(meridian), run.is_given("EXTENT"), run.is_given("MASK")]) != 1:
        raise DLSError(tr("Choose the area in one way: by meridian, by extent or by layer"))
    if meridian:
        return area.by_numbers(run.model, meridian.split(","), townships or None, ranges or None)
    if run.is_given("MASK"):
        source = run.source("MASK")
        return _meeting(run, (row.geometry() for row in features(source)), run.reference(source.sourceCrs()))

    box = run.algorithm.parameterAsExtent(run.parameters, "EXTENT", run.context)
    crs = run.algorithm.parameterAsExtentCrs(run.parameters, "EXTENT", run.context)
    reference = run.reference(crs if crs.isValid() else native_crs(run.model))
    if reference.is_projected or reference.note:
        return _meeting(run, [QgsGeometry.fromRect(box)], reference)
    bbox = box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()
    return area.by_bbox(run.model, bbox)


def _meeting(run: Run, mask: Iterable[QgsGeometry], reference: CrsReference) -> Area:
    members: list[geometry.Prepared] = []
    for shape in (geometry.without_curves(shape) for shape in mask if not shape.isEmpty()):
        run.check()
        with suppress(geometry.Unplaced):
            parts = geometry.in_degrees(shape, reference)[0]
            if parts:
                members.append(geometry.Prepared(geometry.dissolved(parts, geometry.kind_of(shape))))
    index, boxes = QgsSpatialIndex(), np.array([member.bounds for member in members])
    if not members or not all(
        index.addFeature(n, QgsRectangle(*box)) for n, box in enumerate(boxes.tolist())
    ):
        raise DLSError(tr("The extent or layer has no shapes that can be placed: check its CRS"))

    def meets(shapes: Shapes) -> Bools:
        run.check()
        return np.array([meets_one(shape) for shape in geometry.geometries(shapes)], dtype=bool)

    def meets_one(shape: QgsGeometry) -> bool:
        return any(
            members[near].engine.intersects(shape.constGet())
            for near in index.intersects(shape.boundingBox())
        )

    bounds = *boxes[:, :2].min(axis=0), *boxes[:, 2:].max(axis=0)
    return area.by_bbox(run.model, bounds, meets)
