"""The page's lists, in Chromium, against the command's."""

import csv
import io
import re
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pytest
from click.testing import CliRunner
from playwright.sync_api import expect

from dls_gis.cli.main import main
from tests.examples import ROOT
from web.dls_page.lists import MOST_BYTES, MOST_ROWS

KML = "{http://www.opengis.net/kml/2.2}"
AWKWARD = (
    "name;legal;remark\n"
    '<b>Côté</b>;NE-16-23-17-W4;=1+1\n"a ""b""\nc";d-95-A/93-P-1;]]><img src=x>\n'
    "@home;Twp Rd 512 & RR 211 W4;-3\nfar;NE 16-23-17;\n"
)


def convert(source, target, *options):
    done = CliRunner().invoke(main, ["convert", str(source), "-o", str(target), "--kinds", "all", *options])
    assert done.exit_code == 0, done.output
    return target.read_bytes()


def rows_of(content):
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"), newline="")))


def placemarks(content):
    return [ElementTree.tostring(mark) for mark in ElementTree.fromstring(content).iter(f"{KML}Placemark")]


def random_lists():
    """The page's integers have 32 bits, so the whole survey is tried."""
    draw = np.random.default_rng(7)
    numbers = draw.integers([1, 1, 1, 1, 1], [17, 38, 128, 32, 7], (1500, 5)).tolist()
    forms = ("{}-{}-{}-{}-W{}", "LSD {} Sec {} Twp {} Rge {} W{}M", "100/{:02}-{:02}-{:03}-{:02}W{}/00")
    texts = [forms[row % 3].format(*each) for row, each in enumerate(numbers)]
    texts += [f"b-{lsd * 6}-G/94-A-{lsd}" for lsd, *_ in numbers[:50]]
    points = draw.uniform([48.5, -122], [60.5, -94], (1500, 2))
    return "\n".join(["legal", *texts]), "\n".join(
        ["lat,lon", *(f"{lat:.6f},{lon:.6f}" for lat, lon in points)]
    )


LISTS = {
    "parcels": (ROOT / "sample_data/parcels.csv").read_bytes(),
    "points": (ROOT / "sample_data/points.csv").read_bytes(),
    "awkward": AWKWARD.encode("cp1252"),
    "parts": b"Tax roll\n\nQtr,Sec,Twp,Rge,Mer\nNE,16,23,17,4\nSW,1,40,5,W3\n,37,1,1,4\n",
    "zones": b"easting,northing,zone,datum\n408000,5646000,12,NAD27\n408000,5646000,13,NAD83\n",
    **{name: text.encode() for name, text in zip(("descriptions", "positions"), random_lists())},
}


@pytest.mark.parametrize("name", LISTS)
def test_a_files_rows_are_those_of_the_command(phone, tmp_path, name):
    source = tmp_path / f"{name}.csv"
    source.write_bytes(LISTS[name])
    expected = rows_of(convert(source, tmp_path / "out.csv"))
    assert f"Rows: {len(expected) - 1:,}." in phone.choose_file(source)
    assert rows_of(phone.saved("Save CSV")) == expected
    assert placemarks(phone.saved("Save KML")) == placemarks(convert(source, tmp_path / "out.kml"))


def test_outlines_are_those_of_the_command(phone, tmp_path):
    source = ROOT / "sample_data/parcels.csv"
    phone.choose_file(source)
    phone.page.get_by_label("Outlines in the KML").check()
    saved = phone.saved("Save KML")
    phone.page.get_by_label("Outlines in the KML").uncheck()
    expected = convert(source, tmp_path / "out.kml", "--geometry", "polygon")
    rings = [re.findall(rb"<coordinates>.*?<", content) for content in (saved, expected)]
    assert rings[0] == rings[1] and len(rings[0]) >= 10


def test_pasted_cells_come_failed_first_and_a_meridian_can_be_given(phone):
    said = phone.paste_list("Field\tLand\nhome\tNE-16-23-17-W4\nyard\tPt SE-16-23-17-W4\nhay\tSW 8-24-17")
    assert said == "Rows: 3. Failed: 1. To check: 1. Good: 1."
    assert [text.split("\n")[0] for text in phone.rows.all_inner_texts()] == [
        "Row 4 · hay",
        "Row 3 · yard",
        "Row 2 · home",
    ]
    phone.page.get_by_label("Meridian").select_option("W4")
    expect(phone.tally).to_contain_text(re.compile(r"Failed:\s0"))
    phone.press("SW-8-24-17-W4")
    expect(phone.page.locator(".leaflet-popup")).to_contain_text("hay")
    # The meridian was for that list alone.
    assert "Failed: 1" in phone.paste_list("SW 8-24-17")
    expect(phone.page.locator(".leaflet-popup")).to_have_count(0)


def test_a_users_text_stays_text_in_the_rows_and_the_files(phone):
    phone.paste_list(AWKWARD)
    assert "<b>Côté</b>" in phone.page.locator("#rows").inner_text()
    assert phone.page.locator("#rows b, #rows img").count() == 0
    saved = phone.saved("Save CSV")
    assert saved.startswith(b"\xef\xbb\xbf"), "Excel needs the mark to read accents"
    assert [row[:3:2] for row in rows_of(saved)[1::2]] == [["<b>Côté</b>", "'=1+1"], ["'@home", "-3"]]
    document = ElementTree.fromstring(phone.saved("Save KML"))
    assert "]]><img src=x>" in [data.text for data in document.iter(f"{KML}SimpleData")]
    assert not any("<" in name.text for name in document.iter(f"{KML}name"))


def test_a_workbook_offers_its_sheets_and_its_ways(phone, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["surface", "bottom"])
    book.active.append(["4-16-23-17-W4", "13-22-23-17-W4"])
    for row in (["legal"], ["SW-1-40-5-W3"]):
        (book["More"] if "More" in book else book.create_sheet("More")).append(row)
    book.save(source := tmp_path / "wells.xlsx")
    assert "more than one way" in phone.choose_file(source)
    phone.page.get_by_label("Read from").select_option(label='descriptions from "bottom"')
    expect(phone.rows).to_contain_text("13-22-23-17-W4")
    assert rows_of(phone.saved("Save CSV")) == rows_of(
        convert(source, tmp_path / "out.csv", "--column", "bottom")
    )
    phone.page.get_by_label("Sheet").select_option("More")
    expect(phone.rows).to_contain_text("SW-1-40-5-W3")


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (b"1-1-W4\n" * (MOST_ROWS + 1), "over the limit of 10,000 rows"),
        (b"x" * (MOST_BYTES + 1), "over the limit of 5 MB"),
        (b"", "is empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\x01\x02\x03" * 9, "not a text file"),
        (b'a,b\n"1,2\n3,4\n', "never closed"),
        (b"crop,yield\nwheat,40\n", "No descriptions or coordinates"),
        (b"easting,northing\n408000,5646000\n", "need their UTM zone"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_list_that_cannot_be_used_is_refused_with_its_reason(phone, tmp_path, content, reason):
    (source := tmp_path / "list.csv").write_bytes(content)
    said = phone.choose_file(source)
    assert reason in said and "--" not in said
    assert not phone.page.get_by_role("button", name="Save CSV").is_visible()


def test_a_list_at_the_limit_is_converted_and_shown_a_page_at_a_time(phone, tmp_path):
    (source := tmp_path / "list.csv").write_bytes(b"legal\n" + b"NE-16-23-17-W4\n" * MOST_ROWS)
    assert "Good: 10,000" in phone.choose_file(source)
    phone.press("Show more rows")
    expect(phone.rows).to_have_count(200)
