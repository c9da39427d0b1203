"""One description from the separate columns of a table."""

from __future__ import annotations

import re
from functools import lru_cache

from ..errors import AmbiguousError, DLSError, InvalidError
from ..legal.parcel import quarter_of_lsd
from ..legal.read import parse, read_meridian

# What tables hold where a part does not apply. Databases often put a zero.
_BLANKS = frozenset(("", "0", "-", "--", "N/A", "NA", "#N/A", "NAN", "<NA>", "NONE", "NULL"))
_WHOLE = re.compile(r"0*([0-9]+?)(?:[.,]0*)?")
_NUMBERS = r"[0-9]+ ?[AB]?(?:\s*(?:, |[-&+/;]|AND|TO)\s*[0-9]+[AB]?|(?:,[0-9]+){2,})*"
_CELLS = {
    "LSD": re.compile(rf"(?:L\.?S\.?D?S?\.? ?)?({_NUMBERS})"),
    "section": re.compile(rf"(?:S(?:EC(?:TION)?S?)?\.? ?)?({_NUMBERS})"),
    "township": re.compile(r"(?:T(?:W?P|OWNSHIP)?\.? ?)?([0-9]+ ?[AB]?)"),
    # A range often carries its meridian: 17W4, or 4E in Manitoba.
    "range": re.compile(r"(?:R(?:GE?|ANGE)?\.? ?)?([0-9]+ ?[AB]?(?:[- ]?[WE][0-9PCME ]*)?)"),
}
_CARRIED = re.compile(r"(?<=[0-9AB])[- ]?(?=[WE])| $")
_PLAIN_AND_WHOLE = re.compile(r"(?:([NS][EW]) |LSD (\d\d?) )?Sec (\d\d?) Twp (\d{1,3}) Rge (\d\d?) ([WE]\d)")
_LABELS = {"LSD": "LSD", "section": "Sec", "township": "Twp", "range": "Rge"}


def join_columns(
    *,
    quarter: object = None,
    lsd: object = None,
    section: object = None,
    township: object = None,
    range: object = None,
    meridian: object = None,
    compact: bool = False,
) -> str:
    """The cells of one row as labelled text for `parse`, such as `NE Sec 16 Twp 23 Rge 17 W4`.

    `4`, `04` and `4.0` are the same. `quarter` and `lsd` each take either, as one column often holds both.
    Blank cells are left out, and the labels keep the rest from being misread. A cell that is not what its
    column says raises `DLSError`, where `parse` would have passed over it as a remark.

    With `compact`, a plain row that lacks nothing comes as `NE-16-23-17-W4`, which is read much faster.
    """
    cells = (("section", section), ("township", township), ("range", range))
    words = [_part(tidy_cell(quarter), tidy_cell(lsd))]
    words += [_labelled(role, tidy_cell(cell)) for role, cell in cells]
    words[-1], carried = _CARRIED.split(words[-1] + " ", maxsplit=1)
    words.append(_meridian(carried.strip(), tidy_cell(meridian)))
    text = " ".join(filter(None, words))
    plain = compact and _PLAIN_AND_WHOLE.fullmatch(text)
    return "-".join(filter(None, plain.groups())) if plain else text


def tidy_cell(cell: object) -> str:
    """A cell in capitals, a whole number without padding or decimals, and a blank as empty text."""
    return "" if cell is None else _tidy(str(cell))


@lru_cache(maxsize=4096)
def _tidy(written: str) -> str:
    text = " ".join(written.upper().split())
    whole = _WHOLE.fullmatch(text)
    text = whole[1] if whole else text
    return "" if text in _BLANKS else text


@lru_cache(maxsize=1024)
def _labelled(role: str, text: str) -> str:
    if not text:
        return ""
    match = _CELLS[role].fullmatch(text)
    if not match:
        raise InvalidError(f"The {role} column holds {text[:40]!r}, which is not the number of one")
    return f"{_LABELS[role]} {match[1]}"


@lru_cache(maxsize=1024)
def _part(quarter: str, lsd: str) -> str:
    if not quarter or not lsd or quarter == lsd:
        text = quarter or lsd
        if not text or text in ("ALL", "WHOLE"):
            return ""
        if _CELLS["LSD"].fullmatch(text):
            return _labelled("LSD", text)
        if not _names_part(text):
            raise InvalidError(f"Cannot read {text[:40]!r} as a quarter or an LSD: write it like NE or 4")
        return text
    # Side by side they name one place twice. As text they would read as a quarter of the LSD.
    holder = _quarter_named(quarter)
    if lsd.isdigit() and (not 1 <= int(lsd) <= 16 or quarter_of_lsd(int(lsd)) == holder):
        return f"LSD {lsd}"
    raise AmbiguousError(f"The quarter column says {quarter[:40]}, but LSD {lsd[:40]} is not in that quarter")


@lru_cache(maxsize=256)
def _meridian(carried: str, named: str) -> str:
    """From what follows the range's number, and from the meridian's own cell."""
    if carried in ("W", "E") and named.isdigit():
        carried, named = carried + named, ""
    if named == "1" and carried not in ("", "W", "E"):
        named = ""
    if not named or named in ("W", "E"):
        return carried or named
    if named == "1":  # W1 or E1: `parse` decides, as its caller may have said which.
        return "Mer 1"
    name = read_meridian(named)
    if carried and (name[0] != carried if carried in ("W", "E") else name != read_meridian(carried)):
        raise AmbiguousError(f"The range column says {carried}, but the meridian column says {named}")
    return name


def _quarter_named(text: str) -> str:
    parcels = parse(f"{text} Sec 1 Twp 1 Rge 1 W4").parcels if _names_part(text) else ()
    return parcels[0].parts[0] if len(parcels) == 1 and parcels[0].level == "quarter" else ""


def _names_part(text: str) -> bool:
    """Whether the text names a quarter, half or other part of a section, and nothing larger."""
    try:
        parcels = parse(f"{text} Sec 1 Twp 1 Rge 1 W4").parcels
    except DLSError as error:
        return isinstance(error, AmbiguousError)
    return all((one.parts or one.lsd) and (one.section, one.township) == (1, 1) for one in parcels)
