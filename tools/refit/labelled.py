"""Positions whose descriptions are known: Alberta's townships and Manitoba's quarter sections."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse

from dls_gis.geodesy.spheroid import Floats
from dls_gis.ground.seams import Places, metres
from dls_gis.legal.parcel import MERIDIANS
from dls_gis.legal.read import parse
from dls_gis.survey import sheets
from dls_gis.survey.land import Land, SectionSquares
from dls_gis.survey.parcels import Parcels
from dls_gis.survey.placement import Offsets, Placement
from dls_gis.survey.sheets import Bools, Ints

from .lattice import Equations
from .surface import EAST, LATTICES, NORTH, THEORY, UNIT_DEG

_SIX = np.arange(6)
# What each of six evenly spaced values adds to the slope of a straight line through them
_SLOPE = (_SIX - 2.5) / 17.5


class Centres(NamedTuple):
    """Real centres of parcels, and where they are on their sheets."""

    township: Ints
    x: Floats
    y: Floats
    lon: Floats
    lat: Floats

    @property
    def sheet(self) -> Ints:
        return sheets.sheet_of_id(self.township)

    def take(self, which: Bools) -> Centres:
        return Centres._make(field[which] for field in self)

    def misses_m(self, placement: Placement) -> Offsets:
        lon, lat = placement.forward(self.sheet, self.x, self.y)
        return metres(self.lon - lon + 1j * (self.lat - lat), lat)

    def equations(self, axis: int, sigma_m: float) -> Equations:
        offset = (self.lon, self.lat)[axis] - THEORY.forward(self.sheet, self.x, self.y)[axis]
        places = Places.of(THEORY, self.sheet, self.x, self.y)
        return Equations(LATTICES[axis].at(places), offset / UNIT_DEG[axis], sigma_m, 0.5)


def centres(parcels: Parcels, lon: Floats, lat: Floats) -> Centres:
    """Only parcels that no cut can reach are kept, since a cut moves a centre."""
    land, township = Land(THEORY), parcels.places()[2]
    sides = land.uncut(parcels)
    sheet, y = parcels.places()[0], sides[:, 2:].mean(axis=1)
    x = THEORY.middle(sheet, sides[:, 0], sides[:, 1], y)
    whole = np.hypot(*(np.array(land.centres(land.pieces(parcels))) - [x, y])) < 0.01
    return Centres(township, x, y, lon, lat).take(whole)


def manitoba(data: Path) -> Centres:
    rows = pd.read_csv(data / "manitoba-quarters.csv")
    parcels = Parcels.of(parse(text).parcels[0] for text in rows["legal"])
    return centres(parcels, rows["lon"].to_numpy(), rows["lat"].to_numpy())


class Alberta:
    """Each row is a straight line through the south sides of a township's sections, another through their
    east sides, and their median size. The model is asked for the same of its own sections."""

    def __init__(self, data: Path) -> None:
        self.rows = rows = pd.read_csv(data / "alberta-townships.csv")
        meridian, number = rows["meridian"].map(MERIDIANS.index).to_numpy(), rows["township"].to_numpy()
        self.sheet = sheets.sheet_of(meridian, 0, number)
        self.township = sheets.township_id(self.sheet, sheets.row_of(number), rows["range"].to_numpy() - 1)
        tier, column = np.tile(np.divmod(np.arange(36), 6), len(rows))
        self._cells = SectionSquares(np.repeat(self.township, 36), column, tier)

        pitch, width = rows["column_pitch_deg"].to_numpy(), rows["section_width_deg"].to_numpy()
        # A township of one column has no pitch, and the file gives it the province's median.
        self._one_column = pitch == np.median(pitch)
        land = Land(THEORY)
        # Where the province or a meridian ends, some sections may be missing from the lines.
        ends = ~np.isin(self.township + 1, self.township) | land.near_meridian[self.township]
        self.whole = ~ends & ~self._one_column
        # Unsurveyed townships are drawn with roads of a chain and a half.
        road_m = metres(pitch - width + 0j, rows["south_lat"].to_numpy()).real
        self._wide_roads = (road_m > 27) & (road_m < 33)

    def middles(self) -> Centres:
        """The mean of the section centres of each township."""
        rows, sides = self.rows, self._cells.sections().reshape(-1, 36, 2, 2).mean(axis=(1, 3))
        lon = rows["east_lon"] - 2.5 * rows["column_pitch_deg"] - rows["section_width_deg"] / 2
        lat = rows["south_lat"] + 2.5 * rows["tier_pitch_deg"] + rows["section_height_deg"] / 2
        return Centres(self.township, sides[:, 0], sides[:, 1], lon.to_numpy(), lat.to_numpy())

    def equations(self, axis: int, kept: Bools) -> list[Equations]:
        east, west, south, north = self._cells.sections().T
        rows, sheet = self.rows, self._cells.sheet
        x, y = (east, (south + north) / 2) if axis == EAST else ((east + west) / 2, south)
        at = LATTICES[axis].at(Places.of(THEORY, sheet, x, y))
        theory = THEORY.forward(sheet, x, y)[axis]
        step = (self._cells.column, self._cells.tier)[axis]
        owner = np.repeat(np.arange(len(rows)), 36)

        def sums(shares: Floats, real: Floats, sigma: Floats | float, which: Bools) -> Equations:
            """Sums over each township's sections, with a share for each column or tier."""
            summing = sparse.csr_array((shares[step] / 6, (owner, np.arange(len(owner)))))
            used = np.flatnonzero(which & kept)
            target = (real - summing @ theory) / UNIT_DEG[axis]
            sigma = np.broadcast_to(sigma, len(rows))
            return Equations((summing @ at)[used], target[used], sigma[used], 0.5)

        start, pitch, size = (
            (rows["east_lon"], -rows["column_pitch_deg"], -rows["section_width_deg"]),
            (rows["south_lat"], rows["tier_pitch_deg"], rows["section_height_deg"]),
        )[axis]
        start, pitch, size = start.to_numpy(), pitch.to_numpy(), size.to_numpy()
        far = THEORY.forward(sheet, *((west, y) if axis == EAST else (x, north)))[axis]
        # Sides are those of bounding boxes. Half the size leads to the centre, whatever the skew or the road.
        to_centre = (size - (far - theory).reshape(-1, 36).mean(axis=1)) / 2
        # The model's size is taken from the inner sections, as a median would be.
        middle = 1 / 6 + np.array([0, -1, 0, 0, 1, 0]) / 6
        inner = (theory * (middle - 1 / 6)[step]).reshape(-1, 36).sum(axis=1) / 6
        # Wide roads put every second south side 10 m north, which tilts the line.
        tilt = (axis == NORTH) * self._wide_roads * 10 * _SLOPE[::2].sum() * UNIT_DEG[NORTH]
        plain = ~self._one_column & (np.abs(to_centre) < 20 * UNIT_DEG[axis]) | self.whole
        sigma = np.where(self.whole, 1.0, 3.0)
        return [
            sums(middle, start + 2.5 * pitch + to_centre + inner, sigma, plain),
            sums(_SLOPE, pitch - tilt, 0.7 * sigma, ~self._one_column | (axis == NORTH)),
            sums(1 / 6 - 2.5 * _SLOPE, start, 4.0, ~plain & (~self._one_column | (axis == NORTH))),
            sums(1.0 * (_SIX == 0), start, 4.0, self._one_column & (axis == EAST)),
        ]
