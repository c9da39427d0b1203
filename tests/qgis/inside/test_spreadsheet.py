"""Map a Spreadsheet, by its widgets. ../test_spreadsheet_agrees.py holds its rows to the command's."""

from pathlib import Path

import pytest
import user
from dominion_land_survey import settings
from qgis.core import (
    NULL,
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsGeometry,
    QgsProject,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QDate, QMimeData, QPointF, Qt, QUrl
from qgis.PyQt.QtGui import QDropEvent
from qgis.PyQt.QtWidgets import QApplication

QUARTER = "NE-16-23-17-W4"
FARM = "Our land\n\nField;Legal\nÉrablière;NE 16-23-17 W4M\nSlough;Pt. SE 20-23-17-W4\nTypo;SW 41-23-17-W4\n"


@pytest.fixture(autouse=True)
def _put_away():
    yield
    user.interface().spreadsheet_dialog.done(0)
    user.interface().grid_action.setChecked(False)
    user.interface().panel.hide()


@pytest.fixture
def opened(tmp_path):
    def opened(text, encoding="utf-8"):
        (tmp_path / "farm.csv").write_text(text, encoding)
        return user.open_spreadsheet(tmp_path / "farm.csv")

    return opened


def column(layer, name):
    return [None if row[name] == NULL else row[name] for row in layer.getFeatures()]


def read_as(dialog):
    return [dialog.preview.item(row, 0).text() for row in range(1, dialog.preview.rowCount())]


def click_row(page, row):
    user.click(page.rows.viewport(), page.rows.visualRect(page.rows.model().index(row, 1)).center())


def files():
    return set(Path(QgsApplication.qgisSettingsDirPath(), "dls-layers").glob("*"))


def test_three_clicks_give_a_styled_labelled_layer_in_view(opened, iface):
    dialog = opened(FARM, "cp1252")
    assert read_as(dialog)[:2] == [QUARTER, "SE-20-23-17-W4 (part only)"]
    assert "row 3 as the header" in dialog.notices.text() and "--" not in dialog.notices.text()
    assert dialog.message.text() == "Placed: 2. Of those, to check: 1. Not placed: 1."
    user.choose(dialog.names, "Field")
    layer, canvas = user.make_map(dialog), iface.mapCanvas()
    assert column(layer, "Field") == ["Érablière", "Slough", "Typo"]
    assert column(layer, "dls_status") == ["ok", "ok", "invalid"]
    assert [rule.label() for rule in layer.renderer().rootRule().children()] == ["Placed", "To check"]
    assert QgsProject.instance().crs().authid() == "EPSG:26912"
    assert canvas.extent().contains(layer.extent()) and canvas.scale() < 40_000

    def labels():
        results = canvas.labelingResults()
        return [label.labelText for label in results.labelsWithinRect(canvas.extent())] if results else []

    user.wait_until(lambda: "Érablière\nNE-16\n23-17-W4" in labels())


def test_a_listed_row_is_gone_to_and_mended(opened, iface, tmp_path):
    layer, page = user.make_map(opened(FARM)), user.interface().panel.review_page
    assert page.isVisible() and [page.rows.model().index(row, 0).data() for row in (0, 1)] == ["5", "6"]
    click_row(page, 0)
    assert layer.selectedFeatures()[0]["Field"] == "Slough"
    assert iface.mapCanvas().center().distance(layer.boundingBoxOfSelected().center()) < 1
    click_row(page, 1)
    assert "no section 41" in page.verdict.text()
    user.type_in(page.boxes[1], "SW 14-23-17-W4")
    assert page.verdict.text().startswith("Read as SW-14-23-17-W4")
    user.click(page.mend_button)
    row = layer.getFeature(3)
    assert (row["Legal"], row["dls_legal"], row["dls_status"]) == ("SW 14-23-17-W4", "SW-14-23-17-W4", "ok")
    assert row.geometry().area() / 4046.86 == pytest.approx(160, abs=1)
    assert iface.mapCanvas().extent().contains(row.geometry().boundingBox())
    assert page.summary.text() == "Placed: 3. Of those, to check: 1."
    assert (tmp_path / "farm.csv").read_text("utf-8") == FARM
    user.click(page.copy_button)
    assert user.clipboard().splitlines()[1].startswith("5\tPt. SE 20-23-17-W4\tSE-20-23-17-W4\t")
    QgsProject.instance().removeMapLayer(layer)
    assert user.interface().panel.tabs.indexOf(page) < 0


def test_mapping_the_layer_again_lists_its_rows_again(opened):
    user.make_map(opened(FARM))
    user.choose_from_menu("Map a Spreadsheet…")
    dialog = user.interface().spreadsheet_dialog
    user.choose(dialog.layers, "farm")
    again = user.make_map(dialog)
    assert again.fields().names().count("dls_legal") == 1 and "dls_legal_2" not in again.fields().names()
    assert user.interface().panel.review_page.rows.model().index(1, 1).data() == "SW 41-23-17-W4"


def test_a_row_in_parts_is_mended_into_the_users_edits(opened):
    layer = user.make_map(opened("Qtr,Sec,Twp,Rge,Mer\nNE,16,23,17,4\nNE,61,23,17,4\n"))
    page = user.interface().panel.review_page
    assert layer.startEditing()
    click_row(page, 0)
    user.type_in(page.boxes[1], "6")
    user.press(page.boxes[1], "Return")
    assert column(layer, "dls_legal") == [QUARTER, "NE-6-23-17-W4"]
    assert layer.rollBack() and column(layer, "Sec") == ["16", "61"]


def test_columns_that_were_not_found_are_chosen_under_their_headings(opened):
    dialog = opened("one,two,three,four\n23,16,17,x\n24,9,17,y\n")
    assert not dialog.go_button.isEnabled() and "Say what each column holds" in dialog.message.text()
    for place, role in enumerate(("Township", "Section", "Range")):
        user.choose(dialog.preview.boxes[place], role)
    user.choose(dialog.meridian, "W4")
    assert column(user.make_map(dialog), "dls_legal") == ["16-23-17-W4", "9-24-17-W4"]


def test_a_column_beside_the_text_can_be_left_out_and_taken_back(opened):
    dialog = opened("Legal,Half\nNE-16-23-17-W4,N 1/2\n")
    assert read_as(dialog) == [f"N2-{QUARTER}"]
    user.choose(dialog.preview.boxes[1], "Only kept")
    assert read_as(dialog) == [QUARTER]
    user.choose(dialog.preview.boxes[1], "Half or part")
    assert read_as(dialog) == [f"N2-{QUARTER}"]


def test_a_table_with_two_places_offers_both(opened):
    dialog = opened("Legal,Lat,Lon\nSW-1-2-3-W2,50.9635,-112.311\n")
    assert dialog.ways.isVisible() and read_as(dialog) == ["SW-1-2-3-W2"]
    user.choose(dialog.ways, 'lat from "Lat", lon from "Lon"')
    layer = user.make_map(dialog)
    assert column(layer, "dls_legal") == ["16-16-23-17-W4"]
    assert layer.getFeature(1).geometry().asPoint().distance(407_930, 5_646_590) < 50


def test_eastings_wait_for_their_system_which_the_next_table_does_not_inherit(opened):
    dialog = opened("Easting,Northing\n407774,5646367\n")
    assert not dialog.go_button.isEnabled() and "coordinate system" in dialog.message.text()
    dialog.crs.setCrs(QgsCoordinateReferenceSystem("EPSG:26912"))
    user.settle()
    assert read_as(dialog)[0].endswith("-16-23-17-W4")
    assert not opened("Easting,Northing\n407774,5646367\n").go_button.isEnabled()


def test_pasted_cells_and_a_dropped_file(tmp_path):
    user.choose_from_menu("Map a Spreadsheet…")
    dialog = user.interface().spreadsheet_dialog
    QApplication.clipboard().setText("Field\tLegal\r\nHome\tNE 16, Twp 23, Rge 17 W4\r\n")
    user.click(dialog.paste_button)
    user.settle()
    assert read_as(dialog) == [QUARTER]
    (tmp_path / "list.txt").write_text("SW-1-2-3-W2\nd-95-A/93-P-1\n")
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(tmp_path / "list.txt"))])
    dialog.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, user.LEFT, user.NO_KEYS))
    user.settle()
    assert column(user.make_map(dialog), "dls_legal") == ["SW-1-2-3-W2", "d-95-A/93-P-1"]


def test_a_loaded_layer_keeps_its_types_and_is_mapped_in_the_projects_datum():
    given = QgsVectorLayer(
        "Point?crs=EPSG:4269&field=fid:int&field=seeded:date&field=sec:int", "Wells", "memory"
    )
    for point in ("POINT (-112.311 50.9635)", "POINT (0 0)"):
        row = QgsFeature()
        row.setAttributes([7, QDate(2026, 5, 9), None])
        row.setGeometry(QgsGeometry.fromWkt(point))
        assert given.dataProvider().addFeature(row)
    QgsProject.instance().addMapLayer(given)
    user.settle()
    user.use_crs("EPSG:4267")
    user.choose_from_menu("Map a Spreadsheet…")
    dialog = user.interface().spreadsheet_dialog
    user.choose(dialog.layers, "Wells")
    layer = user.make_map(dialog)
    assert (column(layer, "fid"), column(layer, "seeded")[0]) == ([7, 7], QDate(2026, 5, 9))
    assert column(layer, "dls_status") == ["ok", "outside"] and layer.getFeature(2).geometry().isEmpty()
    # NAD27's longitudes are about 3 seconds less here.
    assert (layer.getFeature(1).geometry().asPoint().x() + 112.311) * 3600 == pytest.approx(3.3, abs=0.4)


def test_the_layer_comes_back_with_a_project_that_has_been_moved(opened, tmp_path):
    project = QgsProject.instance()
    (tmp_path / "here").mkdir()
    assert project.write(str(tmp_path / "here/farm.qgz"))
    user.make_map(opened(FARM))
    assert project.write()
    project.clear()
    assert project.read(str((tmp_path / "here").rename(tmp_path / "there") / "farm.qgz"))
    (layer,) = project.mapLayers().values()
    assert column(layer, "dls_legal")[0] == QUARTER and layer.labelsEnabled()


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.csv", b"", "is empty"),
        ("a.xls", b"\xd0\xcf\x11\xe0", "old workbook"),
        ("a.xlsx", b"PK\x03\x04", "damaged"),
        ("a.geojson", b"{}", "as a layer"),
        ("a.csv", b"Legal\n", "no rows"),
        ("a.csv", b'Legal,Note\nNE-16-23-17-W4,"open\nSW-1-2-3-W2,\n', "never closed"),
    ],
)
def test_what_cannot_be_mapped_says_why(tmp_path, name, content, cause):
    (tmp_path / name).write_bytes(content)
    dialog = user.open_spreadsheet(tmp_path / name)
    assert cause in dialog.hint.text() + dialog.message.text() and not dialog.go_button.isEnabled()


def test_the_1908_model_gives_a_layer_on_its_own_system_and_says_so(opened):
    settings.save("1908", "lsd", "canonical")
    layer = user.make_map(opened(FARM))
    assert layer.crs().authid() != "EPSG:26912" and "1908" in column(layer, "dls_note")[0]


def test_a_column_of_numbers_refuses_a_mending_that_it_cannot_hold():
    given = QgsVectorLayer("None?field=sec:int&field=twp:int&field=rge:int&field=mer:int", "Roll", "memory")
    for meridian in (9, 4, 4):
        row = QgsFeature()
        row.setAttributes([16, 23, 17, meridian])
        assert given.dataProvider().addFeature(row)
    QgsProject.instance().addMapLayer(given)
    user.choose_from_menu("Map a Spreadsheet…")
    user.choose(user.interface().spreadsheet_dialog.layers, "Roll")
    layer, page = user.make_map(user.interface().spreadsheet_dialog), user.interface().panel.review_page
    click_row(page, 0)
    for text, meridian in (("W4", 9), ("4", 4)):
        user.type_in(page.boxes[3], text)
        user.click(page.mend_button)
        assert column(layer, "mer")[0] == meridian and ("cannot take" in page.verdict.text()) == (
            text == "W4"
        )


def test_a_model_that_is_gone_gives_no_map(opened):
    settings.save("/nowhere.dlsmodel", "lsd", "canonical")
    dialog = opened(FARM)
    assert "nowhere" in dialog.hint.text() and not dialog.go_button.isEnabled()


def test_a_long_table_is_a_task_that_leaves_the_window_alive_and_can_be_cancelled(opened):
    rows = (f"NE-{n % 36 + 1}-{n // 36 % 60 + 1}-{n // 2160 % 24 + 1}-W4" for n in range(45_000))
    dialog, before = opened("\n".join(["Legal", *rows])), files()
    assert dialog.message.text().startswith("In the first 2,000 of 45,000 rows")
    user.click(dialog.go_button)
    assert "Map a Spreadsheet" in [task.description() for task in QgsApplication.taskManager().activeTasks()]
    user.wait_until(lambda: dialog.progress.value() > 0)
    user.click(dialog.cancel_button)
    user.settle()
    assert "Nothing was made" in dialog.message.text()
    assert files() == before and not QgsProject.instance().count()
    assert user.make_map(dialog).featureCount() == 45_000
