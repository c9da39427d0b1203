import math

import numpy as np
import pytest
import shapely
from pyproj import Geod

from dls_gis.datums.reference import FITTED_NAD27, Position
from dls_gis.desk.traverse import COURSE_FIELDS, PARCEL_FIELDS, run_traverse
from dls_gis.errors import DLSError
from dls_gis.ground.model import load
from dls_gis.lookup.location import Location

GEODESIC = Geod(ellps="GRS80")
CORNER = "NE corner of 16-23-17-W4"


def square(side="20 ch", bearings="SWNE"):
    return [{"bearing": bearing, "distance": side} for bearing in bearings]


def test_forty_acres_from_a_corner():
    result = run_traverse(square(), CORNER, load("ground"))
    corner = Location("16-23-17-W4", load("ground")).corner("NE")
    assert result.lines[0][0] == pytest.approx([corner.lon, corner.lat], abs=1e-10)
    assert GEODESIC.polygon_area_perimeter(*result.ring.T) == pytest.approx(
        (402.336**2, 4 * 402.336), abs=0.01
    )
    assert result.parcel["area_acres"] == pytest.approx(40)
    assert list(result.parcel) == list(PARCEL_FIELDS)
    assert [list(row) for row in result.courses] == [list(COURSE_FIELDS)] * 4
    assert not any("outside" in note for note in result.notes)


def test_bearings_are_from_the_meridian_of_the_start():
    result = run_traverse(square("6 mi"), "55, -114", load("ground"))
    azimuths = [GEODESIC.inv(*line[0], *line[-1])[0] for line in result.lines]
    # Six miles west, a line parallel to that meridian points west of true north by the convergence.
    convergence = math.degrees(6 * 1609.344 * math.tan(math.radians(54.913)) / 6_392_500)
    assert abs(azimuths[0]) == pytest.approx(180)
    assert azimuths[2] == pytest.approx(-convergence, abs=1 / 3600)
    assert result.parcel["misclose_m"] == 0


def test_bearings_from_another_meridian():
    line = run_traverse(square(bearings="NESW"), "55, -114", load("ground"), meridian_lon=-114.1).lines[0]
    onward, back, _ = GEODESIC.inv(-114.1, 55, -114, 55)
    assert GEODESIC.inv(*line[0], *line[-1])[0] == pytest.approx(back + 180 - onward, abs=0.1 / 3600)
    with pytest.raises(DLSError, match="negative for west"):
        run_traverse(square(), "55, -114", load("ground"), meridian_lon=114)


@pytest.mark.parametrize(
    ("start", "name"),
    [
        ("Commencing at the north-east corner of NE-16-23-17-W4", "NE corner of NE-16-23-17-W4"),
        ("S.W. cor. NE-16-23-17-W4", "SW corner of NE-16-23-17-W4"),
        ("northwesterly corner of 04-16-23-17-W4", "NW corner of 04-16-23-17-W4"),
        ("NE-16-23-17-W4, se corner", "SE corner of NE-16-23-17-W4"),
        ("NEC Sec 16-23-17-W4M", "NE corner of 16-23-17-W4"),
        ("Sec 16-23-17-W4 NE corner", "NE corner of 16-23-17-W4"),
        ("SEC of Sec 16-23-17-W4", "SE corner of 16-23-17-W4"),
        ("Fd. I.P. north–east cor 16–23–17–W4", "NE corner of 16-23-17-W4"),
        ("the corner at the north east of 16-23-17-W4", "NE corner of 16-23-17-W4"),
        ("E. quarter-corner, Sec 16-23-17 W4M", "east quarter post of 16-23-17-W4"),
        ("Commencing at 50.5, -112.25", "50.5000000, -112.2500000"),
        ("NE cnr 16-23-17 W4 M", "NE corner of 16-23-17-W4"),
        ("NE corner of the NW 1/4 of 16-23-17-W4", "NE corner of NW-16-23-17-W4"),
        ("NE 1/4 16-23-17-W4 (SW corner)", "SW corner of NE-16-23-17-W4"),
        (
            "Beginning at an iron post found at the south west corner of said Section 16-23-17-W4",
            "SW corner of 16-23-17-W4",
        ),
        ("coin nord-ouest de 16-23-17-W4", "NW corner of 16-23-17-W4"),
        ("east quarter corner of 16-23-17-W4", "east quarter post of 16-23-17-W4"),
        ("N¼ cor. Sec. 16, Twp 23, Rge 17, W4M", "north quarter post of 16-23-17-W4"),
        ("W 1/4 Sec 16-23-17-W4", "west quarter post of 16-23-17-W4"),
        ("E 1/4 section 16 township 23 range 17 W4", "east quarter post of 16-23-17-W4"),
        (
            "the quarter-section post on the south boundary of 16-23-17-W4",
            "south quarter post of 16-23-17-W4",
        ),
        ("16-23-17-W4, E 1/4 post", "east quarter post of 16-23-17-W4"),
        ("center of section 16-23-17-W4", "centre of 16-23-17-W4"),
        ("C 1/4 corner 16-23-17-W4", "centre of 16-23-17-W4"),
        ("midpoint of the north boundary of NE-16-23-17-W4", "middle of the north side of NE-16-23-17-W4"),
        ("50.5 N, 112.25 W", "50.5000000, -112.2500000"),
        (Position(lat=50.5, lon=-112.25), "50.5000000, -112.2500000"),
    ],
)
def test_ways_of_naming_the_start(start, name):
    assert run_traverse(square(), start, load("ground")).parcel["start"] == name


@pytest.mark.parametrize(
    ("start", "cause"),
    [
        ("NE-16-23-17-W4", "names no corner"),
        ("NE 1/4 16-23-17-W4", "names no corner"),
        ("16-23-17-W4 NE 1/4", "names no corner"),
        ("NE quarter corner of 16-23-17-W4", "any corner"),
        ("16-23-17-W4, north east quarter corner", "any corner"),
        ("east quarter corner of NE-16-23-17-W4", "Only a section"),
        ("a point 100 feet south of the NE corner of 16-23-17-W4", "tie"),
        ("NE corner of 16-23-17-W4, thence south 5 chains", "tie"),
        ("30 m west of 16-23-17-W4 NE corner", "tie"),
        ("Sec 16-23-17-W4", "names no corner"),
        ("centre of the road at the NE corner of 16-23-17-W4", "more than one mark"),
        ("center line of 16-23-17-W4", "more than one mark"),
        ("", "empty"),
        (Position(lat=50.5, lon=112.25), "longitude negative"),
        (Position(lat=math.nan, lon=-112.25), "far from the survey"),
        ("408000, 5646000", "give the crs"),
        ((50.5, -112.25), "lat and lon"),
        ("NE corner of 37-23-17-W4", "37"),
    ],
)
def test_a_doubtful_start_is_refused(start, cause):
    with pytest.raises(DLSError, match=cause):
        run_traverse(square(), start, load("ground"))


def test_a_whole_parcel_is_no_start():
    with pytest.raises(DLSError, match="one of its corners"):
        run_traverse(square(), Location("16-23-17-W4", load("ground")), load("ground"))


@pytest.mark.parametrize("rows", [square(bearings="NESW"), square("1320 ch")])
def test_the_wrong_corner_or_unit_gets_a_note(rows):
    assert "run outside 16-23-17-W4" in run_traverse(rows, CORNER, load("ground")).parcel["note"]


def test_a_figure_too_large_for_a_plane_is_refused():
    with pytest.raises(DLSError, match="check their units"):
        run_traverse(square("5280 ch"), CORNER, load("ground"))


def test_an_open_figure_has_courses_and_a_misclosure_but_no_ring():
    result = run_traverse(square()[:3], CORNER, load("ground"))
    assert result.ring is None
    assert (result.parcel["status"], result.parcel["area_ha"]) == ("open", None)
    gap = result.courses[-1]
    assert (gap["kind"], gap["azimuth"], gap["length_m"]) == ("misclosure", 90, 402.336)
    assert result.lines[-1][-1] == pytest.approx(result.lines[0][0], abs=1e-10)


def test_balancing_keeps_the_calls_and_says_what_it_moved():
    rows = [*square("100 m")[:3], {"bearing": "E", "distance": "99 m"}]
    result = run_traverse(rows, CORNER, load("ground"), balance=True)
    assert [row["adjust_m"] for row in result.courses] == pytest.approx(
        np.array([100, 100, 100, 99]) / 399, abs=1e-4
    )
    assert (result.parcel["misclose_m"], result.parcel["precision"]) == (1, 399)
    assert shapely.Polygon(result.ring).is_valid


def test_a_start_in_nad27_comes_back_in_nad27():
    result = run_traverse(square(), "50.5, -112.25", load("ground"), FITTED_NAD27)
    assert result.lines[0][0] == pytest.approx([-112.25, 50.5], abs=1e-8)
    assert "on that datum too" in result.parcel["note"]


@pytest.mark.parametrize(
    ("mark", "south", "west"),
    [("north", 0, 1), ("east", 1, 0), ("south", 2, 1), ("west", 1, 2), ("centre", 1, 1)],
)
def test_quarter_posts_lie_half_miles_from_the_section_corner(mark, south, west):
    model = load("ground")
    corner = Location("16-23-17-W4", model).corner("NE")
    lon, lat = run_traverse(square(), f"{mark} quarter corner of 16-23-17-W4", model).lines[0][0]
    azimuth, _, metres = GEODESIC.inv(corner.lon, corner.lat, lon, lat)
    offset = -metres * np.array([np.cos(np.radians(azimuth)), np.sin(np.radians(azimuth))])
    assert offset == pytest.approx([804.7 * south, 804.7 * west], abs=8)


def test_a_fractional_sections_quarter_post_is_not_the_middle_of_its_side():
    model = load("1908")
    sections = [s for t in range(1, 30) for s in Location(f"{t}-29-W4", model).children()]
    narrow = next(s for s in sections if 150 < s.area_ha < 200)
    post = run_traverse(square(), f"north quarter post of {narrow.legal}", model).lines[0][0]
    corner = narrow.corner("NE")
    assert GEODESIC.inv(corner.lon, corner.lat, *post)[2] == pytest.approx(804.7, abs=6)
    sliver = next(s for s in sections if s.area_ha < 100)
    with pytest.raises(DLSError, match="cut off"):
        run_traverse(square(), f"north quarter post of {sliver.legal}", model)
