"""Cuttings and banks: their volume on level ground, and their width on sidelong ground.

`side_slope` is the run for a rise of one.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..geodesy._checks import refuse_if
from ..geodesy.spheroid import Floats, floats

__all__ = ["section_area", "sidelong_coefficients", "slope_stakes", "volume_cu_yd"]


class Sidelong(NamedTuple):
    formation: Floats
    major: Floats
    minor: Floats


class Stakes(NamedTuple):
    long: Floats
    short: Floats
    long_level: Floats
    short_level: Floats


def section_area(base: ArrayLike, depth: ArrayLike, side_slope: ArrayLike) -> Floats:
    """The cross-section of a cutting or bank.

    Parameters
    ----------
    base, depth, side_slope
        The roadway's width, the depth at the centre, and the sides' run for a rise of one.

    Returns
    -------
    Floats
        The area.

    Examples
    --------
    >>> print(section_area(base=20, depth=10, side_slope=1.5))
    350.0
    """
    return floats((floats(base) + floats(side_slope) * floats(depth)) * floats(depth))


def volume_cu_yd(
    base_ft: ArrayLike,
    depth_ft: ArrayLike,
    side_slope: ArrayLike,
    length_ft: ArrayLike,
    end_depth_ft: ArrayLike | None = None,
) -> Floats:
    """The volume of a length of cutting or bank.

    Parameters
    ----------
    base_ft, depth_ft, side_slope, length_ft
        The section, as for `section_area`, and the length.
    end_depth_ft
        The depth at the far end, if it differs. The two end sections are averaged.

    Returns
    -------
    Floats
        Cubic yards.

    Examples
    --------
    >>> print(volume_cu_yd(base_ft=20, depth_ft=32, side_slope=1.5, length_ft=100).round(1))
    8059.3
    """
    far = depth_ft if end_depth_ft is None else end_depth_ft
    section = (section_area(base_ft, depth_ft, side_slope) + section_area(base_ft, far, side_slope)) / 2
    return floats(section * floats(length_ft) / 27)


def sidelong_coefficients(side_slope: ArrayLike, ground_slope_deg: ArrayLike) -> Sidelong:
    """Haskoll's Table I, for ground that falls across the line.

    Parameters
    ----------
    side_slope, ground_slope_deg
        The sides' run for a rise of one, and the ground's slope, to either hand.

    Returns
    -------
    Sidelong
        The multipliers of half the roadway (`formation`), and of the depth at its edge on the long side
        (`major`) and the short (`minor`).

    Examples
    --------
    >>> print(np.round(sidelong_coefficients(1, ground_slope_deg=13), 3))
    [1.026 1.334 0.834]
    """
    run, ground = np.broadcast_arrays(floats(side_slope), np.radians(np.abs(floats(ground_slope_deg))))
    refuse_if(run < 0, "A side slope is the run for a rise of one, and is not negative")
    level, fall = np.cos(ground), run * np.sin(ground)
    refuse_if(level - fall < 1e-12, "The ground is as steep as the side slope, which never meets it")
    return Sidelong(floats(1 / level), floats(run / (level - fall)), floats(run / (level + fall)))


def slope_stakes(
    base: ArrayLike, depth: ArrayLike, side_slope: ArrayLike, ground_slope_deg: ArrayLike
) -> Stakes:
    """Where the sides of a cutting or bank meet sidelong ground (Haskoll).

    Parameters
    ----------
    base, depth, side_slope, ground_slope_deg
        The section, as for `section_area`, and the ground's slope across the line.

    Returns
    -------
    Stakes
        The distances from the centre peg: `long` and `short` along the ground, and `long_level` and
        `short_level`. The long side is downhill for a bank, and uphill for a cutting.

    Examples
    --------
    >>> print(np.round(slope_stakes(base=30, depth=10, side_slope=1.5, ground_slope_deg=5), 1))
    [34.7 26.6 34.5 26.5]
    """
    formation, major, minor = sidelong_coefficients(side_slope, ground_slope_deg)
    half, centre = floats(base) / 2, floats(depth)
    refuse_if(np.minimum(half, centre) < 0, "The base and depth are positive, in a cutting as in a bank")
    fall = half * np.tan(np.radians(np.abs(floats(ground_slope_deg))))
    refuse_if(
        centre < fall * (1 - 1e-12),
        "The section is part cutting and part bank: the ground crosses the roadway",
    )
    long, short = half * formation + (centre + fall) * major, half * formation + (centre - fall) * minor
    return Stakes(long, short, long / formation, short / formation)
