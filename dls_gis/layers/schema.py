"""The layers and columns that every way of exporting a grid shares, and what a file says of itself."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from .. import __version__
from ..datums.reference import Reference
from ..errors import DLSError
from ..ground.model import ModelLike, load
from ..lookup.results import Column
from ..shapes.arrays import LINE, POINT, POLYGON, Shapes

# Of the layers, columns and metadata below. Later versions may add to them, and never take away.
FORMAT_VERSION = 1
SHIFT_KEY = "DLS_GIS_DATUM_SHIFT"

_BOOK = "Supplement to the Manual of Instructions for the Survey of Dominion Lands, Ottawa, 1908"


class LayerSchema(NamedTuple):
    """`fields` gives each column's type: `str`, `int` or `float`. Names fit a Shapefile's ten characters."""

    geometry_type: str
    fields: dict[str, type]


class Batch(NamedTuple):
    """Some features of a layer, in a model's degrees, and the share of the layer that is now `done`."""

    shapes: Shapes
    columns: dict[str, Column]
    done: float


_TOWNSHIP: dict[str, type] = {
    "meridian": str,
    "township": int,
    "range": int,
    "twp_letter": str,
    "rge_letter": str,
}
_QUALITY: dict[str, type] = {"system": int, "area_ha": float, "accuracy_m": float}


def _parcel_layer(**parts: type) -> LayerSchema:
    return LayerSchema(POLYGON, {"legal": str, **_TOWNSHIP, **parts, **_QUALITY})


_POSITIONS = {f"{axis}_{way}": float for way in ("1908", "nad27", "nad83") for axis in ("lat", "lon")}
_ON_LINE: dict[str, type] = {"meridian": str, "township": int, "range": int, "system": int}
_NTS: dict[str, type] = {
    "series": int,
    "map_area": str,
    "sheet": int,
    "block": str,
    "unit": int,
    "quarter": str,
}
LAYERS = {
    "townships": _parcel_layer(),
    "sections": _parcel_layer(section=int),
    "quarters": _parcel_layer(section=int, quarter=str),
    "lsds": _parcel_layer(section=int, quarter=str, lsd=int),
    "road_allowances": LayerSchema(POLYGON, {"legal": str, "direction": str, **_QUALITY, "name": str}),
    "corners": LayerSchema(
        POINT, {"legal": str, "corner": str, "kind": str, "system": int, "accuracy_m": float, **_POSITIONS}
    ),
    "lines": LayerSchema(LINE, {"kind": str, "name": str, "side": str, **_ON_LINE}),
    "jogs": LayerSchema(LINE, {"name": str, **_ON_LINE, "jog_chains": float, "jog_m": float}),
    "nts_units": LayerSchema(POLYGON, {"legal": str, **_NTS, "area_ha": float, "accuracy_m": float}),
}
# Those of the township grid, which are what `all` means
SURVEY_LAYERS = tuple(name for name in LAYERS if name != "nts_units")
DEFAULT_LAYERS = tuple(name for name in SURVEY_LAYERS if name != "lsds")


def layer_name(name: object) -> str:
    """A layer's name, from itself or from its singular: a level names its layer."""
    plural = str(name).strip().lower().removesuffix("s") + "s"
    plural = "nts_units" if plural == "nts" else plural
    if plural not in LAYERS:
        raise DLSError(f"There is no level or layer {name!r}: the layers are {', '.join(LAYERS)}")
    return plural


def layer_names(names: str | Iterable[str] | None) -> list[str]:
    """From a list or a text with commas, or `all`. None gives the default layers."""
    if names is None:
        return list(DEFAULT_LAYERS)
    if names == "all":
        return list(SURVEY_LAYERS)
    return list(dict.fromkeys(map(layer_name, names.split(",") if isinstance(names, str) else names)))


def metadata(model: ModelLike, datum_note: str = "") -> dict[str, str]:
    model = load(model)
    accuracy = (
        "The theory of 1908, which lies hundreds of metres from the real parcels."
        if model.datum == "1908"
        else "Metres where survey data is near, and hundreds of metres where none is."
    )
    items = {
        "DLS_GIS_FORMAT_VERSION": str(FORMAT_VERSION),
        "DLS_GIS_VERSION": __version__,
        "DLS_GIS_MODEL": model.name,
        "DLS_GIS_ACCURACY": f"{accuracy} 95% of true positions lie within each feature's accuracy. "
        "Not a legal survey: lakes, reserves, parks and river lots are gridded over.",
        "DLS_GIS_CREDITS": " | ".join(model.credits) or _BOOK,
    }
    return {**items, SHIFT_KEY: datum_note} if datum_note else items


def grid_metadata(
    model: ModelLike, layers: Iterable[str], reference: Reference, nad27: Reference
) -> dict[str, str]:
    """The corners hold NAD27 positions whatever system the grid is in."""
    notes = [reference.note] if reference.note else []
    if "corners" in layers and nad27.note not in notes:
        notes.append(f"corners: {nad27.note}")
    return metadata(model, ". ".join(notes))
