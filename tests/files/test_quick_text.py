"""Arrow's way through a CSV file gives just what the core's own reader and writer do."""

import csv
import io
import tempfile
from dataclasses import replace
from pathlib import Path
from unittest.mock import patch

import pyarrow as pa
import pytest
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st

from dls_gis.cli.main import main
from dls_gis.columns import delimited
from dls_gis.columns.table import Rows, Table
from dls_gis.errors import FileError
from dls_gis.files.cells import ArrowCells
from dls_gis.files.read import opening
from dls_gis.files.read.delimited import split
from dls_gis.files.write.delimited import write_csv
from dls_gis.saving import delimited as plain_writer

TIDY = [
    "a,b,c\n",
    "a,b,c\r\n",
    'é,"x, ""y""",\n',
    '"two\r\nlines",,1\n',
    ",,z\n",
    "\n",
    ",,\n",
    ' ,\xa0,""\n',
    "a,b,c\r",
]
ODD = [
    "a\n",
    "a,b,c,d\n",
    '12" pipe,b,c\n',
    '"a"b,c,d\n',
    '"',
    "\ufeffa,b,c\n",
    "a\0,b,c\n",
    "\x1a",
    '""\n',
    "b",
]


def read(path, quick):
    said = []
    try:
        table = delimited.read_text(path, "it", "utf-8", (), said.append, quick)
        rows = [row for batch in table.batches for row in zip(batch.numbers, *batch.columns)]
    except FileError as error:
        return str(error)
    return table.names, table.row_count, table.spill, rows, said


@settings(max_examples=150)
@given(
    st.sampled_from(["id,legal,note\n1,b,c\n", "id,legal,\n1,b,\n", "legal\nb\n", "1,NE-16-23-17-W4,\n"]),
    st.lists(st.sampled_from(TIDY * 4 + ODD), max_size=25),
    st.integers(1, 40),
)
def test_reading(top, lines, stretch):
    with (
        tempfile.TemporaryDirectory() as folder,
        patch.multiple(delimited, BATCH_ROWS=2, _STRETCH_CHARACTERS=stretch),
    ):
        path = Path(folder, "in.csv")
        path.write_bytes((top + "".join(lines)).encode())
        assert read(path, split) == read(path, None)


def test_every_tidy_line_is_split_by_arrow():
    assert list(split("".join(TIDY), 10, delimiter=",", width=3).rows.numbers) == [11, 12, 13, 14, 15, 19]


texts = st.none() | st.text(st.sampled_from('-+=@ \xa0\t1.e,"\nÉa~'), max_size=4)
reals = st.none() | st.floats(-1e9, 1e9) | st.integers(-999, 999).map(float) | st.floats()


@settings(max_examples=100)
@given(st.lists(st.tuples(texts, reals, st.none() | st.integers(-9, 9)), min_size=2), st.sampled_from(",\t"))
def test_writing(rows, delimiter):
    kinds = pa.string(), pa.float64(), pa.int32()
    columns = [ArrowCells(pa.array(cells, kind)[1:]) for cells, kind in zip(zip(*rows), kinds)]
    table = Table(["=a", "b", "c"], [], iter(()), 0)
    quick, plain = io.BytesIO(), io.BytesIO()
    for write, stream in ((write_csv, quick), (plain_writer.write_csv, plain)):
        write(stream, replace(table, batches=iter([Rows(range(len(rows) - 1), columns)])), delimiter, len)
    assert quick.getvalue() == plain.getvalue()


@pytest.mark.parametrize(
    ("header", "usual", "others"),
    [
        ("legal,n", "NE-16-23-17-W4,1", ["do,2", ",3", "Pt. SW¼ 1-2-3 W4,4", "nowhere,5", 'x,"a\rb"']),
        (
            "lat,lon",
            "50.9617,-112.309",
            ["50.9,112.3", ",", "50 57 42,-112 18 32", "5e1,-112", "51,", "51,-999"],
        ),
        ("x,y,zone", "408075,5646380,12", ['"408,075.5",5646380,12', "1" * 400 + ",1,12", "408075,,11"]),
    ],
)
def test_converting(monkeypatch, header, usual, others):
    def convert():
        result = CliRunner().invoke(
            main, ["convert", "-", "-o", "-"], "\n".join([header, *[usual] * 30, *others])
        )
        return list(csv.reader(io.StringIO(result.stdout, newline=""))), result.stderr

    monkeypatch.setattr(delimited, "BATCH_ROWS", 20)
    quick = convert()
    monkeypatch.setattr(opening, "split", None)
    assert quick == convert() and len(quick[0]) > 32
