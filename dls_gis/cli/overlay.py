"""`dls-gis overlay`"""

from __future__ import annotations

from typing import Any

import click

from . import options, table_job


@click.command("overlay")
@table_job.source
@table_job.output
@click.option(
    "--level", type=options.level_choice, default="quarter", show_default=True, help="The parcels to list."
)
@options.model
@click.option("--crs", metavar="CRS", help="Coordinate system of the output.  [default: the input's]")
@table_job.from_crs
@table_job.layer
@options.overwrite
@table_job.strict
@table_job.strict_review
def command(**given: Any) -> None:
    """List the parcels that lines or polygons cross.

    IN is a GIS layer. Each row of OUT is the part of one feature in one parcel, with its true length or area.
    A line's parcels come in order along it. What lies on road allowances is in no row.

    OUT is in any format that convert writes, or is - to print CSV.

    \b
      dls-gis overlay pipeline.geojson -o crossings.xlsx
      dls-gis overlay leases.shp --level lsd -o leases.gpkg
    """
    from ..files.convert import checked_settings
    from ..files.overlay import overlay_table

    settings = checked_settings(given)
    table_job.run(lambda table, notify: overlay_table(table, settings, notify), given)
