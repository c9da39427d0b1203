"""Tokens to phrases: meridians, quarters and halves, and numbers that carry their labels."""

from __future__ import annotations

from ...errors import IncompleteError, InvalidError
from . import vocabulary
from .meridians import match_meridian
from .model import Gap, Kind, Level, Reading, Token, Tokens, ambiguous

_BEARINGS = (Kind.DIRECTION, Kind.COMPASS)
_DENOMINATORS = (3, 4, 5, 8, 16)


def read_phrases(tokens: Tokens, reading: Reading) -> Tokens:
    return _Phrases(tokens, reading).read()


class _Phrases:
    """Each rule looks at the token at `place`, and returns False if it does not apply."""

    def __init__(self, tokens: Tokens, reading: Reading) -> None:
        self.tokens = tokens
        self.reading = reading
        self.place = 0
        self.done = Tokens()
        labels = [
            token
            for place, token in enumerate(tokens)
            if token.kind is Kind.LABEL and tokens.at(place + 1).kind in (Kind.NUMBER, Kind.NUMBER_SIGN)
        ]
        self.labels = {label.meaning for label in labels}
        self.uses_initials = any(label.text == "T" for label in labels)
        self.is_french = any(token.text in vocabulary.FRENCH for token in tokens)
        self.meridians_ahead = [
            place
            for place, token in enumerate(tokens)
            if token.meaning in ("W", "E")
            and match_meridian(tokens, place, is_after_range=tokens.at(place - 1).kind is Kind.NUMBER)
        ]
        self.has_meridian = False

    def read(self) -> Tokens:
        rules = {
            Kind.NUMBER_SIGN: (self.number_sign, self.fraction_last, self.quarter),
            Kind.LABEL: (self.headings, self.labelled),
            Kind.ORDINAL: (self.labelled, self.meridian),
            Kind.COMPASS: (self.fraction_last, self.quarter),
            Kind.DIRECTION: (self.labelled, self.fraction_last, self.meridian, self.lone_direction),
            Kind.FRACTION: (self.headings, self.fraction_first),
            Kind.MERIDIAN_WORD: (self.headings, self.meridian),
            Kind.NAMED_MERIDIAN: (self.meridian,),
            Kind.NUMBER: (self.meridian,),
        }
        while self.place < len(self.tokens):
            if not any(rule() for rule in rules.get(self.at().kind, ())):
                self.leftover()
        return self.done

    def at(self, ahead: int = 0) -> Token:
        return self.tokens.at(self.place + ahead)

    def back(self, behind: int = 1) -> Token:
        return self.done.at(len(self.done) - behind)

    def numbers(self, ahead: int, loosest: Gap = Gap.DASH) -> int:
        return self.tokens.count_numbers(self.place + ahead, loosest)

    def emit(self, kind: Kind, count: int = 1, meaning: str = "", is_explicit: bool = False) -> bool:
        """Make one phrase of the next `count` tokens."""
        first, previous = self.at(), self.back()
        first.kind, first.meaning, first.is_explicit = kind, meaning, is_explicit
        first.end = self.at(count - 1).end
        self.place += count
        is_repeat = first.opens_bracket or (kind is Kind.MERIDIAN and first.gap <= Gap.COMMA)
        is_repeat &= kind in (Kind.PART, Kind.MERIDIAN) and previous.kind is kind
        if is_repeat and previous.meaning in (meaning, meaning[0]):  # northeast quarter (NE¼), or 17W W4M
            previous.meaning = meaning
        else:
            self.done.append(first)
        return True

    def is_after_range(self) -> bool:
        last, before = self.back(), self.back(2)
        if last.kind is not Kind.NUMBER or self.at().gap in (Gap.AND, Gap.TO):
            return False
        if last.label or before.kind is not Kind.NUMBER:
            return last.label is Level.RANGE
        is_listed = last.gap >= Gap.SLASH and self.back(3).kind is not Kind.NUMBER
        leads_on = self.at(1).kind is Kind.NUMBER and (self.numbers(2) > 1 or self.at(2).kind is Kind.LABEL)
        leads_on &= not (last.gap is before.gap is Gap.SLASH)
        if before.label is Level.RANGE or last.gap <= Gap.SPACE:
            return True
        return not is_listed and not (leads_on and self.at(2).gap <= Gap.SPACE)

    def number_sign(self) -> bool:
        """`No.` and `#` say nothing, but NO is also the French for NW."""
        token, following = self.at(), self.at(1)
        if token.kind is not Kind.NUMBER_SIGN:
            return False
        written = self.reading.text[token.start : token.end + 1]
        could_be_quarter = token.text == "NO" and not (written == "No." and not self.is_french)
        if could_be_quarter and following.kind is not Kind.WORD:
            is_named = self.back().kind is Kind.WORD and token.gap <= Gap.SPACE
            is_plain = self.is_french or following.kind is Kind.FRACTION or following.gap is Gap.DASH
            if is_plain or not is_named:
                if not is_plain:
                    self.reading.note("NO is read as nord-ouest, the NW quarter")
                token.kind, token.meaning = Kind.COMPASS, "NW"
                return False
        if following.kind is Kind.NUMBER and self.numbers(1) < 3:
            return self.emit(Kind.UNREAD if self.numbers(2) == 3 else Kind.WORD, 2)  # County No. 17
        return self.emit(Kind.WORD)

    def headings(self) -> bool:
        """Labels together and then their numbers: `Twp/Rge/Sec 23/17/16`."""
        count = 0
        while count < 6 and self.at(count).kind in (Kind.LABEL, Kind.FRACTION, Kind.MERIDIAN_WORD):
            count += 1
        if count < 3:
            return False
        levels = [Level[self.at(n).meaning] for n in range(count) if self.at(n).kind is Kind.LABEL]
        numbers = self.numbers(count, Gap.COMMA)
        if len(levels) < 3 or 0 < numbers < len(levels):
            return False
        if numbers and self.at().kind is not Kind.MERIDIAN_WORD:
            for offset, level in enumerate(levels[:1] if levels == sorted(levels) else levels):
                self.at(count + offset).label = level
        if self.at(count).kind is not Kind.END:
            self.at(count).gap = self.at().gap
        self.place += count
        return True

    def labelled(self) -> bool:
        """`Section No. 16`, `Thirty-fourth Township`."""
        token, following = self.at(), self.at(1)
        if token.kind is Kind.ORDINAL and following.kind is Kind.LABEL and following.gap <= Gap.SPACE:
            token.label = Level[following.meaning]
            return self.emit(Kind.NUMBER, 2)
        if token.text == "S" and self.is_section_initial():
            token.kind, token.meaning = Kind.LABEL, "SECTION"
        if token.kind is not Kind.LABEL:
            return False
        ahead = 1 + (following.kind is Kind.NUMBER_SIGN)
        number = self.at(ahead)
        is_initial = len(token.text) == 1 and number.gap > Gap.SPACE
        if number.kind is Kind.NUMBER and number.gap <= Gap.LINE and not is_initial:
            number.label, number.is_plural = Level[token.meaning], token.is_plural
            number.gap, number.start, number.opens_bracket = token.gap, token.start, token.opens_bracket
            self.place += ahead
            return self.emit(Kind.NUMBER)
        if following.kind in (Kind.LABEL, Kind.CODE, Kind.FRACTION, *_BEARINGS) and len(token.text) > 1:
            following.gap = token.gap  # a heading, as in "LSD: NE 16-23-17-W4"
            self.place += 1
            return True
        is_section = token.meaning == "SECTION" and not token.is_plural
        self.reading.has_unread_section |= is_section and following.kind is Kind.WORD
        return self.emit(Kind.UNREAD if len(token.text) > 1 else Kind.WORD)

    def is_section_initial(self) -> bool:
        """Whether an S before a number is for section and not south."""
        number = self.at(1)
        if number.kind is not Kind.NUMBER or number.gap > Gap.SPACE:
            return False
        if ("SECTION" in self.labels and not self.uses_initials) or (number.value == 2 and self.is_half_s2()):
            return False
        is_after_part = self.back().kind is Kind.PART and self.at().gap <= Gap.COMMA
        if "TOWNSHIP" not in self.labels:
            return is_after_part and self.at().gap <= Gap.SPACE and self.numbers(1, Gap.SPACE) == 3
        if self.numbers(1) > 1:
            return False
        if not (is_after_part or self.uses_initials):
            if self.has_meridian and number.gap is not Gap.NONE:  # a lease's "W4M: N 7, S 8"
                raise ambiguous(f"section {number.value}", "its south half")
            self.reading.note(f"S {number.value} is read as section {number.value}, not as its south half")
        return True

    def is_half_s2(self) -> bool:
        """S2 is a half where a section stands beside it."""
        gaps = [self.at().gap] if self.back().label is Level.SECTION else []
        for ahead in range(2, 8):
            token, previous = self.at(ahead), self.at(ahead - 1)
            if token.gap > Gap.COMMA or token.meaning in ("TOWNSHIP", "RANGE"):
                break
            is_bare = (
                token.kind is Kind.NUMBER and previous.kind is not Kind.LABEL and token.gap is not Gap.SLASH
            )
            is_section = token.meaning == "SECTION" or (token.text == "S" and self.numbers(ahead + 1))
            if is_section or (is_bare and previous.kind is not Kind.DIRECTION):
                gaps.append(self.at(2).gap if token.text == "S" else Gap.SPACE)
                break
        if gaps and min(gaps) > Gap.SPACE and self.uses_initials:
            raise ambiguous("section 2", "the south half of the section beside it")
        return bool(gaps)

    def fraction_last(self) -> bool:
        """`NE 1/4`, `north half`, `NE/4`, `N2`."""
        token, mark = self.at(), self.at(1)
        if token.kind not in _BEARINGS:
            return False
        denominator = "4" if token.kind is Kind.COMPASS else "2"
        if mark.kind is Kind.FRACTION and mark.gap <= Gap.LINE and mark.gap not in (Gap.COMMA, Gap.OF):
            if mark.meaning == "4" and token.meaning in "WE" and self.is_after_range():
                return False  # Range 17 West Quarter NE
            restated = self.at(2).kind is Kind.FRACTION and self.at(2).meaning == mark.meaning
            restated &= self.at(2).gap <= Gap.SPACE
            return self.part(token, mark.meaning, 2 + restated)
        if mark.kind is not Kind.NUMBER or mark.gap > Gap.SLASH or mark.label:
            return False
        if token.kind is Kind.DIRECTION and token.meaning in "WE" and self.is_after_range():
            return False
        below = self.at(2)
        if below.kind is Kind.NUMBER and below.gap is Gap.SLASH:
            if (mark.text, below.text) == ("1", denominator) and self.numbers(1, Gap.SLASH) > 3:
                return self.part(token, denominator, 3)  # NE 1/4/16/23/17
            ends = self.at(3).gap not in (Gap.DASH, Gap.SLASH) or self.numbers(3) == 3
            if mark.value < below.value and below.value in _DENOMINATORS and ends:
                return self.emit(Kind.UNREAD, 3)  # the north 3/4
        return mark.text == denominator and self.is_denominator() and self.part(token, denominator, 2)

    def is_denominator(self) -> bool:
        """Whether the figure in `NE/4`, `NE4` or `W2` makes a fraction, and is no section or meridian."""
        token, mark, beyond = self.at(), self.at(1), self.at(2)
        following = self.numbers(2, Gap.SLASH) if beyond.gap <= Gap.SLASH else 0
        if mark.gap is Gap.SLASH:
            return following != 2 or beyond.gap not in (Gap.DASH, Gap.SLASH)
        if mark.gap is not Gap.NONE:
            return False
        if token.kind is Kind.COMPASS:
            is_set_off = beyond.gap in (Gap.SPACE, Gap.OF)
            return is_set_off and (self.numbers(2) == 3 or beyond.meaning == "SECTION")
        if token.meaning in "NS":
            return True
        if beyond.kind is Kind.MERIDIAN_WORD and beyond.gap <= Gap.SPACE:
            return False
        has_other = self.has_meridian or bool(self.meridians_ahead and self.meridians_ahead[-1] > self.place)
        if following:  # W2-17-053-16-NE is meridian first
            after = self.at(2 + following)
            return has_other or not (len(beyond.text) == 3 or (following == 3 and after.kind is Kind.COMPASS))
        leads_on = beyond.kind in _BEARINGS or beyond.meaning in ("SECTION", "LSD")
        return has_other or (leads_on and beyond.gap <= Gap.AND)

    def fraction_first(self) -> bool:
        """`quart nord-est`, `Quarter: SW`."""
        token, bearing = self.at(), self.at(1)
        if token.kind is not Kind.FRACTION:
            return False
        if bearing.text == "NO" and token.meaning == "4":
            bearing.kind, bearing.meaning = Kind.COMPASS, "NW"
        if bearing.meaning == "SECTION" and self.at(2).kind in _BEARINGS:  # Quarter Section: NE
            self.at(2).gap = token.gap
            self.place += 2
            return True
        if bearing.kind in _BEARINGS and bearing.gap <= Gap.LINE and bearing.gap is not Gap.OF:
            fits = (bearing.kind is Kind.COMPASS) == (token.meaning == "4")
            has_own = self.at(2).kind is Kind.FRACTION and self.at(2).gap in (Gap.NONE, Gap.SPACE)
            if fits and not has_own and not (self.at(2).text == "2" and self.at(2).gap is Gap.NONE):
                return self.part(bearing, token.meaning, 2)
            if token.meaning == "4" or fits:  # only a heading, as in "Qtr: N 1/2"
                bearing.gap = token.gap
                self.place += 1
                return True
        is_wanted = bearing.kind is Kind.NUMBER or bearing.meaning in ("SECTION", "LSD")
        if (
            token.text == "QUARTER"
            and self.back().kind is Kind.WORD
            and self.back().text in vocabulary.QUARTER_NAMES
        ):
            return self.emit(Kind.WORD)
        if is_wanted and self.back().kind not in (Kind.WORD, Kind.UNREAD) and bearing.gap <= Gap.SPACE:
            noun, example = ("quarter", "NE") if token.meaning == "4" else ("half", "N 1/2")
            raise IncompleteError(f"The text does not say which {noun}: name it, as in {example}")
        return self.emit(Kind.UNREAD)

    def part(self, bearing: Token, denominator: str, count: int) -> bool:
        is_quarter = bearing.kind is Kind.COMPASS
        if is_quarter != (denominator == "4"):
            raise InvalidError(
                f"There is no {bearing.meaning} {'half' if is_quarter else 'quarter'}: "
                "the quarters are NE, NW, SE and SW, and the halves N, S, E and W"
            )
        return self.emit(Kind.PART, count, bearing.meaning + ("" if is_quarter else "2"), is_explicit=True)

    def meridian(self) -> bool:
        token = self.at()
        if token.label:
            return False
        is_numbered = self.at(1).kind is Kind.MERIDIAN_WORD and self.numbers(2) == 1
        if token.kind is Kind.ORDINAL and is_numbered and self.at(3).meaning == "RANGE":
            token.gap = Gap.SEMICOLON  # a title's FIRST MERIDIAN 4 RANGE ... SECOND MERIDIAN 4 RANGE ...
            return self.emit(Kind.ASIDE)
        found = match_meridian(self.tokens, self.place, self.is_after_range())
        if (
            not found
            and token.meaning in ("W", "E")
            and self.at(1).text == "2"
            and self.at(1).gap is Gap.NONE
        ):
            found = match_meridian(self.tokens, self.place, is_after_range=True)  # it was not a half
        if not found:
            return False
        self.has_meridian = True
        return self.emit(Kind.MERIDIAN, found[1] - self.place, found[0])

    def quarter(self) -> bool:
        """A compass point with no word for quarter, unless it is a bearing: `NE of Brooks`, `NE corner`."""
        token, following = self.at(), self.at(1)
        if token.kind is not Kind.COMPASS:
            return False
        is_in_words = len(token.text) > 3
        if is_in_words and following.gap is Gap.OF and following.kind in (Kind.COMPASS, Kind.NUMBER):
            raise ambiguous(f"the {token.meaning} quarter", f"land that lies {token.meaning} of the parcel")
        if token.text == "SO" and not self.is_french and Gap.DASH not in (token.gap, following.gap):
            if following.kind is not Kind.NUMBER and following.kind is not Kind.LABEL:
                return self.emit(Kind.UNREAD)
            self.reading.note("SO is read as sud-ouest, the SW quarter")
        is_bearing = following.kind in (Kind.WORD, Kind.UNREAD, Kind.STREET) and not following.is_bracketed
        is_after_section = self.back().label is Level.SECTION and following.kind is Kind.WORD
        if is_bearing and following.gap <= Gap.SPACE and (following.gap is Gap.OF or not is_after_section):
            return self.emit(Kind.UNREAD)
        return self.emit(Kind.PART, 1, token.meaning)

    def lone_direction(self) -> bool:
        """A direction with no word for half is one only where nothing else makes sense."""
        token, following, previous = self.at(), self.at(1), self.back()
        if token.kind is not Kind.DIRECTION:
            return False
        if following.gap is Gap.OF:
            return self.emit(Kind.RELATION)
        is_listed = following.kind is Kind.DIRECTION and following.gap in (Gap.AND, Gap.COMMA)
        if is_listed and self.at(2).kind is Kind.FRACTION:  # north and south halves
            return self.emit(Kind.PART, 1, f"{token.meaning}2", is_explicit=True)
        is_in_name = previous.kind in (Kind.WORD, Kind.UNREAD) and token.gap <= Gap.SPACE
        leads = following.gap <= Gap.SPACE and (
            following.kind is Kind.NUMBER or following.meaning in ("SECTION", "LSD")
        )
        trails = previous.label is Level.SECTION and token.gap <= Gap.SPACE and following.gap > Gap.SPACE
        if token.gap is Gap.NONE and previous.kind is Kind.NUMBER and not trails:
            quoted = self.reading.quote(previous.start, token.end)
            raise InvalidError(f"{quoted} is not a number, a quarter or a half: retype it")
        if token.text == "E" and following.gap is Gap.NONE and self.numbers(1) == 4:
            raise InvalidError("There is no quadrant E of an LSD: they run from A to D, and a half is E 1/2")
        if following.kind is Kind.NUMBER and not 1 <= following.value <= 36 and self.numbers(1) == 1:
            return self.emit(Kind.UNREAD, 2)  # one distance of a pair
        if is_in_name or not (leads or trails):
            return self.emit(Kind.UNREAD)
        if token.text == "S" and self.numbers(1, Gap.SLASH) == 3:
            raise ambiguous(f"section {following.text}", "its south half")
        self.reading.note(f"A lone {token.meaning} is read as the {token.meaning} half")
        return self.emit(Kind.PART, 1, f"{token.meaning}2")

    def leftover(self) -> None:
        token = self.at()
        if token.kind is Kind.ORDINAL:
            self.emit(Kind.UNREAD)
        elif token.kind in (Kind.MERIDIAN_WORD, Kind.NAMED_MERIDIAN, Kind.UNIT, Kind.STREET):
            self.emit(Kind.WORD)
        else:
            self.emit(token.kind, 1, token.meaning)
