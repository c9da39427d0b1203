import numpy as np
import pytest
from dominion_land_survey.dls_gis.datums.policy import NO_DATUM_NOTE
from dominion_land_survey.dls_gis.datums.reference import FITTED_NAD27
from dominion_land_survey.dls_gis.errors import DLSError
from dominion_land_survey.dls_gis.ground.model import load
from dominion_land_survey.reference import native_crs, reference_for
from qgis.core import QgsCoordinateReferenceSystem, QgsCoordinateTransformContext

LON, LAT = np.array([-111.0, -112.3]), np.array([50.0, 53.5])


def way(crs, context=None):
    return reference_for(QgsCoordinateReferenceSystem(crs), load("ground"), context)


def choosing(operation):
    context = QgsCoordinateTransformContext()
    context.addCoordinateOperation(*map(QgsCoordinateReferenceSystem, ("EPSG:4267", "EPSG:4269")), operation)
    return context


def by_grid(path):
    return (
        "+proj=pipeline +step +proj=unitconvert +xy_in=deg +xy_out=rad "
        f"+step +proj=hgridshift +grids={path} +step +proj=unitconvert +xy_in=rad +xy_out=deg"
    )


def test_the_central_meridian_of_a_utm_zone_is_at_500_km():
    x, y = way("EPSG:26912").from_model(LON, LAT)
    assert (x[0], y[0]) == pytest.approx((500_000, 5_538_630.70), abs=0.01)


@pytest.mark.parametrize(
    "crs",
    [
        *(f"EPSG:{code}" for code in (4267, 26712, 3400, 3857, 2956, 4617, 4979, 6653, 3347, 8857)),
        "PROJ:+proj=utm +zone=12 +datum=NAD27",
        "PROJ:+proj=tmerc +lon_0=-112 +ellps=GRS80 +towgs84=0,0,0",
    ],
)
def test_there_and_back(crs):
    there = way(crs).from_model(LON, LAT)
    assert np.abs(np.subtract(way(crs).to_model(*there), (LON, LAT))).max() < 1e-8
    assert ("NAD27" in way(crs).note) == ("27" in crs or "267" in crs)
    assert (np.abs(there).max() > 1000) == way(crs).is_projected


def test_one_bad_point_spoils_no_other():
    lon, lat = way("EPSG:26912").unproject(
        np.array([np.nan, 500_000, 1e30, np.inf]), np.full(4, 5_538_630.70)
    )
    assert np.isnan(lon[0]) and np.isinf(lon[2:]).all()
    assert (lon[1], lat[1]) == pytest.approx((-111, 50))
    assert way("EPSG:26912").project(np.empty(0), np.empty(0))[0].size == 0


@pytest.mark.parametrize(
    ("crs", "cause"),
    [
        ("", "no coordinate system"),
        ("EPSG:27700", "No shift"),
        ("EPSG:4807", "Greenwich"),
        ("EPSG:4978", "neither"),
    ],
)
def test_what_cannot_be_reached_is_refused(crs, cause):
    with pytest.raises(DLSError, match=cause):
        way(crs)


def test_the_1908_theory_has_a_system_of_its_own():
    book = load("1908")
    assert reference_for(native_crs(book), book).note == ""
    assert reference_for(QgsCoordinateReferenceSystem("EPSG:4267"), book).note == NO_DATUM_NOTE
    assert reference_for(native_crs(book), load("ground")).note == NO_DATUM_NOTE


def test_a_grid_chosen_in_the_project_is_used(shared):
    chosen = way("EPSG:4267", choosing(by_grid(shared / "ground/ca_nrc_ntv1_can.tif")))
    assert "chosen in the project" in chosen.note
    old = chosen.to_datum(LON, LAT)
    assert 0 < np.abs(np.subtract(old, FITTED_NAD27.to_datum(LON, LAT))).max() < 3e-5
    assert np.abs(np.subtract(chosen.from_datum(*old), (LON, LAT))).max() < 1e-8


@pytest.mark.parametrize("operation", ["+proj=noop", by_grid("@absent.tif"), by_grid("absent.tif")])
def test_a_shift_that_does_nothing_is_never_used(operation):
    lon, _ = way("EPSG:4267", choosing(operation)).to_datum(LON, LAT)
    assert ((lon - LON) * 70_000 > 50).all()


@pytest.mark.parametrize(
    ("crs", "like"),
    [
        ("EPSG:2152", "EPSG:26912"),
        ("EPSG:4140", "EPSG:4269"),
        ("PROJ:+proj=tmerc +lon_0=-111 +k=0.9996 +x_0=500000.001 +a=6378137 +rf=298.257222101", "EPSG:26912"),
        (
            "PROJ:+proj=tmerc +lon_0=-111 +k=0.9996 +x_0=500000 +ellps=clrk66 +towgs84=-7,162,188",
            "EPSG:26712",
        ),
        ("PROJ:+proj=utm +zone=12 +ellps=clrk66 +nadgrids=@conus,@ntv2_0.gsb", "EPSG:26712"),
    ],
)
def test_however_a_system_is_spelt(crs, like):
    assert np.allclose(way(crs).from_model(LON, LAT), way(like).from_model(LON, LAT), rtol=1e-8, atol=0)


def test_a_family_of_zones_is_refused():
    with pytest.raises(DLSError, match="cannot project"):
        way("EPSG:32600")
