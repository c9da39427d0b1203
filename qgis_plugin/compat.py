"""What differs between QGIS 3.22 and 4, under one name each."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsFeatureRequest,
    QgsField,
    QgsProcessing,
    QgsProcessingFeatureSource,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterNumber,
    QgsWkbTypes,
)
from qgis.PyQt import QtCore


def _member(name: str, old_home: Any, old_name: str) -> Any:
    """An enum's member, from `Qgis` where it has moved there."""
    enum, member = name.split(".")
    moved = getattr(getattr(Qgis, enum, None), member, None)
    return getattr(old_home, old_name) if moved is None else moved


def wkb_type(name: str) -> Any:
    """From a name such as `MultiPolygon`."""
    return QgsWkbTypes.parseType(name)


POINTS = _member("GeometryType.Point", QgsWkbTypes, "PointGeometry")
LINES = _member("GeometryType.Line", QgsWkbTypes, "LineGeometry")
POLYGONS = _member("GeometryType.Polygon", QgsWkbTypes, "PolygonGeometry")

ANY_TABLE = _member("ProcessingSourceType.Vector", QgsProcessing, "TypeVector")
ANY_SHAPES = _member("ProcessingSourceType.VectorAnyGeometry", QgsProcessing, "TypeVectorAnyGeometry")
LINE_LAYER = _member("ProcessingSourceType.VectorLine", QgsProcessing, "TypeVectorLine")
POLYGON_LAYER = _member("ProcessingSourceType.VectorPolygon", QgsProcessing, "TypeVectorPolygon")

SKIP_VALIDITY_CHECKS = _member(
    "ProcessingFeatureSourceFlag.SkipGeometryValidityChecks",
    QgsProcessingFeatureSource,
    "FlagSkipGeometryValidityChecks",
)
ADVANCED = _member("ProcessingParameterFlag.Advanced", QgsProcessingParameterDefinition, "FlagAdvanced")
DOUBLE = _member("ProcessingNumberParameterType.Double", QgsProcessingParameterNumber, "Double")
NO_GEOMETRY = _member("FeatureRequestFlag.NoGeometry", QgsFeatureRequest, "NoGeometry")
WKT2 = _member("CrsWktVariant.Preferred", QgsCoordinateReferenceSystem, "WKT_PREFERRED")


def field(name: str, python_type: type) -> QgsField:
    """A field for `str`, `int`, `float` or `bool`."""
    if Qgis.versionInt() >= 33800:
        kinds, text = QtCore.QMetaType.Type, "QString"
    else:
        kinds, text = QtCore.QVariant.Type, "String"
    return QgsField(name, getattr(kinds, {str: text, int: "Int", float: "Double", bool: "Bool"}[python_type]))


def plain(value: Any) -> Any:
    """An attribute, with None for NULL, which Qt 5 gives as a QVariant."""
    return None if isinstance(value, QtCore.QVariant) and value.isNull() else value
