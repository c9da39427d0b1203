"""One whole fit: start from the labelled positions, then take in boundaries as they become sure."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

import numpy as np

from dls_gis.geodesy.spheroid import Floats
from dls_gis.ground.seams import Places
from dls_gis.ground.table import TOWNSHIPS, Table
from dls_gis.survey.land import Land
from dls_gis.survey.placement import Placement
from dls_gis.survey.sheets import Bools

from . import boundaries, labelled
from .surface import EAST, NORTH, THEORY, Surface, corners_and_closings

# Rounds with only rural boundaries on township lines, which are hard to mistake; and rounds in all
RURAL_ROUNDS, ROUNDS = 5, 9
QUARTER_SIGMA_M = 3.0


class Data(NamedTuple):
    alberta: labelled.Alberta
    manitoba: labelled.Centres
    edges: boundaries.Edges

    @classmethod
    def read(cls, folder: Path) -> Data:
        return cls(labelled.Alberta(folder), labelled.manitoba(folder), boundaries.read(folder))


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
        known = [
            [*data.alberta.equations(axis, ~hidden.alberta), quarters.equations(axis, QUARTER_SIGMA_M)]
            for axis in (EAST, NORTH)
        ]
        for surface in surfaces:
            surface.fit(known[surface.axis], THEORY, 2, draws=16)
        for done in range(1, ROUNDS + 1):
            land = Land(self.placement())
            tried = edges.take(edges.rural) if done <= RURAL_ROUNDS else edges
            finest = boundaries.TOWNSHIP if done <= RURAL_ROUNDS else boundaries.QUARTER
            lines, sure = boundaries.snap(tried, land, surfaces, finest)
            self.edges, self.lines = tried.take(sure), lines.take(sure)
            self.followed = np.flatnonzero(sure)
            self.strays = lines.take(tried.rural & ~sure & (tried.length_m > 0.7 * boundaries.MILE_M))
            # At first a new edge must be able to pull the model a long way.
            give = 0.45 if done < ROUNDS - 1 else 0.75
            for surface in surfaces:
                followed = boundaries.equations(self.edges, self.lines, surface.axis, give)
                effort = (3, 80) if done == ROUNDS else (1, 16)
                surface.fit([*known[surface.axis], followed], land.placement, *effort)

    def table(self) -> Table:
        """The errors of survey, as yet without their accuracy."""
        unknown = np.full(TOWNSHIPS, np.inf), np.ones(TOWNSHIPS, dtype=bool)
        return Table(*corners_and_closings(*self.surfaces), *unknown, ())

    def placement(self) -> Placement:
        return Placement(self.table().errors())

    def doubt_m(self, places: Places) -> Floats:
        return np.hypot(*(surface.doubt_m(places) for surface in self.surfaces))
