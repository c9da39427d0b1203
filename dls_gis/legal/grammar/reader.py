"""The stages of reading, in order. Each makes one pass over what the last one left."""

from __future__ import annotations

from dataclasses import replace

from ...errors import EmptyError, NotDLSError
from ..description import Description
from ..parcel import Parcel
from .asides import set_asides
from .assembly import assemble
from .clean import clean, upper
from .codes import claim_codes
from .grouping import group_fields
from .lookalikes import RIVER_LOT, claim_lookalikes
from .meridians import match_meridian
from .model import Kind, Reading, Token
from .offsets import claim_offsets, settle_offsets
from .passages import find_descriptions
from .phrases import read_phrases
from .tokenizer import tokenize

# What spreadsheets and databases put in a cell that has no value.
_BLANKS = frozenset(("", "NAN", "<NA>", "NAT", "N/A", "#N/A", "NA", "NONE", "NULL", "NIL"))
_SECTION_ACRES = 640
_SMALL_SHARE = 0.75
_MOST_QUOTED = 3
_MOST_NOTES = 12


def read_description(text: str, meridian: str | None) -> Description:
    reading = Reading(clean(text), meridian)
    rest = upper(reading.text)
    if rest.strip("-'\". ") in _BLANKS:
        raise EmptyError("The description is empty")
    claimed: dict[int, Token] = {}
    for claim in (claim_codes, claim_offsets, claim_lookalikes):
        rest = claim(rest, claimed, reading)
    phrases = read_phrases(set_asides(tokenize(rest, claimed), reading), reading)
    groups = [
        group for fields in find_descriptions(phrases, reading) for group in group_fields(fields, reading)
    ]
    if not groups:
        raise NotDLSError("No land description was found: one is like NE-16-23-17-W4 or 04-16-023-17W4")
    parcels = assemble(groups, reading)
    if reading.has_river_lot and parcels[0].section is None:
        raise NotDLSError(RIVER_LOT)
    if reading.has_exception:
        parcels = _outermost(parcels)
    offsets = settle_offsets(parcels, reading)
    _note_area(parcels, reading)
    notes = [*list(reading.notes)[:_MOST_NOTES], *_unread_note(reading)]
    return Description(tuple(parcels), text, tuple(notes), offsets)


def read_lone_meridian(text: str) -> str | None:
    """The meaning of a text that is a meridian and nothing else."""
    tokens = tokenize(upper(clean(text)), {})
    if len(tokens) == 1 and tokens[0].kind is Kind.NUMBER:
        return f"{tokens[0].value}{tokens[0].letter}"
    found = match_meridian(tokens, 0, is_after_range=True) if tokens else None
    return found[0] if found and found[1] == len(tokens) else None


def _outermost(parcels: list[Parcel]) -> list[Parcel]:
    """Without the parcels that lie within others, which an exception named."""
    named = set(parcels)

    def is_within(parcel: Parcel) -> bool:
        wholes = (replace(parcel, lsd=None, parts=()), replace(parcel, lsd=None, parts=(), section=None))
        return any(whole in named and whole != parcel for whole in (parcel.parent(), *wholes))

    return [parcel for parcel in parcels if not is_within(parcel)]


def _note_area(parcels: list[Parcel], reading: Reading) -> None:
    if not any(reading.acres) or any("too large" in note for note in reading.notes):
        return
    boxes = [(parcel.box, 1 if parcel.section else 36) for parcel in parcels]
    acres = _SECTION_ACRES * sum(
        (west - east) * (north - south) * n for (east, west, south, north), n in boxes
    )
    if max(reading.acres) * len(parcels) < _SMALL_SHARE * acres:
        reading.note(
            f"The text gives {max(reading.acres):.4g} acres of about {acres:.0f}: "
            "the whole parcel is given, so the area is too large"
        )


def _unread_note(reading: Reading) -> list[str]:
    spans: list[list[int]] = []
    for start, end in sorted(reading.unread):
        if spans and start <= spans[-1][1] + 1:
            spans[-1][1] = max(end, spans[-1][1])
        elif start < end:
            spans.append([start, end])
    if not spans:
        return []
    quotes = ", ".join(reading.quote(start, end) for start, end in spans[:_MOST_QUOTED])
    more = f" and {len(spans) - _MOST_QUOTED} more" if len(spans) > _MOST_QUOTED else ""
    return [f"The reading leaves out {quotes}{more}"]
