"""Why a parcel has no land, or a point no parcel, in words."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from ..legal.parcel import LAST_RANGE, LAST_TOWNSHIP, MERIDIAN_NAMES, MERIDIANS, Parcel
from . import inverse
from .land import Land
from .meridians import CLOSING
from .parcels import OTHER_LETTER, PART_BOXES, PLAIN, TIER, WHOLE, ParcelNumbers, Parcels
from .sheets import Bools
from .systems import OPEN_ENDED_LAST_RANGE, PUBLISHED_LETTERED_RANGES, PUBLISHED_LETTERED_TOWNSHIPS

_UNSURE = "cannot be placed with confidence, as the rules of the survey do not give it. See the township plan"


def why_no_land(land: Land, parcels: Sequence[Parcel]) -> list[str]:
    """The reason for each of some parcels that have no pieces."""
    arrays = Parcels.of(parcels)
    sections = arrays._replace(box=PART_BOXES[np.full(arrays.size, WHOLE)])
    has_section = land.pieces(sections).counts > 0
    has_township, last_range = np.zeros(arrays.size, dtype=bool), np.zeros(arrays.size, dtype=np.int64)
    for meridian in set(arrays.meridian.tolist()):
        own, existing = arrays.meridian == meridian, _existing_townships(land, meridian)
        has_township[own] = existing[arrays.township[own], arrays.range[own], arrays.letter[own]]
        last_range[own] = (existing[arrays.township[own], :, PLAIN] * np.arange(LAST_RANGE + 1)).max(axis=1)
    last_range *= _pass_meridian(land, arrays, has_township)
    facts = (arrays.letter, has_township, has_section, last_range)
    return [_reason(*row) for row in zip(parcels, *(fact.tolist() for fact in facts))]


def _reason(parcel: Parcel, letter: int, has_township: bool, has_section: bool, last_range: int) -> str:
    township, range_ = f"{parcel.township}{parcel.township_letter}", f"{parcel.range}{parcel.range_letter}"
    name = f"Township {township}, Range {range_}, {parcel.meridian}"
    if parcel.section_letter:
        return f"The lettered section {parcel.section}{parcel.section_letter} of {name} {_UNSURE}"

    last = OPEN_ENDED_LAST_RANGE.get(parcel.meridian, LAST_RANGE)
    if parcel.range > last:
        return f"The {MERIDIAN_NAMES[parcel.meridian]} has {last} ranges; Range {range_} lies beyond them"

    if letter != PLAIN and not has_township:
        published = (parcel.township_letter and parcel.township in PUBLISHED_LETTERED_TOWNSHIPS) or (
            parcel.range_letter and parcel.range in PUBLISHED_LETTERED_RANGES
        )
        if published or letter == OTHER_LETTER:
            return f"The lettered {name} {_UNSURE}"
        return f"There is no {name}: a letter marks land left where two systems meet, and none is left there"

    missing = (
        str(parcel) if has_section else f"section {parcel.section}" if has_township else f"Range {range_}"
    )
    if last_range:
        closing = MERIDIAN_NAMES[MERIDIANS[CLOSING[MERIDIANS.index(parcel.meridian)]]]
        return f"Range {last_range} ends at the {closing} in Township {township}; {missing} lies beyond it"
    if not has_township:
        return f"There is no {name}: the townships of an older system of survey cover its ground"
    return f"{name} is cut short by an older system of survey; {missing} lies beyond the cut"


@lru_cache(maxsize=32)
def _existing_townships(land: Land, meridian: int) -> Bools:
    """By township, range and letter."""
    shape = LAST_TOWNSHIP + 1, LAST_RANGE + 1, OTHER_LETTER + 1
    township, range_, letter = np.indices(shape).reshape(3, -1)
    names = ParcelNumbers(np.full_like(letter, meridian), township, range_, letter, 0 * letter, 0 * letter)
    possible = (township > 0) & (range_ > 0)
    lettered = possible & (letter != PLAIN)
    possible[lettered] = land.near_older[names.take(lettered).parcels().places()[2]]
    possible[possible] = land.pieces(names.take(possible).parcels()).counts > 0
    return np.asarray(possible.reshape(shape))


def _pass_meridian(land: Land, parcels: Parcels, has_township: Bools) -> Bools:
    """Whether it is the closing meridian that takes each parcel, rather than an older system."""
    township = parcels.places()[2]
    passes = land.near_meridian[township]
    rows = np.flatnonzero(passes & land.near_older[township])
    least, greatest = land.meridians.cut(township[rows], TIER[parcels.section[rows]])
    asked = parcels.take(rows)
    asked.section[~has_township[rows]] = 0
    east, west, _, _ = land.uncut(asked).T
    passes[rows] = (west < least + 2) | (east > greatest - 2)
    return passes


def why_outside(land: Land, lons: list[float], lats: list[float]) -> list[str]:
    """The reason for each point beyond the survey, with a hint where a slip of the pen would explain it."""
    lon, lat = np.array(lons), np.array(lats)
    hints = np.full(len(lon), "", dtype=object)
    for hint, tried_lon, tried_lat in (
        ("latitude and longitude look swapped, and the longitude lacks its minus sign", -lat, lon),
        ("both signs look wrong: the latitude should be positive and the longitude negative", -lon, -lat),
        ("the latitude should be positive", lon, -lat),
        ("latitude and longitude look swapped", lat, lon),
        ("the longitude looks to lack its minus sign (west is negative)", -lon, lat),
    ):
        hints[inverse.find(land, tried_lon, tried_lat).inside] = f": {hint}"
    not_degrees = (hints == "") & ((np.abs(lat) > 90) | (np.abs(lon) > 360))
    hints[not_degrees] = ": these are not degrees, so give their coordinate system"
    return [
        f"Latitude {y:.9g}, longitude {x:.9g} is outside the Dominion Land Survey{hint}"
        for x, y, hint in zip(lons, lats, hints)
    ]
