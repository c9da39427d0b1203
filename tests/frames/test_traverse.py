import pandas as pd
import pytest

import dls_gis
from dls_gis.frames.traverse import traverse

PAIRS = [("S", "20 ch"), ("W", "20 ch"), ("N", "20 ch"), ("E", "20 ch")]
CORNER = "NE corner of 16-23-17-W4"


@pytest.mark.parametrize(
    "calls",
    [
        PAIRS,
        [{"bearing": bearing, "distance": distance} for bearing, distance in PAIRS],
        {"bearing": list("SWNE"), "distance_ft": [1320] * 4},
        pd.DataFrame({"bearing": [180, 270, 0, 90], "distance_m": 402.336, "radius": pd.NA}),
    ],
)
def test_any_table_of_calls(calls):
    result = traverse(calls, CORNER)
    assert (result.status, result.area_acres, result.parcel.crs.to_epsg()) == ("closed", 40, 4269)
    assert result.courses["length_m"].tolist() == [402.336] * 4


def test_a_square_from_the_corner_is_the_corner_lsd():
    lsd = dls_gis.locate("16-16-23-17-W4").geometry
    found = traverse(PAIRS, dls_gis.locate("16-23-17-W4").corner("NE")).geometry
    assert found.symmetric_difference(lsd).area < 0.02 * lsd.area


def test_a_grid_start_keeps_true_bearings_and_true_area():
    result = traverse(PAIRS, "408000, 5646000", crs="EPSG:26912")
    (x, y), (next_x, _) = result.courses.geometry[0].coords
    assert (x, y) == pytest.approx((408_000, 5_646_000), abs=0.001)
    # 1.31° west of the zone's meridian at latitude 50.96°, true south lies 1.017° west of grid south.
    assert next_x - x == pytest.approx(-7.14, abs=0.02)
    assert result.area_acres == 40
    assert result.geometry.area == pytest.approx(402.336**2 * 0.999704**2, rel=1e-5)


def test_an_open_figure_has_no_geometry():
    result = traverse(PAIRS[:3], CORNER)
    assert (result.status, result.geometry, result.area_ha) == ("open", None, None)


@pytest.mark.parametrize(
    ("calls", "cause"),
    [
        ("calls.csv", "read_csv"),
        (pd.DataFrame([["N", "1 m", "2 m"]], columns=["bearing", "distance", "distance"]), "Two"),
    ],
)
def test_what_is_no_table_of_calls_is_refused(calls, cause):
    with pytest.raises(dls_gis.DLSError, match=cause):
        traverse(calls, CORNER)
