"""What a township plan shows, in metres east (real) and south (imaginary) of the township's middle."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..geodesy.arrays import NDArray
from ..geodesy.rectangular import to_rectangular
from ..geodesy.spheroid import Floats
from ..geodesy.units import CHAIN_M
from ..ground.model import Model
from ..legal.parcel import LAST_RANGE, LAST_TOWNSHIP, MERIDIANS, Parcel
from ..shapes import measures
from ..survey import rectangles, sheets
from ..survey.outlines import outlines
from ..survey.parcels import COLUMN, PLAIN, RANGE_A, TIER, TOWNSHIP_A, WHOLE, ParcelNumbers, Parcels
from ..survey.rectangles import EAST, NORTH, SOUTH, WEST
from ..survey.systems import SYSTEMS, THIRD

Points = NDArray[np.complex128]

# At an inch to the mile a road allowance is a hair, so sections are drawn back from it, as on official plans.
_DRAWN_BACK_CHAINS = 1.3
_NEIGHBOURS_WITHIN_M = 16_000


class Section(NamedTuple):
    parcel: Parcel
    township_id: int
    sheet: int
    pieces: Floats
    uncut: Floats

    @property
    def bounds(self) -> Floats:
        return _bounds(self.pieces)

    @property
    def system_number(self) -> int:
        return int(sheets.SYSTEM[self.township_id])

    def reaches(self, *sides: int) -> bool:
        """Whether these sides are its own, not a cut."""
        return all(abs(self.bounds[side] - self.uncut[side]) < 1e-6 for side in sides)

    def drawn_bounds(self) -> Floats:
        """Its bounds, drawn back from each road."""
        bounds = self.bounds
        on_road = np.full(4, sheets.ROAD[self.system_number] > 0)
        if self.system_number == THIRD.number:
            blind = SOUTH if TIER[self.parcel.section] % 2 else NORTH
            on_road[blind] = not self.reaches(blind)
        room = np.repeat(bounds[1::2] - bounds[::2], 2) / 4
        return np.asarray(bounds + on_road * np.minimum(_DRAWN_BACK_CHAINS, room) * [1, -1, 1, -1])


class Jog(NamedTuple):
    """From a corner of the township to the like corner of the one across the correction line."""

    corner: complex
    across: complex
    side: str


class Layout:
    def __init__(self, model: Model, township: Parcel) -> None:
        self.township, self.model, self._land = township, model, model.land
        self._earth = measures.spheroid(model)
        own = self._land.pieces(Parcels.of([township]))
        east, west, south, north = _bounds(own.rectangles)
        self.sheet, self.system = int(own.sheet[0]), SYSTEMS[sheets.SYSTEM[own.township[0]] - 1]
        middle = np.array([(east + west) / 2]), np.array([(south + north) / 2])
        self._lon, self._lat = self._land.placement.forward(own.sheet, *middle)

        self.sections: list[Section] = []
        self.neighbours: dict[Parcel, list[Section]] = {}
        for section in self._sections_near():
            whole = section.parcel.parent() or section.parcel
            (self.sections if whole == township else self.neighbours.setdefault(whole, [])).append(section)

    def at(self, sheet: ArrayLike, x: ArrayLike, y: ArrayLike) -> Points:
        """Places in survey space, on the plan."""
        sheet, x, y = (np.array(values).ravel() for values in np.broadcast_arrays(sheet, x, y))
        lon, lat = self._land.placement.forward(sheet, x.astype(float), y.astype(float))
        east, north = to_rectangular(self._earth, self._lat, self._lon, lat, lon)
        return np.asarray(east - 1j * north)

    def corners(self, sheet: int, bounds: Floats) -> Points:
        """The NW, NE, SE and SW corners of a rectangle."""
        return self.at(sheet, bounds[[WEST, EAST, EAST, WEST]], bounds[[NORTH, NORTH, SOUTH, SOUTH]])

    def rings(self, sheet: int, pieces: Floats, within: Floats | None = None) -> list[Points]:
        pieces = pieces if within is None else rectangles.intersect(pieces, within)
        pieces = pieces[rectangles.wider_than(pieces, 1e-6)]
        if len(pieces) < 2:
            return [self.corners(sheet, piece) for piece in pieces]
        return [self.at(sheet, *rings[0].T) for rings in outlines(pieces, np.empty(0), np.empty(0))]

    def dividing_lines(self, section: Section, parts: int, within: Floats) -> Sequence[Points]:
        """The lines that cut a section into so many parts each way, as far as it has land."""
        lines = []
        for step in range(1, parts):
            x, y = section.uncut[::2] + (section.uncut[1::2] - section.uncut[::2]) * step / parts
            for east, west, south, north in rectangles.intersect(section.pieces, within):
                if east < x < west:
                    lines.append(self.at(section.sheet, x, [south, north]))
                if south < y < north:
                    lines.append(self.at(section.sheet, [east, west], y))
        return lines

    def pieces_of(self, parcel: Parcel) -> Floats:
        return self._land.pieces(Parcels.of([parcel])).rectangles

    def governing_line(self, side: int) -> tuple[str, int] | None:
        """The kind and number of the base or correction line on the `NORTH` or `SOUTH` side, if any."""
        line, tier = (self.township.township, 5) if side == NORTH else (self.township.township - 1, 0)
        if line % 2 or not any(TIER[s.parcel.section] == tier and s.reaches(side) for s in self.sections):
            return None
        return "correction" if line % 4 else "base", line // 4 + 1

    def jogs(self, side: int) -> list[Jog]:
        """The jogs on the `NORTH` or `SOUTH` side, where whole corners of one range face each other."""
        line = self.governing_line(side)
        if not line or line[0] != "correction":
            return []
        facing, step = (SOUTH, 1) if side == NORTH else (NORTH, -1)
        across = [
            section
            for whole, sections in self.neighbours.items()
            if (whole.meridian, whole.range) == (self.township.meridian, self.township.range)
            and whole.township == self.township.township + step
            for section in sections
            if section.sheet == self.sheet + step
        ]
        jogs = []
        for end, name in ((EAST, "east"), (WEST, "west")):
            own, other = self._corner(self.sections, side, end), self._corner(across, facing, end)
            if own is not None and other is not None and abs((own - other).real) > CHAIN_M / 10:
                jogs.append(Jog(own, other, name))
        return jogs

    def _corner(self, sections: Sequence[Section], side: int, end: int) -> complex | None:
        place = (5 if side == NORTH else 0, 5 if end == WEST else 0)
        for section in sections:
            number = section.parcel.section
            if (TIER[number], COLUMN[number]) == place and section.reaches(side, end):
                return complex(self.at(section.sheet, section.uncut[end], section.uncut[side])[0])
        return None

    def _sections_near(self) -> list[Section]:
        """Every section of the townships round about, whatever their meridian, system or letter."""
        meridian, number = MERIDIANS.index(self.township.meridian), self.township.township
        grid = np.meshgrid(
            np.arange(max(meridian - 1, 0), min(meridian + 2, len(MERIDIANS))),
            np.arange(max(number - 2, 1), min(number + 2, LAST_TOWNSHIP) + 1),
            np.arange(1, LAST_RANGE + 1),
            [PLAIN, TOWNSHIP_A, RANGE_A],
            16,
            WHOLE,
        )
        middles = ParcelNumbers(*(axis.ravel() for axis in grid))
        uncut = self._land.uncut(middles.parcels())
        distance = np.abs(self.at(middles.parcels().places()[0], uncut[:, EAST], uncut[:, NORTH]))
        near = np.flatnonzero(distance < _NEIGHBOURS_WITHIN_M)
        names = middles.take(np.repeat(near, 36))._replace(section=np.tile(np.arange(1, 37), len(near)))
        pieces, uncut = self._land.pieces(names.parcels()), self._land.uncut(names.parcels())
        return [
            Section(
                names.parcel(row),
                int(pieces.township[row]),
                int(pieces.sheet[row]),
                pieces.rectangles[pieces.owner == row],
                uncut[row],
            )
            for row in np.unique(pieces.owner).tolist()
        ]


def _bounds(pieces: Floats) -> Floats:
    return np.asarray(rectangles.bounds(np.zeros(len(pieces), dtype=np.int64), pieces, 1)[0])
