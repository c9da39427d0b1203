"""A table as CSV or TSV, in UTF-8. Users' text stays text, never a formula."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Sequence
from typing import Any, BinaryIO

from ..columns.table import Notify, Table, cell_text

# What a spreadsheet would take for a formula. A signed number or a lone dash is none.
_FORMULA = re.compile(r"\s*(?:[=@]|[-+](?![0-9., ]*(?:[eE][-+]?[0-9]+)?\s*\Z|-*\s*\Z))")
_MAY_BE_FORMULA = re.compile(r"\0\s*[-+=@]")


def write_csv(stream: BinaryIO, table: Table, delimiter: str, notify: Notify) -> None:
    def write(columns: Sequence[Sequence[Any]]) -> None:
        texts = [csv_cells(column, notify) for column in columns]
        # The csv module quotes only the line ending that it writes, and a bare return also ends a row.
        has_return = any("\r" in "".join(column) for column in texts)
        quoting: Any = csv.QUOTE_ALL if has_return else csv.QUOTE_MINIMAL
        piece = io.StringIO()
        csv.writer(piece, delimiter=delimiter, lineterminator="\n", quoting=quoting).writerows(zip(*texts))
        stream.write(piece.getvalue().encode())

    write([[name] for name in table.names])
    for rows in table.batches:
        write(rows.columns)


def csv_cells(cells: Sequence[Any], notify: Notify) -> Sequence[str]:
    kinds = set(map(type, cells))
    if kinds <= {float, type(None)}:
        return ["" if cell is None or cell != cell else repr(cell) for cell in cells]
    texts = cells if kinds == {str} else [cell_text(cell) or "" for cell in cells]
    if _MAY_BE_FORMULA.search("\0" + "\0".join(texts)) and any(map(_FORMULA.match, texts)):
        notify("Text that a spreadsheet would run as a formula has a ' put before it.")
        return [f"'{text}" if _FORMULA.match(text) else text for text in texts]
    return texts
