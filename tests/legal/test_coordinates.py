import pytest

from dls_gis.errors import DLSError, EmptyError
from dls_gis.legal.coordinates import read_coordinates, read_degrees


@pytest.mark.parametrize(
    "text",
    [
        "50.5, -112.25",
        "50.5,-112.25",
        "50.5 -112.25",
        "50.5-112.25",
        "(50.5; −112.25)",
        "50,5 -112,25",
        "50,5; -112,25",
        "50,5, -112,25",
        "50.5N 112.25W",
        "N50.5 W112.25",
        "N 50.5, W 112.25",
        "112.25 W, 50.5 N",
        "50.5°N, 112.25°O",
        "50.5 N -112.25 W",
        "50°30'N 112°15'W",
        "50°30′00″N 112°15′00″W",
        "50º 30' 0'' N, 112º 15' 0'' W",
        "N 50 30.0 W 112 15.0",
        "50 30 0 N 112 15 0 W",
        "50:30:00N 112:15:00W",
        "50-30-00N 112-15-00W",
        "50d30m00sN 112d15m00sW",
        "50 30 00, -112 15 00",
        "Lat: 50.5 Long: -112.25",
        "lon=-112.25, lat=50.5",
        "Latitude 50.5 North, Longitude 112.25 West",
    ],
)
def test_pairs(text):
    point = read_coordinates(text)
    assert (point.lat, point.lon) == (50.5, -112.25)


def test_no_sign_is_supplied_and_no_pair_swapped():
    assert read_coordinates("50.5, 112.25").lon == 112.25
    assert read_coordinates("-50.5, -112.25").lat == -50.5
    assert read_coordinates("-0 30.0, -112 15.0").lat == -0.5
    assert read_coordinates("-112.25, 50.5") is None


@pytest.mark.parametrize(
    "text",
    [
        None,
        "",
        "50.5",
        "50,5",
        "23 17",
        "23-17",
        "16-23-17-4",
        "NE 16-23-17 W4",
        "N 16 W 4",
        "16.23.17.4",
        "16.23.17",
        "N 120.5 E 310.0",
        "50.5N 51.5N",
        "-50.5N 112.25W",
        "50°61'N 112°15'W",
        "50.5, -112.25, 700",
        "409600 5646300",
    ],
)
def test_not_pairs(text):
    assert read_coordinates(text) is None


@pytest.mark.parametrize(
    "cell", [-112.25, "-112,25", "112.25W", "W 112 15", "-112°15'", "112-15-00 W", "-112:15:0", "112 15 W"]
)
def test_one_angle(cell):
    assert read_degrees(cell) == -112.25


@pytest.mark.parametrize(
    "cell", ["112 60", "50 30 60", "50.5 30", "91N", "181", "-112 E", "50' 30°", "abc", "inf"]
)
def test_unreadable_angle(cell):
    with pytest.raises(DLSError, match="Cannot read"):
        read_degrees(cell)


@pytest.mark.parametrize("cell", [None, " ", float("nan")])
def test_empty_angle(cell):
    with pytest.raises(EmptyError):
        read_degrees(cell)


def test_a_spreadsheets_exponent_is_not_east():
    assert read_coordinates("1.60E+02") is None
    assert read_degrees("-1.12309E+02") == pytest.approx(-112.309)
