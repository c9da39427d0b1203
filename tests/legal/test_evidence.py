"""What the rest of a column settles, and that cutting the column changes nothing."""

import dls_gis

ALBERTA = ["NE-16-23-17-W4", "SW 2-40-5 W5M", "04-16-023-17W4"]
MANITOBA = ["NE 16-10-17W", "SE 5-4-6E", "NW 2-9-20 WPM"]
BARE = ["SE-11-06-30-1", "NW-31-42-18-2", "33-10-17-3"]


def last_row(texts, **options):
    row = dls_gis.geocode(texts, **options).iloc[-1]
    return row.dls_legal if row.dls_status == "ok" else row.dls_status, row.dls_review


def test_a_lone_w_is_flagged_only_away_from_its_own_kind():
    assert last_row(["SW 3-9-17W"]) == ("SW-3-9-17-W1", "")
    assert last_row([*MANITOBA, "SW 3-9-17W"]) == ("SW-3-9-17-W1", "")
    assert last_row([*MANITOBA, *ALBERTA, "SW 3-9-17W"]) == ("SW-3-9-17-W1", "")
    assert last_row([*ALBERTA, "SW 3-9-17W"]) == ("SW-3-9-17-W1", "assumed")
    assert last_row([*ALBERTA, "NE 1-9-17W", "SW 3-9-17W"]) == ("SW-3-9-17-W1", "assumed")
    assert last_row([*ALBERTA, "SW 3-9-17W, Manitoba"]) == ("SW-3-9-17-W1", "")


def test_a_column_of_bare_meridians_settles_four_numbers():
    assert last_row(["03-13-17-3"]) == ("ambiguous", "")
    assert last_row([*BARE, "03-13-17-3"]) == ("3-13-17-W3", "")
    assert last_row([*BARE, "03-13-17-3"], meridian="W1") == ("3-13-17-W3", "")
    assert last_row(["16-13-38-03-5", "03-13-17-3"]) == ("ambiguous", "")


def test_a_column_with_no_meridians_supports_the_one_supplied():
    assert last_row(["03-13-17-3"], meridian="W4") == ("03-13-17-3-W4", "assumed")
    assert last_row(["11-26-84-9", "03-13-17-4"], meridian="W4") == ("03-13-17-4-W4", "")


def test_chunks_and_exploding_change_nothing(monkeypatch):
    texts = [*BARE * 10, *["03-13-17-3", "SW 3-9-17W"] * 2]
    whole = dls_gis.geocode(texts)
    assert whole.dls_review.iloc[-1] == "assumed"
    monkeypatch.setattr("dls_gis.frames.chunks.CHUNK_ROWS", 2)
    assert dls_gis.geocode(texts).equals(whole)
    assert dls_gis.geocode(texts, explode=True).equals(whole)
