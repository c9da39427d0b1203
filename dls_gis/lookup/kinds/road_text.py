"""How the names of rural roads are spelt, and choosing among the places that they may mean."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple, Protocol

from ...errors import AmbiguousError, DLSError, InvalidError
from ...legal.agreement import PROVINCES
from ...legal.parcel import LAST_RANGE, LAST_TOWNSHIP
from . import road_grid
from .protocol import Mention
from .road_grid import MERIDIANS_OF, Spot
from .surroundings import blanked, named_provinces

_ROAD = r"(?:ROAD|RD)\b\.?|(?:ROAD|RD)(?=\d)"
_WORD = rf"(?P<bare>)[-. ]{{0,2}}(?P<word>{_ROAD}|R)?"
_NUMBER = r"[-:# ]{0,3}(?:NO\.? ?)?(?P<number>\d{1,3}[-.]\d|\d{2,4})"
_NUMBER += r"(?:(?P<letter>[A-D])| (?P<spaced>[AB])(?![\w.]))?"
_NUMBER += r"(?![\d/]\d|\d|[-.]\d|[A-VX-Z]|W(?![1-6]))"
_EAST_WEST = re.compile(
    rf"(?<![A-Z])(?:(?:TOWN ?SHIP|TWNSHP|TWNSP|TWSP|TWNP|TSHP|TWP|TWN|TP){_WORD}"
    rf"|T\.? ?R(?:D|OAD)?\.?){_NUMBER}"
)
_NORTH_SOUTH = re.compile(rf"(?<![A-Z])(?:(?:RANGE|RNGE|RGE|RNG|RG){_WORD}|R[./]? ?R(?:D|OAD)?\.?){_NUMBER}")
_MANITOBAN = re.compile(
    r"(?P<other>\b(?:PROVINCIAL|PROV\.?|COUNTY|CO\.?|GRID|TOWNSHIP|TWP\.?|RANGE|RGE\.?"
    r"|HIGHWAY|HWY\.?|PR|PTH) )?"
    rf"(?<![A-Z\d])(?<!\d[-./])(?P<before>(?:MILE )?(?:{_ROAD})[# ]{{0,2}}|MILE )?(?P<number>\d{{1,3}})[- ]?"
    rf"(?P<side>NORTH|EAST|WEST|[NEW])\b(?!\.? (?:OF|FROM)\b)(?P<after> (?:{_ROAD})(?![# ]*\d))?"
)
_ORDINALS = {"FIRST": 1, "PRINCIPAL": 1, "SECOND": 2, "THIRD": 3, "FOURTH": 4, "FIFTH": 5, "SIXTH": 6}
_MERIDIAN = re.compile(
    r"(?<![A-Z])(?P<side>WEST|EAST|[WE])\.?[- ]?(?:OF (?:THE )?)?"
    rf"(?P<number>\d(?![\d.]\d|\d|\.? ?(?:KM|MI))(?:ST|ND|RD|TH)?|P(?=\.?M)|{'|'.join(_ORDINALS)})"
    r"(?:\.? ?(?:MERIDIAN|MER|M))?(?![A-Z\d])"
)
# Around Bonnyville and Cold Lake, Range Road 462 is W4, Range 6, mile 2.
_BONNYVILLE_LINES = range(6 * 54, 6 * 75)
HOW_TO_CHOOSE = 'Write the one that is meant. Or give the meridian: --meridian {0}, or meridian="{0}"'


class Road(NamedTuple):
    """A road as it is written. `side` is N for one that runs east and west, and otherwise W or E.

    `is_plain` tells that it is called a road, and `is_manitoban` that it is named as in Manitoba.
    """

    span: tuple[int, int]
    side: str
    number: str
    letter: str
    is_plain: bool
    is_manitoban: bool


class Count(NamedTuple):
    """A road's section lines from the border or the meridian, and the meridian if its number gives one."""

    lines: int
    meridian: str | None = None


class Spotted(Protocol):
    @property
    def kind(self) -> str: ...

    @property
    def spot(self) -> Spot: ...


def roads_in(capitals: str) -> list[Road]:
    """In the order of the text."""
    roads = [
        Road(
            match.span(),
            side,
            re.sub(r"\D", "", match["number"]),
            match["letter"] or match["spaced"] or "",
            match["bare"] is None or bool(match["word"]),
            False,
        )
        for side, pattern in (("N", _EAST_WEST), ("W", _NORTH_SOUTH))
        for match in pattern.finditer(capitals)
    ]
    return sorted(roads) or [
        Road(
            match.span(), match["side"][0], match["number"], "", bool(match["before"] or match["after"]), True
        )
        for match in _MANITOBAN.finditer(capitals)
        if not match["other"]
    ]


def written_meridian(capitals: str) -> tuple[str | None, list[tuple[int, int]]]:
    """The first meridian that a text gives, and where it gives that one."""
    found = []
    for match in _MERIDIAN.finditer(blanked(capitals)):
        number = _ORDINALS.get(match["number"]) or match["number"][0].replace("P", "1")
        found.append((f"{match['side'][0]}{number}", match.span()))
    return (found[0][0], [span for name, span in found if name == found[0][0]]) if found else (None, [])


def township_count(number: str) -> Count:
    township, mile = divmod(int(number), 10)
    if not 1 <= township <= LAST_TOWNSHIP or mile > 5:
        raise InvalidError(
            f"There is no Township Road {number}: it is a township's number, then a mile from 0 to 5"
        )
    return Count(6 * (township - 1) + mile)


def range_count(number: str, north: int) -> Count:
    """`north` is the count of the township road that it meets."""
    meridian, digits = None, number
    if len(number) == 4 and number[0] in "123456":
        meridian, digits = f"W{number[0]}", number[1:]
    elif len(number) == 3 and number[0] == "4" and north in _BONNYVILLE_LINES:
        meridian, digits = "W4", number[1:]
    range_, mile = divmod(int(digits), 10)
    if not 1 <= range_ <= LAST_RANGE or mile > 5:
        raise InvalidError(
            f"There is no Range Road {number}: it is a range's number, then a mile from 0 to 5"
        )
    return Count(6 * (range_ - 1) + mile, meridian)


def counts_from(count: Count, written: str | None) -> list[tuple[str, str]]:
    """The provinces and meridians that a range road may belong to."""
    if count.meridian and written and written != count.meridian:
        raise InvalidError(
            f"The range road's number puts it in {count.meridian}, and the text says {written}"
        )
    meridian = count.meridian or written
    found = [(name, each) for name in ("AB", "SK") for each in MERIDIANS_OF[name] if meridian in (None, each)]
    if not found:
        raise InvalidError(f"There are no range roads in {meridian}: they are in W1 to W6")
    return found


def chosen(
    names: Sequence[Spotted], spans: list[tuple[int, int]], capitals: str, meridian: str | None
) -> Mention:
    """The one of `names` that a text means. `meridian` is one that was supplied, where the text has none."""
    if meridian and len(names) > 1:
        supplied = [name for name in names if meridian_of(name) == meridian]
        if not supplied and len({meridian_of(name) for name in names}) > 2:
            return Mention(
                spans, InvalidError(f"There are no range roads in {meridian}: they are in W1 to W6")
            )
        names = supplied or names
    remarks: tuple[str, ...] = ()
    if len(names) > 1:
        named = named_provinces(capitals)
        real = [
            name for name, exists in zip(names, road_grid.existing([name.spot for name in names])) if exists
        ]
        real = [name for name in real if name.spot.crossing.province in named] or real
        if len(real) == 1 and len({meridian_of(name) for name in names}) > 1:
            province = PROVINCES[real[0].spot.crossing.province]
            remarks = (f"No meridian is given, and in {province} only {meridian_of(real[0])} has this place",)
        names = real or names[:1]
    if len(names) > 1:
        return Mention(spans, _ambiguity(names))
    return Mention(spans, (names[0],), (names[0].spot.crossing.province,), remarks)


def meridian_of(name: Spotted) -> str:
    crossing = name.spot.crossing
    is_east = crossing.west < 0 or (crossing.west == 0 and name.spot.west_m < 0 and name.kind == "address")
    return "E1" if is_east and crossing.province == "MB" else crossing.meridian


def _ambiguity(names: Sequence[Spotted]) -> DLSError:
    meridians = list(dict.fromkeys(map(meridian_of, names)))
    listed = " or ".join(
        f'"{name}" ({PROVINCES[name.spot.crossing.province]}'
        + (")" if str(name).endswith(meridian_of(name)) else f", {meridian_of(name)})")
        for name in names
    )
    if len(meridians) == 1:
        message = f"The house number can be split in two ways: {listed}. Write the one that is meant"
    else:
        message = f"No meridian is given, so this may be {listed}. {HOW_TO_CHOOSE.format(meridians[0])}"
    return AmbiguousError(message, candidates=tuple(map(str, names)))
