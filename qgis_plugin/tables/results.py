"""A user's features, with results beside their own values."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import repeat
from typing import Any

import numpy as np
from qgis.core import QgsFeature, QgsField, QgsFields, QgsGeometry

from ..dls_gis.columns.conversion import Conversion, Converted
from ..dls_gis.columns.joining import distinct_names, earlier_results, kept_columns
from ..dls_gis.columns.table import Notify
from ..dls_gis.datums.reference import Reference
from ..dls_gis.geodesy.spheroid import Floats
from ..i18n import tr
from ..processing import geometry
from ..processing.columns import each, fields_of


class ResultFields:
    """A user's fields followed by `added`, less the `replaced` ones of an earlier run that are not `read`.

    `kept` are the places among `own` of the fields that stay.
    """

    def __init__(
        self,
        own: QgsFields,
        added: Mapping[str, type],
        replaced: Collection[str],
        notify: Notify,
        read: Collection[int] = (),
    ) -> None:
        earlier = earlier_results(own.names(), [*replaced, "dls_fid"])
        self._dropped = [place for place in reversed(earlier) if place not in read]
        self.kept, names = kept_columns(own.names(), self._dropped, added)
        self.fields = QgsFields()
        # Files hold no two names that differ only in their letters' case.
        for place, name in zip(self.kept, distinct_names(names, reserved=added)):
            field = QgsField(own.at(place))
            if name != field.name():
                notify(tr('The field "{old}" is renamed "{new}"').format(old=field.name(), new=name))
                field.setName(name)
            self.fields.append(field)
        self.fields.extend(fields_of(added))

    def fill(self, rows: list[QgsFeature], columns: Iterable[Sequence[Any]]) -> None:
        """Put results into the user's features, whose own values never leave QGIS and so cannot change."""
        for place in self._dropped:
            each(QgsFeature.deleteAttribute, rows, repeat(place))
        each(QgsFeature.resizeAttributes, rows, repeat(self.fields.count()))
        for place, column in enumerate(columns, start=len(self.kept)):
            each(QgsFeature.setAttribute, rows, repeat(place), column)


def shapes(
    conversion: Conversion, done: Converted, system: Reference, as_polygons: bool
) -> list[QgsGeometry]:
    """Each row's point or parcels in `system`, and an empty shape for a row that has none."""
    results = done.results
    if as_polygons:
        outlines = list(map(geometry.outline, done.polygons(conversion.settings.model, system)))
        each(QgsGeometry.convertToMultiType, outlines)
        return outlines
    if system is conversion.settings.output:
        return points(*results.points)
    return points(*system.from_model(*conversion.output.from_datum(results.lon, results.lat)))


def points(x: Floats, y: Floats) -> list[QgsGeometry]:
    made = geometry.points(x, y)
    for row in np.flatnonzero(~np.isfinite(x + y)).tolist():
        made[row] = QgsGeometry()
    return made
