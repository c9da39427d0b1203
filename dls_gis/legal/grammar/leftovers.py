"""Account for each phrase that no description used: it is plainly not land, or it raises a flag."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...errors import InvalidError
from ..agreement import nominal_acres
from ..parcel import QUARTERS, Parcel
from . import vocabulary
from .model import END, LAND, Gap, Kind, Level, Reading, Tokens
from .passages import Passage, is_date

_ACRES = {"LSD": 40, "QUARTER": 160, "HALF": 320, "SECTION": 640}
_LAND_WORDS = (
    "QUARTERS",
    "SECTIONS",
    "LEGAL",
    "LSDS",
    "NORTH",
    "SOUTH",
    "EAST",
    "WEST",
    "EXCEPT",
    "OF",
    "AND",
    "THE",
)
_LIKE_DIRECTION = re.compile(r"(?:NOR|SOU|NTH|STH)\w{0,7}|\w{2,6}(?:EAST|WEST|EST)|[NSEW]{3}")
_OF_WEATHER = re.compile(
    r"\b(?:WINDS?|FROM THE|TO THE|FAC(?:ES|ING)|HEADING|SLOP\w+|VIEWS?|FLOW\w*|DRAIN\w*)\b[\w :]{0,12}$"
)
_DANGLING = re.compile(r"(?:\b(?:AND|THE|OF|ET|TO|PLUS)|[&+]|\.\.\.)$")
_LAST_SECTION = 36


def account_for(
    phrases: Tokens, passages: Sequence[Passage], parcels: Sequence[Parcel], reading: Reading
) -> None:
    for passage in passages:
        _check_front(passage, reading)
    smallest = min(map(nominal_acres, parcels))
    place = 0
    while place < len(phrases):
        token = phrases[place]
        size = max(1, phrases.chain(place)) if token.is_bare_number and not token.is_used else 1
        if not token.is_used and _could_be_land(phrases, place, size, smallest, reading):
            reading.skip(token, phrases[place + size - 1])
        elif (
            token.kind is Kind.WORD and _ACRES.get(token.meaning, smallest) < smallest and not token.is_plural
        ):
            reading.portion()  # "a quarter", and only its section was named
        place += size
    last, cut = phrases.back(), _DANGLING.search(reading.capitals)
    is_cut_word = phrases.back(2).is_used and last.kind is Kind.WORD and last.end == len(reading.text)
    if is_cut_word and last.text and any(word.startswith(last.text) for word in _LAND_WORDS):
        reading.skip(last)
    elif cut and last.is_used:
        reading.unread.append(cut.span())


def _could_be_land(phrases: Tokens, place: int, size: int, smallest: float, reading: Reading) -> bool:
    token, before, after = phrases[place], phrases.at(place - 1), phrases.at(place + size)
    follows = before.is_used and token.gap < Gap.STOP
    if token.is_bare_number:
        numbers = phrases[place : place + size]
        if size >= 3:
            fits = all(1 <= number.value <= 144 for number in numbers) and numbers[1].gap is not Gap.COMMA
            return fits and (follows or not (size == 3 and is_date(numbers)))
        is_alone = after.gap > Gap.SPACE or after.kind in LAND or token.gap in (Gap.AND, Gap.TO)
        leads = (
            after.is_used and after.kind is Kind.NUMBER and after.gap < Gap.STOP and not after.follows_colon
        )
        return 1 <= token.value <= _LAST_SECTION and ((follows and is_alone) or leads)
    if token.meaning in QUARTERS and not token.is_explicit:
        is_bearing = _OF_WEATHER.search(reading.capitals, max(0, token.start - 24), token.start)
        is_near = token.kind is Kind.PART and (follows or after.is_used or after.kind is Kind.NUMBER)
        return not is_bearing and (is_near or smallest > _ACRES["QUARTER"])
    if token.label and len(reading.text[token.start : token.end].rstrip("0123456789 .-")) == 1:
        return follows or after.is_used or after.kind in LAND  # T14 is more often a name
    if token.kind is Kind.WORD and token.meaning in ("N", "S", "E", "W"):
        return (follows and after.gap > Gap.SPACE) or (after.is_used and after.gap <= Gap.COMMA)
    if token.kind is Kind.WORD and token.meaning in ("LSD", "SECTION"):
        return _ACRES[token.meaning] < smallest and follows
    if token.meaning == "HALF" and (after.gap is Gap.OF or token.text == "½") and after.is_used:
        reading.portion()
    if token.text in ("?", "½") and follows and after.gap > Gap.SPACE:
        return True
    if token.text == "?":
        return follows or (token.gap is Gap.NONE and len(before.text) <= 2 and after.is_used)
    if token.kind is Kind.FAULT:
        return follows or after.is_used or after.kind in LAND
    return token.kind in (*LAND, Kind.UNREAD)


def _check_front(passage: Passage, reading: Reading) -> None:
    """An unknown word against the front of a description may be a mistyped quarter or number."""
    word, first = passage.before, passage.tokens[0]
    if word is END or word.kind is not Kind.WORD or first.gap > Gap.SPACE or first.kind is Kind.CODE:
        return
    is_little = word.text in vocabulary.LITTLE_WORDS and first.gap > Gap.DASH
    if is_little or not word.text.isalpha() or word.end - word.start > len(word.text):
        return
    is_whole = passage.fields[0].level in (Level.SECTION, Level.TOWNSHIP)
    is_short = len(word.text) <= 2 and first.is_bare_number and first.gap is not Gap.OF
    is_like_quarter = len(word.text) == 2 and (word.text[0] in "NS" or word.text[1] in "EW")
    if is_short and (first.gap is Gap.NONE or (is_whole and (first.gap is Gap.DASH or is_like_quarter))):
        raise InvalidError(
            f"{reading.quote(word.start, word.end)} is not a quarter, a half or a number: "
            "the quarters are NE, NW, SE and SW"
        )
    is_garbled = word.meaning == "" and _LIKE_DIRECTION.fullmatch(
        reading.capitals[word.start : first.start].strip()
    )
    if is_whole and (is_short or is_like_quarter or is_garbled or first.gap <= Gap.DASH):
        reading.skip(word)
