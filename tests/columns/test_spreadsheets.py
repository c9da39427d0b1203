import pytest
import xlsxwriter

from dls_gis.columns.workbooks.opening import open_spreadsheet, pasted_table
from dls_gis.errors import FileError


def cells(table):
    return [list(row) for rows in table.batches for row in zip(rows.numbers, *rows.columns)]


def test_a_workbook_is_known_by_its_content_and_names_its_sheets(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "land.csv") as book:
        book.add_worksheet("Notes").write(0, 0, "Read me")
        book.add_worksheet("Land").write_column(0, 0, ["Legal", "NE-16-23-17-W4"])
    table, sheets, sheet = open_spreadsheet(tmp_path / "land.csv", "land", None, None, [].append)
    assert (sheets, sheet, cells(table)) == (("Notes", "Land"), "Land", [[2, "NE-16-23-17-W4"]])
    assert open_spreadsheet(tmp_path / "land.csv", "land", "Notes", None, [].append).sheet == "Notes"


def test_pasted_cells_keep_their_header_and_their_line_breaks():
    table = pasted_table('Field\tLegal\r\n"Côté\nnorth"\tNE 16, Twp 23, Rge 17 W4\r\n', "cells", [].append)
    assert (table.names, cells(table)) == (
        ["Field", "Legal"],
        [[2, "Côté\nnorth", "NE 16, Twp 23, Rge 17 W4"]],
    )


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"\xd0\xcf\x11\xe0", "old workbook"),
        (b"<html>", "web page"),
        (b"PK\x03\x04", "damaged"),
        (b"", "empty"),
    ],
)
def test_what_cannot_be_read_is_refused_with_the_cause(tmp_path, content, cause):
    (tmp_path / "land.xls").write_bytes(content)
    with pytest.raises(FileError, match=cause):
        open_spreadsheet(tmp_path / "land.xls", "land", None, None, [].append)
