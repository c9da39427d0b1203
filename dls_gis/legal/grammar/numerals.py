"""Numbers in words, in Roman numerals and with letters, each made one token."""

from __future__ import annotations

from . import vocabulary
from .model import NUMERALS, Gap, Kind, Token, Tokens, ambiguous

_NUMBER_WORDS = {
    word: (kind, value)
    for kind, listed in ((Kind.NUMBER, vocabulary.CARDINALS), (Kind.ORDINAL, vocabulary.ORDINALS))
    for value, words in zip(vocabulary.NUMBER_WORD_VALUES, listed.split(","))
    for word in words.split()
}
_ROMAN_UNITS = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
_ROMAN_TENS = ("", "X", "XX", "XXX", "XL", "L", "LX", "LXX", "LXXX", "XC")
_ROMAN = {"C" * (n // 100) + _ROMAN_TENS[n // 10 % 10] + _ROMAN_UNITS[n % 10]: n for n in range(1, 145)}
_LETTERS = frozenset("ABCDFGH")


def join_numerals(tokens: Tokens) -> Tokens:
    joined = Tokens()
    place = 0
    while place < len(tokens):
        token, previous = tokens[place], joined.back()
        place += 1
        if token.kind is Kind.WORD and token.text in _NUMBER_WORDS:
            place = _read_words(token, tokens, place)
        elif token.kind is Kind.WORD and token.text in _ROMAN and _takes_roman(previous, token):
            token.kind, token.value = Kind.NUMBER, _ROMAN[token.text]
        elif token.kind is Kind.WORD and token.text in _LETTERS:
            if previous.kind is Kind.NUMBER and _is_suffix(token, tokens.at(place)):
                previous.letter, previous.end = token.text, token.end
                continue
            if tokens.at(place).gap is Gap.NONE and tokens.count_numbers(place, Gap.SPACE) >= 4:
                number = tokens[place]  # C7-5-11-26
                number.letter, number.start, number.gap = token.text, token.start, token.gap
                continue
        if _restates(previous, token, tokens.at(place)):
            if token.value != previous.value:
                raise ambiguous(
                    f"{previous.value}, as the text first says", f"{token.value}, as in its brackets"
                )
            previous.end = token.end
        else:
            joined.append(token)
    return joined


def _read_words(token: Token, tokens: Tokens, place: int) -> int:
    """Make `token` the whole of `one hundred and ten` or `quatre-vingt-dix`, and return the next place."""
    token.kind, token.value = _NUMBER_WORDS[token.text]
    last_word = token.text
    while token.kind is Kind.NUMBER and (following := tokens.at(place)).text in _NUMBER_WORDS:
        kind, value = _NUMBER_WORDS[following.text]
        takes_and = last_word == "HUNDRED" or following.text in ("UN", "UNIEME", "ONZE")
        if following.gap is Gap.OF or following.gap in (Gap.COMMA, Gap.SLASH):
            break
        if following.gap > Gap.LINE and not (following.gap is Gap.AND and takes_and):
            break
        total = _combine(token.value, last_word, value)
        if total is None:
            break
        token.kind, token.value, token.end, last_word = kind, total, following.end, following.text
        place += 1
    return place


def _combine(total: int, last_word: str, value: int) -> int | None:
    if 1 <= total <= 9 and value == 100:
        return total * 100
    if last_word == "QUATRE" and value == 20:
        return total + 76
    if total and total % 100 == 0:
        room = 100
    elif total % 100 in (60, 80) and last_word in ("SOIXANTE", "VINGT"):
        room = 20
    else:
        room = 10 if total % 10 == 0 and (total % 100 >= 20 or last_word == "DIX") else 0
    return total + value if 0 < value < room else None


def _takes_roman(previous: Token, token: Token) -> bool:
    is_meridian = previous.meaning == "W" and _ROMAN[token.text] in range(2, 8)
    is_labelled = previous.kind in (Kind.LABEL, Kind.MERIDIAN_WORD) and previous.text != "M"
    return token.gap <= Gap.SPACE and (is_meridian or is_labelled) and token.text != "C"


def _is_suffix(letter: Token, following: Token) -> bool:
    if letter.gap is Gap.NONE:
        return True
    goes_on = following.kind in (Kind.LABEL, Kind.DIRECTION) or following.gap is Gap.DASH
    return letter.text == "A" and letter.gap <= Gap.SPACE and goes_on


def _restates(previous: Token, token: Token, following: Token) -> bool:
    """SIXTEEN (16), or 16 (SIXTEEN)."""
    return (
        previous.kind in NUMERALS
        and token.kind in NUMERALS
        and token.opens_bracket
        and following.bracket != token.bracket
        and previous.text[0].isdigit() != token.text[0].isdigit()
    )
