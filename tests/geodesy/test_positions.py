import numpy as np
import pytest
from pyproj import Geod

from dls_gis.errors import DLSError
from dls_gis.geodesy.positions import RANGE_KM, direct, inverse
from dls_gis.geodesy.spheroid import CLARKE_1866_CHAINS, CLARKE_1866_M

GEODESIC = Geod(a=CLARKE_1866_M.a, b=CLARKE_1866_M.b)
# As the module and the manual state them: direct (m), inverse (m), inverse (″)
STATED = {
    "coast-survey": (0.09, 0.03, 0.03),
    "india": (1.2, 0.9, 2.4),
    "mid-latitude": (0.19, 0.15, 0.8),
    "galbraith": (2.4, 2.4, 3.2),
    "deville-king": (1.1, 1.5, 4.8),
}


def lines_within_range(method):
    lats, shares = [-64, -35, 0, 20, 35, 49, 55, 60, 64], np.array([0.01, 0.1, 0.3, 0.6, 1])
    lat, azimuth, distance = (
        axis.ravel() for axis in np.meshgrid(lats, np.arange(0.0, 360, 5), shares * RANGE_KM[method] * 1000)
    )
    to_lon, to_lat, back = GEODESIC.fwd(np.full(lat.shape, -110.0), lat, azimuth, distance)
    return lat, azimuth, distance, to_lat, to_lon, back


def worst_arcsec(one, other):
    return np.abs((one - other + 180) % 360 - 180).max() * 3600


@pytest.mark.parametrize("method", RANGE_KM)
def test_direct_keeps_to_the_geodesic_within_its_range(method):
    lat, azimuth, distance, to_lat, to_lon, back = lines_within_range(method)
    end = direct(CLARKE_1866_M, lat, -110, azimuth, distance, method=method)
    assert GEODESIC.inv(end.lon_deg, end.lat_deg, to_lon, to_lat)[2].max() < STATED[method][0]
    assert worst_arcsec(end.back_azimuth_deg, back) < 0.2


@pytest.mark.parametrize("method", RANGE_KM)
def test_inverse_keeps_to_the_geodesic_within_its_range(method):
    lat, azimuth, distance, to_lat, to_lon, back = lines_within_range(method)
    line = inverse(CLARKE_1866_M, lat, -110, to_lat, to_lon, method=method)
    assert np.abs(line.distance - distance).max() < STATED[method][1]
    assert worst_arcsec(line.azimuth_deg, azimuth) < STATED[method][2]
    assert worst_arcsec(line.back_azimuth_deg, back) < STATED[method][2]


def test_a_scalar_gives_plain_numbers_equal_to_the_arrays():
    one, many = direct(CLARKE_1866_M, 51, -114, 30, 9000), direct(CLARKE_1866_M, 51, -114, [10, 30], 9000)
    assert all(isinstance(value, float) for value in one)
    assert list(one) == pytest.approx([values[1] for values in many], abs=1e-12)


def test_the_range_is_the_same_in_any_unit():
    assert direct(CLARKE_1866_CHAINS, 51, -114, 0, 19 * 80, method="deville-king").lat_deg > 51
    with pytest.raises(DLSError, match="up to 32 km"):
        direct(CLARKE_1866_CHAINS, 51, -114, 0, 21 * 80, method="deville-king")


def test_a_line_may_cross_the_antimeridian():
    assert inverse(CLARKE_1866_M, 50, 179.9, 50, -179.9).distance == pytest.approx(
        GEODESIC.inv(179.9, 50, -179.9, 50)[2], abs=0.001
    )


@pytest.mark.parametrize(
    ("ends", "options", "cause"),
    [
        ((49, -110, 53, -110), {}, "up to 100 km"),
        ((-110, 49, -110.1, 49), {}, "swapped"),
        ((85, 0, 85.1, 0), {}, "latitude 65"),
        ((49, -110, 49.1, -110), {"method": "bessel"}, "no method"),
    ],
)
def test_what_the_series_cannot_do_is_refused(ends, options, cause):
    with pytest.raises(DLSError, match=cause):
        inverse(CLARKE_1866_M, *ends, **options)
