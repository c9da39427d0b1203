import csv
import datetime
import io
from pathlib import Path

import fiona
import geopandas
import numpy as np
import openpyxl
import pyproj
import pytest
import shapely
from click.testing import CliRunner

from dls_gis.cli.main import main
from dls_gis.columns import table

SAMPLES = Path(__file__).resolve().parents[2] / "sample_data"
RESULTS = ["dls_legal", "dls_lat", "dls_lon", "dls_acc_m", "dls_status", "dls_note", "dls_review"]
FORMATS = ["csv", "tsv", "xlsx", "gpkg", "shp", "geojson", "fgb", "parquet", "kml", "gpx"]
# Well inside LSD 10, the SW quarter of the NE quarter.
LAT, LON, LSD, QUARTER = 50.9600, -112.3160, "10-16-23-17-W4", "NE-16-23-17-W4"


def run(*arguments, text=None, status=0):
    result = CliRunner().invoke(main, ["convert", *map(str, arguments)], input=text, catch_exceptions=False)
    assert result.exit_code == status, result.stderr
    return result


def convert(source, *options):
    """The rows printed for a file, or for text given on standard input."""
    text = source if isinstance(source, str) else None
    result = run("-" if text else source, "-o", "-", *options, text=text)
    return list(csv.DictReader(io.StringIO(result.stdout)))


def column(rows, name="dls_legal"):
    return [row[name] for row in rows]


def test_the_sample_keeps_its_rows_and_says_what_failed():
    result = run(SAMPLES / "parcels.csv", "-o", "-")
    given = list(csv.reader(io.StringIO((SAMPLES / "parcels.csv").read_text(encoding="utf-8"))))
    written = list(csv.reader(io.StringIO(result.stdout)))
    assert [row[:4] for row in written] == given
    assert written[0][4:] == RESULTS
    assert [row[8] for row in written[1:]] == ["ok"] * 10 + ["incomplete", "invalid", "not_dls"]
    assert 'descriptions from "legal"' in result.stderr
    assert "10 ok, 1 incomplete, 1 invalid, 1 not_dls" in result.stderr
    assert "row 13" in result.stderr and "section 37" in result.stderr


def test_strict_still_writes_every_row(tmp_path):
    run(SAMPLES / "parcels.csv", "-o", tmp_path / "out.csv", "--strict", status=1)
    assert len((tmp_path / "out.csv").read_text(encoding="utf-8").splitlines()) == 14
    run("-", "-o", "-", "--strict", text=QUARTER)


def test_real_facilities_keep_every_row(shared, tmp_path):
    source = shared / "ground" / "npri-facilities.csv"
    asked = run(source, "-o", tmp_path / "out.gpkg", status=1).stderr
    assert "--column land_survey" in asked and "--lat lat --lon lon" in asked
    run(source, "--column", "land_survey", "-o", tmp_path / "out.gpkg")
    with open(source, encoding="utf-8", newline="") as given, fiona.open(tmp_path / "out.gpkg") as written:
        pairs = list(zip(csv.DictReader(given), written, strict=True))
    assert all(row.items() <= dict(feature.properties).items() for row, feature in pairs)
    located = [(row, feature) for row, feature in pairs if feature.geometry]
    assert len(located) > 0.9 * len(pairs)
    assert all(feature.properties["dls_note"] for _, feature in pairs if not feature.geometry)
    ends = np.array(
        [(row["lon"], row["lat"], *feature.geometry.coordinates) for row, feature in located], float
    )
    assert np.median(pyproj.Geod(ellps="GRS80").inv(*ends.T)[2]) < 200  # half an LSD's width


@pytest.mark.parametrize(
    "text",
    [
        f"id,where\n1,{LSD}\n",
        f"Location,Legal Description\nnear Bassano,{LSD}\n",
        f"acres,legal\n1.60E+02,{LSD}\0\n",
        f"surveyed,LSD\n5-6-21,{LSD}\n",
        "LSD,SEC,TWP,RGE,MER\n10,16,023,17,4\n",
        "Meridian;Range;Township No.;Section;Qtr/LSD\n4,0;17,0;23,0;16,0;10,0\n",
        "surf_ls,surf_sec,surf_twp,surf_rge,surf_mer,depth_m\n10.0,16.0,23.0,17.0,W4M,5\n",
        "Quarter,LSD,Section,Township,Range,West of\nNE,10,16,23,17,4\n",
        "Quarter,LSD,Section,Township,Range,M\nQ3,10,16,23,17,4\n",
        f"Latitude (N),LONGITUDE\n{LAT},{LON}\n",
        f"lon;lat\n{LON};{LAT}\n".replace(".", ","),
        "lat,long\n50°57'36\"N,112°18'57.6\"W\n",
        f'id,gps\n1,"{LAT}, {LON}"\n',
        f"X,Y\n{LON},{LAT}\n",
        f"dugout,{LON},{LAT}\n",
    ],
)
def test_finding_the_columns(text):
    assert column(convert(text)) == [LSD]


def test_a_manitoba_roll_with_a_column_for_east_or_west():
    text = "Qtr,Sec,Twp,Rge,E/W,Mer\nNW,25,7,4,E,1\nNW,25,7,4,W,1\n"
    assert column(convert(text)) == ["NW-25-7-4-E1", "NW-25-7-4-W1"]


def test_parts_with_other_names_and_a_missing_meridian():
    text = "piece,mile,Twp,Rge\nNE,16,23,17\nNE,,23,17\nNE,x,23,17\n"
    rows = convert(text, "--part", "quarter=piece", "--part", "section=mile", "--meridian", "4")
    assert column(rows) == [QUARTER, "", ""]
    assert column(rows, "dls_status") == ["ok", "incomplete", "invalid"]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (f"surface,bottom hole\n{LSD},{QUARTER}\n", ["--column surface", '--column "bottom hole"']),
        (f"legal,legal\n{LSD},{QUARTER}\n", ["--column 1", "--column 2"]),
        ("a_twp,a_rge,b_twp,b_rge\n1,2,3,4\n", ["--part township=a_twp", "--part range=b_rge"]),
        ("crop,acres\noats,160\n", ["--column", "crop, acres"]),
        ("easting,northing\n407900,5646200\n", ["--from-crs"]),
    ],
)
def test_it_asks_rather_than_guess(text, options):
    result = run("-", "-o", "-", text=text, status=1)
    assert result.stdout == "" and all(option in result.stderr for option in options)


def test_options_settle_the_direction():
    text = f"legal,lat,lon\nSW-1-50-1-W5,{LAT},{LON}\n"
    assert column(convert(text, "--level", "quarter")) == [QUARTER]
    assert column(convert(text, "--lat", "LAT", "--lon", "3")) == [LSD]
    assert column(convert(text, "--column", " Legal")) == ["SW-1-50-1-W5"]
    assert "legal, lat, lon" in run("-", "-o", "-", "--column", "land", text=text, status=1).stderr
    run("-", "-o", "-", "--lat", "lat", text=text, status=2)
    run("-", "-o", "-", "--column", "legal", "--from-geometry", text=text, status=2)


def test_projected_coordinates_in_and_out():
    x, y = pyproj.Transformer.from_crs(4269, 26912, always_xy=True).transform(LON, LAT)
    spellings = [f"{x};{y}", f"{x:.1f};{y:.1f}".replace(".", ","), f"{x:,.1f};{y:,.1f}", f"{x:,.0f};{y:,.0f}"]
    rows = convert("\n".join(["Easting;Northing", *spellings]), "--from-crs", "EPSG:26912")
    assert column(rows) == [LSD, LSD, LSD, ""]
    assert rows[3]["dls_status"] == "ambiguous"
    (row,) = convert(LSD, "--crs", "EPSG:26912")
    assert abs(float(row["dls_x"]) - x) < 200 and abs(float(row["dls_y"]) - y) < 200


def test_missing_and_impossible_coordinates():
    cells = [",", f"{LAT},", "nan,nan", "inf,-inf", "north,west", f"{LAT},{-LON}", f"{LAT},{LON}", "0,0"]
    rows = convert("id,lat,lon\n" + "".join(f"1,{pair}\n" for pair in cells))
    statuses = ["empty", "incomplete", "empty", "invalid", "invalid", "outside", "ok", "outside"]
    assert column(rows, "dls_status") == statuses
    assert all(row["dls_note"] for row in rows if row["dls_status"] != "ok")


def test_explode_and_form():
    text = "id,legal\n1,NE & NW 16-23-17-W4\n2,unknown\n"
    assert column(convert(text)) == [f"{QUARTER} + NW-16-23-17-W4", ""]
    rows = convert(text, "--explode")
    assert (column(rows, "id"), column(rows)) == (["1", "1", "2"], [QUARTER, "NW-16-23-17-W4", ""])
    assert "023" in convert(LSD, "--form", "padded")[0]["dls_legal"]


def test_a_row_that_overruns_the_header_is_noted():
    rows = convert(f"id,legal\n1,{LSD}\n2,{LSD},{QUARTER}\n")
    assert rows[0]["dls_note"] == "" and "more cells" in rows[1]["dls_note"]


@pytest.mark.parametrize("suffix", FORMATS)
@pytest.mark.parametrize(
    ("options", "expected"),
    [
        (["--column", "bottom hole location"], "SW-1-50-1-W5"),
        (["--column", "bottom hole licence", "--geometry", "polygon"], "NW-2-50-1-W5"),
        (["--lat", "lat", "--lon", "lon"], LSD),
    ],
)
def test_a_second_run_chooses_the_same_columns(tmp_path, suffix, options, expected):
    text = "id,name,bottom hole licence,bottom hole location,lat,lon\n"
    text += f"007,A,NW-2-50-1-W5,SW-1-50-1-W5,{LAT},{LON}\n"
    run("-", "-o", tmp_path / f"out.{suffix}", *options, text=text)
    (row,) = convert(tmp_path / f"out.{suffix}")
    assert list(row)[6:] == RESULTS
    assert (row["id"], row["dls_legal"]) == ("007", expected)


@pytest.mark.parametrize("suffix", FORMATS)
@pytest.mark.parametrize("sample", ["parcels.csv", "points.csv"])
def test_a_second_run_gives_the_same_results(tmp_path, suffix, sample):
    run(SAMPLES / sample, "-o", tmp_path / f"out.{suffix}")
    first, second = convert(SAMPLES / sample), convert(tmp_path / f"out.{suffix}")
    if suffix == "gpx":
        first, second = ([row for row in rows if row["dls_legal"]] for rows in (first, second))
    assert [[row[name] for name in RESULTS] for row in second] == [
        [row[name] for name in RESULTS] for row in first
    ]
    assert list(second[0]) == list(first[0])


@pytest.mark.parametrize(
    "options", [["--crs", "EPSG:26712"], ["--model", "1908"], ["--form", "padded"], ["--explode"]]
)
def test_a_second_run_is_not_misled_by_the_first_runs_options(tmp_path, options):
    text = f"home,lease\n{QUARTER},10-1-50-1-W5\n{QUARTER},\n{QUARTER},\n"
    run("-", "-o", tmp_path / "out.gpkg", "--column", "lease", *options, text=text)
    assert 'from "lease"' in run(tmp_path / "out.gpkg", "-o", "-").stderr


def test_a_second_run_follows_edited_descriptions_and_earlier_geometry(tmp_path):
    run("-", "-o", tmp_path / "out.gpkg", text=f"legal\n{LSD}\n")
    edited = geopandas.read_file(tmp_path / "out.gpkg").assign(legal="SW-1-50-1-W5")
    edited.to_file(tmp_path / "edited.gpkg")
    assert column(convert(tmp_path / "edited.gpkg")) == ["SW-1-50-1-W5"]
    edited.set_geometry([shapely.Point(LON, LAT)], crs=4269).to_file(tmp_path / "moved.gpkg")
    run(tmp_path / "moved.gpkg", "-o", tmp_path / "described.gpkg", "--from-geometry")
    assert column(convert(tmp_path / "described.gpkg")) == [LSD]


def test_a_part_that_is_blank_in_the_first_batch_is_still_read(monkeypatch):
    monkeypatch.setattr(table, "BATCH_ROWS", 1)
    assert column(convert("Qtr,Sec,Twp,Rge,Mer\n,16,23,17,4\nNE,16,23,17,4\n")) == ["16-23-17-W4", QUARTER]


def test_coded_quarters_are_not_taken_for_lsds():
    result = run("-", "-o", "-", text="Qtr,Sec,Twp,Rge,Mer\n4,16,23,17,4\n")
    assert ",16-23-17-W4," in result.stdout and 'Left out "Qtr"' in result.stderr


def test_nad27_output_does_not_say_what_the_input_is_in():
    text = f"lat,lon\n{LAT},{LON}\n"
    assert "--from-crs EPSG:4267" in run("-", "-o", "-", "--crs", "EPSG:4267", text=text, status=1).stderr
    (row,) = convert(text, "--crs", "EPSG:4267", "--from-crs", "EPSG:4269")
    # In southern Alberta a place's NAD27 longitude is some 3 seconds less than its NAD83 one.
    assert row["dls_legal"] == LSD and 2.5 < (float(row["dls_lon"]) - LON) * 3600 < 4


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "geojson", "fgb"])
def test_awkward_headers_lose_no_cell(tmp_path, suffix):
    text = f"fid,geom,geometry,,Crop,crop,crop,legal\n7,a,b,c,d,e,f,{LSD}\n7,a,b,c,d,e,f,unknown\n"
    run("-", "-o", tmp_path / f"out.{suffix}", text=text)
    with fiona.open(tmp_path / f"out.{suffix}") as written:
        assert [list(row.properties.values())[:7] for row in written] == [list("7abcdef")] * 2
    assert run("-", "-o", "-", text=text).stdout.startswith(
        "fid,geom,geometry,,Crop,crop,crop,legal,dls_legal"
    )


def test_text_is_never_a_formula(tmp_path):
    cells = ["=1+1", "+A1", "-A1", "@SUM(A1)", " =1", "-1+1", "-112.5", "-", "{=1}", "<r>a</r>", "a\rb"]
    text = "=head,depth,legal\n" + "".join(f'"{cell}",-1.50,{LSD}\n' for cell in cells)
    rows = convert(text)
    assert column(rows, "'=head") == [f"'{cell}" for cell in cells[:6]] + cells[6:]
    assert (rows[0]["depth"], rows[0]["dls_lon"][:4]) == ("-1.50", "-112")
    run("-", "-o", tmp_path / "out.xlsx", text=text)
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx").active
    assert [(cell.value, cell.data_type) for cell in sheet["A"][:-1]] == [
        (c, "s") for c in ["=head", *cells[:-1]]
    ]
    assert (sheet["B2"].value, sheet["B2"].number_format) == (-1.5, "0.00")


def test_a_workbook_keeps_its_types_and_names_a_date(tmp_path):
    day = datetime.datetime(2017, 10, 16)
    given = [
        ("roll", "legal", "sown", "ha", "paid"),
        ("007", LSD, day, 64.5, True),
        (8, day, None, 65, False),
    ]
    book = openpyxl.Workbook()
    for row in given:
        book.active.append(row)
    book.save(tmp_path / "in.xlsx")
    run(tmp_path / "in.xlsx", "-o", tmp_path / "out.xlsx")
    written = list(openpyxl.load_workbook(tmp_path / "out.xlsx").active.values)
    assert [row[:5] for row in written] == given
    assert "date" in written[2][-2]
    run(tmp_path / "in.xlsx", "-o", tmp_path / "out.gpkg")
    with fiona.open(tmp_path / "out.gpkg") as layer:
        assert list(layer.schema["properties"].values())[:5] == ["str", "str", "date", "float", "bool"]


def test_too_many_rows_for_excel(tmp_path):
    (tmp_path / "in.csv").write_text("legal\n" + f"{LSD}\n" * 1_048_576)
    assert "1,048,575 rows" in run(tmp_path / "in.csv", "-o", tmp_path / "out.xlsx", status=1).stderr
    assert not (tmp_path / "out.xlsx").exists()


def test_a_layer_keeps_its_types_geometry_and_crs(tmp_path):
    points = geopandas.GeoSeries([shapely.Point(LON, LAT), None], crs=4269).to_crs(3400)
    given = geopandas.GeoDataFrame(
        {"n": [2**60 + 1, None], "roll": ["007", None]}, geometry=points, dtype=object
    )
    given.astype({"n": "Int64"}).to_file(tmp_path / "in.gpkg")
    run(tmp_path / "in.gpkg", "-o", tmp_path / "out.gpkg")
    with fiona.open(tmp_path / "out.gpkg") as layer:
        first, second = layer
        assert layer.crs.to_epsg() == 3400
    assert list(first.properties.values())[:3] == [2**60 + 1, "007", LSD]
    assert first.geometry.coordinates == (points[0].x, points[0].y)
    assert (second.properties["n"], second.properties["dls_status"]) == (None, "empty")


@pytest.mark.parametrize(
    ("suffix", "other"),
    [("gpkg", shapely.Point()), ("fgb", shapely.Point()), ("gpkg", shapely.Point(LON, LAT))],
)
def test_heights_survive_beside_empty_or_flat_points(tmp_path, suffix, other):
    geopandas.GeoDataFrame(geometry=[shapely.Point(LON, LAT, 700), other], crs=4269).to_parquet(
        tmp_path / "in.parquet"
    )
    run(tmp_path / "in.parquet", "-o", tmp_path / f"out.{suffix}", "--crs", "EPSG:26912")
    written = geopandas.read_file(tmp_path / f"out.{suffix}").geometry
    x, y = pyproj.Transformer.from_crs(4269, 26912, always_xy=True).transform(LON, LAT)
    assert len(written) == 2 and written[0].coords[0] == pytest.approx((x, y, 700))


def test_a_users_column_named_like_ours_is_kept():
    (row,) = convert("dls_legal\nne 16 23 17 w4\n")
    assert (row["dls_legal_2"], row["dls_legal"]) == ("ne 16 23 17 w4", QUARTER)


@pytest.mark.parametrize("suffix", ["kml", "gpx"])
@pytest.mark.parametrize("crs", ["EPSG:4267", "EPSG:26712", "EPSG:3400"])
def test_gps_formats_are_wgs84_whatever_the_crs(tmp_path, suffix, crs):
    (expected,) = convert(LSD)
    run("-", "-o", tmp_path / f"out.{suffix}", "--crs", crs, text=LSD)
    (point,) = geopandas.read_file(tmp_path / f"out.{suffix}", layer=0).geometry
    assert (point.y, point.x) == pytest.approx(
        (float(expected["dls_lat"]), float(expected["dls_lon"])), abs=1e-6
    )


@pytest.mark.parametrize("suffix", ["kml", "gpx", "geojson"])
def test_1908_positions_are_not_passed_off_as_wgs84(tmp_path, suffix):
    assert "1908" in run("-", "-o", tmp_path / f"out.{suffix}", "--model", "1908", text=LSD, status=1).stderr
    assert list(tmp_path.iterdir()) == []


def test_nor_are_they_when_labelled_with_a_real_crs(tmp_path):
    options = ["--model", "1908", "--crs", "EPSG:4326"]
    assert "1908" in run("-", "-o", tmp_path / "out.kml", *options, text=LSD, status=1).stderr


def test_polygons_over_several_batches(tmp_path, monkeypatch):
    monkeypatch.setattr(table, "BATCH_ROWS", 2)
    lines = [QUARTER, LSD, "unknown", "unknown", f"{QUARTER} + SW-1-50-1-W5"]
    run("-", "-o", tmp_path / "out.gpkg", "--geometry", "polygon", text="\n".join(lines))
    written = geopandas.read_file(tmp_path / "out.gpkg")
    assert list(written["field_1"]) == lines
    assert set(written.geom_type.dropna()) == {"MultiPolygon"}
    assert list(written.to_crs(3400).area.dropna() / 4046.86) == pytest.approx([160, 40, 320], rel=0.02)


def test_the_parcel_around_a_point_as_wkt():
    (row,) = convert(f"lat,lon\n{LAT},{LON}\n", "--geometry", "polygon")
    assert shapely.from_wkt(row["dls_wkt"]).contains(shapely.Point(LON, LAT))


@pytest.mark.parametrize("suffix", FORMATS)
def test_a_header_with_no_rows(tmp_path, suffix):
    assert "0 rows" in run("-", "-o", tmp_path / f"out.{suffix}", text="id,legal\n").stderr
    assert (tmp_path / f"out.{suffix}").exists()
