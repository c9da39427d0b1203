"""Fixtures for the tests inside QGIS. Each test starts on an empty project, with the default settings."""

import csv
import sys
import traceback
from pathlib import Path

import pytest
import qgis.utils
from qgis.core import QgsProject, QgsSettings
from qgis.PyQt.QtCore import QCoreApplication, QEvent, QTimer
from qgis.PyQt.QtWidgets import QApplication, QPlainTextEdit, QWidget

NAME = "dominion_land_survey"
ROOT = Path(__file__).resolve().parents[3]


@pytest.fixture
def iface():
    return qgis.utils.iface


@pytest.fixture
def plugin():
    return qgis.utils.plugins[NAME]


@pytest.fixture(scope="session")
def sample_data():
    return ROOT / "sample_data"


@pytest.fixture(scope="session")
def shared():
    if not (ROOT.parent / "shared").is_dir():
        pytest.skip("the reference data is not in ../shared")
    return ROOT.parent / "shared"


@pytest.fixture(scope="session")
def notation():
    """The examples of how descriptions are written: dicts of `text`, `expect`, `parcels` and `note`."""
    with (ROOT / "tests/data/notation/descriptions.tsv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


@pytest.fixture(autouse=True)
def _clean_slate(request, monkeypatch):
    """Also fails a test during which a slot raised, which QGIS would only show in its message bar."""
    raised = []
    monkeypatch.setattr(sys, "excepthook", lambda *error: raised.extend(traceback.format_exception(*error)))
    if NAME not in qgis.utils.active_plugins and request.path.parent.name == "inside":
        qgis.utils.loadPlugin(NAME)
        qgis.utils.startPlugin(NAME)
        pytest.fail(f"The plugin was not running.\n{_python_log()}", pytrace=False)
    watchdog = _watch_for_dialogs(raised)
    yield
    watchdog.stop()
    if request.path.parent.name == "inside":
        QgsProject.instance().clear()
        qgis.utils.iface.mapCanvas().setDestinationCrs(QgsProject.instance().crs())
        QgsSettings().remove(NAME)
        qgis.utils.iface.messageBar().clearWidgets()
    QCoreApplication.processEvents()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    if raised:
        pytest.fail("".join(raised), pytrace=False)


def _watch_for_dialogs(faults):
    """A dialog that nobody answers would hang the run, so it is closed and the test fails."""
    seen = [None]

    def look():
        dialog = QApplication.activeModalWidget()
        if dialog is not None and dialog is seen[0]:
            faults.append(f"A dialog waited for an answer: {dialog.windowTitle()}\n")
            dialog.close()
        seen[0] = dialog

    timer = QTimer(interval=10_000)
    timer.timeout.connect(look)
    timer.start()
    return timer


def _python_log():
    log = qgis.utils.iface.mainWindow().findChild(QWidget, "MessageLog")
    return "\n".join(page.toPlainText() for page in log.findChildren(QPlainTextEdit)).replace("\xa0", " ")[
        -3000:
    ]
