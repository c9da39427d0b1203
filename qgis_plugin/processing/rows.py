"""Reading a user's rows, and writing them again with results beside them."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from functools import cache, partial
from itertools import takewhile
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsFeatureIterator,
    QgsFeatureRequest,
    QgsFeatureSink,
    QgsField,
    QgsFieldConstraints,
    QgsFields,
    QgsProcessingException,
    QgsProcessingFeatureSource,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingOutputNumber,
    QgsProviderRegistry,
    QgsWkbTypes,
)

from .. import compat
from ..dls_gis.columns.tally import Tally
from ..dls_gis.columns.workbooks.opening import open_spreadsheet
from ..dls_gis.datums.policy import TAKEN_AS_GROUND, refuse_theory
from ..dls_gis.errors import FileError
from ..i18n import said, tr
from ..layer_files import stand_ins
from ..reference import reference_for
from ..tables.given import Given, GivenLayer, GivenSpreadsheet, spreadsheet_behind, spreadsheet_file
from .algorithm import Algorithm, Run

# Enough to hide numpy's overhead, and few enough that Cancel is prompt
_CHUNK_ROWS = 4096


def features(source: QgsProcessingFeatureSource, with_shapes: bool = True) -> QgsFeatureIterator:
    """Every row, whatever Processing has been told to do with invalid geometries."""
    request = QgsFeatureRequest()
    if not with_shapes:
        request.setFlags(compat.NO_GEOMETRY)
    return source.getFeatures(request, compat.SKIP_VALIDITY_CHECKS)


def chunks(
    run: Run, source: QgsProcessingFeatureSource, with_shapes: bool = True, size: int = _CHUNK_ROWS
) -> Iterator[list[QgsFeature]]:
    """The features of one chunk are filled again for the next."""
    rows, total, done = features(source, with_shapes), source.featureCount(), 0
    spares = [QgsFeature() for _ in range(min(size, total) if total > 0 else size)]
    while chunk := spares[: sum(takewhile(bool, map(rows.nextFeature, spares)))]:
        yield chunk
        done += len(chunk)
        run.progress(done / total if total > 0 else 0)


def given_table(run: Run, field_parameters: Iterable[str]) -> Given:
    """A spreadsheet's file is read as the command reads it, unless fields are named that QGIS found in it."""
    layer = run.layer()
    behind: tuple[Path, str | None] | None = None
    if layer is None:
        path = spreadsheet_file(run.parameters.get("INPUT"))
        behind = (path, None) if path else None
    elif not hasattr(run.parameters["INPUT"], "selectedFeaturesOnly"):
        named = set(map(run.text, field_parameters)) - {""}
        behind = None if named and named <= set(layer.fields().names()) else spreadsheet_behind(layer)
    if behind:
        path, sheet = behind
        opened = open_spreadsheet(path, path.name, sheet, None, run.tell, run.check)
        return GivenSpreadsheet(opened.table, run.check)
    source = run.source()
    has_shapes = QgsWkbTypes.geometryType(source.wkbType()) != compat.NO_SHAPES
    reference = cache(lambda: run.reference(source.sourceCrs())) if has_shapes else None
    return GivenLayer(source.fields(), source.featureCount(), partial(features, source), reference)


def is_key(field: QgsField) -> bool:
    """Whether the field is the row number of a GeoPackage."""
    return field.name().lower() == "fid" and bool(
        field.constraints().constraints() & QgsFieldConstraints.Constraint.ConstraintUnique
    )


class Sink:
    """An output layer. `repeats` says that a row of the input may give several.

    `own_shapes` are the user's, and so are real positions whichever the model.
    """

    def __init__(
        self,
        run: Run,
        name: str,
        fields: QgsFields,
        wkb_type: Any,
        crs: QgsCoordinateReferenceSystem,
        repeats: bool = False,
        own_shapes: bool = False,
    ) -> None:
        given = run.parameters.get(name)
        target = str(
            given.sink.staticValue() if isinstance(given, QgsProcessingOutputLayerDefinition) else given
        )
        refuse_input(run, "INPUT", target)
        _refuse_false_position(run, target, crs, own_shapes)
        taken = [field.name() for field in fields if repeats or not is_key(field)]
        options = stand_ins(taken) if ".gpkg" in target.lower() else []
        self._sink, self.id = run.algorithm.parameterAsSink(
            run.parameters, name, run.context, fields, wkb_type, crs, layerOptions=options
        )
        if self._sink is None:
            raise QgsProcessingException(run.algorithm.invalidSinkError(run.parameters, name))
        self._target = target
        run.closing.callback(self._close)

    def _close(self) -> None:
        """Dropping the sink finishes its file. A row's error may keep the run's frame alive for long."""
        del self._sink

    def add(self, rows: list[QgsFeature]) -> None:
        if not self._sink.addFeatures(rows, QgsFeatureSink.Flag.FastInsert):
            raise FileError(
                tr("Cannot write {file}: {cause}").format(file=self._target, cause=self._sink.lastError())
            )


def _refuse_false_position(
    run: Run, target: str, crs: QgsCoordinateReferenceSystem, own_shapes: bool
) -> None:
    """QGIS would write these formats with a rough shift or none, or under a label that is not the data's."""
    suffix = os.path.splitext(target.partition("|")[0])[1].lower()
    if suffix not in TAKEN_AS_GROUND:
        return
    system = reference_for(crs, run.model)
    if system.datum == "1908" or (run.model.datum == "1908" and not own_shapes):
        refuse_theory(suffix)
    is_labelled = suffix in (".geojson", ".json") and crs.authid().startswith("EPSG:")
    is_projected_by_gdal = suffix in (".kml", ".kmz", ".geojsonl", ".geojsons")
    if not is_labelled and (system.datum != "modern" or (system.is_projected and not is_projected_by_gdal)):
        refusal = tr("A {suffix} file cannot hold {system}. Use EPSG:4326, or write a GeoPackage (.gpkg)")
        raise FileError(refusal.format(suffix=suffix, system=system.name))


def refuse_input(run: Run, name: str, target: str) -> None:
    """QGIS would empty the file before it had been read."""
    if not (run.is_given(name) and os.path.isfile(target)):
        return
    layer = run.layer(name)
    path = spreadsheet_file(run.parameters[name])
    if layer is not None:
        path = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source()).get("path")
    if path and os.path.isfile(path) and os.path.samefile(path, target):
        raise FileError(tr("The output {file} is also the input. Choose another name").format(file=target))


def declare_counts(algorithm: Algorithm) -> None:
    algorithm.add_output(QgsProcessingOutputNumber("OK_COUNT", tr("Rows that are ok")))
    algorithm.add_output(QgsProcessingOutputNumber("FAILED_COUNT", tr("Rows that failed")))
    algorithm.add_output(QgsProcessingOutputNumber("REVIEW_COUNT", tr("Rows to review")))


def report(run: Run, tally: Tally) -> dict[str, int]:
    """Tell how the rows fared, and give the outputs of `declare_counts`."""
    for row, status, note in tally.failures + tally.doubts:
        run.feedback.pushWarning(
            tr("Row {row} ({status}): {note}").format(row=row, status=status, note=said(note))
        )
    run.feedback.pushInfo(tr("Rows that are ok: {count}").format(count=tally.statuses["ok"]))
    if tally.failed:
        run.feedback.pushWarning(
            tr("Rows that failed: {count}. See dls_status and dls_note").format(count=tally.failed)
        )
    if tally.flagged:
        run.feedback.pushWarning(
            tr("Rows to review: {count}. See dls_review and dls_note").format(count=tally.flagged)
        )
    return {"OK_COUNT": tally.statuses["ok"], "FAILED_COUNT": tally.failed, "REVIEW_COUNT": tally.flagged}
