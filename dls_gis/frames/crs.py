"""pyproj's coordinate systems, as the core's `Reference`s."""

from __future__ import annotations

import os
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

import numpy as np
import pyproj
from pyproj.enums import TransformDirection

from ..datums.policy import NAD27_GRIDS, System, SystemFacts, grid_note, no_projection
from ..datums.reference import CRS_1908, FITTED_NAD27, NAD27, NAD83, Reference
from ..errors import DLSError
from ..geodesy.spheroid import Floats
from ..ground.model import Model


def read_crs(crs: Any) -> pyproj.CRS:
    try:
        return pyproj.CRS.from_user_input(crs)
    except pyproj.exceptions.CRSError:
        raise DLSError(
            f"Unknown coordinate system (CRS) {str(crs)[:80]!r}: give a code like EPSG:4269"
        ) from None


def native_crs(model: Model) -> pyproj.CRS:
    return read_crs(CRS_1908 if model.datum == "1908" else NAD83)


class _Shift(Reference):
    """NAD27, by a PROJ transformation from NAD83."""

    name = datum = "NAD27"

    def __init__(self, transformer: pyproj.Transformer, note: str) -> None:
        self._transformer, self.note = transformer, note

    def to_datum(self, lon: Floats, lat: Floats) -> tuple[Floats, Floats]:
        return _transform(self._transformer, lon, lat, TransformDirection.FORWARD)

    def from_datum(self, lon: Floats, lat: Floats) -> tuple[Floats, Floats]:
        return _transform(self._transformer, lon, lat, TransformDirection.INVERSE)


class CrsReference(System):
    def __init__(self, crs: pyproj.CRS, model_datum: str, grid: Path | None) -> None:
        self.crs, self._surroundings = crs, (model_datum, grid)
        flat, stated_shift = crs, ""
        while flat.is_bound or flat.is_compound:
            if flat.is_bound:
                stated_shift = _stated_shift(flat)
            flat = flat.source_crs if flat.is_bound and flat.source_crs else flat.sub_crs_list[0]
        geodetic, facts = flat.geodetic_crs, SystemFacts(crs.name)
        if geodetic is not None and geodetic.datum is not None and (flat.is_geographic or flat.is_projected):
            facts = SystemFacts(
                crs.name,
                True,
                geodetic.axis_info[0].unit_conversion_factor,
                geodetic.prime_meridian.longitude if geodetic.prime_meridian else 0,
                geodetic.datum.name,
                geodetic.ellipsoid.semi_major_metre if geodetic.ellipsoid else 0,
                stated_shift,
            )
        super().__init__(facts, model_datum, _nad27(grid))
        self._stated_shift = stated_shift
        if flat.is_projected or (flat.is_derived and flat != geodetic):
            try:
                projection = pyproj.Transformer.from_crs(geodetic, flat, always_xy=True)
            except pyproj.exceptions.ProjError:
                raise no_projection(crs.name) from None
            self.project_by(
                partial(_transform, projection, direction=TransformDirection.FORWARD),
                partial(_transform, projection, direction=TransformDirection.INVERSE),
            )

    def unprojected(self) -> CrsReference:
        # Without its stated shift, a datum that has no name would no longer be known.
        is_known_by_shift = self._stated_shift and self.datum == "NAD27"
        degrees = read_crs(NAD27) if is_known_by_shift else self.crs.geodetic_crs
        return _reference(degrees, *self._surroundings)


def _stated_shift(bound: pyproj.CRS) -> str:
    operation = bound.coordinate_operation
    if operation is None:
        return ""
    if operation.towgs84:
        return "+towgs84=" + ",".join(map(str, operation.towgs84))
    return "+nadgrids=" + ",".join(grid.short_name for grid in operation.grids)


def epsg_code(crs: pyproj.CRS) -> str | None:
    """The code of this very system. PROJ would also offer any that has the same numbers on another datum."""
    flat = crs.source_crs if crs.is_bound and crs.source_crs else crs
    for match in flat.list_authority("EPSG"):
        known = pyproj.CRS.from_epsg(match.code)
        is_same_datum = _datum_name(known) == _datum_name(flat)
        if match.confidence == 100 or (is_same_datum and match.confidence >= 70):
            return f"EPSG:{match.code}"
    return None


def _datum_name(crs: pyproj.CRS) -> str:
    return crs.datum.name.removesuffix(" ensemble") if crs.datum else ""


def reference_for(crs: Any, model: Model) -> CrsReference:
    """The way between a model's degrees and `crs`, which None leaves as they are."""
    return _reference(native_crs(model) if crs is None else read_crs(crs), model.datum, _installed_grid())


def nad27() -> Reference:
    """NAD27 from NAD83: by Canada's grid where PROJ has it, and otherwise by the fitted shift."""
    return _nad27(_installed_grid())


def reference_of(frame: Any, model: Model) -> CrsReference:
    if getattr(frame, "crs", None) is None:
        raise DLSError(
            "The shapes have no coordinate system (CRS), so their place is unknown. "
            'Give a GeoSeries or GeoDataFrame, after .set_crs("EPSG:4326") if they are longitude and latitude'
        )
    return reference_for(frame.crs, model)


@lru_cache(maxsize=32)
def _reference(crs: pyproj.CRS, model_datum: str, grid: Path | None) -> CrsReference:
    return CrsReference(crs, model_datum, grid)


def _installed_grid() -> Path | None:
    folders = [
        pyproj.datadir.get_user_data_dir(),  # type: ignore[attr-defined]
        *pyproj.datadir.get_data_dir().split(os.pathsep),
    ]
    folders += [
        folder for name in ("PROJ_DATA", "PROJ_LIB") for folder in os.environ.get(name, "").split(os.pathsep)
    ]
    paths = (Path(folder, name) for name in NAD27_GRIDS for folder in folders if folder)
    return next((path for path in paths if os.path.isfile(path)), None)


@lru_cache(maxsize=4)
def _nad27(grid: Path | None) -> Reference:
    if grid is None:
        return FITTED_NAD27
    pipeline = (
        "+proj=pipeline +step +proj=unitconvert +xy_in=deg +xy_out=rad "
        f'+step +inv +proj=hgridshift +grids="{grid}" +step +proj=unitconvert +xy_in=rad +xy_out=deg'
    )
    try:
        return _Shift(pyproj.Transformer.from_pipeline(pipeline), grid_note(grid.name))
    except pyproj.exceptions.ProjError:  # a damaged grid
        return FITTED_NAD27


def _transform(
    transformer: pyproj.Transformer, x: Floats, y: Floats, direction: TransformDirection
) -> tuple[Floats, Floats]:
    # pyproj takes an array of one for a scalar, and numpy warns of that.
    new_x, new_y = transformer.transform(np.append(x, [0, 0]), np.append(y, [0, 0]), direction=direction)
    missing = np.isnan(x) | np.isnan(y)
    return np.where(missing, np.nan, new_x[: len(x)]), np.where(missing, np.nan, new_y[: len(x)])
