"""What the rest of a column shows about a meridian that one of its rows leaves in doubt.

It is gathered once, from the column's first rows, so a row is read in one way however the column is cut.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

# Where Manitoba's own forms make up less of a column than this, a lone W may be a W4 cut short.
_LEAST_MANITOBA_SHARE = 0.15
_MOST_STRAY_SHARE = 0.2


class Habits(NamedTuple):
    """What a column's evidence comes to. The default is that of a text by itself."""

    doubts_lone_west: bool = False
    ends_in_meridian: bool = False  # so 3-13-17-3 is a section
    omits_meridian: bool = False  # so 3-13-17-3 is an LSD
    meridian: str | None = None  # for roads that lack one, with the ranges that the column has on it
    ranges: frozenset[int] = frozenset()


@dataclass(frozen=True)
class Evidence:
    """How many rows write their meridian in each way."""

    western: int = 0  # W2 and beyond, or a lone W where Manitoba has no survey
    principal: int = 0  # W1, WPM, or east
    lone_west: int = 0
    bare: int = 0  # a number alone, after a section or its part
    omitted: int = 0
    lsds: int = 0  # rows that name an LSD by an unlabelled number, with any meridian
    undecided: int = 0  # rows whose reading turns on the others

    @classmethod
    def of(cls, shown: Iterable[tuple[Iterable[str], int]]) -> Evidence:
        """From the counts that each reading adds to, and the number of rows that have it."""
        counts: Counter[str] = Counter()
        for names, rows in shown:
            counts.update(dict.fromkeys(names, rows))
        return cls(**counts)

    @property
    def habits(self) -> Habits:
        others = self.western + self.principal + self.lone_west - 1
        manitoban = others - self.western
        is_among_its_kind = self.western <= _MOST_STRAY_SHARE * others or (
            self.principal > 0 and manitoban >= _LEAST_MANITOBA_SHARE * others
        )
        return Habits(
            doubts_lone_west=self.western > 0 and not is_among_its_kind,
            ends_in_meridian=self.bare > self.lsds and self.omitted <= _MOST_STRAY_SHARE * self.bare,
            omits_meridian=self.omitted > self.bare,
        )


def region_of(meridian: str) -> str:
    """The count of `Evidence` that a meridian written in full adds to."""
    return "principal" if meridian in ("W1", "E1", "E2") else "western"
