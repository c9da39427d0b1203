import csv
from pathlib import Path

import geopandas as gpd
import pyproj
import pytest
import shapely
from click.testing import CliRunner

import dls_gis
from dls_gis.cli.main import main

SAMPLES = Path(__file__).parents[2] / "data/official"
TO_DEGREES = pyproj.Transformer.from_crs(3857, 4326, always_xy=True).transform
# The file's own x and y
POINTS = {
    "RL-12-Oak Island": (-10783519.07, 6391040.81),
    "PL-Q-St. Andrews": (-10795764.22, 6458407.44),
    "WL-170-Portage La Prairie": (-10942705.94, 6434161.89),
    "SL-3-Roman Catholic Mission Property": (-10809122.56, 6425519.83),
    "OT-12A-St. Clements": (-10777953.1, 6467083.72),
    "Lot 9-54-27-W1": (-11290022.76, 7111663.25),
}


def calibrated(source, folder):
    path = str(folder / "lots.dlsmodel")
    result = CliRunner().invoke(main, ["calibrate", str(source), "-o", path])
    assert result.exit_code == 0, result.stderr
    return path


@pytest.fixture(scope="module")
def of_points(tmp_path_factory):
    return calibrated(SAMPLES / "mb_legal_descriptions_lots.csv", tmp_path_factory.mktemp("points"))


@pytest.fixture(scope="module")
def of_polygons(tmp_path_factory):
    return calibrated(SAMPLES / "mb_river_lot_polygons.geojson", tmp_path_factory.mktemp("polygons"))


@pytest.mark.parametrize(
    ("text", "legal", "flags"),
    [
        *((legal, legal, "") for legal in POINTS),
        ("RL-0012-Oak Island", "RL-12-Oak Island", ""),
        ("River Lot 12, Parish of Oak Island", "RL-12-Oak Island", ""),
        ("Parish of Oak Island, river lot 12", "RL-12-Oak Island", ""),
        ("RL-12-OI-5066", "RL-12-Oak Island", ""),
        ("IT12-OI-5066", "RL-12-Oak Island", ""),
        ("OIRL12", "RL-12-Oak Island", ""),
        ("PL-000Q-St. Andrews", "PL-Q-St. Andrews", ""),
        ("Parish Lot Q, Saint Andrew's", "PL-Q-St. Andrews", ""),
        ("OT-012A-St. Clements", "OT-12A-St. Clements", ""),
        ("Lot 12A in the Outer Two Miles of the Parish of St. Clements", "OT-12A-St. Clements", ""),
        ("RL-9-54-27-W", "Lot 9-54-27-W1", ""),
        ("09-054-27W1", "Lot 9-54-27-W1", "assumed"),
        ("Lot 12, Parish of Oak Island", "RL-12-Oak Island", "assumed"),
        ("N 1/2 of River Lot 12, Oak Island", "RL-12-Oak Island", "portion"),
        ("River Lot 12, Oak Island, Alberta", "RL-12-Oak Island", "conflict"),
    ],
)
def test_every_spelling_is_found_at_the_files_point(of_points, text, legal, flags):
    here = dls_gis.locate(text, of_points, kinds="all")
    row = dls_gis.geocode([text], model=of_points, kinds="all").iloc[0]
    assert (here.legal, ", ".join(here.review)) == (row.dls_legal, row.dls_review) == (legal, flags)
    assert (here.kind, here.geometry.geom_type) == ("lot", "Point")
    for place in ((here.lon, here.lat), (row.dls_lon, row.dls_lat)):
        assert place == pytest.approx(TO_DEGREES(*POINTS[legal]), abs=1e-7)


def test_a_section_stays_a_section(of_points):
    assert dls_gis.locate("9-54-27W1", of_points).kind == "dls"
    for text in ("Sec 9-54-27W1", "10-54-27W1", "NE-9-54-27W1", "River Lot 5, Sec 16-23-17-W4"):
        assert dls_gis.locate(text, of_points, kinds="all").kind == "dls"


@pytest.mark.parametrize(
    ("text", "status", "cause"),
    [
        ("OT-12-St. Clements", "invalid", "but it has OT-12A-St. Clements"),
        ("RL 12 Oak Iland", "invalid", "but it has some in Oak Island"),
        ("RL-7E-23-04-E", "invalid", "no lots in 23-4-E1"),
        ("RL51/45-BP-626", "invalid", "run of lots"),
        ("River Lot 12", "incomplete", "parish"),
    ],
)
def test_a_lot_that_is_not_there_is_refused(of_points, text, status, cause):
    row = dls_gis.geocode([text], model=of_points, kinds="all").iloc[0]
    assert row.dls_status == status
    assert cause in row.dls_note


@pytest.mark.parametrize("text", ["RL-22-St. Norbert", "AGRL338", "River Lot 3, Victoria Settlement"])
def test_a_refusal_says_what_to_ask_for_and_then_what_to_download(text):
    with pytest.raises(dls_gis.NotDLSError, match="--kinds all"):
        dls_gis.locate(text)
    with pytest.raises(dls_gis.NotDLSError, match=r"Original Survey Legal Descriptions.*dls-gis calibrate"):
        dls_gis.locate(text, kinds="all")


@pytest.mark.parametrize(
    ("text", "north", "flags"),
    [
        ("AGRL360", 49.4018, ()),
        ("RL360/364-AG-626", 49.4054, ()),
        ("River Lots 360 and 362, Parish of Sainte-Agathe", 49.4036, ()),
        ("RL-358/362-Ste. Agathe", 49.4036, ("unread",)),
    ],
)
def test_a_lot_or_a_run_has_the_files_outline(of_polygons, text, north, flags):
    here = dls_gis.locate(text, of_polygons, kinds="all")
    assert here.geometry.symmetric_difference(shapely.box(-97.35, 49.4, -97.31, north)).area < 1e-12
    assert here.geometry.contains(shapely.Point(here.lon, here.lat))
    assert here.review == flags
    assert dls_gis.locate(here.legal, of_polygons, kinds="all") == here


def test_a_point_in_an_outline_names_the_lot(of_polygons):
    at = gpd.GeoSeries(gpd.points_from_xy([-97.33, -97.33, -97.3], [49.401, 49.40181, 49.401]), crs=4269)
    found, plain = dls_gis.reverse_geocode(at, model=of_polygons), dls_gis.reverse_geocode(at).dls_legal
    assert found.dls_legal.tolist() == ["RL-360-Ste. Agathe", "RL-362-Ste. Agathe", plain[2]]
    assert plain[0] in found.dls_note[0]
    assert "it may be in RL-360-Ste. Agathe" in found.dls_note[1]
    place = dls_gis.describe(lat=49.401, lon=-97.33, model=of_polygons)
    assert (place.lot, place.legal, str(place.parcel)) == ("RL-360-Ste. Agathe", place.lot, plain[0])


def test_a_settlements_lot_keeps_its_hole_and_its_second_part(tmp_path):
    holed = shapely.box(-112.42, 54, -112.38, 54.01) - shapely.box(-112.41, 54.002, -112.385, 54.008)
    shapes = [holed, shapely.box(-112.37, 54, -112.36, 54.001)]
    names = {"name": ["River Lot 3, Victoria Settlement"] * 2}
    gpd.GeoDataFrame(names, geometry=shapes, crs=4269).to_file(tmp_path / "lots.gpkg")
    model = calibrated(tmp_path / "lots.gpkg", tmp_path)
    here = dls_gis.locate("Victoria Settlement RL 3", model, kinds="all")
    assert here.geometry.symmetric_difference(shapely.union_all(shapes)).area < 1e-12
    assert holed.contains(shapely.Point(here.lon, here.lat))
    lots = [
        dls_gis.describe(lat=lat, lon=lon, model=model).lot
        for lat, lon in ((54.005, -112.4), (54.0005, -112.365))
    ]
    assert lots == [None, "RL-3-Victoria Settlement"]


def test_in_a_table_a_lot_keeps_its_name_and_every_kind_is_held_to_its_province(of_points, tmp_path):
    texts = ["Lot 9-54-27W1", "RL-12-Oak Island", "d-95-A/93-P-1", "61076 Road 33W", "Twp Rd 512 & RR 211 W4"]
    rows = [f"{text},{province}" for province in ("MB", "AB") for text in texts]
    (tmp_path / "in.csv").write_text("\n".join(["legal,province", *rows]))
    options = ["--kinds", "all", "--model", of_points, "--form", "padded", "--with", "parts"]
    result = CliRunner().invoke(main, ["convert", str(tmp_path / "in.csv"), "-o", "-", *options])
    found = list(csv.DictReader(result.stdout.splitlines()))
    assert (found[0]["dls_legal"], found[0]["dls_sec"]) == ("Lot 9-54-27-W1", "")
    assert [row["dls_review"] == "conflict" for row in found] == [0, 0, 1, 0, 1, 1, 1, 1, 1, 0]


def test_a_lot_whose_name_lacks_its_parish_is_reported_and_not_used(tmp_path):
    shape = [shapely.box(-112.42, 54, -112.38, 54.01)]
    gpd.GeoDataFrame({"name": ["River Lot 3"]}, geometry=shape, crs=4269).to_file(tmp_path / "lots.gpkg")
    model = str(tmp_path / "lots.dlsmodel")
    result = CliRunner().invoke(main, ["calibrate", str(tmp_path / "lots.gpkg"), "-o", model])
    assert 'cannot be found by their names, such as "River Lot 3"' in result.stderr
    assert dls_gis.describe(lat=54.005, lon=-112.4, model=model).lot is None
