"""A file's label is its data's, and it records how the datum was reached."""

import json
from pathlib import Path

import fiona
import geopandas as gpd
import pytest
from click.testing import CliRunner

import dls_gis
from dls_gis.cli.main import main

SAMPLES = Path(__file__).parents[2] / "sample_data"
JOBS = {
    "descriptions": ["convert", SAMPLES / "parcels.csv"],
    "points": ["convert", SAMPLES / "points.csv", "--from-crs", "EPSG:4269"],
    "overlay": ["overlay", SAMPLES / "pipeline.geojson"],
    "traverse": ["traverse", SAMPLES / "calls.csv", "--from", "NE corner of 16-23-17-W4"],
    "grid": ["grid", "--meridian", "W4", "--township", 23, "--range", 17, "--layers", "townships"],
}


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)))


def recorded_shift(path):
    with fiona.open(path, layer=fiona.listlayers(path)[0]) as layer:
        return layer.tags().get("DLS_GIS_DATUM_SHIFT", "")


def test_a_system_with_no_code_is_not_given_anothers(tmp_path):
    out = tmp_path / "x.geojson"
    assert run(*JOBS["descriptions"], "--crs", "+proj=utm +zone=12 +ellps=GRS80", "-o", out).exit_code == 0
    assert "EPSG::" not in out.read_text()
    first = json.loads(out.read_text())["features"][0]
    expected = [first["properties"]["dls_lon"], first["properties"]["dls_lat"]]
    assert first["geometry"]["coordinates"] == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("job", ["descriptions", "overlay", "traverse", "grid"])
@pytest.mark.parametrize("suffix", [".kml", ".gpx", ".geojson"])
@pytest.mark.parametrize("crs", [[], ["--crs", "EPSG:4326"], ["--crs", "EPSG:26712"]])
def test_the_theory_never_passes_for_ground(tmp_path, job, suffix, crs):
    result = run(*JOBS[job], "--model", "1908", *crs, "-o", tmp_path / f"x{suffix}")
    assert result.exit_code and "would pass for real" in f"{result.output}{result.exception}"
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("job", JOBS)
def test_the_shift_is_recorded(tmp_path, job):
    assert run(*JOBS[job], "--crs", "EPSG:4267", "-o", tmp_path / "old.gpkg").exit_code == 0
    assert recorded_shift(tmp_path / "old.gpkg").count("NAD27 by") == 1
    assert run(*JOBS[job], "-o", tmp_path / "new.gpkg").exit_code == 0
    assert not recorded_shift(tmp_path / "new.gpkg")


@pytest.mark.parametrize("model", ["ground", "1908"])
def test_a_users_own_points_are_shifted_whichever_the_model(tmp_path, model):
    (tmp_path / "in.csv").write_text("lat,lon\n51,-112\n")
    systems = ["--from-crs", "EPSG:4267", "--crs", "EPSG:4269", "--model", model]
    assert run("convert", tmp_path / "in.csv", *systems, "-o", tmp_path / "x.gpkg").exit_code == 0
    # NAD83's longitudes are some 3.3 seconds greater here.
    point = gpd.read_file(tmp_path / "x.gpkg", layer=0).geometry[0]
    assert (-112 - point.x) * 3600 == pytest.approx(3.3, abs=0.3)
    assert "NAD27 by" in recorded_shift(tmp_path / "x.gpkg")


def test_the_corners_record_the_shift_of_their_nad27_columns():
    corners = dls_gis.grid("corners", meridian="W4", townships=23, ranges=17)
    assert "NAD27 by" in corners.attrs["DLS_GIS_DATUM_SHIFT"]
