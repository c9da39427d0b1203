import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from dominion_land_survey import settings
from dominion_land_survey.dls_gis.datums.reference import NATIVE
from dominion_land_survey.dls_gis.lookup.geocoding import geocode
from qgis.core import (
    NULL,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsExpression,
    QgsExpressionContext,
    QgsExpressionContextUtils,
    QgsFeature,
    QgsGeometry,
    QgsProject,
    QgsVectorLayer,
)

QUARTER = "NE-16-23-17-W4"
LOCAL_SYSTEM = "PROJ:+proj=tmerc +lat_0=50 +lon_0=-112.5 +datum=NAD83 +units=ft"


def context_in(crs):
    layer = QgsVectorLayer("Point", "layer", "memory")
    layer.setCrs(QgsCoordinateReferenceSystem(crs))
    return QgsExpressionContext(QgsExpressionContextUtils.globalProjectLayerScopes(layer))


def value(text, context=None):
    expression = QgsExpression(text)
    result = expression.evaluate() if context is None else expression.evaluate(context)
    assert not expression.hasEvalError(), expression.evalErrorString()
    return None if isinstance(result, type(NULL)) else result


def test_every_example_of_notation_gives_the_batchs_answer(notation):
    model = settings.model()
    found = geocode(model, [row["text"] for row in notation])
    shapes = zip(found.results.lon, found.results.lat, found.polygons(model, NATIVE.from_model))
    for row, (lon, lat, wkb) in zip(notation, shapes):
        point, polygon = (
            value(f"dls_{kind}({QgsExpression.quotedString(row['text'])})") for kind in ("point", "polygon")
        )
        assert (point is not None) == (polygon is not None) == (row["expect"] == "ok"), row
        if wkb:
            expected = type(polygon)()
            expected.fromWkb(wkb)
            assert tuple(point.asPoint()) == pytest.approx((lon, lat), abs=1e-9), row
            assert polygon.hausdorffDistance(expected) < 1e-7, row


@pytest.mark.parametrize("crs", ["EPSG:26912", "EPSG:3857", "EPSG:4326", LOCAL_SYSTEM])
def test_they_work_in_the_layers_crs(crs):
    systems = map(QgsCoordinateReferenceSystem, ("EPSG:4269", crs))
    expected = QgsCoordinateTransform(*systems, QgsProject.instance()).transform(
        value(f"dls_point('{QUARTER}')").asPoint()
    )
    context = context_in(crs)
    close = 3e-5 if crs == "EPSG:4326" else 3  # QGIS may shift WGS 84 by a metre or so.
    assert tuple(value(f"dls_point('{QUARTER}')", context).asPoint()) == pytest.approx(
        tuple(expected), abs=close
    )
    assert value(f"dls_legal(dls_polygon('{QUARTER}'), 'quarter')", context) == QUARTER


def test_a_nad27_layer_is_shifted():
    new, old = (
        value(f"dls_point('{QUARTER}')", context_in(crs)).asPoint() for crs in ("EPSG:4269", "EPSG:4267")
    )
    assert 50 < (old.x() - new.x()) * 70_000 < 80


@pytest.mark.parametrize(
    "text",
    [
        "dls_point(NULL)",
        "dls_point('')",
        "dls_point(array(1))",
        "dls_polygon('NE-37-23-17-W4')",
        "dls_polygon(12.5)",
        "dls_legal(NULL)",
        "dls_legal('text')",
        "dls_legal(make_point(0, 0))",
        "dls_legal(make_point(400000, 5600000))",
        "dls_legal(geom_from_wkt('POINT EMPTY'))",
    ],
)
def test_what_cannot_be_read_is_null(text):
    assert value(text) is None


def test_level_and_form_come_from_the_settings_unless_given():
    point = "make_point(-112.311, 50.9635)"
    assert value(f"dls_legal({point})") == "16-16-23-17-W4"
    settings.save("ground", "quarter", "padded")
    assert value(f"dls_legal({point})") == "NE-16-023-17-W4"
    assert value(f"dls_legal({point}, form:='short_legal')") == "4;17;23;16;NE"
    assert value(f"dls_legal({point}, 'township', 'uwi')") == "23-17-W4"


@pytest.mark.parametrize(
    ("text", "crs", "cause"),
    [
        ("dls_legal(make_point(0, 0), 'acre')", "EPSG:4269", "no level"),
        ("dls_legal(make_point(0, 0), 'lsd', 'odd')", "EPSG:4269", "no form"),
        (f"dls_point('{QUARTER}')", "EPSG:27700", "No shift"),
    ],
)
def test_a_fault_of_the_expression_or_layer_is_an_error(text, crs, cause):
    expression = QgsExpression(text)
    expression.evaluate(context_in(crs))
    assert cause in expression.evalErrorString()


def test_they_work_on_several_threads():
    names = [f"{section}-30-5-W4" for section in range(1, 37)]
    jobs = [(f"dls_legal(dls_point('{name}'), 'section')", context_in("EPSG:26712")) for name in names]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda job: value(*job), jobs)) == names


@pytest.mark.parametrize("name", ["dls_point", "dls_polygon", "dls_legal"])
def test_each_has_help(name):
    function = QgsExpression.Functions()[QgsExpression.functionIndex(name)]
    assert f"{name}(" in function.helpText() and "NULL" in function.helpText()


def test_the_stored_project_keeps_working():
    project = QgsProject()
    assert project.read(str(Path(__file__).parents[2] / "stored/expressions.qgs"))
    (layer,) = project.mapLayers().values()
    rows = [(row["back"], row["hectares"]) for row in layer.getFeatures()]
    assert rows[0] == (QUARTER, pytest.approx(64.75, rel=0.02))
    assert rows[1] == (NULL, NULL)


def test_the_manuals_expressions(sample_data):
    page = (sample_data.parent / "docs" / "qgis-processing.md").read_text(encoding="utf-8")
    context, well = (
        context_in("EPSG:4269"),
        QgsFeature(QgsVectorLayer("Point?field=legal:string", "", "memory").fields()),
    )
    well.setGeometry(QgsGeometry.fromWkt("POINT (-112.309 50.9617)"))
    well.setAttributes(["SW-16-23-17-W4"])
    context.setFeature(well)
    context.setFields(well.fields())
    results = [value(text, context) for text in re.findall(r"`([^`]*\$geometry[^`]*)`", page)]
    assert results == [QUARTER, "16-16-023-17W4", True]
