"""The errors of survey as two surfaces, east and north, and what is expected of them before any data.

Each base line was run by itself from its meridian, and the range lines north and south from it. So errors
wander along a band, change little across it, and step in the tiers that close on a correction line.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from dls_gis.datums import nad27
from dls_gis.geodesy.spheroid import Floats
from dls_gis.ground import seams
from dls_gis.ground.seams import Places
from dls_gis.ground.table import SOUTH_ROW, USED_SHEETS
from dls_gis.legal.parcel import MERIDIANS
from dls_gis.survey import sheets
from dls_gis.survey.meridians import E1
from dls_gis.survey.placement import Offsets, Placement
from dls_gis.survey.sheets import BANDS, DEPTH, FIRST_WEST, SHEETS, SOUTH, Ints

from .lattice import Block, Equations, Fit, Lattice

EAST, NORTH = 0, 1
THEORY = Placement()
TOWNSHIP_LINES = np.arange(0, 25, 6)
# Latitude also has a row of nodes one tier in from each correction line, and from the border.
LATTICES = (
    Lattice(6, TOWNSHIP_LINES),
    Lattice(6, np.sort([[*TOWNSHIP_LINES, 6 * row + 1, 23] for row in SOUTH_ROW], axis=1)),
)
# Offsets are solved for in units of this many degrees: about a metre either way at 53°.
UNIT_DEG = (1.5e-5, 0.9e-5)
# Typical sizes in metres, east and north, chosen by holding out blocks. A step is from one node to the next.
SIGMA_M = {
    "step west": (8.0, 6.0),
    "bend west": (22.0, 9.0),
    "step north": (10.0, 8.0),
    "bend north": (18.0, 24.0),
    "twist": (10.0, 7.0),
    "closing": (0.0, 70.0),
    "closing twist": (0.0, 18.0),
    "uneven closing": (0.0, 60.0),
    "next band": (200.0, 0.0),
    "next band's step": (35.0, 0.0),
    "bent range": (0.0, 150.0),
    "bent closing": (0.0, 25.0),
    "bent seam": (0.0, 40.0),
    "next meridian": (0.0, 4.0),
    "seam": (0.5, 1.0),
}
# By sheet: Manitoba's surveys came first, and were the roughest.
ROUGHNESS = np.where(sheets.MERIDIAN <= FIRST_WEST, 1.5, 1.0)
# East of Alberta, the last range's lines were bent to meet the posts of the next meridian. Before the Second
# Meridian that takes several ranges, and up to 450 m.
_BENT = (sheets.MERIDIAN >= FIRST_WEST) & (MERIDIANS.index("W4") > sheets.MERIDIAN)
_NEXT_LON = THEORY.meridian_lon.take(sheets.MERIDIAN + 1, mode="clip")
_LAST_POST = (THEORY.meridian_lon[sheets.MERIDIAN] - _NEXT_LON) / THEORY.cell_deg
FIRST_BENT_RANGE = np.select(
    [sheets.OLDER & (sheets.MERIDIAN == FIRST_WEST), _BENT], [31, np.ceil((_LAST_POST - 1.2) / 6)], np.inf
)
# A closing smaller than this is dropped: it would only slow the model.
LEAST_CLOSING_M = 4.0


class Surface:
    """One of the two, with its `offsets` at the nodes and the `doubts` about them."""

    def __init__(self, axis: int, used: Ints = USED_SHEETS) -> None:
        self.axis, self.lattice, self._used = axis, LATTICES[axis], used
        self._nodes = np.arange(self.lattice.size).reshape(self.lattice.shape)
        self._in_use = np.isin(np.arange(SHEETS), used)
        self._unknown = self._number_nodes()
        self._expected = list(self._expectations())
        self.offsets = np.zeros(self.lattice.size)
        self.doubts = np.zeros((self.lattice.size, 1))

    def fit(
        self,
        data: Sequence[Equations],
        placement: Placement,
        rounds: int,
        draws: int = 0,
        blocks: Sequence[Block] = (),
    ) -> None:
        """Improve the offsets. `placement` is the latest, and says what faces what across seams."""
        here, facing = (seams.meridians, seams.correction_lines)[self.axis](placement, 6)
        if self.axis == EAST:
            ties = [self._alike(here, facing, self._sigma("seam"))]
        else:
            # The sides of a correction line have different corners, so to agree at both is to be straight.
            # Where it bends they may part, and the detail joins them again post by post.
            bent = here.west > 6 * FIRST_BENT_RANGE[here.sheet] - 10
            ties = [
                self._alike(here.take(~bent), facing.take(~bent), self._sigma("seam")),
                self._alike(here.take(bent), facing.take(bent), self._sigma("bent seam")),
                self._alike(*_meetings(placement), self._sigma("next meridian"), 0.9),
            ]
        fit = Fit(self._unknown, [*data, *self._expected, *ties], blocks)
        self.offsets = fit.solve(
            rounds, self.offsets if self.offsets.any() else None, self.doubts if blocks else None
        )
        if draws:
            self.doubts = fit.doubts(draws)

    def doubt_m(self, places: Places) -> Floats:
        """The standard error of the offsets at places."""
        return np.asarray(np.sqrt(np.mean((self.lattice.at(places) @ self.doubts) ** 2, axis=1)))

    def degrees(self, tiers: Ints) -> Floats:
        """The offsets by sheet, row of posts and range line. `tiers` gives the rows, by sheet or for all."""
        line = (self.lattice.tiers[:, None, :] == tiers[..., None]).argmax(axis=2)
        offsets = self.offsets.reshape(self.lattice.shape) * UNIT_DEG[self.axis]
        return np.asarray(offsets[np.arange(SHEETS)[:, None], line])

    def _sigma(self, name: str) -> float:
        return SIGMA_M[name][self.axis]

    def _alike(self, first: Places, second: Places, sigma: float, give: float = 0.0) -> Equations:
        both = self._in_use[first.sheet] & self._in_use[second.sheet]
        return Equations(
            self.lattice.at(first.take(both)) - self.lattice.at(second.take(both)), 0, sigma, give
        )

    def _number_nodes(self) -> Ints:
        nodes = self._nodes
        if self.axis == EAST:
            groups = [nodes[on, :, line] for on, lines in seams.roadless_cuts(THEORY, 6) for line in lines]
        else:
            groups = [np.append(nodes[on, 0, at], nodes[on - 1, -1, at]) for on, at in seams.roadless_lines()]
        links = np.concatenate([np.full(len(group), group[0]) for group in groups]), np.concatenate(groups)
        graph = sparse.coo_array((np.ones(len(links[0])), links), shape=(nodes.size, nodes.size))
        free, unknown = nodes[self._used].ravel(), np.full(nodes.size, -1)
        unknown[free] = np.unique(connected_components(graph)[1][free], return_inverse=True)[1]
        return unknown

    def _expectations(self) -> Iterator[Equations]:
        nodes, tiers = self._nodes[self._used], self.lattice.tiers[self._used]

        def small(name: str, terms: Sequence[Ints], shares: Sequence[float]) -> Equations:
            sheet, _, line = np.unravel_index(terms[0].ravel(), self.lattice.shape)
            sigma, give = self._sigma(name) * ROUGHNESS[sheet], np.full(len(sheet), 0.8)
            bent = (line >= FIRST_BENT_RANGE[sheet]) & (self.axis == NORTH)
            if name.endswith("west"):
                sigma[bent] = self._sigma("bent range")
            elif name == "closing twist":
                # The correction line bends with the lines beside it.
                sigma[bent], give[bent] = self._sigma("bent closing"), 0
            return Equations(self.lattice.combine(terms, shares), 0, sigma, give)

        on_lines = nodes[np.isin(tiers, TOWNSHIP_LINES)].reshape(len(nodes), 5, -1)
        base = on_lines[:, 2]
        yield small("step west", [base[:, 1:], base[:, :-1]], [1, -1])
        yield small("bend west", [base[:, 2:], base[:, 1:-1], base[:, :-2]], [1, -2, 1])

        closing = np.diff(tiers) == 1
        for kept, step, twist in ((~closing, "step north", "twist"), (closing, "closing", "closing twist")):
            south, north = nodes[:, :-1][kept], nodes[:, 1:][kept]
            if kept.any():
                yield small(step, [north, south], [1, -1])
                yield small(twist, [north[:, 1:], north[:, :-1], south[:, 1:], south[:, :-1]], [1, -1, -1, 1])
        straight = ~closing[:, 1:] & ~closing[:, :-1]
        thirds = [nodes[:, :-2][straight], nodes[:, 1:-1][straight], nodes[:, 2:][straight]]
        yield small("bend north", thirds, [1, -2, 1])

        stacked = (np.diff(self._used) == 1) & (sheets.BAND[self._used[1:]] > 0)
        south, north = nodes[:-1][stacked], nodes[1:][stacked]
        if self.axis == NORTH:
            yield small(
                "uneven closing", [south[:, -1], south[:, -2], north[:, 1], north[:, 0]], [1, -1, -1, 1]
            )
        else:
            south, north = south[:, 2], north[:, 2]
            yield small("next band", [north, south], [1, -1])
            steps = [north[:, 1:], north[:, :-1], south[:, 1:], south[:, :-1]]
            yield small("next band's step", steps, [1, -1, -1, 1])
        yield from self._anchors()

    def _anchors(self) -> Iterator[Equations]:
        """With no data, a sheet lies where the theory puts it on NAD27, and near those that it touches."""
        sheet = self._used
        west = np.where(sheets.MERIDIAN[sheet] < FIRST_WEST, 216.0, 0.0)
        start = Places(sheet, west, np.full(len(sheet), 12.0))
        lon, lat = THEORY.forward(sheet, west * sheets.PITCH[sheet], SOUTH[sheet] + 2 * DEPTH[sheet])
        shift = np.array(nad27.nad27_to_nad83(lon, lat)) - [lon, lat]
        yield Equations(self.lattice.at(start), shift[self.axis] / UNIT_DEG[self.axis], 1500.0)

        older = self.lattice.places(self._nodes[sheet[sheets.OLDER[sheet]], 2].ravel())
        yield self._alike(older, older._replace(sheet=older.sheet - BANDS), 1000.0)
        if self.axis == NORTH:
            # Both sides of the Principal Meridian were run from its posts.
            east = self.lattice.places(self._nodes[sheet[sheets.MERIDIAN[sheet] == E1], :, -1].ravel())
            yield self._alike(east, Places(east.sheet + 2 * BANDS, 0 * east.west, east.north), 5.0, 0.5)


def _meetings(placement: Placement) -> tuple[Places, Places]:
    """Where the lines of each last range end, and the posts of the next meridian that they were bent to."""
    tiers = LATTICES[NORTH].tiers
    sheet, line = np.nonzero(_BENT[:, None] & (tiers >= 0))
    north = tiers[sheet, line].astype(float)
    posts = Places(sheet + 2 * BANDS, 0 * north, north)
    x, _ = placement.inverse(sheet, *posts.positions(placement))
    ends = Places(sheet, x / sheets.PITCH[sheet], north)
    # Lines of different systems do not meet.
    row, slot = np.minimum(north // 6, 3).astype(np.int64), np.minimum(ends.west // 6, 35).astype(np.int64)
    is_older = sheets.OLDER[sheet]
    older = sheet + BANDS * ~is_older
    meet = ((seams.SYSTEM[older, row, slot] > 0) == is_older) & (
        (seams.SYSTEM[older + 2 * BANDS, row, 0] > 0) == is_older
    )
    return ends.take(meet), posts.take(meet)


def corners_and_closings(east: Surface, north: Surface) -> tuple[Offsets, Floats]:
    """The surfaces as `Table` holds them."""
    lat = north.degrees(TOWNSHIP_LINES)
    sheet, inner = np.arange(SHEETS), north.degrees(np.column_stack([6 * SOUTH_ROW + 1, np.full(SHEETS, 23)]))
    straight = [5 * lat[sheet, SOUTH_ROW] + lat[sheet, SOUTH_ROW + 1], 5 * lat[:, 4] + lat[:, 3]]
    closings = inner - np.stack(straight, axis=1) / 6
    closings[np.abs(closings) < LEAST_CLOSING_M * UNIT_DEG[NORTH]] = 0
    return east.degrees(TOWNSHIP_LINES) + 1j * lat, closings
