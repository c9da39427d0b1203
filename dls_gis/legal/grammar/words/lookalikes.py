"""Things that only look like descriptions. Beside one they are passed over, and alone they are named."""

from __future__ import annotations

import re
from typing import NamedTuple

from ....errors import DLSError, IncompleteError, InvalidError, NotDLSError
from ..model import Reading
from ..tokens import Kind, Token

_MONTH = (
    r"(?:JAN(?:UARY|V)?|FEB(?:RUARY)?|FEVR?|MAR(?:CH|S)?|APR(?:IL)?|AVR|MA[YI]|JUNE?|JUI[NL]|JULY?|AUG(?:UST)?"
    r"|AOUT|SEPT?(?:EMBER)?|OCT(?:OBER)?|NOV(?:EMBER)?|DEC(?:EMBER)?)"
)
_YEAR = r"(?:1[89]|20)\d\d"
_ROAD_NUMBER = r"\.? ?(?:NO\.? ?|#)?\d{1,4}(?:[-.]\d\b(?!-))?[A-Z]?\b"
DATE = (
    "This is a date, perhaps made by a spreadsheet from a description such as 16-10-17. "
    "It cannot safely be turned back: format the column as text and enter it again"
)
RIVER_LOT = "This is a river lot or parish lot, which the township grid does not locate"


class Lookalike(NamedTuple):
    pattern: str
    message: str = ""
    error: type[DLSError] = NotDLSError
    kind: Kind = Kind.WORD
    spoils_text: bool = False  # refuse even if the rest seems to read


LOOKALIKES = (
    Lookalike(r"\b(?!T\dR\d[WE]\d)[RSTV]\d[A-Z] ?\d[A-Z]\d\b", "This is a postal code"),
    Lookalike(
        r"(?<![A-Z\d])\$ ?\d[\d,]*(?:\.\d+)?(?: ?[MK]\b)?|\b\d[\d ,]{2,12}\$(?! ?\d)", kind=Kind.ASIDE
    ),  # a price
    Lookalike(r"\b(?:\d{3}[-. ]){1,2}\d{4},? EXT\.? ?\d{1,4}\b(?!-)"),  # a phone's extension is no parcel's
    Lookalike(r"(?<![\d-])(?:1-)?\(?\d{3}\)?[- .]\d{3}[-. ]\d{4}\b|\b(?:HTTPS?://|WWW\.)\S+"),  # phone, web
    Lookalike(r"(?<![\w.-])(?:(?<!W )[\d.]{0,8}\d ?)?(?:E[36]|10 ?3) ?M ?3\b"),  # thousands of cubic metres
    Lookalike(r"\b(?:H2[SO]|[CNS]O2|CH4|NH3)\b(?!-)"),  # a gas
    Lookalike(
        r"\bN[ :=]{0,2}\d{1,3}(?:[ ,;/]{1,3}[PK][ :=]{0,2}\d{1,4}){2}(?:[ ,;/]{1,3}"
        r"S[ :=]{0,2}\d{1,3}\b(?![-, ]{1,2}(?:\d|T)))?"
    ),  # a soil test
    Lookalike(
        r"\bPL-?20\d\d(?:-\d{3,4}|\d{4})\b"
    ),  # a planning file, which opens with its year as no plan does
    Lookalike(
        rf"(?<![\d/.])(?<!\d-)(?<![NSEW][- ])(?<![NSEW]){_YEAR}[-/](?:[A-Z]-)?\d{{1,4}}"
        r"(?=[,;:)](?! ?T)| - |$)"
    ),  # a season, or a file
    Lookalike(  # a surveyor's bearing, which its word or its distance shows
        r"\b(?:THENCE|BEARING|AZIMUTH|COURSE|HEADING):? [NS] ?\d\d?(?:[- ]\d\d?){0,2} ?[EW]\b"
        r"|\b[NS] ?\d\d?-\d\d-\d\d ?[EW](?=,? [\d.]{2,8} ?(?:M|FT|FEET|METRES|CHAINS)\b)",
    ),
    Lookalike(  # minerals, which take nothing from the surface
        r"\b(?:EXC(?:EPT|EPTING|L|LUDING)?|RESERVING|LESS|NO|SAUF)\b[.,:]?"
        r"(?:\s(?:AND|RESERVING|THEREOUT|THEREFROM|UNTO|HER|HIS|MAJESTY|CROWN|ALL|THE|LES)\b[,:]?){0,8}"
        r"\s(?:MINES (?:AND|&|ET) MINERA\w+|MINERALS?|M ?& ?M|COAL|PETROLEUM|OIL AND GAS)\b",
        kind=Kind.ASIDE,
    ),
    Lookalike(
        r"\b(?:T|TP|TWP|TOWNSHIP)\.? ?\d{1,3} ?(?:N|S|NORTH|SOUTH)[-., ]{0,3}"
        r"(?:OF )?(?:R|RGE|RNG|RANGE)\.? ?\d"
        r"|(?<=\d[- ])\d{1,3}[NS][-, ]{1,2}\d{1,3}[EW]\b(?![ ,]{0,2}(?:OF|FROM))(?<!\d{3}[NS].\d{3}[EW])"
        r"|(?<!OF THE )(?<!OF )(?<!W )\b(?:[2-6](?:ND|RD|TH)|FIFTH|SIXTH) (?:P\.? ?M\b|PRINCIPAL)",
        "This is a description in the United States' Public Land Survey, whose townships carry N or S",
        spoils_text=True,
    ),
    Lookalike(
        r"\b(?:2\d\d[/ ]?)?[A-D][- ]?[A-Z]?\d{1,3}[- ]?[A-L][-/ ]{0,3}"
        r"\d{2,3}[- ]?[A-P][- ]?\d{1,4}(?:/\d\d?)?\b"
        r"|\b(?:NTS ?\d{2,3}[- ]?|0?(?:8[2-3]|9[2-4]|10[2-4])-?)[A-P][-/]\d\d?\b(?!-)",
        "This is a National Topographic System (NTS) unit, which British Columbia uses off the grid",
        kind=Kind.UNREAD,
    ),
    Lookalike(
        r"\b[34]\d\d[/ ]?[A-P][- ]?\d\d[-/ ]?\d{4}[-/ ]?\d{5}[/\d]{0,3}\b|\b4\d{15}\b",
        "This is the identifier of a northern or offshore well, which is not on the township grid",
    ),
    Lookalike(
        r"\b(?:(?:RIVER|PARISH|SETTLEMENT|WOOD|LAKE) LOTS?|R\.?L|O\.?T\.?M?|LOTS? (?:RIVERAINS?|DE RIVIERE))"
        r"[-. ]{0,2}(?:NO\.? ?|#)?\d{1,4}\b|\b(?:OUTER|INNER) TWO MILES?\b|\bPARISH OF\b",
        RIVER_LOT,
        kind=Kind.UNREAD,
    ),
    Lookalike(
        rf"(?:\b\d{{5,6}} )?\b(?:(?:TOWNSHIP|TWP|TWNSHP|TP|RANGE|RGE|RNG|RG)\.? ?(?:ROAD|RD)|TR(?= ?\d\d)"
        rf"|RR(?= ?\d\d)){_ROAD_NUMBER}"
        r"|\b(?:TOWNSHIP|TWP)\.? ?(?:[2-9]\d\d|1[5-9]\d)\b"
        r"(?![-,. ]{1,2}(?:R|RGE?|RNG|RANGE)\.? ?\d\d?\b|-\d)",
        "This is a township road or range road, not a parcel: its number carries no meridian",
    ),
    Lookalike(
        r"\b(?:ZONE ?)?\d\d? ?[NUV]? \d{6}(?:\.\d+)? ?M?E?,? \d{7}(?:\.\d+)? ?M?N?\b|\bUTM\b",
        "These are UTM coordinates, not a land description",
    ),
    Lookalike(
        r"""(?:\b[NSEW] ?)?(?<![\d.])\d{1,3}(?:\.\d+)? ?(?:°|DEG(?:REES?)?\b\.?)"""
        r"""(?:,? ?\d[\d.]{0,9} ?(?:['"]{1,2}|(?:MIN|SEC)[A-Z]{0,4}\b\.?)){0,2}(?: ?[NSEW]\b)?"""
        r"|\b[45]\d \d\d? \d[\d.]{0,6} ?N,? 1?\d\d \d\d? \d[\d.]{0,6} ?W\b"
        r"|(?:\b[NW] ?)?(?<![\d.])\d{2,3}\.\d{3,}(?!\d|\.\w| ?(?:HA|AC|HECT))(?: ?[NW]\b)?",
        "These are coordinates, not a land description: look them up as a point instead",
    ),
    Lookalike(
        rf"(?<![\d/-])(?:{_YEAR}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]{_YEAR})(?![-/]?\d)(?:T(?=\d))?"
        rf"|(?<![\d-])(?<![WE])(?<![^A-Z][WE] )\b\d\d?(?:ST|ND|RD|TH)?[- ]{_MONTH}\b\.?"
        rf"(?:(?:-\d\d|[- ]{_YEAR})\b)?(?!-?\w| \d\d?\b)"
        rf"|\b{_MONTH}\.?(?:[- ]\d\d?(?:ST|ND|RD|TH)?(?:,? {_YEAR})?| {_YEAR})\b(?!-\d)",
        DATE,
        InvalidError,
    ),
    Lookalike(r"(?<![\d:-])\d\d?(?:(?::\d\d){1,2}(?![\d:]|-\d+-)(?: ?[AP]\.?M\b)?| ?H ?\d\d\b)"),  # a time
    Lookalike(
        r"(?<![\d;])(?:\d{3} ?\d{4}|\d{2,4} ?[A-Z]{1,2}) ?; ?[0-9A-Z]{0,4} ?; ?[0-9A-Z]{1,4}\b(?!;)",
        "This is a plan, block and lot, which only the registered plan can locate",
    ),
)
_COMPILED = [(re.compile(lookalike.pattern, re.ASCII), lookalike) for lookalike in LOOKALIKES]

# A scanner's l, I or O for a digit. The French O4 and O-4, for W4, are let by.
_MISREAD_DIGIT = re.compile(
    r"(?<![A-Za-z0-9])(?:[OoIl|!?]\d{1,2}|\d[?]|\d{1,2}[OoIl|!]\d)(?=-\d|-[Ww])"
    r"|(?<![A-Za-z0-9])\d{1,2}[OoIl](?![A-Za-z0-9.]|[- ][1-7]\b(?!-))"
    r"|(?<=\d-)[OoIl]{1,2}(?=-\d+-|-\d\d|-[Ww])"
    r"|(?:(?<=\d[Ww])|(?<=\d[- ][Ww]))[$%^@#?!*Iil](?![A-Za-z\d])"
)
_LIST_NUMBER = re.compile(
    r"(?<![^\s:;,])(?:\(?(\d\d?|[A-D])\)|(\d\d?)[.:](?= (?!\d\d?[.:] )))(?=[,:;]?(?: ?[A-Z\0]|\s\d))"
)
_LIST_WORD = re.compile(
    r"(?<!THE )(?<!OF )(?<!\bW )(?<!WEST )\b(?:FIRST|SECOND|THIRD|FOURTH|FIFTH|SIXTH)(?::|(?= THE ))"
)
_ENDS_CLAUSE = re.compile(r"(?:[A-Z\0]{3}|\d{3})(?:[.,;]| -) $")
_LONE_WEST = re.compile(r"\bW(?:EST)? $")
_TAKES_NUMBER = re.compile(r"(?:\d|\b[NSEW]{1,2}|\b(?:NO|OF|AND)|[¼½#&,])\.? $")
_IS_SPELT_OUT = re.compile(
    r"\b(?:ONE|TWO|THREE|FOUR|FIVE|SIX|SEC\w*|T|TW?P|TOWNSHIP|R|RGE?|RANGE|LSD?|MER\w*|LOT|BLOCK|EXT)[.:]? $"
)
_EMPTY_FIELD = re.compile(r"\d ?([-,/|]) ?\1 ?(?=\d)")


def claim_lookalikes(text: str, claimed: dict[int, Token], reading: Reading) -> str:
    """The text with each look-alike overwritten, and a token for it put in `claimed`."""
    for pattern, lookalike in _COMPILED:
        if not pattern.search(text):
            continue
        spans = [match.span() for match in pattern.finditer(text)]
        if lookalike.spoils_text:
            raise lookalike.error(lookalike.message)
        if lookalike.message:
            reading.refusals.append(lookalike.error(lookalike.message))
        reading.has_river_lot |= lookalike.message == RIVER_LOT
        text = claim(text, claimed, [Token(lookalike.kind, "", start, end) for start, end in spans])
    if len(_EMPTY_FIELD.findall(text)) == 1:
        raise IncompleteError(
            "A number is missing between two separators: put it in, or take one of them out"
        )
    garbled = [
        match for match in _MISREAD_DIGIT.finditer(reading.text) if "\0" not in text[slice(*match.span())]
    ]
    return claim(text, claimed, [_garbled(match) for match in garbled])


def _garbled(match: re.Match[str]) -> Token:
    fault = InvalidError(
        f'"{match[0]}" has another mark where a digit belongs, as scanned text does: retype it'
    )
    return Token(Kind.FAULT, "", *match.span(), fault=fault)


def claim_list_numbers(text: str, claimed: dict[int, Token], reading: Reading) -> str:
    """The text with a semicolon for each `1.`, `(b)` or `Second:` that starts a line, a list, or an item."""
    expected = ""

    def replaced(match: re.Match[str]) -> str:
        nonlocal expected
        mark, before = match[1] or match[2], text[max(0, match.start() - 12) : match.start()]
        is_first = mark in "1A" and not _TAKES_NUMBER.search(before)
        stands_apart = before[-1:] in ("", "\n") or (match[0][-1] != "." and _ENDS_CLAUSE.search(before))
        is_unopened = match[0][-1] == ")" and "(" not in text[max(0, match.start() - 40) : match.end()]
        if not (mark == expected or is_first or stands_apart or is_unopened) or _IS_SPELT_OUT.search(before):
            return match[0]
        if mark in tuple("23456") and _LONE_WEST.search(before):
            reading.assume(f'The "{mark}" after W is read as a count, not as the meridian')
        expected = str(int(mark) + 1) if mark.isdigit() else chr(ord(mark) + 1)
        return ";".ljust(len(match[0]))

    return _LIST_NUMBER.sub(replaced, _LIST_WORD.sub(lambda word: ";".ljust(len(word[0])), text))


def claim(text: str, claimed: dict[int, Token], tokens: list[Token]) -> str:
    """Overwrite the tokens' stretches of text with NULs, so that nothing else reads them."""
    pieces = []
    end = 0
    for token in tokens:
        claimed[token.start] = token
        pieces += [text[end : token.start], "\0" * (token.end - token.start)]
        end = token.end
    return "".join([*pieces, text[end:]]) if tokens else text
