"""Zip files, KMZ among them. They are unpacked, since GDAL reads less of a file that is still zipped."""

from __future__ import annotations

import re
import shutil
import zipfile
import zlib
from pathlib import Path

from ...errors import FileError

_LAYER_SUFFIXES = (
    *(".shp", ".gdb", ".gpkg", ".sqlite", ".geojson", ".geojsonl", ".fgb", ".parquet", ".geoparquet"),
    *(".kml", ".gpx", ".gml", ".mif", ".dxf", ".vrt"),
)
# Beside a layer these are its notes or its parts, so each group counts only where those before it are absent.
_SUFFIX_GROUPS = (
    _LAYER_SUFFIXES,
    (".csv", ".tsv", ".xlsx", ".xls", ".ods", ".tab"),
    (".json", ".dbf", ".txt"),
)
_GEODATABASE_CATALOGUE = "a00000001.gdbtable"
_NOT_IN_NAMES = re.compile(r'[<>:"|?*\x00-\x1f]')
_ENCRYPTED = 1


def unpack(path: Path, label: str, folder: Path) -> list[Path]:
    """Unpack into an empty folder, and return the tables and layers that were in it, at any depth."""
    folder = folder / f"{_NOT_IN_NAMES.sub('_', path.stem)}.zip"
    _unpack(path, label, folder)
    for inner in [file for file in folder.rglob("*") if file.suffix.lower() in (".zip", ".kmz")]:
        if inner.is_file():
            _unpack(inner, label, inner.with_name(f"{inner.name}.unpacked"))
    for catalogue in list(folder.rglob(_GEODATABASE_CATALOGUE)):
        if catalogue.parent.suffix.lower() != ".gdb":  # zipped from the inside
            renamed = catalogue.parent.rename(catalogue.parent.with_name(f"{catalogue.parent.name}.gdb"))
            if catalogue.parent == folder:
                return [renamed]
    files = sorted(folder.rglob("*"))
    for suffixes in _SUFFIX_GROUPS:
        if found := [file for file in files if file.suffix.lower() in suffixes]:
            return found
    raise FileError(f"{label} holds no table or GIS file")


def _unpack(path: Path, label: str, folder: Path) -> None:
    folder.mkdir()
    try:
        with zipfile.ZipFile(path) as archive:
            size, room = sum(one.file_size for one in archive.infolist()), shutil.disk_usage(folder).free
            if size > room / 2:
                raise FileError(
                    f"{label} would unpack to {size / 1e6:,.0f} MB, over half of the room in the temporary "
                    "folder. Unzip it elsewhere, and name the file in it"
                )
            for member in archive.infolist():
                _extract(archive, member, label, folder)
    except NotImplementedError:
        raise FileError(f"{label} is compressed in a rare way. Unzip it, and name the file in it") from None
    except (zipfile.BadZipFile, zlib.error, EOFError) as error:
        raise FileError(f"{label} is damaged or cut short ({error})") from None


def _extract(archive: zipfile.ZipFile, member: zipfile.ZipInfo, label: str, folder: Path) -> None:
    # PowerShell separates folders with backslashes, and a Mac adds a shadow of each file.
    name = member.filename.replace("\\", "/")
    parts = [_NOT_IN_NAMES.sub("_", part) for part in name.split("/") if part.strip(". ")]
    if not parts or name.endswith("/") or "__MACOSX" in parts or parts[-1].startswith("._"):
        return
    if member.flag_bits & _ENCRYPTED:
        raise FileError(f"{label} has a password. Unzip it, and name the file in it")
    target = folder.joinpath(*parts)
    target.parent.mkdir(parents=True, exist_ok=True)
    with archive.open(member) as source, open(target, "wb") as out:
        shutil.copyfileobj(source, out)
