"""A parcel marked on the map."""

from __future__ import annotations

from qgis.core import QgsCoordinateReferenceSystem, QgsProject, QgsRectangle
from qgis.gui import QgsMapCanvas, QgsRubberBand, QgsVertexMarker
from qgis.PyQt import sip
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtWidgets import QStackedWidget, QWidget

from ... import compat
from ..answers import Answer

COLOUR = "#e8590c"


class Highlight:
    def __init__(self, canvas: QgsMapCanvas, fill_alpha: int = 56) -> None:
        self._canvas = canvas
        self.answer: Answer | None = None
        fill = QColor(COLOUR)
        fill.setAlpha(fill_alpha)
        self.band = QgsRubberBand(canvas, compat.POLYGONS)
        self.band.setStrokeColor(QColor(COLOUR))
        self.band.setFillColor(fill)
        self.band.setWidth(2)
        self.cross = QgsVertexMarker(canvas)
        self.cross.setIconType(QgsVertexMarker.IconType.ICON_CROSS)
        self.cross.setIconSize(16)
        self.cross.setPenWidth(3)
        self.clear()

    def show(self, answer: Answer, with_point: bool = True) -> None:
        self.answer = answer
        self.band.setToGeometry(answer.outline, None)
        self.band.show()
        self.cross.setVisible(with_point and answer.point is not None)
        if answer.point is not None:
            self.cross.setCenter(answer.point)

    def clear(self) -> None:
        self.answer = None
        self.band.reset(compat.POLYGONS)
        self.cross.hide()

    def close(self) -> None:
        for item in (self.band, self.cross):
            self._canvas.scene().removeItem(item)
            sip.delete(item)


def zoom(canvas: QgsMapCanvas, crs: QgsCoordinateReferenceSystem, extent: QgsRectangle) -> None:
    """An empty project that has no coordinate system is given `crs`."""
    if not canvas.mapSettings().destinationCrs().isValid():
        QgsProject.instance().setCrs(crs)
    show_map(canvas)
    canvas.setExtent(extent)
    canvas.refresh()


def show_map(canvas: QgsMapCanvas) -> None:
    """Until there is a layer, QGIS shows its welcome page in the map's place, or from QGIS 4 over it."""
    for widget in canvas.window().findChildren(QWidget):
        if widget.inherits("QgsWelcomeScreen"):
            widget.hide()
    page = canvas
    while page.parentWidget() and not isinstance(page.parentWidget(), QStackedWidget):
        page = page.parentWidget()
    if page.parentWidget():
        page.parentWidget().setCurrentWidget(page)
