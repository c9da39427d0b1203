"""Between the core's coordinate arrays and shapely."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import shapely

from ..datums.reference import Reference
from ..geodesy.spheroid import Floats
from ..lookup.overlay import LONGEST_SIDE_M
from ..shapes.arrays import LINE, POINT, POLYGON, Shapes, Transform
from ..shapes.wkb import Paths
from ..survey.sheets import Bools, Ints

if TYPE_CHECKING:
    from .crs import CrsReference

_LINES = [shapely.GeometryType[name] for name in ("LINESTRING", "LINEARRING", "MULTILINESTRING")]


def to_shapely(shapes: Shapes) -> Any:
    coordinates = np.column_stack([shapes.x, shapes.y])
    if not shapes.size:
        return np.empty(0, dtype=object)
    if shapes.kind == POINT:
        return shapely.points(coordinates)
    if shapes.kind == LINE:
        return shapely.from_ragged_array(shapely.GeometryType.LINESTRING, coordinates, (shapes.starts,))
    offsets = shapes.starts, np.arange(shapes.size + 1)
    return shapely.from_ragged_array(shapely.GeometryType.POLYGON, coordinates, offsets)


def paths_of(geometries: Any, dimension: Ints | int) -> Paths:
    """The lines or the polygons' rings in each geometry, as its dimension asks."""
    parts, owner = geometries, np.arange(len(geometries))
    while (shapely.get_type_id(parts) > shapely.GeometryType.POLYGON).any():
        parts, index = shapely.get_parts(parts, return_index=True)
        owner = owner[index]
    own = shapely.get_dimensions(parts)
    kept = (own == np.broadcast_to(dimension, len(geometries))[owner]) & (own > 0) & ~shapely.is_empty(parts)
    parts, owner, sign = parts[kept], owner[kept], own[kept].astype(np.int64) - 1
    holes = shapely.get_num_interior_rings(parts)
    if holes.any():  # Any other part has the vertices of its one path.
        part = np.repeat(np.arange(len(parts)), holes + 1)
        rings, parts, owner = shapely.get_rings(parts[holes > 0]), parts[part], owner[part]
        parts[holes[part] > 0], sign = rings, np.where(np.diff(part, prepend=-1), sign[part], -1)
    x, y = np.ascontiguousarray(shapely.get_coordinates(parts).T)
    shapes = Shapes(POLYGON, x, y, np.append(0, np.cumsum(shapely.get_num_coordinates(parts))))
    return Paths(shapes, owner, sign).take(shapes.counts > 0)


def from_paths(paths: Paths, size: int) -> Any:
    """A geometry for each owner, in whose order the paths are: of one part if it can be, or else None."""
    made = np.full(size, None)
    for is_line, join in ((True, shapely.multilinestrings), (False, shapely.multipolygons)):
        shapes, owner, sign = paths.take((paths.sign == 0) == is_line)
        if not shapes.size:
            continue
        first, coordinates = np.flatnonzero(sign >= 0), np.column_stack([shapes.x, shapes.y])
        kind = shapely.GeometryType.LINESTRING if is_line else shapely.GeometryType.POLYGON
        offsets = (shapes.starts,) if is_line else (shapes.starts, np.append(first, shapes.size))
        parts, owner = shapely.from_ragged_array(kind, coordinates, offsets), owner[first]
        made[owner], several = parts, np.bincount(owner)[owner] > 1
        if several.any():
            join(parts[several], indices=owner[several], out=made)
    return made


def clip(polygons: Paths, parcels: Shapes, which: Ints) -> Paths:
    """The core's `overlay.Clip`."""
    whole = from_paths(polygons, int(which.max()) + 1)
    bent = ~shapely.is_valid(whole)
    whole[bent] = shapely.make_valid(whole[bent])
    shapely.prepare(whole)
    whole, inside = whole[which], to_shapely(parcels)
    inside[~shapely.intersects(whole, inside)] = None
    cut = ~shapely.contains_properly(whole, inside)
    inside[cut] = shapely.intersection(whole[cut], inside[cut])
    return paths_of(inside, 2)


def unit_m(reference: CrsReference) -> float:
    """About how long a unit of its coordinates is."""
    return reference.crs.axis_info[0].unit_conversion_factor if reference.is_projected else 111_000.0


def from_wkb(wkb: Sequence[bytes | None]) -> Any:
    geometries = shapely.from_wkb(np.array(wkb, dtype=object))
    # Parcels of two sheets with no road between them come as parts that share a side.
    for row in np.flatnonzero(shapely.get_num_geometries(geometries) > 1):
        if not geometries[row].is_valid:
            geometries[row] = shapely.union_all(shapely.get_parts(geometries[row]))
    return geometries


def from_wkt(texts: Sequence[str | None]) -> Any:
    """None for a text that cannot be read."""
    return shapely.from_wkt(np.array(texts, dtype=object), on_invalid="ignore")


def points(x: Floats, y: Floats) -> Any:
    made = shapely.points(x, y)
    made[np.isnan(x)] = None
    return made


def middles(shapes: Any) -> tuple[Floats, Floats, Bools]:
    """The x and y of each point, or of a point in the middle of another shape; and which are others."""
    west, south, east, north = np.ascontiguousarray(shapely.bounds(shapes).T)
    is_spread = (west != east) | (south != north)
    if not is_spread.any():
        return west, south, is_spread
    kinds = shapely.get_type_id(shapes)
    shapes = np.where(shapely.is_empty(shapes), None, shapes)
    others = (kinds > 0) & ~shapely.is_missing(shapes)
    not_point = others & (shapely.get_num_coordinates(shapes) > 1)
    # GEOS's point on a line is one of its vertices, which may be an end.
    lines = others & np.isin(kinds, _LINES)
    shapes[lines] = shapely.line_interpolate_point(shapes[lines], 0.5, normalized=True)
    shapes[others & ~lines] = shapely.point_on_surface(shapes[others & ~lines])
    shapes[shapely.is_empty(shapes)] = None
    return shapely.get_x(shapes), shapely.get_y(shapes), not_point


def transformed(geometries: Any, transform: Transform) -> Any:
    return shapely.transform(geometries, lambda xy: np.column_stack(transform(xy[:, 0], xy[:, 1])))


def reprojected(shapes: Any, here: Reference, there: Reference) -> Any:
    """Shapely geometries in another system. One that has no place in it becomes None."""
    moved = transformed(shapes, lambda x, y: here.carried_to(there, x, y))
    high = shapely.has_z(shapes)
    if high.any():  # Heights pass through as they are.
        heights = shapely.get_coordinates(shapes[high], include_z=True)[:, 2]
        raised = np.column_stack([shapely.get_coordinates(moved[high]), heights])
        moved[high] = shapely.set_coordinates(shapely.force_3d(moved[high]), raised)
    coordinates, owners = shapely.get_coordinates(moved, return_index=True)
    moved[owners[~np.isfinite(coordinates).all(axis=1)]] = None
    return moved


def in_degrees(geometries: Any, reference: CrsReference) -> Any:
    """A user's shapes in a model's degrees, with vertices enough to keep the course of their sides."""
    # A stray coordinate must not make millions of vertices.
    with np.errstate(invalid="ignore"):
        longest = np.fmax(LONGEST_SIDE_M / unit_m(reference), shapely.length(geometries) / 100_000)
    shapes, finite = (
        shapely.force_2d(geometries),
        np.isfinite(shapely.length(geometries)) & (shapely.length(geometries) > 0),
    )
    shapes[finite] = _densified(shapes[finite], longest[finite])
    return transformed(shapes, reference.to_model)


def _densified(shapes: Any, longest: Any) -> Any:
    # GEOS repairs an invalid polygon as it densifies it, and may drop a part; so repair it properly first.
    invalid = (shapely.get_dimensions(shapes) == 2) & ~shapely.is_valid(shapes)
    shapes[invalid] = shapely.make_valid(shapes[invalid])
    return shapely.segmentize(shapes, longest)


def subtract(shapes: Shapes, others: Shapes) -> tuple[Ints, Shapes]:
    left = to_shapely(shapes)
    for other in to_shapely(others):
        shapely.prepare(other)
        meets = shapely.intersects(other, left)
        left[meets] = shapely.difference(left[meets], other)
    parts, rows = shapely.get_parts(left, return_index=True)
    real = shapely.area(parts) > 0
    shells = shapely.get_exterior_ring(parts[real])
    x, y = shapely.get_coordinates(np.where(shapely.is_ccw(shells), shells, shapely.reverse(shells))).T
    return rows[real], Shapes(POLYGON, x, y, np.append(0, np.cumsum(shapely.get_num_points(shells))))
