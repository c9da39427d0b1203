"""The grid drawn over the map. It is no layer, so it leaves nothing in the project."""

from __future__ import annotations

from typing import TYPE_CHECKING

from qgis.gui import QgsMapCanvas, QgsMapCanvasItem
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, QRectF, QTimer, pyqtSignal
from qgis.PyQt.QtGui import QImage, QPainter, QTransform

from ...dls_gis.errors import DLSError
from ..background import Background
from ..view import View
from . import grid_image
from .grid_image import Frame, Picture

if TYPE_CHECKING:
    from qgis.PyQt.QtWidgets import QStyleOptionGraphicsItem, QWidget

_SETTLING_MS = 60
# Over the map's own image, at -10, and under highlights and annotations
_DEPTH = -5
_MOST_MAGNIFIED = 16


class _Overlay(QgsMapCanvasItem):
    """Until the next picture is ready, the last is moved and scaled with the map."""

    def __init__(self, canvas: QgsMapCanvas) -> None:
        super().__init__(canvas)
        self._canvas, self._window = canvas, QRectF()
        self.picture: Picture | None = None
        self.setZValue(_DEPTH)

    def boundingRect(self) -> QRectF:
        return self._window

    def updatePosition(self) -> None:
        self.prepareGeometryChange()
        self._window = QRectF(self._canvas.rect())
        self.update()

    def paint(
        self, painter: QPainter, option: QStyleOptionGraphicsItem | None = None, widget: QWidget | None = None
    ) -> None:
        if self.picture:
            moved = self.picture.to_pixels.inverted()[0] * _to_pixels(self._canvas)
            if abs(moved.determinant()) < _MOST_MAGNIFIED**2:
                painter.save()
                painter.setTransform(moved, True)
                painter.drawImage(0, 0, self.picture.image)
                painter.restore()


class LiveGrid(QObject):
    """`refused` gives the DLSError when the grid cannot be drawn.

    `missed` tells that the grid was switched on where the map shows none of the survey.
    """

    missed = pyqtSignal()
    refused = pyqtSignal(object)

    def __init__(self, canvas: QgsMapCanvas) -> None:
        super().__init__()
        self._canvas = canvas
        self._overlay = _Overlay(canvas)
        self._overlay.hide()
        self._covered: list[QRectF] = []
        self._is_first = False
        self._drawing = Background(self)
        self._drawing.done.connect(self._show)
        self._drawing.refused.connect(self.refused)
        self._settling = QTimer(self, singleShot=True, interval=_SETTLING_MS)
        self._settling.timeout.connect(self._draw)
        self._connections = [
            (canvas.extentsChanged, self._moved),
            (canvas.rotationChanged, self._moved),
            (canvas.magnificationChanged, self._moved),
            (canvas.mapCanvasRefreshed, self._make_way_for_labels),
        ]
        for signal, slot in self._connections:
            signal.connect(slot)

    @property
    def picture(self) -> Picture | None:
        return self._overlay.picture

    @property
    def is_busy(self) -> bool:
        return self._settling.isActive() or self._drawing.is_busy

    def set_shown(self, is_shown: bool) -> None:
        self._overlay.setVisible(is_shown)
        self._is_first = is_shown
        self.renew()

    def renew(self) -> None:
        """Drop the picture, which another coordinate system or model has made wrong."""
        self._show(None)
        self._moved()

    def shut(self) -> None:
        for signal, slot in self._connections:
            signal.disconnect(slot)
        self._settling.stop()
        self._drawing.close()
        self._canvas.scene().removeItem(self._overlay)
        sip.delete(self._overlay)

    def _moved(self) -> None:
        self._drawing.cancel()
        if self._overlay.isVisible():
            self._settling.start()
        else:
            self._settling.stop()

    def _make_way_for_labels(self) -> None:
        if self._overlay.isVisible() and _labelled_places(self._canvas) != self._covered:
            self._moved()

    def _draw(self) -> None:
        canvas = self._canvas
        if not canvas.mapSettings().hasValidSettings():  # as in a new project
            self._show(Picture(QImage(), QTransform(), [], []))
            return
        try:
            view = View.of(canvas)
        except DLSError as error:
            self.refused.emit(error)
            return
        size = canvas.mapSettings().outputSize()
        self._covered = _labelled_places(canvas)
        frame = Frame(
            size.width(),
            size.height(),
            canvas.devicePixelRatioF(),
            _to_pixels(canvas),
            canvas.font(),
            self._covered,
        )
        self._drawing.run(lambda is_stale: grid_image.draw(view, frame, is_stale))

    def _show(self, picture: Picture | None) -> None:
        self._overlay.picture = picture
        self._overlay.updatePosition()
        if picture and self._is_first:
            self._is_first = False
            if not picture.layers:
                self.missed.emit()


def _to_pixels(canvas: QgsMapCanvas) -> QTransform:
    return QTransform(canvas.getCoordinateTransform().transform())


def _labelled_places(canvas: QgsMapCanvas) -> list[QRectF]:
    results, to_pixels = canvas.labelingResults(), _to_pixels(canvas)
    labels = results.labelsWithinRect(canvas.extent()) if results else []
    return [to_pixels.mapRect(label.labelRect.toRectF()) for label in labels if not label.isUnplaced]
