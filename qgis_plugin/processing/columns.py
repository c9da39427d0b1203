"""The core's columns as fields and attributes."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from qgis.core import QgsFeature, QgsFields, QgsGeometry

from .. import compat
from ..dls_gis.columns.joining import OUR_TYPES
from ..dls_gis.lookup import overlay
from ..dls_gis.lookup.results import RESULTS, REVIEW, Column, Results, cells

# What an earlier run, here or on the command line, may have added
EARLIER = [name for name in OUR_TYPES if name not in overlay.COLUMNS or name in (*RESULTS, *REVIEW)]


def each(method: Callable[..., Any], *arguments: Iterable[Any]) -> None:
    """Call a method for every row, at two thirds of the cost of a Python loop."""
    deque(map(method, *arguments), maxlen=0)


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


def result_columns(
    results: Results, form: str, extras: Mapping[str, Column] | None = None
) -> dict[str, list[Any]]:
    return {name: cells(column) for name, column in {**results.columns(form), **(extras or {})}.items()}
