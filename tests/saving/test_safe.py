import os
import signal
import sqlite3
import stat

import geopandas
import pytest
import shapely

from dls_gis.errors import FileError
from dls_gis.files.write.gis import frame_layer, write_layers
from dls_gis.saving.safe import replacing

POINT = geopandas.GeoDataFrame({"n": [1]}, geometry=[shapely.Point(-112, 51)], crs=4269)


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


def test_the_target_changes_only_at_the_end_and_keeps_its_mode(tmp_path):
    target = tmp_path / "out.csv"
    target.write_text("old")
    target.chmod(0o640)
    with replacing(target, overwrite=True) as temporary:
        temporary.write_text("new")
        assert target.read_text() == "old"
    assert contents(tmp_path) == {"out.csv": b"new"}
    assert stat.S_IMODE(target.stat().st_mode) == 0o640
    assert signal.getsignal(signal.SIGTERM) == signal.SIG_DFL


def test_a_target_made_meanwhile_is_kept(tmp_path):
    with pytest.raises(FileError, match="--overwrite"), replacing(tmp_path / "out.csv") as temporary:
        temporary.write_text("ours")
        (tmp_path / "out.csv").write_text("theirs")
    assert contents(tmp_path) == {"out.csv": b"theirs"}


def test_a_live_write_in_the_same_folder_is_not_swept(tmp_path):
    with replacing(tmp_path / "a.csv") as first:
        first.write_text("a")
        with replacing(tmp_path / "b.csv") as second:
            second.write_text("b")
    assert contents(tmp_path) == {"a.csv": b"a", "b.csv": b"b"}


@pytest.mark.parametrize("link", [os.symlink, os.link])
def test_the_input_is_known_under_another_name(tmp_path, link):
    (tmp_path / "in.csv").write_text("old")
    link(tmp_path / "in.csv", tmp_path / "out.csv")
    with pytest.raises(FileError, match="also the input"):
        replacing(tmp_path / "out.csv", overwrite=True, inputs=[tmp_path / "in.csv"]).__enter__()


def test_a_missing_folder_and_a_folder_as_target(tmp_path):
    (tmp_path / "folder.csv").mkdir()
    for name, cause in (("no/out.csv", "no folder"), ("folder.csv", "is a folder")):
        with pytest.raises(FileError, match=cause):
            replacing(tmp_path / name, overwrite=True).__enter__()


def test_a_shapefiles_stale_index_goes_and_its_style_stays(tmp_path):
    for name in ("out.shp", "out.qix", "out.DBF", "out.qml"):
        (tmp_path / name).write_text("old")
    write_layers(tmp_path / "out.shp", [frame_layer("out", POINT)], overwrite=True)
    assert set(contents(tmp_path)) == {f"out.{end}" for end in ("shp", "shx", "dbf", "prj", "cpg", "qml")}


def test_a_lone_dbf_is_someones_table(tmp_path):
    (tmp_path / "out.dbf").write_text("old")
    with pytest.raises(FileError, match=r"out\.dbf already exists"):
        write_layers(tmp_path / "out.shp", [frame_layer("out", POINT)])


def test_a_shapefile_is_put_back_if_one_part_cannot_be_moved(tmp_path, monkeypatch):
    write_layers(tmp_path / "out.shp", [frame_layer("out", POINT)])
    before, replace = contents(tmp_path), os.replace

    def busy(source, place):
        if source.name == "new0.shp":
            raise PermissionError(13, "in use")
        replace(source, place)

    monkeypatch.setattr(os, "replace", busy)
    with pytest.raises(FileError, match="open in another program"):
        write_layers(tmp_path / "out.shp", [frame_layer("out", POINT.assign(n=2))], overwrite=True)
    assert contents(tmp_path) == before


@pytest.mark.parametrize("addition", ["wells", "qgis_projects"])
def test_what_the_user_added_to_our_geopackage_is_never_lost(tmp_path, addition):
    path = tmp_path / "out.gpkg"
    write_layers(path, [frame_layer("sections", POINT)])
    if addition == "wells":
        POINT.to_file(path, layer="wells")
    else:
        database = sqlite3.connect(path)
        database.execute("CREATE TABLE qgis_projects (name TEXT)")
        database.close()
    before = contents(tmp_path)
    with pytest.raises(FileError, match=rf"other layers \({addition}\)"):
        write_layers(path, [frame_layer("quarters", POINT)], overwrite=True)
    assert contents(tmp_path) == before
