"""What the stages of the grammar hand to one another."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple, Protocol

from ...errors import AmbiguousError, DLSError, InvalidError
from ..description import Offsets
from ..evidence import Habits
from ..parcel import LAST_RANGE, LAST_TOWNSHIP
from ..review import ASSUMED, NEARBY, PORTION
from .clean import clean

TOO_LARGE = "the whole parcel is given, so the area is too large"
_LAST = (0, 0, 16, 36, LAST_TOWNSHIP, LAST_RANGE, 7)  # by level


class Gap(IntEnum):
    """What stands between a token and the one before it, from the tightest bond to the loosest."""

    NONE, DASH, OF, SPACED_DASH, SPACE, SLASH, COMMA, LINE, TO, AND, SEMICOLON, STOP, END = range(13)


class Level(IntEnum):
    PART, LSD, SECTION, TOWNSHIP, RANGE, MERIDIAN = range(1, 7)

    @property
    def noun(self) -> str:
        return "LSD" if self is Level.LSD else self.name.lower()

    @property
    def last(self) -> int:
        return _LAST[self]

    def allows(self, value: int) -> bool:
        return 1 <= value <= _LAST[self]

    def span(self, first: int, last: int) -> tuple[Number, ...]:
        """The numbers of `Sections 4 to 6`."""
        if not 1 <= first < last <= self.last:
            raise InvalidError(
                f"{self.noun} {first} to {last} is no run: write it rising, within 1 to {self.last}"
            )
        return tuple(Number(value) for value in range(first, last + 1))


class Number(NamedTuple):
    value: int
    letter: str = ""

    def __str__(self) -> str:
        return f"{self.value}{self.letter}"


@dataclass
class Field:
    """A part or a meridian by `name`, or the `numbers` given for one level."""

    level: Level
    gap: Gap = Gap.DASH
    name: str = ""
    numbers: tuple[Number, ...] = ()
    start: int = 0
    end: int = 0
    is_explicit: bool = True  # has its label, or its word for quarter or half
    is_plural: bool = False


class Span(Protocol):
    start: int
    end: int


class Style(NamedTuple):
    """How the whole text is written, which settles what some of its words mean."""

    labels: frozenset[str] = frozenset()  # those that have a number
    uses_initials: bool = False  # T23 R17
    is_french: bool = False
    last_meridian: int = -1  # where the last W or E that looks like one starts


@dataclass
class Reading:
    """One text as it is being read, and all that has been learnt of it besides its parcels."""

    text: str
    capitals: str
    meridian: str | None  # the caller's, for descriptions that lack one
    habits: Habits
    notes: dict[str, str] = field(default_factory=dict)  # each sentence, and the flag that it raises
    unread: list[tuple[int, int]] = field(default_factory=list)
    refusals: list[DLSError] = field(default_factory=list)  # the first is raised if no parcel is found
    offsets: list[Offsets] = field(default_factory=list)
    areas: list[tuple[Span, float]] = field(default_factory=list)  # in acres
    provinces: list[str] = field(default_factory=list)
    shows: set[str] = field(default_factory=set)  # the counts of `Evidence` that the text adds to
    style: Style = field(default_factory=Style)
    has_meridian: bool = False  # so far
    has_well_identifier: bool = False
    has_exception: bool = False
    has_river_lot: bool = False

    def note(self, sentence: str, flag: str = "") -> None:
        self.notes[sentence] = flag

    def assume(self, sentence: str) -> None:
        self.note(sentence, ASSUMED)

    def portion(self, cause: str = "The text names only a portion") -> None:
        self.note(f"{cause}: {TOO_LARGE}", PORTION)

    def nearby(self) -> None:
        self.note("The text names a place near this parcel: the parcel itself is given", NEARBY)

    def skip(self, first: Span, last: Span | None = None) -> None:
        """Record text that could be land and was not read."""
        self.unread.append((first.start, (last or first).end))

    def written(self, span: Span) -> str:
        """In its own letter case."""
        return self.text[span.start : span.end]

    def has_initial(self, number: Span) -> bool:
        """Whether a number's label is one letter, as in `T14`."""
        return len(self.written(number).rstrip("0123456789 .-")) == 1

    def quote(self, start: int, end: int) -> str:
        words = " ".join(self.text[start:end].replace(";", ",").split())
        return f'"{words}"' if len(words) <= 60 else f'"{words[:57]}..."'


def ambiguous(*readings: str, span: tuple[int, int] = (0, 0), words: Iterable[str] = ()) -> AmbiguousError:
    """Each of the `words`, put in place of the `span`, would give one of the readings alone."""
    error = AmbiguousError(f"This could be {', or '.join(readings)}: write it so that only one fits")
    error._edits = tuple((*span, each) for each in words if 0 < span[1] >= span[0])
    return error


def rewordings(text: str, error: AmbiguousError) -> list[str]:
    """The refused text, put so that it has only one reading, in each way that is known."""
    cleaned = clean(text)
    return [f"{cleaned[:start]} {words} {cleaned[end:]}".strip() for start, end, words in error._edits]
