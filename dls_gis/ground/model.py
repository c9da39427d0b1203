"""The models: the 1908 theory, the ground as shipped, and a user's own."""

from __future__ import annotations

import os
from collections.abc import Mapping
from functools import lru_cache
from typing import Union

import numpy as np

from ..errors import ModelError
from ..geodesy.spheroid import Floats
from ..survey.land import Cells, Land
from ..survey.placement import Placement
from ..survey.sheets import Bools
from ..survey.systems import MERIDIAN_LON


class Model:
    """Where parcels lie, and how well that is known. `datum` is `NAD83` or `1908`."""

    def __init__(self, name: str, datum: str, placement: Placement, credits: tuple[str, ...] = ()) -> None:
        self.name, self.datum, self.credits = name, datum, credits
        self.land = Land(placement)

    def accuracy_m(self, cells: Cells) -> Floats:
        """The distance within which 95% of true positions lie."""
        return np.full(len(cells.township), 700.0)

    def is_theoretical(self, cells: Cells) -> Bools:
        """Whether no survey data is near."""
        return np.ones(len(cells.township), dtype=bool)


ModelLike = Union[str, "os.PathLike[str]", Model]


def model_1908(
    *,
    height_ft: float = 0.0,
    meridian_lon: Mapping[str, float] | None = None,
    base_line_error_chains: float = 0.0,
) -> Model:
    """The book's theory with its corrections."""
    lons = {**MERIDIAN_LON, **(meridian_lon or {})}
    placement = Placement(
        meridian_lon=lons, height_ft=height_ft, base_line_error_chains=base_line_error_chains
    )
    return Model("1908", "1908", placement)


@lru_cache(maxsize=2)
def _named(name: str) -> Model:
    if name == "1908":
        return model_1908()
    # Observed longitudes, from the Supplement
    observed = {"W2": -102.00458, "W3": -106.00438, "W4": -110.00417, "W5": -114.00042}
    return Model("ground", "NAD83", Placement(meridian_lon={**MERIDIAN_LON, **observed}))


def load(model: ModelLike) -> Model:
    if isinstance(model, Model):
        return model
    if str(model) not in ("ground", "1908"):
        raise ModelError(f"There is no model {str(model)!r}: use 'ground' or '1908'")
    return _named(str(model))
