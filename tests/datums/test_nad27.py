import numpy as np
import pyproj
import pytest

from dls_gis.datums import nad27
from dls_gis.survey.inverse import EXTENT


def places(west, south, east, north):
    return np.random.default_rng(7).uniform((west, south), (east, north), (4000, 2)).T


@pytest.mark.parametrize(
    ("grid", "area", "within_m"),
    [
        ("ca_nrc_ntv1_can.tif", (-119.8, 54, -110.2, 60), 0.3),
        ("ca_nrc_ntv1_can.tif", (-101, 49, -88, 62), 0.3),
        ("ca_nrc_SK27-98.tif", (-110, 49, -102, 60), 0.3),
        ("ca_nrc_SK27-98.tif", (-109, 58.5, -106, 59.5), 1),  # up to 40 m from the national grid
        ("ca_nrc_BC_27_05.tif", (-130, 55, -120, 60), nad27.ACCURACY_M),
        ("ca_nrc_BC_27_05.tif", (-137, 59.5, -130, 60), nad27.ACCURACY_M),
    ],
)
def test_agrees_with_the_official_grids(shared, grid, area, within_m):
    lon, lat = places(*area)
    official = pyproj.Transformer.from_pipeline(f"+proj=hgridshift +grids={shared / 'ground' / grid}")
    apart = pyproj.Geod(ellps="GRS80").inv(*nad27.nad27_to_nad83(lon, lat), *official.transform(lon, lat))[2]
    assert np.percentile(apart, 95) < within_m


def test_each_way_undoes_the_other_over_the_whole_survey():
    at = places(*EXTENT)
    assert np.abs(nad27.nad27_to_nad83(*nad27.nad83_to_nad27(*at)) - at).max() < 1e-12
    assert np.abs(nad27.nad83_to_nad27(*nad27.nad27_to_nad83(*at)) - at).max() < 1e-12


@pytest.mark.parametrize("shift", [nad27.nad27_to_nad83, nad27.nad83_to_nad27])
def test_gives_nan_where_it_was_not_fitted(shift):
    lon, lat = shift([-75.7, -110, np.nan, -110, -110], [45.4, 70, 50, np.inf, 50])
    assert np.isnan(lon).tolist() == np.isnan(lat).tolist() == [True, True, True, True, False]
