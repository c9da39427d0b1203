import numpy as np
import pyproj
import pytest

from dls_gis.datums import utm


@pytest.mark.parametrize(("datum", "first_code"), [("modern", 26900), ("NAD27", 26700)])
@pytest.mark.parametrize("zone", range(7, 17))
def test_it_agrees_with_proj_to_a_centimetre(datum, first_code, zone):
    random = np.random.default_rng(zone)
    x, y = random.uniform(100_000, 900_000, 200), random.uniform(5_400_000, 6_700_000, 200)
    crs = pyproj.CRS(first_code + zone)
    expected = pyproj.Transformer.from_crs(crs, crs.geodetic_crs, always_xy=True).transform(x, y)
    assert np.abs(np.subtract(utm.to_degrees(x, y, zone, datum), expected)).max() < 1e-7


def test_a_northing_once_round_the_globe_is_no_place():
    assert np.isinf(utm.to_degrees(np.array([408_000.0]), np.array([45_640_000.0]), 12)).all()
