"""The settings and the map's coordinate system at one moment, in a form that another thread may use."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem, QgsPointXY, QgsProject

from .. import settings
from ..dls_gis.datums.reference import Reference
from ..dls_gis.errors import DLSError, OutsideError
from ..dls_gis.ground.model import Model
from ..dls_gis.legal.coordinates import LatLon
from ..i18n import tr
from ..reference import nad27, native_crs, reference_for

if TYPE_CHECKING:
    from qgis.gui import QgsMapCanvas


def is_map_empty() -> bool:
    """The project may still hold tables."""
    return not any(layer.isSpatial() for layer in QgsProject.instance().mapLayers().values())


class View(NamedTuple):
    """`reference` leads from the model's degrees to `crs`, which `is_native` if it is those degrees.

    `centre` is the middle of the map, in `crs`.
    """

    model: Model
    crs: QgsCoordinateReferenceSystem
    is_native: bool
    reference: Reference
    nad27: Reference
    level: str
    form: str
    centre: tuple[float, float] = (np.nan, np.nan)

    @classmethod
    def of(cls, canvas: QgsMapCanvas) -> View:
        """Raises `DLSError` if the model cannot be loaded, or the map's system cannot be reached."""
        model, project, crs = settings.model(), QgsProject.instance(), canvas.mapSettings().destinationCrs()
        if not crs.isValid() and is_map_empty():
            crs = native_crs(model)
        context = project.transformContext()
        reference = reference_for(crs, model, context)
        chosen, centre = (settings.level(), settings.form()), (canvas.center().x(), canvas.center().y())
        return cls(model, crs, crs == native_crs(model), reference, nad27(context), *chosen, centre)

    @property
    def datum_name(self) -> str:
        return tr("1908 theory") if self.model.datum == "1908" else self.model.datum

    @property
    def crs_name(self) -> str:
        return str(self.crs.authid() or tr("project CRS"))

    def degrees(self, x: float, y: float) -> LatLon:
        """Of a point on the map."""
        lon, lat = (float(axis[0]) for axis in self.reference.to_model(np.array([x]), np.array([y])))
        if not np.isfinite(lon + lat):
            raise OutsideError(tr("The point lies beyond the project's coordinate system"))
        return LatLon(lat, lon)

    def on_map(self, lat: float, lon: float) -> QgsPointXY:
        x, y = (float(axis[0]) for axis in self.reference.from_model(np.array([lon]), np.array([lat])))
        if not np.isfinite(x + y):
            raise DLSError(tr("The point lies beyond the project's coordinate system"))
        return QgsPointXY(x, y)
