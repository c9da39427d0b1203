"""What the words after a number or a compass point show of it."""

from __future__ import annotations

import re

from .. import vocabulary
from ..model import Gap, Reading
from ..tokens import NOUNS, Kind, Token

_OF = re.compile(r"[-.\s]*(?:OF|D[EU]S?)\b")


def is_noun(token: Token) -> bool:
    """Whether a word stands close after a number, and the number could count it."""
    is_close = token.gap in (Gap.SPACE, Gap.DASH) and not token.opens_bracket and not token.follows_colon
    is_word = token.kind in NOUNS and len(token.text) > 1
    return is_close and is_word and token.text not in vocabulary.LITTLE_WORDS


def is_name(word: Token) -> bool:
    """Whether a word could own the number or the compass point after it."""
    return word.kind is Kind.WORD and word.text not in vocabulary.LITTLE_WORDS


def is_counted(token: Token, reading: Reading) -> bool:
    """Whether it is surely counted. A capital may mark a name, as in `W 4 Brooks`."""
    is_plural = token.text.endswith("S") and not token.text.endswith("SS") and len(token.text) > 3
    is_listed = token.text in vocabulary.COUNTED and token.gap in (Gap.SPACE, Gap.DASH)
    return is_listed or (is_noun(token) and is_plural and not reading.written(token).istitle())


def is_before_of(token: Token, reading: Reading) -> bool:
    """`NE of Olds` is a bearing and `NE in Alberta` is not, though both have the gap `OF`."""
    return bool(_OF.match(reading.capitals, token.end))


def is_total(number: Token) -> bool:
    """The 7 of `3 of 7`, where nothing follows that could make it a section."""
    is_last = number.next.kind not in (Kind.NUMBER, Kind.LABEL)
    return (
        number.kind is Kind.NUMBER
        and number.gap is Gap.OF
        and is_last
        and number.value >= number.previous.value
    )


def ends_meridian(token: Token) -> bool:
    """The 4 of `W4`, before a phrase is made of them."""
    return token.kind is Kind.NUMBER and token.previous.is_side


def is_tied(number: Token) -> bool:
    """Whether its form ties a number to the description before it: by a label, by a dash, or as in `W4`."""
    previous = number.previous
    if previous.kind is Kind.NUMBER_SIGN:
        return previous.previous.kind is Kind.LABEL
    if previous.kind is Kind.LABEL or (previous.kind is Kind.MERIDIAN_WORD and _is_label(previous)):
        return number.is_close()
    is_in_chain = previous.kind is Kind.NUMBER and not ends_meridian(previous)
    return (is_in_chain or previous.kind is Kind.DIRECTION) and number.gap <= Gap.DASH


def _is_label(word: Token) -> bool:
    """`Meridian 3`, where it has not had its number before it."""
    return word.text != "M" and word.previous.kind is not Kind.ORDINAL and not ends_meridian(word.previous)


def opens_description(point: Token) -> bool:
    """Whether a compass point has its section next, so that no word before it may take it: `NE 16-23-17`."""
    following = point.next
    has_section = (
        following.chain() >= 3 or following.meaning == "SECTION" or following.next.kind is Kind.LABEL
    )
    return point.kind is Kind.COMPASS and following.is_beside(Kind.NUMBER, Kind.LABEL) and has_section
