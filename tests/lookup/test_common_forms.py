"""The reader of everyday forms on arrays must never differ from the parser."""

from hypothesis import given, settings
from hypothesis import strategies as st

import dls_gis
from dls_gis.lookup import common_forms


def numbers(last):
    return st.builds(lambda n, width: f"{n:0{width}d}", st.integers(0, last), st.integers(1, 3))


def one_of(*texts):
    return st.sampled_from(texts)


NEARLY_EVERYDAY = st.tuples(
    one_of("", "", " "),
    one_of("", "NE-", "nw ", "SE", "Sw-", "N2-", "NS-") | numbers(18).map("{}-".format),
    numbers(38),
    one_of("-", "-", "-", " "),
    numbers(150),
    st.just("-"),
    numbers(36),
    one_of("-", " ", ""),
    one_of("W1", "W2", "w3", "W4", "W4M", "w5m", "W6", "W7", "W0", "E1", "E2", "E1M", "WPM", "epm", "W", "4"),
    one_of("", "", "", " ", "\0", "é", "/00"),
).map("".join)


@settings(max_examples=40)
@given(st.lists(NEARLY_EVERYDAY | st.text(max_size=30), min_size=30, max_size=60))
def test_batches_agree_with_the_parser(texts):
    names, known = common_forms.read(*common_forms.packed(texts))
    results = dls_gis.geocode(texts)
    for row, text in enumerate(texts):
        try:
            description = dls_gis.parse(text)
        except dls_gis.DLSError as error:
            assert (results.dls_status[row], results.dls_note[row]) == (error.status, str(error))
            continue
        if known[row]:
            assert (description.parcels, description.notes) == ((names.parcel(row),), ())
        if results.dls_status[row] == "ok":
            assert results.dls_legal[row] == str(description)


def test_the_everyday_forms_take_the_fast_path():
    texts = [
        "NE-16-23-17-W4",
        "04-16-023-17W4M",
        "NE 16-10-17 WPM",
        "se-7-9-5e1",
        "16-23-17 W4",
        "23-17-W4",
        None,
    ]
    names, known = common_forms.read(*common_forms.packed(texts))
    assert known.tolist() == [True] * 5 + [False] * 2
    assert [str(names.parcel(row)) for row in range(5)] == [
        "NE-16-23-17-W4",
        "04-16-23-17-W4",
        "NE-16-10-17-W1",
        "SE-7-9-5-E1",
        "16-23-17-W4",
    ]
