"""Seeded properties: written forms read back, and any text gives a reading or a DLSError."""

import re
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dls_gis.errors import DLSError
from dls_gis.legal.coordinates import read_coordinates, read_degrees
from dls_gis.legal.evidence import Habits
from dls_gis.legal.grammar.reader import read_description
from dls_gis.legal.limits import last_range
from dls_gis.legal.parcel import FORMS, MERIDIANS, PARTS, QUARTERS, Parcel
from dls_gis.legal.read import parse, read_in_column, read_meridian

TEXTS = Path(__file__).with_name("forms.txt").read_text(encoding="utf-8").splitlines()
PIECE = re.compile(r"\d+|[^\W\d]+|.")
PIECES = sorted({piece for text in TEXTS for piece in PIECE.findall(text)})
LETTER = st.sampled_from(["", "", "", "A"])


@st.composite
def parcels(draw):
    meridian, township = draw(st.sampled_from(MERIDIANS)), draw(st.integers(1, 144))
    place = (meridian, township, draw(st.integers(1, last_range(meridian, township))))
    letters = {"township_letter": draw(LETTER), "range_letter": draw(LETTER)}
    if draw(st.integers(0, 9)) == 9:
        return Parcel(*place, **letters)
    parts = tuple(draw(st.lists(st.sampled_from(sorted(PARTS)), max_size=3)))
    lsd = draw(st.none() | st.integers(1, 16))
    return Parcel(*place, draw(st.integers(1, 36)), lsd, parts, **letters, section_letter=draw(LETTER))


@st.composite
def plain_parcels(draw):
    meridian, township = draw(st.sampled_from(["W4", "W5", "W6"])), draw(st.integers(1, 126))
    within = draw(
        st.sampled_from([(None, ()), *((n, ()) for n in range(1, 17)), *((None, (q,)) for q in QUARTERS * 4)])
    )
    return Parcel(meridian, township, draw(st.integers(1, 23)), draw(st.integers(1, 36)), *within)


@st.composite
def mangled_texts(draw):
    pieces = PIECE.findall(draw(st.sampled_from(TEXTS)))
    for _ in range(draw(st.integers(1, 4))):
        place = draw(st.integers(0, len(pieces)))
        pieces[place : place + draw(st.integers(0, 2))] = draw(st.lists(st.sampled_from(PIECES), max_size=2))
    return "".join(pieces)


@settings(max_examples=300)
@given(
    st.lists(parcels(), min_size=1, max_size=3, unique=True), st.sampled_from(["canonical", "padded", "long"])
)
def test_any_parcels_read_back(several, form):
    description = parse(" + ".join(parcel.format(form) for parcel in several))
    assert description.parcels == tuple(several)
    assert description.notes == ()


@settings(max_examples=200)
@given(st.lists(plain_parcels(), min_size=1, max_size=3, unique=True), st.sampled_from(FORMS))
def test_plain_parcels_read_back_in_every_form(several, form):
    description = parse(" + ".join(map(str, several)))
    if form == "uwi" and not all(parcel.lsd for parcel in several):
        with pytest.raises(DLSError, match="whole LSD"):
            description.format(form)
    else:
        assert parse(description.format(form)).parcels == tuple(several)


@settings(max_examples=300)
@given(plain_parcels(), st.data())
def test_labelled_fields_read_in_any_order(parcel, data):
    fields = [f"Sec {parcel.section}", f"Twp {parcel.township}", f"Rge {parcel.range}", f"{parcel.meridian}M"]
    fields += [f"LSD {parcel.lsd}"] if parcel.lsd else parcel.parts
    text = data.draw(st.sampled_from([" ", ", ", "\n", "-", " / "])).join(data.draw(st.permutations(fields)))
    assert parse(text).parcels == (parcel,)


@settings(max_examples=400)
@given(
    st.from_regex(
        r"([NS][EW]( ?1/4[- ]|[- ]?)|(LSD )?[01]?[0-9]-)?[0-3]?[0-9]([- ])[01]?[0-9]{1,2}\4[0-2]?[0-9][- ]?"
        r"(W[1-7]M?|E[12]|[WE]PM)",
        fullmatch=True,
    )
)
def test_the_everyday_shortcut_agrees_with_the_grammar(text):
    def outcome(read):
        shows = set()
        try:
            description = read(text, None, Habits(), shows)
        except DLSError as error:
            return error.status
        return description.parcels, description.notes, shows

    assert outcome(read_in_column) == outcome(read_description)


@settings(max_examples=1200)
@given(
    mangled_texts() | st.text() | st.lists(st.sampled_from(PIECES)).map(" ".join),
    st.sampled_from([None, "W4"]),
)
def test_any_text_is_read_or_refused(text, meridian):
    for read in (read_meridian, read_degrees, read_coordinates):
        with suppress(DLSError):
            read(text)
    try:
        description = parse(text, meridian)
    except DLSError as error:
        assert error.status in ("empty", "ambiguous", "incomplete", "invalid", "not_dls")
    else:
        assert description.text == text
        assert all(parse(str(parcel)).parcels == (parcel,) for parcel in description.parcels[:5])


@settings(max_examples=300)
@given(
    plain_parcels(),
    st.sampled_from(["north", "NW", "1/2", "west half", "LSD 9", "Sec 5", "10 acres of", "except", "3/4"]),
    st.sampled_from(["{extra} {text}", "{text} {extra}", "{text}, {extra}", "{text} ({extra})"]),
)
def test_words_that_matter_are_never_dropped_in_silence(parcel, extra, layout):
    restates = extra in (*parcel.parts, f"LSD {parcel.lsd}", f"Sec {parcel.section}")
    holds = parcel.lsd and (extra == "west half" or parcel.parent().parts == (extra,))
    with suppress(DLSError):
        description = parse(layout.format(text=parcel, extra=extra))
        assert description.notes or description.parcels != (parcel,) or restates or holds
