"""Bring the plugin's Qt Linguist files up to date with its source: `python -m tools.translations`.

To start a language, make an empty file such as qgis_plugin/translations/de.ts, and run this.
"""

from __future__ import annotations

import ast
from pathlib import Path
from xml.etree import ElementTree

from dls_gis.datums import policy, reference
from dls_gis.lookup import notes

from .build_plugin import ROOT

FOLDER = ROOT / "qgis_plugin/translations"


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


def core_notes() -> list[str]:
    """The core's notes whose words never vary, which the panel translates as it shows them."""
    sentences = [text for name, text in vars(notes).items() if name.isupper() and isinstance(text, str)]
    return [text for text in sentences if len(text) > 10] + [
        reference.FITTED_SHIFT_NOTE,
        policy.NO_DATUM_NOTE,
    ]


def read(path: Path) -> dict[str, str]:
    messages = ElementTree.parse(path).iter("message") if path.stat().st_size else ()
    return {message.findtext("source", ""): message.findtext("translation", "") for message in messages}


def write(path: Path, known: dict[str, str]) -> list[str]:
    """Gives the texts that are still to be translated."""
    texts = list(dict.fromkeys([*own_texts(), *core_notes()]))
    root = ElementTree.Element("TS", version="2.1", language=path.stem, sourcelanguage="en")
    context = ElementTree.SubElement(root, "context")
    ElementTree.SubElement(context, "name").text = "dominion_land_survey"
    for text in texts:
        message = ElementTree.SubElement(context, "message")
        ElementTree.SubElement(message, "source").text = text
        state = {} if known.get(text) else {"type": "unfinished"}
        ElementTree.SubElement(message, "translation", state).text = known.get(text)
    ElementTree.indent(root, " ")
    path.write_bytes(ElementTree.tostring(root, "utf-8", xml_declaration=True) + b"\n")
    return [text for text in texts if not known.get(text)]


if __name__ == "__main__":
    for catalogue in sorted(FOLDER.glob("*.ts")):
        print(f"{catalogue.name}: {len(write(catalogue, read(catalogue)))} texts to translate")
