"""Whether the rest of each row agrees with its result: a province, an area, a column that was not used."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from ..geodesy.units import ACRE_M2, HECTARE_M2
from ..legal import review
from ..legal.agreement import area_doubt, province_conflict
from ..legal.cells import TOWNSHIP_IN_TEXT, finest_level, shapes_of
from ..legal.parcel import LEVELS
from ..legal.read import parse
from ..lookup.results import Results
from .headings import words_of
from .parts import plain_text, tidy_cell
from .source import Source, in_quotes
from .table import Rows

_PROVINCE_NAMES = {
    spelling: province
    for province, spellings in {
        "AB": "ab alta alb alberta",
        "SK": "sk sask saskatchewan",
        "MB": "mb man manitoba",
        "BC": "bc britishcolumbia colombiebritannique cb",
    }.items()
    for spelling in spellings.split()
}
_ACRES_IN = {
    **dict.fromkeys(("ac", "acre", "acres", "acreage"), 1.0),
    **dict.fromkeys(("ha", "hectare", "hectares"), HECTARE_M2 / ACRE_M2),
}
_NO_SECTION = "The row's section is blank, unlike most, so the whole township is given"
_NO_LSD = "The LSD is 0, so the whole section is given"
# A flag and its sentence
Doubt = tuple[str, str]


class _Check(NamedTuple):
    """`doubt` takes a row's canonical text and its cell, which is in a column or is worked out."""

    cells: int | Callable[[Rows], Sequence[Any]]
    doubt: Callable[[str, Any], Doubt | None]


def province_named(cell: str) -> str:
    return _PROVINCE_NAMES.get("".join(words_of(cell)), "")


def area_unit(heading: str) -> float:
    """The acres in the unit that a heading names, or 0. `$/Acre` is no area."""
    if re.search("[$%/]", heading):
        return 0.0
    units = {_ACRES_IN[word] for word in words_of(heading) if word in _ACRES_IN}
    return units.pop() if len(units) == 1 else 0.0


@lru_cache(maxsize=4096)
def number_in(cell: str) -> float:
    """A positive area, or 0."""
    digits = re.sub(r"(?i)\s|ac(?:res?)?\.?$|ha$|,(?=\d{3}(?:\.|$))", "", cell).replace(",", ".")
    try:
        return float(digits) if 0 < float(digits) < math.inf else 0.0
    except ValueError:
        return 0.0


class Agreement:
    """The checks that a source's evidence allows. `first` are the rows that show what is usual."""

    def __init__(self, source: Source, names: Sequence[str], first: Rows) -> None:
        columns = source.all_columns
        self._checks = [
            _Check(place, _unused(in_quotes(names, place), place, level, source))
            for place, level in source.unused
        ]
        if "province" in columns:
            self._checks.append(_Check(columns["province"], _province))
        if "area" in columns:
            unit = area_unit(names[columns["area"]])
            self._checks.append(_Check(columns["area"], lambda legal, cell: _area(legal, cell, unit)))
        if "section" in columns:
            sections = first.columns[columns["section"]]
            if 2 * sum(bool(tidy_cell(cell)) for cell in sections) >= len(sections):
                self._checks.append(_Check(columns["section"], _blank_section))
        if "lsd" in columns:
            self._checks.append(_Check(columns["lsd"], _zero_lsd))

    def compare_with(self, legals: Callable[[Rows], Sequence[str | None]]) -> None:
        """`legals` reads the columns that give each row's land a second time."""
        self._checks.append(_Check(legals, _other_land))

    def checked(self, results: Results, rows: Rows, origins: list[int] | None) -> Results:
        """`origins` are the rows that results came from, where a row may have given several."""
        if not self._checks:
            return results
        legals = results.legal.tolist()
        if origins is not None:  # A row's area is that of all its parcels.
            of_row: list[list[str]] = [[] for _ in range(len(rows))]
            for origin, legal in zip(origins, legals):
                of_row[origin] += [legal] * bool(legal)
            legals = list(map(" + ".join, of_row))
        for cells, doubt in self._checks:
            column = rows.columns[cells] if isinstance(cells, int) else cells(rows)
            found = [doubt(legal, cell) if legal else None for legal, cell in zip(legals, column)]
            found = found if origins is None else [found[origin] for origin in origins]
            doubts = {row: one for row, one in enumerate(found) if one}
            for flag in review.in_order(flag for flag, _ in doubts.values()):
                said = {row: sentence for row, (its_flag, sentence) in doubts.items() if its_flag == flag}
                raised = np.isin(np.arange(len(found)), list(said))
                results = results.with_note(raised, list(said.values()), flag)
        return results


def _unused(named: str, place: int, level: str, source: Source) -> Callable[[str, Any], Doubt | None]:
    said = f"The column {named} may be a part of the place, and was not used"
    if place in source.columns.values():
        said = f"The heading {named} speaks of minutes and seconds, but decimal degrees were read"

    def doubt(legal: str, cell: Any) -> Doubt | None:
        is_fine_enough = level and all(
            LEVELS.index(finest_level(parcel)) >= LEVELS.index(level) for parcel in shapes_of(legal)
        )
        return (review.UNREAD, said) if tidy_cell(cell) and not is_fine_enough else None

    return doubt


def _other_land(legal: str, other: str | None) -> Doubt | None:
    if not other or other == legal:
        return None
    return review.CONFLICT, f"The row also says {other}, which does not agree with {legal}"


def _province(legal: str, cell: Any) -> Doubt | None:
    named = _province_of_cell(cell)
    if not named or not any(_is_elsewhere(township, named) for township in TOWNSHIP_IN_TEXT.findall(legal)):
        return None
    return review.CONFLICT, province_conflict(parse(legal).parcels, [named])


def _area(legal: str, cell: Any, unit: float) -> Doubt | None:
    acres = number_in(plain_text(cell)) * unit
    shapes = shapes_of(legal)
    found = _area_doubt(shapes, acres) if acres and shapes else None
    return found and (found[0], found[1].replace("The text", "The row"))


def _blank_section(legal: str, cell: Any) -> Doubt | None:
    is_township = not tidy_cell(cell) and any(parcel.section is None for parcel in shapes_of(legal))
    return (review.ASSUMED, _NO_SECTION) if is_township else None


def _zero_lsd(legal: str, cell: Any) -> Doubt | None:
    is_zero = not tidy_cell(cell) and plain_text(cell).startswith("0")
    return (
        (review.PORTION, _NO_LSD)
        if is_zero and any(parcel.level == "section" for parcel in shapes_of(legal))
        else None
    )


# A column holds few townships, and few shapes of parcel, so each is read once.
_province_of_cell = lru_cache(maxsize=256)(lambda cell: province_named(plain_text(cell)))
_area_doubt = lru_cache(maxsize=4096)(lambda shapes, acres: area_doubt(shapes, [acres]))


@lru_cache(maxsize=65_536)
def _is_elsewhere(township: str, province: str) -> bool:
    return bool(province_conflict(parse(f"1-{township}").parcels, [province]))
