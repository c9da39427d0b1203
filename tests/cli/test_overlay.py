import csv
import io
from pathlib import Path

import geopandas
import pyproj
import pytest
import shapely
from click.testing import CliRunner

import dls_gis
from dls_gis.cli.main import main

SAMPLES = Path(__file__).resolve().parents[2] / "sample_data"


def run(*arguments, status=0):
    result = CliRunner().invoke(main, ["overlay", *map(str, arguments)], catch_exceptions=False)
    assert result.exit_code == status, result.stderr
    return result


def printed(*arguments):
    return list(csv.DictReader(io.StringIO(run(*arguments, "-o", "-").stdout)))


def layer(path, *shapes, crs=4269):
    frame = geopandas.GeoDataFrame({"roll": ["007"] * len(shapes)}, geometry=list(shapes), crs=4269)
    frame.to_crs(crs).to_file(path)
    return path


def centre(legal):
    return dls_gis.locate(legal).geometry.centroid


def test_a_line_lists_its_quarters_in_order(tmp_path):
    line = shapely.LineString([centre("NW-15-23-17-W4"), centre("NW-16-23-17-W4")])
    rows = printed(layer(tmp_path / "in.shp", line, crs=26912))
    assert [(row["roll"], row["dls_legal"], row["dls_order"]) for row in rows] == [
        ("007", "NW-15-23-17-W4", "1"),
        ("007", "NE-16-23-17-W4", "2"),
        ("007", "NW-16-23-17-W4", "3"),
    ]
    # A quarter is 40 chains wide, and the road allowance between the sections is one chain.
    lengths = [float(row["dls_len_m"]) for row in rows]
    assert lengths == pytest.approx([402.3, 804.7, 402.3], rel=0.01)
    assert pyproj.Geod(ellps="GRS80").geometry_length(line) - sum(lengths) == pytest.approx(20.1, abs=0.2)
    assert "dls_ha" not in rows[0]


def test_a_polygon_gives_areas_and_a_second_run_replaces_them(tmp_path):
    lease = shapely.MultiPoint([centre(f"{quarter}-16-23-17-W4") for quarter in ("NE", "NW", "SW", "SE")])
    run(layer(tmp_path / "in.gpkg", lease.convex_hull), "-o", tmp_path / "out.gpkg", "--crs", "EPSG:3400")
    written = geopandas.read_file(tmp_path / "out.gpkg")
    assert list(written["dls_ha"]) == pytest.approx([16.19] * 4, rel=0.02)  # 40 acres
    assert list(written.area / 1e4) == pytest.approx(list(written["dls_ha"]), rel=0.002)
    again = printed(tmp_path / "out.gpkg", "--level", "section")
    assert list(again[0]) == [
        "roll",
        "dls_legal",
        "dls_ha",
        "dls_acc_m",
        "dls_status",
        "dls_note",
        "dls_review",
    ]
    assert {row["dls_legal"] for row in again} == {"16-23-17-W4"}


@pytest.mark.parametrize("suffix", ["xlsx", "gpkg", "shp", "geojson", "fgb", "parquet", "kml", "gpx"])
def test_the_sample_in_each_format(tmp_path, suffix):
    count = len(printed(SAMPLES / "pipeline.geojson"))
    assert f"{count} ok" in run(SAMPLES / "pipeline.geojson", "-o", tmp_path / f"out.{suffix}").stderr
    if suffix == "parquet":
        written = geopandas.read_parquet(tmp_path / "out.parquet")
    else:
        written = geopandas.read_file(tmp_path / f"out.{suffix}", layer="tracks" if suffix == "gpx" else None)
    assert len(written) == count > 5


def test_features_that_cross_nothing_keep_their_rows(tmp_path):
    path = layer(tmp_path / "in.gpkg", shapely.LineString([(0, 0), (1, 1)]), None)
    assert [row["dls_status"] for row in printed(path)] == ["outside", "empty"]
    assert "row 1: outside" in run(path, "-o", tmp_path / "out.gpkg", "--strict", status=1).stderr


def test_an_empty_layer(tmp_path):
    assert "0 rows" in run(layer(tmp_path / "in.gpkg"), "-o", tmp_path / "out.gpkg").stderr


def test_a_table_is_sent_to_convert():
    assert "use convert" in run(SAMPLES / "parcels.csv", "-o", "-", status=1).stderr
