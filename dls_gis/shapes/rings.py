"""Pieces of land as rings of longitude and latitude, anticlockwise from the SE corner."""

from __future__ import annotations

import numpy as np

from ..geodesy.spheroid import Floats
from ..survey import sheets
from ..survey.land import Land, Pieces
from ..survey.outlines import outlines
from ..survey.sheets import DEPTH, OLDER, PITCH, Bools, Ints
from .arrays import POLYGON, Polygon, Shapes, transformed_polygons

# A piece longer than this spans posts, at which its sides bend.
_CELL_CHAINS = 82.0


def within_cells(rectangles: Floats) -> Bools:
    return np.asarray((rectangles[:, 1::2] - rectangles[:, ::2] < _CELL_CHAINS).all(axis=1))


def placed(land: Land, sheet: Ints, shapes: Shapes) -> Shapes:
    """Shapes in survey space, each on its sheet, as longitude and latitude."""
    return shapes.transformed(lambda x, y: land.placement.forward(np.repeat(sheet, shapes.counts), x, y))


def quadrangles(land: Land, sheet: Ints, rectangles: Floats) -> Shapes:
    """Rectangles that lie within a cell each."""
    x, y = rectangles[:, [0, 0, 1, 1]].ravel(), rectangles[:, [2, 3, 3, 2]].ravel()
    lon, lat = (
        values.reshape(-1, 4)[:, [0, 1, 2, 3, 0]]
        for values in land.placement.forward(np.repeat(sheet, 4), x, y)
    )
    return Shapes.of_rows(POLYGON, lon, lat)


def rings(land: Land, pieces: Pieces) -> tuple[Ints, Shapes]:
    """The outline of each parcel, and the parcel's row. A parcel cut in two has two."""
    owner, sides = pieces.owner, pieces.rectangles
    counts = pieces.counts
    alone = counts[owner] == 1
    small = alone & within_cells(sides)
    if small.all():
        return owner, quadrangles(land, pieces.sheet[owner], sides)
    whole = alone & ~small & ~land.irregular[pieces.township[owner]]

    traced_rows, traced = [], []
    ends = np.cumsum(counts)
    for row in sorted(set(owner[~small & ~whole].tolist())):
        for polygon in _outlines(int(pieces.sheet[row]), sides[ends[row] - counts[row] : ends[row]]):
            traced_rows.append(row)
            traced.append(polygon[0])
    rows = np.array(traced_rows, dtype=np.int64)
    parts = [
        quadrangles(land, pieces.sheet[owner[small]], sides[small]),
        _whole_townships(land, pieces.township[owner[whole]], sides[whole]),
        placed(land, pieces.sheet[rows], Shapes.of_paths(POLYGON, traced)),
    ]
    owner = np.concatenate([owner[small], owner[whole], rows])
    order = np.argsort(owner, kind="stable")
    return owner[order], Shapes.joined(parts).take(order)


def union(land: Land, sheet: Ints, rectangles: Floats) -> list[Polygon]:
    """The polygons that rectangles on any sheets make together."""

    def on(each: int) -> list[Polygon]:
        traced = _outlines(each, rectangles[sheet == each])
        return transformed_polygons(traced, lambda x, y: land.placement.forward(np.full(len(x), each), x, y))

    return [polygon for each in sorted(set(sheet.tolist())) for polygon in on(each)]


def _outlines(sheet: int, rectangles: Floats) -> list[Polygon]:
    pitch, depth = PITCH[sheet], DEPTH[sheet]
    columns = np.arange(rectangles[:, 0].min() // pitch, rectangles[:, 1].max() // pitch + 1)
    lines = np.arange(rectangles[:, 2].min() // depth, rectangles[:, 3].max() // depth + 1)
    posts = lines[:, None] * depth + sheets.TIER_NORTH[1 if OLDER[sheet] else 3]
    if len(rectangles) == 1 and within_cells(rectangles)[0]:
        posts = posts[:0]  # the fourth system's sections straddle the third's posts
    return outlines(rectangles, columns * pitch, posts.ravel())


def _whole_townships(land: Land, township: Ints, sides: Floats) -> Shapes:
    sheet = sheets.sheet_of_id(township)
    x = np.minimum(sides[:, :1] + PITCH[sheet][:, None] * np.arange(7), sides[:, 1:2])
    posts = sheets.TIER_NORTH[sheets.SYSTEM[township]]
    y = np.hstack([sides[:, 2:3], sides[:, 3:] - posts[:, 5:] + posts])
    up, down = list(range(6)), list(range(6, 0, -1))
    columns, tiers = [0] * 6 + up + [6] * 6 + down + [0], up + [6] * 6 + down + [0] * 7
    return placed(land, sheet, Shapes.of_rows(POLYGON, x[:, columns], y[:, tiers]))
