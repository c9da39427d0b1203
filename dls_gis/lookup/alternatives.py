"""Other places that may be the right one: what a refused text may mean, and where a rough position may be."""

from __future__ import annotations

import re
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from ..datums import utm
from ..datums.points import read_point
from ..errors import AmbiguousError, DLSError, IncompleteError
from ..ground.model import Model
from ..legal import review
from ..legal.grammar.model import rewordings
from ..legal.parcel import MERIDIANS
from ..shapes import measures
from .kinds.reading import ALL
from .location import Location
from .place import describe_point
from .reversing import reverse_points

_MOST_REWORDINGS = 12
_TWO_NUMBERS = re.compile(r"\(?([-+]?\d{2,7}(?:\.\d+)?)[,;\s]+([-+]?\d{2,7}(?:\.\d+)?)\)?", re.ASCII)
_NO_ZONE = "An easting and a northing need their UTM zone"
_NOT_LAT_LON = "The latitude comes first, and the longitude has a minus sign"
# Rings of places round the position, the nearest first, as shares of the reach to the east and north
_AROUND = np.outer(np.linspace(0, 1, 13)[1:], np.exp(2j * np.pi * np.arange(120) / 120)).ravel()


class Suggestion(NamedTuple):
    """`text` gives the `location` with no more to choose."""

    text: str
    location: Location


def suggestions(
    text: str, error: DLSError, model: Model, near: tuple[float, float] | None = None
) -> list[Suggestion]:
    """Each reading of the text, on each meridian if it has none.

    Surveyed land comes first, and then the nearest to `near`: a model's lon and lat.
    """
    found: dict[str, Location] = {}
    waiting = [(text, error)]
    for _ in range(_MOST_REWORDINGS):
        if not waiting:
            break
        for wording, meridian in _readings(*waiting.pop(0)):
            try:
                here = Location(wording, model, meridian=meridian, kinds=ALL)
                found.setdefault(here.legal, here)
            except DLSError as refusal:
                waiting += [(wording, refusal)] * (meridian is None)

    def order(here: Location) -> tuple[bool, float]:
        ends = np.array([here.lon, here.lat, *(near or (here.lon, here.lat))])
        return review.THEORETICAL in here.review, float(measures.distance_m(measures.spheroid(model), *ends))

    return [
        Suggestion(full, here)
        for here in sorted(found.values(), key=order)
        if (full := _in_full(here, model))
    ]


def _readings(text: str, error: DLSError) -> list[tuple[str, str | None]]:
    if isinstance(error, AmbiguousError) and (texts := error.candidates or rewordings(text, error)):
        return [(each, None) for each in texts]
    if isinstance(error, (AmbiguousError, IncompleteError)):
        return [(text, meridian) for meridian in MERIDIANS]
    return []


def _in_full(here: Location, model: Model) -> str | None:
    """The canonical text, unless that would lose a flag or a well site that the user's own words give."""
    written = here.description.text
    ends = [number.end() for number in re.finditer(r"[0-9]+[A-Za-z]?", written)][:_MOST_REWORDINGS]
    with_meridian = [
        f"{written[:at]} {one.meridian}{written[at:]}" for one in here.parcels[:1] for at in ends
    ]
    for text in (here.legal, written, *reversed(with_meridian)):
        with suppress(DLSError):
            again = Location(text, model, kinds=ALL)
            if again == here and again.review == here.review:
                return text
    return None


def mended_positions(text: str, model: Model) -> tuple[str, list[Suggestion]]:
    """What two numbers that give no place lack, and the places that they would give with it."""
    pair = _TWO_NUMBERS.fullmatch(text.strip())
    small, large = sorted(abs(float(number)) for number in pair.groups()) if pair else (0.0, 0.0)
    if large > 180:
        reason, texts = _NO_ZONE, [f"Zone {zone} {small:.0f} E {large:.0f} N" for zone in utm.ZONES]
    else:
        reason, texts = _NOT_LAT_LON, [f"{small}, {-large}"]
    found = []
    for mended in texts:
        with suppress(DLSError):
            if point := read_point(mended):
                place = describe_point(model, point.lat, point.lon)
                found.append(Suggestion(mended, Location(place.legal, model)))
    return reason, found


def others_within(model: Model, lon: float, lat: float, reach_m: float, level: str) -> list[str]:
    """Those of a level that lie within reach, the nearest first, but for the position's own."""
    earth, steps_m = measures.spheroid(model), np.append(0, _AROUND * reach_m)
    found = reverse_points(
        model,
        lon + np.degrees(steps_m.real / earth.parallel_radius(lat)),
        lat + np.degrees(steps_m.imag / earth.meridian_radius(lat)),
        level,
    )
    names = found.results.legal.tolist()
    # A place on a road is given to the parcel beside it, which the reach may not touch.
    on_road = set(np.flatnonzero(found.spots.on_road).tolist())
    reached = dict.fromkeys(name for place, name in enumerate(names) if place not in on_road)
    return [name for name in reached if name and name != names[0]]
