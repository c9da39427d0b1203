"""Links and UTM. The UTM figures are PROJ's."""

import pyproj
import pytest

from dls_gis.datums.points import read_point
from dls_gis.datums.reference import FITTED_NAD27
from dls_gis.errors import DLSError

PIN = pytest.approx((50.9617, -112.309), abs=3e-5)


def degrees(text, *reference):
    point = read_point(text, *reference)
    return point.lat, point.lon


@pytest.mark.parametrize(
    "link",
    [
        "https://www.google.com/maps?q=50.9617,-112.309",
        "maps.google.ca/?q=50.9617%2C+-112.309&z=5&ll=51,-113",
        "https://maps.google.com/maps?q=loc:50.9617+-112.309+(Gate+2)",
        "https://www.google.com/maps/search/?api=1&query=50.9617%2C-112.309",
        "https://www.google.com/maps/search/50.9617,+-112.309?entry=tts",
        "https://www.google.com/maps/place/50%C2%B057'42.1%22N+112%C2%B018'32.4%22W/@50.97,-112.32,17z",
        "https://www.google.ca/maps/place/Farm/@50.99,-112.4,9z/data=!4m9!1m2!3d51.1!4d-113!8m2!3d50.9617!4d-112.309!16s",
        "https://www.google.com/maps/dir/51.04,-114.07/50.9617,-112.309/@51,-113,9z/data=!3m1!4b1",
        "https://www.google.com/maps/dir/Calgary/Farm/@51,-113,9z/data=!2m2!1d-114.07!2d51.04!1m5!2m2!1d-112.309!2d50.9617",
        "https://www.google.com/maps/dir/?api=1&origin=51.04,-114.07&destination=50.9617,-112.309",
        "https://maps.apple.com/?address=Newell%20County&ll=50.9617,-112.309&q=Dropped%20Pin",
        "https://maps.apple.com/place?coordinate=50.9617%2C-112.309&name=Marked%20Location",
        "http://maps.apple.com/?saddr=51.04,-114.07&daddr=50.9617,-112.309",
        "https://www.openstreetmap.org/?mlat=50.9617&mlon=-112.309#map=9/51.2/-112.8",
        "https://www.openstreetmap.org/directions?engine=osrm&route=51.04%2C-114.07%3B50.9617%2C-112.309",
        "https://www.openstreetmap.org/query?lat=50.9617&lon=-112.309#map=15/50.97/-112.32",
        "geo:50.9617,-112.309;u=35",
        "geo:0,0?q=50.9617,-112.309(Gate)",
        "Dropped pin near 12 Main St <https://maps.google.com/?q=50.9617,-112.309> see you at 9",
        '=HYPERLINK("https://www.google.com/maps?q=50.9617,-112.309")',
    ],
)
def test_a_links_pin_comes_before_its_view(link):
    assert degrees(link) == PIN
    assert read_point(link).notes == read_point(link).review == ()


@pytest.mark.parametrize(
    ("link", "review"),
    [
        ("https://www.google.com/maps/@50.9617,-112.309,15z", ()),
        ("https://www.google.com/maps/@50.9617,-112.309,1523m/data=!3m1!1e3", ()),
        ("https://earth.google.com/web/@50.9617,-112.309,801.2a,2100.5d,35y,0h,0t,0r", ()),
        ("https://www.openstreetmap.org/#map=16/50.9617/-112.3090&layers=C", ()),
        ("https://www.bing.com/maps?cp=50.9617%7E-112.309&lvl=16", ()),
        ("https://www.google.com/maps/@50.9617,-112.309,8.5z", ("nearby",)),
        ("https://www.google.com/maps/@50.9617,-112.309,152300m/data=!3m1!1e3", ("nearby",)),
        ("https://www.google.com/maps/search/grain+elevator/@50.9617,-112.309,15z", ("nearby",)),
        ("https://maps.apple.com/frame?center=50.9617%2C-112.309&span=2.5%2C4.1", ("nearby",)),
        ("https://www.openstreetmap.org/way/1234#map=17/50.9617/-112.309", ("nearby",)),
    ],
)
def test_a_view_is_noted_and_a_vague_one_flagged(link, review):
    point = read_point(link)
    assert ((point.lat, point.lon), point.review, len(point.notes)) == (PIN, review, 1)


def test_openstreetmaps_short_link():
    """The examples are from the documentation of osm-shortlink."""
    assert degrees("https://osm.org/go/0OP4tR~rx?m=") == pytest.approx((51.876, 19.579), abs=1e-5)
    assert read_point("https://osm.org/go/0EEQhq--").review == ("nearby",)


@pytest.mark.parametrize(
    "link",
    [
        "https://maps.app.goo.gl/xK3Vq9ZpLm2RtY7c8",
        "https://goo.gl/maps/12345",
        "https://maps.apple/p/AbC.dEf",
        "https://www.google.com/maps/place/Brooks,+AB",
        "https://www.openstreetmap.org/node/50961",
        "https://www.google.com/maps/dir/50.9617,-112.309/Brooks",
    ],
)
def test_a_link_with_no_position_is_refused(link):
    with pytest.raises(DLSError, match="holds no coordinates"):
        read_point(link)


@pytest.mark.parametrize(
    "text",
    [
        "12U 408075 5646380",
        "12 u 0408075 5646380",
        "12N 408075mE 5646380mN",
        "12 U 408075.00 m E, 5646380.00 m N",
        "UTM Zone 12 (NAD83) E: 408,075 N: 5,646,380",
        "408075E 5646380N Zone 12",
        "N 5646380 E 408075 UTM12",
        "12 N 5646380 E 408075",
        "12,408075,5646380",
        "12U 408 075,0 5 646 380,0",
    ],
)
def test_utm(text):
    expected = pyproj.Transformer.from_crs(26912, 4269).transform(408075, 5646380)
    assert degrees(text) == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize(
    "text",
    [
        "408075 5646380",
        "12S 408075 5646380",
        "12U 408075N 5646380E",
        "12U 40807 5646380",
        "100/04-16-023-17W4/00",
        "100041602317W400",
        "https://example.com/maps?q=50.9617,-112.309",
        "https://www.google.com/search?q=50.9617,-112.309",
    ],
)
def test_not_points(text):
    assert read_point(text) is None


def test_a_texts_own_datum_comes_before_the_users():
    old = pyproj.Transformer.from_crs(26712, 4267).transform(408075, 5646380)
    assert degrees("12U 408075 5646380", FITTED_NAD27) == pytest.approx(old, abs=1e-7)
    # Here NAD27's longitudes are about 3.5 seconds less.
    assert (degrees("NAD27 12U 408075 5646380")[1] - old[1]) * 3600 == pytest.approx(-3.4, abs=0.3)
    assert (degrees("geo:50.9617,-112.309", FITTED_NAD27)[1] + 112.309) * 3600 == pytest.approx(3.4, abs=0.3)


def test_a_band_or_zone_that_does_not_fit():
    assert read_point("12V 408075 5646380").review == ("conflict",)
    with pytest.raises(DLSError, match="zone 31"):
        read_point("31U 408075 5646380")
