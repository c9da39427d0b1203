"""Bearings and lengths as titles and plans write them."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable

from ..errors import AmbiguousError, DLSError, IncompleteError
from ..geodesy import units
from ..geodesy.angles import from_dms, to_dms

_POINTS = ("n", "nne", "ne", "ene", "e", "ese", "se", "sse", "s", "ssw", "sw", "wsw", "w", "wnw", "nw", "nnw")
_COMPASS_WORDS = {"north": "n", "nord": "n", "south": "s", "sud": "s", "east": "e", "west": "w"}
_COMPASS_WORDS.update({"ouest": "w", "est": "e"})
_IDLE_WORDS = re.compile(
    r"\b(?:thence|due|true|azimuth|az|bearing|astronomic(?:al)?|astro?|more or less)\b\.?|±|\+/-"
)
_UNIT_SPELLINGS = {
    "chains": (units.CHAIN_M, "c ch chs chn chns chain chaîne chaînes chaine chaines"),
    "links": (units.LINK_M, "l li lk lks link chaînon chaînons"),
    "feet": (units.FOOT_M, "' ′ ’ ft foot pi pied pieds"),
    "inches": (units.INCH_M, "\" ″ ” '' in ins inch po pouce pouces"),
    "yards": (units.YARD_M, "yd yds yard verge verges"),
    "rods": (units.ROD_M, "rd rds rod pole poles perch perches"),
    "miles": (units.MILE_M, "mi mile"),
    "metres": (1.0, "m metre meter meters mètre mètres"),
    "kilometres": (1000.0, "km kilometre kilometer kilometers"),
}
UNIT_M = {
    word: metres for name, (metres, words) in _UNIT_SPELLINGS.items() for word in (name, *words.split())
}
_QUANTITY = re.compile(
    r"(?:(?:(?P<whole>\d+)[ -])?(?P<top>\d+)/(?P<bottom>[1-9]\d*)"
    r"|(?P<number>\d{1,3}(?: \d{3})+(?:[.,]\d+)?(?!\d)|[.,]?\d+(?:[.,]\d+)*))"
    r" ?(?P<unit>[^\W\d]+|''|['′’\"″”])?\.?(?:(?:,? and|,|-)? ?(?=\d)|$)"
)


def read_bearing_deg(text: str) -> float:
    """The azimuth in `N 45°30′ E`, `135 30 00`, `135.5`, `W`, `north-east` or `westerly`."""
    words = _tidied(text)
    if re.search(r"\b(?:mag|magnetic|grid)\b", words):
        raise DLSError(f"'{text}' is not a true bearing: apply the declination or convergence first")
    for word, letter in _COMPASS_WORDS.items():
        words = words.replace(word, letter)
    words = re.sub(r"(?<![a-z])([ns]*)o\.?$", r"\1w", words)
    letters = re.sub(r"[ .-]", "", words)
    point = re.sub(r"erly|wardly|wards?", "", letters)
    if point in _POINTS:
        if point != letters and len(point) > 1:
            raise AmbiguousError(f"'{text}' is only a general direction: give the bearing from the plan")
        return 22.5 * _POINTS.index(point)

    quadrant = re.fullmatch(r"([ns])[ .-]*(\d.*?)[ ,-]*([ew])\.?", words)
    if quadrant:
        angle = from_dms(quadrant[2])
        if angle > 90:
            raise DLSError(f"'{text}' is no bearing: a quadrant bearing is at most 90°")
        from_north = angle if quadrant[1] == "n" else 180 - angle
        return from_north if quadrant[3] == "e" else (360 - from_north) % 360
    # A final s is seconds only where minutes are lettered too.
    if re.match(r"[nsew][ .]*\d", words) or re.fullmatch(r"[^a-z]*\d[^a-z]*[nsew]\.?", words):
        raise IncompleteError(f"'{text}' needs N or S before the angle and E or W after it, as in N 45°30' E")
    if not words[:1].isdigit():
        raise DLSError(f"'{text}' is no bearing: write it as N 45°30' E, as an azimuth like 135.5, or as W")
    azimuth = from_dms(words)
    if azimuth > 360:
        raise DLSError(f"'{text}' is no bearing: an azimuth is at most 360°")
    return azimuth % 360


def write_bearing(azimuth_deg: float) -> str:
    """A quadrant bearing, to the second."""
    azimuth = round(azimuth_deg * 3600) % (360 * 3600) / 3600
    from_north = min(azimuth, 360 - azimuth)
    angle = to_dms(min(from_north, 180 - from_north))
    return f"{'N' if from_north <= 90 else 'S'} {angle} {'E' if azimuth <= 180 else 'W'}"


def unit_m(word: str) -> float:
    """The metres in a unit, by any of its usual spellings."""
    metres = UNIT_M.get(word.strip().lower().rstrip("."))
    if metres is None:
        raise DLSError(f"There is no unit '{word}': they are {', '.join(_UNIT_SPELLINGS)}")
    return metres


def read_length_m(text: str, default_unit_m: float | None = None, decimal_mark: str = "") -> float:
    """Metres, read from `20 ch`, `5 chains 25 links`, `660' 6"`, `12½ rods` or `201.17 m`.

    `decimal_mark` settles whether `1,320` is thousands or a decimal, where the unit does not.
    """
    words = _tidied(re.sub("[¼-¾⅐-⅞]", lambda part: " " + unicodedata.normalize("NFKC", part[0]), text))
    words = words.replace("⁄", "/")
    quantities: list[re.Match[str]] = []
    position = 0
    while position < len(words) or not quantities:
        quantity = _QUANTITY.match(words, position)
        if not quantity:
            raise DLSError(f"'{text}' is no length: write it as 20 ch, 5 ch 25 lk, 660 ft or 201.17 m")
        quantities.append(quantity)
        position = quantity.end()

    total, larger = 0.0, float("inf")
    for quantity in quantities:
        if quantity["unit"]:
            unit = unit_m(quantity["unit"])
        elif len(quantities) > 1:
            raise IncompleteError(f"Each number in '{text}' needs its unit")
        elif default_unit_m:
            unit = default_unit_m
        else:
            raise IncompleteError(
                f"'{text}' has no unit: add one, such as ch, ft or m, or give the units option"
            )
        if unit >= larger:
            raise AmbiguousError(f"'{text}' holds more than one length: keep one")
        if quantity["number"]:
            count = _number(quantity["number"], unit, decimal_mark)
        else:
            count = float(quantity["whole"] or 0) + float(quantity["top"]) / float(quantity["bottom"])
        total, larger = total + count * unit, unit
    if not total:
        raise DLSError(f"'{text}' is no length: it is zero")
    return total


def find_decimal_mark(lengths: Iterable[str]) -> str:
    """The mark that a table's lengths plainly use for decimals; empty if they show neither, or both."""
    marks = {
        mark
        for length in lengths
        for mark, plain in ((".", r"\.\d+(?![\d,])"), (",", r",(?:\d\d?|\d{4,})(?![\d.])|(?<![\d.,])0,\d"))
        if re.search(plain, length)
    }
    return marks.pop() if len(marks) == 1 else ""


def _tidied(text: str) -> str:
    return " ".join(_IDLE_WORDS.sub(" ", text.lower()).split()).strip(" ,;")


def _number(written: str, unit: float, decimal_mark: str) -> float:
    digits = written.replace(" ", "")
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", written) and decimal_mark != ",":
        # Nobody measures to a thousandth of a foot or a link.
        if decimal_mark != "." and unit not in (units.FOOT_M, units.LINK_M):
            whole, decimal = digits.replace(",", ""), digits.replace(",", ".")
            raise AmbiguousError(f"'{written}' may be {whole} or {decimal}: write it one of those ways")
        return float(digits.replace(",", ""))
    if re.fullmatch(r"\d*[.,]?\d+", digits):
        return float(digits.replace(",", "."))
    if re.fullmatch(r"\d{1,3}(?:,\d{3})+(?:\.\d+)?", digits):
        return float(digits.replace(",", ""))
    if re.fullmatch(r"\d{1,3}(?:\.\d{3})+,\d+", digits):
        return float(digits.replace(".", "").replace(",", "."))
    raise DLSError(f"'{written}' is not a number")
