"""The figures and pictures of docs/accuracy.md."""

from __future__ import annotations

from pathlib import Path

import geopandas
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import shapely
from matplotlib.colors import BoundaryNorm

import dls_gis
from dls_gis.geodesy.spheroid import Floats
from dls_gis.ground.borders import NEVER
from dls_gis.ground.model import Model
from dls_gis.ground.seams import metres
from dls_gis.legal.parcel import Parcel
from dls_gis.lookup.locating import locate_parcels
from dls_gis.survey import inverse
from dls_gis.survey.parcels import Parcels

from . import nad27
from .accuracy import Rule
from .trials import INSIDE

_STEPS_M = [0, 10, 20, 30, 45, 70, 120, 250, 2000]
_VIEW = (-123.5, -93.0, 48.8, 60.5)


def real_sections(data: Path, model: Model) -> pd.DataFrame:
    """The misses of Alberta's own section polygons, which no fit sees."""
    frame = geopandas.read_file(data / "sheet-82i-south.zip", layer="82I_SEC")
    lon, lat = shapely.get_coordinates(shapely.centroid(frame.geometry.to_numpy())).T
    parcels = Parcels.of(Parcel("W4", row.TWP, row.RGE, row.SEC) for row in frame.itertuples())
    found = locate_parcels(model, parcels)
    miss = metres(lon - found.lon + 1j * (lat - found.lat), lat)
    columns = {"lon": lon, "lat": lat, "miss": miss, "accuracy": found.accuracy_m}
    return pd.DataFrame({**columns, "source": "AB sections", "trial": "never fitted"})


def facilities(data: Path, model: Model) -> str:
    """Many facilities report their LSD's centre: those within 60 m of it are a check that no fit sees."""
    frame = pd.read_csv(data / "npri-facilities.csv")
    found = dls_gis.geocode(frame["land_survey"], model=model).drop_duplicates("dls_legal")
    found = found[found["dls_legal"].str.fullmatch(r"\d\d(-\d+){3}-W\d", na=False)].join(frame)
    miss = metres(
        (found.lon - found.dls_lon + 1j * (found.lat - found.dls_lat)).to_numpy(), found.lat.to_numpy()
    )
    foothills = found["dls_legal"].str.endswith("W5") & (
        found["dls_legal"].str.split("-").str[2].astype(int) <= 58
    )
    found = found.assign(miss=np.abs(miss), where=found["province"].where(~foothills, "AB foothills"))
    lines = []
    for where, rows in found.groupby("where"):
        near = rows[rows["miss"] < 60]
        lines.append(
            f"Facilities, {where}: {len(near)} of {len(rows)} within 60 m; "
            f"of those, median {near.miss.median():.1f} m, {(near.miss <= near.dls_acc_m).mean():.0%} covered"
        )
    return "\n".join(lines)


def figures(data: Path, trials: pd.DataFrame, rule: Rule, sections: pd.DataFrame) -> str:
    rows = pd.concat([sections, trials.assign(accuracy=rule(trials, trials["township"].to_numpy()))])
    rows = rows.assign(miss=np.abs(rows["miss"]), covered=100 * (np.abs(rows["miss"]) <= rows["accuracy"]))
    groups = rows.groupby(["source", "trial"])
    table = groups["miss"].describe(percentiles=[0.5, 0.9, 0.95])[["count", "50%", "90%", "95%"]]
    table = table.assign(accuracy_m=groups["accuracy"].median(), covered=groups["covered"].mean())
    lines = [table.round(1).to_string()]
    for name in ("BC", "AB", "SK", "MB"):
        median, most = np.percentile(nad27.misses_m(data, name), [50, 95])
        lines.append(f"NAD27 in {name}: median {median:.2f} m, 95% {most:.2f} m")
    return "\n".join(lines)


def accuracy_map(model: Model, path: Path) -> None:
    lon, lat = np.meshgrid(np.arange(*_VIEW[:2], 0.03), np.arange(*_VIEW[2:], 0.018))
    spots = inverse.find(model.land, lon.ravel(), lat.ravel())
    reached = spots.inside & (model.surveyed(spots.cells, lon.ravel(), lat.ravel()) != NEVER)
    accuracy = np.where(reached, model.accuracy_m(spots.cells), np.nan).reshape(lon.shape)
    colours = plt.get_cmap("viridis_r")
    figure, axes = plt.subplots(figsize=(11, 6.4), layout="constrained")
    norm = BoundaryNorm(_STEPS_M, colours.N)
    image = axes.imshow(accuracy, colours, norm, origin="lower", extent=_VIEW, interpolation="nearest")
    figure.colorbar(image, label="accuracy_m, metres", shrink=0.8)
    for name, at in _TOWNS.items():
        axes.plot(*at, "o", color="white", markeredgecolor="black", markersize=4)
        box = {"facecolor": "white", "alpha": 0.75, "linewidth": 0, "pad": 1}
        axes.annotate(name, at, (5, 3), textcoords="offset points", fontsize=8, bbox=box)
    axes.set(aspect=1.7, title="The ground model: 95% of true positions lie within")
    figure.savefig(path, dpi=90)


_TOWNS = {
    "Calgary": (-114.07, 51.05),
    "Edmonton": (-113.49, 53.55),
    "Fort St. John": (-120.85, 56.25),
    "Kamloops": (-120.33, 50.67),
    "Regina": (-104.61, 50.45),
    "Prince Albert": (-105.75, 53.2),
    "Winnipeg": (-97.14, 49.9),
    "Thompson": (-97.86, 55.74),
}


def residual_map(trials: pd.DataFrame, sections: pd.DataFrame, path: Path) -> None:
    rows = pd.concat([sections, trials[trials["trial"] == INSIDE]])
    miss = rows["miss"].to_numpy()
    figure, panels = plt.subplots(2, figsize=(10, 9.5), layout="constrained")
    parts: dict[str, Floats] = {"east": miss.real, "north": miss.imag}
    for axes, (name, part) in zip(panels, parts.items()):
        dots = axes.scatter(rows["lon"], rows["lat"], 5, part, cmap="RdBu_r", vmin=-40, vmax=40, linewidths=0)
        axes.set(aspect=1.6, xlim=(-115, -95), ylim=(48.8, 55), facecolor="0.75")
        axes.set_title(f"Held-out positions less the model's: metres {name}")
    figure.colorbar(dots, ax=panels, shrink=0.5)
    figure.savefig(path, dpi=90)
