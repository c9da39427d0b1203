"""The table of a parcel's figures, each of which copies with a click."""

from __future__ import annotations

from collections.abc import Sequence

from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QKeyEvent, QKeySequence
from qgis.PyQt.QtWidgets import QHeaderView, QSizePolicy, QTreeWidget, QTreeWidgetItem

from ...i18n import tr
from ..widgets import copy
from .facts import Group

_KEY = Qt.ItemDataRole.UserRole


class Details(QTreeWidget):
    """`copied` gives the words that say what was copied."""

    copied = pyqtSignal(str)

    def __init__(self) -> None:
        super().__init__()
        self._folded: set[str] = set()
        self.setColumnCount(2)
        self.setHeaderHidden(True)
        self.setIndentation(0)
        self.setUniformRowHeights(True)
        self.setAllColumnsShowFocus(True)
        self.setExpandsOnDoubleClick(False)
        self.setTextElideMode(Qt.TextElideMode.ElideRight)
        self.setAccessibleName(tr("Details of the parcel"))
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Fixed)
        # On a small screen the table gives way, so that the button below it stays in view.
        self.setMinimumHeight(self.fontMetrics().height() * 5)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        self.itemClicked.connect(self._press)

    def fill(self, groups: Sequence[Group]) -> None:
        scrolled = self.verticalScrollBar().value()
        self.clear()
        for group in groups:
            parent = self._heading(group) if group.title else self.invisibleRootItem()
            for label, value in group.rows:
                row = QTreeWidgetItem(parent, [label, value])
                row.setToolTip(1, f"{value[:300]}\n{tr('Click to copy')}")
        labels = [label for group in groups for label, _ in group.rows]
        self.setColumnWidth(0, max(map(self.fontMetrics().horizontalAdvance, labels), default=0) + 14)
        self.verticalScrollBar().setSliderPosition(scrolled)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_press = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space)
        if self.currentItem() and (is_press or event.matches(QKeySequence.StandardKey.Copy)):
            self._press(self.currentItem())
        else:
            super().keyPressEvent(event)

    def _heading(self, group: Group) -> QTreeWidgetItem:
        heading = QTreeWidgetItem(self)
        heading.setData(0, _KEY, group.key)
        heading.setData(1, _KEY, group.title)
        heading.setFirstColumnSpanned(True)
        font = self.font()
        font.setBold(True)
        heading.setFont(0, font)
        self._fold(heading)
        return heading

    def _fold(self, heading: QTreeWidgetItem) -> None:
        is_open = heading.data(0, _KEY) not in self._folded
        heading.setText(0, f"{'▾' if is_open else '▸'} {heading.data(1, _KEY)}")
        heading.setExpanded(is_open)

    def _press(self, item: QTreeWidgetItem) -> None:
        if item.data(0, _KEY):
            self._folded ^= {item.data(0, _KEY)}
            self._fold(item)
        else:
            self.copied.emit(copy(item.text(1)))
