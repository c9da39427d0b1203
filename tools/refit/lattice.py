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
    give: Floats | float = 0.0


class Block(NamedTuple):
    """Equations of unit weight in the offsets at a few `nodes`, which all share."""

    nodes: Ints
    matrix: Floats
    target: Floats


class Fit:
    """`unknown` numbers the nodes: those with one number move together, and those with -1 stay at zero."""

    def __init__(self, unknown: Ints, equations: Sequence[Equations], blocks: Sequence[Block] = ()) -> None:
        free = np.flatnonzero(unknown >= 0)
        self._nodes = sparse.csr_array(
            (np.ones(len(free)), (free, unknown[free])), shape=(len(unknown), unknown.max() + 1)
        )
        self._matrix = sparse.vstack([rows.matrix @ self._nodes for rows in equations], format="csr")
        self._target, self._sigma, self._give = (
            np.concatenate([np.broadcast_to(rows[field], rows.matrix.shape[0]) for rows in equations])
            for field in (1, 2, 3)
        )
        self._blocks = blocks
        self._gather = self._nodes[
            np.concatenate([np.zeros(0, np.int64), *(block.nodes for block in blocks)])
        ]
        products = sparse.block_diag([np.zeros((0, 0)), *(block.matrix.T @ block.matrix for block in blocks)])
        self._normal = self._gather.T @ products.tocsr() @ self._gather

    def solve(self, rounds: int, start: Floats | None = None, doubts: Floats | None = None) -> Floats:
        """The offsets at the nodes. The first round is weighted by the misses of `start`, if there is one,
        and by how much larger they could be with its `doubts`."""
        self._weight = 1 / self._sigma
        unknowns = None if start is None else self._nodes.T @ start / self._nodes.sum(axis=0)
        unsure = 0.0
        if doubts is not None:
            draws = self._nodes.T @ doubts / self._nodes.sum(axis=0)[:, None]
            unsure = np.mean((self._matrix @ draws) ** 2, axis=1) / self._sigma**2
        pull = self._pull([block.target for block in self._blocks])
        for _ in range(rounds):
            if unknowns is not None:
                miss = (self._matrix @ unknowns - self._target) / self._sigma
                self._weight = (1 + (miss**2 + unsure) / 2) ** (-self._give / 2) / self._sigma
            self._weighted = self._matrix.multiply(self._weight[:, None]).tocsr()
            self._factors = splu(
                (self._weighted.T @ self._weighted + self._normal).tocsc(),
                permc_spec="MMD_AT_PLUS_A",
                diag_pivot_thresh=0,
                options={"SymmetricMode": True},
            )
            unknowns = self._factors.solve(self._weighted.T @ (self._weight * self._target) + pull)
        return np.asarray(self._nodes @ unknowns)

    def doubts(self, count: int) -> Floats:
        """Columns of errors that the last solution could have at the nodes: random, but repeatable."""
        random = np.random.default_rng(0)
        pulls = self._weighted.T @ random.standard_normal((len(self._weight), count))
        pulls += self._pull([random.standard_normal((len(block.target), count)) for block in self._blocks])
        return np.asarray(self._nodes @ self._factors.solve(pulls))

    def _pull(self, targets: Sequence[Floats]) -> Floats | float:
        pulls = [block.matrix.T @ target for block, target in zip(self._blocks, targets)]
        return np.asarray(self._gather.T @ np.concatenate(pulls)) if pulls else 0.0
