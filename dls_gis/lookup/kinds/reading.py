"""Text of any kind to what it names. A description of the survey has the first claim."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ...errors import DLSError, EmptyError
from ...legal import read
from ...legal.description import Description
from ...legal.limits import MAX_CHARACTERS

if TYPE_CHECKING:
    from ...ground.model import Model

DLS, ALL = KINDS = ("dls", "all")


def parse(text: object, meridian: object = None, *, kinds: str = DLS) -> Description:
    """Read a land description, or raise a `DLSError` that says why it cannot be read.

    Parameters
    ----------
    text : str
        The description, as it was written.
    meridian : str, optional
        Supplies a meridian where the text has none. It never overrides one that is written.
    kinds : {"dls", "all"}
        `all` also reads NTS units, road junctions, rural addresses and lots.

    Returns
    -------
    Description

    Examples
    --------
    >>> str(parse("ne 16 23 17 w4m"))
    'NE-16-23-17-W4'
    >>> str(parse("200/d-095-A/093-P-01/00", kinds="all"))
    'd-95-A/93-P-1'
    """
    kinds = checked_kinds(kinds)
    supplied = read.supplied_meridian(meridian)
    try:
        reading: Description | DLSError = read.parse(text, supplied)
    except DLSError as error:
        reading = error
    reading = reconsidered(text, reading, supplied, kinds)
    if isinstance(reading, DLSError):
        raise reading
    return reading


def lot_or_text(model: Model, text: object, kinds: str) -> object:
    """The text, unless it is the model's name for a lot in a township, which is written like a section."""
    if kinds == DLS or not model.lots.names:
        return text
    from .lots import written_as_section  # spares a description's cold start these patterns

    return written_as_section(model, text) or text


def checked_kinds(kinds: object) -> str:
    name = str(kinds).strip().lower()
    if name not in KINDS:
        raise DLSError(f'kinds is "dls" or "all", not {kinds!r}')
    return name


def reconsidered(
    text: object, reading: Description | DLSError, meridian: str | None, kinds: str
) -> Description | DLSError:
    """A text's `reading` as a description, unless it is of another kind. `DLS` rewords only a refusal."""
    if isinstance(text, Description):
        text = text.text
    # A lot in a township is written like a section.
    may_be_lot = kinds != DLS and isinstance(text, str) and text.lstrip()[:3].upper() == "LOT"
    is_settled = isinstance(reading, Description) and (kinds == DLS or not (reading.notes or may_be_lot))
    if (
        is_settled
        or isinstance(reading, EmptyError)
        or not isinstance(text, str)
        or len(text) > MAX_CHARACTERS
    ):
        return reading
    from .mentions import read_other_kinds  # spares a description's cold start these patterns

    return read_other_kinds(text, reading, meridian, is_allowed=kinds == ALL)
