"""`accuracy_m` for every township: a rule in the fit's signs of error, scaled on positions held out."""

from __future__ import annotations

import numpy as np
import pandas as pd
from scipy import ndimage, optimize
from scipy.spatial import KDTree

from dls_gis.geodesy.spheroid import Floats
from dls_gis.ground.seams import Places, metres
from dls_gis.ground.table import SOUTH_ROW, TOWNSHIPS
from dls_gis.legal.parcel import MERIDIANS
from dls_gis.survey import sheets
from dls_gis.survey.sheets import BANDS, DEPTH, PITCH, ROWS, SHEETS, SLOTS, SOUTH, SYSTEM, Bools
from dls_gis.survey.systems import FOURTH, PRINCE_ALBERT

from . import boundaries
from .fitting import Data, Result
from .surface import THEORY

_BY_TOWNSHIP = (SHEETS, ROWS, SLOTS)
_SHEET, _ROW, _SLOT = np.unravel_index(np.arange(TOWNSHIPS), _BY_TOWNSHIP)
# The middle of each township, by the theory
LON, LAT = THEORY.forward(
    _SHEET, (_SLOT + 0.5) * 6 * PITCH[_SHEET], SOUTH[_SHEET] + (_ROW + 0.5) * DEPTH[_SHEET]
)


def signs_of_error(data: Data, result: Result) -> pd.DataFrame:
    """By township id, in metres: the fit's own `doubt`, the `scatter` of boundaries about it nearby, the
    largest `step` along a side of the township, and its `closing`."""
    doubt = np.zeros(TOWNSHIPS)
    for row in range(ROWS):
        at = _ROW == row
        for west, north in ((1, 1), (1, 5), (5, 1), (5, 5)):
            doubt[at] += (
                result.doubt_m(Places(_SHEET[at], 6.0 * _SLOT[at] + west, 6.0 * _ROW[at] + north)) / 4
            )

    misses = np.abs(boundaries.misses_m(result.edges, result.lines))
    total, count = (
        _nearby(np.bincount(result.lines.township, w, TOWNSHIPS)) for w in (misses, 1 + 0 * misses)
    )
    # Few edges say little, so they are pooled with a few of the usual kind.
    scatter = (total + 3 * misses.mean()) / (count + 3)

    table = result.table()
    corners = metres(table.corners, LAT.reshape(_BY_TOWNSHIP)[:, :1, :1])
    along, up = np.abs(np.diff(corners, axis=2)), np.abs(np.diff(corners, axis=1))
    step = np.max([along[:, 1:], along[:, :-1], up[..., 1:], up[..., :-1]], axis=0).ravel()
    closing = np.zeros(_BY_TOWNSHIP)
    sides = np.abs(table.closings[..., 1:] + table.closings[..., :-1]) / 2 * 111_250
    closing[np.arange(SHEETS), SOUTH_ROW], closing[:, -1] = sides[:, 0], sides[:, 1]
    return pd.DataFrame({"doubt": doubt, "scatter": scatter, "step": step, "closing": closing.ravel()})


def _nearby(values: Floats) -> Floats:
    """Sums over each township and, at lesser weight, its neighbours."""
    runs = values.astype(float).reshape(-1, BANDS * ROWS, SLOTS)
    return np.ravel(ndimage.convolve(runs, np.outer([0.4, 1, 0.4], [0.4, 1, 0.4])[None], mode="constant"))
