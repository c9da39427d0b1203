"""Texts and their readings: the project's own list, and the reference examples."""

import csv
from pathlib import Path

import pytest

from dls_gis.errors import DLSError
from dls_gis.legal.read import parse


def listed_forms():
    expected = notes = ""
    for line in Path(__file__).with_name("forms.txt").read_text(encoding="utf-8").splitlines():
        if line.startswith("= "):
            notes = line.split()[-1] if line.endswith((" noted", " plain")) else ""
            expected = line[2:].removesuffix(notes).strip()
        elif line and not line.startswith("# "):
            yield line.replace("\\n", "\n").replace("\\t", "\t"), expected, notes


def outcome(text):
    try:
        return str(parse(text))
    except DLSError as error:
        return error.status


@pytest.mark.parametrize(("text", "expected", "notes"), list(listed_forms()))
def test_listed_form(text, expected, notes):
    assert outcome(text) == expected
    if notes:
        assert bool(parse(text).notes) == (notes == "noted"), parse(text).notes


def test_reference_examples(data):
    with (data / "notation" / "descriptions.tsv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    assert len(rows) > 150
    assert {row["text"]: outcome(row["text"]) for row in rows} == {
        row["text"]: row["parcels"] or row["expect"] for row in rows
    }
    for row in rows:
        if "parent parcel" in row["note"]:
            assert any("too large" in note for note in parse(row["text"]).notes), row["text"]


def test_real_descriptions_are_read(shared):
    with (shared / "ground" / "npri-facilities.csv").open(encoding="utf-8", newline="") as file:
        texts = [row["land_survey"] for row in csv.DictReader(file) if row["province"] in ("AB", "SK", "MB")]
    assert sum("-" in outcome(text) for text in texts) >= 0.98 * len(texts) > 3000
