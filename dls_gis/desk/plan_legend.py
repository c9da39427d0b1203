"""The words under a township plan. A sheet travels alone, so it carries every warning of its description."""

from __future__ import annotations

import math
import textwrap
from typing import TYPE_CHECKING

from ..legal.review import MEANINGS
from . import plan_elements as svg
from .plan_elements import RED

if TYPE_CHECKING:
    from ..lookup.location import Location

_LONGEST_QUOTE = 240
_LETTER_WIDTH, _LINE_HEIGHT = 0.52, 1.4  # in the size of the type


def banner(location: Location, at: complex) -> list[str]:
    if not location.review:
        return []
    first, *others = location.review
    why = "see the notes below" if others else MEANINGS[first]
    words = f"CHECK BEFORE USE ({', '.join(location.review)}): {why}"
    return [svg.text(words, at, 11, font_weight="bold", fill=RED)]


def legend(
    location: Location, heading: str, sentences: list[str], top_left: complex, bottom_right: complex
) -> tuple[list[str], int]:
    """The drawing, and the pixels by which the page must grow if the smallest type will not fit it."""
    warnings = _warnings(location)
    first = top_left + 25j
    room = bottom_right - first
    for size in (11, 10, 9, 8):
        width = int(room.real / (size * _LETTER_WIDTH))
        # Where room is short, the sentences run on.
        red, black = (
            [row for text in (texts if size == 11 else [" ".join(texts)]) for row in _rows(text, width)]
            for texts in (warnings, sentences)
        )
        overflow = math.ceil((len(red) + len(black) - 1) * size * _LINE_HEIGHT - room.imag)
        if overflow <= 0:
            break
    rows = [
        svg.text(row, first + n * size * _LINE_HEIGHT * 1j, size, "start")
        for n, row in enumerate(red + black)
    ]
    title = svg.text(heading, top_left + 4j, 15, "start", font_weight="bold", fill=RED)
    drawing = [title, svg.group(rows[: len(red)], id="warnings", fill=RED), *rows[len(red) :]]
    return [svg.group(drawing, id="notes")], max(overflow, 0)


def _rows(text: str, width: int) -> list[str]:
    return textwrap.wrap(text, width, break_on_hyphens=False)


def _warnings(location: Location) -> list[str]:
    description = location.description
    warnings = list(location.notes)
    if description.review or description.notes:
        warnings.append(
            f"As written: “{textwrap.shorten(description.text, _LONGEST_QUOTE, placeholder=' …')}”"
        )
    # XML cannot hold control characters.
    printable = ("".join(c if c.isprintable() else " " for c in text) for text in warnings)
    return [text if text.endswith((".", "?", "”")) else f"{text}." for text in printable]
