"""How river, parish and settlement lots are written, from `RL-22-St. Norbert` to `AGRL338`."""

from __future__ import annotations

import re
import string
from dataclasses import dataclass
from typing import ClassVar

from ...errors import IncompleteError, InvalidError
from ...legal import review
from .protocol import Mention

# The codes of Manitoba's assessment roll. There are more, which match only themselves.
PARISHES = {
    "AD": "St. Andrews", "AG": "Ste. Agathe", "AN": "Ste. Anne", "BE": "Big Eddy", "BP": "Baie St. Paul",
    "CH": "St. Charles", "CL": "St. Clements", "CR": "Cross Lake", "DN": "Dynevor", "FB": "Fisher Bay",
    "FD": "Fairford", "FX": "St. Francois Xavier", "GP": "Grande Pointe", "GR": "Grand Rapids",
    "HB": "High Bluff", "HD": "Headingley", "JA": "St. James", "LA": "St. Laurent", "LO": "Lorette",
    "MA": "St. Malo", "MH": "Manitoba House", "MR": "Manigotagan River", "NO": "St. Norbert",
    "OI": "Oak Island", "OP": "Oak Point", "PA": "St. Paul", "PC": "Pine Creek", "PE": "St. Peter",
    "PO": "Poplar Point", "PP": "Portage La Prairie", "PQ": "Pasquia", "PS": "The Pas",
    "RC": "Roman Catholic Mission Property", "RR": "Rat River", "UV": "Umfreville", "WE": "Westbourne",
}  # fmt: skip
# The inner two miles are the river lots.
_TYPES = {
    "RL": r"RIVER ?LOTS?|LOTS? (?:RIVERAINS?|DE RIVIERE)|INNER TWO MILES?(?: LOTS?)?|R\.? ?L\.?S?|I\.?T\.?M?",
    "OT": r"OUTER TWO MILES?(?: LOTS?)?|O\.?T\.?M?\.?(?: LOTS?)?",
    "PL": r"PARISH LOTS?|P\.?L\.?",
    "WL": r"WOOD ?LOTS?|W\.?L\.?",
    "SL": r"SETTLEMENT LOTS?|S\.?L\.?",
    "Lot": r"LOTS?",
}
_TYPE = "|".join(f"(?P<{name}>{pattern})" for name, pattern in _TYPES.items())
_NUMBER = r"(?:0*\d{1,4}(?:[A-Z](?![A-Z]))?|(?:0+|(?<![A-Z]))[A-Z](?![A-Z.\d]))(?!\d)"
_RUN = r" ?[-/] ?| TO | A "
_LEAD = rf"(?<![A-Z\d])(?:{_TYPE})[-:# ]{{0,3}}(?:NOS?\.? ?)?"
_LOTS = re.compile(
    rf"{_LEAD}(?P<numbers>{_NUMBER}(?:(?:{_RUN}| ?[,&] ?|,? AND | ET )(?=\d){_NUMBER})*)"
    r"(?: INCL(?:USIVE)?\.?)?"
    r"(?:[-, ]{1,3}(?:(?:IN|OF) )?(?:THE )?(?:(?P<outer>OUTER TWO MILES?|OTM)|INNER TWO MILES?|ITM)\b)?"
)
_IN_TOWNSHIP = re.compile(
    rf"{_LEAD}(?P<numbers>{_NUMBER}(?:/{_NUMBER})?)[-, ]{{1,3}}(?:IN )?(?:(?:TOWNSHIP|TWP|TP)\.? ?)?"
    r"(?P<township>\d{1,3})[-, ]{1,3}(?:(?:RANGE|RGE|RG|R)\.? ?)?(?P<range>\d\d?)[-, ]{0,2}"
    r"(?P<side>[WE])(?:(?P<meridian>[1-6])M?|PM)?(?![A-Z\d]|[-. ]\d\b)"
)
_CODED = re.compile(r"(?<![A-Z\d])(?P<code>[A-Z]{2})(?P<type>RL|IT|OT|PL|WL|SL)(?P<numbers>\d{1,4}[A-Z]?)\b")
_NOT_A_NAME = (
    r"(?:MANITOBA(?! HOUSE)|MB|MAN|ALBERTA|ALTA|AB|SASK\w*|SK|PLAN|EXC\w*|AND|IN|LYING|BEING|WHICH|AS"
    r"|ACCORDING|RM|PT|PART|BLOCK|BLK|LOTS?|SEC\w*|TWP|TOWNSHIP|NEAR|RL|RIVER LOTS?|[NS][EW]|LSD|OF)\b"
)
_WORD = rf"(?!{_NOT_A_NAME})[A-Z][A-Z']+\b\.?"
_NAME = rf"{_WORD}(?:[- ]?{_WORD}){{0,4}}"
_CALLED = r"(?:PARISH|SETTLEMENT) OF |PAROISSE (?:DE |D')"
_PARISH_AFTER = re.compile(
    rf"[-,; ]{{1,3}}(?:(?:IN|OF) )?(?:(?:THE |DE LA )?(?P<called>{_CALLED}))?(?P<name>{_NAME})"
    r"(?P<plan>-\d{1,6}\b)?"
)
_PARISH_BEFORE = re.compile(
    rf"(?:(?P<called>{_CALLED})|(?<![A-Z.'] )(?<![A-Z.']))(?P<name>{_NAME})[-,;: ]{{1,3}}$"
)
_LONGEST_RUN = 200
_UNTYPED = "Taken as a river lot, though the text says only lot"


@dataclass(frozen=True)
class Lot:
    """One lot, or the run from `number` to `last`. `place` is a parish, a settlement or a township.

    `type` is Manitoba's code, or `Lot` for one in a township of Manitoba.
    """

    type: str
    number: str
    place: str
    last: str = ""
    kind: ClassVar[str] = "lot"

    def __str__(self) -> str:
        lead = "Lot " if self.type == "Lot" else f"{self.type}-"
        return f"{lead}{self.number}{f'/{self.last}' * bool(self.last)}-{self.place}"


def place_key(name: str) -> str:
    """The same for every spelling of a place."""
    words = re.sub(r"\b(?:THE|PARISH|SETTLEMENT)\b|'", "", name.upper())
    words = re.sub(r"\b(?:SAINTE?|STE)\b", "ST", words)
    return name if name[:1].isdigit() else re.sub(r"[^A-Z]", "", words).removesuffix("S")


_BY_KEY = {place_key(name): name for name in PARISHES.values()}
_BY_KEY |= dict.fromkeys(map(place_key, ("Roman Catholic Mission", "St. Boniface Mission")), PARISHES["RC"])


def find(capitals: str, meridian: str | None) -> Mention | None:
    """Every lot that a text names."""
    found = [*map(_coded, _CODED.finditer(capitals)), *map(_in_township, _IN_TOWNSHIP.finditer(capitals))]
    mentions = [one for one in found if one]
    starts = {one.spans[0][0] for one in mentions}
    found = [_in_parish(match) for match in _LOTS.finditer(capitals) if match.start() not in starts]
    mentions += [one for one in found if one]
    read = [one for one in mentions if isinstance(one.names, tuple)]
    if len(read) < 2:
        return next(iter(read or mentions), None)
    return Mention(
        [span for one in read for span in one.spans],
        tuple(dict.fromkeys(name for one in read if isinstance(one.names, tuple) for name in one.names)),
        read[0].provinces,
        tuple(note for one in read for note in one.notes),
        tuple(flag for one in read for flag in one.review),
    )


def _type(match: re.Match[str]) -> str:
    return next(name for name in _TYPES if match[name])


def _coded(match: re.Match[str]) -> Mention | None:
    kind = match["type"].replace("IT", "RL")
    if match["code"] not in PARISHES and match[0] != match.string:
        return None
    return _mention([match.span()], kind, match["numbers"], PARISHES.get(match["code"], match["code"]), True)


def _in_township(match: re.Match[str]) -> Mention | None:
    meridian = match["side"] + (match["meridian"] or "1")
    in_manitoba = meridian in ("W1", "E1")
    if _type(match) != "RL" and not (match["Lot"] and in_manitoba):
        return None
    place = f"{int(match['township'])}-{int(match['range'])}-{meridian}"
    return _mention([match.span()], "Lot" if in_manitoba else "RL", match["numbers"], place, in_manitoba)


def _in_parish(match: re.Match[str]) -> Mention | None:
    """A short type, such as PL for a plan, is a lot's only beside what is surely a parish."""
    text, kind = match.string, "OT" if match["outer"] else _type(match)
    after = _PARISH_AFTER.match(text, match.end())
    before = _PARISH_BEFORE.search(text, max(match.start() - 60, 0), match.start())
    is_plain = not match["Lot"] and bool(re.match("R|[A-Z]{3}", match[0]))
    beside = [(one, _parish(one["name"], one is after)) for one in (after, before) if one]
    beside = [(one, known) for one, known in beside if place_key(one["name"])]
    sure = [
        (one, known)
        for one, known in beside
        if one["called"] or re.search(r"\b(?:SETTLEMENT|PARISH)\b", one["name"]) or (known and kind != "Lot")
    ]
    follows = [(one, known) for one, known in beside if one is after]
    is_dashed = after and re.fullmatch(r"\w\w-?[\d/]*\w-", text[match.start() : after.start("name")])
    if not sure and not (follows and (is_plain or is_dashed)):
        why = "The lot lacks its parish or settlement: one is like RL-22-St. Norbert"
        return Mention([match.span()], IncompleteError(why)) if is_plain else None
    where, known = (sure or follows)[0]
    name = where["name"].removesuffix(" PARISH").rstrip(".")
    place = known or (name if len(name) == 2 else string.capwords(name))
    spans = [match.span(), where.span()]
    mention = _mention(spans, kind.replace("Lot", "RL"), match["numbers"], place, bool(known))
    is_untyped = kind == "Lot" and not re.search("INNER|ITM", match[0])
    return mention._replace(notes=(_UNTYPED,), review=(review.ASSUMED,)) if is_untyped else mention


def _parish(name: str, may_be_code: bool) -> str | None:
    """Manitoba's name for it. Other provinces have settlements named for the same saints."""
    if "SETTLEMENT" in name:
        return None
    return _BY_KEY.get(place_key(name)) or (PARISHES.get(name.rstrip(".")) if may_be_code else None)


def _mention(spans: list[tuple[int, int]], kind: str, numbers: str, place: str, in_manitoba: bool) -> Mention:
    lots = []
    for item in re.split(r" ?[,&] ?(?:AND )?| AND | ET ", numbers):
        first, *rest = (number.lstrip("0") or "0" for number in re.split(_RUN, item))
        ends = [leading_number(number) for number in (first, *rest)]
        if len(rest) > 1 or (rest and not 0 < ends[0] < ends[1] <= ends[0] + _LONGEST_RUN):
            why = f"Cannot read {item} as a run of lots: write it like RL-45/51-Baie St. Paul"
            return Mention(spans, InvalidError(why))
        lots.append(Lot(kind, first, place, *rest))
    return Mention(spans, tuple(dict.fromkeys(lots)), ("MB",) * in_manitoba)


def leading_number(number: str) -> int:
    """Of `11A`, 11. A lot that is only a letter has 0."""
    return int(number.rstrip(string.ascii_uppercase) or 0)
