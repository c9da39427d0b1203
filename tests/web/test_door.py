"""The page's Python, without a browser."""

import io
import zipfile

import openpyxl
import pytest
import shapely

import dls_gis
from dls_gis.columns.workbooks.archive import has_more_rows
from web.dls_page.finding import find
from web.dls_page.grid import grid
from web.dls_page.lists import read_list


def layers(lat, lon, metres_per_pixel, wants_nts=False):
    """On a screen of 400 pixels each way."""
    north, east = 200 * metres_per_pixel / 111_000, 200 * metres_per_pixel / 66_000
    box = [lon - east, lat - north, lon + east, lat + north]
    return {layer["name"]: layer for layer in grid(box, metres_per_pixel, wants_nts)}


@pytest.mark.parametrize("metres_per_pixel", [0.7, 3, 6, 15, 50, 100])
def test_a_label_is_true_of_the_place_where_it_stands(metres_per_pixel):
    """Beside the Fifth Meridian, where parcels are cut short."""
    checked = 0
    for name, layer in layers(51.27, -113.99, metres_per_pixel).items():
        for label in layer["labels"]:
            lat, lon = label["at"]
            place = dls_gis.describe(lat=lat, lon=lon)
            legal = getattr(place, name.removeprefix("dls-").replace("lsd", "legal"))
            assert label["text"] in (legal, legal.split("-")[0].lstrip("0")) or place.on_road
            checked += not place.on_road
    assert checked


@pytest.mark.parametrize(
    ("lat", "lon", "wants_nts", "kinds"),
    [
        (57.5, -123.5, False, {"nts"}),
        (56.25, -120.85, False, {"dls"}),
        (56.25, -120.85, True, {"nts"}),
        (51.0, -112.0, True, {"dls"}),
        (50.0, -93.0, False, set()),
        (0.0, 500.0, False, set()),
    ],
)
def test_the_grid_is_the_one_that_names_the_land(lat, lon, wants_nts, kinds):
    assert {name[:3] for name in layers(lat, lon, 6, wants_nts)} == kinds


def test_a_far_view_asks_nothing_of_the_core():
    assert layers(54, -110, 3000) == {}


def test_an_outline_keeps_its_hole():
    text = "LSDs 1, 2, 3, 6, 8, 9, 10, 11 of 16-23-17-W4"
    [[shell, hole]] = find(text, None, None, "en")["outline"]
    drawn = shapely.transform(shapely.Polygon(shell, [hole]), lambda vertices: vertices[:, ::-1])
    assert drawn.hausdorff_distance(dls_gis.locate(text).geometry) < 1e-7


def test_a_point_in_british_columbia_has_its_nts_unit():
    unit = dls_gis.locate("b-50-L/94-G-1", kinds="all")
    found = find(f"{unit.lat}, {unit.lon}", 250, None, "en")
    assert found["legal"] == unit.legal
    assert {"a-50-L/94-G-1", "c-50-L/94-G-1"} <= set(found["reach"]["names"])


def test_a_wider_error_is_told_in_larger_parcels_and_then_not_at_all():
    middle = dls_gis.locate("16-23-17-W4")
    names = [
        find(f"{middle.lat + 1e-4}, {middle.lon + 1e-4}", error_m, None, "en")["reach"]["names"]
        for error_m in (50, 700, 900, 3000, 9_000_000)
    ]
    assert sorted(names[0]) == ["06-16-23-17-W4", "07-16-23-17-W4", "11-16-23-17-W4"]
    assert sorted(names[1]) == ["NW-16-23-17-W4", "SE-16-23-17-W4", "SW-16-23-17-W4"]
    assert sorted(names[2]) == ["15-23-17-W4", "17-23-17-W4", "21-23-17-W4", "9-23-17-W4"]
    assert names[3:] == [[], []]


def test_a_column_can_be_chosen_where_none_is_found():
    cells = b"first,second\n" + b"none yet,oats\n" * 9 + b"NE-16-23-17-W4,oats\n"
    first = read_list(cells, "few.csv", None, None, None, "en")
    chosen = read_list(cells, "few.csv", None, first["ways"][0]["key"], None, "en")
    assert [row["legal"] for row in chosen["rows"]] == [None] * 9 + ["NE-16-23-17-W4"]


def test_a_long_workbook_is_told_without_reading_it(tmp_path):
    book = openpyxl.Workbook()
    for row in range(1, 2001):
        book.active.cell(row, 1, "x" if row <= 1000 else None).number_format = "0.0"
    book.save(xlsx := tmp_path / "a.xlsx")
    sheet = (
        "<table:table>" + "<table:table-row><text:p>x</text:p></table:table-row>" * 2000 + "</table:table>"
    )
    with zipfile.ZipFile(ods := tmp_path / "a.ods", "w") as archive:
        archive.writestr("content.xml", sheet * 3)
    (text := tmp_path / "a.csv").write_text("x\n" * 5000)
    assert [has_more_rows(xlsx, most) for most in (900, 1000)] == [True, False]
    assert [has_more_rows(ods, most) for most in (1200, 2000)] == [True, False]
    assert not has_more_rows(text, 10)


def test_lines_within_cells_and_blank_rows_do_not_count_against_the_limit():
    cells = b"legal,remark\n" + (b'NE-16-23-17-W4,"' + b"a line\n" * 300 + b'"\n' + b",\n" * 300) * 100
    assert len(read_list(cells, None, None, None, None, "en")["rows"]) == 100
    assert read_list(b"1-1-W4\n" * 300_000, None, None, None, None, "en")["stop"] == "tooMany"


def test_a_damaged_workbook_is_refused():
    content = io.BytesIO()
    openpyxl.Workbook().save(content)
    assert "damaged" in read_list(content.getvalue()[:-200], "a.xlsx", None, None, None, "en")["refusal"]


def test_a_refusal_is_in_french_and_names_no_option():
    message = find("Twp Rd 512 RR 211", None, None, "fr")["message"]
    assert message.startswith("Aucun méridien") and "--" not in message
