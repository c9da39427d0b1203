"""Parquet and GeoParquet, through Arrow."""

from __future__ import annotations

import json
from contextlib import ExitStack
from pathlib import Path

import pyarrow.parquet as pq
import pyproj

from ...columns.table import BATCH_ROWS, Notify, Table
from ...errors import FileError
from .batches import explaining_faults, rows_of


def read_parquet(path: Path, label: str, stack: ExitStack, notify: Notify) -> Table:
    with explaining_faults(label):
        file = pq.ParquetFile(stack.enter_context(path.open("rb")))
        geo = json.loads((file.schema_arrow.metadata or {}).get(b"geo", b"{}"))
        geometry = geo.get("primary_column")
        about = geo["columns"][geometry] if geometry else {}
        if about.get("encoding", "WKB") != "WKB":
            raise FileError(f"{label} stores its geometry as {about['encoding']}. Save it with WKB geometry")
        kinds = about.get("geometry_types", [])
        crs = about.get("crs", "OGC:CRS84") if geometry else None  # GeoParquet's default
        fields = {place: field for place, field in enumerate(file.schema_arrow) if field.name != geometry}
        batches = (
            (list(map(batch.column, fields)), batch.column(geometry) if geometry else None)
            for batch in file.iter_batches(BATCH_ROWS)
        )
        return Table(
            [field.name for field in fields.values()],
            [field.type for field in fields.values()],
            rows_of(batches, label, notify, file.metadata.num_rows),
            file.metadata.num_rows,
            crs=crs and pyproj.CRS.from_user_input(crs),
            geometry_type=geometry and (kinds[0] if len(kinds) == 1 else "Unknown"),
        )
