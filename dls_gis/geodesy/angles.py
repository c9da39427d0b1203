"""Degrees, minutes and seconds, read and written."""

from __future__ import annotations

import re

from ..errors import DLSError

__all__ = ["from_dms", "to_dms"]

_MARKS = (
    r"°|º|˚|\*|degr[eé]e?s?|degs?\.?|d|hours?|h",
    r"'(?!')|′(?!′)|’(?!’)|‘|´|minutes?|mins?\.?|m",
    r"\"|″|”|“|''|′′|’’|second[es]?s?|secs?\.?|s",
)
_PART = re.compile(
    r"(\d+(?:[.,]\d+)?)\s*(?:{})?(?:\s*(?:[-–:,]|and)(?=\s*\d))?\s*".format(
        "|".join(f"({m})" for m in _MARKS)
    ),
    re.IGNORECASE | re.ASCII,
)


def from_dms(text: str) -> float:
    """Read an angle. Hours, minutes and seconds are read the same way, and give hours.

    Parameters
    ----------
    text
        Such as `49 10 29.05`, `49°10′29″`, `49-10-29` or `49.1747`. A sign applies to the whole.

    Returns
    -------
    float
        Decimal degrees.

    Examples
    --------
    >>> from_dms("-110°07′30″")
    -110.125
    """
    rest = " ".join(text.split())
    sign = -1 if rest.startswith(("-", "−")) else 1
    rest = re.sub(r"^[-−+] ?", "", rest)
    rest = re.sub(r"^(\d+)\.(\d\d)\.(\d\d)$", r"\1 \2 \3", rest)
    unreadable = DLSError(f"'{text}' is not an angle: write it as 45 30 15, 45°30'15\" or 45.504")
    if not rest:
        raise unreadable
    total, place, position = 0.0, -1, 0
    while position < len(rest):
        part = _PART.match(rest, position)
        if not part:
            raise unreadable
        position = part.end()
        marked = next((n for n in range(3) if part[n + 2]), place + 1)
        if not place < marked < 3 or (not part[1].isdigit() and position < len(rest)):
            raise unreadable
        place, value = marked, float(part[1].replace(",", "."))
        if place and value >= 60:
            raise DLSError(f"'{text}' is not an angle: minutes and seconds are less than 60")
        total += value / 60**place
    return sign * total


def to_dms(angle_deg: float, places: int = 0) -> str:
    """Write an angle.

    Parameters
    ----------
    angle_deg, places
        The angle, and how many decimals of a second to show.

    Returns
    -------
    str
        Degrees, minutes and seconds, with their marks.

    Examples
    --------
    >>> to_dms(-110.125, 1)
    '-110°07′30.0″'
    """
    scale = 10**places
    ticks = round(abs(float(angle_deg)) * 3600 * scale)
    minutes, seconds = divmod(ticks, 60 * scale)
    sign = "-" if angle_deg < 0 and ticks else ""
    width = places + 3 if places else 2
    return f"{sign}{minutes // 60}°{minutes % 60:02d}′{seconds / scale:0{width}.{places}f}″"
