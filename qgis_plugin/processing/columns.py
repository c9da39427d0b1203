"""The core's columns as fields and attributes."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from qgis.core import QgsFeature, QgsFields, QgsGeometry

from .. import compat
from ..dls_gis.lookup.results import PROJECTED, RESULTS, REVIEW, Results, cells

# What an earlier run, here or on the command line, may have added
EARLIER = (*RESULTS, *PROJECTED, *REVIEW, "dls_wkt")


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


def result_columns(results: Results, form: str) -> dict[str, list[Any]]:
    return {name: cells(column) for name, column in results.columns(form).items()}
