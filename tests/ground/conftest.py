import numpy as np
import pytest

from dls_gis.survey import sheets
from dls_gis.survey.meridians import CLOSING, E1
from dls_gis.survey.sheets import BANDS, DEPTH, FIRST_WEST, PITCH, ROWS, SHEETS, SLOTS, SOUTH

SYSTEM = sheets.SYSTEM.reshape(SHEETS, ROWS, SLOTS)


def trace(placement, sheet, x, y):
    x, y = np.broadcast_arrays(np.asarray(x, dtype=float), np.asarray(y, dtype=float))
    return placement.forward(np.full(len(x), sheet), x, y)


def correction_line_gaps_m(placement, sheet):
    """How far a sheet's south line is from the north line of the one below, and the system north of it."""
    x = np.arange(0.5, 6 * SLOTS) * PITCH[sheet]
    lon, lat = trace(placement, sheet, x, SOUTH[sheet])
    below_lon, below_lat = trace(placement, sheet - 1, x[::-1], SOUTH[sheet])
    facing = np.rint(np.interp(lon, below_lon, np.arange(6 * SLOTS)[::-1], -1, -1)).astype(int)
    system = np.repeat(SYSTEM[sheet, 0], 6)
    both = (system > 0) & (facing >= 0) & (SYSTEM[sheet - 1, -1, facing // 6] > 0)
    return np.abs(lat - np.interp(lon, below_lon, below_lat))[both] * 111_250, system[both]


def meridian_gaps_m(land, sheet):
    """How far a sheet's own meridian strays from the line that the model draws for it, ends included."""
    meridian = int(sheets.MERIDIAN[sheet])
    has_land = SYSTEM[:, :, -1 if meridian < FIRST_WEST else 0] > 0
    rows = np.flatnonzero(has_land[sheet] & (sheets.OLDER[sheet] or ~has_land[sheet + BANDS]))
    y = SOUTH[sheet] + DEPTH[sheet] * (rows[:, None] + np.linspace(0, 1, 7)).ravel()
    lon, lat = trace(land.placement, sheet, 6 * SLOTS * PITCH[sheet] * (meridian < FIRST_WEST), y)
    return np.abs(lon - land.meridians.lon_at(FIRST_WEST if meridian == E1 else meridian, lat)) * 72_000


@pytest.fixture
def check_seams():
    """Fails unless the sheets of a model meet as closely as its roads need."""

    def check(model):
        land = model.land
        for sheet in np.flatnonzero(SYSTEM.any(axis=(1, 2))).tolist():
            assert meridian_gaps_m(land, sheet).max(initial=0) < 10, sheet
            if sheet % BANDS:
                gaps, system = correction_line_gaps_m(land.placement, sheet)
                assert gaps.max(initial=0) < 10, sheet
                assert gaps[system == 4].max(initial=0) < 1e-6, sheet
            if (SYSTEM[sheet] == 4).any() and sheets.MERIDIAN[sheet] in CLOSING:
                y = SOUTH[sheet] + np.linspace(0.1, 3.9, 20) * DEPTH[sheet]
                at = trace(land.placement, sheet + 2 * BANDS, 0, y)
                x, _ = land.placement.inverse(np.full(20, sheet), *at)
                if (SYSTEM[sheet, :, int(x[0] / PITCH[sheet] / 6)] == 4).any():
                    assert np.ptp(at[0]) < 1e-10, sheet
                    assert np.ptp(trace(land.placement, sheet, x[0] // 81 * 81, y)[0]) < 1e-10, sheet

    return check
