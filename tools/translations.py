"""Bring the catalogues up to date with the source, and list what is untranslated.

`python -m tools.translations` does so for the plugin's own words, in qgis_plugin/translations/fr.ts, and for
the core's, in dls_gis/languages/fr.json. There `found` holds the core's templates, with null for one that no
user sees, and `added` is kept by hand, for words that the core puts together as it runs. To start a language,
make empty files such as de.ts and de.json.
"""

from __future__ import annotations

import ast
import json
import re
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

from dls_gis.languages import translation

from .build_plugin import CORE_ROOMS, ROOT

FOLDER = ROOT / "qgis_plugin/translations"
# Whose words reach neither QGIS nor the web page as messages
_SILENT = (
    "geodesy/", "fieldwork/", "languages/", "layers/styles", "survey/tables", "desk/plan_",
    "columns/headings", "columns/tally", "legal/grammar/vocabulary", "legal/grammar/context",
)  # fmt: skip
_PROSE = re.compile(r"[A-Za-z]{2,}[,:]? (?:[a-z]{2,}|\{\})|\{\} [a-z]{2,}")
_CODE = re.compile(r"\(\?|\\[bsdw]|^<|</|/>|^[A-Z]{5,}[ \[]|\w\|\w")


def own_texts() -> list[str]:
    """The literals that the plugin gives to `tr`."""
    found: dict[str, None] = {}
    for path in sorted((ROOT / "qgis_plugin").rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.func.id == "tr":
                text = node.args[0]
                if isinstance(text, ast.Constant) and isinstance(text.value, str):
                    found[text.value] = None
    return list(found)


def core_texts() -> list[str]:
    """The core's strings that read as prose, with `{}` for what varies."""
    core = ROOT / "dls_gis"
    paths = sorted(path for room in CORE_ROOMS for path in (core / room).rglob("*.py"))
    trees = [
        ast.parse(path.read_text("utf-8"))
        for path in paths
        if not path.relative_to(core).as_posix().startswith(_SILENT)
    ]
    texts = (text for tree in trees for text in _strings(tree))
    return list(dict.fromkeys(text for text in texts if _PROSE.search(text) and not _CODE.search(text)))


def _strings(node: ast.AST) -> Iterator[str]:
    children = list(ast.iter_child_nodes(node))
    if isinstance(node, ast.JoinedStr):
        yield "".join(str(part.value) if isinstance(part, ast.Constant) else "{}" for part in node.values)
        children = [child for child in children if not isinstance(child, ast.Constant)]
    elif isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield re.sub(r"\{[\w!:,.]*\}", "{}", node.value)
    elif isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):  # a docstring
        return
    for child in children:
        yield from _strings(child)


def read(path: Path) -> dict[str, str]:
    messages = ElementTree.parse(path).iter("message") if path.stat().st_size else ()
    return {message.findtext("source", ""): message.findtext("translation", "") for message in messages}


def write(path: Path, known: dict[str, str]) -> list[str]:
    """Gives the texts that are still to be translated."""
    texts = own_texts()
    root = ElementTree.Element("TS", version="2.1", language=path.stem, sourcelanguage="en")
    context = ElementTree.SubElement(root, "context")
    ElementTree.SubElement(context, "name").text = "dominion_land_survey"
    for text in sorted(texts):
        message = ElementTree.SubElement(context, "message")
        ElementTree.SubElement(message, "source").text = text
        state = {} if known.get(text) else {"type": "unfinished"}
        ElementTree.SubElement(message, "translation", state).text = known.get(text)
    ElementTree.indent(root, " ")
    path.write_bytes(ElementTree.tostring(root, "utf-8", xml_declaration=True) + b"\n")
    return [text for text in texts if not known.get(text)]


def read_core(path: Path) -> dict[str, dict[str, str | None]]:
    return {"found": {}, "added": {}, **json.loads(path.read_text("utf-8") or "{}")}


def write_core(path: Path, known: dict[str, dict[str, str | None]]) -> list[str]:
    """Gives the templates that are still to be translated."""
    found = {text: known["found"].get(text, "") for text in core_texts()}
    catalogue = {"found": found, "added": known["added"]}
    path.write_text(json.dumps(catalogue, ensure_ascii=False, indent=1, sort_keys=True) + "\n", "utf-8")
    return [text for text, other in found.items() if other == ""]


if __name__ == "__main__":
    lacking = {path: write(path, read(path)) for path in sorted(FOLDER.glob("*.ts"))}
    lacking |= {path: write_core(path, read_core(path)) for path in sorted(translation.FOLDER.glob("*.json"))}
    for catalogue, texts in lacking.items():
        print(f"{catalogue.relative_to(ROOT)}: {len(texts)} to translate", *texts, sep="\n  ")
