"""`except the north half`, `lying south of the road`: the land that these name is never read as wanted."""

from __future__ import annotations

from collections.abc import Iterator

from ....errors import AmbiguousError
from .. import vocabulary
from ..model import Gap, Level, Reading
from ..tokens import LAND, Kind, Token
from .passage import WITHIN, levels_shown

_BEARINGS = ("NORTH", "SOUTH", "EAST", "WEST", "N ", "S ", "E ", "W ")


def without_exceptions(phrases: list[Token], reading: Reading) -> Iterator[Token]:
    """The phrases, with each exception or run of metes and bounds shrunk to the word that opens it."""
    seen: set[Level] = set()
    for token in phrases:
        if token.is_used or (token.kind is Kind.EXCEPT and token.next.kind is Kind.MERIDIAN):
            continue  # lying west of the Fourth Meridian
        if token.kind is not Kind.EXCEPT:
            seen |= levels_shown(token)
        elif _takes_out_land(token, bool(seen), reading):
            _pass_over(token, seen, reading)
        else:
            token.kind = Kind.WORD
        yield token


def _takes_out_land(opener: Token, has_begun: bool, reading: Reading) -> bool:
    """Whether a word such as `less` or `lying` bears on land, as it does not in `not for sale`."""
    if opener.meaning == "sure" and opener.previous.kind in (*LAND, Kind.ASIDE) and opener.gap < Gap.STOP:
        return True
    if opener.meaning == "bounds" and not has_begun:
        return False
    for token in opener.next.onward(3 if opener.meaning else 1):
        is_land = token.kind in LAND and not (token.is_bare_number and opener.meaning == "bounds")
        is_bearing = token.kind is not Kind.END and reading.capitals.startswith(_BEARINGS, token.start)
        is_piece = token.meaning in ("measure", "lot", "portion") or token.text in vocabulary.FEATURES
        if is_land or is_bearing or is_piece:
            return token.gap is not Gap.OF or has_begun
    return False


def _pass_over(opener: Token, seen: set[Level], reading: Reading) -> None:
    """Mark an exception's phrases as used. If the description is not yet whole, it may run on across them."""
    is_unfinished = Level.TOWNSHIP not in seen
    token, has_land = opener.next, False
    while token.kind is not Kind.END:
        gives_next_level = is_unfinished and seen and levels_shown(token) - seen - WITHIN
        if gives_next_level or (token is not opener.next and _resumes(opener, token, has_land, seen)):
            break
        has_land |= token.kind in LAND
        token.is_used, token = True, token.next
    reading.has_exception = True
    reading.portion(
        "The bounds are not applied" if opener.meaning == "bounds" else "The exception is not taken out"
    )
    if has_land and is_unfinished:
        reading.refusals.append(
            AmbiguousError("It is not clear where the exception ends: write the parcel first")
        )
    if is_unfinished or token.kind is Kind.MERIDIAN:
        opener.kind = Kind.ASIDE


def _resumes(opener: Token, token: Token, has_land: bool, seen: set[Level]) -> bool:
    """Whether the description goes on at a token, after an exception."""
    if opener.bracket or token.gap is Gap.STOP:
        return token.bracket != opener.bracket or token.gap is Gap.STOP
    if token.kind not in LAND:
        return False
    if not seen:  # all but the yard in NE 16
        return not has_land and token.gap is Gap.OF
    if token.kind is Kind.MERIDIAN:
        is_next_title = Level.RANGE in seen and token.text == "MERIDIAN"
        return is_next_title or (Level.MERIDIAN not in seen and not has_land)
    is_next = token.gap in (Gap.SEMICOLON, Gap.LINE) or (not has_land and token.gap in (Gap.COMMA, Gap.AND))
    is_item = token.gap is Gap.SEMICOLON and token.next.label is Level.SECTION  # Secondly: SE Section 8
    return is_next and (Level.TOWNSHIP in seen or is_item)
