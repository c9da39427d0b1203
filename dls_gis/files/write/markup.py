"""What KML and GPX share: a user's text as XML that is never markup, and features one at a time.

They are written without GDAL, whose drivers pass text through as markup: GPX any value in angle brackets,
and KML a column named `description`, which viewers show as HTML.
"""

from __future__ import annotations

import datetime
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import pyarrow as pa
import shapely

from ...columns.table import Notify
from ...saving.kml import ROW_LABELS
from ...saving.xml_text import DECLARATION as DECLARATION
from ...saving.xml_text import NOT_XML
from ...saving.xml_text import harmless as harmless
from ...saving.xml_text import in_words as in_words
from ...saving.xml_text import shown as shown
from ...saving.xml_text import text as text
from .layer import GEOMETRY, Layer, as_text

_GRID_LABELS = ("legal", "name")
_TIME = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[-+]\d\d:\d\d)?")


class Feature(NamedTuple):
    """`cells` are text, and `named` has those that are filled, by their column's name in lower case."""

    label: str
    cells: Sequence[str | None]
    named: Mapping[str, str]
    shape: Any

    @property
    def height(self) -> float | None:
        """From GPX's column `ele`."""
        try:
            height = float(self.named.get("ele", ""))
        except ValueError:
            return None
        return height if math.isfinite(height) else None

    @property
    def time(self) -> str:
        """From GPX's column `time`, as XML writes one."""
        time = self.named.get("time", "")
        try:
            datetime.datetime.fromisoformat(time[:19])
        except ValueError:
            return ""
        return time.replace(" ", "T").replace("+00:00", "Z") if _TIME.fullmatch(time) else ""


def features(layer: Layer, notify: Notify) -> Iterator[Feature]:
    names = [field.name for field in layer.fields]
    keys = [name.strip().casefold() for name in names]
    labels = ROW_LABELS if "dls_legal" in names else _GRID_LABELS
    for batch in layer.batches:
        shapes = shapely.from_wkb(batch.column(GEOMETRY).to_numpy(zero_copy_only=False))
        columns = [as_text(batch.column(name)).to_pylist() for name in names]
        for field, cells in zip(layer.fields, columns):
            if pa.types.is_string(field.type) and NOT_XML.search("".join(filter(None, cells))):
                notify(f'XML cannot hold the control characters in "{field.name}", so they are replaced.')
        for shape, *cells in zip(shapes, *columns):
            named = {key: cell for key, cell in zip(keys, cells) if cell}
            label = next((named[key] for key in labels if key in named), "")
            yield Feature(label, cells, named, None if shape is None or shape.is_empty else shape)


def simple_parts(shape: Any) -> list[Any]:
    if not hasattr(shape, "geoms"):
        return [] if shape.is_empty else [shape]
    return [part for member in shape.geoms for part in simple_parts(member)]


def vertices(shape: Any, height: float | None = None) -> list[tuple[float, float, float | None]]:
    """Longitudes, latitudes and heights. `height` is for a vertex that has none."""
    return [
        (lon, lat, own if math.isfinite(own) else height)
        for lon, lat, own in shapely.get_coordinates(shape, include_z=True).tolist()
    ]
