"""Time `dls-gis calibrate` on made-up files with the layouts and sizes of the provinces' own.

Their ground is the shipped model's, with every mile moved at random.
"""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import click
import geopandas
import numpy as np
import pandas as pd
import shapely
from scipy import ndimage

import dls_gis
from dls_gis.geodesy.spheroid import Floats

QUARTERS = ("SE", "SW", "NW", "NE")
# By file: its meridians, its last township and range, and how far its posts stray in metres
FILES = {
    "alberta.shp": (("W4", "W5"), 126, 28, 4.0),
    "ATS_V4_1.SEQ": (("W4", "W5", "W6"), 126, 26, 4.0),
    "manitoba.csv": (("E1", "W1"), 126, 29, 15.0),
    "saskatchewan.gpkg": (("W2", "W3"), 126, 29, 7.0),
}


def write(path: Path) -> int:
    """Gives the number of rows."""
    meridians, townships, ranges, stray_m = FILES[path.name]
    is_posts = path.suffix == ".SEQ"
    numbers = [meridians, range(1, townships + 1), range(1, ranges + 1), range(1, 37)]
    rows = pd.MultiIndex.from_product([*numbers, ["NE"] if is_posts else QUARTERS], names=list("mtrsq"))
    texts = [f"{q}-{s}-{t}-{r}-{m}" for m, t, r, s, q in rows]
    found = dls_gis.geocode(texts, "polygon")
    exists = (found["dls_status"] == "ok").to_numpy()
    shapes = shapely.transform(found.geometry.to_numpy()[exists], lambda xy: _moved(xy, stray_m))
    m, t, r, s, q = (rows.get_level_values(name)[exists] for name in "mtrsq")
    if is_posts:
        xy, shape = shapely.get_coordinates(shapes, return_index=True)
        with path.open("w") as file:
            for post, way in (("NE", (0.6, 1)), ("N4", (-0.6, 1)), ("E4", (0.6, -1))):
                corners = xy[pd.Series(xy @ way).groupby(shape).idxmax()]
                for row in zip(m.str[1], r, t, s, corners[:, 1], -corners[:, 0]):
                    file.write(
                        "{}{:02}{:03}{:02}{post}{:.8f}{:.8f}".format(*row, post=post).ljust(108) + "\n"
                    )
        return 3 * len(shapes)
    frame = geopandas.GeoDataFrame(geometry=shapes, crs=4269)
    if path.suffix == ".csv":
        west, south, east, north = frame.to_crs(3857).bounds.to_numpy().T
        columns = {
            "LEGAL_DESC": [f"{a}-{b}-{c}-{d}{e}" for a, b, c, d, e in zip(q, s, t, r, m)],
            "TYPE": "Quarter",
        }
        pd.DataFrame({**columns, "x": (west + east) / 2, "y": (south + north) / 2}).round(2).to_csv(
            path, index=False
        )
    elif path.suffix == ".shp":
        frame.assign(M=m.str[1].astype(int), RGE=r, TWP=t, SEC=s, QS=q, RA="").to_crs(3400).to_file(path)
    else:
        sect, twp, rge = (each.astype(str).str.zfill(width) for each, width in ((s, 2), (t, 3), (r, 2)))
        frame.assign(QSECT=q, PSECT=sect, PTWP=twp, PRGE=rge, PMER=m.str[1]).to_file(path)
    return len(frame)


def _moved(xy: Floats, stray_m: float) -> Floats:
    miles = ((xy - [-125, 48]) / [0.025, 0.0145]).T
    strays = np.random.default_rng(0).normal(0, stray_m, (2, 1500, 1000))
    metres = np.array([ndimage.map_coordinates(each, miles, order=1) for each in strays]).T
    return np.asarray(xy + metres / [65_000, 111_250])


@click.command(help=__doc__)
@click.argument("names", nargs=-1, type=click.Choice(list(FILES)))
@click.option(
    "--keep", type=click.Path(file_okay=False, path_type=Path), help="A folder to keep the files in."
)
def main(names: tuple[str, ...], keep: Path | None) -> None:
    with tempfile.TemporaryDirectory() as folder:
        for name in names or FILES:
            path = (keep or Path(folder)) / name
            if not path.exists():
                # In a process of its own, or the command would inherit its peak memory.
                with ProcessPoolExecutor(1, get_context("spawn")) as pool:
                    click.echo(f"{name}: {pool.submit(write, path).result():,} rows")
            command = ["-m", "dls_gis", "calibrate", str(path), "-o", f"{path}.dlsmodel", "--overwrite"]
            _, status, used = os.wait4(subprocess.Popen([sys.executable, *command]).pid, 0)
            if status:
                raise click.ClickException(f"{name} was not calibrated")
            click.echo(
                f"{name}: {used.ru_utime + used.ru_stime:.0f} s of CPU, {used.ru_maxrss / 1e6:.2f} GB\n"
            )


if __name__ == "__main__":
    main()
