"""Universal Transverse Mercator, for rows that each name their own zone.

Krüger's series to the third order (Karney, "Transverse Mercator with an accuracy of a few nanometers", 2011),
which is good to a millimetre within a zone and its neighbours.
"""

from __future__ import annotations

import numpy as np

from ..geodesy.spheroid import Floats

# The zones that the four western provinces touch, and one more on each side
ZONES = range(6, 18)
_SCALE, _FALSE_EASTING_M = 0.9996, 500_000.0
# The semi-major axis and the flattening
_GRS_1980, _CLARKE_1866 = (6_378_137.0, 1 / 298.257222101), (6_378_206.4, 1 / 294.978698213898)


def to_degrees(
    easting: Floats, northing: Floats, zone: Floats | int, datum: str = "modern"
) -> tuple[Floats, Floats]:
    """Longitude and latitude in the northern hemisphere, on the same datum: `NAD27` or `modern`."""
    semi_major_m, flattening = _CLARKE_1866 if datum == "NAD27" else _GRS_1980
    n = flattening / (2 - flattening)
    radius_m = _SCALE * semi_major_m / (1 + n) * (1 + n**2 / 4 + n**4 / 64)
    to_sphere = (n / 2 - 2 * n**2 / 3 + 37 * n**3 / 96, n**2 / 48 + n**3 / 15, 17 * n**3 / 480)
    to_spheroid = (2 * n - 2 * n**2 / 3 - 2 * n**3, 7 * n**2 / 3 - 8 * n**3 / 5, 56 * n**3 / 15)
    with np.errstate(over="ignore", invalid="ignore"):
        plane = (northing + 1j * (easting - _FALSE_EASTING_M)) / radius_m
        sphere = plane - sum(term * np.sin(2 * order * plane) for order, term in enumerate(to_sphere, 1))
        conformal = np.arcsin(np.sin(sphere.real) / np.cosh(sphere.imag))
        lat = conformal + sum(
            term * np.sin(2 * order * conformal) for order, term in enumerate(to_spheroid, 1)
        )
        lon = np.degrees(np.arctan2(np.sinh(sphere.imag), np.cos(sphere.real))) + 6.0 * zone - 183
    # The series would wrap a wild northing round the globe, and back into the survey.
    is_wild = (np.abs(northing - 5e6) > 5e6) | (np.abs(easting - _FALSE_EASTING_M) > 2e6)
    return np.where(is_wild, np.inf, lon), np.where(is_wild, np.inf, np.degrees(lat))
