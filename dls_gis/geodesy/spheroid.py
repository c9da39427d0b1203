"""A figure of the earth, with its radii and arcs. Lengths are in the unit of its axes."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .arrays import NDArray

__all__ = [
    "BESSEL_1841_M",
    "CLARKE_1866_CHAINS",
    "CLARKE_1866_FT",
    "CLARKE_1866_M",
    "CLARKE_1880_FT",
    "EVEREST_1830_FT",
    "GALBRAITH_1842_FT",
    "GRS_1980_M",
    "INTERNATIONAL_1924_M",
    "Spheroid",
]

Floats = NDArray[np.float64]


def floats(values: ArrayLike) -> Floats:
    """An array of floats, or a plain number for a scalar, so that one formula serves both."""
    return np.asarray(values, dtype=float)[()]


@dataclass(frozen=True)
class Spheroid:
    """`a` is the equatorial semi-axis and `b` the polar."""

    a: float
    b: float

    @classmethod
    def from_inverse_flattening(cls, a: float, inverse_flattening: float) -> Spheroid:
        """A spheroid as modern ones are defined.

        Parameters
        ----------
        a, inverse_flattening
            The equatorial semi-axis, and a / (a - b).

        Returns
        -------
        Spheroid
            In the unit of `a`.

        Examples
        --------
        >>> round(Spheroid.from_inverse_flattening(6_378_388, 297).b)
        6356912
        """
        return cls(a, a * (1 - 1 / inverse_flattening))

    @property
    def flattening(self) -> float:
        """f = (a - b) / a."""
        return (self.a - self.b) / self.a

    @property
    def third_flattening(self) -> float:
        """n = (a - b) / (a + b)."""
        return (self.a - self.b) / (self.a + self.b)

    @property
    def e2(self) -> float:
        """The square of the eccentricity."""
        return 1 - (self.b / self.a) ** 2

    @property
    def second_e2(self) -> float:
        """The square of the second eccentricity."""
        return (self.a / self.b) ** 2 - 1

    def normal_radius(self, lat_deg: ArrayLike) -> Floats:
        """The radius of the prime vertical.

        Parameters
        ----------
        lat_deg
            The latitude.

        Returns
        -------
        Floats
            N.

        Examples
        --------
        >>> print(GRS_1980_M.normal_radius(45).round())
        6388838.0
        """
        return floats(self.a / np.sqrt(1 - self.e2 * np.sin(np.radians(lat_deg)) ** 2))

    def meridian_radius(self, lat_deg: ArrayLike) -> Floats:
        """The radius of curvature of the meridian.

        Parameters
        ----------
        lat_deg
            The latitude.

        Returns
        -------
        Floats
            M, which the 1908 Supplement calls R.

        Examples
        --------
        >>> print(GRS_1980_M.meridian_radius(45).round())
        6367382.0
        """
        return self.normal_radius(lat_deg) ** 3 * (1 - self.e2) / self.a**2

    def parallel_radius(self, lat_deg: ArrayLike) -> Floats:
        """The distance from the earth's axis.

        Parameters
        ----------
        lat_deg
            The latitude.

        Returns
        -------
        Floats
            P = N cos L.

        Examples
        --------
        >>> print(GRS_1980_M.parallel_radius(45).round())
        4517591.0
        """
        return floats(self.normal_radius(lat_deg) * np.cos(np.radians(lat_deg)))

    def mean_radius(self, lat_deg: ArrayLike) -> Floats:
        """The radius of the sphere that fits best at a latitude.

        Parameters
        ----------
        lat_deg
            The latitude.

        Returns
        -------
        Floats
            The geometric mean of M and N.

        Examples
        --------
        >>> print(GRS_1980_M.mean_radius(45).round())
        6378101.0
        """
        return floats(np.sqrt(self.meridian_radius(lat_deg) * self.normal_radius(lat_deg)))

    def radius_in_azimuth(self, lat_deg: ArrayLike, azimuth_deg: ArrayLike) -> Floats:
        """The radius of a normal section, by Euler's theorem.

        Parameters
        ----------
        lat_deg, azimuth_deg
            The latitude, and the direction of the section.

        Returns
        -------
        Floats
            M towards the north, N towards the east, and between them otherwise.

        Examples
        --------
        >>> print(GRS_1980_M.radius_in_azimuth(45, [0, 90]).round())
        [6367382. 6388838.]
        """
        across = np.sin(np.radians(azimuth_deg)) ** 2
        return floats(
            1 / ((1 - across) / self.meridian_radius(lat_deg) + across / self.normal_radius(lat_deg))
        )

    def parallel_arc(self, lat_deg: ArrayLike, lon_width_deg: ArrayLike) -> Floats:
        """Along a parallel, across a difference of longitude.

        Parameters
        ----------
        lat_deg, lon_width_deg
            The latitude, and the difference of longitude.

        Returns
        -------
        Floats
            The length.

        Examples
        --------
        >>> print(f"{CLARKE_1866_CHAINS.parallel_arc(49, 1) / 80:.2f} miles")
        45.47 miles
        """
        return floats(self.parallel_radius(lat_deg) * np.radians(lon_width_deg))

    def quadrangle_area(self, south_deg: ArrayLike, north_deg: ArrayLike, lon_width_deg: ArrayLike) -> Floats:
        """The exact area between two parallels and two meridians.

        Parameters
        ----------
        south_deg, north_deg, lon_width_deg
            The two latitudes, and the difference of longitude.

        Returns
        -------
        Floats
            In the square of the axes' unit.

        Examples
        --------
        >>> print(f"{GRS_1980_M.quadrangle_area(-90, 90, 360) / 1e6:,.0f} km²")
        510,065,622 km²
        """
        return floats(np.radians(lon_width_deg) * (self._zone(north_deg) - self._zone(south_deg)))

    def meridian_arc(self, from_lat_deg: ArrayLike, to_lat_deg: ArrayLike) -> Floats:
        """Along the meridian, between two latitudes.

        Parameters
        ----------
        from_lat_deg, to_lat_deg
            The latitudes of its ends.

        Returns
        -------
        Floats
            The length, negative southward.

        Examples
        --------
        >>> print(GRS_1980_M.meridian_arc(0, 90).round(2))
        10001965.73
        """
        return self._arc_from_equator(to_lat_deg) - self._arc_from_equator(from_lat_deg)

    def latitude_after(self, lat_deg: ArrayLike, north: ArrayLike) -> Floats:
        """Go a distance north along the meridian.

        Parameters
        ----------
        lat_deg, north
            The starting latitude, and the distance, in the unit of the axes.

        Returns
        -------
        Floats
            The latitude reached, in degrees.

        Examples
        --------
        >>> print(GRS_1980_M.latitude_after(0, 10_001_965.73).round(6))
        90.0
        """
        reached = np.asarray(lat_deg, dtype=float)
        for _ in range(5):  # Newton's method
            short = np.asarray(north) - self.meridian_arc(lat_deg, reached)
            reached = reached + np.degrees(short / self.meridian_radius(reached))
        return reached

    def _zone(self, lat_deg: ArrayLike) -> Floats:
        # The area from the equator, for each radian of longitude
        sine, e = np.sin(np.radians(lat_deg)), self.e2**0.5
        stretched = np.arctanh(e * sine) / e if e else sine
        return floats(self.b**2 / 2 * (sine / (1 - self.e2 * sine**2) + stretched))

    def _arc_from_equator(self, lat_deg: ArrayLike) -> Floats:
        # Helmert's series in the third flattening
        n = self.third_flattening
        lat = np.radians(lat_deg)
        series = (
            (1 + n**2 / 4 + n**4 / 64) * lat
            - 3 / 2 * (n - n**3 / 8) * np.sin(2 * lat)
            + 15 / 16 * (n**2 - n**4 / 4) * np.sin(4 * lat)
            - 35 / 48 * n**3 * np.sin(6 * lat)
            + 315 / 512 * n**4 * np.sin(8 * lat)
        )
        return floats((self.a + self.b) / 2 * series)


# The 1908 Supplement's axes, in chains of 66 of Clarke's feet.
CLARKE_1866_CHAINS = Spheroid(20_926_062 / 66, 20_855_121 / 66)
CLARKE_1866_M = Spheroid(6_378_206.4, 6_356_583.8)
# The spheroid of NAD83.
GRS_1980_M = Spheroid(6_378_137.0, 6_356_752.314140356)

# The handbooks' other figures, each in its own foot or metre: see `units`.
CLARKE_1866_FT = Spheroid(20_926_062, 20_855_121)
CLARKE_1880_FT = Spheroid(20_926_202, 20_926_202 * 584.93 / 586.93)  # n = 1/585.93
EVEREST_1830_FT = Spheroid(20_922_931.80, 20_853_374.58)
GALBRAITH_1842_FT = Spheroid(20_922_642, 20_852_900)
BESSEL_1841_M = Spheroid(6_377_397.2, 6_356_079.0)
INTERNATIONAL_1924_M = Spheroid.from_inverse_flattening(6_378_388, 297)
