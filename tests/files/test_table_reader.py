import datetime
import shutil
import subprocess
import zipfile
from pathlib import Path

import geopandas
import openpyxl
import pytest
import shapely

from dls_gis.errors import FileError
from dls_gis.files.read.opening import open_table

NAMES = ["roll", "legal", "crop"]
ROWS = [["007", "NE-16-23-17-W4", "blé, dur"], ["008", "SW-1-50-1-W5", "orge; avoine"]]
CLEAN = 'roll,legal,crop\n007,NE-16-23-17-W4,"blé, dur"\n008,SW-1-50-1-W5,orge; avoine\n'
SEMICOLONS = 'roll;legal;crop\n007;NE-16-23-17-W4;blé, dur\n008;SW-1-50-1-W5;"orge; avoine"\n'
TABS = "".join("\t".join(row) + "\n" for row in [NAMES, *ROWS])


def read_rows(path, **options):
    with open_table(path, **options) as table:
        rows = [row for batch in table.batches for row in zip(batch.numbers, *batch.columns)]
    trimmed = [(number, [(cell or "").strip() for cell in cells]) for number, *cells in rows]
    return [name.strip() for name in table.names], trimmed


def read(path, content=None, **options):
    if content is not None:
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
    names, rows = read_rows(path, **{"notify": print, **options})
    return names, [cells for _, cells in rows]


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("text", [CLEAN, SEMICOLONS, TABS, "sep=;\n" + SEMICOLONS])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_encodings_delimiters_and_line_endings(tmp_path, encoding, text, ending):
    assert read(tmp_path / "in.csv", text.replace("\n", ending).encode(encoding)) == (NAMES, ROWS)


@pytest.mark.parametrize(
    "title",
    [
        "Tax roll\n",
        "Tax roll,,\n,,\n",
        "Tax roll, north division; 2024\n\n",
        "Parcels in Twp 23 Rge 17 W4\n",
        "Legal descriptions\nExported,2024-01-01\n",
        "2024\n",
        "Twp 23, Rge 17, W4M\n",
        "# one\n# two\n# three\n# four\n",
    ],
)
@pytest.mark.parametrize("text", [CLEAN, SEMICOLONS, TABS])
def test_a_title_is_left_out(tmp_path, title, text):
    if text != CLEAN:
        title = title.replace(",,", 2 * text[4])
    assert read(tmp_path / "in.csv", title + text) == (NAMES, ROWS)


def test_spaces_and_empty_rows(tmp_path):
    text = ' roll , legal , crop \n\n007, NE-16-23-17-W4, "blé, dur"\n , , \n'
    text += "008, SW-1-50-1-W5 , orge; avoine\n\n"
    assert read(tmp_path / "in.csv", text) == (NAMES, ROWS)
    assert [number for number, _ in read_rows(tmp_path / "in.csv")[1]] == [3, 5]


def test_one_late_accent_decides_the_encoding(tmp_path):
    text = "legal,crop\n" + "NE-16-23-17-W4,oats\n" * 60_000 + "NE-16-23-17-W4,blé\n"
    assert read(tmp_path / "in.csv", text.encode("cp1252"))[1][-1][1] == "blé"


def test_rows_added_in_another_encoding(tmp_path):
    content = CLEAN.encode() + "009,SE-1-50-1-W5,maïs\n".encode("cp1252")
    assert [row[2] for row in read(tmp_path / "in.csv", content)[1]] == ["blé, dur", "orge; avoine", "maïs"]


@pytest.mark.parametrize(
    "lines",
    [
        ["NE-16-23-17-W4", "SW-1-50-1-W5"],
        ["nonsense", "SW-1-50-1-W5"],
        ["NE Sec 16, Twp 23, Rge 17, W4M", "SW Sec 1, Twp 50, Rge 1, W5M"],
        ["4;17;23;16;NE", "5;1;50;1;SW"],
        ["50.9617, -112.309", "51.5, -113.25"],
        ["NE-16-23-17-W4, except the road", "SW-1-50-1-W5", "SW-2-50-1-W5"],
    ],
)
def test_a_plain_list_keeps_its_lines_whole(tmp_path, lines):
    items = [[line] for line in lines]
    assert read(tmp_path / "in.txt", "\n".join(lines)) == (["field_1"], items)
    assert read(tmp_path / "in.csv", "\n".join(["Location", *lines])) == (["Location"], items)


def test_a_table_with_no_header_keeps_its_first_row(tmp_path):
    assert read(tmp_path / "in.csv", CLEAN.partition("\n")[2]) == (["field_1", "field_2", "field_3"], ROWS)


def test_a_failed_first_row_is_not_taken_for_the_header(tmp_path):
    names, rows = read(tmp_path / "in.csv", "id,where\n1,unknown\n2,NE-16-23-17-W4\n")
    assert (names, len(rows)) == (["id", "where"], 2)


def test_ragged_rows_lose_no_cell(tmp_path):
    notices = []
    text = "roll,legal\n1\n2,NE-16-23-17-W4,extra,,\n3,SW-1-50-1-W5\n"
    assert read(tmp_path / "in.csv", text, notify=notices.append) == (
        ["roll", "legal", "field_3"],
        [["1", "", ""], ["2", "NE-16-23-17-W4", "extra"], ["3", "SW-1-50-1-W5", ""]],
    )
    assert "more cells than the header: 1" in notices[0]


def test_a_cell_may_have_several_lines(tmp_path):
    assert read(tmp_path / "in.csv", 'legal,crop\nNE-16-23-17-W4,"a\nb"\n')[1] == [["NE-16-23-17-W4", "a\nb"]]


@pytest.mark.parametrize("rest", ['1,"NE-16-2', '1,"NE-16-23-17-W4\n2,SW-1-50-1-W5\n3,"SE-1-50-1-W5"\n'])
def test_an_unclosed_quotation_mark_is_refused(tmp_path, rest):
    with pytest.raises(FileError, match=r"row 2 .* never closed"):
        read(tmp_path / "in.csv", "roll,legal\n" + rest)


def test_a_workbook_keeps_its_types(tmp_path):
    day = datetime.date(2020, 1, 2)
    rows = [
        ["Tax roll"],
        [],
        ["roll", "legal", "n", "ha", "day", "paid"],
        ["007", "NE-16-23-17-W4", 4, 1, day, True],
    ]
    rows += [[8, "SW-1-50-1-W5", None, 1.5, None, False]]
    with open_table(workbook(tmp_path / "in.xlsx", Roll=rows), notify=print) as table:
        (batch,) = table.batches
    assert [str(kind) for kind in table.types] == [
        "string",
        "string",
        "int64",
        "double",
        "date32[day]",
        "bool",
    ]
    assert list(batch.numbers) == [4, 5]
    assert list(zip(*batch.columns)) == [tuple(row) for row in rows[3:]]


def test_choosing_a_sheet(tmp_path):
    path = workbook(tmp_path / "in.xlsx", Notes=[["about"], ["a tax roll"]], Roll=[NAMES, *ROWS], Blank=[])
    assert read(path) == read(path, sheet="roll") == read(path, sheet="2") == (NAMES, ROWS)
    assert read(path, sheet="Notes") == (["about"], [["a tax roll"]])
    with pytest.raises(FileError, match="Notes, Roll, Blank"):
        read(path, sheet="Wells")
    with pytest.raises(FileError, match="empty"):
        read(path, sheet="Blank")


def test_ods_and_misnamed_files(tmp_path, system_gdal):
    (tmp_path / "in.csv").write_text(CLEAN, encoding="utf-8")
    subprocess.run(["ogr2ogr", tmp_path / "in.ods", tmp_path / "in.csv"], check=True)
    assert read(tmp_path / "in.ods") == (NAMES, ROWS)
    assert read(tmp_path / "text.xls", TABS) == (NAMES, ROWS)
    shutil.copy(workbook(tmp_path / "in.xlsx", Roll=[NAMES, *ROWS]), tmp_path / "book.csv")
    assert read(tmp_path / "book.csv") == (NAMES, ROWS)


def test_an_excel_97_workbook():
    assert read(Path(__file__).with_name("roll.xls")) == (NAMES, ROWS)


def test_a_workbook_may_not_unpack_without_limit(tmp_path):
    path = workbook(tmp_path / "in.xlsx", Roll=[NAMES, *ROWS])
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet2.xml", b" " * 60_000_000)
    with pytest.raises(FileError, match="would unpack to 60 MB"):
        read(path)


def test_a_stray_cell_far_away_is_refused(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = "legal", "stray"
    book.save(tmp_path / "in.xlsx")
    with pytest.raises(FileError, match="column XFD and row 1,048,576"):
        read(tmp_path / "in.xlsx")


@pytest.mark.parametrize(
    "name", ["in.gpkg", "what? #1!.shp", "wow!/in.geojson", "in.fgb", "in.gml", "in.shp.zip"]
)
def test_layers(tmp_path, name, system_gdal):
    frame = geopandas.GeoDataFrame(ROWS[:1], columns=NAMES, geometry=[shapely.Point(-112, 51)], crs=4269)
    frame.to_parquet(tmp_path / "in.parquet")
    frame.to_file(tmp_path / "source.gpkg")
    (tmp_path / name).parent.mkdir(exist_ok=True)
    subprocess.run(["ogr2ogr", tmp_path / name, tmp_path / "source.gpkg"], check=True, capture_output=True)
    before = sorted(tmp_path.rglob("*"))
    for path in (tmp_path / name, tmp_path / "in.parquet"):
        with open_table(path) as table:
            (batch,) = table.batches
        assert table.names[-3:] == NAMES and [column[0] for column in batch.columns[-3:]] == ROWS[0]
        assert (table.crs.to_epsg(), list(batch.shapes)) == (4269, [shapely.Point(-112, 51)])
    assert sorted(tmp_path.rglob("*")) == before


def test_one_of_several_layers_must_be_named(tmp_path):
    frame = geopandas.GeoDataFrame(geometry=[shapely.Point(-112, 51)], crs=4269)
    for name in ("wells", "tanks"):
        frame.assign(kind=name).to_file(tmp_path / "in.gpkg", layer=name)
    with pytest.raises(FileError, match=r"wells, tanks.*--layer"):
        read(tmp_path / "in.gpkg")
    with open_table(tmp_path / "in.gpkg", layer="Tanks") as table:
        assert next(table.batches).columns == [["tanks"]]
