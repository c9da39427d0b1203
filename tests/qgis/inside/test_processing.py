"""How the algorithms behave in QGIS. ../test_processing_agrees.py holds their answers to the library's."""

import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from dominion_land_survey import settings
from qgis import processing
from qgis.core import (
    NULL,
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsDistanceArea,
    QgsFeature,
    QgsFeatureRequest,
    QgsGeometry,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProcessingModelAlgorithm,
    QgsProject,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QDate, QEventLoop

STORED = Path(__file__).parents[2] / "stored"
QUARTER = "NE-16-23-17-W4"
IN_QUARTER = "POINT (-112.311 50.9635)"
RESULTS = ["dls_legal", "dls_lat", "dls_lon", "dls_acc_m", "dls_status", "dls_note", "dls_review"]
NAMES = ["calibrate", "check", "geocode", "grid", "map", "overlay", "plan", "reversegeocode", "traverse"]


def layer(uri, rows):
    """A row is its attributes, and then its WKT unless the layer is a table."""
    made = QgsVectorLayer(uri, "given", "memory")
    for row in rows:
        feature, values = QgsFeature(), list(row)
        if made.isSpatial():
            feature.setGeometry(QgsGeometry.fromWkt(values.pop() or ""))
        feature.setAttributes(values)
        assert made.dataProvider().addFeature(feature)
    return made


def texts(*values):
    return layer("None?field=legal:string", [[value] for value in values])


def run(name, given, feedback=None, **parameters):
    parameters = {"INPUT": given, "OUTPUT": "memory:", **parameters}
    output = processing.run(f"dls:{name}", parameters, feedback=feedback)["OUTPUT"]
    return QgsVectorLayer(output) if isinstance(output, str) else output


def column(table, name):
    return [None if row[name] == NULL else row[name] for row in table.getFeatures()]


def algorithm(name):
    return QgsApplication.processingRegistry().createAlgorithmById(f"dls:{name}")


def test_the_promised_algorithms_are_there_with_help():
    provider = QgsApplication.processingRegistry().providerById("dls")
    assert sorted(each.name() for each in provider.algorithms()) == NAMES
    assert all("Not a legal survey" in each.shortHelpString() for each in provider.algorithms())
    assert not provider.icon().pixmap(16).isNull()


def test_the_promised_parameters_and_outputs_are_there():
    present = set()
    for name in NAMES:
        made = algorithm(name)
        present |= {f"dls:{name} {each.name()}" for each in made.parameterDefinitions()}
        present |= {f"dls:{name} -> {each.name()}" for each in made.outputDefinitions()}
    assert present == set((STORED / "processing-surface.txt").read_text().splitlines())


@pytest.mark.parametrize("name", NAMES)
def test_the_dialog_and_batch_dialog_show_every_parameter(name):
    from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog

    dialog, batch = processing.createAlgorithmDialog(f"dls:{name}"), BatchAlgorithmDialog(algorithm(name))
    names = {each.name() for each in dialog.algorithm().parameterDefinitions()}
    assert set(dialog.mainWidget().wrappers) == names
    assert batch.mainWidget().tblParameters.columnCount() == len(names)
    dialog.deleteLater()
    batch.deleteLater()


def test_what_the_dialog_gives_by_default_runs():
    QgsProject.instance().addMapLayer(given := texts(QUARTER))
    dialog = processing.createAlgorithmDialog("dls:geocode", {"INPUT": given.id(), "FIELD": "legal"})
    parameters = {**dialog.createProcessingParameters(), "OUTPUT": "memory:"}
    dialog.deleteLater()
    output = processing.run("dls:geocode", parameters)["OUTPUT"]
    assert (column(output, "dls_legal"), output.crs().authid()) == ([QUARTER], "EPSG:4269")


def test_extras_follow_the_released_columns_both_ways():
    located = run("geocode", texts(QUARTER, "none"), EXTRAS="parts,acres")
    assert located.fields().names()[1:9] == [*RESULTS, "dls_qtr"] and column(located, "dls_sec") == [16, None]
    assert column(located, "dls_acres")[0] == pytest.approx(160, abs=1)
    described = run("reversegeocode", located, EXTRAS=[2])
    assert (
        described.fields().names()[-2:] == ["dls_review", "dls_prov"]
        and column(described, "dls_prov")[0] == "AB"
    )


def test_a_column_beside_the_named_field_is_used_and_two_rivals_are_refused():
    given = layer("None?field=legal:string&field=half:string", [[QUARTER, "N 1/2"]])
    assert column(run("geocode", given, FIELD="legal"), "dls_legal") == [f"N2-{QUARTER}"]
    with pytest.raises(QgsProcessingException, match=r'"surface".*"bottom"'):
        run("geocode", layer("None?field=surface:string&field=bottom:string", [[QUARTER, "4-1-2-3-W2"]]))


def test_bad_rows_stay_and_are_counted():
    feedback = QgsProcessingFeedback()
    given = texts(QUARTER, None, "NE-37-23-17-W4", "SW 8-24-17")
    result = processing.run(
        "dls:geocode", {"INPUT": given, "FIELD": "legal", "OUTPUT": "memory:"}, feedback=feedback
    )
    assert column(result["OUTPUT"], "dls_status") == ["ok", "empty", "invalid", "incomplete"]
    assert [row.hasGeometry() for row in result["OUTPUT"].getFeatures()] == [True, False, False, False]
    assert (result["OK_COUNT"], result["FAILED_COUNT"]) == (1, 3)
    assert "Row 3 (invalid)" in feedback.textLog()


def test_a_table_with_no_rows_gives_a_layer_with_none():
    output = run("geocode", texts(), FIELD="legal")
    assert (output.featureCount(), output.fields().names()) == (0, ["legal", *RESULTS])


def test_rows_keep_their_order_and_values_over_several_chunks():
    rows = [[n, f"{n % 36 + 1}-{n // 36 % 50 + 1}-5-W4" if n % 7 else None] for n in range(9000)]
    output = run("geocode", layer("None?field=n:int&field=legal:string", rows), FIELD="legal")
    assert column(output, "n") == list(range(9000))
    assert column(output, "dls_legal") == [legal for _, legal in rows]
    again = run("reversegeocode", output, LEVEL="section")
    assert column(again, "dls_legal") == column(output, "dls_legal")


def test_fields_come_back_as_they_were_and_a_second_run_replaces_the_results():
    own = ["0071", 2**53 + 1, QDate(1908, 2, 1), NULL, QUARTER]
    uri = "None?field=roll:string(4)&field=big:long&field=day:date&field=none:double&field=légal :string"
    given = layer(uri, [own])
    first = run("geocode", given, FIELD=given.fields().names()[-1], CRS="EPSG:26912")
    second = run("geocode", first, FIELD=given.fields().names()[-1])
    assert first.fields().names()[-3:] == ["dls_x", "dls_y", "dls_review"]
    assert second.fields().names() == [*given.fields().names(), *RESULTS]
    assert second.fields().at(0).length() == 4
    assert next(second.getFeatures()).attributes()[:6] == [*own, QUARTER]


def test_a_users_own_field_with_a_results_name_is_renamed_and_kept():
    output = run("geocode", layer("None?field=DLS_Legal:string", [["nonsense"]]), FIELD="DLS_Legal")
    assert column(output, "DLS_Legal_2") == ["nonsense"]


def test_fields_named_like_a_geopackages_own_are_kept(tmp_path):
    given = layer("None?field=fid:string&field=geom:string", [["a", QUARTER], ["a", QUARTER]])
    output = run("geocode", given, FIELD="geom", OUTPUT=str(tmp_path / "out.gpkg"))
    assert (column(output, "fid"), column(output, "geom")) == (["a", "a"], [QUARTER] * 2)


def test_fields_that_differ_only_in_case_go_into_a_geopackage(tmp_path):
    twins = QgsVectorLayer(str(STORED.parent / "data/cases/files/case_twins.csv"))
    done = run("geocode", twins, FIELD="legal", OUTPUT=str(tmp_path / "out.gpkg"))
    assert (column(done, "Name"), column(done, "NAME_2")) == (["a"], ["b"])


def test_a_line_is_taken_half_way_along_and_an_overlay_drops_its_point():
    line = layer("LineString?crs=EPSG:4269", [["LINESTRING (-112.5 50.95, -112.2 50.95)"]])
    described = run("reversegeocode", line)
    assert column(described, "dls_lon") == [pytest.approx(-112.35)]
    assert "dls_lat" not in run("overlay", described).fields().names()


def test_a_description_may_be_in_several_fields():
    uri = "None?field=q:string&field=s:double&field=t:int&field=r:string&field=m:int"
    rows = [["ne", 16.0, 23, "017", 4], [None, 16, 23, "17", None], ["NE", 16, 23, "east", 4], [None] * 5]
    fields = dict(
        zip(["QUARTER_FIELD", "SECTION_FIELD", "TOWNSHIP_FIELD", "RANGE_FIELD", "MERIDIAN_FIELD"], "qstrm")
    )
    output = run("geocode", layer(uri, rows), MERIDIAN="W3", **fields)
    assert column(output, "dls_legal") == [QUARTER, "16-23-17-W3", None, None]
    assert column(output, "dls_status") == ["ok", "ok", "invalid", "empty"]
    assert "range column" in column(output, "dls_note")[2]


def test_a_date_is_not_read_as_a_description():
    output = run(
        "geocode", layer("None?field=d:date", [[QDate(2016, 10, 17)], [None]]), FIELD="d", MERIDIAN="4"
    )
    assert column(output, "dls_status") == ["invalid", "empty"]
    assert "2016-10-17" in column(output, "dls_note")[0]


@pytest.mark.parametrize(
    ("parameters", "cause"),
    [
        ({"RANGE_FIELD": "legal"}, "which column is the township"),
        ({"FIELD": "other"}, "no field"),
        ({"FIELD": "legal", "RANGE_FIELD": "legal"}, "not both"),
        ({"FIELD": "legal", "MERIDIAN": "W9"}, "no meridian"),
        ({"FIELD": "legal", "MODEL": "/nowhere"}, "no model"),
        ({"FIELD": "legal", "CRS": "EPSG:27700"}, "No shift is known"),
        ({"FIELD": "legal", "CRS": "EPSG:999999"}, "CRS"),
        ({"FIELD": "legal", "GEOMETRY": "line"}, "GEOMETRY"),
        ({"FIELD": "legal", "OUTPUT": "/nowhere/out.gpkg"}, "nowhere"),
    ],
)
def test_wrong_parameters_are_refused_with_the_cause(parameters, cause):
    with pytest.raises(QgsProcessingException, match=cause) as raised:
        run("geocode", texts(QUARTER), **parameters)
    assert "Traceback" not in str(raised.value)


@pytest.mark.parametrize("selected", [False, True])
def test_the_input_is_never_written_over(tmp_path, selected):
    path = tmp_path / "mine.csv"
    path.write_text(f"roll,legal\n1,{QUARTER}\n")
    mine = QgsProject.instance().addMapLayer(QgsVectorLayer(str(path)))
    given = QgsProcessingFeatureSourceDefinition(mine.id(), True) if selected else str(path)
    with pytest.raises(QgsProcessingException, match="also the input"):
        run("geocode", given, FIELD="legal", OUTPUT=str(path))
    assert path.read_text() == f"roll,legal\n1,{QUARTER}\n"


def test_the_settings_are_the_defaults():
    point = layer("Point?crs=EPSG:4269", [[IN_QUARTER]])
    settings.save("ground", "quarter", "padded")
    assert column(run("reversegeocode", point), "dls_legal") == ["NE-16-023-17-W4"]
    assert column(run("reversegeocode", point, LEVEL=1, FORM="canonical"), "dls_legal") == ["16-23-17-W4"]
    settings.save("1908", "quarter", "canonical")
    assert "1908" in column(run("geocode", texts(QUARTER), FIELD="legal"), "dls_note")[0]


def test_a_layer_with_no_crs_is_refused():
    given = layer("Point?crs=EPSG:4269", [[IN_QUARTER]])
    given.setCrs(type(given.crs())())
    with pytest.raises(QgsProcessingException, match="no coordinate system"):
        run("reversegeocode", given)


@pytest.mark.parametrize("name", ["reversegeocode", "overlay"])
def test_broken_shapes_never_stop_a_run(name):
    shapes = [
        "POLYGON ((-112.31 50.96, -112.305 50.964, -112.305 50.96, -112.31 50.964, -112.31 50.96))",
        "POLYGON ((-112.31 50.96, -112.31 50.96, -112.31 50.96, -112.31 50.96))",
        "POLYGON ((-112.31 50.96, -112.3 50.96))",
        "POLYGON ((400000 5600000, 400100 5600000, 400100 5600100, 400000 5600000))",
        "POLYGON EMPTY",
        None,
        "CURVEPOLYGON (CIRCULARSTRING (-112.309 50.962, -112.308 50.963, -112.309 50.962))",
    ]
    given = layer("CurvePolygon?crs=EPSG:4269&field=n:int", list(enumerate(shapes)))
    context = QgsProcessingContext()
    context.setInvalidGeometryCheck(QgsFeatureRequest.InvalidGeometryCheck.GeometryAbortOnInvalid)
    output = processing.run(f"dls:{name}", {"INPUT": given, "OUTPUT": "memory:"}, context=context)["OUTPUT"]
    statuses = dict(zip(column(output, "n"), column(output, "dls_status")))
    assert list(statuses) == list(range(len(shapes)))
    assert [statuses[n] for n in (0, 3, 4, 5, 6)] == ["ok", "outside", "empty", "empty", "ok"]


def test_areas_are_true_in_web_mercator():
    quarter = run("geocode", texts(QUARTER), FIELD="legal", GEOMETRY="polygon", CRS="EPSG:3857")
    measure = QgsDistanceArea()
    measure.setSourceCrs(quarter.crs(), QgsProject.instance().transformContext())
    measure.setEllipsoid("EPSG:7019")
    true_ha = measure.measureArea(next(quarter.getFeatures()).geometry()) / 10_000
    output = run("overlay", quarter, LEVEL="section")
    assert column(output, "dls_legal") == ["16-23-17-W4"]
    assert column(output, "dls_ha") == pytest.approx([true_ha], abs=0.01)


def test_a_traverse_that_does_not_close_has_no_polygon():
    calls = [["S", "10"], ["W", "10"], ["N", "10"], ["E", "9"]]
    parameters = {"START": "NE corner of 16-23-17-W4", "UNITS": "chains", "OUTPUT": "memory:"}
    given = layer("None?field=Bearing:string&field=Distance:string", calls)
    result = processing.run("dls:traverse", {"INPUT": given, **parameters})
    assert (result["STATUS"], result["MISCLOSURE_M"]) == ("open", pytest.approx(20.1168))
    assert not next(result["OUTPUT"].getFeatures()).hasGeometry()
    with pytest.raises(QgsProcessingException, match="Course 1"):
        processing.run("dls:traverse", {"INPUT": given, **parameters, "UNITS": None})


def test_cancel_stops_a_run_between_chunks():
    feedback, shares = QgsProcessingFeedback(), []
    feedback.progressChanged.connect(lambda share: (shares.append(share), feedback.cancel()))
    parameters = {"INPUT": texts(*[QUARTER] * 9000), "FIELD": "legal", "OUTPUT": "memory:"}
    assert processing.run("dls:geocode", parameters, feedback=feedback) == {}
    assert len(shares) == 1 and 0 < shares[0] < 100


def test_a_run_works_off_the_interfaces_thread():
    context, feedback, loop, results = QgsProcessingContext(), QgsProcessingFeedback(), QEventLoop(), {}
    parameters = {"INPUT": texts(QUARTER), "FIELD": "legal", "CRS": "EPSG:26712", "OUTPUT": "memory:"}
    geocode = algorithm("geocode")
    task = QgsProcessingAlgRunnerTask(geocode, parameters, context, feedback)
    task.executed.connect(lambda _, given: (results.update(given), loop.quit()))
    QgsApplication.taskManager().addTask(task)
    loop.exec()
    assert column(context.getMapLayer(results["OUTPUT"]), "dls_legal") == [QUARTER]
    assert "NAD27" in feedback.textLog()


def test_a_system_named_by_its_code_outlives_the_runs_thread():
    unused = "EPSG:26713"  # by any other test, so that QGIS has not yet cached it
    parameters = {"INPUT": texts(QUARTER), "FIELD": "legal", "CRS": unused, "OUTPUT": "memory:"}
    context, feedback, geocode = (
        QgsProcessingContext(),
        QgsProcessingFeedback(),
        algorithm("geocode").create(),
    )
    assert geocode.prepare(parameters, context, feedback)
    with ThreadPoolExecutor(1) as pool:
        pool.submit(geocode.runPrepared, parameters, context, feedback).result()
        geocode.postProcess(context, feedback)
        assert QgsCoordinateReferenceSystem(unused).toWkt()
    time.sleep(0.2)  # QGIS tidies up after Python has seen the thread end.
    assert QgsCoordinateReferenceSystem(unused).toWkt()


def test_the_stored_model_keeps_running():
    model = QgsProcessingModelAlgorithm()
    assert model.fromFile(str(STORED / "lsds_of_parcels.model3"))
    results = processing.run(model, {"table": texts(QUARTER), "overlay:lsds": "memory:"})
    assert sorted(column(results["overlay:lsds"], "dls_legal")) == [
        f"{n:02}-16-23-17-W4" for n in (9, 10, 15, 16)
    ]


@pytest.mark.parametrize(
    ("suffix", "options", "cause"),
    [
        (".kml", {"MODEL": "1908"}, "would pass for real"),
        (".geojson", {"MODEL": "1908", "CRS": "EPSG:4326"}, "would pass for real"),
        (".kml", {"CRS": "EPSG:4267"}, "cannot hold"),
        (".geojson", {"CRS": "PROJ:+proj=utm +zone=12 +ellps=GRS80"}, "cannot hold"),
    ],
)
def test_no_file_gets_a_false_position_or_label(tmp_path, suffix, options, cause):
    with pytest.raises(QgsProcessingException, match=cause):
        run("geocode", texts(QUARTER), FIELD="legal", OUTPUT=str(tmp_path / f"x{suffix}"), **options)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("suffix", [".kml", ".geojson"])
def test_a_projected_system_is_written_where_it_can_be(tmp_path, suffix):
    out = run("geocode", texts(QUARTER), FIELD="legal", OUTPUT=str(tmp_path / f"x{suffix}"), CRS="EPSG:26912")
    x = next(out.getFeatures()).geometry().asPoint().x()
    code, name = ("EPSG:4326", "dls_lon") if suffix == ".kml" else ("EPSG:26912", "dls_x")
    assert (out.crs().authid(), x) == (code, pytest.approx(float(column(out, name)[0])))
