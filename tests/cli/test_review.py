"""The flags reach the user through every output."""

import re
import sqlite3
from contextlib import closing
from pathlib import Path

import openpyxl
import pytest
from click.testing import CliRunner

import dls_gis
from dls_gis.cli.main import main

CLEAN, FLAGGED, FAILED = "NE-16-23-17-W4", "Pt. NE 16-23-17 W4", "NE 16-23-17"
MANUAL = (Path(__file__).parents[2] / "docs" / "review.md").read_text(encoding="utf-8")
EXAMPLES = re.findall(r"^\| `([a-z]+)` \|[^|]*\| `([^`]*)` \|$", MANUAL, re.MULTILINE)


def convert(texts, *options):
    arguments = ["convert", "-", *map(str, options)]
    return CliRunner().invoke(main, arguments, input="\n".join(["legal", *texts]), catch_exceptions=False)


def test_each_flag_is_raised_alone_by_the_manuals_example():
    assert len(EXAMPLES) == 7
    for flag, text in EXAMPLES:
        assert (dls_gis.geocode([text]).dls_review[0], dls_gis.locate(text).review) == (flag, (flag,))


def test_neighbours_are_not_scattered_and_nor_are_exploded_parcels():
    assert dls_gis.geocode(["NE 16-23-17 W4; NW 15-23-17 W4"]).dls_review[0] == ""
    assert dls_gis.geocode([dict(EXAMPLES)["scattered"]], explode=True).dls_review.tolist() == ["", ""]


def test_the_summary_counts_the_flags_and_names_the_rows():
    said = convert([CLEAN, FLAGGED, FAILED, FLAGGED], "-o", "-").stderr
    assert "2 rows flagged in dls_review: 2 portion" in said and "row 3: portion" in said
    assert "flagged" not in convert([CLEAN], "-o", "-").stderr


@pytest.mark.parametrize(("text", "codes"), [(CLEAN, [0, 0]), (FLAGGED, [0, 1]), (FAILED, [1, 1])])
def test_strict_minds_failures_and_strict_review_flags_too(text, codes):
    runs = [convert([CLEAN, text], "-o", "-", option) for option in ("--strict", "--strict-review")]
    assert [run.exit_code for run in runs] == codes


def test_a_workbook_tints_whole_rows(tmp_path):
    convert([CLEAN, FLAGGED, FAILED], "-o", tmp_path / "out.xlsx")
    rows = openpyxl.load_workbook(tmp_path / "out.xlsx").active.iter_rows(min_row=2)
    tints = [{cell.fill.fgColor.rgb if cell.fill.fill_type else None for cell in row} for row in rows]
    assert tints == [{None}, {"FFFFEB9C"}, {"FFFFC7CE"}]


def test_a_geopackage_is_styled_by_its_flags(tmp_path):
    convert([CLEAN, FLAGGED], "-o", tmp_path / "out.gpkg")
    with closing(sqlite3.connect(tmp_path / "out.gpkg")) as database:
        query = "SELECT f_table_name, styleQML FROM layer_styles WHERE useAsDefault"
        ((layer, style),) = database.execute(query)
    assert layer == "out" and "dls_review" in style
