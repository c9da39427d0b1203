"""The grid for Google Earth, CAD, ArcGIS and web maps, read back by other libraries than wrote it."""

import gzip
import json
import math
import resource
import subprocess
import zipfile
from collections import Counter
from xml.etree import ElementTree

import ezdxf
import fiona
import geopandas as gpd
import pytest
import shapely
from pmtiles.reader import MmapSource, Reader, all_tiles

import dls_gis
from dls_gis.files import grid_export

AREA = {"meridian": "W4", "townships": "22-23", "ranges": 17}
COUNTS = {
    "townships": 2,
    "sections": 72,
    "quarters": 288,
    "road_allowances": 108,
    "corners": 78,
    "lines": 2,
    "jogs": 1,
}
SUFFIXES = [".kmz", ".dxf", ".gdb", ".pmtiles"]
KML = {"": "http://www.opengis.net/kml/2.2"}
QUARTER = "NE-16-23-17-W4"

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning", "ignore:The drawing is in")


def export(folder, suffix, *layers, **options):
    [path] = dls_gis.export_grid(folder / f"grid{suffix}", *layers, **{**AREA, **options})
    return path


def test_a_kmz_is_styled_and_labelled_and_shows_each_level_in_turn(tmp_path):
    with zipfile.ZipFile(export(tmp_path, ".kmz")) as archive:
        document = ElementTree.fromstring(archive.read("doc.kml")).find("Document", KML)
    folders = {
        one.findtext("name", "", KML): one.findall("Placemark", KML)
        for one in document.findall("*[Placemark]", KML)
    }
    assert {name: len(folders[name]) for name in COUNTS} == COUNTS
    styles = {f"#{style.get('id')}" for style in document.findall("Style", KML)}
    assert {mark.findtext("styleUrl", "", KML) for marks in folders.values() for mark in marks} <= styles
    assert [mark.findtext("name", "", KML) for mark in folders["townships_labels"]] == [
        "Tp 22 R 17 W4",
        "Tp 23 R 17 W4",
    ]

    def metres_per_pixel(mark):
        north, south, east, west = (
            float(mark.findtext(f".//{side}", "", KML)) for side in ("north", "south", "east", "west")
        )
        side_m = 111_250 * math.sqrt((north - south) * (east - west) * math.cos(math.radians(south)))
        return side_m / float(mark.findtext(".//minLodPixels", "", KML))

    scales = {
        name: list(map(metres_per_pixel, folders[name]))
        for name in ("sections", "quarters", "quarters_labels")
    }
    assert (
        min(scales["sections"])
        > max(scales["quarters"])
        > min(scales["quarters"])
        > max(scales["quarters_labels"])
    )


def test_another_gdal_reads_the_kmz_in_degrees_whatever_system_was_asked_for(tmp_path, system_gdal):
    with pytest.warns(UserWarning, match="WGS 84"):
        path = export(tmp_path, ".kmz", "quarters", crs=26712)
    subprocess.run(["ogr2ogr", tmp_path / "back.gpkg", path, "quarters"], check=True)
    back = gpd.read_file(tmp_path / "back.gpkg").set_index("legal")
    assert back.geometry[QUARTER].hausdorff_distance(dls_gis.locate(QUARTER).geometry) < 1e-7
    assert back.section[QUARTER] == 16


def test_a_drawing_has_closed_outlines_and_texts_on_a_layer_for_each_level(tmp_path):
    with pytest.warns(UserWarning, match="EPSG:26912"):
        drawing = ezdxf.readfile(export(tmp_path, ".dxf"))
    space = drawing.modelspace()
    assert not drawing.audit().errors
    counts = Counter(entity.dxf.layer for entity in space)
    assert {name: counts[name] for name in COUNTS} == COUNTS
    assert set(counts) <= {layer.dxf.name for layer in drawing.layers}
    place = dls_gis.locate(QUARTER, crs=26912).geometry
    outlines = space.query('LWPOLYLINE[layer=="quarters"]')
    assert all(outline.closed for outline in outlines)
    assert min(shapely.Polygon(one.get_points("xy")).hausdorff_distance(place) for one in outlines) < 0.01
    texts = space.query('MTEXT[layer=="quarters_labels"]')
    assert [one.plain_text() for one in texts if place.contains(shapely.Point(one.dxf.insert))] == ["NE"]
    assert space.query('MTEXT[layer=="townships_labels"]')[0].text == "Tp 22 R 17 W4"
    assert place.distance(shapely.Point(drawing.viewports.get("*Active")[0].dxf.center)) < 10_000
    assert "EPSG:26912" in space.query('MTEXT[layer=="notes"]')[0].plain_text()


@pytest.mark.parametrize("options", [{"crs": 4326}, {"model": "1908"}])
def test_a_drawing_is_never_in_degrees(tmp_path, options):
    with pytest.raises(dls_gis.DLSError, match="projected"):
        export(tmp_path, ".dxf", **options)


def test_a_geodatabase_has_a_feature_class_for_each_layer(tmp_path):
    path = export(tmp_path, ".gdb", crs=3400)
    assert fiona.listlayers(path) == list(COUNTS)
    for name, count in COUNTS.items():
        with fiona.open(path, layer=name) as layer:
            assert (len(list(layer)), layer.crs.to_epsg()) == (count, 3400)
    back = gpd.read_file(path, layer="quarters", engine="fiona").set_index("legal")
    assert back.geometry[QUARTER].hausdorff_distance(dls_gis.locate(QUARTER, crs=3400).geometry) < 0.01


def test_only_our_own_geodatabase_is_replaced(tmp_path):
    path = export(tmp_path, ".gdb", "sections")
    with pytest.raises(dls_gis.DLSError, match="already exists"):
        export(tmp_path, ".gdb")
    assert fiona.listlayers(export(tmp_path, ".gdb", "townships", overwrite=True)) == ["townships"]

    (path / "_gdb.PC.1.sr.lock").touch()
    with pytest.raises(dls_gis.DLSError, match="open in another program"):
        export(tmp_path, ".gdb", overwrite=True)
    (path / "_gdb.PC.1.sr.lock").unlink()

    gpd.GeoSeries.from_xy([-112], [51], crs=4326).to_file(path, layer="wells", driver="OpenFileGDB")
    with pytest.raises(dls_gis.DLSError, match="did not write"):
        export(tmp_path, ".gdb", overwrite=True)
    assert fiona.listlayers(path) == ["townships", "wells"]


def test_tiles_hold_each_level_from_its_own_zoom(tmp_path):
    path = export(tmp_path, ".pmtiles", "all")
    with open(path, "rb") as file:
        source = MmapSource(file)
        header, about = Reader(source).header(), Reader(source).metadata()
        tiles = [(zoom, gzip.decompress(data)) for (zoom, _, _), data in all_tiles(source)]
    first = {layer["id"]: layer["minzoom"] for layer in about["vector_layers"]}
    assert first["townships"] < first["sections"] < first["quarters"] < first["lsds"] == header["max_zoom"]
    for name in ("townships", "sections", "quarters", "lsds"):
        # A layer's name is its first field: a tag, a length and the letters.
        zooms = {zoom for zoom, data in tiles if bytes([0x0A, len(name)]) + name.encode() in data}
        assert zooms == set(range(first[name], header["max_zoom"] + 1))
    assert "Government of Alberta" in about["attribution"], json.dumps(about)

    back = gpd.read_file(path, layer="quarters")
    assert back.legal.nunique() == COUNTS["quarters"]
    pieces = back[back.legal == QUARTER].to_crs(26912).union_all()
    assert pieces.hausdorff_distance(dls_gis.locate(QUARTER, crs=26912).geometry) < 1


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_an_empty_layer_is_no_fault(tmp_path, suffix):
    assert export(tmp_path, suffix, "townships,jogs", townships=24).exists()


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_write_that_is_stopped_leaves_what_was_there(tmp_path, suffix):
    def contents():
        return {file: file.read_bytes() for file in tmp_path.rglob("*") if file.is_file()}

    def stop(layer, done):
        if layer == "quarters":
            raise KeyboardInterrupt

    export(tmp_path, suffix, "townships")
    before = contents()
    with pytest.raises(KeyboardInterrupt):
        export(tmp_path, suffix, overwrite=True, progress=stop)
    assert contents() == before


@pytest.mark.parametrize("suffix", [".kmz", ".dxf"])
def test_too_large_a_grid_is_refused_before_any_work(tmp_path, suffix, monkeypatch):
    monkeypatch.delattr(grid_export, "batches")
    with pytest.raises(dls_gis.DLSError, match="at most 250,000"):
        dls_gis.export_grid(tmp_path / f"grid{suffix}", meridian="W4")


def test_a_long_thin_mask_is_judged_by_what_it_keeps(tmp_path):
    pipeline = shapely.LineString([(-113.9, 49.5), (-110.3, 53.5)])
    assert dls_gis.export_grid(tmp_path / "route.kmz", "quarters,sections", mask=pipeline)[0].exists()


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_nts_units_far_from_any_township(tmp_path, suffix):
    [path] = dls_gis.export_grid(tmp_path / f"nts{suffix}", "nts_units", bbox=(-124.1, 58.5, -124.05, 58.53))
    units = gpd.read_file(path, layer=0)
    units = units.set_crs(26910) if suffix == ".dxf" else units
    assert units.to_crs(4326).intersects(shapely.box(-124.08, 58.51, -124.06, 58.52)).any()


@pytest.mark.parametrize("suffix", [".kmz", ".pmtiles"])
def test_the_theory_is_kept_off_maps_of_the_ground(tmp_path, suffix):
    with pytest.raises(dls_gis.DLSError, match="would pass for real"):
        export(tmp_path, suffix, model="1908", crs=4326)


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_full_disk_gives_the_whole_grid_or_nothing(tmp_path, suffix):
    def size():
        return sum(file.stat().st_size for file in tmp_path.rglob("*") if file.is_file())

    export(tmp_path, suffix, "sections,quarters")
    whole, limits, refusals = size(), resource.getrlimit(resource.RLIMIT_FSIZE), 0
    for room in (whole * 1.4**step for step in range(-4, 7)):
        resource.setrlimit(resource.RLIMIT_FSIZE, (int(room), limits[1]))
        try:
            export(tmp_path, suffix, "sections,quarters", overwrite=True)
        except dls_gis.DLSError:
            refusals += 1
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        assert size() == pytest.approx(whole, abs=50)
    assert 0 < refusals < 11
