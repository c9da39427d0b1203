import json
import math
from pathlib import Path

import fiona
import openpyxl
import pytest
from click.testing import CliRunner

from dls_gis.cli.main import main

SAMPLE = Path(__file__).parents[2] / "sample_data" / "calls.csv"
CORNER = "NE corner of 16-23-17-W4"


def traverse(calls, *arguments):
    return CliRunner().invoke(main, ["traverse", str(calls), "--from", CORNER, *map(str, arguments)])


def saved(tmp_path, text, encoding="utf-8"):
    (tmp_path / "calls.csv").write_text(text, encoding=encoding)
    return tmp_path / "calls.csv"


def layer(path, name):
    with fiona.open(path, layer=name) as source:
        return source.schema["geometry"], list(source)


def test_the_sample_to_a_geopackage(tmp_path):
    result = traverse(SAMPLE, "-o", tmp_path / "out.gpkg", "--json")
    report = json.loads(result.stdout)
    # 20 chains square, less a triangle of 20 by 5 and a corner rounded to a radius of 5
    assert report["area_acres"] == pytest.approx((400 - 50 - 25 * (1 - math.pi / 4)) / 10, abs=0.002)
    assert (report["status"], report["start"]) == ("closed", CORNER)
    assert report["precision"] == pytest.approx(report["perimeter_m"] / report["misclosure_m"], rel=0.01)
    kind, (parcel,) = layer(tmp_path / "out.gpkg", "parcel")
    assert (kind, parcel.geometry.type, parcel.properties["area_ha"]) == (
        "Polygon",
        "Polygon",
        report["area_ha"],
    )
    kinds = [course.properties["kind"] for course in layer(tmp_path / "out.gpkg", "courses")[1]]
    assert kinds == ["tie", "line", "line", "curve", "line", "line", "misclosure"]


def test_an_open_figure_is_open_in_the_report_and_in_the_file(tmp_path):
    calls = saved(tmp_path, "bearing,distance\nS,20 ch\nW,20 ch\nN,20 ch\nE,19 ch\n")
    result = traverse(calls, "-o", tmp_path / "out.gpkg")
    assert result.exit_code == 0
    assert "misclosure 20.117 m, precision 1 in 79" in result.stdout
    assert "does not close" in result.stderr
    kind, (parcel,) = layer(tmp_path / "out.gpkg", "parcel")
    assert (kind, parcel.geometry, parcel.properties["status"]) == ("Polygon", None, "open")
    assert traverse(calls, "--strict").exit_code == 1
    assert traverse(calls, "--strict", "--balance").exit_code == 0


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Title 123\n\nBearing;Distance (m)\n180°;402,3360\nO;402,336\n\nN;402,336\nE;402,336\n", "cp1252"),
        ("AZIMUTH\tLENGTH\tunit\n180\t20\tch\n270\t1320\tft\n0\t80\trods\n90\t2000\tlinks\n", "utf-16"),
        ('no,bearing,distance\n1,S,"1,320 ft"\n2,W,1320\'\n3,N 0°00\'00" E,20 ch\n4,E,¼ mile\n', "utf-8-sig"),
    ],
)
def test_forty_acres_as_people_save_them(tmp_path, text, encoding):
    report = json.loads(traverse(saved(tmp_path, text, encoding), "--json").stdout)
    assert (report["area_acres"], report["misclosure_m"], report["precision"]) == (40, 0, None)


def test_a_workbook_of_numbers(tmp_path):
    book = openpyxl.Workbook()
    for row in [("bearing", "distance"), (180, 20), (270, 20.0), (0, 20), (90, 20)]:
        book.active.append(row)
    book.save(tmp_path / "calls.xlsx")
    assert "no unit" in traverse(tmp_path / "calls.xlsx").stderr
    assert "(40.000 acres)" in traverse(tmp_path / "calls.xlsx", "--units", "chains").stdout


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("bearing,distance\nS,20 ch\nW,1,320 ft\nN,20 ch\n", "Row 3 has more cells"),
        ("bearing,distance,distance\nS,20 ch,30 ch\n", "could be the distance"),
        ("bearing,distance\nS,20 ch\nN 100 W,20 ch\n", "Course 2: 'N 100 W'"),
        ("bearing,distance\n", "no "),
    ],
)
def test_bad_calls_write_nothing(tmp_path, text, cause):
    result = traverse(saved(tmp_path, text), "--units", "ft", "-o", tmp_path / "out.gpkg")
    assert (result.exit_code, result.stdout) == (1, "")
    assert cause in result.stderr
    assert not (tmp_path / "out.gpkg").exists()


def test_a_file_is_replaced_only_when_asked(tmp_path):
    runs = [traverse(SAMPLE, "-o", tmp_path / "out.gpkg", *more) for more in ([], [], ["--overwrite"])]
    assert [run.exit_code for run in runs] == [0, 1, 0]
