"""Expected places are the municipalities' own examples, and the section corners that the names count."""

import csv

import numpy as np
import pytest
import shapely
from click.testing import CliRunner
from pyproj import Geod

import dls_gis
from dls_gis.cli.main import main
from dls_gis.ground.model import load
from dls_gis.layers.road_labels import road_labels
from dls_gis.lookup.location import candidates

GEOD = Geod(ellps="GRS80")
JUNCTION = "Township Road 512 & Range Road 211 W4"


def locate(text, **options):
    return dls_gis.locate(text, kinds="all", **options)


def apart_m(one, other):
    return GEOD.inv(one.lon, one.lat, other.lon, other.lat)[2]


@pytest.mark.parametrize(
    ("text", "section"),
    [
        (JUNCTION, "14-51-21-W4"),
        ("Range Road 211 and Township Road 512, W4M", "14-51-21-W4"),
        ("TWP 512 RR 211 W4", "14-51-21-W4"),
        ("TR512/RR211 W4", "14-51-21-W4"),
        ("Rge Rd 21-1 & Twp Rd 51-2 W4, Tofield AB T0B 4W5", "14-51-21-W4"),
        ("Twp Rd 512 & Rge Rd 10 W5", "13-51-1-W5"),
        ("Twp Rd 610 & Rge Rd 462", "3-61-6-W4"),
        ("Twp Rd 370 & Range Road 3051", "2-37-5-W3"),
        ("Twp Rd 370 & Range Road 51 W3", "2-37-5-W3"),
        ("Road 45N & Road 12W", "24-8-3-W1"),
        ("Road 40 North and Road 13 East", "30-7-3-E1"),
        ("ROAD 18 N & 19W RD", "2-4-4-W1"),
        ("Mile 73N & Mile 5E", "11-13-1-E1"),
    ],
)
def test_a_junction_is_in_the_roads_at_a_sections_south_east_corner(text, section):
    here = locate(text)
    assert (here.kind, here.review, here.corners, here.geometry.geom_type) == ("junction", (), {}, "Point")
    assert apart_m(here, dls_gis.locate(section).corner("SE")) < 25
    assert any("emergency" in note and "built" in note for note in here.notes)
    assert apart_m(here, locate(here.legal)) == 0


@pytest.mark.parametrize(
    ("text", "lat", "lon"),
    [
        ("643008 Rge Rd 213 W4", 54.545, -113.106),
        ("21133 Township Road 512 W4", 53.396, -112.986),
        ("132130 Township Road 150", 50.240, -101.786),
        ("61076 Road 33W", 49.908, -98.216),
    ],
)
def test_an_address_is_on_its_road_and_its_radius_takes_in_the_mile(text, lat, lon):
    here = locate(text)
    assert here.kind == "address"
    assert (here.lat, here.lon) == pytest.approx((lat, lon), abs=6e-4)
    assert 800 < here.accuracy_m < 1700


@pytest.mark.parametrize(
    ("text", "status", "cause"),
    [
        ("Twp Rd 512 & Rge Rd 211", "ambiguous", "--meridian"),
        ("21133 Township Road 512, Sherwood Park AB T8G 1W5", "ambiguous", "W4"),
        ("73067 Range Road 264 W4", "ambiguous", "two ways"),
        ("33076 Road 61N", "ambiguous", "E1"),
        ("Range Road 211", "incomplete", "cross road"),
        ("Hwy 14 & Range Road 211", "incomplete", "Highways"),
        ("51234 Hwy 21", "not_dls", "highway"),
        ("RR 2, Site 4, Box 12", "not_dls", "No land description"),
        ("Twp Rd 517 & Rge Rd 211 W4", "invalid", "Township Road 517"),
        ("Twp Rd 512 & Rge Rd 300 W4", "invalid", "do not meet"),
        ("Twp Rd 370 & Range Road 3051 W2", "invalid", "puts it in W3"),
    ],
)
def test_what_is_no_one_place_is_refused(text, status, cause):
    row = dls_gis.geocode([text], kinds="all").iloc[0]
    assert row.dls_status == status
    assert cause in row.dls_note


@pytest.mark.parametrize(
    ("text", "flag", "least_m"),
    [
        ("Twp Rd 524A & Rge Rd 211 W4", "assumed", 800),
        ("Twp Rd 510 & Rge Rd 211 W4", "assumed", 1000),
        ("Road 160N & Road 165W", "assumed", 3200),
        (f"near {JUNCTION}", "nearby", 0),
        (f"{JUNCTION}, Saskatchewan", "conflict", 0),
    ],
)
def test_a_doubt_is_flagged_and_widens_the_radius(text, flag, least_m):
    here = locate(text)
    assert here.review == (flag,)
    assert here.accuracy_m > least_m


def test_by_default_a_junction_is_refused_and_the_option_is_named():
    with pytest.raises(dls_gis.NotDLSError, match="--kinds all"):
        dls_gis.locate(JUNCTION)


def test_candidates_come_nearest_first_and_a_meridian_chooses():
    with pytest.raises(dls_gis.AmbiguousError) as refused:
        locate("Twp Rd 512 & Rge Rd 211")
    found = candidates(refused.value, load("ground"), near=(-117, 53))
    assert [one.legal[-2:] for one in found[:2]] == ["W5", "W4"]
    assert locate("Twp Rd 512 & Rge Rd 211", meridian="W4").legal == JUNCTION
    assert locate(JUNCTION, meridian="W5").legal == JUNCTION


@pytest.mark.parametrize(
    ("others", "status", "flags"),
    [
        ([f"Twp Rd 51{mile} & Rge Rd 220 W4" for mile in (1, 2, 4)], "ok", ""),
        ([f"NE-{section}-51-20-W4" for section in range(1, 31)], "ok", ""),
        ([f"Twp Rd 51{mile} & Rge Rd 20 W4" for mile in (1, 2, 4)], "ok", "assumed"),
        ([JUNCTION] * 2, "ambiguous", ""),
        ([JUNCTION] * 9 + ["NE-1-51-1-W5"], "ambiguous", ""),
    ],
)
def test_a_column_settles_the_meridian_only_if_it_agrees(others, status, flags):
    row = dls_gis.geocode(["Twp Rd 512 & Rge Rd 211", *others], kinds="all").iloc[0]
    assert (row.dls_status, row.dls_review) == (status, flags)
    assert status != "ok" or (row.dls_legal == JUNCTION and "rest of the column" in row.dls_note)


def test_a_column_of_meridians_settles_each_row(tmp_path):
    rows = ["Twp Rd 512 & Rge Rd 211,4", "Twp Rd 512 & Rge Rd 211,W5", "Road 45N & Road 12W,W1"]
    (tmp_path / "in.csv").write_text("\n".join(["where,meridian", *rows]))
    result = CliRunner().invoke(main, ["convert", str(tmp_path / "in.csv"), "-o", "-", "--kinds", "all"])
    found = [(row["dls_legal"], row["dls_review"]) for row in csv.DictReader(result.stdout.splitlines())]
    assert found == [(JUNCTION, ""), (JUNCTION.replace("W4", "W5"), ""), ("Road 45N & Road 12W", "")]


def test_describe_gives_the_way_from_the_nearest_junction():
    start = locate(JUNCTION)
    lon, lat, _ = GEOD.fwd(start.lon, start.lat, 0, 780)
    way = dls_gis.describe(lat=lat, lon=lon).junction
    assert way == "0.8 km north of Township Road 512 on Range Road 211 W4"
    assert dls_gis.describe(lat=56.2, lon=-120.8).junction is None


def test_the_way_from_a_junction_leads_back_to_the_point_in_all_three_provinces():
    random = np.random.default_rng(0)
    for lon, lat in zip(random.uniform(-114, -96, 150), random.uniform(49.01, 55, 150)):
        there = locate(dls_gis.describe(lat=lat, lon=lon).junction)
        assert GEOD.inv(lon, lat, there.lon, there.lat)[2] < 90, (lat, lon, there.legal)


def test_in_a_layer_of_polygons_a_junction_is_the_circle_of_its_accuracy():
    row = dls_gis.geocode([JUNCTION], "polygon", kinds="all", crs=26912).iloc[0]
    assert row.geometry.area == pytest.approx(np.pi * row.dls_acc_m**2, rel=0.02)


@pytest.mark.parametrize("text", [JUNCTION, "Township Road 372 & Range Road 3051", "Road 45N & Road 12W"])
def test_road_allowances_and_labels_bear_the_names_of_their_junction(text):
    here = locate(text)
    names = set(text.removesuffix(" W4").split(" & "))
    box = shapely.Point(here.lon, here.lat).buffer(0.003).bounds
    assert set(dls_gis.grid("road_allowances", bbox=box).name) == names
    box = shapely.Point(here.lon, here.lat).buffer(0.01).bounds
    assert {label.name for label in road_labels(load("ground"), box)} == names
