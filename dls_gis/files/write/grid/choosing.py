"""Which writer a grid's format takes, and what that format asks of the grid."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from ....columns.table import Notify
from ....errors import FileError
from ....frames import geos
from ....frames.crs import reference_for
from ....ground.model import Model
from ....layers.grid_layers import batches, estimate
from ....lookup.area import Area
from ....saving.safe import replacing
from ...formats import DXF, GEODATABASE, KMZ, PMTILES, Format
from ..layer import Layer
from ..systems import on_suitable_crs
from .dxf import write_dxf
from .geodatabase import write_geodatabase
from .kmz import write_kmz
from .looks import label_layer
from .tiles import FIRST_ZOOMS, write_pmtiles

# EPSG's code for NAD83 / UTM is this plus the zone.
_NAD83_UTM = 26_900


def check_size(form: Format, model: Model, area: Area, names: Sequence[str]) -> None:
    """Refuse, before anything is written, a grid that the format's programs could not open."""
    most = form.grid_features
    if most is None or (count := sum(estimate(model, area, name) for name in names)) <= most:
        return
    if area.keep:  # A pipeline's mask keeps few of the parcels in its box, so they must be counted.
        count = 0
        for batch in (batch for name in names for batch in batches(model, area, name, geos.subtract)):
            count += batch.shapes.size
            if count > most:
                break
    if count > most:
        raise FileError(
            f"A {form.suffixes[0]} file takes at most {most:,} features, and this grid has "
            f"{'more' if area.keep else f'about {count:,}'}. "
            "Choose a smaller area or fewer layers, or write .gpkg, .gdb or .pmtiles"
        )


def system(form: Format, crs: Any, model: Model, area: Area, notify: Notify) -> Any:
    """The one that was asked for. A drawing needs a projected one: by default, the area's UTM zone."""
    if form is not DXF or (crs is not None and reference_for(crs, model).is_projected):
        return crs
    if crs is not None or model.datum == "1908":
        raise FileError("A drawing needs a projected coordinate system: give one, such as --crs EPSG:26912")
    boxes = area.boxes(model)
    zone = int((np.min(boxes[0]) + np.max(boxes[2])) / 2 + 186) // 6
    notify(f"The drawing is in NAD83 / UTM zone {zone}N (EPSG:{_NAD83_UTM + zone}). --crs chooses another.")
    return f"EPSG:{_NAD83_UTM + zone}"


def write_grid(
    path: Path,
    form: Format,
    layers: Sequence[Layer],
    again: Callable[[str], Iterable[pa.RecordBatch]],
    metadata: Mapping[str, str],
    overwrite: bool,
    notify: Notify,
) -> None:
    """Whole or not at all. `again` makes a layer's batches a second time."""
    if form is PMTILES:  # A map would label a polygon once in each tile that it reaches.
        labelled = (layer for layer in layers if f"{layer.name}_labels" in FIRST_ZOOMS)
        layers = [*layers, *(label_layer(layer, again(layer.name)) for layer in labelled)]
    layers = [on_suitable_crs(layer, path.suffix.lower(), metadata, notify) for layer in layers]
    with replacing(path, overwrite=overwrite) as temporary:
        if form is KMZ:
            write_kmz(temporary, layers, metadata, path.stem)
        elif form is DXF:
            write_dxf(temporary, layers, metadata)
        elif form is GEODATABASE:
            write_geodatabase(temporary, layers, metadata)
        else:
            write_pmtiles(temporary, layers, metadata, path.stem)
