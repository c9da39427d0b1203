"""Where to write the roads' names on a map."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..geodesy.spheroid import Floats
from ..ground import borders
from ..ground.model import Model
from ..lookup import area
from ..lookup.kinds.nearest_junction import road_names
from ..survey import sheets
from ..survey.land import SectionSquares, all_cells
from ..survey.parcels import PLAIN
from ..survey.rectangles import EAST, NORTH, SOUTH, WEST

# The share of the view that a label keeps clear of, at either end of its road
_MARGIN = 0.12


class RoadLabel(NamedTuple):
    """`places` are longitudes and latitudes on the road, one to a mile, from the view's north or west."""

    name: str
    runs_north: bool
    places: list[tuple[float, float]]
    is_township_side: bool


def road_labels(model: Model, bbox: Sequence[float]) -> list[RoadLabel]:
    """The named roads in a box of the model's degrees. Those on the sides of townships come first."""
    box = np.reshape(area.checked_bbox(bbox), (2, 2)).T
    cells = all_cells(area.by_bbox(model, bbox).ids)
    owner, letter, window = model.land.windows(cells)
    cells, window = cells.take(owner[letter == PLAIN]), window[letter == PLAIN]
    ranked: dict[tuple[bool, str, int], tuple[bool, RoadLabel]] = {}
    for runs_north in (True, False) if len(window) else ():
        along, across = int(runs_north), int(not runs_north)
        start, end = _ends(model, cells, window, runs_north)
        inner = box[along] + np.ptp(box[along]) * np.array([_MARGIN, -_MARGIN])
        share = (np.clip((start + end)[along] / 2, *inner) - start[along]) / (end - start)[along]
        place = start + share * (end - start)
        seen = (share > 0) & (share < 1) & (place[across] > box[across, 0]) & (place[across] < box[across, 1])
        rows = np.flatnonzero(seen & (model.surveyed(cells, *np.nan_to_num(place)) != borders.NEVER))
        rows = rows[np.argsort(-place[1, rows] if runs_north else place[0, rows])]
        shown, everywhere = cells.take(rows), np.ones(len(rows), dtype=bool)
        names = road_names(model, shown, everywhere & runs_north, everywhere).tolist()
        is_inner = shown.column < 5 if runs_north else shown.tier > 0
        # Where a range road jogs, each stretch has its own label.
        stretch = shown.sheet * runs_north
        for name, at, rank, on in zip(names, place.T[rows].tolist(), is_inner.tolist(), stretch.tolist()):
            if name:
                first = rank, RoadLabel(name, runs_north, [], not rank)
                ranked.setdefault((runs_north, name, on), first)[1].places.append((at[0], at[1]))
    return [label for _, label in sorted(ranked.values())]


def _ends(model: Model, cells: SectionSquares, window: Floats, runs_north: bool) -> tuple[Floats, Floats]:
    """Of the middle line of the road on the west or the south of each cell. NaN where older land took it."""
    whole = cells.with_roads()
    if runs_north:
        x = window[:, [WEST, WEST]] - sheets.ROAD[sheets.SYSTEM[cells.township]][:, None] / 2
        y = window[:, [SOUTH, NORTH]]
        is_taken = model.land.near_older[cells.township] & (window[:, WEST] < whole[:, WEST])
    else:
        x = window[:, [EAST, WEST]]
        y = np.repeat((whole + cells.sections())[:, [SOUTH]] / 2, 2, axis=1)
        is_taken = window[:, SOUTH] > whole[:, SOUTH]
    start, end = (
        np.where(is_taken, np.nan, model.land.placement.forward(cells.sheet, x[:, i], y[:, i]))
        for i in (0, 1)
    )
    return start, end
