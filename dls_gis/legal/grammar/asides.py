"""Give each number that belongs to another word to that word: `160 acres`, `3 bins`, `Lot 7`."""

from __future__ import annotations

from ...errors import NotDLSError
from . import vocabulary
from .model import BEARINGS, NOT_WHOLE, NUMERALS, Gap, Kind, Reading, Token, Tokens

_LOT_REFUSAL = "This is a lot, block and plan, which only the registered plan can locate"
_NOUNS = (Kind.WORD, Kind.REFERENCE, Kind.LOT)
_LAWS = ("ACT", "BYLAW", "REGULATION", "CODE", "LOI")
_LAST_SECTION = 36
_DENOMINATORS = (3, 4, 5, 8, 16)


def is_noun(token: Token) -> bool:
    """Whether a word stands close after a number, and the number could count it."""
    is_close = token.gap in (Gap.SPACE, Gap.DASH) and not token.opens_bracket and not token.follows_colon
    return (
        token.kind in _NOUNS
        and is_close
        and len(token.text) > 1
        and token.text not in vocabulary.LITTLE_WORDS
    )


def is_counted(token: Token, reading: Reading) -> bool:
    """Whether it is surely counted. A capital may mark a name, as in `W 4 Brooks`."""
    is_plural = token.text.endswith("S") and not token.text.endswith("SS") and len(token.text) > 3
    is_name = reading.text[token.start : token.end].istitle()
    is_listed = token.text in vocabulary.COUNTED and token.gap in (Gap.SPACE, Gap.DASH)
    return is_listed or (is_noun(token) and is_plural and not is_name)


class Asides:
    """Each rule looks at the token at `place`, and gives the number of tokens that it took, if any."""

    def __init__(self, tokens: Tokens, reading: Reading) -> None:
        self.tokens, self.reading = tokens, reading
        self.place = 0
        self.kept = Tokens()

    def read(self) -> Tokens:
        rules = {
            Kind.NUMBER: (self.measure, self.share, self.count, self.travel),
            Kind.FRACTION: (self.measure, self.numbered),
            Kind.LABEL: (self.statute,),
            Kind.UNIT: (self.headed_area,),
            Kind.REFERENCE: (self.reference,),
            Kind.LOT: (self.lot,),
            Kind.PORTION: (self.portion,),
            Kind.WORD: (self.street, self.named),
        }
        while self.place < len(self.tokens):
            token = self.at()
            count = next(filter(None, (rule() for rule in rules.get(token.kind, ()))), 1)
            token.end = self.at(count - 1).end
            self.kept.append(token)
            self.place += count
        return self.kept

    def at(self, ahead: int = 0) -> Token:
        return self.tokens.at(self.place + ahead)

    def chain(self, ahead: int) -> int:
        return self.tokens.chain(self.place + ahead)

    def take(self, kind: Kind, count: int = 1, meaning: str = "") -> int:
        self.at().kind, self.at().meaning = kind, meaning
        return count

    def is_tied(self) -> bool:
        """Whether the form ties this number to the description before it: by a label, a dash, or as in W4."""
        number, previous = self.at(), self.kept.back()
        if previous.kind is Kind.NUMBER_SIGN:
            return self.kept.back(2).kind is Kind.LABEL
        if previous.kind is Kind.LABEL:
            return number.gap <= Gap.SPACE
        is_in_chain = previous.kind is Kind.NUMBER and not self.follows_meridian()
        return (is_in_chain or previous.kind is Kind.DIRECTION) and number.gap <= Gap.DASH

    def follows_meridian(self) -> bool:
        return self.kept.back().kind is Kind.NUMBER and self.kept.back(2).is_side

    def measure(self) -> int:
        """`160 acres`, `2 1/2 miles north`, `3 m3`."""
        first, previous = self.at(), self.kept.back()
        more = self.at(1)
        is_one_figure = more.gap in (Gap.COMMA, Gap.SLASH) and more.start == first.end + 1  # 64,7 or 3/4
        size = 1 + (more.kind is Kind.FRACTION or (more.kind is Kind.NUMBER and is_one_figure))
        unit, beyond = self.at(size), self.at(size + 1)
        if unit.gap > Gap.SPACE or unit.gap is Gap.OF or (first.kind is Kind.NUMBER and self.is_tied()):
            return 0
        if unit.text in ("M", "L", "T") and first.kind is Kind.NUMBER:  # metres, litres and tonnes
            if unit.text == "M" and beyond.text in ("2", "3") and beyond.gap is Gap.NONE:
                is_range = previous.kind is Kind.NUMBER and previous.gap is first.gap
                return 0 if is_range and not self.follows_meridian() else self.take(Kind.WORD, size + 2)
            could_be_meridian = unit.text == "M" and 0 <= first.value <= 9 and beyond.kind not in BEARINGS
            if could_be_meridian or (beyond.kind is Kind.NUMBER and beyond.gap <= Gap.SPACE):
                return 0
            if previous.is_side and first.value in range(10):
                return 0
            unit.kind, unit.meaning = Kind.UNIT, "short"
        is_heading = self.chain(size + 1) == 1 and beyond.gap <= Gap.SPACE and not beyond.opens_bracket
        if unit.kind is not Kind.UNIT or (is_heading and unit.text.startswith("ACRES") and previous.is_side):
            return 0
        is_area = unit.meaning[0].isdigit()
        is_bearing = beyond.kind in BEARINGS and beyond.gap <= Gap.SPACE and beyond.gap is not Gap.OF
        is_bearing &= not is_area and self.at(size + 2).kind is not Kind.FRACTION
        is_after_range = self.kept.back(2).kind is Kind.NUMBER and previous.gap <= Gap.SPACE
        is_placed = previous.kind in BEARINGS and first.gap <= Gap.SPACE and not is_bearing
        if is_placed and unit.meaning != "other" and (beyond.gap is Gap.OF or not is_after_range):
            if previous.kind is Kind.DIRECTION or beyond.gap is Gap.OF:
                self.reading.portion()  # the north 20 acres of
                previous.kind, previous.meaning = Kind.WORD, ""
        elif previous.kind is Kind.DIRECTION and first.gap <= Gap.SPACE and not is_after_range:
            previous.kind, previous.meaning = Kind.WORD, ""  # go north 2 miles
        if is_area and first.kind is Kind.NUMBER:
            self.reading.areas.append((first, self.amount(size) * float(unit.meaning)))
        return self.take(Kind.ASIDE if is_area else Kind.WORD, size + 1 + is_bearing, "measure")

    def amount(self, size: int) -> float:
        first, more = self.at(), self.at(1)
        whole = float(first.value) if first.value != NOT_WHOLE else float(first.text)
        if size == 1 or more.kind is Kind.FRACTION:
            return whole
        if more.gap is Gap.SLASH:
            return whole / max(1, more.value)
        return whole * 1000 + float(more.text) if len(more.text.split(".")[0]) == 3 else whole + 0.5

    def headed_area(self) -> int:
        """`Acres: 160`."""
        unit, number = self.at(), self.at(1)
        if not unit.meaning[0].isdigit() or self.chain(1) != 1 or number.gap > Gap.SPACE:
            return 0
        self.reading.areas.append((unit, max(number.value, 0) * float(unit.meaning)))
        if number.value == NOT_WHOLE:
            self.reading.areas[-1] = (unit, float(number.text) * float(unit.meaning))
        return self.take(Kind.ASIDE, 2, "measure")

    def share(self) -> int:
        """`3/4 of`."""
        above, below = self.at(), self.at(1)
        is_fraction = self.chain(0) == 2 and below.gap is Gap.SLASH and below.value in _DENOMINATORS
        is_of_land = (
            self.at(2).gap is Gap.OF
            or self.at(2).kind in BEARINGS
            or (self.kept.back().kind is Kind.DIRECTION and self.at(2).gap is Gap.SPACE)
        )
        if not is_fraction or not is_of_land or above.value >= below.value or self.is_tied():
            return 0
        if self.kept.back().kind in BEARINGS and above.gap <= Gap.SPACE:
            self.kept.back().kind, self.kept.back().meaning = Kind.WORD, ""
        if self.at(2).kind not in _NOUNS:
            self.reading.portion()
        return self.take(Kind.WORD, 2)

    def count(self) -> int:
        """A number that a noun follows. After a W or an E it is for the meridian's rule to weigh."""
        previous = self.kept.back()
        if self.is_tied() or (previous.is_side and self.at().gap <= Gap.SPACE):
            return 0
        is_in_run = previous.kind is Kind.NUMBER and not self.follows_meridian()
        is_open = is_in_run or (previous.kind in (Kind.COMPASS, Kind.FRACTION) and self.at().gap <= Gap.SPACE)
        is_in_step = is_in_run and previous.gap is self.at().gap and self.kept.back(3).kind is not Kind.NUMBER
        is_count = is_counted(self.at(1), self.reading) if is_open else is_noun(self.at(1))
        return self.take(Kind.WORD, meaning="count") if is_count and not is_in_step else 0

    def travel(self) -> int:
        """`3 N and 2 W of Olds`, where the miles go without saying."""
        previous, bearing, beyond = self.kept.back(), self.at(1), self.at(2)
        is_open = previous.kind in (Kind.NUMBER, Kind.LABEL, Kind.COMPASS) and not self.follows_meridian()
        if self.is_tied() or (is_open and self.at().gap <= Gap.LINE) or previous.is_side:
            return 0
        goes_on = self.chain(2) == 1 and self.at(3).kind is Kind.DIRECTION
        ends = beyond.kind in _NOUNS or (beyond.gap is Gap.OF and previous.meaning == "measure")
        is_travel = bearing.kind is Kind.DIRECTION and bearing.gap <= Gap.SPACE and (goes_on or ends)
        return self.take(Kind.WORD, 2, "measure") if is_travel else 0

    def statute(self) -> int:
        """`Section 12 of the Act`."""
        is_cited = self.at().meaning == "SECTION" and self.chain(1) == 1 and self.at(1).gap <= Gap.SPACE
        names_law = any(self.at(n).text in _LAWS for n in range(2, 8))
        is_of_word = self.at(2).kind in _NOUNS or self.at(2).opens_bracket
        return self.take(Kind.WORD, 2) if is_cited and names_law and is_of_word else 0

    def street(self) -> int:
        """`Jasper Ave NW`."""
        is_quadrant = self.at(1).kind in BEARINGS and self.at(1).gap is Gap.SPACE
        ends = self.at(2).gap > Gap.SPACE or self.at(2).kind not in (Kind.NUMBER, Kind.FRACTION, Kind.LABEL)
        return 2 if self.at().text in vocabulary.STREETS and is_quadrant and ends else 0

    def numbered(self) -> int:
        """`Quarter 1:`, in a list."""
        is_item = self.chain(1) == 1 and self.at(2).kind in BEARINGS and self.kept.back().kind not in BEARINGS
        return self.take(Kind.WORD, 2) if is_item and self.at().text.isalpha() else 0

    def named(self) -> int:
        """A number that belongs to the word before it, as in `Smith 2` or `SP-02`."""
        word, number = self.at(), self.at(1)
        if word.text in vocabulary.LITTLE_WORDS or not word.text or number.follows_colon:
            return 0
        is_alone = self.chain(1) == 1 or (self.chain(1) == 2 and self.chain(2) >= 3)
        is_listed = self.at(2).gap in (Gap.AND, Gap.SLASH, Gap.TO) or self.at(2).start == number.end + 1
        is_listed &= self.at(2).kind is Kind.NUMBER and self.at(2).gap is not Gap.SPACE
        if not is_alone or is_listed or number.gap not in (Gap.NONE, Gap.DASH, Gap.SPACE):
            return 0
        if self.at(2).kind in (Kind.UNIT, Kind.FRACTION, Kind.DIRECTION) or self.at(2).text in ("M", "L"):
            return 0
        return self.take(Kind.UNREAD if self.could_be_land(1) else Kind.WORD, 2)

    def could_be_land(self, ahead: int) -> bool:
        """Whether a word's number would also serve as the LSD or section of what follows it."""
        number, following = self.at(ahead), self.at(ahead + 1)
        if not 1 <= number.value <= _LAST_SECTION or following.follows_colon:
            return False
        is_wanted = self.chain(ahead + 1) in (2, 3) or following.meaning in ("SECTION", "TOWNSHIP")
        return following.gap is Gap.AND or (is_wanted and following.gap <= Gap.COMMA)

    def identifier(self, ahead: int) -> int:
        """How many tokens an identifier such as `7`, `B`, `94S22579` or `752-0093` has, if one is here."""
        token, following = self.at(ahead), self.at(ahead + 1)
        if token.kind in NUMERALS:
            is_chain = self.chain(ahead) >= 3 and (
                following.gap is Gap.DASH or 0 < token.value <= _LAST_SECTION
            )
            if (
                is_chain
                or following.kind is Kind.UNIT
                or (following.gap is Gap.DASH and self.at(ahead + 2).is_side)
            ):
                return 0
        elif (
            len(token.text) != 1
            or not token.text.isalpha()
            or following.kind is Kind.FRACTION
            or token.kind is Kind.LABEL
            or (token.kind is Kind.DIRECTION and following.gap <= Gap.DASH)
        ):
            return 0
        size = 1
        while (gap := self.at(ahead + size).gap) is Gap.NONE or (
            gap is Gap.DASH and self.chain(ahead + size) == 1
        ):
            size += 1
        return size

    def with_identifiers(self) -> int:
        """How many tokens a noun and its identifiers have."""
        size = 1 + (self.at(1).kind is Kind.NUMBER_SIGN)
        first = self.at(size)
        if first.gap > Gap.SPACE or first.gap is Gap.OF or not self.identifier(size):
            return 1
        size += self.identifier(size)
        while self.at().text.endswith("S") and self.at(size).gap in (Gap.COMMA, Gap.AND, Gap.TO):
            if self.at(size).kind is not Kind.NUMBER or not self.identifier(size):
                break
            size += self.identifier(size)
        return size

    def reference(self) -> int:
        size = self.with_identifiers()
        last = self.at(size - 1)
        could_be_half = last.kind is Kind.DIRECTION and self.at(size).gap <= Gap.SPACE
        could_be_half &= self.chain(size) >= 3 or self.at(size).kind is Kind.LABEL
        is_unsure = size > 1 and (could_be_half or (self.at().meaning and self.could_be_land(size - 1)))
        if size == 1 and self.chain(1) >= 4 and self.at(2).gap is Gap.SPACE and not self.at().meaning:
            self.at(1).doubt = f"The {self.at(1).text} after {self.at().text.lower()} is read as land"
        return self.take(Kind.UNREAD if is_unsure else Kind.WORD, size)

    def lot(self) -> int:
        """A lot, block, plan or extension lies within the parcel, unless its number only counts a list."""
        noun, size = self.at(), self.with_identifiers()
        last, following = self.at(size - 1), self.at(size)
        if size == 1:
            return self.take(Kind.WORD)
        is_heading = following.follows_colon or following.gap is Gap.SPACED_DASH
        is_whole = {
            "extension": not last.text.strip("0"),
            "parcel": is_heading or (last.kind is Kind.NUMBER and following.gap is not Gap.OF),
            "lot": is_heading and following.kind is not Kind.LOT,
        }
        if not is_whole.get(noun.meaning):
            self.reading.portion("A lot, block or plan cannot be located")
            self.reading.refusals.append(NotDLSError(_LOT_REFUSAL))
        return self.take(Kind.ASIDE, size, "lot")

    def portion(self) -> int:
        """`Pt.` and its like count unless they lead to other words, as in `part of the estate`."""
        word, following, previous = self.at(), self.at(1), self.kept.back()
        is_column_name = word.text == "PART" and following.kind in BEARINGS and following.gap is not Gap.OF
        if is_column_name and (following.follows_colon or self.is_form()):
            return self.take(Kind.ASIDE, meaning="portion")
        is_land_next = following.kind in (
            *BEARINGS,
            Kind.LABEL,
            Kind.CODE,
            Kind.LOT,
            Kind.EXCEPT,
            Kind.PORTION,
        )
        is_land_next |= self.chain(1) >= 3 or following.kind is Kind.FRACTION or following.text == "ONLY"
        is_closed = following.gap > Gap.SPACE or following.bracket != word.bracket
        if not is_land_next and not (is_closed and (word.meaning or previous.kind not in _NOUNS)):
            return self.take(Kind.WORD, 1 + (self.chain(1) == 1 and self.at(2).follows_colon))
        self.reading.portion()
        if previous.kind is Kind.DIRECTION and word.gap <= Gap.SPACE and not word.opens_bracket:
            is_meridian = self.kept.back(2).kind is Kind.NUMBER
            previous.kind = previous.kind if is_meridian else Kind.WORD  # the north part of
        return self.take(Kind.ASIDE, meaning="portion")

    def is_form(self) -> bool:
        """The land-grant index writes each column's name and then its value, down to `Meridian W2`."""
        return any(self.at(n).text == "MERIDIAN" and self.at(n + 1).is_side for n in range(7, 10))
