"""KML, and KMZ, which is KML in a zip: for Google Earth and phones."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TextIO

import pyarrow as pa

from ...columns.joining import distinct_names, tell_of_renaming
from ...columns.table import Notify
from ...errors import FileError
from ..formats import KML, format_of
from . import markup
from .layer import Layer
from .markup import attribute, shown

_STYLE = (
    '<Style id="parcel"><LineStyle><color>ff00d7ff</color><width>2</width></LineStyle>'
    "<PolyStyle><color>2000d7ff</color></PolyStyle></Style>\n"
)


def write_kml(path: Path, layers: Sequence[Layer], metadata: Mapping[str, str], notify: Notify) -> None:
    """A folder for each layer."""
    with _document(path) as out:
        out.write(f'{markup.DECLARATION}<kml xmlns="http://www.opengis.net/kml/2.2">\n<Document>\n')
        out.write(f"<description>{markup.in_words(metadata)}</description>\n{_STYLE}")
        columns = []
        for number, layer in enumerate(layers):
            names = [field.name for field in layer.fields]
            fit_names = distinct_names(names, reserved=KML.reserved)
            tell_of_renaming(names, fit_names, notify)
            columns.append([attribute(name) for name in fit_names])
            out.write(f'<Schema name={attribute(layer.name)} id="schema{number}">\n')
            for name, field in zip(columns[-1], layer.fields):
                out.write(f'<SimpleField name={name} type="{_type(field.type)}"/>\n')
            out.write("</Schema>\n")
        for number, layer in enumerate(layers):
            out.write(f"<Folder><name>{shown(layer.name)}</name>\n")
            out.writelines(_placemark(one, columns[number], number) for one in markup.features(layer, notify))
            out.write("</Folder>\n")
        out.write("</Document>\n</kml>\n")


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


def _placemark(feature: markup.Feature, names: Sequence[str], schema: int) -> str:
    data = "".join(
        f"<SimpleData name={name}>{markup.text(cell)}</SimpleData>"
        for name, cell in zip(names, feature.cells)
        if cell is not None
    )
    # A description in HTML stays among the data, where it is only text.
    description = feature.named.get("description", "")
    description = description if markup.harmless(description) == description else ""
    return (
        f"<Placemark><name>{shown(feature.label)}</name>"
        + (description and f"<description>{shown(description)}</description>")
        + (feature.time and f"<TimeStamp><when>{feature.time}</when></TimeStamp>")
        + "<styleUrl>#parcel</styleUrl>"
        + f'<ExtendedData><SchemaData schemaUrl="#schema{schema}">{data}</SchemaData></ExtendedData>'
        + ("" if feature.shape is None else geometry(feature.shape, feature.height))
        + "</Placemark>\n"
    )


def _type(kind: pa.DataType) -> str:
    if pa.types.is_integer(kind) and kind.bit_width <= 32 and kind != pa.uint32():  # KML has none wider.
        return "int"
    return "double" if pa.types.is_floating(kind) else "string"


def geometry(shape: Any, height: float | None = None) -> str:
    """A shapely geometry as KML. `height` is for a point that has none."""

    def coordinates(part: Any, height: float | None = None) -> str:
        tuples = (
            f"{lon:.8f},{lat:.8f}" if z is None else f"{lon:.8f},{lat:.8f},{z!r}"
            for lon, lat, z in markup.vertices(part, height)
        )
        return f"<coordinates>{' '.join(tuples)}</coordinates>"

    def boundary(side: str, ring: Any) -> str:
        return f"<{side}BoundaryIs><LinearRing>{coordinates(ring)}</LinearRing></{side}BoundaryIs>"

    if hasattr(shape, "geoms"):
        return f"<MultiGeometry>{''.join(map(geometry, markup.simple_parts(shape)))}</MultiGeometry>"
    if shape.geom_type == "Point":
        return f"<Point>{coordinates(shape, height)}</Point>"
    if shape.geom_type == "Polygon":
        holes = "".join(boundary("inner", ring) for ring in shape.interiors)
        return f"<Polygon>{boundary('outer', shape.exterior)}{holes}</Polygon>"
    return f"<LineString><tessellate>1</tessellate>{coordinates(shape)}</LineString>"
