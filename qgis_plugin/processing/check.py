"""`dls:check`: where a register's descriptions and positions disagree, and why."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsProcessingOutputNumber,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
)

from .. import compat
from ..dls_gis.columns.checking import LINE_COLUMNS, CheckedRows, Register
from ..dls_gis.columns.finding import Hints
from ..dls_gis.columns.headings import PART_ROLES
from ..dls_gis.columns.joining import written
from ..dls_gis.columns.table import Rows
from ..dls_gis.columns.tally import Tally
from ..dls_gis.lookup import checking
from ..dls_gis.lookup.results import RESULTS, REVIEW
from ..i18n import tr
from ..reference import native_crs
from ..tables import finding, results
from ..tables.results import ResultFields
from . import geometry
from .algorithm import POINT_ROLES, TEXT_ROLES, Algorithm, Run, field_parameter
from .columns import EARLIER, each, feature, fields_of
from .rows import Sink, declare_counts, given_table, report

_ROLES = (*TEXT_ROLES, *POINT_ROLES)


class Check(Algorithm):
    reads_spreadsheets = True

    def name(self) -> str:
        return "check"

    def displayName(self) -> str:
        return tr("Check descriptions against positions")

    def paragraphs(self) -> Sequence[str]:
        return (
            tr(
                "For a table or layer that gives each place both as a description and as a position. It adds "
                "dls_off_m, the distance between the two; dls_at, the parcel at the position; and dls_cause, "
                "the one slip that would explain the gap. dls_note has the mended value."
            ),
            tr("Your values are never changed. A second layer joins each stray point to its parcel."),
        )

    def initAlgorithm(self, config: Any = None) -> None:
        self.add(QgsProcessingParameterFeatureSource("INPUT", tr("Table or layer"), [compat.ANY_TABLE]))
        self.add_fields("description")
        self.add_meridian()
        self.add_fields(*PART_ROLES, *POINT_ROLES, advanced=True)
        self.add_from_crs()
        self.add_model()
        self.add(QgsProcessingParameterFeatureSink("OUTPUT", tr("Checked")))
        lines = tr("Lines from stray points to their parcels")
        self.add(QgsProcessingParameterFeatureSink("LINES", lines, compat.LINE_LAYER, optional=True))
        declare_counts(self)
        self.add_output(QgsProcessingOutputNumber("STRAY_COUNT", tr("Rows that disagree")))

    def work(self, run: Run) -> dict[str, Any]:
        settings, given = run.conversion_settings(), given_table(run, map(field_parameter, _ROLES))
        is_projected = bool(settings.given and settings.given.is_projected)
        hints = Hints(run.named_columns(given.fields, _ROLES), False, is_projected)
        with finding.in_plain_words(given.table.names):
            register = Register(given.table, given.first, hints, settings, given.geometry)
        register.tell(run.tell)
        texts, points = register.texts.source, register.points.source
        crs = run.crs("FROM_CRS") or (native_crs(run.model) if points.columns else run.source().sourceCrs())
        if is_projected and not register.points.given.is_projected:
            crs = QgsCoordinateReferenceSystem(crs.geographicCrsAuthId())
        added, read = {**RESULTS, **REVIEW, **checking.COLUMNS}, finding.places_read(given, texts, points)
        named = [*texts.columns.values(), *points.columns.values()]
        extension = ResultFields(given.fields, added, EARLIER, run.warn, named)
        kind = compat.wkb_type("Point") if points.columns else run.source().wkbType()
        sink = Sink(run, "OUTPUT", extension.fields, kind, crs, own_shapes=True)
        tally, causes, lines = Tally(), Counter[str](), list[QgsFeature]()

        for chunk in given.chunks(read, not points.columns, run.progress):
            done, features = register.check(chunk.rows), chunk.features()
            columns = written(done.checked.columns())
            extension.fill(features, (columns[name] for name in added))
            if points.columns:
                each(QgsFeature.setGeometry, features, results.points(done.points.x, done.points.y))
            sink.add(features)
            lines += _lines(chunk.rows, done, columns)
            tally.add(columns, chunk.rows.numbers)
            causes.update(filter(None, columns["dls_cause"]))
        outputs = {"OUTPUT": sink.id, **report(run, tally), "STRAY_COUNT": sum(causes.values())}
        if causes:
            counts = ", ".join(f"{count} {cause}" for cause, count in causes.most_common())
            run.warn(tr("Rows that disagree: {counts}. See dls_cause and dls_note").format(counts=counts))
        if run.is_given("LINES"):
            beside = Sink(
                run, "LINES", fields_of(LINE_COLUMNS), compat.wkb_type("LineString"), crs, own_shapes=True
            )
            beside.add(lines)
            outputs["LINES"] = beside.id
        return outputs


def _lines(rows: Rows, done: CheckedRows, columns: dict[str, Any]) -> list[QgsFeature]:
    (places, shapes), values = done.lines(), {"row": rows.numbers, **columns}
    attributes = [[values[name][place] for name in LINE_COLUMNS] for place in places.tolist()]
    return list(map(feature, attributes, geometry.geometries(shapes)))
