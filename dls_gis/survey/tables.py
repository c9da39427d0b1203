"""The Supplement's tables of lines, for any townships. A township stands for its north boundary."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Callable, NamedTuple, Optional

import numpy as np
from numpy.typing import ArrayLike

from ..errors import InvalidError
from ..geodesy.spheroid import CLARKE_1866_CHAINS as EARTH
from ..legal.parcel import LAST_TOWNSHIP
from . import book
from .sheets import Ints
from .systems import FIRST, FOURTH, System

# None stands for the townships that the book prints.
Townships = Optional[Sequence[int]]
_EAST_TIER_SECTIONS = np.array([1, 12, 13, 24, 25, 36])
_LAST_OLDER_TOWNSHIP = 48


class Table(NamedTuple):
    """`number` is the book's. `compute` gives its columns, rounded a little finer than the book's."""

    number: str
    title: str
    compute: Callable[[System, Townships], dict[str, list[Any]]]


def columns(**values: ArrayLike) -> dict[str, list[Any]]:
    """Columns of plain values, from arrays that broadcast together."""
    arrays = np.broadcast_arrays(*map(np.asarray, values.values()))
    return {name: array.ravel().tolist() for name, array in zip(values, arrays)}


def _systems(system: System) -> str:
    return "1-2" if system.number < 3 else "3-4"


def lines(system: System, townships: Townships, kind: str, first: int, every: int) -> Ints:
    """Those of the townships whose north boundary is a line of this kind."""
    if townships is None:
        townships = range((_LAST_OLDER_TOWNSHIP if system.number < 3 else LAST_TOWNSHIP) + 1)
    if not all(0 <= township <= LAST_TOWNSHIP for township in townships):
        raise InvalidError(f"Townships run from 1 to {LAST_TOWNSHIP}, with 0 for the 49th parallel")
    found = [township for township in townships if township >= first and (township - first) % every == 0]
    if not found:
        examples = ", ".join(str(first + n * every) for n in range(3))
        raise InvalidError(
            f"Those townships have no {kind}: it is the north boundary of Township {examples} ..."
        )
    return np.array(found)


def _arcs(system: System, townships: Townships) -> dict[str, list[Any]]:
    first, last = 42 * 6, 70 * 6  # in steps of 10 minutes
    if townships is not None:
        numbers = lines(system, townships, "line", 0, 1)
        south, north = book.line_latitude_deg(system, [max(numbers.min() - 1, 0), numbers.max()])
        first, last = np.floor(south * 6), np.ceil(north * 6)
    lat = np.arange(first, last + 1) / 6
    return columns(
        latitude_deg=lat.round(6),
        chains_per_arcsec_latitude=np.round(EARTH.meridian_radius(lat) * np.radians(1 / 3600), 6),
        chains_per_arcsec_longitude=np.round(EARTH.parallel_arc(lat, 1 / 3600), 6),
        note="",
    )


def _base_and_correction_lines(system: System, townships: Townships) -> dict[str, list[Any]]:
    township = lines(system, townships, "base or correction line", 0, 2)
    lat = book.line_latitude_deg(system, township)
    return columns(
        systems=_systems(system),
        township=township,
        line=np.where(township % 4, "correction", "base"),
        latitude_deg=lat.round(8),
        range_longitude_arcsec=np.round(3600 * book.range_longitude_deg(system, lat), 5),
        note="",
    )


def _base_line_chords(system: System, townships: Townships) -> dict[str, list[Any]]:
    township = lines(system, townships, "base line", 0, 4)
    return columns(
        systems=_systems(system),
        base_line=township // 4 + 1,
        township=township,
        chord_azimuth_deg=book.base_line_chord(system, township).azimuth_deg.round(7),
        deflection_arcsec=np.round(book.base_line_chord(system, township).deflection_arcsec, 3),
        deflection_offset_in=book.base_line_chord(system, township).deflection_offset_in.round(5),
        note="",
    )


def _jogs(system: System, townships: Townships) -> dict[str, list[Any]]:
    township = lines(system, townships, "correction line", 2, 4)
    north, south = book.correction_line_sides_chains(system, township)
    return columns(
        systems=_systems(system),
        correction_line=township // 4 + 1,
        township=township,
        north_side_ch=north.round(4),
        south_side_ch=south.round(4),
        jog_ch=book.jog_chains(system, township).round(4),
        note="",
    )


def _section_lines(system: System, townships: Townships) -> dict[str, list[Any]]:
    township, tier = lines(system, townships, "section line", 1, 1)[:, None], np.arange(6)
    width = book.quarter_width_chains(system, township, tier)
    # The book prints the second system's widths for both. The first throws all convergence to the west.
    in_first = np.char.mod("first system: 40 ch, but %.3f for the west quarter", 40 + 12 * (width - 40))
    return columns(
        systems="4" if system == FOURTH else _systems(system),
        township=township,
        section=_EAST_TIER_SECTIONS,
        latitude_deg=book.section_line_latitude_deg(system, township, tier).round(8),
        quarter_width_ch=width.round(4),
        note=in_first if system == FIRST else "",
    )


def _road_widths(system: System, townships: Townships) -> dict[str, list[Any]]:
    if not system.road_chains:
        raise InvalidError("The fourth system has no road allowances: choose system 1, 2 or 3")
    township, jog = lines(system, townships, "correction line", 2, 4)[:, None], np.arange(10, 140, 10)
    bow = book.chord_bow_chains(book.line_latitude_deg(system, township), jog, system.width_chains)
    return columns(
        systems="1-2" if system.number < 3 else "3",
        correction_line=township // 4 + 1,
        township=township,
        jog_ch=jog,
        correction_lk=np.round(100 * bow, 2),
        at_north_corner_ch=np.round(system.road_chains - bow, 4),
        at_south_corner_ch=np.round(system.road_chains + bow, 4),
    )


def _chord_offsets(system: System, townships: Townships) -> dict[str, list[Any]]:
    township = lines(system, townships, "line", 0, 4 if townships is None else 1)[:, None]
    lat = book.line_latitude_deg(system, township)
    base_lat = book.line_latitude_deg(system, book.base_line_township(township))
    chord = book.range_width_chains(system, base_lat, lat)
    section, at_quarter_post = np.divmod(np.arange(1, 12), 2)
    quarter = (chord / 6 - system.road_chains) / 2
    along = section * chord / 6 + at_quarter_post * quarter
    if system == FIRST:
        along = section * system.width_chains / 6 + at_quarter_post * 40
    bow = book.chord_bow_chains(lat, along, chord)
    return columns(
        systems=str(system.number),
        township=township,
        post=np.char.add(np.where(at_quarter_post, "N quarter of ", "NE of "), (36 - section).astype(str)),
        from_east_ch=np.round(along, 2),
        offset_lk=np.round(100 * bow, 2),
        latitude_arcsec=np.round(3600 * np.degrees(bow / EARTH.meridian_radius(lat)), 4),
    )


TABLES = {
    "arcs": Table("I", "The length of a second of latitude and of longitude", _arcs),
    "base-and-correction-lines": Table(
        "III, IV", "Latitudes of the lines, and the longitude of one range", _base_and_correction_lines
    ),
    "base-line-chords": Table("V, VI", "Chord azimuths and deflections on base lines", _base_line_chords),
    "jogs": Table("VII, VIII", "One range on each side of a correction line, and its jog", _jogs),
    "section-lines": Table("IX, X", "Latitudes and quarter widths on sections' north sides", _section_lines),
    "road-widths": Table("XII", "A correction line's road at the township corners", _road_widths),
    "chord-offsets": Table("XIII", "How far posts lie north of the township corners", _chord_offsets),
}
