"""Rural addresses, `643008 Range Road 213 W4`: the cross road's number, then a place along the mile."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar

from ...errors import DLSError, InvalidError, NotDLSError
from ...ground.model import Model
from ...legal import review
from . import junctions, road_grid, road_text
from .protocol import Mention, Site
from .road_grid import MILE_M, Crossing, Spot
from .road_text import Road
from .surroundings import without

WHAT = "a rural address on a township road, range road or mile road, not a parcel"

_HOUSE = re.compile(
    r"(?:(?<![\w-])(?P<lot>(?:LOT |UNIT |SITE )?#? ?\d{1,4}(?: ?[-,] ?| ))(?=\d{5}))?"
    r"(?<![\w.$/])(?<!BOX )(?(lot)|(?<!\d-))(?P<number>\d{4,7}|\d{2,4}-\d{2,3})"
    r"(?: ?[A-D]| ?(?P<side>[EW]))?[-, ]{1,3}$"
)
_ON_HIGHWAY = re.compile(r"\b\d{5,7}[-, ]{1,3}(?:(?:SEC(?:ONDARY)?\.? )?(?:HIGHWAY|HWY)|PTH|PR)\.? ?#?\d+")
_HIGHWAY = "This is an address on a highway, which is off the grid: give a junction of rural roads instead"
_TO_THE_MILE = (
    "Municipalities number a mile in different ways, so the accuracy takes in the whole of this one"
)
_OFF_THE_SCALE = "The house number is on a county's own scale: the middle of its mile is given"
_SUBDIVISION = "The first number is a lot in a subdivision: the subdivision's entrance is given"
# The last place in a mile. Manitoba counts tens of metres, and the others two numbers to each 40 m.
_LAST_PLACE = {"AB": 80, "SK": 80, "MB": 165}
_STEP_M = {"AB": MILE_M / 80, "SK": MILE_M / 80, "MB": 10.0}
# Round Rocky View, Bighorn and Westlock, whose places run higher: the section lines north, and west
_OWN_SCALE_LINES = {*range(6 * 20, 6 * 35), *range(6 * 56, 6 * 68)}
_OWN_SCALE_WEST = {"W4": range(6 * 22, 6 * 30), "W5": range(6 * 13)}


@dataclass(frozen=True)
class Address:
    """`place` is the last digits of the house's `number`, and the rest name the cross road of `crossing`.

    `way` is N, W or E: that in which the numbers rise along its road, whose `letter` is as in `524A`.
    """

    crossing: Crossing
    number: str
    place: int
    way: str
    letter: str = ""
    kind: ClassVar[str] = "address"

    def __str__(self) -> str:
        crossing = self.crossing
        if self.way == "N":
            return f"{self.number} {crossing.north_south(self.letter)}{crossing.ending}"
        meridian = f" {self.way}1" if crossing.province == "MB" else f" {crossing.meridian}"
        # Saskatchewan's six digits begin with the meridian, unless they could be Alberta's three and three.
        is_told = crossing.province == "SK" and len(self.number) == 6 and self.number[3] != "0"
        is_told &= self.is_on_scale and crossing.north not in _OWN_SCALE_LINES
        return f"{self.number} {crossing.east_west(self.letter)}{meridian * (not is_told)}"

    @property
    def is_on_scale(self) -> bool:
        return self.place <= _LAST_PLACE[self.crossing.province]

    @property
    def is_usual(self) -> bool:
        """Whether houses there have such numbers."""
        _, meridian, north, west = self.crossing
        return self.is_on_scale or (north in _OWN_SCALE_LINES and west in _OWN_SCALE_WEST.get(meridian, ()))

    @property
    def spot(self) -> Spot:
        along_m = max(self.place * _STEP_M[self.crossing.province], 1.0) if self.is_on_scale else MILE_M / 2
        across_m = MILE_M / 2 * bool(self.letter)
        reach_m = abs(max(along_m, MILE_M - along_m) + 1j * across_m)
        if self.way == "N":
            return Spot(self.crossing, along_m, across_m, reach_m)
        # On a correction line the numbers count from the range roads of the township road's own township.
        return Spot(
            self.crossing, across_m or road_grid.HAIR_M, along_m * (-1 if self.way == "E" else 1), reach_m
        )


def find(capitals: str, meridian: str | None) -> Mention | None:
    if on_highway := _ON_HIGHWAY.search(capitals):
        return Mention([on_highway.span()], NotDLSError(_HIGHWAY))
    roads = road_text.roads_in(capitals)
    for road in roads:
        house = _HOUSE.search(capitals, max(road.span[0] - 30, 0), road.span[0])
        if not house or any(
            start <= house.start("number") < end for start, end in (other.span for other in roads)
        ):
            continue
        # Four digits before a junction, or before a township, are more likely a year.
        if len(house["number"]) > 4 or (road.is_plain and not junctions.crossing_roads(roads)):
            return _mention(capitals, house, road, meridian)
    return None


def _mention(capitals: str, house: re.Match[str], road: Road, meridian: str | None) -> Mention:
    written, spans = road_text.written_meridian(without(capitals, [house.span(), road.span]))
    spans += [house.span(), road.span]
    try:
        if road.is_manitoban:
            names = _in_manitoba(house["number"], road, house["side"] or (written or " ")[0].strip())
        else:
            names = _further_west(house["number"], road, written)
    except DLSError as error:
        return Mention(spans, error.with_traceback(None))
    mention = road_text.chosen(names, spans, capitals, meridian)
    doubts = {junctions.LETTERED: review.ASSUMED} if road.letter else {}
    doubts |= {_SUBDIVISION: review.NEARBY} if house["lot"] else {}
    return mention._replace(notes=(*mention.notes, *doubts), review=tuple(doubts.values()))


def _in_manitoba(number: str, road: Road, side: str) -> list[Address]:
    cross, place = divmod(int(number.replace("-", "")), 1000)
    if place > _LAST_PLACE["MB"]:
        raise InvalidError(
            f"There is no house {number} in Manitoba: it ends in tens of metres along the mile, 000 to 165"
        )
    signs = {"W": 1, "E": -1}
    if road.side != "N":
        return [Address(Crossing("MB", "W1", cross, int(road.number) * signs[road.side]), number, place, "N")]
    ways = [side] if side else signs
    return [
        Address(Crossing("MB", "W1", int(road.number), cross * signs[way]), number, place, way)
        for way in ways
    ]


def _further_west(number: str, road: Road, written: str | None) -> list[Address]:
    """Every way to read an address in Alberta or Saskatchewan. A usual number leaves out the others."""
    splits = [tuple(number.split("-"))] if "-" in number else [(number[:-n], number[-n:]) for n in (2, 3)]
    names: list[Address] = []
    faults = []
    for cross, place in splits:
        try:
            names += _readings(cross, place, road, written)
        except DLSError as error:
            faults.append(error)
    if not names:
        fault = faults[-1 if len(number) > 5 else 0] if faults else "Saskatchewan's end in two digits"
        raise InvalidError(f"Cannot place house {number}, which should begin with its cross road. {fault}")
    names = [name for name in names if name.is_usual] or names
    # The dash stays only where the same words would otherwise name two places.
    undashed = [replace(name, number=name.number.replace("-", "")) for name in names]
    texts = list(map(str, undashed))
    return [
        name if "-" in number or texts.count(str(plain)) > 1 else plain
        for name, plain in zip(names, undashed)
    ]


def _readings(cross: str, place: str, road: Road, written: str | None) -> Iterator[Address]:
    east_west, north_south = (road.number, cross) if road.side == "N" else (cross, road.number)
    north = road_text.township_count(east_west).lines
    count = road_text.range_count(north_south, north)
    for province, meridian in road_text.counts_from(count, written):
        if province == "AB" or len(place) == 2:
            crossing = Crossing(province, meridian, north, count.lines)
            yield Address(
                crossing, f"{cross}-{place}", int(place), "W" if road.side == "N" else "N", road.letter
            )


def place(model: Model, names: Sequence[Address]) -> list[Site | DLSError]:
    return [
        site
        if isinstance(site, DLSError)
        else site._replace(notes=(_TO_THE_MILE if name.is_on_scale else _OFF_THE_SCALE, *site.notes))
        for name, site in zip(names, road_grid.sites(model, [name.spot for name in names]))
    ]
