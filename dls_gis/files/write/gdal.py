"""The formats that GDAL writes, through pyogrio or fiona."""

from __future__ import annotations

import errno
import json
import math
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import pyarrow as pa

from ...columns.joining import distinct_names
from ...columns.table import Notify
from ...errors import FileError
from ...saving.geopackage import check_finished
from ..cells import key_of
from ..formats import format_of
from ..gdal_path import literal_path
from .fitting import fitted
from .json_cells import passed_whole
from .layer import GEOMETRY, Layer

_HOLD_METADATA = ("GPKG", "FlatGeobuf")
# SQLite's words for a write that found no room
_NO_ROOM = re.compile("disk is full|disk I/O error")
# GDAL before 3.7, and so QGIS 3.22, warns of any later version.
_GEOPACKAGE_VERSION = "1.2"


def write_layer(path: Path, layer: Layer, metadata: Mapping[str, str], engine: str, notify: Notify) -> None:
    """Write one layer, or add it to a GeoPackage."""
    form = format_of(path)
    driver, layer = str(form.driver), fitted(layer, form, notify)
    write = _write_with_fiona if engine == "fiona" else _write_with_pyogrio
    with passed_whole(path, layer) as plain_layer:
        _guarded(path, plain_layer, lambda plain_path, own: write(plain_path, driver, own, dict(metadata)))
    if driver == "GPKG":
        check_finished(path, layer.name)


def stream(path: Path, layer: Layer, driver: str, **options: Any) -> int:
    """Write a layer as it is, and give the number of its features. `options` are pyogrio's."""
    count = 0

    def counted() -> Iterator[pa.RecordBatch]:
        nonlocal count
        for batch in layer.batches:
            count += len(batch)
            yield batch

    _guarded(path, replace(layer, batches=counted()), partial(_write_arrow, driver=driver, **options))
    return count


def _guarded(path: Path, layer: Layer, write: Callable[[Path, Layer], None]) -> None:
    """An error from the layer's batches comes out as itself, and one of GDAL's as an `OSError`."""
    raised: list[BaseException] = []

    def batches() -> Iterator[pa.RecordBatch]:
        try:
            yield from layer.batches
        except GeneratorExit:
            raise
        except BaseException as error:  # Only its text would cross Arrow's C interface.
            raised.append(error)
            raise

    try:
        with literal_path(path, writing=True) as plain_path:
            write(plain_path, replace(layer, batches=batches()))
    except Exception as error:
        if raised:
            raise raised[0] from None
        if isinstance(error, FileError):
            raise
        if _NO_ROOM.search(str(error)):
            raise OSError(errno.ENOSPC, str(error)) from error
        raise OSError(f"GDAL could not write the layer {layer.name} ({error})") from error
    if raised:
        raise raised[0]


def _layer_options(
    driver: str, layer: Layer, metadata: dict[str, str], gdal: tuple[int, ...]
) -> dict[str, str]:
    key = next((field.name for field in layer.fields if key_of(field)), None)
    if driver == "GPKG":
        # The table's own two columns give way to the user's.
        fid, geom = distinct_names(["fid", "geom"], reserved=layer.schema.names)
        return {"FID": key or fid, "GEOMETRY_NAME": geom}
    if driver == "FlatGeobuf":
        return {"SPATIAL_INDEX": "NO" if layer.keep_order else "YES"}
    if driver == "ESRI Shapefile":
        # Past 2 GB GDAL would carry on, and write a file that other programs cannot read.
        return {"2GB_LIMIT": "YES", "RESIZE": "YES"}
    if driver != "GeoJSON":
        return {}
    options = {"ID_FIELD": key} if key else {}
    if gdal >= (3, 8):
        options["AUTODETECT_JSON_STRINGS"] = "NO"  # or the text `[1]` would become an array
    if metadata and gdal >= (3, 9):
        options["FOREIGN_MEMBERS_COLLECTION"] = json.dumps({"metadata": metadata})
    return options


def _write_arrow(path: Path, layer: Layer, **options: Any) -> None:
    import pyogrio

    pyogrio.write_arrow(
        pa.RecordBatchReader.from_batches(layer.schema, layer.batches),
        path,
        layer=layer.name,
        geometry_name=GEOMETRY,
        geometry_type=layer.geometry_type,
        crs=layer.crs.to_wkt(),
        **options,
    )


def _write_with_pyogrio(path: Path, driver: str, layer: Layer, metadata: dict[str, str]) -> None:
    import pyogrio

    _write_arrow(
        path,
        layer,
        driver=driver,
        layer_options=_layer_options(driver, layer, metadata, pyogrio.__gdal_version__),
        dataset_options={"VERSION": _GEOPACKAGE_VERSION} if driver == "GPKG" else None,
        # On the layer, as GDAL leaves an .aux.xml file behind whenever it reads a GeoPackage's own metadata.
        layer_metadata=metadata if driver in _HOLD_METADATA else None,
    )


def _fiona_type(kind: pa.DataType) -> str:
    for applies, name in (
        (pa.types.is_int64, "int64"),
        (pa.types.is_int32, "int32"),
        (pa.types.is_int16, "int16"),
        (pa.types.is_floating, "float"),
        (pa.types.is_boolean, "bool"),
        (pa.types.is_date, "date"),
        (pa.types.is_timestamp, "datetime"),
        (pa.types.is_binary, "bytes"),
        (pa.types.is_large_binary, "bytes"),
    ):
        if applies(kind):
            return name
    return "str"


def _write_with_fiona(path: Path, driver: str, layer: Layer, metadata: dict[str, str]) -> None:
    import shapely

    try:
        import fiona
    except ImportError:
        raise FileError("The fiona engine is not installed: pip install fiona") from None

    options = _layer_options(driver, layer, metadata, tuple(fiona.gdal_version))
    if driver == "GPKG":
        options["VERSION"] = _GEOPACKAGE_VERSION
    flat_type = layer.geometry_type.removesuffix(" Z")
    schema = {
        "geometry": flat_type if flat_type == layer.geometry_type else f"3D {flat_type}",
        "properties": {field.name: _fiona_type(field.type) for field in layer.fields},
    }
    # Given a layer's name, fiona would name the Shapefile after it.
    name = None if driver == "ESRI Shapefile" else layer.name
    with fiona.open(
        path,
        "w",
        driver=driver,
        layer=name,
        schema=schema,
        crs=layer.crs.to_wkt(),
        encoding="UTF-8",
        **options,
    ) as sink:
        if driver in _HOLD_METADATA:
            sink.update_tags(metadata)
        for batch in layer.batches:
            shapes = shapely.from_wkb(batch.column(GEOMETRY).to_numpy(zero_copy_only=False))
            rows = batch.drop_columns([GEOMETRY]).to_pylist() or [{}] * len(shapes)
            sink.writerecords(
                {
                    "geometry": None if shape is None else shape.__geo_interface__,
                    "properties": {
                        key: None if isinstance(value, float) and math.isnan(value) else value
                        for key, value in row.items()
                    },
                }
                for shape, row in zip(shapes, rows)
            )
