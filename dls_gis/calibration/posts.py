"""Moving the posts in and around a user's control to fit it, while the sheets still meet."""

from __future__ import annotations

import numpy as np

from ..ground import seams
from ..ground.seams import TIERS, Places, metres
from ..survey.placement import Offsets, Placement
from ..survey.sheets import Bools
from .control import CENTRE, Control
from .least_squares import POSTS, POSTS_SHAPE, Equations, Sums, solve

# The change fades to nothing over this many posts beyond the control.
REACH = 6
# In metres. A centre is a mean, and steadier than a corner, whose road may not be of the usual width.
_CENTRE_SIGMA, _CORNER_SIGMA, _STEP_SIGMA, _BEND_SIGMA, _SEAM_SIGMA = 0.4, 0.8, 8.0, 10.0, 2.0
# Each round of reweighting is solved more closely than the last.
_SETTLED_M = (0.03, 0.01, 0.003, 0.001)
# How far the sides of a seam may part: east along a meridian, and north along a correction line
_SLACK_M = (2.0, 6.0)


def fit(control: Control, placement: Placement) -> Offsets:
    """What to add to each post, in degrees."""
    places = control.places(placement)
    at, offsets = Sums.at(places), control.offsets(placement)
    pairs = seams.meridians(placement, 1), seams.correction_lines(placement, 1)
    moving = _moving(at.by_post(1.0, POSTS) > 0.01, pairs)
    # A change that the control shares is carried further than one of a post or two.
    usual_m = np.median(np.abs(metres(offsets, control.at.imag)))
    still = Equations(Sums(np.flatnonzero(moving)[None], np.ones((1, 1))), 0.0, max(15, 6 * usual_m))
    expected = [*_smoothness(moving), still]
    sigma = np.where(control.spot == CENTRE, _CENTRE_SIGMA, _CORNER_SIGMA)
    degree = metres(np.ones(1) + 1j, control.at.imag.mean(keepdims=True))[0]

    change = np.zeros(POSTS, dtype=complex)
    for axis, (part, real, degree_m) in enumerate(
        ((change.real, offsets.real, degree.real), (change.imag, offsets.imag, degree.imag))
    ):
        free = (moving & ~_held(axis, placement)).ravel()
        if not free.any():
            continue
        first, second = pairs[axis]
        apart = Sums.at(first).less(Sums.at(second))
        gap = (first.positions(placement)[axis] - second.positions(placement)[axis]) * degree_m
        touched = (free[apart.posts] & (apart.shares != 0)).any(axis=0)
        apart, gap = Sums(apart.posts[:, touched], apart.shares[:, touched]), gap[touched]

        # A corner on a meridian says how far north its line runs, but not where the next post stands.
        own_sigma = np.where(control.on_meridian & (axis == 0), 1e3, sigma)
        data, moved = Equations(at, real * degree_m, own_sigma, 0.75), None
        wanted, seam_sigma = np.zeros(len(gap)), np.full(len(gap), _SEAM_SIGMA)
        for rounds in (_SETTLED_M, *[_SETTLED_M[2:]] * 4):
            for settled_m in rounds:
                ties = Equations(apart, wanted - gap, seam_sigma)
                moved = solve(np.flatnonzero(free), [data, *expected], ties, moved, settled_m)
            # Control that would tear a seam open gives way.
            left = gap + apart.of(np.asarray(moved))
            torn = np.abs(left) > _SLACK_M[axis] + 1
            if not torn.any():
                break
            wanted[torn], seam_sigma[torn] = np.sign(left[torn]) * _SLACK_M[axis], 0.02
        part[:] = np.asarray(moved) / degree_m
    return change


def _moving(observed: Bools, pairs: tuple[tuple[Places, Places], ...]) -> Bools:
    """The posts within reach of control, on their own sheet or across a seam."""
    seeds = observed.copy()
    for first, second in pairs:
        for here, facing in ((first, second), (second, first)):
            seeds |= (
                Sums.at(facing.take(Sums.at(here).of(observed.astype(float)) > 0)).by_post(1.0, POSTS) > 0
            )
    moving = seeds.reshape(POSTS_SHAPE)
    for _ in range(REACH - 1):
        for view in (moving, moving.swapaxes(1, 2)):
            before = view.copy()
            view[:, 1:] |= before[:, :-1]
            view[:, :-1] |= before[:, 1:]
    return moving


def _held(axis: int, placement: Placement) -> Bools:
    """Posts that must stay, because no road there can take up a change."""
    held = np.zeros(POSTS_SHAPE, dtype=bool)
    if axis == 0:
        for sheet, posts in seams.roadless_cuts(placement, 1):
            held[sheet, :, posts] = True
    else:
        for sheet, lines in seams.roadless_lines():
            span = slice(6 * lines[0], 6 * lines[-1] + 1)
            held[sheet, 0, span] = held[sheet - 1, TIERS, span] = True
    return held


def _smoothness(moving: Bools) -> list[Equations]:
    """The change should differ little from post to post."""
    used = np.flatnonzero(moving.any(axis=(1, 2)))
    nodes = np.arange(moving[0].size).reshape(moving[0].shape) + used[:, None, None] * moving[0].size
    equations = []
    for view in (nodes, nodes.swapaxes(1, 2)):
        for shares, sigma, give in (([1, -1], _STEP_SIGMA, 0.25), ([1, -2, 1], _BEND_SIGMA, 0.5)):
            runs = np.lib.stride_tricks.sliding_window_view(view, len(shares), axis=1)
            runs = runs[moving.ravel()[runs].any(axis=-1)]
            equations.append(Equations(Sums(runs.T.copy(), np.array(shares)[:, None]), 0.0, sigma, give))
    return equations
