"""Descriptions in fixed formats: well identifiers and keys, short legals, tenure, digits run together."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import Callable

from ....errors import IncompleteError, InvalidError
from ...agreement import is_manitoba
from ...parcel import QUARTERS
from ..model import Field, Gap, Level, Number, Reading, ambiguous
from ..tokens import Kind, Token
from ..vocabulary import QUADRANTS
from .lookalikes import DATE, claim

_LOCATION = (Level.LSD, Level.SECTION, Level.TOWNSHIP, Level.RANGE)
_WIDTHS = {Level.LSD: 2, Level.SECTION: 2, Level.TOWNSHIP: 3, Level.RANGE: 2}
_PETRINEX = r"(?:(?:AB|SK|MB|BC) ?WI ?)?"
_BOTTOM_HOLE = "A well identifier names the bottom hole, and the surface site may lie in another section"
_SHORT_EXCEPTION = re.compile(r"\d\d|A[A-H]|F\d|[A-DSW]0")
_TENURE_PART = r"(?:L\d\d?(?:-L?\d\d?)?(?:[NS][EW]|[NSEW])?|[NS][EW]|[NSEW])[PF]?(?![A-Z\d/½¼]| ?[½¼]| 1/)"
_TENURE_SECTION = rf"\d\d?(?:-\d\d?)?(?: ?{_TENURE_PART}(?:, ?{_TENURE_PART})*|[PF]\b)?(?![-\d]|\.\d)"
_TENURE_PIECE = re.compile(r"(L?)(\d+)(?:-L?(\d+))?([NSEW]{0,2})|[NSEW]{1,2}")


def _fields(levels: Sequence[Level], numbers: Sequence[str], meridian: str) -> list[Field]:
    fields = [Field(level, numbers=(Number(int(number)),)) for level, number in zip(levels, numbers)]
    return [*fields, Field(Level.MERIDIAN, name=meridian)]


def _part(letters: str, gap: Gap) -> Field:
    return Field(Level.PART, gap, letters if letters in QUARTERS else f"{letters}2")


def _well(exception: str, numbers: Sequence[str], meridian: str, reading: Reading) -> list[Field]:
    reading.note(_BOTTOM_HOLE)
    reading.has_well_identifier = True
    fields = _fields(_LOCATION, numbers, meridian)
    letter = exception[-2:-1]
    if is_manitoba(meridian, int(numbers[-1])) and exception[-1:].isdigit():
        if letter in QUADRANTS:
            fields[0].numbers = (Number(int(numbers[0]), letter),)
        elif letter in ("S", "W"):
            side = "south" if letter == "S" else "west"
            reading.note(f"The well is on the road allowance {side} of this LSD")
    return fields


def _written_well(match: re.Match[str], reading: Reading) -> list[Field] | None:
    exception, mark, event = match["exception"] or "", match["mark"], match["event"]
    exception = exception.replace("-", "")
    is_long = len(exception) == 3
    if len(exception) == 2 and not _SHORT_EXCEPTION.fullmatch(exception):
        return None  # E1/2-28-49-25-W2 is a half
    if match["lsd"] == "00" and not exception:
        return None
    if not event:  # the prefix alone must show it: 11/12-16-23-17-W4 is two LSDs
        is_code = is_long or exception.startswith("0") or not exception.isdigit()
        is_plain = exception.startswith(("10", "0")) and (is_long or mark != " " or exception == "00")
        if not exception or not (is_code if mark == "/" else is_plain):
            return None
        if exception.isdigit() and not is_long and exception != "00":
            reading.note(f"The leading {exception} is read as a well's exception code, not as an LSD")
    numbers = match.group("lsd", "section", "township", "range")
    return _well(exception, numbers, match["side"] + match["meridian"], reading)


def _packed_well(match: re.Match[str], reading: Reading) -> list[Field]:
    return _well(match[1], match.group(2, 3, 4, 5), match[6], reading)


def _well_without_meridian(match: re.Match[str], reading: Reading) -> list[Field]:
    if not reading.meridian:
        raise IncompleteError("The well identifier has no meridian: add it, as in 100/04-16-023-17W4/00")
    return _well(match[1], match.group(2, 3, 4, 5), reading.meridian, reading)


def _unknown_lsd(match: re.Match[str], reading: Reading) -> list[Field]:
    reading.portion("LSD 00 says that the place within the section is not known")
    return _fields(_LOCATION[1:], match.group(1, 2, 3), match[4])


def _damaged_well(match: re.Match[str], reading: Reading) -> list[Field]:
    raise InvalidError(
        f"{match[0][:30]} is like a well identifier with a digit lost or added: one has 16 characters, "
        "as in 100041602317W400"
    )


def _bare_number(match: re.Match[str], reading: Reading) -> list[Field]:
    """Alberta's 13-character well key is the only description that is one number."""
    digits = match[1]
    key = digits.zfill(13)
    if "E+" in match[0]:
        raise InvalidError(
            "This number was rounded to scientific notation, as a spreadsheet does to a well key: "
            "format the column as text and load it again"
        )
    if len(digits) == 5:
        raise InvalidError(DATE.replace("a date", "like a date's serial number", 1))
    if not 11 <= len(digits) <= 13 or key[3] not in "456" or match[2]:
        raise InvalidError("A number alone is not a description, unless it is a 13-digit Alberta well key")
    if key != digits:
        reading.note(f"The number is read as the well key {key}, whose leading zeros were lost")
    return _well("", (key[8:10], key[6:8], key[:3], key[4:6]), f"W{key[3]}", reading)


def _splits(digits: str, levels: Sequence[Level]) -> Iterator[tuple[str, ...]]:
    if not levels:
        if not digits:
            yield ()
        return
    for width in range(1, min(_WIDTHS[levels[0]], len(digits)) + 1):
        for rest in _splits(digits[width:], levels[1:]):
            yield (digits[:width], *rest)


def _run_together(match: re.Match[str], reading: Reading) -> list[Field] | None:
    quarter, digits, meridian = match["quarter"], match["digits"], match["meridian"].replace("P", "1")
    shapes = [_LOCATION[1:]] if quarter and len(digits) < 8 else [_LOCATION, _LOCATION[1:], _LOCATION[2:]]
    if not quarter and len(digits) < 5:
        return None
    readings = [
        (levels, numbers)
        for levels in shapes
        for numbers in _splits(digits, levels)
        if all(level.allows(int(number)) for level, number in zip(levels, numbers))
        # Who pads one number pads them all.
        and not (any(n[0] == "0" for n in numbers) and any(len(n) == 1 for n in numbers))
    ]
    if not readings:
        raise InvalidError(f"The digits {digits} do not divide into a section, a township and a range")
    if len(readings) > 1:
        dashed = ["-".join(filter(None, (quarter, *numbers, meridian))) for _, numbers in readings]
        raise ambiguous(*dashed, span=match.span(), words=dashed)
    fields = _fields(*readings[0], meridian)
    return [_part(quarter, Gap.DASH), *fields] if quarter else fields


def _short_legal(match: re.Match[str], reading: Reading) -> list[Field] | None:
    meridian, range_, township, section = match.group(1, 2, 3, 4)
    parts, lsds = match["parts"] or "", match["lsds"] or match["fifth"] or ""
    if meridian not in "456" and not parts:
        return None
    if match["fifth"] in tuple("234567"):
        short = f"{lsds}-{section}-{township}-{range_}-W{meridian}"
        usual = f"{meridian}-{range_}-{township}-{section}-W{lsds}"
        raise ambiguous(f"the short legal of {short}", usual, span=match.span(), words=(short, usual))
    fields = _fields((Level.TOWNSHIP, Level.RANGE), (township, range_), meridian)
    fields.append(Field(Level.SECTION, numbers=(Number(int(section)),)))
    if lsds:
        fields.append(Field(Level.LSD, numbers=tuple(Number(int(lsd)) for lsd in lsds.split(","))))
    quarters = [_part(letters.strip(), Gap.AND) for letters in parts.split(",") if letters]
    if quarters:
        quarters[0].gap = Gap.OF
    return fields + quarters


def _tenure(match: re.Match[str], reading: Reading) -> list[Field]:
    """Meridian-range-township, then sections with their parts: `6-04-069: 30; 31SW,L9`."""
    fields = _fields((Level.TOWNSHIP, Level.RANGE), match.group(3, 2), f"W{match[1]}")
    if len(match[3]) < 3:
        is_alone = match.end() - match.start() == len(match.string)  # among words, they may be a date
        say = reading.note if is_alone else reading.assume
        say("The numbers before the colon are read as meridian, range and township")
    if "P" in match[4] or "F" in match[4]:
        reading.portion()
    for piece in _TENURE_PIECE.finditer(match[4]):
        is_lsd, first, last, letters = piece.groups()
        gap = Gap.OF if fields[-1].level is Level.SECTION else Gap.AND
        if not first:
            fields.append(_part(piece[0], gap))
            continue
        level = Level.LSD if is_lsd else Level.SECTION
        numbers = level.span(int(first), int(last)) if last else (Number(int(first)),)
        if not is_lsd:
            if match[4][: piece.start()][-2:].rstrip().endswith(",") and fields[-1].level is Level.LSD:
                raise ambiguous(f"LSD {first}", f"section {first}")
            fields.append(Field(level, Gap.SEMICOLON, numbers=numbers, is_plural=True))
            fields += [_part(letters, Gap.OF)] if letters else []
        elif letters:
            fields += [_part(letters, gap), Field(level, Gap.OF, numbers=numbers, is_plural=True)]
        else:
            fields.append(Field(level, gap, numbers=numbers))
    return fields


# Each pattern, in the order tried, with the function that reads it. None leaves the text to the grammar.
_Reader = Callable[["re.Match[str]", Reading], "list[Field] | None"]
CODES: tuple[tuple[str, _Reader], ...] = (
    (  # 0234171604000
        r"""^['"= ]*(?:(?:WELL )?(?:KEY|UWI|ID)[ :#]{1,3})?"""
        r"""(\d+|\d{10}[A-Z][A-Z\d]\d)(?:\.0|([.,]\d+))?(?:E\+\d+)?['"]*$""",
        _bare_number,
    ),
    (  # 100/04-16-023-17W4/00
        rf"(?<![A-Z\d])(?<!\d[-/.])(?<![NSEW]/){_PETRINEX}"
        r"(?:\(?(?P<exception>1-?[A-Z\d]{2}(?<!1-[1-9]\d)(?<!1-0[1-9])|[A-Z\d]{2})"
        r"(?P<mark>\) ?|/|[-_. ]) ?)??"
        r"(?P<lsd>\d\d?)(?P<between>[-/_. ])(?P<section>\d\d?)(?P=between)(?P<township>\d{1,3})(?P=between)"
        r"(?P<range>\d\d?)[-/_. ]?(?P<side>[WE])(?P<meridian>\d)M?"
        r"(?P<event>(?:/\d\d?| ?/ ?0\d?|[-_. ]?0\d|\.\d)(?![-/.,_]?\d| - \d|[A-Z]|,? \d+\W+\d| ?(?:AC|HA)))?"
        r"(?![A-Z\d])",
        _written_well,
    ),
    (  # 100041602317W400
        rf"(?<![A-Z\d]){_PETRINEX}(1[A-Z\d]{{2}}|0\d|[AFSW][A-Z\d](?<![NS][EW2])(?<!W2))[/ ]?"
        r"(\d\d)(\d\d)(\d{3})(\d\d)([WE]\d)M?(?:/?\d\d?)?(?![A-Z\d])",
        _packed_well,
    ),
    # 041602317W400
    (r"(?<![A-Z\d])()(\d\d)(\d\d)(\d{3})(\d\d)([WE]\d)/?\d\d?(?![A-Z\d])", _packed_well),
    # 100/04-16-023-17/00
    (r"\b(1[A-Z\d]{2}|0\d)/(\d\d)-(\d\d)-(\d{3})-(\d\d)(?:/\d\d|/0|W?$)(?!\w)", _well_without_meridian),
    # 00-30-046-19W3
    (r"(?<![A-Z\d/-])(?:LSD:? ?)?00-(\d\d?)-(\d{1,3})-(\d\d?)[- ]?([WE]\d)M?(?![A-Z\d])", _unknown_lsd),
    (r"(?<![A-Z\d])[A-Z\d]{0,7}\d{8}[WE]\d{3,4}(?![A-Z\d])", _damaged_well),
    (  # SW0502309W4
        r"(?<![A-Z\d])(?<!\d[-/. ])(?:(?P<quarter>[NS][EW])[- ]?)?(?P<digits>\d{3,9})[- ]?"
        r"(?P<meridian>[WE][\dP])M?(?![A-Z\d/]|[- ]\d+[- ]\d)",
        _run_together,
    ),
    (  # 4;17;23;16;NE
        r"(?<![A-Z\d;/-])W?([1-9]) ?; ?(\d\d?) ?; ?(\d{1,3}) ?; ?(\d\d?)(?![-\d]| ?;? ?[WE] ?[\dP])"
        r"(?: ?; ?(?P<fifth>\d\d?(?:,\d\d?)*)(?![-\d;])"
        r"| ?; ?(?P<parts>(?:[NS][EW]|[NSEW])(?:, ?(?:[NS][EW]|[NSEW]))*\b)?"
        r"(?: ?; ?(?P<lsds>\d\d?(?:, ?\d\d?)*)(?![-\d]|;\d))?)?",
        _short_legal,
    ),
    (  # 4-17-023: 15;16SW,L9
        r"(?<![A-Z\d/-])[WM]?([1-6])-(\d\d?)-(\d{1,3}) ?: ?"
        rf"({_TENURE_SECTION}(?:[;,] ?{_TENURE_SECTION})*)",
        _tenure,
    ),
)
_COMPILED = [(re.compile(pattern, re.ASCII), reader) for pattern, reader in CODES]


def claim_codes(text: str, claimed: dict[int, Token], reading: Reading) -> str:
    """The text with each code overwritten, and a token for it put in `claimed`."""
    for pattern, reader in _COMPILED:
        tokens = []
        for match in pattern.finditer(text):
            fields = reader(match, reading)
            if fields:
                for field in fields:
                    field.start, field.end = match.span()
                tokens.append(Token(Kind.CODE, match[0], *match.span(), fields=tuple(fields)))
        text = claim(text, claimed, tokens)
    return text
