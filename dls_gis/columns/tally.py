"""How the rows of a run fared."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import count, islice
from typing import NamedTuple

from ..legal import review
from .table import counts_of

_ROWS_SHOWN = 5


class Told(NamedTuple):
    """A row to tell the user of, by the number that they would give it. `word` is its status or its flags."""

    number: int
    word: str
    note: str


class Tally:
    """Rows by status and by flag, and the first that failed or were flagged."""

    def __init__(self) -> None:
        self.statuses: Counter[str] = Counter()
        self._reviews: Counter[str] = Counter()
        self.failures: list[Told] = []
        self.doubts: list[Told] = []
        # Of a check: its rows by cause, with "" for those that agree
        self.causes: Counter[str] = Counter()

    @property
    def total(self) -> int:
        return sum(self.statuses.values())

    @property
    def failed(self) -> int:
        return self.total - self.statuses["ok"]

    @property
    def flagged(self) -> int:
        return self.total - self._reviews[""]

    @property
    def flags(self) -> dict[str, int]:
        """The rows that bear each flag."""
        counts: Counter[str] = Counter()
        for flags, rows in self._reviews.items():
            counts.update(dict.fromkeys(flags.split(review.JOINT), rows))
        return {flag: counts[flag] for flag in review.in_order(counts)}

    def add(self, columns: Mapping[str, Sequence[str]], numbers: Sequence[int] | None = None) -> None:
        """`columns` are the `dls_` columns of some rows. Without `numbers`, rows are counted from 1."""
        first = self.total + 1
        self.statuses.update(counts_of(columns["dls_status"]))
        self._reviews.update(counts_of(columns["dls_review"]))
        if "dls_cause" in columns:
            compared = zip(columns["dls_cause"], columns["dls_off_m"])
            self.causes.update(cause for cause, off in compared if cause or off is not None)
        for told, known, name, good in (
            (self.failures, self.failed, "dls_status", "ok"),
            (self.doubts, self.flagged, "dls_review", ""),
        ):
            if len(told) == min(known, _ROWS_SHOWN):
                continue
            rows = map(Told, count(first) if numbers is None else numbers, columns[name], columns["dls_note"])
            told += islice((row for row in rows if row.word != good), min(known, _ROWS_SHOWN) - len(told))

    def summary(self, destination: str = "") -> list[str]:
        counts = _counts(sorted(self.statuses.most_common(), key=lambda count: count[0] != "ok"))
        lines = [f"Wrote {_rows(self.total)}{destination}{': ' * bool(counts)}{counts}."]
        lines += _listed(self.failures, self.failed)
        lines += self._of_check()
        if self.flagged:
            lines.append(
                f"To review: {_rows(self.flagged)} flagged in dls_review: {_counts(self.flags.items())}."
            )
        return lines + _listed(self.doubts, self.flagged)

    def _of_check(self) -> list[str]:
        if not self.causes:
            return []
        compared, slips = sum(self.causes.values()), [pair for pair in self.causes.most_common() if pair[0]]
        said = f"Compared {_rows(compared)}: {self.causes['']:,} agree"
        said += f", and {compared - self.causes['']:,} do not. Causes: {_counts(slips)}" * bool(slips)
        return [f"{said}."]


def _rows(number: int) -> str:
    return f"{number:,} row{'s' * (number != 1)}"


def _counts(counts: Iterable[tuple[str, int]]) -> str:
    return ", ".join(f"{number:,} {word}" for word, number in counts)


def _listed(told: Sequence[Told], total: int) -> list[str]:
    rest = [f"  and {total - len(told):,} more, each with its reason in dls_note."] * (total > len(told))
    return [f"  row {number}: {word}: {note}" for number, word, note in told] + rest
