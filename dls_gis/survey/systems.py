"""The four systems of survey, and where each applies. Lengths are in chains."""

from __future__ import annotations

from typing import NamedTuple

from ..errors import InvalidError


class System(NamedTuple):
    number: int
    name: str
    width_chains: float  # of a township, on a base line
    depth_chains: float
    road_chains: float
    north_posts_chains: tuple[float, ...]  # of the six tiers, from the township's south line


_OLDER_POSTS = (81.5, 163.0, 244.5, 326.0, 407.5, 489.0)
FIRST = System(1, "first", 489.0, 489.0, 1.5, _OLDER_POSTS)
SECOND = System(2, "second", 489.0, 489.0, 1.5, _OLDER_POSTS)
THIRD = System(3, "third", 486.0, 483.0, 1.0, (81.0, 161.0, 242.0, 322.0, 403.0, 483.0))
FOURTH = System(4, "fourth", 486.0, 483.0, 0.0, (80.5, 161.0, 241.5, 322.0, 402.5, 483.0))
SYSTEMS = (FIRST, SECOND, THIRD, FOURTH)


def system(number: int) -> System:
    if number not in (1, 2, 3, 4):
        raise InvalidError(f"There is no system {number}: they are 1, 2, 3 and 4")
    return SYSTEMS[int(number) - 1]


# Nominal longitudes. The Principal Meridian's is the Supplement's; the Coast Meridian's is approximate.
PRINCIPAL_LON = -(97 + 27 / 60 + 30 / 3600)
MERIDIAN_LON = {
    "E2": -94.0,
    "E1": PRINCIPAL_LON,
    "W1": PRINCIPAL_LON,
    "W2": -102.0,
    "W3": -106.0,
    "W4": -110.0,
    "W5": -114.0,
    "W6": -118.0,
    "W7": -122.0,
    "WC": -122.75,
}
# No meridian closes these two: E2 stops beyond Manitoba's eastern tip, and WC at the Strait of Georgia.
OPEN_ENDED_LAST_RANGE = {"E2": 34, "WC": 8}


class Tract(NamedTuple):
    """Townships of one system. Both spans are inclusive; range 36 means "up to the next meridian"."""

    system: System
    meridian: str
    townships: tuple[int, int]
    ranges: tuple[int, int]


# From the Manual's limits as they are commonly given. Labelled positions and municipal boundaries agree
# with all but the Prince Albert block, which they confirm only roughly.
PRINCE_ALBERT = (
    Tract(FIRST, "W2", (44, 44), (21, 21)),
    Tract(FIRST, "W2", (45, 45), (21, 22)),
    Tract(FIRST, "W2", (45, 45), (26, 28)),
    Tract(FIRST, "W2", (46, 46), (25, 28)),
    Tract(FIRST, "W2", (47, 47), (24, 28)),
    Tract(FIRST, "W2", (48, 48), (24, 27)),
    Tract(FIRST, "W3", (42, 42), (1, 1)),
    Tract(FIRST, "W3", (43, 44), (1, 3)),
    Tract(FIRST, "W3", (45, 47), (1, 1)),
)
OLDER_TRACTS = (
    Tract(FIRST, "W1", (1, 26), (1, 36)),
    Tract(FIRST, "W1", (27, 30), (29, 36)),
    Tract(FIRST, "E1", (1, 10), (1, 36)),
    Tract(FIRST, "E1", (11, 19), (1, 10)),
    Tract(FIRST, "E1", (20, 26), (1, 7)),
    Tract(SECOND, "W2", (1, 2), (1, 8)),
    Tract(SECOND, "W2", (19, 26), (1, 12)),
    Tract(SECOND, "W2", (27, 30), (1, 16)),
    *PRINCE_ALBERT,
)
# The Railway Belt: townships of British Columbia within about 20 miles of the Canadian Pacific main line,
# traced through its stations. Its towns' limits confirm the system, but not how far it reaches.
FOURTH_TRACTS = (
    Tract(FOURTH, "W5", (21, 22), (27, 36)),
    Tract(FOURTH, "W5", (23, 23), (18, 20)),
    Tract(FOURTH, "W5", (23, 23), (26, 36)),
    Tract(FOURTH, "W5", (24, 26), (17, 36)),
    Tract(FOURTH, "W5", (27, 28), (18, 36)),
    Tract(FOURTH, "W5", (29, 29), (19, 28)),
    Tract(FOURTH, "W5", (30, 30), (21, 27)),
    Tract(FOURTH, "W5", (31, 31), (22, 27)),
    Tract(FOURTH, "W5", (32, 32), (23, 26)),
    Tract(FOURTH, "W6", (1, 3), (25, 36)),
    Tract(FOURTH, "W6", (4, 14), (23, 36)),
    Tract(FOURTH, "W6", (15, 16), (22, 36)),
    Tract(FOURTH, "W6", (17, 17), (9, 28)),
    Tract(FOURTH, "W6", (18, 19), (6, 28)),
    Tract(FOURTH, "W6", (20, 22), (1, 27)),
    Tract(FOURTH, "W6", (23, 23), (1, 25)),
    Tract(FOURTH, "W6", (24, 24), (1, 14)),
    Tract(FOURTH, "W6", (25, 26), (1, 8)),
    Tract(FOURTH, "W6", (27, 27), (1, 2)),
    Tract(FOURTH, "W7", (1, 144), (1, 36)),
    Tract(FOURTH, "WC", (1, 144), (1, 8)),
)
# Lettered townships and ranges that published converters list.
PUBLISHED_LETTERED_TOWNSHIPS = (19, 27, 42, 43, 45, 46, 47, 48)
PUBLISHED_LETTERED_RANGES = (13, 21, 24, 26, 29)
