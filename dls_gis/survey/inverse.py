"""From latitude and longitude to the section that holds a point."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ..geodesy.spheroid import Floats
from . import rectangles, sheets
from .land import Land, SectionSquares
from .parcels import FIRST_QUARTER, ParcelNumbers
from .sheets import BANDS, DEPTH, PITCH, ROWS, SLOTS, SYSTEM, Bools, Ints
from .systems import FIRST, THIRD

# A box round the survey, beyond which its arithmetic need not be tried: west, south, east, north
EXTENT = (-125.0, 48.9, -87.0, 61.7)
_PLAINS = (-120.0, 49.02, -96.0, 60.0)
# Keeps a point off the very side of a parcel, where rounding would choose: 0.2 mm
NUDGE_CHAINS = 1e-5
# The book's posts on the border and the outermost lines belong to the survey, whatever the rounding.
_EDGE_CHAINS = 1e-4
_CHAINS_PER_DEG = 5540.0
_OLDER_TOWNSHIPS = (SYSTEM > 0).reshape(-1, 2, BANDS * ROWS, SLOTS)[:, 1]
# By meridian: `y` north of which nothing is older
_OLDER_NORTH = (
    np.array([np.max(np.flatnonzero(rows.any(axis=1)), initial=-9) - 1 for rows in _OLDER_TOWNSHIPS]) * 489.0
)
# Where a point on an irregular road looks for its parcel, in chains west and north. North and east are first.
_PROBES = np.array(
    [
        (-east * reach, north * reach)
        for reach in (0.4, 0.8, 1.2, 1.7, 2.5, 4)
        for east, north in ((0, 1), (1, 0))
    ]
    + [(-east * reach, north * reach) for reach in (1, 2, 4) for east, north in ((1, 1), (-1, 1), (1, -1))]
    + [(-east * reach, north * reach) for reach in (1, 4) for east, north in ((-1, 0), (0, -1), (-1, -1))]
)

# By level: the part's code in each LSD's place, in rows from the south and columns from the east
_ROW, _COLUMN = np.divmod(np.arange(16), 4)
_PART_AT = {
    "quarter": FIRST_QUARTER + _ROW // 2 * 2 + _COLUMN // 2,
    "lsd": sheets.snake_number(_ROW, _COLUMN, 4),
}


class SurveyPoints(NamedTuple):
    """Points in survey space. Only where `inside` do the other fields mean anything.

    `x` and `y` are the point on the sheet of its section. `land_x` and `land_y` are the same, or for a point
    on a road the nearest spot on that section. `sides` is the section's rectangle as cut, and `uncut` as it
    would be whole.
    """

    inside: Bools
    on_road: Bools
    township: Ints
    column: Ints
    tier: Ints
    letter: Ints
    x: Floats
    y: Floats
    land_x: Floats
    land_y: Floats
    sides: Floats
    uncut: Floats

    @property
    def cells(self) -> SectionSquares:
        return SectionSquares(self.township, self.column, self.tier)

    def take(self, which: Any) -> SurveyPoints:
        return SurveyPoints._make(field[which] for field in self)

    def put(self, rows: Ints, others: SurveyPoints) -> None:
        for field, other in zip(self, others):
            field[rows] = other

    def names(self, level: str) -> ParcelNumbers:
        sections = self.cells.names(self.letter)
        if level == "section":
            return sections
        if level == "township":
            return sections._replace(section=np.zeros_like(sections.section))
        east, west, south, north = self.uncut.T
        column = (4 * (self.land_x - east) / (west - east)).astype(np.int64)
        row = (4 * (self.land_y - south) / (north - south)).astype(np.int64)
        return sections._replace(part=_PART_AT[level].take(4 * row + column, mode="clip"))


def find(land: Land, lon: Floats, lat: Floats) -> SurveyPoints:
    """A point on a road allowance gets the section to its east or north."""
    west, south, east, north = EXTENT
    within = (lon > west) & (lon < east) & (lat > south) & (lat < north)
    if not within.all():
        lon, lat = np.where(within, lon, -100.0), np.where(within, lat, 55.0)
    spots, adrift = _search(land, lon, lat)
    spots.inside[~within] = False

    rows = np.flatnonzero(adrift & spots.inside)
    if rows.size:
        # A road along a cut has no section of its own: look round for one.
        tried = np.repeat(rows, len(_PROBES))
        step_west, step_north = np.tile(_PROBES, (len(rows), 1)).T / _CHAINS_PER_DEG
        step_west /= np.cos(np.radians(lat[tried]))
        found, _ = _search(land, lon[tried] - step_west, lat[tried] + step_north)
        on_land = (found.inside & ~found.on_road).reshape(len(rows), -1)
        found = found.take(np.arange(len(rows)) * len(_PROBES) + on_land.argmax(axis=1))
        x, y = land.placement.inverse(found.cells.sheet, lon[rows], lat[rows])
        nearest = _nearest(found.sides, x, y)
        closer = _spots(land, found.cells.sheet, *nearest)[0]
        # The sides of an L-shaped section take in ground that is not its own.
        usable = ~closer.on_road & (closer.letter == found.letter)
        land_x, land_y = (np.where(usable, *pair) for pair in zip(nearest, (found.x, found.y)))
        on_road = np.ones(len(rows), dtype=bool)
        placed = found._replace(
            inside=np.asarray(on_land.any(axis=1)), on_road=on_road, x=x, y=y, land_x=land_x, land_y=land_y
        )
        spots.put(rows, placed)
    return spots


def holds(land: Land, lon: Floats, lat: Floats) -> Bools:
    """Whether the survey's arithmetic reaches each point. It does so all over the plains."""
    west, south, east, north = _PLAINS
    inside = np.asarray((lon > west) & (lon < east) & (lat > south) & (lat < north))
    if not inside.all():
        inside[~inside] = find(land, lon[~inside], lat[~inside]).inside
    return inside


def find_from(land: Land, sheet: Ints, x: Floats, y: Floats) -> SurveyPoints:
    """What lies at places given on sheets, which may be beyond those sheets' land."""
    spots, _ = _spots(land, sheet, x, y, cut=False)
    north = (y - sheets.SOUTH[sheet]) / DEPTH[sheet]
    rows = np.flatnonzero(land.irregular[spots.township] | ~spots.inside | (north < 0) | (north > ROWS))
    if rows.size:
        spots.put(rows, find(land, *land.placement.forward(sheet[rows], x[rows], y[rows])))
    return spots


def _search(land: Land, lon: Floats, lat: Floats) -> tuple[SurveyPoints, Bools]:
    placement = land.placement
    meridian = land.meridians.containing(lon, lat)
    nominal_y = placement.chains_north(lat)
    margin = placement.largest_error_deg * _CHAINS_PER_DEG + 1

    def bands(y: Floats, depth: float) -> list[Ints]:
        """The southern and northern band that could hold each point."""
        return [
            np.clip(((y + way) / depth + 2) / ROWS, 0, BANDS - 1).astype(np.int64)
            for way in (-margin, margin)
        ]

    # A correction line is the north side of the band south of it.
    southern, northern = bands(nominal_y, THIRD.depth_chains)
    sheet = meridian * 2 * BANDS + southern
    x, y = placement.inverse(sheet, lon, lat)
    rows = np.flatnonzero((northern > southern) & (y > sheets.SOUTH[sheet] + ROWS * THIRD.depth_chains))
    if rows.size:
        sheet[rows] += 1
        x[rows], y[rows] = placement.inverse(sheet[rows], lon[rows], lat[rows])

    maybe_older = np.flatnonzero(nominal_y < _OLDER_NORTH[meridian] + margin)
    if maybe_older.size:
        southern, northern = bands(nominal_y[maybe_older], FIRST.depth_chains)
        differ = northern > southern
        for rows, band in ((maybe_older[differ], northern[differ]), (maybe_older, southern)):
            on = (meridian[rows] * 2 + 1) * BANDS + band
            older_x, older_y = placement.inverse(on, lon[rows], lat[rows])
            north = (older_y - sheets.SOUTH[on]) / FIRST.depth_chains
            held = (north >= 0) & (north <= ROWS) & (SYSTEM[_cells(on, older_x, older_y).township] > 0)
            sheet[rows[held]], x[rows[held]], y[rows[held]] = on[held], older_x[held], older_y[held]
    return _spots(land, sheet, x, y)


def _cells(sheet: Ints, x: Floats, y: Floats) -> SectionSquares:
    depth = DEPTH[sheet]
    cell = np.clip(x / PITCH[sheet], 0, 6 * SLOTS - 1).astype(np.int64)
    slot = cell // 6
    north = y - sheets.SOUTH[sheet]
    row = np.clip(north / depth, 0, ROWS - 1).astype(np.int64)
    north -= row * depth
    township = sheets.township_id(sheet, row, slot)
    tier = np.clip(north * 6 / depth, 0, 5).astype(np.int64)
    # The third system's tiers are uneven.
    tier -= (tier > 0) & (north < sheets.TIER_SOUTH_POST.ravel()[SYSTEM[township] * 6 + tier])
    return SectionSquares(township, cell - 6 * slot, tier)


def _nearest(sides: Floats, x: Floats, y: Floats) -> tuple[Floats, Floats]:
    east, west, south, north = sides.T
    return (
        np.minimum(np.maximum(x, east + NUDGE_CHAINS), west - NUDGE_CHAINS),
        np.minimum(np.maximum(y, south + NUDGE_CHAINS), north - NUDGE_CHAINS),
    )


def _on(sides: Floats, x: Floats, y: Floats) -> Bools:
    east, west, south, north = sides.T
    slack = NUDGE_CHAINS
    return np.asarray((x >= east - slack) & (x <= west + slack) & (y >= south - slack) & (y <= north + slack))


def _spots(land: Land, sheet: Ints, x: Floats, y: Floats, cut: bool = True) -> tuple[SurveyPoints, Bools]:
    """Places on their own sheets, and which are adrift: on a road whose section is yet to be found."""
    cells = _cells(sheet, x, np.clip(y, _EDGE_CHAINS, 144 * THIRD.depth_chains - _EDGE_CHAINS))
    inside = (
        (SYSTEM[cells.township] > 0) & (y > -_EDGE_CHAINS) & (y < 144 * THIRD.depth_chains + _EDGE_CHAINS)
    )
    if not cut:
        inside &= (x >= 0) & (x <= 6 * SLOTS * PITCH[sheet])
    uncut = cells.sections()
    sides = uncut.copy(order="F")
    land_x, land_y = _nearest(sides, x, y)
    on_road = np.maximum(np.abs(land_x - x), np.abs(land_y - y)) > 2 * NUDGE_CHAINS
    letter = np.zeros(len(x), dtype=np.int64)

    adrift = land.irregular[cells.township] & inside if cut else np.zeros(len(x), dtype=bool)
    rows = np.flatnonzero(adrift)
    if rows.size:
        run, letters, window = land.windows(cells.take(rows))
        at = rows[run]
        piece = rectangles.intersect(window, sides[at])
        on_piece = _on(piece, x[at], y[at])
        held = np.flatnonzero(on_piece | _on(window, x[at], y[at]) & _on(piece, land_x[at], land_y[at]))
        on_road[rows] = True
        on_road[at[on_piece]] = False
        adrift[at[held]] = False
        letter[at[held]] = letters[held]
        land_x[at[held]], land_y[at[held]] = _nearest(piece[held], x[at[held]], y[at[held]])
        own = ~adrift[at] & (letters == letter[at])
        sides[at[held]] = rectangles.bounds(run[own], piece[own], len(rows))[run[held]]
    return SurveyPoints(inside, on_road, *cells, letter, x, y, land_x, land_y, sides, uncut), adrift
