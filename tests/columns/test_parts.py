import random

import pytest

from dls_gis.columns.parts import join_columns
from dls_gis.columns.source import Source
from dls_gis.columns.table import Rows
from dls_gis.errors import AmbiguousError, DLSError, EmptyError, IncompleteError, InvalidError
from dls_gis.legal.read import parse

ROW = {"section": 16, "township": 23, "range": 17, "meridian": 4}


def reading(**cells):
    return str(parse(join_columns(**{**ROW, **cells})))


@pytest.mark.parametrize("four", [4, 4.0, "4", "04", "004", " 4 ", "4.0", "4,0", "04.00"])
def test_every_way_to_write_a_number(four):
    assert reading(lsd=four, section=four, township=four, range=four, meridian=four) == "04-4-4-4-W4"


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ({"quarter": "ne"}, "NE-16-23-17-W4"),
        ({"quarter": "N.E. 1/4", "meridian": "W4M"}, "NE-16-23-17-W4"),
        ({"quarter": "N 1/2"}, "N2-16-23-17-W4"),
        ({"quarter": "W2"}, "W2-16-23-17-W4"),
        ({"quarter": "NE & NW"}, "NE-16-23-17-W4 + NW-16-23-17-W4"),
        ({"quarter": 10}, "10-16-23-17-W4"),
        ({"lsd": "SW"}, "SW-16-23-17-W4"),
        ({"quarter": "SW", "lsd": 4}, "04-16-23-17-W4"),
        ({"quarter": "SW", "lsd": 0}, "SW-16-23-17-W4"),
        ({"quarter": float("nan"), "lsd": "n/a"}, "16-23-17-W4"),
        ({"section": None}, "23-17-W4"),
        ({"section": "Sec 16", "township": "T23", "range": "R17"}, "16-23-17-W4"),
        ({"section": 3, "township": "19a", "range": 5, "meridian": 2}, "3-19A-5-W2"),
        ({"range": "17W4", "meridian": None}, "16-23-17-W4"),
        ({"range": "17W4", "meridian": "W4"}, "16-23-17-W4"),
        ({"range": "17W", "meridian": 4}, "16-23-17-W4"),
        ({"township": 7, "range": "4E", "meridian": ""}, "16-7-4-E1"),
        ({"township": 7, "range": "4E", "meridian": 1}, "16-7-4-E1"),
        ({"township": 10, "meridian": "WPM"}, "16-10-17-W1"),
        ({"township": 100, "section": 10, "range": 10}, "10-100-10-W4"),
    ],
)
def test_readings(cells, expected):
    assert reading(**cells) == expected


@pytest.mark.parametrize("part", [{"lsd": 4}, {"quarter": "NE"}, {"quarter": "W2"}])
@pytest.mark.parametrize("missing", ROW)
def test_a_missing_part_never_shifts_the_others(part, missing):
    with pytest.raises(IncompleteError):
        reading(**part, **{missing: ""})


@pytest.mark.parametrize(
    "cells",
    [
        {"quarter": "unknown"},
        {"section": "unknown"},
        {"section": 16.5},
        {"section": "16,5"},
        {"township": -23},
        {"lsd": 17},
        {"meridian": 9},
        {"meridian": "home"},
    ],
)
def test_a_cell_that_is_not_its_part_is_refused(cells):
    with pytest.raises(InvalidError):
        reading(**cells)


@pytest.mark.parametrize("cells", [{"quarter": "NE", "lsd": 4}, {"range": "17W5", "meridian": 4}])
def test_columns_that_disagree(cells):
    with pytest.raises(AmbiguousError):
        reading(**cells)


def test_a_table_is_joined_as_its_rows_are_singly():
    choices = {
        "quarter": [None, "NE", "sw", 4, "unknown", ["NE"]],
        "section": [None, 1, 1.0, True, "NE 16"],
        "township": ["", 23, "19a", "x"],
        "range": [None, 17, "17W4", "4E"],
        "meridian": [None, 1, 4, "W5", "home"],
    }
    chance = random.Random(0)
    columns = [chance.choices(cells, k=500) for cells in choices.values()]
    source = Source({role: place for place, role in enumerate(choices)})
    texts, faults = source.descriptions(Rows(range(500), columns))
    for row, cells in enumerate(zip(*columns)):
        try:
            assert texts[row] == join_columns(**dict(zip(choices, cells))) and row not in faults
        except DLSError as error:
            assert (texts[row], faults[row].status) == ("", error.status)
    assert 50 < len(faults) < 450


def test_texts_beside_a_meridian_are_read_together_as_they_are_singly():
    chance = random.Random(0)
    forms = ["NE {}-{}-{}", "NE {}-{}-{}", "SW {}-{}-{} W4", "Pt. SE {}-{}-{}"]
    texts = [chance.choice(forms).format(*(chance.randint(0, n) for n in (37, 60, 30))) for _ in range(600)]
    columns = [texts, chance.choices([4, 4, "W5", None, "W", "home"], k=600)]
    source, rows = Source({"description": 0}, {"meridian": 1}), Rows(range(600), columns)
    together, faults = source.descriptions(rows)
    assert sum(isinstance(text, str) and "-W" in text for text in together) > 100

    def outcome(text, fault):
        try:
            return str(fault) if fault else (parse(text).parcels if isinstance(text, str) else text.parcels)
        except DLSError as error:
            return str(error)

    for row in range(600):
        (alone,), fault = source.descriptions(rows.take([row]))
        assert outcome(together[row], faults.get(row)) == outcome(alone, fault.get(0))
        assert getattr(together[row], "notes", ()) == getattr(alone, "notes", ())


def test_an_empty_row():
    with pytest.raises(EmptyError):
        parse(join_columns(quarter="", section=None, township=float("nan")))
