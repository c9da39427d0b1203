"""A stretch of text that may describe land, and the levels that its form shows."""

from __future__ import annotations

from dataclasses import dataclass, field

from ..model import Field, Gap, Level
from ..tokens import Kind, Token

PLACING = {Level.TOWNSHIP, Level.RANGE}
WITHIN = {Level.PART, Level.LSD}
_SHOWN = {Kind.CODE: set(Level), Kind.PART: {Level.PART}, Kind.MERIDIAN: {Level.MERIDIAN}}


@dataclass(eq=False)
class Passage:
    """Land phrases with no other words between them, and the phrases on each side."""

    tokens: list[Token]
    before: Token
    after: Token
    is_after_exception: bool = False
    levels: set[Level] = field(default_factory=set)
    fields: list[Field] = field(default_factory=list)
    # What its reading adds to the text's, should it be chosen.
    notes: dict[str, str] = field(default_factory=dict)
    shows: set[str] = field(default_factory=set)

    @property
    def start(self) -> int:
        return self.tokens[0].start

    @property
    def end(self) -> int:
        return self.tokens[-1].end

    def is_firm(self) -> bool:
        """Whether it is more than bare numbers or a bare compass point."""
        is_marked = any(t.label or t.is_explicit or t.kind in (Kind.MERIDIAN, Kind.CODE) for t in self.tokens)
        return is_marked or (Level.PART in self.levels and len(self.levels) > 1)

    def is_placed(self) -> bool:
        return self.levels >= PLACING


def levels_shown(token: Token) -> set[Level]:
    """What a phrase, with the numbers after it, seems to give before any order is tried."""
    if token.kind is not Kind.NUMBER:
        return _SHOWN.get(token.kind, set())
    count, last = 1, token
    while count < 5 and last.next.is_bare_number and last.next.gap <= Gap.LINE:
        count, last = count + 1, last.next
    if count >= 3 or (count == 2 and last.next.kind is Kind.MERIDIAN):
        if token.is_plural and last.gap is Gap.COMMA:  # Sections 4, 5, 6
            return {Level.SECTION}
        return PLACING | {Level.SECTION} if count > 2 else PLACING
    if token.label:
        return {token.label}
    return {Level.SECTION} if token.previous.kind is Kind.PART and token.is_close() else set()
