"""The whole row is evidence. A result is written as its parcel or its status, and then its flags."""

import csv
import io

import openpyxl
import pyproj
import pytest
import xlwt
from click.testing import CliRunner

from dls_gis.cli.main import main

# In LSD 16 on NAD83, and in LSD 15 on NAD27
EDGE = "50.963,-112.3129"
L16, L15, QUARTER = "16-16-23-17-W4", "15-16-23-17-W4", "NE-16-23-17-W4"
X27, Y27 = pyproj.Transformer.from_crs(4267, 26712, always_xy=True).transform(-112.3129, 50.963)


def run(source, *options):
    text = source.replace("|", "\n") if isinstance(source, str) else None
    arguments = ["convert", "-" if text else str(source), "-o", "-", *options]
    return CliRunner().invoke(main, arguments, input=text, catch_exceptions=False)


def results(source, *options):
    result = run(source, *options)
    assert result.exit_code == 0, result.stderr
    rows = csv.DictReader(io.StringIO(result.stdout))
    return "|".join(f"{row['dls_legal'] or row['dls_status']} {row['dls_review']}".strip() for row in rows)


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("part_column.csv", "", "NE-16-27-4-W2|S2-16-27-4-W2|N2-3-27-4-W2"),
        ("half_column.csv", "", "N2-NE-16-27-4-W2|E2-16-27-4-W2"),
        ("dotted_headings.csv", "", "04-16-23-17-W4"),
        ("quarter_beside_text.csv", "", "NE-16-27-4-W2|SW-16-27-4-W3"),
        ("meridian_beside_text.csv", "", "NE-16-27-4-W2|SW-16-27-4-W3"),
        ("range_suffix.csv", "", "NE-12-28-29A-W1"),
        ("split_dms.csv", "", L16),
        ("nad27_heading.csv", "", L15),
        ("datum_column.csv", "", f"{L15}|{L16}"),
        ("zone_column.csv", "", f"{L16}|10-24-24-3-W5"),
        ("zone_column.csv", "--from-crs EPSG:26912", f"{L16}|10-24-24-3-W5 conflict"),
        ("bare_meridian.csv", "", "SE-11-6-30-W1|NW-31-42-18-W2|33-10-17-W3|3-13-17-W3|12-2-7-W2"),
        ("lsd_00.csv", "", "13-34-8-14-W2|30-46-19-W3 portion|35-31-20-W2 portion|invalid|02-6-18-16-W3"),
        ("merged.xlsx", "", "NE-22-23-17-W4|NE-22-23-17-W4"),
        ("error_cells.xlsx", "", "NE-22-23-17-W4|invalid|invalid"),
        (
            "header_like_a_place.csv",
            "",
            "04-16-23-17-W4|05-16-23-17-W4|10-22-30-18-W4|11-22-30-18-W4|01-36-40-5-W5",
        ),
        (
            "trailing_semicolons.csv",
            "--column Location",
            f"{QUARTER}|SW-19-19-14-W4|not_dls|01-12-62-20-W5|15-6-22-26-W4",
        ),
        ("wkt_points.csv", "", f"{L16}|06-16-23-17-W4"),
        ("west_in_heading.csv", "", f"{L16}|06-16-23-17-W4"),
        ("excel_quoted.csv", "", "NE-4-23-17-W4|SW-16-23-17-W4"),
        ("no_places.csv", "--column location", "|".join(["not_dls"] * 5)),
    ],
)
def test_the_tables_that_were_misread(data, name, options, expected):
    assert results(data / "cases/tables" / name, *options.split()) == expected


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("no_header_two_places.csv", ["--column field_3", "--column field_5"]),
        ("mostly_nts.csv", ['--column "CPA Well ID"', "--lat Latitude"]),
        ("no_places.csv", ["Found no descriptions or coordinates"]),
    ],
)
def test_the_tables_that_must_stop(data, name, words):
    result = run(data / "cases/tables" / name)
    assert result.exit_code == 1 and all(word in result.stderr for word in words)


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        (
            "Portion,Qtr,Sec,Twp,Rge,Mer|W 1/2,NE,16,23,17,4|,NE,16,23,17,4|All,NE,16,23,17,4",
            f"W2-{QUARTER}|{QUARTER}|{QUARTER}",
        ),
        ("Pt,Qtr,Sec,Twp,Rge,Mer|Pt.,NE,16,23,17,4|,NE,16,23,17,4", f"{QUARTER} portion|{QUARTER}"),
        ("Qtr,Sec,Twp,Rge,W/M|NE,16,23,17,4", QUARTER),
        ("Qtr,Sec,Twp,Rge,W of M|NE,16,23,17,4", QUARTER),
        (
            "Quart,Section,Canton,Rang,Méridien|NO,16,23,17,O4|S.O.,16,23,17,O4",
            "NW-16-23-17-W4|SW-16-23-17-W4",
        ),
        ("Part,Qtr,Sec,Twp,Rge,Mer|No,NE,16,23,17,4|Yes,NE,16,23,17,4", f"{QUARTER}|{QUARTER} portion"),
        (f"Legal,$/Acre,% acres|{QUARTER},3250,10", QUARTER),
        ("LLD_Q,LLD_S,LLD_T,LLD_R,LLD_M,Range|NE,16,23,17,4,10-20", QUARTER),
        ("Qtr-Sec,Twp-Rge-Mer|NE-16,23-17-W4", QUARTER),
        ("Qtr/Sec,Twp,Rge,Mer|NE 16,23,17,4", QUARTER),
        (f"Notice,Size,Where|23-004,3/4,{QUARTER}", QUARTER),
        ("Name,Well|ACME 16-16-23-17,100/16-16-023-17W4/00", L16),
        (
            "Lands west of the Fourth Meridian||Qtr,Sec,Twp,Rge|NE,16,23,17|NE,16,23,17",
            f"{QUARTER}|{QUARTER}",
        ),
        (
            "NE,NW,SE,SW,Sec,Twp,Rge,Mer|X,,,,16,23,17,4|1,0,0,✓,16,23,17,4",
            f"{QUARTER}|{QUARTER} + SW-16-23-17-W4",
        ),
        ("Legal,N.E. ¼,N.W. ¼,S.E. ¼,S.W. ¼|16-23-17-W4,yes,no,no,no", QUARTER),
        ("NE Acres,NW Acres,Sec,Twp,Rge,Mer|80,,16,23,17,4", "16-23-17-W4 unread"),
        (
            "Qtr,Sec,Twp,Rge,Mer|SW,16,23,17,4|NE,do.,'',Ditto,〃|SE,,,,||NE,do.,23,17,4",
            f"SW-16-23-17-W4|{QUARTER}|not_dls|invalid",
        ),
        ("QQ,Q,S,T,R,M|SW,NE,16,23,17,4", f"SW-{QUARTER}"),
        ("½,¼,Sec,Twp,Rge,Mer|South,NE,16,23,17,4", f"S2-{QUARTER}"),
        ("Aliquot Part,Section,Township,Range,Meridian|N½,16,23,17,W4M", "N2-16-23-17-W4"),
        ("Qtr,Sec,Twp,Rge,Mer|North,16,23,17,4|#N/A,16,23,17,4", "N2-16-23-17-W4|invalid"),
        (
            "Section,Twp,Rge,Mer|NE 16,23,17,4|SW16,23,17,4|16,23,17,4",
            f"{QUARTER}|SW-16-23-17-W4|16-23-17-W4",
        ),
        ("Qtr,Sec,Twp,Range (W4M)|NE,16,23,17", QUARTER),
        ("Qtr,Sec,Twp,Rge W4|NE,16,23,17", QUARTER),
        ("Qtr,Sec,Twp,Rge,Side of line|NE,16,23,17,W4", QUARTER),
        ("Qtr,Sec,Twp,Rge,Range Dir,Mer|NW,25,7,4,E,1|NW,25,7,4,W,1", "NW-25-7-4-E1|NW-25-7-4-W1"),
        ("Qtr,Sec,Twp,Suffix,Rge,Mer|NE,3,19,A,5,2|NE,3,19,,5,2", "NE-3-19A-5-W2|NE-3-19-5-W2"),
        ("Qtr,Sec-Twp-Rge,Mer|NE,16-23-17,4", QUARTER),
        ("Qtr,Sec,Twp,Rge,Mer|NE,16,23,17,4|,,23,17,4", f"{QUARTER}|23-17-W4 assumed"),
        ("LSD,Sec,Twp,Rge,Mer|00,16,23,17,4|04,16,23,17,4", "16-23-17-W4 portion|04-16-23-17-W4"),
        # Beside a text
        ("LSD,Location|4,16-23-17-W4", "04-16-23-17-W4"),
        (
            "Half,Legal|N,NE-16-23-17-W4|N,N1/2 NE-16-23-17-W4|,NE-16-23-17-W4",
            f"N2-{QUARTER}|N2-{QUARTER}|{QUARTER}",
        ),
        ("Quarter,UWI|NE,100/16-16-023-17W4/00|SW,100/16-16-023-17W4/00", f"{L16}|{L16} conflict"),
        (
            "Legal,Meridian|NE-16-23-17-W4,4|NE-16-23-17-W4,5|NE-16-23-17,",
            f"{QUARTER}|{QUARTER} conflict|incomplete",
        ),
        ("Section,Location|16,Twp 23 Rge 17 W4", "16-23-17-W4"),
        ("Legal (W4)|NE 16-23-17", QUARTER),
        ("Legal,E/W|NW 25-7-4,E|NW 25-7-4,W", "NW-25-7-4-E1|NW-25-7-4-W1"),
        (
            "Legal,Prov|NE-16-23-17-W4,Alta.|NE-16-23-17-W3,AB|NE-16-23-17-W4,",
            f"{QUARTER}|NE-16-23-17-W3 conflict|{QUARTER}",
        ),
        (
            "Legal,Acres|NE-16-23-17-W4,158.97|NE-16-23-17-W4,9.5|NE-16-23-17-W4,640",
            f"{QUARTER}|{QUARTER} portion|{QUARTER} conflict",
        ),
        ("Legal,Area (ha)|NE-16-23-17-W4,64.7|NE-16-23-17-W4,160", f"{QUARTER}|{QUARTER} conflict"),
        # What only looks like a part
        ("Piece,Sec,Twp,Rge,Mer|NE,16,23,17,4|,16,23,17,4", "16-23-17-W4 unread|16-23-17-W4"),
        ("Qtr,Sec,Twp,Rge,Mer|4,16,23,17,4", "16-23-17-W4 unread"),
        ("Qtr,Qtr 2,Sec,Twp,Rge,Mer|NE,NW,16,23,17,4|NE,,16,23,17,4", f"{QUARTER} unread|{QUARTER}"),
        ("Qtr,Sec,Twp,Rge,,Mer|NE,12,28,29,A,W1", "NE-12-28-29-W1 unread"),
        ("Legal,Extent|NE-16-23-17-W4,N 1/2", f"{QUARTER} unread"),
        # And what plainly is none
        ("Wind,Location|NE,16-23-17-W4", "16-23-17-W4"),
        ("Quarter,Location|Q3 2021,16-23-17-W4", "16-23-17-W4"),
        ("Part No,Location,Section,Zone,M|7,NE-16-23-17-W4,3,12,5", QUARTER),
        ("Owner,Address,City,Prov,Postal Code,Legal|A,Box 4,Kelowna,BC,V1Y 1A1,NE-16-23-17-W4", QUARTER),
        ("Legal,Seeded Acres,Price per acre|NE-16-23-17-W4,40,3100", QUARTER),
        # Coordinates
        ("LatD,LatM,LatS,LonD,LonM,LonS|50,57,46.8,-112,18,36", L16),
        ("lat_deg,lon_deg,lat_min,lon_min,lat_sec,lon_sec|50,-112,57,18,46.8,36", L16),
        ("Lat Deg,Lat Min,Long Deg,Long Min,E/W|50,57.78,112,18.6,W|50,,112,18.6,W", f"{L16}|incomplete"),
        ("Latitude,,,Longitude (°W),,|50,57,46.8,112,18,36", L16),
        ("Lat (DD.MMSS),Long (DD.MMSS)|50.963,-112.31", f"{L16} unread"),
        (f"Lat27,Long27|{EDGE}", L15),
        (f"LAT_NAD27,LONG_NAD27|{EDGE}", L15),
        (f"Wells surveyed in NAD 27|lat,lon|{EDGE}", L15),
        (f"lat,lon,EPSG|{EDGE},4267|{EDGE},4326", f"{L15}|{L16}"),
        (f"lat,lon,Reference|{EDGE},NAD27|{EDGE},WGS84", f"{L15}|{L16}"),
        (f"lat,lon,Datum|{EDGE},27|{EDGE},|{EDGE},ED50", f"{L15}|{L16} assumed|{L16} assumed"),
        (f"lat,lon,Datum|{EDGE},NAD83|{EDGE},", f"{L16}|{L16}"),
        (f"lat,lon,Depth datum|{EDGE},KB", L16),
        (f"lat,lon,Province|{EDGE},Saskatchewan", f"{L16} conflict"),
        ("Easting (UTM 12),Northing (UTM 12)|408000,5646400", L16),
        ("UTM12_E,UTM12_N|408000,5646400", L16),
        (f"UTM Zone,Easting,Northing,Datum|12U,{X27},{Y27},NAD27|,408000,5646400,NAD83", f"{L15}|incomplete"),
        (f"x,y,CRS|{X27},{Y27},EPSG:26712|408000,5646400,NAD83 / UTM zone 12N", f"{L15}|{L16}"),
        ("geom|SRID=4267;POINT(-112.3129 50.963)", L15),
    ],
)
def test_the_rest_of_the_row(table, expected):
    assert results(table) == expected


def test_a_column_that_is_not_used_is_named_and_can_be_used_or_ignored():
    table = "Piece,Legal|NE,16-23-17-W4"
    assert 'Left out "Piece"' in run(table).stderr and '"Piece"' in run(table).stdout.replace('""', '"')
    assert results(table, "--column", "Legal", "--part", "quarter=Piece") == QUARTER
    assert results(table, "--ignore", "piece") == "16-23-17-W4"


def test_one_line_says_what_was_read_from_where():
    said = run("Qtr,Legal (W4),Prov|NE,16-23-17,AB").stderr.splitlines()[0]
    assert (
        said == 'Reading descriptions from "Legal (W4)", quarter from "Qtr", province from "Prov", '
        "W4 from the heading."
    )


def test_the_columns_of_another_place_are_left_alone():
    table = "Surface Qtr,Surface Location,Bottom Qtr,Bottom Location|NE,16-23-17-W4,SW,21-23-17-W4"
    assert results(table, "--column", "Bottom Location") == "SW-21-23-17-W4"


def test_an_area_is_that_of_all_a_rows_parcels():
    assert results("Legal,Acres|NE & NW 16-23-17-W4,320", "--explode") == f"{QUARTER}|NW-16-23-17-W4"


def test_a_named_datum_that_the_heading_denies():
    assert results(f"Lat (NAD27),Lon (NAD27)|{EDGE}", "--from-crs", "EPSG:4269") == f"{L15} conflict"
    assert results(f"Lat (NAD27),Lon (NAD27)|{EDGE}", "--from-crs", "EPSG:4267") == L15


def test_a_zone_says_nothing_of_another_projection():
    x, y = pyproj.Transformer.from_crs(4269, 3400, always_xy=True).transform(-112.3129, 50.963)
    assert results(f"x,y,zone|{x},{y},12", "--from-crs", "EPSG:3400") == L16


def test_error_texts_are_kept(data):
    written = run(data / "cases/tables/error_cells.xlsx").stdout
    assert "#N/A,22,23,17,W4,#DIV/0!," in written and "#REF!,#REF!,23" in written


def test_a_formula_that_was_never_worked_out_is_not_blank(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Qtr", "Sec", "Twp", "Rge", "Mer"], ["NE", 16, 23, 17, 4], ["=A2", 16, 23, 17, 4]):
        book.active.append(row)
    book.save(tmp_path / "in.xlsx")
    assert results(tmp_path / "in.xlsx") == f"{QUARTER}|invalid"


def test_errors_and_merged_cells_in_an_xls(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("land")
    for row, cells in enumerate([["Sec", "Twp", "Rge", "Mer"], *[[16, 23, 17, 4]] * 3]):
        for column, cell in enumerate(cells, 1):
            sheet.write(row, column, cell)
    sheet.write(0, 0, "Qtr")
    sheet.write_merge(1, 2, 0, 0, "NE")
    sheet.row(3).set_cell_error(0, "#REF!")
    book.save(tmp_path / "in.xls")
    assert results(tmp_path / "in.xls") == f"{QUARTER}|{QUARTER}|invalid"


def test_wkt_of_any_shape(tmp_path):
    table = 'name,WKT\nfence,"LINESTRING (-112.3115 50.962, -112.31 50.963, -112.3085 50.962)"\n'
    assert results(table) == L16
    result = CliRunner().invoke(main, ["overlay", "-", "-o", "-"], input=table)
    assert [row["dls_legal"] for row in csv.DictReader(io.StringIO(result.stdout))] == [QUARTER]


def test_a_cut_meridian_is_never_manitobas_unflagged(data):
    first, second, third, fourth, whole = results(data / "cases/tables/cut_meridian.csv").split("|")
    assert {first, second, fourth} <= {"incomplete", "invalid", "not_dls"}
    assert "conflict" in third and whole == QUARTER


def test_a_suffix_does_not_hide_the_meridian_after_it(data):
    found = results(data / "cases/tables/suffix_before_meridian.csv", "--meridian", "W4")
    assert found.startswith("04-8-44-10-W5")


def test_no_under_an_english_quarter_is_never_the_whole_section():
    assert results("Qtr,Sec,Twp,Rge,Mer|NO,16,23,17,4|NE,16,23,17,4").split("|")[0] in (
        "invalid",
        "NW-16-23-17-W4",
        "NW-16-23-17-W4 assumed",
    )


def test_a_meridian_under_an_unknown_heading_is_not_overruled_in_silence():
    assert results("Qtr,Sec,Twp,Rge,MRDN|NE,16,23,7,5", "--meridian", "W4") == "NE-16-23-7-W4 unread"


def test_columns_that_repeat_the_place_check_it():
    table = "Location,LSD,Sec,Twp,Rge,Mer" + f"|{L16},16,16,23,17,4" * 60 + f"|{L16},16,16,32,17,4"
    assert results(table).split("|") == [L16] * 60 + [f"{L16} conflict"]
    assert run(table + f"|{L16},15,16,23,17,4" * 5).exit_code == 1


def test_a_ditto_mark_reaches_across_batches():
    assert set(results("Qtr,Sec,Twp,Rge,Mer|NE,16,23,17,4" + "|NE,16,23,do.,4" * 20_010).split("|")) == {
        QUARTER
    }
