"""The far view of the survey. It is drawn at the build, so that the page has a map before Python starts."""

from __future__ import annotations

from typing import Any

import numpy as np
import shapely

from dls_gis.ground import borders
from dls_gis.ground.model import shipped
from dls_gis.layers import grid_layers
from dls_gis.legal.parcel import MERIDIANS
from dls_gis.lookup import area
from dls_gis.lookup.results import cells

# Lines are joined across a correction line's road, and are true to about a pixel where they are drawn.
_ROUNDED_DEG = 0.01
_FRAME = shapely.box(-126, 49, -85, 60)
# The provinces' southern and northern edges, and where each ends in the east
_EDGES = ((49, -95.15), (60, -94.8))
_PROVINCES = {"BC": (55.5, -124.0), "AB": (55.5, -115.5), "SK": (55.5, -105.5), "MB": (55.5, -98.5)}


def layers() -> list[dict[str, Any]]:
    """As `GridLayer` in web/src/protocol.ts. Land that was never surveyed is left blank."""
    model = shipped()
    [batch] = grid_layers.batches(model, area.by_numbers(model, MERIDIANS), "lines")
    kind, meridian = (np.array(cells(batch.columns[name])) for name in ("kind", "meridian"))
    lines, (west, south, _, _) = shapely.from_wkb(batch.shapes.wkb_list()), batch.shapes.bounds()
    is_surveyed = borders.surveyed(west, south) != borders.NEVER
    is_meridian = is_surveyed & (kind == "initial meridian")
    feet = {
        name: min(zip(south[rows].tolist(), west[rows].tolist()))
        for name in MERIDIANS
        if name.startswith("W") and (rows := is_meridian & (meridian == name)).any()
    }
    between = shapely.clip_by_rect([shapely.LineString(line) for line in borders.lines()], *_FRAME.bounds)
    outlines = [
        *between,
        *(shapely.LineString([(_FRAME.bounds[0], lat), (east, lat)]) for lat, east in _EDGES),
    ]
    return [
        _layer("meridians", lines[is_meridian], {name: (48.6, lon) for name, (_, lon) in feet.items()}),
        _layer("provinces", outlines, _PROVINCES),
        _layer("base-lines", lines[is_surveyed & (kind == "base line")], {}),
    ]


def _layer(name: str, lines: Any, labels: dict[str, tuple[float, float]]) -> dict[str, Any]:
    whole = shapely.line_merge(shapely.union_all(lines, grid_size=_ROUNDED_DEG))
    parts = shapely.get_parts(shapely.simplify(whole, 1.3 * _ROUNDED_DEG))
    return {
        "name": name,
        "paths": [shapely.get_coordinates(part)[:, ::-1].round(2).tolist() for part in parts],
        "labels": [
            {"text": text, "at": [round(degrees, 2) for degrees in at]} for text, at in labels.items()
        ],
    }
