"""Writing a file so that it is whole or absent, and what was there stays until then.

Output is made in a hidden folder beside its target, and moved into place at the end.
"""

from __future__ import annotations

import errno
import os
import shutil
import signal
import sys
import threading
import time
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, Union

from ..errors import DLSError, FileError
from . import geodatabase

PathLike = Union[str, "os.PathLike[str]"]

_WORK_PREFIX = ".dls-gis-unfinished-"
_LOCK = ".lock"
_SECONDS_TO_TAKE_LOCK = 60
_SHAPEFILE_PARTS = (".shx", ".dbf", ".prj", ".cpg")
# Other programs add these, and would trust them to describe the new features.
_SHAPEFILE_INDEXES = (".qix", ".sbn", ".sbx", ".qpj", ".idm", ".ind")
_NO_ROOM = {errno.ENOSPC, errno.EFBIG, errno.EDQUOT}
_PROBE_BYTES = 1 << 16


@contextmanager
def replacing(
    target: PathLike, *, overwrite: bool = False, inputs: Iterable[PathLike] = ()
) -> Iterator[Path]:
    """Give a temporary path to write, which becomes `target` only if the block ends without an error.

    `inputs` are the files being read, which are never replaced.
    """
    with replacing_all([target], overwrite=overwrite, inputs=inputs) as (temporary,):
        yield temporary


@contextmanager
def replacing_all(
    targets: Sequence[PathLike],
    *,
    overwrite: bool = False,
    inputs: Iterable[PathLike] = (),
    layers: Collection[str] = (),
) -> Iterator[list[Path]]:
    """`replacing` for several files of one folder. `layers` names those that a GeoPackage will hold."""
    paths, inputs = [Path(target) for target in targets], list(inputs)
    try:
        for path in paths:
            check_target(path, overwrite=overwrite, inputs=inputs, layers=layers)
        # Write through a link, as other programs do, rather than replace the link. Other paths stay as they
        # are: Windows would resolve a mapped drive to its server's name.
        places = [path.resolve() if path.is_symlink() else path.absolute() for path in paths]
        with _exit_on_termination(), _work_folder(places[0].parent) as work:
            # Plain names, as GDAL and its bindings read meanings into `!`, `?` and capital extensions.
            temporaries = [work / f"new{n}{path.suffix.lower()}" for n, path in enumerate(paths)]
            try:
                yield temporaries
            except DLSError:
                raise
            except Exception:
                _check_room(work)
                raise
            _check_room(work)
            for path in paths:  # A long write leaves time for someone to make or open the target.
                check_target(path, overwrite=overwrite, layers=layers)
            _move_into_place(dict(zip(temporaries, places)), work)
    except OSError as error:
        raise FileError(f"Cannot write {paths[0]}: {_cause(error)}. Nothing was changed") from error


def check_target(
    target: PathLike, *, overwrite: bool, inputs: Iterable[PathLike] = (), layers: Collection[str] = ()
) -> None:
    """Refuse a target that may not be written, before any work is done for it."""
    path = Path(target)
    folder = os.path.dirname(os.path.realpath(path))
    if not os.path.isdir(folder):
        raise FileError(f"Cannot write {path}: there is no folder {path.parent}. Make it first")
    existing = [file for file in (path, *_sidecars(path, _SHAPEFILE_PARTS)) if os.path.exists(file)]
    if any(os.path.exists(source) and file.samefile(source) for source in inputs for file in existing):
        raise FileError(f"The output {path} is also the input. Choose another name")
    for file in existing:
        if not (file.is_file() or _is_geodatabase(file)):
            raise FileError(f"Cannot write {file}: it is a folder or a device. Name a file")
        if not overwrite:
            raise FileError(f"{file} already exists. Use --overwrite to replace it, or choose another name")
        if not os.access(file, os.W_OK):
            raise FileError(f"Cannot write {file}: it is read-only. Choose another name")
    if not os.access(folder, os.W_OK):
        raise FileError(f"Cannot write {path}: the folder is read-only. Choose another folder")
    if existing and path.suffix.lower() == ".gpkg":
        from .geopackage import check_replaceable

        check_replaceable(path, layers)
    if existing and _is_geodatabase(path):
        geodatabase.check_replaceable(path)


def _is_geodatabase(path: Path) -> bool:
    return path.suffix.lower() == ".gdb" and path.is_dir()


def _files_of(path: Path) -> list[Path]:
    return list(path.iterdir()) if path.is_dir() else [path]


def _cause(error: OSError) -> str:
    if error.errno in _NO_ROOM:
        return "the disk is full, or the file is too large for it"
    if error.errno in (errno.EACCES, errno.EPERM, errno.EROFS, errno.EBUSY):
        return "it is read-only, or open in another program"
    return error.strerror or str(error)


def _sidecars(path: Path, shapefile_suffixes: Sequence[str]) -> list[Path]:
    if path.suffix.lower() != ".shp":
        return []
    return [path.with_suffix(case) for suffix in shapefile_suffixes for case in (suffix, suffix.upper())]


def _stale_files(place: Path) -> list[Path]:
    """What belonged to the old file. SQLite would play an old journal into a new GeoPackage."""
    if place.suffix.lower() == ".gpkg":
        return [place.with_name(place.name + ending) for ending in ("-wal", "-shm", "-journal")]
    return _sidecars(place, _SHAPEFILE_PARTS + _SHAPEFILE_INDEXES)


def _check_room(work: Path) -> None:
    """Fail if a written file cannot grow: GDAL's drivers report a full disk vaguely, or not at all."""
    for file in (file for made in work.glob("new*") for file in _files_of(made)):
        with open(file, "r+b") as stream:
            size = stream.seek(0, os.SEEK_END)
            stream.write(bytes(_PROBE_BYTES))
            stream.flush()
            stream.truncate(size)


def _move_into_place(places: dict[Path, Path], work: Path) -> None:
    moves = []
    for temporary, place in places.items():
        if temporary.suffix == ".shp":
            parts = (temporary.with_suffix(suffix) for suffix in _SHAPEFILE_PARTS)
            moves += [(part, place.with_suffix(part.suffix)) for part in parts if part.exists()]
        moves.append((temporary, place))
    for new, place in moves:
        for file in _files_of(new):
            with open(file, "r+b") as stream:
                os.fsync(stream.fileno())
        with suppress(OSError):
            if new.is_dir() == place.is_dir():
                shutil.copymode(place, new)
    old = [file for place in places.values() for file in _stale_files(place)]
    # One file's rename is all or nothing by itself. Several, or a folder's, need a way back.
    if len(moves) > 1 or moves[0][0].is_dir():
        old += places.values()
    done = []
    try:
        for source, place in [(file, work / f"old{n}") for n, file in enumerate(old)] + moves:
            if source in old and not source.exists():
                continue
            os.replace(source, place)
            done.append((source, place))
    except BaseException:
        for source, place in reversed(done):
            os.replace(place, source)
        raise


@contextmanager
def _work_folder(parent: Path) -> Iterator[Path]:
    """A hidden folder, locked while this process lives, so that a later run can tell if it was abandoned."""
    for leftover in parent.glob(_WORK_PREFIX + "*"):
        with suppress(OSError):
            if _is_abandoned(leftover):
                shutil.rmtree(leftover)
    # Not `mkdtemp`: on Windows its folder admits only the owner, and so would every file moved out of it.
    work = parent / f"{_WORK_PREFIX}{os.urandom(6).hex()}"
    work.mkdir()
    try:
        with open(work / _LOCK, "wb", buffering=0) as lock:
            with suppress(OSError):  # Some network drives have no locks; nothing is swept there.
                _take(lock)
                lock.write(b"taken")
            yield work
    finally:
        shutil.rmtree(work, ignore_errors=True)


def _is_abandoned(work: Path) -> bool:
    """Raises OSError while the owner holds the lock."""
    was_taken = (work / _LOCK).exists() and (work / _LOCK).stat().st_size > 0
    if not was_taken and time.time() - work.stat().st_mtime < _SECONDS_TO_TAKE_LOCK:
        return False
    with open(work / _LOCK, "ab") as lock:
        lock.seek(0)
        _take(lock)
    return True


def _take(lock: BinaryIO) -> None:
    if sys.platform == "win32":
        import msvcrt

        msvcrt.locking(lock.fileno(), msvcrt.LK_NBLCK, 1)
    else:
        import fcntl

        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)


@contextmanager
def _exit_on_termination() -> Iterator[None]:
    """Let SIGTERM and SIGHUP unwind the stack as Ctrl-C does, unless the program handles them itself."""

    def leave(number: int, frame: object) -> None:
        raise SystemExit(128 + number)

    numbers = []
    if threading.current_thread() is threading.main_thread():
        known = (getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name))
        numbers = [number for number in known if signal.getsignal(number) == signal.SIG_DFL]
    for number in numbers:
        signal.signal(number, leave)
    try:
        yield
    finally:
        for number in numbers:
            signal.signal(number, signal.SIG_DFL)
