"""Tokens to phrases: meridians, quarters and halves, and numbers that carry their labels."""

from __future__ import annotations

from ...errors import DLSError, IncompleteError, InvalidError
from . import vocabulary
from .asides import is_noun
from .context import is_way_to
from .meridians import match_meridian
from .model import BEARINGS, Gap, Kind, Level, Reading, Token, Tokens, ambiguous

_KEPT = (Kind.NUMBER, Kind.CODE, Kind.FAULT, Kind.EXCEPT, Kind.ASIDE, Kind.UNREAD)


class Phrases:
    """Each rule looks at the token at `place`, and returns False if it does not apply.

    What a rule raises is kept as a fault, which refuses the text only if it is tied to a description.
    """

    def __init__(self, tokens: Tokens, reading: Reading) -> None:
        self.tokens, self.reading = tokens, reading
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
        sides = (n for n, token in enumerate(tokens) if token.is_side and self.is_meridian_at(n))
        self.last_meridian = max(sides, default=-1)
        self.has_meridian = False

    def is_meridian_at(self, place: int) -> bool:
        previous, following = self.tokens.at(place - 1), self.tokens.at(place + 1)
        is_numbered = following.kind in (Kind.ORDINAL, Kind.NAMED_MERIDIAN) or 3 <= following.value <= 7
        return previous.kind is Kind.NUMBER or is_numbered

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
            token = self.at()
            try:
                if not any(rule() for rule in rules.get(token.kind, ())):
                    self.emit(token.kind if token.kind in _KEPT else Kind.WORD, 1, token.meaning)
            except DLSError as error:
                token.fault = error
                self.emit(Kind.FAULT, 1 + (self.at(1).kind is Kind.FRACTION))
        return self.done

    def at(self, ahead: int = 0) -> Token:
        return self.tokens.at(self.place + ahead)

    def back(self, behind: int = 1) -> Token:
        return self.done.back(behind)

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
            previous.meaning, previous.end = meaning, first.end
        else:
            self.done.append(first)
        return True

    def is_after_range(self) -> bool:
        last, before = self.back(), self.back(2)
        if last.kind is not Kind.NUMBER or self.at().gap in (Gap.AND, Gap.TO, Gap.END):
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
        leads_on = self.numbers(1, Gap.SPACE) >= 3 or following.kind in (Kind.FRACTION, Kind.LABEL)
        if could_be_quarter and (leads_on or (self.is_french and not is_noun(following))):
            is_named = self.back().kind is Kind.WORD and token.gap <= Gap.SPACE
            is_plain = self.is_french or following.kind is Kind.FRACTION or following.gap is Gap.DASH
            if is_plain or not is_named:
                token.doubt = "" if is_plain else "NO is read as nord-ouest, the NW quarter"
                token.kind, token.meaning = Kind.COMPASS, "NW"
                return False
            if written.startswith("NO") and self.numbers(1, Gap.SPACE) == 3:
                return self.emit(Kind.UNREAD)
        has_number = following.kind is Kind.NUMBER and following.gap <= Gap.SPACE and self.numbers(1) < 3
        return self.emit(Kind.WORD, 1 + has_number)  # County No. 17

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
        is_heading = following.kind in (Kind.LABEL, Kind.CODE, Kind.FRACTION, *BEARINGS)
        if (
            (is_heading or following.meaning == "portion")
            and len(token.text) > 1
            and following.gap <= Gap.LINE
        ):
            following.gap = token.gap  # as in "LSD: NE 16-23-17-W4"
            self.place += 1
            return True
        if following.kind is Kind.WORD and following.gap <= Gap.SPACE and self.at(2).kind is Kind.LABEL:
            quoted = self.reading.quote(following.start, following.end)
            self.at(1).kind, self.at(1).fault = (
                Kind.FAULT,
                IncompleteError(f"{quoted} is not a number: retype it"),
            )
        return self.emit(Kind.WORD, 1, token.meaning if len(token.text) > 1 else "")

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
            number.doubt = f"S {number.value} is read as section {number.value}, not as its south half"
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
        if token.kind not in BEARINGS:
            return False
        denominator = "4" if token.kind is Kind.COMPASS else "2"
        if mark.kind is Kind.FRACTION and mark.gap <= Gap.LINE and mark.gap not in (Gap.COMMA, Gap.OF):
            if token.is_side and self.is_after_range() and (mark.meaning == "4" or token.gap is Gap.NONE):
                return False  # Range 17 West Quarter NE
            restated = self.at(2).kind is Kind.FRACTION and self.at(2).meaning == mark.meaning
            restated &= self.at(2).gap <= Gap.SPACE
            # In "quarter section", the section is no label.
            restated |= self.at(2).meaning == "SECTION" and self.at(3).kind is not Kind.NUMBER
            restated |= self.at(2).meaning == "SECTION" and self.at(3).gap > Gap.SPACE
            return self.part(token, mark.meaning, 2 + (restated and self.at(2).gap <= Gap.SPACE))
        if mark.kind is not Kind.NUMBER or mark.gap > Gap.SLASH or mark.label:
            return False
        if token.is_side and self.is_after_range():
            return False
        below = self.at(2)
        if (mark.text, below.text, below.gap) == ("1", denominator, Gap.SLASH) and self.numbers(
            1, Gap.SLASH
        ) > 3:
            return self.part(token, denominator, 3)  # NE 1/4/16/23/17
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
        has_other = self.has_meridian or self.last_meridian > self.place
        if following:  # W2-17-053-16-NE is meridian first
            after = self.at(2 + following)
            return has_other or not (len(beyond.text) == 3 or (following == 3 and after.kind is Kind.COMPASS))
        leads_on = beyond.kind in BEARINGS or beyond.meaning in ("SECTION", "LSD")
        return has_other or (leads_on and beyond.gap <= Gap.AND)

    def fraction_first(self) -> bool:
        """`quart nord-est`, `Quarter: SW`."""
        token, bearing = self.at(), self.at(1)
        if token.kind is not Kind.FRACTION:
            return False
        if bearing.text == "NO" and token.meaning == "4":
            bearing.kind, bearing.meaning = Kind.COMPASS, "NW"
        if bearing.meaning == "SECTION" and self.at(2).kind is Kind.COMPASS:  # Quarter Section: NE
            self.at(2).gap = token.gap
            self.place += 2
            return True
        if bearing.kind in BEARINGS and bearing.gap <= Gap.LINE and bearing.gap not in (Gap.OF, Gap.COMMA):
            if self.at(2).gap is Gap.OF and self.at(2).kind is Kind.WORD:  # a quarter NE of Olds
                return self.emit(Kind.WORD, 2)
            fits = (bearing.kind is Kind.COMPASS) == (token.meaning == "4")
            has_own = self.at(2).kind is Kind.FRACTION and self.at(2).gap in (Gap.NONE, Gap.SPACE)
            if fits and not has_own and not (self.at(2).text == "2" and self.at(2).gap is Gap.NONE):
                return self.part(bearing, token.meaning, 2)
            if token.meaning == "4" or fits:  # only a heading, as in "Qtr: N 1/2"
                bearing.gap = token.gap
                self.place += 1
                return True
        is_wanted = bearing.kind is Kind.NUMBER or (bearing.kind is Kind.LABEL and self.numbers(2))
        if is_wanted and self.back().kind in (Kind.END, Kind.PART) and bearing.gap in (Gap.DASH, Gap.SPACE):
            noun, example = ("quarter", "NE") if token.meaning == "4" else ("half", "N 1/2")
            raise IncompleteError(f"The text does not say which {noun}: name it, as in {example}")
        return self.emit(Kind.WORD, 1, "QUARTER" if token.meaning == "4" else "HALF")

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
        found = match_meridian(self.tokens, self.place, self.is_after_range(), self.reading)
        if not found and token.is_side and self.at(1).text == "2" and self.at(1).gap is Gap.NONE:
            found = match_meridian(self.tokens, self.place, True, self.reading)  # it was not a half
        if not found:
            return False
        self.has_meridian = True
        return self.emit(Kind.MERIDIAN, found[1] - self.place, found[0])

    def quarter(self) -> bool:
        """A compass point with no word for quarter, unless it is a bearing: `NE of Brooks`, `NE corner`."""
        token, following, previous = self.at(), self.at(1), self.back()
        if token.kind is not Kind.COMPASS:
            return False
        if following.gap is Gap.OF and following.kind is not Kind.WORD:
            verdict = is_way_to(self.reading.capitals, token.start)
            if verdict:
                return self.emit(Kind.WORD)
            if verdict is None and len(token.text) > 3 and previous.kind is not Kind.LABEL:
                raise ambiguous(
                    f"the {token.meaning} quarter", f"land that lies {token.meaning} of the parcel"
                )
            if verdict is None and previous.kind is Kind.WORD and token.gap is Gap.SPACE:
                token.doubt = f"{token.meaning} is read as the quarter, not as a bearing from the parcel"
        if token.text == "SO" and not self.is_french and Gap.DASH not in (token.gap, following.gap):
            if self.numbers(1, Gap.SPACE) < 3 and following.kind is not Kind.LABEL:
                return self.emit(Kind.WORD)
            token.doubt = "SO is read as sud-ouest, the SW quarter"
        is_after_section = previous.label is Level.SECTION and token.gap <= Gap.SPACE
        if following.kind is Kind.WORD and (
            following.gap is Gap.OF or (is_noun(following) and not is_after_section)
        ):
            return self.emit(Kind.WORD, 1, "" if following.gap is Gap.OF else token.meaning)
        return self.emit(Kind.PART, 1, token.meaning)

    def lone_direction(self) -> bool:
        """A direction with no word for half is one only where nothing else makes sense."""
        token, following, previous = self.at(), self.at(1), self.back()
        if token.kind is not Kind.DIRECTION:
            return False
        if following.gap is Gap.OF or (following.kind is Kind.WORD and following.gap <= Gap.SPACE):
            return self.emit(Kind.WORD)
        is_listed = following.kind in BEARINGS and following.gap in (Gap.AND, Gap.COMMA)
        if is_listed and following.kind is Kind.DIRECTION and self.at(2).kind is Kind.FRACTION:
            return self.emit(Kind.PART, 1, f"{token.meaning}2", is_explicit=True)  # north and south halves
        is_in_name = previous.kind is Kind.WORD and token.gap <= Gap.SPACE
        is_in_name &= previous.text not in vocabulary.LITTLE_WORDS and not token.follows_colon
        leads = following.gap <= Gap.SPACE and (
            following.kind is Kind.NUMBER or following.meaning in ("SECTION", "LSD")
        )
        leads |= (
            is_listed and following.gap is Gap.AND and len(token.text) == 1 and self.at(2).gap is not Gap.OF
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
            could_be_half = leads and self.numbers(1) < 4 and following.meaning != "LSD"
            return self.emit(
                Kind.UNREAD if could_be_half else Kind.WORD, 1, "" if is_in_name else token.meaning
            )
        if token.text == "S" and self.numbers(1, Gap.SLASH) == 3:
            raise ambiguous(f"section {following.text}", "its south half")
        sentence = f"A lone {token.meaning} is read as the {token.meaning} half"
        if following.kind is Kind.END or self.numbers(1) == 4:
            token.doubt = sentence
        else:
            self.reading.note(sentence)
        return self.emit(Kind.PART, 1, f"{token.meaning}2")
