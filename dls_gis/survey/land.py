"""The land that exists: each parcel as rectangles in survey space, after every cut."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..geodesy.spheroid import Floats
from . import limits, rectangles, sheets
from .meridians import Meridians
from .parcels import COLUMN, PLAIN, TIER, WHOLE, ParcelNumbers, Parcels
from .placement import Placement
from .sheets import DEPTH, PITCH, ROWS, SLOTS, SYSTEM, Bools, Ints

# A strip of a section narrower than this, 5 m, is counted with the road beside it.
NARROWEST_CHAINS = 0.25

# By a row of townships on a sheet, and by system and tier
_PITCH_BY_LINE = np.repeat(PITCH, ROWS)
_MERIDIAN_BY_LINE = np.repeat(sheets.MERIDIAN, ROWS)
_SOUTH_BY_LINE = (sheets.SOUTH[:, None] + DEPTH[:, None] * np.arange(ROWS)).ravel()
_WIDTH_BY_PLACE = np.repeat(sheets.SECTION_WIDTH, 6)


class SectionSquares(NamedTuple):
    """Cells by township id, and by column from the east and tier from the south within the township."""

    township: Ints
    column: Ints
    tier: Ints

    @property
    def sheet(self) -> Ints:
        return sheets.sheet_of_id(self.township)

    def take(self, which: Ints | Bools) -> SectionSquares:
        return SectionSquares(self.township[which], self.column[which], self.tier[which])

    def names(self, letter: Ints) -> ParcelNumbers:
        """The names of their sections."""
        line = self.township // SLOTS
        meridian, township = _MERIDIAN_BY_LINE[line], sheets.township_number(self.township)
        range_ = sheets.range_of(meridian, self.township - line * SLOTS)
        section = sheets.snake_number(self.tier, self.column, 6)
        return ParcelNumbers(meridian, township, range_, letter, section, np.full(len(letter), WHOLE))

    def numbers(self) -> Ints:
        """Their numbers within a sheet, as `limits.Remnants` counts them."""
        column, row = self.township % SLOTS * 6 + self.column, self.township // SLOTS % ROWS
        return np.asarray((column * ROWS + row) * 6 + self.tier)

    def sections(self) -> Floats:
        """The rectangles of their sections, uncut."""
        place, line = SYSTEM[self.township] * 6 + self.tier, self.township // SLOTS
        east = ((self.township - line * SLOTS) * 6 + self.column) * _PITCH_BY_LINE[line]
        south_line = _SOUTH_BY_LINE[line]
        south, north = south_line + sheets.TIER_SOUTH.take(place), south_line + sheets.TIER_NORTH.take(place)
        return rectangles.of_sides(east, east + _WIDTH_BY_PLACE[place], south, north)

    def with_roads(self) -> Floats:
        """Their rectangles from post to post, uncut."""
        sides, system = self.sections(), SYSTEM[self.township]
        sides[:, 1] = sides[:, 0] + PITCH[self.sheet]
        sides[:, 2] -= (sheets.TIER_SOUTH - sheets.TIER_SOUTH_POST)[system, self.tier]
        return sides


class Pieces(NamedTuple):
    """The rectangles of some parcels, in the order of `owner`, the parcel's row.

    Most parcels have one. Land that does not exist has none, and a fractional parcel may have several.
    `sheet` and `township`, the township's id, go by parcel.
    """

    owner: Ints
    rectangles: Floats
    sheet: Ints
    township: Ints

    @property
    def counts(self) -> Ints:
        return np.bincount(self.owner, minlength=len(self.sheet))


class Land:
    def __init__(self, placement: Placement) -> None:
        self.placement = placement
        self.meridians = Meridians(placement)
        # By township id. A township that is not `irregular` is whole.
        self.near_meridian = self.meridians.may_cut()
        self.near_older = limits.may_cut()
        self.irregular = self.near_meridian | self.near_older | (SYSTEM == 0)
        self._remnants: dict[int, limits.Remnants] = {}

    def windows(self, cells: SectionSquares) -> tuple[Ints, Ints, Floats]:
        """What the cuts leave of cells, inner roads and all: the row, letter and rectangle of each piece."""
        near_older, exists = self.near_older[cells.township], SYSTEM[cells.township] > 0
        owner = np.flatnonzero(exists & ~near_older)
        parts = [(owner, np.full(len(owner), PLAIN), cells.take(owner).with_roads())]
        for sheet in set(cells.sheet[near_older].tolist()):
            rows = np.flatnonzero((cells.sheet == sheet) & near_older & exists)
            cell, left = cells.take(rows).numbers(), self.remnants(sheet)
            start = left.cell.searchsorted(cell)
            run, index = rectangles.spread(start, left.cell.searchsorted(cell, side="right") - start)
            parts.append((rows[run], left.letter[index], left.rectangles[index]))
        owner, letter, window = (np.concatenate(field) for field in zip(*parts))

        section = cells.take(owner).sections()
        cut = np.flatnonzero(self.near_meridian[cells.township[owner]])
        least, greatest = self.meridians.cut(cells.township[owner[cut]], cells.tier[owner[cut]])
        window[cut, 0] = np.maximum(window[cut, 0], least)
        window[cut, 1] = np.minimum(window[cut, 1], greatest)

        kept = np.flatnonzero(rectangles.wider_than(rectangles.intersect(window, section), NARROWEST_CHAINS))
        kept = kept[np.argsort(owner[kept], kind="stable")]
        return owner[kept], letter[kept], window[kept]

    def uncut(self, parcels: Parcels, township: Ints | None = None) -> Floats:
        """The rectangle that each parcel would have if nothing cut it."""
        township = parcels.places()[2] if township is None else township
        sections = SectionSquares(township, COLUMN[parcels.section], TIER[parcels.section]).sections()
        sides = rectangles.parts(sections, parcels.box)
        whole = np.flatnonzero(parcels.section == 0)
        far = np.full(len(whole), 5)
        sides[whole, 1::2] = SectionSquares(township[whole], far, far).sections()[:, 1::2]
        return sides

    def pieces(self, parcels: Parcels) -> Pieces:
        sheet, _, township = parcels.places()
        sides = self.uncut(parcels, township)
        irregular = self.irregular[township] | (parcels.letter != PLAIN)
        if not irregular.any():
            return Pieces(np.arange(parcels.size), sides, sheet, township)

        whole_township = parcels.section == 0
        cells = SectionSquares(township, COLUMN[parcels.section], TIER[parcels.section])
        rows = np.flatnonzero(irregular & ~whole_township)
        run, letter, window = self.windows(cells.take(rows))
        window = rectangles.intersect(window, sides[rows[run]])
        kept = (letter == parcels.letter[rows[run]]) & rectangles.wider_than(window, 1e-4)
        parts = [(rows[run[kept]], window[kept])]

        rows = np.flatnonzero(irregular & whole_township)
        if rows.size:
            run, window = self._township_pieces(township[rows], parcels.letter[rows])
            parts.append((rows[run], window))
        cut_owner, cut_sides = (np.concatenate(field) for field in zip(*parts))
        owner = np.repeat(
            np.arange(parcels.size), np.bincount(cut_owner, minlength=parcels.size) + ~irregular
        )
        sides = sides.T.take(owner, axis=1).T
        sides[irregular[owner]] = cut_sides[np.argsort(cut_owner, kind="stable")]
        return Pieces(owner, sides, sheet, township)

    def centres(self, pieces: Pieces) -> tuple[Floats, Floats]:
        """The `x` and `y` of each parcel's centre, which is always on its land; NaN where it has none."""
        east, west, south, north = pieces.rectangles.T
        y = (south + north) / 2
        x = self.placement.middle(pieces.sheet[pieces.owner], east, west, y)
        counts = pieces.counts
        if (counts == 1).all():
            return x, y
        centre = np.full((2, len(counts)), np.nan)
        centre[:, pieces.owner] = x, y
        area, ends = (west - east) * (north - south), np.cumsum(counts)
        for row in np.flatnonzero(counts > 1):
            own = slice(ends[row] - counts[row], ends[row])
            mean_x, mean_y = (np.average(values[own], weights=area[own]) for values in (x, y))
            # The centroid of an L, or of scattered parcels, may lie off the land.
            largest = own.start + np.argmax(area[own])
            on_land = rectangles.surround(pieces.rectangles[own], mean_x, mean_y)
            centre[:, row] = (mean_x, mean_y) if on_land else (x[largest], y[largest])
        return centre[0], centre[1]

    def _township_pieces(self, township: Ints, wanted_letter: Ints) -> tuple[Ints, Floats]:
        """A township takes in the roads between its sections, but not those round it."""
        cells = all_cells(township)
        cell, letter, window = self.windows(cells)
        kept = letter == wanted_letter[cell // 36]
        cell, window = cell[kept], window[kept]
        land = rectangles.intersect(window, cells.take(cell).sections())
        return cell // 36, rectangles.intersect(
            window, rectangles.bounds(cell // 36, land, len(township))[cell // 36]
        )

    def remnants(self, sheet: int) -> limits.Remnants:
        if sheet not in self._remnants:
            near_older = self.near_older.reshape(-1, ROWS, SLOTS)[sheet]
            self._remnants[sheet] = limits.remnants(self.placement, sheet, near_older)
        return self._remnants[sheet]


def all_cells(township: Ints) -> SectionSquares:
    """The 36 cells of each township, in the order of their sections' numbers."""
    return SectionSquares(
        np.repeat(township, 36), np.tile(COLUMN[1:], len(township)), np.tile(TIER[1:], len(township))
    )
