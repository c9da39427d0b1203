"""A position in one text: a latitude and longitude, a link to a web map, or UTM with its zone."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..errors import AmbiguousError, DLSError, OutsideError
from ..legal import review
from ..legal.coordinates import LatLon, read_coordinates
from ..legal.links import read_link
from . import utm
from .reference import FITTED_NAD27, NATIVE, Reference

_MAX_UTM_CHARACTERS = 120
_DATUM = re.compile(r"NAD[ -]?(?:19)?(27)|NAD[ -]?(?:19)?83(?:\W{0,2}CSRS)?|WGS[ -]?(?:19)?84")
_ASIDES = re.compile(r"\b(?:UTM|DATUM|METRES|METERS)\b|UTM(?=[0-9])|[()\[\]:=;/|]")
# In Canada an easting has six figures and a northing seven, so they may come in either order.
_GROUP, _DECIMALS = r"[ ,]?[0-9]{3}", r"[.,][0-9]+"
_EAST, _NORTH = "(?:E|EAST|EASTING|X)?", "(?:N|NORTH|NORTHING|Y)?"
_EASTING = rf"{_EAST} ?0?(?P<x>[1-9][0-9]{{2}}{_GROUP})(?P<x_part>{_DECIMALS})? ?M? ?{_EAST}"
_NORTHING = rf"{_NORTH} ?(?P<y>[1-9]{_GROUP}{_GROUP})(?P<y_part>{_DECIMALS})? ?M? ?{_NORTH}"
_ZONE = r"(?:(?:ZONE|ZN|Z|FUSEAU) ?)?(?P<zone>[0-9]{1,2}) ?(?P<band>NORTH|[NTUVW])?"
_BETWEEN = r"(?:[ ,]+|(?<=[A-Z])|(?=[A-Z]))"
_UTM_ORDERS = [
    _BETWEEN.join(order)
    for pair in ((_EASTING, _NORTHING), (_NORTHING, _EASTING))
    for order in ((_ZONE, *pair), (*pair, _ZONE))
]
# The southern edge of each band of latitude, which is 8 degrees deep
_BANDS = {"T": 40, "U": 48, "V": 56, "W": 64}
_NO_PIN = "The link has no pin, so this is the middle of its map"
_VAGUE = "The link gives only the map's view, which may be far from the place meant"


@dataclass(frozen=True)
class Point(LatLon):
    """With what to tell the user of its reading, and any flags of `dls_review`."""

    notes: tuple[str, ...] = ()
    review: tuple[str, ...] = ()


class Written(NamedTuple):
    """`x` and `y` are degrees, or metres in a UTM `zone`. `datum` is `modern`, `NAD27`, or unsaid."""

    x: float
    y: float
    zone: int = 0
    datum: str = ""
    note: str = ""
    flag: str = ""

    def degrees(self, datum: str = "modern") -> LatLon:
        """On its own datum, which is `datum` if it names none."""
        if not self.zone:
            return LatLon(self.y, self.x)
        lon, lat = utm.to_degrees(np.array([self.x]), np.array([self.y]), self.zone, self.datum or datum)
        return LatLon(float(lat[0]), float(lon[0]))

    def on_datum_of(self, reference: Reference, nad27: Reference) -> Point:
        found = self.degrees(reference.datum)
        point = Point(found.lat, found.lon, (self.note,) * bool(self.note), (self.flag,) * bool(self.flag))
        ground = reference.ground_shift()
        if not self.datum or (self.datum == "NAD27") == (ground.datum == "NAD27"):
            return point
        shift = nad27 if self.datum == "NAD27" else NATIVE
        lon, lat = ground.to_datum(*shift.from_datum(np.array([point.lon]), np.array([point.lat])))
        notes = (*point.notes, *[f"Shifted from {shift.note}"] * bool(shift.note))
        return replace(point, lat=float(lat[0]), lon=float(lon[0]), notes=notes)


def read_point(text: object, reference: Reference = NATIVE, nad27: Reference = FITTED_NAD27) -> Point | None:
    """Degrees on the datum of `reference`, which is also the text's unless it has its own, as a link does.

    None if the text is not a position. Raises `DLSError` for one that cannot be used.
    """
    written = read_written(text)
    return None if written is None else written.on_datum_of(reference, nad27)


def read_written(text: object) -> Written | None:
    if not isinstance(text, str):
        return None
    if plain := read_coordinates(text):
        return Written(plain.lon, plain.lat)
    if link := read_link(text):
        note = _VAGUE if link.is_vague else "" if link.has_pin else _NO_PIN
        return Written(link.point.lon, link.point.lat, 0, "modern", note, review.NEARBY * link.is_vague)
    return _read_utm(text) if len(text) <= _MAX_UTM_CHARACTERS else None


def is_point(text: str) -> bool:
    """Whether the text is a position in any written form, or tries to be, as a shortened link does."""
    try:
        return read_written(text) is not None
    except DLSError:
        return True


def _read_utm(text: str) -> Written | None:
    capitals = text.upper()
    datums = {"NAD27" if old else "modern" for old in _DATUM.findall(capitals)}
    bare = " ".join(_ASIDES.sub(" ", _DATUM.sub(" ", capitals)).split()).strip(" ,.")
    matches = filter(None, (re.fullmatch(order, bare) for order in _UTM_ORDERS))
    readings = {(_metres(one, "x"), _metres(one, "y"), int(one["zone"]), one["band"]) for one in matches}
    if len({reading[:3] for reading in readings}) != 1:
        return None
    x, y, zone, band = readings.pop()
    if len(datums) > 1:
        raise AmbiguousError("The text names two datums. Keep only the one that its coordinates are on")
    if zone not in utm.ZONES:
        raise OutsideError(f"UTM zone {zone} is far from the survey, which lies in zones 10 to 15")
    written = Written(x, y, zone, "".join(datums))
    if band in _BANDS and not -0.01 < written.degrees().lat - _BANDS[band] < 8.01:
        return written._replace(note=f"The northing does not lie in UTM band {band}", flag=review.CONFLICT)
    return written


def _metres(found: re.Match[str], axis: str) -> float:
    return float(re.sub("[ ,]", "", found[axis]) + (found[f"{axis}_part"] or "").replace(",", "."))
