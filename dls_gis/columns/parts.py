"""One description from the separate columns of a table, or from a text and the columns beside it."""

from __future__ import annotations

import re
from dataclasses import replace
from functools import lru_cache
from itertools import product

from ..errors import AmbiguousError, DLSError, InvalidError
from ..legal import review
from ..legal.description import Description
from ..legal.parcel import Parcel, quarter_of_lsd
from ..legal.read import parse, read_meridian
from .table import cell_text

# What tables hold where a part does not apply. Databases often put a zero.
_BLANKS = frozenset(("", "0", "-", "--", "N/A", "NA", "NAN", "<NA>", "NONE", "NULL"))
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
_LABELS = {"LSD": "LSD", "section": "Sec", "township": "Twp", "range": "Rge"}
# `="04"` keeps Excel from dropping the zero, and `'-112` from seeing a formula.
_GUARDED = re.compile(r"""="(.*)"|'(.*)""", re.DOTALL)
_LONE_SIDE = re.compile(r"(?:(PT|PTN|PART)\.? (?:OF )?)?([NSEW])(?:ORTH|OUTH|AST|EST|H)?\.?")
_SOME_OF = re.compile(r"(?:P|PT|PTS|PTN|PRT|POR|PART|PARTS|PARTIAL|PORTION|Y|YES|TRUE|X)\.?(?: OF)?")
_ALL_OF = frozenset(("ALL", "WHOLE", "FULL", "ENTIRE", "FALSE", "SEC", "SECTION"))
_PART_AND_SECTION = re.compile(r"(.*(?:[A-Z¼½]|1/[24]))[-. ]*(?<![A-Z]SEC )([0-9]{1,2})")


def join_columns(
    *,
    quarter: object = None,
    lsd: object = None,
    section: object = None,
    township: object = None,
    range: object = None,
    meridian: object = None,
    part: object = None,
) -> str:
    """The cells of one row as labelled text for `parse`, such as `NE Sec 16 Twp 23 Rge 17 W4`.

    `4`, `04` and `4.0` are the same. `quarter` and `lsd` each take either, as one column often holds both.
    `part` is a half or other part of that. Blank cells are left out, and the labels keep the rest from being
    misread. A cell that is not what its column says raises `DLSError`, where `parse` would have passed over
    it as a remark.
    """
    inner, section = split_section(tidy_cell(section))
    cells = (("section", section), ("township", township), ("range", range))
    words = [part_of_section(tidy_cell(part), tidy_cell(quarter), tidy_cell(lsd), inner)]
    words += [_labelled(role, tidy_cell(cell)) for role, cell in cells]
    words[-1], carried = _CARRIED.split(words[-1] + " ", maxsplit=1)
    words.append(_meridian(carried.strip(), tidy_cell(meridian)))
    return " ".join(filter(None, words))


def is_part_cell(role: str, cell: str) -> bool:
    """Raises `DLSError` if the cell cannot be that part."""
    return join_columns(**{role: cell}) is not None


def plain_text(cell: object) -> str:
    """A cell's text, without the guard that a CSV file may have put on it for a spreadsheet's sake."""
    text = (cell_text(cell) or "").strip()
    guarded = text[:1] in "='" and _GUARDED.fullmatch(text)
    return (guarded[1] or guarded[2] or "") if guarded else text


def tidy_cell(cell: object) -> str:
    """A cell in capitals, a whole number without padding or decimals, and a blank as empty text."""
    return "" if cell is None else _tidy(str(cell))


@lru_cache(maxsize=4096)
def _tidy(written: str) -> str:
    text = " ".join(plain_text(written).upper().split())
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
def split_section(text: str) -> tuple[str, str]:
    """Tables often keep `NE 16` in the section's column."""
    both = not _CELLS["section"].fullmatch(text) and _PART_AND_SECTION.fullmatch(text)
    return (both[1], both[2]) if both and _names_part(_spelt_out(both[1])) else ("", text)


@lru_cache(maxsize=1024)
def part_of_section(part: str, quarter: str, lsd: str, in_section_cell: str = "") -> str:
    """Tidy cells as the words that go before a section, such as `N 1/2 of NE`."""
    if in_section_cell and in_section_cell != quarter:
        if quarter:
            raise AmbiguousError(
                f"The quarter column says {quarter[:40]}, but the section's says {in_section_cell}"
            )
        quarter = in_section_cell
    larger = _quarter_or_lsd(quarter, lsd)
    if _SOME_OF.fullmatch(part):
        return f"Pt. {larger}".strip()
    # Only under a quarter's heading is NO the French for NW.
    smaller = _quarter_or_lsd("" if part == "NO" else part, "")
    if smaller.startswith("LSD") and larger:
        return _quarter_or_lsd(larger, smaller.removeprefix("LSD "))
    return f"{smaller} of {larger}" if smaller and larger else smaller or larger


def _spelt_out(text: str) -> str:
    side = _LONE_SIDE.fullmatch(text)
    return f"{'Pt. ' * bool(side[1])}{side[2]} 1/2" if side else text


def _quarter_or_lsd(quarter: str, lsd: str) -> str:
    quarter, lsd = ("" if text in _ALL_OF else text for text in (quarter, lsd))
    if not quarter or not lsd or quarter == lsd:
        text = _spelt_out(quarter or lsd)
        if _CELLS["LSD"].fullmatch(text):
            return _labelled("LSD", text)
        if text and _SOME_OF.fullmatch(text) and text.startswith("P"):
            return "Pt."
        if text and not _names_part(text):
            raise InvalidError(
                f"Cannot read {text[:40]!r} as a quarter, a half or an LSD: write it like NE, N 1/2 or 4"
            )
        return text
    # Side by side they name one place twice. As text they would read as a quarter of the LSD.
    holder = _quarter_named(quarter)
    if lsd.isdigit() and (not 1 <= int(lsd) <= 16 or quarter_of_lsd(int(lsd)) == holder):
        return f"LSD {lsd}"
    raise AmbiguousError(f"The quarter column says {quarter[:40]}, but LSD {lsd[:40]} is not in that quarter")


def narrowed(described: Description, part: str, quarter: str, lsd: str, section: str) -> Description:
    """A text's land, with what tidy cells beside it add. Where they disagree the text stands, flagged."""
    inner, section = split_section(section)
    if section and all(parcel.section is None for parcel in described.parcels):
        number = parse(f"{_labelled('section', section)} Twp 1 Rge 1 W4").parcels
        pairs = product(described.parcels, number)
        described = replace(described, parcels=tuple(replace(a, section=b.section) for a, b in pairs))
    for words, may_nest in (
        (part_of_section("", quarter, lsd, inner), False),
        (part_of_section(part, "", ""), True),
    ):
        if words:
            described = _narrowed_to(described, words, may_nest)
    return described


def _narrowed_to(described: Description, words: str, may_nest: bool) -> Description:
    beside = _in_any_section(words)
    notes, flags, parcels = [*described.notes, *beside.notes], [*described.review, *beside.review], []
    for whole in described.parcels:
        found = [one for piece in beside.parcels if (one := _piece_of(whole, piece, may_nest))]
        parcels += found or [whole]
        if not found:
            notes.append(f"The row also says {words}, which does not agree with {whole}")
            flags.append(review.CONFLICT)
    return replace(
        described,
        parcels=tuple(dict.fromkeys(parcels)),
        notes=tuple(dict.fromkeys(notes)),
        review=review.in_order(flags),
    )


def _piece_of(whole: Parcel, piece: Parcel, may_nest: bool) -> Parcel | None:
    """`piece` is named in a section of its own. None if it is not in `whole`, nor `whole` in it."""
    if whole.section is None:
        return None
    if may_nest and piece.parts and not piece.lsd:
        # The text may have the part already, and a quarter beside an LSD only says which quarter holds it.
        is_repeat = whole.parts[: len(piece.parts)] == piece.parts
        is_holder = whole.lsd and piece.level == "quarter" and _is_within(whole, piece)
        return whole if is_repeat or is_holder else replace(whole, parts=piece.parts + whole.parts)
    if _is_within(whole, piece):
        return whole
    return replace(whole, lsd=piece.lsd, parts=piece.parts) if _is_within(piece, whole) else None


def _is_within(inner: Parcel, outer: Parcel) -> bool:
    (east, west, south, north), box = inner.box, outer.box
    return box[0] <= east and west <= box[1] and box[2] <= south and north <= box[3]


@lru_cache(maxsize=1024)
def _in_any_section(words: str) -> Description:
    return parse(f"{words} Sec 1 Twp 1 Rge 1 W4")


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
    parcels = _in_any_section(text).parcels if _names_part(text) else ()
    return parcels[0].parts[0] if len(parcels) == 1 and parcels[0].level == "quarter" else ""


def _names_part(text: str) -> bool:
    """Whether the text names a quarter, half or other part of a section, and nothing larger."""
    try:
        parcels = _in_any_section(text).parcels
    except DLSError as error:
        return isinstance(error, AmbiguousError)
    return all((one.parts or one.lsd) and (one.section, one.township) == (1, 1) for one in parcels)
