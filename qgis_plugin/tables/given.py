"""A layer or a spreadsheet, both as the core's rows and as QGIS's features."""

from __future__ import annotations

import datetime
import os
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import partial
from itertools import takewhile
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from qgis.core import (
    QgsFeature,
    QgsFeatureIterator,
    QgsFields,
    QgsGeometry,
    QgsProviderRegistry,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QByteArray, QDate, QDateTime, QTime

from .. import compat
from ..dls_gis.columns.conversion import Geometry
from ..dls_gis.columns.joining import distinct_names
from ..dls_gis.columns.table import BATCH_ROWS, Rows, Table, cell_text
from ..dls_gis.datums.reference import NATIVE, Reference
from ..dls_gis.geodesy.spheroid import Floats
from ..dls_gis.survey.sheets import Bools
from ..processing import geometry
from ..processing.columns import each, fields_of

SPREADSHEET_SUFFIXES = (".csv", ".tsv", ".psv", ".txt", ".xlsx", ".xlsm", ".ods")
# Told the share of the work that is done. It may raise, to stop.
Progress = Callable[[float], None]

_PLAIN = frozenset((str, int, float, bool, type(None)))
_ROWS_BETWEEN_LOOKS = 4000


class Chunk(NamedTuple):
    """A batch of the command's size, as a description is read in the light of its batch."""

    rows: Rows
    features: Callable[[], list[QgsFeature]]


class Given:
    """`table` has no batches: `chunks` gives them, as often as asked. `first` are the first rows, whole."""

    table: Table
    first: Rows
    fields: QgsFields
    geometry: Geometry

    def chunks(self, places: Collection[int], with_shapes: bool, progress: Progress) -> Iterator[Chunk]:
        """Only the columns at `places` need be filled. A chunk's features may be reused for the next."""
        raise NotImplementedError


class GivenSpreadsheet(Given):
    def __init__(self, table: Table, check: Callable[[], None]) -> None:
        self._batches: list[Rows] = []
        for rows in table.batches:
            check()
            self._batches.append(rows)
        self.table, self.first = table, self._batches[0] if self._batches else table.no_rows()
        # QGIS's plain integer has 32 bits, which a well's key overflows.
        kinds = [np.int64 if kind is int else kind for kind in table.types]
        self.fields = fields_of(dict(zip(distinct_names(table.names), kinds)))
        self.geometry = Geometry(lambda: NATIVE, _middles, _from_wkt)

    def chunks(self, places: Collection[int], with_shapes: bool, progress: Progress) -> Iterator[Chunk]:
        done = 0
        for rows in self._batches:
            yield Chunk(rows, partial(self._features, rows))
            done += len(rows)
            progress(done / max(self.table.row_count, 1))

    def _features(self, rows: Rows) -> list[QgsFeature]:
        columns = rows.columns
        if not self.table.is_plain_text:
            columns = list(map(_attributes, columns, self.table.types))
        features = [QgsFeature() for _ in range(len(rows))]
        each(QgsFeature.setAttributes, features, map(list, zip(*columns)))
        return features


class GivenLayer(Given):
    """`features` opens the layer's rows, with their shapes or without, on whichever thread calls it.

    `reference` gives the system of the shapes, and is None for a layer that has none.
    """

    def __init__(
        self,
        fields: QgsFields,
        count: int,
        features: Callable[[bool], QgsFeatureIterator],
        reference: Callable[[], Reference] | None,
    ) -> None:
        self.fields, self._open, self._has_shapes = fields, features, reference is not None
        kind = "Unknown" if self._has_shapes else None
        self.table = Table(fields.names(), list(fields), iter(()), max(count, 0), geometry_type=kind)
        self.geometry = Geometry(reference or (lambda: NATIVE), _middles, _from_wkt)
        self._spares: list[QgsFeature] = []
        first = self._read(features(self._has_shapes), lambda _: None)
        columns = [plain_cells(column) for column in zip(*map(QgsFeature.attributes, first))]
        self.first = self.table.no_rows()
        if first:
            self.first = Rows(range(1, len(first) + 1), columns, self._shapes(first))

    def chunks(self, places: Collection[int], with_shapes: bool, progress: Progress) -> Iterator[Chunk]:
        with_shapes = with_shapes and self._has_shapes
        given, total, done = self._open(with_shapes), self.table.row_count, 0

        def tell(read: int) -> None:
            progress((done + read / 2) / total if total else 0)

        while batch := self._read(given, tell):
            blank = [None] * len(batch)
            columns = [
                plain_cells([feature[place] for feature in batch]) if place in places else blank
                for place in range(self.fields.count())
            ]
            numbers = range(done + 1, done + len(batch) + 1)
            yield Chunk(Rows(numbers, columns, self._shapes(batch) if with_shapes else None), batch.copy)
            done += len(batch)
            tell(0)

    def _read(self, given: QgsFeatureIterator, tell: Callable[[int], None]) -> list[QgsFeature]:
        """A batch. Filling spare features is a third quicker than making new ones."""
        read = 0
        while read < BATCH_ROWS:
            end = min(read + _ROWS_BETWEEN_LOOKS, BATCH_ROWS, max(2 * read, 64))
            self._spares += [QgsFeature() for _ in range(end - len(self._spares))]
            read += sum(takewhile(bool, map(given.nextFeature, self._spares[read:end])))
            if read < end:
                break
            tell(read)
        return self._spares[:read]

    def _shapes(self, batch: Sequence[QgsFeature]) -> Any:
        if not self._has_shapes:
            return None
        return _array([feature.geometry() if feature.hasGeometry() else None for feature in batch])


def spreadsheet_file(given: object) -> Path | None:
    """If that is what a parameter's value names."""
    is_named = isinstance(given, str) and given.lower().endswith(SPREADSHEET_SUFFIXES)
    return Path(str(given)) if is_named and os.path.isfile(str(given)) else None


def spreadsheet_behind(layer: QgsVectorLayer) -> tuple[Path, str | None] | None:
    """The file and sheet of a layer that is no more than they are. QGIS's own reading knows no title rows."""
    own_fields = layer.dataProvider().fields().names() if layer.isValid() else None
    is_changed = layer.isModified() or layer.subsetString() or layer.fields().names() != own_fields
    if layer.providerType() != "ogr" or (layer.isSpatial() and layer.crs().isValid()) or is_changed:
        return None
    parts = QgsProviderRegistry.instance().decodeUri("ogr", layer.source())
    path = Path(parts.get("path") or "")
    if path.suffix.lower() not in SPREADSHEET_SUFFIXES or not path.is_file() or parts.get("layerId"):
        return None
    # A .csvt file, or open options, say how the user wants it read.
    if path.with_suffix(".csvt").exists() or parts.get("openOptions"):
        return None
    return path, parts.get("layerName") or None


def plain_cells(column: Sequence[Any]) -> Sequence[Any]:
    return column if set(map(type, column)) <= _PLAIN else list(map(_plain, column))


def _plain(cell: Any) -> Any:
    if isinstance(cell, (QDate, QDateTime, QTime)):
        if not cell.isValid():
            return None
        if isinstance(cell, QDateTime):
            return cell.toPyDateTime()
        return cell.toPyDate() if isinstance(cell, QDate) else cell.toPyTime()
    return bytes(cell) if isinstance(cell, QByteArray) else compat.plain(cell)


def _attributes(column: Sequence[Any], kind: type) -> Sequence[Any]:
    """A workbook's cells, as values of their column's type."""
    ways: dict[type, Callable[[Any], Any]] = {
        str: cell_text,
        float: float,
        datetime.date: lambda day: QDate(day.year, day.month, day.day),
        datetime.datetime: lambda moment: QDateTime(datetime.datetime.fromisoformat(moment.isoformat())),
    }
    return [None if cell is None else ways[kind](cell) for cell in column] if kind in ways else column


def _array(shapes: Sequence[QgsGeometry | None]) -> Any:
    array = np.empty(len(shapes), object)
    for row, shape in enumerate(shapes):
        array[row] = shape
    return array


def _from_wkt(texts: list[str | None]) -> Any:
    shapes = (QgsGeometry.fromWkt(text or "") for text in texts)
    return _array([None if shape.isEmpty() else shape for shape in shapes])


def _middles(shapes: Any) -> tuple[Floats, Floats, Bools]:
    found = [geometry.middle(QgsGeometry() if shape is None else shape) for shape in shapes]
    x, y, is_other = np.array(found, float).reshape(-1, 3).T
    return x, y, is_other > 0
