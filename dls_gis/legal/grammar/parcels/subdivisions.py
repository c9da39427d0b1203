"""What lies within one section: "of" nests, "and" adds, and a quarter beside an LSD may only repeat it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ....errors import InvalidError
from ...limits import MAX_NESTED_PARTS
from ...parcel import PARTS, QUARTERS, quarter_of_lsd, snake_place
from ..model import Field, Gap, Level, Number, Reading, ambiguous

_OPPOSITE_HALVES = ({"N2", "S2"}, {"E2", "W2"})


class Subdivision(NamedTuple):
    parts: tuple[str, ...] = ()
    lsd: Number | None = None


def read_subdivisions(fields: list[Field], reading: Reading) -> list[Subdivision]:
    """The pieces that a section's parts and LSDs name. With none, the whole section."""
    if not fields:
        return [Subdivision()]
    is_list = any(field.gap is Gap.AND for field in fields[1:])
    terms = [[fields[0]]]
    for place, field in enumerate(fields[1:], 1):
        is_chained = all(later.gap is Gap.DASH for later in fields[place : place + 2])
        if _adds(fields[place - 1], field, is_list, is_chained):
            terms.append([])
        terms[-1].append(field)
    _check_reach(terms, reading)
    return [subdivision for term in terms for subdivision in _nested(term, reading)]


def _name(field: Field) -> str:
    return field.name or f"LSD {field.numbers[0]}"


def _holds(part: Field, lsds: Field) -> bool:
    east, west, south, north = PARTS[part.name]
    places = (snake_place(number.value, 4) for number in lsds.numbers)
    return all(east <= column / 4 < west and south <= row / 4 < north for row, column in places)


def _adds(first: Field, second: Field, is_list: bool, is_chained: bool) -> bool:
    """Whether the second is more land, and not the land that holds the first."""
    gap = second.gap
    if gap >= Gap.TO or first.level is second.level is Level.LSD:
        return True
    if gap is Gap.OF:
        return False
    is_listed = gap >= Gap.SLASH
    if Level.LSD in (first.level, second.level):
        part, lsds = (first, second) if second.level is Level.LSD else (second, first)
        if not is_listed or (_holds(part, lsds) and part.name in QUARTERS):
            return False
        if is_list or part is second:
            return True
    elif is_listed:
        if first.name in QUARTERS or is_list or {first.name, second.name} in _OPPOSITE_HALVES:
            return True
    elif (gap is Gap.DASH and is_chained) or (
        first.name not in QUARTERS and {first.name, second.name} not in _OPPOSITE_HALVES
    ):
        return False
    raise ambiguous(
        f"{_name(first)} and {_name(second)}",
        f"{_name(first)} of {_name(second)}",
        span=(first.end, second.start),
        words=("and", "of"),
    )


def _check_reach(terms: list[list[Field]], reading: Reading) -> None:
    """In `NE and NW of LSD 4`, the "of" may reach back over the "and"."""
    for before, after in zip(terms, terms[1:]):
        if (
            after[0].gap is Gap.SEMICOLON
            or len(before) == len(after)
            or Level.LSD in (before[0].level, after[0].level)
        ):
            continue
        whole = " of ".join(map(_name, before)) + " and " + " of ".join(map(_name, after))
        names = {before[0].name, after[0].name}
        if len(before) == 1 and (names <= set(QUARTERS) or names in _OPPOSITE_HALVES):
            raise ambiguous(whole, f"both {before[0].name} and {after[0].name} of {_name(after[1])}")
        reading.note(f'Each "of" is read as reaching no further than "and": {whole}')


def _nested(term: list[Field], reading: Reading) -> Iterator[Subdivision]:
    if len(term) > MAX_NESTED_PARTS + 1:
        raise InvalidError(f"Parts may be nested {MAX_NESTED_PARTS} deep at most")
    places = [place for place, field in enumerate(term) if field.level is Level.LSD]
    if not places:
        yield Subdivision(tuple(field.name for field in term))
        return
    if len(places) > 1:
        raise ambiguous(f"{_name(term[places[0]])} alone", f"{_name(term[places[1]])} as well")
    inner, lsds, outer = term[: places[0]], term[places[0]], term[places[0] + 1 :]
    for number in lsds.numbers:
        if not 1 <= number.value <= 16:
            raise InvalidError(f"There is no LSD {number.value}: they run from 1 to 16")
    for part in outer:
        if not _holds(part, lsds):
            lies = ", ".join(
                f"LSD {n} lies in the {quarter_of_lsd(n.value)} quarter" for n in lsds.numbers[:4]
            )
            raise InvalidError(f"{lies}, and the text says {part.name}: check which is meant")
    if inner and inner[-1].name in QUARTERS and lsds.gap not in (Gap.OF, Gap.DASH):
        if lsds.is_explicit and _holds(inner[-1], lsds):
            reading.note(
                f"{inner.pop().name} is read as the quarter that holds {_name(lsds)}, not as a part of it"
            )
        else:
            reading.assume(f"{inner[-1].name} is read as a quarter of {_name(lsds)}")
    if inner and len(lsds.numbers) > 1 and not lsds.is_plural:
        reading.assume(f"{inner[0].name} is read as applying to each LSD listed")
    for number in lsds.numbers:
        yield Subdivision(tuple(field.name for field in inner), number)
