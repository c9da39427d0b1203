"""The many ways to write a meridian, and what an incomplete one may mean.

A phrase's meaning is a canonical name, or a lone side (`W`, `E`), or a bare number (`1`).
"""

from __future__ import annotations

from ...errors import IncompleteError, InvalidError
from ..limits import FIRST_TOWNSHIP_E2, LAST_LONE_TOWNSHIP, last_range
from . import vocabulary
from .asides import is_counted, is_noun
from .model import NUMERALS, Gap, Kind, Reading, Token, Tokens, ambiguous

_LAST_MERIDIAN = 7
_NAMING = (Kind.MERIDIAN_WORD, Kind.NAMED_MERIDIAN)


def match_meridian(
    tokens: Tokens, place: int, is_after_range: bool, reading: Reading
) -> tuple[str, int] | None:
    """The meaning of a meridian that starts at a place, and the place after it."""
    token, following, beyond = tokens[place], tokens.at(place + 1), tokens.at(place + 2)
    if token.is_side:
        return _from_side(tokens, place, is_after_range, reading)
    if token.kind is Kind.MERIDIAN_WORD and following.gap <= Gap.SPACE:
        if following.is_side:
            return _from_side(tokens, place + 1, True, reading)
        if following.kind in (*NUMERALS, Kind.NAMED_MERIDIAN) and (token.text != "M" or _is_small(following)):
            return _finish("", following, tokens, place + 2)
    has_word = following.kind is Kind.MERIDIAN_WORD and following.gap <= Gap.SPACE
    if token.kind in (Kind.ORDINAL, Kind.NAMED_MERIDIAN):
        stands_alone = is_after_range and (following.gap > Gap.SPACE or following.is_side)
        if has_word or stands_alone or (following.kind is Kind.NAMED_MERIDIAN and following.gap <= Gap.SPACE):
            return _finish("", token, tokens, place + 1)
    is_label = beyond.kind in (*NUMERALS, Kind.NAMED_MERIDIAN) or tokens.at(place + 3).kind in NUMERALS
    if (
        token.kind is Kind.NUMBER
        and has_word
        and _is_small(token)
        and not (is_label and beyond.gap <= Gap.SPACE)
    ):
        return _finish("", token, tokens, place + 1)
    return None


def _is_small(token: Token) -> bool:
    return token.kind in NUMERALS and 1 <= token.value <= _LAST_MERIDIAN


def _from_side(tokens: Tokens, place: int, is_after_range: bool, reading: Reading) -> tuple[str, int] | None:
    side, which, beyond = tokens[place], tokens.at(place + 1), tokens.at(place + 2)
    if which.gap <= Gap.LINE:
        has_word = beyond.kind in _NAMING and beyond.gap <= Gap.SPACE
        if which.kind is Kind.NAMED_MERIDIAN and not (
            is_noun(beyond) and which.text in ("PRIME", "PRINCIPAL")
        ):
            return _finish(side.meaning, which, tokens, place + 2)
        if which.kind is Kind.MERIDIAN_WORD and beyond.kind in (*NUMERALS, Kind.NAMED_MERIDIAN):
            return _finish(side.meaning, beyond, tokens, place + 3)
        if which.kind in NUMERALS and (has_word or _is_its_number(tokens, place, is_after_range, reading)):
            return _finish(side.meaning, which, tokens, place + 2)
    if not is_after_range or (
        which.kind is Kind.FRACTION and which.gap <= Gap.SPACE and which.meaning == "2"
    ):
        return None
    rest = reading.capitals[side.end : side.end + 12].split()
    is_cut = which.kind is Kind.END and rest and rest[0] in ("OF", "DU", "DE")
    if is_cut or (which.kind is Kind.MERIDIAN_WORD and which.gap is Gap.OF):
        raise IncompleteError("The text does not say which meridian: add its number, as in W4")
    if which.gap is Gap.OF and rest[0] in ("OF", "DU", "DE") and side.gap is not Gap.NONE:
        return None  # west of Brandon
    if len(side.text) > 1 and is_noun(which) and not which.meaning and not tokens.at(place - 1).label:
        return None  # East Selkirk
    return side.meaning, place + 1 + (which.kind is Kind.MERIDIAN_WORD and which.gap <= Gap.SPACE)


def _is_its_number(tokens: Tokens, place: int, is_after_range: bool, reading: Reading) -> bool:
    """Whether its form ties a number to the W or E before it. Away from a range, W2 and E2 may be halves."""
    side, number, following = tokens[place], tokens[place + 1], tokens.at(place + 2)
    if number.kind is Kind.ORDINAL:
        if following.text in vocabulary.STREETS or (number.gap > Gap.SPACE and is_noun(following)):
            return False
        if (
            following.kind in (Kind.LABEL, Kind.FRACTION)
            and following.gap is Gap.SPACE
            and number.gap > Gap.OF
        ):
            return following.kind is Kind.LABEL and tokens.at(place + 3).kind is Kind.NUMBER
    elif not is_after_range:
        if not _is_small(number) or (side.meaning == "E" and number.value > 2) or number.gap > Gap.SPACE:
            return False
        return (
            number.value != 2 if number.gap is Gap.NONE else tokens.count_numbers(place + 1, Gap.SPACE) == 1
        )
    if number.gap in (Gap.NONE, Gap.OF):
        return True
    if not 0 <= number.value < 10 or tokens.count_numbers(place + 1) > 1:
        return False
    if tokens.chain(place + 1) >= 3 and following.gap <= Gap.COMMA:
        raise ambiguous(f"meridian {side.meaning}{number.value}", f"a lone {side.meaning} and more land")
    is_glued = side.gap is Gap.NONE  # as Manitoba writes a range
    is_plain = number.gap in (side.gap, Gap.DASH, Gap.SPACE) and not number.opens_bracket
    is_count = is_counted(following, reading) or (is_noun(following) and (is_glued or not is_plain))
    is_name = not reading.text[following.start : following.end].islower() or following.text.endswith("ED")
    is_sure = not is_noun(following) or (is_name and not is_count) or side.gap is number.gap is Gap.DASH
    is_its = (is_sure or not is_count) and (is_plain or _is_small(number)) and not number.opens_bracket
    could_be = _is_small(number) and (side.meaning == "W" or (number.value == 2 and is_its))
    if could_be and not (is_sure and is_plain and is_its):
        reading_of = "the meridian" if is_its else "a count, not as the meridian"
        side.doubt = (
            f"The {reading.quote(number.start, number.end)} after {side.meaning} is read as {reading_of}"
        )
    return is_its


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
    opens_more = beyond.kind in (Kind.FRACTION, *NUMERALS) and beyond.gap <= Gap.SLASH
    agrees = trailing.is_side and side in ("", trailing.meaning)
    if (
        agrees
        and trailing.gap <= Gap.COMMA
        and not opens_more
        and beyond.gap is not Gap.OF
        and not (side and is_noun(beyond))
    ):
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
        is_far_north = township > LAST_LONE_TOWNSHIP
        reading.shows |= {"western"} if is_far_north else {"lone_west", "undecided"}
        if supplied.startswith("W"):
            return supplied
        if (is_far_north or reading.habits.doubts_lone_west) and "MB" not in reading.provinces:
            reading.assume("A lone W is read as W1, as in Manitoba, but its number may have been cut off")
        else:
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
