"""Where things go on the paper, in millimetres, and what land each map shows."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..dls_gis.geodesy.spheroid import GRS_1980_M, Floats

PAPERS = {"letter": (279.4, 215.9), "tabloid": (431.8, 279.4), "a4": (297.0, 210.0), "a3": (420.0, 297.0)}
UPRIGHT = ", upright"
PAPERS |= {name + UPRIGHT: (height, width) for name, (width, height) in PAPERS.items()}
MARGIN, GAP, SIDE_WIDTH = 11.0, 5.0, 86.0
HEAD, FOOT, LEGEND_LINE = 17.0, 15.0, 6.0

# The largest still shows the roads on all sides of a quarter's section.
_SCALES = [
    round(step * 10**power)
    for power in (4, 5, 6, 7)
    for step in (1, 1.25, 1.5, 1.75, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8)
][4:]
_CLEAR_MM = 13.0
_KEY_SCALE = 250_000
# Beyond this a quarter is a speck, and land that lies in a few groups gets a page for each.
_SPECK_SCALE, _MOST_GROUPS, _GROUP_CELL_DEG = 250_000, 8, (0.18, 0.11)


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    @property
    def bottom(self) -> float:
        return self.y + self.height

    @property
    def right(self) -> float:
        return self.x + self.width


class Map(NamedTuple):
    """`lon` and `lat` are at the middle of `box`."""

    box: Box
    lon: float
    lat: float
    scale: int

    def bounds(self) -> tuple[float, float, float, float]:
        """West, south, east and north, with room to move the map a little."""
        half = np.array([self.box.width, self.box.height]) * self.scale / 1000 * 0.7
        east, north = half / _metres_a_degree(self.lat)
        return self.lon - east, max(self.lat - north, -90), self.lon + east, min(self.lat + north, 90)


def body(paper: str) -> Box:
    """What lies between a page's title and its foot."""
    width, height = PAPERS[paper]
    return Box(MARGIN, MARGIN + HEAD, width - 2 * MARGIN, height - 2 * MARGIN - HEAD - FOOT)


def above_legend(paper: str, legend_lines: int) -> Box:
    whole = body(paper)
    return whole._replace(height=whole.height - LEGEND_LINE * legend_lines)


def table_columns(paper: str) -> list[Box]:
    """Of a page that holds only the table."""
    whole = body(paper)
    count = int(whole.width // 92)
    width = (whole.width - (count - 1) * 2 * GAP) / count
    return [Box(whole.x + n * (width + 2 * GAP), whole.y, width, whole.height + FOOT) for n in range(count)]


def fitted(box: Box, bounds: Floats) -> Map:
    """`bounds` has a row of west, south, east and north for each shape."""
    low, high = bounds[:, :2].min(axis=0), bounds[:, 2:].max(axis=0)
    lon, lat = (low + high) / 2
    room_m = (np.array([box.width, box.height]) - 2 * _CLEAR_MM) / 1000
    needed = ((high - low) * _metres_a_degree(low[1]) / room_m).max()
    return Map(box, lon, lat, next((scale for scale in _SCALES if scale >= needed), _SCALES[-1]))


def key_map(main: Map, box: Box) -> Map | None:
    """The townships round a map of a few sections."""
    is_useful = box.height >= 50 and main.scale * main.box.width < 0.5 * _KEY_SCALE * box.width
    return Map(box, main.lon, main.lat, _KEY_SCALE) if is_useful else None


def close_ups(main: Map, box: Box, bounds: Floats) -> list[Map]:
    """From west to east."""
    if main.scale <= _SPECK_SCALE:
        return []
    cells = np.floor((bounds[:, :2] + bounds[:, 2:]) / 2 / _GROUP_CELL_DEG).astype(int)
    left, maps = set(map(tuple, cells.tolist())), list[Map]()
    while left and len(maps) <= _MOST_GROUPS:
        group = [left.pop()]
        for i, j in group:
            touching = left & {(i + east, j + north) for east in (-1, 0, 1) for north in (-1, 0, 1)}
            left -= touching
            group += touching
        maps.append(fitted(box, bounds[np.isin(cells @ (1, 1j), np.array(group) @ (1, 1j))]))
    maps = [one for one in maps if one.scale * 2 <= main.scale] if len(maps) <= _MOST_GROUPS else []
    return sorted(maps, key=lambda one: one.lon)


def _metres_a_degree(lat: float) -> Floats:
    return np.radians([GRS_1980_M.parallel_radius(lat), GRS_1980_M.meridian_radius(lat)])
