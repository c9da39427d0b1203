"""The names of Alberta's township roads and range roads."""

from __future__ import annotations

from ..errors import InvalidError


def township_road(township: int, miles_north: int) -> str:
    """The road `miles_north` (0 to 6) of a township's south edge: `Township Road 234`."""
    return f"Township Road {_number(township, miles_north)}"


def range_road(range: int, miles_west: int) -> str:
    """The road `miles_west` (0 to 6) of a range's east edge: `Range Road 172`."""
    return f"Range Road {_number(range, miles_west)}"


def _number(township_or_range: int, miles: int) -> int:
    if township_or_range < 1 or miles not in range(7):
        raise InvalidError(
            f"No road lies {miles} miles into township or range {township_or_range}: "
            "they count from 1, and the miles from 0 to 6"
        )
    whole, mile = divmod(int(miles), 6)
    return (int(township_or_range) + whole) * 10 + mile
