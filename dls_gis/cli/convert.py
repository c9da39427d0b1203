"""`dls-gis convert`"""

from __future__ import annotations

from typing import Any

import click

from ..legal.parcel import FORMS
from . import naming, options, table_job


@click.command("convert")
@table_job.source
@table_job.output
@click.option(
    "--column", metavar="NAME", help="The column of descriptions, coordinate pairs, map links or UTM."
)
@naming.parts_and_points
@table_job.from_crs
@options.meridian
@options.kinds
@click.option(
    "--geometry",
    type=click.Choice(["point", "polygon"], case_sensitive=False),
    help="The shape to write.  [default: a point, or the layer's own]",
)
@click.option("--level", type=options.level_choice, help="The parcel to name at a point.  [default: lsd]")
@click.option("--explode", is_flag=True, help="Give each parcel of a description its own row.")
@click.option(
    "--form", type=click.Choice(FORMS), default="canonical", show_default=True, help="How to write dls_legal."
)
@click.option(
    "--with",
    "extras",
    multiple=True,
    metavar="A,B",
    help="Further columns: all, or any of parts (for sorting), acres, province and link (to a map).",
)
@options.model
@options.crs
@table_job.sheet
@table_job.layer
@table_job.encoding
@options.overwrite
@table_job.strict
@table_job.strict_review
def command(**given: Any) -> None:
    """Add positions to descriptions, or descriptions to positions.

    IN is a CSV file, a list, a workbook, a GIS layer, or - for standard input. Its columns are kept, and the
    dls_ columns added. The columns to read are found by name and content, and you are asked if in doubt.

    OUT ends in .csv, .tsv, .xlsx, .gpkg, .shp, .geojson, .fgb, .parquet, .kml, .kmz or .gpx, or is - for CSV.

    \b
      dls-gis convert parcels.csv -o parcels.gpkg --geometry polygon
      dls-gis convert wells.xlsx --column UWI -o wells.kml
      dls-gis convert parcels.csv -o parcels.xlsx --with parts,acres,link
      dls-gis convert points.csv --level quarter -o -
    """
    columns = _named_columns(given)
    if given["source"].lower().endswith((".csv", ".tsv", ".txt")):  # Parquet's nanoseconds need pandas.
        options.spare_pandas()

    from ..columns.finding import Hints
    from ..files.convert import checked_settings, convert_table
    from ..files.write.table import holds_geometry

    settings = checked_settings(given)
    for_descriptions = bool(given["meridian"] or given["explode"])
    for_points = bool(given["level"] or given["from_crs"])
    hints = Hints(
        columns,
        given["from_geometry"],
        bool(settings.given and settings.given.is_projected),
        for_descriptions if for_descriptions != for_points else None,
        given["ignore"],
    )
    writing = {
        "geometry": given["geometry"],
        "form": given["form"],
        "with_shapes": holds_geometry(given["output"]),
    }
    table_job.run(
        lambda table, notify: convert_table(table, hints, settings, notify=notify, **writing),
        given,
        **naming.how_to_read(given, columns),
    )


def _named_columns(given: dict[str, Any]) -> dict[str, str]:
    """The columns that the options name, by role."""
    ways = [naming.description_columns(given), *naming.point_columns(given)]
    if sum(map(bool, ways)) + given["from_geometry"] > 1:
        raise click.UsageError(
            "Give only one of --column, --part, --lat and --lon, --x and --y, or --from-geometry"
        )
    return {role: name for way in ways for role, name in way.items()}
