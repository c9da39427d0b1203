import csv
import io

import geopandas as gpd
import openpyxl
import pandas as pd
import pyproj
import pytest
from click.testing import CliRunner

import dls_gis
from dls_gis.cli.main import main
from dls_gis.files.write import workbook

PARTS = ["dls_qtr", "dls_lsd", "dls_sec", "dls_twp", "dls_rge", "dls_mer"]
CASES = {
    "NE-16-23-17-W4": ("NE", None, 16, 23, 17, "W4", "AB"),
    "100/04-16-027-04W2/00": ("SW", 4, 16, 27, 4, "W2", "SK"),
    "N2 3-10-17 WPM": ("N2", None, 3, 10, 17, "W1", "MB"),
    "N2 SE 3-10-5 E1": ("SE", None, 3, 10, 5, "E1", "MB"),
    "NE, SW 16-83-17-W6": (None, None, 16, 83, 17, "W6", "BC"),
    "Twp 23 Rge 17 W4": (None, None, None, 23, 17, "W4", "AB"),
    "NE 12-24-29-W4": ("NE", None, 12, 24, 29, "W4", "AB"),
    "NE-16-23-17-W4 and NE-16-23-17-W3": ("NE", None, 16, 23, 17, None, None),
    "d-95-A/93-P-1": (None, None, None, None, None, None, "BC"),
    "nowhere": (None,) * 7,
}


def plain(frame):
    return [tuple(None if pd.isna(cell) else cell for cell in row) for row in frame.itertuples(index=False)]


def convert(text, *options):
    result = CliRunner().invoke(main, ["convert", "-", "-o", "-", *options], text)
    assert result.exit_code == 0, result.output
    return list(csv.DictReader(io.StringIO(result.stdout)))


def test_parts_acres_and_province():
    frame = dls_gis.geocode(list(CASES), "polygon", kinds="all", extras="all")
    assert list(frame)[-11:] == ["geometry", "dls_review", *PARTS, "dls_acres", "dls_prov", "dls_link"]
    assert plain(frame[[*PARTS, "dls_prov"]]) == list(CASES.values())
    areas = [pyproj.Geod(ellps="GRS80").geometry_area_perimeter(one)[0] for one in frame.geometry[:-1]]
    assert list(frame.dls_acres[:-1]) == pytest.approx([abs(m2) / 4046.8564224 for m2 in areas], 1e-5, 0.01)
    assert plain(frame[["dls_acres", "dls_link"]])[-1] == (None, None)


@pytest.mark.parametrize("texts", [[], ["nowhere"], ["d-95-A/93-P-1"]])
def test_with_no_common_parcel(texts):
    assert len(dls_gis.geocode(texts, kinds="all", extras="all")) == len(texts)


def test_a_link_is_on_todays_datum_whatever_the_system():
    here = dls_gis.locate("NE-16-23-17-W4")
    old = dls_gis.geocode([here.legal], crs=26712, extras="link")
    back = dls_gis.reverse_geocode(old, "quarter", extras=["link", "parts"])
    for link in (old.dls_link[0], back.dls_link[0]):
        assert link.endswith(f"query={here.lat:.6f},{here.lon:.6f}")
    assert plain(back[PARTS]) == [CASES[here.legal][:6]]


def test_refusals():
    with pytest.raises(dls_gis.DLSError, match="no extra 'area': they are parts, acres"):
        dls_gis.geocode([], extras=["area"])
    with pytest.raises(dls_gis.DLSError, match="1908"):
        dls_gis.geocode([], model="1908", extras="link")


def test_a_second_run_replaces_our_extras_and_keeps_the_users():
    [first] = convert("dls_twp,legal\nmine,NE-16-23-17-W4\n", "--with", "acres", "--with", "link")
    text = io.StringIO()
    csv.writer(text).writerows([first, first.values()])
    [second] = convert(text.getvalue(), "--with", "acres")
    assert list(second.items()) == list(first.items())[:-1]
    assert second["dls_twp"] == "mine"


def test_links_can_be_clicked_in_a_workbook_and_numbers_sorted_in_a_layer(tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "_SHEET_LINKS", 2)
    text = "legal,site\nNE-16-23-17-W4,http://example.com\n4-16-23-17-W4,\nnowhere,\n"
    for name in ("out.xlsx", "out.gpkg"):
        CliRunner().invoke(main, ["convert", "-", "-o", str(tmp_path / name), "--with", "parts,link"], text)
    _, first, second, failed = openpyxl.load_workbook(tmp_path / "out.xlsx").active.rows
    assert first[-1].hyperlink.target == first[-1].value
    assert second[-1].value.startswith('=HYPERLINK("https://www.google.com/maps/')
    assert first[1].hyperlink is failed[-1].value is None
    layer = gpd.read_file(tmp_path / "out.gpkg", engine="fiona")
    assert plain(layer[["dls_lsd", "dls_sec"]]) == [(None, 16), (4, 16), (None, None)]


def test_a_column_of_links_and_utm_is_read_unless_the_table_has_another_source():
    cells = [
        "https://www.google.com/maps?q=50.9617,-112.309",
        "12U 408075 5646380",
        "https://www.google.com/maps/@50.9617,-112.309,7z",
        "https://maps.app.goo.gl/xK3Vq9",
    ]
    rows = convert("id,where\n" + "".join(f'{n},"{cell}"\n' for n, cell in enumerate(cells)))
    assert [(row["dls_legal"], row["dls_status"], row["dls_review"]) for row in rows] == [
        *[("16-16-23-17-W4", "ok", flag) for flag in ("", "", "nearby")],
        ("", "incomplete", ""),
    ]
    assert [row["dls_legal"] for row in convert("\n".join(cells[:2]))] == ["16-16-23-17-W4"] * 2
    assert convert(f'legal,map\nSW-1-2-3-W4,"{cells[0]}"\n')[0]["dls_legal"] == "SW-1-2-3-W4"


def test_a_link_keeps_its_datum_in_a_table_of_nad27():
    rows = convert('at,datum\n"geo:50.9617,-112.309",NAD27\n12U 408075 5646550,NAD27\n')
    old = dls_gis.describe(x=408075, y=5646550, crs=26712).legal
    assert [row["dls_legal"] for row in rows] == ["16-16-23-17-W4", old] != ["16-16-23-17-W4"] * 2


def test_a_register_is_checked_against_its_links():
    text = 'legal,map\nNW-16-23-17-W4,"https://www.google.com/maps?q=50.9617,-112.309"\n'
    result = CliRunner().invoke(main, ["check", "-", "-o", "-"], text)
    assert next(csv.DictReader(io.StringIO(result.stdout)))["dls_cause"] == "part"


@pytest.mark.parametrize(
    ("words", "stdin", "said"),
    [
        ("describe 12U 408075 5646380", None, "16-16-23-17-W4"),
        ("describe geo:50.9617,-112.309 --crs EPSG:4267", None, "16-16-23-17-W4"),
        ("describe https://www.google.com/maps/@50.9617,-112.309,7z", None, "nearby"),
        ("describe https://maps.app.goo.gl/xK3Vq9", None, "holds no coordinates"),
        ("describe NE-16-23-17-W4", None, "dls-gis locate"),
        ("locate 50.9617 -112.309", None, "dls-gis describe"),
        ("locate 12U 408075 5646380", None, "dls-gis describe"),
        ("locate NE-16-23-17-W4 --jsn", None, "--json"),
        ("locate -", "NE 16-23-17 W4M\r\n\r\nSW 1-2-3 W4\r\n".encode("utf-16"), "SW-1-2-3-W4"),
    ],
)
def test_one_place_at_the_command(words, stdin, said):
    assert said in CliRunner().invoke(main, words.split(), stdin).output
