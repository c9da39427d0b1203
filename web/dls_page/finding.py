"""The answer to the box: a place's name to its position, or a position to its names."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from dls_gis.datums.points import Point, read_point
from dls_gis.errors import DLSError, IncompleteError, OutsideError
from dls_gis.ground.model import shipped
from dls_gis.legal import review
from dls_gis.lookup.alternatives import mended_positions, others_within, suggestions
from dls_gis.lookup.kinds.nts_points import unit_in_bc
from dls_gis.lookup.kinds.reading import ALL
from dls_gis.lookup.kinds.road_grid import CAUTION
from dls_gis.lookup.location import Location
from dls_gis.lookup.place import Place, describe_point
from dls_gis.lookup.provinces import province_of_points
from dls_gis.lookup.reversing import reverse_points
from dls_gis.lookup.text_columns import SEPARATOR

from .shown import polygons, said

_MOST_NAMED = 5


def find(text: str, error_m: float | None, near: Sequence[float] | None, language: str) -> dict[str, Any]:
    """`error_m` is the GPS's, and `near` a latitude and longitude by which candidates are ordered."""
    try:
        point = read_point(text)
        found = _of_point(point, error_m) if point else _of_name(Location(text, shipped(), kinds=ALL))
    except DLSError as error:
        return _refused(text, error, near, language)
    notes = dict.fromkeys([*found["notes"], *[CAUTION] * bool(found["junction"])])
    return {
        **found,
        "reply": "found",
        "junction": found["junction"] and said(found["junction"], language),
        "flags": [said(review.MEANINGS_ALONE[flag], language) for flag in review.in_order(found["flags"])],
        "notes": [said(note, language) for note in notes if note],
    }


def _refused(text: str, error: DLSError, near: Sequence[float] | None, language: str) -> dict[str, Any]:
    lack, positions = mended_positions(text, shipped())
    offered = positions or suggestions(text, error, shipped(), (near[1], near[0]) if near else None)
    return {
        "reply": "refused",
        "status": IncompleteError.status if positions else error.status,
        "message": said(lack if positions else error, language),
        "candidates": [
            {
                "text": wording,
                "name": wording if positions else here.legal,
                "at": [here.lat, here.lon],
                "province": _province(here),
                "is_theoretical": review.THEORETICAL in here.review,
            }
            for wording, here in offered
        ],
    }


def _of_name(here: Location) -> dict[str, Any]:
    outline = polygons(here.wkb)
    place = _place(here.lat, here.lon)
    is_site = not outline or bool(here.description.offsets)
    return {
        "legal": here.legal,
        "kind": here.kind,
        "role": "site" if is_site else "centre",
        "at": [here.lat, here.lon],
        "accuracy_m": here.accuracy_m,
        "outline": outline,
        "acres": here.area_acres if outline else None,
        "hectares": here.area_ha if outline else None,
        "province": _province(here),
        "quarter": _quarter(here, place),
        "nts": None,
        "junction": place.junction if place and here.kind != "junction" else None,
        "flags": here.review,
        "notes": here.notes,
        "reach": None,
    }


def _of_point(point: Point, error_m: float | None) -> dict[str, Any]:
    """An LSD, or in the rest of British Columbia an NTS unit."""
    unit, place = unit_in_bc(point.lon, point.lat), None
    try:
        place = describe_point(shipped(), point.lat, point.lon)
    except OutsideError:
        if not unit:
            raise
    if place:
        legal, accuracy_m, notes, flags = place.legal, place.accuracy_m, place.notes, place.review
    else:
        results = reverse_points(shipped(), np.array([point.lon]), np.array([point.lat]), "nts").results
        legal, accuracy_m = str(unit), float(results.accuracy_m[0])
        notes, flags = tuple(results.note.tolist()[0].split(SEPARATOR)), ()
    here = Location(legal, shipped(), kinds=ALL)
    levels = ("lsd", "quarter", "section") if place else ("nts",)
    return {
        "legal": legal,
        "kind": here.kind,
        "role": "point",
        "at": [point.lat, point.lon],
        "accuracy_m": accuracy_m,
        "outline": polygons(here.wkb),
        "acres": here.area_acres,
        "hectares": here.area_ha,
        "province": (place.province or "") if place else "BC",
        "quarter": place and place.quarter,
        "nts": unit if place else None,
        "junction": place and place.junction,
        "flags": (*point.review, *flags),
        "notes": (*point.notes, *notes),
        "reach": None if error_m is None else _reach(point, math.hypot(error_m, accuracy_m), levels),
    }


def _reach(point: Point, reach_m: float, levels: Sequence[str]) -> dict[str, Any] | None:
    """The other parcels within reach, at the finest level where they are few."""
    for level in levels:
        names = others_within(shipped(), point.lon, point.lat, reach_m, level)
        if not names and level == levels[0]:
            # An error so wide that it passes over the whole survey meets no parcel either.
            return None if reach_m < 1000 else {"names": [], "quarters": []}
        if len(names) <= _MOST_NAMED:
            quarters = (
                others_within(shipped(), point.lon, point.lat, reach_m, "quarter") if level == "lsd" else []
            )
            return {"names": names, "quarters": quarters}
    return {"names": [], "quarters": []}


def _place(lat: float, lon: float) -> Place | None:
    try:
        return describe_point(shipped(), lat, lon)
    except OutsideError:
        return None


def _quarter(here: Location, place: Place | None) -> str | None:
    """The one that holds an LSD."""
    is_lsd = len(here.parcels) == 1 and here.parcels[0].lsd is not None
    return place.quarter if place and is_lsd else None


def _province(here: Location) -> str:
    return str(province_of_points(np.array([here.lon]), np.array([here.lat]))[0])
