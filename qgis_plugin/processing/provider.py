"""The `dls` provider."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from ..dls_gis import __version__
from ..i18n import tr
from .calibrate import Calibrate
from .check import Check
from .geocode import Geocode
from .grid import Grid
from .overlay import Overlay
from .plan import Plan
from .printed_map import PrintedMap
from .reverse import ReverseGeocode
from .traverse import Traverse


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "dls"

    def name(self) -> str:
        return tr("Dominion Land Survey")

    def icon(self) -> QIcon:
        return QIcon(self.svgIconPath())

    def svgIconPath(self) -> str:
        return str(Path(__file__).parents[1] / "icons" / "plugin.svg")

    def versionInfo(self) -> str:
        return str(__version__)

    def loadAlgorithms(self) -> None:
        for algorithm in (
            Geocode,
            ReverseGeocode,
            Grid,
            Overlay,
            Traverse,
            PrintedMap,
            Plan,
            Check,
            Calibrate,
        ):
            self.addAlgorithm(algorithm())
