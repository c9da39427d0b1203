import geopandas as gpd
import numpy as np
import pytest
import shapely
from pyproj import Geod
from shapely.geometry.polygon import orient

import dls_gis

GEOD = Geod(ellps="GRS80")


def point(text):
    here = dls_gis.locate(text)
    return here.lon, here.lat


def frame(*shapes, crs=4269):
    return gpd.GeoDataFrame({"name": list("abcdefg")[: len(shapes)]}, geometry=list(shapes), crs=4269).to_crs(
        crs
    )


@pytest.mark.parametrize("crs", [4269, 3857, 26912])
def test_a_lines_parcels_come_in_order_with_true_lengths(crs):
    line = shapely.LineString([point("SW-16-23-17-W4"), point("SE-15-23-17-W4")])
    found = dls_gis.overlay(frame(line, line.reverse(), crs=crs))
    eastward = ["SW-16-23-17-W4", "SE-16-23-17-W4", "SW-15-23-17-W4", "SE-15-23-17-W4"]
    assert found.dls_legal.tolist() == eastward + eastward[::-1]
    assert (found.index.tolist(), found.dls_order.tolist()) == ([0] * 4 + [1] * 4, [1, 2, 3, 4] * 2)
    assert found.crs == crs
    road = 20.12
    first = found[found["name"] == "a"]
    assert first.dls_len_m.sum() + road == pytest.approx(GEOD.geometry_length(line), abs=0.2)
    assert first.dls_from_m.iloc[2] == pytest.approx(first.dls_len_m.iloc[:2].sum() + road, abs=0.2)


def test_a_loop_starts_in_its_first_parcel():
    quarters = [f"{quarter}-16-23-17-W4" for quarter in ("NE", "NW", "SW", "SE")]
    found = dls_gis.overlay(frame(shapely.LineString(map(point, [*quarters, quarters[0]]))))
    assert found.dls_legal.tolist() == quarters
    assert found.dls_from_m.iloc[0] == 0
    assert found.dls_len_m.tolist() == pytest.approx([805] * 4, abs=5)


def test_a_polygons_parcels_have_true_areas():
    section, hole = dls_gis.locate("16-23-17-W4"), dls_gis.locate("NE-04-16-23-17-W4")
    lease = section.geometry.difference(hole.geometry.buffer(-1e-9))
    found = dls_gis.overlay(frame(lease, crs=3857)).set_index("dls_legal")
    assert len(found) == 4
    assert found.dls_ha.sum() == pytest.approx(GEOD.geometry_area_perimeter(orient(lease))[0] / 1e4, abs=0.01)
    assert found.dls_ha["SW-16-23-17-W4"] == pytest.approx(64.75 * 15 / 16, rel=0.01)


def test_nad27_shapes_are_shifted():
    quarter = dls_gis.geocode(["NE-16-23-17-W4"], "polygon", crs=26712).geometry.buffer(-3)
    found = dls_gis.overlay(quarter)
    assert found.dls_legal.tolist() == ["NE-16-23-17-W4"]
    assert "NAD27" in found.dls_note.iloc[0]


def test_every_feature_keeps_a_row():
    lon, lat = point("04-16-23-17-W4")
    bow_tie = shapely.Polygon([(lon, lat), (lon + 1e-3, lat + 1e-3), (lon + 1e-3, lat), (lon, lat + 1e-3)])
    over_border = shapely.LineString([(-111, 48.99), (-111, 49.004)])
    shapes = frame(None, shapely.Point(lon, lat), shapely.box(-80, 43, -79, 44), bow_tie, over_border)
    found = dls_gis.overlay(shapes, "township")
    assert found.dls_status.tolist() == ["empty", "invalid", "outside", "ok", "ok"]
    assert found.dls_ha[3] == pytest.approx(70.2 * 111.2 / 2 / 1e4, rel=0.01)
    assert "outside the survey" in found.dls_note[4]
    assert dls_gis.overlay(shapes[:0]).empty


@pytest.mark.parametrize("level", ["township", "quarter", "lsd", "nts"])
def test_random_shapes_agree_with_geos_on_a_ready_grid(level):
    """Across the Fifth Meridian, where parcels are cut, with holes, several parts and deep bays."""
    random, (lon, lat) = np.random.default_rng(0), (-122, 57) if level == "nts" else (-114, 51.18)

    def star(x, y, size, count):
        turn, reach = np.sort(random.uniform(0, 2 * np.pi, count)), size * random.uniform(0.3, 1, count)
        return shapely.make_valid(shapely.Polygon(np.c_[x + reach * np.cos(turn), y + reach * np.sin(turn)]))

    shapes = []
    for x, y in random.normal((lon, lat), 0.02, (12, 2)):
        shapes += [star(x, y, 0.02, 6), star(x, y, 0.02, 25) - star(x, y, 0.004, 5)]
        shapes += [star(x, y, 0.003, 9) | star(x + 0.01, y, 0.003, 9)]
        shapes += [shapely.LineString(np.cumsum(random.normal(0, 0.01, (5, 2)), axis=0) + np.array([x, y]))]
    found = dls_gis.overlay(gpd.GeoSeries(shapes, crs=4269), level)
    grid = dls_gis.grid(level, bbox=shapely.total_bounds(shapes))
    assert found.is_valid.all()
    for place, shape in enumerate(shapes):
        size = shapely.area if shape.area else shapely.length
        rows, cut = found.loc[[place]], size(grid.intersection(shape).array)
        ours = dict(zip(rows.dls_legal, size(rows.geometry.array)))
        theirs = {legal: ours.get(legal, 0) for legal in grid.legal}
        assert set(ours) <= set(theirs)
        assert list(theirs.values()) == pytest.approx(cut, abs=2e-10 if shape.area else 2e-7)


def test_a_line_along_a_side_is_counted_once():
    corners = dls_gis.locate("NE-16-23-17-W4").corners
    found = dls_gis.overlay(frame(shapely.LineString([corners[way][1::-1] for way in ("SW", "SE")])))
    assert found.dls_legal.tolist() == ["NE-16-23-17-W4"]
    assert found.dls_len_m[0] == pytest.approx(805, abs=3)


def test_a_nad27_polygon_beyond_the_shift_keeps_a_row():
    found = dls_gis.overlay(gpd.GeoSeries([shapely.box(-80, 43, -79, 44)], crs=4267))
    assert found.dls_status.tolist() == ["outside"]
