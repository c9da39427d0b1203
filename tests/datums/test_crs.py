import geopandas as gpd
import numpy as np
import pyproj
import pytest

import dls_gis

QUARTER = "NE-16-23-17-W4"
GEOD = pyproj.Geod(ellps="GRS80")


def national_grid(shared):
    """From NAD27 to NAD83, in longitude and latitude."""
    return pyproj.Transformer.from_pipeline(
        f"+proj=hgridshift +grids={shared}/ground/ca_nrc_ntv1_can.tif"
    ).transform


@pytest.fixture
def grid_installed(shared, monkeypatch):
    monkeypatch.setenv("PROJ_DATA", str(shared / "ground"))


def test_a_projected_system_adds_x_and_y():
    plain, projected = dls_gis.locate(QUARTER), dls_gis.locate(QUARTER, crs="EPSG:26912")
    assert (plain.x, projected.lat, projected.lon) == (None, plain.lat, plain.lon)
    expected = pyproj.Transformer.from_crs(4269, 26912, always_xy=True).transform(plain.lon, plain.lat)
    assert (projected.x, projected.y) == pytest.approx(expected, abs=1e-4)
    assert projected.geometry.centroid.coords[0] == pytest.approx(expected, abs=0.1)
    assert dls_gis.describe(x=projected.x + 9, y=projected.y + 9, crs=26912).legal == "16-16-23-17-W4"


@pytest.mark.parametrize(
    "crs",
    [4326, 3857, 3400, 3978, 4617, 2956, "OGC:CRS84", "EPSG:26912+5713", "+proj=utm +zone=12 +ellps=GRS80"],
)
def test_modern_systems_round_trip_and_keep_true_areas(crs):
    found = dls_gis.geocode(["07-16-23-17-W4"], crs=crs)
    assert found.crs == pyproj.CRS(crs)
    assert found.to_crs(4269).geometry.x[0] == pytest.approx(dls_gis.locate("07-16-23-17-W4").lon, abs=3e-5)
    assert dls_gis.reverse_geocode(found).dls_legal[0] == "07-16-23-17-W4"
    assert dls_gis.locate(QUARTER, crs=crs).area_ha == dls_gis.locate(QUARTER).area_ha


@pytest.mark.parametrize("crs", [4267, 26712, "+proj=utm +zone=12 +datum=NAD27"])
def test_nad27_by_the_fitted_shift_both_ways(shared, crs):
    old, new = dls_gis.locate(QUARTER, crs=crs), dls_gis.locate(QUARTER)
    assert GEOD.inv(*national_grid(shared)(old.lon, old.lat), new.lon, new.lat)[2] < 1.5
    assert "fitted shift" in old.notes[-1]
    # One metre inside the SE corner: a missing shift would carry it over the road.
    corner = dls_gis.locate("01-16-23-17-W4", crs=crs).corner("SE")
    place = dls_gis.describe(lat=corner.lat + 1e-5, lon=corner.lon - 1.5e-5, crs=crs)
    assert (place.to_east_m, place.to_south_m) == pytest.approx((1.05, 1.11), abs=0.05)
    back = dls_gis.reverse_geocode(dls_gis.geocode(["01-16-23-17-W4"], crs=crs))
    assert back.dls_legal[0] == "01-16-23-17-W4"
    assert "fitted shift" in back.dls_note[0]


def test_nad27_by_the_national_grid_where_it_is_installed(shared, grid_installed):
    old, new = dls_gis.locate(QUARTER, crs=4267), dls_gis.locate(QUARTER)
    assert GEOD.inv(*national_grid(shared)(old.lon, old.lat), new.lon, new.lat)[2] < 0.001
    assert "ca_nrc_ntv1_can.tif" in old.notes[-1]
    assert new.history()["centre"].nad27.lon == old.lon
    back = dls_gis.reverse_geocode(gpd.GeoSeries.from_xy([old.lon + 1e-4, 0], [old.lat + 1e-4, 0], crs=4267))
    assert back.dls_legal[0] == "16-16-23-17-W4"
    assert back.dls_status[1] == "outside"


def test_history_gives_a_corner_three_ways():
    corner = dls_gis.locate("16-23-17-W4").history()["NE"]
    assert corner.book_1908.lon == pytest.approx(-(112 + 18 / 60 + 9.78 / 3600), abs=3e-6)
    assert corner.nad83 == dls_gis.locate("16-23-17-W4").corner("NE")
    between = GEOD.inv(corner.nad27.lon, corner.nad27.lat, corner.nad83.lon, corner.nad83.lat)[2]
    assert corner.nad27_to_nad83_m == pytest.approx(between, abs=0.01)
    assert dls_gis.locate("16-23-17-W4", model="1908").history()["NE"] == corner

    posts = dls_gis.grid("corners", meridian="W4", townships=23, ranges=17)
    post = posts[posts.legal == "16-23-17-W4"].iloc[0]
    in_layer = post[["lon_1908", "lat_1908", "lon_nad27", "lat_nad27", "lon_nad83", "lat_nad83"]].astype(
        float
    )
    assert np.allclose(in_layer, [v for way in corner[:3] for v in (way.lon, way.lat)], rtol=0, atol=1e-8)


def test_the_1908_model_has_a_system_of_its_own_and_says_when_it_is_mixed():
    found = dls_gis.geocode([QUARTER], model="1908")
    assert "1908" in found.crs.name
    assert found.crs.ellipsoid.semi_major_metre == 6378206.4
    assert found.crs.to_epsg() is None
    assert "no datum" not in dls_gis.reverse_geocode(found, model="1908").dls_note[0]
    assert "no datum" in dls_gis.reverse_geocode(found).dls_note[0]
    assert "no datum" in dls_gis.locate(QUARTER, model="1908", crs=4267).notes[-1]


@pytest.mark.parametrize("crs", ["EPSG:999999", "nonsense", 4978, 4230, "+proj=longlat +ellps=clrk66", 4807])
def test_unusable_systems_are_refused(crs):
    with pytest.raises(dls_gis.DLSError, match="system"):
        dls_gis.locate(QUARTER, crs=crs)
