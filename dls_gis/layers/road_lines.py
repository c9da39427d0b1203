"""A line along each road allowance that has a name, to carry that name on a map."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from ..ground.model import Model
from ..legal import rural
from ..lookup import text_columns
from ..lookup.area import Area
from ..lookup.provinces import province_of_points
from ..shapes.arrays import LINE, Shapes
from ..survey.parcels import COLUMN, TIER
from . import grid_layers
from .schema import Batch, LayerSchema

SCHEMA = LayerSchema(LINE, {"name": str, "is_main": int})


def named_lines(model: Model, area: Area) -> Batch:
    """Lines run east or south. `is_main` marks the roads between townships."""
    roads: dict[tuple[str, str, bool], list[tuple[float, float]]] = defaultdict(list)
    for batch in grid_layers.batches(model, area, "sections"):
        west, south, east, north = bounds = batch.shapes.bounds()
        provinces = province_of_points((west + east) / 2, (south + north) / 2)
        numbers = (batch.columns[name].tolist() for name in ("meridian", "township", "range", "section"))
        for (w, s, e, n), province, meridian, township, range_, section in zip(
            bounds.T.tolist(), provinces, *numbers
        ):
            if province != "AB":
                continue
            column, tier = int(COLUMN[section]), int(TIER[section])
            roads[rural.range_road(range_, column), meridian, not column] += [(e, n), (e, s)]
            if tier % 2 == 0:
                roads[rural.township_road(township, tier), "", not tier] += [(w, s), (e, s)]
    paths = [
        np.array(sorted(points, key=lambda p: -p[1] if meridian else p[0]))
        for (_, meridian, _), points in roads.items()
    ]
    names = text_columns.coded([name for name, _, _ in roads], np.arange(len(roads)))
    is_main = np.array([is_main for _, _, is_main in roads], dtype=np.int64)
    return Batch(Shapes.of_paths(LINE, paths), {"name": names, "is_main": is_main}, 1.0)
