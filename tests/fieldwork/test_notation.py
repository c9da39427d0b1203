from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dls_gis.errors import DLSError
from dls_gis.fieldwork.notation import find_decimal_mark, read_bearing_deg, read_length_m, write_bearing


@pytest.mark.parametrize(
    ("text", "azimuth"),
    [
        ("N 45°30' E", 45.5),
        ("S45-30-00E", 134.5),
        ("s. 45 30 w.", 225.5),
        ("N45.5W", 314.5),
        ("N 45d30m36s E", 45.51),
        ("North 10 degrees 15 minutes West", 349.75),
        ("thence South 89°15′ East", 90.75),
        ("N 10°30' O", 349.5),
        ("N 0 W", 0),
        ("S 90 W", 270),
        ("N 30' E", 0.5),
        ("135", 135),
        ("135,5", 135.5),
        ("135°30'36\"", 135.51),
        ("135d30m36s", 135.51),
        ("360", 0),
        ("N", 0),
        ("due East", 90),
        ("w.", 270),
        ("Ouest", 270),
        ("southerly", 180),
        ("north-west", 315),
        ("S.E.", 135),
        ("WSW", 247.5),
    ],
)
def test_bearings(text, azimuth):
    assert read_bearing_deg(text) == pytest.approx(azimuth)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("N 45", "needs N or S"),
        ("45 E", "needs N or S"),
        ("45 S", "needs N or S"),
        ("45°30' S", "needs N or S"),
        ("E 10 N", "needs N or S"),
        ("N 45 S", "needs N or S"),
        ("N 95 E", "at most 90"),
        ("N 45 75 E", "less than 60"),
        ("453015", "at most 360"),
        ("-45", "no bearing"),
        ("northeasterly", "general direction"),
        ("N 10 E magnetic", "not a true bearing"),
        ("along the creek", "no bearing"),
    ],
)
def test_doubtful_bearings_are_refused(text, cause):
    with pytest.raises(DLSError, match=cause):
        read_bearing_deg(text)


@given(st.floats(0, 360))
def test_a_written_bearing_reads_back(azimuth):
    assert abs((read_bearing_deg(write_bearing(azimuth)) - azimuth + 180) % 360 - 180) < 0.51 / 3600


@pytest.mark.parametrize(
    "text",
    [
        "20 ch",
        "20.00chs.",
        "20 Chains more or less",
        "19 chains and 100 links",
        "19 ch. 100 lks.",
        "2000 links",
        "2,000 links",
        "80 rods",
        "80 perches",
        "1320'",
        "1,320 ft",
        "1,320.00 feet",
        "1 320 ft",
        "1.320,0 ft",
        "1319' 12\"",
        "1319'-12\"",
        "440 yd",
        "1/4 mile",
        "¼ mi",
        "19½ ch 50 lk",
        "19 1/2 ch, 2 rods",
        "402.336 m",
        "402,3360 mètres",
        ".402336 km",
    ],
)
def test_a_quarter_of_a_mile(text):
    assert read_length_m(text) == pytest.approx(402.336)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("20", "no unit"),
        ("5 ch 25", "needs its unit"),
        ("20 ch 402 m 1320 m", "more than one"),
        ("402 m 20 ch", "more than one"),
        ("402,336 m", "402336 or 402.336"),
        ("20 arpents", "no unit 'arpents'"),
        ("-20 ch", "no length"),
        ("0 ch", "zero"),
        ("1.2.3 m", "not a number"),
        ("1/0 ch", "no length"),
    ],
)
def test_doubtful_lengths_are_refused(text, cause):
    with pytest.raises(DLSError, match=cause):
        read_length_m(text)


@pytest.mark.parametrize(("other", "metres"), [("20.5 m", 1320), ("20,5 m", 1.32), ("0,125 m", 1.32)])
def test_the_rest_of_the_table_settles_a_comma(other, metres):
    assert read_length_m("1,320 m", None, find_decimal_mark(["1,320 m", other])) == pytest.approx(metres)


@given(st.text("0123456789 .,-/'\"°½NSEWchftm", max_size=14))
def test_any_text_gives_a_value_or_a_refusal(text):
    with suppress(DLSError):
        assert 0 <= read_bearing_deg(text) < 360
    with suppress(DLSError):
        assert read_length_m(text, 1.0) > 0
