"""Numbers that carry their labels: `Sec. 16`, `Twp/Rge/Sec 23/17/16`, `S16`."""

from __future__ import annotations

from itertools import takewhile

from ....errors import IncompleteError
from ..model import Gap, Level, Reading, ambiguous
from ..tokens import BEARINGS, Kind, Token
from .nouns import is_noun

_HEADINGS = (Kind.LABEL, Kind.FRACTION, Kind.MERIDIAN_WORD)


def number_sign(sign: Token, reading: Reading) -> bool:
    """`No.` and `#` say nothing, but NO is also the French for NW, which is left for the rules of parts."""
    following, is_french = sign.next, reading.style.is_french
    written = reading.text[sign.start : sign.end + 1]
    numbers = following.numbers(Gap.SPACE)
    leads_on = numbers >= 3 or following.kind in (Kind.FRACTION, Kind.LABEL)
    could_be_quarter = leads_on or (is_french and not is_noun(following))
    could_be_quarter &= written != "No." or (leads_on and is_french)
    beyond = sign.ahead(3)
    is_apart = beyond.kind in (Kind.WORD, Kind.END) or (
        beyond.is_set_off and beyond.kind is not Kind.DIRECTION
    )
    if (
        following.numbers() == 2
        and is_apart
        and beyond.meaning not in ("TOWNSHIP", "RANGE")
        and written != "NO "
    ):
        return sign.become(Kind.WORD, following.next)  # permis no 23-14
    if sign.text == "NO" and could_be_quarter:
        is_plain = is_french or following.kind is Kind.FRACTION or following.gap is Gap.DASH
        if is_plain or not (sign.previous.kind is Kind.WORD and sign.is_close()):
            sign.doubt = "" if is_plain else "NO is read as nord-ouest, the NW quarter"
            sign.become(Kind.COMPASS, meaning="NW")
            return False
        if written.startswith("NO") and numbers == 3:
            return sign.become(Kind.UNREAD)
    has_number = following.is_close(Kind.NUMBER) and following.numbers() < 3  # County No. 17
    return sign.become(Kind.WORD, following if has_number else sign)


def headings(first: Token, reading: Reading) -> bool:
    """Labels together and then their numbers: `Twp/Rge/Sec 23/17/16`."""
    if first.next.kind not in _HEADINGS:
        return False
    words = list(takewhile(lambda word: word.kind in _HEADINGS, first.onward(6)))
    levels = [Level[word.meaning] for word in words if word.kind is Kind.LABEL]
    number = words[-1].next
    numbers = number.numbers(Gap.COMMA)
    if len(levels) < 3 or 0 < numbers < len(levels):
        return False
    if numbers and first.kind is not Kind.MERIDIAN_WORD:
        for each, level in zip(number.onward(numbers), levels[:1] if levels == sorted(levels) else levels):
            each.label = level
    return first.drop(words[-1])


def labels_last(number: Token, reading: Reading) -> bool:
    """Each label in brackets after its number: `4 (section) 34 (township) 24 (range)`."""
    pairs: list[tuple[Token, Token]] = []
    while number.is_bare_number and number.next.kind is Kind.LABEL and number.next.opens_bracket:
        label = number.next
        if label.next.bracket == label.bracket or len(pairs) > len(Level):
            return False
        pairs.append((number, label))
        number = label.next
    if len(pairs) > 1 and (number.kind is not Kind.NUMBER or number.next.kind is Kind.MERIDIAN_WORD):
        for each, label in pairs:
            each.label = Level[label.meaning]
            each.become(Kind.NUMBER, label)
        return True
    return False


def ordinal_first(ordinal: Token, reading: Reading) -> bool:
    """`Thirty-fourth Township`."""
    if not ordinal.next.is_close(Kind.LABEL):
        return False
    ordinal.label = Level[ordinal.next.meaning]
    return ordinal.become(Kind.NUMBER, ordinal.next)


def labelled(label: Token, reading: Reading) -> bool:
    """`Section No. 16`. A label with no number is only a heading, or a word."""
    following = label.next
    number = following.next if following.kind is Kind.NUMBER_SIGN else following
    is_initial = len(label.text) == 1
    if number.kind is Kind.NUMBER and number.gap <= (Gap.SPACE if is_initial else Gap.LINE):
        number.label, number.is_plural = Level[label.meaning], label.is_plural
        number.start, number.opens_bracket = label.start, label.opens_bracket
        number.follows_colon |= label.follows_colon
        return label.drop(number.previous)
    leads_on = following.kind in (Kind.LABEL, Kind.CODE, Kind.FRACTION, *BEARINGS)
    if (leads_on or following.meaning == "portion") and not is_initial and following.gap <= Gap.LINE:
        return label.drop()  # LSD: NE 16-23-17-W4
    if following.is_close(Kind.WORD) and following.next.is_close(Kind.LABEL):  # Section sixten Twp 23
        quoted = reading.quote(following.start, following.end)
        following.kind, following.fault = Kind.FAULT, IncompleteError(f"{quoted} is not a number: retype it")
    return label.become(Kind.WORD, meaning="" if is_initial else label.meaning)


def section_initial(letter: Token, reading: Reading) -> bool:
    """An S before a number is for section, and not south, where the text's other labels show it."""
    number, style = letter.next, reading.style
    if letter.text != "S" or not number.is_close(Kind.NUMBER):
        return False
    if "SECTION" in style.labels and not style.uses_initials:
        return False
    if number.value == 2 and _is_half(letter, reading):
        return False
    is_after_part = letter.previous.kind is Kind.PART and letter.gap <= Gap.COMMA
    if "TOWNSHIP" not in style.labels:
        if not (is_after_part and letter.is_close() and number.numbers(Gap.SPACE) == 3):  # NE S16-23-17
            return False
    elif number.numbers() > 1:
        return False
    elif not (is_after_part or style.uses_initials):
        if reading.has_meridian and not number.is_attached:  # a lease's "W4M: N 7, S 8"
            raise ambiguous(
                f"section {number.value}",
                "its south half",
                span=(letter.start, letter.end),
                words=("Sec", "S1/2"),
            )
        number.doubt = f"S {number.value} is read as section {number.value}, not as its south half"
    letter.become(Kind.LABEL, meaning="SECTION")
    return labelled(letter, reading)


def _is_half(letter: Token, reading: Reading) -> bool:
    """S2 is a half where a section stands beside it."""
    gaps = [letter.gap] if letter.previous.label is Level.SECTION else []
    for token in letter.ahead(2).onward(6):
        if token.gap > Gap.COMMA or token.kind is Kind.WORD or token.meaning in ("TOWNSHIP", "RANGE"):
            break
        is_initial = token.text == "S" and token.next.kind is Kind.NUMBER
        is_bare = token.kind is Kind.NUMBER and token.previous.kind not in (Kind.LABEL, Kind.DIRECTION)
        if is_initial or token.meaning == "SECTION" or (is_bare and token.gap is not Gap.SLASH):
            gaps.append(letter.ahead(2).gap if is_initial else Gap.SPACE)
            break
    if gaps and min(gaps) > Gap.SPACE and reading.style.uses_initials:
        raise ambiguous("section 2", "the south half of the section beside it")
    return bool(gaps)
