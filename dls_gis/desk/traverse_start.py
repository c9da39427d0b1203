"""Where a traverse starts: a parcel's corner, or a coordinate."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

import numpy as np

from ..datums.reference import Reference
from ..errors import DLSError, EmptyError, IncompleteError, OutsideError
from ..geodesy.positions import HIGHEST_LAT_DEG
from ..ground.model import Model
from ..legal.coordinates import read_coordinates
from ..lookup.location import Location

_CORNER = (
    r"(?:(?:commencing|beginning|starting) )?(?:at )?(?:the )?"
    r"(?P<ns>n|s)(?:orth|outh)?[ .-]*(?P<ew>e|w)(?:ast|est)?(?:erly|ern)?\.? ?(?:corner|cor\b\.?|angle)"
)
_FORMS = (
    re.compile(_CORNER + r"[ ,:]*(?:of )?(?P<parcel>.+)", re.IGNORECASE),
    re.compile(r"(?P<parcel>.+?)[ ,:]+" + _CORNER + r"\.?", re.IGNORECASE),
)
_GRID_PAIR = re.compile(r"(-?\d+(?:\.\d+)?)(?: ?[,;] ?| )(-?\d+(?:\.\d+)?)")
_WAYS = "such as 'NE corner of 16-23-17-W4' or '50.9655, -112.3036'"
# Generously round the survey, to catch a lost sign or a swapped pair
_SOUTH_DEG, _WEST_DEG, _EAST_DEG = 41, -142, -52


class Start(NamedTuple):
    """In the model's degrees. `parcel` is None for a coordinate."""

    lat: float
    lon: float
    name: str
    parcel: Location | None = None


def find_start(start: Any, model: Model, reference: Reference) -> Start:
    """From text, or anything with `lat` and `lon`. Coordinates are on the datum, or grid, of `reference`."""
    if hasattr(start, "corners"):
        raise IncompleteError("A parcel is no starting point: give one of its corners, as .corner('NE')")
    if hasattr(start, "lat") and hasattr(start, "lon"):
        return _at_degrees(float(start.lat), float(start.lon), reference)
    if not isinstance(start, str):
        raise DLSError(f"Give the starting point as text, {_WAYS}, or as something with lat and lon")
    text = " ".join(start.split())
    if not text:
        raise EmptyError(f"The starting point is empty: give one {_WAYS}")
    for form in _FORMS:
        found = form.fullmatch(text)
        if found:
            parcel, corner = Location(found["parcel"], model), (found["ns"] + found["ew"]).upper()
            lat, lon = parcel.corner(corner)[:2]
            return Start(lat, lon, f"{corner} corner of {parcel.legal}", parcel)

    pair = _GRID_PAIR.fullmatch(text)
    if pair and max(abs(float(number)) for number in pair.groups()) > 360:
        if not reference.is_projected:
            raise IncompleteError(f"'{text}' is not in degrees: give the crs of this easting and northing")
        lons, lats = reference.to_model(np.array([float(pair[1])]), np.array([float(pair[2])]))
        _check(float(lats[0]), float(lons[0]), "is the easting first, and the crs right?")
        return Start(float(lats[0]), float(lons[0]), f"x {pair[1]}, y {pair[2]}")
    degrees = read_coordinates(text)
    if degrees is None:
        raise IncompleteError(f"'{text}' names no corner and no coordinates: give a starting point {_WAYS}")
    return _at_degrees(degrees.lat, degrees.lon, reference)


def _at_degrees(lat: float, lon: float, reference: Reference) -> Start:
    _check(lat, lon, "is the latitude first, and the longitude negative?")
    lons, lats = reference.from_datum(np.array([lon]), np.array([lat]))
    return Start(float(lats[0]), float(lons[0]), f"{lat:.7f}, {lon:.7f}")


def _check(lat: float, lon: float, question: str) -> None:
    if not (_SOUTH_DEG <= lat <= HIGHEST_LAT_DEG and _WEST_DEG <= lon <= _EAST_DEG):
        raise OutsideError(f"Latitude {lat:.5f}, longitude {lon:.5f} is far from the survey: {question}")
