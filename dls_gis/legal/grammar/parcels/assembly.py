"""Groups of fields to parcels."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

from ....errors import IncompleteError, InvalidError
from ...agreement import is_manitoba
from ...evidence import region_of
from ...limits import FIRST_TOWNSHIP_E2, LAST_LONE_TOWNSHIP, MAX_PARCELS, check_range, last_range
from ...parcel import Parcel
from ..model import Level, Number, Reading, ambiguous
from ..vocabulary import QUADRANTS
from .grouping import Group
from .subdivisions import Subdivision, read_subdivisions


def assemble(groups: list[Group], reading: Reading) -> list[Parcel]:
    """The groups' parcels in the order written, each once."""
    for group in groups:
        _check_complete(group)
    plans = [(group, read_subdivisions(group.within, reading)) for group in groups]
    count = sum(
        len(subdivisions) * len(_sections(group)) * len(_townships(group)) * len(_ranges(group))
        for group, subdivisions in plans
    )
    if count > MAX_PARCELS:
        raise InvalidError(f"The text names over {MAX_PARCELS:,} parcels, the limit: split it, or use grid")
    parcels: dict[Parcel, None] = {}
    for (group, subdivisions), meridian in zip(plans, _meridians(groups, reading)):
        section = group.whole.get(Level.SECTION)
        if section and group.within and len(section.numbers) > 1 and not section.is_plural:
            reading.note("The quarter, half or LSD is read as applying to each section listed")
        for township, range_ in product(_townships(group), _ranges(group)):
            settled = _settle_meridian(meridian, township.value, range_.value, reading)
            if meridian not in ("W", "1") and Level.MERIDIAN in group.whole:
                reading.shows.add(region_of(settled))
            for number, subdivision in product(_sections(group), subdivisions):
                parcels[_parcel(settled, township, range_, number, subdivision, reading)] = None
    return list(parcels)


def _sections(group: Group) -> tuple[Number | None, ...]:
    return group.whole[Level.SECTION].numbers if Level.SECTION in group.whole else (None,)


def _townships(group: Group) -> tuple[Number, ...]:
    return group.whole[Level.TOWNSHIP].numbers


def _ranges(group: Group) -> tuple[Number, ...]:
    return group.whole[Level.RANGE].numbers


def _check_complete(group: Group) -> None:
    needed = [Level.SECTION] * bool(group.within) + [Level.TOWNSHIP, Level.RANGE]
    missing = [level.noun for level in needed if level not in group.whole]
    if missing:
        raise IncompleteError(f"The text gives no {' or '.join(missing)}: a whole one is like NE-16-23-17-W4")


def _meridians(groups: list[Group], reading: Reading) -> Iterator[str]:
    """Each group's meridian: its own, the caller's, or that of a neighbouring township named next to it."""
    written = [group.whole[Level.MERIDIAN].name if Level.MERIDIAN in group.whole else "" for group in groups]
    for place, group in enumerate(groups):
        if not written[place]:
            beside = {
                written[other]
                for other in (place - 1, place + 1)
                if 0 <= other < len(groups) and written[other] and _are_neighbours(group, groups[other])
            }
            if len(beside) != 1 and "undecided" not in reading.shows:
                reading.shows.add("omitted")
            if len(beside) == 1:
                written[place] = beside.pop()
                reading.note("A parcel with no meridian is given that of its neighbour in the text")
            elif not reading.meridian:
                township, range_ = _townships(group)[0], _ranges(group)[0]
                raise IncompleteError(
                    f"The text gives no meridian for township {township}, range {range_}: "
                    "add it, as in W4, or give a meridian for all that lack one"
                )
        yield written[place] or str(reading.meridian)


def _are_neighbours(one: Group, other: Group) -> bool:
    return all(abs(of(one)[0].value - of(other)[0].value) <= 1 for of in (_townships, _ranges))


def _settle_meridian(written: str, township: int, range_: int, reading: Reading) -> str:
    """The canonical meridian for what was written, which may lack its side or its number."""
    supplied = reading.meridian or ""
    if written == "W":
        is_far_north = township > LAST_LONE_TOWNSHIP
        reading.shows |= {"western"} if is_far_north else {"lone_west", "undecided"}
        if supplied.startswith("W"):
            return supplied
        if (is_far_north or reading.habits.doubts_lone_west) and "MB" not in reading.provinces:
            reading.assume("A lone W is read as W1, as in Manitoba, but its number may have been cut off")
        else:
            reading.note("A lone W is read as west of the Principal Meridian, as in Manitoba")
        return "W1"
    if written == "E":
        choices = ["E1", "E2"] if township >= FIRST_TOWNSHIP_E2 else ["E1"]
    elif written == "1":
        choices = ["W1", "E1"]
    elif written == "2" and supplied == "E2":
        return supplied
    else:
        return f"W{written}" if written[0].isdigit() else written
    if supplied in choices:
        return supplied
    possible = [choice for choice in choices if range_ <= last_range(choice, township)]
    if len(possible) > 1:
        raise ambiguous(*(f"in township {township}-{range_}-{choice}" for choice in possible))
    return (possible or choices)[0]


def _parcel(
    meridian: str,
    township: Number,
    range_: Number,
    section: Number | None,
    within: Subdivision,
    reading: Reading,
) -> Parcel:
    for noun, number in (("township", township), ("range", range_), ("section", section)):
        if number and number.letter not in ("", "A"):
            raise InvalidError(f"There is no {noun} {number}: the only letter that one may carry is A")
    parts, lsd = within
    if lsd and lsd.letter:
        if lsd.letter not in QUADRANTS:
            raise InvalidError(f"There is no quadrant {lsd.letter} of an LSD: they run from A to D")
        if is_manitoba(meridian, range_.value):
            parts = (*parts, QUADRANTS[lsd.letter])
        else:
            parts = ()
            reading.note(
                f"The letter {lsd.letter} is read as a quadrant only in Manitoba: the whole LSD is given"
            )
    return check_range(
        Parcel(
            meridian,
            township.value,
            range_.value,
            section.value if section else None,
            lsd.value if lsd else None,
            parts,
            township.letter,
            range_.letter,
            section.letter if section else "",
        )
    )
