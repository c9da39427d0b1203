"""Map a Spreadsheet, and `dls:geocode` with no field, against `dls-gis convert` on the same files."""

import datetime
import shutil
from pathlib import Path

import geopandas as gpd
import pytest
import shapely
import xlsxwriter
from click.testing import CliRunner

from dls_gis.cli.main import main
from tools.qgis_harness import Installation, why_unavailable

CASES = Path(__file__).parents[1] / "data/cases"
SHARED = [*(CASES / "tables").iterdir(), *(CASES / "files").glob("*.csv")]
WRITTEN = {
    "titled.csv": (
        "Terres de la vallée\n\nChamp;Emplacement\nÉrable;NE 16-23-17 W4\n;SW 61-2-3-W2\n",
        "cp1252",
    ),
    "unicode.txt": ("Name\tLegal\tfid\t\tname\nŁąka\tLSD 4-16-23-17-W4\t9\tx\ty\n", "utf-16"),
    "overrun.csv": ("Name,Legal\nA,NE-16-23-17-W4\nYard, old,SW-1-2-3-W2\nC,NW-16-23-17-W4\n", "utf-8"),
    "list.csv": ("NE 16, Twp 23, Rge 17 W4\nTwp Rd 232 & Rge Rd 173 W4\nd-95-A/93-P-1\n", "utf-8"),
}
NAMES = sorted([*(path.name for path in SHARED), *WRITTEN, "typed.xlsx"])


def _write_workbook(path):
    with xlsxwriter.Workbook(path, {"default_date_format": "yyyy-mm-dd"}) as book:
        book.add_worksheet("Notes").write(0, 0, "See the next sheet")
        sheet = book.add_worksheet("Wells")
        sheet.write_row(2, 0, ["Key", "Legal", "Depth", "Drilled", "Seen", "Active", "Remark"])
        day, moment = datetime.date(1998, 3, 4), datetime.datetime(2020, 1, 2, 20, 30)
        sheet.write_row(3, 0, [100041602317400, "4-16-23-17-W4", 12.5, day, moment, True, 7])
        sheet.write_row(4, 0, [2, day, 3, None, day, False, "dry"])


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    if why_unavailable():
        pytest.skip(why_unavailable())
    folder = tmp_path_factory.mktemp("tables")
    (folder / "given").mkdir()
    for path in SHARED:
        shutil.copy(path, folder / "given")
    for name, (text, encoding) in WRITTEN.items():
        (folder / "given" / name).write_text(text, encoding)
    _write_workbook(folder / "given/typed.xlsx")
    with Installation(folder).start(DLS_TABLES=str(folder)) as qgis:
        qgis.check(Path(__file__).with_name("harness") / "spreadsheets.py", "test_map_each")
    return folder


def cells(frame):
    table = frame.drop(columns="geometry").round({"dls_lat": 8, "dls_lon": 8})
    return list(table), table.astype(object).where(table.notna(), "").astype(str).to_numpy().tolist()


@pytest.mark.parametrize("name", NAMES)
def test_a_file_gives_the_commands_rows(folder, name):
    theirs, dialogs, algorithms = (
        folder / f"{name}.{door}.gpkg" for door in ("command", "dialog", "geocode")
    )
    options = ["-o", str(theirs), "--kinds", "all", "--geometry", "polygon"]
    done = CliRunner().invoke(main, ["convert", str(folder / "given" / name), *options])
    # Where the command stops to ask, so does the dialog.
    assert dialogs.exists() == (done.exit_code == 0), done.output
    for ours in (dialogs, algorithms) if theirs.exists() else ():
        found, expected = (gpd.read_file(path, layer=0) for path in (ours, theirs))
        assert cells(found) == cells(expected), ours.name
        placed = expected["dls_status"] == "ok"
        shapes = (frame[placed].to_crs(26912).geometry.to_numpy() for frame in (found, expected))
        assert (shapely.hausdorff_distance(*shapes) < 0.01).all()
