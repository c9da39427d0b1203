"""Numbers in words, in Roman numerals and with letters, each made one token."""

from __future__ import annotations

from .. import vocabulary
from ..model import Gap, ambiguous
from ..tokens import NUMERALS, Chain, Kind, Token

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


def join_numerals(tokens: Chain) -> None:
    for token in tokens:
        word = token.text if token.kind is Kind.WORD else ""
        if word in _NUMBER_WORDS:
            _read_words(token)
        elif word in _ROMAN and _is_roman(token):
            token.kind, token.value = Kind.NUMBER, _ROMAN[token.text]
        elif word in _LETTERS:
            _join_letter(token)
        if token.opens_bracket and token.kind in NUMERALS:
            _join_restatement(token)


def _read_words(token: Token) -> None:
    """`one hundred and ten`, `quatre-vingt-dix`."""
    token.kind, token.value = _NUMBER_WORDS[token.text]
    last_word = token.text
    while token.kind is Kind.NUMBER and (word := token.next).text in _NUMBER_WORDS:
        kind, value = _NUMBER_WORDS[word.text]
        takes_and = last_word == "HUNDRED" or word.text in ("UN", "UNIEME", "ONZE")
        total = _combine(token.value, last_word, value)
        if not total or not (word.is_beside() or word.gap is Gap.LINE or (word.gap is Gap.AND and takes_and)):
            break
        token.become(kind, word)
        token.value, last_word = total, word.text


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


def _is_roman(token: Token) -> bool:
    """Only after a label or a W: `Tp. XXIII`, `W IV`."""
    previous = token.previous
    is_meridian = previous.meaning == "W" and _ROMAN[token.text] in range(2, 8)
    is_labelled = previous.kind in (Kind.LABEL, Kind.MERIDIAN_WORD) and previous.text != "M"
    return token.is_close() and (is_meridian or is_labelled) and token.text != "C" and not token.opens_bracket


def _join_letter(letter: Token) -> None:
    """`19A`, `Twp 19 A Rge 5`, `C7-5-11-26`."""
    before, after = letter.previous, letter.next
    goes_on = after.kind in (Kind.LABEL, Kind.DIRECTION) or after.gap is Gap.DASH
    is_suffix = letter.is_attached or (letter.text == "A" and letter.is_close() and goes_on)
    if before.kind is Kind.NUMBER and is_suffix:
        before.letter = letter.text
        before.become(Kind.NUMBER, letter)
    elif after.is_attached and after.numbers(Gap.SPACE) >= 4:
        after.letter, after.start = letter.text, letter.start
        letter.drop()


def _join_restatement(token: Token) -> None:
    """`SIXTEEN (16)`, `16 (SIXTEEN)`."""
    first = token.previous
    is_alone = token.next.bracket != token.bracket
    if first.kind in NUMERALS and is_alone and first.text[0].isdigit() != token.text[0].isdigit():
        if token.value != first.value:
            raise ambiguous(f"{first.value}, as the text first says", f"{token.value}, as in its brackets")
        first.become(first.kind, token)
