"""Further columns on request: a parcel's parts for sorting, its acres, its province and a link to a map."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from ..datums.reference import NATIVE, Reference
from ..errors import DLSError
from ..geodesy.spheroid import Floats
from ..geodesy.units import ACRE_M2, HECTARE_M2
from ..ground.model import Model
from ..legal.parcel import MERIDIANS, Parcel, quarter_of_lsd
from ..shapes import measures, rings
from ..survey.parcels import PART_SHAPES, ParcelNumbers, Parcels
from ..survey.sheets import Ints
from . import text_columns
from .kinds import nts_columns
from .kinds.reading import ALL
from .location import Location
from .notes import OK
from .provinces import province_of_parcels, province_of_points
from .reading import Texts
from .results import Column, Results

_PARTS = {"dls_qtr": str, "dls_lsd": int, "dls_sec": int, "dls_twp": int, "dls_rge": int, "dls_mer": str}
_COLUMNS: dict[str, dict[str, type]] = {
    "parts": _PARTS,
    "acres": {"dls_acres": float},
    "province": {"dls_prov": str},
    "link": {"dls_link": str},
}
EXTRAS = tuple(_COLUMNS)
# Google's documented address for a pin, which opens its app on a phone
_LINK = "https://www.google.com/maps/search/?api=1&query="
_OUR_LINK = re.compile(re.escape(_LINK) + r"-?[0-9.]{1,12},-?[0-9.]{1,12}")
_ACRES_PER_HA = HECTARE_M2 / ACRE_M2


def checked(extras: str | Iterable[str] | None, model: Model) -> tuple[str, ...]:
    """From names, a text with commas, or `all`. The order is always that of `EXTRAS`."""
    texts = [extras] if isinstance(extras, str) or not isinstance(extras, Iterable) else extras
    names = {name.strip().lower() for text in texts if text for name in str(text).split(",")} - {""}
    for name in sorted(names - {"all", *EXTRAS}):
        raise DLSError(f"There is no extra {name!r}: they are {', '.join(EXTRAS)}")
    chosen = tuple(name for name in EXTRAS if name in names or "all" in names)
    if "link" in chosen and model.datum == "1908":
        raise DLSError(
            "Positions of the 1908 theory would pass for real ones on a web map. Use the ground model"
        )
    return chosen


def types(extras: Iterable[str] = EXTRAS) -> dict[str, type]:
    return {name: kind for extra in extras for name, kind in _COLUMNS[extra].items()}


def map_link(lat: float, lon: float) -> str:
    """For degrees on NAD83."""
    return f"{_LINK}{lat:.6f},{lon:.6f}"


def is_map_link(text: object) -> bool:
    """Whether `map_link` wrote it, so that it is safe to make clickable."""
    return isinstance(text, str) and bool(_OUR_LINK.fullmatch(text))


def columns(
    model: Model,
    results: Results,
    extras: Sequence[str],
    reference: Reference = NATIVE,
    of_points: bool = False,
) -> dict[str, Column]:
    """`results` are on the datum of `reference`. Whole numbers come as masked arrays.

    Several parcels have only the parts and the province that they share. With `of_points`, a parcel that a
    border crosses has the province of the point.
    """
    if not extras:
        return {}
    land, made = _Land(model, results), dict[str, Column]()
    lon, lat = reference.from_datum(results.lon, results.lat)
    if "parts" in extras:
        made.update(land.parts())
    if "acres" in extras:
        made["dls_acres"] = np.round(land.hectares() * _ACRES_PER_HA, 2)
    if "province" in extras:
        provinces = land.provinces()
        if of_points and model.datum != "1908":
            rows = np.flatnonzero((provinces == "") & (results.status == OK))
            provinces[rows] = province_of_points(lon[rows], lat[rows])
        made["dls_prov"] = _texts(provinces)
    if "link" in extras:
        links = [
            map_link(north, east) if abs(north) <= 90 and abs(east) <= 180 else ""
            for north, east in zip(lat.tolist(), lon.tolist())
        ]
        made["dls_link"] = text_columns.coded(links, np.arange(len(links)))._replace(blank_is_null=True)
    return made


class _Land:
    """What the results name: for most rows a common parcel or an NTS unit, and for others a `Location`."""

    def __init__(self, model: Model, results: Results) -> None:
        self._model, self._size = model, len(results.status)
        self._rows: Ints
        self._names: ParcelNumbers
        self._rows, self._names = text_columns.named_parcels(results.legal)
        is_other = results.status == OK
        is_other[self._rows] = False
        legals = results.legal.tolist() if is_other.any() else []
        packed = Texts.of(legals)
        self._units = nts_columns.read(packed.data, packed.starts)
        is_other[self._units.rows] = False
        rows_of: dict[str, list[int]] = {}
        for row in np.flatnonzero(is_other).tolist():
            rows_of.setdefault(legals[row], []).append(row)
        self._others = [(rows, Location(legal, model, kinds=ALL)) for legal, rows in rows_of.items()]

    def parts(self) -> dict[str, Column]:
        names = self._names
        shapes = [_parts_of(Parcel("W1", 1, 1, 1, **shape)) for shape in PART_SHAPES]
        quarters, lsds = (np.array([parts[place] for parts in shapes])[names.part] for place in (0, 1))
        common = (
            quarters,
            lsds,
            names.section,
            names.township,
            names.range,
            np.array(MERIDIANS)[names.meridian],
        )
        arrays = [np.zeros(self._size, dtype=values.dtype) for values in common]
        for array, values in zip(arrays, common):
            array[self._rows] = values
        for rows, place in self._others:
            for array, of_each in zip(arrays, zip(*map(_parts_of, place.parcels))):
                if len(set(of_each)) == 1:
                    array[rows] = of_each[0]
        return {
            name: _texts(array) if kind is str else np.ma.masked_array(array.astype(np.int32), array == 0)
            for (name, kind), array in zip(_PARTS.items(), arrays)
        }

    def hectares(self) -> Floats:
        model, hectares = self._model, np.full(self._size, math.nan)
        owner, outlines = rings.rings(model.land, model.land.pieces(self._names.parcels()))
        hectares[self._rows] = np.bincount(
            owner, measures.areas_ha(measures.spheroid(model), outlines), len(self._rows)
        )
        hectares[self._units.rows] = measures.areas_ha(measures.spheroid(model), self._units.shapes())
        for rows, place in self._others:
            hectares[rows] = place.area_ha if place.corners else math.nan
        return hectares

    def provinces(self) -> Any:
        provinces = np.zeros(self._size, dtype="U2")
        provinces[self._rows] = province_of_parcels(self._names.parcels())
        if self._units.rows.size:
            shapes = self._units.shapes()
            corners = province_of_points(shapes.x, shapes.y).reshape(shapes.size, -1)
            provinces[self._units.rows] = np.where((corners == corners[:, :1]).all(axis=1), corners[:, 0], "")
        for rows, place in self._others:
            if place.parcels:
                found = province_of_parcels(Parcels.of(place.parcels))
            else:
                points = [(place.lat, place.lon), *(corner[:2] for corner in place.corners.values())]
                found = province_of_points(*np.array(points).T[::-1])
            provinces[rows] = found[0] if len(set(found.tolist())) == 1 else ""
        return provinces


def _parts_of(parcel: Parcel) -> tuple[str, int, int, int, int, str]:
    """The quarter is the one that holds the parcel. A half of a section has its own name there."""
    quarter = quarter_of_lsd(parcel.lsd) if parcel.lsd else "".join(parcel.parts[-1:])
    return quarter, parcel.lsd or 0, parcel.section or 0, parcel.township, parcel.range, parcel.meridian


def _texts(array: Any) -> Column:
    table, codes = np.unique(array, return_inverse=True)
    return text_columns.coded(table.tolist(), codes)._replace(blank_is_null=True)
