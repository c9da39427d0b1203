"""Finding the header among the first rows of a text file or a sheet."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from statistics import median_high

from .headings import is_number, is_place, name_key, role_of
from .positions import WKT, stated_in
from .table import Notify, NumberedRow, cell_text, is_blank

TOP_ROWS = 50


def find_header(rows: Sequence[Sequence[object]], expected: Collection[str] = ()) -> int | None:
    """The header's place, below any title, or None if the data starts at once.

    It is the row above the data with most known names, then with most words. `expected` are further names.
    """
    wanted = {name_key(name) for name in expected}
    filled = [[cell for cell in row if not is_blank(cell)] for row in rows[:TOP_ROWS]]
    usual_width = median_high(map(len, filled)) if filled else 0
    scores: list[tuple[int, int]] = []
    for place, cells in enumerate(filled):
        words = [cell for cell in cells if isinstance(cell, str) and not is_number(cell)]
        known = sum(_familiarity(word, wanted) for word in words)
        is_narrow = len(cells) == 1 < usual_width  # A title may name a township, or be a date.
        is_data = _has_place(cells) or (not known and len(words) * 2 < len(cells))
        if is_data and not is_narrow:
            if all(len(above) == 1 for above in filled[:place]) and not any(known for known, _ in scores):
                late = _late_header(filled, place, wanted)
                if late:
                    return late
            break
        scores.append((known if not is_narrow or (known > 1 and not is_data) else 0, len(words)))
    return scores.index(max(scores)) if scores else None


def _late_header(rows: Sequence[Sequence[object]], start: int, wanted: Collection[str]) -> int | None:
    """A plain header just under what looked like data, and was a title such as `Twp 23, Rge 17, W4`."""
    for place, cells in enumerate(rows[start + 1 : start + 4], start + 1):
        words = [cell for cell in cells if isinstance(cell, str) and not is_number(cell)]
        is_plain = len(words) == len(cells) and any(_familiarity(word, wanted) > 1 for word in words)
        if is_plain and not _has_place(cells):
            return place
    return None


def _has_place(cells: Sequence[object]) -> bool:
    """In a cell, or in several side by side, which the words of a header may chance to spell."""
    is_header = not any(map(is_number, cells)) and any(_familiarity(str(cell), ()) > 1 for cell in cells)
    has_shape = any(isinstance(cell, str) and WKT.match(cell) for cell in cells)
    return has_shape or any(map(is_place, cells)) or (not is_header and is_place(", ".join(map(str, cells))))


def _familiarity(name: str, wanted: Collection[str]) -> int:
    if name_key(name) in wanted:
        return 4
    role, other_words = role_of(name)
    if not role or len(name.strip()) == 1:
        return int(role in ("x", "y"))
    return 1 if other_words and not stated_in(name).datum else 2


def header_names(top: Sequence[NumberedRow], header: int | None, width: int, notify: Notify) -> list[str]:
    """A name for each of `width` columns, numbered as GDAL does where the header has no cell."""
    if header:
        notify(f"Took row {top[header][0]} as the header, and left out what is above it.")
    names = [] if header is None else [cell_text(cell) or "" for cell in top[header][1][:width]]
    return names + [f"field_{place + 1}" for place in range(len(names), width)]


def title_of(top: Sequence[NumberedRow], header: int | None) -> str:
    return " ".join(cell_text(cell) or "" for _, cells in top[: header or 0] for cell in cells)
