"""Expected corners are worked by hand from the grid's rules, on NAD27."""

import csv

import geopandas as gpd
import numpy as np
import pyogrio
import pytest
import shapely
from click.testing import CliRunner
from pyproj import Geod

import dls_gis
from dls_gis.cli.main import main

GEOD = Geod(ellps="GRS80")
SPELLINGS = [
    "d-95-A/93-P-1",
    "D-095-A/093-P-01",
    "200/d-095-A/093-P-01/00",
    "200/d-095-A 093-P-01/00",
    "00/D-095-A/093-P-01/0",
    "200D095A093P0100",
    "D-095-A_093-P-01_02",
    "093P01A095d00",
    "202/d-A095-A/093-P-01/00",
    "HZ TUPPER d-95-A/93-P-1",
    "Quarter d, Unit 95, Block A, Group 93-P-1",
]


def points(lon, lat, crs=4269):
    return gpd.GeoSeries(gpd.points_from_xy(np.atleast_1d(lon), np.atleast_1d(lat)), crs=crs)


@pytest.mark.parametrize("text", SPELLINGS)
def test_every_spelling_is_the_same_unit_singly_and_in_a_column(text):
    here = dls_gis.locate(text, kinds="all")
    assert (here.legal, here.kind, here.review, here.accuracy_m) == ("d-95-A/93-P-1", "nts", (), 1)
    assert GEOD.inv(here.lon, here.lat, -120.054536, 55.081206)[2] < 1
    row = dls_gis.geocode([text, "NE-16-23-17-W4"], kinds="all").iloc[0]
    assert (row.dls_legal, row.dls_note) == (here.legal, "; ".join(here.notes))
    assert (row.dls_lon, row.dls_lat) == pytest.approx((here.lon, here.lat), abs=1e-9)


@pytest.mark.parametrize("text", SPELLINGS[:8])
def test_by_default_a_unit_is_refused_and_the_option_is_named(text):
    with pytest.raises(dls_gis.NotDLSError, match="--kinds all"):
        dls_gis.locate(text)


@pytest.mark.parametrize(
    ("text", "bounds"),
    [
        ("NTS 93", (-128, 52, -120, 56)),
        ("93-P", (-122, 55, -120, 56)),
        ("94-E", (-128, 57, -126, 58)),
        ("93-P-5", (-122, 55.25, -121.5, 55.5)),
        ("L/93-P-1", (-120.5, 55 + 10 / 60, -120.375, 55.25)),
        ("11-A/93-P-1", (-120.0125, 55 + 30 / 3600, -120, 55 + 60 / 3600)),
        ("c-100-E/104-B-16", (-130.5, 56.75 + 9.75 / 60, -130.49375, 56.75 + 10 / 60)),
        ("d-95-A/93-P-1", (-120.05625, 55.079167, -120.05, 55.083333)),
    ],
)
def test_each_level_has_its_corners_on_nad27(text, bounds):
    assert dls_gis.locate(text, crs=4267, kinds="all").geometry.bounds == pytest.approx(bounds, abs=2e-5)


@pytest.mark.parametrize(
    ("text", "status", "cause"),
    [
        ("e-95-A/93-P-1", "invalid", "quarter unit e"),
        ("d-101-A/93-P-1", "invalid", "unit 101"),
        ("d-0-A/93-P-1", "invalid", "unit 0"),
        ("d-95-M/93-P-1", "invalid", "block M"),
        ("d-95-A/93-Q-1", "invalid", "map area Q"),
        ("d-95-A/93-P-17", "invalid", "sheet 17"),
        ("d-95-A/72-P-1", "invalid", "series 72"),
        ("d-95-A", "incomplete", "map sheet"),
    ],
)
def test_a_slip_is_named(text, status, cause):
    row = dls_gis.geocode([text], kinds="all").iloc[0]
    assert row.dls_status == status
    assert cause in row.dls_note


@pytest.mark.parametrize(
    ("text", "flag"),
    [
        ("93", "assumed"),
        ("2 km north of d-95-A/93-P-1", "nearby"),
        ("d-95-A/93-P-1, Alberta", "conflict"),
        ("a-1-A/83-A-1", "theoretical"),
        ("a-1-A/114-M-4", "theoretical"),
    ],
)
def test_a_doubt_is_flagged(text, flag):
    here = dls_gis.locate(text, kinds="all")
    assert here.review == (flag,)
    assert np.isfinite(here.lon + here.lat)


def test_units_of_every_series_come_back_from_their_centres_and_corners():
    pick, size = np.random.default_rng(0).choice, 3000
    fields = [list("abcd"), range(1, 101), list("ABCDEFGHIJKL"), (82, 83, 92, 93, 94, 102, 103, 104, 114)]
    fields += [list("ABCDEFGHIJKLMNOP"), range(1, 17)]
    texts = ["{}-{}-{}/{}-{}-{}".format(*row) for row in zip(*(pick(field, size) for field in fields))]
    found = dls_gis.geocode(texts, "polygon", kinds="all")
    assert found.dls_legal.tolist() == texts
    back = dls_gis.reverse_geocode(points(found.dls_lon, found.dls_lat), "nts")
    assert (back.dls_legal.tolist(), back.dls_review.tolist()) == (texts, found.dls_review.tolist())
    corners = shapely.get_coordinates(shapely.buffer(found.geometry.array, -1e-6)).reshape(size, 5, 2)
    for corner in range(4):
        assert dls_gis.reverse_geocode(points(*corners[:, corner].T), "nts").dls_legal.tolist() == texts


def test_real_wells_lie_in_their_units(shared):
    rows = list(csv.DictReader((shared / "ground/nts-wells.csv").read_text().splitlines()))
    named = dls_gis.geocode([row["uwi"] for row in rows], kinds="all").dls_legal
    at = points(*np.array([(row["lon"], row["lat"]) for row in rows], float).T)
    assert (dls_gis.reverse_geocode(at, "nts").dls_legal == named).sum() == 18


def test_points_off_the_grid_or_near_a_side_say_so():
    found = dls_gis.reverse_geocode(points([-100, np.nan, -120.050004], [55, 55, 55.081], 4267), "nts")
    assert found.dls_status.tolist() == ["outside", "empty", "ok"]
    assert found.dls_legal[2] == "d-95-A/93-P-1"
    assert "it may be in c-94-A/93-P-1" in found.dls_note[2]
    with pytest.raises(dls_gis.DLSError, match="ground model"):
        dls_gis.reverse_geocode(points(-122, 57, 4267), "nts", model="1908")


def test_describe_names_the_unit_on_and_off_the_township_grid():
    assert dls_gis.describe(lat=56.002, lon=-120.503, crs=4267).nts == "a-1-A/94-A-2"
    assert dls_gis.describe(lat=56, lon=-119).nts is None
    with pytest.raises(dls_gis.OutsideError, match="b-94-H/94-J-14"):
        dls_gis.describe(lat=58.909888, lon=-123.047425)


def test_overlay_follows_a_line_and_measures_a_polygon():
    line = shapely.LineString([(-120.501, 56.002), (-120.520, 56.002)])
    unit = shapely.box(-120.5125, 56, -120.5, 56 + 30 / 3600).buffer(-1e-7)
    shapes = gpd.GeoSeries([line, unit, shapely.box(-100, 50, -99.99, 50.01)], crs=4267)
    found = dls_gis.overlay(shapes, "nts")
    assert [legal[:3] for legal in found.dls_legal[0]] == ["a-1", "b-1", "a-2", "b-2"]
    assert found.dls_len_m[0].sum() == pytest.approx(GEOD.geometry_length(line), abs=0.2)
    largest = found.loc[1].nlargest(4, "dls_ha")
    assert sorted(largest.dls_legal) == [f"{quarter}-1-A/94-A-2" for quarter in "abcd"]
    assert found.dls_ha[1].sum() == pytest.approx(abs(GEOD.geometry_area_perimeter(unit)[0]) / 1e4, rel=1e-3)
    assert found.dls_status[2] == "outside"


def test_the_layer_tiles_its_box_and_comes_only_on_request(tmp_path):
    box = (-123.2, 58.9, -123.0, 59.05)
    units = dls_gis.grid("nts_units", bbox=box)
    assert units.legal.is_unique and units.intersects(shapely.box(*box)).all()
    assert shapely.union_all(units.geometry.array).contains(shapely.box(*box))
    assert dls_gis.reverse_geocode(units, "nts").dls_legal.tolist() == units.legal.tolist()
    parts = units[["quarter", "unit", "block", "series", "map_area", "sheet"]].to_numpy()
    assert ["{}-{}-{}/{}-{}-{}".format(*row) for row in parts] == units.legal.tolist()
    with pytest.raises(dls_gis.OutsideError, match="British Columbia"):
        dls_gis.grid("nts_units", bbox=(-113, 51, -112.9, 51.1))

    for layers, wanted in (("all", False), ("townships,nts_units", True)):
        path = tmp_path / f"{wanted}.gpkg"
        area = ["--meridian", "W6", "--township", "80", "--range", "15"]
        assert CliRunner().invoke(main, ["grid", *area, "--layers", layers, "-o", str(path)]).exit_code == 0
        assert ("nts_units" in pyogrio.list_layers(path)[:, 0]) == wanted
    township = dls_gis.locate("80-15-W6").geometry
    assert gpd.read_file(path, layer="nts_units").union_all().contains(township)


@pytest.mark.parametrize("header", ["", "no,where\n"])
def test_a_table_of_units_is_found_and_loses_no_row(tmp_path, header):
    (tmp_path / "in.csv").write_text(f"{header}1,d-95-A/93-P-1\n2,200B094H094J1400\n")
    result = CliRunner().invoke(main, ["convert", str(tmp_path / "in.csv"), "-o", "-", "--kinds", "all"])
    rows = list(csv.DictReader(result.stdout.splitlines()))
    assert [row["dls_legal"] for row in rows] == ["d-95-A/93-P-1", "b-94-H/94-J-14"]


def test_a_check_names_the_unit_at_the_point():
    found = dls_gis.check(["c-95-A/93-P-1"], points(-120.054536, 55.081206))
    assert (found.dls_at[0], found.dls_off_m[0]) == ("d-95-A/93-P-1", pytest.approx(200, abs=1))


def test_a_column_reads_random_codes_as_each_is_read_alone():
    """With slips, and beside the Alberta border."""
    pick = np.random.default_rng(1).choice
    fields = [
        list("abcde"),
        [0, 1, 7, 95, 100, 101],
        list("AELM"),
        [72, 82, 83, 93],
        list("AEPW"),
        [1, 4, 17],
    ]
    forms = ["{0}-{1}-{2}/{3}-{4}-{5}", "{1}-{2}/{3}-{4}-{5}", "200{0}{1:03}{2}{3:03}{4}{5:02}00"]
    forms += ["{3:03}{4}{5:02}{2}{1:03}{0}00", "00/{1:03}-{2}/{3:03}-{4}-{5:02}/0", "{3}-{4}-{5}/{2}-{1}"]
    texts = [pick(forms).format(*map(pick, fields)) for _ in range(500)]
    found = dls_gis.geocode(texts, "polygon", kinds="all", extras="acres")
    assert 50 < (found.dls_status == "ok").sum() < 400
    for text, row in zip(texts, found.itertuples()):
        try:
            here = dls_gis.locate(text, kinds="all")
        except dls_gis.DLSError as error:
            assert (row.dls_status, row.dls_note) == (error.status, str(error)), text
            continue
        assert (row.dls_legal, row.dls_note) == (here.legal, "; ".join(here.notes)), text
        assert row.geometry.equals_exact(here.geometry, 1e-9), text
        assert row.dls_acres == pytest.approx(here.area_acres, abs=0.006), text
