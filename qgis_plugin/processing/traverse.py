"""`dls:traverse`: a title's metes and bounds to a polygon."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis.core import (
    QgsGeometry,
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterNumber,
    QgsProcessingParameterString,
)

from .. import compat
from ..dls_gis.desk.traverse import COURSE_FIELDS, PARCEL_FIELDS, run_traverse
from ..dls_gis.shapes.arrays import polygons_wkb
from ..i18n import said, tr
from . import geometry
from .algorithm import Algorithm, Run
from .columns import feature, fields_of
from .rows import Sink, features, is_key


class Traverse(Algorithm):
    def name(self) -> str:
        return "traverse"

    def displayName(self) -> str:
        return tr("Metes and bounds to a polygon")

    def paragraphs(self) -> Sequence[str]:
        return (
            tr(
                "Runs the courses of a title from a parcel's corner, such as NE corner of 16-23-17-W4, or "
                "from coordinates. The table has a row for each course, with the fields bearing (N 45°30' "
                "E, an azimuth, or N, S, E, W) and distance (in chains, links, feet, rods or metres). A "
                "curve adds radius and turn, and a field named tie marks the courses that lead to the point "
                "of commencement."
            ),
            tr(
                "Bearings are true, from the meridian through the start unless you give another. The "
                "misclosure, precision and area are reported. A figure that does not close gets no polygon."
            ),
        )

    def initAlgorithm(self, config: Any = None) -> None:
        self.add(QgsProcessingParameterFeatureSource("INPUT", tr("Table of courses"), [compat.ANY_TABLE]))
        self.add(QgsProcessingParameterString("START", tr("Starting point (NE corner of 16-23-17-W4)")))
        units = tr("Units for distances with none (chains, links, feet, rods or metres)")
        self.add(QgsProcessingParameterString("UNITS", units, optional=True))
        self.add(QgsProcessingParameterBoolean("BALANCE", tr("Balance by the compass rule"), False))
        self.add_crs()
        meridian = tr("Longitude of the meridian that bearings are from")
        self.add(QgsProcessingParameterNumber("MERIDIAN_LON", meridian, compat.DOUBLE, optional=True), True)
        self.add_model()
        self.add(QgsProcessingParameterFeatureSink("OUTPUT", tr("Parcel"), compat.POLYGON_LAYER))
        self.add(
            QgsProcessingParameterFeatureSink("COURSES", tr("Courses"), compat.LINE_LAYER, optional=True)
        )
        self.add_output(QgsProcessingOutputString("STATUS", tr("Status")))
        self.add_output(QgsProcessingOutputNumber("MISCLOSURE_M", tr("Misclosure in metres")))
        self.add_output(QgsProcessingOutputNumber("PRECISION", tr("Precision, as 1 in this number")))
        self.add_output(QgsProcessingOutputNumber("AREA_HA", tr("Area in hectares")))

    def work(self, run: Run) -> dict[str, Any]:
        source, crs = run.source(), run.output_crs()
        names = {place: field.name() for place, field in enumerate(source.fields()) if not is_key(field)}
        calls = (
            {name: compat.plain(row.attribute(place)) for place, name in names.items()}
            for row in features(source, with_shapes=False)
        )
        meridian_lon = self.parameterAsDouble(run.parameters, "MERIDIAN_LON", run.context)
        done = run_traverse(
            calls,
            run.text("START"),
            run.model,
            run.reference(crs),
            units=run.text("UNITS") or None,
            balance=run.flag("BALANCE"),
            meridian_lon=meridian_lon if run.is_given("MERIDIAN_LON") else None,
        )
        run.progress(0.5)

        parcel = Sink(run, "OUTPUT", fields_of(PARCEL_FIELDS), compat.wkb_type("Polygon"), crs)
        polygon = None if done.ring is None else geometry.from_wkb(polygons_wkb([[done.ring]]))
        parcel.add([feature([done.parcel[name] for name in PARCEL_FIELDS], polygon)])
        outputs = {"OUTPUT": parcel.id, **_report(run, done.parcel, done.notes)}
        if run.is_given("COURSES"):
            courses = Sink(run, "COURSES", fields_of(COURSE_FIELDS), compat.wkb_type("LineString"), crs)
            rows = [[course[name] for name in COURSE_FIELDS] for course in done.courses]
            courses.add(
                [feature(row, QgsGeometry(geometry.line(path))) for row, path in zip(rows, done.lines)]
            )
            outputs["COURSES"] = courses.id
        run.progress(1)
        return outputs


def _report(run: Run, parcel: dict[str, Any], notes: Sequence[str]) -> dict[str, Any]:
    status, gap_m, precision, area_ha = (
        parcel[key] for key in ("status", "misclose_m", "precision", "area_ha")
    )
    run.feedback.pushInfo(
        tr("Status: {status}. Misclosure: {metres:.3f} m").format(status=status, metres=gap_m)
    )
    if precision:
        run.feedback.pushInfo(tr("Precision: 1 in {precision}").format(precision=precision))
    if area_ha:
        run.feedback.pushInfo(
            tr("Area: {hectares:.4f} ha ({acres:.3f} acres)").format(
                hectares=area_ha, acres=parcel["area_acres"]
            )
        )
    for note in notes:
        run.feedback.pushWarning(said(note))
    return {"STATUS": status, "MISCLOSURE_M": gap_m, "PRECISION": precision, "AREA_HA": area_ha}
