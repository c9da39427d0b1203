"""Which rules are tried on each kind of token, in order.

A rule is given a token. If it applies, it makes a phrase of that token and those after it, and returns True.
What it raises is kept as a fault, which refuses the text only if it is tied to a description.
"""

from __future__ import annotations

from collections.abc import Callable

from ....errors import DLSError
from .. import vocabulary
from ..model import Gap, Reading, Style
from ..tokens import LAND, Chain, Kind, Token
from . import labels, names, parts, quantities
from .meridians import meridian

_Rules = dict[Kind, tuple[Callable[[Token, Reading], bool], ...]]

# What belongs to other words goes first, so that a description is made only of what is left.
_ASIDES: _Rules = {
    Kind.NUMBER: (labels.labels_last, quantities.untied),
    Kind.FRACTION: (quantities.measure, names.numbered),
    Kind.UNIT: (quantities.headed_area,),
    Kind.LABEL: (names.statute,),
    Kind.DIRECTION: (names.statute,),
    Kind.REFERENCE: (names.reference,),
    Kind.LOT: (names.lot,),
    Kind.PORTION: (names.portion,),
    Kind.WORD: (names.street, names.weather, names.named),
}
_HALF = (parts.fraction_last, parts.figure_last)
_LAND: _Rules = {
    Kind.NUMBER_SIGN: (labels.number_sign, *_HALF, parts.lone_compass),
    Kind.LABEL: (labels.headings, labels.labelled),
    Kind.ORDINAL: (labels.ordinal_first, meridian),
    Kind.COMPASS: (*_HALF, parts.lone_compass),
    Kind.DIRECTION: (labels.section_initial, *_HALF, meridian, parts.lone_direction),
    Kind.FRACTION: (labels.headings, parts.fraction_first),
    Kind.MERIDIAN_WORD: (labels.headings, meridian),
    Kind.NAMED_MERIDIAN: (meridian,),
    Kind.NUMBER: (meridian,),
}
_PHRASES = (*LAND, Kind.WORD, Kind.EXCEPT, Kind.ASIDE, Kind.UNREAD)


def make_phrases(tokens: Chain, reading: Reading) -> list[Token]:
    for token in tokens:
        _apply(_ASIDES, token, reading)
    reading.style = _style_of(list(tokens))
    for token in tokens:
        if not _apply(_LAND, token, reading) and token.kind not in _PHRASES:
            token.kind = Kind.WORD
        if token.kind is token.previous.kind and token.kind in (Kind.PART, Kind.MERIDIAN):
            _join_repeat(token)
    return list(tokens)


def _apply(rules: _Rules, token: Token, reading: Reading) -> bool:
    try:
        for rule in rules.get(token.kind, ()):
            if rule(token, reading):
                return True
    except DLSError as error:
        token.fault = error
        return token.become(Kind.FAULT, token.next if token.next.kind is Kind.FRACTION else token)
    return False


def _style_of(tokens: list[Token]) -> Style:
    used = [t for t in tokens if t.kind is Kind.LABEL and t.next.kind in (Kind.NUMBER, Kind.NUMBER_SIGN)]
    return Style(
        labels=frozenset(label.meaning for label in used),
        uses_initials=any(label.text == "T" for label in used),
        is_french=not vocabulary.FRENCH.isdisjoint([token.text for token in tokens]),
        last_meridian=max((t.start for t in tokens if t.is_side and _is_like_meridian(t)), default=-1),
    )


def _is_like_meridian(side: Token) -> bool:
    is_numbered = side.next.kind in (Kind.ORDINAL, Kind.NAMED_MERIDIAN) or 3 <= side.next.value <= 7
    return side.previous.kind is Kind.NUMBER or is_numbered


def _join_repeat(phrase: Token) -> None:
    """`northeast quarter (NE¼)`, `17W W4M`."""
    first = phrase.previous
    may_repeat = phrase.opens_bracket or (phrase.kind is Kind.MERIDIAN and phrase.gap <= Gap.COMMA)
    if may_repeat and first.meaning in (phrase.meaning, phrase.meaning[0]):
        first.become(phrase.kind, phrase, phrase.meaning)
