"""Why a parcel has no land, or a point no parcel, in words."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..legal.parcel import LAST_RANGE, MERIDIAN_NAMES, MERIDIANS, Parcel
from . import inverse
from .land import Land
from .meridians import CLOSING
from .parcels import OTHER_LETTER, PLAIN, Parcels
from .sheets import OLDER
from .systems import OPEN_ENDED_LAST_RANGE, PUBLISHED_LETTERED_RANGES, PUBLISHED_LETTERED_TOWNSHIPS

_UNSURE = "cannot be placed with confidence: the rules of the survey do not give it. Look it up on the township plan"


def why_no_land(land: Land, parcel: Parcel) -> str:
    """The reason for a parcel that has no pieces."""
    township = replace(parcel, section=None, lsd=None, parts=(), section_letter="")
    section = replace(parcel, lsd=None, parts=())
    tp, rge = (
        f"Township {parcel.township}{parcel.township_letter}",
        f"Range {parcel.range}{parcel.range_letter}",
    )
    if parcel.section_letter:
        return f"The lettered section {section} {_UNSURE}"

    last = OPEN_ENDED_LAST_RANGE.get(parcel.meridian, LAST_RANGE)
    if parcel.range > last:
        return (
            f"The ranges of the {MERIDIAN_NAMES[parcel.meridian]} end with Range {last}; {rge} lies beyond it"
        )

    arrays = Parcels.of([township, section])
    township_exists, section_exists = land.pieces(arrays).counts > 0
    if arrays.letter[0] != PLAIN and not township_exists:
        published = (parcel.township_letter and parcel.township in PUBLISHED_LETTERED_TOWNSHIPS) or (
            parcel.range_letter and parcel.range in PUBLISHED_LETTERED_RANGES
        )
        if published or arrays.letter[0] == OTHER_LETTER:
            return f"The lettered township {township} {_UNSURE}"
        return f"There is no township {township}: a letter marks land left where two systems meet, and none is here"

    missing = rge if not township_exists else str(parcel) if section_exists else f"section {parcel.section}"
    sheet, _, township_id = arrays.places()
    if land.near_meridian[township_id[0]] and _passes_meridian(land, parcel, int(sheet[0])):
        ranges = Parcels.of(replace(township, range=number) for number in range(1, LAST_RANGE + 1))
        last = int(land.pieces(ranges).owner.max()) + 1
        closing = MERIDIAN_NAMES[MERIDIANS[CLOSING[MERIDIANS.index(parcel.meridian)]]]
        return f"Range {last} ends at the {closing} in {tp}; {missing} lies beyond it"
    if not township_exists:
        return f"There is no township {township}: the townships of an older system of survey cover its ground"
    return f"{tp}, {rge}, {parcel.meridian} is cut short by an older system of survey; {missing} lies beyond the cut"


def _passes_meridian(land: Land, parcel: Parcel, sheet: int) -> bool:
    """Whether it is the closing meridian that takes a parcel, rather than an older system."""
    if OLDER[sheet] or not land.near_older[Parcels.of([parcel]).places()[2][0]]:
        return True
    east, west, south, north = land.uncut(Parcels.of([parcel]))[0]
    crossing = land.meridians.crossing(np.array([sheet]), np.array([(south + north) / 2]))[0]
    return bool(west < crossing + 2 if parcel.meridian == "E1" else east > crossing - 2)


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
