"""KML and GPX, for phones and GPS units.

They are written here because GDAL's drivers pass users' text through as markup: GPX any value in angle
brackets, and KML a column named `description`, which viewers show as HTML.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, TextIO
from xml.sax.saxutils import escape, quoteattr

import pyarrow as pa
import shapely

from ...columns.joining import distinct_names, tell_of_renaming
from ...columns.table import Notify
from .layer import GEOMETRY, Layer, as_text

_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
GPX_EXTENSION = "http://osgeo.org/gdal"
_LABEL_COLUMNS = ("dls_legal", "legal", "name")
# KML's own fields. GDAL would force a column of the same name into their type.
KML_FIELDS = (
    "timestamp",
    "begin",
    "end",
    "altitudeMode",
    "tessellate",
    "extrude",
    "visibility",
    "drawOrder",
    "icon",
)
_KML_STYLE = (
    '<Style id="parcel"><LineStyle><color>ff00d7ff</color><width>2</width></LineStyle>'
    "<PolyStyle><color>2000d7ff</color></PolyStyle></Style>\n"
)


def _text(value: str) -> str:
    return escape(_NOT_XML.sub("\ufffd", value))


def _attribute(value: str) -> str:
    return quoteattr(_NOT_XML.sub("\ufffd", value))


def _shown(value: str) -> str:
    """Text for a field that viewers show as HTML, where an escaped tag would come alive again."""
    return _text(value.replace("<", "‹").replace(">", "›"))


def _features(layer: Layer) -> Iterator[tuple[str, Sequence[str | None], Any]]:
    """Each feature's label, its cells as text, and its shape."""
    names = [field.name for field in layer.fields]
    label_place = next((names.index(name) for name in _LABEL_COLUMNS if name in names), None)
    for batch in layer.batches:
        shapes = shapely.from_wkb(batch.column(GEOMETRY).to_numpy(zero_copy_only=False))
        for shape, *cells in zip(shapes, *(as_text(batch.column(name)).to_pylist() for name in names)):
            label = "" if label_place is None else cells[label_place] or ""
            yield label, cells, None if shape is None or shape.is_empty else shape


def _simple_parts(shape: Any) -> list[Any]:
    if not hasattr(shape, "geoms"):
        return [] if shape.is_empty else [shape]
    return [part for member in shape.geoms for part in _simple_parts(member)]


def _in_words(metadata: Mapping[str, str]) -> str:
    return _shown("\n".join(f"{key}: {value}" for key, value in metadata.items()))


def write_kml(path: Path, layers: Sequence[Layer], metadata: Mapping[str, str], notify: Notify) -> None:
    """A folder for each layer."""
    with open(path, "w", encoding="utf-8", newline="\n") as out:
        out.write(f'{_DECLARATION}<kml xmlns="http://www.opengis.net/kml/2.2">\n<Document>\n')
        out.write(f"<description>{_in_words(metadata)}</description>\n{_KML_STYLE}")
        columns = []
        for number, layer in enumerate(layers):
            names = [field.name for field in layer.fields]
            fit_names = distinct_names(names, reserved=KML_FIELDS)
            tell_of_renaming(names, fit_names, notify)
            columns.append([_attribute(name) for name in fit_names])
            out.write(f'<Schema name={_attribute(layer.name)} id="schema{number}">\n')
            for name, field in zip(columns[-1], layer.fields):
                out.write(f'<SimpleField name={name} type="{_kml_type(field.type)}"/>\n')
            out.write("</Schema>\n")
        for number, layer in enumerate(layers):
            out.write(f"<Folder><name>{_shown(layer.name)}</name>\n")
            for label, cells, shape in _features(layer):
                data = "".join(
                    f"<SimpleData name={name}>{_text(cell)}</SimpleData>"
                    for name, cell in zip(columns[number], cells)
                    if cell is not None
                )
                out.write(
                    f"<Placemark><name>{_shown(label)}</name><styleUrl>#parcel</styleUrl><ExtendedData>"
                    f'<SchemaData schemaUrl="#schema{number}">{data}</SchemaData></ExtendedData>'
                    f"{'' if shape is None else _kml_geometry(shape)}</Placemark>\n"
                )
            out.write("</Folder>\n")
        out.write("</Document>\n</kml>\n")


def _kml_type(kind: pa.DataType) -> str:
    if pa.types.is_integer(kind) and kind.bit_width <= 32:  # KML has no wider integer.
        return "int"
    return "double" if pa.types.is_floating(kind) else "string"


def _kml_geometry(shape: Any) -> str:
    def coordinates(part: Any) -> str:
        pairs = " ".join(f"{lon:.8f},{lat:.8f}" for lon, lat in shapely.get_coordinates(part).tolist())
        return f"<coordinates>{pairs}</coordinates>"

    def boundary(side: str, ring: Any) -> str:
        return f"<{side}BoundaryIs><LinearRing>{coordinates(ring)}</LinearRing></{side}BoundaryIs>"

    if hasattr(shape, "geoms"):
        return f"<MultiGeometry>{''.join(map(_kml_geometry, _simple_parts(shape)))}</MultiGeometry>"
    if shape.geom_type == "Point":
        return f"<Point>{coordinates(shape)}</Point>"
    if shape.geom_type == "Polygon":
        holes = "".join(boundary("inner", ring) for ring in shape.interiors)
        return f"<Polygon>{boundary('outer', shape.exterior)}{holes}</Polygon>"
    return f"<LineString><tessellate>1</tessellate>{coordinates(shape)}</LineString>"


def write_gpx(path: Path, layer: Layer, metadata: Mapping[str, str], notify: Notify) -> None:
    """Points as waypoints; lines and the outlines of polygons as tracks. Columns go in GDAL's extension."""
    names = [field.name for field in layer.fields]
    tags = distinct_names([re.sub(r"^(?=[0-9])|[^A-Za-z0-9À-ÖØ-öø-ÿ]", "_", name.strip()) for name in names])
    tell_of_renaming(names, tags, notify)
    unplaced = 0
    # The schema wants every waypoint before the first track.
    with open(path, "w", encoding="utf-8", newline="\n") as out, _spool(path) as tracks:
        out.write(
            f'{_DECLARATION}<gpx version="1.1" creator="dls-gis" xmlns="http://www.topografix.com/GPX/1/1" '
            f'xmlns:ogr="{GPX_EXTENSION}">\n<metadata><desc>{_in_words(metadata)}</desc></metadata>\n'
        )
        for label, cells, shape in _features(layer):
            if shape is None:
                unplaced += 1
                continue
            own = [cell for name, cell in zip(names, cells) if cell and not name.startswith("dls_")]
            data = "".join(f"<ogr:{tag}>{_text(cell or '')}</ogr:{tag}>" for tag, cell in zip(tags, cells))
            about = (
                f"<name>{_shown(label)}</name><desc>{_shown(', '.join(own))}</desc>"
                f"<extensions>{data}</extensions>"
            )
            segments = ""
            for part in _simple_parts(shape):
                if part.geom_type == "Point":
                    out.write(f'<wpt lat="{part.y:.8f}" lon="{part.x:.8f}">{about}</wpt>\n')
                else:
                    lines = shapely.get_rings(part) if part.geom_type == "Polygon" else [part]
                    segments += "".join(map(_gpx_segment, lines))
            if segments:
                tracks.write(f"<trk>{about}{segments}</trk>\n")
        tracks.seek(0)
        out.writelines(tracks)
        out.write("</gpx>\n")
    if unplaced:
        notify(f"GPX holds only places, so the rows without one are left out: {unplaced:,}.")


def _spool(beside: Path) -> TextIO:
    return open(beside.with_name("tracks"), "w+", encoding="utf-8", newline="\n")


def _gpx_segment(line: Any) -> str:
    points = (
        f'<trkpt lat="{lat:.8f}" lon="{lon:.8f}"/>' for lon, lat in shapely.get_coordinates(line).tolist()
    )
    return f"<trkseg>{''.join(points)}</trkseg>"
