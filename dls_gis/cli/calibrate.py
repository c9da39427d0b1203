"""`dls-gis calibrate`"""

from __future__ import annotations

import os

import click

from ..columns.headings import PART_ROLES
from . import options


@click.command()
@click.argument("source", metavar="FILE")
@click.option("-o", "--output", required=True, metavar="MODEL", help="The model file to write.")
@click.option("--column", metavar="NAME", help="The column of descriptions.")
@click.option(
    "--part", "parts", multiple=True, metavar="PART=NAME", help=f"A column of {', '.join(PART_ROLES)}."
)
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

    FILE holds section, quarter or LSD polygons, or points at labelled corners: a province's own file
    needs no option. River lots in it are kept. The model follows it, and
    fades into the shipped model within six miles of it.
    """
    columns = _columns(parts, given)
    if output == "-" or output.strip().lower() in ("ground", "1908"):
        raise click.BadParameter("name a file, such as mine.dlsmodel", param_hint="-o")

    from ..calibration.model import calibrate
    from ..calibration.reading import Choices, read_survey
    from ..files.read.survey import survey_layers
    from ..frames.crs import reference_for
    from ..ground.model import shipped
    from ..saving.safe import check_target, replacing

    check_target(output, overwrite=overwrite, inputs=[source])
    layers = survey_layers(source, given["layer"], given["sheet"], given["encoding"], columns.values(), _tell)
    choices = Choices(columns, given["meridian"], given["from_crs"])
    survey = read_survey(source, layers, choices, lambda crs: reference_for(crs, shipped()), _tell)
    result = calibrate(survey, credit or f"Calibrated to {os.path.basename(source)}.", _tell)
    with replacing(output, overwrite=overwrite, inputs=[source]) as path:
        path.write_bytes(result.content)
    click.echo("\n".join(result.report()))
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
        if role.strip().lower() not in PART_ROLES or not name:
            raise click.BadParameter(
                f"write it like section=SEC. Parts are {', '.join(PART_ROLES)}", param_hint="--part"
            )
        columns[role.strip().lower()] = name
    return columns


def _tell(message: str) -> None:
    click.echo(message, err=True)
