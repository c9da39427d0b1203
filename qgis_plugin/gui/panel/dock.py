"""The dockable panel."""

from __future__ import annotations

from collections.abc import Sequence

from qgis.core import QgsVectorLayer
from qgis.gui import QgsDockWidget, QgsScrollArea
from qgis.PyQt.QtWidgets import QAction, QFrame, QTabWidget, QToolBar
from qgis.utils import iface

from ...dls_gis.legal.coordinates import LatLon
from ...i18n import tr
from ...tables.placing import Placement
from ..spreadsheet.review_page import ReviewPage
from .find_page import FindPage
from .list_page import ListPage


class Panel(QgsDockWidget):
    def __init__(self, tools: Sequence[QAction]) -> None:
        super().__init__(tr("Dominion Land Survey"), iface.mainWindow())
        self.setObjectName("DominionLandSurveyPanel")
        self.find_page, self.list_page, self.review_page = FindPage(), ListPage(), ReviewPage()
        scroller = QgsScrollArea()
        scroller.setFrameShape(QFrame.Shape.NoFrame)
        scroller.setWidgetResizable(True)
        scroller.setWidget(self.find_page)
        scroller.setVerticalOnly(True)
        scroller.setMinimumWidth(self.fontMetrics().horizontalAdvance("0" * 46))
        bar = QToolBar()
        bar.setIconSize(iface.iconSize(True))
        bar.addActions(tools)
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.addTab(scroller, tr("Find"))
        self.tabs.addTab(self.list_page, tr("Paste a list"))
        self.tabs.addTab(self.review_page, tr("To check"))
        self._hide_review()
        self.review_page.emptied.connect(self._hide_review)
        self.tabs.setCornerWidget(bar)
        self.setWidget(self.tabs)
        self.closed.connect(self.find_page.highlight.clear)

    def start_typing(self) -> None:
        self._open()
        self.activateWindow()
        self.find_page.box.setFocus()
        self.find_page.box.selectAll()

    def go(self, text: str) -> None:
        self._open()
        self.find_page.go(text)

    def show_point(self, point: LatLon) -> None:
        self._open()
        self.find_page.show_point(point)

    def review(self, layer: QgsVectorLayer, placement: Placement) -> None:
        """List the rows that need a look, if there are any."""
        if not placement.doubts:
            return
        self.review_page.list_rows(layer, placement)
        if self.tabs.indexOf(self.review_page) < 0:
            self.tabs.addTab(self.review_page, tr("To check"))
        self.tabs.setCurrentWidget(self.review_page)
        self.setUserVisible(True)

    def _hide_review(self) -> None:
        self.tabs.removeTab(self.tabs.indexOf(self.review_page))

    def shut(self) -> None:
        self.closed.disconnect(self.find_page.highlight.clear)
        self.find_page.shut()
        self.list_page.shut()
        self.review_page.shut()

    def _open(self) -> None:
        self.setUserVisible(True)
        self.tabs.setCurrentIndex(0)
