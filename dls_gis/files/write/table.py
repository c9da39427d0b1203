"""Writing a table to CSV, xlsx or a GIS format. Users' text stays text, never a formula."""

from __future__ import annotations

import codecs
import csv
import io
import re
import sys
from collections.abc import Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import Any, BinaryIO

from ...columns.table import Notify, Table, cell_text
from ...errors import FileError
from ...layers import styles
from ...saving.geopackage import table_name
from ...saving.safe import PathLike, check_target, replacing
from ..cells import once
from ..formats import GEOPACKAGE, TABLE_FORMATS, format_of
from . import gis
from .table_layer import table_layer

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
    notify = once(notify)
    if output == STANDARD_OUTPUT:
        try:
            # As bytes, since the encoding of sys.stdout on Windows may lack the user's letters.
            _write_csv(sys.stdout.buffer, table, ",", notify)
            sys.stdout.buffer.flush()
        except BrokenPipeError:
            raise
        except OSError as error:
            raise FileError(f"Cannot write to standard output: {error.strerror}") from None
    elif holds_geometry(output):
        layers = [table_layer(_layer_name(output), table, format_of(output), notify)]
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
                    # Without the mark, Excel takes UTF-8 for the system's code page.
                    file.write(codecs.BOM_UTF8 if table.is_from_excel else b"")
                    _write_csv(file, table, _DELIMITERS[temporary.suffix], notify)


def _layer_name(output: PathLike) -> str:
    name = Path(output).stem
    return table_name(name) if format_of(output) is GEOPACKAGE else name


def _write_csv(stream: BinaryIO, table: Table, delimiter: str, notify: Notify) -> None:
    def write(columns: Sequence[Sequence[Any]]) -> None:
        texts = [_csv_cells(column, notify) for column in columns]
        # The csv module quotes only the line ending that it writes, and a bare return also ends a row.
        has_return = any("\r" in "".join(column) for column in texts)
        quoting: Any = csv.QUOTE_ALL if has_return else csv.QUOTE_MINIMAL
        piece = io.StringIO()
        csv.writer(piece, delimiter=delimiter, lineterminator="\n", quoting=quoting).writerows(zip(*texts))
        stream.write(piece.getvalue().encode())

    write([[name] for name in table.names])
    for rows in table.batches:
        write(rows.columns)


def _csv_cells(cells: Sequence[Any], notify: Notify) -> Sequence[str]:
    kinds = set(map(type, cells))
    if kinds <= {float, type(None)}:
        return ["" if cell is None or cell != cell else repr(cell) for cell in cells]
    texts = cells if kinds == {str} else [cell_text(cell) or "" for cell in cells]
    if _MAY_BE_FORMULA.search("\0" + "\0".join(texts)) and any(map(_FORMULA.match, texts)):
        notify("Text that a spreadsheet would run as a formula has a ' put before it.")
        return [f"'{text}" if _FORMULA.match(text) else text for text in texts]
    return texts
