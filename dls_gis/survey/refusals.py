"""Why a parcel has no land, or a point no parcel, in words."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..legal.parcel import LAST_RANGE, MERIDIAN_NAMES, MERIDIANS, Parcel
from . import inverse
from .land import Land
from .meridians import CLOSING
from .parcels import OTHER_LETTER, PART_BOXES, PLAIN, TIER, WHOLE, Names, Parcels
from .sheets import Bools, Ints
from .systems import OPEN_ENDED_LAST_RANGE, PUBLISHED_LETTERED_RANGES, PUBLISHED_LETTERED_TOWNSHIPS

_UNSURE = "cannot be placed with confidence, as the rules of the survey do not give it. See the township plan"


def why_no_land(land: Land, parcels: Sequence[Parcel]) -> list[str]:
    """The reason for each of some parcels that have no pieces."""
    arrays = Parcels.of(parcels)
    sections = arrays._replace(box=PART_BOXES[np.full(arrays.size, WHOLE)])
    has_section = land.pieces(sections).counts > 0
    has_township = _townships_exist(land, arrays.meridian, arrays.township, arrays.range, arrays.letter)
    last_range = np.where(_pass_meridian(land, arrays, has_township), _last_ranges(land, arrays), 0)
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


def _townships_exist(land: Land, meridian: Ints, township: Ints, range_: Ints, letter: Ints) -> Bools:
    distinct, back = np.unique([meridian, township, range_, letter], axis=1, return_inverse=True)
    whole = np.zeros(distinct.shape[1], dtype=np.int64)
    names = Names._make([*distinct, whole, whole])
    return np.asarray(land.pieces(names.parcels()).counts[back.ravel()] > 0)


def _last_ranges(land: Land, parcels: Parcels) -> Ints:
    rows, back = np.unique([parcels.meridian, parcels.township], axis=1, return_inverse=True)
    meridian, township = np.repeat(rows, LAST_RANGE, axis=1)
    ranges = np.tile(np.arange(1, LAST_RANGE + 1), rows.shape[1])
    exist = _townships_exist(land, meridian, township, ranges, np.full(len(ranges), PLAIN))
    return np.asarray((ranges * exist).reshape(-1, LAST_RANGE).max(axis=1)[back.ravel()])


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
