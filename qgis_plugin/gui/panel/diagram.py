"""The township diagram: sections, and the quarters and LSDs of one of them, to click on."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from qgis.PyQt.QtCore import QPointF, QRectF, QSize, Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from qgis.PyQt.QtWidgets import QGridLayout, QWidget

from ...dls_gis.ground.model import Model
from ...dls_gis.legal.parcel import QUARTERS, Box, Parcel, snake_place
from ...dls_gis.survey.parcels import Parcels
from ...i18n import tr
from ..canvas.highlight import COLOUR

_STEPS = {Qt.Key.Key_Left: (0, -1), Qt.Key.Key_Right: (0, 1), Qt.Key.Key_Up: (-1, 0), Qt.Key.Key_Down: (1, 0)}
_PRESSES = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space)
_GAP = 8
# Ink and paper
_LIGHT, _DARK = ("#111111", "#ffffff"), ("#eeeeee", "#222222")


class Square(NamedTuple):
    """`parcel` is None where there is no such land, as in a fractional township."""

    label: str
    box: Box
    parcel: Parcel | None = None


class Squares(QWidget):
    """A square of squares, with north up. Boxes are the core's: fractions of the whole from its SE corner."""

    chosen = pyqtSignal(object)

    def __init__(self, name: str, side: int, pixels: int, text_scale: float) -> None:
        super().__init__()
        self.squares: Sequence[Square] = ()
        self.marked: Sequence[Box] = ()
        self._side, self._text_scale = side, text_scale
        # The row and column, from the top left, that the keyboard or the mouse is on
        self._at = (0, 0)
        self.setFixedSize(QSize(pixels, pixels))
        self.setAccessibleName(name)
        self.setToolTip(name)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)

    def fill(self, squares: Sequence[Square], marked: Sequence[Box]) -> None:
        self.squares, self.marked = squares, marked
        self.setEnabled(any(square.parcel for square in squares))
        if marked and self.hasFocus():
            self._at = self._cell(self.place_of(marked[0]).center())
        self.update()

    def place_of(self, box: Box) -> QRectF:
        east, west, south, north = box
        size = self.width() - 1
        return QRectF(
            0.5 + (1 - west) * size, 0.5 + (1 - north) * size, (west - east) * size, (north - south) * size
        )

    def paintEvent(self, event: QPaintEvent) -> None:
        painter = QPainter(self)
        # QGIS's dark themes are style sheets, and leave the palette's text nearly the colour of its ground.
        ink, paper = map(QColor, _DARK if self.palette().window().color().lightness() < 128 else _LIGHT)
        font = self.font()
        font.setPointSizeF(font.pointSizeF() * self._text_scale)
        painter.setFont(font)
        for square in self.squares:
            if square.parcel:
                painter.fillRect(self.place_of(square.box), paper)
        for box in self.marked:
            painter.fillRect(self.place_of(box), _faded(QColor(COLOUR), 150))
        for square in self.squares:
            painter.setPen(_faded(ink, 70))
            painter.drawRect(self.place_of(square.box).translated(-0.5, -0.5).toRect())
            painter.setPen(ink if square.parcel else _faded(ink, 70))
            painter.drawText(self.place_of(square.box), Qt.AlignmentFlag.AlignCenter, square.label)
        current = self._current()
        if current and current.parcel and (self.hasFocus() or self.underMouse()):
            painter.setPen(QPen(ink, 2))
            painter.drawRect(self.place_of(current.box).adjusted(1, 1, -1, -1))
        painter.end()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._at = self._cell(QPointF(event.pos()))
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._at = self._cell(QPointF(event.pos()))
            self._choose()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _STEPS:
            down, right = _STEPS[event.key()]
            self._at = self._within(self._at[0] + down), self._within(self._at[1] + right)
            self.update()
        elif event.key() in _PRESSES:
            self._choose()
        else:
            super().keyPressEvent(event)

    def _within(self, place: float) -> int:
        return min(max(int(place), 0), self._side - 1)

    def _cell(self, point: QPointF) -> tuple[int, int]:
        each = self.width() / self._side
        return self._within(point.y() / each), self._within(point.x() / each)

    def _current(self) -> Square | None:
        return next((s for s in self.squares if self._cell(self.place_of(s.box).center()) == self._at), None)

    def _choose(self) -> None:
        current = self._current()
        if current and current.parcel:
            self.chosen.emit(current.parcel)


class Diagram(QWidget):
    chosen = pyqtSignal(object)

    def __init__(self) -> None:
        super().__init__()
        small = 4 * round(self.fontMetrics().height() * 1.3) + 1
        self.sections = Squares(tr("Sections of the township"), 6, 2 * small + _GAP, 0.95)
        self.quarters = Squares(tr("Quarters of the section"), 2, small, 0.95)
        self.lsds = Squares(tr("Legal subdivisions (LSDs) of the section"), 4, small, 0.8)
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(_GAP)
        layout.setAlignment(Qt.AlignmentFlag.AlignHCenter)
        layout.addWidget(self.sections, 0, 0, 2, 1)
        layout.addWidget(self.quarters, 0, 1)
        layout.addWidget(self.lsds, 1, 1)
        for squares in (self.sections, self.quarters, self.lsds):
            squares.chosen.connect(self.chosen)
        self.mark((), None)

    def mark(self, parcels: Sequence[Parcel], model: Model | None) -> None:
        """Shows the township and the section of the first parcel."""
        first = parcels[0] if parcels else Parcel("W4", 1, 1)
        township = _township(first)
        section = replace(first, section=first.section or 1, lsd=None, parts=())
        in_township = [parcel for parcel in parcels if _township(parcel) == township]
        in_section = [p.box for p in parcels if replace(p, lsd=None, parts=()) == section]
        sections = [(str(each.section), _in_township(each), each) for each in township.children()]
        self.sections.fill(_existing(sections, model), list(map(_in_township, in_township)))
        quarters = {name: replace(section, parts=(name,)) for name in QUARTERS}
        lsds = {str(number): replace(section, lsd=number) for number in range(1, 17)}
        for squares, parts in ((self.quarters, quarters), (self.lsds, lsds)):
            labelled = [(label, part.box, part) for label, part in parts.items()]
            squares.fill(_existing(labelled, model if first.section else None), in_section)


def _township(parcel: Parcel) -> Parcel:
    return replace(parcel, section=None, section_letter="", lsd=None, parts=())


def _in_township(parcel: Parcel) -> Box:
    if parcel.section is None:
        return parcel.box
    row, column = snake_place(parcel.section, 6)
    east, west, south, north = parcel.box
    return (column + east) / 6, (column + west) / 6, (row + south) / 6, (row + north) / 6


def _existing(squares: Sequence[tuple[str, Box, Parcel]], model: Model | None) -> list[Square]:
    if model is None:
        return [Square(label, box) for label, box, _ in squares]
    counts = model.land.pieces(Parcels.of([parcel for _, _, parcel in squares])).counts
    return [
        Square(label, box, parcel if count else None) for (label, box, parcel), count in zip(squares, counts)
    ]


def _faded(colour: QColor, alpha: int) -> QColor:
    return QColor(colour.red(), colour.green(), colour.blue(), alpha)
