"""`dls_point`, `dls_polygon` and `dls_legal`, for labels, virtual fields and forms."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache
from html import escape
from typing import Any

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsExpression,
    QgsExpressionContext,
    QgsExpressionFunction,
    QgsGeometry,
    QgsPoint,
)

from . import compat, settings
from .dls_gis.datums.reference import NATIVE, Reference
from .dls_gis.errors import DLSError
from .dls_gis.ground.model import Model
from .dls_gis.legal.cells import in_form
from .dls_gis.legal.parcel import FORMS
from .dls_gis.lookup.geocoding import geocode
from .dls_gis.lookup.kinds.reading import DLS, checked_kinds
from .dls_gis.lookup.location import Location
from .dls_gis.lookup.reversing import checked_level, reverse_points
from .i18n import said, tr
from .processing import geometry
from .reference import reference_for

# A map asks again for the same labels each time it is drawn.
_REMEMBERED = 20_000
# QGIS only borrows the functions.
_registered: list[_Function] = []


class _Function(QgsExpressionFunction):
    """`work` takes a model, the layer's reference and the arguments, of which only the first is needed."""

    def __init__(self, name: str, work: Callable[..., Any], help_text: str, arguments: Sequence[str]) -> None:
        parameters = [QgsExpressionFunction.Parameter(each, each != arguments[0]) for each in arguments]
        super().__init__(name, parameters, tr("Dominion Land Survey"), help_text, False, True)
        self._work = work

    def func(self, values: list[Any], context: QgsExpressionContext, parent: QgsExpression, node: Any) -> Any:
        try:
            model = settings.model()
            return self._work(model, _layer_reference(context, model), *map(compat.plain, values))
        except DLSError as error:  # a fault of the expression or its layer, and not of one row
            parent.setEvalErrorString(said(error))
            return None

    def usesGeometry(self, node: Any) -> bool:
        return False

    def referencedColumns(self, node: Any) -> set[str]:
        return set()


def register() -> None:
    unregister()
    for function in _functions():
        if QgsExpression.registerFunction(function):
            _registered.append(function)


def unregister() -> None:
    while _registered:
        function = _registered.pop()
        QgsExpression.unregisterFunction(function.name())
    _shape_wkb.cache_clear()
    _legal_at.cache_clear()


def _layer_reference(context: QgsExpressionContext | None, model: Model) -> Reference:
    if context is None:
        return NATIVE
    # Only the hidden variable can tell of a system that has no code.
    crs = context.variable("_layer_crs")
    if not isinstance(crs, QgsCoordinateReferenceSystem):
        crs = QgsCoordinateReferenceSystem(context.variable("layer_crs") or "")
    chosen = context.variable("_project_transform_context") or None
    return reference_for(crs, model, chosen) if crs.isValid() else NATIVE


def _point(model: Model, reference: Reference, text: Any, kinds: Any = None) -> QgsGeometry | None:
    return _shape(model, reference, text, kinds, False)


def _polygon(model: Model, reference: Reference, text: Any, kinds: Any = None) -> QgsGeometry | None:
    return _shape(model, reference, text, kinds, True)


def _shape(model: Model, reference: Reference, text: Any, kinds: Any, is_polygon: bool) -> QgsGeometry | None:
    kinds = checked_kinds(kinds or DLS)
    wkb = _shape_wkb(model, reference, str(text), kinds, is_polygon) if isinstance(text, (str, int)) else None
    return geometry.outline(wkb) if wkb else None


@lru_cache(maxsize=_REMEMBERED)
def _shape_wkb(model: Model, reference: Reference, text: str, kinds: str, is_polygon: bool) -> bytes | None:
    try:
        here = Location(text, model, reference, kinds=kinds)
    except DLSError:
        return None
    centre = (here.lon, here.lat) if here.x is None or here.y is None else (here.x, here.y)
    if not np.isfinite(centre).all():
        return None
    if not is_polygon:
        return bytes(QgsPoint(*centre).asWkb())
    if here.parcels:
        return here.wkb
    return geocode(model, [here.description], kinds=kinds).polygons(model, reference.from_model)[0]


def _legal(model: Model, reference: Reference, shape: Any, level: Any = None, form: Any = None) -> str | None:
    level, form = checked_level(level or settings.level()), form or settings.form()
    if form not in FORMS:
        raise DLSError(
            tr("There is no form {form!r}: choose from {forms}").format(form=form, forms=", ".join(FORMS))
        )
    if not isinstance(shape, QgsGeometry):
        return None
    legal = _legal_at(model, reference, *geometry.middle(shape)[:2], level)
    return legal and in_form(legal, form)


@lru_cache(maxsize=_REMEMBERED)
def _legal_at(model: Model, reference: Reference, x: float, y: float, level: str) -> str | None:
    found = reverse_points(model, *reference.to_model(np.array([x]), np.array([y])), level).results
    return found.legal.tolist()[0] or None


def _functions() -> list[_Function]:
    text = {
        "text": tr("a land description, written in any usual way"),
        "kinds": tr("optional: 'all' also places NTS units, road junctions, rural addresses and lots"),
    }
    shape = {
        "geometry": tr("a point; a line or polygon is taken at a point on its middle"),
        "level": tr(
            "optional: 'township', 'section', 'quarter', 'lsd' or 'nts'. The default is in the settings"
        ),
        "form": tr("optional: one of {forms}. The default is in the settings").format(
            forms=", ".join(map(repr, FORMS))
        ),
    }
    described: list[tuple[str, Callable[..., Any], str, dict[str, str], str]] = [
        (
            "dls_point",
            _point,
            tr("The centre of a parcel, or NULL if the text cannot be read or there is no such parcel."),
            text,
            "dls_point('NE 16-23-17 W4M')",
        ),
        (
            "dls_polygon",
            _polygon,
            tr("The outline of a parcel, or NULL if the text cannot be read or there is no such parcel."),
            text,
            'dls_polygon("legal")',
        ),
        (
            "dls_legal",
            _legal,
            tr(
                "The description of the parcel at a point, or NULL outside the survey. "
                "A point on a road allowance gets the parcel to its east or north."
            ),
            shape,
            "dls_legal($geometry, 'quarter') → 'NE-16-23-17-W4'",
        ),
    ]
    return [
        _Function(name, work, _help(name, summary, arguments, example), list(arguments))
        for name, work, summary, arguments, example in described
    ]


def _help(name: str, summary: str, arguments: dict[str, str], example: str) -> str:
    system = tr(
        "Coordinates are in the layer's CRS, or NAD83 if there is none. Where QGIS lacks Canada's grid, "
        "NAD27 is reached by the plugin's own shift. The model is the one in the plugin's settings."
    )
    rows = "".join(
        f'<tr><td class="argument">{argument}</td><td>{escape(meaning)}</td></tr>'
        for argument, meaning in arguments.items()
    )
    return (
        f'<h3>{name}</h3><div class="description"><p>{escape(summary)}</p><p>{escape(system)}</p></div>'
        f'<h4>{tr("Syntax")}</h4><div class="syntax"><code><span class="functionname">{name}</span>'
        f"({', '.join(arguments)})</code></div>"
        f'<h4>{tr("Arguments")}</h4><div class="arguments"><table>{rows}</table></div>'
        f'<h4>{tr("Example")}</h4><div class="examples"><code>{escape(example)}</code></div>'
    )
