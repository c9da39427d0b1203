"""Reading by shape must never differ from the grammar, in parcels, notes, flags or refusals."""

import random
import re
from pathlib import Path

import pytest

import dls_gis
from dls_gis.errors import DLSError
from dls_gis.lookup import by_shape
from dls_gis.lookup.reading import Column, Reader, Texts
from dls_gis.lookup.text_columns import NOTHING

TESTS = Path(__file__).parents[1]
LINES = (TESTS / "legal" / "forms.txt").read_text(encoding="utf-8").splitlines()
for name in ("prose.tsv", "cases/descriptions.tsv"):
    LINES += [line.split("\t")[0] for line in (TESTS / "data" / name).read_text("utf-8").splitlines()]
EXAMPLES = [line.replace("\\n", "\n") for line in LINES if re.search(r"\d", line) and line[0] not in "=#"]


def renumbered(text, chance):
    """With numbers that are mostly small, as those are the ones that could mean two things."""

    def other(digits):
        if chance.random() < 0.45:
            return digits[0]
        if len(digits[0]) > 3:
            return "".join(chance.choice("0123456") if chance.random() < 0.25 else d for d in digits[0])
        number = chance.randint(0, chance.choice([4, 7, 16, 16, 37, 99]))
        return f"{number:0{3 if len(digits[0]) == 3 else chance.randint(1, 2)}d}"

    return re.sub("[0-9]+", other, text)


def planned_rows(texts, meridian=None):
    """How many rows were read on arrays, having checked each against the grammar."""
    names, codes, outcomes = Column(Texts.of(texts), meridian).planned
    rows = [row for row, code in enumerate(codes) if code != NOTHING]
    for row in rows:
        planned, alone = outcomes[codes[row]], Reader(meridian, "dls")(texts[row])
        if "ranges there end" in str(alone.reading):
            continue  # it has no land, so it goes to the grammar when it is placed
        assert planned.gist() == alone.gist(), texts[row]
        assert isinstance(alone.reading, DLSError) or alone.parcels() == (names.parcel(row),), texts[row]
    return len(rows)


@pytest.mark.parametrize("meridian", [None, "W4"])
def test_every_shape_agrees_with_the_grammar(meridian, monkeypatch):
    monkeypatch.setattr(by_shape, "_LEAST_ROWS_FOR_PLAN", 3)
    chance = random.Random(str(meridian))
    examples = chance.sample(EXAMPLES, 200)
    texts = [
        text for example in examples for text in [example] + [renumbered(example, chance) for _ in range(30)]
    ]
    assert planned_rows(texts, meridian) > len(texts) / 10


@pytest.mark.parametrize(
    "form",
    [
        "NE-{s}-{t}-{r}-W4",
        "{l:02}-{s:02}-{t:03}-{r:02}W5M",
        "100/{l:02}-{s:02}-{t:03}-{r:02}W4/00",
        "102{l:02}{s:02}{t:03}{r:02}W500",
        "4;{r};{t};{s};SW",
        "LSD {l} Sec {s} Twp {t} Rge {r} W3",
        "Pt. NW¼ {s}-{t}-{r}-W4 ({l} ac)",
        "SE {s}-{t}-{r}W",
        "S1/2 {s}-{t}-{r} WPM",
        "{t}-{r}-W2",
        "Lot {l} Block {s} Plan {t}{r:02}AB",
    ],
)
def test_common_shapes_are_read_on_arrays(form):
    pick = random.Random(form).randint
    texts = [form.format(l=pick(1, 16), s=pick(1, 36), t=pick(1, 60), r=pick(1, 20)) for _ in range(300)]
    assert planned_rows(texts) >= 270


@pytest.mark.parametrize(("form", "meridian"), [("NW {s}-{t}-{r}E", None), ("{l}-{s}-{t}-{r}", "W4")])
def test_shapes_whose_reading_turns_on_their_numbers_are_read_by_zone(form, meridian):
    pick = random.Random(form).randint
    texts = [form.format(l=pick(1, 16), s=pick(1, 36), t=pick(1, 56), r=pick(5, 24)) for _ in range(1500)]
    assert planned_rows(texts, meridian) >= 1100


def test_a_row_is_the_same_among_its_kind_as_alone():
    texts = [
        f"Pt. SW {section}-{township}-29-W4" for section in (0, 1, 6, 37) for township in range(0, 130, 9)
    ]
    texts += [None, 12.5, "Pt. SW 1-9-29-W4\0", "Pt. SW 1-9-29-W4\ud800"]
    columns = ["dls_legal", "dls_status", "dls_note", "dls_review", "dls_lat"]
    together = dls_gis.geocode(texts)[columns]
    assert {"ok", "invalid", "empty"} == set(together.dls_status)
    for row, text in enumerate(texts):
        assert dls_gis.geocode([text])[columns].iloc[0].equals(together.iloc[row].rename(0)), text
