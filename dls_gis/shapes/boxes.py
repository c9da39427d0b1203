"""Which boxes meet which, and which rings hold which points, without a geometry library."""

from __future__ import annotations

import numpy as np

from ..geodesy.spheroid import Floats
from ..survey.rectangles import spread
from ..survey.sheets import Bools, Ints
from .arrays import POLYGON, Shapes

# So that specks far apart do not make a lattice without end
_MOST_CELLS_ACROSS = 2048


def meeting(boxes: Floats, others: Floats) -> tuple[Ints, Ints]:
    """The places of every pair that meets, in the order of `boxes`. Both are as from `Shapes.bounds`.

    Pairs are sought within the cells of a lattice, which are about the size of the `others`.
    """
    if not others.size:
        return np.arange(0), np.arange(0)
    low, high = others[:2].min(axis=1)[:, None], others[2:].max(axis=1)[:, None]
    size = np.fmax((others[2:] - others[:2]).mean(axis=1)[:, None], (high - low) / _MOST_CELLS_ACROSS) + 1e-9

    def corners(own: Floats) -> tuple[Ints, Ints]:
        first, last = (
            ((np.clip(end, low, high) - low) / size).astype(np.int64) for end in (own[:2], own[2:])
        )
        return first, last - first + 1

    def cells(first: Ints, counts: Ints) -> tuple[Ints, Ints, Ints]:
        """Each box with each of its cells, and a bit for each axis on which that is not its first."""
        owner, step = spread(np.zeros_like(first[0]), counts[0] * counts[1])
        up, across = np.divmod(step, counts[0][owner])
        keys = (first[1][owner] + up) * (_MOST_CELLS_ACROSS + 1) + first[0][owner] + across
        return owner, keys, (up > 0) * 2 + (across > 0)

    near = np.flatnonzero(((boxes[2:] >= low) & (boxes[:2] <= high)).all(axis=0))
    own, keys, later = cells(*corners(boxes[:, near]))
    other, other_keys, other_later = cells(*corners(others))
    order = np.argsort(other_keys, kind="stable")
    other_keys = other_keys[order]
    start = other_keys.searchsorted(keys)
    entry, found = spread(start, other_keys.searchsorted(keys, side="right") - start)
    found = order[found]
    # A pair counts only in the first cell that it shares.
    is_first = (later[entry] & other_later[found]) == 0
    own, other = near[own[entry[is_first]]], other[found[is_first]]
    meets = np.ones(len(own), dtype=bool)
    for axis in (0, 1):
        meets &= (boxes[axis + 2][own] >= others[axis][other]) & (boxes[axis][own] <= others[axis + 2][other])
    return own[meets], other[meets]


def of_bounds(bounds: Floats) -> Shapes:
    """Boxes as polygons."""
    return Shapes.of_rows(POLYGON, bounds.T[:, [2, 2, 0, 0, 2]], bounds.T[:, [1, 3, 3, 1, 1]])


def sides_of(rings: Shapes, which: Ints) -> tuple[Ints, Ints]:
    """Every side of some rings: its ring's place in `which`, and its first vertex."""
    return spread(rings.starts[which], rings.counts[which] - 1)


def hold(rings: Shapes, which: Ints, x: Floats, y: Floats) -> Bools:
    """Whether each point is inside its ring of `which`: a ray from it crosses an odd number of sides."""
    pair, start = sides_of(rings, which)
    crosses = np.flatnonzero((rings.y[start] <= y[pair]) != (rings.y[start + 1] <= y[pair]))
    pair, start = pair[crosses], start[crosses]
    share = (y[pair] - rings.y[start]) / (rings.y[start + 1] - rings.y[start])
    is_east = rings.x[start] + share * (rings.x[start + 1] - rings.x[start]) > x[pair]
    return np.asarray(np.bincount(pair[is_east], minlength=len(which)) % 2 == 1)


def of_sides(paths: Shapes, start: Ints) -> Floats:
    """The boxes of the sides that start at some vertices."""
    ends = [(axis[start], axis[start + 1]) for axis in (paths.x, paths.y)]
    return np.array([end(*pair) for end in (np.minimum, np.maximum) for pair in ends])


def strips(rings: Shapes, height: float) -> tuple[Ints, Floats]:
    """Boxes of some height that cover each ring between them, and the ring of each."""
    bounds = rings.bounds()
    counts = ((bounds[3] - bounds[1]) // height).astype(np.int64) + 1
    ring, step = spread(np.zeros_like(counts), counts)
    found, tall = bounds[:, ring], np.flatnonzero(counts > 1)
    found[1] += step * height
    found[3] = np.minimum(found[3], found[1] + height)
    found[::2, counts[ring] > 1] = [[np.inf], [-np.inf]]
    owner, start = sides_of(rings, tall)
    owner, (west, south, east, north) = tall[owner], of_sides(rings, start)
    first, last = (((y - bounds[1][owner]) // height).astype(np.int64) for y in (south, north))
    side, strip = spread((np.cumsum(counts) - counts)[owner] + first, last - first + 1)
    np.minimum.at(found[0], strip, west[side])
    np.maximum.at(found[2], strip, east[side])
    return ring, found
