"""The outline of a union of rectangles in survey space."""

from __future__ import annotations

import numpy as np

from ..geodesy.spheroid import Floats
from .sheets import Bools

_Node = tuple[int, int]


def outlines(rectangles: Floats, xs: Floats, ys: Floats) -> list[list[Floats]]:
    """Polygons, each a shell and then its holes, as closed rings of x and y.

    Shells run anticlockwise on a map. Sides get a vertex wherever they cross one of `xs` or `ys`.
    """
    rectangles, xs, ys = np.round(rectangles, 9), np.round(xs, 9), np.round(ys, 9)
    x_knots, y_knots = (
        np.array(sorted({*sides.ravel().tolist(), *knots.tolist()}))
        for sides, knots in ((rectangles[:, :2], xs), (rectangles[:, 2:], ys))
    )
    filled = np.zeros((len(x_knots) + 1, len(y_knots) + 1), dtype=bool)
    columns, rows = x_knots.searchsorted(rectangles[:, :2]) + 1, y_knots.searchsorted(rectangles[:, 2:]) + 1
    for (east, west), (south, north) in zip(columns.tolist(), rows.tolist()):
        filled[east:west, south:north] = True

    rings = sorted((np.array(ring) for ring in _rings(filled)), key=lambda ring: abs(_area(ring)))
    polygons = [[ring] for ring in rings if _area(ring) > 0]
    for hole in (ring for ring in rings if _area(ring) < 0):
        # The middle of a side is on no other ring.
        x, y = (hole[0] + hole[1]) / 2 + 0.01
        next(
            polygon
            for polygon in polygons
            if _encloses(polygon[0], x, y) and _area(polygon[0]) > -_area(hole)
        ).append(hole)
    return [
        [_thinned(x_knots[ring[:, 0]], y_knots[ring[:, 1]], xs, ys) for ring in polygon]
        for polygon in polygons
    ]


def _rings(filled: Bools) -> list[list[_Node]]:
    inner = filled[1:-1, 1:-1]
    steps: dict[_Node, list[_Node]] = {}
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
        here = before = min(steps)
        path, seen = [here], {here: 0}
        while here in steps:
            ways = steps[here]
            # Where two corners touch, turn to keep to the land that we came along.
            turn = (here[0] + here[1] - before[1], here[1] - here[0] + before[0])
            way = turn if turn in ways else ways[0]
            ways.remove(way)
            if not ways:
                del steps[here]
            before, here = here, way
            if here in seen:  # a valid ring never touches itself, so each loop is a ring of its own
                rings.append([*path[seen[here] :], here])
                for node in path[seen[here] + 1 :]:
                    del seen[node]
                del path[seen[here] + 1 :]
            else:
                seen[here] = len(path)
                path.append(here)
    return rings


def _area(ring: Floats) -> float:
    """Twice the area, positive for a shell: `x` grows westward."""
    return float(np.sum(ring[1:, 0] * ring[:-1, 1] - ring[:-1, 0] * ring[1:, 1]))


def _encloses(ring: Floats, x: float, y: float) -> bool:
    crossed = ((ring[:-1, 1] < y) != (ring[1:, 1] < y)) & (ring[:-1, 0] < x)
    return bool(np.count_nonzero(crossed) % 2)


def _thinned(x: Floats, y: Floats, xs: Floats, ys: Floats) -> Floats:
    northward = np.diff(x) == 0
    turns = northward != np.roll(northward, 1)
    on_knot = np.where(northward, (y[:-1, None] == ys).any(axis=1), (x[:-1, None] == xs).any(axis=1))
    keep = np.flatnonzero(turns | on_knot)
    return np.column_stack([x, y])[np.append(keep, keep[0])]
