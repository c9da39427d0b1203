"""The many ways to write a meridian.

A phrase's meaning is a canonical name, or a lone side (`W`, `E`), or a bare number (`1`).
"""

from __future__ import annotations

import re
from typing import NamedTuple

from ....errors import IncompleteError, InvalidError
from .. import vocabulary
from ..model import Gap, Level, Reading, ambiguous
from ..tokens import NUMERALS, Kind, Token
from .nouns import is_before_of, is_counted, is_noun

_WHICH = (*NUMERALS, Kind.NAMED_MERIDIAN)
_GO_ON = (Kind.COMPASS, Kind.CODE, Kind.EXCEPT)
_CLOSES = re.compile(r"[\"' ]*$|[,;.:](?!\d)|[)|\n]| [-(|]")


class Meridian(NamedTuple):
    meaning: str
    last: Token


def meridian(token: Token, reading: Reading) -> bool:
    """`W4M`, `West of the Fourth Meridian`, `Mer 4`, `17 WPM`."""
    following = token.next
    if token.kind is Kind.NUMBER and (token.label or following.kind is not Kind.MERIDIAN_WORD):
        return False
    is_numbered = following.kind is Kind.MERIDIAN_WORD and following.next.numbers() == 1
    if token.kind is Kind.ORDINAL and is_numbered and token.ahead(3).meaning == "RANGE":
        token.gap = Gap.SEMICOLON  # a title's FIRST MERIDIAN 4 RANGE ... SECOND MERIDIAN 4 RANGE ...
        return token.become(Kind.ASIDE)
    was_no_half = token.is_side and following.text == "2" and following.is_attached
    found = match_meridian(token, was_no_half or is_after_range(token), reading)
    reading.has_meridian |= found is not None
    return found is not None and token.become(Kind.MERIDIAN, found.last, found.meaning)


def is_after_range(token: Token) -> bool:
    """Whether the number before a token could be a range, so that a W is likelier a meridian than a half."""
    last, before = token.previous, token.previous.previous
    if last.kind is not Kind.NUMBER or token.gap in (Gap.AND, Gap.TO):
        return False
    if last.label or before.kind is not Kind.NUMBER:
        return last.label is Level.RANGE
    if before.label is Level.RANGE or last.is_close():
        return True
    beyond = token.ahead(2)
    leads_on = token.next.kind is Kind.NUMBER and (beyond.numbers() > 1 or beyond.kind is Kind.LABEL)
    leads_on &= beyond.is_close() and not last.gap is before.gap is Gap.SLASH  # 1, 2, 3, W2 16-23-17
    return before.previous.kind is Kind.NUMBER and not leads_on


def match_meridian(token: Token, is_awaited: bool, reading: Reading) -> Meridian | None:
    """The meridian that starts at a token. Less will do where one is awaited, as it is after a range."""
    following = token.next
    has_word = following.is_close(Kind.MERIDIAN_WORD)
    if token.is_side:
        return _from_side(token, is_awaited, reading)
    if token.kind is Kind.MERIDIAN_WORD and following.is_close():  # Meridian W4, M4
        if following.is_side:
            return _from_side(following, True, reading)
        if following.kind in _WHICH and (token.text != "M" or _is_small(following)):
            return _finish("", following)
    elif token.kind in (Kind.ORDINAL, Kind.NAMED_MERIDIAN):  # 4th Meridian, 17 4th
        stands_alone = is_awaited and (not following.is_close() or following.is_side)
        if has_word or stands_alone or following.is_close(Kind.NAMED_MERIDIAN):
            return _finish("", token)
    elif has_word and _is_small(token):  # 4M, unless the M is a label
        beyond = following.next
        if not (beyond.is_close() and (beyond.kind in _WHICH or beyond.next.kind in NUMERALS)):
            return _finish("", token)
    return None


def _is_small(token: Token) -> bool:
    return token.kind in NUMERALS and Level.MERIDIAN.allows(token.value)


def _from_side(side: Token, is_awaited: bool, reading: Reading) -> Meridian | None:
    which, beyond = side.next, side.ahead(2)
    if which.gap <= Gap.LINE:
        is_adjective = which.text in ("PRIME", "PRINCIPAL") and is_noun(beyond)  # 17W, prime farmland
        if which.kind is Kind.NAMED_MERIDIAN and not is_adjective:
            return _finish(side.meaning, which)
        is_initial = side.text == "E" and not is_awaited  # Olsen, E. Meridian 2 Range 3
        if which.kind is Kind.MERIDIAN_WORD and beyond.kind in _WHICH and not is_initial:
            return _finish(side.meaning, beyond)
        has_word = beyond.is_close(Kind.MERIDIAN_WORD, Kind.NAMED_MERIDIAN)
        if which.kind in NUMERALS and (has_word or _is_its_number(side, is_awaited, reading)):
            return _finish(side.meaning, which)
    return _lone_side(side, reading) if is_awaited else None


def _lone_side(side: Token, reading: Reading) -> Meridian | None:
    """Manitoba's `17W` and `4 East`."""
    following = side.next
    has_of = is_before_of(side, reading)
    is_half = following.is_close(Kind.FRACTION) and following.meaning == "2"
    if is_half and not (side.is_attached and is_noun(following.next)):  # but: 17W half fenced
        return None
    is_with = following.kind is Kind.WORD and reading.capitals.startswith("W/", side.start)
    if is_with and side.gap > Gap.DASH:
        return None  # w/ house
    if has_of and following.kind in (Kind.END, Kind.MERIDIAN_WORD):
        raise IncompleteError("The text does not say which meridian: add its number, as in W4")
    if has_of and following.gap is Gap.OF and not side.is_attached:
        return None  # west of Brandon
    if len(side.text) > 1 and is_noun(following) and not following.meaning and not side.previous.label:
        return None  # East Selkirk
    # Its number may have been taken by the words after it: W 4 acres. Who writes 17W has none to give.
    is_rival = side.meaning == "W" and 2 <= following.value <= 6 and following.is_close()
    if is_rival and not side.is_attached and not following.opens_bracket:
        side.doubt = f'The "{following.value}" after W is read as a count, not as the meridian'
    return Meridian(side.meaning, following if following.is_close(Kind.MERIDIAN_WORD) else side)


def _is_its_number(side: Token, is_awaited: bool, reading: Reading) -> bool:
    """Whether its form ties a number to the W or E before it. Away from a range, W2 and E2 may be halves."""
    number, following = side.next, side.ahead(2)
    if number.kind is Kind.ORDINAL:
        if following.text in vocabulary.STREETS or (not number.is_close() and is_noun(following)):
            return False
        if (
            following.kind in (Kind.LABEL, Kind.FRACTION)
            and following.gap is Gap.SPACE
            and number.gap > Gap.OF
        ):
            return following.kind is Kind.LABEL and following.next.kind is Kind.NUMBER  # not W, 2nd quarter
    elif not is_awaited:
        if not _is_small(number) or not number.is_close() or (side.meaning == "E" and number.value > 2):
            return False
        return number.value != 2 if number.is_attached else number.numbers(Gap.SPACE) == 1
    if number.gap in (Gap.NONE, Gap.OF):
        return True
    if not 0 <= number.value < 10 or number.numbers() > 1:
        return False
    if number.chain() >= 3 and following.gap <= Gap.COMMA:
        raise ambiguous(f"meridian {side.meaning}{number.value}", f"a lone {side.meaning} and more land")
    return _weigh_number(side, reading)


def _weigh_number(side: Token, reading: Reading) -> bool:
    """A number apart from its W may be the meridian or a count. It is sure only where its phrase ends."""
    number = side.next
    if side.gap is number.gap is Gap.DASH:  # 17-W-4
        return True
    is_set_off, is_closed = _is_set_off(number, reading), _is_closed(number, reading)
    # Who writes 17W has no number to give it.
    is_loose = side.is_attached or is_set_off or not number.text[0].isdigit()
    noun = number.next
    has_adjective = is_noun(noun) and is_counted(noun.next, reading)  # 4 hopper bins
    is_count = has_adjective or is_counted(noun, reading)
    is_count |= number.opens_bracket or (is_loose and not is_closed)
    is_its = not is_count and (_is_small(number) or not is_set_off)
    is_sure = is_its and is_closed and not is_set_off
    matters = (
        2 <= number.value <= Level.MERIDIAN.last if side.meaning == "W" else number.value == 2 and is_its
    )
    if matters and not is_sure:
        reading_of = "the meridian" if is_its else "a count, not as the meridian"
        side.doubt = (
            f"The {reading.quote(number.start, number.end)} after {side.meaning} is read as {reading_of}"
        )
    return is_its


def _is_set_off(number: Token, reading: Reading) -> bool:
    """`17 W, 4`, `17 West. 4`, `17 W 4)`. But in `17, W, 4` and `W. 4` the mark sets nothing off."""
    side = number.previous
    ends_sentence = reading.text.startswith(". ", side.end) and (side.is_attached or len(side.text) > 1)
    is_item = reading.text.startswith(")", number.end) and not number.bracket
    return ends_sentence or is_item or number.gap not in (side.gap, Gap.DASH, Gap.SPACE)


def _is_closed(number: Token, reading: Reading) -> bool:
    """Whether nothing after a number could have a claim on it, as it could in `4 Brooks`, `4x8` or `4-H`."""
    following = number.next
    is_half = following.kind is Kind.DIRECTION and following.next.kind is Kind.FRACTION
    is_aside = following.meaning in ("measure", "lot", "portion") and following.gap is Gap.SPACE
    if _CLOSES.match(reading.text, number.end) or following.kind in _GO_ON:
        return True
    is_label = following.kind is Kind.LABEL and (
        len(following.text) > 1 or following.next.is_close(Kind.NUMBER)
    )
    if is_half or is_aside or is_label:
        return True
    has_name = number.kind is Kind.ORDINAL and reading.written(following).istitle()  # W. 2nd Assiniboia
    is_prose = following.text in vocabulary.LITTLE_WORDS or following.gap in (Gap.OF, Gap.AND)
    is_prose |= following.text.endswith("ED") and not is_noun(following.next)  # W 4 entered 1907
    return not number.previous.is_attached and (has_name or (is_prose and following.kind is not Kind.NUMBER))


def _finish(side: str, which: Token) -> Meridian:
    """Take in the words that may trail a meridian's number: `(Principal)`, `Meridian`, `East`."""
    number = which.meaning if which.kind is Kind.NAMED_MERIDIAN else f"{which.value}{which.letter}"
    if which.value < 0:
        number = which.text[:12]
    last = which
    for kind in (Kind.NAMED_MERIDIAN, Kind.MERIDIAN_WORD):
        word = last.next
        if word.kind is kind and (word.is_close() or word.gap is Gap.LINE) and word.meaning != "C":
            last = word
    trailing, beyond = last.next, last.ahead(2)
    agrees = trailing.is_side and trailing.gap <= Gap.COMMA and side in ("", trailing.meaning)
    opens_more = beyond.kind in (Kind.FRACTION, *NUMERALS) and beyond.gap <= Gap.SLASH  # W 1/2
    is_in_name = beyond.gap is Gap.OF or (side and is_noun(beyond))  # west of Olds, West Country
    if agrees and not opens_more and not is_in_name:
        side, last = trailing.meaning, trailing
    if number == "C" and side != "W":
        raise InvalidError(
            "Townships east of the Coast Meridian are not covered: only those west of it (WCM) are"
        )
    return Meridian(side + number, last)
