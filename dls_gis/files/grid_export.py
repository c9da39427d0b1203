"""A grid written to a file, in pieces."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from ..frames import arrow, geos, memory
from ..frames.crs import nad27, reference_for
from ..frames.grids import choose_area
from ..ground.model import ModelLike, load
from ..layers import schema, styles
from ..layers.grid_layers import batches
from ..saving.safe import PathLike
from .formats import GIS_FORMATS, GRID_ONLY_FORMATS, KMZ, format_of
from .write.gis import check_engine, write_layers
from .write.grid import choosing
from .write.layer import Layer, warn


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
    """Write a grid of any size, in pieces.

    Parameters
    ----------
    path : str or Path
        Its extension names the format: `.gpkg`, `.shp`, `.geojson`, `.fgb`, `.parquet`, `.kml` or `.gpx`; or
        `.kmz` for Google Earth, `.dxf` for CAD, `.gdb` for ArcGIS and `.pmtiles` for web maps.
    layers : str or list of str, optional
        By default all but `lsds` and `nts_units`.
    meridian, townships, ranges, bbox, mask : optional
        The area, as for `grid`.
    model : str, Path or Model
        `"ground"`, `"1908"` or a `.dlsmodel` file.
    crs : optional
        Anything that pyproj reads; NAD83 degrees by default, or for `.dxf` the area's UTM zone.
    overwrite : bool
        Replace an existing file.
    engine : str
        `"pyogrio"` or `"fiona"`, for `.gpkg`, `.shp`, `.geojson` and `.fgb`.
    progress : callable, optional
        Called with a layer's name and the share of it that is done.

    Returns
    -------
    list of Path
        The files made: one for each layer, if the format holds only one.

    Examples
    --------
    >>> [path.name for path in export_grid("t23.gpkg", meridian="W4", townships=23, ranges=17)]
    ['t23.gpkg']
    """
    loaded, names = load(model), schema.layer_names(layers)
    form = format_of(path, (*GIS_FORMATS, *GRID_ONLY_FORMATS), "a GIS")
    check_engine(engine)
    area = choose_area(loaded, names, meridian, townships, ranges, bbox, mask)
    choosing.check_size(form, loaded, area, names)
    reference, old_datum = reference_for(choosing.system(form, crs, loaded, area, warn), loaded), nad27()
    memory.keep_between_runs()

    def record_batches(name: str, progress: Callable[[str, float], None] | None = None) -> Iterator[Any]:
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
            record_batches(name, progress),
        )
        for name in names
    ]
    metadata = schema.grid_metadata(loaded, names, reference, old_datum)
    if form in (KMZ, *GRID_ONLY_FORMATS):
        choosing.write_grid(Path(path), form, parts, record_batches, metadata, overwrite, warn)
        return [Path(path)]
    return write_layers(
        path, parts, overwrite=overwrite, engine=engine, metadata=metadata, finish=styles.store
    )
