"""`accuracy_m` for every township: a rule in the fit's signs of error, scaled on positions held out."""

from __future__ import annotations

import numpy as np
import pandas as pd
from scipy import ndimage, optimize
from scipy.spatial import KDTree

from dls_gis.geodesy.spheroid import Floats
from dls_gis.ground.seams import Places, metres
from dls_gis.ground.table import ACCURACIES_M, SOUTH_ROW, TOWNSHIPS
from dls_gis.legal.parcel import MERIDIANS
from dls_gis.survey import sheets
from dls_gis.survey.placement import Offsets
from dls_gis.survey.sheets import (
    BANDS,
    DEPTH,
    FIRST_WEST,
    PITCH,
    ROWS,
    SHEETS,
    SLOTS,
    SOUTH,
    SYSTEM,
    Bools,
    Ints,
)
from dls_gis.survey.systems import FOURTH, PRINCE_ALBERT

from . import boundaries
from .fitting import Data, Result
from .marks import Marks
from .surface import FIRST_BENT_RANGE, THEORY

_BY_TOWNSHIP = (SHEETS, ROWS, SLOTS)
_SHEET, _ROW, _SLOT = np.unravel_index(np.arange(TOWNSHIPS), _BY_TOWNSHIP)
# The middle of each township, by the theory
LON, LAT = THEORY.forward(
    _SHEET, (_SLOT + 0.5) * 6 * PITCH[_SHEET], SOUTH[_SHEET] + (_ROW + 0.5) * DEPTH[_SHEET]
)


SIGNS = ["doubt", "blindness", "scatter", "strain"]
_MERIDIAN = sheets.MERIDIAN[_SHEET]
FAR_WEST = np.greater_equal(_MERIDIAN, MERIDIANS.index("W6"))
IN_BELT = np.equal(SYSTEM, FOURTH.number)
# Manitoba, up to Range 29, and British Columbia have a rule of their own.
ROUGH = (_MERIDIAN < FIRST_WEST) | (_MERIDIAN == FIRST_WEST) & (_SLOT < 29) | FAR_WEST
# The share of held-out misses that each rule holds. It is under 95% because drawn boundaries' misses
# include their drafting, which is no error of ours.
_HELD = 0.94
# How far Alberta's sections stray from a straight line through a township with no step or closing
ALBERTA_M = 7.3
# Reported facilities scatter more in the foothills than on the plains, where that was measured.
FOOTHILLS_M = 10.0
# The Peace has too few edges to scale a rule on, so it gets no less than this.
PEACE_M = 60.0
# Beyond this from any control a position is theoretical, and in the Railway Belt beyond the second.
REACH_M, BELT_REACH_M = 50_000, 20_000
# Half an LSD. Control that leaves a position less sure than this is too thin to count as near.
USABLE_M = 200.0
# Judgements, where there is nothing to measure against
THEORETICAL_M, UNCONFIRMED_M, COAST_M, DOUBTFUL_M = 250.0, 500.0, 1500.0, 150.0


class Rule:
    """The root sum of squares of a constant and of each sign times a factor, fitted to the misses."""

    def __init__(self, trials: pd.DataFrame) -> None:
        self.belt_m = float(np.percentile(np.abs(trials["miss"][trials["source"] == "Belt towns"]), 95))
        trials = trials[~trials["source"].isin(["AB townships", "Belt towns"])]
        self._factors = [_fitted(trials[ROUGH[trials["township"]] == rough]) for rough in (False, True)]

    def __call__(self, signs: pd.DataFrame, township: Ints) -> Floats:
        smooth, rough = (_combined(signs, factors) for factors in self._factors)
        accuracy = np.maximum(np.where(ROUGH[township], rough, smooth), PEACE_M * FAR_WEST[township])
        return np.where(IN_BELT[township], self.belt_m, accuracy)


def _combined(signs: pd.DataFrame, factors: Floats) -> Floats:
    return np.asarray(np.sqrt(factors[0] ** 2 + signs[SIGNS].to_numpy() ** 2 @ factors[1:] ** 2))


def _fitted(trials: pd.DataFrame) -> Floats:
    misses = np.log(np.abs(trials["miss"].to_numpy()) + 0.1)

    def loss(factors: Floats) -> float:
        over = misses - np.log(_combined(trials, factors))
        return float(np.mean(np.maximum(_HELD * over, (_HELD - 1) * over)))

    return np.asarray(optimize.minimize(loss, [10, 3, 3, 3, 0.2], method="Nelder-Mead").x)


def by_township(data: Data, result: Result, signs: pd.DataFrame, rule: Rule) -> tuple[Floats, Bools]:
    """Each township's accuracy, and whether its position is theoretical."""
    accuracy = rule(signs, np.arange(TOWNSHIPS))
    doubtful = np.bincount(result.strays.township, minlength=TOWNSHIPS) >= 2
    # The limits of these blocks are only roughly confirmed.
    for tract in PRINCE_ALBERT:
        doubtful[[*sheets.tract_townships(tract, True), *sheets.tract_townships(tract, False)]] = True
    accuracy[doubtful] = np.maximum(accuracy[doubtful], DOUBTFUL_M)

    control = np.unique([*data.alberta.township, *data.manitoba.township, *result.lines.township])
    # Control says nothing of the next meridian's ranges.
    places = np.column_stack([LON * np.cos(np.radians(55)), LAT, np.maximum(_MERIDIAN, FIRST_WEST)]) * 111_250
    away = KDTree(places[control]).query(places)[0]
    meridian = np.array(MERIDIANS)[_MERIDIAN]
    unconfirmed = IN_BELT & (away > BELT_REACH_M) | (meridian == "E2") | (meridian == "WC")
    theoretical = (away > REACH_M) | unconfirmed
    # No sudden leap at the edge of the control's reach
    accuracy = np.maximum(accuracy, THEORETICAL_M * np.minimum(away / REACH_M, 1) ** 2)
    in_belt = np.maximum(rule.belt_m, UNCONFIRMED_M * np.minimum(away / REACH_M, 1))
    accuracy[IN_BELT] = in_belt[IN_BELT]
    accuracy[unconfirmed & ~IN_BELT] = np.maximum(accuracy[unconfirmed & ~IN_BELT], UNCONFIRMED_M)
    accuracy[meridian == "WC"] = COAST_M

    # Alberta's file has every township, and lacks only the posts within each.
    alberta = signs.iloc[data.alberta.township]
    foothills = (meridian == "W5") & (sheets.township_number(np.arange(TOWNSHIPS)) <= 58)
    least = np.where(foothills, FOOTHILLS_M, ALBERTA_M)[data.alberta.township]
    within = np.sqrt(
        least**2 + (0.3 * np.minimum(alberta["step"], 50)) ** 2 + (0.2 * alberta["closing"]) ** 2
    )
    accuracy[data.alberta.township] = within * np.where(data.alberta.whole, 1, 1.5)
    return accuracy, theoretical | (accuracy > ACCURACIES_M[ACCURACIES_M <= USABLE_M].max())


def telling_closings(closings: Floats, accuracy_m: Floats) -> Floats:
    """Without those that are lost in the accuracy beside them: each costs time whenever the model is used."""
    by_row = accuracy_m.reshape(_BY_TOWNSHIP)
    beside = np.stack([by_row[np.arange(SHEETS), SOUTH_ROW], by_row[:, -1]], axis=1)
    beside = np.pad(beside, ((0, 0), (0, 0), (1, 1)), mode="edge")
    return np.where(
        np.abs(closings) * 111_250 > 0.15 * np.minimum(beside[..., 1:], beside[..., :-1]), closings, 0
    )


def signs_of_error(result: Result) -> pd.DataFrame:
    """By township id, in metres: the fit's own `doubt`, the `scatter` of marks about the lattice nearby, the
    largest `step` along a side of the township, its `closing`, and its `strain`: the unexplained step."""
    doubt = np.zeros(TOWNSHIPS)
    for row in range(ROWS):
        at = np.equal(_ROW, row)
        for west, north in ((1, 1), (1, 5), (5, 1), (5, 5)):
            doubt[at] += (
                result.doubt_m(Places(_SHEET[at], 6.0 * _SLOT[at] + west, 6.0 * _ROW[at] + north)) / 4
            )

    marks = Marks.joined(*(each.marks for each in result.details))
    township = boundaries.township_at(marks.sheet, marks.x, marks.y)
    rough = np.minimum(np.abs(np.concatenate([each.rough_m for each in result.details])), 60)
    total, count = (_nearby(np.bincount(township, each, TOWNSHIPS)) for each in (rough, None))
    # Few marks say little, so they are pooled with a few of the usual kind.
    usual = np.where(ROUGH, rough[ROUGH[township]].mean(), rough[~ROUGH[township]].mean())
    scatter = (total + 6 * usual) / (count + 6)

    table = result.table()
    corners = metres(table.corners, LAT.reshape(_BY_TOWNSHIP)[:, :1, :1])
    along, up = np.diff(corners, axis=2), np.diff(corners, axis=1)
    step = _largest_side(along, up)
    # The closings and the bend of the last ranges are large, but the fit knows of them.
    along.imag *= np.arange(1, SLOTS + 1) < FIRST_BENT_RANGE[:, None, None]
    up.imag[np.arange(SHEETS), SOUTH_ROW] -= table.closings[:, 0] * 1.2 * 111_250
    up.imag[:, -1] += table.closings[:, 1] * 1.2 * 111_250
    closing = np.zeros(_BY_TOWNSHIP)
    sides = np.abs(table.closings[..., 1:] + table.closings[..., :-1]) / 2 * 111_250
    closing[np.arange(SHEETS), SOUTH_ROW], closing[:, -1] = sides[:, 0], sides[:, 1]
    return pd.DataFrame(
        {
            "doubt": doubt,
            # Over a long way with no control, blunders outgrow the fit's own doubt.
            "blindness": np.clip(doubt - 12, 0, 30),
            "scatter": scatter,
            "step": step,
            "closing": closing.ravel(),
            "strain": _largest_side(along, up),
        }
    )


def _largest_side(along: Offsets, up: Offsets) -> Floats:
    return np.ravel(np.abs([along[:, 1:], along[:, :-1], up[..., 1:], up[..., :-1]]).max(axis=0))


def _nearby(values: Floats | Ints) -> Floats:
    """Sums over each township and, at lesser weight, its neighbours."""
    weights = [0.1, 0.4, 1, 0.4, 0.1]
    runs = values.astype(float).reshape(-1, BANDS * ROWS, SLOTS)
    return np.ravel(ndimage.convolve(runs, np.outer(weights, weights)[None], mode="constant"))
