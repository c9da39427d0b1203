"""The description under the cursor: a map tool, and the same in the map's context menu."""

from __future__ import annotations

from functools import partial

from qgis.core import QgsPointXY
from qgis.gui import QgsMapMouseEvent, QgsMapTool
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QEvent, QObject, QPoint, Qt, pyqtSignal
from qgis.PyQt.QtGui import QKeyEvent
from qgis.PyQt.QtWidgets import QLabel, QMenu
from qgis.utils import iface

from ...dls_gis.errors import DLSError
from ...dls_gis.legal.parcel import LEVELS
from ...dls_gis.lookup.reversing import NTS
from ...i18n import said, tr
from .. import answers
from ..answers import Answer
from ..background import Background
from ..view import View
from ..widgets import copy, icon, tell
from .highlight import Highlight

_TIP_STYLE = "background: #22272e; color: white; border: 1px solid white; padding: 3px 6px"
_TIP_OFFSET = 16


class DescribeTool(QgsMapTool):
    """`picked` gives the point that was clicked, and `asked` one that the menu should open the panel on."""

    picked = pyqtSignal(object)
    asked = pyqtSignal(object)

    def __init__(self) -> None:
        super().__init__(iface.mapCanvas())
        self._cursor = QPoint()
        self.setCursor(Qt.CursorShape.CrossCursor)
        self.highlight = Highlight(self.canvas(), fill_alpha=0)
        self.tip = QLabel(self.canvas(), styleSheet=_TIP_STYLE, visible=False)
        self.tip.setTextFormat(Qt.TextFormat.PlainText)
        self.tip.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._hover = Background(self)
        self._hover.done.connect(self._show)
        self._hover.refused.connect(self._refuse)

    def flags(self) -> QgsMapTool.Flag:
        return QgsMapTool.Flag.ShowContextMenu

    def activate(self) -> None:
        super().activate()
        self.canvas().viewport().installEventFilter(self)

    def deactivate(self) -> None:
        self.canvas().viewport().removeEventFilter(self)
        self._hide()
        super().deactivate()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Leave, QEvent.Type.Wheel):
            self._hide()
        return False

    def canvasMoveEvent(self, event: QgsMapMouseEvent) -> None:
        self._cursor, point = event.pixelPoint(), QgsPointXY(event.mapPoint())
        self._place_tip()
        try:
            view = View.of(self.canvas())
        except DLSError as error:
            self._refuse(error)
        else:
            self._hover.run(lambda is_stale: _answer_at(point, view))

    def canvasReleaseEvent(self, event: QgsMapMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._pick(event.mapPoint())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._pick(self.canvas().center())
        elif event.key() == Qt.Key.Key_Escape:
            iface.actionPan().trigger()

    def extend_menu(self, menu: QMenu, event: QgsMapMouseEvent) -> None:
        """Of the map, whichever tool is in use."""
        ours = menu.addMenu(icon("plugin"), tr("Copy Land Description"))
        try:
            view = View.of(self.canvas())
            found = [_answer_at(event.mapPoint(), view._replace(level=level)) for level in reversed(LEVELS)]
        except DLSError as error:
            ours.addAction(answers.headline(error)).triggered.connect(partial(self._warn, error))
            return
        unit = found[0].place and found[0].place.nts
        found += [_answer_at(event.mapPoint(), view._replace(level=NTS))] if unit else []
        # A lot or an NTS unit is the answer at every level.
        for answer in {answer.written: answer for answer in found}.values():
            ours.addAction(answer.written).triggered.connect(partial(self._copy, answer))
        ours.addSeparator()
        ours.addAction(tr("Show in the Panel")).triggered.connect(lambda: self.asked.emit(found[0].query))

    def shut(self) -> None:
        self.canvas().unsetMapTool(self)
        self._hover.close()
        self.highlight.close()
        sip.delete(self.tip)

    def _pick(self, point: QgsPointXY) -> None:
        try:
            answer = _answer_at(point, View.of(self.canvas()))
        except DLSError as error:
            self._warn(error)
        else:
            self._copy(answer)
            self.picked.emit(answer.query)

    def _copy(self, answer: Answer, checked: bool = False) -> None:
        tell(". ".join([copy(answer.written), *map(said, answer.notes)]))

    def _warn(self, error: DLSError, checked: bool = False) -> None:
        tell(answers.refusal(error), is_warning=True)

    def _show(self, answer: Answer) -> None:
        self.highlight.show(answer, with_point=False)
        place = answer.place or answer.location
        on_road = tr("on the road allowance") if answer.place and answer.place.on_road else ""
        self._say(answer.written, answers.accuracy(place.accuracy_m), on_road)

    def _refuse(self, error: DLSError) -> None:
        self.highlight.clear()
        self._say(answers.headline(error))

    def _say(self, *lines: str) -> None:
        self.tip.setText("\n".join(filter(None, lines)))
        self.tip.adjustSize()
        self._place_tip()
        self.tip.show()

    def _place_tip(self) -> None:
        """Below and right of the cursor, or on the other side near an edge."""
        x, y = self._cursor.x() + _TIP_OFFSET, self._cursor.y() + _TIP_OFFSET
        if x + self.tip.width() > self.canvas().width():
            x = max(x - self.tip.width() - 2 * _TIP_OFFSET, 0)
        if y + self.tip.height() > self.canvas().height():
            y -= self.tip.height() + 2 * _TIP_OFFSET
        self.tip.move(x, y)

    def _hide(self) -> None:
        self._hover.cancel()
        self.tip.hide()
        self.highlight.clear()


def _answer_at(point: QgsPointXY, view: View) -> Answer:
    return answers.answer(view.degrees(point.x(), point.y()), view)
