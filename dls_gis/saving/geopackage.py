"""Whether an existing GeoPackage may be replaced, and whether a new one is whole.

A GeoPackage is a database: people add their own layers and QGIS projects to one that we wrote. Replacing the
file would lose them, so it is refused, even with `overwrite`.
"""

from __future__ import annotations

import errno
import html
import json
import re
import sqlite3
import unicodedata
from collections.abc import Collection
from contextlib import closing, suppress
from pathlib import Path

from ..errors import FileError

# The metadata item that lists, as JSON, the layers that dls-gis wrote.
OWN_LAYERS_KEY = "DLS_GIS_LAYERS"
_OWN_LAYERS = re.compile(f'<MDI key="{OWN_LAYERS_KEY}">([^<]*)<')
_HOUSEKEEPING = ("gpkg_", "gpkgext_", "rtree_", "sqlite_")
_LONGEST_NAME = 160


def table_name(wanted: str) -> str:
    """A name that SQL takes without quotation marks, since ArcGIS cannot use one that needs them."""
    letters = unicodedata.normalize("NFKD", wanted).encode("ascii", "ignore").decode()
    name = re.sub(r"\W+", "_", letters).strip("_")[:_LONGEST_NAME]
    if re.match("(?!gpkg)[a-z]", name, re.I) and not name.lower().startswith(
        (*_HOUSEKEEPING, "layer_styles")
    ):
        with suppress(sqlite3.OperationalError), closing(sqlite3.connect(":memory:")) as database:
            database.execute(f"CREATE TABLE {name} (key)")  # fails for a word of SQL, such as `order`
            return name
    return f"layer_{name}".rstrip("_")


def check_replaceable(path: Path, new_layers: Collection[str]) -> None:
    """Refuse a GeoPackage that is in use, or that holds tables which are neither ours nor named anew."""
    try:
        with closing(sqlite3.connect(path, timeout=0, isolation_level=None)) as database:
            # The exclusive mode also fails while an idle program, such as QGIS, keeps a write-ahead log open.
            database.execute("PRAGMA locking_mode = EXCLUSIVE")
            database.execute("BEGIN EXCLUSIVE")
            listed = database.execute("SELECT name FROM sqlite_master WHERE type IN ('table', 'view')")
            tables = [name for (name,) in listed]
            written_by_us = _own_layers(database) if "gpkg_metadata" in tables else []
    except sqlite3.OperationalError as error:
        if "locked" in str(error):
            raise FileError(
                f"{path} is open in another program. Close it there, or choose another name"
            ) from None
        raise FileError(f"Cannot check what {path} holds ({error}). Choose another name") from None
    except sqlite3.DatabaseError:
        return  # Not a database, so it has no layers to lose.
    replaceable = {name.casefold() for name in (*written_by_us, *new_layers, "layer_styles")}
    others = [
        name for name in tables if name.casefold() not in replaceable and not name.startswith(_HOUSEKEEPING)
    ]
    if others:
        raise FileError(
            f"{path} holds other layers ({', '.join(others)}), which replacing it would lose. "
            "Choose another name, or delete the file yourself"
        )


def _own_layers(database: sqlite3.Connection) -> list[str]:
    """Only the oldest list counts: a layer that the user copied in from another file brings its own."""
    for (document,) in database.execute("SELECT metadata FROM gpkg_metadata ORDER BY id LIMIT 1").fetchall():
        with suppress(ValueError, TypeError):
            listed = _OWN_LAYERS.search(document)
            return [str(name) for name in json.loads(html.unescape(listed[1]))] if listed else []
    return []


def check_finished(path: Path, layer: str) -> None:
    """GDAL writes a layer's index and metadata on closing, and says nothing if there is no room."""
    is_finished = False
    with suppress(sqlite3.DatabaseError), closing(sqlite3.connect(path)) as database:
        (is_finished,) = database.execute(
            "SELECT count(*) FROM gpkg_geometry_columns JOIN gpkg_metadata_reference USING (table_name) "
            "JOIN sqlite_master ON name = 'rtree_' || table_name || '_' || gpkg_geometry_columns.column_name "
            "|| '_delete' WHERE table_name = ?",
            [layer],
        ).fetchone()
    if not is_finished:
        raise OSError(errno.ENOSPC, "the layer was not finished")
