"""The commonest forms of description, read on arrays. Anything else is left to the parser.

Texts that differ only in their digits have the same *layout*, and a column holds few layouts. Each is matched
once, which tells where every text of that layout keeps its numbers.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from ..legal.parcel import LAST_RANGE, LAST_TOWNSHIP, MERIDIANS, QUARTERS
from ..survey.parcels import FIRST_QUARTER, PLAIN, ParcelNumbers
from ..survey.sheets import FIRST_WEST, Bools, Ints

_WIDTH = 24
_LAYOUT = re.compile(
    r" *(?:(?P<quarter>[NS][EW])[- ]?|(?P<lsd>99?)-)?"
    r"(?P<section>99?)-(?P<township>9{1,3})-(?P<range>99?)"
    r"[- ]?(?P<side>[WE])(?:(?P<meridian>9)M?|PM) *"
)
_NUMBERS = {"lsd": 2, "section": 2, "township": 3, "range": 2, "meridian": 1}
_PLAIN_CHARACTERS = {
    **{byte: ord(chr(byte).upper()) for byte in range(32, 127)},
    **dict.fromkeys(b"0123456789", 57),
}
_TO_LAYOUT = bytes(_PLAIN_CHARACTERS.get(byte, ord("?")) for byte in range(256))
# By length: the bits of a row of three words that belong to the text
_MASKS = ((np.arange(_WIDTH) < np.arange(_WIDTH + 1)[:, None]) * np.uint8(255)).view(np.uint64)
_MIX = np.array([0x9E3779B97F4A7C15, 0xC2B2AE3D27D4EB4F, 0x165667B19E3779F9], dtype=np.uint64)
# The place of a digit that a layout lacks: one past the longest text that is read
_BLANK = _WIDTH - 1


def packed(texts: Sequence[object]) -> tuple[bytes, Ints]:
    """Texts end to end, and where each starts. Whatever is not a plain text is spoilt for `read`."""
    strings = [text if isinstance(text, str) else "" for text in texts]
    starts = np.cumsum([0, *map(len, strings)])
    return "".join(strings).encode("ascii", errors="replace"), starts


def read(data: bytes, starts: Ints) -> tuple[ParcelNumbers, Bools]:
    """The name in each text, and whether it was an everyday one. Others get a harmless name."""
    lengths = np.diff(starts)
    lengths[lengths > _BLANK] = 0
    data += bytes(_WIDTH)

    def rows(characters: bytes) -> Ints:
        windows = np.lib.stride_tricks.sliding_window_view(np.frombuffer(characters, dtype=np.uint8), _WIDTH)
        return np.asarray(windows[starts[:-1]].view(np.uint64) & _MASKS[lengths])

    layouts = rows(data.translate(_TO_LAYOUT))
    key = layouts[:, 0] * _MIX[0] ^ layouts[:, 1] * _MIX[1] ^ layouts[:, 2] * _MIX[2]
    kinds = np.unique(key)
    kind = kinds.searchsorted(key)
    example = np.empty(len(kinds), dtype=np.int64)
    example[kind] = np.arange(len(kind))
    plans = np.array([_plan(layouts[row].tobytes()) for row in example], dtype=np.int64).reshape(-1, 13)
    matched, quarter, is_east, *places = (column[kind] for column in plans.T)
    differs = layouts ^ layouts[example][kind]
    known = (matched > 0) & ((differs[:, 0] | differs[:, 1] | differs[:, 2]) == 0)

    digits, row_starts = rows(data).view(np.uint8).ravel() & 15, np.arange(len(kind)) * _WIDTH
    numbers, place = [], iter(places)
    for length in _NUMBERS.values():
        number = np.zeros(len(kind), dtype=np.int64)
        for _ in range(length):
            number *= 10
            number += digits[row_starts + next(place)]
        numbers.append(number)
    lsd, section, township, range_, meridian = numbers
    meridian += places[-1] == _BLANK  # the Principal Meridian, written PM

    known &= np.where(places[1] == _BLANK, True, (lsd >= 1) & (lsd <= 16))
    for number, last in (
        (section, 36),
        (township, LAST_TOWNSHIP),
        (range_, LAST_RANGE),
        (meridian, 6 - 5 * is_east),
    ):
        known &= (number >= 1) & (number <= last)
    meridian = np.where(is_east, MERIDIANS.index("E1"), FIRST_WEST + meridian - 1)
    fields = [meridian, township, range_, np.full(len(kind), PLAIN), section, lsd + quarter]
    if not known.all():
        fields = [
            np.where(known, field, harmless) for field, harmless in zip(fields, (5, 10, 10, PLAIN, 1, 0))
        ]
    return ParcelNumbers._make(fields), known


@lru_cache(maxsize=4096)
def _plan(layout: bytes) -> tuple[int, ...]:
    """Whether a layout is an everyday one, its quarter's code, whether it is east, and each digit's place."""
    match = _LAYOUT.fullmatch(layout.rstrip(b"\0").decode())
    if not match:
        return (0, 0, 0, *[_BLANK] * sum(_NUMBERS.values()))
    places = []
    for name, length in _NUMBERS.items():
        own = range(*match.span(name))
        places += [_BLANK] * (length - len(own)) + list(own)
    quarter = FIRST_QUARTER + QUARTERS.index(match["quarter"]) if match["quarter"] else 0
    return (1, quarter, match["side"] == "E", *places)
