"""A scrap that only looks like land, set off from a description that is whole without it: `zoned R-2, …`."""

from __future__ import annotations

from .. import vocabulary
from ..model import Gap, Level, Reading
from ..phrases.nouns import is_name
from ..tokens import Chain, Kind, Token
from .passage import PLACING, Passage

_LONGEST = 3  # phrases in a scrap
_LONGEST_WHOLE = 12


def shed_scraps(passage: Passage, reading: Reading) -> None:
    """Make words of those that are plainly not land, and leave the others to be flagged as unread."""
    tokens = passage.tokens
    cuts = [at for at, token in enumerate(tokens) if at and token.is_set_off]
    if not cuts:
        return
    head, tail = tokens[: cuts[0]], tokens[cuts[-1] :]
    follows_whole = tail[0].previous.kind is Kind.MERIDIAN and _is_whole(tokens[: cuts[-1]][-4:])
    if follows_whole and _shed(tail, tail[0].previous, reading):
        del tokens[cuts[-1] :]
    rest = tokens[len(head) :]
    if _is_whole(rest) and _shed(head, passage.before, reading):
        passage.tokens, passage.before = rest, Token(Kind.END)
    Chain(passage.tokens)


def is_serial(number: Token) -> bool:
    """No land number has four figures or a decimal point: `L-2041`, `s. 3.4`."""
    is_long = len(number.text.removesuffix(".0")) > 3 or number.value < 0
    is_long |= number.label is Level.SECTION and number.value > 99  # of an act
    return number.kind is Kind.NUMBER and number.text[:1].isdigit() and is_long


def _is_whole(tokens: list[Token]) -> bool:
    """Whether they open with a section, a township, a range and a meridian of their own."""
    end = next((at for at, each in enumerate(tokens[:_LONGEST_WHOLE]) if each.kind is Kind.MERIDIAN), 0)
    if end < 3 or any(each.label in PLACING for each in tokens[: end - 2]):
        return False
    section, township, range_ = tokens[end - 3 : end]
    is_labelled = (section.label, township.label, range_.label) == tuple(Level)[2:5]
    is_run = all(each.is_bare_number and each.is_beside() for each in (township, range_))
    return is_labelled or (is_run and section.kind is Kind.NUMBER)


def _shed(scrap: list[Token], word: Token, reading: Reading) -> bool:
    first, last = scrap[0], scrap[-1]
    is_run = all(
        t.kind is Kind.NUMBER and t.label in (None, first.label) and t.is_beside() for t in scrap[1:]
    )
    if len(scrap) > _LONGEST or not is_run:
        return False
    is_owned = is_name(word) and first.is_beside() and not first.is_set_off
    is_initial = len(scrap) == 1 and reading.has_initial(first) and first.label is not None
    is_spare = last.next.kind is Kind.PART or last.next.label is Level.LSD or last.next.numbers() == 4
    if any(map(is_serial, scrap)):
        is_plain = first.kind is Kind.NUMBER and (
            len(scrap) < 3 or (is_owned and is_serial(first))
        )  # not NE 162317
    elif first.label is Level.SECTION and len(scrap) == 3 and reading.text[first.end] == ".":
        is_plain = False  # section 4.2.1
    elif first.label in PLACING and len(scrap) < 3:
        is_plain = is_owned and all(each.label and reading.has_initial(each) for each in scrap)
    elif is_owned and first.kind is Kind.MERIDIAN and first is last:
        is_plain = first.text == "M"  # zoned M-2,
    elif (
        is_owned
        and is_spare
        and (_is_paper_number(scrap, word) or (is_initial and "-" in reading.written(first)))
    ):
        is_plain = True  # Line L-14,
    else:
        is_pair = first.is_bare_number and len(scrap) == 2  # Wells 3-16, 4-16-23-17-W4
        is_section = is_initial and first.label is Level.SECTION  # s. 12, NW 21-5-2-W1
        if is_spare and ((is_owned and (is_initial or is_pair)) or is_section or first.remark):
            first.doubt = first.remark or f"The {first.value} that stands apart is read as land"
        return False
    if not is_plain:
        reading.skip(first, last)
    for each in scrap:
        each.kind, each.label, each.meaning = Kind.WORD, None, ""
    return True


def _is_paper_number(scrap: list[Token], word: Token) -> bool:
    """`km 14:`, `Job 23-118,`, `Motion 14-22,`: a heading, or two numbers that are no LSD and section."""
    first, last = scrap[0], scrap[-1]
    is_pair = len(scrap) == 2 and last.gap is Gap.DASH
    if not first.is_bare_number or not (is_pair or first is last):
        return False
    fits = Level.LSD.allows(first.value) and Level.SECTION.allows(last.value)
    return last.next.follows_colon or (is_pair and (word.text in vocabulary.BEFORE_DATES or not fits))
