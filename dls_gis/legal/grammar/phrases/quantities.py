"""Numbers that measure or count: `160 acres`, `2 miles north`, `3 bins`."""

from __future__ import annotations

from ..model import Gap, Reading
from ..tokens import BEARINGS, NOT_WHOLE, NOUNS, Kind, Token
from .nouns import ends_meridian, is_counted, is_noun, is_tied, is_total, opens_description

_DENOMINATORS = (3, 4, 5, 8, 16)
_YEARS = range(1870, 2100)


def untied(number: Token, reading: Reading) -> bool:
    """Only a number that its form does not tie to a description may be a quantity."""
    return not is_tied(number) and any(
        rule(number, reading) for rule in (measure, share, year, one_of, count, travel)
    )


def measure(figure: Token, reading: Reading) -> bool:
    """`160 acres`, `2 1/2 miles north`, `3 m3`."""
    more = figure.next
    is_one_figure = more.gap in (Gap.COMMA, Gap.SLASH) and more.start == figure.end + 1  # 64,7 or 3/4
    is_span = more.gap is Gap.DASH and figure.chain() == 2 and figure.previous.kind not in BEARINGS  # 5-10
    has_more = more.kind is Kind.FRACTION or (more.kind is Kind.NUMBER and (is_one_figure or is_span))
    unit = more.next if has_more else more
    beyond = unit.next
    if not unit.is_beside():
        return False
    if figure.kind is Kind.NUMBER and unit.text == "M" and beyond.text in ("2", "3") and beyond.is_attached:
        previous = figure.previous
        is_range = previous.previous.chain() >= 3 and not figure.opens_bracket  # 16 23 17 M3
        return (not is_range or ends_meridian(previous)) and figure.become(Kind.WORD, beyond)
    if figure.kind is Kind.NUMBER and _is_initial_unit(figure, unit):
        unit.become(Kind.UNIT, meaning="short" if unit.text == "M" else "other")
    if reading.written(unit) == "cm" and figure.previous.kind is not Kind.NUMBER:  # not the Coast Meridian
        unit.become(Kind.UNIT, meaning="other")
    has_own_figure = beyond.is_close() and beyond.chain() == 1 and not beyond.opens_bracket
    if unit.kind is not Kind.UNIT or (unit.text == "ACRES" and has_own_figure and figure.previous.is_side):
        return False  # W 4 Acres 160

    last = beyond if _takes_bearing(unit) else unit
    _take_bearing_before(figure, unit, last is beyond, reading)
    if not _is_area(unit):
        return figure.become(Kind.WORD, last, "measure")
    if figure.kind is Kind.NUMBER:
        reading.areas.append((figure, _amount(figure, has_more) * float(unit.meaning)))
    return figure.become(Kind.ASIDE, last, "measure")


def _is_area(unit: Token) -> bool:
    return unit.meaning[0].isdigit()


def _is_initial_unit(figure: Token, unit: Token) -> bool:
    """Whether M, L, T and PM are metres, litres, tonnes and a time, and not labels or a meridian."""
    is_digit = 0 <= figure.value <= 9
    if unit.text in ("PM", "P M"):
        return unit.previous.value > 1
    if unit.text not in ("M", "L", "T") or unit.next.is_close(Kind.NUMBER):
        return False
    is_among_land = figure.previous.kind is Kind.NUMBER or unit.next.kind in (Kind.LABEL, Kind.END)
    could_be_meridian = unit.text == "M" and is_among_land and unit.next.kind not in BEARINGS
    could_be_meridian &= figure.next is unit or not (figure.gap >= Gap.COMMA or figure.opens_bracket)  # 4-6 m
    could_be_meridian &= figure.previous.text != "X"
    could_be_meridian |= figure.previous.is_side
    return not (is_digit and could_be_meridian)


def _takes_bearing(unit: Token) -> bool:
    """A distance takes the bearing after it, unless that is the start of a description."""
    bearing = unit.next
    if unit.meaning not in ("short", "far") or not bearing.is_beside(*BEARINGS):
        return False
    if opens_description(bearing) and bearing.gap is Gap.SPACE and not bearing.follows_colon:
        bearing.doubt = f"{bearing.meaning} is read as the quarter, not as a bearing from the parcel"
    return bearing.next.kind is not Kind.FRACTION and not opens_description(bearing)


def _take_bearing_before(figure: Token, unit: Token, has_bearing: bool, reading: Reading) -> None:
    """`the north 20 acres of` is a portion, and `go north 2 miles` a way. Neither names a half."""
    bearing = figure.previous
    if bearing.kind not in BEARINGS or not figure.is_close():
        return
    is_of_land = unit.next.gap is Gap.OF
    is_after_range = bearing.previous.kind is Kind.NUMBER and bearing.is_close()  # 17 W 160 acres
    is_free = bearing.kind is Kind.DIRECTION and not is_after_range
    is_portion = (is_of_land or is_free) and not has_bearing and unit.meaning not in ("far", "other")
    if is_portion:
        reading.portion()
    if is_portion or is_free:
        bearing.become(Kind.WORD)


def _value(number: Token) -> float:
    return float(number.text if number.value == NOT_WHOLE else number.value)


def _amount(figure: Token, has_more: bool) -> float:
    more = figure.next
    if not has_more or more.kind is Kind.FRACTION or more.gap is Gap.DASH:
        return _value(figure)
    if more.gap is Gap.SLASH:
        return _value(figure) / max(1, more.value)
    is_thousands = len(more.text.split(".")[0]) == 3
    return _value(figure) * 1000 + _value(more) if is_thousands else _value(figure) + 0.5


def headed_area(unit: Token, reading: Reading) -> bool:
    """`Acres: 160`."""
    number = unit.next
    is_its = number.follows_colon or (number.gap is Gap.SPACE and unit.previous.meaning != "count")
    if not _is_area(unit) or not is_its or number.chain() != 1:
        return False
    reading.areas.append((unit, _value(number) * float(unit.meaning)))
    return unit.become(Kind.ASIDE, number, "measure")


def share(above: Token, reading: Reading) -> bool:
    """`3/4 of`, `N 1/3 NE`."""
    previous, below, beyond = above.previous, above.next, above.ahead(2)
    is_fraction = above.chain() == 2 and below.gap is Gap.SLASH and below.value in _DENOMINATORS
    is_fraction &= not (previous.kind is Kind.NUMBER and above.gap is Gap.SLASH)  # 12/3/5 W4
    is_of_land = beyond.gap is Gap.OF or beyond.kind in BEARINGS
    is_of_land |= previous.kind is Kind.DIRECTION and beyond.gap is Gap.SPACE
    if not is_fraction or not is_of_land or above.value >= below.value:
        return False
    if previous.kind in BEARINGS and above.is_close():
        previous.become(Kind.WORD)
    if beyond.kind not in NOUNS:
        reading.portion()
    return above.become(Kind.WORD, below)


def year(number: Token, reading: Reading) -> bool:
    """`in 1908`."""
    is_in_run = number.previous.kind is Kind.NUMBER and number.is_beside()
    return number.value in _YEARS and not is_in_run and number.become(Kind.WORD)


def one_of(number: Token, reading: Reading) -> bool:
    """`1 of 3`."""
    return is_total(number.next) and number.become(Kind.WORD, number.next)


def count(number: Token, reading: Reading) -> bool:
    """`3 bins`. After a W or an E, the number is for the meridian's rule to weigh."""
    previous = number.previous
    if previous.is_side and number.is_close():
        return False
    is_in_run = previous.kind is Kind.NUMBER and not ends_meridian(previous)
    is_in_run &= previous.text[:1].isdigit() == number.text[0].isdigit()  # not Sec 34, Three Hills
    if is_in_run and previous.gap is number.gap and previous.previous.previous.kind is not Kind.NUMBER:
        return False  # the range of 16 23 17 wells
    is_awaited = is_in_run or (previous.kind in (Kind.COMPASS, Kind.FRACTION) and number.is_close())
    is_count = is_counted(number.next, reading) if is_awaited else is_noun(number.next)
    is_count |= not is_awaited and number.next.kind is Kind.WORD and number.next.gap is Gap.DASH  # 4-H
    return is_count and number.become(Kind.WORD, meaning="count")


def travel(number: Token, reading: Reading) -> bool:
    """`3 N and 2 W of Olds`, where the miles go without saying."""
    previous, bearing, beyond = number.previous, number.next, number.ahead(2)
    if not bearing.is_close(Kind.DIRECTION):
        return False
    turn = beyond.ahead(2) if beyond.next.meaning == "far" else beyond.next
    turns = beyond.chain() == 1 and turn.kind is Kind.DIRECTION and turn.is_side != bearing.is_side
    turns &= not beyond.is_attached
    is_awaited = previous.kind in (Kind.NUMBER, Kind.LABEL, Kind.COMPASS) and not ends_meridian(previous)
    is_awaited = (is_awaited and number.gap <= Gap.LINE) or previous.is_side
    if is_awaited:  # a range may have a W after it, but no N or S
        return turns and not bearing.is_side and number.become(Kind.WORD, bearing, "measure")
    ends = beyond.kind in NOUNS or (beyond.gap is Gap.OF and previous.meaning == "measure")
    return (turns or ends) and number.become(Kind.WORD, bearing, "measure")
