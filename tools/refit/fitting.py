"""One whole fit: start from the labelled positions, take in boundaries as they become sure, and then
fit each post to what they mark."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

import numpy as np

from dls_gis.geodesy.spheroid import Floats
from dls_gis.ground.seams import Places
from dls_gis.ground.table import DETAIL_DEG, TOWNSHIPS, Table
from dls_gis.survey.land import Land
from dls_gis.survey.placement import Placement
from dls_gis.survey.sheets import Bools

from . import belt, boundaries, detail, edges, labelled, marks
from .edges import MILE_M, Edges, Vertices
from .marks import Marks
from .surface import EAST, NORTH, THEORY, UNIT_DEG, Surface, corners_and_closings

# Rounds with only rural boundaries on township lines, which are hard to mistake; and rounds in all
RURAL_ROUNDS, ROUNDS = 5, 9
QUARTER_SIGMA_M = 3.0


class Data(NamedTuple):
    alberta: labelled.Alberta
    manitoba: labelled.Centres
    edges: Edges
    vertices: Vertices

    @classmethod
    def read(cls, folder: Path) -> Data:
        return cls(labelled.Alberta(folder), labelled.manitoba(folder), *edges.read(folder))


class Hidden(NamedTuple):
    """What a fit may not see, of each part of `Data`."""

    alberta: Bools
    manitoba: Bools
    edges: Bools


class Result:
    """`edges` are those found to follow the survey, `followed` their rows, and `lines` what they follow.

    `strays` are the lines nearest to long rural edges that follow none.
    """

    def __init__(self, data: Data, hidden: Hidden | None = None) -> None:
        sizes = len(data.alberta.rows), len(data.manitoba.x), len(data.edges.lon)
        hidden = hidden or Hidden._make(np.zeros(size, dtype=bool) for size in sizes)
        self.surfaces = surfaces = Surface(EAST), Surface(NORTH)
        quarters, edges = data.manitoba.take(~hidden.manitoba), data.edges.take(~hidden.edges)
        alberta = [data.alberta.equations(axis, ~hidden.alberta) for axis in (EAST, NORTH)]
        known = [[*alberta[axis], quarters.equations(axis, QUARTER_SIGMA_M)] for axis in (EAST, NORTH)]
        self.details: list[detail.Detail] = []
        seeds = belt.first_lines(edges)
        for surface in surfaces:
            known[surface.axis].append(boundaries.equations(*seeds, surface.axis, 0.75))
            surface.fit(known[surface.axis], THEORY, 2, draws=16)
        for done in range(1, ROUNDS + 1):
            land = Land(self.placement())
            tried = edges.take(edges.rural) if done <= RURAL_ROUNDS else edges
            finest = boundaries.TOWNSHIP if done <= RURAL_ROUNDS else boundaries.QUARTER
            lines, sure = boundaries.snap(tried, land, surfaces, finest)
            self.edges, self.lines = tried.take(sure), lines.take(sure)
            self.strays = lines.take(tried.rural & ~sure & (tried.length_m > 0.7 * MILE_M))
            # At first a new edge must be able to pull the model a long way.
            give = 0.45 if done < ROUNDS - 1 else 0.75
            for surface in surfaces:
                followed = boundaries.equations(self.edges, self.lines, surface.axis, give)
                surface.fit([*known[surface.axis], followed], land.placement, 1 + (done == ROUNDS), draws=16)

        self.followed = np.flatnonzero(~hidden.edges)[sure]
        land = Land(self.placement())
        vertices = data.vertices.take(np.isin(data.vertices.edge, self.followed))
        vertices = vertices._replace(edge=self.followed.searchsorted(vertices.edge))
        found = Marks.joined(
            marks.of_boundaries(self.edges, self.lines, vertices, land), marks.of_centres(quarters)
        )
        found = Marks.joined(found, marks.across_correction_lines(found, land))
        self.details = [
            detail.fit(surface, found, alberta[surface.axis], land.placement) for surface in surfaces
        ]

    def table(self) -> Table:
        """The errors of survey, as yet without their accuracy."""
        unknown = np.full(TOWNSHIPS, np.inf), np.ones(TOWNSHIPS, dtype=bool)
        table = Table(*corners_and_closings(*self.surfaces), *unknown, ())
        if not self.details:
            return table
        lon, lat = (np.rint(each.offsets * unit / DETAIL_DEG) for each, unit in zip(self.details, UNIT_DEG))
        posts = (lon + 1j * lat).reshape(detail.POSTS.shape) * DETAIL_DEG
        by_township = np.lib.stride_tricks.sliding_window_view(posts, (7, 7), axis=(1, 2))[:, ::6, ::6]
        detailed = by_township.any(axis=(3, 4))
        return table._replace(detailed=np.flatnonzero(detailed), details=by_township[detailed])

    def placement(self) -> Placement:
        return Placement(self.table().errors())

    def doubt_m(self, places: Places) -> Floats:
        return np.hypot(*(surface.doubt_m(places) for surface in self.surfaces))
