"""A first position for the Railway Belt, which no labelled position reaches.

Its towns' limits follow lines every quarter mile, so they could be matched in many ways. Long edges prefer
section lines and township lines, and only one shift of the whole Belt puts those where they belong.
"""

from __future__ import annotations

import numpy as np

from dls_gis.geodesy.spheroid import Floats
from dls_gis.ground.seams import metres
from dls_gis.legal.parcel import MERIDIANS
from dls_gis.survey import sheets
from dls_gis.survey.land import Land

from . import boundaries
from .edges import MILE_M, Edges
from .surface import EAST, NORTH, THEORY

# Half a section each way: no land is further than that from its theoretical place. With all the towns, a
# search three times as wide finds the same shift.
_SHIFTS_M = np.arange(-800, 801, 20.0)
# By kind of line: what a mile of edge on it counts for
_WORTH = (4.0, 2.0, 1.0)
# How far one town may stand from the Belt's common shift
_SPREAD_M = 70.0


def first_lines(edges: Edges) -> tuple[Edges, boundaries.Lines]:
    """The edges that lie on section and quarter lines once the Belt is shifted, and those lines."""
    land = Land(THEORY)
    edges = edges.take(edges.in_belt)
    sheet = boundaries.sheets_of(edges, land)
    # East of the Sixth Meridian the Belt goes on from Alberta's lines.
    edges = edges.take(sheets.MERIDIAN[sheet] >= MERIDIANS.index("W6"))
    shifts = [_SHIFTS_M[_votes(edges.take(edges.axis == axis), land).argmax()] for axis in (EAST, NORTH)]
    back = _shifted_back(edges, *shifts)
    sheet = boundaries.sheets_of(back, land)
    lines = boundaries.nearest_posted(back, land, sheet)
    on_line = (np.abs(lines.miss_m) < 1.5 * _SPREAD_M) & (edges.length_m > 0.4 * MILE_M)
    # Some towns of the Fraser Valley follow the older provincial survey, and match only by chance.
    near, whole = (np.bincount(edges.owner, edges.length_m * part) for part in (on_line, 1))
    kept = on_line & ((near > 0.25 * whole)[edges.owner] | (lines.kind == boundaries.TOWNSHIP))
    return edges.take(kept), lines.take(kept)


def _votes(edges: Edges, land: Land) -> Floats:
    """The support for each shift from the theory, east or north, among edges of one direction."""
    sheet, support = boundaries.sheets_of(edges, land), np.zeros(len(_SHIFTS_M))
    for index, shift in enumerate(_SHIFTS_M):
        back = _shifted_back(edges, shift, shift)
        x, y = THEORY.inverse(sheet, back.lon, back.lat)
        misses = [boundaries.nearest(back, land, sheet, x, y, kind).miss_m for kind in range(3)]
        worth = np.max(np.exp(-0.5 * (np.array(misses).T / _SPREAD_M) ** 2) * _WORTH, axis=1)
        support[index] = worth @ edges.length_m / MILE_M
    return support


def _shifted_back(edges: Edges, east_m: float, north_m: float) -> Edges:
    degree = metres(np.full(len(edges.lat), 1 + 1j), edges.lat)
    return edges._replace(lon=edges.lon - east_m / degree.real, lat=edges.lat - north_m / degree.imag)
