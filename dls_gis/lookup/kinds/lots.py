"""River, parish and settlement lots, placed from the province's file that a calibrated model keeps."""

from __future__ import annotations

import difflib
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...errors import DLSError, InvalidError, NotDLSError
from ...geodesy.spheroid import GRS_1980_M, Floats
from ...ground.lots import HOLE, POINT
from ...ground.model import Model
from ...legal import review
from ...legal.description import Description
from ...legal.grammar.clean import clean, upper
from ...shapes import boxes, measures
from ...shapes.arrays import POLYGON, Polygon, Shapes
from ...survey.sheets import Bools, Ints
from .. import notes, text_columns
from ..results import Results
from ..text_columns import NOTHING, SEPARATOR, TextColumn
from .lot_text import Lot, find, leading_number, place_key
from .protocol import Site
from .sites import together

__all__ = ["WHAT", "find", "named_at", "one_lot", "place", "written_as_section"]

WHAT = "a river lot or parish lot, which only a model made from its province's file can place"
# No check of it is at hand: this is the allowance for a province's parcel map.
ACCURACY_M = 5.0

_NO_LOTS = (
    "Lots follow no formula, and this model has none. Download Manitoba's free Original Survey Legal "
    "Descriptions from the province's geoportal, or any layer of named lots. Then run "
    "dls-gis calibrate FILE -o lots.dlsmodel (in QGIS, dls:calibrate), and choose that model"
)
_ONLY_A_POINT = "The model has a point for this lot, and not its outline"
_AS_SECTION = re.compile(r" *\d{1,4}[A-Z]?-\d{1,3}-\d\d?[- ]?[WE](?:1M?|PM) *", re.IGNORECASE)
_NOT_THE_SECTION = "Taken as the lot that the province writes this way: for the section, write Sec before it"


class _Index(NamedTuple):
    """By `place_key`, then type and number: the paths of a lot. `names` are by the model's own numbers."""

    paths: dict[str, dict[tuple[str, str], list[int]]]
    places: dict[str, str]
    names: list[str]
    is_read: Bools
    shapes: Shapes
    bounds: Floats


@lru_cache(maxsize=4)
def _index(model: Model) -> _Index:
    lots = model.lots
    shapes = Shapes(POLYGON, lots.lon, lots.lat, lots.starts)
    index = _Index({}, {}, list(lots.names), np.zeros(len(lots.names), dtype=bool), shapes, shapes.bounds())
    starts = lots.owner.searchsorted(np.arange(len(lots.names) + 1)).tolist()
    for number, name in enumerate(lots.names):
        lot = one_lot(name)
        if lot:
            key, index.names[number] = place_key(lot.place), str(lot)
            own = index.paths.setdefault(key, {}).setdefault((lot.type, lot.number), [])
            own += range(starts[number], starts[number + 1])
            index.places[key], index.is_read[number] = lot.place, True
    return index


def one_lot(name: str) -> Lot | None:
    """What a file's name for a lot means, if it can be read."""
    mention = find(upper(clean(name)), None)
    lots = mention.names if mention and isinstance(mention.names, tuple) else ()
    return lots[0] if len(lots) == 1 and isinstance(lots[0], Lot) and not lots[0].last else None


def place(model: Model, names: Sequence[Lot]) -> list[Site | DLSError]:
    if not model.lots.names:
        return [NotDLSError(_NO_LOTS)] * len(names)
    return [_placed(model, _index(model), name) for name in names]


def _placed(model: Model, index: _Index, lot: Lot) -> Site | DLSError:
    """The numbers of a run need not all be lots: many parishes have the odd ones across the river."""
    held = index.paths.get(place_key(lot.place), {})
    if not lot.last:
        paths = held.get((lot.type, lot.number))
        return _site(model, index.shapes, paths) if paths else _lacking(index, lot)
    first, last = ((leading_number(number), number) for number in (lot.number, lot.last))
    run = sorted((leading_number(number), number) for kind, number in held if kind == lot.type)
    numbers = [one[1] for one in run if first <= one <= last]
    if not numbers:
        return _lacking(index, lot)
    site = together(model, [_site(model, index.shapes, held[lot.type, number]) for number in numbers])
    if len({*map(leading_number, numbers)}) > last[0] - first[0]:
        return site
    lacks_end = not {lot.number, lot.last} <= {*numbers}
    said = f"Of this run, the model has only lots {', '.join(numbers)}"
    return site._replace(notes=(*site.notes, said), review=(*site.review, *[review.UNREAD] * lacks_end))


def _lacking(index: _Index, lot: Lot) -> DLSError:
    key = place_key(lot.place)
    if key in index.paths:
        like = [
            str(Lot(kind, number, index.places[key]))
            for kind, number in index.paths[key]
            if number == lot.number or leading_number(number) == leading_number(lot.number) > 0
        ]
        if like:
            return InvalidError(f"The model has no lot {lot}, but it has {', '.join(like[:5])}")
        return InvalidError(f"The model has no lot {lot}")
    like = [] if key[0].isdigit() else difflib.get_close_matches(key, index.places, 3, 0.75)
    if named := ", ".join(index.places[each] for each in like):
        return InvalidError(f"The model has no lots in {lot.place}, but it has some in {named}")
    return InvalidError(
        f"The model has no lots in {lot.place}: check the name, or calibrate from another file"
    )


def _site(model: Model, shapes: Shapes, paths: list[int]) -> Site:
    polygons: list[Polygon] = []
    points = []
    for sign, path in zip(model.lots.sign[paths].tolist(), shapes.take(np.array(paths)).paths()):
        if sign == POINT:
            points.append(Site(float(path[0, 0]), float(path[0, 1]), ACCURACY_M, notes=(_ONLY_A_POINT,)))
        elif sign == HOLE and polygons:
            polygons[-1].append(path)
        else:
            polygons.append([path])
    if not polygons:
        return together(model, points)
    largest = max(polygons, key=lambda polygon: measures.polygons_ha(GRS_1980_M, [polygon]))
    return Site(*_inner_point(largest), ACCURACY_M, polygons)


def _inner_point(polygon: Polygon) -> tuple[float, float]:
    """The middle of the widest stretch of a polygon, on the parallel through the middle of its bounds."""
    lat = (polygon[0][:, 1].min() + polygon[0][:, 1].max()) / 2
    start, end = np.vstack([ring[:-1] for ring in polygon]), np.vstack([ring[1:] for ring in polygon])
    crosses = (start[:, 1] <= lat) != (end[:, 1] <= lat)
    start, step = start[crosses], (end - start)[crosses]
    lon = np.sort(start[:, 0] + (lat - start[:, 1]) / step[:, 1] * step[:, 0])
    if len(lon) < 2:
        return float(polygon[0][0, 0]), float(lat)
    widest = 2 * int((lon[1::2] - lon[:-1:2]).argmax())
    return float(lon[widest : widest + 2].mean()), float(lat)


def written_as_section(model: Model, cell: object) -> Description | None:
    """The lot in a township that a text such as `10-54-27W1` names, if the model has it."""
    text = cell.text if isinstance(cell, Description) else cell
    if not isinstance(text, str) or not _AS_SECTION.fullmatch(text):
        return None
    lot = one_lot(f"Lot {text}")
    if not lot or (lot.type, lot.number) not in _index(model).paths.get(lot.place, ()):
        return None
    return Description((), text, (_NOT_THE_SECTION,), review=(review.ASSUMED,), others=(lot,))


def named_at(model: Model, lon: Floats, lat: Floats, on_grid: Results, lead: TextColumn) -> Results:
    """With its lot for each point, in NAD83, that a lot's outline holds. `lead` are notes that stay."""
    names, lot = _index(model).names, _holding(model, lon, lat)
    rows, others = np.flatnonzero(lot != NOTHING), np.flatnonzero(lot == NOTHING)
    if not rows.size:
        return on_grid
    lon, lat, lot, size = lon[rows], lat[rows], lot[rows], len(rows)
    beside = np.full(size, NOTHING)
    step = np.degrees(
        ACCURACY_M / np.array([GRS_1980_M.parallel_radius(lat), GRS_1980_M.meridian_radius(lat)])
    )
    for east, north in ((1, 0), (0, 1), (-1, 0), (0, -1)):
        there = _holding(model, lon + east * step[0], lat + north * step[1])
        beside = np.where((there != lot) & (there != NOTHING), there, beside)
    near = np.flatnonzero(beside != NOTHING)
    parcels = on_grid.legal.take(rows).tolist()
    said = [
        parcel and f"On the township grid, which lots replace here, it is in {parcel}" + SEPARATOR
        for parcel in parcels
    ]
    segments = [
        *lead.take(rows).segments,
        *notes.near_edge([(near, text_columns.coded(names, beside[near]))], size).segments,
        *text_columns.coded(said, np.arange(size)).segments,
    ]
    in_lots = on_grid.take(rows)._replace(
        legal=text_columns.coded(names, lot),
        accuracy_m=np.full(size, ACCURACY_M),
        status=np.full(size, notes.OK),
        note=TextColumn(segments, trim=True),
        review=np.zeros_like(lot),
    )
    return Results.merged([(others, on_grid.take(others)), (rows, in_lots)])


def _holding(model: Model, lon: Floats, lat: Floats) -> Ints:
    """The number of a lot that holds each point, or `NOTHING`."""
    lots, index, found = model.lots, _index(model), np.full(len(lon), NOTHING)
    rings = np.flatnonzero((lots.sign != POINT) & index.is_read[lots.owner])
    point, ring = boxes.meeting(np.array([lon, lat, lon, lat]), index.bounds[:, rings])
    held = boxes.hold(index.shapes, rings[ring], lon[point], lat[point])
    point, ring = point[held], rings[ring[held]]
    pairs, pair = np.unique(point * len(lots.names) + lots.owner[ring], return_inverse=True)
    point, lot = np.divmod(pairs[np.bincount(pair, lots.sign[ring], len(pairs)) > 0], len(lots.names))
    found[point] = lot
    return found
