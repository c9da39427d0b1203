"""What parse does besides reading the listed forms: supplied meridians, cells, notes, offsets and limits."""

import datetime
import decimal
import subprocess
import sys

import pytest

from dls_gis.errors import (
    AmbiguousError,
    EmptyError,
    IncompleteError,
    InvalidError,
    NotDLSError,
)
from dls_gis.legal.description import Offsets
from dls_gis.legal.read import parse, read_meridian


@pytest.mark.parametrize(
    ("text", "meridian", "expected"),
    [
        ("NE 16-23-17", "W4", "NE-16-23-17-W4"),
        ("NE 16-23-17", 4.0, "NE-16-23-17-W4"),
        ("23-17", 4, "23-17-W4"),
        ("4-16-23-17", "W4", "04-16-23-17-W4"),
        ("13-21-46-5", "W5", "13-21-46-5-W5"),
        ("16-23-17-4", "W5", "16-23-17-4-W5"),
        ("NE 16-23-17W", "W4", "NE-16-23-17-W4"),
        ("NE 16-10-7-1", "E1", "NE-16-10-7-E1"),
        ("SW-25-89-11E", "E2", "SW-25-89-11-E2"),
        ("NE 16-23-17-W4; SW 3-50-5", "W5", "NE-16-23-17-W4 + SW-3-50-5-W5"),
        # What is written wins.
        ("NE-16-23-17-W5", "W4", "NE-16-23-17-W5"),
        ("NE 16-23-17-3", "W4", "NE-16-23-17-W3"),
        ("32-39-19-3", "W4", "32-39-19-W3"),
        ("NW 25-7-4E", "W1", "NW-25-7-4-E1"),
        ("NW 25-7-4W", "E1", "NW-25-7-4-W1"),
    ],
)
def test_supplied_meridian(text, meridian, expected):
    assert str(parse(text, meridian)) == expected


@pytest.mark.parametrize(("text", "meridian"), [("16-23-17-4", "W4"), ("NE 16-10-7-1", "W4")])
def test_supplied_meridian_settles_nothing_that_stays_in_doubt(text, meridian):
    with pytest.raises(AmbiguousError):
        parse(text, meridian)


@pytest.mark.parametrize(
    ("expected", "spellings"),
    [
        (
            "W4",
            ["4", "04", "4.0", 4, 4.0, "w4m", " W 4 ", "4th", "West of the Fourth Meridian", "O4", "W4.0"],
        ),
        ("W1", ["WPM", "w1", "W.P.M.", "W", "West"]),
        ("E1", ["EPM", "E1M", "E.M.P."]),
        ("E2", ["e2", "E2ME"]),
        ("W2", ["2", "W2M", "w 2"]),
        ("WC", ["WC", "WCM", "West of the Coast Meridian"]),
    ],
)
def test_read_meridian(expected, spellings):
    assert [read_meridian(spelling) for spelling in spellings] == [expected] * len(spellings)


@pytest.mark.parametrize(
    ("error", "texts"),
    [
        (AmbiguousError, [1, "1", "E", "Principal"]),
        (InvalidError, ["W9", 0, 4.5, -4, "E4", "north", "W4 W5", "4A", True]),
        (EmptyError, [None, " ", float("nan")]),
    ],
)
def test_read_meridian_refuses(error, texts):
    for text in texts:
        with pytest.raises(error):
            read_meridian(text)


@pytest.mark.parametrize(
    ("error", "cells"),
    [
        (EmptyError, [None, float("nan"), decimal.Decimal("NaN"), "", " \n", "\u200b", b""]),
        (InvalidError, [43024, 43024.0, 1e300, 10**5000, 2.34172e11]),
        (InvalidError, [datetime.date(2017, 10, 16), datetime.datetime(2017, 10, 16)]),
        (NotDLSError, [True, float("inf"), ["NE-16-23-17-W4"], {}, object(), datetime.time(4, 16)]),
    ],
    ids=["empty", "numbers", "dates", "others"],
)
def test_cells_that_are_not_text(error, cells):
    for cell in cells:
        with pytest.raises(error):
            parse(cell)


def test_cells_that_stand_for_text():
    assert str(parse(234171604000)) == str(parse(234171604000.0)) == "04-16-23-17-W4"
    description = parse(b"ne 16-23-17 w4")
    assert description.text == "ne 16-23-17 w4"
    assert parse(description) == description
    assert parse(description.parcels[0]).parcels == description.parcels


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("100/04-16-023-17W4/00", "bottom hole"),
        ("1S0.03-14-011-26W1.00", "road allowance south"),
        ("Pt. NE 16-23-17-W4", "too large"),
        ("NE 16-23-17-W4, 4.05 ha", "10.01 acres of about 160"),
        ("NE 16-23-17-W4 except the north half", "exception is not taken out"),
        ("2 miles north of NE 16-23-17-W4", "near this parcel"),
        ("NE 16-10-17W", "Principal Meridian"),
    ],
)
def test_note_says_what_was_lost(text, words):
    notes = parse(text).notes
    assert any(words in note for note in notes), notes
    assert not any(note.endswith(".") or ";" in note for note in notes)


@pytest.mark.parametrize(
    ("text", "error", "words"),
    [
        ("16-23-17-4", AmbiguousError, "16-23-17-W4, or LSD 16-23-17-4 with no meridian"),
        ("NE12317W4", AmbiguousError, "NE-1-23-17-W4, or NE-12-3-17-W4, or NE-12-31-7-W4"),
        ("SW-25-89-11E", AmbiguousError, "E1.*E2"),
        ("NE 16-23-17", IncompleteError, "no meridian"),
        ("16-Oct-17", InvalidError, "date"),
        ("9-6-7 ECM", InvalidError, "east of the Coast Meridian"),
        ("RL-47-St. Norbert", NotDLSError, "river lot"),
        ("d-95-A/93-P-1", NotDLSError, "NTS"),
        ("Lot 7 Block 3 Plan 8021456", NotDLSError, "lot, block and plan"),
        ("Sec 16 T23N R17W", NotDLSError, "United States"),
    ],
)
def test_refusal_names_its_cause(text, error, words):
    with pytest.raises(error, match=words):
        parse(text)


@pytest.mark.parametrize(
    ("text", "offsets"),
    [
        ("04-21-082-06W4 N 120.5M E 310.0M", Offsets("N", 120.5, "E", 310.0)),
        ("04-21-082-06W4 310,0 m E; 120,5 m N", Offsets("N", 120.5, "E", 310.0)),
        ("04-21-082-06W4 N 1,000 ft E 500 ft", Offsets("N", 304.8, "E", 152.4)),
        ("12-21-082-06W4 S 600.0M W 1624.3M", Offsets("S", 600.0, "W", 1624.3)),
        ("05-21-082-06W4 N 395.0 E 10.0", Offsets("N", 395.0, "E", 10.0)),
        ("01-21-82-6-W4 N 5.0 W 4.0", Offsets("N", 5.0, "W", 4.0)),
        ("100/04-21-082-06W4/00 N 120.5M E 310.0M", None),
        ("3 & 4-21-082-06W4 N 120.5M E 310.0M", None),
        ("100 m north and 200 m east of 04-21-082-06W4", None),
    ],
)
def test_well_site_offsets(text, offsets):
    description = parse(text)
    assert description.offsets == offsets
    assert bool(description.notes) == (offsets is None)


def test_a_latitude_and_longitude_are_not_offsets():
    assert parse("01-21-082-06W4 N 50.96 W 112.30").offsets is None


def test_offsets_are_written_as_licences_write_them():
    assert str(Offsets("N", 120.5, "E", 310)) == "N 120.5 E 310.0"


def test_character_limit():
    assert str(parse("NE 16-23-17-W4".ljust(10_000, "."))) == "NE-16-23-17-W4"
    with pytest.raises(InvalidError, match="10,000"):
        parse("NE 16-23-17-W4".ljust(10_001, "."))


def test_parcel_limit():
    assert len(parse("Sections 1 to 25, Townships 1 to 20, Ranges 1 to 20, W4M").parcels) == 10_000
    with pytest.raises(InvalidError, match="10,000 parcels"):
        parse("Sections 1 to 25, Townships 1 to 20, Ranges 1 to 20, W4M; 1-1-1-W5")


def test_everyday_forms_need_neither_the_grammar_nor_numpy():
    script = (
        "import sys; from dls_gis.legal.read import parse; parse('NE 16-23-17 W4M', 'W4');"
        "print([name for name in sys.modules if 'grammar' in name or name == 'numpy'])"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "[]\n"
