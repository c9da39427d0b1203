import re
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely

from dls_gis.desk.plan import plan_svg
from dls_gis.errors import DLSError
from dls_gis.ground.model import load
from dls_gis.legal.read import parse
from dls_gis.lookup.location import Location


def plan(text, units="chains", model="1908"):
    return ElementTree.fromstring(plan_svg(Location(text, load(model)), units))


def part(drawing, name):
    return drawing.find(f".//*[@id='{name}']")


def words(drawing, name):
    return [element.text for element in part(drawing, name).iter() if element.tag.endswith("text")]


def shapes(drawing, name):
    rings = part(drawing, name).get("d").split("Z")[:-1]
    return [
        shapely.Polygon(np.array(re.findall(r"([-\d.]+),([-\d.]+)", ring), dtype=float)) for ring in rings
    ]


def number_at(drawing):
    return {int(e.text): (float(e.get("x")), float(e.get("y"))) for e in part(drawing, "section-numbers")}


def test_sections_snake_from_the_south_east_with_north_up():
    at = number_at(plan("23-17-W4"))
    by_place = sorted(at, key=lambda number: (round(at[number][1] / 20), at[number][0]))
    assert by_place[:12] == [31, 32, 33, 34, 35, 36, 30, 29, 28, 27, 26, 25]
    assert by_place[-6:] == [6, 5, 4, 3, 2, 1]


def test_the_parcel_is_marked_in_its_place():
    drawing = plan("NE-16-23-17-W4")
    (mark,), (x, y) = shapes(drawing, "parcel"), number_at(drawing)[16]
    # A quarter of a mile is 24 px, and the number's foot hangs 5 px below the section's centre.
    assert (mark.centroid.x - x, mark.centroid.y - y) == pytest.approx((24, -29), abs=1.5)
    assert words(drawing, "enlarged-section")[-1] == "40.00 ch"


@pytest.mark.parametrize(("text", "strips"), [("23-17-W4", 18), ("10-17-W1", 36), ("20-17-W6", 1)])
def test_roads_part_the_sections_as_the_system_has_them(text, strips):
    sections = shapely.union_all(shapely.buffer(shapes(plan(text), "sections"), 0.2))
    assert shapely.get_num_geometries(sections) == strips


@pytest.mark.parametrize(("text", "ranges"), [("2-11-W4", 10), ("3-11-W4", 11)])
def test_the_jog_is_the_books_on_either_side_of_the_line(text, ranges):
    # Table VIII: 3.421 ch for each range on the 1st correction line
    found = words(plan(text), "lines-and-jogs")
    assert "1st correction line" in found
    jogs = [float(label.split()[1]) for label in found if label.startswith("jog")]
    assert any(jog == pytest.approx(3.421 * ranges, abs=0.02) for jog in jogs)


def test_a_township_on_a_base_line_has_no_jog():
    assert words(plan("24-17-W4"), "lines-and-jogs") == ["7th base line"]


def test_dimensions_in_either_unit():
    # The book: the first system's west quarter is 41.75 ch on the north side of the 1st correction line.
    assert {"80.00", "81.75"} <= set(words(plan("3-5-W1"), "dimensions"))
    in_metres = plan("3-5-W1", "metres")
    assert "1609.3" in words(in_metres, "dimensions")
    assert words(in_metres, "scale-bar")[:4] == ["0", "2000", "4000", "metres"]
    with pytest.raises(DLSError, match="chains or metres"):
        plan("3-5-W1", "feet")


def test_the_scale_bar_is_true_to_the_sections():
    drawing = plan("20-17-W6")
    half_mile = float(part(drawing, "scale-bar")[0].get("width"))
    at = number_at(drawing)
    assert (at[36][0] - at[31][0]) / half_mile == pytest.approx(5 * 81 / 40, abs=0.02)


def test_fractional_townships_have_only_their_own_sections():
    assert sorted(number_at(plan("19A-5-W2"))) == list(range(1, 13))
    shallowest = min(map(float, words(plan("19A-5-W2"), "dimensions")))
    assert shallowest == pytest.approx(108 - 81, abs=0.02)
    assert not {6, 7, 18, 19, 30, 31} & set(number_at(plan("23-29-W4")))


def test_parcels_in_other_townships_are_owned_up_to():
    drawing = plan("NE-16-23-17-W4 + SE-16-23-17-W4 + 1-40-3-W5")
    assert len(shapes(drawing, "parcel")) == 2
    assert "1 more in other townships" in " ".join(words(drawing, "notes"))


@pytest.mark.parametrize(
    "text", ["1-1-1-E1", "36-144-1-W6", "12-27-19-W1", "28-29A-W1", "45-22-W2", "5-1-WC"]
)
def test_the_edges_of_the_survey_draw_within_the_page(text):
    drawing = plan(text, model="ground")
    assert shapely.box(62, 108, 754, 800).contains(shapely.MultiPolygon(shapes(drawing, "sections")).envelope)
    assert words(drawing, "north-arrow") == ["N"]


@pytest.mark.parametrize(
    "text",
    [
        "Pt. NE 12-24-29-W4",
        "2 miles north of NE 12-24-29-W4",
        "NE 16-23-17-W4 <b> & Lot 3\x07 Plan 77",
    ],
)
def test_every_note_and_flag_is_on_the_sheet(text):
    here, drawing = Location(text, load("ground")), plan(text, model="ground")
    written = " ".join(words(drawing, "warnings"))
    assert here.notes and all(
        " ".join(note.replace("\x07", " ").split()) in " ".join(written.split()) for note in here.notes
    )
    assert all(flag in words(drawing, "review")[0] for flag in here.review)
    assert drawing.get("height") == "11in"


def test_a_portion_is_not_given_the_area_of_the_whole():
    heading, *rows = words(plan(replace(parse("Pt. NE 12-24-29-W4"), review=("portion",))), "notes")
    assert heading == "Part of NE-12-24-29-W4"
    assert "The whole, not the land described, is 6" in " ".join(rows)


def test_a_plain_description_gets_no_warning():
    drawing = plan("NE-16-23-17-W4", model="ground")
    assert words(drawing, "warnings") == words(drawing, "review") == []


def test_the_page_grows_before_a_warning_is_lost():
    here = Location("NE-16-23-17-W4", load("ground"))
    here.notes = tuple(f"Warning number {n} has much to say about this parcel" for n in range(60))
    drawing = ElementTree.fromstring(plan_svg(here))
    last = max(float(e.get("y")) for e in part(drawing, "notes").iter() if e.get("y"))
    assert "number 59" in " ".join(words(drawing, "warnings"))
    assert (
        last
        < min(float(e.get("y")) for e in part(drawing, "scale-bar"))
        < 96 * float(drawing.get("height")[:-2])
    )
