"""Files as other programs write them. Results are read with other libraries than wrote them."""

import codecs
import csv
import gzip
import io
import json
import zipfile
from xml.etree import ElementTree

import fiona
import openpyxl
import pytest
from click.testing import CliRunner

from dls_gis.cli.main import main

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


@pytest.fixture
def cases(data):
    return data / "cases/files"


def run(*arguments):
    result = CliRunner().invoke(main, list(map(str, arguments)))
    assert result.exit_code == 0, result.output
    assert "Warning" not in result.stderr
    return result


def column(name, *arguments):
    return [row[name] for row in csv.DictReader(io.StringIO(run(*arguments, "-o", "-").stdout))]


@pytest.mark.parametrize(
    ("file", "name", "cells"),
    [
        ("text_like_dates.geojson", "roll", ["4410-02-31"]),
        ("text_like_dates.geojson", "lot", ["12-03-04"]),
        ("primary_key.gpkg", "site_id", ["7041", "9310"]),
        ("no_cpg.shp", "owner", ["Côté Frères", "O’Neil Œuvre"]),
        ("deleted_record.shp", "n", ["a", "c"]),
        ("year_zero.gpkg", "d", ["2020-01-02", "0000-01-01", "2022-03-04"]),
        ("points_in_collection.geojson", "dls_status", ["ok"] * 5),
        ("no_data_point.shp", "dls_status", ["ok", "ok", "empty", "ok", "ok"]),
        ("typed_columns.kmz", "depth", ["41.5", "12.25"]),
        ("zipped_folder.zip", "tag", ["T-17", "T-18"]),
    ],
)
def test_cells_come_back(cases, file, name, cells):
    assert column(name, "convert", cases / file) == cells


def test_a_description_that_looks_like_a_date(cases):
    options = "--column", "legal", "--meridian", "W4"
    assert column("dls_legal", "convert", cases / "legal_like_date.geojson", *options) == [
        "16-12-17-W4",
        "21-10-18-W4",
    ]


@pytest.mark.parametrize(
    ("file", "name", "sizes"),
    [
        ("curved.gpkg", "dls_ha", [0.0, 49.3, 0.6]),
        ("one_point_segment.gpx", "dls_len_m", [69.8, 806.3, 509.0]),
        ("unclosed_ring.geojson", "dls_ha", [11.7, 5.9]),
    ],
)
def test_shapes_that_geos_would_refuse(cases, file, name, sizes):
    assert [round(float(size), 1) for size in column(name, "overlay", cases / file)] == sizes


def test_a_curved_mask(cases, tmp_path):
    run("grid", "--mask", cases / "curved.gpkg", "--layers", "quarters", "-o", tmp_path / "out.gpkg")
    with fiona.open(tmp_path / "out.gpkg", layer="quarters") as layer:
        assert "NE-16-23-17-W4" in {one.properties["legal"] for one in layer}


def test_keys_stay_keys(cases, tmp_path):
    run("convert", cases / "primary_key.gpkg", "-o", tmp_path / "out.gpkg")
    with fiona.open(tmp_path / "out.gpkg", layer="out") as layer:
        assert [one.id for one in layer] == ["7041", "9310"]
    point = {"type": "Point", "coordinates": [-112.31, 50.963]}
    features = [{"type": "Feature", "id": key, "properties": {}, "geometry": point} for key in (90, 7)]
    (tmp_path / "in.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    run("convert", tmp_path / "in.geojson", "-o", tmp_path / "out.geojson")
    assert [one["id"] for one in json.loads((tmp_path / "out.geojson").read_bytes())["features"]] == [90, 7]


def test_local_times_in_a_workbook(cases, tmp_path):
    run("convert", cases / "summer_winter.geojson", "-o", tmp_path / "out.xlsx")
    _, *cells = next(openpyxl.load_workbook(tmp_path / "out.xlsx").active.iter_cols(values_only=True))
    assert cells == ["2024-01-15T20:30:00-07:00", "2024-07-15T20:30:00-06:00"]


def test_waypoints_keep_their_names(cases, tmp_path):
    for name in ("out.gpx", "out.kml"):
        run("convert", cases / "waypoints.gpx", "-o", tmp_path / name)
    gate, other = ElementTree.parse(tmp_path / "out.gpx").findall("{*}wpt")
    said = [gate.findtext(f"{{*}}{tag}") for tag in ("name", "ele", "time", "sym")]
    assert said == ["Gate 1", "741.5", "2024-05-01T10:00:00Z", "Flag, Blue"]
    assert other.findtext("{*}name") == "007"
    marks = ElementTree.parse(tmp_path / "out.kml").findall(".//{*}Placemark")
    assert [mark.findtext("{*}name") for mark in marks] == ["Gate 1", "007"]


def test_text_in_brackets_stays_text(cases, tmp_path):
    run("convert", cases / "bracket_text.csv", "-o", tmp_path / "out.geojson")
    features = json.loads((tmp_path / "out.geojson").read_bytes())["features"]
    assert "[1]" in [cell for one in features for cell in one["properties"].values()]


def test_what_came_from_excel_opens_there_again(cases, tmp_path):
    run("convert", cases / "from_excel.csv", "-o", tmp_path / "out.csv")
    written = (tmp_path / "out.csv").read_bytes()
    assert written.startswith(codecs.BOM_UTF8) and "Côté".encode() in written


def test_measures_are_kept_without_a_word(cases, tmp_path):
    assert "M values" not in run("convert", cases / "measured.gpkg", "-o", tmp_path / "out.gpkg").stderr


@pytest.mark.parametrize("maker", ["Mac", "geodatabase", "inside of a geodatabase"])
def test_zips(cases, tmp_path, maker):
    source = tmp_path / "sites.gdb"
    schema = {"geometry": "Point", "properties": {"n": "str"}}
    with fiona.open(source, "w", "OpenFileGDB", schema, "EPSG:4269") as layer:
        point = {"type": "Point", "coordinates": [-112.31, 50.963]}
        layer.writerecords({"geometry": point, "properties": {"n": name}} for name in "ac")
    with zipfile.ZipFile(tmp_path / "in.zip", "w") as archive:
        for file in cases.glob("deleted_record.*") if maker == "Mac" else source.iterdir():
            archive.write(file, file.name if "inside" in maker else f"{file.parent.name}/{file.name}")
            archive.writestr(f"__MACOSX/{file.parent.name}/._{file.name}", b"\0\5\26\7")
    assert column("n", "convert", tmp_path / "in.zip") == ["a", "c"]
    assert column("OBJECTID", "convert", source) == ["1", "2"]


def shapefile_of(path, properties, cells):
    point = {"type": "Point", "coordinates": [-112.31, 50.963]}
    with fiona.open(
        path, "w", "ESRI Shapefile", {"geometry": "Point", "properties": properties}, "EPSG:4269"
    ) as layer:
        layer.writerecords({"geometry": point, "properties": dict(zip(properties, row))} for row in cells)
    return path


def test_a_day_that_never_was_in_a_shapefile(tmp_path):
    cells = [("a", "2020-01-02"), ("gone", "2020-01-03"), ("c", None), ("d", "2020-01-04")]
    path = shapefile_of(tmp_path / "in.shp", {"n": "str:4", "seen": "date"}, cells)
    table = path.with_suffix(".dbf")
    table.write_bytes(table.read_bytes().replace(b"20200104", b"20200231").replace(b" gone", b"*gone"))
    assert column("seen", "convert", path) == ["2020-01-02", "", "2020-02-31"]


def test_numbers_that_gdal_would_change_in_geojson(tmp_path):
    rows = [{"id": 10**24 + 1, "open": True}, {"id": 2, "open": 3}]
    features = [
        {"type": "Feature", "properties": {**row, "legal": "NE-16-23-17-W4"}, "geometry": None}
        for row in rows
    ]
    (tmp_path / "in.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    assert column("id", "convert", tmp_path / "in.geojson") == [str(10**24 + 1), "2"]
    assert column("open", "convert", tmp_path / "in.geojson") == ["TRUE", "3"]


def test_a_sound_file_is_not_called_damaged(tmp_path):
    path = shapefile_of(tmp_path / "in.shp", {"n": "str"}, ["a"])
    path.with_suffix(".prj").write_text('PROJCS["broken",GEOG')
    (tmp_path / "in.csv.gz").write_bytes(gzip.compress(b"legal"))
    for name, cause in (("in.shp", ".prj file"), ("in.csv.gz", "Unpack it")):
        said = CliRunner().invoke(main, ["convert", str(tmp_path / name), "-o", "-"]).stderr
        assert cause in said and "is damaged" not in said


def test_a_column_of_geojson_that_mixes_types(tmp_path):
    cells = ["12A", 12, "007", [1, {"a": None}], True, "[1]", None, 10**24 + 1, 'Côté "x"', ""]
    rows = [{"lot": cell, "legal": "NE-16-23-17-W4"} for cell in cells]
    features = [{"type": "Feature", "properties": row, "geometry": None} for row in rows]
    (tmp_path / "in.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    run("convert", tmp_path / "in.geojson", "-o", tmp_path / "out.geojson")
    back = json.loads((tmp_path / "out.geojson").read_bytes())["features"]
    assert [one["properties"]["lot"] for one in back] == cells

    del features[0]["type"]
    (tmp_path / "in.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    assert "1 of 10 features" in run("convert", tmp_path / "in.geojson", "-o", "-").stderr
