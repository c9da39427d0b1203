"""Text to parcels. The everyday forms are read here, and all others by the grammar."""

from __future__ import annotations

import re

from ..errors import AmbiguousError, EmptyError, InvalidError, NotDLSError
from .description import Description
from .evidence import Habits, region_of
from .limits import MAX_CHARACTERS, check_range
from .parcel import MERIDIANS, Parcel

# Most text is in this form. Reading it directly is quicker, and spares a cold start the grammar's import.
_EVERYDAY = re.compile(
    r"(?:(?P<quarter>[NS][EW])(?: ?(?:1/4|¼)[- ]|[- ]?)|(?:LSD )?(?P<lsd>(?!00)\d\d?)-)?"
    r"(?P<section>\d\d?)(?P<mark>-|(?(lsd)-| ))(?P<township>\d{1,3})(?P=mark)(?P<range>\d\d?)"
    r"[- ]?(?P<meridian>W[1-7]|E[12]|[WE]P(?=M))M?",
    re.ASCII | re.IGNORECASE,
)


def parse(text: object, meridian: object = None) -> Description:
    """Read a land description, or raise a `DLSError` that says why it cannot be read.

    `meridian` supplies one where the text has none. It never overrides one that is written.
    """
    return read_in_column(text, supplied_meridian(meridian), Habits(), set())


def read_in_column(text: object, meridian: str | None, habits: Habits, shows: set[str]) -> Description:
    """Read one row of a column that has these habits, and name in `shows` the evidence that it adds."""
    written = text if isinstance(text, str) else _as_text(text)
    if len(written) > MAX_CHARACTERS:
        raise InvalidError(f"The text has {len(written):,} characters, and the limit is {MAX_CHARACTERS:,}")
    everyday = _EVERYDAY.fullmatch(written.strip())
    if everyday:
        parcel = _everyday_parcel(everyday)
        shows.add(region_of(parcel.meridian))
        if parcel.lsd and not written.strip()[0].isalpha():
            shows.add("lsds")
        return Description((parcel,), written)
    from .grammar.reader import read_description

    return read_description(written, meridian, habits, shows)


def supplied_meridian(meridian: object) -> str | None:
    return None if _is_missing(meridian) else read_meridian(meridian)


def read_meridian(text: object) -> str:
    """The canonical name of a meridian given as `4`, `4.0`, `w4m`, `WPM` or `West of the Fourth`."""
    if _is_missing(text):
        raise EmptyError("The meridian is empty")
    written = _as_text(text).strip()[:100]
    name: str | None = written.upper()
    if name not in MERIDIANS and not written.startswith("-"):
        from .grammar.reader import read_lone_meridian

        name = read_lone_meridian(written)
    if name == "1":
        raise AmbiguousError("Meridian 1 could be W1 or E1: say which")
    if name == "E":
        raise AmbiguousError("A lone E could be E1 or E2: say which")
    name = "W1" if name == "W" else f"W{name}" if name and name.isdigit() else name
    if name is None or name not in MERIDIANS:
        raise InvalidError(f"There is no meridian {written[:30]}: they are W1 to W7, WC, E1 and E2")
    return name


def _everyday_parcel(match: re.Match[str]) -> Parcel:
    quarter, lsd, section, _, township, range_, meridian = match.groups()
    return check_range(
        Parcel(
            meridian.upper().replace("P", "1"),
            int(township),
            int(range_),
            int(section),
            int(lsd) if lsd else None,
            (quarter.upper(),) if quarter else (),
        )
    )


def _is_missing(value: object) -> bool:
    if value is None or isinstance(value, str):
        return not (value or "").strip()
    return not isinstance(value, int) and str(value) in ("nan", "NaN", "<NA>", "NaT", "NULL")


def _as_text(value: object) -> str:
    """A cell of any type as the text that it stands for."""
    if _is_missing(value):
        return ""
    if isinstance(value, (str, Parcel)):
        return str(value)
    if isinstance(value, Description):
        return value.text
    if isinstance(value, (bytes, bytearray)):
        return value.decode("utf-8", errors="replace")
    if isinstance(value, int) and value.bit_length() > 64:
        raise InvalidError("A number this long is not a description")
    written = "" if hasattr(value, "__len__") else str(value)
    if not written or written.startswith("<"):  # a collection, or an object with no text of its own
        raise NotDLSError(f"A {type(value).__name__} is not a description: give one text, or many to geocode")
    return written
