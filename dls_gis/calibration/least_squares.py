"""Robust least squares for offsets at the posts of every sheet, by conjugate gradients."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np

from ..geodesy.spheroid import Floats
from ..ground.seams import COLUMNS, TIERS, Places
from ..survey.sheets import SHEETS, Ints

POSTS_SHAPE = (SHEETS, TIERS + 1, COLUMNS + 1)
POSTS = SHEETS * (TIERS + 1) * (COLUMNS + 1)


class Sums(NamedTuple):
    """Each column is a sum of offsets: those at some `posts`, each times its share."""

    posts: Ints
    shares: Floats

    @classmethod
    def at(cls, places: Places) -> Sums:
        """The offset at each place, which is bilinear between the four posts round it."""
        column, west = np.divmod(np.clip(places.west, 0, COLUMNS - 1e-9), 1)
        line = np.clip(np.floor(places.north), 0, TIERS - 1)
        north = np.clip(places.north - line, 0, 1)
        first = np.ravel_multi_index((places.sheet, line.astype(int), column.astype(int)), POSTS_SHAPE)
        shares = [(1 - west) * (1 - north), west * (1 - north), (1 - west) * north, west * north]
        return cls(first + np.array([[0], [1], [COLUMNS + 1], [COLUMNS + 2]]), np.array(shares))

    def less(self, other: Sums) -> Sums:
        return Sums(np.vstack([self.posts, other.posts]), np.vstack([self.shares, -other.shares]))

    def of(self, offsets: Floats) -> Floats:
        return np.asarray((offsets[self.posts] * self.shares).sum(axis=0))

    def by_post(self, amounts: Floats | float, size: int) -> Floats:
        """An amount for each sum, shared out among its posts."""
        shares = np.broadcast_to(self.shares * amounts, self.posts.shape)
        return np.asarray(np.bincount(self.posts.ravel(), shares.ravel(), size), dtype=float)


class Equations(NamedTuple):
    """`sums` should be `target`, give or take `sigma`.

    One that misses by many sigmas keeps the share (1 + miss² / 2) ** -`give` of its weight: 0 is plain least
    squares, 0.5 lets real steps through, and 1 ignores blunders.
    """

    sums: Sums
    target: Floats | float
    sigma: Floats | float
    give: float = 0.0


def solve(
    free: Ints, local: Sequence[Equations], ties: Equations, start: Floats | None, settled: float
) -> Floats:
    """The offsets at all posts, of which only the `free` move, reweighted by the misses of `start`.

    The posts of all the sums in one of `local` lie in one pattern. Those of `ties` may lie anywhere.
    It stops when no post by itself would move by more than `settled`.
    """
    size = len(free) + 1  # the last unknown stands for every post that stays
    unknown = np.full(POSTS, size - 1, dtype=np.int64)
    unknown[free] = np.arange(size - 1)
    tied = Sums(unknown[ties.sums.posts], ties.sums.shares / ties.sigma)
    pull = tied.by_post(ties.target / ties.sigma, size)
    # The upper half of the normal matrix, by the step from one post's number to the other's
    diagonals: dict[int, Floats] = defaultdict(lambda: np.zeros(size))
    for sums, target, sigma, give in local:
        miss = 0.0 if start is None else (sums.of(start) - target) / sigma
        weight, own = (1 + miss**2 / 2) ** -give / sigma**2, unknown[sums.posts]
        pull += Sums(own, sums.shares).by_post(weight * target, size)
        for low, high in combinations_with_replacement(range(len(own)), 2):
            products = np.broadcast_to(weight * sums.shares[low] * sums.shares[high], own[low].shape)
            diagonals[int(sums.posts[high, 0] - sums.posts[low, 0])] += np.bincount(own[low], products, size)
    middle = diagonals.pop(0)
    others = [
        (unknown.take(free + way * step, mode="wrap").astype(np.int64), values, way)
        for step, values in diagonals.items()
        for way in (1, -1)
    ]
    others = [(at, values[:-1] if way > 0 else values[at], way) for at, values, way in others]

    def normal(offsets: Floats) -> Floats:
        product = middle * offsets + tied.by_post(tied.of(offsets), size)
        for at, values, _ in others:
            product[:-1] += values * offsets.take(at)
        return np.asarray(product)

    scale = np.append(1 / (middle + Sums(tied.posts, tied.shares**2).by_post(1.0, size))[:-1], 0)
    offsets = np.zeros(size) if start is None else np.append(start[free], 0)
    left, direction, before = pull - normal(offsets), np.zeros(size), 1.0
    for _ in range(size + 1000):
        step = scale * left
        if np.abs(step).max() < settled:
            break
        now = step @ left
        direction, before = step + now / before * direction, now
        change = normal(direction)
        length = now / (direction @ change)
        offsets += length * direction
        left -= length * change
    return offsets[unknown]
