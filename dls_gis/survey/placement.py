"""Survey space to latitude and longitude and back, sheet by sheet, without regard to where land ends.

The map is bilinear between posts and quarter posts, so a parcel's sides are straight lines in latitude and
longitude, and parcels that share a side share it exactly.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..geodesy.arrays import NDArray
from ..geodesy.spheroid import CLARKE_1866_CHAINS as EARTH
from ..geodesy.spheroid import Floats
from ..legal.parcel import MERIDIANS
from . import book, sheets
from .sheets import DEPTH, OLDER, PITCH, ROWS, SHEETS, SLOTS, SOUTH, Ints
from .systems import FIRST, FOURTH, MERIDIAN_LON, THIRD

Offsets = NDArray[np.complex128]

CORNERS_SHAPE = (SHEETS, ROWS + 1, SLOTS + 1)
_TOWNSHIP_DEG = 0.088
_WEST_TIER = 5 * FIRST.width_chains / 6
_SYSTEM_BY_SHEET = sheets.SYSTEM.reshape(SHEETS, ROWS, SLOTS)
_IS_FIRST = np.asarray(np.equal(_SYSTEM_BY_SHEET, FIRST.number).any(axis=(1, 2)))
_ROAD = np.where(OLDER, FIRST.road_chains, THIRD.road_chains)
# The inverse stops when its step falls below this, 2 cm. What is left is that times the slope of the errors,
# which is a thousandth in most places and never over a twentieth.
_SETTLED_DEG = 2e-7


class Errors(NamedTuple):
    """Errors of survey, as true position less theory in degrees: longitude real, latitude imaginary.

    `corners` holds one for each township corner of each sheet, and is bilinear within a township. A township
    may add a patch, with one for each of its 7 by 7 posts (rows from the south, columns from the east):
    `patch_of` gives its place in `patches` by township id, or -1.

    A user's survey adds two tables that go with `patches`. `roads` has, for each post, how much wider than
    the rule the road is to its east (real) and to its north. `bulges` moves the centre of each of the 6 by 6
    sections, and leaves its sides.
    """

    corners: Offsets
    patch_of: Ints | None = None
    patches: Offsets | None = None
    roads: Offsets | None = None
    bulges: Offsets | None = None


class _Polynomial:
    """A smooth curve through points, far quicker to evaluate than the series that gave them."""

    def __init__(self, x: Floats, y: Floats) -> None:
        self._middle, self._scale = float(x.mean()), 1 / float(x.std())
        self._coefficients = np.polyfit((x - self._middle) * self._scale, y, 7)

    def __call__(self, x: Floats) -> Floats:
        scaled = (x - self._middle) * self._scale
        value: Floats = self._coefficients[0] * scaled
        for coefficient in self._coefficients[1:-1]:
            value += coefficient
            value *= scaled
        value += self._coefficients[-1]
        return value


class Placement:
    """The book's theory, with its corrections and any errors of survey. Takes one-dimensional arrays."""

    def __init__(
        self,
        errors: Errors | None = None,
        *,
        meridian_lon: Mapping[str, float] = MERIDIAN_LON,
        height_ft: float = 0.0,
        base_line_error_chains: float = 0.0,
    ) -> None:
        self.errors = errors
        y = np.linspace(-3000, 73_000, 32)
        lost = book.height_correction_chains(y, height_ft, book.latitude_deg(y / 2))
        lat = book.latitude_deg(y - lost + base_line_error_chains)
        self.latitude, self.chains_north = _Polynomial(y, lat), _Polynomial(lat, y)

        line_lat = self.latitude(SOUTH[:, None] + DEPTH[:, None] * np.arange(ROWS + 1))
        self._south_lat, base_lat = line_lat[:, 0].copy(), line_lat[:, 2]
        at_sea_level = 1 - book.height_correction_chains(1, height_ft, base_lat)
        self.cell_deg = np.degrees(PITCH * at_sea_level / EARTH.parallel_radius(base_lat))
        self.meridian_lon = np.array([meridian_lon[name] for name in MERIDIANS])
        east_of_meridian = np.where(sheets.MERIDIAN < sheets.FIRST_WEST, 6 * SLOTS * self.cell_deg, 0)
        self._origin_lon = self.meridian_lon[sheets.MERIDIAN] + east_of_meridian

        # The width from post to post on each township line, and as a parabola in y through a band
        width = PITCH[:, None] * EARTH.parallel_radius(line_lat) / EARTH.parallel_radius(base_lat)[:, None]
        self._taper = (width[:, 4] - width[:, 0]) / (4 * DEPTH)
        self._taper_bend = (width[:, 4] - 2 * PITCH + width[:, 0]) / (8 * DEPTH**2)
        self._bow = _bow_table(line_lat, width)

        self.largest_error_deg = 0.0
        if errors is not None:
            tables = (errors.corners, errors.patches, errors.roads, errors.bulges)
            self.largest_error_deg = sum(
                float(np.abs(each).max(initial=0)) for each in tables if each is not None
            )

    def forward(self, sheet: Ints, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        """Longitude and latitude."""
        column, across = self._pace(sheet, x, y)
        shift_lon, shift_lat = self._shift(sheet, column, y)
        return self._origin_lon[sheet] - across * self.cell_deg[sheet] + shift_lon, self.latitude(
            y
        ) + shift_lat

    def inverse(self, sheet: Ints, lon: Floats, lat: Floats) -> tuple[Floats, Floats]:
        """`x` and `y`, by fixed-point steps: the shifts change slowly beside the position."""
        origin, cell_deg = self._origin_lon[sheet], self.cell_deg[sheet]
        shift_lon, shift_lat = self._rough_shift(sheet, (origin - lon) / cell_deg, lat)
        across, y = (origin - lon + shift_lon) / cell_deg, self.chains_north(lat - shift_lat)
        moving: slice | Ints = slice(None)
        for _ in range(40):
            on = sheet[moving]
            new_lon, new_lat = self._shift(on, self._column(on, across[moving], y[moving]), y[moving])
            unsettled = (
                np.abs(new_lon - shift_lon[moving]) + np.abs(new_lat - shift_lat[moving]) > _SETTLED_DEG
            )
            shift_lon[moving], shift_lat[moving] = new_lon, new_lat
            across[moving] = (origin[moving] - lon[moving] + new_lon) / cell_deg[moving]
            y[moving] = self.chains_north(lat[moving] - new_lat)
            if not unsettled.any():
                break
            if not unsettled.all():
                moving = np.flatnonzero(unsettled) if isinstance(moving, slice) else moving[unsettled]
        return self._unpace(sheet, self._column(sheet, across, y), y), y

    def middle(self, sheet: Ints, east: Floats, west: Floats, y: Floats) -> Floats:
        """The `x` midway on the ground between two others: the first system's west quarters are uneven."""
        x = (east + west) / 2
        first = np.flatnonzero(_IS_FIRST[sheet])
        if first.size:
            on, at = sheet[first], y[first]
            across = (self._pace(on, east[first], at)[1] + self._pace(on, west[first], at)[1]) / 2
            x[first] = self._unpace(on, self._column(on, across, at), at)
        return x

    def post_coordinates(self, sheet: Ints, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        """A place counted in posts from a sheet's SE corner, west and north: what errors are linear in."""
        return self._pace(sheet, x, y)[0], _tiers(sheet, y - SOUTH[sheet])

    def _mean_width(self, sheet: Ints, y: Floats) -> Floats:
        """A sixth of a range's width."""
        from_base = y - SOUTH[sheet] - 2 * DEPTH[sheet]
        return np.asarray(
            PITCH[sheet] + from_base * (self._taper[sheet] + from_base * self._taper_bend[sheet])
        )

    def _cell_widths(self, sheet: Ints, cell: Floats, y: Floats) -> tuple[Floats, Floats, Floats]:
        """The true widths of a cell's east quarter, west quarter and road."""
        road = _ROAD[sheet]
        east = (self._mean_width(sheet, y) - road) / 2
        first = np.flatnonzero(_IS_FIRST[sheet])
        if not first.size:
            return east, east, road
        # The first system throws all the convergence into the west tier of quarters.
        west = east.copy()
        west[first] = 40 + np.where(cell[first] % 6 == 5, 12 * (east[first] - 40), 0)
        east[first] = 40
        return east, west, road

    def _pace(self, sheet: Ints, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        """From nominal chains to `column`, counted in posts, and `across`, in sixths of a range."""
        pitch = PITCH[sheet]
        cell = np.floor(x / pitch)
        within = x - cell * pitch
        east, west, road = self._cell_widths(sheet, cell, y)
        in_section = np.minimum(within, 80)
        in_east = np.minimum(within, 40)
        true = (in_east * east + (in_section - in_east) * west) / 40 + within - in_section
        column = cell + true / (east + west + road)
        first = np.flatnonzero(_IS_FIRST[sheet])
        if not first.size:
            return column, column
        across, step = column.copy(), cell[first] % 6
        from_east_side = step * pitch[first] + true[first]
        across[first] = cell[first] - step + from_east_side / self._mean_width(sheet[first], y[first])
        return column, across

    def _column(self, sheet: Ints, across: Floats, y: Floats) -> Floats:
        first = np.flatnonzero(_IS_FIRST[sheet])
        if not first.size:
            return across
        width = self._mean_width(sheet[first], y[first])
        step = across[first] % 6
        from_east_side = step * width
        west_tier = np.maximum(from_east_side - _WEST_TIER, 0) / (6 * width - _WEST_TIER)
        column = across.copy()
        column[first] += np.minimum(from_east_side, _WEST_TIER) / (_WEST_TIER / 5) + west_tier - step
        return column

    def _unpace(self, sheet: Ints, column: Floats, y: Floats) -> Floats:
        cell = np.floor(column)
        east, west, road = self._cell_widths(sheet, cell, y)
        true = (column - cell) * (east + west + road)
        in_section = np.minimum(true, east + west)
        in_east = np.minimum(true, east)
        nominal = 40 * (in_east / east + (in_section - in_east) / west) + true - in_section
        return np.asarray(cell * PITCH[sheet] + nominal)

    def _rough_shift(self, sheet: Ints, across: Floats, lat: Floats) -> tuple[Floats, Floats]:
        """The error at the nearest township corner: a start for the inverse that saves it a step."""
        if self.errors is None:
            return np.zeros(len(lat)), np.zeros(len(lat))
        slot = np.clip(across / 6 + 0.5, 0, SLOTS).astype(np.int64)
        line = np.clip((lat - self._south_lat[sheet]) / _TOWNSHIP_DEG + 0.5, 0, ROWS).astype(np.int64)
        error = self.errors.corners.take((sheet * (ROWS + 1) + line) * (SLOTS + 1) + slot)
        return error.real.copy(), error.imag.copy()

    def _shift(self, sheet: Ints, column: Floats, y: Floats) -> tuple[Floats, Floats]:
        """The chord's bow and the errors of survey, in degrees. Both stay constant beyond a sheet's edge."""
        west = np.clip(column, 0, 6 * SLOTS - 1e-9)
        # A correction line's road may reach a little south of its sheet, and must stay straight.
        north = np.clip((y - SOUTH[sheet]) / DEPTH[sheet], -0.01, ROWS - 1e-12)
        slot, row = (west / 6).astype(np.int64), north.astype(np.int64)
        west -= 6 * slot
        north -= row
        south_east = (sheet * (ROWS + 1) + row) * (SLOTS + 1) + slot
        north_east = south_east + SLOTS + 1

        # x (c - x) at the posts, straight between them
        post = np.floor(west)
        bow = self._bow[south_east]
        bow += north * (self._bow[north_east] - bow)
        bow *= post * (6 - post) + (west - post) * (5 - 2 * post)
        if self.errors is None:
            return np.zeros(len(bow)), bow

        corners, patch_of, patches, roads, bulges = self.errors
        error = _bilinear(corners.ravel(), south_east, north_east, west / 6, north)
        if patch_of is not None and patches is not None:
            patch = patch_of[sheets.township_id(sheet, row, slot)]
            patched = np.flatnonzero(patch >= 0)
            if patched.size:
                tiers = _tiers(sheet[patched], north[patched] * DEPTH[sheet[patched]])
                tier, step = np.minimum(tiers.astype(np.int64), 5), post[patched].astype(np.int64)
                start = patch[patched] * 49 + tier * 7 + step
                across, up = west[patched] - step, tiers - tier
                error[patched] += _bilinear(patches.ravel(), start, start + 7, across, up)
                if roads is not None and bulges is not None:
                    bulge = bulges[patch[patched], tier, step]
                    error[patched] += _within_cells(
                        sheet[patched], tier, across, up, roads.ravel(), start, bulge
                    )
        return error.real, error.imag + bow


def _bilinear(table: Offsets, south_east: Ints, north_east: Ints, west: Floats, north: Floats) -> Offsets:
    south_side, north_side = table[south_east], table[north_east]
    south_side += west * (table[south_east + 1] - south_side)
    north_side += west * (table[north_east + 1] - north_side)
    south_side += north * (north_side - south_side)
    return south_side


def _within_cells(
    sheet: Ints, tier: Ints, west: Floats, north: Floats, roads: Offsets, south_east: Ints, bulge: Offsets
) -> Offsets:
    """A wider road moves a section's west or south side, and a bulge its centre. No post moves."""
    road = _ROAD[sheet] / PITCH[sheet]
    south_road = np.where(OLDER[sheet] | (tier % 2 == 0), road, 0)
    north = np.maximum(north, 0)
    # From the section's SE corner, as shares of its sides
    across, up = west / (1 - road), (north - south_road) / (1 - south_road)
    wider_west = (roads[south_east + 1] * (1 - north) + roads[south_east + 8] * north).real
    wider_south = (roads[south_east] * (1 - west) + roads[south_east + 1] * west).imag * (south_road > 0)
    sides = wider_west * np.minimum(across, (1 - west) / road) + 1j * wider_south * np.minimum(
        1 - up, north / road
    )
    return np.asarray(
        sides + bulge * np.maximum(1 - np.abs(2 * across - 1), 0) * np.maximum(1 - np.abs(2 * up - 1), 0)
    )


def _tiers(sheet: Ints, chains: Floats) -> Floats:
    """Chains north of a township line, counted in posts. The newer tiers are 81 and 80 chains by turns."""
    pairs = np.floor(chains / 161)
    rest = chains - 161 * pairs
    newer = 2 * pairs + np.where(rest < 81, rest / 81, 1 + (rest - 81) / 80)
    return np.where(OLDER[sheet], chains / 81.5, newer)


def _bow_table(line_lat: Floats, cell_width: Floats) -> Floats:
    """Degrees of bow per unit of x (c - x), x and c in cells, on the side west of each township corner."""
    bow = book.chord_bow_chains(line_lat, cell_width, 2 * cell_width) / EARTH.meridian_radius(line_lat)
    table = np.repeat(np.degrees(bow)[:, :, None], SLOTS + 1, axis=2)
    # The fourth system has no road to part two rows of jogged chords, so both sides follow the parallel.
    roadless = _SYSTEM_BY_SHEET[1:, 0] == FOURTH.number
    table[1:, 0, :SLOTS][roadless] = 0
    table[:-1, ROWS, :SLOTS][roadless] = 0
    table[:-1, ROWS, 1:][roadless] = 0
    return table.ravel()
