"""The position in a link to a web map. It is read from the link's own text, and nothing is fetched."""

from __future__ import annotations

import base64
import math
import re
from typing import NamedTuple
from urllib.parse import unquote_plus

from ..errors import IncompleteError
from .coordinates import LatLon, read_coordinates

_MAX_CHARACTERS = 4000
_LINK = (
    r"(?i)(?<![\w.])(?:geo:|(?:https?://)?(?:[\w-]+\.)*"
    r"(?:(?:maps|earth)\.google\.[a-z.]+|google\.[a-z.]+/(?:maps|local)|maps\.apple(?:\.com)?"
    r"|goo\.gl|openstreetmap\.org|osm\.org|bing\.com/maps)(?![\w.]))"
)
_NUMBER = r"[-+]?[0-9]+(?:\.[0-9]+)?"
_LAT, _LON = f"(?P<lat>{_NUMBER})", f"(?P<lon>{_NUMBER})"
# Where links put a pin, the surest first. Of several matches the last counts, which ends a route.
_PINS = (
    r"[?&](?:daddr|destination)=(?P<pair>[^&#]+)",
    r"[?&]route=[^&#]*;(?P<pair>[^&#]+)",
    r"/dir/[^?@]*/(?P<pair>[^/?@=]+)/?(?:@|\?|data=|$)",
    rf"/dir/.*!1d{_LON}!2d{_LAT}",
    rf"!3d{_LAT}!4d{_LON}",
    rf"[?&]mlat={_LAT}.*&mlon={_LON}",
    rf"/(?:query|search)\?.*\blat={_LAT}.*&lon={_LON}",
    rf"[?&]mlon={_LON}.*&mlat={_LAT}",
    rf"[?&](?:marker|coordinate|cbll|viewpoint)={_LAT}, *{_LON}",
    r"[?&](?:q|query|where1)=(?:loc:|[^&#@]*@)?(?P<pair>[^&#(]+)",
    r"/(?:place|search)/(?P<pair>[^/?@]+)",
    rf"[?&]sp=point\.{_LAT}_{_LON}",
    rf"maps\.apple.*[?&]ll={_LAT}, *{_LON}",
    rf"^geo:(?!0,0){_LAT}, *{_LON}",
)
# Where they put the middle of the screen
_VIEWS = (
    rf"/@{_LAT},{_LON}",
    rf"map=[0-9.]+/{_LAT}/{_LON}",
    rf"[?&](?:ll|sll|center|cp)={_LAT}[,~] *{_LON}",
    rf"[?&]lat={_LAT}.*&lon={_LON}",
    rf"/embed.*!2d{_LON}!3d{_LAT}",
)
# A place that is given by its name or number, which the middle of the screen need not be
_NAMED_PLACE = r"/(?:place|search|dir|node|way|relation)/[^/@]|[?&](?:q|query|daddr|destination|address)=[^&]"
_ZOOM = r"(?:,(?=[0-9.]+z)|map=|[?&](?:z|zoom|lvl)=)([0-9]+)"
_METRES_SHOWN = r"/@[^/]*,([0-9]+)(?:\.[0-9]+)?[md](?![a-z])"
_DEGREES_SHOWN = rf"[?&]s?spa?n=({_NUMBER})"
# From this zoom a screen shows a township or less.
_CLOSE_ZOOM, _CLOSE_M, _CLOSE_DEG = 13, 20_000, 0.18
_SHORT_OSM = r"/go/([A-Za-z0-9_~@]{2,10})([-=]*)"


class MapLink(NamedTuple):
    """A point in WGS 84. Without a pin it is the middle of the map, which may be too wide to mean much."""

    point: LatLon
    has_pin: bool = True
    is_vague: bool = False


def read_link(text: str) -> MapLink | None:
    """From Google, Apple, OpenStreetMap or Bing, or a `geo:` address. None if the text is no such link."""
    start = re.search(_LINK, text) if len(text) <= _MAX_CHARACTERS and re.search("[/:?]", text) else None
    if not start:
        return None
    # A phone shares it among other words.
    address = re.split(r"(?<!,)\s", text[start.start() :])[0].rstrip('>).,"')
    link = unquote_plus(address).replace("&amp;", "&")
    if pin := _first_point(_PINS, link):
        return MapLink(pin)
    view, zoom = _first_point(_VIEWS, link), re.search(_ZOOM, link)
    is_wide = bool(zoom and int(zoom[1]) < _CLOSE_ZOOM)
    is_wide |= any(int(metres) > _CLOSE_M for metres in re.findall(_METRES_SHOWN, link))
    is_wide |= any(float(span) > _CLOSE_DEG for span in re.findall(_DEGREES_SHOWN, link))
    if short := re.search(_SHORT_OSM, link):
        view = _unpacked(short[1])
        # Each letter is three zooms, and the dashes say how many of the last letter's are used.
        is_wide = 3 * len(short[1]) - 8 - (-len(short[2]) % 3) < _CLOSE_ZOOM
        if re.search(r"[?&]m(?:=|&|$)", link):
            return MapLink(view, is_vague=is_wide)
    if view is None:
        raise IncompleteError(
            "This link holds no coordinates. Open it, and copy the coordinates of its pin or its full address"
        )
    return MapLink(view, False, is_wide or bool(re.search(_NAMED_PLACE, link)))


def _first_point(patterns: tuple[str, ...], link: str) -> LatLon | None:
    for pattern in patterns:
        for match in list(re.finditer(pattern, link))[-1:]:
            found = match.groupdict()
            point = (
                read_coordinates(found["pair"].rpartition("to:")[2])
                if "pair" in found
                else LatLon(float(found["lat"]), float(found["lon"]))
            )
            if point and abs(point.lat) <= 90 and abs(point.lon) <= 180:
                return point
    return None


def _unpacked(code: str) -> LatLon:
    """OpenStreetMap's short form: base 64, with the bits of the longitude and the latitude in turn."""
    letters = code.replace("@", "~").ljust(12, "A")
    bits = "".join(f"{byte:08b}" for byte in base64.b64decode(letters, "_~"))
    east, north = (math.ldexp(int(bits[axis::2], 2) + 2 ** (35 - 3 * len(code)), -36) for axis in (0, 1))
    return LatLon(north * 180 - 90, east * 360 - 180)
