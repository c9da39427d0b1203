"""Columns of text, kept as codes until they are wanted: joining a million strings in Python is slow."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from ..legal.parcel import LAST_TOWNSHIP, MERIDIANS, Parcel
from ..survey.parcels import PART_SHAPES, RANGE_A, TOWNSHIP_A, ParcelNumbers
from ..survey.sheets import SLOTS, Bools, Ints

NOTHING = -1
SEPARATOR = "; "


class Segment(NamedTuple):
    """Row by row, `table[code]`, or no text where the code is `NOTHING`."""

    table: Sequence[str] | TextColumn
    codes: Ints


class TextColumn(NamedTuple):
    """Each row is its segments end to end. With `trim`, a last `SEPARATOR` is dropped.

    With `blank_is_null`, a table is to hold a null for an empty text.
    """

    segments: Sequence[Segment]
    trim: bool = False
    blank_is_null: bool = False

    def replaced(self, rows: Sequence[int], texts: Sequence[str]) -> TextColumn:
        """The column with other texts in some rows."""
        new = at_rows(rows, texts, len(self.segments[0].codes))
        kept = [
            Segment(table, np.where(new.codes == NOTHING, codes, NOTHING)) for table, codes in self.segments
        ]
        return self._replace(segments=[*kept, new])

    def take(self, rows: Ints | Bools) -> TextColumn:
        return self._replace(segments=[Segment(table, codes[rows]) for table, codes in self.segments])

    def tolist(self) -> list[str]:
        columns = []
        for table, codes in self.segments:
            strings = [*(table.tolist() if isinstance(table, TextColumn) else table), ""]
            columns.append([strings[code] for code in codes.tolist()])
        rows = columns[0] if len(columns) == 1 else list(map("".join, zip(*columns)))
        return [row.removesuffix(SEPARATOR) for row in rows] if self.trim else rows


def coded(table: Sequence[str], codes: Ints) -> TextColumn:
    return TextColumn([Segment(table, codes)])


def where(condition: Bools, text: str) -> Segment:
    return Segment([text], condition.astype(np.int64) - 1)


def at_rows(rows: Ints | Sequence[int], texts: Sequence[str] | TextColumn, size: int) -> Segment:
    """Texts for only some rows of a column."""
    codes = np.full(size, NOTHING)
    codes[np.asarray(rows, dtype=np.int64)] = np.arange(len(rows))
    return Segment(texts, codes)


@cache
def _name_tables() -> tuple[list[str], list[str], list[str]]:
    parts = [str(Parcel("W1", 1, 1, 1, **shape)).removesuffix("1-1-1-W1") for shape in PART_SHAPES]
    sections = [f"{part}{section}-" if section else "" for part in parts for section in range(37)]
    townships = [f"{number}{letter}-" for number in range(LAST_TOWNSHIP + 1) for letter in ("", "A")]
    ranges = [f"{n}{letter}-{name}" for name in MERIDIANS for n in range(SLOTS + 1) for letter in ("", "A")]
    return sections, townships, ranges


def legal(names: ParcelNumbers, shown: Bools | None = None) -> TextColumn:
    """Canonical text, for the rows that are `shown`."""
    codes = (
        names.part * 37 + names.section,
        names.township * 2 + (names.letter == TOWNSHIP_A),
        (names.meridian * (SLOTS + 1) + names.range) * 2 + (names.letter == RANGE_A),
    )
    masked = codes if shown is None or shown.all() else [np.where(shown, code, NOTHING) for code in codes]
    return TextColumn([Segment(*pair) for pair in zip(_name_tables(), masked)])


def named_parcels(column: TextColumn) -> tuple[Ints, ParcelNumbers]:
    """The way back from `legal`: the rows whose text it wrote, and their numbers."""
    codes = np.full((3, len(column.segments[0].codes)), NOTHING, dtype=np.int64)
    for table, own in column.segments:
        for place, names in enumerate(_name_tables()):
            if table is names:
                np.maximum(codes[place], own, out=codes[place])
    rows = np.flatnonzero(codes[0] != NOTHING)
    part, section = np.divmod(codes[0, rows], 37)
    (township, range_), (township_a, range_a) = np.divmod(codes[1:, rows], 2)
    meridian, range_ = np.divmod(range_, SLOTS + 1)
    letter = township_a * TOWNSHIP_A + range_a * RANGE_A
    return rows, ParcelNumbers(meridian, township, range_, letter, section, part)
