"""Descriptions as they come from, and go into, the cells of a table."""

from __future__ import annotations

from ..errors import DLSError, InvalidError
from .read import parse


def in_form(legal: str, form: str) -> str:
    """Canonical text in another form. What the form cannot express, as a UWI a quarter, stays as it is."""
    try:
        return legal if form == "canonical" else parse(legal).format(form)
    except DLSError:
        return legal


def date_fault(iso_date: str) -> InvalidError:
    return InvalidError(
        f"The spreadsheet turned this cell into a date ({iso_date}). Format the column as text, and retype it"
    )
