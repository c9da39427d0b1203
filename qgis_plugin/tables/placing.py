"""A whole table as a layer in a GeoPackage, with the rows that need a look, and the mending of one."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import QgsCoordinateReferenceSystem, QgsFeature, QgsGeometry, QgsVectorLayer

from .. import compat
from ..dls_gis.columns.conversion import Conversion
from ..dls_gis.columns.joining import written
from ..dls_gis.columns.table import Rows, cell_text
from ..dls_gis.datums.reference import Reference
from ..dls_gis.errors import DLSError
from ..dls_gis.layers import styles
from ..dls_gis.lookup.results import RESULTS, REVIEW
from ..dls_gis.saving.safe import replacing
from ..i18n import tr
from ..layer_files import stand_ins, write_layer
from ..processing.columns import EARLIER, each
from . import finding, results
from .given import Given, Progress
from .results import ResultFields

LAYER = "land"
_ADDED = {**RESULTS, **REVIEW}


class Look(NamedTuple):
    """`reference` leads from the model's degrees to `crs`, the layer's."""

    as_polygons: bool
    form: str
    crs: QgsCoordinateReferenceSystem
    reference: Reference


class Doubt(NamedTuple):
    """A row that failed or is flagged: the one at `place` in `rows`, which is the layer's `feature`."""

    feature: int
    rows: Rows
    place: int
    legal: str
    status: str
    review: str
    note: str

    @property
    def number(self) -> int:
        return self.rows.numbers[self.place]

    @property
    def is_settled(self) -> bool:
        return self.status == "ok" and not self.review

    def text(self, column: int) -> str:
        return cell_text(self.rows.columns[column][self.place]) or ""


class Placement:
    """`headings` are of the columns that give the place, by their places in the table."""

    def __init__(self, given: Given, conversion: Conversion, look: Look) -> None:
        self._conversion, self.look, source = conversion, look, conversion.source
        self.notices: list[str] = []
        self.doubts: list[Doubt] = []
        self.total = 0
        self._extension = ResultFields(
            given.fields, _ADDED, EARLIER, self.notices.append, source.columns.values()
        )
        places = {*source.all_columns.values(), *(unused.place for unused in source.unused)}
        self.headings = {place: self.field_name(place) for place in sorted(places) if self.field_name(place)}

    def field_name(self, place: int) -> str:
        """In the layer, of a column of the table. It is empty for a result of an earlier run."""
        kept = self._extension.kept
        return str(self._extension.fields.at(kept.index(place)).name()) if place in kept else ""

    def write(self, given: Given, path: Path, progress: Progress) -> None:
        """The file is written whole or not at all. This may run off the interface's thread."""
        fields, kind = self._extension.fields, "MultiPolygon" if self.look.as_polygons else "Point"
        with replacing(path, overwrite=False) as temporary:
            batches = self._batches(given, progress)
            write_layer(temporary, LAYER, fields, kind, self.look.crs, batches, stand_ins(fields.names()))
            styles.store(temporary, {LAYER: styles.results_qml(kind)})
            progress(1)

    def tried(self, doubt: Doubt, texts: Mapping[int, str]) -> Doubt:
        """What the row would be with these texts in some of its columns."""
        return self._again(doubt, texts)[0]

    def mend(self, doubt: Doubt, texts: Mapping[int, str], layer: QgsVectorLayer) -> Doubt:
        """Change the row in the layer, or in its edits if the user is editing it."""
        mended, columns, shape = self._again(doubt, texts)
        values = {name: column[0] for name, column in columns.items()}
        for place, text in texts.items():
            values[self.headings[place]] = _as_value(layer, self.headings[place], text)
        found = {layer.fields().indexOf(name): value for name, value in values.items()}
        changes = {place: value for place, value in found.items() if place >= 0}
        if not layer.getFeature(doubt.feature).isValid():
            is_done = False
        elif layer.isEditable():
            is_done = layer.changeAttributeValues(doubt.feature, changes) and layer.changeGeometry(
                doubt.feature, shape
            )
        else:
            is_done = layer.dataProvider().changeFeatures({doubt.feature: changes}, {doubt.feature: shape})
            layer.reload()
        if not is_done:
            raise DLSError(tr("The layer {name} cannot be written to").format(name=layer.name()))
        layer.updateExtents()
        layer.triggerRepaint()
        return mended

    def _batches(self, given: Given, progress: Progress) -> Iterator[list[QgsFeature]]:
        source = self._conversion.source
        for chunk in given.chunks(finding.places_read(given, source), not source.columns, progress):
            (columns, shapes), features = self._converted(chunk.rows), chunk.features()
            self._extension.fill(features, columns.values())
            each(QgsFeature.setGeometry, features, shapes)
            verdicts = enumerate(zip(columns["dls_status"], columns["dls_review"]))
            self.doubts += [
                _doubt(self.total + row + 1, chunk.rows, row, columns)
                for row, verdict in verdicts
                if verdict != ("ok", "")
            ]
            self.total += len(features)
            yield features

    def _converted(self, rows: Rows) -> tuple[dict[str, Any], list[QgsGeometry]]:
        done, look = self._conversion.convert(rows), self.look
        columns = written(done.results.columns(look.form))
        shapes = results.shapes(self._conversion, done, look.reference, look.as_polygons)
        # A point outside the survey would carry the map's extent off with it.
        shapes = [
            shape if status == "ok" else QgsGeometry() for shape, status in zip(shapes, columns["dls_status"])
        ]
        return {name: columns[name] for name in _ADDED}, shapes

    def _again(self, doubt: Doubt, texts: Mapping[int, str]) -> tuple[Doubt, dict[str, Any], QgsGeometry]:
        row = doubt.rows.take([doubt.place])
        row = replace(
            row, columns=[[texts[at]] if at in texts else cells for at, cells in enumerate(row.columns)]
        )
        columns, (shape,) = self._converted(row)
        return _doubt(doubt.feature, row, 0, columns), columns, shape


def _doubt(feature: int, rows: Rows, place: int, columns: Mapping[str, Any]) -> Doubt:
    names = ("dls_legal", "dls_status", "dls_review", "dls_note")
    return Doubt(feature, rows, place, *(columns[name][place] or "" for name in names))


def _as_value(layer: QgsVectorLayer, name: str, text: str) -> Any:
    place = layer.fields().indexOf(name)
    if place < 0 or not text.strip():
        return None
    try:
        return compat.plain(layer.fields().at(place).convertCompatible(text))
    except ValueError:
        refusal = tr('The column {name} holds numbers or dates, so it cannot take "{text}"')
        raise DLSError(refusal.format(name=name, text=text)) from None
