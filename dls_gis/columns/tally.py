"""How the rows of a run fared."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import count, islice
from typing import NamedTuple

_ROWS_SHOWN = 5


class Told(NamedTuple):
    """A row to tell the user of, by the number that they would give it."""

    number: int
    status: str
    note: str


class Tally:
    """Rows by status, and the first that failed."""

    def __init__(self) -> None:
        self.statuses: Counter[str] = Counter()
        self.failures: list[Told] = []

    @property
    def total(self) -> int:
        return sum(self.statuses.values())

    @property
    def failed(self) -> int:
        return self.total - self.statuses["ok"]

    def add(
        self, statuses: Sequence[str], notes: Sequence[str], numbers: Iterable[int] | None = None
    ) -> None:
        """Without `numbers`, rows are counted from 1."""
        rows = map(Told, count(self.total + 1) if numbers is None else numbers, statuses, notes)
        self.statuses.update(statuses)
        wanted = min(self.failed, _ROWS_SHOWN) - len(self.failures)
        self.failures += islice((row for row in rows if row.status != "ok"), wanted)

    def summary(self, destination: str = "") -> list[str]:
        in_order = sorted(self.statuses.most_common(), key=lambda count: count[0] != "ok")
        counts = ", ".join(f"{count:,} {status}" for status, count in in_order)
        lines = [
            f"Wrote {self.total:,} row{'s' * (self.total != 1)}{destination}{': ' * bool(counts)}{counts}."
        ]
        lines += [f"  row {number}: {status}: {note}" for number, status, note in self.failures]
        if self.failed > len(self.failures):
            lines.append(
                f"  and {self.failed - len(self.failures):,} more, each with its reason in dls_note."
            )
        return lines
