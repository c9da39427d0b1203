"""Points, lines and polygons as flat coordinate arrays, and as WKB."""

from __future__ import annotations

import struct
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..geodesy.arrays import NDArray
from ..geodesy.spheroid import Floats
from ..survey.rectangles import spread
from ..survey.sheets import Bools, Ints

POINT, LINE, POLYGON = "Point", "LineString", "Polygon"
_WKB_CODES = {POINT: 1, LINE: 2, POLYGON: 3}
_MOST_NEW_VERTICES = 100_000

Transform = Callable[[Floats, Floats], tuple[Floats, Floats]]
# A shell and then its holes, each with a row of x and y for every vertex
Polygon = list[Floats]


class Shapes(NamedTuple):
    """Shapes of one kind and one part each. Shape `i` has the vertices `starts[i]:starts[i + 1]`."""

    kind: str
    x: Floats
    y: Floats
    starts: Ints

    @classmethod
    def of_rows(cls, kind: str, x: Floats, y: Floats) -> Shapes:
        """From arrays with a row for each shape."""
        return cls(kind, x.ravel(), y.ravel(), np.arange(len(x) + 1) * x.shape[1])

    @classmethod
    def of_paths(cls, kind: str, paths: Sequence[Floats]) -> Shapes:
        x, y = np.vstack([np.empty((0, 2)), *paths]).T
        return cls(kind, x, y, np.cumsum([0, *map(len, paths)]))

    @classmethod
    def joined(cls, parts: Sequence[Shapes]) -> Shapes:
        x, y = np.concatenate([part.x for part in parts]), np.concatenate([part.y for part in parts])
        return cls(parts[0].kind, x, y, np.cumsum(np.concatenate([[0], *(part.counts for part in parts)])))

    @property
    def size(self) -> int:
        return len(self.starts) - 1

    @property
    def counts(self) -> Ints:
        return np.diff(self.starts)

    def take(self, rows: Ints | Bools) -> Shapes:
        counts = self.counts[rows]
        _, vertices = spread(self.starts[:-1][rows], counts)
        return Shapes(self.kind, self.x[vertices], self.y[vertices], np.append(0, np.cumsum(counts)))

    def transformed(self, transform: Transform) -> Shapes:
        return Shapes(self.kind, *transform(self.x, self.y), self.starts)

    def densified(self, longest: float) -> Shapes:
        """With no side over `longest`, unless a stray coordinate would then make millions of vertices."""
        if not self.size:
            return self
        step_x, step_y = (np.diff(axis, append=0) for axis in (self.x, self.y))
        step_x[self.starts[1:] - 1] = step_y[self.starts[1:] - 1] = 0
        lengths = np.hypot(step_x, step_y)
        limit = np.maximum(np.add.reduceat(lengths, self.starts[:-1]) / _MOST_NEW_VERTICES, longest)
        counts = np.maximum(np.ceil(lengths / np.repeat(limit, self.counts)), 1).astype(np.int64)
        side, number = spread(np.zeros_like(counts), counts)
        share, starts = number / counts[side], np.append(0, np.cumsum(counts))[self.starts]
        return Shapes(
            self.kind, self.x[side] + step_x[side] * share, self.y[side] + step_y[side] * share, starts
        )

    def paths(self) -> list[Floats]:
        return np.split(np.column_stack([self.x, self.y]), self.starts[1:-1]) if self.size else []

    def bounds(self) -> Floats:
        """Rows of west, south, east and north."""
        if not self.size:
            return np.empty((4, 0))
        return np.array(
            [
                end.reduceat(axis, self.starts[:-1])
                for end in (np.minimum, np.maximum)
                for axis in (self.x, self.y)
            ]
        )

    def meet(self, bbox: Sequence[float]) -> Bools:
        """Whether the bounds of each shape meet a box: west, south, east, north."""
        west, south, east, north = self.bounds()
        return np.asarray((east >= bbox[0]) & (north >= bbox[1]) & (west <= bbox[2]) & (south <= bbox[3]))

    def wkb(self) -> tuple[NDArray[np.uint8], Ints]:
        """All the shapes' WKB end to end, and where each starts."""
        start = struct.pack("<BI", 1, _WKB_CODES[self.kind]) + struct.pack("<I", 1) * (self.kind == POLYGON)
        header = np.tile(np.frombuffer(start, dtype=np.uint8), (self.size, 1))
        counts = self.counts
        if self.kind != POINT:
            header = np.hstack([header, counts.astype("<u4").view(np.uint8).reshape(-1, 4)])
        vertices = np.column_stack([self.x, self.y]).astype("<f8", copy=False).view(np.uint8)
        offsets = self.starts * 16 + np.arange(self.size + 1) * header.shape[1]
        if self.size and (counts == counts[0]).all():
            return np.hstack([header, vertices.reshape(self.size, -1)]).ravel(), offsets
        data, is_vertex = np.empty(offsets[-1], dtype=np.uint8), np.ones(offsets[-1], dtype=bool)
        header_places = (offsets[:-1, None] + np.arange(header.shape[1])).ravel()
        is_vertex[header_places] = False
        data[header_places], data[is_vertex] = header.ravel(), vertices.ravel()
        return data, offsets

    def wkb_list(self) -> list[bytes]:
        data, offsets = self.wkb()
        whole, ends = data.tobytes(), offsets.tolist()
        return [whole[start:end] for start, end in zip(ends, ends[1:])]


def polygons_wkb(polygons: Sequence[Polygon]) -> bytes:
    """A Polygon, or a MultiPolygon if there are several."""
    parts = [
        struct.pack("<BII", 1, 3, len(rings))
        + b"".join(struct.pack("<I", len(ring)) + ring.astype("<f8").tobytes() for ring in rings)
        for rings in polygons
    ]
    return parts[0] if len(parts) == 1 else struct.pack("<BII", 1, 6, len(parts)) + b"".join(parts)


def transformed_polygons(polygons: Sequence[Polygon], transform: Transform) -> list[Polygon]:
    flat = Shapes.of_paths(POLYGON, [ring for rings in polygons for ring in rings])
    moved = iter(flat.transformed(transform).paths())
    return [[next(moved) for _ in rings] for rings in polygons]
