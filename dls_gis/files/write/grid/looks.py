"""How each layer of the grid is drawn and labelled where QGIS's styles cannot go."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import pyarrow as pa
import shapely

from ..layer import GEOMETRY, Layer


class Look(NamedTuple):
    """`side_m` is the spacing of a layer's features, from which follows the scale at which it shows.

    `label` is a template of its columns, and `text_m` the label's height on the ground in a drawing.
    """

    colour: str
    width_px: float
    side_m: float
    label: str = ""
    text_m: float = 0


# Colours that can be read over imagery, paper and a CAD program's black alike
LOOKS = {
    "townships": Look("#ff5a00", 3, 9700, "Tp {township}{twp_letter} R {range}{rge_letter} {meridian}", 220),
    "sections": Look("#f0b400", 1.8, 1620, "{section}", 110),
    "quarters": Look("#6fbf3f", 1.2, 805, "{quarter}", 55),
    "lsds": Look("#2eaadc", 1, 402, "{lsd}", 30),
    "road_allowances": Look("#a0a0a0", 1, 805),
    "corners": Look("#e040c0", 1, 402),
    "lines": Look("#3c78ff", 2.5, 38_800, "{name}", 90),
    "jogs": Look("#e61e1e", 3.5, 1620, "jog {jog_m:.0f} m", 45),
    "nts_units": Look("#b060ff", 1.2, 430, "{quarter}-{unit}-{block}", 30),
}
_LABEL_SCHEMA = pa.schema([("label", pa.string()), (GEOMETRY, pa.binary())])


def shapes_of(batch: pa.RecordBatch) -> Any:
    return shapely.from_wkb(batch.column(GEOMETRY).to_numpy(zero_copy_only=False))


def labels(layer: str, batch: pa.RecordBatch) -> tuple[list[str], Any]:
    """The texts that label a batch's features, and a point for each."""
    template = LOOKS[layer].label
    rows = batch.drop_columns([GEOMETRY]).to_pylist() if template else []
    # A correction line is surveyed twice, once on each side of its road, and is named once.
    kept = [place for place, row in enumerate(rows) if row.get("side") != "north"]
    shapes = shapes_of(batch)[kept]
    is_line = shapely.get_dimensions(shapes) == 1
    points = shapely.point_on_surface(shapes)
    points[is_line] = shapely.line_interpolate_point(shapes[is_line], 0.5, normalized=True)
    return [template.format_map(rows[place]) for place in kept], points


def label_layer(layer: Layer, batches: Iterable[pa.RecordBatch]) -> Layer:
    """The labels of `batches`, which are the layer's own, as a layer of points."""

    def labelled() -> Iterator[pa.RecordBatch]:
        for batch in batches:
            texts, points = labels(layer.name, batch)
            columns = [pa.array(texts, pa.string()), pa.array(shapely.to_wkb(points), pa.binary())]
            yield pa.RecordBatch.from_arrays(columns, schema=_LABEL_SCHEMA)

    name = f"{layer.name}_labels"
    return replace(layer, name=name, geometry_type="Point", schema=_LABEL_SCHEMA, batches=labelled())
