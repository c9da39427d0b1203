"""A phrase at either end of a description may belong to the words beyond it instead."""

from __future__ import annotations

from ...parcel import QUARTERS
from ..model import Gap, Level
from ..phrases.nouns import is_name, is_noun
from ..tokens import LOOSE, Chain, Kind, Token
from .passage import WITHIN, Passage, levels_shown

_TRAILING = "The part after the description is read as belonging to it"


def settle_edges(passage: Passage, is_meridian_given: bool) -> None:
    """Let go of what is tied more tightly to a word outside, and doubt what is tied to both."""
    _settle_head(passage)
    _doubt_bare_numbers(passage, is_meridian_given)
    Chain(passage.tokens)
    if tail := _tail_after_meridian(passage.tokens):
        _settle_tail(passage, tail)
    elif passage.is_placed() and len(passage.tokens) > 3:
        _settle_last(passage)


def _settle_head(passage: Passage) -> None:
    if len(passage.tokens) < 2:
        return
    word, (first, second) = passage.before, passage.tokens[:2]
    if first.fault and second.kind is Kind.PART and second.gap > Gap.OF:
        passage.tokens.pop(0).kind = Kind.WORD  # Dad's east quarter, NE 16-23-17-W4
        return
    is_initials = first.gap is Gap.COMMA and first.text[1:2] == " "  # Smith, S.E.
    is_held = is_name(word) and (first.gap is Gap.SPACE or is_initials)
    if not is_held or first.follows_colon or first.opens_bracket:
        return
    if first.kind is Kind.PART and not first.is_explicit and (second.gap in LOOSE or second.follows_colon):
        first.doubt = "The part before the description is read as belonging to it"  # Pioneer NW, Sec 16
    elif first.is_bare_number and second.gap is Gap.SLASH and second.numbers() >= 3:
        first.doubt = f"The {first.value} that stands apart is read as land"  # Injector 2/7-11-79-10W6


def _doubt_bare_numbers(passage: Passage, is_meridian_given: bool) -> None:
    """With no part, label or full meridian, they may be a word's: `Blend 28-12-6-4`, `3-10-15 E shift`."""
    *numbers, last = passage.tokens
    is_side = last.kind is Kind.MERIDIAN and last.meaning in ("W", "E") and not last.is_attached
    is_bare = is_side or (last.is_bare_number and not is_meridian_given)
    if numbers and is_bare and all(number.is_bare_number for number in numbers):
        first = numbers[0]
        is_held = is_name(passage.before) and first.gap is Gap.SPACE and not first.follows_colon
        if (is_held and not first.opens_bracket) or (is_side and is_noun(passage.after)):
            first.doubt = f"The {first.value} that stands apart is read as land"


def _tail_after_meridian(tokens: list[Token]) -> list[Token]:
    """What follows a whole description and names no land of its own: `16-23-17-W4, NE`."""
    closed = next((at for at in range(len(tokens) - 1, 1, -1) if tokens[at].kind is Kind.MERIDIAN), 0)
    whole, tail = tokens[:closed], tokens[closed + 1 :]
    if not tail or tail[0].gap <= Gap.DASH or any(levels_shown(token) - WITHIN for token in tail):
        return []
    return tail if any(Level.SECTION in levels_shown(token) for token in whole) else []


def _runs_on(passage: Passage) -> bool:
    word = passage.after
    return word.is_close(Kind.WORD) and not word.opens_bracket and word.bracket == passage.tokens[-1].bracket


def _settle_tail(passage: Passage, tail: list[Token]) -> None:
    tokens, first = passage.tokens, tail[0]
    has_part = tokens[0].kind is Kind.PART
    if any(token.fault for token in tail) or (_runs_on(passage) and (has_part or not first.is_close())):
        del tokens[-len(tail) :]  # NE 16-23-17-W4, south half rented
    elif _runs_on(passage) and is_noun(passage.after) and not first.text.startswith("Q"):
        first.doubt = _TRAILING
    elif len(tail) == 1 and has_part and first.meaning == tokens[0].meaning:  # W2 22-30-6 W5 (west half)
        tokens.pop().is_used = True
    elif len(tail) == 1 and first.is_explicit and first.meaning not in QUARTERS and first.gap <= Gap.COMMA:
        _put_half_first(tokens)


def _put_half_first(tokens: list[Token]) -> None:
    """`NE 10-30-20-W4 (north half)` is the north half of `NE 10-30-20-W4`."""
    quarter = tokens[0]
    if quarter.meaning in QUARTERS and tokens[1].kind is Kind.NUMBER and len(tokens) <= 6:
        half = tokens.pop()
        half.gap, quarter.gap = quarter.gap, Gap.OF
        tokens[-1].end, half.start = half.end, quarter.start
        tokens.insert(0, half)


def _settle_last(passage: Passage) -> None:
    """`T12 R22 W4 Sec 34, NW Terminal`, `T8 R23 W6 Sec 19; 3`."""
    last = passage.tokens[-1]
    labelled = [token for token in passage.tokens if token.label]
    if last.is_bare_number and labelled and not labelled[-1].is_plural and Level.MERIDIAN in passage.levels:
        first = last.previous if last.previous.is_bare_number and last.gap not in LOOSE else last
        is_listed = first.gap is Gap.COMMA and first.start == first.previous.end + 1  # LSD 3,4
        if first.gap in LOOSE and not is_listed:
            first.doubt = f"The {first.value} that stands apart is read as land"
    elif last.kind is Kind.PART and is_noun(passage.after) and not last.text.startswith("Q"):
        if last.gap in LOOSE:
            passage.tokens.pop()
        elif not last.is_explicit or last.end - last.start == 2:  # N2 is also a gas
            last.doubt = _TRAILING
