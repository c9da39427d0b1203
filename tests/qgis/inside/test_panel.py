import pytest
import user
from dominion_land_survey import compat, settings
from dominion_land_survey.dls_gis.errors import DLSError
from dominion_land_survey.dls_gis.ground.model import load
from dominion_land_survey.dls_gis.lookup.location import Location
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsDistanceArea,
    QgsGeometry,
    QgsPointXY,
    QgsProject,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QLabel

QUARTER = "NE-16-23-17-W4"


def numbers(row):
    return [float(word) for word in row.text(1).split(", ")]


def by_qgis(lat, lon, source, target):
    systems = map(QgsCoordinateReferenceSystem, (source, target))
    return QgsCoordinateTransform(*systems, QgsProject.instance()).transform(lon, lat)


def click_square(squares, label):
    square = next(square for square in squares.squares if square.label == label)
    user.click(squares, squares.place_of(square.box).center().toPoint())
    user.settle()


def test_typing_shows_the_reading_and_leaves_the_map_alone(iface):
    user.use_crs("EPSG:3857")
    before = iface.mapCanvas().extent()
    page = user.find("ne 1/4 sec 16 twp 23 rge 17 w4m", enter=False)
    assert page.reading.text().replace("\xa0", " ").splitlines() == [
        f"Read as {QUARTER}",
        "Section 16, township 23, range 17, meridian W4",
    ]
    assert iface.mapCanvas().extent() == before
    assert page.highlight.band.asGeometry().isEmpty()


def test_a_refusal_gives_its_reason_and_drops_the_last_parcel():
    user.find(QUARTER)
    page = user.find("NE 41-23-17 W4")
    assert "no section 41" in page.reading.text()
    assert not user.details(page)
    assert not page.add_button.isEnabled()
    assert page.highlight.band.asGeometry().isEmpty()


@pytest.mark.parametrize(
    "code", ["EPSG:4269", "EPSG:4326", "EPSG:3857", "EPSG:26912", "EPSG:3400", "EPSG:3978"]
)
def test_enter_zooms_and_highlights_in_any_system(iface, code):
    user.use_crs(code)
    page, here = user.find(QUARTER), Location(QUARTER, load("ground"))
    outline, extent = page.highlight.band.asGeometry(), iface.mapCanvas().extent()
    centre = by_qgis(here.lat, here.lon, "EPSG:4269", code)
    # A quarter is 800 m across, so this is 3 m: QGIS may part NAD83 and WGS 84 by a metre or two.
    assert outline.centroid().asPoint().distance(centre) < outline.boundingBox().height() / 270
    assert extent.contains(outline.boundingBox())
    assert outline.area() > extent.area() / 40
    assert iface.mapCanvas().isVisible()


def test_the_table_has_the_librarys_figures():
    user.use_crs("EPSG:26912")
    rows, here = user.details(user.find(QUARTER)), Location(QUARTER, load("ground"))
    assert numbers(rows["degrees", "Centre"]) == pytest.approx([here.lat, here.lon], abs=1e-6)
    for name, corner in here.corners.items():
        assert numbers(rows["degrees", f"{name} corner"]) == pytest.approx(corner[:2], abs=1e-6)
        projected = by_qgis(corner.lat, corner.lon, "EPSG:4269", "EPSG:26912")
        assert numbers(rows["project", f"{name} corner"]) == pytest.approx(list(projected), abs=0.01)
    for label, position in zip(("1908 theory", "NAD27", "NAD83"), here.history()["centre"]):
        assert numbers(rows["history", label]) == pytest.approx(position[:2], abs=2e-5)
    assert rows["", "Survey system"].text(1) == "Third"
    assert rows["", "Accuracy"].text(1) == f"within {here.accuracy_m:g} m (95%)"


def test_the_area_is_true_in_web_mercator():
    user.use_crs("EPSG:3857")
    page, ruler = user.find(QUARTER), QgsDistanceArea()
    ruler.setSourceCrs(QgsProject.instance().crs(), QgsProject.instance().transformContext())
    ruler.setEllipsoid("GRS80")
    hectares, _, acres, _ = user.details(page)["", "Area"].text(1).replace("(", "").split()
    assert float(hectares) == pytest.approx(
        ruler.measureArea(page.highlight.band.asGeometry()) / 1e4, abs=0.02
    )
    assert float(acres) == pytest.approx(160, abs=2)


def test_a_nad27_project_is_shifted_and_says_how():
    user.use_crs("EPSG:4267")
    page, here = user.find(QUARTER), Location(QUARTER, load("ground"))
    centre = page.highlight.band.asGeometry().centroid().asPoint()
    # In southern Alberta a point's NAD27 longitude is about 3.3 seconds east of its NAD83 one.
    assert (centre.x() - here.lon) * 3600 == pytest.approx(3.3, abs=0.2)
    assert numbers(user.details(page)["project", "Centre"]) == pytest.approx(
        [centre.y(), centre.x()], abs=1e-5
    )
    assert "NAD27 by" in page.notes.text()


def test_the_highlight_and_the_table_follow_a_change_of_system():
    user.use_crs("EPSG:3857")
    page = user.find(QUARTER)
    user.use_crs("EPSG:26912")
    user.settle()
    centre = QgsPointXY(*numbers(user.details(page)["project", "Centre"]))
    assert 400_000 < centre.x() < 420_000
    assert page.highlight.band.asGeometry().centroid().asPoint().distance(centre) < 1


def test_an_empty_project_is_given_a_system_but_one_with_layers_is_refused():
    user.use_crs("")
    assert user.find(QUARTER).answer and QgsProject.instance().crs().authid() == "EPSG:4269"
    QgsProject.instance().addMapLayer(QgsVectorLayer("None", "table", "memory"))
    user.use_crs("")
    assert user.find(QUARTER).answer  # A table puts nothing on the map.
    QgsProject.instance().addMapLayer(QgsVectorLayer("Point", "points", "memory"))
    user.settle()  # QGIS gives the project its first layer's system.
    user.use_crs("")
    page = user.find(QUARTER)
    assert page.answer is None and "no coordinate system" in page.reading.text()


def test_coordinates_are_described():
    user.use_crs("EPSG:26912")
    here = Location("10-16-23-17-W4", load("ground"))
    x, y = by_qgis(here.lat, here.lon, "EPSG:4269", "EPSG:26912")
    for text in (f"{here.lat}, {here.lon}", f"{-here.lon}° W {here.lat}° N", f"{x:.1f}, {y:.1f}"):
        page = user.find(text)
        assert page.reading.text().endswith("(NAD83) is in 10-16-23-17-W4")
        assert user.details(page)["point", "Quarter"].text(1) == QUARTER
        assert (
            page.highlight.cross.isVisible() and page.highlight.cross.center().distance(QgsPointXY(x, y)) < 1
        )
    assert user.find("43.65, -79.38").reading.text().startswith("Outside the survey")


def test_a_well_site_is_marked():
    user.use_crs("EPSG:26912")
    page = user.find("04-16-23-17-W4 N 120.5 E 310.0")
    corner = QgsPointXY(*numbers(user.details(page)["project", "SW corner"]))
    assert page.highlight.cross.center().distance(corner) == pytest.approx((120.5**2 + 310**2) ** 0.5, abs=1)


def test_several_parcels_are_highlighted_together():
    user.use_crs("EPSG:26912")
    page = user.find("NE and SW 16-23-17-W4")
    assert page.reading.text() == f"Read as 2 parcels: {QUARTER} + SW-16-23-17-W4"
    assert page.highlight.band.asGeometry().area() / 4046.86 == pytest.approx(320, rel=0.01)
    assert len(page.diagram.quarters.marked) == 2


def test_a_value_copies_with_a_click_or_a_key():
    page = user.find(QUARTER)
    rows, table = user.details(page), page.details
    user.click(table.viewport(), table.visualItemRect(rows["", "Description"]).center())
    assert user.clipboard() == QUARTER and page.status.text() == f"Copied {QUARTER}"
    user.press(table, "Down", "Return")
    assert user.clipboard() == rows["", "Area"].text(1)


def test_the_diagram_marks_the_parcel_and_goes_where_it_is_clicked(iface):
    user.use_crs("EPSG:26912")
    page = user.find("NE-36-23-17-W4")
    diagram = page.diagram
    marked = diagram.sections.place_of(*diagram.sections.marked)
    assert marked.top() < 1 and marked.right() > diagram.sections.width() - 1
    assert marked.width() == pytest.approx(diagram.sections.width() / 12, abs=1)

    user.click(diagram.sections, diagram.sections.rect().bottomLeft())
    user.settle()
    assert page.answer.written == "6-23-17-W4"
    click_square(diagram.quarters, "SW")
    assert page.answer.written == "SW-6-23-17-W4"
    user.click(diagram.lsds, diagram.lsds.rect().topRight())
    user.settle()
    assert page.box.text() == "16-6-23-17-W4"
    assert page.answer.outline.contains(QgsGeometry.fromPointXY(iface.mapCanvas().center()))


def test_the_diagram_works_from_the_keyboard():
    page = user.find("23-17-W4")
    assert not page.diagram.quarters.isEnabled()
    user.press(page.diagram.sections, *["Down"] * 6, *["Right"] * 6, "Up", "Left", "Space")
    user.settle()
    assert page.answer.written == "11-23-17-W4"


def test_the_diagram_leaves_out_what_a_meridian_cuts_away():
    page = user.find("23-29-W4")
    sections = {square.label: square.parcel for square in page.diagram.sections.squares}
    assert sections["1"] and not sections["6"]
    click_square(page.diagram.sections, "6")
    assert page.answer.written == "23-29-W4"


def test_the_drop_downs_write_a_description_and_follow_one():
    page = user.find("")
    pickers = page.pickers
    for name, keys in {"part": "N", "section": "3", "township": "5", "range": "7", "meridian": "E"}.items():
        assert page.box.text() == ""
        user.press(getattr(pickers, name), keys)
        user.settle()
    assert page.answer.written == "NE-3-5-7-E1" and page.highlight.answer

    user.find("N2-SW-3-19A-5-W2")
    shown = [pickers.part, pickers.section, pickers.township, pickers.range, pickers.meridian]
    assert [picker.currentText() for picker in shown] == ["N2-SW", "3", "19A", "5", "W2"]


def test_add_to_layer_keeps_parcels_in_one_layer_in_its_own_system():
    user.use_crs("EPSG:26712")
    page = user.find("ne 16-23-17 w4m")
    first = page.highlight.band.asGeometry().centroid().asPoint()
    user.click(page.add_button)
    user.use_crs("EPSG:3857")
    user.click(user.find("NW 16-23-17 W4").add_button)
    (layer,) = QgsProject.instance().mapLayers().values()
    one, other = layer.getFeatures()
    assert (one["text"], one["dls_legal"], other["dls_legal"]) == (
        "ne 16-23-17 w4m",
        QUARTER,
        "NW-16-23-17-W4",
    )
    assert one.geometry().centroid().asPoint().distance(first) < 0.01
    assert other.geometry().centroid().asPoint().distance(first) == pytest.approx(805, abs=10)
    assert "NAD27 by" in other["dls_note"]


def test_add_to_layer_joins_an_edit_session_and_allows_for_the_users_columns():
    page = user.find(QUARTER)
    user.click(page.add_button)
    (layer,) = QgsProject.instance().mapLayers().values()
    assert (
        layer.startEditing() and layer.deleteAttribute(0) and layer.addAttribute(compat.field("owner", str))
    )
    user.click(user.find("SW 16-23-17 W4").add_button)
    assert sorted(feature["dls_legal"] for feature in layer.getFeatures()) == [QUARTER, "SW-16-23-17-W4"]
    assert layer.rollBack() and layer.featureCount() == 1


def test_a_users_text_is_never_taken_for_html():
    page = user.find("<b>NE</b> <img src=x> 16")
    assert page.answer is None
    for label in (page.reading, page.notes, page.status, user.interface().panel.list_page.summary):
        assert isinstance(label, QLabel) and label.textFormat() == Qt.TextFormat.PlainText


def test_clearing_the_box_or_closing_the_panel_removes_the_highlight():
    page = user.find(QUARTER)
    user.find("")
    assert page.highlight.band.asGeometry().isEmpty()
    user.find(QUARTER)
    user.interface().panel.close()
    assert page.highlight.band.asGeometry().isEmpty()


def test_tab_reaches_every_control_in_reading_order():
    page = user.find(QUARTER)
    pickers, diagram = page.pickers, page.diagram
    wanted = [
        page.go_button,
        pickers.part,
        pickers.section,
        pickers.township,
        pickers.range,
        pickers.meridian,
    ]
    wanted += [diagram.sections, diagram.quarters, diagram.lsds, page.details, page.add_button]
    reached = []
    for _ in wanted:
        user.press(page.focusWidget(), "Tab")
        reached.append(page.focusWidget())
    assert reached == wanted


def test_the_box_gives_the_librarys_answer_for_every_notation(notation):
    user.use_crs("EPSG:4269")
    page = user.find("")
    for example in notation:
        page.go(example["text"])
        user.settle()
        try:
            here = Location(example["text"], settings.model(), kinds="all")
        except DLSError as error:
            assert example["expect"] != "ok" or error.status == "invalid", example
            is_blank, is_point = not page.box.text().strip(), page.answer and page.answer.place
            assert (
                is_blank or is_point or page.candidates.texts or page.reading.text().endswith(str(error))
            ), example
        else:
            assert page.answer.written == here.legal, example
            assert here.kind != "dls" or here.legal == example["parcels"], example
            assert (page.answer.location.lat, page.answer.location.lon) == (here.lat, here.lon), example
