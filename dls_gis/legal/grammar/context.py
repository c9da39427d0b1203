"""What the words around a description say of it: that the place is near it, or is only some of it.

Only the clause that leads to the description counts, and the one that follows it. Each pattern stands under
an example of what it finds, and is written with the classes of words in `vocabulary.CLASSES`.
"""

from __future__ import annotations

import re

from ..review import NEARBY, PORTION, UNREAD
from .model import Reading
from .vocabulary import pattern

_REACH = 90  # characters
# What may stand between the words that lead and the description: near [the Smith farm at] NE 16.
_THEN = (
    r"(?:[ ':]{1,2}<filler>){0,4}"
    r"(?:(?: [\w']+){0,2} (?:<place>|\w+'S?)(?: <filler>|(?<!LAND)(?<!LINE),){0,2})?[ :('\"-]*$"
)
_ENDS = r"(?: ONLY| THEREOF| OF (?:IT|SAME|TH\w+ QUARTER|TH\w+ SECTION))? ?(?:$|[,;.()\n-])"
_AND = r"(?:<and>|[&+])"

LEADS = {
    NEARBY: {
        "north of": r"<bearing> <of>",
        "beside": r"<near>|<roadside>|BETWEEN<...> AND",
        "below": r"<past>(?=(?: THE| LSD)? $)",
        "beyond the north fence of": r"(?:<near>|<past>)<...> <border> <of>",
        "parked by": r"(?<!ED )(?<!SPLIT )(?<!STRIP )(?<!ACRES )\b(?:BY|OFF)\b|<placed> (?:BY|OFF)",
        "a mile short of": r"<distance>(?: \w+)? (?:<of>|TO)|<distance> <bearing>(?: <of>|(?= $))",
        "a mile west of the old elevator at": r"<distance> <bearing> OF THE(?: (?!<way>)\w+){1,2} AT",
        "across the road from": r"(?:<apart>|\bSIDE)<...> FROM",
        "shares a fence with": r"(?:<border>|<way>|CORNER) WITH",
    },
    PORTION: {
        "a strip of": r"<piece>(?: <of>| IN| ON| WITHIN| INSIDE|,)|\bCOR(?:NER)?|% OF",
        "a slice off": r"(?:STRIP|SLICE|SLIVER|PIECE|CHUNK|ACRES?) OFF",
        "P/": r"\bP(?:/O?)?(?=[ -]*$)",
        "north of the creek in": r"(?:<bearing> OF|<past>) THE(?: \w+)? <way> (?:IN|ON|WITHIN)",
        "an acreage on": r"<carved><...>[,:]?",
        "yard only,": r"<feature> ONLY[,.]?",
        "a parcel taken from": r"(?:<piece>|LOT|PARCEL|ACRES?)<...> FROM",
        "nearly all of": r"(?:NEARLY|ALMOST|NOT|PRACTICALLY) ALL",
    },
}
TAILS = {
    NEARBY: {
        "is next door": rf"(?:(?:IS|WAS|JUST|OR|RIGHT) ){{0,2}}(?:<near>|<about>){_ENDS}",
        "in the road allowance": rf"[IO]N THE (?:ROAD )?ALLOWANCE{_ENDS}",
        "across the road": rf"(?:JUST |ON |THE )*<across>(?: THE)? <way>{_ENDS}",
        "then 2 miles north": r"(?:(?:THE )?<subject> \w+ )?(?:THEN |GO |AND |ABOUT ){0,2}[\w/½¼. ]{1,10}"
        r"<distance>(?: <degree>)? <bearing>(?!(?:\.[EW])?(?:\. )?[^.;]{0,40}<of>)",  # but not of Olds
        "a mile from there": r"[^;]{0,50}(?:<bearing>|<distance>|<near>) (?:OF|FROM|TO) <there>",
    },
    PORTION: {
        "west side": rf"(?:P(?!\. ?\w)|(?:THE )?(?:<bearing> |(?!TOP|BOTTOM))<piece>|<carved>){_ENDS}",
        "the bit by the creek": rf"(?:THE )?(?:\w+ ){{0,2}}<bit>(?: (?:BY|<near>|<past>)|{_ENDS})",
        "what is left": r"WHAT(?:'S| IS| WAS)? (?:LEFT|REMAIN)",
        "only the hay": r"(?:BUT )?(?:ONLY|JUST) (?:THE|THAT|WHAT|SOME)\b|(?:[\w']+ ){0,2}<feature> ONLY",
        "east of the tracks": r"(?:<placed> |THE <piece> |ALL |LAND ){0,2}<bearing>(?: SIDE)? <of>"
        r"(?: \w+){0,2} <way>",
    },
    UNREAD: {
        "and two other quarters": rf"[^.;]{{0,40}}?{_AND}(?:<...> <further>| THE| AN?| ONE| \d) <parcel>",
        "and land across the road": rf"{_AND}<...> <ground><...> (?:<near>|<apart>|<bearing>)",
        "and also the quarter to the west": r"[^.;]{0,40}THE <parcel> (?:TO THE |JUST )?(?:<bearing>|<near>)",
        "and others": rf"{_AND}(?: \w+)? (?:OTHERS?(?: LANDS?)?|MORE|REST|<further>(?: \w+)? LANDS?){_ENDS}",
    },
}
_LEADS = {flag: f"(?:{'|'.join(patterns.values())}){_THEN}" for flag, patterns in LEADS.items()}
_TAILS = {flag: f"[-,:( ]*({'|'.join(patterns.values())})" for flag, patterns in TAILS.items()}
_FORMER = rf"(?:FORMERLY|PREVIOUSLY|\bVIA|INSTEAD|RATHER THAN|[(,] ?WAS){_THEN}"
_TAKEN_OUT = r"(?:<feature>|SITE|ACREAGE|ACRES?)<...> <removed>|<keeps><...> (?:<feature>|ACREAGE)"

_OF = re.compile(r"\b([A-Z]{3,}) OF (?:THE )?(?:LSD:? )?$")
_OF_THE_WHOLE = r"<whole>|<bearing>|\w+(?:ING|[ST]ION|MENT|[AE]NCE|SHIP|[EO]R|AL|ED|EE|[AE]NT|GRAPH|SIS)S?"
_NAME = re.compile(r"(?:[A-Z]\.|[A-Z][a-z]+) [A-Z][a-z]+ of (?:the )?$")
_DOTS = re.compile(r"(?:(?<![A-Z]{4})(?<!\d)|(?<=APPROX)|(?<=FRAC))\.")  # of abbreviations
_THE = re.compile(r"(?<!\bTO )(?<!FROM )(?<!\b[IO]N )(?<!ARDS )(?<!WARD )\bTHE $")
_ELSEWHERE = r"(?:(?!SAME|SAID)[^.;\d]){0,40}\b(?:TOWNSHIP|TWP|RANGE|RGE)\b(?! OF|\W*\d)"
_MAKES_BEARING = r"(?:<distance>|<degree>|<placed>|TO THE|\bAU)\.? $"
_MAKES_QUARTER = r"(?:\b(?:THE|LE|ON|IN|AT|OF|AND|ET|DU|PT|PART)\.?|[:&]) ?$"


def is_way_to(capitals: str, start: int) -> bool | None:
    """Whether the compass point in `NE of 16-23-17` is a bearing, or None if nothing before it shows."""
    before = capitals[max(0, start - 20) : start]
    if pattern(_MAKES_BEARING).search(before):
        return True
    return False if pattern(_MAKES_QUARTER).search(before) else None


def is_named_quarter(capitals: str, start: int) -> bool:
    """`bought the SE`, as against `to the SE`."""
    return bool(_THE.search(capitals, max(0, start - 12), start))


def is_put_elsewhere(capitals: str, end: int) -> bool:
    """Whether a section that has no township is said to lie in another: `SE 9, in the next township`."""
    return bool(pattern(_ELSEWHERE).match(capitals, end))


def _before(reading: Reading, limit: int, start: int) -> str:
    return _DOTS.sub("", reading.capitals[max(limit, start - _REACH) : start]).replace("\n", " ")


def is_landmark(reading: Reading, limit: int, start: int) -> bool:
    """Whether a description is named only to place another: `adjacent to`, `formerly`."""
    return any(pattern(lead).search(_before(reading, limit, start)) for lead in (_FORMER, _LEADS[NEARBY]))


def weigh_surroundings(reading: Reading, limit: int, start: int, end: int, next_start: int) -> None:
    """Raise what the words say that stand from `limit` to a description, and from it to the next."""
    before, after = _before(reading, limit, start), reading.capitals[end : min(next_start, end + _REACH)]
    after += "\0" * (next_start < len(reading.text))  # what runs on to the next belongs to that one
    if not before and not after:
        return
    flags = {flag for flag, lead in _LEADS.items() if pattern(lead).search(before)}
    if (not flags and _is_some_of(before, reading, start)) or pattern(_TAKEN_OUT).search(f"{before};{after}"):
        flags.add(PORTION)
    for flag, tail in _TAILS.items():
        if match := pattern(tail).match(after):
            flags.add(flag)
            if flag == UNREAD:
                reading.unread.append((end + match.start(1), end + match.end(1)))
    if NEARBY in flags:
        reading.nearby()
    if PORTION in flags and PORTION not in reading.notes.values():
        reading.portion()


def _is_some_of(before: str, reading: Reading, start: int) -> bool:
    """Whatever is "of" a parcel is some of it, as a slope is, unless it is of the whole, as a sale is."""
    head = _OF.search(before)
    if not head or _NAME.search(reading.text, max(0, start - _REACH), start):  # Bill Hansen of
        return False
    return not pattern(_OF_THE_WHOLE).fullmatch(head[1])
