"""QGIS's coordinate systems, as the core's `Reference`s."""

from __future__ import annotations

import re
import struct
import threading
from contextlib import suppress
from functools import lru_cache

import numpy as np
from osgeo import gdal, osr
from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCoordinateTransformContext,
    QgsCsException,
    QgsDatumTransform,
    QgsGeometry,
)

from . import compat
from .dls_gis.datums.policy import NAD27_GRIDS, System, SystemFacts, grid_note, no_projection
from .dls_gis.datums.reference import CRS_1908, FITTED_NAD27, NAD27, NAD83, Reference
from .dls_gis.errors import DLSError
from .dls_gis.geodesy.spheroid import Floats
from .dls_gis.ground.model import Model
from .i18n import tr

# A grid that works agrees with the fitted shift here within 10 m; no shift at all is 60 m away.
_TRIAL_LON, _TRIAL_LAT, _TRIAL_DEG = -112.0, 52.0, 1e-4
# Few enough that the interface's thread never waits long for Python's lock
_POINTS_AT_A_TIME = 500
_LINE_HEADER = struct.Struct("<BII")


class _Way:
    """A transformation on arrays. NaN stays NaN, and a point that fails becomes infinite."""

    def __call__(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        points = np.column_stack([x, y]).astype("<f8")
        finite = np.isfinite(points).all(axis=1)
        moved = np.full(points.shape, np.inf)
        if finite.any():
            pieces = np.array_split(points[finite], finite.sum() // _POINTS_AT_A_TIME + 1)
            moved[finite] = np.vstack([self._moved(piece) for piece in pieces])
            moved[~np.isfinite(moved).all(axis=1)] = np.inf
        moved[np.isnan(points).any(axis=1)] = np.nan
        return moved[:, 0].copy(), moved[:, 1].copy()

    def _moved(self, points: Floats) -> Floats:
        moved = self._all_or_none(points)
        if moved is not None:
            return moved
        if len(points) == 1:
            return np.full((1, 2), np.inf)
        return np.vstack([self._moved(half) for half in np.array_split(points, 2)])

    def _all_or_none(self, points: Floats) -> Floats | None:
        raise NotImplementedError


class _Projection(_Way):
    """By GDAL. QGIS caches a transform for all to use, and once the thread that made it has ended, it returns
    points unchanged or crashes.
    """

    def __init__(self, source: osr.SpatialReference, target: osr.SpatialReference) -> None:
        for system in (source, target):
            system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
        self._transform, self._lock = osr.CoordinateTransformation(source, target), threading.Lock()

    def _all_or_none(self, points: Floats) -> Floats | None:
        with self._lock:
            gdal.PushErrorHandler("CPLQuietErrorHandler")
            try:
                return np.array(self._transform.TransformPoints(points.tolist()))[:, :2]
            except RuntimeError:  # if another plugin has turned GDAL's exceptions on
                return None
            finally:
                gdal.PopErrorHandler()


class _Operation(_Way):
    """By QGIS, which knows where its grids are."""

    def __init__(
        self, source: QgsCoordinateReferenceSystem, target: QgsCoordinateReferenceSystem, operation: str
    ) -> None:
        context = QgsCoordinateTransformContext()
        if not context.addCoordinateOperation(source, target, operation, False):
            raise DLSError(tr("QGIS does not know NAD27 or NAD83: its PROJ database is missing or damaged"))
        self._transform = QgsCoordinateTransform(source, target, context)
        self._transform.setAllowFallbackTransforms(False)

    def _all_or_none(self, points: Floats) -> Floats | None:
        line = QgsGeometry()
        line.fromWkb(_LINE_HEADER.pack(1, 2, len(points)) + points.tobytes())
        with suppress(QgsCsException):
            # A transform remembers its last error, so each call has a copy of its own.
            result = line.transform(QgsCoordinateTransform(self._transform))
            moved = np.frombuffer(bytes(line.asWkb()), "<f8", offset=_LINE_HEADER.size).reshape(-1, 2)
            if result == Qgis.GeometryOperationResult.Success and not np.array_equal(moved, points):
                return moved
        return None


class _GridShift(Reference):
    """NAD27 by a PROJ operation that leads from there to NAD83."""

    name = datum = "NAD27"

    def __init__(self, operation: str, note: str) -> None:
        old, new = QgsCoordinateReferenceSystem(NAD27), QgsCoordinateReferenceSystem(NAD83)
        inverse = "+proj=pipeline " + " ".join(
            f"+step {step.replace('+inv ', '') if '+inv ' in step else '+inv ' + step}"
            for step in reversed(operation.split("+step")[1:])
        )
        self._to_nad83, self._to_nad27 = _Operation(old, new, operation), _Operation(new, old, inverse)
        self.note = note

    def to_datum(self, lon: Floats, lat: Floats) -> tuple[Floats, Floats]:
        return self._to_nad27(lon, lat)

    def from_datum(self, lon: Floats, lat: Floats) -> tuple[Floats, Floats]:
        return self._to_nad83(lon, lat)

    def works(self) -> bool:
        trial = np.array([_TRIAL_LON]), np.array([_TRIAL_LAT])
        return bool(
            np.abs(np.subtract(self.to_datum(*trial), FITTED_NAD27.to_datum(*trial))).max() < _TRIAL_DEG
        )


class CrsReference(System):
    """`unit_m` is about the length of the system's unit."""

    def __init__(self, wkt: str, name: str, model_datum: str, old_datum: Reference) -> None:
        system, facts = osr.SpatialReference(), SystemFacts(name)
        system.ImportFromWkt(wkt)
        if system.IsGeographic() or system.IsProjected():
            geographic = system.CloneGeogCS()
            facts = SystemFacts(
                name,
                True,
                geographic.GetAngularUnits(),
                float(geographic.GetAttrValue("PRIMEM", 1) or 0),
                geographic.GetAttrValue("DATUM") or "",
                geographic.GetSemiMajor(),
                system.ExportToProj4() if "BOUNDCRS" in wkt else "",
            )
        super().__init__(facts, model_datum, old_datum)
        self.unit_m: float = system.GetLinearUnits() if system.IsProjected() else 111_000
        if system.IsProjected() or "DERIVINGCONVERSION" in wkt:
            self.project_by(_Projection(geographic, system), _Projection(system, geographic))
            if not np.isfinite(self.project(np.array([_TRIAL_LON]), np.array([_TRIAL_LAT]))).all():
                raise no_projection(name)


def native_crs(model: Model) -> QgsCoordinateReferenceSystem:
    if model.datum == "1908":
        return QgsCoordinateReferenceSystem.fromWkt(CRS_1908)
    return QgsCoordinateReferenceSystem(NAD83)


def from_proj_string(text: str) -> QgsCoordinateReferenceSystem:
    """QGIS gives a system on an "unknown" datum the code of any other that has the same numbers."""
    system = osr.SpatialReference()
    with suppress(RuntimeError):  # GDAL gives an error's code, or raises, as it was last told to.
        if not system.ImportFromProj4(text[text.index("+") :]):
            wkt = re.sub(r'DATUM\["[Uu]nknown', 'DATUM["Unnamed', system.ExportToWkt(["FORMAT=WKT2"]))
            return QgsCoordinateReferenceSystem.fromWkt(wkt)
    return QgsCoordinateReferenceSystem()


def reference_for(
    crs: QgsCoordinateReferenceSystem, model: Model, context: QgsCoordinateTransformContext | None = None
) -> CrsReference:
    """The way between a model's degrees and `crs`. `context` is a project's choice of transformations."""
    if not crs.isValid():
        raise DLSError(
            tr("There is no coordinate system (CRS), so places are unknown: set one for the layer or project")
        )
    name = crs.description() or crs.authid() or crs.toProj()
    return _reference(crs.toWkt(compat.WKT2), name, model.datum, nad27(context))


def nad27(context: QgsCoordinateTransformContext | None = None) -> Reference:
    """NAD27 from NAD83: by the project's chosen grid, or Canada's, or else the fitted shift."""
    return _nad27(context.coordinateOperations().get((NAD27, NAD83), "") if context else "")


_reference = lru_cache(maxsize=32)(CrsReference)


@lru_cache(maxsize=4)
def _nad27(chosen: str) -> Reference:
    systems = QgsCoordinateReferenceSystem(NAD27), QgsCoordinateReferenceSystem(NAD83)
    installed = {
        operation.grids[0].shortName: operation.proj
        for operation in QgsDatumTransform.operations(*systems, True)
        if operation.isAvailable and len(operation.grids) == 1
    }
    ways = [(chosen, "NAD27 by the grid chosen in the project")] if "gridshift" in chosen else []
    ways += [(installed[name], grid_note(name)) for name in NAD27_GRIDS if name in installed]
    return next((shift for shift in (_GridShift(*way) for way in ways) if shift.works()), FITTED_NAD27)
