"""Numbers and compass points that belong to a name: `Roll 204500`, `Lot 7`, `Jasper Ave NW`."""

from __future__ import annotations

from ....errors import NotDLSError
from .. import vocabulary
from ..model import Gap, Level, Reading
from ..tokens import BEARINGS, NOUNS, NUMERALS, Kind, Token
from .nouns import is_name, is_total, opens_description

_LOT_REFUSAL = "This is a lot, block and plan, which only the registered plan can locate"
_LEAD_TO_LAND = (*BEARINGS, Kind.LABEL, Kind.FRACTION, Kind.CODE, Kind.LOT, Kind.EXCEPT, Kind.PORTION)


def statute(label: Token, reading: Reading) -> bool:
    """`Section 12 of the Act`, `s. 22(1)`, `s. 3.4`."""
    number, beyond = label.next, label.ahead(2)
    if (label.meaning != "SECTION" and label.text != "S") or not number.is_close(Kind.NUMBER):
        return False
    if beyond.kind is Kind.NUMBER and beyond.opens_bracket and beyond.start == number.end + 1:
        return label.become(Kind.WORD, beyond)
    if number.value > 99 and beyond.kind is Kind.COMPASS and not beyond.is_close():  # section 545, SW 11-53-3
        return label.become(Kind.WORD, number)
    is_clause = "." in number.text and number.value < 0 and not beyond.is_close(Kind.NUMBER)
    if (
        is_clause
        and label.text == "S"
        and label.previous.kind not in BEARINGS
        and reading.written(label) == "s"
    ):
        return label.become(Kind.UNREAD if beyond.meaning == "TOWNSHIP" else Kind.WORD, number)
    names_law = (beyond.kind in NOUNS or beyond.opens_bracket) and any(
        word.text in vocabulary.LAWS for word in beyond.onward(6)
    )
    return names_law and label.become(Kind.WORD, number)


def street(word: Token, reading: Reading) -> bool:
    """`Jasper Ave NW`."""
    quadrant, beyond = word.next, word.ahead(2)
    is_quadrant = word.text in vocabulary.STREETS and quadrant.kind in BEARINGS and quadrant.gap is Gap.SPACE
    leads_on = beyond.is_close(Kind.NUMBER, Kind.FRACTION, Kind.LABEL)
    return is_quadrant and not leads_on and word.become(Kind.WORD, quadrant)


def weather(word: Token, reading: Reading) -> bool:
    """`wind SE`, `slopes to the north`."""
    bearing = word.next
    if word.text in ("WIND", "WINDS") and bearing.chain() == 2 and bearing.ahead(2).is_beside(*BEARINGS):
        return not opens_description(bearing.ahead(2)) and word.become(Kind.WORD, bearing.next)  # 10-15 W
    if word.text not in vocabulary.HAVE_BEARINGS or bearing.kind not in BEARINGS:
        return False
    if not (bearing.is_beside() or bearing.gap is Gap.TO) or bearing.next.is_close(Kind.FRACTION):
        return False
    if opens_description(bearing):
        if bearing.gap is not Gap.TO:
            bearing.doubt = f"{bearing.meaning} is read as the quarter, not as a bearing from the parcel"
        return False
    return word.become(Kind.WORD, bearing)


def numbered(word: Token, reading: Reading) -> bool:
    """`Quarter 1:`, in a list."""
    is_item = word.next.chain() == 1 and word.ahead(2).kind in BEARINGS and word.previous.kind not in BEARINGS
    return is_item and word.text.isalpha() and word.become(Kind.WORD, word.next)


def named(word: Token, reading: Reading) -> bool:
    """`Smith 2`, `SP-02`."""
    number, beyond = word.next, word.ahead(2)
    if number.kind is not Kind.NUMBER or number.gap not in (Gap.NONE, Gap.DASH, Gap.SPACE):
        return False
    if word.text in vocabulary.LITTLE_WORDS or not word.text or number.follows_colon or number.opens_bracket:
        return False
    is_alone = number.chain() == 1 or (number.chain() == 2 and beyond.chain() >= 3)
    is_listed = beyond.kind is Kind.NUMBER and (
        beyond.gap in (Gap.AND, Gap.SLASH, Gap.TO)
        or (beyond.gap in (Gap.DASH, Gap.COMMA) and beyond.start == number.end + 1)
    )
    if not is_alone or is_listed or _is_measure(number) or beyond.is_close(Kind.FRACTION, Kind.DIRECTION):
        return False
    return word.become(Kind.UNREAD if _could_be_land(number) else Kind.WORD, number)


def _is_measure(number: Token) -> bool:
    unit = number.next
    is_label = unit.next.kind is Kind.NUMBER and not unit.next.is_attached  # Item 7. M 4
    return unit.is_close(Kind.UNIT) or (unit.text in ("M", "L") and unit.gap is Gap.SPACE and not is_label)


def _could_be_land(number: Token) -> bool:
    """Whether a word's number would also serve as the LSD or section of what follows it."""
    following = number.next
    if not Level.SECTION.allows(number.value) or following.follows_colon:
        return False
    is_wanted = following.chain() in (2, 3) or following.meaning in ("SECTION", "TOWNSHIP")
    return following.gap is Gap.AND or (is_wanted and following.gap <= Gap.COMMA)


def _identifier(token: Token) -> Token | None:
    """The last token of an identifier such as `7`, `B`, `94S22579` or `752-0093`, if one starts here."""
    following = token.next
    if token.kind in NUMERALS:
        is_land = token.chain() >= 3 and (following.gap is Gap.DASH or Level.SECTION.allows(token.value))
        is_township = following.gap is Gap.DASH and following.next.is_side  # 23-17-W4
        is_land |= following.gap is Gap.DASH and following.next.meaning == "TOWNSHIP"  # Lease 3-14, Twp 52
        if is_land or is_township or _is_measure(token):
            return None
    else:
        is_letter = len(token.text) == 1 and token.text.isalpha() and token.kind is not Kind.LABEL
        is_half = token.kind is Kind.DIRECTION and following.gap <= Gap.DASH and len(following.text) < 3
        is_half &= following.chain() != 2  # File E5-20117
        is_half |= token.kind is Kind.DIRECTION and (following.gap, following.text) == (Gap.SLASH, "2")
        if not is_letter or is_half or following.kind is Kind.FRACTION:
            return None
    while token.next.is_attached or (token.next.gap in (Gap.DASH, Gap.SLASH) and token.next.chain() == 1):
        token = token.next
    return token.next if is_total(token.next) else token


def _last_identifier(noun: Token) -> Token:
    """Where `Lot No. 7` or `Lots 1, 2 and 3` ends. With no identifier, that is the noun."""
    first = noun.ahead(2) if noun.next.kind is Kind.NUMBER_SIGN else noun.next
    last = _identifier(first) if first.is_beside() else None
    while last and noun.text.endswith("S") and last.next.gap in (Gap.COMMA, Gap.AND, Gap.TO):
        more = _identifier(last.next) if last.next.kind is Kind.NUMBER else None
        if not more:
            break
        last = more
    return last or noun


def reference(noun: Token, reading: Reading) -> bool:
    """`Roll 204500`, `Field 12`, `Pad E`."""
    last = _last_identifier(noun)
    following = last.next
    is_site = noun.meaning == "site"
    if last is noun:
        if following.chain() >= 4 and following.next.gap is Gap.SPACE and not is_site:
            following.doubt = f"The {following.text} after {noun.text.lower()} is read as land"
        return noun.become(Kind.WORD)
    leads_on = following.is_close() and (following.chain() >= 3 or following.kind is Kind.LABEL)
    could_be_half = last.kind is Kind.DIRECTION and leads_on  # Pad E 16-23-17-W4
    could_be_number = (is_site or following.meaning == "TOWNSHIP") and _could_be_land(last)  # Site 5 16-23-17
    return noun.become(Kind.UNREAD if could_be_half or could_be_number else Kind.WORD, last)


def lot(noun: Token, reading: Reading) -> bool:
    """A lot, block, plan or extension lies within the parcel, unless its number only counts a list."""
    last = _last_identifier(noun)
    following = last.next
    if last is noun:
        if noun.meaning == "lot" and following.is_beside() and following.chain() == 3:  # Lot 9-54-27W1
            following.doubt = f"The {following.text} after {noun.text.lower()} is read as land"
        return noun.become(Kind.WORD)
    is_heading = following.follows_colon or following.gap is Gap.SPACED_DASH
    is_whole = {
        "extension": not last.text.strip("0"),
        "parcel": is_heading or (last.kind is Kind.NUMBER and following.gap is not Gap.OF),
        "lot": is_heading and following.kind is not Kind.LOT,
    }
    if not is_whole.get(noun.meaning):
        reading.portion("A lot, block or plan cannot be located")
        reading.refusals.append(NotDLSError(_LOT_REFUSAL))
    return noun.become(Kind.ASIDE, last, "lot")


def portion(word: Token, reading: Reading) -> bool:
    """`Pt.` and its like count unless they lead to other words, as in `part of the estate`."""
    previous, following = word.previous, word.next
    if _is_column_name(word):
        return word.become(Kind.ASIDE, meaning="portion")
    if is_name(previous) and word.gap is Gap.SPACE and word.text == "PT" and following.follows_colon:
        return word.become(Kind.WORD)  # Release pt:
    leads_to_land = following.kind in _LEAD_TO_LAND or following.chain() >= 3 or following.text == "ONLY"
    is_closed = not following.is_close() or following.bracket != word.bracket
    if not leads_to_land and not (is_closed and (word.meaning == "sure" or previous.kind not in NOUNS)):
        is_heading = following.chain() == 1 and following.next.follows_colon  # Part 2:
        return word.become(Kind.WORD, following if is_heading else word)
    reading.portion()
    is_qualified = previous.kind is Kind.DIRECTION and word.is_close() and not word.opens_bracket
    if is_qualified and previous.previous.kind is not Kind.NUMBER:
        previous.become(Kind.WORD)  # the north part of
    return word.become(Kind.ASIDE, meaning="portion")


def _is_column_name(word: Token) -> bool:
    """The land-grant index writes each column's name and then its value, from `Part NE` to `Meridian W2`."""
    value = word.next
    if (
        value.meaning == "SECTION" and value.next.kind is Kind.COMPASS
    ):  # a tax sale's "Pt. of Sec. NE Sec. 20"
        return word.ahead(3).meaning == "SECTION"
    if word.text != "PART" or value.kind not in BEARINGS or value.gap is Gap.OF:
        return False
    ends = word.ahead(7).onward(3)
    return value.follows_colon or any(end.text == "MERIDIAN" and end.next.is_side for end in ends)
