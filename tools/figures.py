"""`python -m tools.figures`: the pictures of the survey in the docs, drawn from the package's own output."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
from matplotlib.patches import Patch

import dls_gis
from dls_gis.legal.parcel import MERIDIANS

IMAGES = Path(__file__).resolve().parents[1] / "docs" / "images"
INK, BROWN, ROAD, RED, BLUE, LAND = "#2d3440", "#785834", "#d9b98a", "#c4302b", "#2563aa", "#fbf8f1"
SYSTEM_COLOURS = {"first": "#e3a857", "second": "#8fb573", "third": "#dfe5ec", "fourth": "#8aa9d6"}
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
    label(axes, roomy, roomy.section, color=BROWN, size=9)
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


def jog() -> Any:
    figure, axes = plt.subplots(figsize=(11, 6))
    area: dict[str, Any] = {"meridian": "W4", "townships": "22-23", "ranges": "16-18"}
    draw_grid(axes, **area)
    dls_gis.grid("lines", **area, crs=CRS).plot(ax=axes, color=BLUE, linewidth=1)
    jogs = dls_gis.grid("jogs", **area, crs=CRS)
    jogs.plot(ax=axes, color=RED, linewidth=4, zorder=3)
    dls_gis.geocode(["NE-16-23-17-W4"], "polygon", crs=CRS).plot(ax=axes, color="#f2c14e")
    tag(axes, "NE-16-23-17-W4", "14-15-23-17-W4", "SE", rise=2)
    tag(axes, f"jog of {jogs.jog_m.iloc[0]:,.0f} m", "SE-6-23-16-W4", "SW", RED, -11)
    tag(axes, "6th correction line", "4-23-17-W4", "SE", BLUE, 10)
    window(axes, "35-22-18-W4", "17-23-16-W4")
    return figure


def township() -> Any:
    figure, (left, right) = plt.subplots(1, 2, figsize=(10, 5.2))
    draw_grid(left, meridian="W4", townships=23, ranges=17)
    dls_gis.geocode(["16-23-17-W4"], "polygon", crs=CRS).plot(ax=left, color="#f2c14e")
    left.set_title("Township 23-17-W4: 36 sections", size=11)
    section = dls_gis.locate("16-23-17-W4")
    for parcels, width in (
        (section.children(), 1.6),
        ([lsd for q in section.children() for lsd in q.children()], 0.4),
    ):
        frame = dls_gis.geocode([parcel.legal for parcel in parcels], "polygon", crs=CRS)
        frame.boundary.plot(ax=right, color=BROWN, linewidth=width)
        box = {"facecolor": "white", "edgecolor": "none"}
        label(
            right,
            frame,
            frame.dls_legal.str[:2],
            color=BROWN if width > 1 else BLUE,
            size=9 + 3 * width,
            bbox=box,
        )
    roads = dls_gis.grid("road_allowances", meridian="W4", townships=23, ranges=17, crs=CRS)
    roads[roads.legal == section.legal].plot(ax=right, color=ROAD)
    right.set_title("Section 16: 4 quarters, 16 LSDs, and its roads", size=11)
    right.set_axis_off()
    return figure


def systems() -> Any:
    figure, axes = plt.subplots(figsize=(10, 4.4))
    townships = dls_gis.grid("township", meridian=MERIDIANS[1:], townships="1-60", model="1908")
    colours = list(SYSTEM_COLOURS.values())
    townships.plot(
        ax=axes, color=[colours[system - 1] for system in townships.system], edgecolor="white", linewidth=0.1
    )
    lines = dls_gis.grid("lines", meridian=MERIDIANS[2:], townships="1-60", ranges=1, model="1908")
    lines[lines.kind == "initial meridian"].plot(ax=axes, color=INK, linewidth=0.8)
    for meridian, bounds in townships.dissolve("meridian").bounds.iterrows():
        axes.text((bounds.minx + bounds.maxx) / 2, bounds.maxy + 0.1, meridian, ha="center", size=8)
    keys = [Patch(color=colour, label=f"{name} system") for name, colour in SYSTEM_COLOURS.items()]
    axes.legend(handles=keys, ncols=4, loc="upper center", bbox_to_anchor=(0.5, 0), frameon=False)
    axes.set_axis_off()
    return figure


def fractional() -> Any:
    figure, axes = plt.subplots(figsize=(10, 4.6))
    area: dict[str, Any] = {"meridian": "W2", "townships": "18-19", "ranges": "11-13"}
    draw_grid(axes, **area)
    dls_gis.grid("section", meridian="W2", townships="19A", ranges="11-12", crs=CRS).plot(
        ax=axes, color="#f2c14e", alpha=0.45
    )
    for text, at in (
        ("19-12, second system", "9-19-12"),
        ("19-13, third system", "14-19-13"),
        ("18-12, third system", "28-18-12"),
    ):
        tag(axes, text, f"{at}-W2", "NW" if "13," in text else "NE")
    tag(axes, "19A-12", "4-19A-12-W2", "NE", RED, -3)
    window(axes, "28-18-13-W2", "17-19-11-W2")
    return figure


if __name__ == "__main__":
    for draw in (jog, township, systems, fractional):
        draw().savefig(
            IMAGES / f"{draw.__name__}.png", dpi=110, bbox_inches="tight", metadata={"Software": None}
        )
