"""Cuttings and banks on level ground. `side_slope` is the run for a rise of one."""

from __future__ import annotations

from numpy.typing import ArrayLike

from ..geodesy.spheroid import Floats, floats

__all__ = ["section_area", "volume_cu_yd"]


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
