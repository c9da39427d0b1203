import numpy as np
import pytest
from pyproj import Geod, Proj
from pyproj.database import get_units_map

from dls_gis.geodesy import graticules, rectangular, units
from dls_gis.geodesy.chords import chord_offset
from dls_gis.geodesy.spheroid import CLARKE_1866_M as EARTH


@pytest.mark.parametrize(("lat", "reach", "stated"), [(60, 20_000, 0.1), (20, 90_000, 0.4)])
def test_rectangular_coordinates_are_cassinis(lat, reach, stated):
    around = np.radians(np.arange(0, 360, 15))
    east, north = reach * np.sin(around), reach * np.cos(around)
    lons, lats = Proj(proj="cass", lat_0=lat, lon_0=-110, ellps="clrk66")(east, north, inverse=True)
    found = rectangular.to_rectangular(EARTH, lat, -110, lats, lons)
    assert np.hypot(found.east - east, found.north - north).max() < stated
    back = rectangular.from_rectangular(EARTH, lat, -110, east, north)
    assert Geod(ellps="clrk66").inv(back.lon_deg, back.lat_deg, lons, lats)[2].max() < stated


def test_a_chord_bows_north_as_the_geodesic_does():
    geodesic = Geod(ellps="clrk66")
    ((_, middle_lat),) = geodesic.npts(-110, 55, -110.15, 55, 1)
    length = geodesic.inv(-110, 55, -110.15, 55)[2]
    bow = geodesic.inv(-110, 55, -110, middle_lat)[2]
    assert chord_offset(EARTH, 55, length, length / 2) == pytest.approx(bow, rel=0.003)


def test_meridional_parts_are_mercators_northings():
    lats = np.array([-40.0, 0, 49, 70])
    northing = Proj(proj="merc", ellps="clrk66")(0 * lats, lats)[1]
    assert graticules.meridional_parts_arcmin(EARTH, lats) == pytest.approx(
        np.degrees(northing / EARTH.a) * 60
    )


def test_a_cells_height_and_diagonal_make_a_right_triangle():
    cell = graticules.polyconic_cell(EARTH, 49, 51, 2, 1_000_000)
    assert np.hypot(cell.height, (cell.lower_parallel + cell.upper_parallel) / 2) == pytest.approx(
        cell.diagonal
    )


@pytest.mark.parametrize(
    ("metres", "name"),
    [
        (units.INDIAN_FOOT_M, "Indian foot"),
        (units.CLARKE_CHAIN_M, "Clarke's chain"),
        (units.CHAIN_M, "chain"),
        (units.LINK_M, "link"),
        (units.MILE_M, "Statute mile"),
    ],
)
def test_units_are_epsgs(metres, name):
    assert metres == pytest.approx(get_units_map()[name].conv_factor, rel=1e-8)
