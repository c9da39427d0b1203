"""Which number is which, in a run of numbers such as `1, 2 and 8 of 16-23-17`.

Every order that the punctuation and the neighbours allow is tried. Those within the survey's limits are
kept, and of those the least strained. If two remain, the text is refused with both named.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from ...errors import IncompleteError, InvalidError
from ..limits import MAX_PARCELS
from ..parcel import LAST_RANGE, LAST_TOWNSHIP, QUARTERS, quarter_of_lsd
from ..review import ASSUMED
from .model import Field, Gap, Kind, Level, Number, Reading, Token, Tokens, ambiguous

_PART, LSD, SECTION, TOWNSHIP, RANGE, MERIDIAN = Level
LAST = {LSD: 16, SECTION: 36, TOWNSHIP: LAST_TOWNSHIP, RANGE: LAST_RANGE, MERIDIAN: 7}
_SMALLEST_FIRST = (LSD, SECTION, TOWNSHIP, RANGE, MERIDIAN)
_RANGE_FIRST = (RANGE, TOWNSHIP, SECTION, LSD)
_TOWNSHIP_FIRST = (TOWNSHIP, RANGE, SECTION, LSD)
_ALBERTA_MERIDIANS = ("4", "5", "6")
_LISTING = (Gap.SLASH, Gap.COMMA, Gap.LINE, Gap.TO, Gap.AND, Gap.SEMICOLON)
_DASHES = (Gap.DASH, Gap.SPACED_DASH)


@dataclass
class Run:
    """Numbers side by side, of which only the first may have a label, and what is around them."""

    numbers: list[Token]
    before: Token
    after: Token
    labels: frozenset[Level]  # every level that has a label in the same passage
    is_meridian_next: bool
    is_meridian_first: bool
    is_last: bool
    is_whole_text: bool

    @property
    def label(self) -> Level | None:
        return self.numbers[0].label

    @property
    def is_after_part(self) -> bool:
        return self.before.kind is Kind.PART and self.numbers[0].gap <= Gap.LINE


@dataclass
class _Order:
    """The levels of a run's last numbers. Any numbers before them are listed at the first of those levels."""

    levels: Sequence[Level]
    strain: int = 0
    note: str = ""
    flag: str = ""
    numbers: list[Token] = field(default_factory=list)

    def leveled(self) -> Iterator[tuple[Level, Token]]:
        listed = len(self.numbers) - len(self.levels)
        return zip([self.levels[0]] * listed + list(self.levels), self.numbers)

    def fits(self) -> bool:
        return all(1 <= token.value <= LAST[level] for level, token in self.leveled())

    def written_meridian(self) -> str:
        return next((f"W{token.value}" for level, token in self.leveled() if level is MERIDIAN), "")


def span_of(level: Level, first: int, last: int) -> tuple[Number, ...]:
    if not 1 <= first < last <= LAST[level]:
        raise InvalidError(
            f"{level.noun} {first} to {last} is no run: write it rising, within 1 to {LAST[level]}"
        )
    return tuple(Number(value) for value in range(first, last + 1))


def read_fields(tokens: Tokens, reading: Reading) -> tuple[list[Field], Tokens]:
    """The fields of a passage, and the tokens that gave them."""
    fields: list[Field] = []
    used = Tokens()
    labels = frozenset(token.label for token in tokens if token.label)
    place, has_range = 0, False
    while place < len(tokens):
        token, before, end = tokens[place], tokens.at(place - 1), place + 1
        if token.kind is Kind.NUMBER:
            end = _run_end(tokens, place)
            run = Run(
                tokens[place:end],
                before,
                tokens.at(end),
                labels,
                is_meridian_next=_is_meridian_next(tokens, place, end),
                is_meridian_first=before.kind is Kind.MERIDIAN and not has_range,
                is_last=end == len(tokens),
                is_whole_text=token.start == 0 and tokens[end - 1].end == len(reading.text),
            )
            found = _before_quarter(run, tokens.at(end + 1), reading) or _read_run(run, reading) or []
            has_range |= not run.is_meridian_first and any(each.level is RANGE for each in found)
            used += run.numbers if found else []
        else:
            level = _PART if token.kind is Kind.PART else MERIDIAN
            found = [*token.fields] or [Field(level, token.gap, token.meaning, (), token.start, token.end)]
            used.append(token)
        if fields and found and token.gap is Gap.TO:
            reading.note('Only the parcels at each end of "to" are given, not the land between them')
        fields += found
        place = end
    return fields, used


def _run_end(tokens: Tokens, start: int) -> int:
    """A run ends at a label, and between two chains of numbers that each belong to a parcel of their own."""
    first = tokens[start]
    is_after_part = tokens.at(start - 1).kind is Kind.PART
    chain = 1
    end = start + 1
    while (token := tokens.at(end)).kind is Kind.NUMBER and not token.label:
        if token.gap is not Gap.DASH:
            ahead = tokens.count_numbers(end)
            is_whole = chain >= 3 and (ahead >= 3 or token.gap >= Gap.TO)
            is_lsd_pair = chain == 2 and ahead in (2, 4) and token.gap >= Gap.SLASH and not first.label
            is_lsd_next = ahead == 4 and token.gap >= Gap.COMMA
            is_section_next = ahead == 3 and token.gap is Gap.SEMICOLON
            is_schedule = token.follows_colon and first.label in (Level.TOWNSHIP, Level.RANGE)
            if is_whole or is_lsd_pair or is_schedule or (is_after_part and (is_lsd_next or is_section_next)):
                break
        chain = chain + 1 if token.gap is Gap.DASH else 1
        end += 1
    return end


def _is_meridian_next(tokens: Tokens, start: int, end: int) -> bool:
    """Whether a meridian follows the run, or follows the next few runs of the same shape."""
    length = end - start
    for _ in range(20):
        if tokens.at(end).kind is Kind.MERIDIAN:
            return True
        if length < 3 or tokens.count_numbers(end) != length:
            break
        end += length
    return False


def _before_quarter(run: Run, beyond: Token, reading: Reading) -> list[Field] | None:
    """The 9 of `9-NE-17-112-7-W4`, and the 16 of `16 and NE 17-23-17-W4`."""
    numbers, part = run.numbers, run.after
    is_list = all(token.gap in (Gap.AND, Gap.COMMA, Gap.SLASH) for token in numbers[1:])
    if run.label or run.is_after_part or part.kind is not Kind.PART or not is_list:
        return None
    if beyond.kind is not Kind.NUMBER or beyond.label not in (None, SECTION) or beyond.gap > Gap.SPACE:
        return None
    values = tuple(Number(token.value, token.letter) for token in numbers)
    if part.gap is Gap.AND and all(1 <= number.value <= LAST[SECTION] for number in values):
        level = SECTION
    elif part.gap <= Gap.SPACE and part.meaning in QUARTERS:
        level = LSD
        if not all(1 <= number.value <= LAST[level] for number in values):
            return None
        if part.gap > Gap.OF and any(quarter_of_lsd(number.value) != part.meaning for number in values):
            return None  # a row number
    else:
        return None
    is_chained = part.gap in (Gap.DASH, Gap.OF, Gap.AND) or len(values) > 1
    reading.note(
        f"The unlabelled {values[0]} is read as {level.noun} {values[0]}", "" if is_chained else ASSUMED
    )
    return [Field(level, numbers[0].gap, "", values, numbers[0].start, numbers[-1].end, is_explicit=False)]


def _read_run(run: Run, reading: Reading) -> list[Field] | None:
    """The fields that a run gives, or None if its numbers are not land numbers."""
    orders = [*_smallest_first(run), *_meridian_first(run)]
    for order in orders:
        order.numbers = run.numbers
        # Only a township is padded to three digits.
        order.strain += 2 * any(
            len(t.text) == 3 == t.end - t.start and lv is not TOWNSHIP for lv, t in order.leveled()
        )
    fitting = [order for order in orders if order.fits()]
    if not fitting:
        return _read_misfit(run, orders, reading)
    least = min(order.strain for order in fitting)
    best = [order for order in fitting if order.strain == least]
    if len(best) > 1 and not (run.is_meridian_next or run.is_meridian_first):
        best = _settle(best, reading)
    elif best[0].levels[-1] is MERIDIAN and best[0].levels[0] is SECTION:
        reading.shows.add("bare")
    elif best[0].levels[0] is LSD and not run.label:
        reading.shows.add("lsds")
    if len(best) > 1:
        raise ambiguous(*(_name(order, run) for order in best))
    if best[0].note:
        reading.note(best[0].note, best[0].flag)
    return _fields(best[0], run, reading)


def _smallest_first(run: Run) -> Iterator[_Order]:
    starts = [run.label] if run.label else [SECTION, LSD] if run.is_after_part else [TOWNSHIP, SECTION, LSD]
    for start in starts:
        onward = _SMALLEST_FIRST[_SMALLEST_FIRST.index(start) :]
        for count in range(1, min(len(onward), len(run.numbers)) + 1):
            levels = onward[:count]
            strains = (_punctuation_strain(run, levels), _ending_strain(run, levels))
            if strains[0] is not None and strains[1] is not None:
                is_quartered_lsd = run.is_after_part and not run.label and start is LSD
                yield _Order(
                    levels,
                    strains[0] + strains[1] + (is_quartered_lsd and count < 4 + (not run.is_meridian_next)),
                )


def _punctuation_strain(run: Run, levels: Sequence[Level]) -> int | None:
    """How hard it is to read the gaps as a list and then steps from level to level. None is impossible."""
    gaps = [token.gap for token in run.numbers[1:]]
    cut = len(run.numbers) - len(levels)
    listing, steps = gaps[:cut], gaps[cut:]
    if Gap.NONE in gaps or Gap.AND in steps or Gap.TO in steps:
        return None
    may_span = bool(run.label) and not (steps and steps[0] in _DASHES)
    may_space = run.numbers[0].is_plural and not (steps and steps[0] is Gap.SPACE)
    for gap, next_gap in zip(listing, [*listing[1:], None]):
        is_span = gap in _DASHES and may_span and next_gap not in _DASHES
        if gap not in _LISTING and not is_span and not (gap is Gap.SPACE and may_space):
            return None
    is_chain = len(levels) >= 3 and all(gap is Gap.DASH for gap in steps[-2:])
    if run.labels.intersection(levels[1:]) and not (is_chain or (len(levels) > 2 and run.is_meridian_next)):
        return None
    if steps and steps[-1] > Gap.SPACE and levels[-1] >= RANGE and not (run.is_meridian_next or run.is_last):
        return None
    if levels[-1] is RANGE and len(steps) > 1 and steps[-1] >= Gap.SLASH and steps[-2] is Gap.DASH:
        return None  # 16-23-17/18 is no LSD
    means_two_things = bool(set(listing) & set(steps))
    lists_townships = bool(listing) and levels[0] is TOWNSHIP and not run.label
    return means_two_things + lists_townships + any(gap in _DASHES for gap in listing)


def _ending_strain(run: Run, levels: Sequence[Level]) -> int | None:
    """How well the run's last level suits what follows it. None is impossible."""
    end, count = levels[-1], len(levels)
    if end is MERIDIAN:
        before, last = run.numbers[-2:] if count >= 3 else run.numbers[:1] * 2
        is_attached = (last.gap <= Gap.SPACE or last.gap is before.gap) and not last.opens_bracket
        is_possible = count >= 3 and is_attached and not run.is_meridian_next
        return int(count == 5 and run.numbers[-1].text.startswith("0")) if is_possible else None
    if end is RANGE:
        if (
            count == 4
            and run.after.kind is Kind.PART
            and run.after.gap is run.numbers[-1].gap
            and not run.label
        ):
            return None  # a quarter last shows that the meridian is first
        is_township = count == 2 and (run.is_meridian_next or run.is_whole_text)
        return 0 if run.label or count >= 3 or is_township else None
    if run.after.label == end + 1 and run.after.gap <= Gap.LINE:
        return 0
    if count == 1 and (run.label or (run.is_after_part and end is SECTION)):
        return int(len(run.numbers) > 1 and end + 1 not in run.labels)
    is_scheduled = run.before.kind is Kind.MERIDIAN and run.numbers[0].follows_colon
    if (
        count == 1
        and end is SECTION
        and (TOWNSHIP in run.labels or is_scheduled)
        and SECTION not in run.labels
    ):
        return 1
    is_lsd_pair = tuple(levels) == (LSD, SECTION) and not run.is_meridian_next
    return (
        1
        if is_lsd_pair and (run.label or (run.after.kind is Kind.NUMBER and not run.is_after_part))
        else None
    )


def _meridian_first(run: Run) -> Iterator[_Order]:
    count = len(run.numbers)
    gaps = {token.gap for token in run.numbers[1:]}
    if run.labels or run.is_after_part or run.is_meridian_next or gaps & {Gap.AND, Gap.TO, Gap.OF, Gap.NONE}:
        return
    has_quarter = run.after.kind is Kind.PART and run.after.gap <= Gap.COMMA
    if run.is_meridian_first and 2 <= count <= 4:
        strain = -1 if has_quarter or run.numbers[0].gap is Gap.DASH else 0
        yield _Order(_RANGE_FIRST[:count], strain)
        yield _Order(_TOWNSHIP_FIRST[:count], strain)
    elif run.numbers[0].text in _ALBERTA_MERIDIANS and count in (4, 5):
        note = (
            ""
            if len(run.numbers[2].text) == 3
            else "The numbers are read as meridian, range, township, section"
        )
        yield _Order((MERIDIAN, *_RANGE_FIRST[: count - 1]), int(count == 5), note)
        if has_quarter or len(run.numbers[1].text) == 3:
            yield _Order(
                (MERIDIAN, *_TOWNSHIP_FIRST[: count - 1]), 1, "The township is read before the range"
            )


def _settle(orders: list[_Order], reading: Reading) -> list[_Order]:
    """Whether the last number is a meridian: by the column's habit, or else by the caller's giving one."""
    reading.shows.add("undecided")
    closed = [order for order in orders if order.levels[-1] is MERIDIAN]
    if reading.habits.ends_in_meridian and len(closed) == 1 and closed[0].levels[0] is SECTION:
        closed[0].note = "The last number is read as the meridian, as in the rest of the column"
        return closed
    lacking = [order for order in orders if not order.written_meridian()]
    is_rival = any(order.written_meridian()[1] == str(reading.meridian)[1] for order in closed)
    if not reading.meridian or len(lacking) != 1 or (is_rival and not reading.habits.omits_meridian):
        return orders
    nouns = ", ".join(level.noun for level in lacking[0].levels)
    lacking[0].note = f"The numbers are read as {nouns}, with no meridian"
    lacking[0].flag = "" if reading.habits.omits_meridian else ASSUMED
    return lacking


def _read_misfit(run: Run, orders: list[_Order], reading: Reading) -> list[Field] | None:
    """No order fits. Numbers that are plainly meant as land are refused, and others passed over."""
    numbers = run.numbers
    quoted = reading.quote(numbers[0].start, numbers[-1].end)
    if not run.label and not run.is_after_part:
        chain = next((at for at, token in enumerate(numbers[1:]) if token.gap is Gap.DASH), 0)
        if chain and len(numbers) - chain >= 3 and numbers[chain].gap not in (Gap.AND, Gap.TO, Gap.OF):
            run.numbers = numbers[chain:]  # a row number, then the description
            return _read_run(run, reading)
        is_dashed_on = run.is_meridian_first and len(numbers) > 2
        if not (run.is_meridian_next or is_dashed_on):
            if len(numbers) in (4, 5) and orders and all(0 <= token.value < 1000 for token in numbers):
                reading.refusals.append(InvalidError(f"{quoted} is beyond the survey's limits in any order"))
            return None
    tail = next((at for at in range(len(numbers) - 1, 0, -1) if numbers[at].gap is not Gap.DASH), 0)
    is_set_off = Gap.SPACED_DASH <= numbers[tail].gap <= Gap.LINE and run.is_last
    if is_set_off and 0 < tail < 6 and (tail >= 3 or not orders):
        run.numbers = numbers[:tail]  # the description, then some other figure
        return _read_run(run, reading)
    if orders:
        order = min(orders, key=lambda order: (order.strain, -len(order.levels)))
        level, token = next((lv, t) for lv, t in order.leveled() if not 1 <= t.value <= LAST[lv])
        written = token.value if token.value >= 0 else token.text[:12]
        raise InvalidError(f"There is no {level.noun} {written}: they run from 1 to {LAST[level]}")
    if run.label is SECTION and len(numbers) == 4 and numbers[0].value <= LAST[LSD]:
        first, second = numbers[0].value, numbers[1].value
        raise ambiguous(f"sections {first} to {second}", f"LSD {first} of section {second}")
    start = run.label or (SECTION if run.is_after_part else TOWNSHIP)
    if len(numbers) <= RANGE - start:
        wanted = ", ".join(level.noun for level in _SMALLEST_FIRST if start <= level <= RANGE)
        raise IncompleteError(f"A number is missing: {quoted} should give {wanted}")
    raise InvalidError(f"The numbers {quoted} do not fit LSD, section, township and range: label them")


def _fields(order: _Order, run: Run, reading: Reading) -> list[Field]:
    fields: list[Field] = []
    listed: list[Number] = []
    first = run.numbers[0]
    for level, token in order.leveled():
        if fields and level is fields[-1].level:
            if token.gap is Gap.TO or token.gap in _DASHES:
                if token.gap is not Gap.TO and not first.is_plural:
                    reading.note(f"{listed[-1]}-{token.value} is read as a run of {level.noun}s")
                listed += span_of(level, listed[-1].value, token.value)[1:-1]
                del listed[MAX_PARCELS + 1 :]
            listed.append(Number(token.value, token.letter))
            fields[0].end = token.end
            continue
        number = Number(token.value, token.letter)
        listed += [] if fields else [number]
        name = str(token.value) if level is MERIDIAN else ""
        fields.append(Field(level, token.gap, name, (number,), token.start, token.end, bool(token.label)))
    fields[0].numbers, fields[0].is_plural = tuple(listed), first.is_plural
    _check_doubtful(fields, run, reading)
    return fields


def _check_doubtful(fields: list[Field], run: Run, reading: Reading) -> None:
    """Flag an unlabelled number that a different separator sets off from the rest."""
    first = fields[0]
    if fields[-1].level is MERIDIAN and len(fields) > 2 and fields[-1].gap > fields[-2].gap:
        reading.assume(f"The {fields[-1].name} that stands apart is read as the meridian")
    if run.label or first.level > SECTION:
        return
    number = first.numbers[0]
    is_set_off = len(fields) > 3 and fields[1].gap >= Gap.SPACED_DASH and fields[2].gap is Gap.DASH
    if first.level is LSD and is_set_off and run.is_after_part:
        part = run.before.meaning
        raise ambiguous(f"the {part} of LSD {number}", f"the {part} of section {fields[1].numbers[0]}")
    has_part = run.is_after_part or (
        run.after.kind is Kind.PART and run.after.gap <= Gap.SPACE and first.level is SECTION
    )
    last = fields[-1].numbers[0].value
    if first.level is LSD and run.is_after_part and run.after.meaning == "W" and 2 <= last <= 6:
        raise ambiguous(f"in range {last} W1", f"west of meridian {last}")
    is_uneven = first.level is LSD and len({each.gap for each in fields[1:4]}) > 1
    if is_uneven or (not has_part and (len(fields) == 1 or fields[1].gap > fields[-1].gap)):
        reading.assume(f"The unlabelled {number} is read as {first.level.noun} {number}")


def _name(order: _Order, run: Run) -> str:
    numbers: dict[Level, list[str]] = {}
    for level, token in order.leveled():
        numbers.setdefault(level, []).append(f"{token.value}{token.letter}")
    smallest = min(numbers)
    chain = "-".join(" and ".join(numbers[level][:4]) for level in sorted(numbers) if level is not MERIDIAN)
    neighbour = run.after if run.is_meridian_next else run.before
    meridian = order.written_meridian() or (neighbour.meaning if neighbour.kind is Kind.MERIDIAN else "")
    noun = smallest.noun + "s" * (len(numbers[smallest]) > 1)
    if RANGE not in numbers:
        return f"{noun} {chain}"
    return f"{noun} {chain}-{meridian}" if meridian else f"{noun} {chain} with no meridian"
