"""The fit of every post to the marks: the township lattice, and the slips within each sheet, together.

The slips are too many to solve for at once. So each sheet gives the lattice its marks with the covariance
that the slips cause, and then shares out what is left among them. Sizes and weights improve round by round.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import linalg, sparse

from dls_gis.geodesy.spheroid import Floats
from dls_gis.ground import seams
from dls_gis.ground.seams import TIERS
from dls_gis.legal.parcel import MERIDIANS
from dls_gis.survey import sheets
from dls_gis.survey.placement import Placement
from dls_gis.survey.sheets import FIRST_WEST, SHEETS, Ints

from .lattice import Block, Equations, Lattice, Matrix
from .marks import GATE_M, RESERVE, RURAL, TOWN, VERTEX, Marks
from .slips import Slips
from .surface import NORTH, Surface

ROUNDS, DRAWS = 6, 64
POSTS = Lattice(1, np.arange(TIERS + 1))
# By the source of a mark: its own error in metres, and the chance that it is no post at all
_SIGMA_M = np.array([2.5, 2.5, 2.5, 3.5, 2.0, 3.5])
_FALSE = np.array([0.01, 0.003, 0.01, 0.05, 0.01, 0.12])
# Errors of drafting, which marks share but no post has: by what they share and their source, in metres
_DRAFTING_M = {
    ("run", RURAL): 2.0,
    ("run", RESERVE): 3.5,
    ("run", TOWN): 3.5,
    ("owner", RESERVE): 3.0,
    ("owner", TOWN): 1.5,
}
# How far quarter posts stand off the line between section corners, by region as in `Slips.sizes_m`
_QUARTER_POST_M = (4.0, 2.0)
# Slips follow Student's t, since most are small and a few are blunders.
_FREEDOM = 6
_REGION = np.where(sheets.MERIDIAN <= FIRST_WEST, 0, 1)
# Alberta's file says nothing of single posts, and British Columbia's marks are too few.
_KEPT = MERIDIANS.index("W4") > sheets.MERIDIAN


class Detail(NamedTuple):
    """`offsets` adds to the lattice at each post of `POSTS`. `rough_m` is each of the `marks` less the
    lattice: how irregular the survey is there."""

    offsets: Floats
    marks: Marks
    rough_m: Floats


def fit(surface: Surface, marks: Marks, known: Sequence[Equations], placement: Placement) -> Detail:
    """Also improves `surface`."""
    slips, marks = Slips.of(surface.axis), marks.take(marks.axis == surface.axis)
    parts = [_Sheet(marks.take(marks.sheet == sheet), surface, slips) for sheet in np.unique(marks.sheet)]
    variances = np.hstack([slips.sizes_m, [list(_DRAFTING_M.values())] * 2]) ** 2
    for done in range(ROUNDS):
        surface.fit(known, placement, 1, DRAWS, [part.block(variances) for part in parts])
        shown, expected = np.sum([part.learn(surface, variances) for part in parts], axis=0)
        if done:
            variances = variances * np.clip((shown + 1) / (expected + 1), 0.5, 2)

    offsets = np.zeros((SHEETS, slips.shapes.shape[0]))
    for part in parts:
        offsets[part.sheet] = (
            slips.shapes[:, part.touched] @ part.slips[: len(part.touched)] * _KEPT[part.sheet]
        )
    if surface.axis == NORTH:
        _close_correction_lines(offsets.reshape(POSTS.shape), surface, placement)
    rough_m = np.concatenate([part.rough_m(surface) for part in parts])
    return Detail(offsets.ravel(), Marks.joined(*(part.marks for part in parts)), rough_m)


def _close_correction_lines(offsets: Floats, surface: Surface, placement: Placement) -> None:
    here, facing = (side.take(_KEPT[side.sheet]) for side in seams.correction_lines(placement, 1))
    left = (surface.lattice.at(here) - surface.lattice.at(facing)) @ surface.offsets
    apart = POSTS.at(here) - POSTS.at(facing)
    posts = here.sheet, np.rint(here.north).astype(np.int64), np.rint(here.west).astype(np.int64)
    for _ in range(30):
        gap = left + apart @ offsets.ravel()
        # A road takes up a little.
        offsets[posts] -= (gap - np.clip(gap, -3, 3)) / 2


def _drafting(marks: Marks) -> tuple[Matrix, Ints]:
    """A row for each error of drafting, with a 1 for each of its marks; and its place in `_DRAFTING_M`."""
    parts = []
    for shared, source in _DRAFTING_M:
        rows = np.flatnonzero(marks.source == source)
        errors, error = np.unique(getattr(marks, shared)[rows], return_inverse=True)
        parts.append(sparse.csr_array((np.ones(len(rows)), (error, rows)), shape=(len(errors), len(marks.x))))
    return sparse.vstack(parts), np.repeat(np.arange(len(parts)), [part.shape[0] for part in parts])


class _Sheet:
    """The marks of one sheet, and the slips that they are `touched` by."""

    def __init__(self, marks: Marks, surface: Surface, slips: Slips) -> None:
        self.marks, self.sheet, places = marks, int(marks.sheet[0]), marks.places
        self._region, count = _REGION[self.sheet], slips.shapes.shape[0]
        shapes = (POSTS.at(places)[:, self.sheet * count : (self.sheet + 1) * count] @ slips.shapes).T.tocsr()
        shapes.data[np.abs(shapes.data) < 0.02] = 0
        shapes.eliminate_zeros()
        self.touched = np.flatnonzero(np.diff(shapes.indptr))
        drafting, kind = _drafting(marks)
        self._shapes = sparse.vstack([shapes[self.touched], drafting], format="csr")
        self._kind = np.append(slips.kind[self.touched], slips.sizes_m.shape[1] + kind)
        self._scale, self.slips = np.ones(len(self._kind)), np.zeros(len(self._kind))

        at = surface.lattice.at(places)
        self._nodes = np.unique(at.indices).astype(np.int64)
        self._at = at[:, self._nodes].toarray()
        between_posts = np.abs(np.array([places.west, places.north]) % 1 - 0.5).min(axis=0) < 0.3
        self._own = _SIGMA_M[marks.source] ** 2 + between_posts * _QUARTER_POST_M[self._region] ** 2
        self._choose_sides(marks.far, (marks.source == VERTEX) * 15.0**2)

    def block(self, variances: Floats) -> Block:
        self._variance = variances[self._region][self._kind] * self._scale
        covariance = (self._shapes.T @ self._shapes.multiply(self._variance[:, None]).tocsr()).toarray()
        lower = linalg.cholesky(covariance + np.diag(self._noise), lower=True)
        self._whiten = linalg.lapack.dtrtri(lower, lower=True)[0]
        self._block = Block(self._nodes, self._whiten @ self._at, self._whiten @ self._offset)
        return self._block

    def learn(self, surface: Surface, variances: Floats) -> Floats:
        """Find the slips, and reweigh them and the marks. Gives, by region and kind of slip, how large the
        slips showed themselves and how large they were expected to show."""
        nodes, matrix, target = self._block
        pulls = self._whiten.T @ (target - matrix @ surface.offsets[nodes])
        precision, shared = self._whiten.T @ self._whiten, self._whiten.T @ (matrix @ surface.doubts[nodes])
        # What the lattice could take up is known only from random draws, which may overstate it.
        least = 0.15 * np.diag(precision)
        precision -= shared @ shared.T / shared.shape[1]
        self._weigh_marks(pulls, np.maximum(np.diag(precision), least))

        shapes, variance = self._shapes, self._variance
        pull = shapes @ pulls
        seen = variance * np.maximum(np.ravel(shapes.multiply(shapes @ precision).sum(axis=1)), 0)
        self.slips = variance * pull
        square = self.slips**2 + variance * np.maximum(1 - seen, 0)
        self._scale = (_FREEDOM + square / variances[self._region][self._kind]) / (_FREEDOM + 1)
        sums = np.zeros((2, *variances.shape))
        for total, each in zip(sums, (variance * pull**2, seen)):
            total[self._region] = np.bincount(self._kind, each, variances.shape[1])
        return sums

    def rough_m(self, surface: Surface) -> Floats:
        return np.asarray(self._offset - self._at @ surface.offsets[self._nodes])

    def _weigh_marks(self, pulls: Floats, precision: Floats) -> None:
        """Judge each mark by where all the others put it: which side of its road, and whether a post."""
        marks = self.marks
        miss = marks.offset - (self._offset - pulls / precision)
        spread = np.maximum(1 / precision - self._noise, 0) + self._own
        near, far = (
            chance * 0.375 / np.sqrt(spread) * (1 + off**2 / spread / 4) ** -2.5  # Student's t
            for chance, off in ((1 - marks.far, miss), (marks.far, miss - marks.road))
        )
        is_far, odds_false = far / (near + far), _FALSE[marks.source] / (2 * GATE_M) / (near + far)
        self._choose_sides(
            is_far, np.minimum(odds_false, 1000) * (spread + (miss - is_far * marks.road) ** 2 / 4)
        )

    def _choose_sides(self, far: Floats, doubt: Floats) -> None:
        self._offset = self.marks.offset - far * self.marks.road
        self._noise = self._own + far * (1 - far) * self.marks.road**2 + doubt
