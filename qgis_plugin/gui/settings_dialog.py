"""Choosing the model, the level and the written form."""

from __future__ import annotations

from qgis.gui import QgsFileWidget
from qgis.PyQt.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QWidget

from .. import settings
from ..dls_gis.errors import DLSError
from ..dls_gis.ground.model import load
from ..dls_gis.legal.parcel import Parcel
from ..dls_gis.lookup.reversing import LEVELS
from ..i18n import said, tr
from .widgets import plain_label

_FILE = "file"
_EXAMPLE = Parcel("W4", 23, 17, 16, lsd=4)


class SettingsDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Dominion Land Survey Settings"))
        models = {
            "ground": tr("Ground: where the parcels lie today"),
            "1908": tr("1908 theory: hundreds of metres from the parcels"),
            _FILE: tr("A calibrated model, from a file"),
        }
        levels = [tr("Township"), tr("Section"), tr("Quarter"), tr("Legal subdivision (LSD)")]
        levels.append(tr("NTS quarter unit (British Columbia)"))
        stored = settings.model_name()
        self.model = _choices(models, stored if stored in ("ground", "1908") else _FILE)
        self.file = QgsFileWidget()
        self.file.setDialogTitle(tr("Model file"))
        self.file.setFilePath(stored if self.model.currentData() == _FILE else "")
        self.level = _choices(dict(zip(LEVELS, levels)), settings.level())
        self.form = _choices(settings.form_labels(), settings.form())
        self.example, self.problem = plain_label(), plain_label()
        self.example.setMinimumHeight(self.fontMetrics().lineSpacing() * 2)
        self.buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)

        layout = QFormLayout(self)
        layout.addRow(tr("Model"), self.model)
        layout.addRow(tr("Model file"), self.file)
        layout.addRow(tr("Describe points by"), self.level)
        layout.addRow(tr("Written form"), self.form)
        layout.addRow(tr("Example"), self.example)
        layout.addRow(self.problem)
        layout.addRow(self.buttons)
        self.model.currentIndexChanged.connect(self._follow)
        self.form.currentIndexChanged.connect(self._follow)
        self._follow()

    def accept(self) -> None:
        model = self.file.filePath() if self.model.currentData() == _FILE else self.model.currentData()
        try:
            if not model:
                raise DLSError(tr("Choose a file made by Fit the Grid to Survey Data."))
            load(model)
        except DLSError as error:
            self.problem.setText(said(error))
            self.adjustSize()
            return
        settings.save(model, self.level.currentData(), self.form.currentData())
        super().accept()

    def _follow(self) -> None:
        self.file.setEnabled(self.model.currentData() == _FILE)
        self.example.setText(_EXAMPLE.format(self.form.currentData()))
        self.problem.clear()


def _choices(choices: dict[str, str], chosen: str) -> QComboBox:
    box = QComboBox()
    for value, words in choices.items():
        box.addItem(words, value)
    box.setCurrentIndex(box.findData(chosen))
    return box
