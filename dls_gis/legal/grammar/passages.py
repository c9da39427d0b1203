"""Find the stretches of text that describe land, among words that do not and exceptions that must not."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from ...errors import AmbiguousError, InvalidError
from ..parcel import QUARTERS, quarter_of_lsd
from . import vocabulary
from .model import END, Field, Gap, Kind, Level, Number, Reading, Token, Tokens
from .runs import LAST, Run, read_run

_LAND = (Kind.PART, Kind.NUMBER, Kind.MERIDIAN)
_EXCEPTION_NOTE = "The exception is not taken out: the whole parcel is given, so the area is too large"
_BOUNDS_NOTE = "The bounds in the text are not applied: the whole parcel is given, so the area is too large"


@dataclass
class _Passage:
    """Land phrases with no other words between them."""

    tokens: Tokens
    before: Token
    after: Token = field(default_factory=lambda: END)
    is_after_exception: bool = False
    fields: list[Field] = field(default_factory=list)
    levels: set[Level] = field(default_factory=set)

    def is_firm(self) -> bool:
        """Whether it is more than bare numbers or a bare compass point."""
        is_marked = any(t.label or t.is_explicit or t.kind in (Kind.MERIDIAN, Kind.CODE) for t in self.tokens)
        return is_marked or (Level.PART in self.levels and len(self.levels) > 1)

    def is_placed(self) -> bool:
        return Level.TOWNSHIP in self.levels and Level.RANGE in self.levels


def find_descriptions(phrases: Tokens, reading: Reading) -> list[list[Field]]:
    """The fields of each passage that describes land. All else that may matter is recorded as unread."""
    passages = []
    for passage in _passages(_without_exceptions(phrases, reading), reading):
        passage.fields = list(_fields(passage, reading))
        passage.levels = {field.level for field in passage.fields}
        if passage.fields:
            passages.append(passage)
    passages = _joined(passages, reading)
    chosen = passages
    for is_better in (_Passage.is_placed, _Passage.is_firm, lambda p: p.before.kind is not Kind.RELATION):
        chosen = [passage for passage in chosen if is_better(passage)] or chosen
    if not any(passage.is_placed() for passage in chosen):
        if reading.refusals:
            raise reading.refusals[0]
        chosen = [passage for passage in chosen if passage.is_firm()]
    kept = {id(passage) for passage in chosen}
    for passage in passages:
        if id(passage) in kept:
            _check_edges(passage, reading)
        else:
            reading.skip(passage.fields[0], passage.fields[-1])
    return [passage.fields for passage in chosen]


def _without_exceptions(phrases: Tokens, reading: Reading) -> Iterator[Token]:
    """The phrases, with each exception or run of metes and bounds shrunk to the word that opens it."""
    seen: set[Level] = set()
    place = 0
    while place < len(phrases):
        token = phrases[place]
        place += 1
        if token.kind is Kind.BOUNDS and phrases.at(place).kind is Kind.MERIDIAN:
            continue  # lying west of the Fourth Meridian
        if token.kind is Kind.BOUNDS and not seen:
            token.kind = Kind.WORD
        if token.kind not in (Kind.EXCEPT, Kind.BOUNDS):
            seen |= _levels_shown(phrases, place - 1)
            yield token
            continue
        first = place
        has_land = False
        while place < len(phrases) and not _resumes(token, phrases, place, place > first, has_land, seen):
            has_land |= phrases[place].kind in (*_LAND, Kind.CODE)
            place += 1
        reading.has_exception = True
        reading.note(_EXCEPTION_NOTE if token.kind is Kind.EXCEPT else _BOUNDS_NOTE)
        if has_land:
            reading.skip(token, phrases[place - 1])
        if has_land and Level.TOWNSHIP not in seen:
            reading.refusals.append(
                AmbiguousError("It is not clear where the exception ends: write the whole parcel before it")
            )
        is_unfinished = Level.TOWNSHIP not in seen or phrases.at(place).kind is Kind.MERIDIAN
        token.kind = Kind.ASIDE if is_unfinished else Kind.EXCEPT
        yield token


def _levels_shown(phrases: Tokens, place: int) -> set[Level]:
    token = phrases[place]
    if token.kind is Kind.CODE:
        return set(Level)
    if token.kind is Kind.NUMBER:
        is_chain = phrases.count_numbers(place, Gap.SLASH) >= 3 or phrases.at(place + 1).kind is Kind.MERIDIAN
        return {Level.SECTION, Level.TOWNSHIP} if is_chain else {token.label or Level.SECTION}
    return (
        {Level.PART}
        if token.kind is Kind.PART
        else {Level.MERIDIAN}
        if token.kind is Kind.MERIDIAN
        else set()
    )


def _resumes(
    opener: Token, phrases: Tokens, place: int, has_begun: bool, has_land: bool, seen: set[Level]
) -> bool:
    """Whether the description goes on at a place, after an exception."""
    token = phrases[place]
    if opener.is_bracketed:
        return not token.is_bracketed
    if not has_begun or token.kind not in (*_LAND, Kind.CODE):
        return False
    if not seen:  # all minerals except coal within ...
        return not has_land and token.gap is Gap.OF
    if token.kind is Kind.MERIDIAN:
        return Level.MERIDIAN not in seen and Level.TOWNSHIP in seen and not has_land
    if Level.TOWNSHIP not in seen:
        is_section = token.label is Level.SECTION or phrases.count_numbers(place) >= 3
        return token.label in (Level.TOWNSHIP, Level.RANGE) or (is_section and Level.SECTION not in seen)
    return token.gap in (Gap.SEMICOLON, Gap.LINE) or (not has_land and token.gap in (Gap.COMMA, Gap.AND))


def _passages(phrases: Iterator[Token], reading: Reading) -> list[_Passage]:
    passages: list[_Passage] = []
    previous = END
    aside: Token | None = None
    is_after_exception = False
    for token in phrases:
        if token.kind in (Kind.UNREAD, Kind.RELATION):
            reading.skip(token)
        if token.kind is Kind.ASIDE or (token.is_bracketed and token.kind in (Kind.WORD, Kind.UNREAD)):
            if token.meaning == "or" and previous.kind in (*_LAND, Kind.CODE):
                aside = token
            aside = aside or token
            continue
        if aside:
            _bridge(aside, token)
            aside = None
        is_after_exception |= token.kind is Kind.EXCEPT
        is_open = previous.kind in _LAND and token.kind in _LAND
        if previous.kind in (*_LAND, Kind.CODE) and not is_open:
            passages[-1].after = token
        if is_open:
            passages[-1].tokens.append(token)
        elif token.kind in (*_LAND, Kind.CODE):
            passages.append(_Passage(Tokens([token]), previous, is_after_exception=is_after_exception))
        if not (previous.kind is Kind.RELATION and token.kind is Kind.WORD and token.text == "FROM"):
            previous = token
    return passages


def _bridge(aside: Token, token: Token) -> None:
    """Give a token the gap that it would have without the aside before it."""
    if aside.meaning == "or" and aside.gap is not Gap.END and token.kind in (*_LAND, Kind.CODE):
        raise AmbiguousError('The text offers a choice with "or": keep one, or join them with "and"')
    if aside.meaning == "portion":
        token.gap = aside.gap if aside.gap > Gap.SPACE else token.gap
    elif token.gap is not Gap.OF or aside.gap > Gap.COMMA:
        token.gap = max(aside.gap, token.gap, Gap.COMMA)


def _fields(passage: _Passage, reading: Reading) -> Iterator[Field]:
    tokens = passage.tokens
    if _ends_with_count(passage):
        reading.skip(tokens.pop(), passage.after)
    labels = frozenset(token.label for token in tokens if token.label)
    place = 0
    has_range = False
    while place < len(tokens):
        token = tokens[place]
        end = place + 1
        if place and token.gap is Gap.TO:
            reading.note('Only the parcels at each end of "to" are given, not the land between them')
        if token.kind is Kind.CODE:
            yield from token.fields
        elif token.kind is Kind.NUMBER:
            end = _run_end(tokens, place)
            before = tokens.at(place - 1)
            run = Run(
                tokens[place:end],
                before,
                tokens.at(end),
                labels,
                is_meridian_next=_is_meridian_next(tokens, place, end),
                is_meridian_first=before.kind is Kind.MERIDIAN and not has_range,
                is_last=end == len(tokens),
                is_whole_text=token.start == 0 and tokens[end - 1].end == len(reading.text),
            )
            beyond = tokens.at(end + 1)
            if _is_file_number(run, beyond):
                fields = None
            else:
                fields = _lsds_before_quarter(run, beyond, reading) or read_run(run, reading)
            if fields is None:
                reading.skip(token, tokens[end - 1])
            else:
                has_range |= not run.is_meridian_first and any(f.level is Level.RANGE for f in fields)
                yield from fields
        else:
            level = Level.PART if token.kind is Kind.PART else Level.MERIDIAN
            yield Field(level, token.gap, token.meaning, (), token.start, token.end, token.is_explicit)
        place = end


def _ends_with_count(passage: _Passage) -> bool:
    """Whether the last number belongs to the word after it, as in `Section 16, 3 wells`."""
    tokens, word = passage.tokens, passage.after
    previous, last = tokens.at(len(tokens) - 2), tokens[-1]
    if not (previous.kind is last.kind is Kind.NUMBER) or last.label or word.gap is not Gap.SPACE:
        return False
    is_listed = previous.is_plural or (not previous.label and previous.gap is last.gap)
    is_set_off = Gap.SPACED_DASH <= last.gap <= Gap.LINE
    return is_set_off and not is_listed and word.kind in (Kind.WORD, Kind.UNREAD)


def _run_end(tokens: Tokens, start: int) -> int:
    """A run ends at a label, and between two chains of numbers that each belong to a parcel of their own."""
    first = tokens[start]
    is_after_part = tokens.at(start - 1).kind is Kind.PART
    chain = 1
    end = start + 1
    while (token := tokens.at(end)).kind is Kind.NUMBER and not token.label:
        if token.gap is not Gap.DASH:
            ahead = tokens.count_numbers(end)
            is_whole = chain >= 3 and (ahead >= 3 or token.gap >= Gap.TO)
            is_lsd_pair = chain == 2 and ahead in (2, 4) and token.gap >= Gap.SLASH and not first.label
            is_lsd_next = ahead == 4 and token.gap >= Gap.COMMA
            is_section_next = ahead == 3 and token.gap is Gap.SEMICOLON
            is_schedule = token.follows_colon and first.label in (Level.TOWNSHIP, Level.RANGE)
            if is_whole or is_lsd_pair or is_schedule or (is_after_part and (is_lsd_next or is_section_next)):
                break
        chain = chain + 1 if token.gap is Gap.DASH else 1
        end += 1
    return end


def _is_meridian_next(tokens: Tokens, start: int, end: int) -> bool:
    """Whether a meridian follows the run, or follows the next few runs of the same shape."""
    length = end - start
    for _ in range(20):
        if tokens.at(end).kind is Kind.MERIDIAN:
            return True
        if length < 3 or tokens.count_numbers(end) != length:
            break
        end += length
    return False


def _is_file_number(run: Run, beyond: Token) -> bool:
    """Three bare numbers just before a description, as in `Permit 21-06-14 NW 3-21-28 W4`."""
    is_bare = len(run.numbers) == 3 and not run.label and run.before.kind is Kind.END
    return (
        is_bare and run.after.kind is Kind.PART and run.after.gap <= Gap.SPACE and beyond.kind is Kind.NUMBER
    )


def _lsds_before_quarter(run: Run, beyond: Token, reading: Reading) -> list[Field] | None:
    """The 9 of `9-NE-17-112-7-W4`, and the 16 of `16 and NE 17-23-17-W4`."""
    numbers, part = run.numbers, run.after
    is_list = all(token.gap in (Gap.AND, Gap.COMMA, Gap.SLASH) for token in numbers[1:])
    if run.label or run.is_after_part or part.kind is not Kind.PART or not is_list:
        return None
    if beyond.kind is not Kind.NUMBER or beyond.label not in (None, Level.SECTION) or beyond.gap > Gap.SPACE:
        return None
    values = tuple(Number(token.value, token.letter) for token in numbers)
    if part.gap is Gap.AND and all(1 <= number.value <= LAST[Level.SECTION] for number in values):
        level = Level.SECTION
    elif part.gap <= Gap.SPACE and part.meaning in QUARTERS:
        level = Level.LSD
        if not all(1 <= number.value <= LAST[level] for number in values):
            return None
        if part.gap > Gap.OF and any(quarter_of_lsd(number.value) != part.meaning for number in values):
            return None  # a row number
    else:
        return None
    reading.note(f"The unlabelled {values[0]} is read as {level.noun} {values[0]}")
    return [Field(level, numbers[0].gap, "", values, numbers[0].start, numbers[-1].end, is_explicit=False)]


def _joined(passages: list[_Passage], reading: Reading) -> list[_Passage]:
    """Join passages that words came between, where each gives what the other lacks."""
    joined: list[_Passage] = []
    for passage in passages:
        last = joined[-1] if joined else None
        if (
            last
            and not last.levels & passage.levels
            and last.is_firm()
            and passage.is_firm()
            and passage.before.kind is not Kind.RELATION
            and passage.is_after_exception == last.is_after_exception
            and not (last.is_placed() and Level.SECTION in last.levels and passage.levels != {Level.MERIDIAN})
        ):
            reading.unread.append((last.after.start, passage.before.end))
            passage.fields[0].gap = Gap.COMMA
            last.tokens += passage.tokens
            last.fields += passage.fields
            last.levels |= passage.levels
            last.after = passage.after
        else:
            joined.append(passage)
    return joined


def _check_edges(passage: _Passage, reading: Reading) -> None:
    """An unknown word against the front of a description may be a mistyped quarter or number."""
    word, first = passage.before, passage.tokens[0]
    if word.kind not in (Kind.WORD, Kind.UNREAD) or first.gap > Gap.SPACE or first.kind is Kind.CODE:
        return
    if word.text in vocabulary.LEAD_INS:
        return
    is_bare_section = passage.fields[0].level is Level.SECTION
    is_short = 0 < len(word.text) <= 2 and first.kind is Kind.NUMBER and not first.label
    is_like_quarter = (
        len(word.text) == 2 and (word.text[0] in "NS" or word.text[1] in "EW") and word.text != "SK"
    )
    if is_short and (
        first.gap is Gap.NONE or (is_bare_section and (first.gap is Gap.DASH or is_like_quarter))
    ):
        raise InvalidError(
            f"{reading.quote(word.start, word.end)} is not a quarter, a half or a number: "
            "the quarters are NE, NW, SE and SW"
        )
    if is_bare_section or first.gap is Gap.OF or (is_short and first.gap is Gap.DASH):
        reading.skip(word)
