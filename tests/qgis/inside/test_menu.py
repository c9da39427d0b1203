"""The jobs that the menu opens as Processing's dialogs, and their help."""

from pathlib import Path

import pytest
import user
from dominion_land_survey import settings
from qgis import processing
from qgis.core import QgsApplication, QgsProcessingException, QgsProcessingUtils, QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import QTimer, QUrl
from qgis.PyQt.QtWidgets import QApplication


def open_dialog():
    return next(w for w in QApplication.topLevelWidgets() if w.isVisible() and hasattr(w, "algorithm"))


def test_every_algorithm_has_its_page_of_help_and_a_way_from_the_menu():
    own_dialogs, opened = {"dls:geocode", "dls:map"}, []

    def look():
        opened.append(open_dialog().algorithm().id())
        open_dialog().close()

    algorithms = QgsApplication.processingRegistry().providerById("dls").algorithms()
    for algorithm in algorithms:
        page = Path(QUrl(algorithm.helpUrl()).toLocalFile()).read_text("utf-8")
        assert f"<title>{algorithm.displayName()}</title>" in page
        if algorithm.id() not in own_dialogs:
            QTimer.singleShot(0, lambda: QTimer.singleShot(50, look))
            user.choose_from_menu(user.interface().menu.actions[algorithm.id()].text())
    assert {*opened, *own_dialogs} == {algorithm.id() for algorithm in algorithms}


def test_a_calibration_run_from_its_dialog_offers_its_model(sample_data):
    QgsProject.instance().addMapLayer(corners := QgsVectorLayer(str(sample_data / "corners.csv"), "corners"))
    dialog = processing.createAlgorithmDialog("dls:calibrate", {"INPUT": corners.id()})
    dialog.show()
    user.click(dialog.runButton())
    user.wait_until(dialog.results)
    assert "Fitted to" in dialog.results()["REPORT"] and settings.model_name() == "ground"
    dialog.close()
    user.take_offer("Use This Model")
    # The dialog's own file is a temporary one.
    assert not settings.model_name().startswith(QgsProcessingUtils.tempFolder())
    assert any("corners" in credit for credit in settings.model().credits)


def test_a_calibration_can_replace_a_model_that_is_gone(sample_data, tmp_path):
    settings.save("/nowhere.dlsmodel", "quarter", "canonical")
    target = str(tmp_path / "own.dlsmodel")
    processing.run(
        "dls:calibrate", {"INPUT": str(sample_data / "corners.csv"), "USE": True, "OUTPUT": target}
    )
    assert (settings.model_name(), settings.level()) == (target, "quarter")


def test_what_is_no_survey_data_or_register_is_refused(sample_data, tmp_path):
    given = {"INPUT": str(sample_data / "parcels.csv")}
    with pytest.raises(QgsProcessingException, match="no positions"):
        processing.run("dls:calibrate", {**given, "OUTPUT": str(tmp_path / "own.dlsmodel")})
    with pytest.raises(QgsProcessingException, match="needs both") as refused:
        processing.run("dls:check", {**given, "OUTPUT": "memory:"})
    assert "--" not in str(refused.value) and not list(tmp_path.iterdir())
