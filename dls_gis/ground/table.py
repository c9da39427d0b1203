"""The fitted errors of survey and their accuracy, as a model file holds them.

A file is complete in itself, so a user's model does not move when a later release refits the shipped one.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ..geodesy.spheroid import Floats
from ..survey import sheets
from ..survey.placement import CORNERS_SHAPE, Errors, Offsets
from ..survey.sheets import ROWS, SHEETS, SLOTS, Bools, Ints
from . import stored
from .lots import Lots

TOWNSHIPS = SHEETS * ROWS * SLOTS
USED_SHEETS = np.flatnonzero(sheets.SYSTEM.reshape(SHEETS, -1).any(axis=1))
# By sheet: the row whose south tier closes on a correction line, or on the border
SOUTH_ROW = np.where(sheets.BAND == 0, 2, 0)
# Corners are kept to 10 cm, the details between them to 1 m, and a user's posts to 1 cm.
CORNER_DEG, DETAIL_DEG, POST_DEG = 1e-6, 1e-5, 1e-7
LARGEST_DEG = 0.1
# Accuracies are stored as places in this list, whose steps are 4%.
ACCURACIES_M = np.array([round(m, 1 if m < 10 else 0) for m in (0.2 * 1.04 ** np.arange(256)).tolist()])

_POSTS = np.arange(7) / 6
# A closing's share at each row of posts: all of it one tier in from the line, and none on township lines
_SOUTH_SHARE = np.array([0, 1, 0.8, 0.6, 0.4, 0.2, 0])


class Table(NamedTuple):
    """Offsets are as in `Errors`.

    Surveyors left the misclosure between two base lines in the tiers beside the correction line. `closings`
    holds the latitude that this adds one tier in, by sheet, side (south, north) and range line.
    `accuracy_m` and `theoretical` go by township id. `details` adds to the 7 by 7 posts of the townships
    `detailed`, where boundaries show single posts. A user's model adds, for each of the townships
    `calibrated`, 7 by 7 `posts` and `roads` and 6 by 6 `bulges` and `section_accuracy_m`; and any `lots`.
    """

    corners: Offsets
    closings: Floats
    accuracy_m: Floats
    theoretical: Bools
    credits: tuple[str, ...]
    calibrated: Ints = np.zeros(0, dtype=np.int64)
    posts: Offsets = np.zeros((0, 7, 7), dtype=complex)
    section_accuracy_m: Floats = np.zeros((0, 6, 6))
    lots: Lots = Lots()
    roads: Offsets = np.zeros((0, 7, 7), dtype=complex)
    bulges: Offsets = np.zeros((0, 6, 6), dtype=complex)
    detailed: Ints = np.zeros(0, dtype=np.int64)
    details: Offsets = np.zeros((0, 7, 7), dtype=complex)

    def errors(self) -> Errors:
        closed = self.closings != 0
        sheet, north, slot = np.nonzero(closed[..., 1:] | closed[..., :-1])
        east, west = self.closings[sheet, north, slot], self.closings[sheet, north, slot + 1]
        township = sheets.township_id(sheet, np.where(north, ROWS - 1, SOUTH_ROW[sheet]), slot)

        patch_of, count = np.full(TOWNSHIPS, -1), 0
        for townships in (self.detailed, township, self.calibrated):
            further = townships[patch_of[townships] < 0]
            patch_of[further] = count + np.arange(len(further))
            count += len(further)
        patches = np.zeros((count, 7, 7), dtype=complex)
        patches[: len(self.details)] = self.details
        share = np.array([_SOUTH_SHARE, _SOUTH_SHARE[::-1]])[north]
        along = east[:, None] * (1 - _POSTS) + west[:, None] * _POSTS
        patches.imag[patch_of[township]] += share[:, :, None] * along[:, None, :]
        patches[patch_of[self.calibrated]] += self.posts
        if not self.roads.any() and not self.bulges.any():
            return Errors(self.corners, patch_of, patches)
        roads, bulges = np.zeros_like(patches), np.zeros_like(patches[:, 1:, 1:])
        roads[patch_of[self.calibrated]], bulges[patch_of[self.calibrated]] = self.roads, self.bulges
        return Errors(self.corners, patch_of, patches, roads, bulges)

    def pack(self) -> bytes:
        by_sheet = {
            "lon": self.corners.real / CORNER_DEG,
            "lat": self.corners.imag / CORNER_DEG,
            "closings": self.closings / CORNER_DEG,
            "accuracy": _codes(self.accuracy_m).reshape(SHEETS, ROWS, SLOTS),
            "theoretical": self.theoretical.reshape(SHEETS, ROWS, SLOTS).astype(int),
        }
        within = {"posts": self.posts, "roads": self.roads, "bulges": self.bulges}
        arrays = {
            "sheets": USED_SHEETS,
            **{name: values[USED_SHEETS] for name, values in by_sheet.items()},
            "detailed": self.detailed,
            "details": np.array([self.details.real, self.details.imag]) / DETAIL_DEG,
            "calibrated": self.calibrated,
            **{name: np.array([values.real, values.imag]) / POST_DEG for name, values in within.items()},
            "section_accuracy": _codes(self.section_accuracy_m),
            **self.lots.arrays(),
        }
        return stored.pack({"kind": "ground", "credits": self.credits, "lots": self.lots.names}, arrays)


def unpack(content: bytes, name: str) -> Table:
    facts, arrays = stored.unpack(content, name)
    if facts.get("kind") != "ground":
        raise stored.damaged(name, "it holds no errors of survey")
    try:
        table = _table(*(_from_format_1(facts, arrays) if facts["format"] == 1 else (facts, arrays)))
    except (ValueError, TypeError, LookupError) as error:
        raise stored.damaged(name, "its tables do not fit the survey") from error
    return table


def _from_format_1(facts: dict[str, Any], arrays: stored.Arrays) -> tuple[dict[str, Any], stored.Arrays]:
    """Format 1 had no lots or details, and only roads of the usual width round sections with no bulge."""
    size = arrays["calibrated"].size
    plain: stored.Arrays = {"roads": np.zeros((2, size, 7, 7)), "bulges": np.zeros((2, size, 6, 6))}
    plain.update(detailed=np.zeros(0), details=np.zeros((2, 0, 7, 7)))
    return {**facts, "lots": []}, {**arrays, **plain, **Lots().arrays()}


def _table(facts: dict[str, Any], arrays: stored.Arrays) -> Table:
    used = arrays["sheets"]
    detailed, calibrated = (arrays[key].astype(np.int64).ravel() for key in ("detailed", "calibrated"))
    units = {"lon": CORNER_DEG, "lat": CORNER_DEG, "closings": CORNER_DEG, "posts": POST_DEG}
    units.update(roads=POST_DEG, bulges=POST_DEG, details=DETAIL_DEG)
    for key, unit in units.items():
        if max(int(arrays[key].max(initial=0)), -int(arrays[key].min(initial=0))) * unit > LARGEST_DEG:
            raise ValueError(key)
    if any(((township < 0) | (township >= TOWNSHIPS)).any() for township in (detailed, calibrated)):
        raise ValueError("townships")

    def spread(key: str, whole: Any, unit: float = 1) -> Any:
        whole[used] = arrays[key].reshape(len(used), *whole.shape[1:]) * unit
        return whole

    corners = np.zeros(CORNERS_SHAPE, dtype=complex)
    spread("lon", corners.real, CORNER_DEG)
    spread("lat", corners.imag, CORNER_DEG)

    def within(key: str, side: int, townships: Ints = calibrated) -> Offsets:
        offsets = np.empty((len(townships), side, side), dtype=complex)
        for part, values in zip((offsets.real, offsets.imag), arrays[key].reshape(2, *offsets.shape)):
            np.multiply(values, units[key], out=part)
        return offsets

    return Table(
        corners,
        spread("closings", np.zeros((SHEETS, 2, SLOTS + 1)), CORNER_DEG),
        ACCURACIES_M[spread("accuracy", np.full((SHEETS, ROWS, SLOTS), 255)).ravel()],
        spread("theoretical", np.ones((SHEETS, ROWS, SLOTS), dtype=bool)).ravel(),
        tuple(str(credit) for credit in facts["credits"]),
        calibrated,
        within("posts", 7),
        ACCURACIES_M[arrays["section_accuracy"]].reshape(len(calibrated), 6, 6),
        Lots.of_arrays(facts["lots"], arrays),
        within("roads", 7),
        within("bulges", 6),
        detailed,
        within("details", 7, detailed),
    )


def _codes(accuracy_m: Floats) -> Ints:
    """Rounded up, so that storing a figure never flatters it."""
    return np.minimum(ACCURACIES_M.searchsorted(accuracy_m), len(ACCURACIES_M) - 1)
