"""Writing a GeoPackage whole or not at all, and never over a user's own layers."""

from __future__ import annotations

import json
import os
import shutil
import sqlite3
import tempfile
from collections.abc import Collection, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from qgis.PyQt.QtCore import QXmlStreamReader

from ..dls_gis.errors import FileError
from ..i18n import tr

# The metadata item that lists, as JSON, the layers that dls-gis wrote. The command line uses it too.
OWN_LAYERS_KEY = "DLS_GIS_LAYERS"
_HOUSEKEEPING = ("gpkg_", "gpkgext_", "rtree_", "sqlite_")


@contextmanager
def replacing(target: str, layers: Collection[str]) -> Iterator[Path]:
    """Give a temporary path to write, which becomes `target` only if the block ends without an error."""
    place = Path(target).resolve()
    try:
        _check(place, layers)
        with tempfile.TemporaryDirectory(prefix=".dls-grid-unfinished-", dir=place.parent) as work:
            temporary = Path(work, "new.gpkg")
            yield temporary
            with open(temporary, "r+b") as stream:
                os.fsync(stream.fileno())
            _check(place, layers)  # A long write leaves time for someone to make or open the target.
            with suppress(OSError):
                shutil.copymode(place, temporary)
            # SQLite would play an old journal into the new file.
            for ending in ("-wal", "-shm", "-journal"):
                place.with_name(place.name + ending).unlink(missing_ok=True)
            os.replace(temporary, place)
    except (OSError, sqlite3.Error) as error:
        cause = getattr(error, "strerror", None) or error
        raise FileError(
            tr("Cannot write {file}: {cause}. Nothing was changed").format(file=target, cause=cause)
        ) from None


def _check(path: Path, new_layers: Collection[str]) -> None:
    if not path.exists():
        return
    if not path.is_file() or not os.access(path, os.W_OK):
        raise OSError(tr("it is read-only, or not a file"))
    try:
        with closing(sqlite3.connect(path, timeout=0, isolation_level=None)) as database:
            # The exclusive mode also fails while an idle program keeps a write-ahead log open.
            database.execute("PRAGMA locking_mode = EXCLUSIVE")
            database.execute("BEGIN EXCLUSIVE")
            listed = database.execute("SELECT name FROM sqlite_master WHERE type IN ('table', 'view')")
            tables = [name for (name,) in listed if not name.startswith(_HOUSEKEEPING)]
            written_by_us = _own_layers(database)
    except sqlite3.OperationalError as error:
        raise OSError(tr("it is open in another program") if "locked" in str(error) else str(error)) from None
    except sqlite3.DatabaseError:
        return  # Not a database, so it has no layers to lose.
    replaceable = {name.casefold() for name in (*written_by_us, *new_layers, "layer_styles")}
    others = [name for name in tables if name.casefold() not in replaceable]
    if others:
        raise FileError(
            tr(
                "{file} holds other layers ({layers}), which replacing it would lose. "
                "Choose another name, or delete the file yourself"
            ).format(file=path, layers=", ".join(others))
        )


def _own_layers(database: sqlite3.Connection) -> list[str]:
    """Only the oldest list counts: a layer that the user copied in from another file brings its own."""
    with suppress(sqlite3.OperationalError, TypeError, ValueError):
        (document,) = database.execute("SELECT metadata FROM gpkg_metadata ORDER BY id LIMIT 1").fetchone()
        reader = QXmlStreamReader(document)
        while not reader.atEnd():
            reader.readNext()
            if reader.isStartElement() and reader.attributes().value("key") == OWN_LAYERS_KEY:
                return [str(name) for name in json.loads(reader.readElementText())]
    return []
