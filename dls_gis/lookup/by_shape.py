"""Apply what `legal.text_shapes` learns of a shape to all its rows, on arrays.

Texts that are the same once every digit is made a 9 have one *layout*, so they keep their numbers in the same
places. A column has few layouts, and fewer shapes.
"""

from __future__ import annotations

from bisect import bisect
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..errors import DLSError
from ..legal.parcel import LAST_RANGE, LAST_TOWNSHIP, MERIDIANS
from ..legal.text_shapes import (
    FIXED,
    SLOTS,
    ZONINGS,
    Form,
    Outcome,
    Read,
    Zone,
    learn_form,
    learn_plan,
    shape_of,
)
from ..survey.parcels import OTHER_LETTER, PART_SHAPES, ParcelNumbers, Parcels
from ..survey.sheets import Ints
from .text_columns import NOTHING

# Learning costs about this many readings, so fewer rows are read one by one.
_LEAST_ROWS_FOR_FORM, _LEAST_ROWS_FOR_PLAN = 24, 12
# Texts are taken in bands of length, so that a few long ones do not slow the many.
_WIDTHS = (24, 48, 96, 256)
_MOST_FIXED_DIGITS = 12
_MOST_FORMS = 4096
_MOST_TRIES = 2  # the first examples of a shape may all be faulty
# NUL is the padding, so in a text it becomes a byte that is not UTF-8.
_TO_LAYOUT = bytes.maketrans(b"012345678\0", b"9" * 9 + b"\xff")
_TO_DIGITS = bytes(byte - 47 if 48 <= byte <= 57 else 0 for byte in range(256))  # one more than its value
_MIX = np.arange(1, 64, 2, dtype=np.uint64) ** np.uint64(23) * np.uint64(0x9E3779B97F4A7C15)
_HARMLESS = (5, 10, 10, 0, 1, 0)
_NO_ENTRY = (0,) * 7
_SLOT_DIGITS = sum(SLOTS.values())

Bytes = Any  # an array of uint8
_forms: dict[tuple[str, Read], Form] = {}
_failures: Counter[tuple[str, Read]] = Counter()


class Planned(NamedTuple):
    """Each row's parcel, and its place in `outcomes`, which is `NOTHING` if it must be read by itself."""

    names: ParcelNumbers
    codes: Ints
    outcomes: list[Outcome]


def read_by_shape(data: bytes, starts: Ints, read: Read) -> Planned:
    """From texts in UTF-8, end to end, and where each starts."""
    lengths, size = np.diff(starts), len(starts) - 1
    data += bytes(_WIDTHS[-1] + 1)
    layouts, digits = data.translate(_TO_LAYOUT), np.frombuffer(data.translate(_TO_DIGITS), dtype=np.uint8)
    outcomes: list[Outcome] = []
    columns = [np.full(size, value) for value in (*_HARMLESS, NOTHING)]
    for narrower, width in zip((0, *_WIDTHS), _WIDTHS):
        rows = np.flatnonzero((lengths > narrower) & (lengths <= width))
        if len(rows) >= _LEAST_ROWS_FOR_FORM:
            own = slice(None) if len(rows) == size else rows
            band = _Band(data, layouts, digits, starts[:-1][own], lengths[own], width)
            for column, values in zip(columns, band.read(read, outcomes)):
                column[own] = values
    return Planned(ParcelNumbers(*columns[:-1]), columns[-1], outcomes)


def _groups(keys: Ints) -> tuple[Ints, Ints, Ints]:
    """Each row's group, and each group's size and one of its rows."""
    distinct = np.unique(keys)
    group, example = distinct.searchsorted(keys), np.empty(len(distinct), dtype=np.int64)
    example[group] = np.arange(len(keys))
    return group, np.bincount(group), example


def _entries(keys: Ints, numbers: Sequence[Ints], entry: Callable[[int, Zone], tuple[int, ...]]) -> Ints:
    """By field, each row's entry, asked of one row for each key, or failing that for each of its zones."""
    entries: Any = None
    rows: Any = slice(None)
    for zoning in ZONINGS:
        group, counts, examples = _groups(keys[rows])
        if entries is not None:
            for steps, values in zip(zoning, numbers):
                group = group * len(steps) + np.searchsorted(steps[1:-1], values[rows], "right")
            group, counts, examples = _groups(group)
            examples = rows[examples]
        table = np.zeros((len(counts), len(_NO_ENTRY)), dtype=np.int64)
        for place in np.flatnonzero(counts >= _LEAST_ROWS_FOR_PLAN).tolist():
            row = int(examples[place])
            table[place] = entry(row, tuple(_span(steps, one[row]) for steps, one in zip(zoning, numbers)))
        if entries is None:
            entries = table.T.take(group, axis=1)
        else:
            entries[:, rows] = table.T.take(group, axis=1)
        rows = np.flatnonzero(entries[0] == 0)
    return np.asarray(entries)


def _span(steps: Sequence[int], value: int) -> range:
    place = bisect(steps[1:-1], value)
    return range(steps[place], steps[place + 1])


class _Band(NamedTuple):
    data: bytes
    layouts: bytes
    digits: Bytes
    starts: Ints
    lengths: Ints
    width: int

    def text(self, row: int, source: bytes | None = None) -> str:
        start = int(self.starts[row])
        return (source or self.data)[start : start + int(self.lengths[row])].decode(errors="replace")

    def read(self, read: Read, outcomes: list[Outcome]) -> list[Ints]:
        """The fields of `ParcelNumbers` and then the codes, adding to `outcomes`."""
        masks = (np.arange(self.width) < np.arange(self.width + 1)[:, None]) * np.uint8(255)
        windows = np.lib.stride_tricks.sliding_window_view(np.frombuffer(self.layouts, np.uint8), self.width)
        words = windows[self.starts].view(np.uint64) & masks.view(np.uint64).take(self.lengths, axis=0)
        layout, counts, examples = _groups((words ^ words >> np.uint64(29)) @ _MIX[: words.shape[1]])
        differs = words ^ words[examples].take(layout, axis=0)  # two layouts may share a key
        is_like = ~differs.any(axis=1) if differs.any() else True

        forms, form_of, places = self.forms(layout, counts, examples, read)
        digits = (self.digits.take(self.starts + place.take(layout), mode="clip") for place in places.T)
        lsd, section, township, range_ = (_number(digits, width) for width in SLOTS.values())
        keys = form_of.take(layout)
        for digit in digits:  # what is left are the fixed digits
            keys = keys * 11 + digit

        def entry(row: int, zone: Zone) -> tuple[int, ...]:
            form = forms[form_of[layout[row]]]
            match = form and form.match(self.text(row))
            if not form or not match:
                return _NO_ENTRY
            fixed = tuple(number for number, role in zip(match.groups(), form.roles) if role == FIXED)
            return _entry(learn_plan(form, fixed, zone, read), outcomes)

        entries = _entries(keys, (lsd, section, township, range_), entry)
        code, meridian, letter, part, has_land, has_lsd, has_section = entries

        is_read = (township >= 1) & (township <= LAST_TOWNSHIP) & (range_ >= 1) & (range_ <= LAST_RANGE)
        is_read &= (lsd >= has_lsd) & (lsd <= 16) & (section >= has_section) & (section <= 36) & is_like
        is_read &= has_land > 0
        fields = [meridian, township, range_, letter, section, part + lsd]
        if is_read.all():
            return [*fields, code - 1]
        code = np.where((is_read | (has_land == 0)) & is_like, code - 1, NOTHING)
        return [*(np.where(is_read, field, harmless) for field, harmless in zip(fields, _HARMLESS)), code]

    def forms(
        self, layout: Ints, counts: Ints, examples: Ints, read: Read
    ) -> tuple[list[Form | None], Ints, Ints]:
        """The forms, each layout's place among them, and where it keeps the digits that are not free."""
        shapes: dict[str, list[int]] = {}
        for place, row in enumerate(examples.tolist()):
            shapes.setdefault(shape_of(self.text(row, self.layouts)), []).append(place)
        forms: list[Form | None] = [None]
        form_of = np.zeros(len(counts), dtype=np.int64)
        # A digit that a layout lacks is taken from past the end, where there is none.
        places = np.full((len(counts), _SLOT_DIGITS + _MOST_FIXED_DIGITS), len(self.digits))
        sizes = counts.tolist()
        for shape, own in shapes.items():
            if sum(sizes[place] for place in own) < _LEAST_ROWS_FOR_FORM or "\ufffd" in shape:
                continue
            form = _forms.get((shape, read))
            if not form and _failures[shape, read] < _MOST_TRIES:
                rows = np.flatnonzero(np.isin(layout, own))
                form = _learn(shape, [self.text(row) for row in rows[:: len(rows) // 4]], read)
            forms.append(form)
            for place in own if form else ():
                found = _digit_places(form, self.text(examples[place], self.layouts))  # type: ignore[arg-type]
                if found and len(found) <= places.shape[1]:
                    form_of[place] = len(forms) - 1
                    places[place, : len(found)] = [len(self.digits) if at < 0 else at for at in found]
        used = np.flatnonzero((places < len(self.digits)).any(axis=0))
        return forms, form_of, places[:, : max([_SLOT_DIGITS, *(used + 1)])]


def _learn(shape: str, examples: list[str], read: Read) -> Form | None:
    form = next(filter(None, (learn_form(example, read) for example in examples)), None)
    if len(_forms) + len(_failures) >= _MOST_FORMS:
        _forms.clear()
        _failures.clear()
    if form:
        _forms[shape, read] = form
    else:
        _failures[shape, read] += 1
    return form


def _digit_places(form: Form, layout: str) -> list[int] | None:
    """In bytes, right-aligned in each slot and then in each fixed number, with -1 where there is no digit."""
    match = form.match(layout)
    if not match:
        return None

    def places(group: int, width: int) -> list[int]:
        start, digits = len(layout[: match.start(group)].encode()), len(match[group])
        return [-1] * (width - digits) + list(range(start, start + digits))

    found = []
    for slot, width in SLOTS.items():
        found += places(form.roles.index(slot) + 1, width) if slot in form.roles else [-1] * width
    for group, (role, width) in enumerate(zip(form.roles, form.widths), 1):
        found += places(group, width or 2) if role == FIXED else []
    return found


def _number(digits: Iterator[Bytes], width: int) -> Ints:
    number: Any = 0
    for _ in range(width):
        number = number * 10 + (np.maximum(next(digits), 1) - 1).astype(np.int16)
    return np.asarray(number)


def _entry(plan: Outcome | None, outcomes: list[Outcome]) -> tuple[int, ...]:
    """One more than the plan's code, and what all its parcels share."""
    if plan and isinstance(plan.reading, DLSError):
        outcomes.append(plan)
        return (len(outcomes), *_NO_ENTRY[1:])
    if not plan or plan.reading.offsets:  # type: ignore[union-attr]
        return _NO_ENTRY
    parcel = plan.parcels()[0]
    letter, shape = int(Parcels.of([parcel]).letter[0]), {"parts": parcel.parts} if parcel.parts else {}
    if letter == OTHER_LETTER or shape not in PART_SHAPES or (parcel.parts and parcel.lsd):
        return _NO_ENTRY
    outcomes.append(plan)
    shared = (MERIDIANS.index(parcel.meridian), letter, PART_SHAPES.index(shape))
    return (len(outcomes), *shared, True, bool(parcel.lsd), bool(parcel.section))
