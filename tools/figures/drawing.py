"""The colours and the grid that the pictures share."""

from __future__ import annotations

from typing import Any

from matplotlib.patheffects import withStroke

import dls_gis

INK, BROWN, ROAD, RED, BLUE, LAND = "#2d3440", "#785834", "#d9b98a", "#c4302b", "#2563aa", "#fbf8f1"
GOLD, GREEN = "#f2c14e", "#a9d0a4"
HALO: dict[str, Any] = {"path_effects": [withStroke(linewidth=3, foreground="white")], "zorder": 5}
# Mercator keeps meridians upright, as a township plan does.
CRS = "EPSG:3857"


def label(axes: Any, frame: Any, texts: Any, **style: Any) -> None:
    for centre, text in zip(frame.centroid, texts):
        axes.text(centre.x, centre.y, text, ha="center", va="center", clip_on=True, **style)


def draw_grid(axes: Any, **area: Any) -> Any:
    sections, townships = (dls_gis.grid(level, **area, crs=CRS) for level in ("section", "township"))
    sections.plot(ax=axes, color=LAND, edgecolor=BROWN, linewidth=0.4)
    dls_gis.grid("road_allowances", **area, crs=CRS).plot(ax=axes, color=ROAD)
    townships.boundary.plot(ax=axes, color=INK, linewidth=1.4)
    roomy = sections[sections.area_ha > 60]
    label(axes, roomy, roomy.section, color=BROWN, size=9, **HALO)
    axes.set_axis_off()
    return townships


def window(axes: Any, south_west: str, north_east: str) -> None:
    low, high = (dls_gis.locate(text, crs=CRS) for text in (south_west, north_east))
    axes.set(xlim=(low.corner("SW").x, high.corner("NE").x), ylim=(low.corner("SW").y, high.corner("NE").y))


def tag(axes: Any, text: str, at: str, corner: str, colour: str = INK, rise: float = 0) -> None:
    place = dls_gis.locate(at, crs=CRS).corner(corner)
    box = {"facecolor": "white", "edgecolor": "none", "pad": 1.5}
    axes.annotate(
        text,
        (place.x, place.y),
        (0, rise),
        textcoords="offset points",
        ha="center",
        va="center",
        color=colour,
        weight="bold",
        size=9,
        bbox=box,
    )
