"""Build the QGIS plugin's zip: `python -m tools.build_plugin [ZIP]`. The same sources give the same bytes."""

from __future__ import annotations

import argparse
import re
import zipfile
from collections.abc import Iterator, Mapping
from pathlib import Path

from . import plugin_help

ROOT = Path(__file__).resolve().parents[1]
NAME = "dominion_land_survey"
DEFAULT_ZIP = ROOT / "dist" / f"{NAME}.zip"
CORE_ROOMS = (
    "languages",
    "legal",
    "geodesy",
    "fieldwork",
    "survey",
    "ground",
    "datums",
    "shapes",
    "lookup",
    "columns",
    "calibration",
    "layers",
    "desk",
    "saving",
)
_SHIPPED_SUFFIXES = (".py", ".dlsmodel", ".json", ".svg", ".ts", ".html")
_EARLIEST_ZIP_TIME = (1980, 1, 1, 0, 0, 0)


def version() -> str:
    found = re.search(r'^__version__ = "(.+)"$', (ROOT / "dls_gis/__init__.py").read_text("utf-8"), re.M)
    if not found:
        raise SystemExit("dls_gis/__init__.py has no __version__")
    return found[1]


def contents(addresses: Mapping[str, str] | None = None) -> dict[str, bytes]:
    """By path inside the plugin's folder. `addresses` replace the values of keys in metadata.txt."""
    metadata = (ROOT / "metadata.txt").read_text("utf-8").partition("[general]\n")[2]
    for key, value in (addresses or {}).items():
        metadata = "".join(
            f"{key}={value}\n" if line.startswith(f"{key}=") else line for line in metadata.splitlines(True)
        )
    # The package's own __init__ names rooms that need geopandas, which stay behind.
    core_init = f'"""The core of dls-gis."""\n\n__version__ = "{version()}"\n'
    files = {
        "metadata.txt": f"[general]\nversion={version()}\n{metadata}".encode(),
        "LICENSE": (ROOT / "LICENSE").read_bytes(),
        "dls_gis/__init__.py": core_init.encode(),
        "dls_gis/errors.py": (ROOT / "dls_gis/errors.py").read_bytes(),
    }
    files.update(_shipped(ROOT / "qgis_plugin", ROOT / "qgis_plugin"))
    files.update({f"help/{name}": page for name, page in plugin_help.files(ROOT / "docs").items()})
    for room in CORE_ROOMS:
        files.update(_shipped(ROOT / "dls_gis" / room, ROOT))
    return files


def _shipped(folder: Path, top: Path) -> Iterator[tuple[str, bytes]]:
    for path in folder.rglob("*"):
        name = path.relative_to(top)
        if path.suffix in _SHIPPED_SUFFIXES and not any(part.startswith(".") for part in name.parts):
            yield name.as_posix(), path.read_bytes()


def build(target: Path = DEFAULT_ZIP, addresses: Mapping[str, str] | None = None) -> Path:
    files = contents(addresses)
    target.parent.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(target, "w") as archive:
        for name in sorted(files):
            entry = zipfile.ZipInfo(f"{NAME}/{name}", _EARLIEST_ZIP_TIME)
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, files[name], zipfile.ZIP_DEFLATED, 9)
    return target


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Build the QGIS plugin's zip.")
    parser.add_argument("zip", nargs="?", type=Path, default=DEFAULT_ZIP)
    built = build(parser.parse_args().zip)
    print(f"{built} ({built.stat().st_size / 1000:.0f} kB)")
