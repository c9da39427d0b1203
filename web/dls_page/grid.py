"""The lines and labels for one view of the map."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from dls_gis.geodesy.spheroid import Floats
from dls_gis.ground.model import shipped
from dls_gis.layers import grid_layers
from dls_gis.lookup import area
from dls_gis.lookup.kinds import nts_grid
from dls_gis.lookup.kinds.nts import Unit
from dls_gis.lookup.results import cells
from dls_gis.lookup.reversing import reverse_points
from dls_gis.shapes.arrays import POLYGON, Shapes

from .shown import path


class _Level(NamedTuple):
    """A parcel about `across_m` wide has lines, then a short label, then its whole name, from so many pixels.

    `short` is the column of the short label, or for NTS the level's place in `nts_grid.LEVELS`.
    """

    name: str
    across_m: float
    lines_px: float
    label_px: float
    name_px: float
    short: Any


_SURVEY = (
    _Level("townships", 9700, 22, 84, 84, "legal"),
    _Level("sections", 1600, 20, 26, 190, "section"),
    _Level("quarters", 800, 40, 48, 420, "quarter"),
    _Level("lsds", 400, 56, 56, 300, "lsd"),
)
_NTS = (
    _Level("nts_sheets", 30_000, 30, 64, 64, 2),
    _Level("nts_blocks", 8000, 30, 30, 100, 3),
    _Level("nts_units", 800, 24, 28, 130, 4),
    _Level("nts_quarters", 400, 50, 50, 300, 5),
)


def grid(box: Sequence[float], metres_per_pixel: float, wants_nts: bool) -> list[dict[str, Any]]:
    """Coarsest first, and none from far off. British Columbia has the NTS grid, but for its townships."""
    west, south, east, north = np.clip(box, [-180, -90] * 2, [180, 90] * 2).tolist()
    view = np.array([west, south, east, north])
    lon, lat = np.array([(west + east) / 2]), np.array([(south + north) / 2])
    is_nts = nts_grid.in_bc(lon, lat)[0] and (
        wants_nts or not reverse_points(shipped(), lon, lat, "township").spots.inside[0]
    )
    levels = [one for one in (_NTS if is_nts else _SURVEY) if one.across_m / metres_per_pixel >= one.lines_px]
    townships = area.by_bbox(shipped(), view.tolist()) if levels and not is_nts else None
    layers = []
    for level in levels:
        pixels = level.across_m / metres_per_pixel
        is_named = pixels >= level.name_px
        shapes, texts = _parcels(townships, level, is_named) if townships else _units(view, level, is_named)
        if shapes.size:
            labels = (
                _labels(shapes, texts, view, level is levels[-1] and is_named)
                if pixels >= level.label_px
                else []
            )
            layers.append({"name": level.name, "paths": list(map(path, shapes.paths())), "labels": labels})
    return layers


def _parcels(townships: area.Area, level: _Level, is_named: bool) -> tuple[Shapes, list[str]]:
    batches = list(grid_layers.batches(shipped(), townships, level.name))
    texts = [
        str(cell) for batch in batches for cell in cells(batch.columns["legal" if is_named else level.short])
    ]
    return Shapes.joined([Shapes.of_paths(POLYGON, []), *(batch.shapes for batch in batches)]), texts


def _units(view: Floats, level: _Level, is_named: bool) -> tuple[Shapes, list[str]]:
    width, height = nts_grid.SIZES[level.short]
    _, column, row = nts_grid.meeting(view[:, None], (width, height))
    kept = nts_grid.in_bc(*nts_grid.position(column + width / 2, row + height / 2))
    column, row = column[kept], row[kept]
    corners = nts_grid.position(
        column[:, None] + width * np.array([0, 0, 1, 1, 0]), row[:, None] + height * np.array([0, 1, 1, 0, 0])
    )
    numbers = np.array(nts_grid.Numbers.at(column, row)[: level.short + 1]).T.tolist()
    names = [str(Unit(tuple(each))) for each in numbers]
    return Shapes.of_rows(POLYGON, *corners), names if is_named else [
        n.split("/")[0].split("-")[0] for n in names
    ]


def _labels(shapes: Shapes, texts: list[str], view: Floats, stays_in_view: bool) -> list[dict[str, Any]]:
    """At the middle of each shape, or with `stays_in_view` of as much of it as is seen."""
    bounds, low, high = shapes.bounds(), view[:2, None], view[2:, None]
    first, last = (np.clip(end, low, high) if stays_in_view else end for end in (bounds[:2], bounds[2:]))
    middles = (first + last) / 2
    is_seen = ((middles > low) & (middles < high) & (last - first > (bounds[2:] - bounds[:2]) / 4)).all(
        axis=0
    )
    return [
        {"text": text, "at": at} for text, at, seen in zip(texts, path(middles.T), np.ravel(is_seen)) if seen
    ]
