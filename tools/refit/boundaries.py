"""Which line of the survey each edge of a boundary follows, if any."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse

from dls_gis.geodesy.spheroid import Floats
from dls_gis.geodesy.units import CHAIN_M
from dls_gis.ground.seams import Places, metres
from dls_gis.survey import inverse, sheets
from dls_gis.survey.land import Land
from dls_gis.survey.sheets import DEPTH, OLDER, PITCH, ROWS, SLOTS, SYSTEM, Bools, Ints
from dls_gis.survey.systems import FOURTH

from .edges import MILE_M, Edges
from .lattice import Equations
from .surface import EAST, LATTICES, THEORY, UNIT_DEG, Surface

TOWNSHIP, SECTION, QUARTER = range(3)
# By kind of line: its spacing, and the share of straight edges that follow one, in towns and in the country
SPACING_M = np.array([6, 1.2, 1]) * MILE_M
SHARES = np.array([[0.08, 0.38, 0.30], [0.70, 0.20, 0.05]])
# How closely an edge keeps to its line, and how far from it one is still taken to follow it
SCATTER_M, GATE_M = 10.0, 45.0
# By kind of line: how far it may move the model. The finer the lines, the likelier a chance fit.
GREATEST_SHIFT_M = np.array([450, 130, 60])
GREATEST_FALL_M = 600.0
# North of this the lines were run late and well: a large shift is a mistake.
NORTH_DEG = 55.2
# Reserves are drawn from surveys, and municipalities partly from roads.
RESERVE_SIGMA_M, MUNICIPAL_SIGMA_M = 3.0, 4.5
_SHIFTS_M = np.arange(-600, 601, 8.0)


class Lines(NamedTuple):
    """The survey line of some kind that is nearest each edge. `miss_m` is the edge less the line's posts."""

    township: Ints
    x: Floats
    y: Floats
    kind: Ints
    road_m: Floats
    miss_m: Floats

    @property
    def sheet(self) -> Ints:
        return sheets.sheet_of_id(self.township)

    @property
    def places(self) -> Places:
        return Places.of(THEORY, self.sheet, self.x, self.y)

    def take(self, which: Bools | Ints) -> Lines:
        return Lines._make(field[which] for field in self)

    def unless(self, which: Bools, others: Lines) -> Lines:
        return Lines._make(np.where(which, *pair) for pair in zip(others, self))


def sheets_beside(edges: Edges, land: Land) -> tuple[Ints, Ints]:
    """The sheets a little west or south of each edge, and a little east or north."""
    at, across = edges.lon + 1j * edges.lat, np.where(edges.axis == EAST, 0.003, 0.0015j)
    before, after = (
        inverse.find(land, probe.real, probe.imag).cells.sheet for probe in (at - across, at + across)
    )
    return before, after


def sheets_of(edges: Edges, land: Land) -> Ints:
    """An edge on a meridian goes with the ranges that start there; one beside an older system, with it."""
    sheet, (before, after) = inverse.find(land, edges.lon, edges.lat).cells.sheet, sheets_beside(edges, land)
    for other in (before, after):
        sheet = np.where(OLDER[other] & ~OLDER[sheet], other, sheet)
    return np.where(sheets.MERIDIAN[before] > sheets.MERIDIAN[after], before, sheet)


def nearest(edges: Edges, land: Land, sheet: Ints, x: Floats, y: Floats, kind: int) -> Lines:
    east = edges.axis == EAST
    older, step = OLDER[sheet], 6 if kind == TOWNSHIP else 1
    size = np.where(east, PITCH[sheet], DEPTH[sheet] / 6)
    post = np.rint(np.where(east, x, y) / size / step - (kind == QUARTER) / 2).astype(np.int64) * step
    # In the third system only every second east-west line has a road.
    blind = ~east & ~older & (post % 2 == 1)
    roadless = SYSTEM[township_at(sheet, x, y)] == FOURTH.number
    line = post * size + (blind & ~roadless) * 0.5
    road = np.where(blind | roadless | (kind == QUARTER), 0, np.where(older, 1.5, 1.0))
    if kind == QUARTER:
        line += np.where(roadless, size / 2, np.where(east | blind, 40, np.where(older, 41.5, 41)))
    x, y = np.where(east, line, x), np.where(east, y, line)
    lon, lat = land.placement.forward(sheet, x, y)
    miss = metres(edges.lon - lon + 1j * (edges.lat - lat), lat)
    township = township_at(sheet, x + 0.1, y + 0.1)
    township = np.where(SYSTEM[township] > 0, township, township_at(sheet, x - 0.1, y - 0.1))
    kinds = np.where((kind == SECTION) & (post % 6 == 0), TOWNSHIP, kind)
    return Lines(township, x, y, kinds, road * CHAIN_M, np.where(east, miss.real, miss.imag))


def nearest_posted(edges: Edges, land: Land, sheet: Ints) -> Lines:
    """The nearest line of any kind."""
    x, y = land.placement.inverse(sheet, edges.lon, edges.lat)
    section, quarter = (nearest(edges, land, sheet, x, y, kind) for kind in (SECTION, QUARTER))
    return section.unless(np.abs(quarter.miss_m) < np.abs(section.miss_m), quarter)


def road_share(edges: Edges, lines: Lines) -> Floats:
    """How far across its road an edge is. Municipalities follow the posts; reserves leave roads out."""
    return np.where(edges.reserve, edges.inside == np.where(edges.axis == EAST, -1, 1), 0.0)


def misses_m(edges: Edges, lines: Lines) -> Floats:
    return lines.miss_m - road_share(edges, lines) * lines.road_m


def snap(
    edges: Edges, land: Land, surfaces: tuple[Surface, Surface], finest: int = QUARTER
) -> tuple[Lines, Bools]:
    """The line that each edge follows, and whether that is sure enough to fit to.

    The edges of one owner in one township vote on how far the model is out there, given its own doubt.
    """
    sheet = sheets_of(edges, land)
    x, y = land.placement.inverse(sheet, edges.lon, edges.lat)
    choices = [nearest(edges, land, sheet, x, y, kind) for kind in range(finest + 1)]
    misses = np.array([misses_m(edges, lines) for lines in choices])
    township, places = choices[-1].township, choices[-1].places
    doubt = np.where(edges.axis == EAST, *(surface.doubt_m(places) for surface in surfaces))

    # A line has about one vote, however many pieces it is in.
    ballot = _numbered(edges.owner, township, edges.axis)
    line = _numbered(ballot, np.rint(np.where(edges.axis == EAST, x, y) / 10))
    shares = SHARES[edges.rural.astype(int)]
    odds = np.repeat(
        1 - shares[:, : finest + 1].sum(axis=1, dtype=np.float32)[:, None], len(_SHIFTS_M), axis=1
    )
    for kind, miss in enumerate(misses):
        off = (miss[:, None] - _SHIFTS_M).astype(np.float32)
        odds += (shares[:, kind] * SPACING_M[kind]).astype(np.float32)[:, None] * _density(off, SCATTER_M)
    weight = np.clip(np.sqrt(np.bincount(line, edges.length_m) / MILE_M), 0.6, 1.3) / np.bincount(line)
    votes = sparse.csr_array((weight[line], (ballot, np.arange(len(line))))) @ np.log(odds)
    likelihood = np.exp(np.minimum(votes, 300))
    spread = np.hypot(np.bincount(ballot, doubt) / np.bincount(ballot), 8)

    # An owner with many edges on the survey's lines is believed for the rest, even across a large step.
    sure = _count(likelihood, spread, np.zeros(len(spread), dtype=bool))[1][ballot]
    on_lines = np.bincount(edges.owner, sure * edges.length_m) / (
        np.bincount(edges.owner, edges.length_m) + MILE_M
    )
    tied = edges.rural | (on_lines[edges.owner] > 0.3)
    shift, sure = _count(likelihood, spread, np.bincount(ballot, tied) > 0)

    left = np.abs(misses - shift[ballot])
    best, rows = left.argmin(axis=0), np.arange(len(sheet))
    lines = Lines._make(np.array(field)[best, rows] for field in zip(*choices))
    on_land = (lines.y >= 0) & (SYSTEM[lines.township] > 0)
    on_land &= edges.in_belt == (SYSTEM[lines.township] == FOURTH.number)
    follows = (left[best, rows] < GATE_M) & on_land
    coarsest = np.full(len(shift), QUARTER)
    np.minimum.at(coarsest, ballot[follows], lines.kind[follows])
    greatest = np.minimum(GREATEST_SHIFT_M[coarsest[ballot]], np.where(edges.lat > NORTH_DEG, 200, np.inf))
    sure = follows & sure[ballot] & (np.abs(shift[ballot]) < greatest)

    # A boundary keeps to its township line until it turns, however far the line falls away from the model.
    along = choices[TOWNSHIP]
    stretch = _numbered(edges.run, sheet, np.rint(np.where(edges.axis == EAST, along.x, along.y)))
    held = np.bincount(stretch, edges.length_m * (sure & (lines.kind == TOWNSHIP))) > 2 * MILE_M
    led = held[stretch] & ~sure & edges.rural & (np.abs(along.miss_m) < GREATEST_FALL_M)
    led &= (along.y >= 0) & (SYSTEM[along.township] > 0)
    return lines.unless(led, along), sure | led


def _count(likelihood: Floats, spread_m: Floats, tied: Bools) -> tuple[Floats, Bools]:
    """The shift that wins each ballot, and whether it wins clearly. `tied` boundaries follow the survey."""
    expected = _density(_SHIFTS_M, spread_m[:, None]) + 0.1 * tied[:, None] * _density(_SHIFTS_M, 120.0)
    belief = likelihood * expected * (_SHIFTS_M[1] - _SHIFTS_M[0])
    shift = _SHIFTS_M[belief.argmax(axis=1)]
    # Against it stand the other shifts, and the chance of a boundary that owes nothing to the survey:
    # of any shape, or laid out in whole miles as many reserves were.
    untied = 0.5 + (spread_m / 25) ** 2 + 0.25 * likelihood.mean(axis=1)
    support = (belief * (np.abs(_SHIFTS_M - shift[:, None]) < GATE_M)).sum(axis=1)
    clear = support > 0.85 * (belief.sum(axis=1) + untied * np.where(tied, 0.02, 1))
    return shift, clear


def equations(edges: Edges, lines: Lines, axis: int, give: float) -> Equations:
    edges, lines = edges.take(edges.axis == axis), lines.take(edges.axis == axis)
    offset = (edges.lon, edges.lat)[axis] - THEORY.forward(lines.sheet, lines.x, lines.y)[axis]
    degree = metres(np.full(len(offset), 1 + 1j), edges.lat)
    offset -= road_share(edges, lines) * lines.road_m / (degree.real, degree.imag)[axis]
    # Neighbours repeat an edge, and a mile of line is worth no more for being drawn twice.
    places = lines.places
    mile = _numbered(places.sheet, *(np.floor(2 * at + 0.5) // 2 for at in (places.west, places.north)))
    worth = edges.length_m / np.maximum(np.bincount(mile, edges.length_m)[mile], MILE_M / 2)
    sigma = np.where(edges.reserve, RESERVE_SIGMA_M, MUNICIPAL_SIGMA_M) / np.sqrt(worth)
    return Equations(LATTICES[axis].at(places), offset / UNIT_DEG[axis], sigma, give)


def township_at(sheet: Ints, x: Floats, y: Floats) -> Ints:
    slot = np.clip(x / PITCH[sheet] // 6, 0, SLOTS - 1).astype(np.int64)
    row = np.clip((y - sheets.SOUTH[sheet]) // DEPTH[sheet], 0, ROWS - 1).astype(np.int64)
    return np.asarray(sheets.township_id(sheet, row, slot))


def _density(off_m: Floats, scale_m: Floats | float) -> Floats:
    """Student's t with three degrees of freedom"""
    return np.asarray(0.3676 / scale_m / (1 + (off_m / scale_m) ** 2 / 3) ** 2)


def _numbered(*keys: Floats | Ints) -> Ints:
    return np.asarray(pd.DataFrame(dict(enumerate(keys))).groupby(list(range(len(keys)))).ngroup())
