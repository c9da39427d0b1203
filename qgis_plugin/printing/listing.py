"""The printed table of parcels, as text that fits its columns."""

from __future__ import annotations

import textwrap
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from .. import flags
from ..dls_gis.errors import DLSError
from ..dls_gis.legal.parcel import Parcel
from ..dls_gis.legal.read import parse
from ..i18n import number, tr
from .holdings import Entry

POINTS, CELL_MARGIN = 7.5, 0.8
# A longer table would be a book, so it gives a line to each township.
MOST_ROWS, _MOST_TOWNSHIPS = 1000, 240
# Of the widest common sans-serif font, in millimetres
_LETTER_WIDTH, _LINE_HEIGHT = 1.55, 3.2
_MOST_LINES = 12
# The acres of each row, by meridian, township, range and name
_Areas = dict[tuple[str, int, int, str], list[float]]


class Column(NamedTuple):
    heading: str
    width: float
    cells: list[str]
    is_number: bool = False


class Listing(NamedTuple):
    columns: list[Column]

    @property
    def height(self) -> float:
        """No less than it will take."""
        rows = zip(*([column.heading, *column.cells] for column in self.columns))
        lines = [max(cell.count("\n") for cell in row) + 1 for row in rows]
        return sum(lines) * _LINE_HEIGHT + len(lines) * (2 * CELL_MARGIN + 0.1)


def listing(entries: Sequence[Entry], name_heading: str, width: float) -> Listing:
    columns = _by_parcel(entries, name_heading) if len(entries) <= MOST_ROWS else _by_township(entries)
    spare = width - sum(column.width + 2 * CELL_MARGIN for column in columns)
    share = spare / sum(not column.is_number for column in columns)
    return Listing([one if one.is_number else _wrapped(one, one.width + share) for one in columns])


def parcels_of(entry: Entry) -> tuple[Parcel, ...]:
    try:
        return parse(entry.legal).parcels if entry.shape is not None else ()
    except DLSError:  # another kind of land
        return ()


def township_of(parcel: Parcel) -> Parcel:
    while parent := parcel.parent():
        parcel = parent
    return parcel


def _by_parcel(entries: Sequence[Entry], name_heading: str) -> list[Column]:
    def land(entry: Entry) -> str:
        if entry.shape is None:
            return f"{entry.legal[:60] or '?'}\n({tr('not on the map')})"
        legal = entry.legal if entry.is_named else tr("at {legal}").format(legal=entry.legal)
        return f"{legal}\n({flags.short(entry.flags)})" if entry.flags else legal

    columns = [
        Column(tr("No."), 6, [str(entry.row) for entry in entries], True),
        Column(tr("Land"), 32, list(map(land, entries))),
    ]
    if name_heading:
        columns.append(Column(name_heading, 26, [entry.name or entry.group for entry in entries]))
    if any(entry.acres is not None for entry in entries):
        acres = ["" if entry.acres is None else number(entry.acres, 1) for entry in entries]
        columns.append(Column(tr("Acres"), 12, acres, True))
    return columns


def _by_township(entries: Sequence[Entry]) -> list[Column]:
    areas: _Areas = defaultdict(list)
    for entry in entries:
        parcels = parcels_of(entry)
        if parcels:
            first = parcels[0]
            key = first.meridian, first.township, first.range, str(township_of(first))
        else:
            key = "~", 0, 0, tr("not on the map") if entry.shape is None else tr("Other")
        areas[key].append(entry.acres or 0)
    if len(areas) > _MOST_TOWNSHIPS:
        areas = _in_bands(areas)
    keys = sorted(areas)
    return [
        Column(tr("Township"), 30, [key[-1] for key in keys]),
        Column(tr("Rows"), 14, [number(len(areas[key])) for key in keys], True),
        Column(tr("Acres"), 18, [number(sum(areas[key])) for key in keys], True),
    ]


def _in_bands(areas: _Areas) -> _Areas:
    """Ten townships at a time, across all the ranges of a meridian."""
    bands: _Areas = defaultdict(list)
    for (meridian, township, _, name), acres in areas.items():
        first = (township - 1) // 10 * 10 + 1
        bands[meridian, first, 0, f"{first}–{first + 9}, {meridian}" if township else name] += acres
    return bands


def _wrapped(column: Column, width: float) -> Column:
    wrapper = textwrap.TextWrapper(int(width / _LETTER_WIDTH), break_on_hyphens=False, max_lines=_MOST_LINES)

    def wrapped(cell: str) -> str:
        return "\n".join(map(wrapper.fill, cell.split("\n")))

    return Column(wrapped(column.heading), width, list(map(wrapped, column.cells)))
