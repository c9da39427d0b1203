"""Find the stretches of text that describe land. A phrase joins one only if its form ties it there."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from ....errors import AmbiguousError, DLSError
from ..context import is_landmark, weigh_surroundings
from ..model import Gap, Level, Reading
from ..parcels.runs import read_fields
from ..tokens import LAND, Chain, Kind, Token
from .dates import set_dates_aside
from .edges import settle_edges
from .exceptions import without_exceptions
from .passage import PLACING, WITHIN, Passage, levels_shown
from .scraps import shed_scraps

_END = Token(Kind.END)


def find_descriptions(phrases: list[Token], reading: Reading) -> list[Passage]:
    """The passages that describe land, with their fields. Their tokens are marked as used."""
    set_dates_aside(phrases, reading)
    streams = _streams(list(without_exceptions(phrases, reading)))
    passages = [each for stream in streams for each in _joined(_passages(stream), reading)]
    passages.sort(key=lambda passage: passage.start)
    try:
        chosen = _choose([passage for passage in passages if _read(passage, reading)], reading)
    except DLSError:  # the rest of the column may yet settle it
        reading.shows.update(*(passage.shows for passage in passages))
        raise

    limits = [0, *(passage.end for passage in chosen)]
    next_starts = [*(passage.start for passage in chosen[1:]), len(reading.text)]
    for limit, passage, next_start in zip(limits, chosen, next_starts):
        weigh_surroundings(reading, limit, passage.start, passage.end, next_start)
        reading.notes.update(passage.notes)
        reading.shows |= passage.shows
        for token in passage.tokens:
            token.is_used = True
            if token.remark:
                reading.note(token.remark, reading.notes.get(token.remark, ""))
            if token.doubt:
                reading.assume(token.doubt)
    return chosen


def _streams(phrases: list[Token]) -> Iterable[list[Token]]:
    """A bracket with words in it is a remark: it is read by itself, and the text runs on around it."""
    remarks = {token.bracket for token in phrases if token.kind in (Kind.WORD, Kind.UNREAD)}
    streams: dict[int, list[Token]] = {}
    for token in phrases:
        streams.setdefault(token.bracket if token.bracket in remarks else 0, []).append(token)
    return streams.values()


def _passages(phrases: list[Token]) -> list[Passage]:
    passages: list[Passage] = []
    previous = _END
    aside: Token | None = None
    is_after_exception = False
    for token in phrases:
        if token.kind is Kind.ASIDE:
            aside = token if token.meaning == "or" or not aside else aside
            continue
        are_land = previous.kind in LAND and token.kind in LAND
        if aside and are_land:
            _bridge(aside, token)
        is_after_exception |= token.kind is Kind.EXCEPT
        if are_land and token.gap < Gap.STOP and Kind.CODE not in (previous.kind, token.kind):
            passages[-1].tokens.append(token)
        else:
            if previous.kind in LAND:
                passages[-1].after = token
            if token.kind in LAND:
                passages.append(Passage([token], previous, _END, is_after_exception))
        previous, aside = token, None
    for passage in passages:
        passage.levels = {level for token in Chain(passage.tokens) for level in levels_shown(token)}
    return passages


def _bridge(aside: Token, token: Token) -> None:
    """Give a token the gap that it would have without the aside before it."""
    if aside.meaning == "or":
        token.kind, token.gap = Kind.FAULT, Gap.DASH
        token.fault = AmbiguousError('The text offers a choice with "or": keep one, or join them with "and"')
    elif aside.meaning == "portion":
        token.gap = token.gap if aside.is_close() else aside.gap
    elif token.gap is not Gap.OF or aside.gap > Gap.COMMA:
        token.gap = max(aside.gap, token.gap, Gap.COMMA)


def _joined(passages: list[Passage], reading: Reading) -> list[Passage]:
    """Join passages that words came between, where labels show that each gives what the other lacks."""
    joined: list[Passage] = []
    for passage in passages:
        if not passage.levels and len(passages) > 1:
            continue
        if not joined or not _completes(joined[-1], passage):
            joined.append(passage)
            continue
        last, first = joined[-1], passage.tokens[0]
        if last.after is not first:
            if passage.levels == {Level.MERIDIAN} and last.after.gap <= Gap.DASH:
                reading.skip(last.after, passage.before)  # 04-08-044-10_B W5M
            elif passage.levels == {Level.MERIDIAN} and not last.is_firm():  # Serial 12-33-45-6, model W4
                first.doubt = f"The {first.meaning} that stands apart is read as the meridian"
            elif (
                last.levels == {Level.LSD} and reading.has_initial(last.tokens[0]) and first.gap is not Gap.OF
            ):
                first.doubt = f"The {last.tokens[0].value} that stands apart is read as land"  # Trap L3 at
            elif max(first.gap, last.after.gap) >= Gap.STOP:
                first.doubt = "Parts that stand in different sentences are read as one description"
        if last.levels & passage.levels:
            first.gap = Gap.SEMICOLON
        elif first.gap is not Gap.OF:
            first.gap = Gap.COMMA
        last.tokens += passage.tokens
        last.levels |= passage.levels
        last.after = passage.after
    return joined


def _completes(last: Passage, passage: Passage) -> bool:
    first, shared = passage.tokens[0], last.levels & passage.levels
    if (
        not passage.is_firm()
        or first.kind is Kind.CODE
        or last.is_after_exception != passage.is_after_exception
    ):
        return False
    if passage.levels == {Level.MERIDIAN}:
        return not shared and last.is_placed() and first.meaning not in ("W", "E")
    if last.levels == {Level.MERIDIAN} and last.tokens[0].meaning in ("W", "E"):
        return False
    if last.levels <= WITHIN:  # a part reaches its section by "of", or in a form with a heading for each
        part = last.tokens[0]
        is_headed = (
            (part.follows_colon and first.follows_colon) or part.text[:1] == "Q" or last.after is first
        )
        return not shared and (first.gap is Gap.OF or is_headed or Level.LSD in last.levels)
    if not last.is_firm() or (last.is_placed() and Level.SECTION in last.levels):
        return False
    is_listed = (
        Level.SECTION in shared and not last.levels & PLACING and first.gap in (Gap.AND, Gap.SEMICOLON)
    )
    return is_listed or not shared


def _read(passage: Passage, reading: Reading) -> bool:
    """Give a passage its fields. An error refuses the text only if the passage is plainly meant as land."""
    shed_scraps(passage, reading)
    settle_edges(passage, is_meridian_given=bool(reading.meridian))
    own = replace(reading, notes=passage.notes, shows=passage.shows)
    try:
        for token in passage.tokens:
            if token.fault:
                raise token.fault
        passage.fields, passage.tokens = read_fields(passage.tokens, own)
    except DLSError as error:
        has_meridian = Level.MERIDIAN in passage.levels and len(passage.tokens) > 1
        if has_meridian or (passage.is_placed() and passage.is_firm()):
            raise
        reading.refusals.append(error)
    passage.levels = {each.level for each in passage.fields}
    return bool(passage.fields)


def _choose(passages: list[Passage], reading: Reading) -> list[Passage]:
    """Those with a township, the firm before the bare, and without any that only serve to place another."""
    limits = dict(zip(passages, [0, *(passage.end for passage in passages)]))
    chosen = [passage for passage in passages if passage.is_placed()]
    if not chosen and reading.refusals:
        raise reading.refusals[0]
    chosen = [passage for passage in chosen or passages if passage.is_firm()] or chosen
    if len(chosen) > 1:
        chosen = [each for each in chosen if not is_landmark(reading, limits[each], each.start)] or chosen
    return chosen
