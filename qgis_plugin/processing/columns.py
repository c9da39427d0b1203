"""The core's columns as fields and attributes."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from qgis.core import QgsFeature, QgsFields, QgsGeometry

from .. import compat
from ..dls_gis.layers.schema import PROJECTED, RESULTS
from ..dls_gis.legal.cells import in_form
from ..dls_gis.lookup import notes
from ..dls_gis.lookup.geocoding import Results
from ..dls_gis.lookup.text_columns import TextColumn

# What an earlier run, here or on the command line, may have added
EARLIER = (*RESULTS, *PROJECTED, "dls_wkt")


def fields_of(kinds: Mapping[str, type]) -> QgsFields:
    fields = QgsFields()
    for name, kind in kinds.items():
        fields.append(compat.field(name, kind))
    return fields


def feature(attributes: list[Any], shape: QgsGeometry | None) -> QgsFeature:
    made = QgsFeature()
    made.setAttributes(attributes)
    if shape is not None:
        made.setGeometry(shape)
    return made


def values(column: Any) -> list[Any]:
    """A column of the core's as attributes, with NULL for what is no number."""
    if isinstance(column, TextColumn) or np.isfinite(column).all():
        return list(column.tolist())
    return [number if math.isfinite(number) else None for number in column.tolist()]


def result_columns(results: Results, form: str) -> dict[str, list[Any]]:
    legal = results.legal.tolist()
    if form != "canonical":
        legal = [text and in_form(text, form) for text in legal]
    columns = (
        [text or None for text in legal],
        *map(values, (results.lat, results.lon, results.accuracy_m)),
        [notes.STATUSES[code] for code in results.status.tolist()],
        results.note.tolist(),
    )
    return dict(zip(RESULTS, columns))
