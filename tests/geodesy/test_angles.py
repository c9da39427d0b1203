import pytest
from hypothesis import given
from hypothesis import strategies as st

from dls_gis.errors import DLSError
from dls_gis.geodesy.angles import from_dms, to_dms


@pytest.mark.parametrize(
    "text",
    [
        "45 30 18",
        "45°30'18\"",
        "45º 30′ 18″",
        "45°30’18’’",
        "45-30-18",
        "45:30:18",
        "45.30.18",
        "45d30m18s",
        "45 degrees, 30 minutes and 18 seconds",
        "45 30.3",
        "45,505",
    ],
)
def test_ways_of_writing_one_angle(text):
    assert from_dms(text) == pytest.approx(45.505)


def test_marks_place_a_number_and_the_sign_covers_the_whole():
    assert from_dms("30'") == 0.5
    assert from_dms('10° 36"') == pytest.approx(10.01)
    assert from_dms("-0 30 00") == -0.5


@pytest.mark.parametrize(
    "text", ["", "-", "45 60", "45 10 60", "45.5 30", "1 2 3 4", "30' 45°", "45 N", "45-"]
)
def test_what_is_no_angle_is_refused(text):
    with pytest.raises(DLSError, match="not an angle"):
        from_dms(text)


def test_rounding_carries_into_minutes_and_degrees():
    assert to_dms(49.9999999) == "50°00′00″"
    assert to_dms(-0.50125, 1) == "-0°30′04.5″"


@given(st.floats(-360, 360))
def test_what_is_written_reads_back(angle):
    assert from_dms(to_dms(angle, 3)) == pytest.approx(angle, abs=0.00051 / 3600)
