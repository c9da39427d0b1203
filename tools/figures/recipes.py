"""The pictures of docs/recipes.md, from the same samples as its examples."""

from __future__ import annotations

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import geopandas as gpd
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.patches import Patch

import dls_gis
from dls_gis.cli.main import main
from dls_gis.ground.borders import REGIONS, whereabouts
from dls_gis.legal.parcel import MERIDIANS

from .drawing import BLUE, BROWN, CRS, GOLD, GREEN, HALO, INK, LAND, RED, draw_grid, label, window

SAMPLES = Path(__file__).resolve().parents[2] / "sample_data"
HOME: dict[str, Any] = {"meridian": "W4", "townships": 23, "ranges": 17}
CITIES = {
    "Winnipeg": (-97.14, 49.90),
    "Brandon": (-99.95, 49.85),
    "Regina": (-104.62, 50.45),
    "Saskatoon": (-106.67, 52.13),
    "Lethbridge": (-112.83, 49.69),
    "Edmonton": (-113.49, 53.55),
    "Calgary": (-114.07, 51.05),
    "Grande Prairie": (-118.80, 55.17),
    "Kamloops": (-120.33, 50.68),
}


def outlines(texts: Any) -> Any:
    return dls_gis.geocode(texts, "polygon", crs=CRS)


def quarter_lines(axes: Any, **area: Any) -> None:
    dls_gis.grid("quarter", **area, crs=CRS).boundary.plot(ax=axes, color=BROWN, linewidth=0.2)


def beside(axes: Any, point: Any, text: str, dx: float, dy: float, **style: Any) -> None:
    """`dx` and `dy` are in points, and their signs choose the side."""
    sides = {"ha": ("right", "center", "left")[int(np.sign(dx)) + 1], "va": "center"}
    axes.annotate(text, (point.x, point.y), (dx, dy), textcoords="offset points", **sides, **HALO, **style)


def tax_roll() -> Any:
    figure, (sheet, axes) = plt.subplots(1, 2, figsize=(10, 4.4), width_ratios=(5, 4), layout="constrained")
    with TemporaryDirectory() as folder:
        written = f"{folder}/roll.gpkg"
        command = ["convert", str(SAMPLES / "parcels.csv"), "-o", written, "--geometry", "polygon"]
        main(command, standalone_mode=False)
        found = gpd.read_file(written, layer="roll").to_crs(CRS).fillna({"dls_review": "", "dls_legal": ""})
    found = found[(found.dls_status != "ok") | found.dls_legal.str.endswith("23-17-W4")]
    colours = np.select([found.dls_status != "ok", found.dls_review != ""], ["#f4b6b6", GOLD], GREEN)
    results = found.dls_review.where(found.dls_review != "", found.dls_status)
    cells = np.column_stack([found.roll, found.legal, results])
    table = sheet.table(
        cells, colLabels=("roll", "legal", "result"), colWidths=(2, 12, 3), cellLoc="left", bbox=(0, 0, 1, 1)
    )
    table.auto_set_font_size(False)
    for (row, column), cell in table.get_celld().items():
        cell.set(edgecolor="#d0d4da", facecolor=colours[row - 1] if row and column == 2 else "white")
        cell.set_text_props(size=10, color=INK, weight="normal" if row else "bold")
        cell.PAD = 0.2 / (2, 12, 3)[column]
    sheet.set_axis_off()
    placed = (found.dls_status == "ok").to_numpy()
    draw_grid(axes, **HOME)
    quarter_lines(axes, **HOME)
    found[placed].plot(ax=axes, color=colours[placed], edgecolor=INK, linewidth=0.8)
    label(axes, found[placed], found.roll[placed], color=INK, size=8, weight="bold", **HALO)
    window(axes, "9-23-17-W4", "23-23-17-W4")
    return figure


def pipeline() -> Any:
    figure, axes = plt.subplots(figsize=(8, 5.4))
    lines = gpd.read_file(SAMPLES / "pipeline.geojson").to_crs(CRS)
    crossed = dls_gis.overlay(lines[lines.line == "gathering"])
    draw_grid(axes, **HOME)
    quarter_lines(axes, **HOME)
    quarters = outlines(crossed.dls_legal.tolist())
    quarters.plot(ax=axes, color=GOLD, alpha=0.6, edgecolor=BROWN)
    crossed.plot(ax=axes, color=RED, linewidth=2.5)
    for quarter, piece in zip(quarters.itertuples(), crossed.itertuples()):
        centre = quarter.geometry.centroid
        clear = -24 if piece.geometry.centroid.y > centre.y else 24
        text = f"{piece.dls_order}. {quarter.dls_legal[:5]}\n{piece.dls_len_m:.0f} m"
        beside(axes, centre, text, 0, clear, color=INK, size=9)
    window(axes, "16-23-17-W4", "23-23-17-W4")
    return figure


def homestead() -> Any:
    figure, axes = plt.subplots(figsize=(6, 6))
    area: dict[str, Any] = {"meridian": "W2", "townships": 27, "ranges": 4}
    draw_grid(axes, **area)
    quarter_lines(axes, **area)
    home = dls_gis.locate("SE-16-27-4-W2", crs=CRS)
    outlines([home.legal]).plot(ax=axes, color=GOLD, edgecolor=INK)
    around = outlines([home.legal, *(neighbour.legal for neighbour in home.neighbours())])
    around[1:].plot(ax=axes, color=GREEN, edgecolor=BROWN, linewidth=0.4)
    label(axes, around, around.dls_legal.str.rsplit("-", n=3).str[0], color=INK, size=9, **HALO)
    roads = dls_gis.grid("road_allowances", **area, crs=CRS)
    for section, kind, turn in (("22", "Range", 90), ("21", "Range", 90), ("17", "Township", 0)):
        road = roads[(roads.legal == f"{section}-27-4-W2") & roads.name.str.contains(kind)]
        label(axes, road, road.name, color=BLUE, size=8, rotation=turn, **HALO)
    window(axes, "8-27-4-W2", "22-27-4-W2")
    return figure


def nad27() -> Any:
    figure, axes = plt.subplots(figsize=(8, 4))
    lsds = outlines(["04-16-23-17-W4", "03-16-23-17-W4"])
    lsds.plot(ax=axes, color=[GOLD, LAND], edgecolor=BROWN, alpha=0.6)
    for lsd in lsds.itertuples():
        beside(axes, lsd.geometry.centroid, lsd.dls_legal, 0, 85, color=BROWN, size=11)
    taken, true = (
        dls_gis.geocode([f"{place.parcel} {place.offsets}"], crs=CRS).geometry[0]
        for place in (dls_gis.describe(lat=50.9524, lon=-112.3241, crs=crs) for crs in (None, "EPSG:4267"))
    )
    axes.plot([true.x], [true.y], "o", color=BLUE, markersize=9)
    axes.plot([taken.x], [taken.y], "o", color=RED, markerfacecolor="white", markersize=9, markeredgewidth=2)
    arrow = {"arrowstyle": "->", "color": INK, "shrinkA": 7, "shrinkB": 7}
    axes.annotate("", (true.x, true.y), (taken.x, taken.y), arrowprops=arrow)
    beside(axes, true, "the well: its numbers\nread as NAD27", -10, 0, color=BLUE)
    beside(axes, taken, "the same numbers\ntaken for NAD83", 10, 0, color=RED)
    axes.set_axis_off()
    return figure


def register() -> Any:
    figure, axes = plt.subplots(figsize=(9, 3.6))
    sites = pd.read_csv(SAMPLES / "register.csv")
    points = gpd.GeoSeries.from_xy(sites.lon, sites.lat, crs="EPSG:4269")
    checked = dls_gis.check(sites.legal, points)
    shown = checked.dls_cause.isin(["swapped", "meridian"])
    box = (-116.9, 50.25, -111.7, 51.2)
    dls_gis.grid("township", bbox=box, crs=CRS).plot(ax=axes, color=LAND, edgecolor="#d9cdb8", linewidth=0.4)
    lines = dls_gis.grid("lines", bbox=box, crs=CRS)
    lines[lines.kind == "initial meridian"].plot(ax=axes, color=BROWN, linewidth=1)
    written = dls_gis.geocode(sites.legal, crs=CRS).geometry
    for row in sites[shown].itertuples():
        point, land = points.to_crs(CRS)[row.Index], written[row.Index]
        axes.plot([point.x, land.x], [point.y, land.y], "--", color=RED, linewidth=1.2)
        axes.plot(land.x, land.y, "s", color=RED)
        axes.plot(point.x, point.y, "o", color=BLUE, zorder=4)
        km, cause = checked.dls_off_m[row.Index] / 1000, checked.dls_cause[row.Index]
        text = f"{row.site}, as written: {row.legal}\n{km:.0f} km off, cause: {cause}"
        beside(axes, land, text, *((-10, 0) if cause == "swapped" else (1, -20)), color=RED, size=9)
    beside(axes, point, "their points", 0, 13, color=BLUE, size=9)
    corners = gpd.GeoSeries.from_xy(box[::2], box[1::2], crs="EPSG:4269").to_crs(CRS)
    axes.set(xlim=corners.x, ylim=corners.y)
    axes.set_axis_off()
    return figure


def meridians() -> Any:
    figure, axes = plt.subplots(figsize=(10, 6))
    lon, lat = np.meshgrid(np.arange(-123.5, -94.5, 0.02), np.arange(49.02, 59.99, 0.02))
    regions = whereabouts(lon.ravel(), lat.ravel()).region.reshape(lon.shape)
    colours = ("#d5e3f0", "#f6e7bf", "#d8e8cf", "#efd9d4", "white")
    axes.contourf(lon, lat, regions, levels=np.arange(len(REGIONS) + 1) - 0.5, colors=colours)
    lines = dls_gis.grid("lines", meridian=MERIDIANS[2:-1], townships="1-126", ranges=1)
    lines[lines.kind == "initial meridian"].plot(ax=axes, color=INK, linewidth=1)
    for meridian in MERIDIANS[1:-2]:
        middle = dls_gis.locate(f"70-{10 if meridian == 'E1' else 12}-{meridian}").lon
        axes.text(middle, 57.5, meridian, ha="center", size=15, weight="bold", color=INK, **HALO)
    for zone in range(10, 15):
        west = 6 * zone - 186
        axes.plot([west + 6] * 2, [48.2, 60], ":", color=BLUE, linewidth=1)
        text = f"UTM {zone}\nEPSG:{26900 + zone}"
        axes.text(max(west + 3, -121.8), 48.55, text, ha="center", va="center", size=9, color=BLUE)
    for name, place in CITIES.items():
        axes.plot(*place, "o", color=RED, markersize=3.5)
        axes.annotate(name, place, (0, 5), textcoords="offset points", ha="center", size=8, **HALO)
    keys = [Patch(color=colour, label=name) for name, colour in zip(REGIONS[:4], colours)]
    axes.legend(handles=keys, ncols=4, loc="lower center", bbox_to_anchor=(0.5, 1), frameon=False)
    axes.set(xlim=(-123.5, -94.5), ylim=(48.1, 60), yticks=[], xlabel="", ylabel="", aspect=1.3)
    axes.set_xticks(range(-122, -95, 4), [f"{degrees}° W" for degrees in range(122, 95, -4)], size=8)
    axes.spines[:].set_visible(False)
    return figure


FIGURES = (tax_roll, pipeline, homestead, nad27, register, meridians)
