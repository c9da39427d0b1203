"""The core's own reader of workbooks, against calamine, which the command uses."""

import datetime
import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter

from dls_gis.columns.workbooks.reading import read_workbook
from dls_gis.errors import FileError
from dls_gis.files.read.opening import open_table

CASES = Path(__file__).parents[1] / "data/cases/tables"
ROWS = [
    ["Tax roll, 2024"],
    [],
    ["Owner", "Legal", "Acres", "Paid", "Due", "At", "Took"],
    ["Côté & fils", "NE-16-23-17-W4", 160, True, datetime.date(2024, 3, 1), datetime.time(7, 30)],
    [" two\nlines ", datetime.date(2017, 4, 23), 79.5, False, datetime.datetime(2024, 3, 1, 20, 30, 5)],
    [None, "SW 1-2-3 W5", None, None, datetime.date(1900, 2, 1), None, datetime.timedelta(hours=30)],
]
ODS = """<o:document-content xmlns:o="urn:oasis:names:tc:opendocument:xmlns:office:1.0"><office:body>
<office:spreadsheet><table:table table:name="Land"><table:table-row table:number-rows-repeated="2">
<table:table-cell/></table:table-row>
<table:table-row><table:table-cell/>{}</table:table-row>
<table:table-row><table:table-cell/>{}</table:table-row>
<table:table-row table:number-rows-repeated="2"><table:table-cell/>{}</table:table-row>
</table:table></office:spreadsheet></office:body></o:document-content>""".replace("\n", "")


def cells_of(table):
    batches = list(table.batches)
    rows = [(n, *cells) for rows in batches for n, *cells in zip(rows.numbers, *rows.columns)]
    return table.names, table.title, rows


def both(path, sheet=None):
    told, told_too = [], []
    own = cells_of(read_workbook(path, str(path), sheet, (), told.append))
    with open_table(path, sheet=sheet, notify=told_too.append) as table:
        assert (own, told) == (cells_of(table), told_too)
    return own


@pytest.mark.parametrize("name", ["merged.xlsx", "error_cells.xlsx"])
def test_merged_and_error_cells(name):
    assert len(both(CASES / name)[2]) > 1


@pytest.mark.parametrize("options", [{}, {"constant_memory": True}, {"date_1904": True}])
def test_each_kind_of_cell_as_excel_writes_it(tmp_path, options):
    formats = {datetime.date: "d-mmm-yy", datetime.datetime: 22, datetime.time: 20, datetime.timedelta: 46}
    with xlsxwriter.Workbook(tmp_path / "roll.xlsx", options) as book:
        book.add_worksheet("Notes").write(0, 0, "about")
        old = book.add_worksheet("Old")
        old.write_column(0, 0, ["Legal", "NW-1-1-1-W4"])
        old.hide()
        sheet = book.add_worksheet("Roll")
        for row, cells in enumerate(ROWS[: 5 if "date_1904" in options else 6], 1):
            for column, cell in enumerate(cells, 2):
                shown = formats.get(type(cell), '0.0 "days"')
                sheet.write(row, column, cell, book.add_format({"num_format": shown}))
        sheet.write_rich_string(8, 3, "SE ", book.add_format({"bold": True}), "5-6-7 W4")
    names, title, rows = both(tmp_path / "roll.xlsx")
    assert (names, title.strip()) == (ROWS[2], "Tax roll, 2024")
    assert rows[:2] == [(5, *ROWS[3], None), (6, *ROWS[4], None, None)] and rows[-1][2] == "SE 5-6-7 W4"
    assert both(tmp_path / "roll.xlsx", "old")[2] == [(2, "NW-1-1-1-W4")]


def test_a_formula_that_was_never_worked_out(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Qtr", "Legal"], ["=A9", "16-23-17-W4"], ["NE", "16-23-17-W4"]):
        book.active.append(row)
    book.save(tmp_path / "made.xlsx")
    assert both(tmp_path / "made.xlsx")[2][0] == (2, "=A9", "16-23-17-W4")


def test_an_open_document(tmp_path):
    def cell(text, more='office:value-type="string"'):
        return f"<table:table-cell {more}><text:p>{text}</text:p></table:table-cell>"

    rows = (
        cell("Legal") + cell("Acres") + cell("Due"),
        cell('NE<text:s text:c="2"/>16-23-17-W4', 'office:value-type="string" table:number-rows-spanned="2"')
        + cell("160.0", 'office:value-type="float" office:value="160"')
        + cell("1 Mar", 'office:value-type="date" office:date-value="2024-03-01"'),
        "<table:covered-table-cell/>" + cell("n/a"),
    )
    with zipfile.ZipFile(tmp_path / "land.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", ODS.format(*rows))
    assert both(tmp_path / "land.ods")[2] == [
        (4, "NE  16-23-17-W4", 160, datetime.date(2024, 3, 1)),
        (5, "NE  16-23-17-W4", "n/a", None),
        (6, None, "n/a", None),
    ]


@pytest.mark.parametrize(
    ("members", "cause"),
    [
        ({"content.xml": "<a><b></a>"}, "damaged"),
        ({"content.xml": '<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>'}, "entities"),
        ({"xl/workbook.bin": ""}, "save it as xlsx"),
        ({"xl/workbook.xml": '<w><sheet name="a" id="1"/></w>'}, "damaged"),
    ],
)
def test_what_is_no_workbook_is_refused(tmp_path, members, cause):
    with zipfile.ZipFile(tmp_path / "x.xlsx", "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    with pytest.raises(FileError, match=cause):
        read_workbook(tmp_path / "x.xlsx", "x.xlsx", None, (), print)
