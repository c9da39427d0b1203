"""Translation of the plugin's own words, and of the core's.

The catalogues in translations/ are Qt Linguist files, read as they are: a plugin may hold no binaries.
"""

from __future__ import annotations

from functools import cache
from pathlib import Path

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QXmlStreamReader

from .dls_gis.languages.translation import translate, without_options

_FOLDER = Path(__file__).with_name("translations")


def tr(text: str) -> str:
    """Give it a literal, with `{name}` for what varies, so that the text can be found for translation."""
    return _catalogue().get(text) or text


def said(words: object) -> str:
    """A note or an error of the core, which writes English and may name the command's options."""
    return without_options(translate(str(words), language()))


def number(value: float, decimals: int = 0) -> str:
    """With its thousands marked. Only English marks them with a comma."""
    written = f"{value:,.{decimals:d}f}"
    return written.replace(",", "\u00a0") if _catalogue() else written


def language() -> str:
    return str(QgsApplication.locale()[:2].lower())


@cache
def _catalogue() -> dict[str, str]:
    path = _FOLDER / f"{language()}.ts"
    if not path.is_file():
        return {}
    reader, source, catalogue = QXmlStreamReader(path.read_bytes()), "", {}
    while not reader.atEnd():
        reader.readNext()
        if reader.isStartElement() and reader.name() == "source":
            source = reader.readElementText()
        elif reader.isStartElement() and reader.name() == "translation":
            catalogue[source] = reader.readElementText()
    return catalogue
