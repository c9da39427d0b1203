"""Find the stretches of text that describe land. A phrase joins one only if its form ties it there."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from ...errors import AmbiguousError, DLSError
from ..parcel import QUARTERS
from . import vocabulary
from .asides import is_noun
from .context import is_landmark, weigh_surroundings
from .model import END, LAND, Field, Gap, Kind, Level, Reading, Token, Tokens
from .runs import read_fields

_PLACING = {Level.TOWNSHIP, Level.RANGE}
_WITHIN = {Level.PART, Level.LSD}
_DATE_WORDS = ("BORN", "ENTRY", "PATENT", "DATE", "SOLD", "DUE", "SINCE", "UNTIL", "PERMIT", "SPUD", "SOWN")


@dataclass
class Passage:
    """Land phrases with no other words between them."""

    tokens: Tokens
    before: Token = field(default_factory=lambda: END)
    after: Token = field(default_factory=lambda: END)
    is_after_exception: bool = False
    levels: set[Level] = field(default_factory=set)  # as far as its form shows
    fields: list[Field] = field(default_factory=list)

    def is_firm(self) -> bool:
        """Whether it is more than bare numbers or a bare compass point."""
        is_marked = any(t.label or t.is_explicit or t.kind in (Kind.MERIDIAN, Kind.CODE) for t in self.tokens)
        return is_marked or (Level.PART in self.levels and len(self.levels) > 1)

    def is_placed(self) -> bool:
        return self.levels >= _PLACING


def find_descriptions(phrases: Tokens, reading: Reading) -> list[Passage]:
    """The passages that describe land, with their fields. Their tokens are marked as used."""
    _set_dates_aside(phrases, reading)
    kept = list(_without_exceptions(phrases, reading))
    # A bracket with words in it is a remark: it is read by itself, and the text runs on around it.
    remarks = {token.bracket for token in kept if token.kind in (Kind.WORD, Kind.UNREAD)} - {0}
    streams: dict[int, list[Token]] = {}
    for token in kept:
        streams.setdefault(token.bracket if token.bracket in remarks else 0, []).append(token)
    passages = [each for stream in streams.values() for each in _joined(_passages(stream), reading)]
    passages.sort(key=lambda passage: passage.tokens[0].start)
    passages = [passage for passage in passages if _read(passage, reading)]
    limits = dict(zip(map(id, passages), [0, *(passage.tokens[-1].end for passage in passages)]))

    chosen = [passage for passage in passages if passage.is_placed()]
    if not chosen and reading.refusals:
        raise reading.refusals[0]
    chosen = [passage for passage in chosen or passages if passage.is_firm()] or chosen
    if len(chosen) > 1:
        chosen = [p for p in chosen if not is_landmark(reading, limits[id(p)], p.tokens[0].start)] or chosen
    limit = 0
    for passage, following in zip(chosen, [*chosen[1:], None]):
        start, end = passage.tokens[0].start, passage.tokens[-1].end
        weigh_surroundings(
            reading, limit, start, end, following.tokens[0].start if following else len(reading.text)
        )
        limit = end
        for token in passage.tokens:
            token.is_used = True
            if token.doubt:
                reading.assume(token.doubt)
    return chosen


def _set_dates_aside(phrases: Tokens, reading: Reading) -> None:
    """Three bare numbers that make a date are land only where they are listed with land like them."""
    for place, token in enumerate(phrases):
        before, after = phrases.at(place - 1), phrases.at(place + 3)
        numbers = phrases[place : place + 3]
        if not token.is_bare_number or phrases.chain(place) != 3 or any(number.label for number in numbers):
            continue
        is_led = before.kind in (Kind.PART, Kind.NUMBER) or (before.kind is Kind.MERIDIAN and place == 1)
        is_closed = after.kind is Kind.MERIDIAN or (after.is_bare_number and phrases.chain(place + 3) == 1)
        if (
            (is_led and token.gap <= Gap.COMMA)
            or is_closed
            or not is_date(numbers)
            or numbers[1].gap > Gap.SLASH
        ):
            continue
        is_dated = before.kind is Kind.WORD and (before.text in _DATE_WORDS or before.text.endswith("ED"))
        is_dated &= token.gap <= Gap.SPACE and before.text not in ("LOCATED", "RENTED", "OWNED", "LEASED")
        others = [
            each.value for each in (*phrases[max(0, place - 3) : place], *phrases[place + 3 : place + 9])
        ]
        is_listed = Gap.AND in (token.gap, after.gap) or (numbers[1].value, numbers[2].value) in zip(
            others, others[1:]
        )
        is_beside_land = before.kind in LAND or after.kind in LAND
        if is_dated or (is_beside_land and not is_listed):
            is_plain = is_dated or numbers[1].gap is Gap.SLASH or reading.text[token.end] == "."
            for number in numbers:
                number.kind = Kind.WORD if is_plain else Kind.UNREAD


def is_date(numbers: list[Token]) -> bool:
    first, second, third = (number.value for number in numbers)
    orders = ((first, second, third), (second, first, third), (third, second, first))
    return any(1 <= day <= 31 and 1 <= month <= 12 and 0 <= year <= 99 for day, month, year in orders)


def _levels_shown(tokens: Tokens, place: int) -> set[Level]:
    token = tokens[place]
    if token.kind is Kind.NUMBER:
        count = tokens.count_numbers(place, Gap.LINE)
        labelled = next((n for n in range(1, count) if tokens[place + n].label), count)
        if labelled >= 3 or (labelled == 2 and tokens.at(place + 2).kind is Kind.MERIDIAN):
            is_list = tokens[place + labelled - 1].gap is Gap.COMMA and token.is_plural
            return {Level.SECTION} if is_list else _PLACING | ({Level.SECTION} if labelled > 2 else set())
        is_section = tokens.at(place - 1).kind is Kind.PART and token.gap <= Gap.SPACE
        return {token.label} if token.label else {Level.SECTION} if is_section else set()
    shown = {Kind.CODE: set(Level), Kind.PART: {Level.PART}, Kind.MERIDIAN: {Level.MERIDIAN}}
    return shown.get(token.kind, set())


def _without_exceptions(phrases: Tokens, reading: Reading) -> Iterator[Token]:
    """The phrases, with each exception or run of metes and bounds shrunk to the word that opens it."""
    seen: set[Level] = set()
    place = 0
    while place < len(phrases):
        token = phrases[place]
        place += 1
        if token.kind is Kind.EXCEPT and phrases.at(place).kind is Kind.MERIDIAN:
            continue  # lying west of the Fourth Meridian
        if token.kind is Kind.EXCEPT and not _takes_out_land(phrases, place - 1, bool(seen), reading):
            token.kind = Kind.WORD
        if token.kind is not Kind.EXCEPT:
            seen |= _levels_shown(phrases, place - 1)
            yield token
            continue
        first, has_land = place, False
        while place < len(phrases) and (
            place == first or not _resumes(token, phrases[place], has_land, seen)
        ):
            if Level.TOWNSHIP not in seen and seen and _levels_shown(phrases, place) - seen - _WITHIN:
                break
            has_land |= phrases[place].kind in LAND
            phrases[place].is_used = True
            place += 1
        reading.has_exception = True
        reading.portion(
            "The bounds are not applied" if token.meaning == "bounds" else "The exception is not taken out"
        )
        if has_land and Level.TOWNSHIP not in seen:
            reading.refusals.append(
                AmbiguousError("It is not clear where the exception ends: write the parcel first")
            )
        if Level.TOWNSHIP not in seen or phrases.at(place).kind is Kind.MERIDIAN:
            token.kind = Kind.ASIDE
        yield token


def _takes_out_land(phrases: Tokens, place: int, has_begun: bool, reading: Reading) -> bool:
    """Whether a word such as `less` or `lying` bears on land, as it does not in `not for sale`."""
    opener = phrases[place]
    if (
        opener.meaning == "sure"
        and phrases.at(place - 1).kind in (*LAND, Kind.ASIDE)
        and opener.gap < Gap.STOP
    ):
        return True
    if opener.meaning == "bounds" and not has_begun:
        return False
    for token in phrases[place + 1 : place + (4 if opener.meaning else 2)]:
        is_land = token.kind in LAND and not (token.is_bare_number and opener.meaning == "bounds")
        is_bearing = reading.capitals.startswith(
            ("NORTH", "SOUTH", "EAST", "WEST", "N ", "S ", "E ", "W "), token.start
        )
        if (
            is_land
            or is_bearing
            or token.meaning in ("measure", "lot", "portion")
            or token.text in vocabulary.FEATURES
        ):
            return token.gap is not Gap.OF or has_begun
    return False


def _resumes(opener: Token, token: Token, has_land: bool, seen: set[Level]) -> bool:
    """Whether the description goes on at a token, after an exception."""
    if opener.bracket or token.gap is Gap.STOP:
        return token.bracket != opener.bracket or token.gap is Gap.STOP
    if token.kind not in LAND:
        return False
    if not seen:  # all but the yard in ...
        return not has_land and token.gap is Gap.OF
    if token.kind is Kind.MERIDIAN:
        return (Level.MERIDIAN not in seen and not has_land) or (
            Level.RANGE in seen and token.text == "MERIDIAN"
        )
    is_next = token.gap in (Gap.SEMICOLON, Gap.LINE) or (not has_land and token.gap in (Gap.COMMA, Gap.AND))
    return is_next and Level.TOWNSHIP in seen


def _passages(phrases: list[Token]) -> list[Passage]:
    passages: list[Passage] = []
    previous = END
    aside: Token | None = None
    is_after_exception = False
    for token in phrases:
        if token.kind is Kind.ASIDE:
            aside = token if token.meaning == "or" or not aside else aside
            continue
        if aside and previous.kind in LAND and token.kind in LAND:
            _bridge(aside, token)
        aside = None
        is_after_exception |= token.kind is Kind.EXCEPT
        is_tied = previous.kind in LAND and token.kind in LAND and token.gap < Gap.STOP
        if is_tied and Kind.CODE not in (previous.kind, token.kind):
            passages[-1].tokens.append(token)
        else:
            if previous.kind in LAND:
                passages[-1].after = token
            if token.kind in LAND:
                passages.append(Passage(Tokens([token]), previous, is_after_exception=is_after_exception))
        previous = token
    for passage in passages:
        passage.levels = {
            level for at in range(len(passage.tokens)) for level in _levels_shown(passage.tokens, at)
        }
    return passages


def _bridge(aside: Token, token: Token) -> None:
    """Give a token the gap that it would have without the aside before it."""
    if aside.meaning == "or":
        token.kind = Kind.FAULT
        token.fault = AmbiguousError('The text offers a choice with "or": keep one, or join them with "and"')
        token.gap = Gap.DASH
    elif aside.meaning == "portion":
        token.gap = aside.gap if aside.gap > Gap.SPACE else token.gap
    elif token.gap is not Gap.OF or aside.gap > Gap.COMMA:
        token.gap = max(aside.gap, token.gap, Gap.COMMA)


def _joined(passages: list[Passage], reading: Reading) -> list[Passage]:
    """Join passages that words came between, where labels show that each gives what the other lacks."""
    joined: list[Passage] = []
    for passage in passages:
        if not passage.levels and len(passages) > 1:
            continue
        last, first = joined[-1] if joined else None, passage.tokens[0]
        if not last or last.is_after_exception != passage.is_after_exception or not _completes(last, passage):
            joined.append(passage)
            continue
        if passage.levels == {Level.MERIDIAN} and last.after.gap <= Gap.DASH and last.after is not first:
            reading.skip(last.after, passage.before)  # 04-08-044-10_B W5M
        elif last.after is not first and (first.gap >= Gap.STOP or last.after.gap >= Gap.STOP):
            first.doubt = "Parts that stand in different sentences are read as one description"
        first.gap = (
            Gap.SEMICOLON if last.levels & passage.levels else Gap.OF if first.gap is Gap.OF else Gap.COMMA
        )
        last.tokens += passage.tokens
        last.levels |= passage.levels
        last.after = passage.after
    return joined


def _completes(last: Passage, passage: Passage) -> bool:
    first = passage.tokens[0]
    if not passage.is_firm() or first.kind is Kind.CODE:
        return False
    if passage.levels == {Level.MERIDIAN}:
        return Level.MERIDIAN not in last.levels and last.is_placed() and first.meaning not in ("W", "E")
    if last.levels <= _WITHIN:  # a part reaches its section by "of", or in a form with a heading for each
        is_headed = last.tokens[0].follows_colon or last.tokens[0].text.startswith("Q") or last.after is first
        return not last.levels & passage.levels and (
            first.gap is Gap.OF or is_headed or Level.LSD in last.levels
        )
    if not last.is_firm() or (last.is_placed() and Level.SECTION in last.levels):
        return False
    is_listed = not last.levels & _PLACING and Level.SECTION in last.levels & passage.levels
    return (is_listed and first.gap in (Gap.AND, Gap.SEMICOLON)) or not last.levels & passage.levels


def _read(passage: Passage, reading: Reading) -> bool:
    """Give a passage its fields. An error refuses the text only if the passage is plainly meant as land."""
    if passage.tokens[0].fault and passage.tokens.at(1).kind is Kind.PART and passage.tokens[1].gap > Gap.OF:
        passage.tokens.pop(0).kind = Kind.WORD  # Dad's east quarter, NE 16-23-17-W4
    _untie_tail(passage)
    try:
        for token in passage.tokens:
            if token.fault:
                raise token.fault
        passage.fields, passage.tokens = read_fields(passage.tokens, reading)
    except DLSError as error:
        has_meridian = Level.MERIDIAN in passage.levels and len(passage.tokens) > 1
        if has_meridian or (passage.is_placed() and passage.is_firm()):
            raise
        reading.refusals.append(error)
    passage.levels = {each.level for each in passage.fields}
    return bool(passage.fields)


def _untie_tail(passage: Passage) -> None:
    """After a whole description, a fault is let go, and so is a part that goes with the words after it."""
    tokens = passage.tokens
    closed = next((at for at in range(len(tokens) - 1, 1, -1) if tokens[at].kind is Kind.MERIDIAN), None)
    tail = tokens[closed + 1 :] if closed else []
    if (
        not tail
        or tail[0].gap <= Gap.DASH
        or not any(Level.SECTION in _levels_shown(tokens, at) for at in range(closed or 0))
    ):
        return
    has_land = any(_levels_shown(tokens, at) - _WITHIN for at in range(len(tokens) - len(tail), len(tokens)))
    runs_on = (
        passage.after.kind is Kind.WORD and passage.after.gap <= Gap.SPACE and not passage.after.opens_bracket
    )
    runs_on &= passage.after.bracket == tail[-1].bracket
    has_part = tokens[0].kind is Kind.PART
    if not has_land and (
        any(token.fault for token in tail) or (runs_on and (has_part or tail[0].gap > Gap.SPACE))
    ):
        del tokens[-len(tail) :]
    elif not has_land and runs_on and is_noun(passage.after) and not tail[0].text.startswith("Q"):
        tail[0].doubt = "The part after the description is read as belonging to it"
    elif has_part and len(tail) == 1 and tail[0].is_explicit and tail[0].gap <= Gap.COMMA:
        is_quarter = tokens[0].meaning in QUARTERS and tokens[1].kind is Kind.NUMBER and closed <= 4  # type: ignore[operator]
        if is_quarter and tail[0].kind is Kind.PART and tail[0].meaning not in QUARTERS:
            half = tokens.pop()  # NE 10-30-20-W4 (north half)
            half.gap, tokens[0].gap = tokens[0].gap, Gap.OF
            tokens[-1].end, half.start = half.end, tokens[0].start
            tokens.insert(0, half)
