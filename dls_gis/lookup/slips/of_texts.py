"""The slips of the pen that would turn a point's true description into the one that was written."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import combinations
from typing import Any, NamedTuple

from ...errors import DLSError
from ...legal.parcel import PARTS, QUARTERS, Parcel
from ...legal.read import parse

MERIDIAN, TOWNSHIP, RANGE, SECTION = "meridian", "township", "range", "section"
PART, SWAPPED = "part", "swapped"
# What each slip changes in a parcel
_FIELDS = {
    MERIDIAN: ("meridian",),
    TOWNSHIP: ("township", "township_letter"),
    RANGE: ("range", "range_letter"),
    SECTION: ("section", "section_letter"),
}
_NUMBERS = ("lsd", "section", "township", "range", "meridian")
# A longer text is prose, in which a number changed at random proves nothing.
_MOST_NUMBERS, _MOST_CHARACTERS = 8, 160


class Mend(NamedTuple):
    """The parcels that a text would name but for one slip."""

    cause: str
    parcels: tuple[Parcel, ...]


def of_parcels(written: Sequence[Parcel], at: Parcel) -> Iterator[Mend]:
    """Each mend that would bring one of the parcels onto the LSD `at`."""
    for parcel in written:
        faults = _faults(parcel, at)
        if faults == [PART]:
            changes = [(PART, other) for other in _other_parts(parcel, at)]
        elif len(faults) == 1:
            changes = [(faults[0], replace(parcel, **_values(at, faults[0])))]
        else:
            changes = [(SWAPPED, other) for other in _swaps(parcel) if faults and not _faults(other, at)]
        for cause, mended in changes:
            yield Mend(cause, tuple(_mended_alike(each, parcel, mended) for each in written))


def of_refused_text(text: str, at: Parcel, meridian: str | None) -> Iterator[Mend]:
    """For a text that names no parcel: a number out of its limits or its place, or a missing meridian."""
    numbers = list(re.finditer("[0-9]+", text))
    if len(numbers) > _MOST_NUMBERS or len(text) > _MOST_CHARACTERS:
        return
    # Wrong wherever it goes, so that the one fault that is left shows which number it stands for
    stand_in = min(set(range(1, 7)) - {_number(at, name) for name in _NUMBERS})
    for number in numbers:
        parcels = parcels_in(_respelt(text, {number: str(stand_in)}), meridian)
        if parcels and all(_faults(parcel, at) for parcel in parcels):
            mends = of_parcels(parcels, at)
            yield from (mend for mend in mends if _puts_right(mend, parcels, stand_in, int(number[0])))
    swaps = (_respelt(text, {one: other[0], other: one[0]}) for one, other in combinations(numbers, 2))
    for cause, parcels in (
        (MERIDIAN, parcels_in(text, at.meridian)),
        *((SWAPPED, parcels_in(spelling, meridian)) for spelling in swaps),
    ):
        if any(not _faults(parcel, at) for parcel in parcels):
            yield Mend(cause, parcels)


def _puts_right(mend: Mend, parcels: Sequence[Parcel], stand_in: int, written: int) -> bool:
    """Whether the mend changes the stand-in, and to another number than was written."""
    name = "lsd" if mend.cause == PART else mend.cause
    return name in _NUMBERS and any(
        _number(parcel, name) == stand_in and _number(mended, name) != written
        for parcel, mended in zip(parcels, mend.parcels)
    )


def parcels_in(text: object, meridian: str | None) -> tuple[Parcel, ...]:
    try:
        return parse(text, meridian).parcels
    except DLSError:
        return ()


def _respelt(text: str, changes: dict[re.Match[str], str]) -> str:
    for number in sorted(changes, key=lambda number: -number.start()):
        text = text[: number.start()] + changes[number] + text[number.end() :]
    return text


def _values(parcel: Parcel, cause: str) -> dict[str, Any]:
    return {name: getattr(parcel, name) for name in _FIELDS[cause]}


def _faults(parcel: Parcel, at: Parcel) -> list[str]:
    """The ways in which a parcel is not the LSD's."""
    causes = [MERIDIAN, TOWNSHIP, RANGE] + [SECTION] * (parcel.section is not None)
    faults = [cause for cause in causes if _values(parcel, cause) != _values(at, cause)]
    return faults + [PART] * (not _overlap(parcel, at))


def _overlap(parcel: Parcel, at: Parcel) -> bool:
    (east, west, south, north), (its_east, its_west, its_south, its_north) = parcel.box, at.box
    return east < its_west and its_east < west and south < its_north and its_south < north


def _other_parts(parcel: Parcel, at: Parcel) -> Iterator[Parcel]:
    """With one quarter, half or LSD changed for another of its kind."""
    others = [replace(parcel, lsd=at.lsd)] if parcel.lsd else []
    for place, part in enumerate(parcel.parts):
        kin = (other for other in PARTS if (other in QUARTERS) == (part in QUARTERS))
        # A half is likeliest to be mistaken for its opposite.
        for other in sorted(kin, key=lambda other: (other[0] in "NS") != (part[0] in "NS")):
            others.append(replace(parcel, parts=(*parcel.parts[:place], other, *parcel.parts[place + 1 :])))
    return (other for other in others if _overlap(other, at))


def _number(parcel: Parcel, name: str) -> int | None:
    if name == "meridian":
        return int(parcel.meridian[1]) if parcel.meridian[1].isdigit() else None
    number: int | None = getattr(parcel, name)
    return number


def _swaps(parcel: Parcel) -> Iterator[Parcel]:
    numbers = {name: number for name in _NUMBERS if (number := _number(parcel, name))}
    for one, other in combinations(numbers, 2):
        changed: dict[str, Any] = {one: numbers[other], other: numbers[one]}
        if "meridian" in changed:
            changed["meridian"] = f"{parcel.meridian[0]}{changed['meridian']}"
        with suppress(DLSError):
            yield replace(parcel, **changed)


def _mended_alike(other: Parcel, parcel: Parcel, mended: Parcel) -> Parcel:
    """Parcels that share a township, range or meridian share its slip. So do the parts of a section."""
    if other == parcel:
        return mended
    names = [name for fields in _FIELDS.values() for name in fields]
    changed = [name for name in names if getattr(parcel, name) != getattr(mended, name)]
    shares = all(getattr(other, name) == getattr(parcel, name) for name in changed)
    if not shares or parcel.lsd != mended.lsd:
        return other
    return replace(other, **{name: getattr(mended, name) for name in changed})
