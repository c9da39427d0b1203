"""The user's own columns in a KML or GPX layer, without the many empty ones that GDAL adds."""

from __future__ import annotations

from pathlib import Path
from xml.etree import ElementTree

import pyarrow as pa

from ..write.gps import GPX_EXTENSION, KML_FIELDS

_KML_LABELS = ("id", "name", "description")
_KML_DRAWING = ("tessellate", "extrude", "visibility")
_GPX_ELEMENTS = {"waypoints": "wpt", "tracks": "trk"}


def users_columns(path: Path, driver: str, layer: str, table: pa.Table) -> pa.Table:
    return _gpx_columns(path, layer, table) if driver == "GPX" else _kml_columns(table)


def _gpx_columns(path: Path, layer: str, table: pa.Table) -> pa.Table:
    # Parsed again because GDAL reads a damaged file as an empty one, and the text `007` as a number.
    root = ElementTree.parse(path).getroot() if path.suffix.lower() not in (".zip", ".gz") else None
    if root is None or "ogr_dls_legal" not in table.column_names or layer not in _GPX_ELEMENTS:
        return table.select([name for name in table.column_names if table[name].null_count < len(table)])
    # Our own output, whose name and desc only repeat these columns.
    rows = [
        {cell.tag.partition("}")[2]: cell.text or "" for cell in feature.iterfind(f"*/{{{GPX_EXTENSION}}}*")}
        for feature in root.iterfind(f"{{*}}{_GPX_ELEMENTS[layer]}")
    ]
    return pa.Table.from_pylist(rows)


def _kml_columns(table: pa.Table) -> pa.Table:
    names = table.column_names
    labels = table["dls_legal"].fill_null("").to_pylist() if "dls_legal" in names else None
    standard = {name.casefold() for name in (*KML_FIELDS, *_KML_LABELS)}

    def is_users(name: str) -> bool:
        if name.casefold() not in standard:
            return True
        cells = ["" if cell is None else cell for cell in table[name].to_pylist()]
        return name not in _KML_DRAWING and any(cells) and cells != labels

    kept = list(filter(is_users, names))
    # GDAL calls a column named like one of its own `name2`.
    free = set(_KML_LABELS) - {name.casefold() for name in kept}
    plain = [name[:-1] if name[-1:] == "2" and name[:-1].casefold() in free else name for name in kept]
    return table.select(kept).rename_columns(plain) if kept else table.select([])
