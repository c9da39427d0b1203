"""The lines and labels for one view of the map."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from dls_gis.geodesy.spheroid import Floats
from dls_gis.ground import borders
from dls_gis.ground.model import shipped
from dls_gis.layers import grid_layers, nts_view
from dls_gis.layers.nts_view import Pieces
from dls_gis.lookup import area
from dls_gis.lookup.results import cells
from dls_gis.shapes.arrays import POLYGON, Shapes

from .shown import path


class _Level(NamedTuple):
    """A parcel about `across_m` wide has lines, then a mark, then its whole name, from so many pixels."""

    name: str
    across_m: float
    lines_px: float
    mark_px: float
    name_px: float


_SURVEY = (
    _Level("township", 9700, 22, 84, 84),
    _Level("section", 1600, 20, 26, 190),
    _Level("quarter", 800, 40, 48, 420),
    _Level("lsd", 400, 56, 56, 300),
)
_NTS = (
    _Level("sheet", 30_000, 60, 64, 64),
    _Level("block", 8000, 30, 30, 100),
    _Level("unit", 800, 24, 28, 130),
    _Level("quarter", 400, 50, 50, 300),
)


def grid(box: Sequence[float], metres_per_pixel: float, wants_nts: bool) -> list[dict[str, Any]]:
    """Coarsest first, and none from far off. `wants_nts` puts the NTS grid in place of the townships."""
    view = np.clip(box, [-180, -90] * 2, [180, 90] * 2)
    if _SURVEY[0].across_m / metres_per_pixel < _SURVEY[0].lines_px:
        return []
    units = partial(nts_view.pieces, view.tolist(), over_townships=wants_nts)
    layers = list(_layers("nts", _NTS, units, view, metres_per_pixel))
    if not (wants_nts and layers):
        parcels = partial(_parcels, area.by_bbox(shipped(), view.tolist()))
        layers[:0] = _layers("dls", _SURVEY, parcels, view, metres_per_pixel)
    return layers


def _layers(
    kind: str,
    levels: Sequence[_Level],
    pieces: Callable[[str], Pieces],
    view: Floats,
    metres_per_pixel: float,
) -> Iterator[dict[str, Any]]:
    for level in levels:
        pixels = level.across_m / metres_per_pixel
        if pixels < level.lines_px:
            return
        shapes, names, marks = pieces(level.name)
        if not shapes.size:
            return
        is_named = pixels >= level.name_px
        texts = names if is_named else marks if pixels >= level.mark_px else []
        yield {
            "name": f"{kind}-{level.name}",
            "paths": list(map(path, shapes.paths())),
            "labels": _labels(shapes, texts, view, is_named and level is levels[-1]),
        }


def _parcels(townships: area.Area, level: str) -> Pieces:
    """But for those wholly on land that was never laid out in townships."""
    batches = list(grid_layers.batches(shipped(), townships, f"{level}s"))
    shapes = Shapes.joined([Shapes.of_paths(POLYGON, []), *(batch.shapes for batch in batches)])
    bounds = shapes.bounds()
    at_corners = [borders.surveyed(bounds[x], bounds[y]) != borders.NEVER for x in (0, 2) for y in (1, 3)]
    kept = np.flatnonzero(np.any(at_corners, axis=0))

    def texts(column: str) -> list[str]:
        every = [cell for batch in batches for cell in cells(batch.columns[column])]
        return [str(every[row]) for row in kept.tolist()]

    return Pieces(shapes.take(kept), texts("legal"), texts(level))


def _labels(shapes: Shapes, texts: list[str], view: Floats, stays_in_view: bool) -> list[dict[str, Any]]:
    """At the middle of each shape, or with `stays_in_view` of as much of it as is seen."""
    bounds, low, high = shapes.bounds(), view[:2, None], view[2:, None]
    first, last = (np.clip(end, low, high) if stays_in_view else end for end in (bounds[:2], bounds[2:]))
    middles = (first + last) / 2
    is_seen = (middles > low) & (middles < high) & (last - first > (bounds[2:] - bounds[:2]) / 4)
    labelled = zip(texts, path(middles.T), is_seen[0] & is_seen[1])
    return [{"text": text, "at": at} for text, at, seen in labelled if seen]
