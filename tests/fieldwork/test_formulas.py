"""What the worked examples leave untried: the other side of the meridian, arrays, and refusals."""

import erfa
import numpy as np
import pytest

from dls_gis.errors import DLSError
from dls_gis.fieldwork import astronomy, chaining, curves, earthwork, heights, triangles


def test_the_astronomical_triangle_agrees_with_erfa_all_round():
    hours = np.arange(-170.0, 180, 20)
    azimuth, altitude = np.degrees(erfa.hd2ae(np.radians(hours), np.radians(20), np.radians(52)))
    assert astronomy.azimuth_by_hour_angle_deg(52, 20, hours) == pytest.approx(azimuth)
    assert astronomy.altitude_deg(52, 20, hours) == pytest.approx(altitude)
    assert astronomy.azimuth_by_altitude_deg(52, 20, altitude, west=hours > 0) == pytest.approx(azimuth)
    assert astronomy.hour_angle_by_altitude_deg(52, 20, altitude, west=hours > 0) == pytest.approx(hours)


@pytest.mark.parametrize("lat", [49, 55, 60])
def test_polaris_by_series_and_for_latitude(lat):
    hours, dec = np.arange(5.0, 360, 10), 90 - 71 / 60
    azimuth, altitude = np.degrees(erfa.hd2ae(np.radians(hours), np.radians(dec), np.radians(lat)))
    assert astronomy.polaris_azimuth_by_series_deg(lat, dec, hours) == pytest.approx(azimuth, abs=0.2 / 3600)
    assert astronomy.latitude_by_polaris_deg(altitude, dec, hours) == pytest.approx(lat)


def test_resection_with_the_known_points_on_opposite_sides():
    # X and Y at the ends of one diagonal of a square of side 100, A and B at the ends of the other
    found = triangles.two_point_resection(100 * 2**0.5, 45, -45, 45, -45)
    assert list(found) == pytest.approx([100, 100, 100, 100, 100 * 2**0.5])


def test_many_triangles_at_once():
    plane = triangles.plane_angles_deg([[60.001, 60.001, 60.001], [90, 30, 60]], [3, 0])
    assert triangles.sides_by_sine_rule(plane, [5, 2]) == pytest.approx(np.array([[5, 5, 5], [2, 1, 3**0.5]]))


def test_a_quarter_circle():
    expected = [10, 200**0.5 - 10, 5 * np.pi, 200**0.5, 25 * np.pi - 50]
    assert list(curves.circular_curve(10, 90)) == pytest.approx(expected)


def test_a_level_sight_rises_seven_inches_in_a_mile():
    assert heights.curvature_and_refraction(5280, 20_900_000) * 12 == pytest.approx(6.9, abs=0.05)


def test_a_cutting_of_changing_depth_takes_the_mean_of_its_ends():
    assert earthwork.volume_cu_yd(20, 0, 1, 27, end_depth_ft=10) == pytest.approx(150)


@pytest.mark.parametrize(
    "impossible",
    [
        lambda: astronomy.elongation(50, 40),
        lambda: astronomy.azimuth_by_altitude_deg(50, 10, 70, west=True),
        lambda: triangles.plane_angles_deg([60, 60, 70], 0),
        lambda: triangles.plane_angles_deg([90, 90], 0),
        lambda: triangles.two_point_resection(100, 100, 40, 90, 50),
        lambda: curves.peg([100, 0], 10),
        lambda: chaining.road_corner_distance(100, 180),
        lambda: heights.barometric_rise_ft(30, 29, 60, 60, 50, method="laplace"),
    ],
)
def test_figures_with_no_answer_are_refused(impossible):
    with pytest.raises(DLSError):
        impossible()
