"""Reading points and polygons from WKB, as any GIS writes it."""

from __future__ import annotations

import struct
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..geodesy.spheroid import Floats
from ..survey.sheets import Bools, Ints
from .arrays import POINT, POLYGON, Shapes


class Paths(NamedTuple):
    """Rings and points, each with its geometry's row. `sign` is 1 for a shell, -1 a hole and 0 a point."""

    shapes: Shapes
    owner: Ints
    sign: Ints

    @classmethod
    def of_points(cls, x: Floats, y: Floats) -> Paths:
        """A row with NaN has none."""
        rows = np.flatnonzero(~np.isnan(x) & ~np.isnan(y))
        return cls(Shapes.of_rows(POINT, x[rows, None], y[rows, None]), rows, np.zeros_like(rows))

    def take(self, which: Bools | Ints) -> Paths:
        return Paths(self.shapes.take(which), self.owner[which], self.sign[which])


def read_wkb(geometries: Iterable[bytes | None]) -> Paths:
    """Heights and measures are dropped. Lines and curves give nothing."""
    paths: list[tuple[int, int, bytes]] = []

    def read(row: int, data: bytes, at: int) -> int:
        order = "<" if data[at] else ">"
        (code,) = struct.unpack_from(order + "I", data, at + 1)
        # ISO counts further dimensions in thousands; PostGIS sets high bits for them, and for an SRID.
        extra, kind = divmod(code & 0xFFFF, 1000)
        width = 2 + (extra + 1) // 2 + (code >> 31) + (code >> 30 & 1)
        at += 5 + 4 * (code >> 29 & 1)
        if not 1 <= kind <= 7:
            return len(data)
        count = struct.unpack_from(order + "I", data, at)[0] if kind > 2 else 1
        at += 4 * (kind > 2)
        for part in range(count):
            if kind > 3:
                at = read(row, data, at) if at < len(data) else at
                continue
            vertices = struct.unpack_from(order + "I", data, at)[0] if kind > 1 else 1
            at += 4 * (kind > 1)
            xy = data[at : at + 8 * width * vertices]
            at += len(xy)
            if (order, width) != ("<", 2):
                xy = np.frombuffer(xy, order + "f8").reshape(-1, width)[:, :2].astype("<f8").tobytes()
            if kind != 2 and xy:
                paths.append((row, 0 if kind == 1 else -1 if part else 1, xy))
        return at

    for row, data in enumerate(geometries):
        if data:
            read(row, data, 0)
    owner, sign, rings = zip(*paths) if paths else ((), (), ())
    x, y = np.frombuffer(b"".join(rings), "<f8").reshape(-1, 2).T
    shapes = Shapes(POLYGON, x, y, np.cumsum([0, *map(len, rings)]) // 16)
    return Paths(shapes, np.array(owner, dtype=np.int64), np.array(sign, dtype=np.int64))
