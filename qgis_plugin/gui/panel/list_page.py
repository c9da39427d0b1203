"""The panel's second page: a pasted list becomes a layer."""

from __future__ import annotations

from typing import NamedTuple

from qgis.core import QgsFeature, QgsRectangle
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QTextCursor
from qgis.PyQt.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QHeaderView,
    QLabel,
    QPlainTextEdit,
    QProgressBar,
    QPushButton,
    QRadioButton,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)
from qgis.utils import iface

from ...dls_gis.errors import DLSError
from ...i18n import said, tr
from ..background import Background, IsStale
from ..canvas.highlight import show_map
from ..view import View
from ..widgets import copy, plain_label
from . import layers
from .layers import Failure
from .pickers import MERIDIAN_ORDER

_LINES_AT_A_TIME = 1000
# A table of more would be slow to lay out. The rest can still be copied.
_MOST_FAILURES_SHOWN = 500


class _Outcome(NamedTuple):
    view: View
    as_polygons: bool
    features: list[QgsFeature]
    failures: list[Failure]


class ListPage(QWidget):
    _advanced = pyqtSignal(int)

    def __init__(self) -> None:
        super().__init__()
        self._canvas = iface.mapCanvas()
        self._failed: list[Failure] = []
        self._work = Background(self)
        self._work.done.connect(self._finish)
        self._work.refused.connect(self._refuse)

        self.text = QPlainTextEdit(tabChangesFocus=True, accessibleName=tr("Descriptions, one on each line"))
        self.text.setPlaceholderText(tr("Descriptions, one on each line"))
        self.text.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.points, self.polygons = QRadioButton(tr("Points")), QRadioButton(tr("Polygons"), checked=True)
        self.meridian = QComboBox(accessibleName=tr("Meridian, for lines with none"))
        self.meridian.addItem("–", None)
        for name in MERIDIAN_ORDER:
            self.meridian.addItem(name, name)
        self.make_button, self.copy_button = QPushButton(), QPushButton(tr("Copy the failures"))
        self.make_button.clicked.connect(self._make_or_cancel)
        self.copy_button.clicked.connect(self._copy_failures)
        self.progress, self.summary = QProgressBar(), plain_label()
        self._advanced.connect(self.progress.setValue)
        self.failures = _failures_table()
        self.failures.cellClicked.connect(self._select_line)
        self.failures.cellActivated.connect(self._select_line)

        supplied = QHBoxLayout()
        supplied.addWidget(QLabel(self.meridian.accessibleName()), 1)
        supplied.addWidget(self.meridian)
        choices = QHBoxLayout()
        choices.addWidget(self.polygons)
        choices.addWidget(self.points, 1)
        choices.addWidget(self.make_button)
        layout = QVBoxLayout(self)
        layout.addWidget(self.text, 1)
        layout.addLayout(supplied)
        layout.addLayout(choices)
        layout.addWidget(self.progress)
        layout.addWidget(self.summary)
        layout.addWidget(self.failures, 1)
        layout.addWidget(self.copy_button, 0, Qt.AlignmentFlag.AlignRight)
        self._report(tr("Paste a column from a spreadsheet, or type a list."), [])

    @property
    def is_busy(self) -> bool:
        return self._work.is_busy

    def shut(self) -> None:
        self._work.close()

    def _make_or_cancel(self) -> None:
        if self.is_busy:
            self._work.cancel()
            self._report(tr("Cancelled. No layer was made."), [])
            return
        numbered = enumerate(self.text.toPlainText().split("\n"), 1)
        lines, as_polygons = [line for line in numbered if line[1].strip()], self.polygons.isChecked()
        if not lines:
            self._report(tr("The list is empty."), [])
            return
        try:
            view = View.of(self._canvas)
        except DLSError as error:
            self._refuse(error)
            return
        meridian = self.meridian.currentData() or None

        def locate(is_stale: IsStale) -> _Outcome:
            outcome = _Outcome(view, as_polygons, [], [])
            for start in range(0, len(lines), _LINES_AT_A_TIME):
                if is_stale():
                    break
                self._advanced.emit(100 * start // len(lines))
                features, failures = layers.located(
                    view, lines[start : start + _LINES_AT_A_TIME], as_polygons, meridian
                )
                outcome.features.extend(features)
                outcome.failures.extend(failures)
            return outcome

        self._advanced.emit(0)
        self._work.run(locate)
        self._report("", [])

    def _finish(self, outcome: _Outcome) -> None:
        view, as_polygons, features, failures = outcome
        if features:
            layer = layers.new_layer(tr("Pasted descriptions"), view.crs, as_polygons)
            try:
                layers.add(features, layer)
            except DLSError as error:
                self._refuse(error)
                return
            show_map(self._canvas)
            extent = QgsRectangle(self._canvas.mapSettings().layerExtentToOutputExtent(layer, layer.extent()))
            extent.scale(1.3)
            self._canvas.zoomToFeatureExtent(extent)
        words = [
            tr("Placed: {placed}. Not placed: {failed}.").format(placed=len(features), failed=len(failures))
        ]
        noted = sum(feature["dls_note"] != view.reference.note for feature in features)
        if noted:
            words.append(tr("With a note to read in the dls_note column: {count}.").format(count=noted))
        if len(failures) > _MOST_FAILURES_SHOWN:
            words.append(tr("The first {count} failures are shown.").format(count=_MOST_FAILURES_SHOWN))
        self._report(" ".join([*words, said(view.reference.note)]).strip(), failures)

    def _refuse(self, error: DLSError) -> None:
        self._report(said(error), [])

    def _report(self, summary: str, failures: list[Failure]) -> None:
        self._failed, shown = failures, failures[:_MOST_FAILURES_SHOWN]
        self.make_button.setText(tr("Cancel") if self.is_busy else tr("Make a layer"))
        self.progress.setVisible(self.is_busy)
        self.summary.setText(summary)
        self.failures.setRowCount(len(shown))
        self.failures.setVerticalHeaderLabels([str(failure.line) for failure in shown])
        for row, failure in enumerate(shown):
            self.failures.setItem(row, 0, QTableWidgetItem(failure.text[:200]))
            self.failures.setItem(row, 1, QTableWidgetItem(said(failure.reason)))
        self.failures.setVisible(bool(failures))
        self.copy_button.setVisible(bool(failures))

    def _select_line(self, row: int) -> None:
        cursor = QTextCursor(self.text.document().findBlockByNumber(self._failed[row].line - 1))
        if not cursor.isNull():
            cursor.movePosition(QTextCursor.MoveOperation.EndOfBlock, QTextCursor.MoveMode.KeepAnchor)
            self.text.setTextCursor(cursor)

    def _copy_failures(self) -> None:
        rows = ((str(line), " ".join(text.split()), reason) for line, text, reason in self._failed)
        copy("\n".join(map("\t".join, rows)))


def _failures_table() -> QTableWidget:
    table = QTableWidget(0, 2)
    table.setAccessibleName(tr("Lines that were not placed"))
    table.setHorizontalHeaderLabels([tr("Not placed"), tr("Reason")])
    table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
    table.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
    table.setVerticalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
    table.setTabKeyNavigation(False)
    table.setColumnWidth(0, table.fontMetrics().horizontalAdvance("NE-16-23-17-W4") + 16)
    table.horizontalHeader().setStretchLastSection(True)
    table.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
    table.horizontalHeader().sectionResized.connect(table.resizeRowsToContents)
    return table
