"""What QGIS starts and stops."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING

from qgis.core import QgsApplication, QgsCoordinateReferenceSystem

from . import expressions
from .dls_gis.datums.reference import CRS_1908, NAD83
from .processing.provider import Provider

if TYPE_CHECKING:
    from .gui.interface import Interface


class Plugin:
    def __init__(self) -> None:
        self._provider: Provider | None = None
        self.interface: Interface | None = None

    def initProcessing(self) -> None:
        """All that `qgis_process` calls, and it has no `iface`."""
        if self._provider is None:
            _make_systems_on_this_thread()
            provider = Provider()
            # QGIS deletes a provider that it refuses, as when two copies of the plugin are installed.
            self._provider = provider if QgsApplication.processingRegistry().addProvider(provider) else None
            expressions.register()

    def initGui(self) -> None:
        from .gui.interface import Interface

        self.initProcessing()
        self.interface = Interface()

    def unload(self) -> None:
        if self.interface is not None:
            self.interface.remove()
            self.interface = None
        expressions.unregister()
        if self._provider is not None and QgsApplication.processingRegistry().removeProvider(self._provider):
            self._provider = None
        _declare_modules()


def _make_systems_on_this_thread() -> None:
    """QGIS caches a coordinate system, and it breaks when the thread that first made it ends."""
    for definition in (NAD83, "EPSG:4267", "EPSG:3857", f"WKT:{CRS_1908}"):
        QgsCoordinateReferenceSystem(definition)


def _declare_modules() -> None:
    """QGIS forgets only the modules that an import has named. A package left over would serve old code after
    an update, so each is named here.
    """
    for name in [name for name in sys.modules if name.startswith(f"{__package__}.")]:
        __import__(name, fromlist=["__name__"])
