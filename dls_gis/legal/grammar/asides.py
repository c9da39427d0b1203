"""Take out the numbers that are not land numbers: `160 acres`, `Roll 204500`, `Lot 7`, `2 miles north`."""

from __future__ import annotations

from ...errors import NotDLSError
from .model import NOT_WHOLE, Gap, Kind, Reading, Token, Tokens

PORTION_NOTE = "The text names only a portion: the whole parcel is given, so the area is too large"
_LOT_NOTE = (
    "A lot, block or plan cannot be located: the parcel that holds it is given, so the area is too large"
)
_LOT_REFUSAL = "This is a lot, block and plan, which only the registered plan can locate"
_BEARINGS = (Kind.DIRECTION, Kind.COMPASS)
_LAST_MERIDIAN = 7


def set_asides(tokens: Tokens, reading: Reading) -> Tokens:
    kept = Tokens()
    place = 0
    while place < len(tokens):
        token = tokens[place]
        last = place
        if token.kind is Kind.NUMBER and _is_measure(tokens, place, kept.at(len(kept) - 1)):
            token, last = _measure(tokens, place, kept, reading)
        elif token.kind in (Kind.REFERENCE, Kind.LOT):
            last = _reference(tokens, place, reading)
        elif token.kind is Kind.UNIT and token.meaning and tokens.at(place + 1).kind is Kind.NUMBER:
            if tokens.count_numbers(place + 1, Gap.SPACE) == 1:  # Acres: 160
                token.kind, last = Kind.ASIDE, place + 1
        elif token.kind is Kind.STREET and tokens.at(place + 1).kind in _BEARINGS:
            if tokens.at(place + 2).gap > Gap.SPACE or tokens.at(place + 2).kind in (Kind.WORD, Kind.COMPASS):
                token.kind, last = Kind.WORD, place + 1
        elif token.kind is Kind.PORTION:
            reading.note(PORTION_NOTE)
            token.kind, token.meaning = Kind.ASIDE, "portion"
        token.end = tokens[last].end
        kept.append(token)
        place = last + 1
    return kept


def _is_measure(tokens: Tokens, place: int, previous: Token) -> bool:
    number, unit, beyond = tokens[place], tokens.at(place + 1), tokens.at(place + 2)
    is_land_number = previous.kind is Kind.LABEL or (previous.kind is Kind.NUMBER and number.gap is Gap.DASH)
    if is_land_number or unit.gap > Gap.SPACE or (previous.meaning in ("W", "E") and number.gap is Gap.NONE):
        return False
    if unit.text == "M":  # metres, unless it is a meridian's M
        is_large = number.value == NOT_WHOLE or number.value > _LAST_MERIDIAN + 2
        return is_large and beyond.kind is not Kind.NUMBER and not tokens.count_numbers(place + 3)
    is_heading = beyond.kind is Kind.NUMBER and tokens.count_numbers(place + 2, Gap.SPACE) == 1
    return unit.kind is Kind.UNIT and not (
        is_heading and beyond.gap <= Gap.SPACE and not beyond.opens_bracket
    )


def _measure(tokens: Tokens, place: int, kept: Tokens, reading: Reading) -> tuple[Token, int]:
    """A number and its unit as one token, with any direction that belongs to them."""
    first, unit, last = tokens[place], tokens[place + 1], place + 1
    amount = float(first.value) if first.value != NOT_WHOLE else float(first.text)
    previous = kept.at(len(kept) - 1)
    if (
        previous.kind is Kind.NUMBER
        and first.gap in (Gap.COMMA, Gap.SLASH)
        and first.start == previous.end + 1
    ):
        first, amount = kept.pop(), 0.0  # 64,7 ha or 3/4 mile
        previous = kept.at(len(kept) - 1)
    is_area = unit.kind is Kind.UNIT and bool(unit.meaning)
    is_of_parcel = tokens.at(last + 1).gap is Gap.OF
    is_after_range = kept.at(len(kept) - 2).kind is Kind.NUMBER and previous.gap <= Gap.SPACE
    is_placed = previous.kind is Kind.DIRECTION or (previous.kind is Kind.COMPASS and is_of_parcel)
    if is_placed and first.gap <= Gap.SPACE and (is_of_parcel or not is_after_range):
        reading.note(PORTION_NOTE)  # the north 20 acres of
        first = kept.pop()
        first.kind = Kind.UNREAD
    elif is_area:
        first.kind = Kind.ASIDE
        reading.acres.append(amount * float(unit.meaning))
    else:
        first.kind = Kind.UNREAD
        bearing = tokens.at(last + 1)
        if bearing.kind in _BEARINGS and bearing.gap <= Gap.SPACE and not is_of_parcel:
            following = tokens.at(last + 2)
            if following.kind not in (Kind.NUMBER, Kind.FRACTION) or following.gap is Gap.OF:
                first.kind, last = Kind.RELATION, last + 1  # 2 miles north of
    first.meaning = ""
    return first, last


def _reference(tokens: Tokens, place: int, reading: Reading) -> int:
    """Make one token of a noun and its identifiers, and return the place of the last."""
    noun = tokens[place]
    first = place + 1 + (tokens.at(place + 1).kind is Kind.NUMBER_SIGN)
    last = place
    if tokens.at(first).gap <= Gap.SPACE and tokens.at(first).gap is not Gap.OF:
        last = _identifier(tokens, first, noun) or place
    while (
        last > place and noun.text.endswith("S") and tokens.at(last + 1).gap in (Gap.COMMA, Gap.AND, Gap.TO)
    ):
        more = _identifier(tokens, last + 1, noun) if tokens.at(last + 1).kind is Kind.NUMBER else None
        if more is None:
            break
        last = more
    is_whole = noun.meaning == "extension" and tokens[last].text.strip("0") == ""
    is_whole |= (
        noun.meaning == "parcel" and last > place and tokens[last].value == NOT_WHOLE
    )  # a registry's number
    if noun.kind is Kind.LOT and not is_whole and (last > place or noun.meaning == "lot"):
        reading.note(_LOT_NOTE)
        if last > place:
            reading.refusals.append(NotDLSError(_LOT_REFUSAL))
    chain = tokens.count_numbers(last + 1)
    could_be_land = chain >= 3 if tokens[last].kind is Kind.DIRECTION else chain == 3
    noun.kind = Kind.WORD if last == place else Kind.UNREAD if could_be_land else Kind.ASIDE
    noun.meaning = ""
    return last


def _identifier(tokens: Tokens, place: int, noun: Token) -> int | None:
    """The place where an identifier such as `7`, `B`, `94S22579` or `752-0093` ends, if one starts here."""
    token = tokens.at(place)
    is_letter = len(token.text) == 1 and token.text.isalpha() and token.kind is not Kind.LABEL
    if token.kind is Kind.NUMBER:
        is_spaced_description = noun.kind is Kind.REFERENCE and tokens.count_numbers(place, Gap.SPACE) >= 3
        is_spaced_description &= tokens.count_numbers(place + 1) < 3
        if tokens.count_numbers(place) >= 3 or (is_spaced_description and 0 < token.value <= 36):
            return None
    else:
        following = tokens.at(place + 1)
        is_half = following.kind is Kind.FRACTION or (
            token.kind is Kind.DIRECTION and following.gap <= Gap.DASH
        )
        if is_half or not is_letter:
            return None
    while (following := tokens.at(place + 1)).gap is Gap.NONE or (
        following.gap is Gap.DASH and tokens.count_numbers(place + 1) == 1
    ):
        place += 1
    return place
