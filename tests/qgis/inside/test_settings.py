import shutil

import pytest
import user
from dominion_land_survey import settings
from dominion_land_survey.dls_gis.errors import DLSError
from dominion_land_survey.dls_gis.ground.model import GROUND_PATH, load
from dominion_land_survey.dls_gis.lookup.location import Location
from qgis.core import QgsSettings
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QApplication


def choose(path="", **choices):
    """Fill the dialog in and press Enter. Gives its complaint."""
    said = []

    def fill_in():
        dialog = QApplication.activeModalWidget()
        try:
            for name, value in choices.items():
                getattr(dialog, name).setCurrentIndex(getattr(dialog, name).findData(value))
            dialog.file.setFilePath(str(path))
            user.press(dialog, "Return")
            said.append(dialog.problem.text())
        finally:
            if dialog.isVisible():
                dialog.reject()

    QTimer.singleShot(0, fill_in)
    user.interface().settings_action.trigger()
    user.settle()
    return said[0]


def test_the_defaults_are_the_ground_an_lsd_and_canonical_text():
    assert (settings.model().name, settings.level(), settings.form()) == ("ground", "lsd", "canonical")


def test_a_change_applies_at_once_to_what_is_shown():
    user.use_crs("EPSG:4269")
    page = user.find("NE 6-23-7 W4")
    assert choose(model="1908", form="padded") == ""
    book = Location("NE-6-23-7-W4", load("1908"))
    assert page.answer.written == "NE-06-023-07-W4"
    centre = page.highlight.band.asGeometry().centroid().asPoint()
    assert list(centre) == pytest.approx([book.lon, book.lat], abs=1e-6)
    assert "theoretical" in page.notes.text()


def test_a_form_that_cannot_express_a_parcel_gives_way_to_canonical_text():
    choose(form="uwi")
    assert user.find("4-16-23-17-W4").answer.written == "04-16-023-17W4"
    assert user.find("NE 16-23-17-W4").answer.written == "NE-16-23-17-W4"


def test_a_model_file_is_used_and_its_loss_is_not_hidden(tmp_path):
    path = tmp_path / "comté.dlsmodel"
    shutil.copy(GROUND_PATH, path)
    assert choose(path, model="file") == ""
    assert user.find("16-23-17-W4").answer.location.model == "comté.dlsmodel"
    path.unlink()
    page = user.find("16-23-17-W4")
    assert page.answer is None and "comté.dlsmodel" in page.reading.text()


def test_a_file_that_is_no_model_is_refused_and_nothing_is_saved(tmp_path):
    (tmp_path / "wells.csv").write_text("a,b\n")
    assert "wells.csv" in choose(tmp_path / "wells.csv", model="file", level="section")
    assert "Choose a file" in choose(model="file")
    assert (settings.model_name(), settings.level()) == ("ground", "lsd")


def test_settings_carry_a_version_and_a_newer_one_is_refused():
    choose(level="section")
    assert int(QgsSettings().value("dominion_land_survey/format_version")) == 1
    QgsSettings().setValue("dominion_land_survey/format_version", 2)
    with pytest.raises(DLSError, match="newer release"):
        settings.model()
    choose()
    assert settings.model().name == "ground"
