"""Descriptions as they come from, and go into, the cells of a table."""

from __future__ import annotations

import re
from functools import lru_cache

from ..errors import DLSError, InvalidError
from .parcel import Parcel
from .read import parse

TOWNSHIP_IN_TEXT = re.compile(r"(?<![0-9])[0-9]+A?-[0-9]+A?-[WE][1-7C](?= |$)")
# Canonical text that the grammar must not see: a lot in a township is written like a section.
_OTHER_KIND = re.compile("[a-z/]|^RL-")


def is_of_other_kind(legal: str) -> bool:
    """Whether canonical text plainly names an NTS unit, a junction, an address or a lot."""
    return bool(_OTHER_KIND.search(legal))


def in_form(legal: str, form: str) -> str:
    """Canonical text in another form. What the form cannot express, as a UWI a quarter, stays as it is."""
    try:
        return legal if form == "canonical" or is_of_other_kind(legal) else parse(legal).format(form)
    except DLSError:
        return legal


def date_fault(iso_date: str) -> InvalidError:
    return InvalidError(
        f"The spreadsheet turned this cell into a date ({iso_date}). Format the column as text, and retype it"
    )


def shapes_of(legal: str) -> tuple[Parcel, ...]:
    """The parcels of canonical text, each as if in one township. Other kinds of land have none."""
    if is_of_other_kind(legal) or not TOWNSHIP_IN_TEXT.search(legal):
        return ()
    return _parcels(TOWNSHIP_IN_TEXT.sub("1-1-W4", legal))


def finest_level(parcel: Parcel) -> str:
    """Its level, where a half counts as a quarter and a part of an LSD as an LSD."""
    return "lsd" if parcel.lsd else "quarter" if parcel.parts else parcel.level


# A column holds few shapes of parcel, so each is read once.
@lru_cache(maxsize=4096)
def _parcels(legal: str) -> tuple[Parcel, ...]:
    return tuple(parse(one).parcels[0] for one in legal.split(" + "))
