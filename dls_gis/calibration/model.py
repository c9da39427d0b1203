"""A user's own model: the shipped one with its posts moved to fit their survey, and how good that is."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..errors import ModelError
from ..geodesy.spheroid import Floats
from ..ground.model import Fitted, shipped
from ..ground.seams import Places, metres
from ..ground.table import Table
from ..lookup.kinds.lots import one_lot
from ..survey.land import SectionSquares
from ..survey.parcels import WHOLE, ParcelNumbers
from ..survey.placement import Offsets, Placement
from ..survey.sheets import township_id
from . import posts, sections
from .control import CENTRE, IRREGULAR, MISLABELLED, OUTSIDE, Control, Survey, control_of
from .least_squares import POSTS_SHAPE
from .nearest import nearest

# No claim is finer than this: real quarter posts stand off the straight line between a section's corners.
_FINEST_M = 1.5
# Unseen posts stray by this share of the shipped accuracy in their first mile from control, up to a limit.
_STRAY_SHARE, _STRAY_LIMIT_M = 0.6, 50.0


class Calibration(NamedTuple):
    """A model file's content. The misses, by the shipped model and by this one, go by `control`."""

    content: bytes
    control: Control
    before_m: Floats
    after_m: Floats
    left_out: Counter[str]
    worst: str
    lots: int

    def report(self) -> list[str]:
        """What was used and left out, and a table of the residuals."""
        control = self.control
        shapes, townships = (len(np.unique(values)) for values in (control.row, control.township))
        lines = [
            f"Fitted to {shapes:,} shape{'s' * (shapes != 1)} "
            f"in {townships:,} township{'s' * (townships != 1)}",
            *[f"Kept {self.lots:,} lot{'s' * (self.lots != 1)}"] * (self.lots > 0),
            *(f"Left out: {count:,} {reason}" for reason, count in self.left_out.most_common()),
        ]
        if not shapes:
            return lines[1:]
        lines += ["", f"{'Residuals, m':<26}{'count':>9}{'median':>9}{'95%':>9}{'worst':>9}"]
        for spot, rows in (("centres", control.spot == CENTRE), ("corners", control.spot != CENTRE)):
            for model, misses in (("shipped model", self.before_m), ("this model", self.after_m)):
                if rows.any():
                    figures = "".join(f"{m:>9.2f}" for m in np.percentile(misses[rows], [50, 95, 100]))
                    lines.append(f"{f'{spot}, {model}':<26}{rows.sum():>9,}{figures}")
        return [*lines, f"The worst is at {self.worst}"]


def calibrate(survey: Survey, credit: str, notify: Callable[[str], None]) -> Calibration:
    """`credit` goes into the model, and from there into the files made with it."""
    unread = [name for name in survey.lots.names if not one_lot(name)]
    if unread:
        notify(
            f'Lots that cannot be found by their names, such as "{unread[0]}": {len(unread):,}. '
            "Name them like RL-22-St. Norbert"
        )
    base = shipped()
    old = base.land.placement
    control, left_out = control_of(survey, base, notify)
    left_out += survey.unread
    used = len(np.unique(control.row))
    table, lots = (
        base.table._replace(credits=(credit, *base.credits), lots=survey.lots),
        len(survey.lots.names),
    )
    if lots and not used and not left_out[MISLABELLED]:
        return Calibration(table.pack(), control, np.zeros(0), np.zeros(0), left_out, "", lots)
    if used <= left_out[MISLABELLED] + left_out[OUTSIDE]:
        misplaced = left_out[MISLABELLED] + left_out[IRREGULAR] + left_out[OUTSIDE]
        advice = ". Check the coordinate system, and which columns name the land" if misplaced else ""
        raise ModelError(
            f"Cannot calibrate: {used:,} of {used + sum(left_out.values()):,} rows can be used, "
            f"with {_in_words(left_out)}{advice}"
        )

    roads = sections.road_widths(control, old)
    none = np.zeros(len(roads), dtype=complex)
    change = posts.fit(control, Placement(_changed(table, none, roads, none).errors()))
    theoretical = table.theoretical.copy()
    theoretical[control.township] = False
    table = _changed(table._replace(theoretical=theoretical), change, roads, none)
    new = Placement(table.errors())
    before, after = control.misses_m(old), np.abs(control.misses_m(new))
    shift_m = np.hypot(np.median(before.real), np.median(before.imag))
    if shift_m > 2 * np.median(base.table.accuracy_m[control.township]):
        notify(
            f"The file lies {shift_m:.0f} m from the shipped model, well beyond its accuracy here. "
            "Check its datum: NAD27 taken for NAD83 is up to 100 m out"
        )
    # Accuracy goes by the misses before the bulges, which show how far the unseen quarter posts stray.
    table = _changed(table, change, roads, sections.bulges(control, new))
    table = table._replace(section_accuracy_m=_accuracy_m(table, control, after, old, new))
    content = table.pack()
    after = np.abs(control.misses_m(Fitted("calibrated", content).land.placement))
    return Calibration(
        content, control, np.abs(before), after, left_out, _name(survey, control.row[after.argmax()]), lots
    )


def _changed(table: Table, change: Offsets, roads: Offsets, bulges: Offsets) -> Table:
    """From values for every post, to those of the townships where there are any."""
    by_sheet = [each.reshape(POSTS_SHAPE) for each in (change, roads, bulges)]
    used = np.flatnonzero(np.any([each.any(axis=(1, 2)) for each in by_sheet], axis=0))
    change, roads, bulges = (
        np.lib.stride_tricks.sliding_window_view(each[used], (7, 7), axis=(1, 2))[:, ::6, ::6]
        for each in by_sheet
    )
    bulges = bulges[..., :6, :6]
    at = np.nonzero(change.any(axis=(3, 4)) | roads.any(axis=(3, 4)) | bulges.any(axis=(3, 4)))
    return table._replace(
        calibrated=township_id(used[at[0]], *at[1:]), posts=change[at], roads=roads[at], bulges=bulges[at]
    )


def _name(survey: Survey, row: int) -> str:
    """The section of a row."""
    return str(ParcelNumbers(*survey.parcels[:5], np.full(survey.parcels.size, WHOLE)).parcel(row))


def _in_words(left_out: Counter[str]) -> str:
    return "; ".join(f"{count:,} {reason}" for reason, count in left_out.most_common() if count)


def _accuracy_m(table: Table, control: Control, misses: Floats, old: Placement, new: Placement) -> Floats:
    """By section: the misses of the control nearby, and beyond the control what is lost with distance."""
    tier, column = np.tile(np.divmod(np.arange(36), 6), len(table.calibrated))
    cells = SectionSquares(np.repeat(table.calibrated, 36), column, tier)
    x, y = cells.sections().reshape(-1, 2, 2).mean(axis=2).T
    lon, lat = new.forward(cells.sheet, x, y)
    centres = Control(cells.tier, cells.tier, cells.township, x, y, lon + 1j * lat, x < 0)
    moved = centres.misses_m(old)

    places = control.places(old)
    middles = Places.of(old, cells.sheet, x, y)
    away, near = nearest(middles, places, 5, 2 * posts.REACH)
    # A section is held by control near all four of its posts.
    held = np.ones(len(x), dtype=bool)
    for west, north in ((0, 0), (0, 1), (1, 0), (1, 1)):
        post = Places(cells.sheet, np.floor(middles.west) + west, np.floor(middles.north) + north)
        held &= nearest(post, places, 1, 0.4)[0][:, 0] < 0.4
    own_worst = (misses[near] * (away < 0.75)).max(axis=1)
    fitted = np.maximum(max(np.percentile(misses, 95), _FINEST_M), own_worst)

    shipped_m = table.accuracy_m[cells.township]
    stray = _STRAY_SHARE * np.minimum(shipped_m, _STRAY_LIMIT_M) * np.sqrt(np.maximum(away[:, 0], 0.3))
    # Where the change fades, the error that the control showed comes back.
    shown = np.where(
        away[:, 0] < 2 * posts.REACH, metres(control.offsets(old), control.at.imag)[near[:, 0]], 0
    )
    beyond = np.hypot(
        np.minimum(np.hypot(fitted, stray), np.maximum(shipped_m, fitted)), np.abs(shown - moved)
    )
    accuracy = np.where(held, fitted, np.where(np.abs(moved) > 0, beyond, shipped_m))
    return np.asarray(accuracy.reshape(-1, 6, 6))
