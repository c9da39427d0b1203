"""`14-5-03` may be a date or a section with no meridian."""

from __future__ import annotations

from .. import vocabulary
from ..model import Gap, Level, Reading
from ..tokens import LAND, Kind, Token


def is_date(numbers: list[Token]) -> bool:
    first, second, third = (number.value for number in numbers)
    orders = ((first, second, third), (second, first, third), (third, second, first))
    return any(1 <= day <= 31 and 1 <= month <= 12 and 0 <= year <= 99 for day, month, year in orders)


def set_dates_aside(phrases: list[Token], reading: Reading) -> None:
    """Three bare numbers that make a date are land only where they are listed with land like them."""
    for place, first in enumerate(phrases):
        if first.chain() != 3 or first.next.gap > Gap.SLASH:
            continue
        numbers, before, after = first.onward(3), first.previous, first.ahead(3)
        if first.next.gap > Gap.DASH and numbers[-1].numbers() > 1:  # the last is another's: 1 (6) 16-12-17
            continue
        if (
            any(number.label for number in numbers)
            or not is_date(numbers)
            or _is_in_description(first, reading)
        ):
            continue
        others = [each.value for each in (*phrases[max(0, place - 3) : place], *after.onward(6))]
        shares_township = (numbers[1].value, numbers[2].value) in zip(others, others[1:])
        is_listed = shares_township or Gap.AND in (first.gap, after.gap)
        is_beside_land = before.kind in LAND or after.kind in LAND
        if _is_dated(first) or ((is_beside_land or reading.has_meridian) and not is_listed):
            is_plain = _is_dated(first) or not is_beside_land or reading.text[first.end] in "./"
            for number in numbers:
                number.kind = Kind.WORD if is_plain else Kind.UNREAD


def _is_in_description(first: Token, reading: Reading) -> bool:
    """`NE 14-5-3`, `14-5-3 W4`."""
    before, after = first.previous, first.ahead(3)
    is_meridian_first = before.kind is Kind.MERIDIAN and before.previous.kind is Kind.END
    is_smaller = before.kind is Kind.PART or before.is_bare_number or before.label is Level.LSD
    is_dashed = reading.text[first.end] == "-" and before.text != "QUARTER"  # a title's quarter comes last
    is_tied = first.is_close() or first.gap is first.next.gap or is_dashed
    if (is_smaller or is_meridian_first) and is_tied and first.gap <= Gap.COMMA:
        return True
    if after.kind is Kind.MERIDIAN and _is_dated(first):  # patent 9-5-22 E. Olsen
        return after.is_attached or (after.is_close() and after.meaning not in ("W", "E"))
    return after.kind is Kind.MERIDIAN or (after.is_bare_number and after.chain() == 1)


def _is_dated(first: Token) -> bool:
    word = first.previous.text
    is_dating = word in vocabulary.BEFORE_DATES or (
        word.endswith("ED") and word not in vocabulary.BEFORE_PLACES
    )
    return first.previous.kind is Kind.WORD and first.is_close() and is_dating
