import math

import pytest

from dls_gis.errors import DLSError
from dls_gis.fieldwork.calls import read_calls

NORTH = {"bearing": "N", "distance": "100 m"}
BEND = {"radius": "100 m", "turn": "right"}


@pytest.mark.parametrize(
    ("row", "units"),
    [
        ({" Bearing ": "E", "DISTANCE": "660 ft"}, "m"),
        ({"azimuth_deg": 90.0, "Distance (ft)": 660}, "m"),
        ({"bearing": 90, "length in feet": "660"}, None),
        ({"bearing": "E", "distance": 10, "Units": "Chains"}, "m"),
        ({"bearing": "E", "distance": 40.0, "radius": math.nan, "remark": None}, "rods"),
    ],
)
def test_the_nearest_unit_rules(row, units):
    (course,), _ = read_calls([{}, row, dict.fromkeys(row, " ")], units)
    assert course[:2] == pytest.approx((90, 201.168))


@pytest.mark.parametrize(
    "curve",
    [
        {"arc": "157.0796 m"},
        {"distance": "157.0796 m arc", "bearing": "tangent"},
        {"delta": "90"},
        {"chord": "141.4214 m", "bearing": "NE"},
        {"distance": "chord 141.4214 m"},
        {"arc": "157.0796 m", "bearing": "chord N 45 E"},
        {"arc": "157.0796 m", "bearing": "tangent N"},
        {
            "arc": "157.0796 m",
            "Chord Bearing": "45",
            "chord": "141.4 m",
            "delta": "90°00'",
            "distance": "157.1 m",
        },
    ],
)
def test_ways_of_giving_one_quarter_circle(curve):
    course = read_calls([NORTH, {**BEND, **curve}]).courses[1]
    assert course[:4] == pytest.approx((45, 100 * 2**0.5, 100, 90), abs=0.001)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ({"bearing": "E"}, "Course 2: The distance is missing"),
        ({"bearing": "E", "distance": "20"}, "Course 2: '20' has no unit"),
        ({**BEND, "distance": "150 m"}, "how long the curve is"),
        ({**BEND, "arc": "150 m", "bearing": "NE"}, "whose bearing"),
        ({"radius": "100 m", "arc": "150 m"}, "'left' or 'right'"),
        ({**NORTH, "turn": "left"}, "needs its radius"),
        ({**NORTH, "distance": "100 m arc"}, "needs its radius"),
        ({**BEND, "chord": "201 m"}, "longer than its diameter"),
        ({**BEND, "arc": "700 m"}, "full circle"),
        ({**BEND, "arc": "157 m", "chord": "150 m"}, "chord does not agree"),
        ({**BEND, "arc": "157 m", "delta": "80"}, "central angle does not agree"),
        ({"bearing": "45", "turn": "NW", "distance": "9 m"}, "no turn"),
        ({**NORTH, "tie": "yes"}, "before the boundary"),
        ({**NORTH, "tie": "perhaps"}, "write yes"),
        ({**NORTH, "azimuth": "0"}, "could be the bearing"),
    ],
)
def test_a_doubtful_course_is_refused(row, cause):
    with pytest.raises(DLSError, match=cause):
        read_calls([NORTH, row])


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([], "no courses"),
        ([{"way": "N", "distance": "1 m"}], "no bearing column. The columns are: way, distance"),
        ([{**BEND, "bearing": "", "arc": "10 m"}], "no course before"),
        ([{**NORTH, "tie": "x"}], "Every course is a tie"),
        ([{"bearing": "N", "distance_m": 5, "unit": "ft"}], "not the one in the distance heading"),
        ([NORTH] * 1001, "at most 1,000"),
        ([("N", "1 m")], "mapping"),
    ],
)
def test_a_doubtful_table_is_refused(rows, cause):
    with pytest.raises(DLSError, match=cause):
        read_calls(rows)


@pytest.mark.parametrize(
    ("row", "note"),
    [
        ({**NORTH, "bearing": "N 45.3015 E"}, "decimal degrees, 45°18′05″"),
        ({**NORTH, "back bearing": "S", "links": "5", "section": "16"}, "not read: back bearing, links."),
        ({**NORTH, "bearing": "westerly"}, "due west"),
        ({**NORTH, "Radius of bend": "50 m"}, "not read: Radius of bend"),
        ({**BEND, "turn": "left", "chord": "141.42 m", "bearing": "NE"}, "turned the other way"),
    ],
)
def test_a_reading_that_closure_cannot_check_gets_a_note(row, note):
    assert note in " ".join(read_calls([NORTH, row]).notes)


def test_a_plain_table_gets_no_note():
    assert read_calls([NORTH, {"bearing": "36.8699", "distance": "5 m", "remark": "fence"}]).notes == []
