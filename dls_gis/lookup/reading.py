"""A column of texts to what each names."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import NamedTuple

import numpy as np

from ..errors import AmbiguousError, DLSError
from ..legal.description import Description
from ..legal.evidence import Evidence, Habits
from ..legal.parcel import MERIDIANS
from ..legal.read import read_in_column
from ..legal.text_shapes import Outcome
from ..survey.sheets import Bools, Ints
from .by_shape import read_by_shape
from .kinds import column_meridian
from .kinds.reading import DLS, reconsidered
from .text_columns import NOTHING, legal

# How many of a column's first rows show its habits, in every door.
EVIDENCE_ROWS = 20_000
# A column's habits, which are worked out only if some row needs them.
AskHabits = Callable[[], Habits]


class Texts(NamedTuple):
    """A column in UTF-8, end to end, and where each text starts. `at` gives some rows' cells as they came."""

    data: bytes
    starts: Ints
    at: Callable[[list[int]], Sequence[object]]

    @classmethod
    def of(cls, column: Sequence[object] | Texts) -> Texts:
        """`column` may hold `Description`s too."""
        if isinstance(column, Texts):
            return column
        strings = [text if isinstance(text, str) else "" for text in column]
        joined = "".join(strings)
        sized = strings if joined.isascii() else [text.encode(errors="surrogatepass") for text in strings]
        starts = np.cumsum([0, *map(len, sized)])
        return cls(joined.encode(errors="surrogatepass"), starts, lambda rows: [column[row] for row in rows])

    def take(self, wanted: Bools) -> Texts:
        """Only some rows."""
        rows, lengths = np.flatnonzero(wanted), np.diff(self.starts)
        data = (
            np.frombuffer(self.data, dtype=np.uint8)[np.repeat(wanted, lengths)].tobytes()
            if rows.size
            else b""
        )
        return Texts(data, np.append(0, np.cumsum(lengths[rows])), lambda some: self.at(rows[some].tolist()))


@dataclass(frozen=True)
class Reader:
    """All that a text's reading depends on besides the text."""

    meridian: str | None
    kinds: str
    habits: Habits = field(default_factory=Habits)

    def __call__(self, text: object) -> Outcome:
        shows: set[str] = set()
        if isinstance(text, Description):
            return Outcome(text, frozenset())
        try:
            reading: Description | DLSError = read_in_column(text, self.meridian, self.habits, shows)
        except DLSError as error:
            reading = error.with_traceback(None)
        reading = reconsidered(text, reading, self.meridian, self.kinds)
        if self.kinds != DLS and isinstance(reading, AmbiguousError) and reading.candidates:
            shows.add("undecided")
            if self.habits.meridian and isinstance(text, str):
                reading = column_meridian.settled(text, reading, self.habits)
        return Outcome(reading, frozenset(shows))


class Column:
    """A column as it is read: by shape where that pays, and otherwise text by text, each only once."""

    def __init__(self, texts: Texts, meridian: str | None, kinds: str = DLS) -> None:
        self.texts, self.reader = texts, Reader(meridian, kinds)
        self.planned = read_by_shape(texts.data, texts.starts, self.reader)
        self.known: dict[object, Outcome] = {}

    def each(self, rows: list[int]) -> tuple[list[Outcome], list[int]]:
        """The distinct outcomes of some rows by the grammar, and which of them each row has."""
        cells = self.texts.at(rows)
        keys = [text if text is None or isinstance(text, str) else row for row, text in zip(rows, cells)]
        distinct = dict(zip(keys, cells))
        self.known.update({key: self.reader(text) for key, text in distinct.items() if key not in self.known})
        places = {key: place for place, key in enumerate(distinct)}
        return [self.known[key] for key in distinct], [places[key] for key in keys]

    def evidence(self, rows: int | None = None) -> Evidence:
        """What the first rows show."""
        codes = self.planned.codes[:rows]
        outcomes, which = self.each(np.flatnonzero(codes == NOTHING).tolist())
        counts = [
            *zip(outcomes, np.bincount(np.array(which, dtype=np.int64))),
            *zip(self.planned.outcomes, np.bincount(codes + 1)[1:]),
        ]
        return Evidence.of((outcome.shows, int(count)) for outcome, count in counts)

    def habits(self) -> Habits:
        """What the first rows come to."""
        habits, codes = self.evidence(EVIDENCE_ROWS).habits, self.planned.codes[:EVIDENCE_ROWS]
        if self.reader.kinds == DLS:
            return habits
        outcomes, which = self.each(np.flatnonzero(codes == NOTHING).tolist())
        alone = [column_meridian.whereabouts(outcome.reading) for outcome in outcomes]
        has_parcel = np.array([*(bool(outcome.parcels()) for outcome in self.planned.outcomes), False])
        names = self.planned.names.take(np.flatnonzero(has_parcel[codes]))
        planned = zip(map(MERIDIANS.__getitem__, names.meridian.tolist()), names.range.tolist())
        return column_meridian.with_usual_meridian(habits, [*planned, *map(alone.__getitem__, which)])

    def settle(self, ask: AskHabits | None) -> Column:
        """Read again the rows that the column's habits bear on. Without `ask`, this is the whole column."""
        if self.evidence().undecided:
            habits = ask() if ask else self.habits()
            if habits != self.reader.habits:
                self.reader = replace(self.reader, habits=habits)
                self.planned = read_by_shape(self.texts.data, self.texts.starts, self.reader)
                self.known = {key: one for key, one in self.known.items() if "undecided" not in one.shows}
        return self


def habits_of(
    first_rows: Callable[[], Sequence[object] | Texts], meridian: str | None, kinds: str = DLS
) -> AskHabits:
    """For a column that is read in chunks: give the result with each, and every chunk is read alike."""
    return cache(lambda: Column(Texts.of(first_rows()), meridian, kinds).habits())


def plainly_on(meridian: str, column: Sequence[object]) -> list[str]:
    """The canonical text of each row that its shape puts on a meridian with no note. Others get none."""
    names, codes, plans = Column(Texts.of(column), meridian).planned
    is_plain = [
        isinstance(plan.reading, Description)
        and not plan.reading.notes
        and plan.parcels()[0].meridian == meridian
        for plan in plans
    ]
    return legal(names, np.array([*is_plain, False])[codes]).tolist()


def exploded(
    column: Sequence[object], meridian: str | None, kinds: str = DLS, habits: AskHabits | None = None
) -> tuple[list[int], list[object]]:
    """A row for each parcel of each text, and the row that it came from."""
    read = Column(Texts.of(column), meridian, kinds).settle(habits)
    alone = np.flatnonzero(read.planned.codes == NOTHING).tolist()
    outcomes, which = read.each(alone)
    readings = {row: outcomes[place].reading for row, place in zip(alone, which)}
    sources: list[int] = []
    rows: list[object] = []
    for source, text in enumerate(column):
        reading = readings.get(source)
        parts: Sequence[object] = reading.split() if isinstance(reading, Description) else [text]
        rows += parts
        sources += [source] * len(parts)
    return sources, rows
