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
from ..legal.cells import TOWNSHIP_IN_TEXT, finest_level, is_of_other_kind, shapes_of
from ..legal.parcel import LEVELS
from ..legal.read import parse
from ..lookup.kinds import mentions
from ..lookup.notes import OK
from ..lookup.results import Results
from ..lookup.text_columns import Segment, TextColumn, named_parcels
from ..survey.parcels import ParcelNumbers
from ..survey.sheets import Ints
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


def _shape(names: ParcelNumbers) -> Ints:
    return names.part * 2 + (names.section > 0)


def _township(names: ParcelNumbers) -> Ints:
    return (names.meridian * 256 + names.township) * 256 + names.range


def _every_row(names: ParcelNumbers) -> Ints:
    return np.arange(names.size, dtype=np.int64)


class _Check(NamedTuple):
    """`doubt` takes a row's canonical text and its cell, which is in a column or is worked out.

    `turns_on` is all of a parcel that decides whether there is a doubt.
    """

    cells: int | Callable[[Rows], Sequence[Any]]
    doubt: Callable[[str, Any], Doubt | None]
    turns_on: Callable[[ParcelNumbers], Ints] = _shape

    def doubts(self, results: Results, column: Sequence[Any]) -> dict[int, Doubt]:
        """One row is tried for all that are like it, and only the rest are made into text."""
        common, names = named_parcels(results.legal)
        codes: dict[str, int] = {}
        cells = np.array([codes.setdefault(cell, len(codes)) for cell in map(str, column)], dtype=np.int64)
        keys = self.turns_on(names) * len(codes) + cells[common]
        _, firsts, kinds = np.unique(keys, return_index=True, return_inverse=True)
        is_open = results.status == OK
        is_open[common] = np.isin(common[firsts], list(self._among(common[firsts], results, column)))[kinds]
        return self._among(np.flatnonzero(is_open), results, column)

    def _among(self, rows: Ints, results: Results, column: Sequence[Any]) -> dict[int, Doubt]:
        legals = TextColumn([Segment(table, codes[rows]) for table, codes in results.legal.segments]).tolist()
        found = ((row, self.doubt(legal, column[row])) for row, legal in zip(rows.tolist(), legals))
        return {row: doubt for row, doubt in found if doubt}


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
            self._checks.append(_Check(columns["province"], _province, _township))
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
        self._checks.append(_Check(legals, _other_land, _every_row))

    def checked(self, results: Results, rows: Rows, origins: list[int] | None) -> Results:
        """`origins` are the rows that results came from, where a row may have given several."""
        if not self._checks:
            return results
        of_row: list[list[str]] = [[] for _ in range(len(rows) if origins else 0)]
        for origin, legal in zip(origins, results.legal.tolist()) if origins else ():
            of_row[origin] += [legal] * bool(legal)  # A row's area is that of all its parcels.
        for check in self._checks:
            column = rows.columns[check.cells] if isinstance(check.cells, int) else check.cells(rows)
            if origins is None:
                doubts = check.doubts(results, column)
            else:
                found = [
                    check.doubt(" + ".join(own), cell) if own else None for own, cell in zip(of_row, column)
                ]
                doubts = {row: one for row, origin in enumerate(origins) if (one := found[origin])}
            for flag in review.in_order(flag for flag, _ in doubts.values()):
                said = {row: sentence for row, (its_flag, sentence) in doubts.items() if its_flag == flag}
                raised = np.isin(np.arange(len(results.status)), list(said))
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
    if named and is_of_other_kind(legal):
        said = mentions.province_conflict(legal, named)
        return (review.CONFLICT, said) if said else None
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
