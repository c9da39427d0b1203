"""A figure of the earth, with its radii and arcs. Lengths are in the unit of its axes."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Spheroid:
    a: float
    b: float

    @property
    def e2(self) -> float:
        """The square of the eccentricity."""
        return 1 - (self.b / self.a) ** 2

    def normal_radius(self, lat_deg: ArrayLike) -> Floats:
        """N, the radius of the prime vertical."""
        return np.asarray(self.a / np.sqrt(1 - self.e2 * np.sin(np.radians(lat_deg)) ** 2))

    def meridian_radius(self, lat_deg: ArrayLike) -> Floats:
        """M, which the 1908 Supplement calls R."""
        return self.normal_radius(lat_deg) ** 3 * (1 - self.e2) / self.a**2

    def parallel_radius(self, lat_deg: ArrayLike) -> Floats:
        """P = N cos L."""
        return np.asarray(self.normal_radius(lat_deg) * np.cos(np.radians(lat_deg)))

    def meridian_arc(self, from_lat_deg: ArrayLike, to_lat_deg: ArrayLike) -> Floats:
        """The length of the meridian between two latitudes, negative southward."""
        return self._arc_from_equator(to_lat_deg) - self._arc_from_equator(from_lat_deg)

    def latitude_after(self, lat_deg: ArrayLike, north: ArrayLike) -> Floats:
        """The latitude in degrees that is reached by going a distance north along the meridian."""
        reached = np.asarray(lat_deg, dtype=float)
        for _ in range(5):  # Newton's method
            short = np.asarray(north) - self.meridian_arc(lat_deg, reached)
            reached = reached + np.degrees(short / self.meridian_radius(reached))
        return reached

    def _arc_from_equator(self, lat_deg: ArrayLike) -> Floats:
        # Helmert's series in the third flattening
        n = (self.a - self.b) / (self.a + self.b)
        lat = np.radians(lat_deg)
        series = (
            (1 + n**2 / 4 + n**4 / 64) * lat
            - 3 / 2 * (n - n**3 / 8) * np.sin(2 * lat)
            + 15 / 16 * (n**2 - n**4 / 4) * np.sin(4 * lat)
            - 35 / 48 * n**3 * np.sin(6 * lat)
            + 315 / 512 * n**4 * np.sin(8 * lat)
        )
        return np.asarray((self.a + self.b) / 2 * series)


# The 1908 Supplement's axes, in chains of 66 of Clarke's feet.
CLARKE_1866_CHAINS = Spheroid(20_926_062 / 66, 20_855_121 / 66)
CLARKE_1866_M = Spheroid(6_378_206.4, 6_356_583.8)
# The spheroid of NAD83.
GRS_1980_M = Spheroid(6_378_137.0, 6_356_752.314140356)
