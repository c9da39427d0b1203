"""The grid of the map's view, as layers that print, snap and identify, and are saved with the project."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from qgis.core import QgsProject, QgsRectangle
from qgis.utils import iface

from .. import layer_files
from ..dls_gis.errors import DLSError
from ..dls_gis.lookup import area
from ..i18n import said, tr
from ..processing.grid import System, layer_titles, write_grid
from .jobs import Job
from .view import View
from .widgets import tell

# From the uppermost: the most townships for which each is made, so that the work takes seconds
_MOST_TOWNSHIPS = {
    "corners": 100,
    "lines": np.inf,
    "townships": np.inf,
    "sections": 600,
    "quarters": 100,
    "lsds": 25,
    "road_allowances": 100,
}
_MARGIN, _POINTS_A_SIDE = 1.2, 17


def job(when_added: Callable[[], None]) -> Job:
    """Raises `DLSError` if the view holds none of the survey."""
    project, canvas = QgsProject.instance(), iface.mapCanvas()
    view = View.of(canvas)
    shown = _area(view, canvas.mapSettings().visibleExtent())
    names = [name for name, most in _MOST_TOWNSHIPS.items() if shown.townships.size <= most]
    path = layer_files.new_file(layer_files.folder_for(project), "grid")
    system = System(view.crs, view.reference, view.nad27)

    def add(_: None) -> None:
        try:
            layers = [layer_files.open_layer(path, name, layer_titles()[name]) for name in names]
        except DLSError as error:
            refuse(error)
            return
        bridge = iface.layerTreeCanvasBridge()
        is_automatic = bridge.autoSetupOnFirstLayer()
        bridge.setAutoSetupOnFirstLayer(False)  # which would zoom away from the view
        # Nothing but the roads is filled, so it hides no layer, and no base map hides it.
        layer_files.add_group(project, tr("Survey grid"), layers, 0)
        bridge.setCanvasLayers()
        bridge.setAutoSetupOnFirstLayer(is_automatic)
        when_added()
        words = [tr("The grid is now layers of the project.")]
        left_out = [layer_titles()[name] for name in ("sections", "quarters", "lsds") if name not in names]
        if left_out:
            words.append(tr("Zoom in, and add it again, for: {layers}.").format(layers=", ".join(left_out)))
        tell(" ".join([*words, said(view.reference.note)]).strip())

    def refuse(error: DLSError | None) -> None:
        tell(said(error) if error else tr("Stopped. Nothing was made."), is_warning=bool(error))

    return Job(
        tr("Survey grid"),
        lambda progress: write_grid(path, view.model, shown, names, system, progress),
        add,
        refuse,
        lambda: path.unlink(missing_ok=True),
    )


def _area(view: View, extent: QgsRectangle) -> area.Area:
    """Whole townships, with a margin, since a page has another shape than the window."""
    extent = extent.scaled(_MARGIN)
    x, y = np.meshgrid(
        np.linspace(extent.xMinimum(), extent.xMaximum(), _POINTS_A_SIDE),
        np.linspace(extent.yMinimum(), extent.yMaximum(), _POINTS_A_SIDE),
    )
    lon, lat = view.reference.to_model(x.ravel(), y.ravel())
    known = np.isfinite(lon + lat)
    lon, lat = np.clip(lon[known], -180, 180), np.clip(lat[known], -90, 90)
    if known.any() and np.ptp(lon) > 0 and np.ptp(lat) > 0:
        shown = area.by_bbox(view.model, (lon.min(), lat.min(), lon.max(), lat.max()))
        if shown.townships.size:
            return shown._replace(keep=None)
    raise DLSError(
        tr("The map shows none of the survey. First go to your land, with Find a Land Description")
    )
