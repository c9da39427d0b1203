"""What differs between QGIS 3.22 and 4, under one name each."""

from __future__ import annotations

from datetime import date, datetime
from typing import Any

import numpy as np
from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsFeatureRequest,
    QgsField,
    QgsLabeling,
    QgsLayoutItemLabel,
    QgsLayoutItemPicture,
    QgsLegendStyle,
    QgsMapLayerProxyModel,
    QgsPalLayerSettings,
    QgsProcessing,
    QgsProcessingFeatureSource,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterNumber,
    QgsRenderContext,
    QgsTextFormat,
    QgsUnitTypes,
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
NO_SHAPES = _member("GeometryType.Null", QgsWkbTypes, "NullGeometry")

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
VECTOR_LAYERS = _member("LayerFilter.VectorLayer", QgsMapLayerProxyModel, "VectorLayer")
WKT2 = _member("CrsWktVariant.Preferred", QgsCoordinateReferenceSystem, "WKT_PREFERRED")

OVER_POINT = _member("LabelPlacement.OverPoint", QgsPalLayerSettings, "OverPoint")
AROUND_POINT = _member("LabelPlacement.AroundPoint", QgsPalLayerSettings, "AroundPoint")
ALONG_LINE = _member("LabelPlacement.Line", QgsPalLayerSettings, "Line")
WITHIN_POLYGON = _member("LabelPlacement.Horizontal", QgsPalLayerSettings, "Horizontal")
CENTRED_LINES = _member("LabelMultiLineAlignment.Center", QgsPalLayerSettings, "MultiCenter")
ABOVE_LINE = _member("LabelLinePlacementFlag.AboveLine", QgsLabeling, "AboveLine")
MILES = _member("DistanceUnit.Miles", QgsUnitTypes, "DistanceMiles")
KILOMETRES = _member("DistanceUnit.Kilometers", QgsUnitTypes, "DistanceKilometers")
TEXT_AS_TEXT = _member("TextRenderFormat.AlwaysText", QgsRenderContext, "TextFormatAlwaysText")
SVG_PICTURE = _member("PictureFormat.SVG", QgsLayoutItemPicture, "FormatSVG")
HIDDEN_IN_LEGEND = _member("LegendComponent.Hidden", QgsLegendStyle, "Hidden")
LEGEND_TITLE = _member("LegendComponent.Title", QgsLegendStyle, "Title")
LEGEND_SYMBOL = _member("LegendComponent.Symbol", QgsLegendStyle, "Symbol")
LEGEND_LABEL = _member("LegendComponent.SymbolLabel", QgsLegendStyle, "SymbolLabel")


def set_label_format(label: QgsLayoutItemLabel, text: QgsTextFormat) -> None:
    if hasattr(label, "setTextFormat"):
        label.setTextFormat(text)
    else:
        label.setFont(text.toQFont())
        label.setFontColor(text.color())


def set_legend_format(legend: Any, text: QgsTextFormat) -> None:
    if hasattr(QgsLegendStyle, "setTextFormat"):
        legend.rstyle(LEGEND_LABEL).setTextFormat(text)
    else:
        legend.setStyleFont(LEGEND_LABEL, text.toQFont())


def tighten_legend(legend: Any) -> None:
    """For one that has no titles."""
    legend.rstyle(LEGEND_SYMBOL).setMargin(QgsLegendStyle.Side.Top, 1.2)
    for part in (HIDDEN_IN_LEGEND, LEGEND_TITLE):
        legend.rstyle(part).setMargin(0)


def field(name: str, python_type: type) -> QgsField:
    """A field for `str`, `int`, `np.int64`, `float`, `bool`, `date` or `datetime`."""
    if Qgis.versionInt() >= 33800:
        kinds, prefix = QtCore.QMetaType.Type, "Q"
    else:
        kinds, prefix = QtCore.QVariant.Type, ""
    names: dict[type, str] = {int: "Int", np.int64: "LongLong", float: "Double", bool: "Bool"}
    names |= {str: f"{prefix}String", date: f"{prefix}Date", datetime: f"{prefix}DateTime"}
    return QgsField(name, getattr(kinds, names[python_type]))


def plain(value: Any) -> Any:
    """An attribute, with None for NULL, which Qt 5 gives as a QVariant."""
    return None if isinstance(value, QtCore.QVariant) and value.isNull() else value
