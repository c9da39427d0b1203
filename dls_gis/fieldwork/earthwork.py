"""Cuttings and banks on level ground. `side_slope` is the run for a rise of one."""

from __future__ import annotations

from numpy.typing import ArrayLike

from ..geodesy.spheroid import Floats, floats


def section_area(base: ArrayLike, depth: ArrayLike, side_slope: ArrayLike) -> Floats:
    return floats((floats(base) + floats(side_slope) * floats(depth)) * floats(depth))


def volume_cu_yd(
    base_ft: ArrayLike,
    depth_ft: ArrayLike,
    side_slope: ArrayLike,
    length_ft: ArrayLike,
    end_depth_ft: ArrayLike | None = None,
) -> Floats:
    """The volume of a length of cutting. If its depth changes, the two end sections are averaged."""
    far = depth_ft if end_depth_ft is None else end_depth_ft
    section = (section_area(base_ft, depth_ft, side_slope) + section_area(base_ft, far, side_slope)) / 2
    return floats(section * floats(length_ft) / 27)
