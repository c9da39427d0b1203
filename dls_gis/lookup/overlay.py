"""The parcels that lines or polygons cross, for many features at once."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..datums.reference import Reference
from ..geodesy.spheroid import Floats
from ..ground.model import Model
from ..shapes import boxes, clipping, measures
from ..shapes.arrays import Shapes
from ..shapes.wkb import Paths
from ..survey import inverse
from ..survey.sheets import Bools, Ints
from . import area, notes, text_columns
from .kinds import nts_columns, nts_grid
from .kinds.sites import needs_ground
from .locating import locate_parcels
from .results import Column, Results
from .reversing import NTS
from .text_columns import NOTHING, SEPARATOR, Segment, TextColumn

# Less than this is a touch, not a crossing: a centimetre, or a square metre.
_SHORTEST_M, _SMALLEST_HA = 0.01, 1e-4
# Sides longer than this are cut up before they are turned into degrees, so that they keep their course.
LONGEST_SIDE_M = 200.0
# A door gives features with about this many vertices at a time, once their sides are cut up.
BATCH_VERTICES = 400_000
# Beyond this, a library's index of a polygon's sides pays.
_MOST_PLAIN_VERTICES = 400
# Parcels are first sought by boxes round so many sides of a line, or round such strips of a polygon.
_SIDES_TO_A_BOX, _STRIP_DEG = 6, 0.05
# By the code of a feature that gets no parcel: its status and note
_FAULTS = (
    ("empty", "The row has no geometry"),
    ("invalid", "A point has no length or area: use reverse geocoding"),
    ("outside", "The shape lies beyond the survey, or not in the system given"),
    ("outside", "It crosses no parcel: it lies outside the survey, or wholly on road allowances"),
    ("outside", "It crosses no NTS unit: it lies outside British Columbia, or not in the system given"),
)
_UNPLACED, _NO_PARCEL, _NO_UNIT = 2, 3, 4
_REPAIRED = "The polygon was invalid, and was repaired first"
_PARTLY_OUTSIDE = "Part of this feature lies outside the survey, and is in no row"

COLUMNS: dict[str, type] = {
    "dls_legal": str,
    "dls_order": int,
    "dls_from_m": float,
    "dls_len_m": float,
    "dls_ha": float,
    "dls_acc_m": float,
    "dls_status": str,
    "dls_note": str,
    "dls_review": str,
}
# A door's geometry library. It is given polygons, numbered by their `owner`, and parcels with the number of
# a polygon for each. It returns what each parcel holds of its polygon, with the parcel's place as `owner`.
Clip = Callable[[Paths, Shapes, Ints], Paths]


class Features(NamedTuple):
    """A user's features in their own coordinates, whose unit is `unit_m` long. Polygons must be valid.

    `dimension` is -1 for no shape, 0 for points, 1 for lines and 2 for polygons. A line's paths have no sign.
    """

    paths: Paths
    dimension: Ints
    was_repaired: Bools
    unit_m: float


class Crossings(NamedTuple):
    """Rows in the order of their `feature`, and their `parts` in the user's coordinates, by row.

    `dls_order` is 0 where it is to be null.
    """

    feature: Ints
    columns: dict[str, Column]
    parts: Paths


class _Parcels(NamedTuple):
    """Rings, the number of each one's parcel in the grid's order, and the results of some such numbers."""

    rings: Shapes
    number: Ints
    results: Callable[[Ints], Results]


class _Parts(NamedTuple):
    """Paths whose `owner` is their feature, each with its parcel's `number`.

    `size` is in metres or in hectares, which a hole takes away. `from_m` is how far along a line it begins.
    """

    paths: Paths
    number: Ints
    size: Floats
    from_m: Floats


def crossings(model: Model, reference: Reference, features: Features, level: str, clip: Clip) -> Crossings:
    """A row for each parcel, in order along a line. What lies on road allowances is in none."""
    paths, is_placed = _in_degrees(features, reference)
    parcels, parts = _cut(model, paths, level, clip)
    keys, crossing = np.unique((parts.paths.owner << 32) + parts.number, return_inverse=True)
    feature, number = np.divmod(keys, 1 << 32)
    size, from_m = np.zeros(len(keys)), np.full(len(keys), np.inf)
    size += np.bincount(crossing, parts.size, len(keys))
    np.minimum.at(from_m, crossing, np.round(parts.from_m, 2))
    kept = np.flatnonzero(size > np.where(features.dimension[feature] == 1, _SHORTEST_M, _SMALLEST_HA))
    kept = kept[np.lexsort([from_m[kept], feature[kept]])]

    # A feature with no parcel keeps a row.
    counts = np.bincount(feature[kept], minlength=len(is_placed))
    of_row = np.repeat(np.arange(len(counts)), np.maximum(counts, 1))
    is_ok = counts[of_row] > 0
    fault = np.where(is_placed, _NO_PARCEL, _UNPLACED) if level != NTS else np.full(len(counts), _NO_UNIT)
    fault = np.where(features.dimension < 1, features.dimension + 1, fault)
    said = notes.sentences(
        (_partly_outside(model, paths, level, len(counts))[of_row] & is_ok, _PARTLY_OUTSIDE),
        (features.was_repaired[of_row] & is_ok, _REPAIRED),
        (is_ok, reference.note),
    )
    columns = _results(parcels, number[kept], is_ok, fault[of_row], said).columns()
    columns |= _measures(of_row, is_ok, features.dimension[of_row] == 1, from_m[kept], size[kept])

    row = np.full(len(keys), NOTHING)
    row[kept] = np.flatnonzero(is_ok)
    order = np.argsort(row[crossing], kind="stable")
    shapes, owner, sign = parts.paths._replace(owner=row[crossing]).take(
        order[row[crossing][order] != NOTHING]
    )
    by_row = Paths(shapes.transformed(reference.from_model), owner, sign)
    return Crossings(of_row, {name: columns[name] for name in COLUMNS}, by_row)


def _measures(feature: Ints, is_ok: Bools, is_line: Bools, from_m: Floats, size: Floats) -> dict[str, Column]:
    """`from_m` and `size` are of the rows that are ok, and the rest of every row."""
    values = np.full((2, len(feature)), np.nan)
    values[:, is_ok] = from_m, size
    return {
        "dls_order": (np.arange(len(feature)) - feature.searchsorted(feature) + 1) * (is_ok & is_line),
        "dls_from_m": np.where(is_line, values[0], np.nan),
        "dls_len_m": np.where(is_line, np.round(values[1], 2), np.nan),
        "dls_ha": np.where(is_line, np.nan, np.round(values[1], 4)),
    }


def _cut(model: Model, paths: Paths, level: str, clip: Clip) -> tuple[_Parcels, _Parts]:
    """The parcels near some paths, and what each holds of them."""
    lines, polygons = paths.take(paths.sign == 0), paths.take(paths.sign != 0)
    side = boxes.sides_of(lines.shapes, np.arange(lines.shapes.size))[1]
    # A line along a parcel's very side may miss its box by rounding.
    line_boxes = boxes.of_sides(lines.shapes, side) + np.array([[-1], [-1], [1], [1]]) * 1e-8
    strip_shell, strips = _strips(polygons)
    first = np.flatnonzero((side % _SIDES_TO_A_BOX == 0) | (np.diff(side, prepend=-2) > 1))
    run_boxes = np.vstack(
        [np.minimum.reduceat(line_boxes[:2], first, 1), np.maximum.reduceat(line_boxes[2:], first, 1)]
    )
    parcels = _parcels_near(model, np.hstack([run_boxes, strips]), level)
    rings, bounds = parcels.rings, parcels.rings.bounds()

    box, ring = boxes.meeting(line_boxes, bounds)
    stretches = clipping.lines_within(lines.shapes, side[box], rings, ring)
    feature, from_m, length_m = _along(model, lines, stretches)
    real = np.flatnonzero(length_m > _SHORTEST_M / 10)

    strip, ring = boxes.meeting(strips, bounds)
    shell, ring = np.divmod(np.unique((strip_shell[strip] << 32) + ring), 1 << 32)
    pieces, pair, sign = _polygons_within(polygons, shell, rings, ring, clip)
    return parcels, _Parts(
        Paths(
            Shapes.joined([stretches.shapes.take(real), pieces]),
            np.append(feature[real], polygons.owner[shell[pair]]),
            np.append(np.zeros_like(real), sign),
        ),
        parcels.number[np.append(stretches.ring[real], ring[pair])],
        np.append(length_m[real], measures.areas_ha(measures.spheroid(model), pieces) * sign),
        np.append(from_m[real], np.zeros(len(pair))),
    )


def _in_degrees(features: Features, reference: Reference) -> tuple[Paths, Bools]:
    """The paths of the features that can be placed, with short sides, and which features those are."""
    is_placed = np.ones(len(features.dimension), dtype=bool)

    def within(paths: Paths, limit: float) -> Paths:
        is_placed[paths.owner[~(np.abs(paths.shapes.bounds()) <= limit).all(axis=0)]] = False
        return paths.take(is_placed[paths.owner])

    paths = within(features.paths, 1e15)
    shapes = paths.shapes.densified(LONGEST_SIDE_M / features.unit_m).transformed(reference.to_model)
    return within(paths._replace(shapes=shapes), 180), is_placed


def _strips(polygons: Paths) -> tuple[Ints, Floats]:
    """Boxes that cover each shell closely, even one that is long and slanting, and the shell of each."""
    shells = np.flatnonzero(polygons.sign > 0)
    shell, strips = boxes.strips(polygons.shapes.take(shells), _STRIP_DEG)
    return shells[shell], strips


def _parcels_near(model: Model, bounds: Floats, level: str) -> _Parcels:
    if level == NTS:
        if model.datum == "1908":
            raise needs_ground("NTS units")
        _, column, row = nts_grid.meeting(bounds)
        row, column = np.divmod(np.unique(row * nts_grid.COLUMNS[1] + column), nts_grid.COLUMNS[1])

        def of_units(some: Ints) -> Results:
            numbers = nts_grid.Numbers.at(column[some], row[some])
            return nts_columns.Units(some, numbers, some < 0).results()

        return _Parcels(nts_grid.quarter_units(column, row), np.arange(len(row)), of_units)

    names, number, rings = area.parcels_near(model, bounds, level)

    def of_parcels(some: Ints) -> Results:
        found, size = locate_parcels(model, names.take(some).parcels()), len(some)
        legal, said = text_columns.legal(names.take(some)), TextColumn(found.notes, trim=True)
        return Results(
            legal, found.lon, found.lat, found.accuracy_m, np.full(size, notes.OK), said, found.review
        )

    return _Parcels(rings, number, of_parcels)


def _polygons_within(polygons: Paths, shell: Ints, rings: Shapes, ring: Ints, clip: Clip) -> Paths:
    """What each `ring` holds of the polygon of its `shell`, with the pair's place as owner."""
    is_plain = (np.append(polygons.sign[1:], 1) > 0) & (polygons.shapes.counts <= _MOST_PLAIN_VERTICES)
    is_plain = is_plain[shell] & clipping.are_convex_quadrangles(rings)[ring]
    plain = np.flatnonzero(is_plain)
    shapes, whole, split = clipping.polygons_within(polygons.shapes, shell[plain], rings, ring[plain])
    is_plain[plain[split]] = False
    found, rest = Paths(shapes, plain[whole], np.ones_like(whole)), np.flatnonzero(~is_plain)
    if not rest.size:
        return found
    wanted, which = np.unique(shell[rest], return_inverse=True)
    of_path = np.flatnonzero(polygons.sign > 0)[np.cumsum(polygons.sign > 0) - 1]
    own = polygons._replace(owner=wanted.searchsorted(of_path)).take(np.isin(of_path, wanted))
    cut = clip(own, rings.take(ring[rest]), which)
    owner, sign = np.append(found.owner, rest[cut.owner]), np.append(found.sign, cut.sign)
    return Paths(Shapes.joined([found.shapes, cut.shapes]), owner, sign)


def _along(model: Model, lines: Paths, stretches: clipping.Stretches) -> tuple[Ints, Floats, Floats]:
    """Each stretch's feature, the metres along it to the stretch, and the stretch's length."""
    x, y, starts = lines.shapes.x, lines.shapes.y, lines.shapes.starts
    steps = measures.distance_m(measures.spheroid(model), x[:-1], y[:-1], x[1:], y[1:])
    steps[starts[1:-1] - 1] = 0  # from one path to the next
    reached = np.append(0, np.cumsum(steps))
    feature = lines.owner[starts.searchsorted(stretches.start, side="right") - 1]
    start, end = (np.interp(at, np.arange(len(reached)), reached) for at in (stretches.start, stretches.end))
    return feature, start - reached[starts[lines.owner.searchsorted(feature)]], end - start


def _partly_outside(model: Model, paths: Paths, level: str, size: int) -> Bools:
    x, y = paths.shapes.x, paths.shapes.y
    inside = nts_grid.covers(*nts_grid.place_of(x, y)) if level == NTS else inverse.holds(model.land, x, y)
    return np.asarray(np.bincount(np.repeat(paths.owner, paths.shapes.counts)[~inside], minlength=size) > 0)


def _results(parcels: _Parcels, number: Ints, is_ok: Bools, fault: Ints, said: list[Segment]) -> Results:
    """Of the parcels of the rows that are ok, and of the `fault` of the others."""
    fault, none = fault[~is_ok], np.full((~is_ok).sum(), np.nan)
    statuses = np.array([notes.STATUSES.index(status) for status, _ in _FAULTS])
    why = text_columns.coded([note + SEPARATOR for _, note in _FAULTS], fault)
    failed = Results(TextColumn([]), none, none, none, statuses[fault], why, np.zeros_like(fault))
    results = Results.merged(
        [(np.flatnonzero(is_ok), parcels.results(number)), (np.flatnonzero(~is_ok), failed)]
    )
    return results._replace(note=TextColumn([*results.note.segments, *said], trim=True))
