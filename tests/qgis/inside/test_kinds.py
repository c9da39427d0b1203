import pytest
import user
from dominion_land_survey import settings
from qgis import processing
from qgis.core import QgsExpression, QgsFeature, QgsGeometry, QgsProject, QgsVectorLayer

JUNCTION = "Township Road 512 & Range Road 211 W4"
# A well in b-94-H/94-J-14, where there are no townships
WELL = "58.909888, -123.047425"


@pytest.fixture
def grid():
    user.use_crs("EPSG:3857")
    user.find("16-23-17-W4")
    user.interface().grid_action.trigger()
    yield user.interface().grid
    user.interface().grid_action.setChecked(False)


@pytest.mark.parametrize(
    ("text", "legal", "has_area", "lon", "lat"),
    [
        ("200/d-095-A/093-P-01/00", "d-95-A/93-P-1", True, -120.054536, 55.081206),
        ("643008 Rge Rd 213 W4", "643008 Range Road 213 W4", False, -113.106, 54.545),
        (WELL, "b-94-H/94-J-14", True, -123.047425, 58.909888),
    ],
)
def test_the_panel_goes_to_every_kind_and_keeps_it(iface, text, legal, has_area, lon, lat):
    user.use_crs("EPSG:4269")
    page = user.find(text)
    rows = user.details(page)
    assert (rows["", "Description"].text(1), ("", "Area") in rows) == (legal, has_area)
    there = QgsGeometry.fromWkt(f"POINT({lon} {lat})")
    assert page.highlight.band.asGeometry().contains(there)
    assert iface.mapCanvas().extent().contains(there.asPoint())
    user.click(page.add_button)
    (layer,) = QgsProject.instance().mapLayers().values()
    assert [(row["dls_legal"], row.geometry().contains(there)) for row in layer.getFeatures()] == [
        (legal, True)
    ]


def test_the_panel_offers_a_roads_candidates_the_nearest_first():
    user.use_crs("EPSG:26911")
    user.find("1-51-19-W5")
    page = user.find("Twp Rd 512 & Rge Rd 211")
    assert [text[-2:] for text in page.candidates.texts[:2]] == ["W5", "W4"]
    user.click(page.candidates.buttons[1])
    user.settle()
    assert (page.answer.written, page.candidates.isVisible()) == (JUNCTION, False)
    assert "emergency" in page.notes.text()


def test_a_point_has_its_junction_or_its_unit():
    user.use_crs("EPSG:4269")
    rows = user.details(user.find("53.4031, -112.9759"))
    assert (
        rows["point", "From a junction"].text(1) == "0.8 km north of Township Road 512 on Range Road 211 W4"
    )
    assert user.details(user.find("56.002, -120.504"))["point", "NTS unit"].text(1) == "a-1-A/94-A-2"
    settings.save("ground", "nts", "canonical")
    assert user.find("56.002, -120.504").answer.written == "a-1-A/94-A-2"


def test_a_pasted_list_may_mix_the_kinds():
    user.use_crs("EPSG:4269")
    user.find("")
    page = user.interface().panel.list_page
    page.text.setPlainText(f"NE-16-23-17-W4\nd-95-A/93-P-1\n{JUNCTION}\nRL-22-St. Norbert")
    page.make_button.click()
    user.settle()
    (layer,) = QgsProject.instance().mapLayers().values()
    assert [row["dls_legal"] for row in layer.getFeatures()] == ["NE-16-23-17-W4", "d-95-A/93-P-1", JUNCTION]
    assert "calibrate" in page.failures.item(0, 1).text()
    page.text.clear()


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("dls_point('d-95-A/93-P-1') IS NULL", True),
        ("round(x(dls_point('d-95-A/93-P-1', 'all')), 4)", -120.0545),
        (f"contains(dls_polygon('{JUNCTION}', 'all'), dls_point('{JUNCTION}', 'all'))", True),
        ("dls_legal(make_point(-123.047425, 58.909888), 'nts')", "b-94-H/94-J-14"),
    ],
)
def test_expressions_take_the_other_kinds_when_asked(expression, expected):
    assert QgsExpression(expression).evaluate() == expected


@pytest.mark.parametrize(
    ("text", "metres_a_pixel", "labels"),
    [
        ("b-94-H/94-J-14", 2, {"b-94-H/94-J-14"}),
        ("b-94-H/94-J-14", 40, {"94", "93"}),
        ("b-94-H/94-J-14", 300, {"94-J-14", "H"}),
        (JUNCTION, 12, {"Township Road 512", "Range Road 211"}),
    ],
)
def test_the_live_grid_names_units_and_roads(grid, iface, text, metres_a_pixel, labels):
    centre = user.find(text).answer.outline.centroid().asPoint()
    user.look_at(centre.x(), centre.y(), iface.mapCanvas().width() * metres_a_pixel)
    assert labels <= set(grid.picture.labels)


def test_the_algorithms_take_the_nts_level_and_layer(tmp_path):
    layer, line = QgsVectorLayer("LineString?crs=EPSG:4267", "line", "memory"), QgsFeature()
    line.setGeometry(QgsGeometry.fromWkt("LINESTRING(-120.501 56.002, -120.504 56.002, -120.510 56.002)"))
    layer.dataProvider().addFeatures([line])
    names = {}
    for name in ("overlay", "reversegeocode"):
        result = processing.run(f"dls:{name}", {"INPUT": layer, "LEVEL": "nts", "OUTPUT": "memory:"})
        names[name] = [row["dls_legal"] for row in result["OUTPUT"].getFeatures()]
    assert names == {"overlay": ["a-1-A/94-A-2", "b-1-A/94-A-2"], "reversegeocode": ["a-1-A/94-A-2"]}
    area = {"EXTENT": "-123.048,-123.047,58.909,58.910 [EPSG:4269]", "LAYERS": "nts_units", "LOAD": False}
    (source,) = processing.run("dls:grid", {**area, "OUTPUT": str(tmp_path / "g.gpkg")})["OUTPUT_LAYERS"]
    assert [row["legal"] for row in QgsVectorLayer(source).getFeatures()] == ["b-94-H/94-J-14"]
