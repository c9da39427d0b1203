"""A grid written to a file, in pieces."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from ..frames import arrow, geos
from ..frames.crs import nad27, reference_for
from ..frames.grids import choose_area
from ..ground.model import ModelLike, load
from ..layers import schema, styles
from ..layers.grid_layers import batches
from ..saving.safe import PathLike
from .write.gis import write_layers
from .write.layer import Layer


def export_grid(
    path: PathLike,
    layers: str | Iterable[str] | None = None,
    *,
    meridian: str | Iterable[str] | None = None,
    townships: int | str | Iterable[int | str] | None = None,
    ranges: int | str | Iterable[int | str] | None = None,
    bbox: Sequence[float] | None = None,
    mask: Any = None,
    model: ModelLike = "ground",
    crs: Any = None,
    overwrite: bool = False,
    engine: str = "pyogrio",
    progress: Callable[[str, float], None] | None = None,
) -> list[Path]:
    """Write a grid of any size in the format that the extension names, and return the files made.

    The area is chosen as for `grid`. `layers` are all but `lsds` by default; `nts_units` comes only by name.
    `engine` is `"pyogrio"` or `"fiona"`. `progress` is called with a layer's name and the share of it done.
    """
    loaded, names = load(model), schema.layer_names(layers)
    reference, old_datum = reference_for(crs, loaded), nad27()
    area = choose_area(loaded, names, meridian, townships, ranges, bbox, mask)

    def record_batches(name: str) -> Iterator[Any]:
        for batch in batches(loaded, area, name, geos.subtract, old_datum):
            yield arrow.record_batch(name, batch, reference.from_model)
            if progress:
                progress(name, batch.done)

    parts = [
        Layer(
            name,
            schema.LAYERS[name].geometry_type,
            reference.crs,
            arrow.layer_schema(name),
            record_batches(name),
        )
        for name in names
    ]
    metadata = schema.grid_metadata(loaded, names, reference, old_datum)
    return write_layers(
        path, parts, overwrite=overwrite, engine=engine, metadata=metadata, finish=styles.store
    )
