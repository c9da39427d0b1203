"""The stages of reading, in order. Each makes one pass over what the last one left."""

from __future__ import annotations

from dataclasses import replace

from ...errors import EmptyError, NotDLSError
from ..agreement import area_doubt, check_offsets, nominal_acres, province_conflict
from ..description import Description, Offsets
from ..evidence import Habits
from ..parcel import Parcel
from ..review import CONFLICT, PORTION, UNREAD, in_order
from .clean import clean, upper
from .model import Reading
from .parcels.assembly import assemble
from .parcels.grouping import group_fields
from .passages.finding import find_descriptions
from .passages.leftovers import account_for
from .phrases.meridians import match_meridian
from .phrases.rules import make_phrases
from .stated import named_provinces, stated_acres
from .tokens import Kind, Token
from .words.codes import claim_codes
from .words.lookalikes import RIVER_LOT, claim_list_numbers, claim_lookalikes
from .words.offsets import claim_offsets
from .words.tokenizer import tokenize

# What spreadsheets and databases put in a cell that has no value.
_BLANKS = frozenset(("", "NAN", "<NA>", "NAT", "N/A", "#N/A", "NA", "NONE", "NULL", "NIL"))
_MOST_QUOTED = 3
_MOST_NOTES = 12


def read_description(text: str, meridian: str | None, habits: Habits, shows: set[str]) -> Description:
    """Read a text, adding to `shows` the names of the counts of `Evidence` that it belongs to."""
    cleaned = clean(text)
    reading = Reading(cleaned, upper(cleaned), meridian, habits, shows=shows)
    rest = reading.capitals
    if rest.strip("-'\". ") in _BLANKS:
        raise EmptyError("The description is empty")
    reading.provinces = named_provinces(reading)
    claimed: dict[int, Token] = {}
    for claim in (claim_codes, claim_offsets, claim_lookalikes, claim_list_numbers):
        rest = claim(rest, claimed, reading)
    phrases = make_phrases(tokenize(rest, claimed), reading)
    passages = find_descriptions(phrases, reading)
    if not passages:
        raise NotDLSError("No land description was found: one is like NE-16-23-17-W4 or 04-16-023-17W4")
    parcels = assemble([group for each in passages for group in group_fields(each.fields, reading)], reading)
    if reading.has_river_lot and parcels[0].section is None:
        raise NotDLSError(RIVER_LOT)
    if reading.has_exception:
        parcels = _outermost(parcels)
    account_for(phrases, passages, parcels, reading)
    offsets = _offsets(parcels, reading)
    _check_agreement(parcels, reading)
    _note_unread(reading)
    notes = list(reading.notes)
    if len(notes) > _MOST_NOTES:  # each flag keeps a sentence
        flagged = {flag: note for note, flag in reading.notes.items() if flag}
        notes = list(dict.fromkeys([*notes[:_MOST_NOTES], *flagged.values()]))
    return Description(tuple(parcels), text, tuple(notes), offsets, in_order(reading.notes.values()))


def read_lone_meridian(text: str) -> str | None:
    """The meaning of a text that is a meridian and nothing else."""
    reading = Reading(clean(text), upper(clean(text)), None, Habits())
    tokens = list(tokenize(reading.capitals, {}))
    if len(tokens) == 1 and tokens[0].kind is Kind.NUMBER:
        return f"{tokens[0].value}{tokens[0].letter}"
    found = match_meridian(tokens[0], True, reading) if tokens else None
    return found.meaning if found and found.last is tokens[-1] else None


def _outermost(parcels: list[Parcel]) -> list[Parcel]:
    """Without the parcels that lie within others, which an exception named."""
    named = set(parcels)

    def is_within(parcel: Parcel) -> bool:
        wholes = (replace(parcel, lsd=None, parts=()), replace(parcel, lsd=None, parts=(), section=None))
        return any(whole in named and whole != parcel for whole in (parcel.parent(), *wholes))

    return [parcel for parcel in parcels if not is_within(parcel)]


def _offsets(parcels: list[Parcel], reading: Reading) -> Offsets | None:
    """A well site's distances, if they belong to the one parcel."""
    if not reading.offsets:
        return None
    offsets = reading.offsets[0]
    if len(reading.offsets) > 1 or len(parcels) > 1 or parcels[0].section is None:
        reading.note(f"The distances {offsets} are not applied: they need one parcel within one section")
    elif reading.has_well_identifier:
        reading.note(f"The distances {offsets} are not applied: they belong to the surface location")
    else:
        return check_offsets(parcels[0], offsets)
    return None


def _check_agreement(parcels: list[Parcel], reading: Reading) -> None:
    if sentence := province_conflict(parcels, reading.provinces):
        reading.note(sentence, CONFLICT)
    if reading.areas and PORTION not in reading.notes.values():
        doubt = area_doubt(parcels, stated_acres(reading, sum(map(nominal_acres, parcels))))
        if doubt:
            reading.note(doubt[1], doubt[0])


def _note_unread(reading: Reading) -> None:
    spans: list[list[int]] = []
    for start, end in sorted(reading.unread):
        if spans and start <= spans[-1][1] + 1:
            spans[-1][1] = max(end, spans[-1][1])
        else:
            spans.append([start, end])
    if spans:
        quotes = ", ".join(reading.quote(start, end) for start, end in spans[:_MOST_QUOTED])
        more = f" and {len(spans) - _MOST_QUOTED} more" if len(spans) > _MOST_QUOTED else ""
        reading.note(f"The reading leaves out {quotes}{more}", UNREAD)
