import numpy as np
import pyproj
import pytest
import shapely

import dls_gis
from dls_gis.ground.model import shipped
from dls_gis.lookup.alternatives import mended_positions, others_within, suggestions


def offered(text, near=None):
    with pytest.raises(dls_gis.DLSError) as refused:
        dls_gis.locate(text, kinds="all")
    return suggestions(text, refused.value, shipped(), near)


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("NE12317W4", {"NE-1-23-17-W4", "NE-12-3-17-W4", "NE-12-31-7-W4"}),
        ("NE 16-23-7-1", {"NE-16-23-7-W1", "NE-16-23-7-E1"}),
        ("S16-23-17-W4", {"16-23-17-W4", "S2-16-23-17-W4"}),
        ("NE NW 16-23-17-W4", {"NE-16-23-17-W4 + NW-16-23-17-W4", "NE-NW-16-23-17-W4"}),
        ("N1/2, SW 16-23-17-W4", {"N2-16-23-17-W4 + SW-16-23-17-W4", "N2-SW-16-23-17-W4"}),
        ("15/16-23-17-W4", {"15-23-17-W4 + 16-23-17-W4", "15-16-23-17-W4"}),
        ("Secs 14-16-23-17-W4", {"14-23-17-W4 + 15-23-17-W4 + 16-23-17-W4", "14-16-23-17-W4"}),
        ("NE-37-23-17-W4", set()),
        ("NE 16", set()),
        ("a pasture", set()),
    ],
)
def test_each_reading_of_a_refused_text_is_offered(text, meant):
    assert {one.location.legal for one in offered(text)} == meant


def test_a_reading_with_no_meridian_is_offered_on_each():
    assert {"16-23-17-W4", "16-23-17-4-W4", "16-23-17-4-W3"} <= {
        one.location.legal for one in offered("16-23-17-4")
    }


def test_the_nearest_surveyed_land_comes_first():
    found = offered("NE 16-23-17", near=(-108.0, 51.0))
    assert found[0].text == "NE-16-23-17-W3"
    flagged = ["theoretical" in one.location.review for one in found]
    assert flagged == sorted(flagged) and any(flagged)


@pytest.mark.parametrize("text", ["part of NE 16-23-17 lying north of the canal", "10 acres in NE 16-23-17"])
def test_choosing_a_meridian_keeps_the_texts_flag(text):
    [chosen] = [one for one in offered(text) if one.location.legal == "NE-16-23-17-W4"]
    assert dls_gis.locate(chosen.text).review == ("portion",)


@pytest.mark.parametrize("text", ["-112.309, 50.9617", "50.9617 112.309", "(112.309; 50.9617)"])
def test_a_swapped_or_unsigned_pair_is_offered_mended(text):
    [(mended, here)] = mended_positions(text, shipped())[1]
    assert (mended, here.legal) == ("50.9617, -112.309", "16-16-23-17-W4")


def test_metres_with_no_zone_are_offered_in_each_zone_of_the_survey():
    x, y = pyproj.Proj(26912)(-112.309, 50.9617)
    reason, found = mended_positions(f"{y:.0f} {x:.0f}", shipped())
    by_zone = {one.text.split()[1]: one.location.legal for one in found}
    assert "UTM zone" in reason and by_zone["12"] == "16-16-23-17-W4" and "17" not in by_zone


@pytest.mark.parametrize("text", ["43.65, -79.38", "23 17", "NE 16", ""])
def test_numbers_that_no_mending_would_place_get_no_offer(text):
    assert mended_positions(text, shipped())[1] == []


@pytest.mark.parametrize("level", ["lsd", "quarter"])
def test_the_parcels_within_reach_are_those_that_a_circle_meets(level):
    """On both sides of a correction line, and of its jog."""
    parcels = dls_gis.grid(meridian="W4", townships="22-23", ranges="16-18", level=level).to_crs(26912)
    draw = np.random.default_rng(3)
    for lon, lat, reach_m in draw.uniform([-112.36, 50.91, 5], [-112.26, 50.93, 400], (25, 3)):
        here = dls_gis.describe(lat=lat, lon=lon)
        own = here.legal if level == "lsd" else here.quarter
        away_m = parcels.distance(shapely.Point(pyproj.Proj(26912)(lon, lat)))
        surely, at_most = (set(parcels.legal[away_m < reach_m * share]) - {own} for share in (0.95, 1.01))
        assert surely <= set(others_within(shipped(), lon, lat, reach_m, level)) <= at_most
