"""The coordinate system for a new layer, and bringing it into view."""

from __future__ import annotations

from collections.abc import Sequence
from statistics import median

from qgis.core import QgsCoordinateReferenceSystem, QgsProject, QgsRectangle, QgsVectorLayer
from qgis.utils import iface

from ..dls_gis.ground.model import Model
from ..reference import native_crs
from .canvas.highlight import show_map
from .view import is_map_empty

# NAD83's UTM zones are this code and their number.
_UTM_CODES, _WIDEST_ZONE_DEG = 26900, 9
_WEB_MERCATOR = "EPSG:3857"
# So that one point, or one quarter, is shown with the roads round it
_NEAREST_SCALE = 20_000


def system_for(lons: Sequence[float], model: Model) -> QgsCoordinateReferenceSystem:
    """The project's, as QGIS may lack the grid to reach it. A new one's keeps quarters square."""
    project = QgsProject.instance()
    is_new = is_map_empty()
    if project.crs().isValid() and not (is_new and project.crs().isGeographic()):
        return project.crs()
    if model.datum == "1908" or not is_new:
        return native_crs(model)
    if not lons or max(lons) - min(lons) > _WIDEST_ZONE_DEG:
        return QgsCoordinateReferenceSystem(_WEB_MERCATOR)
    return QgsCoordinateReferenceSystem(f"EPSG:{_UTM_CODES + int((median(lons) + 186) // 6)}")


def add_and_show(layer: QgsVectorLayer) -> bool:
    """Gives whether it is the first layer on the map."""
    project = QgsProject.instance()
    is_first = is_map_empty()
    if is_first:
        project.setCrs(layer.crs())
    if project.addMapLayer(layer, False) is not None:
        project.layerTreeRoot().insertLayer(0, layer)
        iface.setActiveLayer(layer)
        # QGIS soon zooms to a first layer by itself, and must not have the last word.
        iface.layerTreeCanvasBridge().setCanvasLayers()
        show_extent(layer, layer.extent())
    return is_first


def show_extent(layer: QgsVectorLayer, extent: QgsRectangle) -> None:
    """`extent` is in the layer's system."""
    canvas = iface.mapCanvas()
    show_map(canvas)
    if extent.isNull():
        return
    extent = QgsRectangle(canvas.mapSettings().layerExtentToOutputExtent(layer, extent))
    extent.scale(1.25)
    if extent.isEmpty():
        extent.grow(1e-4 if canvas.mapSettings().destinationCrs().isGeographic() else 10)
    canvas.setExtent(extent)
    if canvas.scale() < _NEAREST_SCALE:
        canvas.zoomScale(_NEAREST_SCALE)
    canvas.refresh()
