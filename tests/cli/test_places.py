"""The commands locate, describe and grid."""

import json
import subprocess
import sys

import geopandas as gpd
import pytest
from click.testing import CliRunner

import dls_gis
from dls_gis.cli.main import COMMANDS, main

BOOK_LON = -(112 + 18 / 60 + 9.78 / 3600)


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False, prog_name="dls-gis")


def records(*arguments):
    result = run(*arguments, "--json")
    assert result.exit_code == 0, result.stderr
    return [json.loads(line) for line in result.stdout.splitlines()]


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help(command):
    assert f"Usage: dls-gis {command}" in run(command, "--help").stdout


def test_locate_prints_a_line_for_each_parcel():
    found = records("locate", "16-23-17-W4", "NW and SE 4-29-11-W3", "--model", "1908")
    assert [record["legal"] for record in found] == ["16-23-17-W4", "NW-4-29-11-W3", "SE-4-29-11-W3"]
    assert found[0]["corners"]["NE"]["lon"] == pytest.approx(BOOK_LON, abs=3e-6)
    assert {"lat", "lon", "accuracy_m", "system", "area_ha"} <= set(found[0])


@pytest.mark.parametrize("words", ["NE 16-23-17-W4", "NE 16-23-17 W4M", "NE 16 23 17 W4"])
def test_an_unquoted_description_is_one(words):
    assert [record["legal"] for record in records("locate", *words.split())] == ["NE-16-23-17-W4"]


@pytest.mark.parametrize(("text", "cause"), [("NE-37-23-17-W4", "section 37"), ("SW-1-2-3", "meridian")])
def test_a_bad_text_does_not_stop_the_others(text, cause):
    result = run("locate", text, "NE-16-23-17-W4")
    assert result.exit_code == 1
    assert cause in result.stderr
    assert result.stdout.startswith("NE-16-23-17-W4")


def test_the_books_corrections_and_history():
    [moved] = records("locate", "16-23-17-W4", "--model", "1908", "--observed", "W4=-110.01")
    assert moved["corners"]["NE"]["lon"] == pytest.approx(BOOK_LON - 0.01, abs=3e-6)
    [record] = records("locate", "16-23-17-W4", "--history")
    assert record["history"]["NE"]["book_1908"]["lon"] == pytest.approx(BOOK_LON, abs=3e-6)
    assert "NAD27 by" in run("locate", "16-23-17-W4", "--history").stdout


def test_describe_takes_a_negative_longitude_and_other_spellings():
    [lsd] = records("locate", "09-16-23-17-W4", "--crs", "EPSG:26912")
    for point in (
        [lsd["lat"], lsd["lon"]],
        [f"{lsd['lat']}, {lsd['lon']}"],
        [f"{lsd['lat']}N", f"{-lsd['lon']}W"],
        [lsd["x"], lsd["y"], "--xy", "--crs", "EPSG:26912"],
    ):
        assert records("describe", *point)[0]["legal"] == "09-16-23-17-W4"
    assert "Range Road 173" in run("describe", lsd["lat"], lsd["lon"]).stdout


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        ("locate 6-23-29-W4", 1, "Fifth Meridian"),
        ("locate 16-23-17-W4 --crs EPSG:0", 1, "coordinate system"),
        ("locate 16-23-17-W4 --height-ft 100", 2, "--model 1908"),
        ("describe 50.9 112.3", 1, "minus sign"),
        ("describe nan -112", 1, "finite"),
        ("describe 408075 5646380 --crs EPSG:26912", 1, "--xy"),
        ("describe 50.9", 2, "latitude and a longitude"),
        ("describe 50.9 -112 --jsn", 2, "--jsn"),
        ("grid -o x.gpkg", 2, "Choose the area"),
        ("grid --meridian W4 --township 1 --range 1 --layers acres -o x.gpkg", 1, "acres"),
        ("grid --meridian W4 --township 1 --range 1 -o x.doc", 1, ".gpkg"),
        ("grid --mask missing.gpkg -o x.gpkg", 1, "missing.gpkg"),
    ],
)
def test_failures_name_the_cause(arguments, status, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = run(*arguments.split())
    assert (result.exit_code, result.stdout) == (status, "")
    assert cause in result.stderr
    assert not list(tmp_path.iterdir())


def test_grid_by_mask_and_overwrite(tmp_path):
    mask, output = tmp_path / "mask.geojson", tmp_path / "grid.gpkg"
    dls_gis.geocode(["04-16-23-17-W4"], crs=4326).to_file(mask)
    command = ("grid", "--mask", mask, "--layers", "sections,lsds", "-o", output)
    assert run(*command).exit_code == 0
    assert gpd.read_file(output, layer="lsds").legal.tolist() == ["04-16-23-17-W4"]
    assert "--overwrite" in run(*command).stderr
    assert run(*command, "--overwrite").exit_code == 0
    assert run("grid", "--mask", mask, "--layers", "lsds", "-o", mask, "--overwrite").exit_code == 1


def test_one_locate_loads_no_heavy_library():
    code = "import sys, dls_gis; dls_gis.locate('NE-16-23-17-W4').corners; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout.split()
    assert not {"pandas", "shapely", "pyproj", "pyarrow", "dls_gis.fieldwork"} & set(loaded)


@pytest.mark.parametrize(
    "output", ["a.gpkg", "a.gpkg --engine fiona", "a.shp", "a.geojson", "a.fgb", "a.parquet", "a.kml"]
)
def test_a_grid_is_written_by_the_real_process_which_loads_no_pandas(output, tmp_path):
    command = f"grid --meridian W4 --township 22 --range 29 --crs EPSG:4267 -o {output}"
    arguments = [sys.executable, "-X", "importtime", "-m", "dls_gis", *command.split()]
    result = subprocess.run(arguments, cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr[-2000:]
    assert "pandas.core" not in result.stderr
    assert list(tmp_path.iterdir())
