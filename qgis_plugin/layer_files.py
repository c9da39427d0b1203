"""The GeoPackages that hold the plugin's layers, so that they come back when a project is reopened."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from itertools import count
from pathlib import Path

from qgis.core import (
    QgsApplication,
    QgsCentroidFillSymbolLayer,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransformContext,
    QgsExpression,
    QgsFeature,
    QgsFields,
    QgsLayerTreeGroup,
    QgsMarkerSymbol,
    QgsProject,
    QgsProperty,
    QgsSymbol,
    QgsVectorFileWriter,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
)
from qgis.PyQt.QtXml import QDomDocument

from . import compat
from .dls_gis.errors import FileError
from .dls_gis.layers import styles
from .i18n import tr

# The property of a layer that is the survey's, or a printed map's, and so none of the user's own
BACKDROP = "dominion_land_survey/backdrop"
_FOLDER = "dls-layers"
_DOTS_FROM, _MOST_ALWAYS_LABELLED = 400_000, 300
# GDAL before 3.7, and so QGIS 3.22, warns of any later version.
_GEOPACKAGE_VERSION = "1.2"
# A GeoPackage's own two columns, by the option that renames each where a user's field has its name
_STAND_INS = {"fid": "FID=dls_fid", "geom": "GEOMETRY_NAME=dls_geom"}


def stand_ins(names: Iterable[str]) -> list[str]:
    """The options for a layer that has fields of these names."""
    return [_STAND_INS[name.lower()] for name in names if name.lower() in _STAND_INS]


def folder_for(project: QgsProject) -> Path:
    """Beside a saved project, so that the two can be moved together, and otherwise in the QGIS profile."""
    home = project.absolutePath()
    return Path(home if home and os.access(home, os.W_OK) else QgsApplication.qgisSettingsDirPath(), _FOLDER)


def new_file(folder: Path, title: str, suffix: str = ".gpkg") -> Path:
    """A name that no file has yet."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FileError(
            tr("Cannot write {file}: {cause}").format(file=folder, cause=error.strerror)
        ) from None
    return free_name(folder, title, suffix)


def free_name(folder: Path, title: str, suffix: str) -> Path:
    stem = re.sub(r"\W+", "-", title)[:60].strip("-") or "map"
    paths = (folder / f"{stem}{f'-{number}' * (number > 1)}{suffix}" for number in count(1))
    return next(path for path in paths if not path.exists())


def write_layer(
    path: Path,
    name: str,
    fields: QgsFields,
    kind: str,
    crs: QgsCoordinateReferenceSystem,
    batches: Iterable[list[QgsFeature]],
    layer_options: Iterable[str] = (),
) -> int:
    """Add a layer to the file, and return the number of its features."""
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName, options.layerName, options.layerOptions = "GPKG", name, list(layer_options)
    options.datasourceOptions = [f"VERSION={_GEOPACKAGE_VERSION}"]
    if path.exists():
        options.actionOnExistingFile = QgsVectorFileWriter.ActionOnExistingFile.CreateOrOverwriteLayer
    writer = QgsVectorFileWriter.create(
        str(path), fields, compat.wkb_type(kind), crs, QgsCoordinateTransformContext(), options
    )
    try:
        written = 0
        for rows in batches:
            if writer.hasError() or not writer.addFeatures(rows):
                break
            written += len(rows)
        if writer.hasError():
            raise OSError(writer.errorMessage())
        return written
    finally:
        del writer  # Only this closes the file.


def open_layer(path: Path | str, name: str, title: str) -> QgsVectorLayer:
    layer = QgsVectorLayer(f"{path}|layername={name}", title, "ogr")
    if not layer.isValid():
        raise FileError(tr("Cannot open {layer}").format(layer=layer.source()))
    return layer


def style_as_results(layer: QgsVectorLayer, name_field: str = "") -> None:
    """The style that the command line stores too, with its legend in the user's language.

    A description takes two lines, to fit its quarter, under any name that `name_field` gives.
    """
    document, is_land = QDomDocument(), layer.geometryType() == compat.POLYGONS
    document.setContent(styles.results_qml("Polygon" if is_land else "Point"))
    if not layer.importNamedStyle(document)[0]:
        return
    for rule, title in zip(layer.renderer().rootRule().children(), (tr("Placed"), tr("To check"))):
        rule.setLabel(title)
        if is_land:
            add_dot(rule.symbol(), f"@map_scale > {_DOTS_FROM}")
    labels = layer.labeling().settings()
    legal = r"regexp_replace(dls_legal, '^([^,]+)-(\\d+A?-\\d+A?-[WE]\\d)$', '\\1\n\\2')"
    name = f"nullif({QgsExpression.quotedColumnRef(name_field)} || '', '')" if name_field else "NULL"
    labels.fieldName = f"concat(wordwrap(left({name}, 60), 18) || '\\n', wordwrap(left({legal}, 90), 30))"
    labels.scaleVisibility = layer.featureCount() > _MOST_ALWAYS_LABELLED
    layer.setLabeling(QgsVectorLayerSimpleLabeling(labels))


def add_dot(fill: QgsSymbol, condition: str) -> None:
    """For parcels that are too small to see. Its size is nothing in a legend."""
    dot = QgsMarkerSymbol.createSimple({"color": fill.color().name(), "outline_style": "no", "size": "0"})
    dot.setDataDefinedSize(QgsProperty.fromExpression(f"if($id IS NOT NULL AND {condition}, 2.4, 0)"))
    at_centre = QgsCentroidFillSymbolLayer()
    if at_centre.setSubSymbol(dot):
        fill.appendSymbolLayer(at_centre)  # noqa: QGS201


def backdrops() -> list[QgsVectorLayer]:
    return [layer for layer in QgsProject.instance().mapLayers().values() if layer.customProperty(BACKDROP)]


def add_group(
    project: QgsProject, title: str, layers: Iterable[QgsVectorLayer], place: int
) -> QgsLayerTreeGroup:
    """`place` is 0 for the top of the project's list, or -1 for its foot."""
    group = project.layerTreeRoot().insertGroup(place, title)
    for layer in layers:
        layer.setCustomProperty(BACKDROP, True)
        if project.addMapLayer(layer, False) is not None:
            group.addLayer(layer).setExpanded(False)
    group.setExpanded(False)
    return group
