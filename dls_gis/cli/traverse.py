"""`dls-gis traverse`"""

from __future__ import annotations

from dataclasses import fields, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ..errors import FileError
from . import options, report

if TYPE_CHECKING:
    from ..frames.traverse import Traverse

_tell = partial(click.echo, err=True)


@click.command("traverse")
@click.argument("calls", metavar="CALLS", type=click.Path(allow_dash=True))
@click.option(
    "--from", "start", required=True, metavar="START", help="A corner or quarter post, or coordinates."
)
@click.option("-o", "--output", type=click.Path(path_type=Path), metavar="OUT", help="The GIS file to write.")
@click.option(
    "--units", metavar="UNIT", help="For lengths that name none: chains, links, feet, rods or metres."
)
@click.option("--balance", is_flag=True, help="Share out the misclosure by the compass rule.")
@click.option(
    "--meridian-lon",
    type=float,
    metavar="LON",
    help="The longitude at which bearings are true.  [default: the start's]",
)
@click.option("--sheet", metavar="NAME", help="The sheet of a workbook.")
@click.option("--encoding", metavar="NAME", help="The encoding of a text file, such as cp1252.")
@options.model
@options.crs
@options.as_json
@options.overwrite
@click.option("--strict", is_flag=True, help="Exit with status 1 unless the figure is closed or balanced.")
def command(
    calls: str,
    start: str,
    output: Path | None,
    sheet: str | None,
    encoding: str | None,
    as_json: bool,
    overwrite: bool,
    strict: bool,
    **how: Any,
) -> None:
    """Turn metes and bounds into a parcel.

    CALLS is a CSV file or workbook with the columns bearing (N 45°30' E, 135.5 or W) and distance (20 ch, 5
    ch 25 lk, 660 ft, 40 rods or 201.17 m). A curve adds radius and turn (left or right), and gives its
    distance as "200 ft arc" or "200 ft chord". Courses that only lead to the point of commencement have yes
    in a column named tie.

    OUT gets the layers parcel and courses. A figure that is open, or crosses itself, gets no polygon.

    \b
      dls-gis traverse calls.csv --from "NE corner of 16-23-17-W4" -o parcel.gpkg
      dls-gis traverse calls.xlsx --from "50.96515, -112.30753" --units feet --balance --json
    """
    from ..frames.traverse import traverse

    result = traverse(_read(calls, sheet, encoding), start, **how)
    paths = _write(result, output, calls, how["model"], overwrite) if output else []
    if as_json:
        report.show_json({field.name: getattr(result, field.name) for field in fields(result) if field.repr})
    else:
        _show(result)
    for note in result.notes:
        _tell(note)
    if paths:
        _tell(f"Wrote {', '.join(map(str, paths))}")
    if strict and result.status not in ("closed", "balanced"):
        raise SystemExit(1)


def _read(calls: str, sheet: str | None, encoding: str | None) -> list[dict[str, Any]]:
    from ..columns.table import filled_width
    from ..fieldwork.call_columns import USUAL_HEADINGS
    from ..fieldwork.calls import MOST_COURSES
    from ..files.read.opening import open_table

    with open_table(calls, sheet=sheet, encoding=encoding, expected=USUAL_HEADINGS, notify=_tell) as table:
        # Spaces keep a repeated heading apart, so that it is refused rather than lost.
        names = [name + " " * table.names[:place].count(name) for place, name in enumerate(table.names)]
        rows = []
        for batch in table.batches:
            for number, *cells in zip(batch.numbers, *batch.columns):
                if table.spill is not None and filled_width(cells) > table.spill:
                    raise FileError(
                        f"Row {number} has more cells than there are headings. "
                        'If a comma splits a value, put it in quotes: "1,320 ft"'
                    )
                rows.append(dict(zip(names, cells)))
            if len(rows) > MOST_COURSES:
                break
    return rows


def _write(result: Traverse, output: Path, calls: str, model: str, overwrite: bool) -> list[Path]:
    from ..files.write.gis import frame_layer, write_layers
    from ..frames.crs import reference_for
    from ..ground.model import load
    from ..layers.schema import metadata

    # An open figure has no shape from which to tell the layer's type.
    parcel = replace(frame_layer("parcel", result.parcel), geometry_type="Polygon")
    layers = [parcel, frame_layer("courses", result.courses)]
    about = metadata(model, reference_for(result.parcel.crs, load(model)).note)
    return write_layers(output, layers, overwrite=overwrite, inputs=[calls], metadata=about, notify=_tell)


def _show(result: Traverse) -> None:
    precision = f"1 in {result.precision:,}" if result.precision else "exact"
    rows = [
        ("status", result.status),
        ("closure", f"misclosure {result.misclosure_m:,.3f} m, precision {precision}"),
        ("perimeter", f"{result.perimeter_m:,.2f} m"),
        ("area", f"{result.area_ha:,.4f} ha ({result.area_acres:,.3f} acres)" if result.area_ha else "none"),
    ]
    if result.accuracy_m is not None:
        rows.append(("accuracy", f"the start is within {result.accuracy_m:g} m (95%)"))
    report.show(f"From {result.start}", rows)
