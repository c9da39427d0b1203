"""Many parcels at once, as arrays. One parcel is an array of one."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from ..geodesy.spheroid import Floats
from ..legal.parcel import MERIDIANS, PARTS, QUARTERS, Parcel, snake_place
from . import sheets
from .sheets import Ints

# Which number carries the A. Any other lettering names no land that the rules give.
PLAIN, TOWNSHIP_A, RANGE_A, OTHER_LETTER = range(4)
_LETTERS = {("", "", ""): PLAIN, ("A", "", ""): TOWNSHIP_A, ("", "A", ""): RANGE_A}

# The common parts of a section, by code: the whole, 16 LSDs, 4 quarters and 4 halves.
WHOLE = 0
FIRST_QUARTER = 17
PART_SHAPES: list[dict[str, Any]] = [
    {},
    *({"lsd": lsd} for lsd in range(1, 17)),
    *({"parts": (part,)} for part in (*QUARTERS, *(half for half in PARTS if half not in QUARTERS))),
]
PART_BOXES = np.array([Parcel("W1", 1, 1, 1, **shape).box for shape in PART_SHAPES])
# By section number, with 0 for a whole township
TIER, COLUMN = np.array([(0, 0)] + [snake_place(number, 6) for number in range(1, 37)]).T


class Parcels(NamedTuple):
    """`meridian` is a place in `MERIDIANS`, `section` is 0 for a township, and `box` is `Parcel.box`."""

    meridian: Ints
    township: Ints
    range: Ints
    letter: Ints
    section: Ints
    box: Floats

    @classmethod
    def of(cls, parcels: Iterable[Parcel]) -> Parcels:
        parcels = list(parcels)
        rows = [
            (
                MERIDIANS.index(parcel.meridian),
                parcel.township,
                parcel.range,
                _LETTERS.get(
                    (parcel.township_letter, parcel.range_letter, parcel.section_letter), OTHER_LETTER
                ),
                parcel.section or 0,
            )
            for parcel in parcels
        ]
        meridian, township, range_, letter, section = np.array(rows, dtype=np.int64).reshape(-1, 5).T
        boxes = np.array([parcel.box for parcel in parcels]).reshape(-1, 4)
        return cls(meridian, township, range_, letter, section, boxes)

    @property
    def size(self) -> int:
        return len(self.meridian)

    def take(self, which: Any) -> Parcels:
        return Parcels(*(field[which] for field in self))

    def places(self) -> tuple[Ints, Ints, Ints]:
        """Each parcel's sheet, slot and township id. An older township keeps the plain name."""
        slot, row = sheets.slot_of(self.meridian, self.range), sheets.row_of(self.township)
        newer = sheets.sheet_of(self.meridian, 0, self.township)
        has_older = sheets.SYSTEM[sheets.township_id(newer + sheets.BANDS, row, slot)] > 0
        sheet = newer + sheets.BANDS * (has_older & (self.letter == PLAIN))
        return sheet, slot, sheets.township_id(sheet, row, slot)


class ParcelNumbers(NamedTuple):
    """Townships, sections and their common parts, which integers alone can name. `part` is a part's code."""

    meridian: Ints
    township: Ints
    range: Ints
    letter: Ints
    section: Ints
    part: Ints

    @property
    def size(self) -> int:
        return len(self.meridian)

    def take(self, which: Any) -> ParcelNumbers:
        return ParcelNumbers(*(field[which] for field in self))

    def keys(self) -> Ints:
        """One number for each name."""
        key = self.meridian.astype(np.int64)  # numpy's default integer may have only 32 bits
        for field in self[1:]:
            key = key * 256 + field
        return key

    def parcels(self) -> Parcels:
        return Parcels(*self[:5], PART_BOXES.T.take(self.part, axis=1).T)

    def parcel(self, row: int) -> Parcel:
        meridian, township, range_, letter, section, part = (int(field[row]) for field in self)
        return Parcel(
            MERIDIANS[meridian],
            township,
            range_,
            section or None,
            township_letter="A" if letter == TOWNSHIP_A else "",
            range_letter="A" if letter == RANGE_A else "",
            **PART_SHAPES[part],
        )
