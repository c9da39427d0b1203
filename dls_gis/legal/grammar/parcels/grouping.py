"""Which fields belong together, when one passage names several parcels.

A level written once holds for all. The highest level written more than once divides the passage, and each
piece is then grouped in the same way.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from ....errors import AmbiguousError
from ...review import ASSUMED
from ..context import is_put_elsewhere
from ..model import Field, Gap, Level, Reading, ambiguous

_TIERS = ((Level.MERIDIAN,), (Level.RANGE, Level.TOWNSHIP), (Level.SECTION,))


@dataclass
class Group:
    """One field at most for each level from the section up, and the parts and LSDs within."""

    whole: dict[Level, Field]
    within: list[Field]


def group_fields(fields: list[Field], reading: Reading) -> Iterator[Group]:
    return _group(fields, {}, reading)


def _group(fields: list[Field], inherited: dict[Level, Field], reading: Reading) -> Iterator[Group]:
    shared: dict[Level, Field] = {}
    for tier in _TIERS:
        found = {level: [field for field in fields if field.level is level] for level in tier}
        shared.update({level: same[0] for level, same in found.items() if len(same) == 1})
        divider = next((level for level in tier if len(found[level]) > 1), None)
        if divider:
            rest = [field for field in fields if field.level not in shared]
            for piece in _divide(rest, divider, reading):
                own = _share(shared, piece, found[divider][0], reading)
                yield from _group(piece, {**inherited, **own}, reading)
            return
    yield Group({**inherited, **shared}, _within(fields, reading))


def _share(
    shared: dict[Level, Field], piece: list[Field], first: Field, reading: Reading
) -> dict[Level, Field]:
    """What a piece takes of the fields written once. One that closed an earlier parcel is borrowed."""
    own = {}
    for level, field in shared.items():
        is_borrowed = first.start < field.start < piece[0].start
        if is_borrowed and level is Level.MERIDIAN and first.level is not Level.SECTION:
            continue
        if is_borrowed and first.level is Level.SECTION:
            quoted = reading.quote(piece[0].start, piece[-1].end)
            is_listed = piece[0].gap in (Gap.AND, Gap.COMMA, Gap.SEMICOLON) and len(piece) > 1
            is_bare = piece[0].gap is not Gap.AND and not piece[-1].is_explicit
            is_listed &= not (is_bare and piece[-1].end == len(reading.text))  # it may be cut short: , NW 1
            is_listed &= not is_put_elsewhere(reading.capitals, piece[-1].end)
            reading.note(f"{quoted} is taken to be in the township before it", "" if is_listed else ASSUMED)
        elif level is Level.MERIDIAN and first.level is Level.RANGE and field.start > piece[-1].end + 1:
            reading.note("A meridian written once is taken to hold for the parcels before it")
        own[level] = field
    return own


def _within(fields: list[Field], reading: Reading) -> list[Field]:
    """The parts and LSDs of one section, which must stand together and be bound to it."""
    places = [place for place, field in enumerate(fields) if field.level < Level.SECTION]
    within = [fields[place] for place in places]
    if not within:
        return within
    if places[-1] - places[0] >= len(places):
        if [field.level for field in within] not in ([Level.PART, Level.LSD], [Level.LSD, Level.PART]):
            raise _unclear(fields, reading)
        within.sort(key=lambda field: -field.level)  # SW 16-23-17-W4 (LSD 4)
        within[1].gap = Gap.OF
        return within
    is_leading = places[0] == 0 and len(places) < len(fields)
    bond = fields[places[-1] + 1] if is_leading else within[0]
    if bond.gap in (Gap.AND, Gap.TO) and len(places) < len(fields):
        raise _unclear(fields, reading)
    if is_leading and bond.gap is not Gap.DASH and len(within) > 1:
        last, before = within[-1], within[-2]
        if last.gap is Gap.DASH and {last.name, before.name} <= {"NE", "NW", "SE", "SW"}:
            raise ambiguous(
                f"{before.name} and {last.name}",
                f"{before.name} of {last.name}",
                span=(before.end, last.start),
                words=("and", "of"),
            )
    return within


def _divide(fields: list[Field], divider: Level, reading: Reading) -> Iterator[list[Field]]:
    places = [place for place, field in enumerate(fields) if field.level is divider]
    lead, trail = fields[: places[0]], fields[places[-1] + 1 :]
    # Townships and ranges alone do not show which way the smaller levels run.
    leads = any(field.level <= Level.SECTION for field in lead)
    trails = any(field.level <= Level.SECTION for field in trail)
    start = 0
    for this, following in zip(places, places[1:]):
        between = fields[this + 1 : following + 1]
        if leads and not trail:
            expected: int | None = 0
        elif trails and not lead:
            expected = len(between) - 1
        elif lead:
            expected = next((at for at, field in enumerate(between) if field.level is lead[0].level), None)
        else:
            expected = None
        cut = _cut(between, expected, fields[0].level)
        if cut is None:
            raise _unclear(fields[this : following + 1], reading)
        yield fields[start : this + 1 + cut]
        start = this + 1 + cut
    yield fields[start:]


def _cut(between: list[Field], expected: int | None, opening: Level) -> int | None:
    """Where the next parcel starts, among the fields after one divider and up to the next."""
    gaps = [field.gap for field in between]
    loosest = max(gaps)
    if len(between) == 1:
        return 0 if loosest >= Gap.SLASH or between[0].level is Level.SECTION else None
    is_unique = gaps.count(loosest) == 1
    if is_unique and loosest >= Gap.SEMICOLON:
        return gaps.index(loosest)
    if expected is not None:
        is_parallel = between[expected].level is opening and gaps[expected] >= Gap.SPACED_DASH
        if gaps[expected] >= Gap.SLASH or gaps[expected] is loosest or is_parallel:
            return expected
    if is_unique and loosest >= Gap.SLASH:
        return gaps.index(loosest)
    ends = (gaps[0], gaps[-1])
    if between[-1].level is Level.SECTION and min(ends) <= Gap.SPACE < max(ends):
        return 0 if ends[0] > ends[1] else len(between) - 1
    return None


def _unclear(fields: list[Field], reading: Reading) -> AmbiguousError:
    quoted = reading.quote(fields[0].start, fields[-1].end)
    return AmbiguousError(
        f"{quoted} could be one parcel or several, grouped in more than one way: "
        "write each in full, with semicolons between"
    )
