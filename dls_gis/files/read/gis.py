"""Layers of GIS files: GeoParquet through Arrow, and the rest through GDAL."""

from __future__ import annotations

import json
import re
import struct
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any

import pyarrow as pa
import pyproj
import shapely

from ...columns.headings import name_key
from ...columns.table import BATCH_ROWS, Rows, Table
from ...errors import FileError
from ..gdal_path import literal_path
from .gps import users_columns

# GDAL goes by content, whatever the extension, and would follow these wherever they point.
_POINTER_FILE = re.compile(rb"<OGRVRTDataSource|<OGRWFSDataSource|WFS_Capabilities|gdal_streamed_alg", re.I)
_LINKED_CRS = re.compile(rb'"crs"\s*:\s*\{[^{}]*(?:\{[^{}]*\}[^{}]*)?"type"\s*:\s*"(?:link|url)"', re.I)
_GPX_REPEATS = ("route_points", "track_points")


class SeveralLayersError(FileError):
    """No layer was named, and more than one has features."""


def read_parquet(path: Path, label: str, stack: ExitStack) -> Table:
    import pyarrow.parquet as pq

    with _explaining_faults(label):
        file = pq.ParquetFile(stack.enter_context(path.open("rb")))
        geo = json.loads((file.schema_arrow.metadata or {}).get(b"geo", b"{}"))
        geometry = geo.get("primary_column")
        about = geo["columns"][geometry] if geometry else {}
        if about.get("encoding", "WKB") != "WKB":
            raise FileError(f"{label} stores its geometry as {about['encoding']}. Save it with WKB geometry")
        kinds = about.get("geometry_types", [])
        crs = about.get("crs", "OGC:CRS84") if geometry else None  # GeoParquet's default
        fields = [field for field in file.schema_arrow if field.name != geometry]
        return Table(
            [field.name for field in fields],
            [field.type for field in fields],
            _rows(
                file.iter_batches(BATCH_ROWS),
                [f.name for f in fields],
                geometry,
                file.metadata.num_rows,
                label,
            ),
            file.metadata.num_rows,
            crs=crs and pyproj.CRS.from_user_input(crs),
            geometry_type=geometry and (kinds[0] if len(kinds) == 1 else "Unknown"),
        )


def read_layer(path: Path, label: str, layer: str | None, stack: ExitStack) -> Table:
    """The layer named, or the only one with features. `stack` closes the file."""
    import pyogrio

    # FlatGeobuf's own Arrow reader gives broken offsets when the last features have no geometry.
    pyogrio.set_gdal_config_options({"OGR_FLATGEOBUF_STREAM_BASE_IMPL": "YES"})
    with _explaining_faults(label):
        _check_self_contained(path, label)
        _check_shapefile(path, label)
        options = {"DOWNLOAD_SCHEMA": "NO", "WRITE_GFS": "NO"} if _is_gml(path) else {}
        plain_path = stack.enter_context(literal_path(path))
        name, about = _chosen_layer(plain_path, label, layer, options)
        meta, reader = stack.enter_context(
            pyogrio.open_arrow(plain_path, layer=name, batch_size=BATCH_ROWS, use_pyarrow=True, **options)
        )
        geometry = meta["geometry_type"] and (meta["geometry_name"] or "wkb_geometry")
        fields = [field for field in reader.schema if field.name != geometry]
        names = [field.name for field in fields]
        batches: Iterable[pa.RecordBatch] = reader
        if about["driver"] in ("KML", "LIBKML", "GPX"):
            whole = reader.read_all()
            attributes = users_columns(path, about["driver"], name, whole.select(names))
            fields, names = list(attributes.schema), attributes.column_names
            whole = attributes.append_column(geometry, whole[geometry]) if geometry else attributes
            batches = whole.to_batches(BATCH_ROWS)
        return Table(
            names,
            [field.type for field in fields],
            _rows(batches, names, geometry, about["features"], label),
            about["features"],
            crs=meta["crs"] and _defined(pyproj.CRS.from_user_input(meta["crs"])),
            geometry_type=meta["geometry_type"],
        )


def _defined(crs: pyproj.CRS) -> pyproj.CRS | None:
    """A GeoPackage has stand-ins for a missing CRS."""
    return None if crs.name.lower().startswith("undefined") else crs


@contextmanager
def _explaining_faults(label: str) -> Iterator[None]:
    try:
        yield
    except FileError:
        raise
    except (
        RuntimeError,
        ValueError,
        KeyError,
        SyntaxError,  # ElementTree's ParseError
        OSError,
        pa.ArrowException,
        shapely.errors.ShapelyError,
    ) as error:
        cause = str(error).split("; It might help")[0].strip()
        raise FileError(f"{label} is damaged or cut short, or is not a table or GIS file ({cause})") from None


def _chosen_layer(path: Path, label: str, wanted: str | None, options: dict[str, str]) -> tuple[str, Any]:
    import pyogrio

    def about(name: str | int) -> Any:
        return pyogrio.read_info(path, layer=name, force_feature_count=True, **options)

    # Listing takes no options, so GML, which needs them, is asked for one layer after another.
    names = list(_each_layer_name(about) if options else (name for name, _ in pyogrio.list_layers(path)))
    if wanted is not None:
        matches = [name for name in names if name_key(name) == name_key(wanted)]
        if not matches:
            raise FileError(f"{label} has no layer {wanted!r}. Its layers are {', '.join(names)}")
        return matches[0], about(matches[0])
    layers = {name: about(name) for name in names if name not in ("layer_styles", *_GPX_REPEATS)}
    filled = [name for name in layers if layers[name]["features"]] or list(layers)[:1]
    if not filled:
        raise FileError(f"{label} is empty")
    if len(filled) > 1:
        raise SeveralLayersError(f"{label} has several layers ({', '.join(filled)}). Choose one with --layer")
    return filled[0], layers[filled[0]]


def _each_layer_name(about: Any) -> Iterator[str]:
    from pyogrio.errors import DataLayerError

    for place in range(10_000):
        try:
            yield about(place)["layer_name"]
        except DataLayerError:
            return


def _rows(
    batches: Iterable[pa.RecordBatch], names: list[str], geometry: str | None, count: int, label: str
) -> Iterator[Rows]:
    done = 0
    with _explaining_faults(label):
        for batch in batches:
            shapes = None
            if geometry:
                stored = batch.column(geometry).to_numpy(zero_copy_only=False)
                shapes = shapely.from_wkb(stored, on_invalid="ignore")
                shapes[shapely.is_empty(shapes)] = None  # Formats disagree on how to store an empty one.
            numbers = range(done + 1, done + len(batch) + 1)
            done += len(batch)
            if numbers:
                yield Rows(numbers, [batch.column(name).to_pylist() for name in names], shapes)
    if done < count:
        raise FileError(
            f"{label} is damaged or cut short: only {done:,} of its {count:,} features can be read"
        )


def _is_gml(path: Path) -> bool:
    if not path.is_file():
        return False
    with open(path, "rb") as stream:
        return b"opengis.net/gml" in stream.read(8192)


def _check_self_contained(path: Path, label: str) -> None:
    def check(stream: IO[bytes]) -> None:
        chunk = stream.read(1 << 20)
        is_json, points_away = (
            chunk.lstrip(b"\xef\xbb\xbf \t\r\n\x1e")[:1] == b"{",
            _POINTER_FILE.search(chunk, 0, 8192),
        )
        while is_json and not points_away and len(chunk) > 0:
            points_away, more = _LINKED_CRS.search(chunk), stream.read(1 << 20)
            chunk = more and chunk[-2048:] + more
        if points_away:
            raise FileError(
                f"{label} points to data elsewhere, and dls-gis opens only the file that it is given. "
                "Save the layer as a GeoPackage"
            )

    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            for member in archive.namelist():
                with archive.open(member) as stream:
                    check(stream)
    elif path.is_file():
        with open(path, "rb") as stream:
            check(stream)


def _check_shapefile(path: Path, label: str) -> None:
    """GDAL passes over a Shapefile's missing shapes, and a table that it cannot open."""
    if path.suffix.lower() != ".shp":
        return
    with open(path, "rb") as stream:
        (words,) = struct.unpack(">i", stream.read(28)[24:].rjust(4, b"\x7f"))  # its length in 16-bit words
    is_short = path.stat().st_size < 2 * words
    for table in filter(Path.exists, (path.with_suffix(".dbf"), path.with_suffix(".DBF"))):
        with open(table, "rb") as stream:
            records, header_bytes, record_bytes = struct.unpack("<4xIHH", stream.read(12).ljust(12, b"\x7f"))
        is_short |= table.stat().st_size < header_bytes + records * record_bytes
    if is_short:
        raise FileError(f"{label} is cut short: it or its .dbf is smaller than its header says")
