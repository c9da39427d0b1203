"""The places that an ambiguous text may mean, as a button each."""

from __future__ import annotations

from collections.abc import Sequence

from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QPushButton, QSizePolicy, QVBoxLayout, QWidget


class Candidates(QWidget):
    """`chosen` gives the text of the one that is pressed."""

    chosen = pyqtSignal(str)

    def __init__(self) -> None:
        super().__init__()
        self.texts: Sequence[str] = ()
        self.buttons: list[QPushButton] = []
        QVBoxLayout(self).setContentsMargins(0, 0, 0, 0)
        self.hide()

    def fill(self, texts: Sequence[str]) -> None:
        self.texts = texts
        for place in range(len(self.buttons), len(texts)):
            button = QPushButton()
            button.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            button.clicked.connect(lambda checked, at=place: self.chosen.emit(self.texts[at]))
            self.layout().addWidget(button)
            self.buttons.append(button)
        for place, button in enumerate(self.buttons):
            text = texts[place] if place < len(texts) else ""
            button.setText(text.replace("&", "&&"))  # One would mark a shortcut.
            button.setToolTip(text)
            button.setVisible(bool(text))
        self.setVisible(bool(texts))
