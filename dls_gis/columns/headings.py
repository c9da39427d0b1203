"""What a column holds, judged by its name or by a cell."""

from __future__ import annotations

import re
import unicodedata
from contextlib import suppress

from ..datums.points import is_point
from ..errors import AmbiguousError, DLSError
from ..legal.read import parse, read_meridian
from ..lookup.kinds import reading as reading_of_kinds

PART_ROLES = ("quarter", "lsd", "section", "township", "range", "meridian")
# What a user may also name: a half or other part of the quarter, east or west, and the A of Range 29A
EXTRA_PART_ROLES = ("part", "side", "township_letter", "range_letter")
_ROLES = {
    word: role
    for role, words in {
        "description": "legal lld dls ats uwi location description desc landsurvey legaldesc "
        "legaldescription legalland landlocation landdescription emplacement",
        "part": "part parts partial portion ptn pt half halves hlf aliquot qq subpart fraction frac demi "
        "moitie partie",
        "quarter": "quarter quarters qtr qtrs qrt qrtr qr qt qtrsec qs qsec qsect qsection q quart",
        "lsd": "lsd lsds ls subdivision subdiv legalsub",
        "section": "section sections sec secs sect secn psect sc sctn s",
        "township": "township twp twnshp twnsp tws twsp twsh twshp twn tship ptwp tp t canton",
        "range": "range rge rng rnge prge rg r rang",
        "meridian": "meridian mer merid mrd pmer m w wm meridien",
        "side": "ew we dir direction hemisphere hemi",
        "letter": "suffix sfx letter alpha ext extension",
        "lat": "latitude lat latdd",
        "lon": "longitude lon long lng longdd londd",
        "x": "x easting eastings east xcoord utme utmx",
        "y": "y northing northings north ycoord utmn utmy",
        "datum": "datum nad crs srs srid epsg projection coordsys",
        "zone": "zone utmzone fuseau",
        "province": "province prov",
        "area": "acres acre acreage ac hectares hectare ha area size superficie",
    }.items()
    for word in words.split()
}
_PHRASES = {
    **dict.fromkeys(("quarter quarter", "qtr qtr", "1 4 1 4", "q q"), "qq"),
    **dict.fromkeys(("1 2", "sub section", "subsection", "lsd quadrant"), "part"),
    **dict.fromkeys(("quarter section", "quarter sec", "qtr sec", "qtr section"), "quarter"),
    **dict.fromkeys(("1 4 section", "1 4 sec", "1 4"), "quarter"),
    **dict.fromkeys(("legal subdivision", "legal sub division", "legal sub"), "lsd"),
    **dict.fromkeys(("e w", "w e", "east west", "west east", "e or w", "east or west"), "ew"),
    **dict.fromkeys(("coordinate system", "coord system", "coord sys", "spatial reference"), "crs"),
    "land survey": "legal",
    "west of": "meridian",
    **dict.fromkeys(("w of m", "w of", "w m", "wof m", "wofm"), "meridian"),
}
# Where a heading has words of several roles: the role that it has, if it has just these others beside it
_WINNERS = (
    ("description", {"township", "range"}, {"description", *PART_ROLES}),
    ("part", {"part"}, {"quarter", "lsd", "section"}),
    ("lsd", {"quarter", "lsd"}, set()),
    ("township_letter", {"township", "letter"}, set()),
    ("range_letter", {"range", "letter"}, set()),
    ("side", {"side"}, {"range", "meridian", "lon"}),
    *((axis, {axis}, {"datum", "zone", "x", "y"}) for axis in ("lat", "lon")),
    *((axis, {axis}, {"datum", "zone"}) for axis in ("x", "y")),
    ("zone", {"zone"}, {"datum"}),
    ("area", {"area"}, {"quarter", "section", "lsd"}),
)
_FILLERS = frozenset(("no", "num", "nbr", "number", "code", "id", "or", "of", "de", "dd", "deg", "degrees"))
_OF_THE_SURVEY = ("lld", "dls", "ats", "legal")
_DOTTED = re.compile(r"(?<![A-Za-z])(?:[A-Za-z]\. ?)+[A-Za-z](?![A-Za-z])")
_UTM_AXIS = re.compile(r" (utm(?: \w+){0,3}?) ([en]) $| ([en]) (utm) ")
_MERIDIAN = re.compile(r" (w [1-7]|wpm|epm)(?: m)?(?= )")
_MERIDIAN_IN_WORDS = re.compile(
    r" ((?:west|east|[we]) of (?:the )?(?:[1-7](?: st| nd| rd| th)?|[a-z]+) mer(?:idian)?)(?= )"
)
_FRENCH = frozenset(("quart", "canton", "rang", "meridien", "moitie", "partie", "demi"))
_ASIDE = re.compile(r"\(.*?\)|\[.*?\]")
_NUMBER = re.compile(r"\s*[-+]?[0-9][0-9.,]*(?:[eE][-+]?[0-9]+)?\s*")
_TWO_NUMBERS = re.compile(r"\s*[0-9]+\s*[-/ ]\s*[0-9]+\s*")
_DATE = re.compile(r"\s*[0-9]+([-/.])[0-9]+\1[0-9]+(?:[ T][0-9]+:[0-9:.+Z-]+)?\s*")


def name_key(name: object) -> str:
    """A column's name as it is compared: any letter case and spacing will do."""
    return " ".join(unicodedata.normalize("NFKC", str(name)).casefold().split())


def words_of(name: str) -> list[str]:
    """A name's words and numbers in small letters, however they are joined."""
    plain = "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    plain = _DOTTED.sub(lambda letters: re.sub("[. ]", "", letters[0]), plain)
    # Stray capitals must not split a word that is known whole.
    runs = [
        run if run.lower() in _ROLES else _split_humps(run) for run in re.findall("[A-Za-z]+|[0-9]+", plain)
    ]
    return " ".join(runs).lower().split()


def role_of(name: str) -> tuple[str, str]:
    """The role that a name suggests, or empty text, and its other words, which tie a set of columns together.

    `Surface Twp No.` gives `("township", "surface")`.
    """
    text = _MERIDIAN.sub("", f" {' '.join(words_of(_ASIDE.sub(' ', name)))} ")
    text = _UTM_AXIS.sub(lambda axis: f" {axis[1] or axis[4]} utm{axis[2] or axis[3]} ", text)
    for phrase, word in _PHRASES.items():
        text = text.replace(f" {phrase} ", f" {word} ")
    words = [word for word in text.split() if word not in _FILLERS]
    # One letter is a name only by itself (`depth_m` is no meridian), though `point_x` is usual.
    is_alone = sum(word not in _OF_THE_SURVEY for word in words) == 1
    known = [word for word in words if word in _ROLES and (len(word) > 1 or is_alone or word in "xy")]
    roles = {_ROLES[word] for word in known}
    for role, needed, allowed in _WINNERS if len(roles) > 1 else ():
        if needed <= roles <= needed | allowed | {"description"}:
            # `Lat NAD27` and `Lat NAD83` are of two sets.
            spent = roles - {"datum", "zone"} if role in ("lat", "lon", "x", "y") else roles
            return role, " ".join(word for word in words if _ROLES.get(word) not in spent)
    if len(roles) > 1:
        roles -= {"description"}
    if len(roles) != 1:
        return "", ""
    role = roles.pop()
    return role, " ".join(word for word in words if _ROLES.get(word) != role)


def meridian_in(name: str) -> str:
    """The one meridian that a heading such as `Range (W4M)`, or a title, names, or empty text."""
    text, named = f" {' '.join(words_of(name))} ", set()
    for phrase in _MERIDIAN.findall(text) + _MERIDIAN_IN_WORDS.findall(text):
        with suppress(DLSError):
            named.add(read_meridian(re.sub(r"(?<=[0-9]) (?=st|nd|rd|th)", "", phrase)))
    return named.pop() if len(named) == 1 else ""


def is_french(name: str) -> bool:
    return bool(_FRENCH.intersection(words_of(name)))


def _split_humps(run: str) -> str:
    return re.sub("(?<=[a-z])(?=[A-Z])", " ", run)


def is_number(cell: object) -> bool:
    return isinstance(cell, (int, float)) or (isinstance(cell, str) and bool(_NUMBER.fullmatch(cell)))


def is_description(cell: object, *, dates_too: bool = False) -> bool:
    """Whether the cell names land, with or without its meridian.

    `5-6-21` is more often a date, and `23-4` a file's number.
    """
    if (
        not isinstance(cell, str)
        or not any(c.isalnum() for c in cell)
        or (_DATE.fullmatch(cell) and not dates_too)
        or (_TWO_NUMBERS.fullmatch(cell) and not dates_too)
    ):
        return False
    for meridian in (None, "W4"):
        try:
            parse(cell, meridian=meridian)
        except AmbiguousError:
            return len(re.findall("[0-9]+", cell)) > 1
        except DLSError:
            continue
        return True
    return False


def is_other_kind(cell: str) -> bool:
    """Whether the cell plainly names an NTS unit, a junction, an address or a lot."""
    if cell.isdigit() or not any(c.isdigit() or c == "-" for c in cell):
        return False
    try:
        reading = reading_of_kinds.parse(cell, kinds=reading_of_kinds.ALL)
    except DLSError as error:
        return isinstance(error, AmbiguousError) and bool(error.candidates)
    return bool(reading.others) and not reading.review


def is_whole_description(cell: str) -> bool:
    """Whether it needs no meridian supplied."""
    return not _refusal(cell)


def is_land(cell: str) -> bool:
    """Whether the cell names land of any kind, or tries to."""
    return any(c.isdigit() for c in cell) and _refusal(cell) != _refusal("nothing")


def _refusal(cell: str) -> str:
    try:
        parse(cell)
    except DLSError as error:
        return str(error)
    return ""


def is_place(cell: object) -> bool:
    """Whether the cell is a description or a pair of coordinates. An example in a heading is neither."""
    return isinstance(cell, str) and (
        is_description(bare := _ASIDE.sub(" ", cell))
        or is_other_kind(bare)
        or (not is_number(cell) and is_point(cell))
    )
