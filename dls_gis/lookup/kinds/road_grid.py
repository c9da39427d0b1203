"""Rural roads as counts of section lines: their names, and where two of them cross.

A road that runs east and west is `north` lines from the border. One that runs north and south is `west` lines
from its meridian, or less than none where it is east of the Principal Meridian.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...errors import DLSError, InvalidError
from ...geodesy.spheroid import Floats
from ...geodesy.units import CHAIN_M
from ...ground import borders
from ...ground.model import Model, shipped
from ...legal import review
from ...legal.agreement import PROVINCES
from ...legal.parcel import LAST_RANGE, LAST_TOWNSHIP, MERIDIANS
from ...legal.rural import range_road, township_road
from ...shapes import measures
from ...survey import sheets
from ...survey.land import SectionSquares
from ...survey.parcels import PLAIN, Parcels
from ...survey.sheets import Bools, Ints
from .. import notes
from ..text_columns import SEPARATOR, TextColumn
from .protocol import Site

MILE_M = 80 * CHAIN_M
# The meridians from which each province counts its roads
MERIDIANS_OF = {"AB": ("W4", "W5", "W6"), "SK": ("W1", "W2", "W3"), "MB": ("W1",)}
CAUTION = "A road's name does not prove that it was built, and this is not for dispatching emergency help"

_NO_ALLOWANCE = "The survey left no road allowance on this township road's line"
_ROBLIN = "Near Roblin some roads are numbered two miles from the rule, which is what is given"
# Ranges 24 to 29, where the third system takes over from the first
_ROBLIN_NORTH, _ROBLIN_WEST = range(157, 175), range(138, 175)
# A road may be built anywhere in its allowance, and a junction is as wide again.
ROAD_M = 20.0
# A step that only tells on which side of a correction line a spot is
HAIR_M = 1e-3
_SLIGHT_JOG_M = 50.0
# How far to look for the province to either side of a road that may be its border: about 100 m
_ASTRIDE_DEG = 0.0015
_E1 = MERIDIANS.index("E1")


class Crossing(NamedTuple):
    """Where two section lines cross, in the count of a province."""

    province: str
    meridian: str
    north: int
    west: int

    def east_west(self, letter: str = "") -> str:
        if self.province == "MB":
            return f"Road {self.north}N"
        return township_road(self.north // 6 + 1, self.north % 6) + letter

    def north_south(self, letter: str = "") -> str:
        if self.province == "MB":
            return f"Road {abs(self.west)}{'E' if self.west < 0 else 'W'}"
        if self.province == "SK":
            return f"Range Road {self.meridian[1]}{self.west // 6 + 1:02d}{self.west % 6}{letter}"
        return range_road(self.west // 6 + 1, self.west % 6) + letter

    @property
    def ending(self) -> str:
        """What must follow the roads' names: only Alberta's leave out the meridian."""
        return f" {self.meridian}" * (self.province == "AB")


class Spot(NamedTuple):
    """Metres from a crossing, and how far from there the place may be."""

    crossing: Crossing
    north_m: float = 0.0
    west_m: float = 0.0
    reach_m: float = 0.0


class _Corners(NamedTuple):
    """The middles of crossings, as found from the sections to their north-west or to their south-west."""

    exists: Bools
    cells: SectionSquares
    x: Floats
    y: Floats

    def position(
        self, model: Model, north_m: Floats | float = 0, west_m: Floats | float = 0
    ) -> tuple[Floats, Floats]:
        return model.land.placement.forward(
            self.cells.sheet, self.x + west_m / CHAIN_M, self.y + north_m / CHAIN_M
        )


def _corners(model: Model, meridian: Ints, north: Ints, west: Ints, is_south: Bools) -> _Corners:
    tiers = north - is_south
    within = (tiers >= 0) & (tiers < 6 * LAST_TOWNSHIP) & (np.abs(west) < 6 * LAST_RANGE)
    within &= (west >= 0) | (meridian == sheets.FIRST_WEST)
    township, tier = np.divmod(tiers * within, 6)
    slot, column = np.divmod(west * within, 6)
    is_east, plain = slot < 0, np.full(len(slot), PLAIN)
    names = Parcels(
        np.where(is_east, _E1, meridian),
        township + 1,
        np.where(is_east, -slot, slot + 1),
        plain,
        plain,
        np.empty(0),
    )
    cells = SectionSquares(names.places()[2], column, tier)
    system, sides = sheets.SYSTEM[cells.township], cells.sections()
    east, edge = sides[:, 0], np.where(is_south, sides[:, 3], sides[:, 2])

    exists = within & (system > 0)
    rows = np.flatnonzero(exists & model.land.irregular[cells.township])
    if rows.size:
        run, letter, window = model.land.windows(cells.take(rows))
        at = rows[run]
        # Older land may take a road's width from a section that is otherwise whole.
        reaches = (
            (window[:, 0] <= east[at] + 2) & (window[:, 2] <= edge[at] + 2) & (window[:, 3] >= edge[at] - 2)
        )
        exists[rows] = False
        exists[at[reaches & (letter == PLAIN)]] = True
    half_road = (sheets.TIER_SOUTH - sheets.TIER_SOUTH_POST)[system, (tier + is_south) % 6] / 2
    return _Corners(
        exists, cells, east - sheets.ROAD[system] / 2, edge + np.where(is_south, half_road, -half_road)
    )


def ground_of(model: Model) -> Model:
    """A model whose degrees can be set against the provinces' borders."""
    return shipped() if model.datum == "1908" else model


def _in_province(model: Model, corners: _Corners, provinces: Sequence[str]) -> Bools:
    """On a border will do."""
    lon, lat = corners.position(ground_of(model))
    wanted = np.array([borders.REGIONS.index(name) for name in provinces])
    both = borders.whereabouts(
        np.concatenate([lon - _ASTRIDE_DEG, lon + _ASTRIDE_DEG]), np.tile(np.clip(lat, 49.02, 59.98), 2)
    )
    west, east = both.region.reshape(2, -1)
    is_unsure = ~both.sure.reshape(2, -1).all(axis=0) & (np.abs(west - wanted) <= 1)
    return np.asarray(((west == wanted) | (east == wanted) | is_unsure) & (lat < 60.01))


class Placed(NamedTuple):
    """Spots in a model's degrees. `jog_m` is how far east the range road goes on southward, where it jogs."""

    exists: Bools
    in_province: Bools
    cells: SectionSquares
    lon: Floats
    lat: Floats
    jog_m: Floats


def placed(model: Model, spots: Sequence[Spot]) -> Placed:
    """At a correction line the crossing is that of the range road going north, unless the spot lies south."""
    rows = [(MERIDIANS.index(spot.crossing.meridian), *spot.crossing[2:]) for spot in spots]
    meridian, north, west = np.tile(np.array(rows, dtype=np.int64).T, 2)
    north_m, west_m = np.array([(spot.north_m, spot.west_m) for spot in spots], dtype=float).T
    size = len(spots)
    both = _corners(model, meridian, north, west, np.arange(2 * size) >= size)
    north_exists, south_exists = both.exists.reshape(2, -1)
    chosen = np.arange(size) + size * (south_exists & (~north_exists | (north_m < 0)))
    corners = _Corners(both.exists[chosen], both.cells.take(chosen), both.x[chosen], both.y[chosen])

    (north_lon, south_lon), (lat, _) = (axis.reshape(2, -1) for axis in both.position(model))
    jog_m = np.radians(south_lon - north_lon) * measures.spheroid(model).parallel_radius(lat)
    jog_m[~north_exists | ~south_exists | (north_m != 0)] = 0
    in_province = _in_province(model, corners, [spot.crossing.province for spot in spots])
    return Placed(
        corners.exists, in_province, corners.cells, *corners.position(model, north_m, west_m), jog_m
    )


def existing(spots: Sequence[Spot]) -> list[bool]:
    """Whether each lies on the survey, in its province. No model changes the answer."""
    corners = tuple(Spot(spot.crossing, -HAIR_M * (spot.north_m < 0)) for spot in spots)
    return _existing(corners) if spots else []


@lru_cache(maxsize=4096)  # A county's addresses share their crossings.
def _existing(spots: tuple[Spot, ...]) -> list[bool]:
    found = placed(shipped(), spots)
    return list((found.exists & found.in_province).tolist())


def sites(model: Model, spots: Sequence[Spot]) -> list[Site | DLSError]:
    found = placed(model, spots)
    cells, plain = found.cells, np.full(len(spots), PLAIN)
    said, flags = notes.about_places(
        model, cells, plain, model.surveyed(cells, found.lon, found.lat), found.exists
    )
    about = TextColumn(said, trim=True).tolist() if said else [""] * len(spots)
    accuracy_m, systems = model.accuracy_m(cells) + ROAD_M, sheets.SYSTEM[cells.township].tolist()
    outcomes: list[Site | DLSError] = []
    for row, spot in enumerate(spots):
        if not (found.exists[row] and found.in_province[row]):
            outcomes.append(_why_not(spot.crossing, bool(found.exists[row])))
            continue
        remarks, doubt_m = _doubts(spot.crossing, float(found.jog_m[row]))
        is_unsure = doubt_m > _SLIGHT_JOG_M
        if systems[row] == 3 and spot.crossing.north % 2 and abs(spot.north_m) < ROAD_M:
            remarks.append(_NO_ALLOWANCE)
        outcomes.append(
            Site(
                float(found.lon[row]),
                float(found.lat[row]),
                float(np.ceil(accuracy_m[row] + spot.reach_m + doubt_m)),
                notes=(*remarks, *filter(None, about[row].split(SEPARATOR)), CAUTION),
                review=review.in_order([*review.of_bits(int(flags[row])), *[review.ASSUMED] * is_unsure]),
                system=systems[row],
            )
        )
    return outcomes


def _doubts(crossing: Crossing, jog_m: float) -> tuple[list[str], float]:
    """What else the roads' names may mean, and how far off that is."""
    remarks, doubt_m = [], abs(jog_m) if abs(jog_m) > 1 else 0.0
    if doubt_m > _SLIGHT_JOG_M:
        remarks.append(
            f"{crossing.north_south()} jogs on this correction line: measured from where it leaves "
            f"northward, and it leaves southward {doubt_m:,.0f} m to the {'east' if jog_m > 0 else 'west'}"
        )
    if crossing.province == "MB" and crossing.north in _ROBLIN_NORTH and crossing.west in _ROBLIN_WEST:
        remarks, doubt_m = [*remarks, _ROBLIN], doubt_m + 2.05 * MILE_M
    return remarks, doubt_m


def _why_not(crossing: Crossing, exists: bool) -> DLSError:
    province = PROVINCES[crossing.province]
    if crossing.north < 0 or (crossing.west < 0 and crossing.province != "MB"):
        return InvalidError(
            "The distance leads across the border or a meridian: start from a nearer junction"
        )
    roads = f"{crossing.east_west()} and {crossing.north_south()}{crossing.ending}"
    if exists:
        return InvalidError(f"{roads} would meet outside {province}: check the numbers and the meridian")
    return InvalidError(
        f"{roads} do not meet: the survey has no such corner. Check the numbers and the meridian"
    )
