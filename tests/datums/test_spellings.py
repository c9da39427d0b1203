"""Every spelling of a system on our datums is accepted, and no other datum is."""

import re

import numpy as np
import pyproj
import pytest
from pyproj.aoi import AreaOfInterest
from pyproj.database import query_crs_info
from pyproj.enums import PJType

import dls_gis
from dls_gis.frames.crs import epsg_code, reference_for
from dls_gis.ground.model import load

QUARTER = "NE-16-23-17-W4"
FOUR_PROVINCES = AreaOfInterest(-139.1, 48.3, -88.9, 60)
OUR_DATUMS = re.compile(r"NAD83|North American Datum (of )?(1983|1927$)|World Geodetic System 1984")


def test_every_system_in_projs_database_on_our_datums():
    kinds = [PJType.GEOGRAPHIC_2D_CRS, PJType.GEOGRAPHIC_3D_CRS, PJType.PROJECTED_CRS, PJType.COMPOUND_CRS]
    lon, lat, model, count = np.array([-112.3]), np.array([51.0]), load("ground"), 0
    for entry in query_crs_info(None, kinds, FOUR_PROVINCES, allow_deprecated=True):
        crs = pyproj.CRS.from_authority(entry.auth_name, entry.code)
        flat = crs.sub_crs_list[0] if crs.is_compound else crs
        if not OUR_DATUMS.match(flat.geodetic_crs.datum.name):
            continue
        try:
            by_proj = pyproj.Transformer.from_crs(flat.geodetic_crs, flat, always_xy=True)
        except pyproj.exceptions.ProjError:  # a family of zones, or a method that PROJ lacks
            with pytest.raises(dls_gis.DLSError, match="cannot project"):
                reference_for(crs, model)
            continue
        reference = reference_for(crs, model)
        assert reference.datum == ("NAD27" if "1927" in flat.geodetic_crs.datum.name else "modern")
        assert np.ravel(reference.project(lon, lat)) == pytest.approx(by_proj.transform(-112.3, 51)), entry
        count += 1
    assert count > 500


@pytest.mark.parametrize("code", [2151, 2152, 2153])
def test_deprecated_codes_give_what_their_successors_do(code):
    old, new = (dls_gis.locate("NE-16-36-5-W3", crs=one) for one in (code, 2957 - (code - 2151)))
    assert (old.x, old.y) == pytest.approx((new.x, new.y))
    if code == 2151:
        assert (old.x, old.y) == pytest.approx((386_801, 5_773_067), abs=10)


def spellings(code):
    crs = pyproj.CRS(code)
    wkt = re.sub(r',AUTHORITY\["EPSG","\d+"\]', "", crs.to_wkt("WKT1_GDAL"))
    units = [wkt.replace('"degree"', f'"{unit}"') for unit in ("degrees", "Decimal Degree", "DEG")]
    short = wkt.replace("0.0174532925199433", "0.017453292")
    return [crs.to_wkt("WKT1_ESRI"), crs.to_wkt("WKT2_2015"), crs.to_json(), *units, short]


@pytest.mark.parametrize(
    ("code", "others"),
    [
        (26912, ["+proj=utm +zone=12 +a=6378137 +rf=298.257222101", "urn:ogc:def:crs:EPSG::26912"]),
        (2956, ["+proj=utm +zone=12 +ellps=GRS80 +towgs84=-0.991,1.9072,0.5129,0,0,0,0"]),
        (3857, ["EPSG:3785", "ESRI:102100", "+proj=merc +a=6378137 +b=6378137 +nadgrids=@null +wktext"]),
        (
            26712,
            [
                "+proj=utm +zone=12 +ellps=clrk66 +towgs84=-7,162,188",
                "+proj=utm +zone=12 +ellps=clrk66 +nadgrids=@conus,@alaska,@ntv2_0.gsb,@ntv1_can.dat",
                pyproj.CRS(26712).to_wkt("WKT1_ESRI").replace("D_North_American_1927", "NAD_1927"),
            ],
        ),
    ],
)
def test_however_it_is_spelt(code, others):
    expected = dls_gis.locate(QUARTER, crs=code)
    for crs in spellings(code) + others:
        found = dls_gis.locate(QUARTER, crs=crs)
        assert (found.x, found.y) == pytest.approx((expected.x, expected.y), abs=0.5), crs
        assert dls_gis.describe(lat=found.lat + 1e-4, lon=found.lon + 1e-4, crs=crs).legal == "16-16-23-17-W4"


@pytest.mark.parametrize(
    "crs",
    [
        "+proj=utm +zone=12 +ellps=GRS80 +towgs84=-199.87,74.79,246.62",  # Greece
        "+proj=utm +zone=12 +ellps=clrk66 +towgs84=-133,-77,-51",  # Luzon
        "+proj=utm +zone=12 +ellps=GRS80 +pm=paris",
        "EPSG:4608",  # NAD27(76), Ontario's readjustment
    ],
)
def test_a_look_alike_on_another_datum_is_refused(crs):
    with pytest.raises(dls_gis.DLSError, match="system"):
        dls_gis.locate(QUARTER, crs=crs)


@pytest.mark.parametrize(
    ("crs", "code"),
    [
        ("+proj=utm +zone=12 +ellps=GRS80", None),
        ("+proj=utm +zone=12 +ellps=GRS80 +towgs84=0,0,0", None),
        ("+proj=longlat +ellps=GRS80", None),
        (pyproj.CRS(26912).to_wkt("WKT1_GDAL").replace("-111", "-112"), None),
        ("+proj=utm +zone=12 +datum=NAD83", "EPSG:26912"),
        ("+proj=utm +zone=12 +datum=WGS84", "EPSG:32612"),
        (pyproj.CRS(3400).to_wkt("WKT1_ESRI"), "EPSG:3400"),
    ],
)
def test_a_code_is_given_only_to_its_own_system(crs, code):
    assert epsg_code(pyproj.CRS(crs)) == code
