"""The pictures of docs/survey.md."""

from __future__ import annotations

from typing import Any

import matplotlib.pyplot as plt
from matplotlib.patches import Patch

import dls_gis
from dls_gis.legal.parcel import MERIDIANS

from .drawing import BLUE, BROWN, CRS, GOLD, INK, RED, ROAD, draw_grid, label, tag, window

SYSTEM_COLOURS = {"first": "#e3a857", "second": "#8fb573", "third": "#dfe5ec", "fourth": "#8aa9d6"}


def jog() -> Any:
    figure, axes = plt.subplots(figsize=(11, 6))
    area: dict[str, Any] = {"meridian": "W4", "townships": "22-23", "ranges": "16-18"}
    draw_grid(axes, **area)
    dls_gis.grid("lines", **area, crs=CRS).plot(ax=axes, color=BLUE, linewidth=1)
    jogs = dls_gis.grid("jogs", **area, crs=CRS)
    jogs.plot(ax=axes, color=RED, linewidth=4, zorder=3)
    dls_gis.geocode(["NE-16-23-17-W4"], "polygon", crs=CRS).plot(ax=axes, color=GOLD)
    tag(axes, "NE-16-23-17-W4", "14-15-23-17-W4", "SE", rise=2)
    tag(axes, f"jog of {jogs.jog_m.iloc[0]:,.0f} m", "SE-6-23-16-W4", "SW", RED, -11)
    tag(axes, "6th correction line", "4-23-17-W4", "SE", BLUE, 10)
    window(axes, "35-22-18-W4", "17-23-16-W4")
    return figure


def township() -> Any:
    figure, (left, right) = plt.subplots(1, 2, figsize=(10, 5.2))
    draw_grid(left, meridian="W4", townships=23, ranges=17)
    dls_gis.geocode(["16-23-17-W4"], "polygon", crs=CRS).plot(ax=left, color=GOLD)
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
        ax=axes, color=GOLD, alpha=0.45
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


FIGURES = (jog, township, systems, fractional)
