"""Writing layers to the GIS format that a file's extension names."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import pyarrow as pa

from ...columns.joining import distinct_names
from ...columns.table import Notify
from ...errors import FileError
from ...saving.geopackage import OWN_LAYERS_KEY
from ...saving.safe import PathLike, replacing_all
from ..cells import once
from ..formats import GEOPACKAGE, GEOPARQUET, GIS_FORMATS, GPX, KML, KMZ, format_of
from . import gdal
from .layer import GEOMETRY, Layer, to_array, warn
from .systems import on_suitable_crs

__all__ = ["Layer", "frame_layer", "write_layers"]

ENGINES = ("pyogrio", "fiona")


def write_layers(
    path: PathLike,
    layers: Sequence[Layer],
    *,
    overwrite: bool = False,
    engine: str = "pyogrio",
    inputs: Iterable[PathLike] = (),
    metadata: Mapping[str, str] | None = None,
    finish: Callable[[Path], None] | None = None,
    notify: Notify = warn,
    are_named_as_files: bool = False,
) -> list[Path]:
    """Write `layers` in pieces, whole or not at all, and return the files made.

    A format that holds one layer gets a file for each of several (`out_sections.shp`), whose name is the
    layer's alone if they `are_named_as_files`. `inputs` are never replaced.
    `finish` is called on a GeoPackage before it takes its place. `notify` is told of what the
    format could not hold as it was. GeoParquet, KML and GPX are written without either engine.
    """
    path, metadata, notify = Path(path), dict(metadata or {}), once(notify)
    form = format_of(path, GIS_FORMATS, "a GIS")
    check_engine(engine)
    if not layers:
        raise FileError(f"There are no layers to write to {path}")
    layers = [on_suitable_crs(layer, path.suffix.lower(), metadata, notify) for layer in layers]
    names = [layer.name for layer in layers]
    targets = [path]
    if len(layers) > 1 and not form.has_layers:
        stems = names if are_named_as_files else [f"{path.stem}_{name}" for name in names]
        targets = [path.with_name(stem + path.suffix) for stem in stems]
    with replacing_all(targets, overwrite=overwrite, inputs=inputs, layers=names) as temporaries:
        if form is GEOPACKAGE:
            metadata[OWN_LAYERS_KEY] = json.dumps(names)
            for layer in layers:
                gdal.write_layer(temporaries[0], layer, metadata, engine, notify)
            if finish:
                finish(temporaries[0])
        elif form in (KML, KMZ):
            from .kml import write_kml

            write_kml(temporaries[0], layers, metadata, notify)
        else:
            for temporary, layer in zip(temporaries, layers):
                _write_alone(temporary, layer, metadata, engine, notify)
    return targets


def check_engine(engine: str) -> None:
    if engine not in ENGINES:
        raise FileError(f"There is no engine {engine!r}: they are {' and '.join(ENGINES)}")


def frame_layer(name: str, frame: Any) -> Layer:
    """A GeoDataFrame as a layer, without its index."""
    import shapely

    geometry_type, shapes = of_one_type(frame.geometry.to_numpy())
    table = frame.drop(columns=frame.geometry.name)
    names = distinct_names([str(column) for column in table.columns], reserved=[GEOMETRY])
    arrays = [to_array(values) for _, values in table.items()] + [
        pa.array(shapely.to_wkb(shapes, flavor="iso"), pa.binary())
    ]
    batch = pa.RecordBatch.from_arrays(arrays, [*names, GEOMETRY])
    return Layer(name, geometry_type, frame.crs, batch.schema, [batch], keep_order=True)


def of_one_type(shapes: Any) -> tuple[str, Any]:
    """A layer's geometry type for these shapes, and the shapes, all made multiple if some are."""
    import numpy as np
    import shapely

    kinds = shapely.get_type_id(shapes)
    present = set(np.unique(kinds).tolist()) - {-1}
    has_z = shapely.has_z(shapes)[kinds >= 0]
    if has_z.any() and not has_z.all():
        return "Unknown", shapes
    height = " Z" if has_z.any() else ""
    for name, single, several in (("Point", 0, 4), ("LineString", 1, 5), ("Polygon", 3, 6)):
        if present == {single}:
            return name + height, shapes
        if present and present <= {single, several}:
            return f"Multi{name}{height}", made_multiple(shapes)
    return "Unknown", shapes


def made_multiple(shapes: Any) -> Any:
    import shapely

    shapes, kinds = shapes.copy(), shapely.get_type_id(shapes)
    for single, gather in (
        (0, shapely.multipoints),
        (1, shapely.multilinestrings),
        (3, shapely.multipolygons),
    ):
        if (alone := kinds == single).any():
            shapes[alone] = gather(shapes[alone].reshape(-1, 1))
    return shapes


def _write_alone(path: Path, layer: Layer, metadata: dict[str, str], engine: str, notify: Notify) -> None:
    if format_of(path) is GPX:
        from .gpx import write_gpx

        write_gpx(path, layer, metadata, notify)
    elif format_of(path) is GEOPARQUET:
        _write_geoparquet(path, layer, metadata)
    else:
        gdal.write_layer(path, layer, metadata, engine, notify)


def _write_geoparquet(path: Path, layer: Layer, metadata: dict[str, str]) -> None:
    import pyarrow.parquet as pq

    shapes = {
        "encoding": "WKB",
        "geometry_types": [] if layer.geometry_type == "Unknown" else [layer.geometry_type],
        "crs": layer.crs.to_json_dict(),
    }
    geo = {"version": "1.0.0", "primary_column": GEOMETRY, "columns": {GEOMETRY: shapes}}
    fields = [pa.field(field.name, field.type) for field in layer.schema]
    schema = pa.schema(fields, metadata={**metadata, "geo": json.dumps(geo)})
    with open(path, "wb") as stream, pq.ParquetWriter(stream, schema) as writer:
        for batch in layer.batches:
            writer.write_batch(pa.RecordBatch.from_arrays(batch.columns, schema=schema))
