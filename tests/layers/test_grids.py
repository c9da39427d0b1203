import geopandas as gpd
import pytest
import shapely
from pyproj import Geod

import dls_gis

ONE = {"meridian": "W4", "townships": 23, "ranges": 17}


@pytest.mark.parametrize(
    ("level", "count"),
    [
        ("township", 1),
        ("section", 36),
        ("quarter", 144),
        ("lsd", 576),
        ("road_allowances", 54),
        ("corners", 42),
    ],
)
def test_a_township_has_so_many(level, count):
    assert len(dls_gis.grid(level, **ONE)) == count


def test_columns_hold_the_parts_and_the_true_area():
    lsd = dls_gis.grid("lsd", **ONE, crs=3857).set_index("legal").loc["04-16-23-17-W4"]
    parts = lsd[["meridian", "township", "range", "section", "quarter", "lsd", "system"]].tolist()
    assert parts == ["W4", 23, 17, 16, "SW", 4, 3]
    outline = dls_gis.locate("04-16-23-17-W4").geometry
    assert lsd.area_ha == pytest.approx(
        Geod(ellps="GRS80").geometry_area_perimeter(outline)[0] / 1e4, abs=1e-4
    )


def test_ways_to_write_numbers():
    expected = [f"{t}-17-W4" for t in (21, 22, 23, 30)]
    for townships in ("21-23,30", [21, 22, 23, 30], ["21-23", 30.0]):
        assert dls_gis.grid("township", meridian=4, townships=townships, ranges=17).legal.tolist() == expected
    assert dls_gis.grid("township", meridian="W2", townships=19, ranges=5).legal.tolist() == [
        "19-5-W2",
        "19A-5-W2",
    ]
    assert dls_gis.grid("township", meridian="W2", townships="19A", ranges=5).legal.tolist() == ["19A-5-W2"]


def test_a_box_or_a_mask_takes_the_parcels_that_it_meets():
    around = dls_gis.grid("quarter", meridian="W4", townships="21-24", ranges="15-19")
    box = (-112.4, 50.9, -112.2, 50.97)
    assert set(dls_gis.grid("quarter", bbox=box).legal) == set(
        around.legal[around.intersects(shapely.box(*box))]
    )
    circle = gpd.GeoSeries([shapely.Point(408_000, 5_643_000).buffer(4000)], crs=26912)
    expected = set(around.legal[around.to_crs(26912).intersects(circle[0])])
    assert set(dls_gis.grid("quarter", mask=circle).legal) == expected
    assert set(dls_gis.grid("quarter", mask=circle.to_crs(4269)[0]).legal) == expected


def test_lines_are_named_and_a_correction_line_has_both_sides():
    lines = dls_gis.grid("lines", meridian="W4", townships="20-23", ranges=1, model="1908")
    assert sorted(zip(lines["name"], lines.side)) == [
        ("6th Base Line", ""),
        ("6th Correction Line", "north"),
        ("6th Correction Line", "south"),
        *[("Fourth Meridian", "")] * 4,
    ]
    north, south = (lines.geometry[lines.side == side].iloc[0].coords[0] for side in ("north", "south"))
    assert Geod(ellps="clrk66").inv(*north, *south)[2] == pytest.approx(20.1166, abs=0.001)
    meridian = shapely.line_merge(
        shapely.union_all(lines.geometry[lines.kind == "initial meridian"], grid_size=1e-9)
    )
    assert meridian.geom_type == "LineString"
    assert meridian.bounds[::2] == pytest.approx((-110, -110), abs=1e-9)


def test_a_line_is_drawn_once():
    lines = dls_gis.grid("lines", meridian=["W1", "E1"], townships="1-5", ranges=1)
    assert (lines.kind == "initial meridian").sum() == 5
    assert lines["name"][lines.kind == "base line"].value_counts().to_dict() == {
        "1st Base Line": 2,
        "2nd Base Line": 2,
    }


@pytest.mark.parametrize(
    ("choice", "cause"),
    [
        ({}, "Choose the area"),
        ({"townships": 3}, "need a meridian"),
        ({"meridian": "W4", "bbox": (-112, 50, -111, 51)}, "one way"),
        ({"meridian": "W4", "townships": 200}, "no township 200"),
        ({"meridian": "W4", "townships": "a-b"}, "Cannot read"),
        ({"meridian": "W4", "townships": 120, "ranges": 28}, "ends at the Fifth Meridian"),
        ({"bbox": (111, 50, 112, 51)}, "minus sign"),
        ({"bbox": (400_000, 5_600_000, 410_000, 5_610_000)}, "in degrees"),
        ({"bbox": (1, 2, 3)}, "four numbers"),
        ({"meridian": ["W2", "W3", "W4"]}, "export"),
    ],
)
def test_wrong_areas_are_refused(choice, cause):
    with pytest.raises(dls_gis.DLSError, match=cause):
        dls_gis.grid("lsd", **choice)
