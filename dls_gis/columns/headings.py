"""What a column holds, judged by its name or by a cell."""

from __future__ import annotations

import re
import unicodedata

from ..errors import AmbiguousError, DLSError
from ..legal.coordinates import read_coordinates
from ..legal.read import parse

PART_ROLES = ("quarter", "lsd", "section", "township", "range", "meridian")
_ROLES = {
    word: role
    for role, words in {
        "description": "legal lld dls ats uwi location description desc landsurvey legaldesc "
        "legaldescription legalland landlocation landdescription emplacement",
        "quarter": "quarter quarters qtr qrt qtrsec qs qsec qsect qsection q quart",
        "lsd": "lsd lsds ls subdivision",
        "section": "section sections sec sect psect sc sctn s",
        "township": "township twp twnshp tws twsp twn tship ptwp tp t canton",
        "range": "range rge rng prge rg r rang",
        "meridian": "meridian mer merid pmer m w wm meridien",
        "side": "ew we dir direction",
        "lat": "latitude lat",
        "lon": "longitude lon long lng",
        "x": "x easting east xcoord utme utmx",
        "y": "y northing north ycoord utmn utmy",
    }.items()
    for word in words.split()
}
_PHRASES = {
    "quarter section": "quarter",
    "quarter sec": "quarter",
    "qtr sec": "quarter",
    "qtr section": "quarter",
    "1 4 section": "quarter",
    "1 4 sec": "quarter",
    "1 4": "quarter",
    "legal subdivision": "lsd",
    "land survey": "legal",
    "west of": "meridian",
    "w of": "meridian",
    "e w": "ew",
    "w e": "ew",
    "utm e": "easting",
    "utm n": "northing",
}
_FILLERS = frozenset(("no", "num", "nbr", "number", "code", "id", "or", "of", "de", "dd", "deg", "degrees"))
_ASIDE = re.compile(r"\(.*?\)|\[.*?\]")
_NUMBER = re.compile(r"\s*[-+]?[0-9][0-9.,]*(?:[eE][-+]?[0-9]+)?\s*")
_DATE = re.compile(r"\s*[0-9]+([-/.])[0-9]+\1[0-9]+(?:[ T][0-9]+:[0-9:.+Z-]+)?\s*")


def name_key(name: object) -> str:
    """A column's name as it is compared: any letter case and spacing will do."""
    return " ".join(unicodedata.normalize("NFKC", str(name)).casefold().split())


def role_of(name: str) -> tuple[str, str]:
    """The role that a name suggests, or empty text, and its other words, which tie a set of columns together.

    `Surface Twp No.` gives `("township", "surface")`.
    """
    plain = "".join(
        c for c in unicodedata.normalize("NFKD", _ASIDE.sub(" ", name)) if not unicodedata.combining(c)
    )
    # Stray capitals must not split a word that is known whole.
    runs = [
        run if run.lower() in _ROLES else _split_humps(run) for run in re.findall("[A-Za-z]+|[0-9]+", plain)
    ]
    text = f" {' '.join(runs).lower()} "
    for phrase, word in _PHRASES.items():
        text = text.replace(f" {phrase} ", f" {word} ")
    words = [word for word in text.split() if word not in _FILLERS]
    # One letter is a name only by itself (`depth_m` is no meridian), though `point_x` is usual.
    known = [word for word in words if word in _ROLES and (len(word) > 1 or len(words) == 1 or word in "xy")]
    roles = {_ROLES[word] for word in known}
    if len(roles) > 1:
        roles -= {"description", "side"}
    if roles == {"quarter", "lsd"}:
        roles = {"lsd"}
    if len(roles) != 1:
        return "", ""
    role = roles.pop()
    return role, " ".join(word for word in words if _ROLES.get(word) != role)


def _split_humps(run: str) -> str:
    return re.sub("(?<=[a-z])(?=[A-Z])", " ", run)


def is_number(cell: object) -> bool:
    return isinstance(cell, (int, float)) or (isinstance(cell, str) and bool(_NUMBER.fullmatch(cell)))


def is_description(cell: object) -> bool:
    """Whether the cell names land, with or without its meridian. `5-6-21` is more often a date."""
    if not isinstance(cell, str) or _DATE.fullmatch(cell) or not any(c.isalnum() for c in cell):
        return False
    for meridian in (None, "W4"):
        try:
            parse(cell, meridian=meridian)
        except AmbiguousError:
            return True
        except DLSError:
            continue
        return True
    return False


def is_place(cell: object) -> bool:
    """Whether the cell is a description or a pair of coordinates. An example in a heading is neither."""
    return isinstance(cell, str) and (
        is_description(_ASIDE.sub(" ", cell)) or (not is_number(cell) and bool(read_coordinates(cell)))
    )
