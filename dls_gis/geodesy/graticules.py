"""The cells of the Survey of India's map sheets, and Mercator's meridional parts."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .spheroid import EVEREST_1830_FT, Floats, Spheroid, floats

__all__ = ["meridional_parts_arcmin", "polyconic_cell", "secant_conic_cell_ft"]

# The secant conic for India, fitted to latitudes 8° to 40° on Everest's spheroid
_CONE_CONSTANT = (24 + 5.9 / 60) / 60
_APEX_TO_EQUATOR_FT = 10_494.33 * 5280


class Cell(NamedTuple):
    """An isosceles trapezoid on paper, in the unit of the spheroid's axes."""

    meridian: Floats
    lower_parallel: Floats
    upper_parallel: Floats

    @property
    def diagonal(self) -> Floats:
        return floats(np.sqrt(self.meridian**2 + self.lower_parallel * self.upper_parallel))

    @property
    def height(self) -> Floats:
        return floats(np.sqrt(self.meridian**2 - (self.lower_parallel - self.upper_parallel) ** 2 / 4))


def polyconic_cell(
    spheroid: Spheroid, south_deg: ArrayLike, north_deg: ArrayLike, lon_width_deg: ArrayLike, scale: float
) -> Cell:
    """A cell of the modified polyconic, with all four sides true to scale.

    Parameters
    ----------
    spheroid, south_deg, north_deg, lon_width_deg, scale
        The figure of the earth, the cell's parallels and width, and the scale's denominator.

    Returns
    -------
    Cell
        Its `meridian`, `lower_parallel`, `upper_parallel`, `diagonal` and `height` on paper.

    Examples
    --------
    >>> cell = polyconic_cell(EVEREST_1830_FT, 49, 49.125, 0.125, scale=63_360)
    >>> print(f"{12 * cell.lower_parallel:.2f} by {12 * cell.meridian:.2f} inches")
    5.68 by 8.64 inches
    """
    return Cell(
        spheroid.meridian_arc(south_deg, north_deg) / scale,
        spheroid.parallel_arc(south_deg, lon_width_deg) / scale,
        spheroid.parallel_arc(north_deg, lon_width_deg) / scale,
    )


def secant_conic_cell_ft(
    south_deg: ArrayLike, north_deg: ArrayLike, lon_width_deg: ArrayLike, scale: float
) -> Cell:
    """A cell of India's secant conic.

    Parameters
    ----------
    south_deg, north_deg, lon_width_deg, scale
        The cell's parallels and width, and the scale's denominator.

    Returns
    -------
    Cell
        As from `polyconic_cell`, in feet of paper.

    Examples
    --------
    >>> print(f"{12 * secant_conic_cell_ft(24, 26, 2, scale=32 * 63_360).meridian:.2f} inches")
    4.30 inches
    """
    lower, upper = (
        _APEX_TO_EQUATOR_FT - EVEREST_1830_FT.meridian_arc(0, lat) for lat in (south_deg, north_deg)
    )
    angle = _CONE_CONSTANT * np.radians(lon_width_deg)
    return Cell((lower - upper) / scale, lower * angle / scale, upper * angle / scale)


def meridional_parts_arcmin(spheroid: Spheroid, lat_deg: ArrayLike) -> Floats:
    """The distance from the equator on Mercator's chart.

    Parameters
    ----------
    spheroid, lat_deg
        The figure of the earth, and the parallel.

    Returns
    -------
    Floats
        Minutes of the equator.

    Examples
    --------
    >>> print(meridional_parts_arcmin(Spheroid(1, 1), 45).round(1))
    3029.9
    """
    sine, e = np.sin(np.radians(lat_deg)), spheroid.e2**0.5
    return floats(60 * np.degrees(np.arctanh(sine) - e * np.arctanh(e * sine)))
