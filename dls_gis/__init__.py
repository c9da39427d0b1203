"""Dominion Land Survey descriptions to coordinates and back.

Names are imported on first use, so that one `locate` does not wait for geopandas.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "1.1.0"

if TYPE_CHECKING:
    from .errors import (
        AmbiguousError,
        DLSError,
        EmptyError,
        FileError,
        IncompleteError,
        InvalidError,
        ModelError,
        NotDLSError,
        OutsideError,
    )
    from .files.grid_export import export_grid
    from .frames.batch import geocode, reverse_geocode
    from .frames.checks import check
    from .frames.grids import grid
    from .frames.overlays import overlay
    from .frames.places import Location, describe, locate
    from .frames.traverse import Traverse, traverse
    from .ground.model import model_1908
    from .legal.description import Description
    from .legal.parcel import Parcel
    from .lookup.kinds.reading import parse
    from .lookup.place import Place

_HOMES = {
    "Description": "legal.description",
    "Location": "frames.places",
    "Parcel": "legal.parcel",
    "Place": "lookup.place",
    "Traverse": "frames.traverse",
    "check": "frames.checks",
    "describe": "frames.places",
    "export_grid": "files.grid_export",
    "geocode": "frames.batch",
    "grid": "frames.grids",
    "locate": "frames.places",
    "model_1908": "ground.model",
    "overlay": "frames.overlays",
    "parse": "lookup.kinds.reading",
    "reverse_geocode": "frames.batch",
    "traverse": "frames.traverse",
}

__all__ = [
    "AmbiguousError",
    "DLSError",
    "Description",
    "EmptyError",
    "FileError",
    "IncompleteError",
    "InvalidError",
    "Location",
    "ModelError",
    "NotDLSError",
    "OutsideError",
    "Parcel",
    "Place",
    "Traverse",
    "check",
    "describe",
    "export_grid",
    "geocode",
    "grid",
    "locate",
    "model_1908",
    "overlay",
    "parse",
    "reverse_geocode",
    "traverse",
]


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    value = globals()[name] = getattr(import_module(f".{_HOMES.get(name, 'errors')}", __name__), name)
    return value


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
