"""Gradients (Galbraith) and track (Haskoll), as they were reckoned before 1870. None is a modern design rule.

A gradient is `one_in` so many: positive for an ascent, negative for a descent, and `LEVEL` for neither. The
stretches of a line lie along the last axis. Lengths with no unit in their names are in any one unit.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..geodesy._checks import refuse_if
from ..geodesy.spheroid import Floats, floats

__all__ = [
    "HEAVY_TRAIN",
    "LEVEL",
    "LIGHT_TRAIN",
    "crossing",
    "equivalent_level_factor",
    "equivalent_level_length",
    "mean_gradient",
    "pull_lb_per_ton",
    "rail_bend",
    "rise",
    "superelevation_in",
]

LEVEL = float("inf")
"""The gradient of level track."""
HEAVY_TRAIN = {1: 135, 2: 144, 3: 150, 4: 136}
"""`doubling_one_in` by class of engine, for 100 to 60 gross tons. Fitted to Galbraith's Table XXXI."""
LIGHT_TRAIN = {1: 89, 2: 97, 3: 102, 4: 90}
"""The same for 50 to 30 gross tons. Most legible entries of the table are met within 0.02."""

_GAUGE_IN = 56.5
_GRAVITY_FT = 32.2


class EquivalentLength(NamedTuple):
    forward: Floats
    backward: Floats
    mean: Floats


class Crossing(NamedTuple):
    angle_deg: Floats
    radius_ft: Floats
    lead_ft: Floats
    half_crossover_ft: Floats


def rise(length: ArrayLike, one_in: ArrayLike) -> Floats:
    """How much a gradient climbs.

    Parameters
    ----------
    length, one_in
        The level length, and the gradient.

    Returns
    -------
    Floats
        The rise, negative for a fall.

    Examples
    --------
    >>> print(rise(5280, one_in=25))
    211.2
    """
    refuse_if(floats(one_in) == 0, "No gradient is 1 in 0: for level track give LEVEL, which is infinity")
    return floats(floats(length) / floats(one_in))


def mean_gradient(lengths: ArrayLike, one_in: ArrayLike) -> Floats:
    """The one gradient that would join a line's ends.

    Parameters
    ----------
    lengths, one_in
        Each stretch, and its gradient.

    Returns
    -------
    Floats
        One in so many, as the gradients were given.

    Examples
    --------
    >>> print(mean_gradient([2, 1, 1], [100, LEVEL, -100]))
    400.0
    """
    stretches, gradients = _stretches(lengths, one_in)
    with np.errstate(divide="ignore"):
        return floats(stretches.sum(axis=-1) / np.sum(rise(stretches, gradients), axis=-1))


def pull_lb_per_ton(one_in: ArrayLike, level_lb_per_ton: ArrayLike = 8.5) -> Floats:
    """The pull that keeps a train moving.

    Parameters
    ----------
    one_in, level_lb_per_ton
        The gradient, and the pull on level track.

    Returns
    -------
    Floats
        Pounds for each ton of 2,240. It is negative where the train needs its brakes.

    Examples
    --------
    >>> print(pull_lb_per_ton([264, -264]).round())
    [17.  0.]
    """
    return floats(floats(level_lb_per_ton) + rise(2240, one_in))


def equivalent_level_factor(one_in: ArrayLike, doubling_one_in: ArrayLike) -> Floats:
    """The miles of level track that cost as much as a mile of a gradient (Barlow's table, in Galbraith).

    A descent steeper than 1 in 150 saves nothing. The jump is in the table, and Galbraith doubts it.

    Parameters
    ----------
    one_in, doubling_one_in
        The gradient, no steeper than 1 in 90; and the ascent that would double this train's cost: see
        `HEAVY_TRAIN` and `LIGHT_TRAIN`. His own passenger train has about 110.

    Returns
    -------
    Floats
        The factor.

    Examples
    --------
    >>> print(equivalent_level_factor([100, LEVEL, -1000], LIGHT_TRAIN[1]).round(2))
    [1.89 1.   0.91]
    """
    gradient = floats(one_in)
    refuse_if(floats(doubling_one_in) <= 0, "A train's doubling gradient is greater than zero")
    factor = np.maximum(1 + rise(doubling_one_in, gradient), 0.83)
    refuse_if(np.abs(gradient) < 90, "The table ends at 1 in 90, and says nothing of steeper gradients")
    return floats(np.where((gradient < 0) & (gradient > -150), 1 + 0 * factor, factor))


def equivalent_level_length(
    lengths: ArrayLike, one_in: ArrayLike, doubling_one_in: ArrayLike
) -> EquivalentLength:
    """The level line that costs as much to work, by which Galbraith compares routes.

    Parameters
    ----------
    lengths, one_in, doubling_one_in
        Each stretch and its gradient going forward; and the train, as for `equivalent_level_factor`.

    Returns
    -------
    EquivalentLength
        `forward`, `backward`, and their `mean`.

    Examples
    --------
    >>> print(np.round(equivalent_level_length([3.625, 1], [440, LEVEL], 110), 2))
    [5.53 4.01 4.77]
    """
    stretches, gradients = _stretches(lengths, one_in)
    train = np.asarray(doubling_one_in, dtype=float)[..., None]
    forward, backward = (
        floats((stretches * equivalent_level_factor(way * gradients, train)).sum(axis=-1)) for way in (1, -1)
    )
    return EquivalentLength(forward, backward, (forward + backward) / 2)


def superelevation_in(radius_ft: ArrayLike, speed_mph: ArrayLike, gauge_in: ArrayLike = _GAUGE_IN) -> Floats:
    """How much to raise the outer rail. Haskoll's own figures are rough, and up to an inch from these.

    Parameters
    ----------
    radius_ft, speed_mph, gauge_in
        The curve, the train's speed, and the gauge: 4 ft 8½ in unless you give another.

    Returns
    -------
    Floats
        Inches.

    Examples
    --------
    >>> print(superelevation_in(1500, speed_mph=35).round(1))
    3.1
    """
    refuse_if(np.minimum(floats(radius_ft), floats(gauge_in)) <= 0, "A radius or gauge is greater than zero")
    feet_a_second = floats(speed_mph) * 22 / 15
    return floats(floats(gauge_in) * feet_a_second**2 / (_GRAVITY_FT * floats(radius_ft)))


def rail_bend(radius: ArrayLike, chord: ArrayLike) -> Floats:
    """How far the middle of a curved rail lies from its chord.

    Parameters
    ----------
    radius, chord
        The curve, and the rail. A chord may be 0.4 of the radius, where the formula is 1% short.

    Returns
    -------
    Floats
        The bend.

    Examples
    --------
    >>> print(12 * rail_bend(2000, chord=100))
    7.5
    """
    refuse_if(floats(radius) <= 0, "A radius is greater than zero")
    refuse_if(
        np.abs(floats(chord)) > 0.4 * floats(radius),
        "The formula is for a chord much shorter than the radius",
    )
    return floats(floats(chord) ** 2 / (8 * floats(radius)))


def crossing(
    one_in: ArrayLike,
    *,
    gauge_ft: ArrayLike = _GAUGE_IN / 12,
    between_roads_ft: ArrayLike = 6,
    rail_head_ft: ArrayLike = 2.5 / 12,
) -> Crossing:
    """A turnout from straight track. It meets Haskoll's Table IV within 1′, and 0.7% in the radius.

    Parameters
    ----------
    one_in
        The crossing's number: its length for a spread of one. The table has 5 to 12.
    gauge_ft, between_roads_ft, rail_head_ft
        The gauge (4 ft 8½ in), the space between two tracks, and the width of a rail.

    Returns
    -------
    Crossing
        Its `angle_deg`; the turnout's `radius_ft`; `lead_ft`, from the switch to the point of crossing; and
        `half_crossover_ft`, half the length of a cross-over to the next track.

    Examples
    --------
    >>> print(np.round(crossing(6), 1))
    [  9.5 341.4  56.5  61.4]
    """
    number, gauge = floats(one_in), floats(gauge_ft)
    refuse_if(np.minimum(number, gauge) <= 0, "A crossing's number and the gauge are greater than zero")
    angle = 2 * np.arctan(1 / (2 * number))
    radius, apart = gauge / (1 - np.cos(angle)), gauge + floats(between_roads_ft) + 2 * floats(rail_head_ft)
    refuse_if(
        (apart < gauge) | (apart > 2 * radius), "No cross-over of that crossing joins tracks so far apart"
    )
    half = np.sqrt(radius * apart - apart**2 / 4)
    return Crossing(*map(floats, np.broadcast_arrays(np.degrees(angle), radius, 2 * gauge * number, half)))


def _stretches(lengths: ArrayLike, one_in: ArrayLike) -> tuple[Floats, Floats]:
    stretches, gradients = np.atleast_1d(floats(lengths)), np.atleast_1d(floats(one_in))
    refuse_if(
        stretches.shape[-1] != gradients.shape[-1] or not stretches.size,
        "Give a length and a gradient for each stretch",
    )
    refuse_if(
        stretches <= 0, "A stretch is longer than zero: it is the gradient that is negative for a descent"
    )
    stretches, gradients = np.broadcast_arrays(stretches, gradients)
    return stretches, gradients
