"""KML, and KMZ, which is KML in a zip: for Google Earth and phones."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TextIO

import pyarrow as pa

from ...columns.table import Notify
from ...errors import FileError
from ...saving.kml import Folder, Placemark, coordinates, polygon, write_document
from ..formats import KML, format_of
from . import markup
from .layer import Layer


def write_kml(path: Path, layers: Sequence[Layer], metadata: Mapping[str, str], notify: Notify) -> None:
    """A folder for each layer."""

    def placemarks(layer: Layer) -> Iterator[Placemark]:
        for one in markup.features(layer, notify):
            shape = "" if one.shape is None else geometry(one.shape, one.height)
            yield Placemark(one.label, one.cells, shape, one.named.get("description", ""), one.time)

    folders = [Folder(layer.name, fields_of(layer), placemarks(layer)) for layer in layers]
    with _document(path) as out:
        write_document(out, folders, metadata, notify, format_of(path) is not KML)


@contextmanager
def _document(path: Path) -> Iterator[TextIO]:
    if format_of(path) is KML:
        with open(path, "w", encoding="utf-8", newline="\n") as out:
            yield out
        return
    # Without Zip64, which Google Earth does not read.
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, allowZip64=False) as archive:
        try:
            with io.TextIOWrapper(archive.open("doc.kml", "w"), encoding="utf-8", newline="\n") as out:
                yield out
        except RuntimeError as error:
            if "zip64" not in str(error).lower():
                raise
            raise FileError("A KMZ file holds 2 GB before it is zipped. Write a GeoPackage (.gpkg)") from None


def fields_of(layer: Layer) -> list[tuple[str, str]]:
    return [(field.name, _type(field.type)) for field in layer.fields]


def _type(kind: pa.DataType) -> str:
    if pa.types.is_integer(kind) and kind.bit_width <= 32 and kind != pa.uint32():  # KML has none wider.
        return "int"
    return "double" if pa.types.is_floating(kind) else "string"


def geometry(shape: Any, height: float | None = None) -> str:
    """A shapely geometry as KML. `height` is for a point that has none."""
    if hasattr(shape, "geoms"):
        return f"<MultiGeometry>{''.join(map(geometry, markup.simple_parts(shape)))}</MultiGeometry>"
    if shape.geom_type == "Point":
        return f"<Point>{coordinates(markup.vertices(shape, height))}</Point>"
    if shape.geom_type == "Polygon":
        return polygon([markup.vertices(ring) for ring in (shape.exterior, *shape.interiors)])
    return f"<LineString><tessellate>1</tessellate>{coordinates(markup.vertices(shape))}</LineString>"
