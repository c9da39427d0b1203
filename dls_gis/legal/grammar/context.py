"""What the words around a description say of it: that the place is near it or a part of it, and its area.

Only the clause that leads to the description counts, and the one that follows it. The patterns are written
with the classes of `vocabulary.CLASSES`.
"""

from __future__ import annotations

import re

from ..review import NEARBY, PORTION, UNREAD
from .model import Reading
from .vocabulary import CLASSES

_REACH = 90  # characters


def _pattern(written: str) -> re.Pattern[str]:
    """A pattern in which `<near>` is any word of that class, and `<...>` is up to four words."""
    written = written.replace("<...>", r"(?:[ -][\w'#/]+){0,4}?")
    return re.compile(re.sub(r"<([a-z]+)>", lambda name: _any(CLASSES[name[1]]), written))


def _any(words: str) -> str:
    return rf"(?<![A-Z])(?:{'|'.join(' '.join(word.split()) for word in words.split(','))})\b"


# What may stand between the governing words and the description: near [the Smith farm at] NE 16.
_THEN = (
    r"(?:[ ':]{1,2}<filler>){0,4}"
    r"(?:(?: [\w']+){0,2} (?:<place>|\w+'S?)(?: <filler>|(?<!LAND)(?<!LINE),){0,2})?[ :('\"-]*$"
)
_ENDS = r"(?: ONLY| THEREOF| OF (?:IT|SAME|TH\w+ QUARTER|TH\w+ SECTION))? ?(?:$|[,;.()\n-])"
# Each flag, with the words before a description that raise it.
_LEADS = (
    (NEARBY, r"<bearing> <of>|<near>|<roadside>|BETWEEN<...> AND"),  # north of, beside, the road to
    (NEARBY, r"<past>(?=(?: THE| LSD)? $)"),  # below
    (NEARBY, r"(?:<near>|<past>)<...> <border> <of>"),  # beyond the north fence of
    (NEARBY, r"(?<!ED )(?<!SPLIT )\b(?:BY|OFF)\b|<placed> (?:BY|OFF)"),  # not: owned by
    (NEARBY, r"<distance>(?: \w+)? (?:<of>|TO)|<distance> <bearing>(?: <of>|(?= $))"),  # a mile short of
    (NEARBY, r"(?:<apart>|\bSIDE)<...> FROM|(?:<border>|<way>|CORNER) WITH"),  # across from
    (PORTION, r"<piece>(?: <of>| IN| ON| WITHIN| INSIDE|,)|\bCOR(?:NER)?|\bP(?:/O?)?(?=[ -]*$)|% OF"),
    (PORTION, r"(?:<bearing> OF|<past>) THE(?: \w+)? <way> (?:IN|ON|WITHIN)"),  # north of the creek in
    (PORTION, r"<carved><...>[,:]?|<feature> ONLY[,.]?"),  # an acreage on
    (PORTION, r"(?:<piece>|LOT|PARCEL|ACRES?)<...> FROM|(?:NEARLY|ALMOST|NOT|PRACTICALLY) ALL"),
)
# And the words after it.
_TAILS = (
    (
        NEARBY,
        r"(?:(?:IS|WAS|JUST|OR|RIGHT) ){0,2}(?:<near>|<about>|[IO]N THE (?:ROAD )?ALLOWANCE)" + _ENDS,
    ),  # is next door
    (
        NEARBY,
        r"(?:JUST |ON |THE )*(?:ACROSS|OVER|DOWN|UP|(?:OTHER|FAR|OPPOSITE) SIDE OF)(?: THE)? <way>" + _ENDS,
    ),
    (  # then 2 miles north, but not: 2 miles north of Olds
        NEARBY,
        r"(?:(?:THE )?<subject> \w+ )?(?:THEN |GO |AND |ABOUT ){0,2}[\w/½¼. ]{1,10}<distance>"
        r"(?: <degree>)? <bearing>(?!(?:\.[EW])?(?:\. )?[^.;]{0,40}<of>)",
    ),
    (NEARBY, r"[^;]{0,50}(?:<bearing>|<distance>|<near>) (?:OF|FROM|TO) (?:IT|THERE|HERE|THIS|THAT)\b"),
    (PORTION, r"(?:P(?!\. ?\w)|(?:THE )?(?:<bearing> |(?!TOP|BOTTOM))<piece>|<carved>)" + _ENDS),  # west side
    (PORTION, r"(?:THE )?(?:\w+ ){0,2}(?:PIECE|BIT|STRIP|CORNER)(?: (?:BY|<near>|<past>)|" + _ENDS + ")"),
    (PORTION, r"WHAT(?:'S| IS| WAS)? (?:LEFT|REMAIN)"),
    (PORTION, r"(?:BUT )?(?:ONLY|JUST) (?:THE|THAT|WHAT|SOME)\b|(?:[\w']+ ){0,2}<feature> ONLY"),
    (PORTION, r"(?:<placed> |THE <piece> |ALL |LAND ){0,2}<bearing>(?: SIDE)? <of>(?: \w+){0,2} <way>"),
    (
        UNREAD,
        r"[^.;]{0,40}?(?:<and>|[&+])(?:<...> <further>| THE| AN?| ONE| \d) <parcel>",
    ),  # and two other quarters
    (UNREAD, r"(?:<and>|[&+])<...> (?:ACRES?|AC|LAND|PASTURE|ONE)<...> (?:<near>|<apart>|<bearing>)"),
    (UNREAD, r"(?:<and>|[&+])(?: \w+)? (?:OTHERS?(?: LANDS?)?|MORE|REST|<further>(?: \w+)? LANDS?)" + _ENDS),
)
_GOVERNING = [(flag, _pattern(f"(?:{written}){_THEN}")) for flag, written in _LEADS]
_FOLLOWING = [(flag, _pattern(rf"[-,:( ]*({written})")) for flag, written in _TAILS]
# Whatever is "of" a parcel is some of it, as a slope is, unless it is known to be of the whole, as a sale is.
_OF = re.compile(r"\b([A-Z]{3,}) OF (?:THE )?(?:LSD:? )?$")
_OF_THE_WHOLE = _pattern(
    r"<whole>|<bearing>|\w+(?:ING|[ST]ION|MENT|[AE]NCE|SHIP|[EO]R|AL|ED|EE|[AE]NT|GRAPH|SIS)S?"
)
_NAME = re.compile(r"(?:[A-Z]\.|[A-Z][a-z]+) [A-Z][a-z]+ of (?:the )?$")
_FORMER = _pattern(r"(?:FORMERLY|PREVIOUSLY|\bVIA|INSTEAD|RATHER THAN|[(,] ?WAS)" + _THEN)
_TAKEN_OUT = _pattern(r"(?:<feature>|SITE|ACREAGE|ACRES?)<...> <removed>|<keeps><...> (?:<feature>|ACREAGE)")
_DOTS = re.compile(r"(?:(?<![A-Z]{4})(?<!\d)|(?<=APPROX)|(?<=FRAC))\.")  # of abbreviations

_MAKES_BEARING = _pattern(r"(?:<distance>|<degree>|<placed>|TO THE|\bAU)\.? $")
_MAKES_QUARTER = re.compile(r"(?:\b(?:THE|LE|ON|IN|AT|OF|AND|PT|PART)\.?|[:&]) ?$")
_USE_AFTER = _pattern(r"\.? \(?(?:(?:OF|IN|UNDER|ARE|WERE|IS|EN|DE|GOOD|NOW) ){0,2}<use>")
_USE_BEFORE = _pattern(r"(?:<use>|INCLUD\w+)(?: (?:AREA|OF|ABOUT|APPROX\w*\.?|ON|AN?))*:? ?$")
_HOLDING = _pattern(r"\.? (?:\w+ )?(?:FARM|RANCH|OPERATION|PACKAGE|BLOCK|HOLDING|ESTATE)")
# Not in a name such as Fort Saskatchewan or Manitoba Hydro, nor in a postal address.
_PROVINCE = re.compile(
    r"(?<!FORT )(?<!FT )(?<!FT\. )(?<!LAKE )(?<![A-Z]\.)\b(?:(?P<AB>ALBERTA|ALTA|AB)|(?P<BC>BRITISH COLUMBIA"
    r"|B\.?C)|(?P<SK>SASKATCHEWAN|SASK|SK)|(?P<MB>MANITOBA|MAN(?=\.)(?<=, MAN)|MB))(?![-']?\w| \d{3}| &"
    r"|\.?,? [RSTV]\d[A-Z]| (?!(?:[NS][EW]?|[EW]|SEC\w*|LSD|PT|AT|ON|IN|NEAR|CANADA|FARM\w*|LAND)\b)[A-Z])"
)
_ELSEWHERE = _pattern("<elsewhere>")


def is_way_to(capitals: str, start: int) -> bool | None:
    """Whether the compass point in `NE of 16-23-17` is a bearing, or None if nothing before it shows."""
    before = capitals[max(0, start - 20) : start]
    return True if _MAKES_BEARING.search(before) else False if _MAKES_QUARTER.search(before) else None


def _before(reading: Reading, limit: int, start: int) -> str:
    return _DOTS.sub("", reading.capitals[max(limit, start - _REACH) : start]).replace("\n", " ")


def is_landmark(reading: Reading, limit: int, start: int) -> bool:
    """Whether a description is named only to place another: `adjacent to`, `formerly`."""
    patterns = [_FORMER, *(pattern for flag, pattern in _GOVERNING if flag == NEARBY)]
    return any(pattern.search(_before(reading, limit, start)) for pattern in patterns)


def weigh_surroundings(reading: Reading, limit: int, start: int, end: int, next_start: int) -> None:
    """Raise what the words say that stand from `limit` to a description, and from it to the next."""
    before, after = _before(reading, limit, start), reading.capitals[end : min(next_start, end + _REACH)]
    after += "\0" * (next_start < len(reading.text))  # what runs on to the next belongs to that one
    flags = {flag for flag, pattern in _GOVERNING if before and pattern.search(before)}
    head = _OF.search(before)
    is_name = _NAME.search(reading.text, max(0, start - _REACH), start)
    if head and not flags and not _OF_THE_WHOLE.fullmatch(head[1]) and not is_name:
        flags.add(PORTION)
    for flag, pattern in _FOLLOWING if after else ():
        if match := pattern.match(after):
            flags.add(flag)
            if flag == UNREAD:
                reading.unread.append((end + match.start(1), end + match.end(1)))
    if NEARBY in flags:
        reading.note("The text names a place near this parcel: the parcel itself is given", NEARBY)
    if (PORTION in flags or _TAKEN_OUT.search(f"{before};{after}")) and PORTION not in reading.notes.values():
        reading.portion()


def stated_acres(reading: Reading, whole: float) -> list[float]:
    """The areas given for the land itself, and not for a crop on it or for the farm that it belongs to."""
    text = reading.capitals
    return [
        acres
        for token, acres in reading.areas
        if not _USE_AFTER.match(text, token.end)
        and not _USE_BEFORE.search(text[max(0, token.start - 40) : token.start])
        and not (acres > whole and _HOLDING.match(text, token.end))
    ]


def named_provinces(capitals: str) -> list[str]:
    """The provinces that a text gives as the place of its land."""
    found = _PROVINCE.finditer(capitals)
    return [
        str(m.lastgroup) for m in found if not _ELSEWHERE.search(capitals, max(0, m.start() - 35), m.start())
    ]
