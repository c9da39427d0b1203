"""River, parish and settlement lots, which follow no formula: a model keeps them as its survey gave them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..geodesy.spheroid import Floats
from ..survey.sheets import Ints
from . import stored

# Vertices are kept to 1 cm.
_UNIT_DEG = 1e-7
POINT, SHELL, HOLE = 0, 1, -1


class Lots(NamedTuple):
    """Named lots, each with one or more paths on NAD83.

    Path `i` has the vertices `starts[i]:starts[i + 1]` and belongs to `names[owner[i]]`. Its `sign` says
    whether it is a `POINT`, a `SHELL`, or a `HOLE` in the shell before it. A lot's paths are consecutive.
    """

    names: tuple[str, ...] = ()
    owner: Ints = np.zeros(0, dtype=np.int64)
    sign: Ints = np.zeros(0, dtype=np.int64)
    starts: Ints = np.zeros(1, dtype=np.int64)
    lon: Floats = np.zeros(0)
    lat: Floats = np.zeros(0)

    def arrays(self) -> stored.Arrays:
        # Steps from vertex to vertex deflate far better than positions.
        steps = np.diff(np.rint(np.array([self.lon, self.lat]) / _UNIT_DEG), prepend=0)
        return {"lot_paths": np.array([self.owner, self.sign, np.diff(self.starts)]), "lot_vertices": steps}

    @classmethod
    def of_arrays(cls, names: Sequence[str], arrays: stored.Arrays) -> Lots:
        owner, sign, counts = arrays["lot_paths"].astype(np.int64).reshape(3, -1)
        lon, lat = np.cumsum(arrays["lot_vertices"].reshape(2, -1), axis=1, dtype=np.int64) * _UNIT_DEG
        if counts.sum() != len(lon) or (counts < 1).any() or ((owner < 0) | (owner >= len(names))).any():
            raise ValueError("lots")
        return cls(tuple(map(str, names)), owner, sign, np.append(0, np.cumsum(counts)), lon, lat)
