"""Learn from the grammar how all the texts of one shape are read, so that a column needs few readings.

Texts have one *shape* if they differ only in their digits. The grammar is asked, and is never imitated:

1. A `Form` comes from one example. A number whose change moves only the section is the section, and so on.
   One whose change moves nothing is free. The rest, such as the meridian's, are fixed.
2. A *plan* is one reading for a form with certain fixed digits. It stands only if the grammar reads it so,
   notes and flags included, at every trial: the survey's limits, and the small numbers that mean two things.
3. Where it does not, as `4-16-23-17` and `4-16-23-4` are not read alike, a plan may still stand in a `Zone`.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import cycle
from typing import NamedTuple

from ..errors import DLSError, NotDLSError
from .description import Description
from .limits import FIRST_TOWNSHIP_E2, LAST_LONE_TOWNSHIP, last_range
from .parcel import LAST_RANGE, LAST_TOWNSHIP, Parcel

# The numbers that a form may hold, and the most digits that each may have.
SLOTS = {"lsd": 2, "section": 2, "township": 3, "range": 2}
FIXED, FREE = "fixed", "free"

_DIGITS = re.compile(r"[0-9]+")
_SHORT = re.compile(r"(?<![0-9])[0-9]{1,2}(?![0-9])")
_SHORT_FILLERS = ("1", "99", "2", "0", "4", "12", "9", "01", "36", "00")
# LSD, section, township and range. Each is brought within the zone, and the ranges that there are.
_TRIALS = ["1 1 1 1", "16 36 144 34", "2 2 2 2", "4 4 4 4", "1 4 1 2", "3 1 2 5", "11 12 13 14", "16 36 1 34"]
_TRIALS += ["01 02 03 04", "04 04 04 04", "1 1 144 1"]


# The values that each slot has within a zone.
Zone = tuple[range, ...]
# Ways to cut each slot's values into zones, from the coarsest, by where each zone starts and the last ends.
_WHOLE = ((1, 17), (1, 37), (1, LAST_TOWNSHIP + 1), (1, LAST_RANGE + 1))
ZONINGS = (
    _WHOLE,
    # A lone E or W is read otherwise further north.
    (*_WHOLE[:2], (1, FIRST_TOWNSHIP_E2, LAST_LONE_TOWNSHIP + 1, LAST_TOWNSHIP + 1), _WHOLE[3]),
    # An LSD or a range may be small enough to be a meridian, and a section or a township to be a range.
    (
        (1, 4, 5, 6, 7, 17),
        (1, LAST_RANGE + 1, 37),
        (1, LAST_RANGE + 1, LAST_TOWNSHIP + 1),
        (*range(1, 9), LAST_RANGE + 1),
    ),
)


class Outcome(NamedTuple):
    """A text's reading or refusal, and the counts of `Evidence` that it adds to."""

    reading: Description | DLSError
    shows: frozenset[str]

    def gist(self) -> object:
        """All but the parcels' numbers and the text."""
        found = self.reading
        if isinstance(found, DLSError):
            return type(found), str(found)
        return found.notes, found.review, found.offsets, found.others, self.shows

    def parcels(self) -> tuple[Parcel, ...]:
        return () if isinstance(self.reading, DLSError) else self.reading.parcels


Read = Callable[[str], Outcome]


class Form(NamedTuple):
    """The `words` around the numbers, and each number's role and width. A width of 0 is one or two digits."""

    words: tuple[str, ...]
    roles: tuple[str, ...]
    widths: tuple[int, ...]

    def match(self, text: str) -> re.Match[str] | None:
        numbers = [f"([0-9]{{{width or '1,2'}}})" for width in self.widths]
        return re.fullmatch(_woven([re.escape(word) for word in self.words], numbers), text)


def shape_of(layout: str) -> str:
    """From a text whose digits are all 9. Three digits are kept apart, as padding shows a township."""
    return _SHORT.sub("9", layout)


def learn_form(example: str, read: Read) -> Form | None:
    """None unless the example is one parcel written in figures, or is plainly another kind of text."""
    outcome = read(example)
    roles: dict[tuple[int, int], str] = {}
    if len(outcome.parcels()) == 1:
        parcel = outcome.parcels()[0]
        for slot in SLOTS:
            if getattr(parcel, slot):
                span = next(_spans_of(slot, parcel, example, read), None)
                if span is None or span in roles:
                    return None
                roles[span] = slot
    elif not isinstance(outcome.reading, NotDLSError):
        return None

    rest = example
    for start, end in roles:
        rest = rest[:start] + " " * (end - start) + rest[end:]
    short = {match.span() for match in _SHORT.finditer(example)}
    for match in _DIGITS.finditer(rest):
        start, end = match.span()
        fillers = _fillers(0 if (start, end) in short else end - start)
        others = (read(example[:start] + filler + example[end:]) for filler in fillers)
        is_free = all((one.gist(), one.parcels()) == (outcome.gist(), outcome.parcels()) for one in others)
        roles[start, end] = FREE if is_free else FIXED

    spans = sorted(roles)
    edges = [0, *(edge for span in spans for edge in span), len(example)]
    return Form(
        tuple(example[start:end] for start, end in zip(edges[::2], edges[1::2])),
        tuple(roles[span] for span in spans),
        tuple(0 if span in short else span[1] - span[0] for span in spans),
    )


def _spans_of(slot: str, parcel: Parcel, text: str, read: Read) -> Iterator[tuple[int, int]]:
    """Where a text has the digits whose change moves one number of its parcel, and nothing else."""
    value = getattr(parcel, slot)
    other = value - 1 or 2
    for run in _DIGITS.finditer(text):
        width = len(run[0]) if len(run[0]) <= 3 else SLOTS[slot]
        for start in range(run.start(), run.end() - width + 1):
            if int(text[start : start + width]) == value and width <= SLOTS[slot]:
                changed = f"{text[:start]}{other:0{width}d}{text[start + width :]}"
                if read(changed).parcels() == (replace(parcel, **{slot: other}),):  # type: ignore[arg-type]
                    yield start, start + width


def _fillers(width: int) -> Sequence[str]:
    others = ["1".ljust(width, "0"), "5".zfill(width), "2017".ljust(width, "0")[:width]]  # a year, too
    return [*(digit * width for digit in "19240"), *others] if width else _SHORT_FILLERS


def _woven(words: Sequence[str], numbers: Sequence[str]) -> str:
    return "".join(word + number for word, number in zip(words, [*numbers, ""]))


@lru_cache(maxsize=16384)
def learn_plan(form: Form, fixed: tuple[str, ...], zone: Zone, read: Read) -> Outcome | None:
    """How every text of a form is read, but for its numbers. None unless every trial gives that reading."""
    fillers = [cycle(_fillers(width)) for width in form.widths]
    has_three_digits = ("township", 3) in zip(form.roles, form.widths)

    def tried(trial: str, meridian: str) -> tuple[Outcome, dict[str, int]]:
        written = {slot: _within(one, span) for slot, one, span in zip(SLOTS, trial.split(), zone)}
        written["township"] = _within(written["township"], range(1000 if has_three_digits else 100))
        written["range"] = _within(
            written["range"], range(last_range(meridian, int(written["township"])) + 1)
        )
        given = iter(fixed)
        numbers = [
            next(given) if role == FIXED else next(filler) if role == FREE else written[role].zfill(width)
            for role, width, filler in zip(form.roles, form.widths, fillers)
        ]
        return read(_woven(form.words, numbers)), {s: int(written[s]) for s in SLOTS if s in form.roles}

    first, values = tried(_TRIALS[0], "W1")
    parcels = first.parcels()
    if len(parcels) != bool(values) or any(getattr(parcels[0], s) != value for s, value in values.items()):
        return None
    for trial in _TRIALS[1:]:
        outcome, values = tried(trial, parcels[0].meridian if parcels else "W1")
        expected = tuple(replace(parcel, **values) for parcel in parcels)  # type: ignore[arg-type]
        if (outcome.gist(), outcome.parcels()) != (first.gist(), expected):
            return None
    return first


def _within(written: str, span: range) -> str:
    return str(min(max(int(written), span[0]), span[-1])).zfill(len(written) if written[0] == "0" else 0)
