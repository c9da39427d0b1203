"""Run on Pyodide, which alone can make its own bytecode: `python -m tools.web.packing FOLDER ZIP`.

Bytecode spares a phone from compiling each module at every start. The zip's files are stored, since the whole
is gzipped.
"""

from __future__ import annotations

import marshal
import sys
import zipfile
from importlib.util import MAGIC_NUMBER
from pathlib import Path

# The flags, time and size of a .pyc, which are not checked where there is no source
_HEADER = MAGIC_NUMBER + bytes(12)


def pack(folder: Path, target: Path) -> None:
    with zipfile.ZipFile(target, "w") as archive:
        for path in sorted(path for path in folder.rglob("*") if path.is_file()):
            name, content = path.relative_to(folder).as_posix(), path.read_bytes()
            if name.endswith(".py"):
                code = compile(content, name, "exec", dont_inherit=True, optimize=2)
                name, content = f"{name}c", _HEADER + marshal.dumps(code)
            archive.writestr(zipfile.ZipInfo(name), content)


if __name__ == "__main__":
    pack(*map(Path, sys.argv[1:]))
