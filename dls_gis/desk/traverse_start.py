"""Where a traverse starts: a parcel's corner, a quarter post, or a coordinate."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

import numpy as np

from ..datums.points import read_point
from ..datums.reference import Reference
from ..errors import AmbiguousError, DLSError, EmptyError, IncompleteError, InvalidError, OutsideError
from ..geodesy.positions import HIGHEST_LAT_DEG
from ..ground.model import Model
from ..lookup.location import Location

_MONUMENT = (
    r"(?:(?:iron|wooden|standard|statutory|survey|original|old|found|fd\.?) )*"
    r"(?:post|pin|bar|monument|mound|i\.?p\.?|point)(?: found| planted| set)?"
)
_OPENING = re.compile(
    r"(?:(?:commencing|beginning|starting|start|from|po[bc]|(?:the )?point of (?:beginning|commencement))"
    rf"\b[ :,]*)?(?:at )?(?:(?:an?|the) )?(?:{_MONUMENT},? (?:(?:at|marking|being|on) )?)?(?:the )?",
    re.IGNORECASE,
)
_WAY = r"(?:n(?:orth)?|s(?:outh)?|e(?:ast)?|w(?:est)?)(?:erly|ern)?\.?"
_DIAGONAL = r"(?P<ns>n|s)(?:orth|outh)?[ ./-]*(?P<ew>e|w)(?:ast|est)?(?:erly|ern)?\.?"
_POST = r"(?:corner(?: post)?|cor\b\.?|cnr\b\.?|crn\b\.?|angle|post|pin|monument)"
_QUARTER = r"(?:quarter|qtr\.?|1/4|¼)(?:[ -](?:section|sec\.?)(?= ?[a-z]))?"
_SIDE = rf"(?:the )?(?P<side>{_WAY}) (?:boundary|bdy\.?|side|line|limit)"
_CENTRE = r"(?:cent(?:re|er)|ctr\.?|c)"
# In the order in which they are tried
_MARKS = (
    ("doubtful", rf"{_DIAGONAL} ?{_QUARTER}[ -]?{_POST}"),
    # NEC is the NE corner, but SEC is the SE corner only before another "Sec".
    ("corner", rf"(?:most )?{_DIAGONAL}(?: ?(?:section |township )?{_POST}|(?<!se)c\b|c(?= (?:of )?sec))"),
    ("corner", r"(?:au |le |l')?(?:coin|angle) (?P<ns>n|s)(?:ord|ud)?[ .-]*(?P<ew>e|o)(?:uest|st)?\.?"),
    ("corner", rf"corner (?:at )?(?:the )?{_DIAGONAL}(?= of )"),
    ("quarter", rf"(?P<side>{_WAY}) ?{_QUARTER}[ -]?{_POST}"),
    ("quarter", rf"{_QUARTER}[ -]?{_POST} (?:(?:on|in|of) )?{_SIDE}"),
    ("quarter", r"(?P<side>[nsew])\.? ?(?:1/4|¼)"),  # as surveyors note a monument
    ("middle", rf"(?:mid-? ?point|middle|{_CENTRE}) (?:of|on) {_SIDE}"),
    ("centre", rf"{_CENTRE} ?{_QUARTER}(?: ?{_POST})?|(?:cent(?:re|er)|ctr\.?|middle)(?: {_POST})?"),
)
_FORMS = [
    (kind, re.compile(form, re.IGNORECASE))
    for layout in (
        r"(?:{})(?![a-z])[ ,:]*(?:of |du |de la |de )?(?:said )?(?P<parcel>.+)",
        r"(?P<parcel>.+?)[ ,:(-]+(?:at )?(?:the |its )?(?:{})[.)]?",
    )
    for kind, mark in _MARKS
    for form in [layout.format(mark)]
]
_OFF_THE_MARK = re.compile(
    r"\b(?:thence|distant|feet|chains?|links?|rods?|yards?|met(?:re|er)s?)\b|\d ?(?:m|ch|ft)\b(?! ?$)",
    re.IGNORECASE,
)
_ANOTHER_MARK = re.compile(
    rf"\b(?:{_POST}|boundary|limit|line|cent(?:re|er)|intersection)(?![a-z])", re.IGNORECASE
)
_SIDE_NAMES = {"N": "north", "E": "east", "S": "south", "W": "west"}
# The two quarters that meet at each quarter post, and their corners there
_QUARTER_POSTS = {
    "N": (("NE", "NW"), ("NW", "NE")),
    "E": (("NE", "SE"), ("SE", "NE")),
    "S": (("SE", "SW"), ("SW", "SE")),
    "W": (("NW", "SW"), ("SW", "NW")),
    "centre": (("NE", "SW"), ("SE", "NW")),
}
_SAME_POST_DEG = 1e-5
_GRID_PAIR = re.compile(r"(-?\d+(?:\.\d+)?)(?: ?[,;] ?| )(-?\d+(?:\.\d+)?)")
_WAYS = "such as 'NE corner of 16-23-17-W4', 'east quarter post of 16-23-17-W4' or '50.96515, -112.30753'"
# Generously round the survey, to catch a lost sign or a swapped pair
_SOUTH_DEG, _WEST_DEG, _EAST_DEG = 41, -142, -52


class Start(NamedTuple):
    """In the model's degrees. `parcel` is None for a coordinate."""

    lat: float
    lon: float
    name: str
    parcel: Location | None = None
    notes: tuple[str, ...] = ()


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
    named = _OPENING.sub("", re.sub("[‐-―]", "-", text), count=1)
    for kind, form in _FORMS:
        found = form.fullmatch(named)
        if found:
            return _at_mark(kind, found, model)

    pair = _GRID_PAIR.fullmatch(text)
    if pair and max(abs(float(number)) for number in pair.groups()) > 360:
        if not reference.is_projected:
            raise IncompleteError(f"'{text}' is not in degrees: give the crs of this easting and northing")
        lons, lats = reference.to_model(np.array([float(pair[1])]), np.array([float(pair[2])]))
        _check(float(lats[0]), float(lons[0]), "is the easting first, and the crs right?")
        return Start(float(lats[0]), float(lons[0]), f"x {pair[1]}, y {pair[2]}")
    degrees = read_point(text, reference) or read_point(named, reference)
    if degrees is None:
        if _OFF_THE_MARK.search(text):
            raise _needs_a_tie(text)
        raise IncompleteError(f"'{text}' names no corner and no coordinates: give a starting point {_WAYS}")
    return _at_degrees(degrees.lat, degrees.lon, reference)._replace(notes=degrees.notes)


def _at_mark(kind: str, found: re.Match[str], model: Model) -> Start:
    if kind == "doubtful":
        raise AmbiguousError(
            f"'{found[0]}' may mean any corner of that quarter. Name one, as in "
            "'NE corner of NE-16-23-17-W4', or a quarter post: north, east, south or west"
        )
    if _OFF_THE_MARK.search(re.sub(r"(?i)[we] ?\d ?m\b", "", found["parcel"])):
        raise _needs_a_tie(found[0])
    if _ANOTHER_MARK.search(found["parcel"]):
        raise AmbiguousError(f"'{found[0]}' names more than one mark: give one starting point, {_WAYS}")
    parcel = Location(found["parcel"], model)
    is_section = [each.level for each in parcel.parcels] == ["section"]
    if kind == "corner":
        corner = (found["ns"] + found["ew"]).upper().replace("O", "W")
        name, points = f"{corner} corner", [parcel.corner(corner)[:2]]
    elif kind == "centre":
        name = "centre"
        points = _quarter_post(parcel, "centre") if is_section else [(parcel.lat, parcel.lon)]
    else:
        side = found["side"][0].upper()
        if kind == "middle":
            if len(parcel.parcels) > 1:
                raise AmbiguousError(
                    f"{parcel.legal} is several parcels: name the one on whose side it starts"
                )
            name = f"middle of the {_SIDE_NAMES[side]} side"
            points = [corner[:2] for key, corner in parcel.corners.items() if side in key]
        elif is_section:
            name, points = f"{_SIDE_NAMES[side]} quarter post", _quarter_post(parcel, side)
        else:
            raise InvalidError(
                f"Only a section has quarter posts, and {parcel.legal} is not one: name its corner"
            )
    lat, lon = np.mean(points, axis=0).tolist()
    notes = []
    if parcel.description.review:
        notes.append(
            f"The start is the {name} of the whole of {parcel.legal}, which may not be what was meant"
        )
    return Start(lat, lon, f"{name} of {parcel.legal}", parcel, tuple(notes))


def _quarter_post(section: Location, side: str) -> list[tuple[float, float]]:
    """On the line between the quarters, which in a fractional section is not the middle of its side."""
    quarters = {quarter.legal[:2]: quarter for quarter in section.children()}
    points = [quarters[name].corner(corner)[:2] for name, corner in _QUARTER_POSTS[side] if name in quarters]
    if (
        len(points) < 2
        or np.ptp(points, axis=0).max() > _SAME_POST_DEG
        or (side == "centre" and len(quarters) < 4)
    ):
        raise InvalidError(
            f"{section.legal} is fractional, and that post is cut off: "
            f"name a corner of one of its quarters ({', '.join(quarters)})"
        )
    return points


def _needs_a_tie(text: str) -> DLSError:
    return IncompleteError(
        f"'{text}' is not at a corner: start from the corner or quarter post, "
        "and give the way from it as first courses with yes in a column named tie"
    )


def _at_degrees(lat: float, lon: float, reference: Reference) -> Start:
    _check(lat, lon, "is the latitude first, and the longitude negative?")
    lons, lats = reference.from_datum(np.array([lon]), np.array([lat]))
    return Start(float(lats[0]), float(lons[0]), f"{lat:.7f}, {lon:.7f}")


def _check(lat: float, lon: float, question: str) -> None:
    if not (_SOUTH_DEG <= lat <= HIGHEST_LAT_DEG and _WEST_DEG <= lon <= _EAST_DEG):
        raise OutsideError(f"Latitude {lat:.5f}, longitude {lon:.5f} is far from the survey: {question}")
