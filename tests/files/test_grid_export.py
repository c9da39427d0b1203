import sqlite3
import subprocess
from contextlib import closing
from xml.etree import ElementTree

import fiona
import geopandas as gpd
import pytest
from geopandas.testing import assert_geodataframe_equal

import dls_gis

AREA = {"meridian": "W2", "townships": "18-19", "ranges": "12-13"}
SURVEY_LAYERS = ["townships", "sections", "quarters", "road_allowances", "corners", "lines", "jogs"]


@pytest.fixture(scope="module")
def geopackage(tmp_path_factory):
    return dls_gis.export_grid(
        tmp_path_factory.mktemp("grid") / "grid.gpkg", meridian="W4", townships="22-23", ranges=17
    )[0]


def test_fiona_reads_every_layer(geopackage):
    assert set(fiona.listlayers(geopackage)) == {*SURVEY_LAYERS, "layer_styles"}
    for name, count in zip(SURVEY_LAYERS, (2, 72, 288, 108, 78, 2, 1)):
        with fiona.open(geopackage, layer=name) as layer:
            assert (len(list(layer)), layer.crs.to_epsg()) == (count, 4269)


def test_it_has_indexes_styles_and_metadata(geopackage):
    with closing(sqlite3.connect(geopackage)) as database:
        indexed = database.execute(
            "SELECT table_name FROM gpkg_extensions WHERE extension_name = 'gpkg_rtree_index'"
        )
        assert {name for (name,) in indexed} == set(SURVEY_LAYERS)
        styles = dict(database.execute("SELECT f_table_name, styleQML FROM layer_styles WHERE useAsDefault"))
        metadata = " ".join(text for (text,) in database.execute("SELECT metadata FROM gpkg_metadata"))
    assert set(styles) == set(SURVEY_LAYERS)
    assert ElementTree.fromstring(styles["sections"]).find(".//rendering").get("scaleVisibility") == "1"
    for expected in ('FORMAT_VERSION">1<', 'MODEL">ground<', "95%", "Government of Alberta"):
        assert expected in metadata


def test_gdals_validator_passes_it(geopackage, system_gdal):
    validator = ["/usr/bin/python3", "-m", "osgeo_utils.samples.validate_gpkg"]
    result = subprocess.run(
        [*validator, "--warning-as-error", "--extra", geopackage], capture_output=True, text=True
    )
    assert result.returncode == 0, result.stdout + result.stderr


def test_both_engines_write_the_same_features(tmp_path):
    for engine in ("pyogrio", "fiona"):
        dls_gis.export_grid(tmp_path / f"{engine}.gpkg", **AREA, engine=engine, crs=26713)
    for layer in SURVEY_LAYERS:
        first, second = (
            gpd.read_file(tmp_path / f"{engine}.gpkg", layer=layer) for engine in ("pyogrio", "fiona")
        )
        assert_geodataframe_equal(first, second, check_dtype=False)
        assert first.crs == 26713


@pytest.mark.parametrize("suffix", [".gpkg", ".shp", ".geojson", ".fgb", ".parquet"])
def test_each_format_holds_the_grid(tmp_path, suffix):
    [path] = dls_gis.export_grid(tmp_path / f"grid{suffix}", "sections", **AREA)
    written = gpd.read_parquet(path) if suffix == ".parquet" else gpd.read_file(path, layer=0)
    written, expected = (
        frame.set_index("legal").sort_index() for frame in (written, dls_gis.grid("section", **AREA))
    )
    assert written.index.equals(expected.index)
    assert set(written.columns) == set(expected.columns)
    assert written.area_ha.tolist() == pytest.approx(expected.area_ha.tolist())
    assert all(a.hausdorff_distance(b) < 1e-6 for a, b in zip(written.geometry, expected.geometry))


@pytest.mark.parametrize("suffix", [".gpkg", ".shp", ".geojson", ".fgb", ".parquet", ".kml"])
def test_every_layer_goes_into_every_format_even_when_empty(tmp_path, suffix):
    done = {}
    paths = dls_gis.export_grid(
        tmp_path / f"grid{suffix}", "all", meridian="W4", townships=24, ranges=17, progress=done.__setitem__
    )
    assert len(paths) == (1 if suffix in (".gpkg", ".kml") else 8)
    assert all(path.stat().st_size for path in paths)
    assert list(done.values()) == [1] * 8


def test_the_1908_grid_says_that_it_is_theory(tmp_path):
    [path] = dls_gis.export_grid(tmp_path / "book.gpkg", "townships", **AREA, model="1908")
    assert "1908 theory" in gpd.read_file(path, layer="townships").crs.name
