"""The pages of help that the zip's build makes from the manual."""

from __future__ import annotations

from pathlib import Path

from qgis.PyQt.QtCore import QUrl


def help_url(page: str) -> QUrl:
    """`page` is an algorithm's name, or `qgis` for the first page."""
    return QUrl.fromLocalFile(str(Path(__file__).with_name("help") / f"{page}.html"))
