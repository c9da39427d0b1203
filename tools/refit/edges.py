"""Municipal and reserve boundaries, reduced to what may be the survey's: straight edges, and their posts."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

import geopandas
import numpy as np
import pandas as pd
import shapely

from dls_gis.geodesy.spheroid import Floats
from dls_gis.geodesy.units import CHAIN_M
from dls_gis.ground.seams import metres
from dls_gis.survey.placement import Offsets
from dls_gis.survey.sheets import Bools, Ints

from .surface import EAST, NORTH

MILE_M = 80 * CHAIN_M
SHORTEST_M = 250.0
# The last ranges before the Second Meridian run two degrees off the cardinal directions.
GREATEST_SKEW = 0.045
PROVINCES = ("SK", "MB", "BC")
# A boundary that steps aside by less than this, a road and a little, is still on its line.
_GREATEST_STEP_M = 45.0
# How closely the two vertices of a crossing keep a road's width apart
_ROAD_SLACK_M = 1.0


class Edges(NamedTuple):
    """Straight, cardinal pieces of boundary up to a mile long. `axis` is the coordinate that each one fixes.

    `lon` and `lat` are its middle, and `span` leads from end to end, in degrees. Those of one `run` follow
    each other with no turn. `inside` is 1 where its `owner` lies to the west or north, and -1 otherwise.
    """

    lon: Floats
    lat: Floats
    span: Offsets
    axis: Ints
    length_m: Floats
    run: Ints
    owner: Ints
    inside: Ints
    rural: Bools
    reserve: Bools
    province: Ints
    in_belt: Bools

    def take(self, which: Bools | Ints) -> Edges:
        return Edges._make(field[which] for field in self)


class Vertices(NamedTuple):
    """Vertices on an `edge` that stand by themselves, as a post does. Where the boundary crosses a road it
    has two: then `at` is the one on the south or west, where the post is, and `road_m` the road's width."""

    at: Offsets
    edge: Ints
    road_m: Floats

    def take(self, which: Bools | Ints) -> Vertices:
        return Vertices._make(field[which] for field in self)


def read(data: Path) -> tuple[Edges, Vertices]:
    belt = geopandas.read_parquet(data / "railway-belt-municipalities.parquet")
    prairie = geopandas.read_parquet(data / "municipal-boundaries.parquet")
    frame = pd.concat(
        [prairie, belt.to_crs(prairie.crs).assign(province="BC", kind="Belt")], ignore_index=True
    )
    polygons, owner = shapely.get_parts(frame.geometry.to_numpy(), return_index=True)
    rings, polygon = shapely.get_rings(polygons, return_index=True)
    edges = _edges(frame, rings, owner[polygon], is_shell=np.diff(polygon, prepend=-1) > 0)
    return edges, _vertices(rings, owner[polygon], edges)


def _sides(rings: Ints) -> tuple[Offsets, Offsets, Ints]:
    """The start of each side, the step to its end, and its ring."""
    xy, ring = shapely.get_coordinates(rings, return_index=True)
    at = xy[:, 0] + 1j * xy[:, 1]
    kept = (ring[1:] == ring[:-1]) & (np.diff(at) != 0)
    return at[:-1][kept], np.diff(at)[kept], ring[1:][kept]


def _edges(frame: geopandas.GeoDataFrame, rings: Ints, owners: Ints, is_shell: Bools) -> Edges:
    # Vertices within 2 m of a straight line say nothing more of where the line is.
    start, step, ring = _sides(shapely.simplify(rings, 2e-5))
    step_m = metres(step, start.imag)
    length, east, north = np.abs(step_m), np.abs(step_m.real), np.abs(step_m.imag)
    straight = np.flatnonzero((length > SHORTEST_M) & (np.minimum(east, north) < GREATEST_SKEW * length))
    axis = np.where(east > north, NORTH, EAST)
    before, after = straight[:-1], straight[1:]
    gap = metres(start[after] - start[before] - step[before], start[after].imag)
    turns = (ring[before] != ring[after]) | (axis[before] != axis[after]) | (np.abs(gap) > SHORTEST_M)
    turns |= np.abs(np.where(axis[after] == EAST, gap.real, gap.imag)) > _GREATEST_STEP_M

    counts = np.ceil(length[straight] / (1.05 * MILE_M)).astype(np.int64)
    side, count = np.repeat(straight, counts), np.repeat(counts, counts)
    part = np.arange(len(side)) - np.repeat(np.cumsum(counts) - counts, counts)
    middle = start[side] + step[side] * (part + 0.5) / count
    heading = np.sign(np.where(axis == NORTH, step.real, step.imag)).astype(np.int64)[side]
    owner = owners[ring[side]]
    kind = frame["kind"].to_numpy()[owner]
    # Where a municipality goes round a reserve, the line is the reserve's.
    reserves = shapely.STRtree(frame.boundary[frame["kind"] == "Reserve"].to_numpy())
    borrowed = reserves.query(shapely.points(middle.real, middle.imag), "dwithin", 5e-5)[0]
    return Edges(
        middle.real,
        middle.imag,
        step[side] / count,
        axis[side],
        length[side] / count,
        np.repeat(np.cumsum(np.append(0, turns)), counts),
        owner,
        np.where((shapely.is_ccw(rings) == is_shell)[ring[side]], heading, -heading),
        # A hole in a rural municipality is a town or a reserve.
        np.isin(kind, ["Rural Municipality", "Local Government District"]) & is_shell[ring[side]]
        | ((length[side] > 5.5 * MILE_M) & ~np.isin(kind, ["Reserve", "Belt"])),
        kind == "Reserve",
        frame["province"].map(PROVINCES.index).to_numpy()[owner],
        kind == "Belt",
    ).take((kind == "Reserve") | ~np.isin(np.arange(len(side)), borrowed))


def _vertices(rings: Ints, owners: Ints, edges: Edges) -> Vertices:
    start, step, ring = _sides(rings)
    step_m = metres(step, start.imag)
    length, east, north = np.abs(step_m), np.abs(step_m.real), np.abs(step_m.imag)
    axis = np.where(east > north, NORTH, EAST)
    long = (length > SHORTEST_M) & (np.minimum(east, north) < GREATEST_SKEW * length)
    road_m = np.where(length > 1.25 * CHAIN_M, 1.5, 1.0) * CHAIN_M
    is_road = (np.abs(length - road_m) < _ROAD_SLACK_M) & (np.minimum(east, north) < 0.15 * length)

    def goes_on(way: int) -> Bools:
        """Whether the side before or after is long, and in line."""
        return np.asarray(np.roll(long, way) & (np.roll(axis, way) == axis) & (np.roll(ring, way) == ring))

    lone, crossing = long & goes_on(1), is_road & goes_on(1) & goes_on(-1)
    backward = np.where(axis == NORTH, step.real, step.imag) < 0
    side = np.flatnonzero(lone | crossing)
    at = (start + step * (crossing & backward))[side]

    ends = (edges.lon + 1j * edges.lat)[:, None] + edges.span[:, None] * [-0.5, 0.5]
    pieces = shapely.STRtree(shapely.linestrings(np.stack([ends.real, ends.imag], axis=2)))
    vertex, edge = pieces.query(shapely.points(at.real, at.imag), "dwithin", 4e-5)
    own = (edges.owner[edge] == owners[ring[side[vertex]]]) & (edges.axis[edge] == axis[side[vertex]])
    vertex, first = np.unique(vertex[own], return_index=True)
    return Vertices(at[vertex], edge[own][first], (road_m * crossing)[side[vertex]])
