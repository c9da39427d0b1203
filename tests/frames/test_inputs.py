"""What scripts really hand over."""

import geopandas as gpd
import numpy as np
import pyarrow as pa
import pytest
import shapely

import dls_gis

TEXT = "NE-16-23-17-W4"


def test_a_dict_gives_its_values_on_its_keys():
    assert dls_gis.geocode({"home": TEXT}).dls_legal.to_dict() == {"home": TEXT}


@pytest.mark.parametrize("table", [pa.table({"legal": [TEXT]}), np.array([[TEXT]]), {"legal": [TEXT]}])
def test_a_table_of_any_library_is_refused(table):
    with pytest.raises(dls_gis.DLSError, match="one column"):
        dls_gis.geocode(table)


@pytest.mark.parametrize(
    "line",
    [
        "LINESTRING (-112.5 50.95, -112.2 50.95)",
        "MULTILINESTRING ((-112.5 50.95, -112.3 50.95), (-112.3 50.95, -112.2 50.95))",
    ],
)
def test_a_line_is_taken_half_way_along(line):
    found = dls_gis.reverse_geocode(gpd.GeoSeries([shapely.from_wkt(line)], crs=4269))
    assert (found.dls_lon[0], found.dls_lat[0]) == pytest.approx((-112.35, 50.95))


def test_an_overlay_drops_what_was_said_of_the_whole_feature():
    section = dls_gis.geocode(["16-23-17-W4"], "polygon", crs=26912, extras="acres").assign(owner="Côté")
    assert {"dls_lat", "dls_x", "dls_acres", "owner"} & set(dls_gis.overlay(section)) == {"owner"}
