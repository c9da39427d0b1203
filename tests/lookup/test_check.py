"""A point is put in a known parcel, and then one slip is made in its text or its coordinates."""

import random

import geopandas
import numpy as np
import pandas as pd
import pyproj
import pytest
import shapely

import dls_gis

TRUE = "04-16-23-17-W4"
MIDDLE = dls_gis.locate(TRUE)
LON, LAT = MIDDLE.lon, MIDDLE.lat
OUTLINE = dls_gis.geocode([TRUE], "polygon").geometry[0]
NAMED = {"meridian", "township", "range", "section", "part", "swapped", "datum", "sign", "axes"}


def checked(text, x=LON, y=LAT, crs=4269, **options):
    return dls_gis.check([text], geopandas.GeoSeries.from_xy([x], [y], crs=crs), **options).iloc[0]


@pytest.mark.parametrize(
    ("text", "at"),
    [
        (TRUE, TRUE),
        ("SW-16-23-17-W4", "SW-16-23-17-W4"),
        ("Sec 16-23-17-W4", "16-23-17-W4"),
        ("NE-3-23-17-W4 and SW-16-23-17-W4", "SW-16-23-17-W4"),
    ],
)
def test_a_point_in_its_parcel_has_no_cause_and_no_flag(text, at):
    row = checked(text)
    assert (row.dls_off_m, row.dls_at, row.dls_cause, row.dls_review) == (0, at, "", "")


@pytest.mark.parametrize(
    ("text", "cause", "mended"),
    [
        ("04-16-23-17-W3", "meridian", TRUE),
        ("04-16-32-17-W4", "township", TRUE),
        ("04-16-23-7-W4", "range", TRUE),
        ("04-6-23-17-W4", "section", TRUE),
        ("14-16-23-17-W4", "part", TRUE),
        ("NE-16-23-17-W4", "part", "SW-16-23-17-W4"),
        ("N1/2 16-23-17-W4", "part", "S2-16-23-17-W4"),
        ("04-16-17-23-W4", "swapped", TRUE),
        ("16-04-23-17-W4", "swapped", TRUE),
        ("SW & SE 16-23-18-W4", "range", "SW-16-23-17-W4 + SE-16-23-17-W4"),
        # These are refused, and the point shows what they meant.
        ("04-16-23-17", "meridian", TRUE),
        ("04-61-23-17-W4", "section", TRUE),
        ("04-16-23-71-W4", "range", TRUE),
        ("23-16-04-17-W4", "swapped", TRUE),
    ],
)
def test_a_slip_in_the_text_is_named_and_mended(text, cause, mended):
    row = checked(text)
    assert row.dls_cause == cause and f"lies in {mended}" in row.dls_note
    assert ("conflict" in row.dls_review) == (row.dls_status == "ok")


def test_a_text_that_two_meridians_fit_is_not_blamed_on_its_numbers():
    place = dls_gis.locate("NW-24-81-6-E1")
    assert checked("NW-24-81-6-E", place.lon, place.lat).dls_cause == "meridian"


@pytest.mark.parametrize(("x", "y", "cause"), [(-LON, LAT, "sign"), (LAT, LON, "axes"), (LAT, -LON, "axes")])
def test_a_slip_in_the_coordinates_is_named_and_mended(x, y, cause):
    row = checked(TRUE, x, y)
    assert row.dls_cause == cause and f"{LAT:.6f}, {LON:.6f}" in row.dls_note


def test_a_point_left_on_nad27_is_named():
    # NAD27 numbers lie some 60 m east of NAD83's here, and the point is 20 m inside the east line.
    east = OUTLINE.bounds[2]
    row = checked(TRUE, east + 40 / 70_000, LAT)
    assert row.dls_cause == "datum" and row.dls_off_m == pytest.approx(40, abs=3)


def test_two_slips_are_unknown():
    row = checked("04-16-32-7-W4")
    assert row.dls_cause == "unknown" and row.dls_at == TRUE


def test_a_projected_point_is_checked_in_its_own_system():
    x, y = pyproj.Transformer.from_crs(4269, 26912, always_xy=True).transform(LON, LAT)
    assert checked(TRUE, x, y, 26912).dls_off_m == 0
    assert checked(TRUE, y, x, 26912).dls_cause == "axes"
    assert "wrong UTM zone" in checked(TRUE, x, y, 26913).dls_note


@pytest.mark.parametrize(("text", "point"), [(TRUE, None), (None, shapely.Point(LON, LAT))])
def test_a_row_with_nothing_to_compare_has_no_distance(text, point):
    row = dls_gis.check([text], geopandas.GeoSeries([point], crs=4269)).iloc[0]
    assert np.isnan(row.dls_off_m) and row.dls_cause == ""


def test_the_distance_is_the_geodesic_to_the_nearest_spot():
    rng, earth = np.random.default_rng(1), pyproj.Geod(ellps="GRS80")
    reach = 10 ** rng.uniform(2.7, 5.7, 60)
    lon, lat, _ = earth.fwd([LON] * 60, [LAT] * 60, rng.uniform(0, 360, 60), reach)
    found = dls_gis.check([TRUE] * 60, geopandas.GeoSeries.from_xy(lon, lat, crs=4269))
    edge = shapely.get_coordinates(shapely.segmentize(OUTLINE.exterior, 1e-5))
    nearest = [min(earth.inv(*edge.T, [x] * len(edge), [y] * len(edge))[2]) for x, y in zip(lon, lat)]
    assert found.dls_off_m.tolist() == pytest.approx(nearest, rel=1e-4, abs=0.2)


def test_rows_are_paired_by_index_and_nothing_given_changes():
    texts = pd.Series([TRUE, "NE-16-23-17-W4"], index=["a", "b"])
    other = dls_gis.locate("NE-16-23-17-W4")
    points = geopandas.GeoSeries.from_xy([other.lon, LON], [other.lat, LAT], index=["b", "a"], crs=4269)
    before = points.copy()
    found = dls_gis.check(texts, points)
    assert found.index.tolist() == ["a", "b"] and found.dls_off_m.tolist() == [0, 0]
    assert found.columns[-3:].tolist() == ["dls_off_m", "dls_at", "dls_cause"] and points.equals(before)


def test_columns_of_unequal_length_are_refused():
    with pytest.raises(dls_gis.DLSError, match="2 texts and 1 point"):
        dls_gis.check([TRUE, TRUE], geopandas.GeoSeries.from_xy([LON], [LAT], crs=4269))


def test_no_rows_give_no_rows():
    assert dls_gis.check([], geopandas.GeoSeries([], crs=4269)).empty


def test_a_cause_is_seldom_named_by_chance(shared):
    register = pd.read_csv(shared / "ground" / "npri-facilities.csv")
    # Neighbours share more numbers than strangers do, so the pairs are shuffled within each province.
    order = np.arange(len(register))
    for rows in register.groupby("province").indices.values():
        order[rows] = random.Random(1).sample(rows.tolist(), len(rows))
    points = geopandas.GeoSeries.from_xy(register.lon.values[order], register.lat.values[order], crs=4269)
    causes = dls_gis.check(register.land_survey, points).dls_cause
    assert causes.isin(NAMED).mean() < 0.05 and (causes == "unknown").mean() > 0.9
