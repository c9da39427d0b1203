"""The part of the survey that a grid is wanted for."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from ..errors import DLSError, InvalidError, OutsideError
from ..geodesy.spheroid import Floats
from ..ground.model import Model
from ..legal.parcel import LAST_RANGE, LAST_TOWNSHIP, MERIDIANS
from ..legal.read import read_meridian
from ..shapes import boxes, rings
from ..shapes.arrays import Shapes
from ..survey import refusals, sheets
from ..survey.land import Land
from ..survey.parcels import FIRST_QUARTER, PLAIN, RANGE_A, TOWNSHIP_A, WHOLE, ParcelNumbers
from ..survey.sheets import BANDS, ROWS, SLOTS, SYSTEM, Bools, Ints

# Takes shapes in a model's degrees, and tells which of them to keep.
Keep = Callable[[Shapes], Bools]

_RUN = re.compile(r"(\d{1,9})(?:\s*[-–]\s*(\d{1,9})|(A))?")
_MARGIN_DEG = 0.002
_PARCELS_AT_A_TIME = 32_768
# The section and the part of each parcel in a township
_DIVISIONS = {
    "township": [(0, WHOLE)],
    "section": list(product(range(1, 37), [WHOLE])),
    "quarter": list(product(range(1, 37), range(FIRST_QUARTER, FIRST_QUARTER + 4))),
    "lsd": list(product(range(1, 37), range(1, 17))),
}


class Area(NamedTuple):
    """Townships, in order. `ids` adds those with no land of their own, which may still hold a road.

    Only the features that pass `keep` are wanted. `bbox` is the box that it was chosen by, if any.
    """

    townships: ParcelNumbers
    ids: Ints
    keep: Keep | None = None
    bbox: tuple[float, float, float, float] | None = None

    def boxes(self, model: Model) -> Floats:
        """Its box, or else one round each township, as from `Shapes.bounds`."""
        if self.bbox:
            return np.array(self.bbox)[:, None]
        ids, bounds = _township_bounds(model.land)
        return np.asarray(bounds[:, np.isin(ids, self.ids)])

    def parcels(self, level: str) -> Iterator[tuple[ParcelNumbers, float]]:
        """Every name of a level in the townships, some at a time, with the share that is then done."""
        step = min(_PARCELS_AT_A_TIME // len(_DIVISIONS[level]), 2048)
        for start in range(0, self.townships.size, step):
            names = self.townships.take(slice(start, start + step))
            yield _divided(names, _DIVISIONS[level]), min((start + step) / self.townships.size, 1)


def by_numbers(
    model: Model,
    meridian: object,
    townships: int | str | Iterable[int | str] | None = None,
    ranges: int | str | Iterable[int | str] | None = None,
) -> Area:
    """Numbers may be written `21-24, 30`. `19` takes in Township 19A too, and `19A` is that alone."""
    meridians = (
        [meridian] if isinstance(meridian, str) or not isinstance(meridian, Iterable) else list(meridian)
    )
    wanted_meridians = [MERIDIANS.index(read_meridian(each)) for each in meridians]
    wanted_townships = _wanted(townships, "township", LAST_TOWNSHIP)
    wanted_ranges = _wanted(ranges, "range", LAST_RANGE)
    ids = np.flatnonzero(SYSTEM)
    names, ids = _names(ids[np.isin(sheets.MERIDIAN[sheets.sheet_of_id(ids)], wanted_meridians)])
    chosen = wanted_townships[names.township, (names.letter == TOWNSHIP_A) * 1]
    chosen &= wanted_ranges[names.range, (names.letter == RANGE_A) * 1]
    area = _existing(model.land, names.take(chosen), ids[chosen], None)
    if not area.townships.size:
        township, range_ = np.argwhere(wanted_townships)[0], np.argwhere(wanted_ranges)[0]
        letter = TOWNSHIP_A if township[1] else RANGE_A if range_[1] else PLAIN
        first = ParcelNumbers._make(
            np.array([[wanted_meridians[0], township[0], range_[0], letter, 0, 0]]).T
        ).parcel(0)
        raise InvalidError(refusals.why_no_land(model.land, [first])[0])
    return area


def by_bbox(model: Model, bbox: Sequence[float], keep: Keep | None = None) -> Area:
    """What meets a box in the model's degrees, and passes `keep`. It may be nothing."""
    west, south, east, north = box = checked_bbox(bbox)
    ids, bounds = _township_bounds(model.land)
    near = (bounds[0] <= east) & (bounds[1] <= north) & (bounds[2] >= west) & (bounds[3] >= south)
    if keep:
        near[near] = keep(boxes.of_bounds(bounds[:, near]))
    area = _existing(model.land, *_names(ids[near]), keep or (lambda shapes: shapes.meet(box)))
    return area._replace(bbox=box)


def parcels_near(model: Model, bounds: Floats, level: str) -> tuple[ParcelNumbers, Ints, Shapes]:
    """Names in order that take in all that meets some boxes, and their rings, with each ring's name."""
    land, (ids, township_bounds) = model.land, _township_bounds(model.land)
    low, high = bounds[:2].min(axis=1, initial=np.inf), bounds[2:].max(axis=1, initial=-np.inf)
    within = ((low <= township_bounds[2:].T) & (high >= township_bounds[:2].T)).all(axis=1)
    names = _names(ids[within][np.unique(boxes.meeting(bounds, township_bounds[:, within])[1])])[0]
    if level != "township":
        names = _divided(names, _DIVISIONS["section"])
        pieces = land.pieces(names.parcels())
        sheet, (east, west, south, north) = pieces.sheet[pieces.owner], pieces.rectangles.T
        corners = [land.placement.forward(sheet, x, y) for x, y in ((west, south), (east, north))]
        near = np.vstack([np.array(corners[0]) - _MARGIN_DEG, np.array(corners[1]) + _MARGIN_DEG])
        names = names.take(np.unique(pieces.owner[boxes.meeting(bounds, near)[1]]))
        names = _divided(names, [(0, part) for section, part in _DIVISIONS[level] if section == 1])
    return names, *rings.rings(land, land.pieces(names.parcels()))


def _divided(names: ParcelNumbers, divisions: Sequence[tuple[int, int]]) -> ParcelNumbers:
    """Each name with each section and part. A section that is 0 leaves the name's own."""
    section, part = np.tile(np.array(divisions).T, names.size)
    repeated = names.take(np.repeat(np.arange(names.size), len(divisions)))
    return repeated._replace(section=repeated.section + section, part=part)


def refuse_empty(model: Model, area: Area, bbox: Sequence[float]) -> Area:
    if not area.townships.size:
        west, south, east, north = checked_bbox(bbox)
        reason = refusals.why_outside(model.land, [(west + east) / 2], [(south + north) / 2])[0]
        raise OutsideError(f"The area holds no township. {reason}")
    return area


def checked_bbox(bbox: Sequence[float]) -> tuple[float, float, float, float]:
    try:
        west, south, east, north = (float(side) for side in bbox)
    except (TypeError, ValueError):
        raise DLSError(f"A box is four numbers, west, south, east and north, not {bbox!r}") from None
    if not (-360 <= west <= east <= 360 and -180 <= south <= north <= 180):
        raise DLSError(
            f"A box is west, south, east and north in degrees, like -112.5,50.8,-112.1,51.1, "
            f"not {west:g},{south:g},{east:g},{north:g}"
        )
    return west, south, east, north


def _wanted(numbers: int | str | Iterable[int | str] | None, what: str, last: int) -> Bools:
    """By number, and by whether it is lettered."""
    wanted = np.zeros((max(last, SLOTS) + 1, 2), dtype=bool)
    if numbers is None:
        wanted[1 : last + 1] = True
        return wanted
    for item in (
        numbers.split(",")
        if isinstance(numbers, str)
        else numbers
        if isinstance(numbers, Iterable)
        else [numbers]
    ):
        run = _RUN.fullmatch(str(item).strip().upper().removesuffix(".0"))
        if not run:
            raise DLSError(f"Cannot read {item!r} as a {what}: write a number, a run like 21-24, or 19A")
        low, high = sorted([int(run[1]), int(run[2] or run[1])])
        if low < 1 or high > last:
            raise InvalidError(f"There is no {what} {low if low < 1 else high}: they run from 1 to {last}")
        wanted[low : high + 1, 1 if run[3] else 0 :] = True
    if not wanted.any():
        raise DLSError(f"No {what} was given")
    return wanted


def _names(ids: Ints) -> tuple[ParcelNumbers, Ints]:
    """Every name that townships may bear, with the id of each: beneath an older one it is lettered."""
    sheet = sheets.sheet_of_id(ids)
    beneath = ~sheets.OLDER[sheet]
    beneath[beneath] = SYSTEM[ids[beneath] + BANDS * ROWS * SLOTS] > 0
    letter = np.concatenate([np.where(beneath, TOWNSHIP_A, PLAIN), np.full(beneath.sum(), RANGE_A)])
    ids, sheet = np.concatenate([ids, ids[beneath]]), np.concatenate([sheet, sheet[beneath]])
    meridian, whole = sheets.MERIDIAN[sheet], np.zeros(len(ids), dtype=np.int64)
    names = ParcelNumbers(
        meridian, sheets.township_number(ids), sheets.range_of(meridian, ids % SLOTS), letter, whole, whole
    )
    order = np.argsort(names.keys())
    order = order[names.range[order] <= LAST_RANGE]
    return names.take(order), ids[order]


def _existing(land: Land, names: ParcelNumbers, ids: Ints, keep: Keep | None) -> Area:
    exists = np.zeros(names.size, dtype=bool)
    for start in range(0, names.size, 2048):
        rows = slice(start, start + 2048)
        exists[rows] = land.pieces(names.take(rows).parcels()).counts > 0
    return Area(names.take(exists), np.unique(ids), keep)


@lru_cache(maxsize=4)
def _township_bounds(land: Land) -> tuple[Ints, Floats]:
    """The ids of all townships, and a box round each, uncut: rows of west, south, east and north."""
    ids = np.flatnonzero(SYSTEM)
    sheet = sheets.sheet_of_id(ids)
    width, depth = 6 * sheets.PITCH[sheet], sheets.DEPTH[sheet]
    x, y = ids % SLOTS * width, (sheets.township_number(ids) - 1) * depth
    corners = np.array(
        [land.placement.forward(sheet, x + i * width, y + j * depth) for i in (0, 1) for j in (0, 1)]
    )
    return ids, np.vstack([corners.min(axis=0) - _MARGIN_DEG, corners.max(axis=0) + _MARGIN_DEG])
