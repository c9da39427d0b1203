"""The Supplement's field tables, which are the same in every system and township."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..survey.tables import Table, columns
from . import chaining

_TRIAL_LINE_LINKS = 8100


def _trial_line_deflections(*_: object) -> dict[str, list[Any]]:
    links = np.arange(1, 150)
    return columns(
        deviation_lk=links,
        deflection_deg=chaining.trial_line_deflection_deg(links, _TRIAL_LINE_LINKS).round(6),
    )


def _slope_corrections(*_: object) -> dict[str, list[Any]]:
    slope = np.arange(1, 91) / 2
    return columns(
        slope_deg=slope,
        in_one_chain_lk=chaining.slope_correction(100, slope).round(2),
        in_eight_chains_lk=chaining.slope_correction(800, slope).round(2),
    )


def _road_corners(*_: object) -> dict[str, list[Any]]:
    bend = np.arange(1, 121)
    return columns(bend_deg=bend, corner_to_corner_lk=chaining.road_corner_distance(100, bend).round(2))


TABLES = {
    "trial-line-deflections": Table(
        "XVIII", "The turn that mends a miss in 81 chains", _trial_line_deflections
    ),
    "slope-corrections": Table("XIX", "What to take from a length chained on a slope", _slope_corrections),
    "road-corners": Table("XX", "Across the bend of a road one chain wide", _road_corners),
}
