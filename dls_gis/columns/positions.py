"""Coordinates in a table's cells, and what its cells and headings say of their datum and zone."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from ..datums import utm
from ..datums.points import Written, read_written
from ..errors import AmbiguousError, EmptyError, IncompleteError, InvalidError
from ..legal.coordinates import read_degrees
from .headings import words_of
from .parts import plain_text
from .table import is_blank

_GROUPED = re.compile(
    r"[-+]?[0-9]{1,3}(?P<group>[,.])[0-9]{3}(?:(?P=group)[0-9]{3})*(?P<decimals>[,.][0-9]*)?"
)
WKT = re.compile(
    r"\s*(?:SRID=(\d+);)?((?:MULTI)?(?:POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION) ?Z?M?\s*(?:\(|EMPTY)",
    re.I,
)
_WKT_POINT = re.compile(r"\s*(?:SRID=\d+;)?POINT ?Z?M?\s*\(\s*([^\s()]+)\s+([^\s()]+)[^(),]*\)\s*", re.I)
# On a text's words: `NAD27`, `Lat27`, `North American Datum of 1927`
_NAMES = r"(?:nad|lat|latitude|lon|long|longitude|easting|northing|x|y|utm|datum|american|datum of|^)"
_DATUMS = {
    "NAD27": re.compile(rf"{_NAMES} (?:19)?27 | 4267 | 267[01]\d | clarke "),
    "modern": re.compile(
        rf"{_NAMES} (?:19)?83 | wgs | csrs |^ 84 $| 4269 | 4326 | 4617 | (?:269|326)[01]\d "
    ),
}
_ZONE = re.compile(
    r"(?:utm|zone|z|zn|fuseau) (\d\d?) | (?:267|269|326)([01]\d) |"
    r"^ (\d\d?)(?: 0)? (?:[nuvw] |north )?(?:$|nad|wgs)"
)
_OTHER_PROJECTION = re.compile(r" (?:3|10) tm | mtm | albers | lambert ")


class Stated(NamedTuple):
    """A datum, as `policy.datum_kind` names it, and a UTM zone. Either may be left unsaid."""

    datum: str = ""
    zone: int = 0

    def over(self, other: Stated) -> Stated:
        return Stated(self.datum or other.datum, self.zone or other.zone)


@lru_cache(maxsize=1024)
def stated_in(text: str) -> Stated:
    """From a cell, a heading or a title. One that names two datums names none."""
    words = f" {' '.join(words_of(text))} "
    datums = [datum for datum, pattern in _DATUMS.items() if pattern.search(words)]
    zones = {int("".join(groups)) for groups in _ZONE.findall(words)} & set(utm.ZONES)
    is_utm = len(zones) == 1 and not _OTHER_PROJECTION.search(words)
    return Stated(datums[0] if len(datums) == 1 else "", zones.pop() if is_utm else 0)


def pair(cell: object) -> Written:
    if is_blank(cell):
        raise EmptyError("The coordinates are empty")
    found = read_written(plain_text(cell))
    if found is None:
        raise InvalidError("Cannot read a latitude and longitude: write them like 50.9617, -112.309")
    return found


def wkt_texts(cells: Sequence[object]) -> list[str | None]:
    """A column's shapes as plain WKT, for a door to read."""
    return [
        re.sub(r"(?i)^SRID=\d+;", "", text) if WKT.match(text) else None for text in map(plain_text, cells)
    ]


def wkt_point(cell: object) -> tuple[float, float]:
    text = plain_text(cell)
    point = _WKT_POINT.fullmatch(text)
    if point:
        return _projected_number(point[1]), _projected_number(point[2])
    if not text or text.upper().endswith("EMPTY"):
        raise EmptyError("The coordinates are empty")
    raise InvalidError(f"Cannot read {text[:40]!r} as a point: write it like POINT (-112.309 50.9617)")


def lon_lat(lat: Any, lon: Any) -> tuple[float, float]:
    try:
        degrees = float(lon), float(lat)
        if abs(degrees[0]) <= 180 and abs(degrees[1]) <= 180:
            return degrees
    except (TypeError, ValueError):
        pass
    _check_both(lat, lon, ("latitude", "longitude"))
    return read_degrees(plain_text(lon)), read_degrees(plain_text(lat))


def split_lon_lat(cells: dict[str, Any], is_west: bool) -> tuple[float, float]:
    """From cells by role, among which may be `lat_minutes`, `lon_seconds` and the longitude's `side`."""
    angles = []
    for axis, name in (("lat", "latitude"), ("lon", "longitude")):
        roles = [role for role in (axis, f"{axis}_minutes", f"{axis}_seconds") if role in cells]
        parts = [re.sub(r"(?<=\d)[.,]0*$", "", plain_text(cells[role])) for role in roles]
        if parts[0] and len(parts) > 1 and not parts[1] and not re.search("[.,]", parts[0]):
            raise IncompleteError(f"The minutes of the {name} are missing")
        # Some programs give the sign to every part.
        angles.append(
            " ".join([parts[0], *(part.removeprefix("-") for part in parts[1:])]) if parts[0] else ""
        )
    lon, lat = lon_lat(*angles)
    side = plain_text(cells.get("side")).upper()[:1]
    return -abs(lon) if side in ("W", "O") or (is_west and not side) else lon, lat


def x_y(x: object, y: object) -> tuple[float, float]:
    _check_both(x, y, ("x", "y"))
    return _projected_number(plain_text(x)), _projected_number(plain_text(y))


def _check_both(first: object, second: object, names: tuple[str, str]) -> None:
    missing = [name for name, cell in zip(names, (first, second)) if plain_text(cell).lower() in ("", "nan")]
    if len(missing) == 2:
        raise EmptyError("The coordinates are empty")
    if missing:
        raise IncompleteError(f"The {missing[0]} is missing")


def _projected_number(text: str) -> float:
    """An easting or northing, with a decimal point or comma, and perhaps with its thousands marked."""
    digits = "".join(text.replace("−", "-").replace("'", "").replace("’", "").split())
    grouped = _GROUPED.fullmatch(digits)
    if grouped and len(re.findall("[,.]", digits)) > 1:
        digits = digits.replace(grouped["group"], "")
    elif grouped and grouped["group"] == ",":
        raise AmbiguousError(
            f"The comma in {text} may mark thousands or decimals. Write the number without it"
        )
    try:
        number = float(digits.replace(",", "."))
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise InvalidError(f"Cannot read {text[:40]!r} as a coordinate")
    return number
