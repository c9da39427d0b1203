"""Many lines and polygons cut by parcels at once. Whatever is beyond these ways is left to a library."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..geodesy.spheroid import Floats
from ..survey.rectangles import spread
from ..survey.sheets import Bools, Ints
from . import boxes
from .arrays import LINE, POLYGON, Shapes

# A line along a parcel's very side is in the parcel to its north or east: 0.1 mm that way, in degrees.
_NUDGE = 1.3e-9, 1e-9
# Rounding must not let a line slip between two sides, through their corner.
_OVERLAP = 1e-9
# So that the arrays stay in the processor's cache
_PAIRS_AT_A_TIME = 8192


class Stretches(NamedTuple):
    """Parts of lines within rings. `start` and `end` count the lines' vertices, with a fraction of a side."""

    shapes: Shapes
    ring: Ints
    start: Floats
    end: Floats


def lines_within(lines: Shapes, side: Ints, rings: Shapes, ring: Ints) -> Stretches:
    """From each `side` of the lines, by its first vertex, and a `ring` that it may enter."""
    order = np.argsort(ring * len(lines.x) + side)
    runs = np.array_split(order, len(order) // _PAIRS_AT_A_TIME + 1)
    ring, side, enters, leaves = map(
        np.concatenate, zip(*(_sides_within(lines, side[run], rings, ring[run]) for run in runs))
    )
    is_first = np.ones(len(ring), dtype=bool)
    is_first[1:] = (ring[1:] != ring[:-1]) | (side[1:] + enters[1:] != side[:-1] + leaves[:-1])
    first = np.flatnonzero(is_first)
    starts = np.append(first + np.arange(len(first)), len(ring) + len(first))
    side, share = np.insert(side, first, side[first]), np.insert(leaves, first, enters[first])
    x, y = (axis[side] * (1 - share) + axis[side + 1] * share for axis in (lines.x, lines.y))
    along = side + share
    return Stretches(Shapes(LINE, x, y, starts), ring[first], along[starts[:-1]], along[starts[1:] - 1])


def _sides_within(lines: Shapes, side: Ints, rings: Shapes, ring: Ints) -> tuple[Ints, Ints, Floats, Floats]:
    """The ring and the side of each piece that is inside, and the shares of the side at its two ends."""
    x, y = lines.x[side], lines.y[side]
    step_x, step_y = lines.x[side + 1] - x, lines.y[side + 1] - y
    pair, edge = boxes.sides_of(rings, ring)
    to_x, to_y = rings.x[edge] - x[pair], rings.y[edge] - y[pair]
    edge_x, edge_y = rings.x[edge + 1] - rings.x[edge], rings.y[edge + 1] - rings.y[edge]
    with np.errstate(divide="ignore", invalid="ignore"):
        turn = step_x[pair] * edge_y - step_y[pair] * edge_x
        share, of_edge = (
            (to_x * edge_y - to_y * edge_x) / turn,
            (to_x * step_y[pair] - to_y * step_x[pair]) / turn,
        )
    crosses = (share > 0) & (share < 1) & (np.abs(of_edge - 0.5) <= 0.5 + _OVERLAP)
    pair = np.concatenate([np.arange(len(side)), pair[crosses]])
    enters = np.concatenate([np.zeros(len(side)), share[crosses]])
    order = np.lexsort([enters, pair])
    pair, enters = pair[order], enters[order]
    leaves = np.roll(enters, -1)
    leaves[leaves == 0] = 1
    middle = (enters + leaves) / 2
    at = x[pair] + middle * step_x[pair] + _NUDGE[0], y[pair] + middle * step_y[pair] + _NUDGE[1]
    kept = boxes.hold(rings, ring[pair], *at) & (leaves > enters)
    return ring[pair[kept]], side[pair[kept]], enters[kept], leaves[kept]


def are_convex_quadrangles(rings: Shapes) -> Bools:
    """And anticlockwise, as parcels are."""
    found = np.asarray(rings.counts == 5)
    vertices = rings.starts[:-1][found, None] + np.arange(5)
    sides = np.diff(rings.x[vertices] + 1j * rings.y[vertices])
    found[found] = ((sides.conj() * np.roll(sides, -1, axis=1)).imag > 0).all(axis=1)
    return found


def polygons_within(shells: Shapes, shell: Ints, rings: Shapes, ring: Ints) -> tuple[Shapes, Ints, Ints]:
    """Each `shell` cut by its `ring`, a convex quadrangle, one side after another (Sutherland and Hodgman).

    Gives the polygons, the places of their pairs, and the places of those that fall into several parts, which
    this way cannot tell apart.
    """
    runs = np.array_split(
        np.arange(len(shell)), int(shells.counts[shell].sum()) // (8 * _PAIRS_AT_A_TIME) + 1
    )
    cut = [(run, *_cut(shells, shell[run], rings, ring[run])) for run in runs]
    return (
        Shapes.joined([shapes for _, shapes, _, _ in cut]),
        np.concatenate([run[whole] for run, _, whole, _ in cut]),
        np.concatenate([run[split] for run, _, _, split in cut]),
    )


def _cut(shells: Shapes, shell: Ints, rings: Shapes, ring: Ints) -> tuple[Shapes, Ints, Bools]:
    pair, vertex = boxes.sides_of(shells, shell)
    x, y, is_split = shells.x[vertex], shells.y[vertex], np.zeros(len(shell), dtype=bool)
    for side in range(4):
        corner = rings.starts[ring] + side
        from_x, from_y = rings.x[corner], rings.y[corner]
        step_x, step_y = rings.x[corner + 1] - from_x, rings.y[corner + 1] - from_y
        left = step_x[pair] * (y - from_y[pair]) - step_y[pair] * (x - from_x[pair])
        # A vertex on the very side is outside, so that nothing is left hanging along the side.
        inside, after = left > 1e-11 * np.hypot(step_x, step_y)[pair], _following(pair)
        crosses = inside != inside[after]
        at, to = np.flatnonzero(crosses), after[crosses]
        is_split |= np.bincount(pair[at], minlength=len(shell)) > 2
        share = np.clip(left[at] / (left[at] - left[to]), 0, 1)
        counts = inside * 1 + crosses
        kept, new = np.repeat(np.arange(len(pair)), counts), np.cumsum(counts)[at] - 1
        crossing = x[at] + share * (x[to] - x[at]), y[at] + share * (y[to] - y[at])
        pair, x, y = pair[kept], x[kept], y[kept]
        x[new], y[new] = crossing
    counts = np.bincount(pair, minlength=len(shell))
    whole = np.flatnonzero((counts > 2) & ~is_split)
    first, starts = (np.cumsum(counts) - counts)[whole], np.append(0, np.cumsum(counts[whole] + 1))
    vertex = spread(first, counts[whole] + 1)[1]
    vertex[starts[1:] - 1] = first
    return Shapes(POLYGON, x[vertex], y[vertex], starts), whole, is_split & (counts > 2)


def _following(owner: Ints) -> Ints:
    """The place of the next vertex round each one's ring, which is not closed."""
    after, first = np.arange(1, len(owner) + 1), np.flatnonzero(np.diff(owner, prepend=-1))
    after[np.roll(first, -1) - 1] = first
    return after
