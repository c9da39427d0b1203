"""Road junctions, `Township Road 512 & Range Road 211 W4`, and places given by the way from one."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from ...errors import DLSError, IncompleteError
from ...ground.model import Model
from ...legal import review
from ...legal.parcel import LAST_RANGE, LAST_TOWNSHIP
from . import road_grid, road_text
from .protocol import Mention, Site
from .road_grid import MILE_M, Crossing, Spot
from .road_text import Road
from .surroundings import without

WHAT = "a township road, range road or mile road, not a parcel"
LETTERED = "A lettered road lies somewhere in the mile to the north or west: the middle of the mile is given"

_ALONE = "A road alone is no one place: add its cross road or a house number"
_NO_HIGHWAYS = ". Highways do not follow the grid"
_HIGHWAY = re.compile(r"\b(?:HIGHWAY|HWY|PTH|PR)\b")
_NOT_CALLED_A_ROAD = "Taken as the numbers of roads, though they could be a township's and a range's"
_METRES = {"K": 1000.0, "MI": MILE_M, "M": 1.0}
_FRACTIONS = {
    "HALF": 0.5,
    "QUARTER": 0.25,
    "ONE": 1.0,
    "TWO": 2.0,
    "THREE": 3.0,
    "FOUR": 4.0,
    "FIVE": 5.0,
    "A": 1.0,
}
_LEG = (
    rf"(?<![\w./])(?:(?P<whole>\d{{1,4}}(?:\.\d+)?|\.\d+)?(?:(?(whole) )(?P<over>[13])/(?P<under>[24]))?"
    rf"|(?:A )?(?P<word>{'|'.join(_FRACTIONS)})(?: A)?)(?<=\w)[- ]?"
    r"(?P<unit>KMS?|KILOMET(?:RE|ER)S?|MILES?|MI|MET(?:RE|ER)S?|M)\.? "
    r"(?P<way>NORTH|SOUTH|EAST|WEST|[NSEW])\b\.?"
)
_LEGS = re.compile(_LEG + r"(?P<of> (?:OF|FROM)\b)?")
# What may stand between a distance and the junction or the distance that it goes with
_JOINTS = re.compile(r"(?:[ ,;&]|AND|THEN|GO|ON|THE|(?:JUNCTION|JCT\.?|INTERSECTION|CORNER)(?: OF)?)*")
# A distance is rounded, and seldom measured.
_LEAST_REACH_M, _REACH_SHARE = 50.0, 0.1


@dataclass(frozen=True)
class Junction:
    """`letters` are those of the two roads. The way from it is in metres."""

    crossing: Crossing
    letters: tuple[str, str] = ("", "")
    north_m: float = 0.0
    west_m: float = 0.0
    kind: ClassVar[str] = "junction"

    def __str__(self) -> str:
        east_west, north_south = (
            self.crossing.east_west(self.letters[0]),
            self.crossing.north_south(self.letters[1]),
        )
        north, west = _leg(self.north_m, "north", "south"), _leg(self.west_m, "west", "east")
        if not north and not west:
            return f"{east_west} & {north_south}{self.crossing.ending}"
        if abs(self.north_m) >= abs(self.west_m):
            return f"{north} of {east_west} on {north_south}{self.crossing.ending}" + f", then {west}" * bool(
                west
            )
        return f"{west} of {north_south} on {east_west}{self.crossing.ending}" + f", then {north}" * bool(
            north
        )

    @property
    def spot(self) -> Spot:
        """Whole miles are counted in section lines, as a driver counts them."""
        north_m, west_m = (
            way + MILE_M / 2 * bool(letter) for way, letter in zip((self.north_m, self.west_m), self.letters)
        )
        north, west = (math.trunc(round(way / MILE_M, 2)) for way in (north_m, west_m))
        crossing = self.crossing._replace(north=self.crossing.north + north, west=self.crossing.west + west)
        way_m = math.hypot(self.north_m, self.west_m)
        reach_m = MILE_M / 2 * math.sqrt(sum(map(bool, self.letters)))
        reach_m += way_m and _LEAST_REACH_M + _REACH_SHARE * way_m
        # A hair keeps the side of a correction line that the way arrives on.
        rest_m = north_m - north * MILE_M or -math.copysign(road_grid.HAIR_M, north_m) * bool(north_m)
        return Spot(crossing, rest_m, west_m - west * MILE_M, reach_m)


def _leg(metres: float, way: str, other_way: str) -> str:
    return f"{round(abs(metres) / 1000, 2):g} km {way if metres > 0 else other_way}" if metres else ""


def find(capitals: str, meridian: str | None) -> Mention | None:
    roads = road_text.roads_in(capitals)
    if not roads:
        return None
    pair = crossing_roads(roads)
    if pair is None:
        alone = [road.span for road in roads if road.is_plain]
        why = _ALONE + _NO_HIGHWAYS * bool(_HIGHWAY.search(capitals))
        return Mention(alone, IncompleteError(why)) if alone else None
    east_west, north_south = pair
    written, spans = (None, []) if east_west.is_manitoban else road_text.written_meridian(capitals)
    spans += [east_west.span, north_south.span]
    north_m, west_m = _way(capitals, spans)
    try:
        crossings = _crossings(east_west, north_south, written)
    except DLSError as error:
        return Mention(spans, error.with_traceback(None))
    letters = east_west.letter, north_south.letter
    mention = road_text.chosen(
        [Junction(one, letters, north_m, west_m) for one in crossings], spans, capitals, meridian
    )
    doubts = [LETTERED] * any(letters) + [_NOT_CALLED_A_ROAD] * any(map(_may_be_no_road, pair))
    return mention._replace(notes=(*mention.notes, *doubts), review=(review.ASSUMED,) * bool(doubts))


def crossing_roads(roads: Sequence[Road]) -> tuple[Road, Road] | None:
    """The first that runs east and west, and the first that runs north and south."""
    roads = sorted(roads, key=lambda road: not road.is_plain)
    east_west = next((road for road in roads if road.side == "N"), None)
    north_south = next((road for road in roads if road.side != "N"), None)
    if east_west is None or north_south is None:
        return None
    pair = east_west, north_south
    is_called_a_road = east_west.is_plain or north_south.is_plain
    return (
        pair if is_called_a_road or not (east_west.is_manitoban or any(map(_may_be_no_road, pair))) else None
    )


def _may_be_no_road(road: Road) -> bool:
    """`Twp 512` can only be a road, and `Twp 51` is more likely a township."""
    last = LAST_TOWNSHIP if road.side == "N" else LAST_RANGE
    return not road.is_plain and not road.is_manitoban and int(road.number) <= last


def _crossings(east_west: Road, north_south: Road, written: str | None) -> list[Crossing]:
    if east_west.is_manitoban:
        west = int(north_south.number) * (-1 if north_south.side == "E" else 1)
        return [Crossing("MB", "W1", int(east_west.number), west)]
    north = road_text.township_count(east_west.number).lines
    count = road_text.range_count(north_south.number, north)
    return [Crossing(*where, north, count.lines) for where in road_text.counts_from(count, written)]


def _way(capitals: str, spans: list[tuple[int, int]]) -> tuple[float, float]:
    """The metres north and west that a text leads from its junction. Their words are added to `spans`.

    It is all or nothing: a distance from anything else is left in the text, to be flagged.
    """
    rest = without(capitals, spans)
    legs, metres = list(_LEGS.finditer(rest)), dict.fromkeys("NSEW", 0.0)
    read: list[tuple[int, int]] = []
    starts = {start for start, _ in spans} | {leg.start() for leg in legs}
    for leg in legs:
        after = _JOINTS.match(rest, leg.end())
        end = after.end() if after else leg.end()
        follows_roads = not leg["of"] and _follows(rest, leg.start(), [*spans, *read])
        if end not in starts and not follows_roads:
            return 0.0, 0.0
        amount = (
            _FRACTIONS[leg["word"]]
            if leg["word"]
            else float(leg["whole"] or 0) + int(leg["over"] or 0) / int(leg["under"] or 1)
        )
        metres[leg["way"][0]] += amount * next(
            size for unit, size in _METRES.items() if leg["unit"].startswith(unit)
        )
        lead = re.search(r"(?:(?:THEN|GO) )+$", rest[: leg.start()])
        read.append((lead.start() if lead else leg.start(), end))
    opening = re.match(r"FROM\b", rest) if read else None
    spans += [*read, opening.span()] if opening else read
    return round(metres["N"] - metres["S"], -1), round(metres["W"] - metres["E"], -1)


def _follows(text: str, start: int, spans: Sequence[tuple[int, int]]) -> bool:
    return any(end <= start and _JOINTS.fullmatch(text, end, start) for _, end in spans)


def place(model: Model, names: Sequence[Junction]) -> list[Site | DLSError]:
    return road_grid.sites(model, [name.spot for name in names])
