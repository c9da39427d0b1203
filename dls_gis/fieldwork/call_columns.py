"""The columns of a table of metes and bounds, however they are headed and split."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

from ..errors import AmbiguousError, DLSError, IncompleteError
from ..geodesy.units import CHAIN_M, FOOT_M, INCH_M, LINK_M
from .notation import UNIT_M, read_bearing_deg, read_length_m

# What a course is read from
_HEADINGS = {
    "bearing": "bearing, bearings, brg, brng, bear, azimuth, azimuths, az, azi, azm, azim, azimut, gisement, "
    "relèvement, wcb",
    "distance": "distance, distances, dist, dis, dst, length, lengths, len, longueur, hd, hdist, "
    "measurement, how far",
    "unit": "unit, units, unité, unités, distance unit, distance units, dist unit, length unit, uom",
    "radius": "radius, r, rad, rayon, curve radius",
    "turn": "turn, curve, curve direction, curve dir, turn direction, left right, l r, r l, cw ccw",
    "arc": "arc, arc length, arc len, arc distance, arc dist, curve length, length of arc, longueur d arc",
    "chord": "chord, chord length, chord len, chord distance, chord dist, long chord, corde",
    "chord bearing": "chord bearing, chord brg, chord azimuth, chord direction, chord dir",
    "delta": "delta, δ, central angle, delta angle",
    "tie": "tie, tie line, is tie",
}
# What is folded into those: a bearing's parts, and headings whose cells must show what they hold
_OTHER_HEADINGS = {
    "direction": "direction, directions, dir, heading, orientation, quadrant, quad",
    "call": "course, courses, call, calls, line, leg, description, metes and bounds, bearing distance, "
    "bearing and distance, course and distance, thence",
    "side": "side, hand, rotation, sens",
    "north or south": "n s, ns, n or s, north south",
    "degrees": "deg, degs, degree, degrees, degrés, d, °",
    "angle": "angle",
    "minutes": "min, mins, minute, minutes",
    "seconds": "sec, secs, second, seconds, secondes, s",
    "east or west": "e w, ew, e or w, east west",
}
_COLUMN_OF = {
    heading: column
    for column, headings in {**_HEADINGS, **_OTHER_HEADINGS}.items()
    for heading in headings.split(", ")
}
LENGTHS = ("distance", "radius", "arc", "chord")
# What marks the row of headings in a file
USUAL_HEADINGS = (
    *(
        heading
        for heading in (*_COLUMN_OF, "chains", "links", "feet", "metres", "meters")
        if len(heading) > 3
    ),
    *(f"{word} {unit}" for word in ("distance", "dist", "length") for unit in UNIT_M if unit.isalpha()),
)
# Words of a heading that do not change what it holds
_IDLE = re.compile(
    r"true|vrai|astro(?:nomic(?:al)?)?|line|course|call|leg|side|segment|quadrant|whole|circle|compass|"
    r"of|travel(?:l?ed)?|in|en|dms|dd|mm|ss|deg|degrees|decimal"
)
# A heading with one of these gives way to a plain one.
_VERSIONS = re.compile(
    r"hori?z?|horizontal|hz|hd|hdist|ground|record(?:ed)?|deed|title|plan|meas(?:ured|urement)?|\d"
)
_NOT_AS_WALKED = {
    "magnetic": "apply the declination first",
    "mag": "apply the declination first",
    "grid": "take out the projection's convergence and scale first",
    "slope": "reduce it to the level first",
    "back": "reverse it first",
    "south": "count it from north first",
}
_TURNS = dict.fromkeys(("right", "r", "rt", "cw", "clockwise", "droite"), 1) | dict.fromkeys(
    ("left", "l", "lt", "ccw", "anticlockwise", "counterclockwise", "gauche"), -1
)
_SMALLER_UNIT = {CHAIN_M: LINK_M, FOOT_M: INCH_M}
_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")


def turn_of(text: str) -> int:
    """1 for a curve to the right, -1 to the left, and 0 for any other text."""
    return _TURNS.get(re.sub(r"\b(?:curve|to|the|hand)\b|[\W_]", "", text.lower()), 0)


class _Heading(NamedTuple):
    name: str
    column: str
    unit_m: float | None = None


class CallColumns:
    """`units` are those that headings name, as `distance (ft)` does. `unread` are other filled columns."""

    def __init__(self, table: list[dict[str, str]]) -> None:
        names = list(dict.fromkeys(name for row in table for name in row))
        values = {name: [row[name] for row in table if row.get(name)] for name in names}
        headings = [heading for heading in map(_read_heading, names) if heading]
        plain = {heading.column for heading in headings}
        if {"degrees", "minutes"} & plain == {"degrees"}:  # D, M, S
            headings = [_Heading(h.name, "minutes") if h.name.strip().lower() == "m" else h for h in headings]
        self._amounts = [] if "distance" in plain else _amounts([h for h in headings if h.column == "amount"])
        self._names: dict[str, str] = {}
        self.units: dict[str, float | None] = dict.fromkeys(LENGTHS)
        for name, column, unit in _in_use(headings, values):
            if column in self._names:
                what = column if column in _HEADINGS else "bearing"
                raise AmbiguousError(
                    f"Both '{self._names[column]}' and '{name}' could be the {what}: keep one"
                )
            self._names[column], self.units[column] = name, unit
        if len(self._amounts) == 1:
            self._names["distance"], _, self.units["distance"] = self._amounts.pop()

        self._splits_calls = "distance" not in self._names and not self._amounts
        bearings = [
            text
            for c in ("bearing", "direction", "call")
            if c in self._names
            for text in values[self._names[c]]
        ]
        if not {"bearing", "chord bearing", "direction", "call", "degrees"} & set(self._names):
            raise _missing("bearing", names)
        if self._splits_calls and not (
            {"arc", "chord", "delta"} & set(self._names) or any(map(_splits, bearings))
        ):
            raise _missing("distance", names)
        quadrant = self._names.get("direction", "")
        if (
            "quad" in quadrant.lower()
            and not {"bearing", "degrees", "angle"} & set(self._names)
            and not _NUMBER.search("".join(bearings))
        ):
            raise _missing("bearing", names)
        self.by_compass = any("compass bearing" in name.lower() for name in self._names.values())
        read = {*self._names.values(), *(heading.name for heading in self._amounts)}
        self.unread = [name for name in names if name not in read and values[name]]

    def cells(self, row: dict[str, str]) -> dict[str, str]:
        """A row as if it had the plain headings."""
        given = dict.fromkeys((*_HEADINGS, *_OTHER_HEADINGS), "")
        given.update({column: row.get(name, "") for column, name in self._names.items()})
        for column in ("direction", "side"):
            if turn_of(given[column]):
                if turn_of(given["turn"]) == -turn_of(given[column]):
                    raise AmbiguousError("The curve is said to turn both left and right")
                given["turn"], given[column] = given[column], ""
        is_azimuth = bool(re.search("(?i)az|gisement|wcb|whole", self._names.get("bearing", "")))
        given["bearing"] = _bearing(given, is_azimuth)
        if self._amounts:
            given["distance"] = _two_amounts(
                *((row.get(name, ""), unit or 1) for name, _, unit in self._amounts)
            )
        elif self._splits_calls:
            ways = _splits(given["bearing"])
            if len(ways) > 1:
                raise AmbiguousError(
                    f"Put a comma between the bearing and the distance in '{given['bearing']}'"
                )
            given["bearing"], given["distance"] = ways[0] if ways else (given["bearing"], "")
        return {column: given[column] for column in _HEADINGS}


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+|^°$", re.sub(r"(?<=[a-z])(?=[A-Z\d])", " ", name.strip()).lower())


def _read_heading(name: str) -> _Heading | None:
    return _heading_of(name, _words(name))


def _heading_of(name: str, words: list[str]) -> _Heading | None:
    whole = " ".join(words)
    if whole in _COLUMN_OF:
        return _Heading(name, _COLUMN_OF[whole])
    if whole in UNIT_M and (len(whole) > 1 or whole == "m") and whole not in ("rd", "pole", "mile", "po"):
        return _Heading(name, "amount", UNIT_M[whole])
    bare = re.sub(r" (?:d m s|deg min sec|degrees minutes seconds|from (?:true )?north)$", "", whole).split()
    kept = [word for word in bare if not _IDLE.fullmatch(word)]
    kept = [word for word in kept if word in _COLUMN_OF or not _VERSIONS.fullmatch(word)]
    for place in range(
        len(kept) - 1, 0, -1
    ):  # "Direction (azimuth)" and "Length / Distance" say one thing twice
        pair = {_COLUMN_OF.get(word) for word in kept[place - 1 : place + 1]}
        if pair in ({"bearing"}, {"bearing", "direction"}, {"distance"}):
            kept[place - 1 : place + 1] = ["distance" if "distance" in pair else "bearing"]
    if kept[-2:] == ["chains", "links"] or kept[-3:] == ["chains", "and", "links"]:
        kept = kept[: kept.index("chains") + 1]
    if " ".join(kept) in _COLUMN_OF:
        column = _COLUMN_OF[" ".join(kept)]
        if column in LENGTHS and words[-1] == "mm":
            return None
        if column in _HEADINGS or column == "direction":
            return _Heading(name, column, INCH_M if column in LENGTHS and words[-1] == "in" else None)
    stem = _COLUMN_OF.get(" ".join(kept[:-1]))
    if stem in LENGTHS and kept[-1] in UNIT_M:
        return _Heading(name, stem, UNIT_M[kept[-1]])
    if stem == "bearing" and _COLUMN_OF.get(kept[-1]) in (
        "minutes",
        "seconds",
        "north or south",
        "east or west",
    ):
        return _Heading(name, _COLUMN_OF[kept[-1]])
    return None


def _in_use(headings: list[_Heading], values: dict[str, list[str]]) -> list[_Heading]:
    """Leave out the headings whose cells, or whose company, show that they mean something else."""
    plain = [heading for heading in headings if not any(map(_VERSIONS.fullmatch, _words(heading.name)))]
    headings = [h for h in headings if h in plain or h.column not in {other.column for other in plain}]
    present = {heading.column for heading in headings}

    def cells_of(*columns: str) -> list[str]:
        return [text for heading in headings if heading.column in columns for text in values[heading.name]]

    bare_angles = [text for text in cells_of("bearing", "degrees", "angle") if text[0].isdigit()]
    ways = [text for text in cells_of("direction", "north or south") if _reads(read_bearing_deg, text)]

    def is_used(name: str, column: str) -> bool:
        cells = values[name]
        if column == "direction":
            if "bearing" in present and not bare_angles and set(cells) <= set("1234"):  # numbered quadrants
                return False
            return (
                any(map(turn_of, cells))
                or _holds_bearings(cells)
                or not present & {"bearing", "degrees", "call"}
            )
        if column == "call":
            return (
                not (ways or cells_of("bearing", "degrees"))
                and _holds_bearings(cells)
                and not _are_labels(cells)
            )
        if column == "side":
            return bool(cells_of("radius")) and "turn" not in present and all(map(turn_of, cells))
        if column == "angle":  # a bearing's only beside its quadrant: otherwise it is the figure's
            return bool(ways) and not present & {"bearing", "degrees"} and not _NUMBER.search("".join(ways))
        if column == "degrees":
            return "bearing" not in present and ("minutes" in present or name.strip().lower() != "d")
        if column in ("minutes", "seconds"):  # "Sec" alone is the section
            return "minutes" in present and any(_NUMBER.fullmatch(text.rstrip("°")) for text in bare_angles)
        if column in ("north or south", "east or west"):  # not latitudes and departures
            return bool(bare_angles) and not _NUMBER.search("".join(cells))
        return column != "amount"

    return [heading for heading in headings if is_used(heading.name, heading.column)]


def _holds_bearings(cells: list[str]) -> bool:
    return any(_reads(read_bearing_deg, text) or _splits(text) for text in cells)


def _are_labels(cells: list[str]) -> bool:
    """Courses 1, 2, 3, or A to E, are not azimuths and compass points."""
    if all(_NUMBER.fullmatch(text) for text in cells):
        numbers = [float(text.replace(",", ".")) for text in cells]
        return all(abs(later - earlier) <= 10 for earlier, later in zip(numbers, numbers[1:]))
    if all(re.fullmatch(r"\d+ ?[-–] ?\d+", text) for text in cells):  # from corner 1 to 2, from 2 to 3
        ends = [_NUMBER.findall(text) for text in cells]
        return all(earlier[1] == later[0] for earlier, later in zip(ends, ends[1:]))
    return 2 * sum(bool(_reads(read_bearing_deg, text) or _splits(text)) for text in cells) <= len(cells)


def _missing(column: str, names: list[str]) -> DLSError:
    if any(_NUMBER.search(name) and (_splits(name) or _reads(read_length_m, name)) for name in names):
        return IncompleteError("The courses have no headings: put a row with bearing and distance above them")
    for name in names:
        words = _words(name)
        for word in set(words) & set(_NOT_AS_WALKED):
            heading = _heading_of(name, [other for other in words if other not in (word, "from")])
            if heading and heading.column.replace("direction", "bearing") == column:
                return DLSError(
                    f"'{name}' is not the true {column}: {_NOT_AS_WALKED[word]}, and head it {column}"
                )
    return IncompleteError(f"There is no {column} column. The columns are: {', '.join(names)}")


def _amounts(headings: list[_Heading]) -> list[_Heading]:
    """The columns headed by a unit alone: one, or chains and links, or feet and inches."""
    found = sorted(headings, key=lambda heading: -(heading.unit_m or 0))
    if len(found) > 2 or (len(found) == 2 and _SMALLER_UNIT.get(found[0].unit_m or 0) != found[1].unit_m):
        raise AmbiguousError(f"Both '{found[0].name}' and '{found[1].name}' could be the distance: keep one")
    return found


def _two_amounts(larger: tuple[str, float], smaller: tuple[str, float]) -> str:
    if larger[0] and _NUMBER.fullmatch(smaller[0]):
        over = float(smaller[0].replace(",", ".")) * smaller[1] >= larger[1] * (1 - 1e-9)
        if over and larger[0] != "0":
            raise AmbiguousError(
                f"'{larger[0]}' and '{smaller[0]}' may be one distance given twice: keep one"
            )
    symbols = {CHAIN_M: "ch", LINK_M: "lk", FOOT_M: "ft", INCH_M: "in"}
    return " ".join(f"{text} {symbols[unit]}" for text, unit in (larger, smaller) if text)


def _bearing(given: dict[str, str], is_azimuth: bool) -> str:
    """One text from an angle, its minutes and seconds, and its quadrant."""
    angle, way = given["bearing"] or given["degrees"] or given["angle"] or given["call"], given["direction"]
    if way.lower() in ("line", "straight"):
        way = ""
    if not angle:
        angle, way = way, ""
    if given["minutes"] or given["seconds"]:
        parts = [
            re.sub(r"""[°'′"″]$""", "", text) or "0" for text in (angle, given["minutes"], given["seconds"])
        ]
        if not angle or not parts[0].isdigit():
            raise DLSError(f"With a column of minutes, the degrees are a whole number, not '{angle}'")
        angle = " ".join(parts if given["seconds"] else parts[:2])
    north_south, east_west = given["north or south"], given["east or west"]
    if north_south or east_west:
        if angle[:1].isdigit() and not (north_south and east_west) and _reads(read_bearing_deg, angle):
            due = read_bearing_deg(angle) == (0 if north_south else 90)
            angle = "" if due else angle
        angle = f"{north_south} {angle} {east_west}".strip()
    if not way:
        return angle
    toward = read_bearing_deg(re.sub("(?i)erly|wardly|wards?", "", way))
    is_bare = angle[:1].isdigit()
    if (
        is_bare
        and not is_azimuth
        and not _NUMBER.search(way)
        and toward % 90 == 45
        and read_bearing_deg(angle) <= 90
    ):
        return f"{'S' if 90 < toward < 270 else 'N'} {angle} {'E' if toward < 180 else 'W'}"
    # Beside a whole bearing a direction only repeats it: roughly if in words, exactly if in figures.
    if abs((read_bearing_deg(angle) - toward + 180) % 360 - 180) > (1 / 60 if _NUMBER.search(way) else 45):
        raise AmbiguousError(f"The bearing '{angle}' and the direction '{way}' disagree")
    return angle


def _splits(call: str) -> list[tuple[str, str]]:
    """Each way of reading a bearing and a distance, in either order, from one cell."""
    text = re.sub(r"(?i)[ ,]*\b(?:for )?a distance of\b", ",", call).rstrip(".;, ")
    for gap in (r"[,;] ", " "):
        pairs = [(text[: cut.start()], text[cut.end() :]) for cut in re.finditer(gap, text[:80])]
        ways = [
            (bearing, length)
            for pair in pairs
            for bearing, length in (pair, pair[::-1])
            if _is_length(length, bearing) and _reads(read_bearing_deg, bearing)
        ]
        # "N 45 E more or less" and the like give the same course at several cuts.
        if ways:
            return list(
                {read_bearing_deg(bearing): (bearing, length) for bearing, length in ways[::-1]}.values()
            )
    return []


def _is_length(text: str, bearing: str) -> bool:
    # The 30' of 45° 30' is no length.
    plain = re.search(r"(?i)[nsew]\.?,?$|[a-z]{4}", bearing) or re.search(r"\d ?[^\W\d]", text)
    return bool(plain) and _reads(lambda length: read_length_m(length, 1, "."), text)


def _reads(read: Callable[[str], float], text: str) -> bool:
    try:
        read(text)
    except DLSError:
        return False
    return True
