"""Refit the shipped tables, print the figures of docs/accuracy.md, and draw its pictures."""

from __future__ import annotations

from pathlib import Path

import click

from dls_gis.datums.nad27 import TABLE_PATH
from dls_gis.ground.borders import TABLE_PATH as BORDERS_PATH
from dls_gis.ground.model import GROUND_PATH, Fitted
from dls_gis.saving.safe import replacing

from . import accuracy, borders, nad27, report, trials
from .fitting import Data, Result

ROOT = Path(__file__).resolve().parents[2]
CREDITS = (
    "Fitted to the Alberta Township System v4.1 (Government of Alberta), as reduced in "
    "TNT-RVR/TNT-Operations. Contains information licensed under the Open Government Licence - Alberta.",
    "Fitted to municipal boundaries from Who's On First and Quattroshapes (CC BY; Natural Resources Canada, "
    "Statistics Canada, BC Stats).",
    "Fitted to municipal boundaries from the BC Data Catalogue. "
    "Contains information licensed under the Open Government Licence - British Columbia.",
    "Fitted to quarter sections from the Province of Manitoba's open data, "
    "through jayschellenberg/mb-parcel-data and ropensci/mbquartR.",
)


@click.command(help=__doc__)
@click.option(
    "--data",
    "folder",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    default=ROOT.parent / "shared" / "ground",
    help="The folder of reference data.  [default: ../shared/ground]",
)
def main(folder: Path) -> None:
    Path(TABLE_PATH).write_bytes(nad27.fit(folder))
    Path(BORDERS_PATH).write_bytes(borders.fit(folder))
    data = Data.read(folder)
    click.echo("Fitting to everything, then six times more with blocks held out", err=True)
    whole = Result(data)
    held_out = trials.run(data, whole)
    rule = accuracy.Rule(held_out)
    accuracy_m, theoretical = accuracy.by_township(data, whole, accuracy.signs_of_error(whole), rule)
    table = whole.table()._replace(accuracy_m=accuracy_m, theoretical=theoretical, credits=CREDITS)
    content = table._replace(closings=accuracy.telling_closings(table.closings, accuracy_m)).pack()
    with replacing(GROUND_PATH, overwrite=True) as path:
        path.write_bytes(content)

    model = Fitted("ground", content)
    sections = report.real_sections(folder, model)
    click.echo(
        f"{len(content):,} bytes; {len(whole.followed):,} of {len(data.edges.lon):,} edges follow the survey"
    )
    click.echo(report.figures(folder, held_out, rule, sections))
    click.echo(report.facilities(folder, model))
    report.accuracy_map(model, ROOT / "docs" / "images" / "accuracy.png")
    report.residual_map(held_out, sections, ROOT / "docs" / "images" / "residuals.png")


if __name__ == "__main__":
    main()
