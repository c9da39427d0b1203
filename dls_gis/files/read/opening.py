"""Opening a user's table: text, a workbook, standard input or a GIS layer."""

from __future__ import annotations

import codecs
import os
import re
import shutil
import sys
import tempfile
import zipfile
from collections.abc import Collection, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path

from ...columns.delimited import read_text
from ...columns.encoding import MIXED, detect_encoding
from ...columns.table import Notify, Table
from ...columns.workbooks.opening import OLD_EXCEL, WORKBOOK_SUFFIXES, ZIP, refuse_markup
from ...errors import FileError
from ...saving.safe import PathLike
from ..cells import once
from ..write.layer import warn
from .archive import unpack
from .delimited import split

_REMOTE = re.compile(r"[/\\]vsi[a-z0-9_]+[/\\?]|[a-z][a-z0-9+.-]+:(?:[/\\]|[a-z]+[:=])", re.IGNORECASE)
# Programs often export plain text under a workbook's extension.
_TEXT_SUFFIXES = (
    "",
    ".csv",
    ".tsv",
    ".psv",
    ".tab",
    ".txt",
    ".text",
    ".dat",
    ".lst",
    ".list",
    ".prn",
    ".xls",
)
# gzip, 7-Zip, RAR and xz
_OTHER_ARCHIVES = (b"\x1f\x8b", b"7z\xbc\xaf", b"Rar!\x1a", b"\xfd7zXZ")
_LAYER_STARTS = re.compile(
    rb"SQLite format 3|fgb\x03|!table|(?:\xef\xbb\xbf)?\s*(?:\{\s*\"|<\?xml)", re.IGNORECASE
)


@contextmanager
def open_table(
    source: PathLike,
    *,
    sheet: str | None = None,
    layer: str | None = None,
    encoding: str | None = None,
    expected: Collection[str] = (),
    notify: Notify = warn,
) -> Iterator[Table]:
    """The table in a local file, or on standard input for `-`. Rows that hold nothing are left out.

    `expected` are column names that help to tell the header from a title. `notify` is told what was assumed.
    """
    label = "Standard input" if source == "-" else os.fspath(source)
    notify = once(notify)
    with ExitStack() as stack:
        try:
            paths = [_local_file(source, stack)]
            kind = _kind(paths[0], label)
            if kind == "zip":
                paths = unpack(paths[0], label, _scratch_folder(stack))
                kind, paths, layer = _chosen_members(paths, label, layer)
            for option, given, needs in (("--sheet", sheet, "workbook"), ("--layer", layer, "GIS file")):
                if given is not None and kind != needs:
                    raise FileError(f"{label} is not a {needs}, so {option} does not apply to it")
            if kind == "text":
                table = _read_text(paths[0], label, encoding, expected, notify)
            elif kind == "workbook":
                from .workbook import read_workbook

                table = _for_excel(read_workbook(paths[0], label, sheet, expected, notify))
            elif kind == "Parquet":
                from .parquet import read_parquet

                table = read_parquet(paths[0], label, stack, notify)
            else:
                from .gis import read_layer

                table = read_layer(paths, label, layer, encoding, stack, notify)
        except OSError as error:
            raise FileError(f"Cannot read {label}: {error.strerror or error}") from None
        # Windows deletes no file that is still open, as one is after a fault in the middle of its rows.
        stack.callback(getattr(table.batches, "close", lambda: None))
        yield table


def _read_text(
    path: Path, label: str, encoding: str | None, expected: Collection[str], notify: Notify
) -> Table:
    codec = encoding or detect_encoding(path, notify)
    table = read_text(path, label, codec, expected, notify, split)
    with open(path, "rb") as stream:
        is_marked = stream.read(3) == codecs.BOM_UTF8
    return replace(table, is_from_excel=is_marked or codec == MIXED or codecs.lookup(codec).name != "utf-8")


def _for_excel(table: Table) -> Table:
    batches = list(table.batches)
    columns = [table.names, *(column for rows in batches for column in rows.columns)]
    is_ascii = all(cell.isascii() for column in columns for cell in column if isinstance(cell, str))
    return replace(table, batches=iter(batches), is_from_excel=not is_ascii)


def _chosen_members(paths: list[Path], label: str, layer: str | None) -> tuple[str, list[Path], str | None]:
    """The kind of a zip's files, those to open, and the layer that is still to be found among them."""
    kinds = {path: _kind(path, f"{path.name} in {label}") for path in paths}
    if set(kinds.values()) == {"GIS file"}:
        return "GIS file", paths, layer
    named = [
        path
        for path in paths
        if layer is None or layer.casefold() in (path.stem.casefold(), path.name.casefold())
    ]
    if len(named) != 1:
        names = ", ".join(path.name for path in paths)
        raise FileError(f"{label} holds these files: {names}. Choose one with --layer")
    return kinds[named[0]], named, None


def _scratch_folder(stack: ExitStack) -> Path:
    """A failure to remove it must not hide the fault that ended the work."""
    return Path(stack.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True)))


def _local_file(source: PathLike, stack: ExitStack) -> Path:
    """A path that can be read more than once, which a pipe cannot."""
    path = Path(source)
    if source != "-":
        if not path.exists():
            if _REMOTE.match(os.fspath(source)):
                raise FileError(
                    f"{source} is not a local file, and dls-gis uses no network. Download it first"
                )
            raise FileError(f"There is no file {source}")
        if path.is_file() or path.is_dir():
            # A file dialog cannot choose a geodatabase, only a file in it.
            is_in_geodatabase = path.name == "gdb" and path.parent.suffix.lower() == ".gdb"
            return path.parent if is_in_geodatabase else path
    copy = _scratch_folder(stack) / "input"
    with open(copy, "wb") as out:
        shutil.copyfileobj(sys.stdin.buffer if source == "-" else stack.enter_context(path.open("rb")), out)
    return copy


def _kind(path: Path, label: str) -> str:
    suffix = path.suffix.lower()
    if path.is_dir():
        if suffix != ".gdb":
            raise FileError(f"{label} is a folder. Name a file in it")
        return "GIS file"
    with open(path, "rb") as stream:
        head = stream.read(512)
    if not head:
        raise FileError(f"{label} is empty")
    if head.startswith(_OTHER_ARCHIVES):
        raise FileError(f"{label} is compressed, but not as a zip. Unpack it, and name the file in it")
    if head.startswith(b"PAR1") and (suffix.endswith("parquet") or b"\0" in head):
        return "Parquet"
    if head.startswith(OLD_EXCEL) or (head.startswith(ZIP) and _is_zipped_workbook(path)):
        return "workbook"
    if head.startswith(ZIP) and suffix not in WORKBOOK_SUFFIXES:
        return "zip"
    refuse_markup(path, head, label)
    if suffix in _TEXT_SUFFIXES and not _LAYER_STARTS.match(head):
        return "text"
    return "workbook" if suffix in WORKBOOK_SUFFIXES else "GIS file"


def _is_zipped_workbook(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            return any(name.startswith("xl/") or name == "content.xml" for name in archive.namelist())
    except zipfile.BadZipFile:
        return False
