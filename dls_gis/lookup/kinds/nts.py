"""British Columbia's petroleum grid, from the series `93` to the quarter unit `d-95-A/93-P-1`."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from ...datums import nad27
from ...errors import DLSError, IncompleteError, InvalidError
from ...ground.model import Model
from ...legal import review
from . import nts_grid
from .nts_grid import BC_SERIES, DIVISIONS, LEVELS, SIZES, Numbers
from .protocol import Mention, Site
from .sites import needs_ground
from .surroundings import without

WHAT = "a National Topographic System (NTS) unit, of British Columbia's petroleum grid"
BOTTOM_HOLE = "A well identifier names the bottom hole, and the surface site may lie in another unit"

_SHEET = r"(?P<series>\d{2,3})[-_ ]{0,3}(?P<area>[A-Z])[-/_ ]{0,3}(?P<sheet>\d\d?)"
# A second well in a quarter unit has a letter before the unit's number: d-A95-A.
_UNIT = r"(?:(?P<quarter>[A-Z])[-_ ]{0,3}(?:[A-Z]{1,2}[- ]?)?)??(?P<unit>\d{1,3})[-_ ]{0,3}"
_WELL = r"(?P<well>\d{2,3}[-/_ ]{0,3}(?=[A-Z]))?"
_EVENT = r"(?P<event>(?: ?/ ?|[-_.]|(?(well) ?|(?!)))\d\d?)?"
_START, _END = r"(?<![A-Z\d])(?<!\d[-.])", r"(?![A-Z\d]|[-/.]\d)"
SMALLEST_FIRST = rf"{_WELL}{_UNIT}(?P<block>[A-Z])[-/\\_, ]{{0,3}}{_SHEET}{_EVENT}"
LARGEST_FIRST = (
    rf"{_SHEET}[-/_ ]{{0,3}}(?P<block>[A-Z])[-_ ]{{0,3}}(?P<unit>\d{{1,3}})"
    r"(?:[-_ ]{0,3}(?P<quarter>[A-Z])(?P<event>[-/_]?\d\d(?:[-/_]?\d\d?)?)?)?"
)
_CODES = [
    re.compile(_START + pattern + _END)
    for pattern in (
        SMALLEST_FIRST,
        LARGEST_FIRST,
        rf"(?P<block>[A-Z]) ?/ ?{_SHEET}",
        rf"{_SHEET}/(?P<block>[A-L])",
    )
]
_LABEL = r"\b(?:NTS|N\.T\.S\.|MAP ?SHEET|MAP(?: AREA)?|SHEET|GROUP|SERIES)[-:# ]*"
_MAP_SHEET = re.compile(rf"(?P<label>{_LABEL})?(?:(?(label)|{_START})){_SHEET}{_END}")
_MAP_AREA = re.compile(
    rf"(?P<label>(?:{_LABEL})+|^)(?P<series>\d{{2,3}})(?:[- ]?(?P<area>[A-Z]))?(?(label){_END}|$)"
)
_IN_WORDS = {
    "quarter": re.compile(r"\b(?:QUARTER|QTR|1/4)\.?(?:[- ]?UNIT)?[:= ]+([A-Z])\b"),
    "unit": re.compile(
        r"\bUNITS?\.?[:= ]*(\d{1,3}(?:(?: ?[,&-] ?| AND |, AND | TO )\d{1,3}\b(?![- ]?[A-P][-/ ]?\d))*)\b"
    ),
    "block": re.compile(r"\b(?:BLOCK|BLK)\.?[:= ]+([A-Z])\b"),
}
_LONE_UNIT = re.compile(r"(?:2?\d\d/)?[A-D]-[A-Z]?\d{1,3}-[A-L](?:/\d{2,3}(?:-[A-P])?)?[-/]?")
_EXAMPLE = "d-95-A/93-P-1"
_NAMES = {"area": "map area", "quarter": "quarter unit"}


@dataclass(frozen=True)
class Unit:
    """A piece of the grid, by the number of each level from the series down."""

    numbers: tuple[int, ...]
    kind: ClassVar[str] = "nts"

    def __str__(self) -> str:
        parts = [_written(level, number) for level, number in zip(LEVELS, self.numbers)]
        return "/".join(filter(None, ("-".join(parts[:2:-1]), "-".join(parts[:3]))))

    @property
    def mark(self) -> str:
        """The letter or number of its own level."""
        return _written(LEVELS[len(self.numbers) - 1], self.numbers[-1])

    @property
    def level(self) -> str:
        level = LEVELS[len(self.numbers) - 1]
        return _NAMES.get(level, level)


def _written(level: str, number: int) -> str:
    letter = chr(ord("A") + number - 1)
    return {"area": letter, "block": letter, "quarter": letter.lower()}.get(level, str(number))


def find(capitals: str, meridian: str | None) -> Mention | None:
    for pattern in _CODES:
        matches = [match for match in pattern.finditer(capitals) if _is_likely(match)]
        if matches:
            is_well = any(
                match.groupdict().get("well") or match.groupdict().get("event") for match in matches
            )
            mention = _mention([match.span() for match in matches], [match.groupdict() for match in matches])
            return mention._replace(notes=(BOTTOM_HOLE,) * is_well)
    if _LONE_UNIT.fullmatch(capitals):
        return Mention(
            [(0, len(capitals))], IncompleteError(f"The NTS unit lacks its map sheet: one is like {_EXAMPLE}")
        )
    return _in_words(capitals) or _map_area(capitals)


def _is_likely(match: re.Match[str]) -> bool:
    """A slip in one field is a fault to report. With more, the text is some other code."""
    fields = match.groupdict()
    slips = sum(bool(_fault(level, fields.get(level))) for level in LEVELS)
    return slips <= (bool(fields.get("quarter")) or "/" in match[0]) and not re.fullmatch(
        r"W[1-7]", fields["area"] + fields["sheet"]
    )


def _in_words(capitals: str) -> Mention | None:
    """A map sheet, with any block, units and quarter that are given by name."""
    words = {level: match for level, pattern in _IN_WORDS.items() if (match := pattern.search(capitals))}
    rest = without(capitals, [match.span() for match in words.values()])
    sheets = [
        match
        for match in _MAP_SHEET.finditer(rest)
        if not any(_fault(level, match[level]) for level in LEVELS[:3])
        or (match["label"] and "N" in match["label"])
    ]
    if not sheets:
        return None
    spans = [match.span() for match in (*sheets, *words.values())]
    fields = {level: match[1] for level, match in words.items()}
    if words and ("block" not in words or ("quarter" in words and "unit" not in words) or len(sheets) > 1):
        return Mention(
            spans, IncompleteError(f"Give the unit, its block and one map sheet, as in {_EXAMPLE}")
        )
    units = _listed(fields["unit"]) if "unit" in fields else [None]
    mention = _mention(
        spans, [{**match.groupdict(), **fields, "unit": unit} for match in sheets for unit in units]
    )
    is_plain = words or all(
        match["label"] or match[0] == capitals or re.search("[-/]", match[0]) for match in sheets
    )
    return mention if is_plain else _assumed(mention, "map sheet")


def _listed(units: str) -> list[str | None]:
    """`34, 35 and 44-46`"""
    runs = re.findall(r"(\d+)(?:(?: ?- ?| TO )(\d+))?", units)
    ends = [sorted((int(first), int(last or first))) for first, last in runs]
    return [str(unit) for first, last in ends for unit in range(first, last + 1)]


def _map_area(capitals: str) -> Mention | None:
    match = _MAP_AREA.search(capitals)
    if not match or not (match["label"] or match[0] == capitals):
        return None
    is_named = "NTS" in match["label"].replace(".", "")
    if not is_named and any(_fault(level, match[level]) for level in LEVELS[:2]):
        return None
    mention = _mention([match.span()], [match.groupdict()])
    is_plain = is_named or (match["area"] and (match["label"] or "-" in match[0]))
    return mention if is_plain else _assumed(mention, "map area" if match["area"] else "series")


def _assumed(mention: Mention, level: str) -> Mention:
    return mention._replace(
        notes=(f"Taken as an NTS {level}, though nothing says so",), review=(review.ASSUMED,)
    )


def _mention(spans: list[tuple[int, int]], found: Sequence[dict[str, str | None]]) -> Mention:
    units = []
    for fields in found:
        written = {level: text for level in LEVELS if (text := fields.get(level))}
        for level, text in written.items():
            if fault := _fault(level, text):
                return Mention(spans, InvalidError(fault))
        units.append(Unit(tuple(map(_number, written.values()))))
    return Mention(spans, tuple(dict.fromkeys(units)), ("BC",))


def _number(text: str) -> int:
    return int(text) if text.isdigit() else ord(text) - ord("A") + 1


def _fault(level: str, text: str | None) -> str:
    if not text:
        return ""
    if level == "series":
        series = ", ".join(map(str, BC_SERIES))
        return (
            ""
            if int(text) in BC_SERIES
            else f"NTS series {int(text)} is not one of British Columbia's: {series}"
        )
    columns, rows = DIVISIONS[LEVELS.index(level) - 1]
    if 1 <= _number(text) <= columns * rows:
        return ""
    first, last, given = (_written(level, number) for number in (1, columns * rows, _number(text)))
    return f"There is no NTS {_NAMES.get(level, level)} {given}: they run from {first} to {last}"


def place(model: Model, names: Sequence[Unit]) -> list[Site | DLSError]:
    if model.datum == "1908":
        return [needs_ground("NTS units")] * len(names)
    padded = np.array([(*name.numbers, 0, 0, 0, 0, 0)[:6] for name in names])
    column, row = Numbers(*padded.T).corner()
    width, height = np.array([SIZES[len(name.numbers) - 1] for name in names]).T
    lon, lat = nts_grid.position(column + width / 2, row + height / 2)
    touches = nts_grid.touches_bc(column, row, width, height)
    sites: list[Site | DLSError] = []
    for index, box in enumerate(np.column_stack([column, row, width, height]).tolist()):
        site = Site(float(lon[index]), float(lat[index]), nad27.ACCURACY_M, [[nts_grid.ring(*box)]])
        sites.append(
            site
            if touches[index]
            else site._replace(notes=(nts_grid.OUTSIDE_BC,), review=(review.THEORETICAL,))
        )
    return sites
