"""Drop-downs that write a description, for those who do not know the notation."""

from __future__ import annotations

from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QWheelEvent
from qgis.PyQt.QtWidgets import QComboBox, QGridLayout, QLabel, QWidget

from ...dls_gis.legal.parcel import LAST_RANGE, LAST_TOWNSHIP, MERIDIANS, PARTS, Parcel
from ...i18n import tr

_NONE = "–"
MERIDIAN_ORDER = sorted(MERIDIANS, key=lambda name: (name[0] == "E", name))


class _Picker(QComboBox):
    """`choices` gives each item's piece of canonical text, and its words."""

    def __init__(self, choices: dict[str, str]) -> None:
        super().__init__()
        self.addItem(_NONE, "")
        for piece, words in choices.items():
            self.addItem(words, piece)
        self._usual = self.count()
        self.setMaxVisibleItems(20)
        self.setStyleSheet("QComboBox { combobox-popup: 0; }")
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("W4") * 2)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 30)
        super().showPopup()

    def wheelEvent(self, event: QWheelEvent) -> None:
        # Scrolling the panel must not move the map.
        event.ignore()

    def pick(self, piece: str) -> None:
        """What the list lacks, such as township 19A, is added for as long as it is shown."""
        self.removeItem(self._usual)
        if self.findData(piece) < 0:
            self.addItem(piece, piece)
        self.setCurrentIndex(self.findData(piece))


class Pickers(QWidget):
    """`picked` gives a description, once there are a township, a range and a meridian."""

    picked = pyqtSignal(str)

    def __init__(self) -> None:
        super().__init__()
        halves = {"N2": "N ½", "S2": "S ½", "E2": "E ½", "W2": "W ½"}
        lsds = {f"{number:02d}": f"LSD {number}" for number in range(1, 17)}
        self.part = _Picker({**{part: halves.get(part, part) for part in PARTS}, **lsds})
        self.section, self.township, self.range = map(_numbers, (36, LAST_TOWNSHIP, LAST_RANGE))
        self.meridian = _Picker({name: name for name in MERIDIAN_ORDER})
        self._explain()
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setHorizontalSpacing(4)
        layout.setVerticalSpacing(1)
        names = (tr("Part"), tr("Section"), tr("Township"), tr("Range"), tr("Meridian"))
        for column, (name, picker) in enumerate(zip(names, self._all())):
            label = QLabel(name)
            font = label.font()
            font.setPointSizeF(font.pointSizeF() * 0.88)
            label.setFont(font)
            picker.setAccessibleName(name)
            picker.activated.connect(self._write)
            layout.addWidget(label, 0, column)
            layout.addWidget(picker, 1, column)
            layout.setColumnStretch(column, 5 if picker is self.part else 4)

    def follow(self, parcel: Parcel | None) -> None:
        words = str(parcel).split("-") if parcel else []
        words = [""] * (5 - len(words)) + words
        for picker, piece in zip(self._all(), ["-".join(words[:-4]), *words[-4:]]):
            picker.pick(piece)

    def _all(self) -> tuple[_Picker, ...]:
        return self.part, self.section, self.township, self.range, self.meridian

    def _write(self) -> None:
        part, section, *township = (picker.currentData() for picker in self._all())
        is_waiting_for_section = not section and self.sender() is self.part
        if all(township) and not is_waiting_for_section:
            self.picked.emit("-".join(filter(None, [section and part, section, *township])))

    def _explain(self) -> None:
        self.part.setToolTip(tr("A quarter, a half or a legal subdivision (LSD) of the section"))
        self.section.setToolTip(tr("One of the township's 36 square miles"))
        self.township.setToolTip(tr("Rows of six miles, counted north from the United States border"))
        self.range.setToolTip(tr("Columns of six miles, counted from the meridian"))
        self.meridian.setToolTip(
            tr(
                "W4 is west of the Fourth Meridian. "
                "Manitoba is mostly W1 and E1, Saskatchewan W2 and W3, and Alberta W4 to W6."
            )
        )


def _numbers(last: int) -> _Picker:
    return _Picker({str(number): str(number) for number in range(1, last + 1)})
