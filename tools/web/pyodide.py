"""The page's pinned packages, and its Python under Node: `python -m tools.web.pyodide -m MODULE | -c CODE`.

There numpy's default integer has 32 bits. Only the checkout and the folders of `PYTHONPATH` can be seen.
"""

from __future__ import annotations

import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from ..build_plugin import ROOT

WEB = ROOT / "web"
MODULES = WEB / "node_modules"
CACHE = ROOT / "build" / "web"
_PLATFORM = ("--platform", "pyemscripten_2026_0_wasm32", "--python-version", "3.14", "--only-binary=:all:")


def digest(*contents: bytes) -> str:
    return hashlib.sha256(b"\0".join(contents)).hexdigest()[:12]


def program(name: str) -> str:
    found = shutil.which(name)
    if not found:
        raise SystemExit(f"The web page is built with Node.js 18 or later, and `{name}` is not on the PATH")
    return found


def install_modules() -> None:
    stamp = MODULES / f".installed-{digest((WEB / 'package-lock.json').read_bytes())}"
    if not stamp.exists():
        subprocess.run([program("npm"), "ci", "--no-audit", "--no-fund"], cwd=WEB, check=True)
        stamp.touch()


def numpy_folder() -> Path:
    """Where Pyodide's numpy is unpacked."""
    pins = WEB / "requirements.txt"
    folder = CACHE / f"numpy-{digest(pins.read_bytes())}"
    if not folder.exists():
        CACHE.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=CACHE) as work:
            pip = [sys.executable, "-m", "pip", "download", "--quiet", "--no-deps", *_PLATFORM]
            subprocess.run([*pip, "--dest", work, "--requirement", pins], check=True)
            shutil.unpack_archive(next(Path(work).glob("*.whl")), Path(work, "unpacked"), "zip")
            Path(work, "unpacked").rename(folder)
    return folder


def run(arguments: Sequence[object], path: Sequence[Path] = ()) -> int:
    """Gives the exit status. `path` are further folders to import from."""
    install_modules()
    folders = os.pathsep.join(str(folder.resolve()) for folder in (ROOT, numpy_folder(), *path))
    command = [program("node"), str(WEB / "python.mjs"), *map(str, arguments)]
    return subprocess.run(command, cwd=ROOT, env={**os.environ, "PYODIDE_PYTHONPATH": folders}).returncode


if __name__ == "__main__":
    if len(sys.argv) < 3 or sys.argv[1] not in ("-m", "-c"):
        sys.exit(__doc__)
    sys.exit(run(sys.argv[1:], [Path(p) for p in os.environ.get("PYTHONPATH", "").split(os.pathsep) if p]))
