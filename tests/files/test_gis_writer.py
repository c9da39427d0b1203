import datetime
import json
import sqlite3
import subprocess
from xml.etree import ElementTree

import fiona
import geopandas
import pyarrow as pa
import pyarrow.parquet as pq
import pyogrio
import pytest
import shapely

from dls_gis.errors import FileError, InvalidError
from dls_gis.files.write.gis import Layer, frame_layer, write_layers

SQUARES = [shapely.box(-112.5 + n / 8, 51, -112.375 + n / 8, 51.125) for n in range(3)]
GDAL_FORMATS = [".gpkg", ".shp", ".geojson", ".fgb"]
FORMATS = [*GDAL_FORMATS, ".parquet", ".kml", ".gpx"]
ENGINES = ["pyogrio", "fiona"]


def squares(name="sections", /, crs="EPSG:4269", error=None, **columns):
    columns = columns or {"legal": ["a", "é", "c"], "number": [1, None, 3], "area_ha": [0.5, 1.5, None]}
    table = pa.table({**columns, "geometry": pa.array(shapely.to_wkb(SQUARES), pa.binary())})

    def batches():
        yield from table.to_batches(2)
        if error:
            raise error

    return Layer(name, "Polygon", crs, table.schema, batches(), keep_order=True)


def features(path, layer=None):
    with fiona.open(path, layer=layer) as source:
        return [(dict(row.properties), shapely.geometry.shape(row.geometry).normalize()) for row in source]


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("suffix", GDAL_FORMATS)
def test_fiona_reads_what_either_engine_wrote(tmp_path, suffix, engine):
    path = tmp_path / f"out{suffix}"
    assert write_layers(path, [squares()], engine=engine, metadata={"model": "ground"}) == [path]
    assert features(path) == [
        ({"legal": "a", "number": 1, "area_ha": 0.5}, SQUARES[0].normalize()),
        ({"legal": "é", "number": None, "area_ha": 1.5}, SQUARES[1].normalize()),
        ({"legal": "c", "number": 3, "area_ha": None}, SQUARES[2].normalize()),
    ]
    assert pyogrio.read_info(path)["crs"] == "EPSG:4269"


@pytest.mark.parametrize("engine", ENGINES)
def test_geopackage_is_valid_indexed_and_described(tmp_path, engine, system_gdal):
    path, finished = tmp_path / "out.gpkg", []
    layers = [squares("townships"), squares("sections")]
    write_layers(path, layers, engine=engine, metadata={"model": "ground"}, finish=finished.append)
    assert len(finished) == 1 and finished != [path]
    subprocess.run(["/usr/bin/python3", "-m", "osgeo_utils.samples.validate_gpkg", path], check=True)
    assert subprocess.run(["ogrinfo", "-so", "-al", path], capture_output=True, check=True).stderr == b""
    assert pyogrio.read_info(path, layer="sections")["layer_metadata"]["model"] == "ground"
    assert list(tmp_path.iterdir()) == [path]
    assert sqlite3.connect(path).execute("SELECT count(*) FROM rtree_sections_geom").fetchone() == (3,)
    write_layers(path, [squares("quarters")], overwrite=True)
    assert fiona.listlayers(path) == ["quarters"]


def test_geoparquet(tmp_path):
    write_layers(tmp_path / "out.parquet", [squares()], metadata={"model": "ground"})
    frame = geopandas.read_parquet(tmp_path / "out.parquet")
    assert (frame.crs.to_epsg(), list(frame.geometry)) == (4269, SQUARES)
    assert pq.read_schema(tmp_path / "out.parquet").metadata[b"model"] == b"ground"


@pytest.mark.parametrize("suffix", [".geojson", ".fgb", ".kml", ".gpx"])
def test_metadata_is_stored(tmp_path, suffix):
    (path,) = write_layers(tmp_path / f"out{suffix}", [squares()], metadata={"credits": "the Supplement"})
    assert b"the Supplement" in path.read_bytes()


@pytest.mark.parametrize("suffix", [".shp", ".geojson", ".fgb", ".parquet", ".gpx"])
def test_a_file_for_each_layer(tmp_path, suffix):
    paths = write_layers(tmp_path / f"out{suffix}", [squares("townships"), squares("sections")])
    assert [path.name for path in paths] == [f"out_townships{suffix}", f"out_sections{suffix}"]
    assert {file.stem for file in tmp_path.iterdir()} == {"out_townships", "out_sections"}


def test_kml_has_a_folder_for_each_layer(tmp_path):
    write_layers(tmp_path / "out.kml", [squares("townships"), squares("sections")])
    frame = pyogrio.read_dataframe(tmp_path / "out.kml", layer="sections")
    assert list(frame["legal"]) == list(frame["Name"]) == ["a", "é", "c"]
    assert list(frame.geometry.force_2d()) == SQUARES


@pytest.mark.parametrize("suffix", [".kml", ".gpx"])
def test_text_is_never_markup(tmp_path, suffix):
    texts = ["<b>bold</b>", "]]></x> & \x01", "<a/>"]
    layer = squares(**{"name": texts, "description": texts, 'a"<b>': texts})
    write_layers(tmp_path / f"out{suffix}", [layer], notify=print)
    elements = [(e.tag.split("}")[-1], e) for e in ElementTree.parse(tmp_path / f"out{suffix}").iter()]
    assert not {"a", "b", "x"} & {tag for tag, _ in elements}
    assert any(element.text == "<b>bold</b>" for _, element in elements)
    shown = [e.text or "" for tag, e in elements if tag in ("description", "desc") and "osgeo" not in e.tag]
    assert shown and not any("<" in text for text in shown)


@pytest.mark.parametrize("error", [KeyboardInterrupt(), InvalidError("no such land"), KeyError("bug")])
@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("suffix", FORMATS)
def test_an_error_among_the_batches_comes_out_as_itself(tmp_path, suffix, engine, error):
    with pytest.raises(type(error)) as caught:
        write_layers(tmp_path / f"out{suffix}", [squares(error=error)], engine=engine)
    assert caught.value is error
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("suffix", GDAL_FORMATS)
def test_awkward_column_names_lose_nothing(tmp_path, suffix, engine):
    names = [
        "fid",
        "geom",
        "OGC_FID",
        "id",
        "Owner",
        "owner",
        "a long name one",
        "a long name two",
        "Geometry",
    ]
    layer = squares(**{name: [place, place, place] for place, name in enumerate(names)})
    notices = []
    write_layers(tmp_path / f"out{suffix}", [layer], engine=engine, notify=notices.append)
    rows = [row for row, _ in features(tmp_path / f"out{suffix}")]
    assert [list(row.values()) for row in rows] == [list(range(len(names)))] * 3
    assert list(rows[0])[:2] == ["fid", "geom"]
    assert '"owner" is "owner_2"' in notices[0]


def test_a_shapefile_says_that_it_cut_text(tmp_path):
    notices = []
    write_layers(tmp_path / "out.shp", [squares(remark=["a" + "é" * 200, "", None])], notify=notices.append)
    assert features(tmp_path / "out.shp")[0][0] == {"remark": "a" + "é" * 126}
    assert len(notices) == 1 and '"remark" was cut' in notices[0]


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("suffix", GDAL_FORMATS)
def test_types(tmp_path, suffix, engine):
    cells = {"day": datetime.date(2020, 1, 2), "yes": True, "big": 2**40, "list": [1, 2], "none": None}
    cells["when"] = datetime.datetime(2020, 1, 2, 3, 4, 5)
    layer = squares(**{name: [cell] * 3 for name, cell in cells.items()})
    write_layers(tmp_path / f"out{suffix}", [layer], engine=engine)
    row = pyogrio.read_arrow(tmp_path / f"out{suffix}")[1].to_pylist()[0]
    assert (str(row["day"])[:10], row["yes"], row["big"], row["none"]) == ("2020-01-02", True, 2**40, None)
    assert str(row["when"]).startswith("2020-01-02 03:04:05")
    assert json.loads(str(row["list"])) == [1, 2]


@pytest.mark.parametrize("name", ["wow!/out.gpkg", "a?b;c/what? #1!.shp", "é/OUT.SHP", "x.zip/out.fgb"])
@pytest.mark.parametrize("engine", ENGINES)
def test_odd_paths(tmp_path, name, engine):
    path = tmp_path / name
    path.parent.mkdir()
    write_layers(path, [squares()], engine=engine)
    assert subprocess.run(["ogrinfo", "-al", path], capture_output=True).stdout.count(b"POLYGON") == 3


def test_frames_with_mixed_polygons_become_multipolygons(tmp_path):
    shapes = [SQUARES[0], None, shapely.multipolygons([SQUARES[0], SQUARES[2]])]
    frame = geopandas.GeoDataFrame({"n": [1, "two", None]}, geometry=shapes, crs=4269)
    write_layers(tmp_path / "out.gpkg", [frame_layer("land", frame)])
    back = pyogrio.read_dataframe(tmp_path / "out.gpkg")
    assert list(back["n"].fillna("")) == ["1", "two", ""]
    assert list(back.geom_type.fillna("")) == ["MultiPolygon", "", "MultiPolygon"]


def test_unknown_format_and_engine(tmp_path):
    with pytest.raises(FileError, match=r"\.gpkg"):
        write_layers(tmp_path / "out.dwg", [squares()])
    with pytest.raises(FileError, match="pyogrio and fiona"):
        write_layers(tmp_path / "out.gpkg", [squares()], engine="ogr")
