"""The initial meridians as a placement puts them, and where each cuts off the last range before it."""

from __future__ import annotations

import numpy as np

from ..geodesy.spheroid import Floats
from ..legal.parcel import MERIDIANS
from . import sheets
from .placement import Placement
from .sheets import BANDS, DEPTH, FIRST_WEST, PITCH, ROWS, SHEETS, SLOTS, SYSTEM, Bools, Ints

E2, E1 = MERIDIANS.index("E2"), MERIDIANS.index("E1")
# From east to west, the meridians whose sheets carry the lines that part the survey
LINES = (E2, *range(FIRST_WEST, len(MERIDIANS)))
# The line that closes each meridian's ranges
CLOSING = {E1: E2, **{meridian: meridian + 1 for meridian in range(FIRST_WEST, len(MERIDIANS) - 1)}}


class Meridians:
    def __init__(self, placement: Placement) -> None:
        self._placement = placement
        self._lines: dict[int, tuple[Floats, Floats]] = {}
        self._tier_crossings: dict[int, Floats] = {}
        # Twice the largest error, and a road
        self._margin_deg = 2 * placement.largest_error_deg + 0.002

    def line(self, meridian: int) -> tuple[Floats, Floats]:
        """The longitudes and latitudes of a meridian's posts, from south to north."""
        if meridian not in self._lines:
            lon, lat, _ = self._posts(meridian, older=False)
            older_lon, older_lat, townships = self._posts(meridian, older=True)
            for run in np.split(np.arange(len(townships)), np.flatnonzero(np.diff(townships) > 1) + 1):
                if run.size:
                    ends = np.array([older_lat[run[0]] - 1e-7, older_lat[run[-1]] + 1e-7])
                    end_lon, south, north = np.interp(ends, lat, lon), lat < ends[0], lat > ends[1]
                    lon = np.concatenate([lon[south], end_lon[:1], older_lon[run], end_lon[1:], lon[north]])
                    lat = np.concatenate([lat[south], ends[:1], older_lat[run], ends[1:], lat[north]])
            self._lines[meridian] = lon, lat
        return self._lines[meridian]

    def lon_at(self, meridian: int, lat: Floats) -> Floats:
        line_lon, line_lat = self.line(meridian)
        return np.asarray(np.interp(lat, line_lat, line_lon))

    def containing(self, lon: Floats, lat: Floats) -> Ints:
        """The meridian from which each point's ranges count."""
        nominal = self._placement.meridian_lon[list(LINES)]
        passed = np.zeros(len(lon), dtype=np.int64)
        low, high = (lon.min(), lon.max()) if len(lon) else (0.0, 0.0)
        for meridian, line_lon in zip(LINES, nominal):
            if high < line_lon - self._margin_deg:
                passed += 1
            elif low <= line_lon + self._margin_deg:
                west = lon <= line_lon
                near = np.flatnonzero(np.abs(lon - line_lon) < self._margin_deg)
                if near.size:
                    west[near] = lon[near] <= self.lon_at(meridian, lat[near])
                passed += west
        return passed

    def may_cut(self) -> Bools:
        """By township id: whether it reaches, or lies beyond, the closing meridian."""
        lon = self._placement.meridian_lon
        span = np.array([abs(lon[CLOSING[m]] - lon[m]) if m in CLOSING else np.inf for m in range(len(lon))])
        ranges = sheets.range_of(sheets.MERIDIAN[:, None], np.arange(SLOTS))
        reach = ranges * 6 * self._placement.cell_deg[:, None] + self._margin_deg
        cut = reach > span[sheets.MERIDIAN][:, None]
        return np.broadcast_to(cut[:, None, :], (SHEETS, ROWS, SLOTS)).flatten()

    def cut(self, township: Ints, tier: Ints) -> tuple[Floats, Floats]:
        """The least and greatest `x` of land in a tier of each township that `may_cut` marks.

        A section's cut side is parallel to its other side, and the meridian's road takes up the little slack.
        """
        least, greatest = np.full(len(tier), -np.inf), np.full(len(tier), np.inf)
        family, row = np.divmod(township // SLOTS, BANDS * ROWS)
        for each in set(family.tolist()):
            rows = np.flatnonzero(family == each)
            low, mean, high = self._crossings(each)[:, row[rows] * 6 + tier[rows]]
            if each // 2 == E1:  # the road lies east of the line, in E2's first range
                least[rows] = high
            else:
                greatest[rows] = np.minimum(mean - sheets.ROAD[SYSTEM[township[rows]]], low)
        return least, greatest

    def _crossings(self, family: int) -> Floats:
        """The least, mean and greatest `x` of the closing meridian in each tier of a run of bands."""
        if family not in self._tier_crossings:
            line, tier = np.divmod(np.arange(BANDS * ROWS * 6), 6)
            sheet, system = family * BANDS + line // ROWS, 1 if family % 2 else 3
            south_line = (line - 2) * DEPTH[sheet]
            ends = sheets.TIER_SOUTH[system, tier], sheets.TIER_NORTH[system, tier]
            y = np.linspace(south_line + ends[0], south_line + ends[1], 3, axis=1)
            x = self._crossing(np.repeat(sheet, 3), y.ravel()).reshape(-1, 3)
            self._tier_crossings[family] = np.array([x.min(axis=1), x.mean(axis=1), x.max(axis=1)])
        return self._tier_crossings[family]

    def _crossing(self, sheet: Ints, y: Floats) -> Floats:
        """The `x` of the closing meridian, on sheets of one meridian."""
        closing = CLOSING[int(sheets.MERIDIAN[sheet[0]])]
        lat = self._placement.latitude(y)
        for _ in range(2):
            x, _ = self._placement.inverse(sheet, self.lon_at(closing, lat), lat)
            lat = self._placement.forward(sheet, x, y)[1]
        return self._placement.inverse(sheet, self.lon_at(closing, lat), lat)[0]

    def _posts(self, meridian: int, older: bool) -> tuple[Floats, Floats, Ints]:
        township = np.arange(1, BANDS * ROWS - 1)
        sheet, row = sheets.sheet_of(meridian, older, township), sheets.row_of(township)
        system = SYSTEM[sheets.township_id(sheet, row, sheets.slot_of(meridian, 1))]
        township, sheet, system = township[system > 0], sheet[system > 0], system[system > 0]
        # Each township starts north of its road, so that bands which do not quite meet keep their order.
        start = np.maximum(sheets.ROAD[system], 0.01)[:, None]
        y = np.hstack([start, sheets.TIER_NORTH[system]]) + ((township - 1) * DEPTH[sheet])[:, None]
        on = np.repeat(sheet, 7)
        x = PITCH[on] * (6 * SLOTS if meridian < FIRST_WEST else 0)
        return (*self._placement.forward(on, x, y.ravel()), np.repeat(township, 7))
