"""The nearest places on a sheet."""

from __future__ import annotations

import numpy as np

from ..geodesy.spheroid import Floats
from ..ground.seams import Places
from ..survey import rectangles
from ..survey.sheets import Ints


def nearest(places: Places, among: Places, count: int, reach: float) -> tuple[Floats, Ints]:
    """For each place, the `count` nearest others on its sheet: how many posts away they are, and which.

    Those that are not found within `reach` are infinitely far.
    """
    ours, theirs = ((at.sheet * 100 + np.floor(at.north)) * 1000 + at.west for at in (places, among))
    order = np.argsort(theirs, kind="stable")
    theirs = theirs[order]
    posts, which = np.full((len(ours), count), np.inf), np.zeros((len(ours), count), dtype=np.int64)
    for radius in reach / 2.0 ** np.arange(5, -1, -1):
        tiers = 1000 * np.arange(-np.ceil(radius), np.ceil(radius) + 1)
        lacking = np.flatnonzero(np.isinf(posts[:, -1]))
        for rows in np.array_split(lacking, len(lacking) // 5000 + 1):
            first, last = (
                theirs.searchsorted((ours[rows, None] + tiers + way).ravel()) for way in (-radius, radius)
            )
            run, found = rectangles.spread(first, last - first)
            row, found = rows[run // len(tiers)], order[found]
            away = np.hypot(among.west[found] - places.west[row], among.north[found] - places.north[row])
            kept = np.flatnonzero(away <= radius)
            kept = kept[np.lexsort((away[kept], row[kept]))]
            rank = np.arange(len(kept)) - row[kept].searchsorted(row[kept])
            kept, rank = kept[rank < count], rank[rank < count]
            posts[row[kept], rank], which[row[kept], rank] = away[kept], found[kept]
    return posts, which
