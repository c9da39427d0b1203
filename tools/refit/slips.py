"""The slips of survey that the township lattice cannot hold: their shapes, and their usual sizes.

A slip has one shape along a band and another across it. For instance, a section line begun from a misplaced
post is a `post` along the band, and across the band dies away from that township `line`.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import sparse

from dls_gis.geodesy.spheroid import Floats
from dls_gis.survey.sheets import ROWS, SLOTS, Ints

from .lattice import Matrix
from .surface import EAST

# By axis, and by shape along and across the band: metres in the Principal Meridian's ranges, and elsewhere.
# These are the pairs, of 76 tried, that maximum likelihood kept. Each fit adjusts their sizes.
SIZES_M = (
    {
        ("line", "bend"): (3.5, 1.0),
        ("last mile", "line"): (8.9, 1.8),
        ("last mile", "mile"): (0.5, 2.7),
        ("last mile", "first mile"): (0.5, 6.5),
        ("bend", "inside"): (1.7, 0.5),
        ("bend", "band"): (1.1, 0.2),
        ("bend", "closing"): (4.4, 1.5),
        ("post", "line"): (4.1, 1.5),
        ("post", "mile"): (0.5, 1.3),
        ("post", "first mile"): (0.5, 3.9),
        ("post", "bend"): (0.6, 2.0),
        ("post", "inside"): (6.7, 0.5),
        ("post", "band"): (0.8, 0.3),
        ("post", "correction line"): (4.5, 0.5),
        ("post", "closing"): (2.6, 5.6),
        ("inside", "line"): (9.1, 2.8),
        ("inside", "inside"): (4.8, 0.5),
        ("inside", "band"): (4.8, 0.5),
    },
    {
        ("line", "first mile"): (8.5, 0.5),
        ("line", "bend"): (2.4, 0.5),
        ("line", "post"): (6.2, 2.1),
        ("line", "inside"): (4.8, 3.7),
        ("line", "correction line"): (5.2, 0.5),
        ("mile", "post"): (2.1, 1.0),
        ("bend", "line"): (3.8, 1.7),
        ("bend", "mile"): (0.7, 1.0),
        ("bend", "last mile"): (4.2, 1.8),
        ("bend", "bend"): (1.1, 0.8),
        ("bend", "post"): (0.5, 1.6),
        ("bend", "inside"): (3.5, 1.0),
        ("bend", "closing"): (8.0, 7.6),
        ("post", "post"): (0.5, 2.6),
        ("post", "inside"): (0.5, 2.5),
        ("inside", "inside"): (1.5, 3.1),
        ("block", "closing"): (16.8, 3.6),
    },
)


class Slips(NamedTuple):
    """`shapes` has a row for each post of a sheet and a column for each slip, whose `kind` is its place in
    `sizes_m`."""

    shapes: Matrix
    kind: Ints
    sizes_m: Floats

    @classmethod
    def of(cls, axis: int) -> Slips:
        along, across = _shapes(SLOTS), _shapes(ROWS)
        if axis == EAST:
            # A meridian is one line for all the sheets that touch it.
            for shape in along.values():
                shape[[0, -1]] = 0
        parts = [
            sparse.kron(sparse.csr_array(across[north]), along[west], "csr") for west, north in SIZES_M[axis]
        ]
        kind = np.repeat(np.arange(len(parts)), [part.shape[1] for part in parts])
        return cls(sparse.hstack(parts, format="csr"), kind, np.array(list(SIZES_M[axis].values())).T)


def _shapes(townships: int) -> dict[str, Floats]:
    """By name: a row for each post in a line across so many townships, and a column for each slip."""
    posts, seven, inner = np.arange(6 * townships + 1), np.arange(7), np.arange(1, 6)[:, None]

    def in_each(shapes: Floats) -> Floats:
        step = posts[:, None] - 6 * np.arange(townships)
        within = (step >= 0) & (step <= 6)
        return np.hstack([shape[np.clip(step, 0, 6)] * within for shape in np.atleast_2d(shapes)])

    def peaks(apart: int) -> Floats:
        return np.asarray(np.maximum(1 - np.abs(posts[:, None] - posts[::apart]) / apart, 0))

    # One mile is chained too long, and the township still closes.
    mile = (seven > np.arange(6)[:, None]) - seven / 6
    return {
        "line": peaks(6),
        "block": peaks(24),
        "band": np.ones((len(posts), 1)),
        "mile": in_each(mile),
        "first mile": in_each(mile[0]),
        "last mile": in_each(mile[5]),
        "closing": np.column_stack([in_each(mile[0])[:, 0], in_each(mile[5])[:, -1]]),
        "bend": in_each(np.minimum(seven / inner, (6 - seven) / (6 - inner))),
        "post": in_each(np.eye(7)[1:6]),
        "inside": in_each(np.minimum(seven % 6, 1.0)),
        "correction line": np.eye(len(posts))[:, [0, -1]],
    }
