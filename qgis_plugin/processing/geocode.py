"""`dls:geocode`: descriptions to points or polygons."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis.core import (
    QgsFeature,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
)

from .. import compat
from ..dls_gis.columns.conversion import Conversion, Settings, choose_source
from ..dls_gis.columns.finding import Hints
from ..dls_gis.columns.headings import PART_ROLES
from ..dls_gis.columns.tally import Tally
from ..dls_gis.errors import DLSError
from ..dls_gis.lookup import extras
from ..dls_gis.lookup.kinds.reading import ALL, DLS
from ..dls_gis.lookup.results import PROJECTED, RESULTS, REVIEW
from ..i18n import tr
from ..tables import finding, results
from ..tables.given import Given
from ..tables.results import ResultFields
from .algorithm import TEXT_ROLES, Algorithm, Run, field_parameter
from .columns import EARLIER, each, result_columns
from .rows import Sink, declare_counts, given_table, report


class Geocode(Algorithm):
    reads_spreadsheets = True

    def name(self) -> str:
        return "geocode"

    def displayName(self) -> str:
        return tr("Descriptions to points or polygons")

    def paragraphs(self) -> Sequence[str]:
        return (
            tr(
                "Puts each row of a table on the map by its land description, such as NE 16-23-17 W4M. "
                "The field that holds it, or the fields of its parts, are found for you unless you choose "
                "them."
            ),
            tr(
                "Your fields are kept, and dls_legal, dls_lat, dls_lon, dls_acc_m, dls_status and dls_note "
                "are added. A row that cannot be placed stays, with no geometry, and dls_note says why."
            ),
        )

    def initAlgorithm(self, config: Any = None) -> None:
        self.add(QgsProcessingParameterFeatureSource("INPUT", tr("Table or layer"), [compat.ANY_TABLE]))
        self.add_fields("description")
        shapes = {"point": tr("Points, at the centres"), "polygon": tr("Polygons")}
        self.add_choice("GEOMETRY", tr("Geometry"), shapes, "point")
        self.add_meridian()
        self.add(
            QgsProcessingParameterBoolean("EXPLODE", tr("A row for each parcel of a description"), False)
        )
        kinds = {DLS: tr("Townships and their parts"), ALL: tr("Also NTS units, roads, addresses and lots")}
        self.add_choice("KINDS", tr("Kinds of land"), kinds, DLS)
        self.add_extras()
        self.add_crs()
        self.add_fields(*PART_ROLES, advanced=True)
        self.add_from_crs()
        self.add_form()
        self.add_model()
        self.add(QgsProcessingParameterFeatureSink("OUTPUT", tr("Located")))
        declare_counts(self)

    def work(self, run: Run) -> dict[str, Any]:
        crs, form, as_polygons = run.output_crs(), run.choice("FORM"), run.choice("GEOMETRY") == "polygon"
        reference = run.reference(crs)
        settings = run.conversion_settings(
            explode=run.flag("EXPLODE"), extras=run.extras(), output=reference, kinds=run.choice("KINDS")
        )
        given = given_table(run, map(field_parameter, TEXT_ROLES))
        conversion = _conversion(run, given, settings)
        source, tally = conversion.source, Tally()
        added = {**RESULTS, **(PROJECTED if reference.is_projected else {}), **REVIEW}
        added |= extras.types(settings.extras)
        extension = ResultFields(given.fields, added, EARLIER, run.warn, source.columns.values())
        kind = compat.wkb_type("MultiPolygon" if as_polygons else "Point")
        sink = Sink(run, "OUTPUT", extension.fields, kind, crs, repeats=settings.explode)

        for chunk in given.chunks(finding.places_read(given, source), False, run.progress):
            done, features, numbers = conversion.convert(chunk.rows), chunk.features(), chunk.rows.numbers
            if done.origins is not None:
                features = [QgsFeature(features[origin]) for origin in done.origins]
                numbers = [numbers[origin] for origin in done.origins]
            columns = result_columns(done.results, form, conversion.extra_columns(done.results))
            extension.fill(features, columns.values())
            each(QgsFeature.setGeometry, features, results.shapes(conversion, done, reference, as_polygons))
            sink.add(features)
            tally.add(columns, numbers)
        if settings.kinds == DLS and tally.statuses["not_dls"]:
            run.warn(tr("To place NTS units, roads and addresses too, choose them under Kinds of land"))
        return {"OUTPUT": sink.id, **report(run, tally)}


def _conversion(run: Run, given: Given, settings: Settings) -> Conversion:
    is_projected = bool(settings.given and settings.given.is_projected)
    hints = Hints(run.named_columns(given.fields, TEXT_ROLES), False, is_projected, wants_descriptions=True)
    with finding.in_plain_words(given.table.names):
        source = choose_source(given.table, given.first, hints, settings, given.geometry)
    if not source.columns:
        raise DLSError(tr("No field holds descriptions: choose one, or else use Coordinates to descriptions"))
    conversion = finding.conversion(given, source, settings)
    conversion.tell(run.tell)
    return conversion
