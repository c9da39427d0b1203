"""A parallel run as a series of chords, as base lines are. Lengths are in the unit of the spheroid's axes."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .spheroid import Floats, Spheroid, floats

__all__ = ["chord_of_parallel", "chord_offset"]

_INCHES_IN_A_CHAIN = 792


class Chord(NamedTuple):
    longitude_arcsec: Floats
    azimuth_deg: Floats  # east or west of north, at either end
    deflection_arcsec: Floats  # to the north, at each corner
    deflection_offset_in: Floats  # from the last chord produced, for each chain from the corner


def chord_of_parallel(spheroid: Spheroid, lat_deg: ArrayLike, length: ArrayLike) -> Chord:
    """The chord whose two ends lie on one parallel.

    Parameters
    ----------
    spheroid, lat_deg, length
        The figure of the earth, the parallel, and the chord's length.

    Returns
    -------
    Chord
        `longitude_arcsec` that it spans; `azimuth_deg` east or west of north, at either end;
        `deflection_arcsec` to the north at each corner; and that as `deflection_offset_in`, from the last
        chord produced, for each chain from the corner.

    Examples
    --------
    >>> from dls_gis.geodesy.spheroid import CLARKE_1866_CHAINS
    >>> print(chord_of_parallel(CLARKE_1866_CHAINS, 49, 486).deflection_arcsec.round())
    363.0
    """
    longitude = floats(length) / spheroid.parallel_radius(lat_deg)
    deflection = longitude * np.sin(np.radians(lat_deg))
    return Chord(
        np.degrees(longitude) * 3600,
        90 - np.degrees(deflection) / 2,
        np.degrees(deflection) * 3600,
        _INCHES_IN_A_CHAIN * np.tan(deflection),
    )


def chord_offset(spheroid: Spheroid, lat_deg: ArrayLike, length: ArrayLike, along: ArrayLike) -> Floats:
    """How far north of the parallel a chord lies.

    Parameters
    ----------
    spheroid, lat_deg, length, along
        The figure of the earth, the parallel, the chord's length, and the distance from either end.

    Returns
    -------
    Floats
        The offset.

    Examples
    --------
    >>> from dls_gis.geodesy.spheroid import CLARKE_1866_CHAINS
    >>> print(chord_offset(CLARKE_1866_CHAINS, 49, 486, along=243).round(2))
    0.11
    """
    curvature = (
        spheroid.meridian_radius(lat_deg) * np.tan(np.radians(lat_deg)) / spheroid.normal_radius(lat_deg) ** 2
    )
    return floats(floats(along) * (floats(length) - floats(along)) * curvature / 2)
