"""A column's units and quarter units, read and placed on arrays. The rest are read text by text."""

from __future__ import annotations

import re
import string
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...datums import nad27
from ...legal import review
from ...shapes.arrays import Shapes
from ...survey.sheets import Bools, Ints
from .. import notes
from ..results import Results
from ..text_columns import TextColumn, where
from . import nts, nts_grid
from .nts_grid import LEVELS, Numbers

_WIDTH = 32
_SHORTEST = len("d9A93P1")
_PATTERNS = [re.compile(f" *{pattern} *") for pattern in (nts.SMALLEST_FIRST, nts.LARGEST_FIRST)]
# Texts that differ only in their digits and letters have one layout.
_TO_LAYOUT = bytes.maketrans(
    (string.digits + string.ascii_letters + "\0").encode(), b"9" * 10 + b"A" * 52 + b"?"
)
_MASKS = ((np.arange(_WIDTH) < np.arange(_WIDTH + 1)[:, None]) * np.uint8(255)).view(np.uint64)
_MIX = np.array([0x9E3779B97F4A7C15, 0xC2B2AE3D27D4EB4F, 0x165667B19E3779F9, 0x27D4EB2F165667C5], np.uint64)


class Units(NamedTuple):
    """Those in the `rows` of a column, and whether each was written as a well."""

    rows: Ints
    numbers: Numbers
    is_well: Bools

    @property
    def side(self) -> Ints:
        """In quarter units."""
        return np.asarray(1 + (self.numbers.quarter == 0))

    def results(self) -> Results:
        """In a ground model's degrees."""
        (column, row), side = self.numbers.corner(), self.side
        lon, lat = nts_grid.position(column + side / 2, row + side / 2)
        outside, size = ~nts_grid.in_bc(lon, lat), len(lon)
        outside[outside] = ~nts_grid.touches_bc(column[outside], row[outside], side[outside], side[outside])
        said = notes.sentences((self.is_well, nts.BOTTOM_HOLE), (outside, nts_grid.OUTSIDE_BC))
        return Results(
            self.numbers.legal(),
            lon,
            lat,
            np.full(size, nad27.ACCURACY_M),
            np.full(size, notes.OK),
            TextColumn(said or [where(outside, "")], trim=True),
            outside * review.bits([review.THEORETICAL]),
        )

    def shapes(self) -> Shapes:
        return nts_grid.quarter_units(*self.numbers.corner(), self.side)


def read(data: bytes, starts: Ints) -> Units:
    """From texts end to end, and where each starts."""
    lengths = np.diff(starts)
    lengths[(lengths > _WIDTH) | (lengths < _SHORTEST)] = 0
    data += bytes(_WIDTH)
    classes = np.frombuffer(data.translate(_TO_LAYOUT), dtype=np.uint8)
    layouts = np.lib.stride_tricks.sliding_window_view(classes, _WIDTH)[starts[:-1]].view(np.uint64)
    layouts &= _MASKS.take(lengths, axis=0)
    keys = layouts @ _MIX
    distinct = np.unique(keys)
    layout, example = distinct.searchsorted(keys), np.empty(len(distinct), dtype=np.int64)
    example[layout] = np.arange(len(keys))

    characters = np.frombuffer(data, dtype=np.uint8)
    fields, is_well = np.zeros((len(LEVELS), len(keys)), dtype=np.int16), np.zeros(len(keys), dtype=bool)
    for index, row in enumerate(example.tolist()):
        match = _match(layouts[row].tobytes())
        if match is None:
            continue
        rows = np.flatnonzero(layout == index)
        first = starts[rows]
        is_well[rows] = bool(match.groupdict().get("well") or match["event"])
        for field, level in zip(fields, LEVELS):
            number = np.zeros(len(rows), dtype=np.int16)
            for place in range(*match.span(level)):
                # The low bits of a digit are its value, and of a letter its place in the alphabet.
                number = number * 10 + (
                    characters[place:].take(first) & (15 if match[level][0] == "9" else 31)
                )
            field[rows] = number
    rows = np.flatnonzero(Numbers(*fields).exist())
    return Units(rows, Numbers(*fields.take(rows, axis=1).astype(np.int64)), is_well[rows])


@lru_cache(maxsize=4096)
def _match(layout: bytes) -> re.Match[str] | None:
    text = layout.rstrip(b"\0").decode("latin-1")
    matches = (pattern.fullmatch(text) for pattern in _PATTERNS)
    # Without a quarter or a slash, it is too like a description.
    return next((match for match in matches if match and (match["quarter"] or "/" in text)), None)
