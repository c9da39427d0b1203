"""Shapes as files store them, with what GEOS will not take: arcs, measures, open rings, stray points."""

from __future__ import annotations

import math
import struct
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import shapely

from ..geodesy.spheroid import Floats
from ..shapes.arrays import Transform

# ISO 13249-3's numbers for the kinds of shape
_POINT, _LINE, _POLYGON, _POINTS, _LINES, _POLYGONS, _COLLECTION = range(1, 8)
_ARCS, _COMPOUND_CURVE, _CURVE_POLYGON, _CURVES, _SURFACES = range(8, 13)
_POLYHEDRON, _TIN, _TRIANGLE = range(15, 18)
_PLAIN_KINDS = {
    _CURVE_POLYGON: _POLYGON,
    _TRIANGLE: _POLYGON,
    _CURVES: _LINES,
    **dict.fromkeys((_SURFACES, _POLYHEDRON, _TIN), _POLYGONS),
}
# A chord of this angle lies within 1 cm of an arc whose radius is 1 km.
_ARC_STEP = math.radians(0.5)
# A Shapefile writes "no data" as any number under -1e38.
_NO_DATA = 1e38


class _Shape(NamedTuple):
    """`content` is an array with a row for each vertex, or else a list of rings or members."""

    kind: int
    has_z: bool
    has_m: bool
    content: Any


def read_shapes(wkb: Any) -> tuple[Any, Any]:
    """Shapely geometries for an array of WKB; and the WKB of those that they fall short of, if any do."""
    codes = np.array([0 if one is None else _header(one, 0)[1] for one in wkb], np.int64)
    is_curved = codes % 1000 >= _COLLECTION
    is_curved[is_curved] = [has_curves(one) for one in wkb[is_curved]]
    shapes = shapely.from_wkb(np.where(is_curved, None, wkb), on_invalid="ignore")
    for row in np.flatnonzero(shapely.is_missing(shapes) & (codes > 0)):
        shapes[row] = shapely.from_wkb(straightened(wkb[row]), on_invalid="ignore")
    # Formats disagree on how to store an empty shape.
    shapes[shapely.is_empty(shapes) | (np.abs(shapely.bounds(shapes)) > _NO_DATA).any(axis=1)] = None
    is_richer = (is_curved | (codes >= 2000)) & ~shapely.is_missing(shapes)
    return shapes, np.where(is_richer, wkb, None) if is_richer.any() else None


def plain_wkb(shapes: Any, with_heights: bool = True) -> Any:
    """WKB without measures, which only some versions of shapely keep."""
    if not with_heights:
        return shapely.to_wkb(shapes, flavor="iso", output_dimension=2)
    wkb, is_high = plain_wkb(shapes, False), shapely.has_z(shapes)
    wkb[is_high] = shapely.to_wkb(shapes[is_high], flavor="iso", output_dimension=3)
    return wkb


def has_curves(wkb: bytes) -> bool:
    kind = _header(wkb, 0)[1] % 1000
    if kind != _COLLECTION:
        return kind > _COLLECTION
    return any(shape.kind > _COLLECTION for shape in _within(_parse(wkb)[0]))


def has_measures(wkb: bytes) -> bool:
    return _header(wkb, 0)[1] >= 2000


def straightened(wkb: bytes) -> bytes:
    """With arcs as short chords, rings closed, and without lines or rings of too few points to be one."""
    return _written(_straight(_parse(wkb)[0]))


def as_multiple(wkb: bytes) -> bytes:
    code = _header(wkb, 0)[1]
    return struct.pack("<BII", 1, code + 3, 1) + wkb if code % 1000 <= _POLYGON else wkb


def moved(stored: Any, transform: Transform) -> Any:
    """An array of WKB or None, with each vertex transformed. Heights and measures stay as they are."""
    shapes = [wkb and _parse(wkb)[0] for wkb in stored]
    runs = [
        part.content
        for shape in filter(None, shapes)
        for part in _within(shape)
        if not isinstance(part.content, list)
    ]
    x, y = np.concatenate([np.empty((0, 2)), *(run[:, :2] for run in runs)]).T.copy()
    vertices = np.split(np.column_stack(transform(x, y)), np.cumsum([len(run) for run in runs]))
    for run, new in zip(runs, vertices):
        run[:, :2] = new
    return np.array([shape and _written(shape) for shape in shapes], object)


def _header(wkb: bytes, at: int) -> tuple[str, int]:
    """The byte order, and ISO's code: the kind, with 1000 added for heights and 2000 for measures."""
    order = "<" if wkb[at] else ">"
    (code,) = struct.unpack_from(order + "I", wkb, at + 1)
    return order, (code & 0xFFFF) + 1000 * (code >> 31) + 2000 * (code >> 30 & 1)


def _parse(wkb: bytes, at: int = 0) -> tuple[_Shape, int]:
    """The shape that starts at a byte, and where it ends."""
    order, code = _header(wkb, at)
    shape = _Shape(code % 1000, code // 1000 in (1, 3), code >= 2000, None)
    width, at = 2 + shape.has_z + shape.has_m, at + 5

    def count() -> int:
        nonlocal at
        at += 4
        return int(struct.unpack_from(order + "I", wkb, at - 4)[0])

    def vertices(size: int) -> Floats:
        nonlocal at
        run = np.frombuffer(wkb, order + "f8", size * width, at).reshape(size, width).astype(float)
        at += run.nbytes
        return run

    if shape.kind in (_POINT, _LINE, _ARCS):
        return shape._replace(content=vertices(1 if shape.kind == _POINT else count())), at
    members = []
    for _ in range(count()):
        if shape.kind in (_POLYGON, _TRIANGLE):
            member = shape._replace(kind=_LINE, content=vertices(count()))
        else:
            member, at = _parse(wkb, at)
        members.append(member)
    return shape._replace(content=members), at


def _written(shape: _Shape) -> bytes:
    header = struct.pack("<BI", 1, shape.kind + 1000 * shape.has_z + 2000 * shape.has_m)
    count = b"" if shape.kind == _POINT else struct.pack("<I", len(shape.content))
    if not isinstance(shape.content, list):
        return header + count + bytes(shape.content.astype("<f8").tobytes())
    start = len(header) if shape.kind in (_POLYGON, _TRIANGLE) else 0  # Their rings have no header.
    return header + count + b"".join(_written(member)[start:] for member in shape.content)


def _within(shape: _Shape) -> Iterator[_Shape]:
    yield shape
    for member in shape.content if isinstance(shape.content, list) else ():
        yield from _within(member)


def _straight(shape: _Shape) -> _Shape:
    kind, content = _PLAIN_KINDS.get(shape.kind, shape.kind), shape.content
    if kind == _POINT:
        return shape
    if kind == _LINE:
        return shape._replace(content=content if len(content) > 1 else content[:0])
    if kind == _ARCS:
        arcs = [_chords(*content[start : start + 3]) for start in range(0, len(content) - 2, 2)]
        return shape._replace(kind=_LINE, content=np.vstack([content[:1] if arcs else content[:0], *arcs]))
    members = list(map(_straight, content))
    if kind == _COMPOUND_CURVE:
        runs = [member.content[place > 0 :] for place, member in enumerate(members)]
        return shape._replace(kind=_LINE, content=np.vstack(runs) if runs else np.empty((0, 2)))
    if kind == _POLYGON:
        members = [ring._replace(content=_closed(ring.content)) for ring in members]
        members = members if members and len(members[0].content) else []
    return shape._replace(kind=kind, content=[member for member in members if len(member.content)])


def _closed(ring: Floats) -> Floats:
    if len(ring) and (ring[0, :2] != ring[-1, :2]).any():
        ring = np.vstack([ring, ring[:1]])
    return ring if len(ring) > 3 else ring[:0]


def _chords(start: Floats, middle: Floats, end: Floats) -> Floats:
    """The vertices after `start` on the arc through three. Heights and measures change evenly along it."""
    to_middle, to_end = complex(*(middle - start)[:2]), complex(*(end - start)[:2])
    turn = (to_middle.conjugate() * to_end).imag
    if to_end == 0 and to_middle != 0:  # a whole circle, given by two opposite points
        centre = to_middle / 2
    elif abs(turn) > 1e-9 * abs(to_middle * to_end):
        centre = (abs(to_middle) ** 2 * to_end - abs(to_end) ** 2 * to_middle) / (2j * turn)
    else:
        return np.array([middle, end])
    way, runs = -1 if turn < 0 else 1, []
    for here, there in ((start, middle), (middle, end)):
        first, last = (complex(*(vertex - start)[:2]) - centre for vertex in (here, there))
        sweep = way * (way * np.angle(last / first) % math.tau)
        shares = np.linspace(0, 1, math.ceil(abs(sweep) / _ARC_STEP) + 1)[1:-1]
        run = here + shares[:, None] * (there - here)
        on_arc = centre + first * np.exp(1j * sweep * shares)
        run[:, :2] = start[:2] + np.column_stack([on_arc.real, on_arc.imag])
        runs += [run, there]
    return np.vstack(runs)
