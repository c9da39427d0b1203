"""Columns with names, types and widths that a format holds, so that GDAL changes nothing unasked."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import chain, islice

import pyarrow as pa
import pyarrow.compute as pc

from ...columns.joining import distinct_names, tell_of_renaming
from ...columns.table import Notify
from ...errors import FileError
from ..cells import ANY_VALUES, MOMENTS, key_of
from ..formats import GEOJSON, SHAPEFILE, Format
from .layer import GEOMETRY, Layer, as_text

_WIDER = {8: pa.int16(), 16: pa.int32(), 32: pa.int64(), 64: pa.int64()}
_LARGEST_INTEGER = 2**63 - 1
# GDAL knows no zones by name.
_PLAIN_ZONE = re.compile(r"UTC|[-+]\d\d:\d\d")
# A Shapefile writes a number in 24 characters, with 15 decimals.
_SHAPEFILE_REALS = (1e-7, 1e23)
_KEPT_WHOLE = "A GeoPackage (.gpkg) would keep it whole."


def fitted(layer: Layer, form: Format, notify: Notify) -> Layer:
    names = [field.name for field in layer.fields]
    fit_names = distinct_names(names, reserved=form.reserved, max_bytes=form.name_bytes)
    tell_of_renaming(names, fit_names, notify)
    layer, too_large = _with_large_integers(layer)
    fit = {GEOMETRY: pa.field(GEOMETRY, layer.schema.field(GEOMETRY).type)}
    as_texts = []
    for field, name in zip(layer.fields, fit_names):
        stored = None if field.name in too_large else _stored(field, form)
        fit[field.name] = pa.field(name, pa.string()) if stored is None else stored.with_name(name)
        as_texts += [f'"{name}"'] * (stored is None)
    if as_texts:
        notify(f"Written as text, which is all that {form.name} can hold them as: {', '.join(as_texts)}.")

    def change(name: str, values: pa.Array) -> pa.Array:
        return values if name == GEOMETRY else _values(values, fit[name], form, notify)

    return layer.mapped(pa.schema([fit[name] for name in layer.schema.names]), change)


def _with_large_integers(layer: Layer) -> tuple[Layer, list[str]]:
    """The columns that the first batch shows to hold integers beyond GDAL's."""
    names = [field.name for field in layer.fields if field.type == pa.uint64()]
    batches = iter(layer.batches)
    first = list(islice(batches, bool(names)))
    large = [name for name in names for batch in first if _largest(batch.column(name)) > _LARGEST_INTEGER]
    return replace(layer, batches=chain(first, batches)), large


def _largest(values: pa.Array) -> float:
    return pc.max(values).as_py() or 0


def _stored(field: pa.Field, form: Format) -> pa.Field | None:
    """The field in which the format holds a column as what it is, or None if it can only be text."""
    kind, types = field.type, pa.types
    kind = kind.value_type if types.is_dictionary(kind) else kind
    if key_of(field):
        return field if key_of(field) == form.key else field.remove_metadata()
    is_in_named_zone = types.is_timestamp(kind) and kind.tz and not _PLAIN_ZONE.fullmatch(kind.tz)
    if field.metadata == MOMENTS.metadata or is_in_named_zone:
        return MOMENTS if "time" in form.types else None
    if field.metadata == ANY_VALUES.metadata or (types.is_nested(kind) and form is GEOJSON):
        return ANY_VALUES
    if types.is_string(kind) or types.is_large_string(kind) or types.is_null(kind):
        return pa.field("", pa.string() if types.is_null(kind) else kind)
    if types.is_integer(kind):
        is_held = types.is_signed_integer(kind) and kind.bit_width > 8
        return pa.field("", kind if is_held else _WIDER[kind.bit_width])
    for applies, name, stored in (
        (types.is_floating(kind), "real", kind),
        (types.is_boolean(kind), "boolean", kind),
        (types.is_date(kind), "date", pa.date32()),
        (types.is_timestamp(kind), "time", pa.timestamp("ms", getattr(kind, "tz", None))),
        (types.is_binary(kind) or types.is_large_binary(kind), "binary", kind),
    ):
        if applies and name in form.types:
            return pa.field("", stored)
    return None


def _values(values: pa.Array, field: pa.Field, form: Format, notify: Notify) -> pa.Array:
    kind, name = field.type, field.name
    if pa.types.is_dictionary(values.type):
        values = values.dictionary_decode()
    if pa.types.is_timestamp(kind) and values.type.unit in ("us", "ns"):
        shortened = values.cast(kind, safe=False)
        if not shortened.cast(values.type).equals(values):
            notify(f'Times in "{name}" were cut to the thousandths of a second that {form.name} holds.')
        values = shortened
    if values.type == pa.uint64() and kind == pa.int64() and _largest(values) > _LARGEST_INTEGER:
        raise FileError(f'"{name}" has integers too large for {form.name}. Write a .parquet or .csv')
    if values.type != kind:
        values = as_text(values) if kind == pa.string() else values.cast(kind)
    if form is SHAPEFILE and kind == pa.float64():
        sizes = abs(values.to_numpy(zero_copy_only=False))
        if (((sizes > 0) & (sizes < _SHAPEFILE_REALS[0])) | (sizes > _SHAPEFILE_REALS[1])).any():
            notify(f'Very small or large numbers in "{name}" lose digits in a {form.name}. {_KEPT_WHOLE}')
    is_text = kind in (pa.string(), pa.large_string())
    if form.text_bytes and is_text and _largest(pc.binary_length(values)) > form.text_bytes:
        notify(
            f'Text in "{name}" was cut to the {form.text_bytes} bytes that a {form.name} holds. {_KEPT_WHOLE}'
        )
        cut = pc.binary_slice(values.cast(pa.binary()), 0, form.text_bytes).to_pylist()
        values = pa.array([text if text is None else text.decode(errors="ignore") for text in cut], kind)
    return values
