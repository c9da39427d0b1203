"""The layers of a printed map, written to one GeoPackage. This runs off the interface's thread."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem, QgsFeature, QgsGeometry, QgsRectangle

from .. import compat
from ..dls_gis.ground.model import Model
from ..dls_gis.layers import grid_layers, schema
from ..dls_gis.layers.road_labels import road_labels
from ..dls_gis.legal.parcel import Parcel
from ..dls_gis.lookup import area
from ..dls_gis.lookup.results import cells
from ..dls_gis.shapes.arrays import Shapes
from ..dls_gis.survey.sheets import Bools
from ..i18n import said
from ..layer_files import write_layer
from ..processing import geometry
from ..processing.columns import feature, fields_of
from .holdings import Entry
from .listing import MOST_ROWS, Listing, parcels_of
from .pages import Map

# The smallest scale at which each of the survey's layers is drawn
FARTHEST = {
    "road_names": 700_000,
    "lines": 100_000_000,
    "townships": 3_000_000,
    "quarters": 110_000,
    "sections": 520_000,
    "road_allowances": 110_000,
}
_ENTRY_FIELDS = {
    "number": int,
    "legal": str,
    "short": str,
    "name": str,
    "kind": str,
    "to_check": int,
    "acres": float,
}


def write_entries(path: Path, crs: QgsCoordinateReferenceSystem, entries: Sequence[Entry]) -> list[str]:
    """Gives the names of the layers, the uppermost first."""
    marks = [(entry, entry.mark) for entry in entries if entry.mark is not None]
    layers = {
        ("points", "MultiPoint"): [each for each in marks if each[1].type() == compat.POINTS],
        ("routes", "MultiLineString"): [each for each in marks if each[1].type() == compat.LINES],
        # The largest lie lowest.
        ("parcels", "MultiPolygon"): [
            (entry, entry.land)
            for entry in sorted(entries, key=lambda e: -(e.acres or 0))
            if entry.land is not None
        ],
    }
    for (name, kind), members in layers.items():
        rows = [
            feature(
                [
                    entry.row,
                    entry.legal,
                    _short(entry) if len(entries) <= MOST_ROWS else "",
                    entry.name,
                    entry.group,
                    int(bool(entry.flags)),
                    entry.acres,
                ],
                QgsGeometry.collectGeometry([shape]),
            )
            for entry, shape in members
        ]
        if rows:
            write_layer(path, name, fields_of(_ENTRY_FIELDS), kind, crs, [rows])
    return [name for (name, _), members in layers.items() if members]


def write_listing(path: Path, listing: Listing) -> None:
    fields = fields_of({f"column_{place}": str for place in range(len(listing.columns))})
    rows = [feature(list(row), None) for row in zip(*(column.cells for column in listing.columns))]
    write_layer(path, "listing", fields, "NoGeometry", QgsCoordinateReferenceSystem(), [rows])


def write_grid(
    path: Path,
    crs: QgsCoordinateReferenceSystem,
    model: Model,
    maps: Sequence[Map],
    check: Callable[[], None],
) -> list[str]:
    """Each layer covers the maps that are large enough to show it. `check` may raise, to stop."""
    written = []
    for name, farthest in FARTHEST.items():
        boxes = np.array([one.bounds() for one in maps if one.scale <= farthest])
        if not boxes.size:
            continue

        def keep(shapes: Shapes, boxes: Sequence[Sequence[float]] = boxes.tolist()) -> Bools:
            check()
            return np.asarray(np.logical_or.reduce([shapes.meet(box) for box in boxes]))

        shown = area.by_bbox(model, (*boxes[:, :2].min(axis=0), *boxes[:, 2:].max(axis=0)), keep)
        if not shown.townships.size:
            continue
        if name == "road_names":
            roads = [_roads(model, boxes.tolist())]
            write_layer(path, name, fields_of({"name": str, "is_main": int}), "LineString", crs, roads)
        else:
            layer, batches = schema.LAYERS[name], grid_layers.batches(model, shown, name, geometry.subtract)
            write_layer(path, name, fields_of(layer.fields), layer.geometry_type, crs, _features(batches))
        written.append(name)
    return written


def _roads(model: Model, boxes: Sequence[Sequence[float]]) -> list[QgsFeature]:
    """A line to carry each road's name, as its signs have it. A map within another needs none of its own."""
    frames = [QgsRectangle(*box) for box in boxes]
    return [
        feature([road.name, int(road.is_township_side)], QgsGeometry(geometry.line(np.array(road.places))))
        for box, frame in zip(boxes, frames)
        if not any(other is not frame and other.contains(frame) for other in frames)
        for road in road_labels(model, box)
        if len(road.places) > 1
    ]


def _features(batches: Iterator[schema.Batch]) -> Iterator[list[QgsFeature]]:
    for batch in batches:
        columns = {name: cells(column) for name, column in batch.columns.items()}
        if "name" in columns:
            columns["name"] = [said(name) for name in columns["name"]]
        yield list(map(feature, map(list, zip(*columns.values())), geometry.geometries(batch.shapes)))


def _short(entry: Entry) -> str:
    """As a farmer names it, such as `NE 16`: the map itself shows the township."""

    def within_township(parcel: Parcel) -> str:
        lsd = [f"LSD {parcel.lsd},"] if parcel.lsd else []
        parts = [part.replace("2", "½") for part in parcel.parts]
        if not parcel.section:
            return str(parcel)
        return " ".join([*(parts + lsd or ["Sec"]), f"{parcel.section}{parcel.section_letter}"])

    parcels = parcels_of(entry)
    if not entry.is_named or len(parcels) > 2 or (not parcels and len(entry.legal) > 20):
        return ""
    return " + ".join(map(within_township, parcels)) or entry.legal
