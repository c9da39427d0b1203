"""The Supplement's printed tables and worked examples."""

import csv

import numpy as np
import pytest
from pyproj import Geod

import dls_gis
from dls_gis.geodesy.spheroid import CLARKE_1866_CHAINS as EARTH
from dls_gis.survey import book
from dls_gis.survey.systems import FIRST, SECOND, THIRD

SYSTEMS = {"1-2": SECOND, "3-4": THIRD}
ARCSEC = np.radians(1 / 3600)
# The book's chain is 66 of Clarke's feet.
CHAIN_M = 20.1166195
CLARKE = Geod(ellps="clrk66")


def dms(degrees, minutes, seconds):
    return degrees + minutes / 60 + seconds / 3600


def chains(first, second):
    return CLARKE.inv(first.lon, first.lat, second.lon, second.lat)[2] / CHAIN_M


def corner(text, name, model="1908"):
    return dls_gis.locate(text, model=model).corner(name)


def check(data, table, rows_expected, **columns):
    """Each column is a function of the row's system and the row, and the tolerance."""
    with open(data / "tables-1908" / f"{table}.csv", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == rows_expected
    for column, (compute, tolerance) in columns.items():
        for row in rows:
            if row[column]:
                computed = float(compute(SYSTEMS.get(row.get("systems")), row))
                assert computed == pytest.approx(float(row[column]), abs=tolerance), (column, row)


def test_table_of_arcs(data):
    check(
        data,
        "arcs",
        169,
        chains_per_arcsec_latitude=(
            lambda _, r: EARTH.meridian_radius(float(r["latitude_deg"])) * ARCSEC,
            0.00011,
        ),
        chains_per_arcsec_longitude=(
            lambda _, r: EARTH.parallel_radius(float(r["latitude_deg"])) * ARCSEC,
            0.00011,
        ),
    )


def test_table_of_base_and_correction_lines(data):
    def latitude(system, row):
        return book.line_latitude_deg(system, int(row["township"]))

    check(
        data,
        "base-and-correction-lines",
        98,
        latitude_deg=(latitude, 0.05 / 3600),
        range_longitude_arcsec=(lambda s, r: book.range_longitude_deg(s, latitude(s, r)) * 3600, 0.001),
    )


def test_table_of_base_line_chords(data):
    check(
        data,
        "base-line-chords",
        50,
        chord_azimuth_deg=(lambda s, r: book.base_line_chord(s, int(r["township"])).azimuth_deg, 0.1 / 3600),
        deflection_arcsec=(lambda s, r: book.base_line_chord(s, int(r["township"])).deflection_arcsec, 0.1),
        deflection_offset_in=(
            lambda s, r: book.base_line_chord(s, int(r["township"])).deflection_offset_in,
            0.001,
        ),
    )


def test_table_of_jogs(data):
    check(
        data,
        "jogs",
        48,
        north_side_ch=(lambda s, r: book.correction_line_sides_chains(s, int(r["township"]))[0], 0.002),
        south_side_ch=(lambda s, r: book.correction_line_sides_chains(s, int(r["township"]))[1], 0.002),
        jog_ch=(lambda s, r: book.jog_chains(s, int(r["township"])), 0.002),
    )


def test_table_of_section_lines(data):
    def line(row):
        return int(row["township"]), (int(row["section"]) - 1) // 6

    check(
        data,
        "section-lines",
        1078,
        latitude_deg=(lambda s, r: book.section_line_latitude_deg(s, *line(r)), 0.06 / 3600),
        quarter_width_ch=(lambda s, r: book.quarter_width_chains(s, *line(r)), 0.002),
    )


def test_the_grid_lies_on_the_printed_section_lines(data):
    """The east tier of Range 1, whose posts are on the meridian and so have no bow."""
    quarters = dls_gis.grid("quarter", meridian=["W1", "W2", "W4"], ranges=1, model="1908").set_index("legal")
    with open(data / "tables-1908" / "section-lines.csv", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    checked = 0
    for row in rows:
        township, older = int(row["township"]), row["systems"] == "1-2"
        second = township <= 2 or 19 <= township <= 30
        if older and not second and township > 26:
            continue
        meridian = "W4" if not older else "W2" if second else "W1"
        _, north_east, north_west, *_ = quarters.geometry[
            f"NE-{row['section']}-{township}-1-{meridian}"
        ].exterior.coords
        if row["latitude_deg"]:
            assert north_east[1] == pytest.approx(float(row["latitude_deg"]), abs=0.06 / 3600)
            checked += 1
        if row["quarter_width_ch"] and meridian != "W1":
            width = CLARKE.inv(*north_east, *north_west)[2] / CHAIN_M
            assert width == pytest.approx(float(row["quarter_width_ch"]), abs=0.002)
    assert checked > 700


def test_the_jogs_layer_gives_the_printed_jogs(data):
    jogs = dls_gis.grid("jogs", meridian=["W1", "W4"], ranges=[1, 10], model="1908")
    jogs = jogs.set_index(["meridian", "township", "range"]).jog_chains
    with open(data / "tables-1908" / "jogs.csv", encoding="utf-8") as file:
        for row in csv.DictReader(file):
            meridian, township = "W4" if row["systems"] == "3-4" else "W1", int(row["township"])
            if row["jog_ch"] and (meridian == "W4" or township < 26):
                for ranges in (1, 10):
                    printed = float(row["jog_ch"]) * ranges
                    assert jogs[meridian, township, ranges] == pytest.approx(printed, abs=0.0025 * ranges)


def test_the_north_east_corner_of_section_16():
    post = corner("16-23-17-W4", "NE")
    assert post.lon == pytest.approx(-dms(112, 18, 9.78), abs=0.01 / 3600)
    assert post.lat == pytest.approx(dms(50, 57, 56.05 + 0.07), abs=0.03 / 3600)
    bow = post.lat - corner("13-23-17-W4", "NE").lat
    assert bow * 3600 == pytest.approx(0.07, abs=0.005)


def test_a_chord_bows_about_ten_links():
    assert book.chord_bow_chains(49, 243, 486) * 100 == pytest.approx(10, abs=1)


def test_a_base_line_laid_ten_chains_too_far_north():
    for error, dm_arcsec in ((0, 498.662), (10, 498.681)):
        post = corner("36-20-2-W4", "NE", dls_gis.model_1908(base_line_error_chains=error))
        assert (-110 - post.lon) * 3600 == pytest.approx(dm_arcsec, abs=0.001)
    moved = corner("36-20-1-W4", "NE", dls_gis.model_1908(base_line_error_chains=10))
    assert chains(corner("36-20-1-W4", "NE"), moved) == pytest.approx(10, abs=0.001)


@pytest.mark.parametrize("range_", range(1, 13))
def test_township_19a_is_108_chains_deep(range_):
    north, south = corner(f"12-19A-{range_}-W2", "NE"), corner(f"1-19A-{range_}-W2", "SE")
    road = 1
    assert chains(north, south) + road == pytest.approx(108, abs=0.1)
    township = dls_gis.locate(f"19A-{range_}-W2", model="1908")
    assert township.system == 3
    assert [section.parcels[0].section for section in township.children()] == list(range(1, 13))


@pytest.mark.parametrize(("township", "width"), [(19, 41.37), (20, 41.29), (21, 41.21), (22, 41.13)])
def test_the_east_tier_of_range_13_is_narrowed(township, width):
    section = f"36-{township}-13-W2"
    assert chains(corner(section, "NE"), corner(section, "NW")) == pytest.approx(width, abs=0.011)


def test_the_surplus_that_leaves_township_23a():
    east, post_to_west = corner("23A-12-W2", "SE"), corner("1-23-13-W2", "SE")
    assert (east.lon - post_to_west.lon) * 3600 == pytest.approx(5.268, abs=0.012)


def test_township_27_is_a_strip_in_section_12():
    assert chains(corner("12-27-19-W1", "NE"), corner("12-27-19-W1", "SE")) == pytest.approx(3.50, abs=0.05)
    with pytest.raises(dls_gis.InvalidError, match="older system"):
        dls_gis.locate("1-27-19-W1", model="1908")


def test_the_width_of_the_last_range():
    model = dls_gis.model_1908(meridian_lon={"W3": -dms(106, 0, 15.75)})
    east, meridian = corner("36-16-30-W2", "NE", model), corner("36-16-1-W3", "NE", model)
    assert (east.lon - meridian.lon) * 3600 == pytest.approx(61.10, abs=0.02)
    assert chains(corner("36-16-30-W2", "NW", model), meridian) == pytest.approx(1, abs=0.01)


def test_the_first_system_throws_the_convergence_into_the_west_quarter():
    widths = [
        chains(corner(f"{quarter}-{section}-3-5-W1", "SE"), corner(f"{quarter}-{section}-3-5-W1", "SW"))
        for section in range(1, 7)
        for quarter in ("SE", "SW")
    ]
    assert widths == pytest.approx([40] * 11 + [41.75], abs=0.005)


def test_the_first_systems_posts_are_chained_from_the_east_side():
    for meridian, east_side_lon in (("W1", -4 * 487.421), ("E1", 5 * 487.421)):
        post = corner(f"20-6-5-{meridian}", "NE")
        from_east_side = 81.5 * 4 / (EARTH.parallel_radius(post.lat) * ARCSEC)
        assert (post.lon + dms(97, 27, 30)) * 3600 == pytest.approx(east_side_lon - from_east_side, abs=0.005)
    assert dls_gis.locate("20-6-5-E1").system == FIRST.number


def test_the_correction_for_height():
    assert book.height_correction_chains(80, 1000, 51) == pytest.approx(0.00382, abs=0.000005)
    high = dls_gis.model_1908(height_ft=1000)
    at_sea_level, raised = corner("36-24-21-W4", "NE"), corner("36-24-21-W4", "NE", high)
    lost = 0.00382 / 80
    assert 49 + (at_sea_level.lat - 49) * (1 - lost) == pytest.approx(raised.lat, abs=2e-7)
    assert -110 + (at_sea_level.lon + 110) * (1 - lost) == pytest.approx(raised.lon, abs=8e-6)


def test_the_fourth_system_has_no_roads():
    section, to_north, to_west = (dls_gis.locate(f"{n}-20-17-W6", model="1908") for n in (25, 36, 35))
    assert section.system == 4
    assert chains(to_north.corner("SE"), to_north.corner("NE")) == pytest.approx(80.5, abs=0.001)
    assert chains(to_north.corner("NW"), to_north.corner("NE")) == pytest.approx(81, abs=0.001)
    assert chains(section.corner("NE"), to_north.corner("SE")) < 1e-6
    assert chains(to_west.corner("NE"), to_north.corner("NW")) < 1e-6
