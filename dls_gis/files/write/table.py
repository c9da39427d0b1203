"""Writing a table to CSV, xlsx or a GIS format. Users' text stays text, never a formula."""

from __future__ import annotations

import csv
import datetime
import io
import re
import sys
from collections.abc import Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import Any, BinaryIO

import pyarrow as pa

from ...columns.joining import distinct_names, tell_of_renaming
from ...columns.table import Notify, Rows, Table, cell_text
from ...errors import FileError
from ...frames.arrow import ARROW_TYPES
from ...layers import styles
from ...saving.safe import PathLike, check_target, replacing
from ..formats import TABLE_FORMATS, format_of
from . import gis
from .layer import GEOMETRY, Layer

STANDARD_OUTPUT = "-"
_DELIMITERS = {".csv": ",", ".tsv": "\t", ".txt": "\t"}
# What a spreadsheet would take for a formula. A signed number or a lone dash is none.
_FORMULA = re.compile(r"\s*(?:[=@]|[-+](?![0-9., ]*(?:[eE][-+]?[0-9]+)?\s*\Z|-*\s*\Z))")
_MAY_BE_FORMULA = re.compile(r"\0\s*[-+=@]")


def holds_geometry(output: PathLike) -> bool:
    return output != STANDARD_OUTPUT and format_of(output, TABLE_FORMATS).systems is not None


def check_output(output: PathLike, *, overwrite: bool, inputs: Iterable[PathLike]) -> None:
    """Refuse an output that could not be written, before the input is read."""
    if output == STANDARD_OUTPUT:
        return
    format_of(output, TABLE_FORMATS)
    check_target(output, overwrite=overwrite, inputs=inputs, layers=[_layer_name(output)])


def write_table(
    output: PathLike,
    table: Table,
    *,
    overwrite: bool,
    inputs: Iterable[PathLike],
    notify: Notify,
) -> None:
    """Write the format that the extension names, or CSV to standard output for `-`."""
    if output == STANDARD_OUTPUT:
        try:
            # As bytes, since the encoding of sys.stdout on Windows may lack the user's letters.
            _write_csv(sys.stdout.buffer, table, ",")
            sys.stdout.buffer.flush()
        except BrokenPipeError:
            raise
        except OSError as error:
            raise FileError(f"Cannot write to standard output: {error.strerror}") from None
    elif holds_geometry(output):
        layers = [_as_layer(_layer_name(output), table, notify)]
        style = partial(styles.store_for_results, layer=layers[0].name, geometry_type=layers[0].geometry_type)
        gis.write_layers(
            output,
            layers,
            overwrite=overwrite,
            inputs=inputs,
            metadata=table.metadata,
            notify=notify,
            finish=style if "dls_review" in table.names else None,
        )
    else:
        with replacing(output, overwrite=overwrite, inputs=inputs) as temporary:
            if temporary.suffix == ".xlsx":
                from .workbook import write_xlsx

                write_xlsx(temporary, table, notify)
            else:
                with open(temporary, "wb") as file:
                    _write_csv(file, table, _DELIMITERS[temporary.suffix])


def _layer_name(output: PathLike) -> str:
    name = Path(output).stem
    # A GeoPackage keeps these beginnings for its own tables.
    return f"layer_{name}" if re.match(r"gpkg|sqlite_|rtree_|layer_styles$|\W", name, re.IGNORECASE) else name


def _write_csv(stream: BinaryIO, table: Table, delimiter: str) -> None:
    def write(columns: Sequence[Sequence[Any]]) -> None:
        texts = [_csv_cells(column) for column in columns]
        # The csv module quotes only the line ending that it writes, and a bare return also ends a row.
        has_return = any("\r" in "".join(column) for column in texts)
        quoting: Any = csv.QUOTE_ALL if has_return else csv.QUOTE_MINIMAL
        piece = io.StringIO()
        csv.writer(piece, delimiter=delimiter, lineterminator="\n", quoting=quoting).writerows(zip(*texts))
        stream.write(piece.getvalue().encode())

    write([[name] for name in table.names])
    for rows in table.batches:
        write(rows.columns)


def _csv_cells(cells: Sequence[Any]) -> Sequence[str]:
    kinds = set(map(type, cells))
    if kinds <= {float, type(None)}:
        return ["" if cell is None or cell != cell else repr(cell) for cell in cells]
    texts = cells if kinds == {str} else [cell_text(cell) or "" for cell in cells]
    if _MAY_BE_FORMULA.search("\0" + "\0".join(texts)):
        return [f"'{text}" if _FORMULA.match(text) else text for text in texts]
    return texts


def _as_layer(name: str, table: Table, notify: Notify) -> Layer:
    import shapely

    names = distinct_names(table.names, reserved=[GEOMETRY])
    tell_of_renaming(table.names, names, notify)
    types = [ARROW_TYPES.get(kind, kind) for kind in table.types]
    schema = pa.schema([*zip(names, types), (GEOMETRY, pa.binary())])

    def batch(rows: Rows) -> pa.RecordBatch:
        shapes = pa.array(shapely.to_wkb(rows.shapes, flavor="iso"), pa.binary())
        return pa.RecordBatch.from_arrays([*map(_typed, rows.columns, types), shapes], schema=schema)

    return Layer(name, table.geometry_type or "Unknown", table.crs, schema, map(batch, table.batches), True)


def _typed(cells: Sequence[Any], kind: pa.DataType) -> pa.Array:
    """A workbook's column may mix text with other values, and dates with times."""
    if kind == pa.string() and not set(map(type, cells)) <= {str, type(None)}:
        cells = [cell_text(cell) for cell in cells]
    elif pa.types.is_timestamp(kind):
        midnight = datetime.time()
        cells = [datetime.datetime.combine(c, midnight) if type(c) is datetime.date else c for c in cells]
    return pa.array(cells, kind, from_pandas=True)
