"""Offsets at the nodes of a lattice on every sheet, and their fit by robust sparse least squares."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from dls_gis.geodesy.spheroid import Floats
from dls_gis.ground.seams import Places
from dls_gis.survey.sheets import SHEETS, SLOTS, Ints

Matrix = Any


class Lattice:
    """Nodes every `step` posts westward, on the rows of posts that `tiers` lists by sheet, or for all."""

    def __init__(self, step: int, tiers: Ints) -> None:
        self.step = step
        self.tiers = np.broadcast_to(tiers, (SHEETS, tiers.shape[-1]))
        self.shape = (SHEETS, tiers.shape[-1], 6 * SLOTS // step + 1)
        self.size = int(np.prod(self.shape))

    def at(self, places: Places) -> Matrix:
        """The matrix that turns offsets at the nodes into offsets at places."""
        _, lines, columns = self.shape
        west = np.clip(places.west / self.step, 0, columns - 1 - 1e-9)
        column = west.astype(np.int64)
        tiers, rows = self.tiers[places.sheet], np.arange(len(west))
        line = np.clip((tiers <= places.north[:, None]).sum(axis=1) - 1, 0, lines - 2)
        low, high = tiers[rows, line], tiers[rows, line + 1]
        west, north = west - column, np.clip((places.north - low) / (high - low), 0, 1)
        node = (places.sheet * lines + line) * columns + column
        return self.combine(
            [node, node + 1, node + columns, node + columns + 1],
            [(1 - west) * (1 - north), west * (1 - north), (1 - west) * north, west * north],
        )

    def combine(self, nodes: Sequence[Ints], shares: Sequence[Floats | float]) -> Matrix:
        """A row for each element of the arrays of nodes: the sum of their offsets, each times its share."""
        count = nodes[0].size
        values = np.concatenate([np.broadcast_to(share, nodes[0].shape).ravel() for share in shares])
        where = np.tile(np.arange(count), len(nodes)), np.concatenate([node.ravel() for node in nodes])
        return sparse.csr_array((values.astype(float), where), shape=(count, self.size))

    def places(self, nodes: Ints) -> Places:
        sheet, line, column = np.unravel_index(nodes, self.shape)
        return Places(sheet, (column * self.step).astype(float), self.tiers[sheet, line].astype(float))


class Equations(NamedTuple):
    """`matrix` times the offsets should be `target`, give or take `sigma`.

    A row that misses by many sigmas keeps the share (1 + miss²) ** -`give` of its weight: 0 is plain least
    squares, 0.5 lets real steps through, and 1 ignores blunders.
    """

    matrix: Matrix
    target: Floats | float
    sigma: Floats | float
    give: float = 0.0


class Fit:
    """`unknown` numbers the nodes: those with one number move together, and those with -1 stay at zero."""

    def __init__(self, unknown: Ints, equations: Sequence[Equations]) -> None:
        free = np.flatnonzero(unknown >= 0)
        self._nodes = sparse.csr_array(
            (np.ones(len(free)), (free, unknown[free])), shape=(len(unknown), unknown.max() + 1)
        )
        self._matrix = sparse.vstack([rows.matrix @ self._nodes for rows in equations], format="csr")
        self._target, self._sigma, self._give = (
            np.concatenate([np.broadcast_to(rows[field], rows.matrix.shape[0]) for rows in equations])
            for field in (1, 2, 3)
        )

    def solve(self, rounds: int, start: Floats | None = None) -> Floats:
        """The offsets at the nodes. The first round is weighted by the misses of `start`, if there is one."""
        self._weight = 1 / self._sigma
        unknowns = None if start is None else self._nodes.T @ start / self._nodes.sum(axis=0)
        for _ in range(rounds):
            if unknowns is not None:
                miss = (self._matrix @ unknowns - self._target) / self._sigma
                self._weight = (1 + miss**2 / 2) ** (-self._give / 2) / self._sigma
            self._weighted = self._matrix.multiply(self._weight[:, None]).tocsr()
            self._factors = splu(
                (self._weighted.T @ self._weighted).tocsc(),
                permc_spec="MMD_AT_PLUS_A",
                diag_pivot_thresh=0,
                options={"SymmetricMode": True},
            )
            unknowns = self._factors.solve(self._weighted.T @ (self._weight * self._target))
        return np.asarray(self._nodes @ unknowns)

    def doubts(self, count: int) -> Floats:
        """Columns of errors that the last solution could have at the nodes: random, but repeatable."""
        random = np.random.default_rng(0)
        pulls = [self._weighted.T @ random.standard_normal(len(self._weight)) for _ in range(count)]
        return np.asarray(self._nodes @ self._factors.solve(np.array(pulls).T))
