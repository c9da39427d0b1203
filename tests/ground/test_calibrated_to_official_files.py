"""The provinces' layouts, with no option but the file; and ground that posts alone cannot follow."""

import zipfile
from pathlib import Path

import geopandas
import numpy as np
import pandas as pd
import pyproj
import pytest
import shapely
from click.testing import CliRunner

import dls_gis
from dls_gis.cli.main import main
from dls_gis.ground.model import load

SAMPLES = Path(__file__).parents[1] / "data" / "official"
GEOD = pyproj.Geod(ellps="GRS80")


@pytest.fixture
def calibrated(tmp_path):
    def run(source):
        if isinstance(source, pd.DataFrame):
            frame, source = source, tmp_path / "survey.gpkg"
            frame.to_file(source)
        result = CliRunner().invoke(main, ["calibrate", str(source), "-o", str(tmp_path / "mine")])
        assert result.exit_code == 0, (result.output, result.exception)
        return load(tmp_path / "mine"), result.stdout

    return run


def off_m(model, texts, shapes):
    found = dls_gis.geocode(list(texts), model=model)
    real = shapely.get_coordinates(shapely.centroid(np.asarray(shapes)))
    return GEOD.inv(found["dls_lon"].to_numpy(), found["dls_lat"].to_numpy(), *real.T)[2]


@pytest.mark.parametrize(
    ("name", "first"),
    [
        ("ab_ats_lsd", "1-16-23-17-W4"),
        ("ab_ats_quarter", "SE-16-23-17-W4"),
        ("ab_ats_section", "9-23-17-W4"),
        ("sk_lsd", "1-16-20-10-W3"),
        ("sk_quarter", "SE-16-20-10-W3"),
        ("sk_section", "8-20-10-W3"),
    ],
)
def test_polygons(calibrated, name, first):
    shapes = geopandas.read_file(SAMPLES / f"{name}.geojson").to_crs(4269).geometry[:1]
    assert off_m(calibrated(SAMPLES / f"{name}.geojson")[0], [first], shapes)[0] < 0.3


def test_albertas_posts_from_a_zip_with_posts_of_unknown_kinds(calibrated, tmp_path):
    text = (SAMPLES / "ab_ATS_V4_1.SEQ").read_text()
    with zipfile.ZipFile(tmp_path / "ats.zip", "w") as archive:
        archive.writestr("ATS_V4_1.SEQ", (text + text[:109].replace("E4", "P1")).replace("\n", "\r\n"))
    model, report = calibrated(tmp_path / "ats.zip")
    assert "Fitted to 6 shapes" in report
    assert "1 marking no corner" in report
    quarter = dls_gis.locate("NE-16-23-17-W4", model=model)
    posts = {
        "NE": (-112.30747448, 50.96517661),
        "NW": (-112.3189504, 50.96517792),
        "SE": (-112.30747391, 50.95794109),
    }
    for corner, post in posts.items():
        assert GEOD.inv(quarter.corner(corner).lon, quarter.corner(corner).lat, *post)[2] < 0.3


def test_manitobas_points_in_web_mercator(calibrated):
    model, _ = calibrated(SAMPLES / "mb_legal_descriptions.csv")
    to_degrees = pyproj.Transformer.from_crs(3857, 4326, always_xy=True).transform
    assert off_m(model, ["NE-11-8-2-W1"], [shapely.Point(to_degrees(-10867469.33, 6385328.27))])[0] < 0.3
    assert model.lots.names == ("OT-12A-St. Clements", "RL-47-St. Norbert")
    assert (model.lots.lon[1], model.lots.lat[1]) == pytest.approx(
        to_degrees(-10812462.14, 6396203.6), abs=1e-7
    )


def test_a_lot_in_a_township_is_not_taken_for_a_section(calibrated):
    model, report = calibrated(SAMPLES / "mb_legal_descriptions_lots.csv")
    assert "Lot 9-54-27W1" in model.lots.names
    assert report.strip() == "Kept 6 lots"


def test_lots_keep_their_polygons_and_holes(calibrated):
    holed = shapely.box(-97.35, 49.4, -97.31, 49.41) - shapely.box(-97.34, 49.402, -97.33, 49.404)
    shapes = [
        holed,
        shapely.box(-97.3, 49.4, -97.2, 49.41),
        shapely.box(-97.4, 49.4, -97.36, 49.41),
        shapely.box(0, 0, 1, 1),
    ]
    names = {"Name": ["AGRL2", "AGRL1", "AGRL2", "AGRL3"]}
    model, report = calibrated(geopandas.GeoDataFrame(names, geometry=shapely.force_3d(shapes), crs=4269))
    lots = model.lots
    assert (lots.names, lots.owner.tolist(), lots.sign.tolist()) == (
        ("AGRL1", "AGRL2"),
        [0, 1, 1, 1],
        [1, 1, -1, 1],
    )
    assert np.allclose(np.column_stack([lots.lon, lots.lat])[5:15], shapely.get_coordinates(holed), atol=1e-7)
    assert "1 outside" in report


def test_saskatchewans_meridian_1_is_west(calibrated):
    texts = [f"{section}-5-32-W1" for section in range(1, 13)]
    shapes = dls_gis.geocode(texts, geometry="polygon").geometry.translate(0.0002)
    columns = {
        "SECT": [f"{section:02}" for section in range(1, 13)],
        "PTWP": "005",
        "PRGE": "32",
        "PMER": "1",
    }
    assert off_m(calibrated(geopandas.GeoDataFrame(columns, geometry=shapes))[0], texts, shapes).max() < 0.3


def test_wide_roads_and_bent_sides_across_a_correction_line(calibrated, check_seams):
    """Township 23 has roads of a chain and a half, and each north quarter post is out by metres."""
    numbers = [(section, township) for township in (22, 23) for section in range(1, 37)]
    texts = [f"{section}-{township}-17-W4" for section, township in numbers]
    random, rings = np.random.default_rng(1), []
    for text, (section, township) in zip(texts, numbers):
        se, ne, nw, sw = (
            np.array(dls_gis.locate(text).corner(name)[1::-1]) for name in ("SE", "NE", "NW", "SW")
        )
        west = np.array([10 / 70_200, 0]) * (township == 23)
        south = np.array([0, 10 / 111_250]) * (township == 23 and (section - 1) // 6 % 2 == 0)
        bent = (ne + nw) / 2 + [0, random.normal(0, 6) / 111_250]
        rings.append([se + south, ne, bent, nw + west, sw + west + south])
    shapes = shapely.polygons(rings)
    model, _ = calibrated(geopandas.GeoDataFrame({"legal": texts}, geometry=shapes, crs=4269))
    assert off_m(model, texts, shapes).max() < 0.2
    corners = np.array([dls_gis.locate(text, model=model).corner("SW")[1::-1] for text in texts])
    assert np.percentile(GEOD.inv(*corners.T, *np.array(rings)[:, 4].T)[2], 95) < 1.5
    check_seams(model)

    # Two metres either side of each section's west side
    for step, on_road in ((3e-5, False), (-3e-5, True)):
        places = [
            dls_gis.describe(lat=lat + 1e-3, lon=lon + step, model=model) for lon, lat in corners[36:42]
        ]
        assert [(place.section, place.on_road) for place in places] == [
            (text, on_road) for text in texts[36:42]
        ]
