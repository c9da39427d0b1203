"""Descriptions beside their points: how far apart they are, and the one slip that would explain it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..datums.reference import FITTED_NAD27, NATIVE, Reference
from ..geodesy.spheroid import Floats
from ..ground.model import Model
from ..legal import review
from ..legal.cells import finest_level, shapes_of
from ..legal.description import Description
from ..legal.parcel import LEVELS, Parcel
from ..shapes import gaps, measures
from ..shapes.wkb import Paths, read_wkb
from ..survey import inverse
from ..survey.sheets import Bools
from . import notes, text_columns
from .geocoding import Geocoded, geocode
from .results import Column, Faults, Results
from .reversing import NTS, reverse_points
from .slips import of_points, of_texts
from .slips.of_points import UNKNOWN

COLUMNS: dict[str, type] = {"dls_off_m": float, "dls_at": str, "dls_cause": str}

_ROAD_M = 30.2  # a chain and a half, the widest allowance
_METRES_PER_DEG = 111_200.0
_SLIPS = {
    of_texts.MERIDIAN: "With another meridian, it lies in {}",
    of_texts.TOWNSHIP: "With another township, it lies in {}",
    of_texts.RANGE: "With another range, it lies in {}",
    of_texts.SECTION: "With another section, it lies in {}",
    of_texts.PART: "With another part of the section, it lies in {}",
    of_texts.SWAPPED: "With two numbers changing places, it lies in {}",
}
_BESIDE = "The point is on the road allowance beside the parcel"
_NO_POINT = "The row has no point, so it was not checked"
_UNREAD_POINT = "The row's point cannot be read, so it was not checked"
_MIDDLE = "The shape is not a point, so a point on its middle was checked"


class Points(NamedTuple):
    """A user's coordinates in their `system`, which are NaN where a row has none, or has one of the `faults`.

    `of_shape` marks those that stand for a line or a polygon.
    """

    x: Floats
    y: Floats
    system: Reference = NATIVE
    of_shape: Bools | None = None
    faults: Faults | None = None

    def on_model(self) -> tuple[Floats, Floats]:
        return self.system.to_model(self.x, self.y)


class Checked(NamedTuple):
    """`results` are the texts', with what the check found. `gaps` has the spot nearest to each point."""

    results: Results
    gaps: gaps.Gaps
    at: list[str]
    cause: list[str]

    def columns(self) -> dict[str, Column]:
        rows = np.arange(len(self.at))
        at = text_columns.coded(self.at, rows)._replace(blank_is_null=True)
        own: list[Column] = [np.round(self.gaps.metres, 1), at, text_columns.coded(self.cause, rows)]
        return {**self.results.columns(), **dict(zip(COLUMNS, own))}


class _Finding(NamedTuple):
    cause: str
    sentence: str


class _Land:
    """Each row's parcels. A junction or an address has only a point."""

    def __init__(self, model: Model, found: Geocoded) -> None:
        self._earth, self._results, self._is_point = measures.spheroid(model), found.results, found.are_points
        self._rings: Paths = read_wkb(found.polygons(model, NATIVE.from_model))

    def gaps(self, lon: Floats, lat: Floats) -> gaps.Gaps:
        found = gaps.to_polygons(self._earth, self._rings, lon, lat)
        rows = np.flatnonzero(self._is_point & ~np.isnan(found.metres))
        spot = found.lon[rows], found.lat[rows] = self._results.lon[rows], self._results.lat[rows]
        found.metres[rows] = gaps.apart_m(self._earth, lon[rows], lat[rows], *spot)
        return found

    def hold(self, lon: Floats, lat: Floats, slack_m: Floats | float = 0.0) -> Bools:
        """Within the stated accuracy, as the distance is written."""
        return np.asarray(np.round(self.gaps(lon, lat).metres, 1) <= self._results.accuracy_m + slack_m)


@np.errstate(invalid="ignore")
def check(
    model: Model,
    texts: Sequence[object],
    found: Geocoded,
    points: Points,
    meridian: str | None = None,
    nad27: Reference = FITTED_NAD27,
) -> Checked:
    """`found` is from `geocode` of the texts, in the model's degrees. `nad27` is the door's best shift."""
    results, land, size = found.results, _Land(model, found), len(points.x)
    (lon, lat), legal = points.on_model(), found.results.legal.tolist()
    has_point, is_placed = ~np.isnan(points.x) & ~np.isnan(points.y), results.status == notes.OK
    apart, is_off = land.gaps(lon, lat), is_placed & has_point & ~land.hold(lon, lat)
    here = reverse_points(model, lon, lat, "lsd")
    is_beside = is_off & here.spots.on_road & (apart.metres <= results.accuracy_m + _ROAD_M)

    findings: dict[int, list[_Finding]] = {row: [] for row in np.flatnonzero(is_off).tolist()}
    for row, finding in _slips_of_points(model, land, points, is_off, nad27):
        findings[row].append(finding)
    is_surveyed = here.results.status == notes.OK
    rows = np.flatnonzero(is_surveyed & ((is_off & ~is_beside) | ~is_placed))
    reach_m = (here.results.accuracy_m + _ROAD_M * here.spots.on_road)[rows]
    written = [(legal[row], texts[row]) for row in rows.tolist()]
    for place, finding in _slips_of_texts(model, written, lon[rows], lat[rows], reach_m, meridian):
        findings.setdefault(int(rows[place]), []).append(finding)

    cause, said = [""] * size, {}
    for row, ways in sorted(findings.items()):
        # A slip that has no name among the causes gives way to one that has.
        ways.sort(key=lambda way: way.cause == UNKNOWN)
        cause[row] = ways[0].cause if ways else UNKNOWN
        sentences = [_BESIDE if is_beside[row] else _how_far(apart.metres[row], is_placed[row])]
        sentences += [way.sentence for way in ways[:2]] or ["No one slip explains it"] * (not is_beside[row])
        said[row] = text_columns.SEPARATOR.join(sentences)
    results = results.with_note(np.isin(np.arange(size), list(said)), list(said.values()), review.CONFLICT)
    faults = {row: fault for row, fault in sorted((points.faults or {}).items()) if fault.status != "empty"}
    is_unread = np.isin(np.arange(size), list(faults))
    unread = [f"{_UNREAD_POINT}: {fault}" for fault in faults.values()]
    results = results.with_note(is_unread, unread, review.UNREAD).with_note(
        ~has_point & ~is_unread, _NO_POINT
    )
    if points.of_shape is not None:
        results = results.with_note(points.of_shape & has_point, _MIDDLE)
    return Checked(results, apart, _parcels_at(model, legal, lon, lat), cause)


def _how_far(metres: float, is_placed: bool) -> str:
    if not is_placed:
        return "The point shows what the text may mean"
    if np.isnan(metres):
        return "The point is not on the earth"
    distance = f"{metres:,.0f} m" if metres < 10_000 else f"{metres / 1000:,.0f} km"
    return f"The point is {distance} from this land"


def _parcels_at(model: Model, legal: Sequence[str], lon: Floats, lat: Floats) -> list[str]:
    """As small as the parcel that each text names, so that the two can be read side by side."""
    levels, at = np.array([_level_named(text) for text in legal], dtype=object), np.full(len(lon), "", object)
    for level in set(levels.tolist()):
        rows = np.flatnonzero(levels == level)
        at[rows] = reverse_points(model, lon[rows], lat[rows], level).results.legal.tolist()
    return list(at)


def _level_named(legal: str) -> str:
    if re.search(r"/\d+-[A-P]-\d", legal):
        return NTS
    parcels = shapes_of(legal)
    return max(map(finest_level, parcels), key=LEVELS.index, default="lsd")


def _slips_of_points(
    model: Model, land: _Land, points: Points, is_off: Bools, nad27: Reference
) -> Iterator[tuple[int, _Finding]]:
    if not is_off.any():
        return
    system, shift = points.system, None if model.datum == "1908" else nad27
    for cause, sentence, (x, y) in of_points.mends(points.x, points.y, system, shift):
        mended = Points(np.where(is_off, x, np.nan), np.where(is_off, y, np.nan), system)
        for row in np.flatnonzero(land.hold(*mended.on_model())).tolist():
            written = f"{x[row]:.1f}, {y[row]:.1f}" if system.is_projected else f"{y[row]:.6f}, {x[row]:.6f}"
            yield row, _Finding(cause, sentence.format(written))


def _slips_of_texts(
    model: Model,
    written: Sequence[tuple[str, object]],
    lon: Floats,
    lat: Floats,
    reach_m: Floats,
    meridian: str | None,
) -> Iterator[tuple[int, _Finding]]:
    """`written` are each row's canonical text, which a refused row lacks, and its text as it came."""
    tried: dict[tuple[int, str], str] = {}
    for row, ((legal, text), lsds) in enumerate(zip(written, _lsds_within(model, lon, lat, reach_m))):
        parcels = _parcels_named(legal or text, meridian)
        for at in lsds:
            mends = of_texts.of_parcels(parcels, at)
            if not (parcels or legal) and isinstance(text, str):
                mends = of_texts.of_refused_text(text, at, meridian)
            for cause, mended in mends:
                tried.setdefault((row, " + ".join(map(str, mended))), cause)
    if not tried:
        return
    rows, texts = np.array([row for row, _ in tried]), [text for _, text in tried]
    found = geocode(model, texts)
    land, slack_m = _Land(model, found), np.maximum(reach_m[rows] - found.results.accuracy_m, 0)
    told = set()
    for fits, ((row, text), cause) in zip(land.hold(lon[rows], lat[rows], slack_m), tried.items()):
        if fits and (row, cause) not in told:
            told.add((row, cause))
            yield row, _Finding(cause, _SLIPS[cause].format(text))


def _parcels_named(text: object, meridian: str | None) -> tuple[Parcel, ...]:
    """A refused text may read well, and name a range that its meridian never reaches."""
    return text.parcels if isinstance(text, Description) else of_texts.parcels_in(text, meridian)


def _lsds_within(model: Model, lon: Floats, lat: Floats, reach_m: Floats) -> list[list[Parcel]]:
    """The LSD at each point, and then any others that it may be in."""
    north = reach_m / _METRES_PER_DEG
    east = north / np.cos(np.radians(lat))
    found: list[dict[int, Parcel]] = [{} for _ in lon]
    for eastward, northward in ((0, 0), (1, 1), (1, -1), (-1, 1), (-1, -1)) if len(lon) else ():
        spots = inverse.find(model.land, lon + eastward * east, lat + northward * north)
        names = spots.names("lsd")
        for row, (key, is_inside) in enumerate(zip(names.keys().tolist(), spots.inside.tolist())):
            if is_inside and key not in found[row]:
                found[row][key] = names.parcel(row)
    return [list(lsds.values()) for lsds in found]
