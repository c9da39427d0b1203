"""The rows of a mapped spreadsheet that failed or are flagged, and the mending of each."""

from __future__ import annotations

import textwrap
from functools import cache
from typing import Any

from qgis.core import QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import QAbstractTableModel, QModelIndex, Qt, pyqtSignal
from qgis.PyQt.QtWidgets import (
    QFormLayout,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QPushButton,
    QTableView,
    QVBoxLayout,
    QWidget,
)

from ... import flags
from ...dls_gis.errors import DLSError
from ...i18n import said, tr
from ...tables.placing import Doubt, Placement
from ..new_layers import show_extent
from ..widgets import as_tip, copy, plain_label, tint

_LONGEST_SHOWN = 300


class _Doubts(QAbstractTableModel):
    """Only the rows in view are ever put into words."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.doubts: list[Doubt] = []
        self.columns: list[int] = []

    def hold(self, doubts: list[Doubt], columns: list[int]) -> None:
        self.beginResetModel()
        self.doubts, self.columns = doubts, columns
        self.endResetModel()

    def change(self, row: int, doubt: Doubt) -> None:
        self.doubts[row] = doubt
        self.dataChanged.emit(self.index(row, 0), self.index(row, 2))

    def written(self, doubt: Doubt) -> str:
        return " ".join(" ".join(map(doubt.text, self.columns)).split())

    def rowCount(self, parent: QModelIndex | None = None) -> int:
        return 0 if parent is not None and parent.isValid() else len(self.doubts)

    def columnCount(self, parent: QModelIndex | None = None) -> int:
        return 3

    def headerData(self, section: int, orientation: Any, role: int = 0) -> Any:
        is_heading = role == Qt.ItemDataRole.DisplayRole and orientation == Qt.Orientation.Horizontal
        return (tr("Row"), tr("As written"), tr("Why"))[section] if is_heading else None

    def data(self, index: QModelIndex, role: int = 0) -> Any:
        doubt = self.doubts[index.row()]
        if role == Qt.ItemDataRole.DisplayRole:
            return (str(doubt.number), self.written(doubt)[:_LONGEST_SHOWN], _why(doubt))[index.column()]
        if role == Qt.ItemDataRole.ToolTipRole:
            return as_tip(said(doubt.note))
        return tint(doubt.status, doubt.review) if role == Qt.ItemDataRole.BackgroundRole else None


class ReviewPage(QWidget):
    """`emptied` tells that its layer has left the project."""

    emptied = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self._placement: Placement | None = None
        self._layer_id = ""
        self._model = _Doubts(self)
        self.summary, self.verdict, self.rows = plain_label(), plain_label(), QTableView()
        self.rows.setModel(self._model)
        self.rows.setAccessibleName(tr("Rows to check"))
        self.rows.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.rows.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.rows.setTabKeyNavigation(False)
        self.rows.setWordWrap(False)
        self.rows.verticalHeader().hide()
        self.rows.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.rows.horizontalHeader().setStretchLastSection(True)
        self.rows.setColumnWidth(1, self.fontMetrics().horizontalAdvance("Pt. NE-16-23-17-W4") + 16)
        self.rows.selectionModel().currentRowChanged.connect(self._open_row)
        self.boxes: dict[int, QLineEdit] = {}
        self._form = QFormLayout()
        self.mend_button, self.copy_button = QPushButton(tr("Mend")), QPushButton(tr("Copy the List"))
        self.mend_button.setToolTip(
            as_tip(tr("Changes the row in the layer. Your spreadsheet is left as it is."))
        )
        self.mend_button.clicked.connect(self._mend)
        self.copy_button.clicked.connect(self._copy)
        buttons = QHBoxLayout()
        buttons.addWidget(self.copy_button)
        buttons.addStretch()
        buttons.addWidget(self.mend_button)
        layout = QVBoxLayout(self)
        layout.addWidget(self.summary)
        layout.addWidget(self.rows, 1)
        layout.addLayout(self._form)
        layout.addWidget(self.verdict)
        layout.addLayout(buttons)
        QgsProject.instance().layersRemoved.connect(self._forget_if_gone)

    def list_rows(self, layer: QgsVectorLayer, placement: Placement) -> None:
        self._placement, self._layer_id = placement, layer.id()
        while self._form.rowCount():
            self._form.removeRow(0)  # noqa: QGS202
        self.boxes = {place: QLineEdit(enabled=False) for place in placement.headings}
        for place, box in self.boxes.items():
            heading = " ".join(placement.headings[place].split())
            label = QLabel(textwrap.shorten(heading, 24, placeholder="…"), textFormat=Qt.TextFormat.PlainText)
            box.setAccessibleName(heading)
            box.textEdited.connect(self._try)
            box.returnPressed.connect(self._mend)
            self._form.addRow(label, box)
        self._model.hold(placement.doubts, list(placement.headings))
        self.rows.setColumnWidth(
            0, self.fontMetrics().horizontalAdvance(f"{tr('Row')}{placement.total // 100}") + 16
        )
        self.mend_button.setEnabled(False)
        self.verdict.setText(tr("Click a row to go to it, and to mend its text."))
        self._count()

    def shut(self) -> None:
        QgsProject.instance().layersRemoved.disconnect(self._forget_if_gone)

    def _forget_if_gone(self) -> None:
        if self._placement and self._layer() is None:
            self._placement = None
            self._model.hold([], [])
            self.emptied.emit()

    def _layer(self) -> QgsVectorLayer | None:
        return QgsProject.instance().mapLayer(self._layer_id)

    def _doubt(self) -> Doubt | None:
        row = self.rows.currentIndex().row()
        return self._model.doubts[row] if 0 <= row < len(self._model.doubts) else None

    def _changes(self, doubt: Doubt) -> dict[int, str]:
        return {place: box.text() for place, box in self.boxes.items() if box.text() != doubt.text(place)}

    def _open_row(self) -> None:
        doubt = self._doubt()
        if doubt is None:
            return
        for place, box in self.boxes.items():
            box.setEnabled(True)
            box.setText(doubt.text(place))
            box.setCursorPosition(0)
        self.mend_button.setEnabled(False)
        self.verdict.setText(_verdict(doubt))
        self._go_to(doubt)

    def _go_to(self, doubt: Doubt) -> None:
        layer = self._layer()
        if layer is not None:
            layer.selectByIds([doubt.feature])
            shape = layer.getFeature(doubt.feature).geometry()
            if not shape.isEmpty():
                show_extent(layer, shape.boundingBox())

    def _try(self) -> None:
        doubt = self._doubt()
        if self._placement and doubt:
            self.verdict.setText(_verdict(self._placement.tried(doubt, self._changes(doubt))))
            self.mend_button.setEnabled(True)

    def _mend(self) -> None:
        doubt, layer = self._doubt(), self._layer()
        if not (self._placement and doubt and self._changes(doubt)) or layer is None:
            return
        try:
            mended = self._placement.mend(doubt, self._changes(doubt), layer)
        except DLSError as error:
            self.verdict.setText(said(error))
            return
        self._model.change(self.rows.currentIndex().row(), mended)
        self._open_row()
        self._count()

    def _count(self) -> None:
        if self._placement:
            self.summary.setText(summary(self._placement))

    def _copy(self) -> None:
        say = cache(said)
        lines = [(tr("Row"), tr("As written"), tr("Read as"), tr("Why"))]
        lines += [(str(d.number), self._model.written(d), d.legal, say(d.note)) for d in self._model.doubts]
        copy("\n".join(map("\t".join, lines)))


def summary(placement: Placement) -> str:
    failed = sum(doubt.status != "ok" for doubt in placement.doubts)
    return flags.counts(
        placement.total - failed, failed, sum(bool(doubt.review) for doubt in placement.doubts)
    )


def _why(doubt: Doubt) -> str:
    if doubt.is_settled:
        return tr("mended")
    return flags.short(flags.of_cell(doubt.review)) if doubt.status == "ok" else tr("not placed")


def _verdict(doubt: Doubt) -> str:
    read = tr("Read as {legal}.").format(legal=doubt.legal[:_LONGEST_SHOWN]) if doubt.status == "ok" else ""
    return f"{read} {said(doubt.note)[: 2 * _LONGEST_SHOWN]}".strip()
