"""The core's words and shapes, as the page shows them."""

from __future__ import annotations

import numpy as np

from dls_gis.geodesy.spheroid import Floats
from dls_gis.languages.translation import translate, without_options
from dls_gis.shapes.wkb import read_wkb

# Latitudes and longitudes, in Leaflet's order
Path = list[list[float]]


def said(message: object, language: str) -> str:
    """The page has none of the command's options."""
    return without_options(translate(str(message), language))


def path(vertices: Floats, decimals: int = 6) -> Path:
    """From rows of longitude and latitude."""
    return list(np.round(vertices[:, ::-1], decimals).tolist())


def polygons(wkb: bytes | None) -> list[list[Path]]:
    """Shells, each followed by its holes. A point has none."""
    rings, found = read_wkb([wkb]), list[list[Path]]()
    for sign, ring in zip(rings.sign.tolist(), rings.shapes.paths()):
        if sign > 0:
            found.append([])
        if sign:
            found[-1].append(path(ring, 8))
    return found
