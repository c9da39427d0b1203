"""The flags of ``dls_review``: the reasons why an answer may not be what was meant."""

from __future__ import annotations

from collections.abc import Iterable

PORTION = "portion"
NEARBY = "nearby"
UNREAD = "unread"
ASSUMED = "assumed"
CONFLICT = "conflict"
SCATTERED = "scattered"
THEORETICAL = "theoretical"

JOINT = ", "
MEANINGS = {
    PORTION: "the text names only a part of this parcel",
    NEARBY: "the text names a place near this parcel",
    UNREAD: "something that could be land was left out",
    ASSUMED: "the reading rests on a guess that the rest of the column does not support",
    CONFLICT: "the row disagrees with itself: its province, area, meridian, zone or datum",
    SCATTERED: "parcels far apart share one point",
    THEORETICAL: "this land was never surveyed, or no survey data is near",
}
# As they are said of one text, which has no row or column
MEANINGS_ALONE = {
    **MEANINGS,
    ASSUMED: "the reading rests on a guess",
    CONFLICT: "the text disagrees with itself",
}


def in_order(flags: Iterable[str]) -> tuple[str, ...]:
    """Each flag once, in the order in which they are always written."""
    raised = set(flags)
    return tuple(flag for flag in MEANINGS if flag in raised)


def bits(flags: Iterable[str]) -> int:
    """Flags as one number, which is how a column holds them."""
    raised = set(flags)
    return sum(1 << place for place, flag in enumerate(MEANINGS) if flag in raised)


def of_bits(number: int) -> tuple[str, ...]:
    return tuple(flag for place, flag in enumerate(MEANINGS) if number >> place & 1)
