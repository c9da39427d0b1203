"""Layers of GIS files, through GDAL, with their columns as the file has them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyproj
import shapely

from ...columns.headings import name_key
from ...columns.table import BATCH_ROWS, Notify, Rows, Table
from ...errors import FileError
from ..cells import ANY_VALUES, MOMENTS, as_key
from ..formats import GEOPACKAGE
from . import geojson, geopackage, shapefile
from .batches import explaining_faults, rows_of
from .dataset import Dataset
from .gps import users_columns

_NOT_THE_USERS = ("layer_styles", "route_points", "track_points")
_DATABASES = ("GPKG", "OpenFileGDB", "SQLite")
# What GDAL, QGIS and dls-gis call a key that they made up
_MADE_UP_KEYS = ("fid", "fid_2", "ogc_fid", "rowid")
_ISO_TIME = r"^\d{4}-\d\d-\d\dT\d\d:\d\d:[0-5]\d(?:\.\d{1,3})?(?P<zone>Z|[-+]\d\d:\d\d|)$"


class SeveralLayersError(FileError):
    """No layer was named, and more than one has features."""

    def __init__(self, label: str, layers: Sequence[str], with_shapes: Sequence[str]) -> None:
        super().__init__(f"{label} has several layers ({', '.join(layers)}). Choose one with --layer")
        self.with_shapes = with_shapes


class _Survey(NamedTuple):
    """What a first pass shows: the true number of features, whether their keys count from 1, time types."""

    size: int
    is_numbered: bool
    time_types: dict[str, Any]


def read_layer(
    paths: Sequence[Path],
    label: str,
    layer: str | None,
    encoding: str | None,
    stack: ExitStack,
    notify: Notify,
) -> Table:
    """The layer named, or the only one with features, of a file or of all in a zip. `stack` closes it."""
    with explaining_faults(label):
        datasets = [Dataset(path, label, encoding, stack, notify) for path in paths]
        dataset, name = _chosen_layer(datasets, label, layer)
        dataset.prepare(name)
        about = dataset.about(name)
        driver = about["driver"]
        key = about["fid_column"] if driver in _DATABASES else ""
        key = "" if key in about["fields"] else key  # as in a view, which lists it among its columns
        survey = _survey(dataset, name, about, key)
        has_key = bool(key) and not (survey.is_numbered and key.lower() in _MADE_UP_KEYS)
        meta, reader = stack.enter_context(dataset.batches(name, batch_size=BATCH_ROWS, return_fids=has_key))
        has_shapes = bool(meta["geometry_type"])
        # The shapes follow the columns, one of which may have the same name.
        width = len(meta["fields"]) + has_key
        fields, source = list(reader.schema)[:width], reader
        if driver in ("KML", "LIBKML", "GPX"):
            everything = reader.read_all()
            own = users_columns(dataset.path, driver, name, everything.select(range(width)))
            fields, width = list(own.schema), own.num_columns
            source = pa.table([*own.columns, everything.column(-1)], [*own.column_names, ""])
            source = source.to_batches(BATCH_ROWS)
        types = [_column_type(field, survey) for field in fields]
        batches = (
            (list(map(_typed, batch.columns, types)), batch.column(width) if has_shapes else None)
            for batch in source
        )
        # Other formats count deleted features, or keep a count that may be stale.
        promised = survey.size if driver == "FlatGeobuf" else 0
        table = Table(
            [field.name for field in fields],
            [as_key(types[0], str(GEOPACKAGE.key)), *types[1:]] if has_key else types,
            rows_of(batches, label, notify, promised),
            survey.size,
            crs=meta["crs"] and _defined(pyproj.CRS.from_user_input(meta["crs"])),
            geometry_type=meta["geometry_type"],
        )
        if driver == "GPKG":
            return geopackage.as_written(table, dataset.path, name, key)
        if driver == "ESRI Shapefile":
            return shapefile.as_written(table, dataset.path)
        if driver != "GeoJSON":
            return table
        table = geojson.as_written(table, dataset.path, notify)
        is_bare_list = str(table.geometry_type).startswith(("GeometryCollection", "MultiPoint"))
        return _by_member(table) if is_bare_list and table.row_count == 1 and not table.names else table


def _defined(crs: pyproj.CRS) -> pyproj.CRS | None:
    """A GeoPackage has stand-ins for a missing CRS."""
    return None if crs.name.lower().startswith("undefined") else crs


def _chosen_layer(datasets: Sequence[Dataset], label: str, wanted: str | None) -> tuple[Dataset, str]:
    found = [(dataset, name) for dataset in datasets for name in dataset.layer_names()]
    counts = Counter(name for _, name in found)
    layers = {
        name if counts[name] == 1 else f"{dataset.path.parent.name}/{dataset.path.name}/{name}": (
            dataset,
            name,
        )
        for dataset, name in found
    }
    if wanted is not None:
        matches = [wanted] if wanted in layers else [n for n in layers if name_key(n) == name_key(wanted)]
        if not matches:
            raise FileError(f"{label} has no layer {wanted!r}. Its layers are {', '.join(layers)}")
        return layers[matches[0]]
    own = [shown for shown, (_, name) in layers.items() if name not in _NOT_THE_USERS]
    filled = [shown for shown in own if len(own) > 1 and Dataset.has_features(*layers[shown])] or own[:1]
    if not filled:
        raise FileError(f"{label} is empty")
    if len(filled) > 1:
        raise SeveralLayersError(label, filled, [one for one in filled if Dataset.has_shapes(*layers[one])])
    return layers[filled[0]]


def _survey(dataset: Dataset, layer: str, about: Any, key: str) -> _Survey:
    times = [name for name, kind in zip(about["fields"], about["ogr_types"]) if kind == "OFTDateTime"]
    if not key and not times:
        return _Survey(about["features"], True, {})
    count, is_numbered = 0, True
    zones: dict[str, set[str | None]] = {name: set() for name in times}
    with dataset.batches(layer, columns=times, read_geometry=False, return_fids=True) as (_, reader):
        for batch in reader:
            keys = batch.column(0).to_numpy(zero_copy_only=False)
            is_numbered &= np.array_equal(keys, np.arange(len(batch)) + count + 1)
            count += len(batch)
            for name in times:
                zones[name] |= _zones(batch.column(name))
    count = max(count, about["features"]) if about["driver"] == "FlatGeobuf" else count
    return _Survey(count, is_numbered, {name: _time_type(found) for name, found in zones.items()})


def _zones(times: Any) -> set[str | None]:
    """The zones of ISO 8601 texts: empty where a time has none, and None for a text that is no time."""
    if pa.types.is_timestamp(times.type):  # from GDAL before 3.11
        return {times.type.tz or ""}
    times = times.drop_null()
    zones = set(pc.unique(pc.struct_field(pc.extract_regex(times, _ISO_TIME), [0])).to_pylist())
    try:
        times.cast(pa.timestamp("ms", None if zones == {""} else "UTC"))
    except pa.ArrowInvalid:
        zones.add(None)
    return zones


def _time_type(zones: Iterable[str | None]) -> Any:
    zone, *others = list(zones) or [""]
    return MOMENTS if others or zone is None else pa.timestamp("ms", {"": None, "Z": "UTC"}.get(zone, zone))


def _column_type(field: pa.Field, survey: _Survey) -> Any:
    metadata = field.metadata or {}
    if metadata.get(b"GDAL:OGR:type") == b"DateTime":
        return survey.time_types.get(field.name, MOMENTS)
    extension = (
        getattr(field.type, "extension_name", None) or metadata.get(b"ARROW:extension:name", b"").decode()
    )
    return ANY_VALUES if extension == "arrow.json" else field.type


def _typed(array: Any, kind: Any) -> Any:
    array = getattr(array, "storage", array)
    return array if isinstance(kind, pa.Field) or array.type == kind else array.cast(kind)


def _by_member(table: Table) -> Table:
    """GeoJSON that is only a collection of shapes has a row for each."""
    shapes = np.concatenate([shapely.get_parts(rows.shapes) for rows in table.batches])
    rows = Rows(range(1, len(shapes) + 1), [], shapes)
    return replace(table, batches=iter([rows] * bool(rows)), row_count=len(rows), geometry_type="Unknown")
