"""`dls:geocode`: descriptions to points or polygons."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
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
from ..dls_gis.columns.conversion import Conversion, Settings
from ..dls_gis.columns.headings import PART_ROLES
from ..dls_gis.columns.source import Source
from ..dls_gis.columns.table import Rows, Table
from ..dls_gis.columns.tally import Tally
from ..dls_gis.errors import DLSError
from ..dls_gis.legal.read import read_meridian
from ..dls_gis.lookup.results import PROJECTED, RESULTS, REVIEW
from ..i18n import tr
from . import geometry
from .algorithm import Algorithm, Run
from .columns import EARLIER, result_columns
from .rows import ResultFields, Sink, chunks, declare_counts, each, report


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
        for part, label in zip(PART_ROLES, labels):
            self._add_field(f"{part.upper()}_FIELD", label, advanced=True)
        self.add_form()
        self.add_model()
        self.add(QgsProcessingParameterFeatureSink("OUTPUT", tr("Located")))
        declare_counts(self)

    def _add_field(self, name: str, label: str, advanced: bool = False) -> None:
        self.add(QgsProcessingParameterField(name, label, None, "INPUT", optional=True), advanced)

    def work(self, run: Run) -> dict[str, Any]:
        source, crs, form = run.source(), run.output_crs(), run.choice("FORM")
        reference, places = run.reference(crs), _places(run, source.fields())
        meridian = read_meridian(run.text("MERIDIAN")) if run.text("MERIDIAN") else None
        as_polygons, explode = run.choice("GEOMETRY") == "polygon", run.flag("EXPLODE")
        added = {**RESULTS, **(PROJECTED if reference.is_projected else {}), **REVIEW}
        extension, tally = ResultFields(run, source.fields(), added, EARLIER, places.values()), Tally()
        kind = compat.wkb_type("MultiPolygon" if as_polygons else "Point")
        sink = Sink(run, "OUTPUT", extension.fields, kind, crs, repeats=explode)
        table = Table([source.fields().at(place).name() for place in places.values()], [], iter(()), 0)
        settings = Settings(run.model, meridian=meridian, explode=explode, output=reference)
        conversion = Conversion(
            table, _rows([], places.values()), Source({role: at for at, role in enumerate(places)}), settings
        )

        for features in chunks(run, source, with_shapes=False):
            done = conversion.convert(_rows(features, places.values()))
            if done.origins is not None:
                features = [QgsFeature(features[origin]) for origin in done.origins]
            columns, (x, y) = result_columns(done.results, form), done.results.points
            if as_polygons:
                shapes = list(map(geometry.outline, done.polygons(run.model, reference)))
                each(QgsGeometry.convertToMultiType, shapes)
            else:
                shapes = geometry.points(x, y)
            for row in np.flatnonzero(~np.isfinite(x + y)).tolist():
                shapes[row] = geometry.from_wkb(None)
            extension.fill(features, columns.values())
            each(QgsFeature.setGeometry, features, shapes)
            sink.add(features)
            tally.add(columns)
        return {"OUTPUT": sink.id, **report(run, tally)}


def _places(run: Run, fields: QgsFields) -> dict[str, int]:
    """The places of the chosen fields: of the `description`, or of its parts."""
    names = {
        "description": run.text("FIELD"),
        **{part: run.text(f"{part.upper()}_FIELD") for part in PART_ROLES},
    }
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


def _rows(features: list[QgsFeature], places: Iterable[int]) -> Rows:
    """Only the fields at `places`."""
    columns: list[Sequence[Any]] = [[feature[place] for feature in features] for place in places]
    return Rows(range(len(features)), [[_plain(cell) for cell in column] for column in columns])


def _plain(cell: Any) -> Any:
    if type(cell) is str:
        return cell
    if isinstance(cell, (QDate, QDateTime)):
        return (cell.date() if isinstance(cell, QDateTime) else cell).toPyDate() if cell.isValid() else None
    return compat.plain(cell)
