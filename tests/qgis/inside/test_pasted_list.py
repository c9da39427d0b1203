import pytest
import user
from dominion_land_survey import settings
from dominion_land_survey.dls_gis.errors import DLSError
from dominion_land_survey.dls_gis.lookup.location import Location
from qgis.core import QgsProject, QgsWkbTypes
from qgis.PyQt.QtWidgets import QApplication


def paste(text, as_points=False, meridian=None):
    panel = user.interface().panel
    panel.show()
    panel.tabs.setCurrentIndex(1)
    page = panel.list_page
    QApplication.clipboard().setText(text)
    page.text.selectAll()
    page.text.paste()
    user.press(page.points if as_points else page.polygons, "Space")
    page.meridian.setCurrentIndex(max(page.meridian.findData(meridian), 0))
    user.click(page.make_button)
    return page


def made_layer():
    user.settle()
    (layer,) = QgsProject.instance().mapLayers().values()
    return layer


def test_a_list_becomes_polygons_and_its_failures_are_listed(iface):
    user.use_crs("EPSG:26912")
    page = paste("NE 16-23-17 W4M\r\n\r\nNW 41-23-17 W4\r\nN 1/2 10-23-17-W4\r\nSW 14-23-17\r\n")
    layer = made_layer()
    features = list(layer.getFeatures())
    assert [(f["line"], f["dls_legal"]) for f in features] == [(1, "NE-16-23-17-W4"), (4, "N2-10-23-17-W4")]
    assert [f.geometry().area() / 4046.86 for f in features] == pytest.approx([160, 320], rel=0.01)
    assert iface.mapCanvas().extent().contains(layer.extent())
    assert page.summary.text() == "Placed: 2. Not placed: 2."

    assert page.failures.verticalHeaderItem(0).text() == "3"
    assert "no section 41" in page.failures.item(0, 1).text()
    user.click(page.failures.viewport(), page.failures.visualItemRect(page.failures.item(1, 0)).center())
    assert page.text.textCursor().selectedText() == "SW 14-23-17"
    user.click(page.copy_button)
    assert user.clipboard().splitlines()[1].startswith("5\tSW 14-23-17\tThe text gives no meridian")


def test_a_meridian_is_supplied_only_where_there_is_none():
    paste("SW 14-23-17\nSW 14-23-17 W3", meridian="W4")
    assert [f["dls_legal"] for f in made_layer().getFeatures()] == ["SW-14-23-17-W4", "SW-14-23-17-W3"]


def test_points_in_a_nad27_project_are_shifted():
    user.use_crs("EPSG:4267")
    page = paste("NE 16-23-17 W4M", as_points=True)
    layer, here = made_layer(), Location("NE-16-23-17-W4", settings.model())
    assert QgsWkbTypes.displayString(layer.wkbType()) == "Point" and layer.crs().authid() == "EPSG:4267"
    assert (next(layer.getFeatures()).geometry().asPoint().x() - here.lon) * 3600 == pytest.approx(
        3.3, abs=0.2
    )
    assert "NAD27 by" in page.summary.text()


def test_a_list_with_nothing_to_place_makes_no_layer():
    for text, said in ((" \n", "The list is empty."), ("Calgary", "Placed: 0. Not placed: 1.")):
        page = paste(text)
        user.settle()
        assert page.summary.text() == said and not QgsProject.instance().count()


def test_a_long_list_runs_in_the_background_and_can_be_cancelled():
    page = paste("NE-16-23-17-W4\n" * 3000, as_points=True)
    assert page.is_busy and page.make_button.text() == "Cancel" and page.progress.isVisible()
    user.click(page.make_button)
    assert page.summary.text().startswith("Cancelled")
    user.click(page.make_button)
    assert made_layer().featureCount() == 3000


def test_the_list_gives_the_librarys_answer_for_every_notation(notation):
    user.use_crs("EPSG:4269")
    page = paste("\n".join(example["text"] for example in notation), as_points=True)
    placed = {feature["line"]: feature for feature in made_layer().getFeatures()}
    user.click(page.copy_button)
    failed = {int(row.split("\t")[0]): row.split("\t")[2] for row in user.clipboard().splitlines()}
    for line, example in enumerate(notation, 1):
        try:
            here = Location(example["text"], settings.model(), kinds="all")
        except DLSError as error:
            assert not example["text"].strip() or failed[line] == str(error), example
        else:
            assert placed[line]["dls_legal"] == (example["parcels"] if here.parcels else here.legal), example
            assert list(placed[line].geometry().asPoint()) == pytest.approx([here.lon, here.lat], abs=1e-9)
