"""Writing a table to CSV, xlsx or a GIS format. Users' text stays text, never a formula."""

from __future__ import annotations

import codecs
import sys
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path

from ...columns.table import Notify, Table
from ...errors import FileError
from ...layers import styles
from ...saving.geopackage import table_name
from ...saving.safe import PathLike, check_target, replacing
from ..cells import once
from ..formats import GEOPACKAGE, TABLE_FORMATS, format_of
from . import gis
from .delimited import write_csv
from .table_layer import table_layer

STANDARD_OUTPUT = "-"
_DELIMITERS = {".csv": ",", ".tsv": "\t", ".txt": "\t"}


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
    notify = once(notify)
    if output == STANDARD_OUTPUT:
        try:
            # As bytes, since the encoding of sys.stdout on Windows may lack the user's letters.
            write_csv(sys.stdout.buffer, table, ",", notify)
            sys.stdout.buffer.flush()
        except BrokenPipeError:
            raise
        except OSError as error:
            raise FileError(f"Cannot write to standard output: {error.strerror}") from None
    elif holds_geometry(output):
        layers = [table_layer(_layer_name(output), table, format_of(output), notify)]
        layers += [replace(layer, name=f"{layers[0].name}_{layer.name}") for layer in table.beside]
        style = partial(styles.store_for_results, layer=layers[0].name, geometry_type=layers[0].geometry_type)
        gis.write_layers(
            output,
            layers,
            overwrite=overwrite,
            inputs=inputs,
            metadata=table.metadata,
            notify=notify,
            are_named_as_files=True,
            finish=style if "dls_review" in table.names else None,
        )
    else:
        with replacing(output, overwrite=overwrite, inputs=inputs) as temporary:
            if temporary.suffix == ".xlsx":
                from .workbook import write_xlsx

                write_xlsx(temporary, table, notify)
            else:
                with open(temporary, "wb") as file:
                    # Without the mark, Excel takes UTF-8 for the system's code page.
                    file.write(codecs.BOM_UTF8 if table.is_from_excel else b"")
                    write_csv(file, table, _DELIMITERS[temporary.suffix], notify)


def _layer_name(output: PathLike) -> str:
    name = Path(output).stem
    return table_name(name) if format_of(output) is GEOPACKAGE else name
