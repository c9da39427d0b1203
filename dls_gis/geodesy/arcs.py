"""Measuring an arc of the meridian, and the figure of the earth from two such arcs (Galbraith).

Lengths are in any one unit: that of the spheroid's axes where there is one. An arc is positive northward.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._checks import refuse_if
from .spheroid import Floats, Spheroid, floats

__all__ = [
    "arc_between_feet",
    "arc_between_parallels",
    "axes_from_two_arcs",
    "measured_degree",
    "reduction_to_parallel",
]


class Degree(NamedTuple):
    """What an arc tells of the meridian at its middle latitude."""

    lat_deg: Floats
    radius: Floats
    length: Floats


class Axes(NamedTuple):
    a: Floats
    b: Floats
    inverse_flattening: Floats


def arc_between_feet(sides: ArrayLike, azimuths_deg: ArrayLike) -> Floats:
    """Carry a chain of triangles' sides onto one meridian.

    Parameters
    ----------
    sides, azimuths_deg
        The sides from station to station, along the last axis, and their directions from that one meridian.

    Returns
    -------
    Floats
        The arc between the feet of the perpendiculars from the two end stations.

    Examples
    --------
    >>> print(arc_between_feet([1000, 2000], [60, 300]).round(1))
    1500.0
    """
    return floats(np.atleast_1d(floats(sides) * np.cos(np.radians(floats(azimuths_deg)))).sum(axis=-1))


def reduction_to_parallel(spheroid: Spheroid, lat_deg: ArrayLike, offset: ArrayLike) -> Floats:
    """How far the foot of a station's perpendicular lies north of the station's own parallel.

    Parameters
    ----------
    spheroid, lat_deg, offset
        The figure of the earth, the station's latitude, and its distance from the meridian: a few miles.

    Returns
    -------
    Floats
        The length, negative in the southern hemisphere.

    Examples
    --------
    >>> from dls_gis.geodesy.spheroid import GALBRAITH_1842_FT
    >>> print(reduction_to_parallel(GALBRAITH_1842_FT, 53.475, offset=4770).round(2))
    0.73
    """
    lat = floats(lat_deg)
    refuse_if(np.abs(lat) >= 90, "A station's latitude is less than 90°")
    return floats(floats(offset) ** 2 * np.tan(np.radians(lat)) / (2 * spheroid.normal_radius(lat)))


def arc_between_parallels(
    spheroid: Spheroid,
    between_feet: ArrayLike,
    lat_deg: ArrayLike,
    to_lat_deg: ArrayLike,
    *,
    offset: ArrayLike = 0,
    to_offset: ArrayLike = 0,
) -> Floats:
    """Bring each end of an arc to the parallel of its station.

    Parameters
    ----------
    spheroid, between_feet, lat_deg, to_lat_deg
        The figure of the earth, the result of `arc_between_feet`, and the two stations' latitudes.
    offset, to_offset
        How far each station lies from the meridian.

    Returns
    -------
    Floats
        The arc from the first parallel to the second.

    Examples
    --------
    >>> from dls_gis.geodesy.spheroid import GALBRAITH_1842_FT
    >>> print(arc_between_parallels(GALBRAITH_1842_FT, 1_036_337.15, 50.62, 53.475, to_offset=4770).round(2))
    1036336.42
    """
    arc = floats(between_feet)
    refuse_if(
        arc * (floats(to_lat_deg) - floats(lat_deg)) < 0,
        "An arc is positive northward, and negative southward",
    )
    first = reduction_to_parallel(spheroid, lat_deg, offset)
    return floats(arc + first - reduction_to_parallel(spheroid, to_lat_deg, to_offset))


def measured_degree(arc: ArrayLike, lat_deg: ArrayLike, to_lat_deg: ArrayLike) -> Degree:
    """The meridian's curvature, from an arc of a few degrees at most.

    Parameters
    ----------
    arc, lat_deg, to_lat_deg
        The measured length, and the latitudes observed at its ends.

    Returns
    -------
    Degree
        The middle `lat_deg`, the meridian's `radius` there, and the `length` of one degree.

    Examples
    --------
    >>> print(measured_degree(222_458, 49, 51).length)
    111229.0
    """
    span = np.abs(floats(to_lat_deg) - floats(lat_deg))
    refuse_if(span == 0, "The two ends of an arc differ in latitude")
    length = floats(np.abs(floats(arc)) / span)
    return Degree(floats((floats(lat_deg) + floats(to_lat_deg)) / 2), floats(np.degrees(length)), length)


def axes_from_two_arcs(
    lat_deg: ArrayLike, radius: ArrayLike, other_lat_deg: ArrayLike, other_radius: ArrayLike
) -> Axes:
    """The figure of the earth. The farther apart the arcs are in latitude, the better it is.

    Parameters
    ----------
    lat_deg, radius, other_lat_deg, other_radius
        Each arc's middle latitude and the meridian's radius there, as from `measured_degree`.

    Returns
    -------
    Axes
        The semi-axes `a` and `b`, as `Spheroid` takes them, and `inverse_flattening`.

    Examples
    --------
    >>> print(axes_from_two_arcs(0, 6_335_439, 90, 6_399_594).inverse_flattening.round(1))
    298.3
    """
    refuse_if(np.minimum(floats(radius), floats(other_radius)) <= 0, "A radius is greater than zero")
    one, other = np.sin(np.radians(floats(lat_deg))) ** 2, np.sin(np.radians(floats(other_lat_deg))) ** 2
    refuse_if(np.abs(one - other) < 1e-12, "Arcs equally far from the equator cannot tell the flattening")
    ratio = (floats(radius) / floats(other_radius)) ** (2 / 3)
    refuse_if(
        (1 - ratio) * (other - one) <= 0,
        "No flattened earth fits: the arc nearer the pole must have the longer radius",
    )
    e2 = (1 - ratio) / (other - ratio * one)
    refuse_if((e2 >= 1) | (e2 <= 0), "No spheroid fits radii so unlike: are they in one unit?")
    a = floats(radius) * (1 - e2 * one) ** 1.5 / (1 - e2)
    return Axes(floats(a), floats(a * np.sqrt(1 - e2)), floats(1 / (1 - np.sqrt(1 - e2))))
