"""Check the Qt names that the plugin uses against PyQt6, for QGIS 4: `python -m tools.check_qt6 FOLDER`.

PyQt6's type stubs are read, so that neither a display nor Qt's system libraries are needed. It follows
dotted names from imported classes, and so finds unscoped enums and lost classes, but few methods of objects.
"""

from __future__ import annotations

import ast
import sys
from collections.abc import Iterator
from functools import cache
from importlib.util import find_spec
from pathlib import Path

# Where qgis.PyQt keeps, on Qt 6 too, what Qt has moved
_MOVED = {("QtWidgets", "QAction"): "QtGui"}
# Qt 5's spellings of methods of instances
_GONE = ("exec_", "print_", "toTime_t", "setMargin", "globalPos", "setResizeMode")
# It looks at the version before it chooses a name.
_EXEMPT = "compat.py"


@cache
def _stub(module: str) -> ast.Module:
    spec = find_spec("PyQt6")
    if not spec or not spec.origin:
        raise SystemExit("PyQt6 is not installed: it is among the `dev` extras")
    return ast.parse(Path(spec.origin).with_name(f"{module}.pyi").read_text("utf-8"))


def _member(module: str, scope: ast.Module | ast.ClassDef, name: str) -> tuple[str, ast.stmt] | None:
    for node in scope.body:
        targets = [node.target] if isinstance(node, ast.AnnAssign) else getattr(node, "targets", [])
        if name in (getattr(node, "name", None), *map(ast.unparse, targets)):
            return module, node
    for base in getattr(scope, "bases", ()):
        *home, base_name = ast.unparse(base).split(".")
        base_module = home[-1] if home else module
        parent = _member(base_module, _stub(base_module), base_name) if base_module.startswith("Qt") else None
        found = parent and isinstance(parent[1], ast.ClassDef) and _member(base_module, parent[1], name)
        if found:
            return found
    return None


def exists(module: str, names: list[str]) -> bool:
    module = _MOVED.get((module, names[0]), module)
    scope: ast.AST = _stub(module)
    for name in names:
        if not isinstance(scope, (ast.Module, ast.ClassDef)):
            break
        found = _member(module, scope, name)
        if not found:
            return False
        module, scope = found
    return True


def faults(source: str) -> Iterator[tuple[int, str]]:
    nodes, imported = list(ast.walk(ast.parse(source))), {}
    for node in nodes:
        if isinstance(node, ast.ImportFrom) and node.module and node.module.startswith("qgis.PyQt.Qt"):
            module = node.module.rpartition(".")[2]
            imported.update({alias.name: module for alias in node.names})
            yield from ((node.lineno, alias.name) for alias in node.names if not exists(module, [alias.name]))
    for node in nodes:
        if isinstance(node, ast.Attribute):
            names = ast.unparse(node).partition("(")[0].split(".")
            if node.attr in _GONE or (names[0] in imported and not exists(imported[names[0]], names)):
                yield node.lineno, ast.unparse(node)


if __name__ == "__main__":
    lines = [
        f"{path}:{line}: {name} is not in PyQt6"
        for path in sorted(Path(sys.argv[1]).rglob("*.py"))
        if path.name != _EXEMPT
        for line, name in faults(path.read_text("utf-8"))
    ]
    raise SystemExit("\n".join(lines) or None)
