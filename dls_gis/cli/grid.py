"""`dls-gis grid`"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from ..errors import FileError
from . import options
from .table_job import plain_warnings, tell


@click.command("grid")
@click.option("--meridian", metavar="W4", help="The meridian, or several: W1,W2,W3.")
@click.option("--township", metavar="21-24", help="Townships: a number, a run or a list.  [default: all]")
@click.option("--range", "ranges", metavar="16-18", help="Ranges, likewise.  [default: all]")
@click.option("--bbox", metavar="W,S,E,N", help="Or a box, in degrees of longitude and latitude.")
@click.option("--mask", type=click.Path(), metavar="FILE", help="Or the shapes of a GIS file.")
@click.option("--mask-layer", metavar="NAME", help="The mask's layer, if the file has several.")
@click.option(
    "-o", "--output", type=click.Path(path_type=Path), required=True, metavar="OUT", help="The file to write."
)
@click.option(
    "--layers",
    metavar="A,B",
    help="all, or any of townships, sections, quarters, lsds, road_allowances, corners, lines, jogs. "
    "nts_units, British Columbia's petroleum grid, comes only by name.  [default: all but lsds]",
)
@options.model
@options.crs
@options.overwrite
@click.option(
    "--engine", type=click.Choice(["pyogrio", "fiona"]), default="pyogrio", help="The library that writes."
)
def command(
    meridian: str | None,
    township: str | None,
    ranges: str | None,
    bbox: str | None,
    mask: str | None,
    mask_layer: str | None,
    output: Path,
    **export: Any,
) -> None:
    """Export a township grid.

    A GeoPackage (.gpkg) opens in QGIS as a styled map. The extension also chooses .shp, .geojson, .fgb,
    .parquet or .kml; a format that holds one layer gets a file for each.

    For other programs: .kmz (Google Earth and phones), .dxf (CAD), .gdb (ArcGIS) and .pmtiles (web maps).

    \b
      dls-gis grid --meridian W4 --township 21-24 --range 16-18 -o grid.gpkg
      dls-gis grid --bbox -112.5,50.8,-112.1,51.1 --layers lsds -o lsds.shp
    """
    if sum(choice is not None for choice in (meridian, bbox, mask)) != 1 or (
        meridian is None and (township or ranges)
    ):
        raise click.UsageError(
            "Choose the area by --meridian (with any --township and --range), --bbox or --mask"
        )
    if mask is None:
        options.spare_pandas()
    from ..files.grid_export import export_grid
    from ..frames.crs import reference_for
    from ..ground.model import load
    from ..layers.schema import layer_names
    from ..saving.safe import check_target

    if mask:
        check_target(output, overwrite=True, inputs=[mask])
        export["mask"] = _read_mask(mask, mask_layer)
    with plain_warnings(), _progress(layer_names(export["layers"])) as progress:
        paths = export_grid(
            output,
            meridian=meridian.split(",") if meridian else meridian,
            townships=township,
            ranges=ranges,
            bbox=None if bbox is None else bbox.split(","),  # type: ignore[arg-type]
            progress=progress,
            **export,
        )
    if note := reference_for(export["crs"], load(export["model"])).note:
        click.echo(f"{note}.", err=True)
    click.echo(f"Wrote {', '.join(map(str, paths))}", err=True)


def _read_mask(path: str, layer: str | None) -> Any:
    import geopandas as gpd

    from ..files.read.opening import open_table

    try:
        with open_table(path, layer=layer, notify=tell) as table:
            if table.geometry_type is None:
                raise FileError(f"{path} has no shapes: a mask is a GIS file, such as a GeoPackage")
            shapes = gpd.GeoSeries([shape for rows in table.batches for shape in rows.shapes], crs=table.crs)
    except FileError as error:
        raise FileError(str(error).replace("--layer", "--mask-layer")) from None
    if missing := int(shapes.isna().sum()):
        tell(f"Features of the mask with no shape that can be read: {missing:,} of {len(shapes):,}.")
    return shapes


@contextmanager
def _progress(layers: list[str]) -> Iterator[Callable[[str, float], None] | None]:
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bars:
        tasks = {layer: bars.add_task(layer, total=1) for layer in layers}
        yield lambda layer, done: bars.update(tasks[layer], completed=done)
