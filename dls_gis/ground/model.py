"""The models: the 1908 theory, the ground as shipped, and a user's own."""

from __future__ import annotations

import math
import os
import threading
from collections.abc import Mapping
from functools import lru_cache
from numbers import Real
from typing import Any, Union

import numpy as np

from ..errors import ModelError
from ..geodesy.spheroid import Floats
from ..survey.land import Land, SectionSquares
from ..survey.placement import Placement
from ..survey.sheets import Bools, Ints
from ..survey.systems import MERIDIAN_LON
from . import borders, stored, table
from .lots import Lots
from .seams import metres

GROUND_PATH = os.path.join(os.path.dirname(__file__), "ground.dlsmodel")
# From the lowest land to the highest peak
_HEIGHTS_FT = (-1_500, 20_000)
# Several times the largest errors that the survey is known to have
_LARGEST_BASE_LINE_ERROR_CHAINS = 80
_LARGEST_MERIDIAN_ERROR_DEG = 0.05
_LOADING = threading.RLock()


class Model:
    """Where parcels lie, and how well that is known. `datum` is `NAD83` or `1908`."""

    name: str
    datum: str
    credits: tuple[str, ...]
    land: Land
    lots = Lots()

    def accuracy_m(self, cells: SectionSquares) -> Floats:
        """The distance within which 95% of true positions lie."""
        raise NotImplementedError

    def is_theoretical(self, cells: SectionSquares) -> Bools:
        """Whether no survey data is near."""
        raise NotImplementedError

    def surveyed(self, cells: SectionSquares, lon: Floats, lat: Floats) -> Ints:
        """Whether the survey reached positions in those cells, as in `borders.surveyed`."""
        raise NotImplementedError

    def __repr__(self) -> str:
        return f"<Model {self.name}>"


ModelLike = Union[str, int, "os.PathLike[str]", Model]


class Fitted(Model):
    """The theory with errors of survey. One from a file pickles as its path."""

    datum = "NAD83"

    def __init__(self, name: str, content: bytes, path: str | None = None) -> None:
        self.table = table.unpack(content, path or name)
        self.name, self.credits, self.lots = name, self.table.credits, self.table.lots
        self.land = Land(Placement(self.table.errors()))
        self.signature = content[: content.index(b"\n")]
        self._path, self._content = path, content
        self._calibrated = np.full(table.TOWNSHIPS if self.table.calibrated.size else 0, -1)
        self._calibrated[self.table.calibrated] = np.arange(self.table.calibrated.size)

    def accuracy_m(self, cells: SectionSquares) -> Floats:
        accuracy = self.table.accuracy_m[cells.township]
        if self._calibrated.size:
            place = self._calibrated[cells.township]
            rows = np.flatnonzero(place >= 0)
            accuracy[rows] = self.table.section_accuracy_m[place[rows], cells.tier[rows], cells.column[rows]]
        return accuracy

    def is_theoretical(self, cells: SectionSquares) -> Bools:
        return self.table.theoretical[cells.township]

    def surveyed(self, cells: SectionSquares, lon: Floats, lat: Floats) -> Ints:
        survey = borders.surveyed(lon, lat)
        if self._calibrated.size:
            # The user's own data shows townships in the mountains, whose limits we know only roughly.
            given = (self._calibrated[cells.township] >= 0) & ~self.is_theoretical(cells)
            survey[given & (lon < MERIDIAN_LON["W5"])] = borders.SURVEYED
        return survey

    def __reduce__(self) -> tuple[Any, ...]:
        if self._path is None:
            return Fitted, (self.name, self._content)
        return _reopened, ("ground" if self._path == GROUND_PATH else self._path, self.signature)


class Theory(Model):
    """The 1908 Supplement's positions. Their accuracy is their distance from the parcels on a modern map."""

    datum = "1908"
    credits = ()

    def __init__(self, height_ft: float, observed: dict[str, float], base_line_error_chains: float) -> None:
        self._corrections = height_ft, observed, base_line_error_chains
        told = [f"height {height_ft:g} ft"] if height_ft else []
        told += [f"{meridian} at {lon:.9g}" for meridian, lon in observed.items() if meridian != "E1"]
        told += [f"base line error {base_line_error_chains:g} ch"] if base_line_error_chains else []
        self.name = f"1908 ({', '.join(told)})" if told else "1908"
        self.land = Land(
            Placement(
                meridian_lon={**MERIDIAN_LON, **observed},
                height_ft=height_ft,
                base_line_error_chains=base_line_error_chains,
            )
        )
        # By township id, filled as it is asked for
        self._accuracy_m = np.zeros(table.TOWNSHIPS)

    def accuracy_m(self, cells: SectionSquares) -> Floats:
        new = cells.township[self._accuracy_m[cells.township] == 0]
        if new.size:
            township = np.flatnonzero(np.bincount(new))
            # The farthest of the four corner sections
            column, tier = np.tile([[0, 0, 5, 5], [0, 5, 0, 5]], len(township))
            corners, ground = SectionSquares(np.repeat(township, 4), column, tier), load("ground")
            x, y = corners.sections().reshape(-1, 2, 2).mean(axis=2).T
            lon, lat = self.land.placement.forward(corners.sheet, x, y)
            real_lon, real_lat = ground.land.placement.forward(corners.sheet, x, y)
            apart = np.abs(metres(real_lon - lon + 1j * (real_lat - lat), lat)) + ground.accuracy_m(corners)
            self._accuracy_m[township] = np.ceil(apart.reshape(-1, 4).max(axis=1))
        return self._accuracy_m[cells.township]

    def is_theoretical(self, cells: SectionSquares) -> Bools:
        return np.ones(len(cells.township), dtype=bool)

    def surveyed(self, cells: SectionSquares, lon: Floats, lat: Floats) -> Ints:
        """The book's arithmetic knows no borders, and all of it is theoretical."""
        return np.full(len(lon), borders.SURVEYED)

    def __reduce__(self) -> tuple[Any, ...]:
        return (load, ("1908",)) if self.name == "1908" else (Theory, self._corrections)


def model_1908(
    *,
    height_ft: float = 0.0,
    meridian_lon: Mapping[str, float] | None = None,
    base_line_error_chains: float = 0.0,
) -> Model:
    """The 1908 book's theory, with its corrections.

    Parameters
    ----------
    height_ft : float
        The height at which the land was chained.
    meridian_lon : mapping, optional
        Observed longitudes in degrees, west negative, as in `{"W4": -110.00417}`.
    base_line_error_chains : float
        How far north of their theoretical places the base lines were laid.

    Returns
    -------
    Model
        To pass as `model`.

    Examples
    --------
    >>> model = model_1908(meridian_lon={"W4": -110.00417})
    >>> round(dls_gis.locate("1-1-1-W4", model).corner("SE").lon, 3)
    -110.004
    """
    error = _LARGEST_BASE_LINE_ERROR_CHAINS
    return Theory(
        _number("height_ft", height_ft, *_HEIGHTS_FT),
        _observed({} if meridian_lon is None else meridian_lon),
        _number("base_line_error_chains", base_line_error_chains, -error, error),
    )


def load(model: ModelLike) -> Model:
    """The model `ground`, `1908`, or the one in a file that `calibrate` wrote."""
    if isinstance(model, Model):
        return model
    with _LOADING:
        if isinstance(model, (str, int)) and str(model).strip().lower() in ("ground", "1908"):
            return _book() if str(model).strip() == "1908" else shipped()
        path = os.path.abspath(os.path.expanduser(model)) if isinstance(model, (str, os.PathLike)) else ""
        if not os.path.isfile(path):
            raise ModelError(
                f"There is no model {str(model)!r}: "
                "use 'ground', '1908', or the path of a file made by `dls-gis calibrate`"
            )
        return _from_file(path, _stamp(path))


@lru_cache(maxsize=1)
def shipped() -> Fitted:
    return Fitted("ground", _read(GROUND_PATH), GROUND_PATH)


@lru_cache(maxsize=1)
def _book() -> Model:
    return model_1908()


@lru_cache(maxsize=4)
def _from_file(path: str, stamp: tuple[int, int, bytes]) -> Model:
    return Fitted(os.path.basename(path), _read(path), path)


def _stamp(path: str) -> tuple[int, int, bytes]:
    """What changes when a file does. Its checksum tells where a coarse clock would not."""
    start = _read(path, 40)
    status = os.stat(path)
    return status.st_mtime_ns, status.st_size, start


def _read(path: str, size: int = -1) -> bytes:
    try:
        with open(path, "rb") as file:
            start = file.read(len(stored.MAGIC))
            return start + file.read(size) if start == stored.MAGIC else start
    except OSError as error:
        raise ModelError(f"The model {path} cannot be read: {error.strerror}") from error


def _reopened(source: str, signature: bytes) -> Model:
    model = load(source)
    if not isinstance(model, Fitted) or model.signature != signature:
        raise ModelError(f"The model {source} has changed since this work began: start it again")
    return model


def _number(name: str, value: object, least: float, greatest: float) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
        raise ModelError(f"{name} must be a finite number, not {value!r}")
    if not least <= float(value) <= greatest:
        raise ModelError(f"{name} must be between {least:.9g} and {greatest:.9g}, not {float(value):.9g}")
    return float(value)


def _observed(meridian_lon: Mapping[str, float]) -> dict[str, float]:
    if not isinstance(meridian_lon, Mapping):
        raise ModelError("meridian_lon must name its meridians, as in {'W4': -110.00417}")
    observed: dict[str, float] = {}
    for given, value in meridian_lon.items():
        meridian = str(given).strip().upper()
        if meridian not in MERIDIAN_LON:
            raise ModelError(f"There is no meridian {given!r}: they are W1 to W7, WC, E1 and E2")
        nominal, name = MERIDIAN_LON[meridian], f"The longitude of {meridian}"
        reach = _LARGEST_MERIDIAN_ERROR_DEG
        if abs(_number(name, value, -math.inf, math.inf) + nominal) <= reach:
            raise ModelError(f"{name} lacks its minus sign: west is negative, so give {-value:.9g}")
        lon = _number(name, value, round(nominal - reach, 3), round(nominal + reach, 3))
        for same in ("W1", "E1") if meridian in ("W1", "E1") else (meridian,):
            if observed.setdefault(same, lon) != lon:
                raise ModelError(f"{meridian} has two longitudes (W1 and E1 are one line): give one")
    return observed
