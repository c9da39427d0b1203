"""Which number is which, in a run of numbers such as `1, 2 and 8 of 16-23-17`.

Every order that the punctuation and the neighbours allow is tried. Those within the survey's limits are
kept, and of those the least strained. If two remain, the text is refused with both named.
"""

from __future__ import annotations

from ....errors import IncompleteError, InvalidError
from ...limits import MAX_PARCELS
from ...parcel import QUARTERS, quarter_of_lsd
from ...review import ASSUMED
from ..model import Field, Gap, Level, Number, Reading, ambiguous
from ..tokens import Chain, Kind, Token
from .orders import (
    DASHES,
    LSD,
    MERIDIAN,
    PART,
    RANGE,
    SECTION,
    SMALLEST_FIRST,
    TOWNSHIP,
    Order,
    Run,
    orders_of,
)

_MOST_SHARING_MERIDIAN = 20
_LABELS = dict(zip(SMALLEST_FIRST, ("LSD ", "Sec ", "Twp ", "Rge ", "W")))


def read_fields(tokens: list[Token], reading: Reading) -> tuple[list[Field], list[Token]]:
    """The fields of a passage, and the tokens that gave them."""
    fields: list[Field] = []
    used: list[Token] = []
    labels = frozenset(token.label for token in tokens if token.label)
    has_range = False
    token = next(iter(Chain(tokens)))
    while token.kind is not Kind.END:
        if token.kind is Kind.NUMBER:
            numbers = _run_from(token)
            run = Run(
                numbers,
                token.previous,
                numbers[-1].next,
                labels,
                is_meridian_next=_is_meridian_next(numbers),
                is_meridian_first=token.previous.kind is Kind.MERIDIAN and not has_range,
                is_whole_text=token.start == 0 and numbers[-1].end == len(reading.text),
            )
            found = _before_quarter(run, reading) or _read_run(run, reading) or []
            has_range |= not run.is_meridian_first and any(each.level is RANGE for each in found)
            used += run.numbers if found else []
            following = run.after
        else:
            level = PART if token.kind is Kind.PART else MERIDIAN
            found = [*token.fields] or [Field(level, token.gap, token.meaning, (), token.start, token.end)]
            used.append(token)
            following = token.next
        if fields and found and token.gap is Gap.TO:
            reading.note('Only the parcels at each end of "to" are given, not the land between them')
        fields += found
        token = following
    return fields, used


def _run_from(first: Token) -> list[Token]:
    """A run ends at a label, and between two chains of numbers that each belong to a parcel of their own."""
    numbers, dashed = [first], 1
    while (token := numbers[-1].next).is_bare_number:
        if token.gap is not Gap.DASH and _starts_anew(token, first, dashed):
            break
        dashed = dashed + 1 if token.gap is Gap.DASH else 1
        numbers.append(token)
    return numbers


def _starts_anew(token: Token, first: Token, behind: int) -> bool:
    """`behind` and `ahead` are how many numbers are dashed together on each side of the gap."""
    ahead, gap = token.numbers(), token.gap
    if behind >= 3 and (ahead >= 3 or gap >= Gap.TO):  # 3-16-23-17, 4-16-23-17
        return True
    if behind == 2 and ahead in (2, 4) and gap >= Gap.SLASH and not first.label:  # 3-16 & 4-16-23-17
        return True
    if token.follows_colon and first.label in (TOWNSHIP, RANGE):  # Twp 23 Rge 17: 16
        return True
    is_whole_next = (ahead == 4 and gap >= Gap.COMMA) or (ahead == 3 and gap is Gap.SEMICOLON)
    return first.previous.kind is Kind.PART and is_whole_next  # NE 15, 4-16-23-17


def _is_meridian_next(numbers: list[Token]) -> bool:
    """Whether a meridian follows the run, or follows the next few runs of the same shape."""
    token = numbers[-1].next
    for _ in range(_MOST_SHARING_MERIDIAN):
        if len(numbers) < 3 or token.numbers() != len(numbers):
            break
        token = token.ahead(len(numbers))
    return token.kind is Kind.MERIDIAN


def _before_quarter(run: Run, reading: Reading) -> list[Field] | None:
    """The 9 of `9-NE-17-112-7-W4`, and the 16 of `16 and NE 17-23-17-W4`."""
    numbers, part, beyond = run.numbers, run.after, run.after.next
    is_list = all(token.gap in (Gap.AND, Gap.COMMA, Gap.SLASH) for token in numbers[1:])
    if run.label or run.is_after_part or part.kind is not Kind.PART or not is_list:
        return None
    if beyond.kind is not Kind.NUMBER or beyond.label not in (None, SECTION) or beyond.gap > Gap.SPACE:
        return None
    values = tuple(Number(token.value, token.letter) for token in numbers)
    if part.gap is Gap.AND and all(SECTION.allows(number.value) for number in values):
        level = SECTION
    elif part.is_close() and part.meaning in QUARTERS:
        level = LSD
        if not all(LSD.allows(number.value) for number in values):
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
    first = run.numbers[0]
    if len(run.numbers) == 1 and first.label and first.label.allows(first.value):  # Sec 16
        return _fields(Order(run.numbers, (first.label,)), run, reading)
    orders = orders_of(run)
    fitting = [order for order in orders if not order.misfit()]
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
        raise ambiguous(
            *(_name(order, run) for order in best),
            span=(run.numbers[0].start, run.numbers[-1].end),
            words=map(_labelled, best),
        )
    if best[0].note:
        reading.note(best[0].note, best[0].flag)
    return _fields(best[0], run, reading)


def _settle(orders: list[Order], reading: Reading) -> list[Order]:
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


def _read_misfit(run: Run, orders: list[Order], reading: Reading) -> list[Field] | None:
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
        level, token = order.misfit() or next(order.leveled())
        written = token.value if token.value >= 0 else token.text[:12]
        raise InvalidError(f"There is no {level.noun} {written}: they run from 1 to {level.last}")
    if run.label is SECTION and len(numbers) == 4 and numbers[0].value <= LSD.last:
        first, second = numbers[0].value, numbers[1].value
        raise ambiguous(
            f"sections {first} to {second}",
            f"LSD {first} of section {second}",
            span=(numbers[0].start, numbers[1].end),
            words=(f"Sec {first} to {second}", f"LSD {first} Sec {second}"),
        )
    start = run.label or (SECTION if run.is_after_part else TOWNSHIP)
    if len(numbers) <= RANGE - start:
        wanted = ", ".join(level.noun for level in SMALLEST_FIRST if start <= level <= RANGE)
        raise IncompleteError(f"A number is missing: {quoted} should give {wanted}")
    raise InvalidError(f"The numbers {quoted} do not fit LSD, section, township and range: label them")


def _fields(order: Order, run: Run, reading: Reading) -> list[Field]:
    fields: list[Field] = []
    listed: list[Number] = []
    first = run.numbers[0]
    for level, token in order.leveled():
        if fields and level is fields[-1].level:
            if token.gap is Gap.TO or token.gap in DASHES:
                if token.gap is not Gap.TO and not first.is_plural:
                    reading.note(f"{listed[-1]}-{token.value} is read as a run of {level.noun}s")
                listed += level.span(listed[-1].value, token.value)[1:-1]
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
    first, last, number = fields[0], fields[-1], fields[0].numbers[0]
    if last.level is MERIDIAN and len(fields) > 2 and last.gap > fields[-2].gap:
        reading.assume(f"The {last.name} that stands apart is read as the meridian")
    if run.label:
        return
    if first.level is LSD and run.is_after_part:  # a quarter of an LSD is rare, and a stray number is not
        part, range_ = run.before.meaning, last.numbers[0].value
        if len(fields) > 3 and fields[1].gap >= Gap.SPACED_DASH and fields[2].gap is Gap.DASH:  # NE 1 6-23-17
            raise ambiguous(f"the {part} of LSD {number}", f"the {part} of section {fields[1].numbers[0]}")
        if run.after.meaning == "W" and 2 <= range_ <= 6:  # NE 16-23-17-4W
            raise ambiguous(f"in range {range_} W1", f"west of meridian {range_}")
    if _is_weak(fields, run):
        reading.assume(f"The unlabelled {number} is read as {first.level.noun} {number}")


def _is_weak(fields: list[Field], run: Run) -> bool:
    """Whether the first of some unlabelled numbers is too loosely tied to the rest to be sure of."""
    first = fields[0]
    if first.level is TOWNSHIP:  # needs a meridian in full: 100/15-04 is cut short, and 10-15 W may be a wind
        is_among_words = first.start > 0 and run.after.meaning in ("W", "E")
        return run.before.kind is not Kind.NUMBER and (fields[-1].level is MERIDIAN or is_among_words)
    if first.level > SECTION:
        return False
    if first.level is LSD and len({each.gap for each in fields[1:4]}) > 1:  # 4 16-23-17
        return True
    if len(first.numbers) == 2 and not run.is_after_part:  # the 8 of "8, 7-6-31-20-W2" may number a row
        one, other = run.numbers[:2]
        if other.gap is Gap.LINE or (other.gap not in (Gap.AND, Gap.TO) and other.start > one.end + 1):
            return True
    has_part = run.is_after_part or (run.after.is_close(Kind.PART) and first.level is SECTION)
    return not has_part and (len(fields) == 1 or fields[1].gap > fields[-1].gap)


def _labelled(order: Order) -> str:
    words: dict[Level, str] = {}
    for level, token in order.leveled():
        joint = " to " if token.gap in (Gap.TO, *DASHES) else " and "
        before = words[level] + joint if level in words else _LABELS[level]
        words[level] = f"{before}{token.value}{token.letter}"
    return " ".join(words[level] for level in sorted(words))


def _name(order: Order, run: Run) -> str:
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
