"""The algorithms under `qgis_process`, which has no interface."""

import shutil
from pathlib import Path

import geopandas as gpd
import pyogrio
import pytest
from click.testing import CliRunner

import dls_gis
from dls_gis.cli.main import main

TESTS = Path(__file__).parents[1]
SAMPLES = TESTS.parent / "sample_data"


@pytest.fixture
def run(installation, tmp_path):
    def run(algorithm, output="OUTPUT", **parameters):
        path = tmp_path / f"{len(list(tmp_path.glob('*.gpkg')))}.gpkg"
        arguments = (f"--{name}={value}" for name, value in {**parameters, output: path}.items())
        done = installation.process("run", algorithm, *arguments)
        assert done.returncode == 0, done.stdout + done.stderr
        return path

    return run


def test_every_algorithm_runs_with_the_profiles_settings(installation, run):
    with (installation.profile / "QGIS/QGIS3.ini").open("a") as settings:
        settings.write("\n[dominion_land_survey]\nlevel=section\n")
    located = run("dls:geocode", INPUT=SAMPLES / "parcels.csv", FIELD="legal", GEOMETRY="polygon")
    assert gpd.read_file(located)["dls_legal"][0] == "NE-16-23-17-W4"
    assert gpd.read_file(run("dls:reversegeocode", INPUT=located))["dls_legal"][0] == "16-23-17-W4"
    crossed = run("dls:overlay", INPUT=SAMPLES / "pipeline.geojson", LEVEL="township")
    assert set(gpd.read_file(crossed)["dls_legal"]) == {"23-17-W4"}
    parcel = run("dls:traverse", INPUT=SAMPLES / "calls.csv", START="NE corner of 16-23-17-W4")
    assert gpd.read_file(parcel).is_valid.tolist() == [True]
    grid = run("dls:grid", MERIDIAN="W4", TOWNSHIPS="23", RANGES="17", LAYERS="sections,lsds")
    assert [pyogrio.read_info(grid, layer=name)["features"] for name in ("sections", "lsds")] == [36, 576]


def test_the_stored_model_runs(run):
    path = run(str(TESTS / "stored/lsds_of_parcels.model3"), "overlay:lsds", table=SAMPLES / "parcels.csv")
    assert "16-16-23-17-W4" in set(gpd.read_file(path)["dls_legal"])


def test_the_command_line_and_the_plugin_replace_each_others_grids(installation, run):
    path = run("dls:grid", MERIDIAN="W4", TOWNSHIPS="23", RANGES="17")
    dls_gis.export_grid(path, "lsds", meridian="W4", townships=23, ranges=17, overwrite=True)
    done = installation.process("run", "dls:grid", "--MERIDIAN=E2", "--LAYERS=0", f"--OUTPUT={path}")
    assert done.returncode == 0, done.stderr
    assert pyogrio.list_layers(path)[:, 0].tolist() == ["townships", "layer_styles"]


def test_canadas_grid_is_used_where_qgis_has_it(run, shared, tmp_path):
    (tmp_path / ".local/share/proj").mkdir(parents=True)
    shutil.copy(shared / "ground/ca_nrc_ntv1_can.tif", tmp_path / ".local/share/proj")
    path = run("dls:geocode", INPUT=SAMPLES / "parcels.csv", FIELD="legal", CRS="EPSG:26712")
    found, fitted = gpd.read_file(path).iloc[0], dls_gis.locate("NE-16-23-17-W4", crs="EPSG:26712")
    assert "Canadian grid" in found["dls_note"]
    assert (found["dls_x"], found["dls_y"]) == pytest.approx((fitted.x, fitted.y), abs=1.5)


def command(*arguments):
    done = CliRunner().invoke(main, list(map(str, arguments)))
    assert done.exit_code == 0, done.output


@pytest.mark.parametrize("as_layer", [False, True])
def test_a_check_is_the_commands(run, tmp_path, as_layer):
    given = SAMPLES / "register.csv"
    if as_layer:
        command("check", given, "-o", tmp_path / "points.geojson")
        given = tmp_path / "utm.fgb"
        gpd.read_file(tmp_path / "points.geojson").dropna(subset="geometry").to_crs(26912).to_file(given)
    command("check", given, "-o", tmp_path / "theirs.gpkg")
    ours = run("dls:check", INPUT=given, LINES=tmp_path / "lines.gpkg")
    for path, layer in ((ours, 0), (tmp_path / "lines.gpkg", "theirs_lines")):
        found, expected = gpd.read_file(path), gpd.read_file(tmp_path / "theirs.gpkg", layer=layer)
        assert list(found) == list(expected) and found["dls_cause"].any()
        for name in ("dls_legal", "dls_off_m", "dls_at", "dls_cause", "dls_note"):
            assert found[name].equals(expected[name]), name
        assert found.crs == expected.crs and found.total_bounds == pytest.approx(expected.total_bounds)


@pytest.mark.parametrize(
    ("parameter", "name"),
    [
        ("INPUT", "ab_ats_quarter.geojson"),
        ("INPUT", "mb_legal_descriptions.csv"),
        ("POSTS", "ab_ATS_V4_1.SEQ"),
    ],
)
def test_a_calibration_is_the_commands(installation, tmp_path, parameter, name):
    given, ours, theirs = (
        TESTS / "data/official" / name,
        tmp_path / "ours.dlsmodel",
        tmp_path / "theirs.dlsmodel",
    )
    command("calibrate", given, "-o", theirs, "--credit", "A province")
    done = installation.process(
        "run", "dls:calibrate", f"--{parameter}={given}", "--CREDIT=A province", f"--OUTPUT={ours}"
    )
    assert done.returncode == 0, done.stderr
    assert ours.read_bytes() == theirs.read_bytes()
