"""The Supplement's formulas for its lines, on Clarke 1866 at sea level. Lengths are in its chains.

A township's number stands for its north boundary: 0, 4, 8 ... are base lines, 2, 6, 10 ... correction lines.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ..geodesy.chords import Chord, chord_of_parallel, chord_offset
from ..geodesy.spheroid import CLARKE_1866_CHAINS as EARTH
from ..geodesy.spheroid import Floats
from .systems import System

BORDER_LAT = 49.0


def latitude_deg(chains_north: ArrayLike) -> Floats:
    """The latitude at a distance chained north from the 49th parallel."""
    return EARTH.latitude_after(BORDER_LAT, chains_north)


def line_latitude_deg(system: System, township: ArrayLike) -> Floats:
    return latitude_deg(np.multiply(township, system.depth_chains))


def section_line_latitude_deg(system: System, township: ArrayLike, tier: ArrayLike) -> Floats:
    """The latitude of the north posts of a tier of sections, counted from 0 in the south."""
    post = np.take(system.north_posts_chains, np.asarray(tier))
    return latitude_deg(np.subtract(township, 1) * system.depth_chains + post)


def base_line_township(township: ArrayLike) -> Floats:
    """The base line from which a township was run."""
    return np.asarray(np.add(township, 1) // 4 * 4)


def range_longitude_deg(system: System, lat_deg: ArrayLike) -> Floats:
    """dM, the longitude that one range covers on a base line at this latitude."""
    return np.degrees(system.width_chains / EARTH.parallel_radius(lat_deg))


def range_width_chains(system: System, base_lat_deg: ArrayLike, lat_deg: ArrayLike) -> Floats:
    """The width at `lat_deg` of a range laid off on the base line at `base_lat_deg`."""
    return system.width_chains * EARTH.parallel_radius(lat_deg) / EARTH.parallel_radius(base_lat_deg)


def quarter_width_chains(system: System, township: ArrayLike, tier: ArrayLike) -> Floats:
    """The width of a quarter on a tier's north side, where all quarters share the convergence."""
    base_lat = line_latitude_deg(system, base_line_township(township))
    width = range_width_chains(system, base_lat, section_line_latitude_deg(system, township, tier))
    return (width - 6 * system.road_chains) / 12


def correction_line_sides_chains(system: System, township: ArrayLike) -> tuple[Floats, Floats]:
    """The length of one range on the north and on the south side of a correction line's road."""
    lat = line_latitude_deg(system, township)
    north = range_width_chains(system, line_latitude_deg(system, np.add(township, 2)), lat)
    south = range_width_chains(system, line_latitude_deg(system, np.subtract(township, 2)), lat)
    return north, south


def jog_chains(system: System, township: ArrayLike, ranges: ArrayLike = 1) -> Floats:
    """The jog on a correction line, after so many ranges from the meridian."""
    north, south = correction_line_sides_chains(system, township)
    return np.asarray(np.multiply(north - south, ranges))


def base_line_chord(system: System, township: ArrayLike) -> Chord:
    return chord_of_parallel(EARTH, line_latitude_deg(system, township), system.width_chains)


def chord_bow_chains(lat_deg: ArrayLike, along_chains: ArrayLike, chord_chains: ArrayLike) -> Floats:
    """How far a township's side lies north of its parallel."""
    return chord_offset(EARTH, lat_deg, chord_chains, along_chains)


def height_correction_chains(length_chains: ArrayLike, height_ft: ArrayLike, lat_deg: ArrayLike) -> Floats:
    """What a length measured at a height loses at sea level: length · h / N."""
    return np.asarray(np.multiply(length_chains, height_ft) / 66 / EARTH.normal_radius(lat_deg))
