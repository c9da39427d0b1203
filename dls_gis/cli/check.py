"""`dls-gis check`"""

from __future__ import annotations

from typing import Any

import click

from . import naming, options, table_job


@click.command("check")
@table_job.source
@table_job.output
@click.option("--column", metavar="NAME", help="The column of descriptions.")
@click.option("--pair", metavar="NAME", help="The column of coordinate pairs, or of WKT.")
@naming.parts_and_points
@table_job.from_crs
@options.meridian
@options.model
@table_job.sheet
@table_job.layer
@table_job.encoding
@options.overwrite
@table_job.strict
@table_job.strict_review
def command(**given: Any) -> None:
    """Find where descriptions and positions disagree, and why.

    IN is a table or a layer that gives each place both ways. Its values are kept as they are. After the dls_
    columns of the description come dls_off_m, the distance from the position to the parcel; dls_at, the
    parcel at the position; and dls_cause, the one slip that would explain the gap. dls_note has the mended
    value.

    OUT is as for convert. A GIS file has your points, and a layer of lines from each stray one to its parcel.

    \b
      dls-gis check wells.csv -o checked.xlsx
      dls-gis check sites.shp --column LEGAL -o checked.gpkg
    """
    positions = naming.point_columns(given) + [{"pair": given["pair"]}] * (given["pair"] is not None)
    if len(positions) + given["from_geometry"] > 1:
        raise click.UsageError("Give only one of --lat and --lon, --x and --y, --pair, or --from-geometry")
    columns = {**naming.description_columns(given), **(positions[0] if positions else {})}

    from ..columns.finding import Hints
    from ..files.check import check_table
    from ..files.convert import checked_settings
    from ..files.write.table import holds_geometry

    settings = checked_settings({**given, "crs": None, "level": None})
    is_projected = bool(settings.given and settings.given.is_projected)
    hints = Hints(columns, given["from_geometry"], is_projected, None, given["ignore"])
    with_shapes = holds_geometry(given["output"])
    table_job.run(
        lambda table, notify: check_table(table, hints, settings, with_shapes=with_shapes, notify=notify),
        given,
        **naming.how_to_read(given, columns),
    )
