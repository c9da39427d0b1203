import pickle

import pytest
import shapely
from pyproj import Geod

import dls_gis

GEOD = Geod(ellps="GRS80")


def metres(first, second):
    return GEOD.inv(first.lon, first.lat, second.lon, second.lat)[2]


def legals(locations):
    return [location.legal for location in locations]


def step(start, azimuth, distance):
    lon, lat, _ = GEOD.fwd(start.lon, start.lat, azimuth, distance)
    return dls_gis.describe(lat=lat, lon=lon)


@pytest.mark.parametrize(
    ("text", "acres"),
    [("16-24-17-W4", 640), ("NE-16-24-17-W4", 160), ("N2-SW-16-24-17-W4", 80), ("NE-04-16-24-17-W4", 10)],
)
def test_areas_are_true_and_near_the_nominal(text, acres):
    here = dls_gis.locate(text)
    assert here.area_acres == pytest.approx(acres, rel=0.01)
    assert here.area_ha == pytest.approx(GEOD.geometry_area_perimeter(here.geometry)[0] / 1e4, rel=1e-5)


@pytest.mark.parametrize("text", ["NE-16-23-17-W4", "31-3-5-W1", "6-22-9-E1", "23-17-W4", "12-27-19-W1"])
def test_the_position_is_the_centre(text):
    here = dls_gis.locate(text)
    centroid = here.geometry.centroid
    assert GEOD.inv(here.lon, here.lat, centroid.x, centroid.y)[2] < (3 if text == "23-17-W4" else 0.3)


@pytest.mark.parametrize("township", ["23-17-W4", "7-4-E1"])
def test_sections_and_lsds_snake_from_the_south_east(township):
    for parent, corners in (
        (township, {"SE": "1", "SW": "6", "NW": "31", "NE": "36"}),
        (f"16-{township}", {"SE": "01", "SW": "04", "NW": "13", "NE": "16"}),
    ):
        for name, number in corners.items():
            assert (
                metres(dls_gis.locate(parent).corner(name), dls_gis.locate(f"{number}-{parent}").corner(name))
                < 1e-3
            )


def test_ranges_count_away_from_the_meridian():
    assert dls_gis.locate("7-5-E1").lon > dls_gis.locate("7-4-E1").lon > -97.46 > dls_gis.locate("7-1-W1").lon


def test_parents_and_children():
    lsd = dls_gis.locate("04-16-23-17-W4")
    chain = [lsd.parent(), lsd.parent().parent(), lsd.parent().parent().parent()]
    assert legals(chain) == ["SW-16-23-17-W4", "16-23-17-W4", "23-17-W4"]
    assert chain[2].parent() is None
    assert legals(chain[0].children()) == [f"0{n}-16-23-17-W4" for n in (3, 4, 5, 6)]
    assert lsd in chain[0].children()


@pytest.mark.parametrize(
    ("text", "side", "expected"),
    [
        ("16-23-17-W4", None, ["21-23-17-W4", "15-23-17-W4", "9-23-17-W4", "17-23-17-W4"]),
        ("NE-36-24-17-W4", "E", ["NW-31-24-16-W4"]),
        ("04-16-23-17-W4", "S", ["13-9-23-17-W4"]),
        # The jog after 16 ranges is 58 chains, so the section faces two.
        ("1-23-17-W4", "S", ["36-22-17-W4", "35-22-17-W4"]),
        ("36-22-17-W4", "N", ["6-23-16-W4", "1-23-17-W4"]),
        ("22-17-W4", "N", ["23-16-W4", "23-17-W4"]),
        ("1-7-1-W1", "E", ["6-7-1-E1"]),
        ("20-1-W5", "E", ["20-29-W4"]),
        ("19-5-W2", "S", ["19A-5-W2", "19A-6-W2"]),
        ("1-1-1-W4", "S", []),
    ],
)
def test_neighbours(text, side, expected):
    assert legals(dls_gis.locate(text, model="1908").neighbours(side)) == expected


def test_several_parcels_are_one_shape_with_a_point_inside():
    half = dls_gis.locate("NE and NW 16-23-17-W4")
    assert half.geometry.hausdorff_distance(dls_gis.locate("N2-16-23-17-W4").geometry) < 1e-9
    for text, kind, holes in (
        ("NE and SW 16-23-17-W4", "MultiPolygon", 0),
        ("LSDs 1, 2, 3, 6, 8, 9, 10 and 11 of 16-23-17-W4", "Polygon", 1),
        ("SE 1-50-1-W5; SW 6-50-27-W4", "MultiPolygon", 0),
        ("36-22-17-W6; 1-23-17-W6; 6-23-16-W6", None, 0),
    ):
        here = dls_gis.locate(text)
        assert here.geometry.is_valid
        assert kind in (None, here.geometry.geom_type)
        assert shapely.get_num_interior_rings(shapely.get_parts(here.geometry)).sum() == holes
        assert here.geometry.contains(shapely.Point(here.lon, here.lat))
        assert here.area_ha == pytest.approx(sum(dls_gis.locate(p).area_ha for p in here.parcels), rel=1e-5)


def test_one_missing_parcel_fails_the_whole_text():
    with pytest.raises(dls_gis.InvalidError, match="6-23-29-W4: Range 29 ends"):
        dls_gis.locate("Secs 1 and 6, Twp 23, Rge 29, W4M")


def test_well_site_distances_move_the_point_and_read_back():
    site = dls_gis.locate("04-21-082-06W4 N 120.5M E 310.0M")
    corner = dls_gis.locate("21-82-6-W4").corner("SW")
    assert metres(corner, site) == pytest.approx((120.5**2 + 310**2) ** 0.5, abs=0.5)
    place = dls_gis.describe(lat=site.lat, lon=site.lon)
    assert (place.legal, str(place.offsets)) == ("04-21-82-6-W4", "N 120.5 E 310.0")
    far = dls_gis.locate("16-21-082-06W4 N 1500M W 100M")
    place = dls_gis.describe(lat=far.lat, lon=far.lon)
    assert (place.to_south_m, place.to_east_m) == pytest.approx((1500, 100), abs=0.01)
    assert place.to_north_m == pytest.approx(1609.3 - 1500, abs=8)


def test_a_point_on_a_road_gets_the_parcel_to_its_east_or_north():
    corner = dls_gis.locate("16-23-17-W4").corner("SW")
    for azimuth, distance, on_road in ((45, 5, False), (315, 14, True), (135, 14, True), (225, 14, True)):
        place = step(corner, azimuth, distance)
        assert (place.legal, place.quarter, place.on_road) == ("04-16-23-17-W4", "SW-16-23-17-W4", on_road)
    assert (place.to_west_m, place.to_south_m) == pytest.approx((-9.9, -9.9), abs=0.2)
    assert "road allowance" in place.notes[0]
    assert dls_gis.locate(f"{place.legal} {place.offsets}").lat == pytest.approx(place.lat, abs=1e-6)
    assert step(corner, 315, 35).legal == "01-17-23-17-W4"


def test_the_meridians_road_goes_to_the_last_range():
    place = step(dls_gis.locate("NE-12-20-1-W5").corner("SE"), 90, 10)
    assert place.on_road
    assert place.township == "20-29-W4"
    assert place.range_road == "Range Road 10"


def test_a_point_near_an_edge_names_the_neighbours():
    lsd = dls_gis.locate("06-16-23-17-W4")
    assert dls_gis.describe(lat=lsd.lat, lon=lsd.lon).near == ()
    place = step(lsd.corner("NE"), 225, 1)
    assert place.near == ("07-16-23-17-W4", "11-16-23-17-W4", "10-16-23-17-W4")
    assert " or ".join(place.near) in place.notes[0]
    over_the_jog = step(dls_gis.locate("01-1-23-17-W4").corner("SW"), 45, 1)
    assert over_the_jog.near[1].endswith("-22-17-W4")


@pytest.mark.parametrize(
    ("text", "roads"),
    [
        ("13-22-23-17-W4", ("Township Road 234", "Range Road 173")),
        ("01-26-23-17-W4", ("Township Road 234", "Range Road 171")),
        ("13-31-23-17-W4", ("Township Road 240", "Range Road 180")),
        ("01-1-80-12-W6", ("Township Road 800", "Range Road 120")),
        ("01-1-80-16-W6", (None, None)),
        ("01-1-27-22-W5", (None, None)),
        ("01-1-20-9-W3", (None, None)),
    ],
)
def test_the_nearest_roads_in_alberta(text, roads):
    here = dls_gis.locate(text)
    place = dls_gis.describe(lat=here.lat, lon=here.lon)
    assert (place.township_road, place.range_road) == roads


@pytest.mark.parametrize(
    ("lat", "lon", "hint"),
    [
        (50.96, 112.3, "minus sign"),
        (-112.3, 50.96, "swapped"),
        (112.3, 50.96, "swapped.*minus sign"),
        (-50.96, -112.3, "latitude should be positive"),
        (5646300, 409600, "not degrees"),
        (43.65, -79.38, "Survey$"),
        (48.95, -110, "Survey$"),
        (62.45, -114.37, "Survey$"),
        (54.3, -130.3, "Survey; The point is in b-64-C/103-J-8$"),
    ],
)
def test_a_point_beyond_the_survey(lat, lon, hint):
    with pytest.raises(dls_gis.OutsideError, match=hint):
        dls_gis.describe(lat=lat, lon=lon)


@pytest.mark.parametrize(
    "point",
    [
        {"lat": float("nan"), "lon": -110},
        {"lat": 50, "lon": float("inf")},
        {"lat": 50},
        {"lat": "a", "lon": 1},
        {"x": 1, "y": 2},
    ],
)
def test_bad_points_are_refused(point):
    with pytest.raises(dls_gis.DLSError):
        dls_gis.describe(**point)


@pytest.mark.parametrize("crs", [None, "EPSG:26712"])
def test_results_pickle_small(crs):
    here = dls_gis.locate("NE-16-23-17-W4", crs=crs)
    stored = pickle.dumps(here)
    assert len(stored) < 20_000
    assert pickle.loads(stored).corner("NE") == here.corner("NE")
