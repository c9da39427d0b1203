"""The algorithms in a real QGIS, against the library's answers, which come by way of pyproj and shapely."""

import csv
import json
import sqlite3
from contextlib import closing
from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd
import pyogrio
import pytest
import shapely

import dls_gis
from dls_gis.frames.traverse import traverse
from tools.qgis_harness import Installation, why_unavailable

SAMPLES = Path(__file__).parents[2] / "sample_data"
START = "NE corner of 16-23-17-W4"
SYSTEMS = ["EPSG:4269", "EPSG:3857", "EPSG:26712", "EPSG:4267"]
GEOCODINGS = {
    "points": {},
    "polygons": {"geometry": "polygon"},
    "exploded": {"explode": True, "meridian": "W5", "geometry": "polygon"},
    "utm": {"crs": "EPSG:26912"},
    "nad27": {"crs": "EPSG:26712", "geometry": "polygon"},
    "book": {"model": "1908"},
}
SHAPES = {
    "lines": [
        "LINESTRING (-112.3252 50.9531, -112.3105 50.9604, -112.2768 50.9745)",
        "LINESTRING Z (-110.05 51 700, -109.95 51.04 710, -110.02 51.02 720, -110.03 50.99 730)",
        "MULTILINESTRING ((-105 49.02, -105.01 48.9), (-105.1 49.1, -105.12 49.11))",
        "LINESTRING (-100 40, -100.1 40.1)",
        None,
    ],
    "areas": [
        "POLYGON ((-112.35 50.9, -112.25 50.91, -112.3 50.97, -112.35 50.9),"
        " (-112.31 50.92, -112.29 50.92, -112.3 50.94, -112.31 50.92))",
        "POLYGON ((-106 52, -105.98 52.02, -105.98 52, -106 52.02, -106 52))",
        None,
    ],
}
GRIDS = {
    "numbers": {"meridian": "W4", "townships": "22-23", "ranges": "17", "layers": "all"},
    "at_meridian": {"meridian": "W4", "townships": "18-19", "ranges": "29-30", "crs": "EPSG:26712"},
    "older_system": {"meridian": "W2", "townships": "18-19", "ranges": "1-6"},
    "in_1908": {"meridian": "E1", "townships": "2", "ranges": "1", "model": "1908"},
    "box": {"bbox": (-112.33, 50.95, -112.28, 50.98)},
    "masked": {"mask": "lines_3857"},
}


def _inputs(data):
    with (data / "notation/descriptions.tsv").open(encoding="utf-8", newline="") as file:
        texts = [row["text"] for row in csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)]
    tables = {"texts": pd.DataFrame({"text": [*texts, None]})}
    chance = np.random.default_rng(5)
    points = [*shapely.points(chance.uniform(-119, -97, 500), chance.uniform(48.6, 57, 500)), None]
    shapes = {"points": points, **{name: shapely.from_wkt(wkt) for name, wkt in SHAPES.items()}}
    for name, column in shapes.items():
        frame = gpd.GeoDataFrame({"row": range(len(column))}, geometry=list(column), crs=4269)
        tables |= {f"{name}_{crs[5:]}": frame.to_crs(crs) for crs in SYSTEMS}
    return tables


def _grid_parameters(options, folder):
    parameters = {key.upper(): value for key, value in options.items()}
    if "bbox" in options:
        parameters["EXTENT"] = "{0},{2},{1},{3} [EPSG:4326]".format(*parameters.pop("BBOX"))
    if "mask" in options:
        parameters["MASK"] = str(folder / f"{options['mask']}.gpkg")
    if "layers" in options:
        parameters["LAYERS"] = list(range(8))
    return parameters


def _jobs(folder):
    jobs = {
        f"grid_{name}": ("dls:grid", _grid_parameters(options, folder)) for name, options in GRIDS.items()
    }
    for name, options in GEOCODINGS.items():
        parameters = {key.upper(): value for key, value in options.items()}
        jobs[f"geocode_{name}"] = (
            "dls:geocode",
            {"INPUT": str(folder / "texts.gpkg"), "FIELD": "text", **parameters},
        )
    for crs in SYSTEMS:
        for kind in ("points", *SHAPES):
            name = f"{kind}_{crs[5:]}"
            given = {"INPUT": str(folder / f"{name}.gpkg")}
            jobs[f"reverse_{name}"] = "dls:reversegeocode", given
            if kind in SHAPES:
                jobs[f"overlay_{name}"] = "dls:overlay", given
        courses = {"COURSES": str(folder / f"courses_{crs[5:]}.gpkg"), "CRS": crs}
        jobs[f"traverse_{crs[5:]}"] = (
            "dls:traverse",
            {"INPUT": str(SAMPLES / "calls.csv"), "START": START, **courses},
        )
    return jobs


@pytest.fixture(scope="module")
def made(tmp_path_factory, data):
    """Gives the path of a job's input or output, by name."""
    if why_unavailable():
        pytest.skip(why_unavailable())
    folder = tmp_path_factory.mktemp("jobs")
    for name, table in _inputs(data).items():
        pyogrio.write_dataframe(table, folder / f"{name}.gpkg", dataset_options={"VERSION": "1.2"})
    (folder / "jobs.json").write_text(json.dumps(_jobs(folder)))
    with Installation(folder).start(DLS_JOBS=str(folder)) as qgis:
        qgis.check(Path(__file__).with_name("processing_jobs.py"), "test_run_the_jobs")

    def path(name):
        assert not (folder / f"{name}.error").exists(), (folder / f"{name}.error").read_text()
        return folder / f"{name}.gpkg"

    return path


def assert_same(found, expected):
    # Where rows repeat, the input's row number is kept as a field.
    found = found.drop(columns="fid", errors="ignore")
    fields = [list(frame.columns.drop("geometry", errors="ignore")) for frame in (found, expected)]
    assert fields[0] == fields[1]
    assert len(found) == len(expected)
    for name in expected.columns.drop("geometry", errors="ignore"):
        ours, theirs = (frame[name].to_numpy(object, na_value=None).tolist() for frame in (found, expected))
        close = 1e-8 if "_l" in name and "len" not in name else 0.011 if name.endswith("_m") else 1.1e-4
        assert ours == pytest.approx(theirs, abs=close), name
    if "geometry" in expected:
        assert found.crs.equals(expected.crs, ignore_axis_order=True) or "1908" in found.crs.name
        # QGIS writes a missing geometry as an empty one.
        assert (found.geometry.isna() | found.geometry.is_empty).tolist() == expected.geometry.isna().tolist()
        apart = shapely.hausdorff_distance(found.geometry.to_numpy(), expected.geometry.to_numpy())
        assert np.nanmax([0, *apart]) < (0.01 if expected.crs.is_projected else 1e-7)


@pytest.mark.parametrize("name", GEOCODINGS)
def test_every_example_of_notation_is_geocoded_alike(made, name):
    texts = pyogrio.read_dataframe(made("texts"))
    expected = dls_gis.geocode(texts["text"], **GEOCODINGS[name])
    expected.insert(0, "text", texts["text"].str.removeprefix("\ufeff"))  # Qt drops it on reading.
    assert {"ok", "empty", "invalid", "not_dls", "ambiguous"} <= set(expected["dls_status"])
    assert_same(gpd.read_file(made(f"geocode_{name}")), expected)


@pytest.mark.parametrize("crs", SYSTEMS)
@pytest.mark.parametrize("kind", ["points", *SHAPES])
def test_shapes_are_described_alike(made, kind, crs):
    given = gpd.read_file(made(f"{kind}_{crs[5:]}"))
    expected = pd.concat([given[["row"]], dls_gis.reverse_geocode(given), given.geometry], axis=1)
    assert_same(gpd.read_file(made(f"reverse_{kind}_{crs[5:]}")), gpd.GeoDataFrame(expected))


@pytest.mark.parametrize("crs", SYSTEMS)
@pytest.mark.parametrize("kind", SHAPES)
def test_overlays_are_alike(made, kind, crs):
    expected = dls_gis.overlay(gpd.read_file(made(f"{kind}_{crs[5:]}")))
    assert_same(gpd.read_file(made(f"overlay_{kind}_{crs[5:]}")), expected)


@pytest.mark.parametrize("crs", SYSTEMS)
def test_traverses_are_alike(made, crs):
    expected = traverse(pd.read_csv(SAMPLES / "calls.csv"), START, crs=crs)
    assert_same(gpd.read_file(made(f"traverse_{crs[5:]}")), expected.parcel)
    assert_same(gpd.read_file(made(f"courses_{crs[5:]}")), expected.courses)


@pytest.mark.parametrize("name", GRIDS)
def test_the_grid_is_the_command_lines(made, tmp_path, name):
    options, ours, theirs = dict(GRIDS[name]), made(f"grid_{name}"), tmp_path / "grid.gpkg"
    if "mask" in options:
        options["mask"] = gpd.read_file(made(options["mask"]))
    dls_gis.export_grid(theirs, **options)
    assert pyogrio.list_layers(ours).tolist() == pyogrio.list_layers(theirs).tolist()
    for layer, kind in pyogrio.list_layers(theirs):
        if kind:
            found, expected = (pyogrio.read_info(path, layer=layer) for path in (ours, theirs))
            assert found["layer_metadata"] == expected["layer_metadata"]
            assert "DLS_GIS_FORMAT_VERSION" in found["layer_metadata"]
            assert found["dtypes"].tolist() == expected["dtypes"].tolist()
            assert_same(gpd.read_file(ours, layer=layer), gpd.read_file(theirs, layer=layer))
    assert _styles(ours) == _styles(theirs) != []


def _styles(path):
    with closing(sqlite3.connect(path)) as database:
        return database.execute(
            "SELECT f_table_name, f_geometry_column, styleQML FROM layer_styles"
        ).fetchall()
