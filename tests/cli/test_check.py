import csv
import io

import fiona
import geopandas
import openpyxl
import pyproj
import pytest
import shapely
from click.testing import CliRunner

import dls_gis
from dls_gis.cli.main import main

REGISTER = """Well,Legal,Lat,Long
007,NE-16-23-17-W4,50.963,-112.3090
008,NE-16-17-23-W4,50.963,-112.3090
009,NE-16-23-17-W4,50.963,112.3090
010,NE-16-23-17-W4,,
011,see file,50.963,-112.3090
"""
CAUSES = ["", "swapped", "sign", "", ""]


def run(*arguments, text=None):
    return CliRunner().invoke(main, ["check", *map(str, arguments)], input=text, catch_exceptions=False)


def rows_of(text, *options):
    result = run("-", "-o", "-", *options, text=text)
    assert result.exit_code == 0, result.stderr
    return list(csv.DictReader(io.StringIO(result.stdout)))


def test_the_users_values_come_back_as_they_were():
    rows = rows_of(REGISTER)
    assert [",".join(list(row.values())[:4]) for row in rows] == REGISTER.splitlines()[1:]
    assert [row["dls_cause"] for row in rows] == CAUSES
    assert [row["dls_off_m"] == "" for row in rows] == [False, False, False, True, True]
    assert rows[4]["dls_at"] == "16-16-23-17-W4"


def test_the_summary_counts_the_causes_and_strict_review_fails_on_them():
    said = run("-", "-o", "-", text=REGISTER).stderr
    assert "Compared 3 rows: 1 agree" in said and "1 swapped" in said and "1 sign" in said
    two = "\n".join(REGISTER.splitlines()[:3])
    assert [run("-", "-o", "-", flag, text=two).exit_code for flag in ("--strict", "--strict-review")] == [
        0,
        1,
    ]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Qtr,Sec,Twp,Rge,Mer,Latitude,Longitude\nNE,16,23,18,4,50.963,-112.309", ""),
        ('Legal,GPS\nNE-16-23-18-W4,"50.963, -112.309"', ""),
        ('a,b,c\nNE-16-23-18-W4,"50.963, -112.309","50, -110"', "--column a --pair b"),
        ("Legal,Easting,Northing,Zone\nNE-16-23-18-W4,408070,5646380,12", ""),
        ("Legal,a,b\nNE-16-23-18,408070,5646380", "--x a --y b --from-crs EPSG:26912 --meridian W4"),
    ],
)
def test_both_sides_are_found_however_they_are_given(text, options):
    (row,) = rows_of(text, *options.split())
    assert (row["dls_cause"], row["dls_at"]) == ("range", "NE-16-23-17-W4")


@pytest.mark.parametrize(
    ("text", "lacking"), [("Legal\nNE-16-23-17-W4", "positions"), ("lat,lon\n50.9,-112.3", "descriptions")]
)
def test_a_table_with_one_side_is_refused(text, lacking):
    result = run("-", "-o", "-", text=text)
    assert result.exit_code != 0 and f"give no {lacking}" in result.stderr


@pytest.mark.parametrize("suffix", [".gpkg", ".shp", ".geojson", ".fgb"])
def test_a_gis_file_has_the_points_and_a_line_from_each_stray_one(tmp_path, suffix):
    out = tmp_path / f"out{suffix}"
    assert run("-", "-o", out, text=REGISTER).exit_code == 0
    lines_in = {"fp": out, "layer": "out_lines"} if suffix == ".gpkg" else {"fp": out.with_stem("out_lines")}
    with fiona.open(out) as points, fiona.open(**lines_in) as lines:
        assert [point.properties["dls_cause"] or "" for point in points] == CAUSES
        line, other = lines
    assert (line.properties["row"], other.properties["row"]) == (3, 4)
    start, end = line.geometry.coordinates
    assert start == pytest.approx((-112.309, 50.963))
    assert (
        dls_gis.geocode(["NE-16-17-23-W4"], "polygon").geometry[0].exterior.distance(shapely.Point(end))
        < 1e-6
    )
    length = pyproj.Geod(ellps="GRS80").inv(*start, *end)[2]
    assert line.properties["dls_off_m"] == pytest.approx(length, abs=1)


def test_a_layer_keeps_its_shapes_and_its_system(tmp_path):
    shapes = geopandas.GeoSeries.from_xy([408070] * 2, [5646380] * 2, crs=26912)
    source, out = tmp_path / "in.gpkg", tmp_path / "out.gpkg"
    geopandas.GeoDataFrame({"LLD": ["NE-16-23-17-W4", "NE-17-23-17-W4"]}, geometry=shapes).to_file(source)
    assert run(source, "-o", out).exit_code == 0
    points, lines = (geopandas.read_file(out, layer=name, engine="fiona") for name in ("out", "out_lines"))
    assert points.crs == lines.crs == shapes.crs and points.geometry.equals(shapes)
    assert points.dls_cause.tolist() == ["", "section"]
    assert lines.length[0] == pytest.approx(points.dls_off_m[1], rel=1e-3)


def test_a_checked_file_can_be_checked_again(tmp_path):
    first, second = tmp_path / "first.xlsx", tmp_path / "second.xlsx"
    assert run("-", "-o", first, text=REGISTER).exit_code == 0 and run(first, "-o", second).exit_code == 0
    assert list(openpyxl.load_workbook(first).active.values) == list(
        openpyxl.load_workbook(second).active.values
    )


def test_a_point_that_cannot_be_read_is_flagged_and_a_blank_one_is_not():
    rows = rows_of(REGISTER + "012,NE-16-23-17-W4,about 51,-112.3090\n")
    assert [rows[at]["dls_review"] for at in (3, 5)] == ["", "unread"]


def test_a_column_of_nts_units_is_found_beside_coordinates():
    table = "Well,lat,lon\nb-72-K/93-P-8,55.477,-120.273\nb-72-K/93-P-9,55.477,-120.273\n"
    rows = rows_of(table)
    assert [(row["dls_at"], row["dls_review"]) for row in rows] == [
        ("b-72-K/93-P-8", ""),
        ("b-72-K/93-P-8", "conflict"),
    ]
    # Only where they would be placed do they compete with the coordinates.
    runs = [
        CliRunner().invoke(main, ["convert", "-", "-o", "-", "--kinds", kinds], input=table)
        for kinds in ("dls", "all")
    ]
    assert [result.exit_code for result in runs] == [0, 1] and "--column Well" in runs[1].stderr
