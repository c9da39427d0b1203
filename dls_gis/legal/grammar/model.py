"""What the stages of the grammar hand to one another."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import Enum, IntEnum, auto
from typing import NamedTuple

from ...errors import AmbiguousError, DLSError
from ..description import Offsets
from ..evidence import Habits
from ..review import ASSUMED, PORTION

TOO_LARGE = "the whole parcel is given, so the area is too large"


# What stands between a token and the one before it, from the tightest bond to the loosest.
class Gap(IntEnum):
    NONE, DASH, OF, SPACED_DASH, SPACE, SLASH, COMMA, LINE, TO, AND, SEMICOLON, STOP, END = range(13)


class Level(IntEnum):
    PART, LSD, SECTION, TOWNSHIP, RANGE, MERIDIAN = range(1, 7)

    @property
    def noun(self) -> str:
        return "LSD" if self is Level.LSD else self.name.lower()


class Kind(Enum):
    # Known words, until a later stage makes something of them.
    ORDINAL = auto()
    DIRECTION = auto()  # N, S, E, W
    COMPASS = auto()  # NE, NW, SE, SW
    FRACTION = auto()
    LABEL = auto()
    MERIDIAN_WORD = auto()
    NAMED_MERIDIAN = auto()  # Principal, Coast
    NUMBER_SIGN = auto()
    UNIT = auto()
    REFERENCE = auto()  # a noun whose number is not a land number: Roll 204500
    LOT = auto()  # the same, for something smaller than the parcel: Block 3
    PORTION = auto()
    EXCEPT = auto()  # opens an exception, or metes and bounds
    # What a description is made of.
    NUMBER = auto()
    PART = auto()
    MERIDIAN = auto()
    CODE = auto()  # a whole description in a fixed format
    FAULT = auto()  # garbled: it spoils a description that it is tied to
    # All else.
    WORD = auto()  # plainly not land, and no description runs across it
    ASIDE = auto()  # plainly not land, and a description may run across it
    UNREAD = auto()  # could be land
    END = auto()


BEARINGS = (Kind.DIRECTION, Kind.COMPASS)
NUMERALS = (Kind.NUMBER, Kind.ORDINAL)
LAND = (Kind.NUMBER, Kind.PART, Kind.MERIDIAN, Kind.CODE, Kind.FAULT)
NOT_WHOLE = -1  # the value of a decimal, or of a number too long to be a land number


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


@dataclass
class Token:
    kind: Kind
    text: str = ""
    start: int = 0
    end: int = 0
    gap: Gap = Gap.END
    meaning: str = ""  # what the vocabulary or a phrase makes of it: NE, W4, SECTION
    value: int = 0
    letter: str = ""
    label: Level | None = None
    is_explicit: bool = False
    is_plural: bool = False
    follows_colon: bool = False
    bracket: int = 0  # which bracket holds it, counted from 1
    opens_bracket: bool = False
    fields: tuple[Field, ...] = ()
    fault: DLSError | None = None
    doubt: str = ""  # the guess that it rests on, should it be used
    is_used: bool = False

    @property
    def is_side(self) -> bool:
        return self.kind is Kind.DIRECTION and self.meaning in ("W", "E")

    @property
    def is_bare_number(self) -> bool:
        return self.kind is Kind.NUMBER and not self.label


END = Token(Kind.END)


class Tokens(list[Token]):
    def at(self, place: int) -> Token:
        """The token at a place, or `END` beyond either end."""
        return self[place] if 0 <= place < len(self) else END

    def back(self, behind: int = 1) -> Token:
        return self.at(len(self) - behind)

    def count_numbers(self, place: int, loosest: Gap = Gap.DASH) -> int:
        """How many numbers, up to five, follow one another from a place with no gap looser than given."""
        count = 0
        while count < 5 and self.at(place + count).kind is Kind.NUMBER:
            if count and self[place + count].gap > loosest:
                break
            count += 1
        return count

    def chain(self, place: int) -> int:
        """How many numbers, up to five, follow one another from a place with one separator throughout."""
        gap = self.at(place + 1).gap
        count = self.count_numbers(place, min(gap, Gap.LINE) if gap is not Gap.SEMICOLON else gap)
        return next((n for n in range(2, count) if self[place + n].gap is not gap), count)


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
    areas: list[tuple[Token, float]] = field(default_factory=list)
    provinces: list[str] = field(default_factory=list)
    shows: set[str] = field(default_factory=set)  # the counts of `Evidence` that the text adds to
    has_well_identifier: bool = False
    has_exception: bool = False
    has_river_lot: bool = False

    def note(self, sentence: str, flag: str = "") -> None:
        self.notes[sentence] = flag

    def assume(self, sentence: str) -> None:
        self.note(sentence, ASSUMED)

    def portion(self, cause: str = "The text names only a portion") -> None:
        self.note(f"{cause}: {TOO_LARGE}", PORTION)

    def skip(self, first: Token | Field, last: Token | Field | None = None) -> None:
        """Record text that could be land and was not read."""
        self.unread.append((first.start, (last or first).end))

    def quote(self, start: int, end: int) -> str:
        words = " ".join(self.text[start:end].replace(";", ",").split())
        return f'"{words}"' if len(words) <= 60 else f'"{words[:57]}..."'


def ambiguous(*readings: str) -> AmbiguousError:
    return AmbiguousError(f"This could be {', or '.join(readings)}: write it so that only one fits")
