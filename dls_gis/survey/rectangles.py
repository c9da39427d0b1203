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


def parts(rectangles: Floats, boxes: Floats) -> Floats:
    """The part of each rectangle that a box of fractions gives."""
    east, west, south, north = rectangles.T
    box, width, depth = boxes.T, west - east, north - south
    return of_sides(
        east + box[0] * width, east + box[1] * width, south + box[2] * depth, south + box[3] * depth
    )


def of_sides(east: Floats, west: Floats, south: Floats, north: Floats) -> Floats:
    """Stored side by side rather than row by row, since the arithmetic goes by sides."""
    return np.array([east, west, south, north]).T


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


def surround(rectangles: Floats, x: float, y: float) -> bool:
    """Whether the rectangles between them hold a point and the ground just round it."""
    east, west, south, north = rectangles.T[:, :, None]
    xs, ys = x + np.array([-1, -1, 1, 1]) * 1e-3, y + np.array([-1, 1, -1, 1]) * 1e-3
    return bool(((east <= xs) & (xs <= west) & (south <= ys) & (ys <= north)).any(axis=0).all())
