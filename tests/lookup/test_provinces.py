"""Towns' positions and provinces are from the map."""

import geopandas
import numpy as np
import pandas as pd
import pytest
import shapely

import dls_gis
from dls_gis.ground import borders
from dls_gis.ground.model import load
from dls_gis.lookup.provinces import province_of_parcels, province_of_points
from dls_gis.survey import inverse
from dls_gis.survey.parcels import Parcels


@pytest.mark.parametrize(
    ("lat", "lon", "province"),
    [
        (51.05, -114.07, "AB"),  # Calgary
        (53.28, -110.01, "AB"),  # Lloydminster, on both sides
        (53.28, -110.00, "SK"),
        (54.77, -101.865, "MB"),  # Flin Flon
        (54.756, -101.90, "SK"),  # Creighton
        (49.69, -95.32, "MB"),  # Falcon Lake
        (52.875, -118.08, "AB"),  # Jasper
        (55.76, -120.24, "BC"),  # Dawson Creek
        (50.675, -120.33, "BC"),  # Kamloops
        (60.82, -115.79, None),  # Hay River
    ],
)
def test_a_place_names_its_province(lat, lon, province):
    assert dls_gis.describe(lat=lat, lon=lon).province == province


@pytest.mark.parametrize(
    ("lat", "lon"),
    [
        (49.77, -94.49),  # Kenora
        (49.345, -95.07),  # the Northwest Angle
        (48.995, -122.75),  # Blaine
        (49.51, -115.77),  # Cranbrook
        (49.89, -119.50),  # Kelowna
        (53.92, -122.75),  # Prince George
        (58.80, -122.70),  # Fort Nelson
        (59.0, -92.0),  # Hudson Bay
    ],
)
def test_a_point_that_the_survey_never_reached_is_outside(lat, lon):
    with pytest.raises(dls_gis.OutsideError):
        dls_gis.describe(lat=lat, lon=lon)


@pytest.mark.parametrize(
    ("text", "said"),
    [("16-9-22-E1", "never laid out"), ("16-6-13-W5", "never laid out"), ("16-89-19-W6", "ends near here")],
)
def test_a_description_beyond_the_limits_is_theoretical(text, said):
    assert any(said in note and "theoretical" in note for note in dls_gis.locate(text).notes)


def test_a_parcel_across_a_border_has_no_province():
    texts = [
        "78-13-W6",
        "1-78-13-W6",
        "6-78-14-W6",
        "4-6-10-29-W1",
        "1-1-10-30-W1",
        "1-1-10-1-W4",
        "6-15-30-W4",
    ]
    parcels = Parcels.of(dls_gis.parse(text).parcels[0] for text in texts)
    assert province_of_parcels(parcels).tolist() == ["", "AB", "BC", "MB", "SK", "AB", ""]


def test_a_sure_province_is_never_wrong_and_seldom_withheld(shared):
    outlines = geopandas.read_parquet(shared / "ground" / "provinces.parquet")
    lon, lat = np.random.default_rng(0).uniform((-125, 48.9), (-88, 60.2), (50_000, 2)).T
    real = np.full(len(lon), "", dtype="U2")
    for row in outlines.itertuples():
        real[shapely.contains_xy(row.geometry, lon, lat)] = row.province
    named = province_of_points(lon, lat)
    assert (named == real)[(named != "") & (lon > -123.2)].all()
    assert (named != "")[real != ""].mean() > 0.995


def test_real_facilities_are_seldom_theoretical(shared):
    rows = pd.read_csv(shared / "ground" / "npri-facilities.csv")
    found = dls_gis.geocode(rows["land_survey"]).query("dls_status == 'ok'")
    assert found["dls_note"].str.contains("theoretical").mean() < 0.01


def test_the_plains_are_all_surveyed_and_within_the_arithmetic():
    random = np.random.default_rng(0)
    lon, lat = random.uniform(-121, -94, 100_000), random.uniform(48.9, 60.1, 100_000)
    on_plains = borders.on_plains(lon, lat)
    assert on_plains.mean() > 0.75
    assert (borders.whereabouts(lon, lat).survey[on_plains] == borders.SURVEYED).all()
    land = load("ground").land
    assert (inverse.holds(land, lon, lat) == inverse.find(land, lon, lat).inside).all()
