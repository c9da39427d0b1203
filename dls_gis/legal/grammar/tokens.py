"""A text as a chain of tokens. Each knows its neighbours, and how tightly it is bound to the one before."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from enum import IntEnum, auto

from ...errors import DLSError
from .model import Field, Gap, Level

NOT_WHOLE = -1  # the value of a decimal, or of a number too long to be a land number
LOOSE = (Gap.SPACED_DASH, Gap.COMMA, Gap.LINE, Gap.SEMICOLON)
_LONGEST_CHAIN = 5


class Kind(IntEnum):
    # Known words, until a phrase is made of them.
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
    END = auto()  # beyond either end of the chain


BEARINGS = (Kind.DIRECTION, Kind.COMPASS)
NUMERALS = (Kind.NUMBER, Kind.ORDINAL)
NOUNS = (Kind.WORD, Kind.REFERENCE, Kind.LOT)
LAND = (Kind.NUMBER, Kind.PART, Kind.MERIDIAN, Kind.CODE, Kind.FAULT)


@dataclass(eq=False)
class Token:
    kind: Kind
    text: str = ""
    start: int = 0
    end: int = 0
    gap: Gap = Gap.END
    meaning: str = ""  # what the vocabulary or a phrase makes of it: NE, W4, SECTION
    value: int = 0
    letter: str = ""  # the A of 19A
    label: Level | None = None
    is_explicit: bool = False  # a part that has its word for quarter or half
    is_plural: bool = False
    follows_colon: bool = False
    bracket: int = 0  # which bracket holds it, counted from 1
    opens_bracket: bool = False
    fields: tuple[Field, ...] = ()  # of a code
    fault: DLSError | None = None
    remark: str = ""  # the convention that it rests on, noted if it is used
    doubt: str = ""  # the guess that it rests on, flagged if it is used
    is_used: bool = False
    previous: Token = field(init=False, repr=False)
    next: Token = field(init=False, repr=False)

    @property
    def is_side(self) -> bool:
        return self.meaning in ("W", "E") and self.kind is Kind.DIRECTION

    @property
    def is_bare_number(self) -> bool:
        return self.kind is Kind.NUMBER and not self.label

    @property
    def is_attached(self) -> bool:
        return self.gap is Gap.NONE

    @property
    def is_set_off(self) -> bool:
        """Whether a mark stands before it, and not only a space or a joining word."""
        return self.gap in LOOSE or self.follows_colon or self.opens_bracket

    def is_close(self, *kinds: Kind) -> bool:
        """Whether at most a space, a dash or "of" stands before it. If kinds are given, it must be of one."""
        return self.gap <= Gap.SPACE and (not kinds or self.kind in kinds)

    def is_beside(self, *kinds: Kind) -> bool:
        """The same, but without "of"."""
        return self.gap is not Gap.OF and self.is_close(*kinds)

    def ahead(self, count: int) -> Token:
        token = self
        for _ in range(count):
            token = token.next
        return token

    def onward(self, count: int) -> list[Token]:
        """It and those after it, `count` in all."""
        tokens = [self]
        while len(tokens) < count:
            tokens.append(tokens[-1].next)
        return tokens

    def numbers(self, loosest: Gap = Gap.DASH) -> int:
        """How many numbers, up to five, follow one another from here with no gap looser than given."""
        count, token = 0, self
        while count < _LONGEST_CHAIN and token.kind is Kind.NUMBER and (not count or token.gap <= loosest):
            count, token = count + 1, token.next
        return count

    def chain(self) -> int:
        """How many numbers, up to five, follow one another from here with one separator throughout."""
        if self.kind is not Kind.NUMBER:
            return 0
        count, token, gap = 1, self.next, self.next.gap
        if gap <= Gap.LINE or gap is Gap.SEMICOLON:
            while count < _LONGEST_CHAIN and token.kind is Kind.NUMBER and token.gap is gap:
                count, token = count + 1, token.next
        return count

    def become(self, kind: Kind, last: Token | None = None, meaning: str = "") -> bool:
        """Make one token of it and those up to `last`. It is true, for a rule to return."""
        self.kind, self.meaning = kind, meaning
        if last:
            self.end, self.next = last.end, last.next
            self.next.previous = self
        return True

    def drop(self, last: Token | None = None) -> bool:
        """Take it and those up to `last` out of the chain, and leave its gap to the next."""
        following = (last or self).next
        if following.kind is not Kind.END:
            following.gap = self.gap
        following.previous, self.previous.next, self.next = self.previous, following, following
        return True


class Chain:
    """Tokens linked to one another, and to an `END` on each side. A token is in the last chain made of it."""

    def __init__(self, tokens: Iterable[Token]) -> None:
        self._start, last = Token(Kind.END), Token(Kind.END)
        previous = self._start.previous = self._start
        for token in (*tokens, last):
            previous.next, token.previous, previous = token, previous, token
        last.next = last

    def __iter__(self) -> Iterator[Token]:
        """It goes on rightly if the token in hand takes in those after it, or is dropped."""
        token = self._start.next
        while token.next is not token:
            yield token
            token = token.next
