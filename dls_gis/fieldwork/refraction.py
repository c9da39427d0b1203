"""From a sight as it was read to the true zenith distance: refraction, parallax, semidiameter and dip.

A zenith distance is 90° less the altitude. The refraction is a formula fitted to the Survey of India's
Table XXII (Bessel's), within 0.1″ to 84° and 0.3″ to the table's end. Galbraith's (Ivory's) runs 0.2% higher.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ..geodesy._checks import refuse_if
from ..geodesy.spheroid import Floats, floats

__all__ = ["refraction_arcsec", "sun_parallax_arcsec", "sun_parallax_by_distance_arcsec", "true_zenith_deg"]

_TABLE_ENDS_DEG = 88 + 40 / 60


def refraction_arcsec(
    apparent_zenith_deg: ArrayLike,
    *,
    barometer_in: ArrayLike = 30,
    air_f: ArrayLike = 50,
    mercury_f: ArrayLike = 50,
) -> Floats:
    """How much the air lifts a body. Beyond 80° the books let the weather count for a few seconds more.

    Parameters
    ----------
    apparent_zenith_deg
        As observed, up to 88°40′.
    barometer_in, air_f, mercury_f
        The pressure at the station, not reduced to sea level; the air's temperature; and the barometer's
        own, which is 50 for an aneroid.

    Returns
    -------
    Floats
        What to add to the zenith distance, or take from the altitude.

    Examples
    --------
    >>> print(refraction_arcsec([45, 80]).round(1))
    [ 58.2 319.2]
    """
    zenith, barometer, air = floats(apparent_zenith_deg), floats(barometer_in), floats(air_f)
    refuse_if(
        (zenith < 0) | (zenith > _TABLE_ENDS_DEG + 1e-9),
        "Refraction is known for zenith distances from 0° to 88°40′: nearer the horizon it is too uncertain",
    )
    refuse_if(
        (barometer < 0) | (barometer > 35), "Give the barometer in inches: 30 inches are 1016 millibars"
    )
    refuse_if((air < -130) | (air > 150), "Give the air's temperature in degrees Fahrenheit")
    cosine = np.cos(np.radians(zenith))
    mean = (
        58.39 * np.sin(np.radians(zenith)) / (cosine + 0.0012464 / (cosine + 0.004734 / (cosine + 0.09956)))
    )
    # Galbraith's factors, for the expansion of the air and of the mercury
    expansion = (1 + 0.00208 * (air - 50)) * (1 + 0.0001 * (floats(mercury_f) - 50))
    return floats(mean * barometer / 30 / expansion)


def sun_parallax_arcsec(zenith_deg: ArrayLike, month: ArrayLike) -> Floats:
    """The sun's parallax in altitude, as in the Survey of India's Table XXI. A star has none.

    Parameters
    ----------
    zenith_deg, month
        The zenith distance, and the month, with 1 for January.

    Returns
    -------
    Floats
        What to take from the zenith distance, or add to the altitude.

    Examples
    --------
    >>> print(sun_parallax_arcsec(60, month=1).round(1))
    7.8
    """
    refuse_if((floats(month) < 1) | (floats(month) >= 13), "Months run from 1 to 12")
    on_horizon = 8.85 * (1 + np.cos(np.radians(30 * (floats(month) - 1))) / 60)
    return floats(on_horizon * np.sin(np.radians(floats(zenith_deg))))


def sun_parallax_by_distance_arcsec(zenith_deg: ArrayLike, distance_au: ArrayLike = 1) -> Floats:
    """The sun's parallax in altitude, by today's constant of 8.794″.

    Parameters
    ----------
    zenith_deg, distance_au
        The zenith distance, and the sun's distance in astronomical units.

    Returns
    -------
    Floats
        What to take from the zenith distance, or add to the altitude.

    Examples
    --------
    >>> print(sun_parallax_by_distance_arcsec(60, distance_au=0.983).round(2))
    7.75
    """
    refuse_if(floats(distance_au) <= 0, "A distance is greater than zero")
    return floats(8.794 * np.sin(np.radians(floats(zenith_deg))) / floats(distance_au))


def true_zenith_deg(
    observed_zenith_deg: ArrayLike,
    *,
    barometer_in: ArrayLike = 30,
    air_f: ArrayLike = 50,
    mercury_f: ArrayLike = 50,
    parallax_arcsec: ArrayLike = 0,
    semidiameter_arcsec: ArrayLike = 0,
    dip_deg: ArrayLike = 0,
) -> Floats:
    """Clear a sight of all its corrections, in their order.

    Parameters
    ----------
    observed_zenith_deg, barometer_in, air_f, mercury_f
        The sight and the weather, as for `refraction_arcsec`.
    parallax_arcsec, semidiameter_arcsec
        For the sun. The semidiameter is positive if the upper limb was sighted, and negative for the lower.
    dip_deg
        For an altitude taken from the sea's horizon: see `heights.horizon_dip_deg`.

    Returns
    -------
    Floats
        The zenith distance of the body's centre, from the earth's centre.

    Examples
    --------
    >>> print(true_zenith_deg(60, barometer_in=27.5, parallax_arcsec=7.6, semidiameter_arcsec=-960).round(4))
    59.7568
    """
    refuse_if(floats(dip_deg) < 0, "The dip of the horizon is positive")
    apparent = floats(observed_zenith_deg) + floats(dip_deg)
    lifted = refraction_arcsec(apparent, barometer_in=barometer_in, air_f=air_f, mercury_f=mercury_f)
    return floats(apparent + (lifted - floats(parallax_arcsec) + floats(semidiameter_arcsec)) / 3600)
