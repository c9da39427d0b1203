"""The printed map, the township plan, and the grid as layers."""

import re

import pytest
import user
from qgis import processing
from qgis.core import (
    QgsFeature,
    QgsGeometry,
    QgsLayoutExporter,
    QgsPointLocator,
    QgsPointXY,
    QgsPrintLayout,
    QgsProcessingException,
    QgsProject,
    QgsRenderContext,
    QgsVectorLayer,
)
from qgis.gui import QgsMapToolIdentify
from qgis.PyQt.QtCore import QXmlStreamReader
from qgis.PyQt.QtWidgets import QDialog

QUARTER = "NE-16-23-17-W4"
FARM = """\
Field,Legal,Crop
Home,NE 16-23-17 W4,Oats
Yard,16-16-23-17-W4,Hay
Coulee,W 1/2 22-23-17-W4,Oats
Typo,NE 61-23-17-W4,Hay
"""


@pytest.fixture(autouse=True)
def _put_away():
    yield
    user.interface().print_dialog.hide()
    user.interface().grid_action.setChecked(False)
    user.interface().panel.hide()


def layout():
    return QgsProject.instance().layoutManager().printLayouts()[-1]


def printed(tmp_path, text, **parameters):
    (tmp_path / "land.csv").write_text(text)
    given = {"INPUT": str(tmp_path / "land.csv"), "OUTPUT": str(tmp_path / "map.pdf")}
    return processing.run("dls:map", {**given, **parameters})


def words_on_page(tmp_path, name="page.svg"):
    """All that is drawn as text, by way of SVG."""
    settings = QgsLayoutExporter.SvgExportSettings()
    settings.forceVectorOutput, settings.exportMetadata = True, False
    settings.textRenderFormat = QgsRenderContext.TextFormatAlwaysText
    assert QgsLayoutExporter(layout()).exportToSvg(str(tmp_path / "page.svg"), settings) == 0
    reader, words = QXmlStreamReader((tmp_path / name).read_bytes()), []
    while not reader.atEnd():
        reader.readNext()
        if reader.isStartElement() and reader.name() == "text":
            words.append(reader.readElementText().strip())
    return " | ".join(words)


def test_a_mapped_spreadsheet_is_printed_from_the_dialog(tmp_path, iface):
    (tmp_path / "farm.csv").write_text(FARM)
    user.make_map(user.open_spreadsheet(tmp_path / "farm.csv"))
    user.take_offer("Print a Map…")
    dialog = user.interface().print_dialog
    user.type_in(dialog.title, "Hay & grain")
    user.choose(dialog.names, "Field")
    user.choose(dialog.colours, "Crop")
    user.make_map(dialog)
    assert (tmp_path / "farm.pdf").read_bytes().startswith(b"%PDF") and "Not on the map: 1" in user.message()
    words = words_on_page(tmp_path)
    for wanted in (
        "Hay & grain",
        "NE 16",
        "Oats",
        "Range Road 173",
        QUARTER,
        "160.4",
        "not a legal survey",
        "km",
    ):
        assert wanted in words
    # A quarter and a half section: the yard lies within the quarter.
    assert float(re.search(r"([\d.]+) acres", words)[1]) == pytest.approx(160 + 320, abs=2)
    assert "(not on the map)" in words and layout().itemById("north arrow")
    user.take_offer("Change the Layout")
    (designer,) = iface.openLayoutDesigners()
    assert not designer.messageBar().items()
    designer.close()


def test_the_layout_prints_again_after_the_project_is_reopened(tmp_path):
    project = QgsProject.instance()
    assert printed(tmp_path, f"{QUARTER}\n", TITLE="Home")["ACRES"] == pytest.approx(160.4, abs=0.1)
    assert project.write(str(tmp_path / "home.qgz")) and project.read(str(tmp_path / "home.qgz"))
    words = words_on_page(tmp_path).split(" | ")
    assert {"Home", "NE 16", "Township Road 232", QUARTER, "160.4", "1:20,000"} <= set(words)


def test_a_file_is_replaced_only_when_asked_twice(tmp_path):
    (tmp_path / "farm.csv").write_text(FARM)
    (tmp_path / "old.pdf").write_text("old")
    QgsProject.instance().addMapLayer(QgsVectorLayer(str(tmp_path / "farm.csv"), "farm"))
    user.choose_from_menu("Print a Map…")
    dialog = user.interface().print_dialog
    dialog.file.setFilePath(str(tmp_path / "old"))
    user.click(dialog.go_button)
    assert "already" in dialog.message.text() and (tmp_path / "old.pdf").read_text() == "old"
    user.make_map(dialog)
    assert (tmp_path / "old.pdf").read_bytes().startswith(b"%PDF")


def test_the_algorithm_prints_from_its_own_dialogs_thread(tmp_path):
    (tmp_path / "farm.csv").write_text(FARM)
    QgsProject.instance().addMapLayer(farm := QgsVectorLayer(str(tmp_path / "farm.csv"), "farm"))
    dialog = processing.createAlgorithmDialog(
        "dls:map", {"INPUT": farm.id(), "OUTPUT": str(tmp_path / "a.pdf")}
    )
    dialog.show()
    user.click(dialog.runButton())
    user.wait_until(dialog.results)
    dialog.close()
    assert layout().name() == "farm" and "NE 16" in words_on_page(tmp_path)


def test_a_county_lists_every_parcel_on_further_pages(tmp_path):
    rows = [f"NE-{section}-{township}-17-W4" for township in range(48, 52) for section in range(1, 37)]
    printed(tmp_path, "\n".join(rows))
    (table,) = layout().multiFrames()
    assert [row[1] for row in table.contents()] == rows
    assert layout().pageCollection().pageCount() == 3
    assert rows[-1] in words_on_page(tmp_path, "page_3.svg")


@pytest.mark.parametrize(
    ("quarter", "roads"),
    [
        ("NE-16-36-5-W3", ["Township Road 362", "Range Road 3053"]),
        ("SE-5-11-19-W1", ["Road 60N", "Road 112W"]),
    ],
)
def test_each_province_has_its_own_names_for_roads(tmp_path, quarter, roads):
    printed(tmp_path, quarter)
    assert set(roads) <= set(words_on_page(tmp_path).split(" | "))


def test_land_far_apart_gets_close_ups(tmp_path):
    printed(tmp_path, f"{QUARTER}\nSE-10-10-19-W1\n")
    assert layout().pageCollection().pageCount() == 3
    assert layout().itemById("map, page 3").scale() < 30_000


def test_a_users_own_polygon_is_printed_with_its_true_acres(tmp_path):
    fields, row = QgsVectorLayer("Polygon?crs=EPSG:26912", "Fields", "memory"), QgsFeature()
    row.setGeometry(
        QgsGeometry.fromWkt("POLYGON ((5e5 56e5, 501e3 56e5, 501e3 5601e3, 5e5 5601e3, 5e5 56e5))")
    )
    assert fields.dataProvider().addFeature(row)
    done = processing.run("dls:map", {"INPUT": fields, "OUTPUT": str(tmp_path / "map.pdf")})
    assert done["ACRES"] == pytest.approx(1e6 / 0.9996**2 / 4046.856, abs=0.01)


@pytest.mark.parametrize(
    ("text", "output", "cause"),
    [
        ("Legal\nNE-61-23-17-W4\n", "map.pdf", "No row could be placed"),
        ("Legal\n", "map.pdf", "no rows"),
        (QUARTER, "map.png", ".pdf"),
        (QUARTER, "nowhere/map.pdf", "nowhere"),
    ],
)
def test_what_cannot_be_printed_leaves_the_project_as_it_was(tmp_path, text, output, cause):
    with pytest.raises(QgsProcessingException, match=cause):
        printed(tmp_path, text, OUTPUT=str(tmp_path / output))
    assert not QgsProject.instance().count() and not QgsProject.instance().layoutManager().layouts()


def test_a_plan_is_a_pdf_or_an_svg(tmp_path):
    for name in ("plan.pdf", "plan.svg"):
        processing.run("dls:plan", {"TEXT": "NE 16-23-17", "MERIDIAN": "W4", "OUTPUT": str(tmp_path / name)})
    assert b"/MediaBox [0 0 612" in (tmp_path / "plan.pdf").read_bytes()
    assert "Township 23, Range 17, West of the Fourth Meridian" in (tmp_path / "plan.svg").read_text("utf-8")


def test_one_click_gives_a_grid_that_snaps_identifies_and_comes_back(tmp_path, iface):
    project, canvas = QgsProject.instance(), iface.mapCanvas()
    user.use_crs("EPSG:26912")
    user.find(QUARTER)
    centre, scale = canvas.center(), canvas.scale()
    user.choose_from_menu("Add the Grid as Layers")
    user.settle()
    assert (canvas.center(), canvas.scale()) == (centre, pytest.approx(scale, rel=0.1))
    assert project.write(str(tmp_path / "grid.qgz")) and project.read(str(tmp_path / "grid.qgz"))
    (quarters,) = project.mapLayersByName("Quarter sections")
    assert quarters.labelsEnabled() and len(project.mapLayers()) == 7
    at = user.pixel(centre.x(), centre.y())
    (found,) = QgsMapToolIdentify(canvas).identify(at.x(), at.y(), [quarters])
    assert found.mFeature["legal"] == QUARTER
    corner = QgsPointLocator(quarters).nearestVertex(QgsPointXY(centre.x() + 390, centre.y() + 390), 50)
    assert corner.point().distance(centre) == pytest.approx(805 / 2**0.5, abs=5)


def test_a_wide_view_gets_the_coarser_layers_and_another_country_none():
    user.use_crs("EPSG:4269")
    user.look_at(2, 48, 1)
    user.choose_from_menu("Add the Grid as Layers")
    assert "none of the survey" in user.message()
    user.look_at(-112, 52, 1.5)
    user.choose_from_menu("Add the Grid as Layers")
    user.settle()
    assert "Zoom in" in user.message() and QgsProject.instance().mapLayersByName("Sections")


def test_a_layout_offers_layers_in_place_of_the_live_grid(iface):
    user.use_crs("EPSG:26912")
    user.find(QUARTER)
    user.interface().grid_action.setChecked(True)
    own = QgsPrintLayout(QgsProject.instance())
    own.initializeDefaults()
    assert QgsProject.instance().layoutManager().addLayout(own)
    designer = iface.openLayoutDesigner(own)
    user.take_offer("Add the Grid as Layers", designer.messageBar())
    designer.close()
    assert QgsProject.instance().mapLayersByName("Sections") and not user.interface().grid_action.isChecked()


def test_exporting_an_image_offers_them_too(iface):
    user.use_crs("EPSG:26912")
    user.find(QUARTER)
    user.interface().grid_action.setChecked(True)
    iface.actionSaveMapAsImage().trigger()
    for dialog in iface.mainWindow().findChildren(QDialog):
        if dialog.inherits("QgsMapSaveDialog"):
            dialog.close()
    user.take_offer("Add the Grid as Layers")
    assert QgsProject.instance().mapLayersByName("Sections")
