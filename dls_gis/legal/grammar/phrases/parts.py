"""Quarters and halves: `NE 1/4`, `quart nord-est`, `N2`, and a compass point by itself."""

from __future__ import annotations

from ....errors import IncompleteError, InvalidError
from .. import vocabulary
from ..context import is_named_quarter, is_way_to
from ..model import Gap, Level, Reading, ambiguous
from ..tokens import BEARINGS, NUMERALS, Kind, Token
from .meridians import is_after_range
from .nouns import is_before_of, is_name, is_noun


def _part(first: Token, last: Token, bearing: Token, denominator: str) -> bool:
    is_quarter = bearing.kind is Kind.COMPASS
    if is_quarter != (denominator == "4"):
        raise InvalidError(
            f"There is no {bearing.meaning} {'half' if is_quarter else 'quarter'}: "
            "the quarters are NE, NW, SE and SW, and the halves N, S, E and W"
        )
    first.is_explicit = True
    return first.become(Kind.PART, last, bearing.meaning + ("" if is_quarter else "2"))


def fraction_last(bearing: Token, reading: Reading) -> bool:
    """`NE 1/4`, `north half`."""
    fraction, beyond = bearing.next, bearing.ahead(2)
    if fraction.kind is not Kind.FRACTION:
        return False
    if not fraction.is_beside() and fraction.gap not in (Gap.SLASH, Gap.LINE):
        return False
    if bearing.is_side and is_after_range(bearing) and (fraction.meaning == "4" or bearing.is_attached):
        return False  # Range 17 West Quarter NE
    is_repeat = beyond.kind is Kind.FRACTION and beyond.meaning == fraction.meaning  # quarter (1/4)
    is_one_word = beyond.meaning == "SECTION" and not beyond.next.is_close(Kind.NUMBER)  # quarter section
    last = beyond if beyond.is_close() and (is_repeat or is_one_word) else fraction
    return _part(bearing, last, bearing, fraction.meaning)


def figure_last(bearing: Token, reading: Reading) -> bool:
    """`NE/4`, `N2`, `NE 1/4/16/23/17`."""
    figure, below = bearing.next, bearing.ahead(2)
    if not figure.is_bare_number or figure.gap > Gap.SLASH:
        return False
    if bearing.is_side and is_after_range(bearing):
        return False
    denominator = "4" if bearing.kind is Kind.COMPASS else "2"
    is_written_out = (figure.text, below.text, below.gap) == ("1", denominator, Gap.SLASH)
    if is_written_out and figure.numbers(Gap.SLASH) > 3:
        return _part(bearing, below, bearing, denominator)
    is_fraction = figure.text == denominator and _is_denominator(bearing, reading)
    return is_fraction and _part(bearing, figure, bearing, denominator)


def _is_denominator(bearing: Token, reading: Reading) -> bool:
    """Whether the figure in `NE/4`, `NE4` or `W2` makes a fraction, and is no section or meridian."""
    figure, beyond = bearing.next, bearing.ahead(2)
    numbers = beyond.numbers(Gap.SLASH) if beyond.gap <= Gap.SLASH else 0
    if figure.gap is Gap.SLASH:
        return numbers != 2 or beyond.gap not in (Gap.DASH, Gap.SLASH)  # NE/4/23/17 is section 4
    if not figure.is_attached:
        return False
    if bearing.kind is Kind.COMPASS:
        return beyond.gap in (Gap.SPACE, Gap.OF) and (beyond.numbers() == 3 or beyond.meaning == "SECTION")
    if not bearing.is_side:
        return True
    if beyond.is_close(Kind.MERIDIAN_WORD):
        return False
    if reading.has_meridian or reading.style.last_meridian > bearing.start:
        return True
    if numbers:  # W2-053-17-16 and W2-17-53-16-NE are meridian first
        return not (len(beyond.text) == 3 or (numbers == 3 and beyond.ahead(3).kind is Kind.COMPASS))
    return (beyond.kind in BEARINGS or beyond.meaning in ("SECTION", "LSD")) and beyond.gap <= Gap.AND


def fraction_first(fraction: Token, reading: Reading) -> bool:
    """`quart nord-est`, `Quarter: SW`. With no bearing it is a word, which may show that one is lacking."""
    bearing, beyond = fraction.next, fraction.ahead(2)
    is_quarter = fraction.meaning == "4"
    noun, example = ("quarter", "NE") if is_quarter else ("half", "N 1/2")
    if bearing.text == "NO" and is_quarter:
        bearing.become(Kind.COMPASS, meaning="NW")
    if bearing.meaning == "SECTION" and beyond.kind is Kind.COMPASS:  # Quarter Section: NE
        return fraction.drop(bearing)
    if bearing.kind in BEARINGS and (bearing.is_beside() or bearing.gap in (Gap.SLASH, Gap.LINE)):
        if _is_way(fraction, reading):
            return fraction.become(Kind.WORD, bearing, noun.upper() if beyond.kind is Kind.WORD else "")
        if fraction.is_plural and fraction.previous.kind is Kind.WORD:  # two good quarters: NE and SE
            return fraction.become(Kind.WORD)
        fits = (bearing.kind is Kind.COMPASS) == is_quarter
        has_own = beyond.kind is Kind.FRACTION and beyond.gap in (Gap.NONE, Gap.SPACE)
        has_own |= beyond.text == "2" and beyond.is_attached
        if fits and not has_own:
            if bearing.text in ("NO", "SO") and fraction.text == "QUARTER":  # or NORTH, cut short
                fraction.doubt = f"{bearing.text} is read as French, for the {bearing.meaning} quarter"
            return _part(fraction, bearing, bearing, fraction.meaning)
        if fits or (is_quarter and not beyond.is_close(Kind.WORD)):  # only a heading: Qtr: N 1/2
            return fraction.drop()
    has_section = bearing.kind is Kind.NUMBER or (bearing.kind is Kind.LABEL and beyond.kind is Kind.NUMBER)
    is_first = fraction.previous.kind in (Kind.END, Kind.PART)
    if has_section and is_first and bearing.gap in (Gap.DASH, Gap.SPACE):  # 1/4 16-23-17-W4
        raise IncompleteError(f"The text does not say which {noun}: name it, as in {example}")
    return fraction.become(Kind.WORD, meaning=noun.upper())


def _is_way(fraction: Token, reading: Reading) -> bool:
    """`a quarter NE of Olds` and `a mile and a half north of 16-23-17` name no part."""
    bearing, beyond = fraction.next, fraction.ahead(2)
    if not is_before_of(bearing, reading) or beyond.kind is Kind.WORD:
        return is_before_of(bearing, reading)
    if reading.style.is_french or bearing.follows_colon:
        return False
    if fraction.start > 0:
        fraction.doubt = f"{bearing.meaning} is read as the quarter, not as a bearing from the parcel"
    return fraction.meaning == "2" or fraction.is_plural


def lone_compass(point: Token, reading: Reading) -> bool:
    """A quarter, unless it is a bearing or in a name: `NE of Brooks`, `NE corner`."""
    previous, following, name = point.previous, point.next, point.meaning
    if following.gap is Gap.OF and is_before_of(point, reading):
        is_bearing = following.kind is Kind.WORD or is_way_to(reading.capitals, point.start)
        if is_bearing:  # but: the SE of the same section
            return point.become(Kind.UNREAD if is_named_quarter(reading.capitals, point.start) else Kind.WORD)
        if is_bearing is None and len(point.text) > 3:
            raise ambiguous(f"the {name} quarter", f"land that lies {name} of the parcel")
        if is_bearing is None and previous.kind is Kind.WORD and point.gap is Gap.SPACE:
            point.doubt = f"{name} is read as the quarter, not as a bearing from the parcel"
    if point.text == "SO" and not reading.style.is_french and Gap.DASH not in (point.gap, following.gap):
        if following.numbers(Gap.SPACE) < 3 and following.kind is not Kind.LABEL:
            return point.become(Kind.WORD)
        point.doubt = "SO is read as sud-ouest, the SW quarter"
    stands_apart = previous.kind in (Kind.WORD, Kind.END) or not point.is_close()
    if following.text in vocabulary.TAKE_BEARINGS and following.gap is Gap.SPACE and stands_apart:
        return point.become(Kind.WORD)
    is_after_section = previous.label is Level.SECTION and point.is_close()
    is_in_name = following.kind is Kind.WORD and is_noun(following) and not is_after_section
    return point.become(Kind.WORD if is_in_name else Kind.PART, meaning=name)


def lone_direction(side: Token, reading: Reading) -> bool:
    """A direction with no word for half is one only where nothing else makes sense."""
    previous, following, name = side.previous, side.next, side.meaning
    if following.gap is Gap.OF or (following.kind is Kind.WORD and following.gap <= Gap.SLASH):  # w/ house
        return side.become(Kind.WORD)
    is_serial = following.text.isdigit() and len(following.text) > 4 - is_name(previous)
    is_alone = following.numbers(Gap.SPACE) == 1 or following.next.is_set_off
    if (
        is_serial
        and is_alone
        and following.is_beside()
        and (following.is_attached or side.gap is not Gap.AND)
    ):
        return side.become(Kind.WORD, following)  # W0123456, tag N 4471
    is_listed = following.kind is Kind.DIRECTION and following.gap in (Gap.AND, Gap.COMMA)
    if is_listed and following.next.kind is Kind.FRACTION:
        return _part(side, side, side, "2")  # north and south halves
    _refuse_slips(side, reading)
    if following.numbers() == 1 and not Level.SECTION.allows(following.value):
        return side.become(Kind.UNREAD, following)  # one distance of a pair
    if is_name(previous) and side.is_close() and not side.follows_colon:  # Red Deer North
        could_be_half = _leads(side) and following.numbers() < 4 and following.meaning != "LSD"
        return side.become(Kind.UNREAD if could_be_half else Kind.WORD)
    return (
        _lone_half(side, reading) if _leads(side) or _trails(side) else side.become(Kind.WORD, meaning=name)
    )


def _leads(side: Token) -> bool:
    """`N 16-23-17`, `N & SE 12`."""
    following = side.next
    if following.kind in BEARINGS and following.gap is Gap.AND:
        return len(side.text) == 1 and following.next.gap is not Gap.OF
    return following.is_close(Kind.NUMBER) or (
        following.is_close() and following.meaning in ("SECTION", "LSD")
    )


def _trails(side: Token) -> bool:
    """`Sec 16 N`."""
    return side.previous.label is Level.SECTION and side.is_close() and not side.next.is_close()


def _refuse_slips(side: Token, reading: Reading) -> None:
    if side.is_attached and side.previous.kind is Kind.NUMBER and not _trails(side):
        quoted = reading.quote(side.previous.start, side.end)
        raise InvalidError(f"{quoted} is not a number, a quarter or a half: retype it")
    if side.text == "E" and side.next.is_attached and side.next.numbers() == 4:
        raise InvalidError("There is no quadrant E of an LSD: they run from A to D, and a half is E 1/2")


def _lone_half(side: Token, reading: Reading) -> bool:
    following, name = side.next, side.meaning
    if side.text == "S" and following.numbers(Gap.SLASH) == 3:
        span = (side.start, side.end)
        raise ambiguous(f"section {following.text}", "its south half", span=span, words=("Sec", "S1/2"))
    side.remark = f"A lone {name} is read as the {name} half"
    has_stop = reading.text.startswith((".", ":"), side.end)
    is_initial = has_stop and is_name(side.previous)  # Olsen, E. 14-27-4-W2
    onward = following.onward(1 if _trails(side) else 2)
    goes_on = following.numbers() > 1 or any(each.kind in (Kind.LABEL, *BEARINGS) for each in onward)
    closer = following.ahead(3)
    is_bearing = following.numbers() == 3 and closer.is_side and not closer.is_attached  # N 12-30-15 W
    is_bearing &= not side.is_side and not closer.next.is_close(*NUMERALS, Kind.NAMED_MERIDIAN)
    if is_initial or is_bearing or not goes_on or following.numbers() == 4:
        side.doubt = side.remark
    return side.become(Kind.PART, meaning=f"{name}2")
