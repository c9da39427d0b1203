import math

import numpy as np
import pytest
import shapely
from hypothesis import assume, given
from hypothesis import strategies as st

from dls_gis.fieldwork.calls import Course
from dls_gis.fieldwork.figure import run


def square(last=100.0):
    return [Course(0, 100), Course(90, 100), Course(180, 100), Course(270, last)]


def polygon(figure):
    return shapely.Polygon(np.column_stack([figure.ring.real, figure.ring.imag]))


def test_a_perfect_square():
    figure = run(square())
    assert (figure.status, figure.gap, figure.precision, figure.notes) == ("closed", 0, None, [])
    assert figure.area_m2 == pytest.approx(10_000)
    assert polygon(figure).exterior.is_ccw


@pytest.mark.parametrize(("last", "status"), [(100.05, "closed"), (99.95, "closed"), (101, "misclosed")])
def test_a_small_gap_is_taken_up_by_the_last_side_and_reported(last, status):
    figure = run(square(last))
    assert figure.status == status
    assert figure.gap == pytest.approx(last - 100)
    assert figure.precision == round((300 + last) / abs(last - 100))
    assert f"{abs(last - 100):.3f} m" in figure.notes[0]
    assert polygon(figure).is_valid
    assert figure.lines[-1][-1] == pytest.approx(100 - last)


@pytest.mark.parametrize("courses", [square(90), square()[:3], square()[:1]])
def test_a_wide_gap_is_never_shut(courses):
    figure = run(courses)
    assert (figure.status, figure.ring, figure.area_m2) == ("open", None, None)
    assert "does not close" in figure.notes[0]


def test_the_compass_rule_moves_each_corner_by_its_distance_along():
    figure = run(square(99), balance=True)
    # The last course stops 1 m east of the start, in 399 m.
    expected = [-100 / 399 + 100j, 100 - 200 / 399 + 100j, 100 - 300 / 399, 0]
    assert [line[-1] for line in figure.lines] == pytest.approx(expected)
    assert (figure.status, figure.precision) == ("balanced", 399)
    assert figure.area_m2 == pytest.approx(polygon(figure).area)


def test_a_blunder_is_balanced_only_with_a_warning():
    assert "not to be trusted" in run(square(50), balance=True).notes[1]


def test_a_tie_is_neither_boundary_nor_balanced():
    figure = run([Course(90, 500, is_tie=True), *square(99)], balance=True)
    assert figure.perimeter_m == 399
    assert figure.lines[0][-1] == pytest.approx(500) == figure.ring[0]


@pytest.mark.parametrize("mirrored", [1, -1])
@pytest.mark.parametrize(("turn", "segment"), [(1, 1), (-1, -1)])
def test_a_curve_adds_or_takes_its_segment_whichever_way_round(mirrored, turn, segment):
    radius = 100 / 2**0.5
    courses = [
        course._replace(azimuth_deg=mirrored * course.azimuth_deg % 360)
        for course in (
            Course(0, 200),
            Course(90, 100, radius, mirrored * turn * 90),
            Course(180, 200),
            Course(270, 100),
        )
    ]
    figure = run(courses)
    assert figure.area_m2 == pytest.approx(20_000 + segment * radius**2 * (math.pi / 4 - 0.5))
    assert polygon(figure).area == pytest.approx(figure.area_m2, abs=0.5)
    assert figure.perimeter_m == pytest.approx(500 + radius * math.pi / 2)
    assert np.abs(figure.lines[1] - complex(mirrored * 50, 200 - turn * 50)) == pytest.approx(radius)


def test_more_than_a_half_circle():
    figure = run([Course(90, 10 * 2**0.5, 10, 270), Course(270, 10 * 2**0.5)])
    assert figure.area_m2 == pytest.approx(75 * math.pi + 50)


@pytest.mark.parametrize(
    ("courses", "named"),
    [
        ([Course(0, 100), Course(135, 100 * 2**0.5), Course(0, 100), Course(225, 100 * 2**0.5)], "2 and 4"),
        ([Course(0, 100), Course(180, 100)], "enclose nothing"),
        ([Course(270, 50), *square(), Course(90, 50)], "cross or touch"),
        ([Course(0, 10), Course(90, 100, 80, -77.364), Course(180, 10), Course(270, 100)], "2 and 4"),
    ],
)
def test_a_figure_that_crosses_itself_has_no_area(courses, named):
    figure = run(courses)
    assert (figure.status, figure.ring, figure.area_m2) == ("crossed", None, None)
    assert named in figure.notes[0]


def test_the_likely_blunder_is_named():
    triangle = [Course(0, 400), Course(90, 300), Course(143.1301, 500)]
    assert "course 3 had east and west exchanged" in " ".join(run(triangle).notes)
    assert "column named tie" in run([Course(45, 77), *square()]).notes[-1]


@given(st.lists(st.tuples(st.integers(0, 6), st.integers(0, 6)), min_size=3, max_size=8, unique=True))
def test_crossing_and_area_agree_with_shapely(corners):
    steps = np.diff([50 * complex(*corner) for corner in [*corners, corners[0]]])
    figure = run([Course(math.degrees(math.atan2(step.real, step.imag)), abs(step)) for step in steps])
    shape = shapely.Polygon(50 * np.array(corners))
    assert (figure.status == "closed") == shape.is_valid
    assume(shape.is_valid)
    assert figure.area_m2 == pytest.approx(shape.area)
