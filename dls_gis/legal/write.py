"""Parcels written out. Every form reads back as the same parcel."""

from __future__ import annotations

from ..errors import DLSError
from .parcel import MERIDIAN_NAMES, Parcel

_PART_NAMES = {
    "NE": "northeast quarter",
    "NW": "northwest quarter",
    "SE": "southeast quarter",
    "SW": "southwest quarter",
    "N2": "north half",
    "S2": "south half",
    "E2": "east half",
    "W2": "west half",
}


def _padded(parcel: Parcel) -> str:
    words = list(parcel.parts)
    if parcel.lsd:
        words.append(f"{parcel.lsd:02d}")
    if parcel.section:
        words.append(f"{parcel.section:02d}{parcel.section_letter}")
    words.append(f"{parcel.township:03d}{parcel.township_letter}")
    words.append(f"{parcel.range:02d}{parcel.range_letter}")
    return "-".join([*words, parcel.meridian])


def _long(parcel: Parcel) -> str:
    within = [f"the {_PART_NAMES[part]}" for part in parcel.parts]
    if parcel.lsd:
        within.append(f"Legal Subdivision {parcel.lsd}")
    if parcel.section:
        within.append(f"Section {parcel.section}{parcel.section_letter}")
    clauses = [
        " of ".join(within),
        f"Township {parcel.township}{parcel.township_letter}",
        f"Range {parcel.range}{parcel.range_letter}",
        f"{'East' if parcel.meridian[0] == 'E' else 'West'} of the {MERIDIAN_NAMES[parcel.meridian]}",
    ]
    text = ", ".join(filter(None, clauses))
    return text[0].upper() + text[1:]


def _short_legal(parcel: Parcel) -> str:
    if parcel.meridian not in ("W4", "W5", "W6"):
        raise DLSError(f"{parcel} has no short legal: that form is Alberta's, for W4, W5 and W6")
    if parcel.level in ("township", "part") or _is_lettered(parcel):
        raise DLSError(f"{parcel} has no short legal: that form names a plain section, quarter or LSD")
    head = f"{parcel.meridian[1]};{parcel.range};{parcel.township};{parcel.section}"
    return f"{head};;{parcel.lsd}" if parcel.lsd else ";".join([head, *parcel.parts])


def _uwi(parcel: Parcel) -> str:
    if parcel.level != "lsd" or parcel.meridian == "WC" or _is_lettered(parcel):
        raise DLSError(
            f"{parcel} is not the location of a well identifier, which is a whole LSD "
            "with no lettered numbers and a numbered meridian"
        )
    return f"{parcel.lsd:02d}-{parcel.section:02d}-{parcel.township:03d}-{parcel.range:02d}{parcel.meridian}"


def _is_lettered(parcel: Parcel) -> bool:
    return bool(parcel.township_letter or parcel.range_letter or parcel.section_letter)


_WRITERS = {
    "canonical": Parcel.__str__,
    "padded": _padded,
    "long": _long,
    "short_legal": _short_legal,
    "uwi": _uwi,
}
FORMS = tuple(_WRITERS)


def write(parcel: Parcel, form: str = "canonical") -> str:
    """The parcel in one of `FORMS`. Raises `DLSError` if that form cannot express it."""
    if form not in FORMS:
        raise DLSError(f"There is no form {form!r}: choose from {', '.join(FORMS)}")
    return _WRITERS[form](parcel)
