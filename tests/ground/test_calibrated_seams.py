"""However far a user's survey moves the posts, parcels must still tile the ground."""

from collections import Counter

import numpy as np
import pytest

from dls_gis.calibration.control import CENTRE, Survey
from dls_gis.calibration.figures import Figures
from dls_gis.calibration.model import calibrate
from dls_gis.ground.model import Fitted, load
from dls_gis.legal.parcel import Parcel
from dls_gis.lookup.locating import locate_parcels
from dls_gis.survey import inverse
from dls_gis.survey.parcels import Parcels


def sections(*townships):
    parcels = Parcels.of(Parcel(*township, section) for township in townships for section in range(1, 37))
    return parcels.take(locate_parcels(load("ground"), parcels).exists)


@pytest.mark.parametrize(
    ("townships", "shift_deg"),
    [
        ([("W4", 22, 17)], [0.001]),  # south of a correction line
        ([("W4", 22, 17), ("W4", 23, 17)], [0.0003, -0.0003]),  # its two sides disagree
        ([("W3", 10, 1), ("W3", 11, 1)], [0.0003, -0.0003]),  # ... and so do two bands of a meridian
        ([("W4", 15, 29), ("W4", 15, 30)], [0.001, 0.001]),  # cut by a meridian
        ([("W1", 10, 1)], [0.001]),  # the Principal Meridian
        ([("W2", 19, 1), ("W2", 18, 1)], [0.001, 0]),  # two systems
        ([("W1", 1, 5)], [-0.001]),  # the border
        ([("W6", 22, 10), ("W6", 23, 10)], [0.003, 0.003]),  # no roads
        ([("W6", 22, 1), ("W5", 22, 29)], [0.003, 0.003]),  # ... at a meridian
    ],
)
def test_sheets_still_meet_and_the_inverse_holds(check_seams, townships, shift_deg):
    parcels = sections(*townships)
    shipped = locate_parcels(load("ground"), parcels)
    shift = np.concatenate([[deg] * sections(township).size for township, deg in zip(townships, shift_deg)])
    survey = Survey(
        parcels,
        Figures.of_points(shipped.lon + shift, shipped.lat + shift),
        np.full(len(shift), CENTRE),
        Counter(),
    )
    model = Fitted("mine", calibrate(survey, "Made up.", lambda message: None).content)
    check_seams(model)

    found = locate_parcels(model, parcels)
    assert np.nanmedian(np.abs(found.lat - shipped.lat - shift)) < 0.05 * np.abs(shift).max()
    back = inverse.find(model.land, found.lon[found.exists], found.lat[found.exists])
    assert (back.names("section").section == parcels.section[found.exists]).all()
    assert (back.township == found.pieces.township[found.exists]).all()
