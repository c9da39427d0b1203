"""Resection, heights, means and railways, against figures drawn by other means."""

import numpy as np
import pandas as pd
import pytest
import shapely

from dls_gis.errors import DLSError
from dls_gis.fieldwork import (
    astronomy,
    earthwork,
    heights,
    observations,
    polaris,
    railways,
    refraction,
    triangles,
)
from dls_gis.fieldwork import time_and_latitude as sights
from dls_gis.geodesy import arcs, distances
from dls_gis.geodesy.spheroid import CLARKE_1866_M as EARTH

RADIUS_FT = 20_900_000
pytestmark = pytest.mark.filterwarnings("error")


def clockwise(start, at, end):
    return np.degrees(np.angle((start - at) / (end - at))) % 360


def test_resection_finds_stations_inside_outside_and_behind_the_triangle():
    a, b, c, p = np.random.default_rng(1).normal(size=(4, 4000, 2)) @ [1000, 1000j]
    angles = np.array([clockwise(c, b, a), clockwise(a, p, b), clockwise(b, p, c)])
    usable = (angles[1:] < 180).all(axis=0) & (np.abs(angles.sum(axis=0) - 180) > 1)
    a, b, c, p, angles = a[usable], b[usable], c[usable], p[usable], angles[:, usable]
    assert (angles[0] > 180).sum() > 100 and (angles[1] + angles[2] > 180).sum() > 100

    def resected(nudge):
        fix = triangles.three_point_resection(abs(a - b), abs(b - c), *(angles + np.array(nudge)[:, None]))
        return fix, a + (b - a) / abs(b - a) * fix.pa * np.exp(-1j * np.radians(fix.bap_deg))

    fix, found = resected([0, 0, 0])
    assert abs(found - p).max() < 1e-6
    assert np.array([fix.pb, fix.pc]) == pytest.approx(abs(np.array([b, c]) - p))
    moved = [abs(resected(nudge)[1] - found) / 0.0036 for nudge in ([0, 1e-6, 0], [0, 0, 1e-6])]
    assert fix.error_per_arcsec == pytest.approx(np.hypot(*moved), rel=0.01)


def test_the_danger_circle_is_refused():
    a, b, c, p = 500 * np.exp(1j * np.radians([170, 80, 20, 265]))
    with pytest.raises(DLSError, match="danger circle"):
        triangles.three_point_resection(
            abs(a - b), abs(b - c), clockwise(c, b, a), clockwise(a, p, b), clockwise(b, p, c)
        )


def test_depression_without_refraction_is_a_line_to_a_circle():
    height, central = np.meshgrid([30, 3000], [0.001, 0.1, 0.5, 0.9])
    central = central * np.arccos(RADIUS_FT / (RADIUS_FT + height))
    depression = np.degrees(
        np.arctan2(RADIUS_FT * (1 - np.cos(central)) + height, RADIUS_FT * np.sin(central))
    )
    found = heights.distance_by_depression(depression, height, RADIUS_FT, refraction=0)
    assert found == pytest.approx(RADIUS_FT * central, rel=0.002)


def test_depression_from_the_horizon_to_straight_down():
    dip = heights.horizon_dip_deg(1000, RADIUS_FT)
    assert heights.height_from_dip(dip, RADIUS_FT) == pytest.approx(1000)
    depression = dip + np.array([1e-9, 0.01, 1, 45, 90 - dip])
    found = heights.distance_by_depression(depression, 1000, RADIUS_FT)
    assert heights.rise_by_one_angle(found[:-1], -depression[:-1], RADIUS_FT) == pytest.approx(-1000, abs=0.1)
    assert found[-1] == pytest.approx(0, abs=1e-6)


def test_boiling_pressures_are_the_steam_tables():
    kilopascals = np.array([47.414, 70.182, 101.418])  # at 80, 90 and 100 °C
    found = heights.boiling_point_height([176, 194, 212], 50)
    assert found.barometer_in * 3.38639 == pytest.approx(kilopascals, rel=0.003)
    assert found.height_ft[-1] == 0


def test_a_weighted_mean_is_the_least_squares_one():
    readings, weights = np.random.default_rng(2).uniform(1, 5, (2, 3, 7))
    found = observations.mean(readings, weights)
    for row in range(3):
        value, variance = np.polyfit(range(7), readings[row], 0, w=weights[row] ** 0.5, cov=True)
        assert (found.value[row], found.probable_error[row]) == pytest.approx(
            (value[0], 0.6745 * variance[0, 0] ** 0.5)
        )
    assert observations.mean([5, 5]) == (5, 0, 0, 0, np.inf)


def test_interpolation_is_exact_for_a_polynomial():
    quartic, fraction = np.poly1d([2, -3, 0, 5, 1]), np.linspace(0, 1, 6)
    assert observations.interpolate(quartic(np.arange(5)), fraction) == pytest.approx(quartic(fraction))
    assert observations.interpolate([[0, 10], [5, 3]], 0.25).tolist() == [2.5, 4.5]


@pytest.mark.parametrize(("run", "ground_deg"), [(1.5, 0), (2, 13), (1, -30), (0, 20)])
def test_slope_stakes_stand_where_a_banks_sides_meet_the_ground(run, ground_deg):
    ground = shapely.LineString([(x, 0 - x * np.tan(np.radians(ground_deg))) for x in (-999, 999)])
    toes = [
        ground & shapely.LineString([(10 * side, 12), (side * (10 + 200 * run), -188)]) for side in (1, -1)
    ]
    toes.sort(key=lambda toe: toe.y)
    expected = [np.hypot(toe.x, toe.y) for toe in toes] + [abs(toe.x) for toe in toes]
    assert earthwork.slope_stakes(20, 12, run, ground_deg) == pytest.approx(expected)


def test_lines_of_several_stretches():
    lengths, gradients = [[2, 1, 3], [1, 1, 2]], [[200, railways.LEVEL, -100], [500, -500, railways.LEVEL]]
    assert railways.mean_gradient(lengths, gradients) == pytest.approx([-300, np.inf])
    found = railways.equivalent_level_length(lengths, gradients, [100, 50])
    assert found.forward == pytest.approx([2 * 1.5 + 1 + 3, 4])
    assert found.backward == pytest.approx([2 * 0.83 + 1 + 3 * 2, 4])


def test_a_turnouts_outer_rail_crosses_at_the_lead():
    found = railways.crossing([5, 12], gauge_ft=5)
    assert np.hypot(found.lead_ft, found.radius_ft - 5) == pytest.approx(found.radius_ft)
    assert np.hypot(found.half_crossover_ft, found.radius_ft - (11 + 5 / 12) / 2) == pytest.approx(
        found.radius_ft
    )


@pytest.mark.parametrize(
    ("function", "arguments"),
    [
        (lambda *a: distances.distance_by_latitudes(EARTH, *a), (50, 50.1, 10)),
        (lambda *a: distances.distance_by_latitudes(EARTH, *a, method="deville-king"), (50, 50.1, 10)),
        (lambda *a: distances.distance_by_longitude(EARTH, *a), (50, -110, -110.1, 260)),
        (lambda *a: arcs.arc_between_parallels(EARTH, *a), (111_000, 50, 51)),
        (arcs.axes_from_two_arcs, (0, 6_335_439, 60, 6_383_454)),
        (triangles.three_point_resection, (100, 120, 170, 40, 50)),
        (lambda z, b: refraction.true_zenith_deg(z, barometer_in=b), (60, 28)),
        (refraction.sun_parallax_arcsec, (60, 3)),
        (astronomy.reduction_to_elongation, (50, 89, 85)),
        (astronomy.rising_and_setting, (50, 10, 12)),
        (sights.transit_by_equal_altitudes_hours, (9, 15, 50, 10, 40)),
        (sights.south_by_equal_altitudes_deg, (100, 200, 50, 6, 40)),
        (lambda *a: sights.latitude_near_meridian(*a, [60, 90], passes="south"), (10, 40)),
        (polaris.field_table, (50, 3, 1.5, 70)),
        (heights.boiling_point_height, (205, 60)),
        (heights.distance_by_depression, (3, 500, RADIUS_FT)),
        (earthwork.slope_stakes, (20, 10, 1.5, 5)),
        (railways.equivalent_level_factor, (-120, 110)),
        (railways.superelevation_in, (1500, 35)),
        (railways.rail_bend, (1500, 18)),
        (railways.crossing, (8,)),
    ],
)
def test_any_argument_may_be_a_column_with_a_gap(function, arguments):
    def parts(result):
        return result if isinstance(result, tuple) else (result,)

    alone = parts(function(*arguments))
    assert all(isinstance(part, float) for part in alone)
    for place, value in enumerate(arguments):
        column = pd.Series([value, np.nan], index=[7, 3])
        together = parts(function(*arguments[:place], column, *arguments[place + 1 :]))
        assert [part[0] for part in together] == pytest.approx(alone)
        assert np.isnan(together[0][1])


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: triangles.three_point_resection(100, 100, 180, 0, 45), "between 0° and 180°"),
        (lambda: triangles.three_point_resection(100, 100, 300, 50, 45), "No station"),
        (lambda: triangles.three_point_resection(100, 300, 60, 40, 30), "No station"),
        (lambda: triangles.three_point_resection(0, 100, 180, 45, 45), "longer than zero"),
        (lambda: heights.boiling_point_height(97, 15), "Fahrenheit"),
        (lambda: heights.distance_by_depression(0.1, 1000, RADIUS_FT), "over the horizon"),
        (lambda: heights.distance_by_depression(-3, 1000, RADIUS_FT), "positive"),
        (lambda: heights.horizon_dip_deg(-5, RADIUS_FT), "above the sea"),
        (lambda: observations.mean([1]), "at least two"),
        (lambda: observations.mean([1, 2, 3], [1, 2]), "one weight for each"),
        (lambda: observations.mean([1, 2], [1, 0]), "greater than zero"),
        (lambda: observations.interpolate([1, 2, 3], 1.5), "0 to 1"),
        (lambda: earthwork.slope_stakes(20, 30, 1, 45), "never meets"),
        (lambda: earthwork.slope_stakes(20, 1, 1, 10), "part cutting"),
        (lambda: railways.rise(100, 0), "LEVEL"),
        (lambda: railways.equivalent_level_factor(50, 110), "1 in 90"),
        (lambda: railways.mean_gradient([1, 2], [100]), "each stretch"),
        (lambda: railways.superelevation_in(0, 30), "radius"),
        (lambda: railways.rail_bend(20, 66), "much shorter"),
        (lambda: railways.crossing(0.3), "No cross-over"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(DLSError, match=cause):
        call()
