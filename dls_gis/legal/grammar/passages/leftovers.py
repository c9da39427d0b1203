"""Account for each phrase that no description used: it is plainly not land, or it raises a flag."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ....errors import InvalidError
from ...agreement import nominal_acres
from ...parcel import QUARTERS, Parcel
from .. import vocabulary
from ..context import is_named_quarter
from ..model import Gap, Level, Reading
from ..phrases.nouns import is_noun
from ..tokens import LAND, Chain, Kind, Token
from .dates import is_date
from .passage import Passage
from .scraps import is_serial

_ACRES = {"LSD": 40, "QUARTER": 160, "HALF": 320, "SECTION": 640}
_LIKE_DIRECTION = re.compile(r"(?:NOR|SOU|NTH|STH)\w{0,7}|\w{2,6}(?:EAST|WEST|EST)|[NSEW]{3}")
_BEFORE_BEARING = re.compile(r"\b(?:WINDS?|FROM THE|TO THE|SLOP\w+|VIEWS?|FLOW\w*|DRAIN\w*)\b[\w :]{0,12}$")
_DANGLING = re.compile(r"(?:\b(?:AND|THE|OF|ET|TO|PLUS)|[&+]|\.\.\.)$")


def account_for(
    phrases: list[Token], passages: Sequence[Passage], parcels: Sequence[Parcel], reading: Reading
) -> None:
    for passage in passages:
        _check_front(passage, reading)
    smallest = min(map(nominal_acres, parcels))
    counted_to = 0
    for token in Chain(phrases):
        if token.is_used or (token.is_bare_number and token.start < counted_to):
            continue
        if token.is_bare_number:
            numbers = [each for each in token.onward(token.chain()) if not each.is_used]
            counted_to = numbers[-1].end
            if _could_be_land_numbers(numbers):
                reading.skip(token, numbers[-1])
        elif _could_be_land(token, smallest, reading):
            reading.skip(token)
        elif _names_less(token, smallest):
            reading.portion()
    _check_end(phrases[-1], reading)


def _follows_land(token: Token) -> bool:
    return token.previous.is_used and token.gap < Gap.STOP


def _could_be_land_numbers(numbers: list[Token]) -> bool:
    first, after = numbers[0], numbers[-1].next
    if len(numbers) >= 3:
        fits = all(Level.TOWNSHIP.allows(each.value) for each in numbers) and numbers[1].gap is not Gap.COMMA
        fits &= not (first.is_close() and first.previous.text in vocabulary.BEFORE_DATES)
        return fits and (_follows_land(first) or not (len(numbers) == 3 and is_date(numbers)))
    if len(numbers) == 2 and after.gap is Gap.TO and numbers[1].gap is Gap.DASH:  # from 16-9 to 4-15-10-13 W2
        return Level.LSD.allows(first.value) and Level.SECTION.allows(numbers[1].value)
    if len(numbers) == 2 and first.previous.text in ("ON", "AT") and numbers[1].gap is Gap.DASH:
        is_day = min(first.value, numbers[1].value) <= 12 and max(first.value, numbers[1].value) <= 31
        if Level.SECTION.allows(first.value) and not is_day and not is_noun(after):  # and some on 12-45
            return True
    is_alone = not after.is_close() or after.kind in LAND or first.gap in (Gap.AND, Gap.TO)
    leads = after.is_used and after.kind is Kind.NUMBER and after.gap < Gap.STOP
    leads &= not after.follows_colon or (len(numbers) == 2 and after.label is Level.SECTION)
    return Level.SECTION.allows(first.value) and (leads or (is_alone and _follows_land(first)))


def _could_be_land(token: Token, smallest: float, reading: Reading) -> bool:
    before, after, follows = token.previous, token.next, _follows_land(token)
    touches_land = (
        follows or after.is_used or (after.kind in LAND and not (after.label and after.label is token.label))
    )
    if token.meaning == "more":
        return follows
    if token.meaning in QUARTERS and not token.is_explicit:
        is_bearing = _BEFORE_BEARING.search(reading.capitals, max(0, token.start - 24), token.start)
        is_near = follows or after.is_used or after.kind is Kind.NUMBER
        is_near = token.kind is Kind.PART and (is_near or is_named_quarter(reading.capitals, token.start))
        return not is_bearing and (is_near or smallest > _ACRES["QUARTER"])
    if token.label and is_serial(token) and Gap.AND not in (token.gap, after.gap) and after.kind not in LAND:
        return False
    if (
        token.label and reading.has_initial(token)
    ) or token.kind is Kind.FAULT:  # far from land, T14 is more often a name
        return touches_land
    if token.label is Level.SECTION and not token.label.allows(token.value):  # of a bylaw
        return touches_land
    if token.kind is not Kind.WORD:
        return token.kind in (*LAND, Kind.UNREAD)
    if token.meaning in ("N", "S", "E", "W"):
        return (follows and not after.is_close()) or (after.is_used and after.gap <= Gap.COMMA)
    if token.meaning in ("LSD", "SECTION"):
        return follows and _ACRES[token.meaning] < smallest
    if token.meaning in ("TOWNSHIP", "RANGE"):  # and NW 26 (township unknown)
        return follows and before.kind is Kind.NUMBER and before.previous.kind is Kind.PART
    if token.text == "?":
        return follows or (token.is_attached and len(before.text) <= 2 and after.is_used)  # N? 16-23-17
    return token.meaning == "HALF" and token.text == "½" and follows and not after.is_close()


def _names_less(word: Token, smallest: float) -> bool:
    """`a quarter in section 16`, `half of NE 16`: the text does not say which."""
    is_half_of = (
        word.meaning == "HALF" and word.next.is_used and (word.next.gap is Gap.OF or word.text == "½")
    )
    is_some = not word.is_plural or (
        word.next.is_used and word.next.gap is Gap.OF and word.previous.value < 4
    )
    is_smaller = _ACRES.get(word.meaning, smallest) < smallest and is_some
    return word.kind is Kind.WORD and (is_half_of or is_smaller)


def _check_front(passage: Passage, reading: Reading) -> None:
    """An unknown word against the front of a description may be a mistyped quarter or number."""
    word, first = passage.before, passage.tokens[0]
    if word.kind is not Kind.WORD or not first.is_close() or first.kind is Kind.CODE:
        return
    is_little = word.text in vocabulary.LITTLE_WORDS and first.gap > Gap.DASH
    if is_little or not word.text.isalpha() or word.end - word.start > len(word.text):
        return
    lacks_part = passage.fields[0].level in (Level.SECTION, Level.TOWNSHIP)
    is_short = len(word.text) <= 2 and first.is_bare_number and first.gap is not Gap.OF
    is_like_quarter = len(word.text) == 2 and (word.text[0] in "NS" or word.text[1] in "EW")
    if is_short and (first.is_attached or (lacks_part and (first.gap is Gap.DASH or is_like_quarter))):
        raise InvalidError(
            f"{reading.quote(word.start, word.end)} is not a quarter, a half or a number: "
            "the quarters are NE, NW, SE and SW"
        )
    written = reading.capitals[word.start : first.start].strip()
    is_garbled = not word.meaning and _LIKE_DIRECTION.fullmatch(written)
    if lacks_part and (is_short or is_like_quarter or is_garbled or first.gap <= Gap.DASH):
        reading.skip(word)


def _check_end(last: Token, reading: Reading) -> None:
    """A text that was cut short may end in a piece of a word, or in a joining word."""
    is_cut = last.kind is Kind.WORD and last.previous.is_used and reading.capitals[last.start :] == last.text
    if is_cut and last.text and any(word.startswith(last.text) for word in vocabulary.CARRY_ON):
        reading.skip(last)
    elif last.is_used and (dangling := _DANGLING.search(reading.capitals, last.end)):
        reading.unread.append(dangling.span())
