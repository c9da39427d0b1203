"""Generated tables through every pair of formats: what goes in comes out, or the user is told.

Inputs are written, and outputs read, with fiona, openpyxl and the standard library.
"""

import csv
import datetime as dt
import json
import re
import subprocess
import tempfile
import zipfile
from pathlib import Path
from xml.etree import ElementTree
from xml.sax.saxutils import escape

import fiona
import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import shapely
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st

from dls_gis.cli.main import main
from dls_gis.files.formats import GIS_FORMATS, TABLE_FORMATS

OUTPUTS = [form.suffixes[0] for form in TABLE_FORMATS]
INPUTS = [*OUTPUTS, ".gdb", ".zip"]
DRIVERS = {".gpkg": "GPKG", ".shp": "ESRI Shapefile", ".fgb": "FlatGeobuf", ".gdb": "OpenFileGDB"}
FIONA_TYPES = {
    "text": "str",
    "count": "int64",
    "real": "float",
    "day": "date",
    "local": "datetime",
    "zoned": "datetime",
}
LEGAL, POINT = "NE-16-23-17-W4", {"type": "Point", "coordinates": [-112.31, 50.963]}
AWKWARD = [
    "007",
    "4410-02-31",
    "12-03-04",
    "1e5",
    "[1]",
    '{"a": 1}',
    "NA",
    "null",
    "TRUE",
    "a,b;c",
    'say "no"',
]
AWKWARD += [
    "two\nlines",
    "<b>&amp;",
    "Côté Œuvre",
    "ᓀᐦᐃᔭᐤ 🌾",
    "2024-01-15T20:30:00Z",
    "-0",
    "1.50",
    "C:\\new",
    "_x0041_",
]

days = st.dates(dt.date(1901, 1, 1), dt.date(2100, 1, 1))
times = st.datetimes(dt.datetime(1901, 1, 1), dt.datetime(2100, 1, 1)).map(
    lambda at: at.replace(microsecond=0)
)
zones = st.sampled_from([-7, -6, 0]).map(lambda hours: dt.timezone(dt.timedelta(hours=hours)))
CELLS = {
    "text": st.sampled_from(AWKWARD) | st.text(st.characters(categories=("L", "N")), min_size=1, max_size=20),
    "count": st.integers(-(2**63) + 1, 2**63 - 1),
    "real": st.integers(-(10**12), 10**12).map(lambda number: number / 1000),
    "day": days,
    "local": times,
    "zoned": st.builds(lambda at, zone: at.replace(tzinfo=zone), times, zones),
}
tables = st.lists(
    st.fixed_dictionaries({name: st.none() | cell for name, cell in CELLS.items()}), min_size=1, max_size=6
)
EVERY_AWKWARD_CELL = [
    {
        "text": text,
        "count": [2**53 + 1, -7, None][place % 3],
        "real": [0.1, -1234567.891, None, 2.0][place % 4],
        "day": [dt.date(1901, 2, 3), None][place % 2],
        "local": [None, dt.datetime(2024, 3, 10, 2, 30), dt.datetime(2024, 1, 1)][place % 3],
        "zoned": dt.datetime(2024, 1, 15, 20, 30, tzinfo=dt.timezone(dt.timedelta(hours=place % 2 - 7))),
    }
    for place, text in enumerate([*AWKWARD, None])
]


def as_text(cell):
    return "" if cell is None else cell.isoformat() if isinstance(cell, dt.date) else str(cell)


def write(path, rows):
    """Gives the columns that the format can hold as they are."""
    suffix, names = path.suffix, list(CELLS)
    unheld = {
        ".xlsx": ["count", "zoned"],
        ".shp": ["local", "zoned"],
        ".fgb": ["day"],
        ".gdb": ["count", "day", "zoned"],
    }
    names = [name for name in names if name not in unheld.get(".shp" if suffix == ".zip" else suffix, ())]
    rows = [{"legal": LEGAL, **{name: row[name] for name in names}} for row in rows]
    if suffix in (".csv", ".tsv"):
        with open(path, "w", newline="", encoding="utf-8") as file:
            lines = [rows[0], *(map(as_text, row.values()) for row in rows)]
            csv.writer(file, delimiter="," if suffix == ".csv" else "\t").writerows(lines)
    elif suffix == ".xlsx":
        book = openpyxl.Workbook()
        for cells in [rows[0], *(row.values() for row in rows)]:  # openpyxl leaves Excel's own escape to us.
            book.active.append([c.replace("_x0", "_x005F_x0") if isinstance(c, str) else c for c in cells])
        book.save(path)
    elif suffix == ".parquet":
        pq.write_table(pa.Table.from_pylist(rows), path)
    elif suffix == ".geojson":
        features = [{"type": "Feature", "properties": row, "geometry": POINT} for row in rows]
        path.write_text(json.dumps({"type": "FeatureCollection", "features": features}, default=as_text))
    elif suffix in (".kml", ".kmz", ".gpx"):
        write_markup(path, rows)
    else:
        layer = path.with_suffix(".shp") if suffix == ".zip" else path
        schema = {
            "geometry": "Point",
            "properties": {"legal": "str", **{name: FIONA_TYPES[name] for name in names}},
        }
        if layer.suffix == ".shp":
            schema["properties"]["count"] = "int:20"
        options = {".fgb": {"SPATIAL_INDEX": "NO"}, ".gdb": {"TIME_IN_UTC": "NO"}}.get(suffix, {})
        with fiona.open(layer, "w", DRIVERS[layer.suffix], schema, "EPSG:4269", "UTF-8", **options) as sink:
            sink.writerecords({"geometry": POINT, "properties": row} for row in rows)
        if suffix == ".zip":
            parts = list(path.parent.iterdir())
            with zipfile.ZipFile(path, "w") as archive:
                for part in parts:
                    archive.write(part, part.name)
    return names


def write_markup(path, rows):
    def each(form, row):
        return "".join(
            form.format(name, escape(as_text(cell))) for name, cell in row.items() if cell is not None
        )

    if path.suffix == ".gpx":
        point = '<wpt lat="50.963" lon="-112.31"><extensions>{}</extensions></wpt>'
        body = "".join(point.format(each("<ogr:{0}>{1}</ogr:{0}>", row)) for row in rows)
        names = 'xmlns="http://www.topografix.com/GPX/1/1" xmlns:ogr="http://osgeo.org/gdal"'
        path.write_text(f'<?xml version="1.0"?><gpx version="1.1" creator="a" {names}>{body}</gpx>', "utf-8")
        return
    point = "<Point><coordinates>-112.31,50.963</coordinates></Point>"
    mark = f"<Placemark><ExtendedData>{{}}</ExtendedData>{point}</Placemark>"
    body = "".join(mark.format(each('<Data name="{}"><value>{}</value></Data>', row)) for row in rows)
    text = (
        f'<?xml version="1.0"?><kml xmlns="http://www.opengis.net/kml/2.2"><Document>{body}</Document></kml>'
    )
    if path.suffix == ".kml":
        path.write_text(text, "utf-8")
    else:
        with zipfile.ZipFile(path, "w") as archive:
            archive.writestr("doc.kml", text)


def read(path):
    suffix = path.suffix
    if suffix in (".csv", ".tsv"):
        with open(path, newline="", encoding="utf-8-sig") as file:
            return list(csv.DictReader(file, delimiter="," if suffix == ".csv" else "\t"))
    if suffix == ".xlsx":
        names, *rows = openpyxl.load_workbook(path).active.values
        return [
            dict(zip(names, (c.replace("_x005F", "") if isinstance(c, str) else c for c in row)))
            for row in rows
        ]
    if suffix == ".parquet":
        return pq.read_table(path).to_pylist()
    if suffix == ".geojson":
        return [feature["properties"] for feature in json.loads(path.read_bytes())["features"]]
    if suffix == ".gpx":
        points = ElementTree.parse(path).findall("{*}wpt/{*}extensions")
        return [{cell.tag.rpartition("}")[2]: cell.text for cell in point} for point in points]
    if suffix in (".kml", ".kmz"):
        text = zipfile.ZipFile(path).read("doc.kml") if suffix == ".kmz" else path.read_bytes()
        marks = ElementTree.fromstring(text).findall(".//{*}SchemaData")
        return [{cell.get("name"): cell.text for cell in mark} for mark in marks]
    with fiona.open(path, layer=0) as layer:
        return [dict(feature.properties) for feature in layer]


def meaning(name, cell):
    """A cell's value, whether or not the format holds it as text."""
    if cell in (None, ""):
        return None
    if name == "text":
        return cell
    if name in ("count", "real"):
        return int(cell) if name == "count" else float(cell)
    return dt.datetime.fromisoformat(as_text(cell).replace("Z", "+00:00").replace(".000", ""))


def convert(source, target, *options):
    result = CliRunner().invoke(main, ["convert", str(source), "-o", str(target), *options])
    assert result.exit_code == 0, (target.suffix, result.output, result.exception)
    return result.stderr


@pytest.mark.parametrize("source", INPUTS)
def test_awkward_cells_in_every_pair_of_formats(source):
    check_cells(source, OUTPUTS, EVERY_AWKWARD_CELL)


@settings(max_examples=80)
@given(st.sampled_from(INPUTS), st.sampled_from(OUTPUTS), tables)
def test_generated_cells(source, target, rows):
    check_cells(source, [target], rows)


def check_cells(source, targets, rows):
    prefix = "ogr_" * (source == ".gpx")  # GDAL's name for the namespace of an extension
    with tempfile.TemporaryDirectory() as folder:
        names = write(Path(folder, f"in{source}"), rows)
        for target in (Path(folder, f"out{suffix}") for suffix in targets):
            convert(Path(folder, f"in{source}"), target, "--column", f"{prefix}legal")
            back = read(target)
            assert [row["dls_legal"] for row in back] == [LEGAL] * len(rows), target.suffix
            for name in names:
                came = [meaning(name, row.get(prefix + name)) for row in back]
                assert came == [meaning(name, row[name]) for row in rows], (target.suffix, name)
                if name == "zoned" and source != ".parquet":  # which has one zone for a column
                    assert [at and at.hour for at in came] == [row[name] and row[name].hour for row in rows]


SHAPES = {
    "z": "LINESTRING Z (-112.32 50.96 700, -112.31 50.962 710.5)",
    "m": "LINESTRING M (-112.32 50.96 0, -112.31 50.962 736.5)",
    "z m": "POINT ZM (-112.32 50.96 700 3)",
    "curves": "CIRCULARSTRING (-112.32 50.96, -112.315 50.962, -112.31 50.96)",
    "": "POLYGON ((-112.32 50.96, -112.31 50.96, -112.31 50.963, -112.32 50.96))",
}
WORDS = {"m": "Measures", "curves": "Curves"}


@pytest.mark.parametrize("traits", SHAPES)
def test_shapes_and_keys(tmp_path, traits, system_gdal):
    (tmp_path / "in.csv").write_text(f'site_id,WKT\n7041,"{SHAPES[traits]}"\n')
    kind = SHAPES[traits].partition(" (")[0].replace(" ", "")
    options = (
        f"-a_srs EPSG:4269 -nlt {kind} -oo AUTODETECT_TYPE=YES -oo KEEP_GEOM_COLUMNS=NO -lco FID=site_id"
    )
    subprocess.run(["ogr2ogr", tmp_path / "in.gpkg", tmp_path / "in.csv", *options.split()], check=True)
    for form in GIS_FORMATS:
        target = tmp_path / f"out{form.suffixes[0]}"
        said, lost = convert(tmp_path / "in.gpkg", target), set(traits.split()) - set(form.shapes)
        assert {trait for trait, word in WORDS.items() if word in said} == lost, form.name
        if form.name == "GeoParquet":
            [row] = read(target)
            shown = f"{row['site_id']} {shapely.from_wkb(row['geometry']).wkt}"
        else:
            shown = subprocess.run(["ogrinfo", "-al", "-q", target], capture_output=True, text=True).stdout
        assert "7041" in shown, form.name
        if not lost and form.name != "GPX":
            assert re.sub(r"[\s()]|MULTI", "", SHAPES[traits]) in re.sub(r"[\s()]", "", shown) or (
                form.name == "Shapefile" and "POLYGON" in shown  # whose rings run the other way
            ), (form.name, shown)
