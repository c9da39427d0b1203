"""What an algorithm has to say to the interface, where there is one."""

from __future__ import annotations

from qgis.PyQt.QtCore import QObject, pyqtSignal


class _Events(QObject):
    # The path of a new model, and whether the settings now name it
    calibrated = pyqtSignal(str, bool)


events = _Events()
