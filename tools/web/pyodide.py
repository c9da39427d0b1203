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


def _path() -> str:
    """With the Node.js that tools/install_web.sh may have put in .venv."""
    return os.pathsep.join([os.environ.get("PATH", ""), str(ROOT / ".venv/node/bin")])


def has_node() -> bool:
    return bool(shutil.which("npm", path=_path()))


def node(name: str, *arguments: object, folder: Path = WEB, **variables: str) -> None:
    """Run `node`, `npm` or `npx`, and stop if it fails."""
    found = shutil.which(name, path=_path())
    if not found:
        raise SystemExit(f"The web page is built with Node.js 18 or later, and `{name}` is not on the PATH")
    environment = {**os.environ, "PATH": _path(), **variables}
    if status := subprocess.run([found, *map(str, arguments)], cwd=folder, env=environment).returncode:
        raise SystemExit(status)


def install_modules() -> None:
    stamp = MODULES / f".installed-{digest((WEB / 'package-lock.json').read_bytes())}"
    if not stamp.exists():
        node("npm", "ci", "--no-audit", "--no-fund")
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


def run(arguments: Sequence[object], path: Sequence[Path] = ()) -> None:
    """`path` are further folders to import from."""
    install_modules()
    folders = os.pathsep.join(str(folder.resolve()) for folder in (ROOT, numpy_folder(), *path))
    node("node", WEB / "python.mjs", *arguments, folder=ROOT, PYODIDE_PYTHONPATH=folders)


if __name__ == "__main__":
    if len(sys.argv) < 3 or sys.argv[1] not in ("-m", "-c"):
        sys.exit(__doc__)
    run(sys.argv[1:], [Path(p) for p in os.environ.get("PYTHONPATH", "").split(os.pathsep) if p])
