"""The user's own columns in a KML or GPX layer, without the many empty ones that GDAL adds."""

from __future__ import annotations

import re
from pathlib import Path
from xml.etree import ElementTree

import pyarrow as pa

from ...columns.table import Notify
from ..formats import KML
from ..write.gpx import EXTENSION
from ..write.markup import harmless

_KML_LABELS = ("id", "name", "description")
_KML_DRAWING = ("tessellate", "extrude", "visibility")
_GPX_FEATURES = {"waypoints": "wpt", "tracks": "trk", "routes": "rte"}
_GPX_VERTICES = {"tracks": "{*}trk/{*}trkseg/{*}trkpt", "routes": "{*}rte/{*}rtept"}


def users_columns(path: Path, driver: str, layer: str, table: pa.Table) -> pa.Table:
    return _gpx_columns(path, layer, table) if driver == "GPX" else _kml_columns(table)


def has_heights(path: Path, layer: str, notify: Notify) -> bool:
    """Whether each vertex of a GPX file's lines has a height. GDAL would put any without at sea level."""
    if layer not in _GPX_VERTICES:
        return False
    vertices = ElementTree.parse(path).findall(_GPX_VERTICES[layer])
    heights = [vertex.find("{*}ele") is not None for vertex in vertices]
    is_high = bool(heights) and all(heights)
    if any(len(vertex) > is_high for vertex in vertices):
        notify(
            f"The times and names of the points on the {layer} are left out. "
            f"For a row for each point, give --layer {layer[:-1]}_points."
        )
    return is_high


def _gpx_columns(path: Path, layer: str, table: pa.Table) -> pa.Table:
    # Parsed again because GDAL reads a damaged file as an empty one, and an extension's `007` as a number.
    features = ElementTree.parse(path).findall(f"{{*}}{_GPX_FEATURES.get(layer, 'none')}")
    extensions = [{cell.tag: cell for cell in one.iterfind("{*}extensions/*")} for one in features]
    tags = list(dict.fromkeys(tag for cells in extensions for tag, cell in cells.items() if not len(cell)))

    def texts(tag: str) -> pa.Array:
        return pa.array(
            [cells[tag].text or "" if tag in cells else None for cells in extensions], pa.string()
        )

    if f"{{{EXTENSION}}}dls_legal" in tags:  # Our own output, whose standard elements only repeat these.
        return pa.table({tag.rpartition("}")[2]: texts(tag) for tag in tags})
    columns = {name: table[name] for name in table.column_names if table[name].null_count < len(table)}
    for tag in tags if len(features) == len(table) else ():
        # GDAL puts the namespace's prefix first.
        named = re.compile(f"[A-Za-z0-9]+_{re.escape(tag.rpartition('}')[2])}")
        if len(names := list(filter(named.fullmatch, columns))) == 1 and not names[0].startswith("link"):
            columns[names[0]] = texts(tag)
    return pa.table(columns) if columns else table.select([])


def _kml_columns(table: pa.Table) -> pa.Table:
    names = table.column_names
    standard = {name.casefold() for name in (*KML.reserved, *_KML_LABELS)}
    # GDAL calls a column named like one of its own `name2`.
    twins = {name[:-1].casefold(): name for name in names if name[-1:] == "2"}
    twins["timestamp"] = next((name for name in names if name.casefold() == "time"), "")

    def texts(name: str) -> list[str]:
        cells = table[name].to_pylist() if name in names else [None] * len(table)
        return ["" if cell is None else str(cell) for cell in cells]

    def is_users(name: str) -> bool:
        key = name.casefold()
        if key not in standard:
            return True
        if name in _KML_DRAWING or (key == "timestamp" and twins[key] and "dls_legal" in names):
            return False
        # What we wrote for a viewer to show only repeats a column.
        cells = zip(texts(name), texts(twins.get(key, "")), texts("dls_legal"))
        return any(cell not in ("", harmless(twin), legal) for cell, twin, legal in cells)

    kept = list(filter(is_users, names))
    free = set(_KML_LABELS) - {name.casefold() for name in kept}
    plain = [name[:-1] if name[-1:] == "2" and name[:-1].casefold() in free else name for name in kept]
    return table.select(kept).rename_columns(plain) if kept else table.select([])
