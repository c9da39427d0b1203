"""Means, probable errors and interpolation. A set of readings lies along the last axis, in any one unit.

A probable error is 0.6745 of a standard deviation: half of all errors are smaller.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..geodesy._checks import refuse_if
from ..geodesy.spheroid import Floats, floats

__all__ = ["interpolate", "mean", "weight"]


class Mean(NamedTuple):
    value: Floats
    probable_error: Floats
    probable_error_of_one: Floats
    sum_of_squares: Floats
    galbraith_weight: Floats


def mean(readings: ArrayLike, weights: ArrayLike = 1) -> Mean:
    """The best value from repeated readings, and how good it is.

    Parameters
    ----------
    readings, weights
        Two or more readings, and the weight of each. Directions on both sides of north must run on past 360°.

    Returns
    -------
    Mean
        The `value` and its `probable_error`; `probable_error_of_one` reading of unit weight; the weighted
        `sum_of_squares` of the residuals; and `galbraith_weight`, which is n² over twice that sum.

    Examples
    --------
    >>> found = mean([29.97, 27.04, 28.72])
    >>> print(f"{found.value:.2f} ± {found.probable_error:.2f}")
    28.58 ± 0.57
    """
    values, given = np.atleast_1d(floats(readings)), np.atleast_1d(floats(weights))
    count = values.shape[-1]
    refuse_if(count < 2, "A probable error needs at least two readings")
    refuse_if(given.shape[-1] not in (1, count), "Give one weight for each reading")
    refuse_if(given <= 0, "Weights are greater than zero")
    values, given = np.broadcast_arrays(values, given)
    total = given.sum(axis=-1)
    value = floats((given * values).sum(axis=-1) / total)
    squares = floats((given * (values - np.asarray(value)[..., None]) ** 2).sum(axis=-1))
    of_one = 0.6745 * np.sqrt(squares / (count - 1))
    with np.errstate(divide="ignore"):  # readings that all agree have no end of weight
        return Mean(value, of_one / np.sqrt(total), of_one, squares, count**2 / (2 * squares))


def weight(probable_error: ArrayLike) -> Floats:
    """The weight of a result, for combining it with others.

    Parameters
    ----------
    probable_error
        That of the result.

    Returns
    -------
    Floats
        The inverse of its square.

    Examples
    --------
    >>> print(mean([10, 15], weight([1, 2])).value)
    11.0
    """
    refuse_if(floats(probable_error) <= 0, "A probable error is greater than zero")
    return floats(1 / floats(probable_error) ** 2)


def interpolate(entries: ArrayLike, fraction: ArrayLike) -> Floats:
    """Read between the lines of an evenly spaced table, by forward differences (Survey of India).

    Parameters
    ----------
    entries
        The entry before the value wanted, and those after it. Every order of difference is used, so give
        three to six: more would magnify the table's rounding.
    fraction
        How far the value lies from the first entry towards the second, from 0 to 1.

    Returns
    -------
    Floats
        The value.

    Examples
    --------
    >>> print(interpolate([1, 8, 27, 64], 0.5))
    3.375
    """
    differences, step = np.atleast_1d(floats(entries)), floats(fraction)
    refuse_if(differences.shape[-1] < 2, "Interpolation needs at least two entries")
    refuse_if((step < 0) | (step > 1), "The fraction runs from 0 to 1: begin at the entry before the value")
    value, binomial = differences[..., 0], floats(1)
    for order in range(1, differences.shape[-1]):
        differences, binomial = np.diff(differences), binomial * (step - order + 1) / order
        value = value + binomial * differences[..., 0]
    return floats(value)
