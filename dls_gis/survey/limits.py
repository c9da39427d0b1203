"""Where the third system meets the older ones, which keep their ground.

The third system's cells are cut to what is left. A remnant whose number an older township already bears
takes the letter A: on its range where it lies east of that township, and otherwise on its township.
"""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..geodesy.spheroid import Floats
from . import rectangles, sheets
from .parcels import PLAIN, RANGE_A, TOWNSHIP_A
from .placement import Placement
from .rectangles import EAST, NORTH, SOUTH, WEST, Rectangle
from .sheets import BANDS, FIRST_WEST, ROWS, SHEETS, SLOTS, SYSTEM, Bools, Ints
from .systems import FIRST, THIRD

_SIDE = FIRST.width_chains
_SYSTEM = SYSTEM.reshape(SHEETS, ROWS, SLOTS)
# More than half a cell's diagonal
_REACH = 60.0
_SAMPLES = np.linspace(0, 1, 9)


class Block(NamedTuple):
    """A rectangle of older townships on one sheet, with the roads on its west and south."""

    sheet: int
    sides: Rectangle


class Remnants(NamedTuple):
    """What is left of a sheet's cells, in the order of `cell`: 24 to a column, from the SE.

    `buried` are the cells so far within older land that not even a road of theirs can show.
    """

    cell: Ints
    letter: Ints
    rectangles: Floats
    buried: Ints


def may_cut() -> Bools:
    """By township id: whether it is a newer township on or beside an older one."""
    by_meridian = (_SYSTEM > 0).reshape(-1, 2, BANDS * ROWS, SLOTS)
    older = np.pad(by_meridian[:, 1], ((0, 0), (1, 1), (1, 1)))
    near = np.zeros_like(by_meridian)
    for row in range(3):
        for slot in range(3):
            near[:, 0] |= older[:, row : row + BANDS * ROWS, slot : slot + SLOTS]
    return near.ravel()


@lru_cache(maxsize=SHEETS)
def blocks(sheet: int) -> tuple[Block, ...]:
    """The blocks of an older sheet."""
    rows_of_run: dict[tuple[int, int], list[int]] = {}
    for row in range(ROWS):
        edges = np.flatnonzero(np.diff(np.pad(_SYSTEM[sheet, row] > 0, 1))).tolist()
        for run in zip(edges[::2], edges[1::2]):
            rows_of_run.setdefault(run, []).append(row)
    south = float(sheets.SOUTH[sheet])
    return tuple(
        Block(sheet, (east * _SIDE, west * _SIDE, south + rows[0] * _SIDE, south + (rows[-1] + 1) * _SIDE))
        for (east, west), rows in rows_of_run.items()
    )


def blocks_near(sheet: int) -> list[Block]:
    """The blocks that can touch a newer sheet. The older bands lie further north, by less than a township."""
    band = int(sheets.BAND[sheet])
    return [
        block for step in (-1, 0, 1) if 0 <= band + step < BANDS for block in blocks(sheet + BANDS + step)
    ]


def overrun(block: Block, chains: float) -> Rectangle:
    """A block's sides, carried on past the meridian and the border so that nothing shows behind them."""
    east, west, south, north = block.sides
    return (
        east - chains * (east == 0),
        west + chains * (west == SLOTS * _SIDE),
        south - chains * (south == 0),
        north,
    )


def cells(sheet: int, cell: Ints) -> Floats:
    """The rectangles of third-system cells."""
    column, tiers = np.divmod(cell, 6 * ROWS)
    row, tier = np.divmod(tiers, 6)
    south = sheets.SOUTH[sheet] + row * THIRD.depth_chains
    posts = sheets.TIER_SOUTH_POST[THIRD.number, tier], sheets.TIER_NORTH[THIRD.number, tier]
    return np.column_stack([column * 81.0, column * 81.0 + 81, south + posts[0], south + posts[1]])


def remnants(placement: Placement, sheet: int, near_older: Bools) -> Remnants:
    """Cut the cells of those townships of a newer sheet that `near_older` marks, by row and slot."""
    cell = np.flatnonzero(np.kron(near_older.T, np.ones((6, 6), dtype=bool)))
    whole = cells(sheet, cell)
    lon, lat = placement.forward(
        np.full(len(cell), sheet), whole[:, :2].mean(axis=1), whole[:, 2:].mean(axis=1)
    )

    covered = np.zeros(len(cell), dtype=bool)
    left: dict[int, list[Rectangle]] = {}
    for block in blocks_near(sheet):
        sides = overrun(block, 2 * _REACH)
        x, y = placement.inverse(np.full(len(cell), block.sheet), lon, lat)
        depth = np.min([x - sides[EAST], sides[WEST] - x, y - sides[SOUTH], sides[NORTH] - y], axis=0)
        covered |= depth > _REACH
        edge = np.flatnonzero(np.abs(depth) <= _REACH)
        footprints = _footprints(placement, sheet, Block(block.sheet, sides), x[edge], y[edge])
        for index, footprint in zip(edge.tolist(), footprints.tolist()):
            left[index] = rectangles.subtract(left.get(index, [tuple(whole[index])]), tuple(footprint))

    cut = [(index, piece) for index, pieces in left.items() if not covered[index] for piece in pieces]
    buried = cell[covered]
    covered[list(left)] = True
    kept = np.concatenate([np.flatnonzero(~covered), np.array([i for i, _ in cut], dtype=np.int64)])
    pieces = np.vstack([whole[~covered], np.reshape([piece for _, piece in cut], (-1, 4))])
    order = np.argsort(kept, kind="stable")
    cell, pieces = cell[kept[order]], pieces[order]
    return Remnants(cell, _letters(placement, sheet, cell, pieces), pieces, buried)


def _footprints(placement: Placement, sheet: int, block: Block, x: Floats, y: Floats) -> Floats:
    """A block with its roads all round, on a newer sheet, as it lies beside places on the block's sheet."""
    east, west, south, north = block.sides
    along = (_SAMPLES - 0.5) * 82
    along_x, along_y = np.clip(x[:, None] + along, east, west), np.clip(y[:, None] + along, south, north)

    def traced(xs: Floats | float, ys: Floats | float, axis: int) -> Floats:
        flat_x, flat_y = (np.ravel(values) for values in np.broadcast_arrays(xs, ys))
        lon, lat = placement.forward(np.full(len(flat_x), block.sheet), flat_x, flat_y)
        return placement.inverse(np.full(len(flat_x), sheet), lon, lat)[axis].reshape(-1, len(along))

    # On the east and north a road is added, and takes up the slack. The other two sides must stay clear.
    return np.column_stack(
        [
            traced(east, along_y, 0).mean(axis=1) - FIRST.road_chains,
            traced(west, along_y, 0).max(axis=1),
            traced(along_x, south, 1).min(axis=1),
            traced(along_x, north, 1).mean(axis=1) + FIRST.road_chains,
        ]
    )


def _letters(placement: Placement, sheet: int, cell: Ints, pieces: Floats) -> Ints:
    slot, row = cell // (36 * ROWS), cell % (6 * ROWS) // 6
    older = _SYSTEM[sheet + BANDS] > 0
    letter = np.where(older[row, slot], TOWNSHIP_A, PLAIN)
    if sheets.MERIDIAN[sheet] >= FIRST_WEST:
        open_to_east = np.flatnonzero(older[row, slot] & (slot > 0) & ~older[row, slot - 1])
        on, at = np.full(len(open_to_east), sheet), pieces[open_to_east]
        lon, lat = placement.forward(on, at[:, :2].mean(axis=1), at[:, 2:].mean(axis=1))
        x, _ = placement.inverse(on + BANDS, lon, lat)
        letter[open_to_east[x < slot[open_to_east] * _SIDE]] = RANGE_A
    return letter
