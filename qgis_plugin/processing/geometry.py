"""Between the core's coordinate arrays and QGIS's geometries."""

from __future__ import annotations

import struct
from typing import Any

import numpy as np
from qgis.core import QgsGeometry, QgsLineString, QgsWkbTypes

from .. import compat
from ..dls_gis.geodesy.spheroid import Floats
from ..dls_gis.lookup.overlay import LONGEST_SIDE_M
from ..dls_gis.shapes.arrays import LINE, POINT, POLYGON, Polygon, Shapes, polygons_wkb, transformed_polygons
from ..dls_gis.shapes.wkb import Paths
from ..dls_gis.survey.sheets import Bools, Ints
from ..reference import CrsReference

_LINE_HEADER_BYTES = 9


class Unplaced(Exception):
    """A shape's coordinates are not finite, or not in the system given."""


def from_wkb(wkb: bytes | None) -> QgsGeometry:
    geometry = QgsGeometry()
    if wkb:
        geometry.fromWkb(wkb)
    return geometry


def geometries(shapes: Shapes) -> list[QgsGeometry]:
    return list(map(from_wkb, shapes.wkb_list()))


def points(x: Floats, y: Floats) -> list[QgsGeometry]:
    """By way of one MultiPoint, which is several times quicker than one by one."""
    members = Shapes(POINT, x, y, np.arange(len(x) + 1)).wkb()[0].tobytes()
    return list(from_wkb(struct.pack("<BII", 1, 4, len(x)) + members).asGeometryCollection())


def outline(wkb: bytes | None) -> QgsGeometry:
    """Parcels of two sheets with no road between them come as parts that share a side, which are joined."""
    geometry = from_wkb(wkb)
    if geometry.isMultipart() and not geometry.isGeosValid():
        return QgsGeometry.unaryUnion(geometry.asGeometryCollection())
    return geometry


def line(path: Floats) -> QgsLineString:
    return QgsLineString(*path.T.tolist())


def middle(geometry: QgsGeometry) -> tuple[float, float, bool]:
    """A point's x and y, or those of a point on any other shape, and whether it was another. NaN for none."""
    if geometry.isEmpty():
        return np.nan, np.nan, False
    is_other = geometry.constGet().nCoordinates() > 1
    if is_other:
        # GEOS's point on a line may be an end, and it gives up on some broken shapes.
        is_line = geometry.type() == compat.LINES
        inside = geometry.interpolate(geometry.length() / 2) if is_line else geometry.pointOnSurface()
        geometry = geometry if inside.isEmpty() else inside
    point = geometry.vertexAt(0)
    return point.x(), point.y(), is_other


def parts(geometry: QgsGeometry, kind: Any) -> list[Polygon]:
    """The points, lines or polygons in a shape without curves. A point or a line is a list of one path."""
    if geometry.isMultipart():
        return [part for member in geometry.asGeometryCollection() for part in parts(member, kind)]
    if geometry.isEmpty() or geometry.type() != kind:
        return []
    shape = geometry.constGet()
    if kind == compat.POINTS:
        return [[np.array([[shape.x(), shape.y()]])]]
    if kind == compat.LINES:
        return [[_path(shape)]]
    rings = [shape.exteriorRing(), *map(shape.interiorRing, range(shape.numInteriorRings()))]
    return [list(map(_path, rings))]


def _path(curve: QgsLineString) -> Floats:
    numbers = np.frombuffer(bytes(curve.asWkb()), "<f8", offset=_LINE_HEADER_BYTES)
    return numbers.reshape(-1, 2 + curve.is3D() + curve.isMeasure())[:, :2]


def kind_of(geometry: QgsGeometry) -> Any:
    """Points, lines or polygons: for a mixed collection, the last of these that it holds."""
    if QgsWkbTypes.flatType(geometry.wkbType()) != compat.wkb_type("GeometryCollection"):
        return geometry.type()
    kinds = [kind_of(member) for member in geometry.asGeometryCollection()]
    return next((kind for kind in (compat.POLYGONS, compat.LINES) if kind in kinds), compat.POINTS)


def without_curves(geometry: QgsGeometry) -> QgsGeometry:
    return QgsGeometry(geometry.constGet().segmentize())


def in_degrees(shape: QgsGeometry, reference: CrsReference) -> tuple[list[Polygon], bool]:
    """A user's shape in a model's degrees, with vertices enough to keep the course of its sides.

    Also whether it had to be repaired, which may leave no parts.
    """
    kind = kind_of(shape)
    paths = [path for part in parts(shape, kind) for path in part]
    if not all(np.isfinite(path).all() for path in paths):
        raise Unplaced
    is_broken = kind == compat.POLYGONS and not shape.isGeosValid()
    if is_broken:
        shape = shape.makeValid()
    longest = LONGEST_SIDE_M / reference.unit_m
    dense = [Shapes.of_paths(LINE, part).densified(longest).paths() for part in parts(shape, kind)]
    if not dense:
        return [], is_broken
    placed = transformed_polygons(dense, reference.to_model)
    if not all((np.abs(path) <= 180).all() for part in placed for path in part):
        raise Unplaced
    return placed, is_broken


def paths_of(shapes: list[list[Polygon]]) -> Paths:
    """From what `parts` gives of each shape."""
    rings = [
        (owner, place, ring)
        for owner, own in enumerate(shapes)
        for part in own
        for place, ring in enumerate(part)
    ]
    owner, place = np.array([ring[:2] for ring in rings], dtype=np.int64).reshape(-1, 2).T
    return Paths(Shapes.of_paths(POLYGON, [ring[2] for ring in rings]), owner, np.where(place, -1, 1))


def from_paths(paths: Paths, size: int) -> list[QgsGeometry]:
    """A MultiLineString or a MultiPolygon for each owner, or an empty geometry."""
    shapes: list[list[Polygon]] = [[] for _ in range(size)]
    kinds = [compat.POLYGONS] * size
    for path, owner, sign in zip(paths.shapes.paths(), paths.owner.tolist(), paths.sign.tolist()):
        if sign < 0:
            shapes[owner][-1].append(path)
        else:
            shapes[owner].append([path])
            kinds[owner] = compat.POLYGONS if sign else compat.LINES
    return [assembled(own, kind) if own else QgsGeometry() for own, kind in zip(shapes, kinds)]


def assembled(shape: list[Polygon], kind: Any) -> QgsGeometry:
    """One geometry of several parts, from what `parts` gives."""
    if kind == compat.POLYGONS:
        return QgsGeometry.collectGeometry([from_wkb(polygons_wkb([rings])) for rings in shape])
    paths = Shapes.of_paths(LINE if kind == compat.LINES else POINT, [part[0] for part in shape])
    return QgsGeometry.collectGeometry(geometries(paths))


def dissolved(shape: list[Polygon], kind: Any) -> QgsGeometry:
    """As `assembled`, but valid: polygons may overlap, or have been bent across themselves."""
    whole = assembled(shape, kind)
    if kind != compat.POLYGONS or whole.isGeosValid():
        return whole
    return QgsGeometry.unaryUnion([part.makeValid() for part in whole.asGeometryCollection()])


class Prepared:
    """A shape that is quick to test against many others."""

    def __init__(self, geometry: QgsGeometry) -> None:
        self.geometry = geometry  # The engine only borrows it.
        self.engine = QgsGeometry.createGeometryEngine(geometry.constGet())
        self.engine.prepareGeometry()
        box = geometry.boundingBox()
        self.bounds = box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()

    def meets(self, shapes: Shapes) -> Bools:
        near = shapes.meet(self.bounds)
        near[near] = [self.engine.intersects(each.constGet()) for each in geometries(shapes.take(near))]
        return near


def subtract(shapes: Shapes, others: Shapes) -> tuple[Ints, Shapes]:
    """The core's `roads.Subtract`."""
    left = geometries(shapes)
    for other in map(Prepared, geometries(others)):
        for row in np.flatnonzero(other.meets(shapes)).tolist():
            if not left[row].isEmpty() and other.engine.intersects(left[row].constGet()):
                left[row] = left[row].difference(other.geometry)
    rows, shells = [], []
    for row, remains in enumerate(left):
        for shell, *_ in parts(remains, compat.POLYGONS):
            x, y = (shell - shell[0]).T
            turn = x[:-1] @ y[1:] - x[1:] @ y[:-1]
            if turn:
                rows.append(row)
                shells.append(shell if turn > 0 else shell[::-1])
    return np.array(rows, dtype=np.int64), Shapes.of_paths(POLYGON, shells)
