"""A table's first rows as they are read, under a list for each column that says what it holds."""

from __future__ import annotations

from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QWheelEvent
from qgis.PyQt.QtWidgets import QComboBox, QTableWidget, QTableWidgetItem

from ... import flags
from ...dls_gis.columns.table import cell_text
from ...i18n import said, tr
from ...tables.given import Given
from ...tables.reading import Reading
from ..widgets import as_tip, tint

_ROWS_SHOWN, _LONGEST_CELL, _WIDEST_LETTERS = 50, 200, 32


def _choosable() -> dict[str, str]:
    return {
        "": tr("Only kept"),
        "description": tr("Description"),
        "quarter": tr("Quarter"),
        "lsd": "LSD",
        "section": tr("Section"),
        "township": tr("Township"),
        "range": tr("Range"),
        "meridian": tr("Meridian"),
        "part": tr("Half or part"),
        "lat": tr("Latitude"),
        "lon": tr("Longitude"),
        "x": tr("Easting (x)"),
        "y": tr("Northing (y)"),
    }


def _found_only() -> dict[str, str]:
    return {
        **dict.fromkeys(("pair", "wkt"), tr("Coordinates")),
        **dict.fromkeys(("lat_minutes", "lon_minutes"), tr("Minutes")),
        **dict.fromkeys(("lat_seconds", "lon_seconds"), tr("Seconds")),
        **dict.fromkeys(("township_letter", "range_letter"), tr("Letter")),
        "side": tr("East or west"),
        "datum": tr("Datum"),
        "zone": tr("UTM zone"),
        "province": tr("Province"),
        "area": tr("Area"),
    }


class _RoleBox(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling the table must not change what is read."""
        event.ignore()


class Preview(QTableWidget):
    """The columns that were found stand first, and keep their places while the user chooses."""

    chosen = pyqtSignal(int, str)

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(tr("The first rows, as they are read"))
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.setHorizontalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.boxes: dict[int, QComboBox] = {}
        self._given: Given | None = None

    def empty(self) -> None:
        self._given, self.boxes = None, {}
        self.setRowCount(0)
        self.setColumnCount(0)

    def show_reading(self, given: Given, reading: Reading) -> None:
        if given is not self._given:
            self._fill(
                given, [*reading.roles.values(), *(at for way in reading.ways for at in way.columns.values())]
            )
        role_at, own = {place: role for role, place in reading.roles.items()}, len(_choosable())
        for place, box in self.boxes.items():
            role = role_at.get(place, "")
            box.removeItem(own)
            if box.findData(role) < 0:
                box.addItem(_found_only().get(role, role), role)
            box.setCurrentIndex(box.findData(role))
            font = box.font()
            font.setBold(bool(role))
            box.setFont(font)
        for row in range(self.rowCount() - 1):
            self.setItem(row + 1, 0, _result(reading, row))

    def _fill(self, given: Given, leading: list[int]) -> None:
        self.empty()
        self._given, first, names = given, given.first, given.fields.names()
        order, count = list(dict.fromkeys([*leading, *range(len(names))])), min(len(first), _ROWS_SHOWN)
        self.setColumnCount(len(order) + 1)
        self.setRowCount(count + 1)
        self.setHorizontalHeaderLabels([tr("Read as"), *(" ".join(names[place].split()) for place in order)])
        self.setVerticalHeaderLabels(["", *map(str, first.numbers[:count])])
        letter = self.fontMetrics().horizontalAdvance("0")
        for column, place in enumerate(order, 1):
            for row, cell in enumerate(first.columns[place][:count], 1):
                self.setItem(row, column, QTableWidgetItem((cell_text(cell) or "")[:_LONGEST_CELL]))
            self.setCellWidget(0, column, self._box(place, names[place]))
            self.resizeColumnToContents(column)
            self.setColumnWidth(
                column, min(max(self.columnWidth(column), 15 * letter), _WIDEST_LETTERS * letter)
            )
        self.setColumnWidth(0, _WIDEST_LETTERS * letter)
        self.resizeRowToContents(0)

    def _box(self, place: int, name: str) -> QComboBox:
        box = self.boxes[place] = _RoleBox(accessibleName=tr("What {column} holds").format(column=name))
        box.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        box.setMaxVisibleItems(20)
        choosable = _choosable()
        for role, words in choosable.items():
            box.addItem(words, role)

        def choose(item: int) -> None:
            if item < len(choosable):
                self.chosen.emit(place, list(choosable)[item])

        box.activated.connect(choose)
        return box


def _result(reading: Reading, row: int) -> QTableWidgetItem:
    if not reading.trial:
        return QTableWidgetItem()
    legal, status, review, note = (
        reading.trial[f"dls_{name}"][row] for name in ("legal", "status", "review", "note")
    )
    raised = f" ({flags.short(flags.of_cell(review))})" if review else ""
    item = QTableWidgetItem(f"{legal[:_LONGEST_CELL]}{raised}" if status == "ok" else said(note))
    item.setToolTip(as_tip(said(note)))
    item.setBackground(tint(status, review))
    return item
