"""What moving the posts cannot express: roads of another width, and sections that bulge between posts."""

from __future__ import annotations

import numpy as np

from ..geodesy.spheroid import Floats
from ..ground import seams
from ..ground.seams import Places, metres
from ..survey.placement import Offsets, Placement
from ..survey.sheets import SYSTEM, Bools, Ints
from ..survey.systems import FOURTH
from .control import CENTRE, Control
from .least_squares import POSTS, POSTS_SHAPE, Sums

# How much narrower and wider a road may be. Much more, and the inverse would not settle across it.
_ROAD_LIMITS_M = (-12.0, 14.0)
# A centre further than this from the middle of its posts is that of some other shape.
_GREATEST_BULGE_M = 30.0
# In posts: a corner is at its post within the first, and across a road from it within the second.
_AT_POST, _ACROSS_ROAD = 0.003, 0.03


def road_widths(control: Control, placement: Placement) -> Offsets:
    """By post, in degrees: how much wider than the rule the road is to its east (real), and to its north.

    A road is measured where corners are given on both its sides. Half of Alberta has roads of a chain and a
    half, where the third system gives one.
    """
    control = control.take((control.spot != CENTRE) & (SYSTEM[control.township] != FOURTH.number))
    places, offsets = control.places(placement), control.offsets(placement)
    line, column = np.rint(places.north).astype(np.int64), np.rint(places.west).astype(np.int64)
    post = np.ravel_multi_index((places.sheet, line, column), POSTS_SHAPE, mode="clip")
    east, north = column - places.west, places.north - line
    close = (np.abs(east) < _ACROSS_ROAD) & (np.abs(north) < _ACROSS_ROAD)
    degree = metres(np.ones(1) + 1j, control.at.imag.mean(keepdims=True) if len(post) else np.zeros(1))[0]

    widths = np.zeros(POSTS, dtype=complex)
    for width, across, offset, degree_m in (
        (widths.real, east, offsets.real, degree.real),
        (widths.imag, north, offsets.imag, degree.imag),
    ):
        near, far = (_means(post, offset, close & side) for side in (across < _AT_POST, across > _AT_POST))
        if across is north:
            _across_correction_lines(near, placement)
        width[:] = np.clip(np.nan_to_num(far - near), *np.divide(_ROAD_LIMITS_M, degree_m))
    return widths


def _across_correction_lines(near: Floats, placement: Placement) -> None:
    """The south side of a correction line's road belongs to the sheet below."""
    here, facing = seams.correction_lines(placement, 1)
    lowest = (here.sheet > facing.sheet) & (here.west == np.rint(here.west))
    here, facing = here.take(lowest), facing.take(lowest)
    known, at = np.isfinite(near), Sums.at(facing)
    gap = here.positions(placement)[1] - facing.positions(placement)[1]
    offset = np.where(at.of(known.astype(float)) > 0.999, at.of(np.where(known, near, 0)) - gap, np.nan)
    near.reshape(POSTS_SHAPE)[here.sheet, 0, here.west.astype(np.int64)] = offset


def bulges(control: Control, placement: Placement) -> Offsets:
    """By each section's SE post, in degrees: how far its centre lies from where its corners put it."""
    places: Places = control.places(placement)
    (column, west), (line, north) = np.divmod(places.west, 1), np.divmod(places.north, 1)
    central = (np.abs(west - 0.5) < _ACROSS_ROAD) & (np.abs(north - 0.5) < _ACROSS_ROAD)
    central &= SYSTEM[control.township] != FOURTH.number
    post = np.ravel_multi_index(
        (places.sheet, line.astype(int), column.astype(int)), POSTS_SHAPE, mode="clip"
    )
    post, control = post[central], control.take(central)
    offsets = control.offsets(placement)
    likely = np.abs(metres(offsets, control.at.imag)) < _GREATEST_BULGE_M
    return np.nan_to_num(_means(post, offsets.real, likely) + 1j * _means(post, offsets.imag, likely))


def _means(post: Ints, values: Floats, which: Bools) -> Floats:
    """By post, and NaN where there is none."""
    means, (posts, group) = np.full(POSTS, np.nan), np.unique(post[which], return_inverse=True)
    means[posts] = np.bincount(group, values[which]) / np.bincount(group)
    return means
