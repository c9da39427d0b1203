"""Text to parcels."""

from __future__ import annotations

import re

from ..errors import EmptyError, InvalidError, NotDLSError
from .description import Description
from .limits import check_range
from .parcel import MERIDIANS, Parcel

_EVERYDAY = re.compile(
    r"((?:(?:[NS][EW]|[NSEW]2)[- ])*)(?:(?:(\d\d?)-)?(\d\d?)-)?(\d{1,3})(A?)-(\d\d?)(A?)[- ]?([WE][1-7PC])M?"
)


def read_meridian(text: object) -> str:
    """The canonical name of a meridian given as `4`, `4.0`, `w4m` or `WPM`."""
    name = str(text).upper().strip().removesuffix(".0").removesuffix("M").replace("P", "1").lstrip("0")
    name = f"W{name}" if name.isdigit() else name
    if name not in MERIDIANS:
        raise InvalidError(f"There is no meridian {text}: they are W1 to W7, WC, E1 and E2")
    return name


def parse(text: object, meridian: object = None) -> Description:
    """Read a description."""
    if text is None or text != text or not str(text).strip():
        raise EmptyError("The description is empty")
    texts = str(text).upper().split("+")
    return Description(tuple(_everyday(one.strip()) for one in texts), str(text))


def _everyday(text: str) -> Parcel:
    match = _EVERYDAY.fullmatch(text)
    if not match:
        raise NotDLSError("No land description was found: write one like NE-16-23-17-W4")
    parts, lsd, section, township, township_letter, range_, range_letter, meridian = match.groups()
    return check_range(
        Parcel(
            read_meridian(meridian),
            int(township),
            int(range_),
            int(section) if section else None,
            int(lsd) if lsd else None,
            tuple(parts.replace("-", " ").split()),
            township_letter,
            range_letter,
        )
    )
