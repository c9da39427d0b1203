"""Against pyproj's geodesics, in every quadrant and both hemispheres."""

import numpy as np
import pyproj
import pytest

from dls_gis.errors import DLSError
from dls_gis.geodesy import arcs
from dls_gis.geodesy.distances import distance_by_latitudes, distance_by_longitude
from dls_gis.geodesy.spheroid import CLARKE_1866_M as EARTH

GEOD = pyproj.Geod(ellps="clrk66")
pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize(
    ("method", "errors_m"),
    [("india", (0.012, 0.31, 12)), ("deville-king", (0.47, 1.4, 4.7)), ("longitude", (0.018, 0.47, 18))],
)
def test_distances_keep_their_stated_errors(method, errors_m):
    lat, azimuth = map(np.ravel, np.meshgrid(np.arange(-64.0, 65, 2), np.arange(0.0, 360, 5)))
    suited = np.abs((np.sin if method == "longitude" else np.cos)(np.radians(azimuth))) > 0.4999
    lat, azimuth = lat[suited], azimuth[suited]
    for length, error in zip((1e4, 3e4, 1e5), errors_m):
        to_lon, to_lat, back = GEOD.fwd(np.full_like(lat, 179.9), lat, azimuth, np.full_like(lat, length))
        if method == "longitude":
            line = distance_by_longitude(EARTH, lat, 179.9, to_lon, azimuth)
        else:
            line = distance_by_latitudes(EARTH, lat, to_lat, azimuth, method=method)
        assert np.abs(line.distance - length).max() < error
        assert np.abs(line.lat_deg - to_lat).max() < 0.1 / 3600
        assert np.abs((line.back_azimuth_deg - back + 180) % 360 - 180).max() < 1 / 3600


@pytest.mark.parametrize("method", ["india", "deville-king"])
def test_a_line_of_no_length(method):
    assert distance_by_latitudes(EARTH, [0, 50], [0, 50], 30, method=method).distance.tolist() == [0, 0]


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("southward", [False, True])
def test_an_arc_between_stations_off_the_meridian(sign, southward):
    feet = sorted([50.0 * sign, 53.0 * sign], reverse=southward)
    first, last = (GEOD.fwd(0, foot, 90, offset)[1] for foot, offset in zip(feet, (-6000, 9000)))
    way = -1 if southward else 1
    between_feet = way * GEOD.inv(0, feet[0], 0, feet[1])[2]
    arc = arcs.arc_between_parallels(EARTH, between_feet, first, last, offset=6000, to_offset=9000)
    assert arc == pytest.approx(way * GEOD.inv(0, first, 0, last)[2], abs=0.001)


def test_two_measured_degrees_give_back_the_spheroid():
    peru, lapland = (arcs.measured_degree(GEOD.inv(0, a, 0, b)[2], a, b) for a, b in ((-1, -2), (66, 67)))
    for one, other in ((peru, lapland), (lapland, peru)):
        axes = arcs.axes_from_two_arcs(one.lat_deg, one.radius, other.lat_deg, other.radius)
        assert (axes.a, axes.b) == pytest.approx((GEOD.a, GEOD.b), abs=3)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: distance_by_latitudes(EARTH, 50, 50.1, 180), "disagree"),
        (lambda: distance_by_latitudes(EARTH, 50, 50.1, 180, method="deville-king"), "disagree"),
        (lambda: distance_by_latitudes(EARTH, 50, 50.5, 89, beyond_range=True), "disagree"),
        (
            lambda: distance_by_latitudes(EARTH, 50, 50.5, 89, method="deville-king", beyond_range=True),
            "disagree",
        ),
        (lambda: distance_by_latitudes(EARTH, 50, 50, 270, beyond_range=True), "due east or west"),
        (lambda: distance_by_latitudes(EARTH, 50, 50.01, 75), "over 60°"),
        (lambda: distance_by_latitudes(EARTH, 50, 52, 0), "100 km"),
        (lambda: distance_by_latitudes(EARTH, -110, -110.1, 180), "swapped"),
        (lambda: distance_by_latitudes(EARTH, 50, 50.1, 0, method="x"), "india"),
        (lambda: distance_by_longitude(EARTH, 50, -110, -110.1, 90), "disagree"),
        (lambda: distance_by_longitude(EARTH, 50, -110, -110, 180, beyond_range=True), "meridian"),
        (lambda: distance_by_longitude(EARTH, 50, -110, -109.99, 10), "within 30°"),
        (lambda: arcs.arc_between_parallels(EARTH, 111_000, 51, 50), "northward"),
        (lambda: arcs.measured_degree(1000, 50, 50), "differ"),
        (lambda: arcs.axes_from_two_arcs(45, 6.36e6, -45, 6.37e6), "equally far"),
        (lambda: arcs.axes_from_two_arcs(10, 6.37e6, 60, 6.36e6), "nearer the pole"),
        (lambda: arcs.axes_from_two_arcs(40, 6.36e6, 50, 2.09e7), "one unit"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(DLSError, match=cause):
        call()
