"""Where a table comes from. Each is made ready on the interface's thread, and opened on another."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from qgis.core import (
    QgsFeatureIterator,
    QgsFeatureRequest,
    QgsProject,
    QgsVectorLayer,
    QgsVectorLayerFeatureSource,
)

from ... import compat
from ...dls_gis.columns.workbooks.opening import open_spreadsheet, pasted_table
from ...dls_gis.datums.reference import Reference
from ...dls_gis.errors import DLSError
from ...dls_gis.ground.model import Model
from ...i18n import said, tr
from ...reference import reference_for
from ...tables.given import Given, GivenLayer, GivenSpreadsheet, spreadsheet_behind

_LAYER_SUFFIXES = (
    ".shp",
    ".dbf",
    ".gpkg",
    ".geojson",
    ".json",
    ".kml",
    ".kmz",
    ".gpx",
    ".fgb",
    ".parquet",
    ".zip",
)


class Opened(NamedTuple):
    given: Given
    notices: list[str]
    sheets: tuple[str, ...] = ()
    sheet: str = ""


class Origin(NamedTuple):
    """`open` is given a function that may raise, to stop it. `path` is that of a file."""

    title: str
    open: Callable[[Callable[[], None]], Opened]
    path: Path | None = None


def of_file(path: Path, sheet: str | None = None) -> Origin:
    def opened(check: Callable[[], None]) -> Opened:
        if path.suffix.lower() in _LAYER_SUFFIXES:
            refusal = tr("{file} is no spreadsheet. Drag it onto the map, and choose it here as a layer")
            raise DLSError(refusal.format(file=path.name))
        notices: list[str] = []
        table, sheets, chosen = open_spreadsheet(path, path.name, sheet, None, notices.append, check)
        return Opened(GivenSpreadsheet(table, check), list(map(said, notices)), sheets, chosen)

    return Origin(path.stem, opened, path)


def of_text(text: str) -> Origin:
    def opened(check: Callable[[], None]) -> Opened:
        if not text.strip():
            raise DLSError(tr("There is nothing to paste. First copy the cells, with their headings"))
        notices: list[str] = []
        table = pasted_table(text, tr("Pasted cells"), notices.append)
        return Opened(GivenSpreadsheet(table, check), list(map(said, notices)))

    return Origin(tr("Pasted cells"), opened)


def of_layer(
    layer: QgsVectorLayer, model: Model, only_selected: bool = False, may_reread: bool = True
) -> Origin:
    """As it is now, edits included, and whatever becomes of it."""
    behind = spreadsheet_behind(layer) if may_reread and not only_selected else None
    if behind:
        return of_file(*behind)._replace(title=layer.name())
    source, fields, is_spatial = QgsVectorLayerFeatureSource(layer), layer.fields(), layer.isSpatial()
    chosen = layer.selectedFeatureIds() if only_selected else None
    count = layer.featureCount() if chosen is None else len(chosen)
    system: Reference | DLSError
    try:
        system = reference_for(layer.crs(), model, QgsProject.instance().transformContext())
    except DLSError as error:  # which matters only if the shapes are read
        system = error

    def reference() -> Reference:
        if isinstance(system, DLSError):
            raise system
        return system

    def features(with_shapes: bool) -> QgsFeatureIterator:
        request = QgsFeatureRequest() if chosen is None else QgsFeatureRequest().setFilterFids(chosen)
        return source.getFeatures(request if with_shapes else request.setFlags(compat.NO_GEOMETRY))

    return Origin(
        layer.name(),
        lambda _: Opened(GivenLayer(fields, count, features, reference if is_spatial else None), []),
    )
