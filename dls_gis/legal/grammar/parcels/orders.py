"""The orders in which a run of numbers could give LSD, section, township, range and meridian.

An order's *strain* is how much must be forgiven to read the run in that way. None is impossible.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ..model import Gap, Level
from ..tokens import Kind, Token

PART, LSD, SECTION, TOWNSHIP, RANGE, MERIDIAN = Level
SMALLEST_FIRST = (LSD, SECTION, TOWNSHIP, RANGE, MERIDIAN)
DASHES = (Gap.DASH, Gap.SPACED_DASH)
_RANGE_FIRST = (RANGE, TOWNSHIP, SECTION, LSD)
_TOWNSHIP_FIRST = (TOWNSHIP, RANGE, SECTION, LSD)
_ALBERTA_MERIDIANS = ("4", "5", "6")
_LISTING = (Gap.SLASH, Gap.COMMA, Gap.LINE, Gap.TO, Gap.AND, Gap.SEMICOLON)


@dataclass
class Run:
    """Numbers side by side, of which only the first may have a label, and what is around them."""

    numbers: list[Token]
    before: Token
    after: Token
    labels: frozenset[Level]  # every level that has a label in the same passage
    is_meridian_next: bool
    is_meridian_first: bool
    is_whole_text: bool

    @property
    def label(self) -> Level | None:
        return self.numbers[0].label

    @property
    def is_after_part(self) -> bool:
        return self.before.kind is Kind.PART and self.numbers[0].gap <= Gap.LINE

    @property
    def is_last(self) -> bool:
        return self.after.kind is Kind.END


@dataclass
class Order:
    """The levels of a run's last numbers. Any numbers before them are listed at the first of those levels."""

    numbers: list[Token]
    levels: Sequence[Level]
    strain: int = 0
    note: str = ""
    flag: str = ""

    def leveled(self) -> Iterator[tuple[Level, Token]]:
        listed = len(self.numbers) - len(self.levels)
        return zip([self.levels[0]] * listed + list(self.levels), self.numbers)

    def misfit(self) -> tuple[Level, Token] | None:
        """The first number that is beyond the survey's limits."""
        return next(
            ((level, token) for level, token in self.leveled() if not level.allows(token.value)), None
        )

    def written_meridian(self) -> str:
        return next((f"W{token.value}" for level, token in self.leveled() if level is MERIDIAN), "")


def orders_of(run: Run) -> list[Order]:
    orders = [*_smallest_first(run), *_meridian_first(run)]
    for order in orders:  # only a township is padded to three digits
        padded = (
            level for level, token in order.leveled() if len(token.text) == 3 == token.end - token.start
        )
        order.strain += 2 * any(level is not TOWNSHIP for level in padded)
    return orders


def _smallest_first(run: Run) -> Iterator[Order]:
    starts = [run.label] if run.label else [SECTION, LSD] if run.is_after_part else [TOWNSHIP, SECTION, LSD]
    for start in starts:
        onward = SMALLEST_FIRST[SMALLEST_FIRST.index(start) :]
        for count in range(1, min(len(onward), len(run.numbers)) + 1):
            levels = onward[:count]
            ending = _ending_strain(run, levels)
            punctuation = None if ending is None else _punctuation_strain(run, levels)
            if ending is not None and punctuation is not None:
                # A quarter is more often of a section than of an LSD, unless every level is there.
                is_full = count >= (4 if run.is_meridian_next else 5)
                is_of_lsd = run.is_after_part and not run.label and start is LSD
                yield Order(run.numbers, levels, ending + punctuation + (is_of_lsd and not is_full))


def _punctuation_strain(run: Run, levels: Sequence[Level]) -> int | None:
    """Of reading the gaps as a list, and then as steps from level to level: `1, 2 & 8` `-16-23-17`."""
    gaps = [token.gap for token in run.numbers[1:]]
    cut = len(run.numbers) - len(levels)
    listing, steps = gaps[:cut], gaps[cut:]
    if Gap.NONE in gaps or not _is_list(run, listing, steps[0] if steps else None):
        return None
    if steps and not _are_steps(run, levels, steps):
        return None
    means_two_things = bool(set(listing) & set(steps))
    lists_townships = bool(listing) and levels[0] is TOWNSHIP and not run.label
    return means_two_things + lists_townships + any(gap in DASHES for gap in listing)


def _is_list(run: Run, gaps: list[Gap], step: Gap | None) -> bool:
    may_span = run.label and step not in DASHES  # Sections 4-6
    may_space = run.numbers[0].is_plural and step is not Gap.SPACE  # Sections 4 5 6
    return all(
        gap in _LISTING
        or (may_space and gap is Gap.SPACE)
        or (may_span and gap in DASHES and then not in DASHES)
        for gap, then in zip(gaps, [*gaps[1:], None])
    )


def _are_steps(run: Run, levels: Sequence[Level], gaps: list[Gap]) -> bool:
    if Gap.AND in gaps or Gap.TO in gaps or any(each.opens_bracket for each in run.numbers[-len(gaps) :]):
        return False
    is_whole = len(levels) >= 3 and (run.is_meridian_next or gaps[-2:] == [Gap.DASH] * 2)
    if run.labels.intersection(levels[1:]) and not is_whole:
        return False  # a text that labels its townships would have labelled this one
    if gaps[-1] > Gap.SPACE and levels[-1] >= RANGE and not (run.is_meridian_next or run.is_last):
        return False
    lists_ranges = levels[-1] is RANGE and gaps[-1] >= Gap.SLASH and gaps[-2:-1] == [Gap.DASH]
    return not lists_ranges  # 16-23-17/18 is no LSD


def _ending_strain(run: Run, levels: Sequence[Level]) -> int | None:
    """Of the run's last level, beside what follows it."""
    end, count, last, after = levels[-1], len(levels), run.numbers[-1], run.after
    if end is MERIDIAN:
        is_tied = (last.is_close() or last.gap is last.previous.gap) and not last.opens_bracket
        is_like_event = count == 5 and last.text.startswith("0")  # 04-16-023-17-02
        return int(is_like_event) if count >= 3 and is_tied and not run.is_meridian_next else None
    if end is RANGE:
        if count == 4 and after.kind is Kind.PART and after.gap is last.gap and not run.label:
            return None  # 4-17-23-16-NE: a quarter last shows that the meridian is first
        is_township = count == 2 and (run.is_meridian_next or run.is_whole_text)
        return 0 if run.label or count >= 3 or is_township else None
    if after.label == end + 1 and after.gap <= Gap.LINE:  # 16 Twp 23
        return 0
    if count == 1 and (run.label or (run.is_after_part and end is SECTION)):  # Sec 16, NE 16
        return int(len(run.numbers) > 1 and end + 1 not in run.labels)
    if tuple(levels) == (SECTION,):  # Twp 23 Rge 17 W4: 16
        is_scheduled = run.before.kind is Kind.MERIDIAN and run.numbers[0].follows_colon
        return 1 if (TOWNSHIP in run.labels or is_scheduled) and SECTION not in run.labels else None
    if tuple(levels) == (LSD, SECTION) and not run.is_meridian_next:  # the 3-16 of 3-16 & 4-16-23-17
        return 1 if run.label or (after.kind is Kind.NUMBER and not run.is_after_part) else None
    return None


def _meridian_first(run: Run) -> Iterator[Order]:
    """`W4-17-023-16`, `4-17-023-16-NE`. Most put the range first, but some software does not."""
    numbers, count = run.numbers, len(run.numbers)
    gaps = {token.gap for token in numbers[1:]}
    if run.labels or run.is_after_part or run.is_meridian_next or gaps & {Gap.AND, Gap.TO, Gap.OF, Gap.NONE}:
        return
    has_quarter = run.after.kind is Kind.PART and run.after.gap <= Gap.COMMA
    is_even = len(gaps) == 1 or all(gap <= Gap.SPACE for gap in gaps)
    if run.is_meridian_first and 2 <= count <= 4:
        strain = -1 if has_quarter or numbers[0].gap is Gap.DASH else 0
        yield Order(numbers, _RANGE_FIRST[:count], strain)
        yield Order(numbers, _TOWNSHIP_FIRST[:count], strain)
    elif numbers[0].text in _ALBERTA_MERIDIANS and count in (4, 5) and is_even:
        note = (
            "" if len(numbers[2].text) == 3 else "The numbers are read as meridian, range, township, section"
        )
        yield Order(numbers, (MERIDIAN, *_RANGE_FIRST[: count - 1]), int(count == 5), note)
        if has_quarter or len(numbers[1].text) == 3:
            note = "The township is read before the range"
            yield Order(numbers, (MERIDIAN, *_TOWNSHIP_FIRST[: count - 1]), 1, note)
