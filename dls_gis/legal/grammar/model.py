"""What the stages of the grammar hand to one another."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import Enum, IntEnum, auto
from typing import NamedTuple

from ...errors import AmbiguousError, DLSError
from ..description import Offsets


class Gap(IntEnum):
    """What stands between a token and the one before it, from the tightest bond to the loosest."""

    NONE = auto()
    DASH = auto()
    OF = auto()
    SPACED_DASH = auto()
    SPACE = auto()
    SLASH = auto()
    COMMA = auto()
    LINE = auto()
    TO = auto()
    AND = auto()
    SEMICOLON = auto()
    END = auto()


class Level(IntEnum):
    PART = auto()
    LSD = auto()
    SECTION = auto()
    TOWNSHIP = auto()
    RANGE = auto()
    MERIDIAN = auto()

    @property
    def noun(self) -> str:
        return "LSD" if self is Level.LSD else self.name.lower()


class Kind(Enum):
    # From the tokenizer.
    NUMBER = auto()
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
    STREET = auto()
    PORTION = auto()
    EXCEPT = auto()
    BOUNDS = auto()  # opens metes and bounds: lying, commencing
    RELATION = auto()  # what follows is a landmark: near, north of
    WORD = auto()
    CODE = auto()  # a whole description in a fixed format
    END = auto()
    # From the phrases.
    PART = auto()
    MERIDIAN = auto()
    ASIDE = auto()  # understood, and no part of the description
    UNREAD = auto()  # may matter, and was not understood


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


NOT_WHOLE = -1  # the value of a decimal, or of a number too long to be a land number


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
    is_bracketed: bool = False
    opens_bracket: bool = False
    fields: list[Field] = field(default_factory=list)


END = Token(Kind.END)


class Tokens(list[Token]):
    def at(self, place: int) -> Token:
        """The token at a place, or `END` beyond either end."""
        return self[place] if 0 <= place < len(self) else END

    def count_numbers(self, place: int, loosest: Gap = Gap.DASH) -> int:
        """How many numbers, up to five, follow one another from a place with no gap looser than given."""
        count = 0
        while count < 5 and self.at(place + count).kind is Kind.NUMBER:
            if count and self[place + count].gap > loosest:
                break
            count += 1
        return count


@dataclass
class Reading:
    """One text as it is being read, and all that has been learnt of it besides its parcels."""

    text: str
    meridian: str | None  # the caller's, for descriptions that lack one
    notes: dict[str, None] = field(default_factory=dict)
    unread: list[tuple[int, int]] = field(default_factory=list)
    refusals: list[DLSError] = field(default_factory=list)  # the first is raised if no parcel is found
    offsets: list[Offsets] = field(default_factory=list)
    acres: list[float] = field(default_factory=list)
    has_well_identifier: bool = False
    has_exception: bool = False
    has_river_lot: bool = False
    has_unread_section: bool = False  # the label, and then no number

    def note(self, sentence: str) -> None:
        self.notes[sentence] = None

    def skip(self, first: Token | Field, last: Token | Field | None = None) -> None:
        """Record text that may matter and was not read."""
        self.unread.append((first.start, (last or first).end))

    def quote(self, start: int, end: int) -> str:
        words = " ".join(self.text[start:end].replace(";", ",").split())
        return f'"{words}"' if len(words) <= 60 else f'"{words[:57]}..."'


def ambiguous(*readings: str) -> AmbiguousError:
    return AmbiguousError(f"This could be {', or '.join(readings)}: write it so that only one fits")
