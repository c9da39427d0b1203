"""Readings of the other kinds to their sites."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...errors import DLSError, InvalidError
from ...ground.model import Model
from ...legal import review
from ...legal.description import Description, Name
from ...shapes import measures
from ...shapes.arrays import Polygon
from .. import notes
from .protocol import Site, kind_called

_SCATTERED_M = 5000.0
_CIRCLE = np.exp(2j * np.pi * (np.arange(33) % 32) / 32)


def locate_sites(model: Model, readings: Sequence[Description]) -> list[Site | DLSError]:
    """Each reading's site, with its own notes and flags, or why it has none."""
    by_kind: dict[str, dict[Name, None]] = {}
    for reading in readings:
        by_kind.setdefault(reading.kind, {}).update(dict.fromkeys(reading.others))
    placed = {
        name: site
        for kind, names in by_kind.items()
        for name, site in zip(names, kind_called(kind).place(model, list(names)))
    }
    return [_joined(model, reading, [placed[name] for name in reading.others]) for reading in readings]


def outline(model: Model, site: Site) -> Sequence[Polygon]:
    """For a layer of polygons, in which a point is the circle of its accuracy."""
    if site.polygons:
        return site.polygons
    earth, reach = measures.spheroid(model), _CIRCLE * site.accuracy_m
    lon = site.lon + np.degrees(reach.real / earth.parallel_radius(site.lat))
    lat = site.lat + np.degrees(reach.imag / earth.meridian_radius(site.lat))
    return [[np.column_stack([lon, lat])]]


def _joined(model: Model, reading: Description, outcomes: list[Site | DLSError]) -> Site | DLSError:
    sites = [site for site in outcomes if isinstance(site, Site)]
    if len(sites) < len(outcomes):
        return next(fault for fault in outcomes if isinstance(fault, DLSError))
    site = together(model, sites)
    said = tuple(dict.fromkeys([*reading.notes, *site.notes]))
    return site._replace(notes=said, review=review.in_order([*reading.review, *site.review]))


def together(model: Model, sites: Sequence[Site]) -> Site:
    """Several sites share the point of the one nearest to their middle."""
    if len(sites) == 1:
        return sites[0]
    said = [note for site in sites for note in site.notes]
    flags = [flag for site in sites for flag in site.review]
    earth, (lon, lat) = measures.spheroid(model), np.array([site[:2] for site in sites]).T
    middle = int(measures.distance_m(earth, lon, lat, lon.mean(), lat.mean()).argmin())
    apart_m = float(measures.distance_m(earth, lon, lat, lon[middle], lat[middle]).max())
    if apart_m > _SCATTERED_M:
        said, flags = [*said, notes.SCATTERED], [*flags, review.SCATTERED]
    polygons = [polygon for site in sites for polygon in site.polygons]
    accuracy_m = max(site.accuracy_m for site in sites) + (0 if polygons else float(np.ceil(apart_m)))
    return sites[middle]._replace(
        accuracy_m=accuracy_m, polygons=polygons, notes=tuple(said), review=tuple(flags)
    )


def needs_ground(what: str) -> DLSError:
    return InvalidError(f"The 1908 book has no {what}, and its degrees are on no datum: use the ground model")
