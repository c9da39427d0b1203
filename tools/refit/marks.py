"""What the boundaries say of single posts: one coordinate each, of a section corner or a quarter post.

An edge fixes its line where it passes each post. A vertex on it also tells how far along the line a post is.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd

from dls_gis.geodesy.spheroid import Floats
from dls_gis.geodesy.units import CHAIN_M
from dls_gis.ground.seams import TIERS, Places, metres
from dls_gis.survey.land import Land
from dls_gis.survey.placement import Offsets
from dls_gis.survey.sheets import BAND, DEPTH, PITCH, SYSTEM, Bools, Ints

from . import boundaries
from .boundaries import TOWNSHIP, Lines
from .edges import Edges, Vertices
from .labelled import Centres
from .surface import EAST, NORTH, THEORY, UNIT_DEG

# How a mark came about. `RURAL` is a rural limit on a township line, and `TOWN` any other municipal limit.
LABELLED, RURAL, RESERVE, TOWN, CROSSING, VERTEX = range(6)
# A vertex further than this from any post is something else.
GATE_M = 160.0
# In posts: an edge that stops this short of a post still tells of it.
_SHORT_BY = 0.06


class Marks(NamedTuple):
    """`offset` is the mark less the theory's place for `x` and `y`, in `UNIT_DEG`.

    Beside a road it may stand on the far side, `road` further east or north: `far` is the chance of that.
    `run` and `owner` are those of its edge. The `run` is -1 for a mark that does not fix the edge's own line.
    """

    axis: Ints
    sheet: Ints
    x: Floats
    y: Floats
    offset: Floats
    road: Floats
    far: Floats
    source: Ints
    run: Ints
    owner: Ints

    @property
    def places(self) -> Places:
        return Places.of(THEORY, self.sheet, self.x, self.y)

    def take(self, which: Bools | Ints) -> Marks:
        return Marks._make(field[which] for field in self)

    @classmethod
    def joined(cls, *parts: Marks) -> Marks:
        return cls._make(np.concatenate(field) for field in zip(*parts))


def of_boundaries(edges: Edges, lines: Lines, vertices: Vertices, land: Land) -> Marks:
    """`vertices` lie on `edges`, which follow `lines`."""
    marks = Marks.joined(_across(edges, lines), _along(edges, lines, vertices, land))
    # Neighbours repeat a line, and a post is no surer for being drawn twice.
    places = marks.places
    keys = marks.axis, marks.sheet, np.rint(2 * places.west), np.rint(2 * places.north)
    rank = np.argsort(marks.source, kind="stable")
    return marks.take(rank[~pd.DataFrame(dict(enumerate(keys))).iloc[rank].duplicated().to_numpy()])


def of_centres(centres: Centres) -> Marks:
    both = centres.take(np.tile(np.arange(len(centres.x)), 2))
    axis, none = np.repeat([EAST, NORTH], len(centres.x)), np.zeros(len(both.x))
    at, source = both.lon + 1j * both.lat, np.full(len(axis), LABELLED)
    return _marks(axis, both.sheet, both.x, both.y, at, none, none, source, *np.full((2, len(axis)), -1))


def across_correction_lines(marks: Marks, land: Land) -> Marks:
    """The latitudes that are marked on correction lines, as marks of the sheets on the other side."""
    north = marks.places.north
    way = (np.abs(north - TIERS) < 0.01) * 1 - ((np.abs(north) < 0.01) & (BAND[marks.sheet] > 0))
    marks, way = marks.take((marks.axis == NORTH) & (way != 0)), way[(marks.axis == NORTH) & (way != 0)]
    sheet = marks.sheet + way
    x, _ = land.placement.inverse(sheet, *land.placement.forward(marks.sheet, marks.x, marks.y))
    bow = THEORY.forward(marks.sheet, marks.x, marks.y)[1] - THEORY.forward(sheet, x, marks.y)[1]
    facing = marks._replace(sheet=sheet, x=x, offset=marks.offset + bow / UNIT_DEG[NORTH])
    return facing.take(SYSTEM[boundaries.township_at(sheet, x, marks.y)] > 0)


def _across(edges: Edges, lines: Lines) -> Marks:
    east = edges.axis == EAST
    size = np.where(east, DEPTH[lines.sheet] / 6, PITCH[lines.sheet])
    middle, half = np.where(east, lines.y, lines.x) / size, edges.length_m / 2 / size / CHAIN_M
    posts = np.floor(middle)[:, None] + [0, 1, 0.5]
    reached = np.abs(posts - middle[:, None]) < half[:, None] + _SHORT_BY
    reached[:, 2] = ~reached[:, :2].any(axis=1)
    row, which = np.nonzero(reached)
    edges, lines, east, along = edges.take(row), lines.take(row), east[row], posts[row, which]

    # An edge's span is turned to lead north or west, as posts are counted.
    span = edges.span * np.sign(np.where(east, edges.span.imag, -edges.span.real))
    at = edges.lon + 1j * edges.lat + span * np.clip((along - middle[row]) / half[row] / 2, -0.5, 0.5)
    x, y = np.where(east, lines.x, along * size[row]), np.where(east, along * size[row], lines.y)
    source = np.where(edges.reserve, RESERVE, np.where(edges.rural & (lines.kind == TOWNSHIP), RURAL, TOWN))
    far = np.where(source == TOWN, 0.3, 0.05 + 0.9 * boundaries.road_share(edges, lines))
    return _marks(edges.axis, lines.sheet, x, y, at, lines.road_m, far, source, edges.run, edges.owner)


def _along(edges: Edges, lines: Lines, vertices: Vertices, land: Land) -> Marks:
    edges, lines = edges.take(vertices.edge), lines.take(vertices.edge)
    turned = edges._replace(lon=vertices.at.real, lat=vertices.at.imag, axis=1 - edges.axis)
    # A correction line or a meridian is posted for the land on each side, and a boundary shows one set.
    posts = [
        boundaries.nearest_posted(turned, land, sheet) for sheet in boundaries.sheets_beside(edges, land)
    ]
    before, after = (
        np.bincount(edges.run, np.exp(-np.abs(post.miss_m) / 30) * (SYSTEM[post.township] > 0))
        for post in posts
    )
    post = posts[0].unless((after > 1.3 * before)[edges.run], posts[1])
    crossing = vertices.road_m > 0
    marks = _marks(
        turned.axis,
        post.sheet,
        np.where((turned.axis == EAST) | (post.sheet != lines.sheet), post.x, lines.x),
        np.where((turned.axis == NORTH) | (post.sheet != lines.sheet), post.y, lines.y),
        vertices.at,
        post.road_m,
        np.where(crossing, 0.0, 0.4),
        np.where(crossing, CROSSING, VERTEX),
        np.full(len(crossing), -1),
        edges.owner,
    )
    fits = ~crossing | (np.abs(vertices.road_m - post.road_m) < 1)
    return marks.take(fits & (np.abs(post.miss_m) < GATE_M) & (SYSTEM[post.township] > 0))


def _marks(
    axis: Ints,
    sheet: Ints,
    x: Floats,
    y: Floats,
    at: Offsets,
    road_m: Floats,
    far: Floats,
    source: Ints,
    run: Ints,
    owner: Ints,
) -> Marks:
    lon, lat = THEORY.forward(sheet, x, y)
    degree, unit = metres(np.full(len(lat), 1 + 1j), lat), np.array(UNIT_DEG)[axis]
    offset = np.where(axis == EAST, at.real - lon, at.imag - lat) / unit
    road = road_m / np.where(axis == EAST, degree.real, degree.imag) / unit
    return Marks(axis, sheet, x, y, offset, road, far, source, run, owner)
