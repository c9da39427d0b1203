"""The many ways to write a meridian, and what an incomplete one may mean.

A phrase's meaning is a canonical name, or a lone side (`W`, `E`), or a bare number (`1`).
"""

from __future__ import annotations

from ...errors import IncompleteError, InvalidError
from ..limits import FIRST_TOWNSHIP_E2, last_range
from .model import Gap, Kind, Reading, Token, Tokens, ambiguous

_SIDES = ("W", "E")
_NUMERALS = (Kind.NUMBER, Kind.ORDINAL)
_LAST_MERIDIAN = 7


def match_meridian(tokens: Tokens, place: int, is_after_range: bool) -> tuple[str, int] | None:
    """The meaning of a meridian that starts at a place, and the place after it."""
    token, following = tokens[place], tokens.at(place + 1)
    if _is_side(token):
        return _from_side(tokens, place, is_after_range)
    if token.kind is Kind.MERIDIAN_WORD and following.gap <= Gap.SPACE:
        if _is_side(following):
            return _from_side(tokens, place + 1, is_after_range=True)
        is_initial = token.text == "M" and not _is_small(following)
        if following.kind in (*_NUMERALS, Kind.NAMED_MERIDIAN) and not is_initial:
            return _finish("", following, tokens, place + 2)
    has_word = following.kind is Kind.MERIDIAN_WORD and following.gap <= Gap.SPACE
    if token.kind in (Kind.ORDINAL, Kind.NAMED_MERIDIAN):
        stands_alone = is_after_range and (following.gap > Gap.SPACE or _is_side(following))
        if has_word or stands_alone or following.kind is Kind.NAMED_MERIDIAN:
            return _finish("", token, tokens, place + 1)
    beyond = tokens.at(place + 2)
    is_label = beyond.kind in (*_NUMERALS, Kind.NAMED_MERIDIAN) or tokens.at(place + 3).kind in _NUMERALS
    if (
        token.kind is Kind.NUMBER
        and has_word
        and _is_small(token)
        and not (is_label and beyond.gap <= Gap.SPACE)
    ):
        return _finish("", token, tokens, place + 1)
    return None


def _is_side(token: Token) -> bool:
    return token.kind is Kind.DIRECTION and token.meaning in _SIDES


def _is_small(token: Token) -> bool:
    return token.kind in _NUMERALS and 1 <= token.value <= _LAST_MERIDIAN


def _from_side(tokens: Tokens, place: int, is_after_range: bool) -> tuple[str, int] | None:
    side, which, beyond = tokens[place].meaning, tokens.at(place + 1), tokens.at(place + 2)
    if which.gap <= Gap.LINE:
        if which.kind is Kind.NAMED_MERIDIAN:
            return _finish(side, which, tokens, place + 2)
        if which.kind is Kind.MERIDIAN_WORD and beyond.kind in (*_NUMERALS, Kind.NAMED_MERIDIAN):
            return _finish(side, beyond, tokens, place + 3)
        has_word = beyond.kind in (Kind.MERIDIAN_WORD, Kind.NAMED_MERIDIAN) and beyond.gap <= Gap.SPACE
        if which.kind is Kind.ORDINAL and beyond.kind not in (Kind.STREET, Kind.LABEL, Kind.FRACTION):
            return _finish(side, which, tokens, place + 2)
        if which.kind in _NUMERALS and (has_word or _is_numbered(side, tokens, place + 1, is_after_range)):
            return _finish(side, which, tokens, place + 2)
    if not is_after_range or which.kind is Kind.FRACTION:
        return None
    if which.kind is Kind.MERIDIAN_WORD and which.gap is Gap.OF:
        raise IncompleteError("The text does not say which meridian: add its number, as in W4")
    if which.gap is Gap.OF and which.kind is not Kind.DIRECTION:
        return None  # west of Brandon
    is_word = len(tokens[place].text) > 1 and tokens.at(place - 2).kind is Kind.NUMBER
    if (
        is_word
        and which.kind in (Kind.WORD, Kind.STREET)
        and which.gap is Gap.SPACE
        and not which.is_bracketed
    ):
        return None  # East Selkirk
    return side, place + 1 + (which.kind is Kind.MERIDIAN_WORD and which.gap <= Gap.SPACE)


def _is_numbered(side: str, tokens: Tokens, place: int, is_after_range: bool) -> bool:
    """Whether the number after a W or an E is a meridian's. Away from a range, W2 and E2 may be halves."""
    number = tokens[place]
    if number.kind is Kind.ORDINAL:
        return _is_small(number) and tokens.at(place + 1).kind is not Kind.STREET
    if is_after_range:
        if number.gap is Gap.NONE:
            return True
        if number.gap > Gap.LINE or not 0 <= number.value < 10 or tokens.count_numbers(place) > 1:
            return False
        following = tokens.at(place + 1)
        if tokens.count_numbers(place, Gap.COMMA) >= 3 and following.gap is tokens[place + 2].gap:
            raise ambiguous(f"meridian {side}{number.value}", f"a lone {side} and then another description")
        return number.gap <= Gap.SLASH or _is_small(number)
    if not _is_small(number) or (side == "E" and number.value > 2) or number.gap > Gap.SPACE:
        return False
    if number.gap is Gap.NONE:
        return number.value != 2
    return tokens.count_numbers(place, Gap.SPACE) == 1


def _finish(side: str, which: Token, tokens: Tokens, place: int) -> tuple[str, int]:
    """Take in the words that may trail a meridian's number: `Meridian`, `(Principal)`, `East`."""
    number = which.meaning if which.kind is Kind.NAMED_MERIDIAN else str(which.value) + which.letter
    if which.kind is Kind.NUMBER and which.value < 0:
        number = which.text[:12]
    for kind in (Kind.NAMED_MERIDIAN, Kind.MERIDIAN_WORD):
        token = tokens.at(place)
        if token.kind is kind and (token.gap <= Gap.SPACE or token.gap is Gap.LINE) and token.meaning != "C":
            place += 1
    trailing, beyond = tokens.at(place), tokens.at(place + 1)
    opens_more = beyond.kind in (Kind.FRACTION, *_NUMERALS) and beyond.gap <= Gap.SLASH
    agrees = _is_side(trailing) and side in ("", trailing.meaning)
    if agrees and trailing.gap <= Gap.COMMA and not opens_more and beyond.gap is not Gap.OF:
        side, place = trailing.meaning, place + 1
    if number == "C" and side != "W":
        raise InvalidError(
            "Townships east of the Coast Meridian are not covered: only those west of it (WCM) are"
        )
    return side + number, place


def settle_meridian(written: str, township: int, range_: int, reading: Reading) -> str:
    """The canonical meridian for what was written, which may lack its side or its number."""
    supplied = reading.meridian or ""
    if written == "W":
        if supplied.startswith("W"):
            return supplied
        reading.note("A lone W is read as west of the Principal Meridian, as in Manitoba")
        return "W1"
    if written == "E":
        choices = ["E1", "E2"] if township >= FIRST_TOWNSHIP_E2 else ["E1"]
    elif written == "1":
        choices = ["W1", "E1"]
    elif written == "2" and supplied == "E2":
        return supplied
    else:
        return f"W{written}" if written[0].isdigit() else written
    if supplied in choices:
        return supplied
    possible = [choice for choice in choices if range_ <= last_range(choice, township)]
    if len(possible) > 1:
        raise ambiguous(*(f"in township {township}-{range_}-{choice}" for choice in possible))
    return (possible or choices)[0]
