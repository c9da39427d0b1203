"""The parcels that a line or polygon crosses. A geometry library does the cutting, behind `UserShape`."""

from __future__ import annotations

from collections.abc import Sequence
from operator import itemgetter
from typing import Any, Protocol

import numpy as np

from ..geodesy.spheroid import Floats
from ..ground.model import Model
from ..shapes import measures, rings
from ..shapes.arrays import Polygon, Shapes
from ..survey import inverse
from ..survey.sheets import Bools
from . import area, text_columns
from .geocoding import geocode
from .text_columns import SEPARATOR

# Less than this is a touch, not a crossing: a centimetre, or a square metre.
_SHORTEST_M, _SMALLEST_HA = 0.01, 1e-4
# Sides longer than this are cut up before they are turned into degrees, so that they keep their course.
LONGEST_SIDE_M = 200.0
NO_SHAPE = "empty", "The row has no geometry"
A_POINT = "invalid", "A point has no length or area: use reverse geocoding"
UNPLACED = "outside", "The shape lies beyond the survey, or not in the system given"
NO_PARCEL = "outside", "It crosses no parcel: it lies outside the survey, or wholly on road allowances"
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
# Values by column, and under `parts` the subject's parts in the parcel
Row = dict[str, Any]


class UserShape(Protocol):
    """A user's line or polygon, in a model's degrees, with short sides."""

    @property
    def bounds(self) -> Sequence[float]:
        """West, south, east and north."""

    @property
    def is_line(self) -> bool: ...

    @property
    def paths(self) -> Sequence[Floats]:
        """A line's parts in order, or a polygon's shells."""

    def meets(self, shapes: Shapes) -> Bools: ...

    def clip(self, shapes: Shapes) -> Sequence[Sequence[Polygon]]:
        """For each shape, the parts of the subject within it. A line's part is a list of one path."""


def failure(status: str, note: str) -> list[Row]:
    """The one row of a feature that crosses no parcel."""
    return [{"dls_status": status, "dls_note": note, "dls_review": "", "parts": []}]


def crossings(model: Model, subject: UserShape, level: str, was_repaired: bool, datum_note: str) -> list[Row]:
    """A row for each parcel, in order along a line. What lies on road allowances is in none."""
    earth = measures.spheroid(model)
    found: dict[str, list[Polygon]] = {}
    for names, _ in area.by_bbox(model, subject.bounds, subject.meets).parcels(level):
        rows, shapes = rings.rings(model.land, model.land.pieces(names.parcels()))
        met = subject.meets(shapes)
        for legal, parts in zip(
            text_columns.legal(names.take(rows[met])).tolist(), subject.clip(shapes.take(met))
        ):
            found.setdefault(legal, []).extend(parts)
    if not found:
        return failure(*NO_PARCEL)

    route = _Route(model, subject.paths) if subject.is_line else None
    partly_outside = not inverse.find(model.land, *np.vstack(subject.paths).T).inside.all()
    remarks = [_PARTLY_OUTSIDE * partly_outside, _REPAIRED * was_repaired, datum_note]
    parcels = geocode(model, list(found)).results
    crossed = []
    said = zip(parcels.accuracy_m.tolist(), parcels.note.tolist(), parcels.columns()["dls_review"].tolist())
    for (legal, parts), (accuracy, note, flags) in zip(found.items(), said):
        note = SEPARATOR.join(filter(None, [note, *remarks]))
        row = {
            "dls_legal": legal,
            "dls_acc_m": accuracy,
            "dls_status": "ok",
            "dls_note": note,
            "dls_review": flags,
            "parts": parts,
        }
        if route is None:
            hectares = measures.polygons_ha(earth, parts)
            if hectares > _SMALLEST_HA:
                crossed.append({**row, "dls_ha": round(hectares, 4)})
        elif (metres := sum(measures.length_m(earth, part[0]) for part in parts)) > _SHORTEST_M:
            entry = min(route.entry_m(part[0]) for part in parts)
            crossed.append({**row, "dls_from_m": round(entry, 2), "dls_len_m": round(metres, 2)})
    if route is not None:
        crossed.sort(key=itemgetter("dls_from_m"))
        crossed = [{**row, "dls_order": order} for order, row in enumerate(crossed, start=1)]
    return crossed or failure(*NO_PARCEL)


class _Route:
    """Distances along a line."""

    def __init__(self, model: Model, paths: Sequence[Floats]) -> None:
        self._starts, self._ends = np.vstack([p[:-1] for p in paths]), np.vstack([p[1:] for p in paths])
        self._lengths = measures.distance_m(measures.spheroid(model), *self._starts.T, *self._ends.T)
        self._before = np.cumsum(self._lengths) - self._lengths
        self._low, self._high = (
            np.minimum(self._starts, self._ends) - 1e-9,
            np.maximum(self._starts, self._ends) + 1e-9,
        )

    def entry_m(self, part: Floats) -> float:
        """How far along a part of the line begins, whichever way round the part is given."""
        # A side's middle is on one stretch of the line only, even where the line closes or crosses itself.
        return min(self._end_m(*side) for side in (part[:2], part[:-3:-1]))

    def _end_m(self, end: Floats, next_vertex: Floats) -> float:
        middle = (end + next_vertex) / 2
        near = np.flatnonzero(
            ((self._low <= middle) & (middle <= self._high)).all(axis=1) & (self._lengths > 0)
        )
        if not near.size:
            near = np.flatnonzero(self._lengths > 0)
        step, offset = self._ends[near] - self._starts[near], middle - self._starts[near]
        share = np.clip((offset * step).sum(axis=1) / (step * step).sum(axis=1), 0, 1)
        best = np.round(np.hypot(*(offset - share[:, None] * step).T), 10).argmin()
        side = near[best]
        share_at_end = (end - self._starts[side]) @ step[best] / (step[best] @ step[best])
        return float(self._before[side] + np.clip(share_at_end, 0, 1) * self._lengths[side])
