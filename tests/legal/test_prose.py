"""Descriptions among other words: the right land, and a flag where one is needed and nowhere else."""

import csv
import random
from collections import Counter
from contextlib import suppress
from pathlib import Path

import pytest

import dls_gis
from dls_gis.errors import DLSError
from dls_gis.legal.grammar.context import LEADS, TAILS
from dls_gis.legal.grammar.vocabulary import pattern
from dls_gis.legal.read import parse
from tests.legal.clutter import WHOLE_WHEN_CUT, cluttered, description, remark

DATA = Path(__file__).parents[1] / "data"


def labelled(name):
    with (DATA / name).open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    return [(row["text"].replace("\\n", "\n"), row["parcels"], row["review"] or "") for row in rows]


def test_the_reference_cases_through_geocode():
    cases = labelled("cases/descriptions.tsv")
    found = dls_gis.geocode([text for text, _, _ in cases]).fillna({"dls_review": ""})
    for (text, parcels, flag), row in zip(cases, found.itertuples()):
        assert (row.dls_legal if row.dls_status == "ok" else "refused") == parcels, text
        flags = set(row.dls_review.split(", ")) - {""}
        assert flag == "either" or (flag in flags if flag else not flags), text


@pytest.mark.parametrize(("text", "parcels", "flag"), labelled("prose.tsv"))
def test_prose(text, parcels, flag):
    if flag == "doubted":  # not yet read as it should be, and never wrong in silence
        with suppress(DLSError):
            assert parse(text).review
    elif parcels == "refused":
        with pytest.raises(DLSError):
            parse(text)
    else:
        found = parse(text)
        assert set(str(found).split(" + ")) == set(parcels.split(" + "))
        assert flag == "either" or (flag in found.review if flag else not found.review), found.notes


@pytest.mark.parametrize(("table", "layout"), [(LEADS, "{} NE 16-23-17-W4"), (TAILS, "NE 16-23-17-W4 {}")])
def test_each_pattern_of_context_finds_its_own_example(table, layout):
    for flag, patterns in table.items():
        for example, written in patterns.items():
            assert pattern(written).search(f"{example.upper()} "), example
            assert flag in parse(layout.format(example)).review, example


def verdict(text, parcel):
    try:
        found = parse(text)
    except DLSError:
        return "refused"
    return "flagged" if found.review else "right" if found.parcels == (parcel,) else "wrong"


def test_clutter_gives_the_true_parcel_a_flag_or_a_refusal():
    chance, counts = random.Random(0), Counter()
    for _ in range(3000):
        parcel, text = description(chance)
        text = cluttered(text, chance)
        counts[verdict(text, parcel)] += 1
        assert not counts["wrong"], text
    assert counts["right"] > 0.9 * 3000  # flagging everything would not do


def test_a_text_cut_short_is_never_other_land_in_silence():
    chance = random.Random(0)
    for _ in range(100):
        parcel, text = description(chance)
        before, after = chance.choice(["", remark(chance) + ", "]), ", " + remark(chance)
        for end in range(1, len(text)):
            cut = text[:end]
            assert verdict(before + cut, parcel) != "wrong" or WHOLE_WHEN_CUT.fullmatch(cut), before + cut
        for end in range(len(after)):
            cut = text + after[:end]
            assert verdict(cut, parcel) != "wrong" or WHOLE_WHEN_CUT.fullmatch(cut), cut


def test_the_pollutant_inventory_is_located_with_few_flags(shared):
    with (shared / "ground" / "npri-facilities.csv").open(encoding="utf-8", newline="") as file:
        found = dls_gis.geocode([row["land_survey"] for row in csv.DictReader(file)])
    meant = found[found.dls_status != "not_dls"]
    located = meant[meant.dls_status == "ok"]
    assert len(located) >= 0.99 * len(meant) > 3300
    assert (located.dls_review.fillna("") != "").mean() < 0.05
