"""`dls-gis calibrate`"""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

import click

from . import options

if TYPE_CHECKING:
    from ..calibration.model import Calibration

_PARTS = ("quarter", "lsd", "section", "township", "range", "meridian")


@click.command()
@click.argument("source", metavar="FILE")
@click.option("-o", "--output", required=True, metavar="MODEL", help="The model file to write.")
@click.option("--column", metavar="NAME", help="The column of descriptions.")
@click.option("--part", "parts", multiple=True, metavar="PART=NAME", help=f"A column of {', '.join(_PARTS)}.")
@click.option("--corner", metavar="NAME", help="The column that says which corner a point marks.")
@click.option("--lat", metavar="NAME", help="The column of latitudes.")
@click.option("--lon", metavar="NAME", help="The column of longitudes.")
@click.option("--x", metavar="NAME", help="The column of eastings.")
@click.option("--y", metavar="NAME", help="The column of northings.")
@click.option("--from-crs", metavar="CRS", help="The file's coordinate system, if it does not say.")
@click.option("--layer", metavar="NAME", help="The layer to read.  [default: all that are labelled]")
@click.option("--sheet", metavar="NAME", help="The sheet of a workbook.")
@click.option("--encoding", metavar="NAME", help="The encoding of a text file.")
@click.option("--credit", metavar="TEXT", help="The data's credit, which exported files will carry.")
@options.meridian
@options.overwrite
def command(
    source: str, output: str, parts: tuple[str, ...], credit: str | None, overwrite: bool, **given: str | None
) -> None:
    """Fit a model to your own survey data, for --model.

    FILE holds section, quarter or LSD polygons, or points at labelled corners. The model follows it, and
    fades into the shipped model within six miles of it.
    """
    columns = _columns(parts, given)
    if output == "-" or output.strip().lower() in ("ground", "1908"):
        raise click.BadParameter("name a file, such as mine.dlsmodel", param_hint="-o")

    from ..calibration.model import calibrate
    from ..files.read.survey import Choices, read_survey
    from ..saving.safe import check_target, replacing

    check_target(output, overwrite=overwrite, inputs=[source])
    survey, unread = read_survey(source, Choices(columns, **given), _tell)
    result = calibrate(survey, credit or f"Calibrated to {os.path.basename(source)}.", _tell, unread)
    with replacing(output, overwrite=overwrite, inputs=[source]) as path:
        path.write_bytes(result.content)
    _report(result)
    _tell(f"Wrote {output}. Use it with --model {output}")


def _columns(parts: tuple[str, ...], given: dict[str, str | None]) -> dict[str, str]:
    """Take the options that name columns out of `given`, by role."""
    named = {role: given.pop(role) for role in ("corner", "lat", "lon", "x", "y")}
    columns = {role: name for role, name in {"description": given.pop("column"), **named}.items() if name}
    if parts and "description" in columns:
        raise click.UsageError("Give --column or --part, not both")
    if columns.keys() & {"lat", "lon", "x", "y"} not in (set(), {"lat", "lon"}, {"x", "y"}):
        raise click.UsageError("Give --lat with --lon, or --x with --y")
    for part in parts:
        role, _, name = part.partition("=")
        if role.strip().lower() not in _PARTS or not name:
            raise click.BadParameter(
                f"write it like section=SEC. Parts are {', '.join(_PARTS)}", param_hint="--part"
            )
        columns[role.strip().lower()] = name
    return columns


def _report(result: Calibration) -> None:
    import numpy as np

    from ..calibration.control import CENTRE

    control = result.control
    shapes, townships = (len(np.unique(values)) for values in (control.row, control.township))
    click.echo(
        f"Fitted to {shapes:,} shape{'s' * (shapes != 1)} in {townships:,} township{'s' * (townships != 1)}"
    )
    for reason, count in result.left_out.most_common():
        click.echo(f"Left out: {count:,} {reason}")
    click.echo(f"\n{'Residuals, m':<26}{'count':>9}{'median':>9}{'95%':>9}{'worst':>9}")
    for spot, rows in (("centres", control.spot == CENTRE), ("corners", control.spot != CENTRE)):
        for model, misses in (("shipped model", result.before_m), ("this model", result.after_m)):
            if rows.any():
                figures = "".join(f"{value:>9.2f}" for value in np.percentile(misses[rows], [50, 95, 100]))
                click.echo(f"{f'{spot}, {model}':<26}{rows.sum():>9,}{figures}")
    click.echo(f"The worst is at {result.worst}")


def _tell(message: str) -> None:
    click.echo(message, err=True)
