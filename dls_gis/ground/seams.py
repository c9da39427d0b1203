"""Where sheets meet, and so what any fit must keep together for the parcels to tile the ground.

Road allowances take up a few metres of slack. The fourth system has none, so its seams must be exact.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ..geodesy.arrays import NDArray
from ..geodesy.spheroid import GRS_1980_M, Floats
from ..survey import sheets
from ..survey.meridians import CLOSING, E1
from ..survey.placement import Offsets, Placement
from ..survey.sheets import BANDS, DEPTH, FIRST_WEST, PITCH, ROWS, SHEETS, SLOTS, SOUTH, Bools, Ints
from ..survey.systems import FOURTH

SYSTEM = sheets.SYSTEM.reshape(SHEETS, ROWS, SLOTS)
TIERS, COLUMNS = 6 * ROWS, 6 * SLOTS


class Places(NamedTuple):
    """Places counted in posts from the SE corners of their sheets."""

    sheet: Ints
    west: Floats
    north: Floats

    @classmethod
    def of(cls, placement: Placement, sheet: Ints, x: Floats, y: Floats) -> Places:
        return cls(sheet, *placement.post_coordinates(sheet, x, y))

    def take(self, which: Any) -> Places:
        return Places(self.sheet[which], self.west[which], self.north[which])

    def positions(self, placement: Placement) -> tuple[Floats, Floats]:
        """Their longitudes and latitudes: exact on township lines, and elsewhere within half a road."""
        sheet = self.sheet
        return placement.forward(
            sheet, self.west * PITCH[sheet], SOUTH[sheet] + self.north * DEPTH[sheet] / 6
        )


def metres(offsets: NDArray[Any], lat: Floats) -> Offsets:
    """Small offsets in degrees as metres: east real, north imaginary."""
    east = np.radians(offsets.real) * GRS_1980_M.parallel_radius(lat)
    return np.asarray(east + 1j * np.radians(offsets.imag) * GRS_1980_M.meridian_radius(lat))


def correction_lines(placement: Placement, step: int) -> tuple[Places, Places]:
    """Pairs of places that must agree in latitude: every `step` posts of each side, and what faces them."""
    pairs = []
    for way, row, facing_row in ((1, ROWS - 1, 0), (-1, 0, ROWS - 1)):
        band = sheets.BAND + way
        sheet, post = np.nonzero(_posts_of(SYSTEM[:, row] > 0) & ((band >= 0) & (band < BANDS))[:, None])
        sheet, post = sheet[post % step == 0], post[post % step == 0]
        y = SOUTH[sheet] + (way > 0) * ROWS * DEPTH[sheet]
        lon, lat = placement.forward(sheet, post * PITCH[sheet], y)
        here = Places.of(placement, sheet, post * PITCH[sheet], y)
        facing = Places.of(placement, sheet + way, placement.inverse(sheet + way, lon, lat)[0], y)
        nearest = np.clip(np.rint(facing.west), 0, COLUMNS).astype(np.int64)
        on_land = _posts_of(SYSTEM[:, facing_row] > 0)[facing.sheet, nearest]
        pairs.append((here.take(on_land), facing.take(on_land)))
    return _joined(pairs)


def meridians(placement: Placement, step: int) -> tuple[Places, Places]:
    """Pairs of places that must agree in longitude, every `step` posts along each meridian."""
    post = np.where(sheets.MERIDIAN < FIRST_WEST, COLUMNS, 0)
    reaches = SYSTEM.max(axis=1)[np.arange(SHEETS), np.minimum(post // 6, SLOTS - 1)] > 0
    sheet = np.flatnonzero(reaches[:-1] & reaches[1:] & (sheets.BAND[:-1] < BANDS - 1))
    west, ends = post[sheet].astype(float), np.ones(len(sheet))
    pairs = [(Places(sheet, west, TIERS * ends), Places(sheet + 1, west, 0 * ends))]

    # Older sheets, and those east of the Principal Meridian, follow the line of the newer western ones.
    tiers = np.arange(0, TIERS + 1, step)
    followers = np.flatnonzero(reaches & (sheets.OLDER | (sheets.MERIDIAN == E1)))
    sheet = np.repeat(followers, len(tiers))
    y = SOUTH[sheet] + np.tile(tiers, len(followers)) * DEPTH[sheet] / 6
    here = Places.of(placement, sheet, post[sheet] * PITCH[sheet], y)
    meridian = np.where(sheets.MERIDIAN[sheet] == E1, FIRST_WEST, sheets.MERIDIAN[sheet])
    band = np.clip((y / DEPTH[0] + 2) // ROWS, 0, BANDS - 1).astype(np.int64)
    pairs.append((here, Places.of(placement, meridian * 2 * BANDS + band, 0 * y, y)))
    return _joined(pairs)


def roadless_lines() -> Iterator[tuple[int, Ints]]:
    """Each sheet with fourth-system land on its south line, and the range lines between which that line
    and the top of the sheet below must keep one offset in latitude."""
    for sheet in np.flatnonzero((SYSTEM[:, 0] == FOURTH.number).any(axis=1) & (sheets.BAND > 0)).tolist():
        slots = np.flatnonzero(SYSTEM[sheet, 0] == FOURTH.number)
        # One range more each way allows for the jog.
        yield sheet, np.arange(max(slots[0] - 1, 0), min(slots[-1] + 2, SLOTS) + 1)


def roadless_cuts(placement: Placement, step: int) -> Iterator[tuple[int, Ints]]:
    """Each sheet and those of its lines, `step` posts apart, that must keep one offset in longitude from
    south to north, because a meridian cuts fourth-system land there."""
    for sheet in np.flatnonzero(np.equal(SYSTEM, FOURTH.number).any(axis=(1, 2))).tolist():
        meridian = int(sheets.MERIDIAN[sheet])
        if meridian in CLOSING:
            span = placement.meridian_lon[meridian] - placement.meridian_lon[CLOSING[meridian]]
            x = span / (6 * placement.cell_deg[sheet])
            if (SYSTEM[sheet, :, int(x)] == FOURTH.number).any():
                yield sheet, np.arange(int((x - 0.2) * 6 / step), int((x + 0.2) * 6 / step) + 2)
                yield sheet + 2 * BANDS, np.array([0])


def _posts_of(has_land: Bools) -> Bools:
    """By sheet and post: whether it is on a township of a row, which is given by sheet and slot."""
    cells = np.pad(np.repeat(has_land, 6, axis=1), ((0, 0), (1, 1)))
    return np.asarray(cells[:, 1:] | cells[:, :-1])


def _joined(pairs: list[tuple[Places, Places]]) -> tuple[Places, Places]:
    first, second = (Places(*map(np.concatenate, zip(*side))) for side in zip(*pairs))
    return first, second
