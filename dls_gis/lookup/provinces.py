"""The province of a point or a parcel: `AB`, `SK`, `MB` or `BC` where that is sure, and otherwise empty."""

from __future__ import annotations

import numpy as np

from ..geodesy.arrays import NDArray
from ..geodesy.spheroid import Floats
from ..geodesy.units import CHAIN_M
from ..ground import borders
from ..ground.model import shipped
from ..survey import rectangles
from ..survey.parcels import Parcels
from .locating import locate_parcels

_NAMES = np.array(borders.REGIONS)


def province_of_points(lon: Floats, lat: Floats, reach_m: Floats | float = 0.0) -> NDArray[np.str_]:
    """`lon` and `lat` are on NAD83, or NaN. Each point stands for the land within `reach_m` of it."""
    region, sure, _ = borders.whereabouts(lon, lat, reach_m)
    return np.asarray(_NAMES[np.where(sure, region, borders.EAST_OF_MANITOBA)])


def province_of_parcels(parcels: Parcels) -> NDArray[np.str_]:
    """A parcel that a border may cross has none. No model changes the answer."""
    found = locate_parcels(shipped(), parcels)
    east, west, south, north = rectangles.bounds(found.pieces.owner, found.pieces.rectangles, parcels.size).T
    reach_m = np.hypot(west - east, north - south) / 2 * CHAIN_M + found.accuracy_m
    return province_of_points(found.lon, found.lat, reach_m)
