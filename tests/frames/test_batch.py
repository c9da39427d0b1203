import csv
import datetime
import pickle
from concurrent.futures import ThreadPoolExecutor

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import shapely
from geopandas.testing import assert_geodataframe_equal
from pyproj import Geod

import dls_gis

COLUMNS = ["dls_legal", "dls_lat", "dls_lon", "dls_acc_m", "dls_status", "dls_note"]
MIXED = {
    "ne 16-23-17 w4m": "ok",
    "": "empty",
    None: "empty",
    "16-23-17-4": "ambiguous",
    "NE 16-23-17": "incomplete",
    "6-23-29-W4": "invalid",
    "Lot 7 Block 3 Plan 8021456": "not_dls",
    "NW and SE 4-29-11-W3": "ok",
}


@pytest.mark.parametrize("geometry", ["point", "polygon"])
@pytest.mark.parametrize("dtype", [object, "string", "category"])
def test_one_row_out_for_each_row_in(geometry, dtype):
    texts = pd.Series(list(MIXED), index=list("aabbccdd"), dtype=dtype)
    found = dls_gis.geocode(texts, geometry)
    assert list(found.columns) == [*COLUMNS, "geometry", "dls_review"]
    assert found.index.equals(texts.index)
    assert found.crs == "EPSG:4269"
    assert found.dls_status.tolist() == list(MIXED.values())
    failed = found[found.dls_status != "ok"]
    assert failed[["dls_legal", "dls_lat", "dls_lon", "dls_acc_m", "geometry"]].isna().all(axis=None)
    assert (failed.dls_note.str.len() > 5).all()
    assert found.dls_legal.dropna().tolist() == ["NE-16-23-17-W4", "NW-4-29-11-W3 + SE-4-29-11-W3"]


def test_values_that_are_not_text_never_stop_a_batch():
    values = [
        43024,
        1.5,
        float("nan"),
        pd.NA,
        pd.NaT,
        datetime.date(2017, 10, 16),
        b"x",
        "\ud800",
        "16-23-17-W4",
    ]
    statuses = dls_gis.geocode(values).dls_status.tolist()
    assert statuses[2:5] == ["empty"] * 3
    assert [status == "ok" for status in statuses] == [False] * 8 + [True]
    assert dls_gis.geocode([dls_gis.Parcel("W4", 23, 17, 16)]).dls_legal[0] == "16-23-17-W4"


def test_nothing_in_gives_nothing_out():
    for geometry in ("point", "polygon"):
        assert list(dls_gis.geocode([], geometry).columns) == [*COLUMNS, "geometry", "dls_review"]
    assert list(dls_gis.reverse_geocode(gpd.GeoSeries([], crs=4326)).columns) == [*COLUMNS, "dls_review"]
    assert dls_gis.geocode([None, None], "polygon", explode=True).dls_status.tolist() == ["empty"] * 2


def test_explode_and_a_missing_meridian():
    found = dls_gis.geocode(["NW and SE 4-29-11", "oops", "NE-16-23-17-W4"], explode=True, meridian="W3")
    assert found.index.tolist() == [0, 0, 1, 2]
    assert found.dls_legal.dropna().tolist() == ["NW-4-29-11-W3", "SE-4-29-11-W3", "NE-16-23-17-W4"]


def test_chunks_make_no_difference(monkeypatch):
    texts = pd.Series(list(MIXED) * 5, dtype="string")[3:]
    whole = dls_gis.geocode(texts)
    back = dls_gis.reverse_geocode(whole)
    monkeypatch.setattr("dls_gis.frames.chunks.CHUNK_ROWS", 7)
    assert_geodataframe_equal(dls_gis.geocode(texts), whole)
    pd.testing.assert_frame_equal(dls_gis.reverse_geocode(whole), back)


def test_reverse_geocode_gives_every_row_a_status():
    lsd = dls_gis.locate("04-16-23-17-W4")
    shapes = [
        shapely.Point(lsd.lon, lsd.lat),
        shapely.Point(-lsd.lon, lsd.lat),
        None,
        shapely.Point(),
        shapely.Point(np.inf, 50),
        lsd.geometry,
    ]
    points = gpd.GeoDataFrame({"name": list("abcdef")}, geometry=shapes, crs=4326).set_index("name")
    found = dls_gis.reverse_geocode(points)
    assert found.index.equals(points.index)
    assert found.dls_status.tolist() == ["ok", "outside", "empty", "empty", "invalid", "ok"]
    assert "minus sign" in found.dls_note["b"]
    assert "Not a point" in found.dls_note["f"]
    levels = [
        dls_gis.reverse_geocode(points, level).dls_legal["a"] for level in ("township", "section", "quarter")
    ]
    assert levels == ["23-17-W4", "16-23-17-W4", "SW-16-23-17-W4"]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: dls_gis.geocode(["x"], "line"), "point"),
        (lambda: dls_gis.geocode(["x"], meridian="W9"), "meridian"),
        (lambda: dls_gis.geocode(["x"], model="nope"), "model"),
        (lambda: dls_gis.geocode(pd.DataFrame({"a": ["x"]})), "one column"),
        (lambda: dls_gis.reverse_geocode(gpd.GeoSeries.from_xy([1], [2])), "no coordinate system"),
        (lambda: dls_gis.reverse_geocode(gpd.GeoSeries.from_xy([1], [2], crs=4326), "acre"), "level"),
    ],
)
def test_wrong_arguments_name_the_cause(call, cause):
    with pytest.raises(dls_gis.DLSError, match=cause):
        call()


def test_threads_get_the_single_threaded_answer():
    texts = [
        f"NE-{s}-{t}-{r}-W{m}" for s in (1, 31) for t in range(17, 32) for r in (1, 13, 29) for m in (1, 2, 4)
    ]

    def work(model):
        found = dls_gis.geocode(texts, model=model, crs=26713)
        return found.dls_x.fillna(0).tolist(), dls_gis.reverse_geocode(found, model=model).dls_note.tolist()

    # A new model has all its tables yet to fill.
    expected = work(dls_gis.model_1908(height_ft=2000))
    with ThreadPoolExecutor(8) as pool:
        assert all(
            result == expected for result in pool.map(work, [dls_gis.model_1908(height_ft=2000.0)] * 8)
        )


def test_the_batch_functions_pickle():
    for function in (dls_gis.geocode, dls_gis.reverse_geocode, dls_gis.overlay, dls_gis.grid):
        assert pickle.loads(pickle.dumps(function)) is function


def test_real_facilities_land_where_they_were_reported(shared):
    with open(shared / "ground" / "npri-facilities.csv", encoding="utf-8") as file:
        rows = pd.DataFrame(row for row in csv.DictReader(file) if row["province"] != "BC")
    found = dls_gis.geocode(rows.land_survey)
    ok = found.dls_status == "ok"
    assert ok.mean() >= 0.98
    reported = rows[ok][["lon", "lat"]].apply(pd.to_numeric)
    apart = Geod(ellps="GRS80").inv(found.dls_lon[ok], found.dls_lat[ok], reported.lon, reported.lat)[2]
    # A point anywhere in a 400 m square is a median of 160 m from its centre.
    assert np.nanmedian(apart) < 200
