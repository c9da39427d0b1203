"""`dls:geocode`: descriptions to points or polygons."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from qgis.core import (
    QgsFeature,
    QgsFields,
    QgsGeometry,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterString,
)
from qgis.PyQt.QtCore import QDate, QDateTime

from .. import compat
from ..dls_gis.columns.parts import join_columns
from ..dls_gis.errors import DLSError
from ..dls_gis.layers.schema import PROJECTED, RESULTS
from ..dls_gis.legal.cells import date_fault
from ..dls_gis.legal.read import read_meridian
from ..dls_gis.lookup.geocoding import exploded, geocode_texts
from ..i18n import tr
from . import geometry
from .algorithm import Algorithm, Run
from .columns import EARLIER, result_columns, values
from .rows import ResultFields, Sink, Tally, chunks, each

_PARTS = ("quarter", "lsd", "section", "township", "range", "meridian")


class Geocode(Algorithm):
    def name(self) -> str:
        return "geocode"

    def displayName(self) -> str:
        return tr("Descriptions to points or polygons")

    def paragraphs(self) -> Sequence[str]:
        return (
            tr(
                "Puts each row of a table on the map by its land description, such as NE 16-23-17 W4M. "
                "Choose the field that holds it or, under the advanced parameters, the fields that hold its "
                "parts."
            ),
            tr(
                "Your fields are kept, and dls_legal, dls_lat, dls_lon, dls_acc_m, dls_status and dls_note "
                "are added. A row that cannot be placed stays, with no geometry, and dls_note says why."
            ),
        )

    def initAlgorithm(self, config: Any = None) -> None:
        self.add(QgsProcessingParameterFeatureSource("INPUT", tr("Table or layer"), [compat.ANY_TABLE]))
        self._add_field("FIELD", tr("Description field"))
        shapes = {"point": tr("Points, at the centres"), "polygon": tr("Polygons")}
        self.add_choice("GEOMETRY", tr("Geometry"), shapes, "point")
        self.add(
            QgsProcessingParameterString("MERIDIAN", tr("Meridian for rows with none (W4)"), optional=True)
        )
        self.add(
            QgsProcessingParameterBoolean("EXPLODE", tr("A row for each parcel of a description"), False)
        )
        self.add_crs()
        labels = (
            tr("Quarter field"),
            tr("LSD field"),
            tr("Section field"),
            tr("Township field"),
            tr("Range field"),
            tr("Meridian field"),
        )
        for part, label in zip(_PARTS, labels):
            self._add_field(f"{part.upper()}_FIELD", label, advanced=True)
        self.add_form()
        self.add_model()
        self.add(QgsProcessingParameterFeatureSink("OUTPUT", tr("Located")))
        Tally.declare(self)

    def _add_field(self, name: str, label: str, advanced: bool = False) -> None:
        self.add(QgsProcessingParameterField(name, label, None, "INPUT", optional=True), advanced)

    def work(self, run: Run) -> dict[str, Any]:
        source, crs, form = run.source(), run.output_crs(), run.choice("FORM")
        reference, places = run.reference(crs), _places(run, source.fields())
        meridian = read_meridian(run.text("MERIDIAN")) if run.text("MERIDIAN") else None
        as_polygons, explode = run.choice("GEOMETRY") == "polygon", run.flag("EXPLODE")
        added = {**RESULTS, **(PROJECTED if reference.is_projected else {})}
        extension, tally = ResultFields(run, source.fields(), added, EARLIER, places.values()), Tally(run)
        kind = compat.wkb_type("MultiPolygon" if as_polygons else "Point")
        sink = Sink(run, "OUTPUT", extension.fields, kind, crs, repeats=explode)

        for features in chunks(run, source, with_shapes=False):
            texts, faults = _descriptions(features, places)
            if explode:
                origins, texts = exploded(texts, meridian)
                features = [QgsFeature(features[origin]) for origin in origins]
                faults = {row: faults[origin] for row, origin in enumerate(origins) if origin in faults}

            found = geocode_texts(run.model, texts, meridian, reference.note)
            lon, lat = reference.to_datum(found.results.lon, found.results.lat)
            x, y = reference.project(lon, lat)
            columns = result_columns(found.results._replace(lon=lon, lat=lat), form)
            if reference.is_projected:
                columns.update(dls_x=values(x), dls_y=values(y))
            for row, fault in faults.items():
                columns["dls_status"][row], columns["dls_note"][row] = fault.status, str(fault)

            if as_polygons:
                shapes = list(map(geometry.outline, found.polygons(run.model, reference.from_model)))
                each(QgsGeometry.convertToMultiType, shapes)
            else:
                shapes = geometry.points(x, y)
            for row in np.flatnonzero(~np.isfinite(x + y)).tolist():
                shapes[row] = geometry.from_wkb(None)
            extension.fill(features, columns.values())
            each(QgsFeature.setGeometry, features, shapes)
            sink.add(features)
            tally.add(columns["dls_status"], columns["dls_note"])
        return {"OUTPUT": sink.id, **tally.outputs()}


def _places(run: Run, fields: QgsFields) -> dict[str, int]:
    """The places of the chosen fields: of the `description`, or of its parts."""
    names = {"description": run.text("FIELD"), **{part: run.text(f"{part.upper()}_FIELD") for part in _PARTS}}
    by_stripped_name = {name.strip(): place for place, name in enumerate(fields.names())}
    places = {
        role: by_stripped_name.get(name, fields.lookupField(name)) for role, name in names.items() if name
    }
    for role, place in places.items():
        if place < 0:
            raise DLSError(
                tr('There is no field "{field}": the fields are {fields}').format(
                    field=names[role], fields=", ".join(fields.names())
                )
            )
    if "description" in places and len(places) > 1:
        raise DLSError(tr("Choose the description field or the fields of its parts, not both"))
    if "description" not in places and not {"township", "range"} <= set(places):
        raise DLSError(tr("Choose the description field, or at least the township and range fields"))
    return places


def _descriptions(rows: list[QgsFeature], places: dict[str, int]) -> tuple[list[Any], dict[int, DLSError]]:
    """A text for each row, or None and a fault."""
    place = places.get("description")
    texts: list[Any] = [None] * len(rows) if place is None else [row[place] for row in rows]
    faults: dict[int, DLSError] = {}
    for row in [row for row, text in enumerate(texts) if type(text) is not str]:
        cells = {role: compat.plain(rows[row][at]) for role, at in places.items()}
        try:
            texts[row] = join_columns(**cells, compact=True) if place is None else _text(cells["description"])
        except DLSError as error:
            texts[row], faults[row] = None, error.with_traceback(None)
    return texts, faults


def _text(cell: Any) -> str | None:
    if isinstance(cell, (QDate, QDateTime)):
        if cell.isValid():
            raise date_fault(cell.toString("yyyy-MM-dd"))
        return None
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return None if cell is None else str(cell)
