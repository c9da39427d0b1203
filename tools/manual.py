"""MkDocs hooks. The README becomes the home page and the menu, and each public module gets a page.

Those pages exist only in the built site, so that every file in docs/ is plain Markdown.
"""

from __future__ import annotations

import re
from importlib import import_module
from pathlib import Path
from types import ModuleType

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files

import dls_gis

ROOT = Path(__file__).resolve().parents[1]


def handbook_modules() -> list[ModuleType]:
    rooms = import_module("dls_gis.geodesy"), import_module("dls_gis.fieldwork")
    return [import_module(f"{room.__name__}.{name}") for room in rooms for name in room.__all__]


def on_config(config: MkDocsConfig) -> None:
    pages = re.findall(r"\[([^]]+)\]\(([\w-]+\.md)\)", _from_root("README.md").partition("## The manual")[2])
    config.nav = [
        {"Home": "index.md"},
        *({title: page} for title, page in pages),
        {"Functions": [{name.removeprefix("dls_gis."): f"api/{name}.md"} for name in _reference()]},
    ]


def on_files(files: Files, config: MkDocsConfig) -> None:
    pages = {
        "index.md": _from_root("README.md"),
        "CHANGELOG.md": _from_root("CHANGELOG.md"),
        "LICENSE": (ROOT / "LICENSE").read_text(encoding="utf-8"),
        **{f"api/{name}.md": text for name, text in _reference().items()},
    }
    for path, text in pages.items():
        files.append(File.generated(config, path, content=text))


def _from_root(name: str) -> str:
    return (ROOT / name).read_text(encoding="utf-8").replace("](docs/", "](")


def _reference() -> dict[str, str]:
    # Functions first, then classes, then errors
    names = sorted(dls_gis.__all__, key=lambda name: (name.endswith("Error"), name[0].isupper(), name))
    inherited = "    options: {inherited_members: true}"
    pages = {"dls_gis": "# dls_gis\n\n" + "".join(f"::: dls_gis.{name}\n{inherited}\n\n" for name in names)}
    for module in handbook_modules():
        options = f"    options: {{heading_level: 1, members: {module.__all__}}}"
        pages[module.__name__] = f"::: {module.__name__}\n{options}\n"
    return pages
