"""`dls-gis plan`"""

from __future__ import annotations

from pathlib import Path

import click

from ..errors import FileError
from . import options


@click.command("plan")
@click.argument("words", metavar="TEXT", nargs=-1, required=True)
@click.option("-o", "--output", required=True, metavar="OUT.svg", help="The file to write, or - to print it.")
@click.option("--units", default="chains", show_default=True, metavar="UNIT", help="chains or metres.")
@options.model
@options.meridian
@options.overwrite
def command(
    words: tuple[str, ...], output: str, units: str, model: str, meridian: str | None, overwrite: bool
) -> None:
    """Draw a printable township plan.

    The plan fits a letter page at an inch to the mile, with the parcel marked. Open it in a web browser to
    print it.

    \b
      dls-gis plan NE-16-23-17-W4 -o plan.svg
      dls-gis plan "Twp 22 Rge 17 W4M" --units metres -o township.svg
    """
    from ..desk.plan import plan_svg
    from ..frames.places import locate
    from ..saving.safe import replacing

    if output != "-" and Path(output).suffix.lower() != ".svg":
        raise FileError(
            f"A plan is an SVG file, so {output} must end in .svg. A web browser prints it to PDF"
        )
    here = locate(" ".join(words), model, meridian=meridian, kinds="all")
    drawing = plan_svg(here, units) + "\n"
    for note in here.notes:
        click.echo(note, err=True)
    if output == "-":
        click.echo(drawing, nl=False)
        return
    with replacing(output, overwrite=overwrite) as temporary:
        temporary.write_text(drawing, encoding="utf-8")
    click.echo(f"Wrote {output}", err=True)
