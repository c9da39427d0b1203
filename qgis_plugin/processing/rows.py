"""Reading a user's rows, and writing them again with results beside them."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from itertools import repeat, takewhile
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
)

from .. import compat
from ..dls_gis.columns.joining import earlier_results, kept_columns
from ..dls_gis.columns.tally import Tally
from ..dls_gis.datums.policy import TAKEN_AS_GROUND, refuse_theory
from ..dls_gis.errors import FileError
from ..i18n import said, tr
from ..reference import reference_for
from .algorithm import Algorithm, Run
from .columns import fields_of

# Enough to hide numpy's overhead, and few enough that Cancel is prompt
_CHUNK_ROWS = 4096
# A GeoPackage's own two columns, by the option that renames each where a user's field has its name
_STAND_INS = {"fid": "FID=dls_fid", "geom": "GEOMETRY_NAME=dls_geom"}


def each(method: Callable[..., Any], *arguments: Iterable[Any]) -> None:
    """Call a method for every row, at two thirds of the cost of a Python loop."""
    deque(map(method, *arguments), maxlen=0)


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
        taken = [field.name().lower() for field in fields if repeats or not is_key(field)]
        options = [_STAND_INS[key] for key in taken if key in _STAND_INS and ".gpkg" in target.lower()]
        self._sink, self.id = run.algorithm.parameterAsSink(
            run.parameters, name, run.context, fields, wkb_type, crs, layerOptions=options
        )
        if self._sink is None:
            raise QgsProcessingException(run.algorithm.invalidSinkError(run.parameters, name))
        self._target = target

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
    given = run.parameters[name]
    layer = run.algorithm.parameterAsVectorLayer(
        {name: given.source if hasattr(given, "selectedFeaturesOnly") else given}, name, run.context
    )
    path = layer and QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source()).get(
        "path"
    )
    if path and os.path.isfile(path) and os.path.samefile(path, target):
        raise FileError(tr("The output {file} is also the input. Choose another name").format(file=target))


class ResultFields:
    """A user's fields followed by `added`, less the `replaced` ones of an earlier run that are not `read`."""

    def __init__(
        self,
        run: Run,
        own: QgsFields,
        added: Mapping[str, type],
        replaced: Collection[str],
        read: Collection[int] = (),
    ) -> None:
        self._dropped = [
            place for place in earlier_results(own.names(), [*replaced, "dls_fid"]) if place not in read
        ][::-1]
        self.fields = QgsFields()
        for place, name in zip(*kept_columns(own.names(), self._dropped, added)):
            field = QgsField(own.at(place))
            if name != field.name():
                run.feedback.pushWarning(
                    tr('The field "{old}" is renamed "{new}"').format(old=field.name(), new=name)
                )
                field.setName(name)
            self.fields.append(field)
        self._first_added = self.fields.count()
        self.fields.extend(fields_of(added))

    def fill(self, rows: list[QgsFeature], columns: Iterable[Sequence[Any]]) -> None:
        """Put results into the user's features, whose own values never leave QGIS and so cannot change."""
        for place in self._dropped:
            each(QgsFeature.deleteAttribute, rows, repeat(place))
        each(QgsFeature.resizeAttributes, rows, repeat(self.fields.count()))
        for place, column in enumerate(columns, start=self._first_added):
            each(QgsFeature.setAttribute, rows, repeat(place), column)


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
