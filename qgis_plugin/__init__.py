"""The Dominion Land Survey in QGIS. The built plugin holds the core as the sub-package `dls_gis`."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from qgis.gui import QgisInterface

    from .plugin import Plugin


def classFactory(iface: QgisInterface | None) -> Plugin:
    from .plugin import Plugin

    return Plugin()
