"""The parcels that a line or polygon crosses. A geometry library does the cutting, behind `Subject`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np

from ..geodesy.spheroid import Floats
from ..ground.model import Model
from ..survey import inverse
from ..survey.sheets import Bools
from . import area, layers, measures
from .geocoding import geocode_texts
from .schema import layer_name
from .shapes import Polygon, Shapes
from .texts import SEPARATOR

# Less than this is a touch, not a crossing: a centimetre, or a square metre.
_SHORTEST_M, _SMALLEST_HA = 0.01, 1e-4
# Sides longer than this are cut up before they are turned into degrees, so that they keep their course.
LONGEST_SIDE_M = 200.0
NO_PARCEL = "It crosses no parcel: it lies outside the survey, or wholly on road allowances"
_PARTLY_OUTSIDE = "Part of this feature lies outside the survey, and is in no row"


class Subject(Protocol):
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


class Crossing(NamedTuple):
    """`size` is a line's metres or a polygon's hectares in the parcel. A line enters at `start_m`."""

    legal: str
    parts: list[Polygon]
    size: float
    start_m: float | None
    accuracy_m: float
    note: str


def crossings(model: Model, subject: Subject, level: str) -> list[Crossing]:
    """A row for each parcel, in order along a line. What lies on road allowances is in none."""
    earth = measures.spheroid(model)
    found: dict[str, tuple[list[Polygon], float]] = {}
    for batch in layers.batches(model, area.by_bbox(model, subject.bounds, subject.meets), layer_name(level)):
        columns: Any = batch.columns
        rows = zip(columns["legal"].tolist(), subject.clip(batch.shapes), columns["accuracy_m"].tolist())
        for legal, parts, accuracy in rows:
            found.setdefault(legal, ([], accuracy))[0].extend(parts)

    route = _Route(model, subject.paths) if subject.is_line and found else None
    notes = geocode_texts(model, list(found)).results.note.tolist()
    if found and not inverse.find(model.land, *np.vstack(subject.paths).T).inside.all():
        notes = [SEPARATOR.join(filter(None, [note, _PARTLY_OUTSIDE])) for note in notes]
    results = []
    for (legal, (parts, accuracy)), note in zip(found.items(), notes):
        size = (
            sum(measures.length_m(earth, part[0]) for part in parts)
            if route
            else measures.polygons_ha(earth, parts)
        )
        if size > (_SHORTEST_M if route else _SMALLEST_HA):
            start = min(route.entry_m(part[0]) for part in parts) if route else None
            results.append(Crossing(legal, parts, size, start, accuracy, note))
    return sorted(results, key=lambda crossing: crossing.start_m or 0)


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
