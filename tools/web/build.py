"""Build the web page: `python -m tools.web.build [FOLDER]`. The same sources give the same bytes.

A file whose content may change has a digest of it in its name, so that no cache can mix two builds.
"""

from __future__ import annotations

import argparse
import gzip
import hashlib
import json
import string
import sys
import tempfile
import zipfile
from collections.abc import Mapping
from pathlib import Path, PurePosixPath

from dls_gis.ground.model import shipped
from web.dls_page.lists import MOST_BYTES, MOST_ROWS

from .. import build_plugin
from ..build_plugin import ROOT
from . import icon, overview, pyodide
from .pyodide import CACHE, MODULES, WEB, digest

DEFAULT_FOLDER = ROOT / "dist" / "web"
KEEPER = "keeper.js"
_PYODIDE = MODULES / "pyodide"
# Folders that no lookup imports
_UNUSED = {
    "numpy": {"tests", "f2py", "include", "random", "fft", "testing", "_pyinstaller"},
    "library": {"_pyrepl", "unittest", "xmlrpc", "wsgiref", "multiprocessing", "pydoc_data"},
    "core": {"fieldwork", "calibration", "desk"},
}
_TYPES = {
    ".html": "text/html; charset=utf-8",
    ".js": "text/javascript; charset=utf-8",
    ".css": "text/css; charset=utf-8",
    ".json": "application/manifest+json",
    ".png": "image/png",
    ".txt": "text/plain; charset=utf-8",
    ".bin": "application/octet-stream",
}
Files = dict[str, bytes]


def contents() -> Files:
    pyodide.install_modules()
    files: Files = {}

    def add(stem: str, suffix: str, content: bytes) -> str:
        name = f"{stem}-{digest(content)}{suffix}"
        files[name] = content
        return name

    # They are not named .gz, which some hosts would unzip on the way.
    archives = {stem: _entry(add(stem, ".bin", content), content) for stem, content in _archives().items()}
    lock = {"info": json.loads((_PYODIDE / "pyodide-lock.json").read_bytes())["info"], "packages": {}}
    worker = _bundled("workers/python.ts", {"files": archives, "lock": json.dumps(lock)})
    facts = {
        "version": build_plugin.version(),
        "worker": add("python", ".js", worker[".js"]),
        "most_bytes": MOST_BYTES,
        "most_rows": MOST_ROWS,
        "credits": shipped().credits,
        "overview": overview.layers(),
    }
    page = _bundled("src/main.ts", facts)
    script, style = add("page", ".js", page[".js"]), add("page", ".css", page[".css"])
    index = string.Template((WEB / "src/index.html").read_text("utf-8"))
    files["index.html"] = index.substitute(script=script, style=style).encode()
    files["manifest.json"] = (WEB / "src/manifest.json").read_bytes()
    files["licences.txt"] = _licences()
    files.update({f"icon-{side}.png": icon.png(side) for side in (192, 512)})
    return {**files, KEEPER: keeper(files)}


def keeper(files: Mapping[str, bytes]) -> bytes:
    """The service worker that keeps these files."""
    listed = [{**_entry(name, files[name]), "type": _TYPES[Path(name).suffix]} for name in sorted(files)]
    loaded = [name for name in files if name.startswith("page-")]
    return _bundled(
        "workers/keeper.ts",
        {"id": digest(json.dumps(listed).encode()), "loaded": sorted(loaded), "files": listed},
    )[".js"]


def _entry(name: str, content: bytes) -> dict[str, object]:
    return {"name": name, "size": len(content), "sha256": hashlib.sha256(content).hexdigest()}


def _archives() -> Files:
    with zipfile.ZipFile(_PYODIDE / "python_stdlib.zip") as library:
        standard = {name: library.read(name) for name in library.namelist() if not name.endswith("/")}
    top = pyodide.numpy_folder()
    numpy = {
        path.relative_to(top).as_posix(): path.read_bytes()
        for path in (top / "numpy").rglob("*")
        if path.suffix in (".py", ".so")
    }
    core = {name: content for name, content in build_plugin.contents().items() if name.startswith("dls_gis/")}
    core.update({f"dls_page/{path.name}": path.read_bytes() for path in (WEB / "dls_page").glob("*.py")})
    sources = {"library": standard, "numpy": numpy, "core": core}
    runtime = (_PYODIDE / "pyodide.asm.wasm").read_bytes()
    return {
        "runtime": _gzipped(runtime),
        **{stem: _gzipped(_packed(stem, files)) for stem, files in sources.items()},
    }


def _gzipped(content: bytes) -> bytes:
    return gzip.compress(content, compresslevel=6, mtime=0)


def _packed(stem: str, files: Files) -> bytes:
    """Compiling takes a while, so the last result is kept."""
    files = {
        name: files[name] for name in sorted(files) if _UNUSED[stem].isdisjoint(PurePosixPath(name).parts)
    }
    recipe = [Path(__file__).with_name("packing.py").read_bytes(), (WEB / "package-lock.json").read_bytes()]
    kept = CACHE / f"{stem}-{digest(*recipe, *map(str.encode, files), *files.values())}.zip"
    if not kept.exists():
        with tempfile.TemporaryDirectory(dir=CACHE) as work:
            write(Path(work, "sources"), files)
            pyodide.run(["-m", "tools.web.packing", Path(work, "sources"), Path(work, "packed")])
            for old in set(CACHE.glob(f"{stem}-*.zip")) - {kept}:
                old.unlink(missing_ok=True)
            Path(work, "packed").replace(kept)
    return kept.read_bytes()


def _bundled(entry: str, facts: Mapping[str, object]) -> Files:
    """A script and any style, by suffix. `facts` are its constant `BUILT`."""
    options = ["--bundle", "--minify", "--format=esm", "--target=es2022", "--log-level=error"]
    options += ["--loader:.png=empty", "--external:node:*", "--external:ws"]
    with tempfile.TemporaryDirectory() as work:
        pyodide.node("npx", "--no", "--", "esbuild", entry, *options, f"--outdir={work}")
        made = {path.suffix: path.read_bytes() for path in Path(work).iterdir()}
    return {
        **made,
        ".js": f"const BUILT={json.dumps(facts, separators=(',', ':'))};\n".encode() + made[".js"],
    }


def _licences() -> bytes:
    version = json.loads((_PYODIDE / "package.json").read_bytes())["version"]
    [numpy] = pyodide.numpy_folder().glob("numpy-*.dist-info/licenses")
    texts = {
        "dls-gis": (ROOT / "LICENSE").read_text("utf-8"),
        "Data": "\n".join(shipped().credits),
        f"Pyodide {version}": "Mozilla Public License 2.0. Its source is at https://github.com/pyodide/pyodide\n"
        "It holds CPython, under the Python Software Foundation License: https://docs.python.org/3/license.html",
        "Leaflet": (MODULES / "leaflet/LICENSE").read_text("utf-8"),
        **{
            f"NumPy: {path.relative_to(numpy).as_posix()}": path.read_text("utf-8")
            for path in sorted(numpy.rglob("*"))
            if path.is_file()
        },
    }
    return "\n\n".join(f"{name}\n{'=' * len(name)}\n\n{text}" for name, text in texts.items()).encode()


def write(folder: Path, files: Mapping[str, bytes]) -> None:
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def build(folder: Path = DEFAULT_FOLDER) -> Path:
    """Replaces an earlier build, and refuses a folder that holds anything else."""
    if folder.exists() and any(folder.iterdir()) and not (folder / KEEPER).exists():
        sys.exit(f"{folder} holds other files. Name a new folder")
    files = contents()
    for old in folder.glob("*-" + "[0-9a-f]" * 12 + ".*"):
        old.unlink()
    write(folder, files)
    return folder


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Build the web page.")
    parser.add_argument("folder", nargs="?", type=Path, default=DEFAULT_FOLDER)
    built = build(parser.parse_args().folder)
    print(f"{built} ({sum(path.stat().st_size for path in built.iterdir()) / 1e6:.1f} MB)")
