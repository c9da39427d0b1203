"""The text of a KML document, whichever door holds the shapes."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple, Optional, TextIO

from ..columns.joining import distinct_names, tell_of_renaming
from ..columns.table import Notify
from .xml_text import DECLARATION, attribute, harmless, in_words, shown, text

# KML's own fields. GDAL would force a column of the same name into their type.
KML_NAMES = (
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
# A user's row is labelled with its own name if it has one, and otherwise with its parcel.
ROW_LABELS = ("name", "dls_legal")
_STYLE = (
    '<Style id="parcel"><LineStyle><color>ff00d7ff</color><width>2</width></LineStyle>'
    "<PolyStyle><color>2000d7ff</color></PolyStyle></Style>\n"
)
# A longitude, a latitude, and perhaps a height
Vertex = tuple[float, float, Optional[float]]


class Placemark(NamedTuple):
    """`shape` is KML already, and may be empty."""

    label: str
    cells: Sequence[str | None]
    shape: str
    description: str = ""
    time: str = ""


class Folder(NamedTuple):
    """`fields` are the columns' names, each with its type in KML."""

    name: str
    fields: Sequence[tuple[str, str]]
    placemarks: Iterable[Placemark]


def write_document(
    out: TextIO,
    folders: Sequence[Folder],
    metadata: Mapping[str, str],
    notify: Notify,
    is_zipped: bool = False,
) -> None:
    out.write(DECLARATION + '<kml xmlns="http://www.opengis.net/kml/2.2">\n<Document>\n')
    out.write(f"<description>{in_words(metadata)}</description>\n{_STYLE}")
    columns, schemas = [], []
    for number, folder in enumerate(folders):
        names = [name for name, _ in folder.fields]
        fit_names = distinct_names(names, reserved=KML_NAMES)
        tell_of_renaming(names, fit_names, notify)
        columns.append([attribute(name) for name in fit_names])
        schemas.append(schema(folder.name, number, zip(fit_names, (kind for _, kind in folder.fields))))
    # In a KMZ, GDAL, and so QGIS, finds a layer's columns only in a document of the layer's own.
    tag, own_schemas = ("Document", schemas) if is_zipped else ("Folder", [""] * len(folders))
    out.writelines([] if is_zipped else schemas)
    for number, folder in enumerate(folders):
        out.write(f"<{tag}><name>{shown(folder.name)}</name>\n{own_schemas[number]}")
        out.writelines(_placemark(one, columns[number], number) for one in folder.placemarks)
        out.write(f"</{tag}>\n")
    out.write("</Document>\n</kml>\n")


def schema(name: str, number: int, fields: Iterable[tuple[str, str]]) -> str:
    listed = "".join(f'<SimpleField name={attribute(field)} type="{kind}"/>\n' for field, kind in fields)
    return f'<Schema name={attribute(name)} id="schema{number}">\n{listed}</Schema>\n'


def data(names: Sequence[str], cells: Sequence[str | None], schema_number: int) -> str:
    """`names` are quoted already."""
    listed = "".join(
        f"<SimpleData name={name}>{text(cell)}</SimpleData>"
        for name, cell in zip(names, cells)
        if cell is not None
    )
    return (
        f'<ExtendedData><SchemaData schemaUrl="#schema{schema_number}">{listed}</SchemaData></ExtendedData>'
    )


def _placemark(mark: Placemark, names: Sequence[str], schema_number: int) -> str:
    # A description in HTML stays among the data, where it is only text.
    description = mark.description if harmless(mark.description) == mark.description else ""
    return (
        f"<Placemark><name>{shown(mark.label)}</name>"
        + (description and f"<description>{shown(description)}</description>")
        + (mark.time and f"<TimeStamp><when>{mark.time}</when></TimeStamp>")
        + "<styleUrl>#parcel</styleUrl>"
        + data(names, mark.cells, schema_number)
        + f"{mark.shape}</Placemark>\n"
    )


def coordinates(vertices: Iterable[Vertex]) -> str:
    tuples = (
        f"{lon:.8f},{lat:.8f}" if z is None else f"{lon:.8f},{lat:.8f},{z!r}" for lon, lat, z in vertices
    )
    return f"<coordinates>{' '.join(tuples)}</coordinates>"


def polygon(rings: Sequence[Iterable[Vertex]]) -> str:
    """From a shell and then its holes."""
    sides = ["outer", *["inner"] * (len(rings) - 1)]
    boundaries = (
        f"<{side}BoundaryIs><LinearRing>{coordinates(ring)}</LinearRing></{side}BoundaryIs>"
        for side, ring in zip(sides, rings)
    )
    return f"<Polygon>{''.join(boundaries)}</Polygon>"
