"""What a result should say about where it lies, and the statuses of a batch."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

import numpy as np

from ..ground import borders
from ..ground.model import Model
from ..legal import review
from ..survey import sheets
from ..survey.land import SectionSquares
from ..survey.sheets import Bools, Ints
from ..survey.systems import PRINCE_ALBERT
from .text_columns import SEPARATOR, Segment, TextColumn, at_rows, where

STATUSES = ("ok", "empty", "ambiguous", "incomplete", "invalid", "not_dls", "outside")
OK = STATUSES.index("ok")

THEORETICAL = "The position is theoretical: no survey data is near, and the land may never have been surveyed"
NEVER_SURVEYED = "The position is theoretical: this land was never laid out in Dominion townships"
AT_THE_LIMIT = "The position is theoretical: the survey ends near here, and may not have reached this land"
THEORY_1908 = (
    "The position is theoretical: the 1908 book's, which lies hundreds of metres from the real parcel"
)
FRACTIONAL = "A fractional parcel, cut short by a meridian or by an older system of survey"
UNSURE_LETTERING = (
    "The lettered townships near Prince Albert cannot be placed with confidence: see the township plan"
)
SCATTERED = "The parcels lie far apart, and the point is on only one of them: give each its own row"
ON_ROAD = "On a road allowance: this is the parcel to its east or north"
_NEAR = "Nearer to the parcel's edge than the accuracy: it may be in "


@cache
def _near_prince_albert() -> Bools:
    near = np.zeros(len(sheets.SYSTEM), dtype=bool)
    for tract in PRINCE_ALBERT:
        near[sheets.tract_townships(tract, older=False)] = True
    return near


def about_places(
    model: Model, cells: SectionSquares, letter: Ints, survey: Ints, shown: Bools
) -> tuple[list[Segment], Ints]:
    """The notes on places, and their flags as `review.bits`. `survey` is from `Model.surveyed`."""
    theory = THEORY_1908 if model.datum == "1908" else THEORETICAL
    doubts = (
        (shown & (survey == borders.SURVEYED) & model.is_theoretical(cells), theory),
        (shown & (survey == borders.UNCERTAIN), AT_THE_LIMIT),
        (shown & (survey == borders.NEVER), NEVER_SURVEYED),
        (shown & (letter > 0) & _near_prince_albert()[cells.township], UNSURE_LETTERING),
    )
    is_doubtful = np.logical_or.reduce([rows for rows, _ in doubts])
    return sentences(*doubts), is_doubtful * review.bits([review.THEORETICAL])


def near_edge(near: Sequence[tuple[Ints, TextColumn]], size: int) -> TextColumn:
    """The notes of rows that may be in other parcels: for each way out, some of the rows and their names."""
    segments, named = [], np.zeros(size, dtype=bool)
    for at, names in near:
        joint = Segment([_NEAR, " or "], named[at].astype(np.int64))
        segments.append(at_rows(at, TextColumn([joint, *names.segments]), size))
        named[at] = True
    return TextColumn([*segments, where(named, SEPARATOR)])


def sentences(*notes: tuple[Bools, str]) -> list[Segment]:
    """The segments of the notes that apply to some row."""
    return [where(rows, note + SEPARATOR) for rows, note in notes if note and rows.any()]
