"""A user's layer or table as the entries of a printed map, in the model's degrees."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from qgis.core import QgsGeometry, QgsRectangle, QgsSpatialIndex

from .. import compat, flags
from ..dls_gis.columns.conversion import Conversion, Settings, choose_source
from ..dls_gis.columns.finding import Hints, plausible_sources
from ..dls_gis.columns.joining import earlier_results
from ..dls_gis.columns.source import Source
from ..dls_gis.columns.table import Notify, Rows, Table, cell_text
from ..dls_gis.datums.reference import NATIVE, Reference
from ..dls_gis.errors import DLSError
from ..dls_gis.geodesy.spheroid import Floats
from ..dls_gis.geodesy.units import ACRE_M2, HECTARE_M2
from ..dls_gis.ground.model import Model
from ..dls_gis.legal import review
from ..dls_gis.lookup.geocoding import geocode
from ..dls_gis.lookup.kinds.reading import ALL
from ..dls_gis.shapes import measures
from ..dls_gis.shapes.arrays import LINE, Shapes
from ..dls_gis.shapes.wkb import read_wkb
from ..i18n import tr
from ..processing import geometry
from ..tables import finding
from ..tables.given import Given, Progress

_SAME_PLACE_DEG = 3e-5


class Entry(NamedTuple):
    """`land` is a polygon, and `mark` the user's own point or line. A row that was not placed has neither.

    `is_named` is False where `legal` is only the quarter at the middle of the user's shape.
    """

    row: int
    legal: str
    is_named: bool
    name: str
    group: str
    flags: tuple[str, ...]
    acres: float | None
    land: QgsGeometry | None
    mark: QgsGeometry | None

    @property
    def shape(self) -> QgsGeometry | None:
        return self.mark if self.land is None else self.land


def read_entries(
    given: Given, settings: Settings, name_column: int, group_column: int, progress: Progress, notify: Notify
) -> list[Entry]:
    """A column that was not chosen is -1."""
    if not len(given.first):
        raise DLSError(tr("The layer has no rows, so there is nothing to print"))
    table, conversion = given.table, _conversion(given, replace(settings, level="quarter", kinds=ALL))
    if "dls_legal" not in table.names:
        conversion.tell(notify)
    reference = given.geometry.reference()
    ours = [place for place, name in enumerate(table.names) if name in ("dls_legal", "dls_review")]
    places = {*finding.places_read(given, conversion.source), *ours, name_column, group_column}
    entries: list[Entry] = []
    for rows, _ in given.chunks(places, True, progress):
        names, groups = (
            [(cell_text(cell) or "").strip() for cell in rows.columns[at]] if at >= 0 else [""] * len(rows)
            for at in (name_column, group_column)
        )
        entries += _entries(table, rows, conversion, reference, names, groups)
    return [entry._replace(row=number) for number, entry in enumerate(entries, 1)]


def _conversion(given: Given, settings: Settings) -> Conversion:
    """Descriptions name a row best, and its coordinates are the next best."""
    table, hints = given.table, Hints(wants_descriptions=True)
    if "dls_legal" not in table.names and not table.geometry_type:
        with finding.in_plain_words(table.names):
            source = choose_source(table, given.first, hints, settings, given.geometry)
        return finding.conversion(given, source, settings)
    sources = plausible_sources(table, given.first, hints, earlier_results(table.names))
    last = Source({"description": table.names.index("dls_legal")} if "dls_legal" in table.names else {})
    return finding.conversion(given, next((one for one in sources if one.gives_descriptions), last), settings)


def _entries(
    table: Table,
    rows: Rows,
    conversion: Conversion,
    reference: Reference,
    names: list[str],
    groups: list[str],
) -> list[Entry]:
    model, source = conversion.settings.model, conversion.source
    own = [None] * len(rows) if rows.shapes is None else _in_degrees(rows.shapes, reference)
    if "dls_legal" in table.names:
        # An earlier run may have been given a meridian, or have had its rows mended.
        by_name = dict(zip(table.names, rows.columns))
        legal = [cell_text(cell) or "" for cell in by_name["dls_legal"]]
        raised = list(map(flags.of_cell, by_name.get("dls_review", [""] * len(rows))))
    else:
        done = conversion.convert(rows)
        legal, raised = done.results.legal.tolist(), list(map(review.of_bits, done.results.review.tolist()))
        if rows.shapes is None and done.points is not None:
            points = geometry.points(*conversion.output.from_datum(done.results.lon, done.results.lat))
            own = [point if text else None for text, point in zip(legal, points)]
    is_named = "dls_legal" in table.names or source.gives_descriptions

    is_land = [shape is not None and geometry.kind_of(shape) == compat.POLYGONS for shape in own]
    wanted = [text if is_named and not drawn else "" for text, drawn in zip(legal, is_land)]
    outlines: Sequence[bytes | None] = [None] * len(rows)
    if any(wanted):
        outlines = geocode(model, wanted, kinds=ALL).polygons(model, NATIVE.from_model)
    lands = [
        shape if drawn else geometry.outline(wkb) if wkb else None
        for shape, drawn, wkb in zip(own, is_land, outlines)
    ]
    marks = [
        None if drawn or _is_middle(shape, land) else shape for shape, land, drawn in zip(own, lands, is_land)
    ]
    acres = [None if land is None else area for land, area in zip(lands, acres_of(model, lands).tolist())]
    texts = [text or _as_written(rows, source, row) for row, text in enumerate(legal)]
    return list(
        map(Entry, rows.numbers, texts, [is_named] * len(rows), names, groups, raised, acres, lands, marks)
    )


def _is_middle(shape: QgsGeometry | None, land: QgsGeometry | None) -> bool:
    """A point that was made from its description adds nothing to the parcel."""
    if shape is None or land is None or shape.type() != compat.POINTS:
        return False
    return bool(shape.distance(land.centroid()) < _SAME_PLACE_DEG)


def _as_written(rows: Rows, source: Source, row: int) -> str:
    return " ".join(cell_text(rows.columns[at][row]) or "" for at in source.columns.values()).strip()


def _in_degrees(shapes: Sequence[QgsGeometry | None], reference: Reference) -> list[QgsGeometry | None]:
    """All at once. Parcels and fields have sides too short to bend."""
    flat = [QgsGeometry() if shape is None else geometry.without_curves(shape) for shape in shapes]
    kinds = list(map(geometry.kind_of, flat))
    parts = list(map(geometry.parts, flat, kinds))
    paths = [path for shape in parts for part in shape for path in part]
    moved = iter(Shapes.of_paths(LINE, paths).transformed(reference.to_model).paths())
    placed: list[QgsGeometry | None] = []
    for shape, kind in zip(parts, kinds):
        in_degrees = [[next(moved) for _ in part] for part in shape]
        is_placed = shape and all((np.abs(path) <= (180, 90)).all() for part in in_degrees for path in part)
        placed.append(geometry.assembled(in_degrees, kind) if is_placed else None)
    return placed


def acres_of(model: Model, lands: Sequence[QgsGeometry | None]) -> Floats:
    paths = read_wkb(None if land is None else bytes(land.asWkb()) for land in lands)
    hectares = measures.areas_ha(measures.spheroid(model), paths.shapes) * paths.sign
    return np.bincount(paths.owner, hectares, len(lands)) * HECTARE_M2 / ACRE_M2


def acres_together(model: Model, entries: Sequence[Entry], check: Callable[[], None]) -> float:
    """Land that several rows name is counted once. `check` may raise, to stop."""
    lands = list(
        {bytes(entry.land.asWkb()): entry.land for entry in entries if entry.land is not None}.values()
    )
    joined = []
    for group in _touching([land.boundingBox() for land in lands]):
        check()
        members = [lands[place] for place in group]
        union = (
            members[0]
            if len(members) == 1
            else QgsGeometry.unaryUnion([land.makeValid() for land in members])
        )
        joined += members if union.isEmpty() else [union]
    return float(acres_of(model, joined).sum())


def _touching(boxes: Sequence[QgsRectangle]) -> Iterator[list[int]]:
    """Groups of boxes that meet. One union of a province's parcels could not be stopped."""
    index = QgsSpatialIndex()
    if not all(map(index.addFeature, range(len(boxes)), boxes)):
        yield list(range(len(boxes)))
        return
    left = set(range(len(boxes)))
    while left:
        group = [left.pop()]
        for member in group:
            near = left.intersection(index.intersects(boxes[member]))
            left -= near
            group += near
        yield group
