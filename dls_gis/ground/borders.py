"""Which province a position is in, and whether the survey ever reached it."""

from __future__ import annotations

import os
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..geodesy.spheroid import Floats
from ..survey.placement import Offsets
from ..survey.sheets import Bools, Ints
from . import stored

TABLE_PATH = os.path.join(os.path.dirname(__file__), "borders.dlsmodel")
UNIT_DEG = 1e-5
# From west to east, with a border between each and the next. The last is Ontario, Minnesota and Hudson Bay.
REGIONS = ("BC", "AB", "SK", "MB", "")
BC, EAST_OF_MANITOBA = 0, 4
# Laid out in townships, or at least gridded by its province; perhaps; and never
SURVEYED, UNCERTAIN, NEVER = range(3)

_DEG_M = 111_250.0
# The border with the United States was marked a few hundred metres to either side of the 49th parallel.
_SOUTH_DEG, _ALL_CANADA_DEG, _SOUTH_DOUBT_M = 48.99, 49.01, 100.0
_NORTH_DEG, _NORTH_DOUBT_M = 60.0, 200.0
# West of this, Alaska and the Pacific are not told from British Columbia.
_BC_INLAND_DEG = -129.9
_STRIP_DEG, _STRIPS = 0.02, 560
# The Peace River Block, W6, Townships 76 to 88 and Ranges 13 to 26: its west, south and north
_PEACE = (-122.1, 55.53, 56.70)
# The Canadian Pacific main line by its stations, from the Kicking Horse Pass to Port Moody, as (lon, lat)
_MAIN_LINE = (
    *((-116.29, 51.45), (-116.49, 51.40), (-116.60, 51.23), (-116.97, 51.30), (-117.17, 51.49)),
    *((-117.45, 51.52), (-117.52, 51.27), (-117.87, 51.14), (-118.20, 51.00), (-118.72, 50.97)),
    *((-118.98, 50.84), (-119.28, 50.70), (-119.44, 50.85), (-119.69, 50.82), (-119.95, 50.65)),
    *((-120.33, 50.68), (-120.84, 50.75), (-121.28, 50.72), (-121.35, 50.42), (-121.58, 50.23)),
    *((-121.45, 49.88), (-121.43, 49.56), (-121.45, 49.39), (-121.77, 49.24), (-122.31, 49.13)),
    *((-122.60, 49.21), (-122.85, 49.28)),
)
# The Railway Belt reached 20 miles from the line. Its limit and the Block's are known only so well.
_BELT_M, _LIMIT_DOUBT_M = 32_200.0, 15_000.0


class Whereabouts(NamedTuple):
    """`region` is a place in `REGIONS`, which holds only where `sure`. `survey` is as in `surveyed`."""

    region: Ints
    sure: Bools
    survey: Ints


def whereabouts(lon: Floats, lat: Floats, reach_m: Floats | float = 0.0) -> Whereabouts:
    """For NAD83 positions within the survey's extent, each standing for the land within `reach_m` of it.

    The borders of Saskatchewan follow lines of the survey, so no parcel reaches across those.
    """
    size, reach_m = len(lon), np.broadcast_to(reach_m, len(lon))
    known = np.isfinite(lon + lat)
    if not known.all():
        lon, lat = np.where(known, lon, -100.0), np.where(known, lat, 0.0)
    strip = np.clip((lat - _SOUTH_DEG) / _STRIP_DEG, 0, _STRIPS - 1).astype(np.int64)
    region, survey = np.zeros(size, dtype=np.int64), np.zeros(size, dtype=np.int64)
    sure = lat < _NORTH_DEG - (_NORTH_DOUBT_M + reach_m) / _DEG_M
    on_outer = np.zeros(size, dtype=bool)
    for index, border in enumerate(_borders()):
        is_outer = index in (BC, EAST_OF_MANITOBA - 1)
        is_east, near, astride = border.sides(lon, lat, strip, reach_m if is_outer else np.zeros(size))
        region += is_east
        sure[near] = sure[near] & ~astride
        on_outer[near[astride]] |= is_outer

    survey[region == EAST_OF_MANITOBA] = NEVER
    rows = np.flatnonzero(region == BC)
    if rows.size:
        beyond_m = _beyond_bcs_townships_m(lon[rows], lat[rows])
        survey[rows] = np.where(beyond_m > _LIMIT_DOUBT_M, NEVER, np.where(beyond_m > 0, UNCERTAIN, SURVEYED))
        sure[rows[lon[rows] < _BC_INLAND_DEG]] = False
    survey[on_outer & (survey == NEVER)] = UNCERTAIN
    # A few townships were laid out in the territories.
    survey[(lat > _NORTH_DEG + _NORTH_DOUBT_M / _DEG_M) & (region < EAST_OF_MANITOBA)] = UNCERTAIN
    rows = np.flatnonzero(lat < _ALL_CANADA_DEG)
    north_m = (lat[rows] - np.interp(lon[rows], *_tables()["south"] * UNIT_DEG)) * _DEG_M
    sure[rows[north_m < _SOUTH_DOUBT_M]], survey[rows[north_m < -_SOUTH_DOUBT_M]] = False, NEVER
    return Whereabouts(region, sure, survey)


def on_plains(lon: Floats, lat: Floats) -> Bools:
    """Whether each lies well inside the limits of the three provinces. Alberta's runs north-west to 120°."""
    west = np.clip(-113.7 - 1.3 * (lat - 50.2), -119.8, -113.7)
    return np.asarray((lon > west) & (lon < -95.4) & (lat > _ALL_CANADA_DEG) & (lat < _NORTH_DEG))


def surveyed(lon: Floats, lat: Floats) -> Ints:
    """`SURVEYED`, `UNCERTAIN` or `NEVER`: quick where most positions lie far from the survey's limits."""
    if on_plains(lon, lat).all():  # spares a cold start the borders' table
        return np.full(len(lon), SURVEYED)
    strip = np.fmin(np.fmax((lat - _SOUTH_DEG) / _STRIP_DEG, 0), _STRIPS - 1).astype(np.int64)
    inland = (lon > _borders()[0].east[strip]) & (lon < _borders()[-1].west[strip])
    rows = np.flatnonzero(~inland | (lat < _ALL_CANADA_DEG) | (lat > _NORTH_DEG))
    survey = np.full(len(lon), SURVEYED)
    if rows.size:
        survey[rows] = whereabouts(lon[rows], lat[rows]).survey
    return survey


def lines() -> list[Floats]:
    """The borders between the `REGIONS`, each as rows of longitude and latitude."""
    return [_tables()[f"east of {name}"][:2].T * UNIT_DEG for name in REGIONS[:-1]]


class _Border:
    """A line from south to north. `doubt_m` is how far the true one may lie from each of its sides."""

    def __init__(self, vertices: Offsets, doubt_m: Floats) -> None:
        self._start, self._end, self._doubt_m = vertices[:-1], vertices[1:], doubt_m
        south, north = np.sort([self._start.imag, self._end.imag], axis=0)
        # By strip of latitude: the sides that a whole township there could touch, and their longitudes
        middle = _SOUTH_DEG + _STRIP_DEG * (np.arange(_STRIPS)[:, None] + 0.5)
        self._nearby = (south < middle + 0.1) & (north > middle - 0.1)
        west, east = np.sort([self._start.real, self._end.real], axis=0)
        self.west = np.where(self._nearby, west, np.inf).min(axis=1) - 0.16
        self.east = np.where(self._nearby, east, -np.inf).max(axis=1) + 0.16

    def sides(self, lon: Floats, lat: Floats, strip: Ints, reach_m: Floats) -> tuple[Bools, Ints, Bools]:
        """Whether each point is east of it, the rows of those near it, and which of those may be across."""
        is_east = lon > self.east[strip]
        near = np.flatnonzero(~is_east & (lon > self.west[strip]))
        near = near[np.argsort(strip[near], kind="stable")]
        astride = []
        for rows in np.split(near, np.flatnonzero(np.diff(strip[near] // 5)) + 1) if near.size else ():
            own = self._nearby[strip[rows[0]]] | self._nearby[strip[rows[-1]]]
            start, end, at = self._start[own], self._end[own], (lon[rows] + 1j * lat[rows])[:, None]
            is_left = ((end - start).conj() * (at - start)).imag > 0
            passed = ((start.imag <= at.imag) != (end.imag <= at.imag)) & (is_left != (end.imag > start.imag))
            is_east[rows] = passed.sum(axis=1) % 2 == 1
            astride.append((_away_m(at, start, end) - self._doubt_m[own]).min(axis=1) < reach_m[rows])
        return is_east, near, np.concatenate([np.zeros(0, dtype=bool), *astride])


def _away_m(at: Offsets, start: Offsets, end: Offsets) -> Floats:
    """From points to straight sides, longitude real."""
    scale = np.cos(np.radians(at.imag))
    point, side = (np.real(step) * scale + 1j * np.imag(step) for step in (at - start, end - start))
    return np.asarray(np.abs(point - side * np.clip((point / side).real, 0, 1)) * _DEG_M)


def _beyond_bcs_townships_m(lon: Floats, lat: Floats) -> Floats:
    west, south, north = _PEACE
    across = np.maximum(west - lon, 0) * np.cos(np.radians(lat))
    beyond_m = np.hypot(across, lat - np.clip(lat, south, north)) * _DEG_M
    rows = np.flatnonzero(lat < 52.5)
    at, stations = lon[rows] + 1j * lat[rows], np.array([[complex(*station)] for station in _MAIN_LINE])
    for start, end in zip(stations, stations[1:]) if rows.size else ():
        beyond_m[rows] = np.minimum(beyond_m[rows], _away_m(at, start, end) - _BELT_M)
    return np.asarray(beyond_m)


@lru_cache(maxsize=1)
def _tables() -> stored.Arrays:
    with open(TABLE_PATH, "rb") as file:
        return stored.unpack(file.read(), TABLE_PATH)[1]


@lru_cache(maxsize=1)
def _borders() -> list[_Border]:
    tables = (_tables()[f"east of {name}"] for name in REGIONS[:-1])
    return [_Border((lon + 1j * lat) * UNIT_DEG, doubt_m[:-1] * 1.0) for lon, lat, doubt_m in tables]
