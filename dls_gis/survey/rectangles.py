"""Rectangles in survey space, as rows of east, west, south and north sides. `x` grows westward."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..geodesy.spheroid import Floats
from .sheets import Bools, Ints

Rectangle = tuple[float, float, float, float]
EAST, WEST, SOUTH, NORTH = range(4)


def intersect(first: Floats, second: Floats) -> Floats:
    common = np.maximum(first, second)
    common[..., 1::2] = np.minimum(first[..., 1::2], second[..., 1::2])
    return common


def wider_than(rectangles: Floats, chains: float) -> Bools:
    return np.asarray((rectangles[:, 1::2] - rectangles[:, ::2] > chains).all(axis=1))


def subtract(rectangles: Sequence[Rectangle], hole: Rectangle) -> list[Rectangle]:
    """What is left of rectangles: strips of their full depth east and west, then south and north."""
    left: list[Rectangle] = []
    for east, west, south, north in rectangles:
        cut_east, cut_west = max(east, hole[EAST]), min(west, hole[WEST])
        if cut_east >= cut_west or max(south, hole[SOUTH]) >= min(north, hole[NORTH]):
            left.append((east, west, south, north))
            continue
        strips = (
            (east, cut_east, south, north),
            (cut_west, west, south, north),
            (cut_east, cut_west, south, hole[SOUTH]),
            (cut_east, cut_west, hole[NORTH], north),
        )
        left += [strip for strip in strips if strip[WEST] > strip[EAST] and strip[NORTH] > strip[SOUTH]]
    return left


def bounds(owner: Ints, rectangles: Floats, count: int) -> Floats:
    """The rectangle round all those of each owner."""
    low, high = np.full((count, 2), np.inf), np.full((count, 2), -np.inf)
    np.minimum.at(low, owner, rectangles[:, ::2])
    np.maximum.at(high, owner, rectangles[:, 1::2])
    return np.stack([low, high], axis=2).reshape(-1, 4)


def spread(starts: Ints, counts: Ints) -> tuple[Ints, Ints]:
    """For runs of consecutive numbers: the run of each number, and the numbers."""
    run = np.repeat(np.arange(len(counts)), counts)
    return run, np.arange(len(run)) + (starts - np.cumsum(counts) + counts)[run]


def outlines(rectangles: Floats, xs: Sequence[float] = (), ys: Sequence[float] = ()) -> list[Floats]:
    """The closed rings round touching rectangles, as rows of x and y, anticlockwise on a map.

    Sides get a vertex wherever they cross one of `xs` or `ys`. Holes are filled.
    """
    rounded = np.round(rectangles, 9)
    x_knots = np.unique(np.concatenate([rounded[:, :2].ravel(), np.round(xs, 9)]))
    y_knots = np.unique(np.concatenate([rounded[:, 2:].ravel(), np.round(ys, 9)]))
    filled = np.zeros((len(x_knots) + 1, len(y_knots) + 1), dtype=bool)
    for (i, i_end), (j, j_end) in zip(
        x_knots.searchsorted(rounded[:, :2]), y_knots.searchsorted(rounded[:, 2:])
    ):
        filled[i + 1 : i_end + 1, j + 1 : j_end + 1] = True

    inner = filled[1:-1, 1:-1]
    steps: dict[tuple[int, int], list[tuple[int, int]]] = {}
    for beside, start, end in (
        (filled[:-2, 1:-1], (0, 0), (0, 1)),
        (filled[1:-1, 2:], (0, 1), (1, 1)),
        (filled[2:, 1:-1], (1, 1), (1, 0)),
        (filled[1:-1, :-2], (1, 0), (0, 0)),
    ):
        for i, j in np.argwhere(inner & ~beside).tolist():
            steps.setdefault((i + start[0], j + start[1]), []).append((i + end[0], j + end[1]))

    rings = []
    while steps:
        path = [min(steps)]
        while len(path) == 1 or path[-1] != path[0]:
            here, ways = path[-1], steps[path[-1]]
            if len(ways) > 1 and len(path) > 1:  # two corners touch: keep to the land that we came along
                di, dj = here[0] - path[-2][0], here[1] - path[-2][1]
                ways.sort(key=lambda way: way == (here[0] + dj, here[1] - di))  # noqa: B023
            path.append(ways.pop())
            if not ways:
                del steps[here]
        columns, rows = np.array(path).T
        if np.sum(columns[:-1] * rows[1:] - columns[1:] * rows[:-1]) < 0:
            rings.append(_without_idle_vertices(x_knots[columns], y_knots[rows], xs, ys))
    return rings


def _without_idle_vertices(x: Floats, y: Floats, xs: Sequence[float], ys: Sequence[float]) -> Floats:
    northward = np.diff(x) == 0
    turns = northward != np.roll(northward, 1)
    on_knot = np.where(northward, np.isin(y[:-1], np.round(ys, 9)), np.isin(x[:-1], np.round(xs, 9)))
    keep = np.flatnonzero(turns | on_knot)
    return np.column_stack([x, y])[np.append(keep, keep[0])]
