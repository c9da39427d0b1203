"""What a sheet shows that calamine gives as blank: errors like `#REF!`, and merged cells' lower rows.

A blank quarter would mean the whole section, so neither may pass for one.
"""

from __future__ import annotations

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any
from xml.etree import ElementTree

import xlrd

# A row and a column, from 0
Cell = tuple[int, int]
Merged = list[tuple[Cell, Cell]]

_ADDRESS = re.compile("([A-Z]+)([0-9]+)")
# An error, or a formula that no spreadsheet has yet worked out
_MAY_HIDE = re.compile(rb"""t=["']e["']|</(?:\w+:)?f>\s*(?:<(?:\w+:)?v ?/>|<(?:\w+:)?v></|</(?:\w+:)?c>)""")


def shown_rows(path: Path, sheet: Any) -> list[list[Any]]:
    """The rows of a calamine sheet, from its first cell that holds something."""
    rows: list[list[Any]] = sheet.to_python()
    errors, merged = _hidden(path, sheet.name)
    top, left = sheet.start or (0, 0)

    def within(row: int, column: int) -> bool:
        return 0 <= row - top < len(rows) and 0 <= column - left < len(rows[0])

    for (row, column), text in errors.items():
        if within(row, column):
            rows[row - top][column - left] = text
    filled = [any(cell != "" for cell in row) for row in rows] if merged or sheet.merged_cell_ranges else []
    for (first, column), (last, _) in merged or sheet.merged_cell_ranges or ():
        for row in range(first + 1, min(last + 1, top + len(rows))) if within(first, column) else ():
            if filled[row - top]:
                rows[row - top][column - left] = rows[first - top][column - left]
    return rows


def column_number(letters: str) -> int:
    """From 1."""
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))


def _hidden(path: Path, sheet: str) -> tuple[dict[Cell, str], Merged]:
    if not zipfile.is_zipfile(path):
        return _in_xls(path, sheet), []
    with zipfile.ZipFile(path) as archive:
        if "content.xml" in archive.namelist():
            with archive.open("content.xml") as stream:
                return _in_ods(stream, sheet)
        return (dict(_in_xlsx(archive, sheet)) if "xl/workbook.xml" in archive.namelist() else {}), []


def _in_xls(path: Path, sheet: str) -> dict[Cell, str]:
    with xlrd.open_workbook(
        path, logfile=io.StringIO(), on_demand=True, ignore_workbook_corruption=True
    ) as book:
        cells = book.sheet_by_name(sheet)
        return {
            (row, column): xlrd.error_text_from_code.get(cells.cell_value(row, column), "#ERROR!")
            for row in range(cells.nrows)
            for column, kind in enumerate(cells.row_types(row))
            if kind == xlrd.XL_CELL_ERROR
        }


def _in_xlsx(archive: zipfile.ZipFile, sheet: str) -> Iterator[tuple[Cell, str]]:
    book, links = (
        ElementTree.fromstring(archive.read(f"xl/{name}"))
        for name in ("workbook.xml", "_rels/workbook.xml.rels")
    )
    key = next(_traits(one)["id"] for one in book.iterfind("{*}sheets/*") if one.get("name") == sheet)
    target = next(link.get("Target", "") for link in links if link.get("Id") == key)
    content = archive.read(posixpath.normpath(posixpath.join("/xl", target)).lstrip("/"))
    if not _MAY_HIDE.search(content):
        return
    row = -1
    for _, element in ElementTree.iterparse(io.BytesIO(content)):
        if _local(element.tag) == "row":
            row, column = int(element.get("r", row + 2)) - 1, -1
            for cell in element:
                address = _ADDRESS.fullmatch(cell.get("r", ""))
                column = column_number(address[1]) - 1 if address else column + 1
                value, formula = cell.findtext("{*}v"), cell.findtext("{*}f")
                if cell.get("t") == "e":
                    yield (row, column), value or "#ERROR!"
                elif formula is not None and not value and cell.get("t") not in ("str", "inlineStr"):
                    yield (row, column), f"={formula}"
            element.clear()


def _in_ods(stream: IO[bytes], sheet: str) -> tuple[dict[Cell, str], Merged]:
    errors: dict[Cell, str] = {}
    merged: Merged = []
    row, is_wanted = 0, False
    for event, element in ElementTree.iterparse(stream, ("start", "end")):
        if (event, _local(element.tag)) == ("start", "table"):
            row, is_wanted = 0, _traits(element).get("name") == sheet
        elif (event, _local(element.tag)) == ("end", "table-row"):
            column = 0
            for cell in element if is_wanted else ():
                traits = _traits(cell)
                repeats = int(traits.get("number-columns-repeated", 1))
                if "error" in (value for name, value in cell.items() if name.endswith("value-type")):
                    text = "".join(cell.itertext()).strip() or "#ERROR!"
                    errors.update({(row, column + step): text for step in range(min(repeats, 16_384))})
                if (span := int(traits.get("number-rows-spanned", 1))) > 1:
                    merged.append(((row, column), (row + span - 1, column)))
                column += repeats
            row += int(_traits(element).get("number-rows-repeated", 1))
            element.clear()
    return errors, merged


def _local(name: str) -> str:
    return name.rpartition("}")[2]


def _traits(element: ElementTree.Element) -> dict[str, str]:
    return {_local(name): value for name, value in element.items()}
