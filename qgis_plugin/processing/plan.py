"""`dls:plan`: a township plan, to print."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingParameterFileDestination, QgsProcessingParameterString
from qgis.PyQt.QtCore import QMarginsF, QRectF
from qgis.PyQt.QtGui import QPageSize, QPainter, QPdfWriter
from qgis.PyQt.QtSvg import QSvgRenderer
from qgis.PyQt.QtXml import QDomDocument

from ..dls_gis.desk.plan import plan_svg
from ..dls_gis.errors import FileError
from ..dls_gis.lookup.location import Location
from ..dls_gis.saving.safe import replacing
from ..i18n import said, tr
from .algorithm import Algorithm, Run

# The plan's pixels to the inch, and the PDF's dots to the pixel
_PIXELS, _DOTS = 96, 10


class Plan(Algorithm):
    def name(self) -> str:
        return "plan"

    def displayName(self) -> str:
        return tr("Township plan")

    def paragraphs(self) -> Sequence[str]:
        return (
            tr(
                "Draws a township on a letter page, at an inch to the mile, with its dimensions and road "
                "allowances and with your parcel marked. The plan is a PDF or an SVG file, in English."
            ),
        )

    def initAlgorithm(self, config: Any = None) -> None:
        self.add(QgsProcessingParameterString("TEXT", tr("Parcel or township (NE-16-23-17-W4)")))
        self.add_choice("UNITS", tr("Dimensions"), {"chains": tr("Chains"), "metres": tr("Metres")}, "chains")
        self.add(
            QgsProcessingParameterString("MERIDIAN", tr("Meridian, if it has none (W4)"), optional=True), True
        )
        self.add_model()
        self.add(QgsProcessingParameterFileDestination("OUTPUT", tr("Plan"), "PDF (*.pdf);;SVG (*.svg)"))

    def work(self, run: Run) -> dict[str, Any]:
        target = self.parameterAsFileOutput(run.parameters, "OUTPUT", run.context)
        suffix = Path(target).suffix.lower()
        if suffix not in (".pdf", ".svg"):
            raise FileError(tr("End the name {file} in .pdf or .svg").format(file=target))
        here = Location(run.text("TEXT"), run.model, meridian=run.text("MERIDIAN") or None)
        drawing = plan_svg(here, run.choice("UNITS")) + "\n"
        for note in here.notes:
            run.feedback.pushWarning(said(note))
        with replacing(target, overwrite=True) as temporary:
            if suffix == ".svg":
                temporary.write_text(drawing, encoding="utf-8")
            else:
                _write_pdf(drawing, temporary)
        return {"OUTPUT": target}


def _write_pdf(drawing: str, path: Path) -> None:
    """Qt ignores SVG's clipping, so each part of the drawing is painted by itself, within any frame."""
    document, writer, painter = QDomDocument(), QPdfWriter(str(path)), QPainter()
    document.setContent(drawing)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.Letter))
    writer.setPageMargins(QMarginsF())
    writer.setResolution(_PIXELS * _DOTS)
    root, parts = document.documentElement(), []
    frame = root.firstChildElement("clipPath").firstChildElement()
    within = QRectF(*(float(frame.attribute(side)) * _DOTS for side in ("x", "y", "width", "height")))
    while not root.firstChildElement().isNull():
        parts.append(root.removeChild(root.firstChildElement()).toElement())
    if not painter.begin(writer):
        raise OSError(tr("QGIS could not make the PDF"))
    page = QRectF(0, 0, 8.5 * _PIXELS * _DOTS, 11 * _PIXELS * _DOTS)
    for part in parts:
        if part.tagName() not in ("title", "clipPath"):
            root.appendChild(part)
            painter.setClipRect(within if part.hasAttribute("clip-path") else page)
            QSvgRenderer(document.toByteArray(-1)).render(painter, page)
            root.removeChild(part)
    painter.end()
