"""Latitudes and longitudes as people type them. No sign is ever supplied and no pair is ever swapped."""

from __future__ import annotations

import re
from dataclasses import dataclass

from ..errors import DLSError, EmptyError, InvalidError

_MAX_CHARACTERS = 200
_MARKS = str.maketrans(
    {
        **dict.fromkeys("‐‑‒–—−", "-"),
        **dict.fromkeys("º˚*", "°"),
        **dict.fromkeys("′’‘´`", "'"),
        **dict.fromkeys("″”“", '"'),
        **dict.fromkeys("()[]=\ufeff\u200b", " "),
        "Â": "",  # what UTF-8's degree sign gains when it is read as Windows-1252
    }
)
_WORDS = {
    word: meaning
    for meaning, words in {
        "N": "N NORTH NORD",
        "S": "S SOUTH SUD",
        "E": "E EAST EST",
        "W": "W WEST O OUEST",
        "lat": "LAT LATITUDE",
        "lon": "LON LNG LONG LONGITUDE",
        "°": "° D DEG DEGREE DEGREES",
        "'": "' M MIN MINUTE MINUTES",
        '"': "\" '' SEC SECOND SECONDS",
        ",": ", ; /",
    }.items()
    for word in words.split()
}
_UNITS = ("°", "'", '"')
_HEMISPHERES = {"N": "lat", "S": "lat", "E": "lon", "W": "lon"}
_PIECE = re.compile(r"[-+]?[0-9]+(?:\.[0-9]+)?|[A-Z]+\.?|''|[^\s:]")
_DECIMAL_COMMA = re.compile(r"(?<=[0-9]),(?=[0-9])")
_DASHED_ANGLE = re.compile(r"(?<![0-9.])([0-9]{1,3})-([0-9]{1,2})-(?=[0-9])")
_SCIENTIFIC = re.compile(r"(?<![0-9.,])[0-9](?:\.[0-9]+)?E[-+][0-9]{2}(?![0-9.])")
_LETTERED_SECONDS = re.compile(r"(D\s*[0-9]+\s*M\s*[0-9.,]+)S")


@dataclass(frozen=True)
class LatLon:
    """A position in degrees, with south and west negative."""

    lat: float
    lon: float


@dataclass(frozen=True)
class _Angle:
    degrees: float
    axis: str  # "lat", "lon", or empty where the text does not say
    is_marked: bool  # by decimals, a sign, a unit or a label: bare whole numbers may be a land description


def read_degrees(text: object) -> float:
    """One angle, such as `-112.309`, `112 18.5 W` or `50°57'40"N`, with south and west negative."""
    written = "" if text is None else str(text).strip()
    if written.lower() in ("", "nan", "<na>"):
        raise EmptyError("The coordinate is empty")
    if isinstance(text, float):
        written = f"{text:.17f}"
    pieces = _pieces(_DECIMAL_COMMA.sub(".", _DASHED_ANGLE.sub(r"\1 \2 ", _clean(written))))
    try:
        return _angle(pieces).degrees
    except InvalidError as error:
        raise InvalidError(f"Cannot read {str(text)[:40]!r} as degrees: {error}") from None


def read_coordinates(text: object) -> LatLon | None:
    """A latitude and longitude, or None if the text is not plainly one pair.

    The latitude comes first unless hemisphere letters or labels say otherwise.
    """
    if not isinstance(text, str):
        return None
    cleaned = _clean(text)
    spellings = [cleaned] if "." in cleaned else [cleaned, _DECIMAL_COMMA.sub(".", cleaned)]
    if cleaned.count("-") >= 4 and ("." in cleaned or "N" in cleaned):
        spellings.append(_DASHED_ANGLE.sub(r"\1 \2 ", cleaned))
    readings = {pair for spelling in spellings for pair in _pairs(_pieces(spelling))}
    return readings.pop() if len(readings) == 1 else None


def _clean(text: str) -> str:
    if len(text) > _MAX_CHARACTERS:
        return ""
    text = _SCIENTIFIC.sub(lambda number: f"{float(number[0]):.12f}", text.translate(_MARKS).upper())
    return _LETTERED_SECONDS.sub(r'\1"', text)


def _pieces(text: str) -> list[str]:
    return [_WORDS.get(piece.rstrip("."), piece) for piece in _PIECE.findall(text)]


def _is_number(piece: str) -> bool:
    return "0" <= piece[-1] <= "9"


def _pairs(pieces: list[str]) -> list[LatLon]:
    """Every way to cut the pieces into a latitude and a longitude."""
    pairs = []
    for cut in range(1, min(len(pieces), 12)):
        left, right = pieces[:cut], pieces[cut:]
        if right[0] == ",":
            right = right[1:]
        elif not _are_alike(left, right):
            continue
        try:
            first, second = _angle(left), _angle(right)
        except DLSError:
            continue
        if first.axis == "lon" or second.axis == "lat":
            first, second = second, first
        is_pair = first.axis != "lon" and second.axis != "lat" and abs(first.degrees) <= 90
        if is_pair and (first.is_marked or second.is_marked):
            pairs.append(LatLon(first.degrees, second.degrees))
    return pairs


def _are_alike(left: list[str], right: list[str]) -> bool:
    """With no comma between them, only halves written the same way show where the cut is."""
    if sum(piece in _HEMISPHERES for piece in left) != sum(piece in _HEMISPHERES for piece in right):
        return sum(map(_is_number, left + right)) == 2 and right[0] not in _HEMISPHERES
    return sum(map(_is_number, left)) == sum(map(_is_number, right)) or ("°" in left and "°" in right)


def _angle(pieces: list[str]) -> _Angle:
    axis = hemisphere = ""
    if pieces and pieces[0] in ("lat", "lon"):
        axis, pieces = pieces[0], pieces[1:]
    is_marked = bool(axis) or any(p == "°" or "." in p for p in pieces)
    if pieces and pieces[0] in _HEMISPHERES:
        hemisphere, pieces = pieces[0], pieces[1:]
    elif pieces and pieces[-1] in _HEMISPHERES:
        hemisphere, pieces = pieces[-1], pieces[:-1]
    if axis and hemisphere and _HEMISPHERES[hemisphere] != axis:
        raise InvalidError(f"its label and the letter {hemisphere} disagree")
    axis = axis or _HEMISPHERES.get(hemisphere, "")
    degrees = _magnitude(pieces)
    sign = pieces[0][0]
    if (sign == "-" and hemisphere in ("N", "E")) or (sign == "+" and hemisphere in ("S", "W")):
        raise InvalidError(f"its sign and the letter {hemisphere} disagree")
    limit = 90 if axis == "lat" else 180
    if degrees > limit:
        raise InvalidError(f"it is over {limit}")
    is_negative = sign == "-" or hemisphere in ("S", "W")
    is_marked = is_marked or (degrees > 90 and is_negative)
    return _Angle(-degrees if is_negative else degrees, axis, is_marked)


def _magnitude(pieces: list[str]) -> float:
    """Degrees, minutes and seconds, each followed by its own unit or none."""
    numbers: list[str] = []
    for piece in pieces:
        if _is_number(piece) and len(numbers) < 3 and not (numbers and piece[0] in "+-"):
            numbers.append(piece)
        elif not numbers or piece != _UNITS[len(numbers) - 1]:
            numbers = []
            break
    if not numbers:
        raise InvalidError("write it like -112.309 or 112°18'32\"W")
    if any("." in number for number in numbers[:-1]):
        raise InvalidError("only its last number may have decimals")
    if any(float(number) >= 60 for number in numbers[1:]):
        raise InvalidError("minutes and seconds must be under 60")
    return sum(abs(float(number)) / 60.0**place for place, number in enumerate(numbers))
