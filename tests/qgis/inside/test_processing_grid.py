import resource
import signal
import sqlite3
from contextlib import closing

import pytest
from qgis import processing
from qgis.core import QgsProcessingException, QgsProcessingFeedback, QgsProject, QgsVectorLayer

TOWNSHIP = {"MERIDIAN": "W4", "TOWNSHIPS": "23", "RANGES": "17"}
DEFAULT_LAYERS = ["townships", "sections", "quarters", "road_allowances", "corners", "lines", "jogs"]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "my grid é.gpkg"


def grid(path, feedback=None, **parameters):
    return processing.run("dls:grid", {"OUTPUT": str(path), **parameters}, feedback=feedback)


def tables(path):
    with closing(sqlite3.connect(path)) as database:
        return [name for (name,) in database.execute("SELECT table_name FROM gpkg_geometry_columns")]


def test_from_the_interface_its_layers_are_loaded_in_their_styles():
    processing.runAndLoadResults("dls:grid", {**TOWNSHIP, "OUTPUT": "TEMPORARY_OUTPUT"})
    layers = {layer.name(): layer for layer in QgsProject.instance().mapLayers().values()}
    assert sorted(layers) == sorted(DEFAULT_LAYERS)
    assert [layers[name].featureCount() for name in DEFAULT_LAYERS[:3]] == [1, 36, 144]
    assert layers["sections"].labelsEnabled() and layers["quarters"].hasScaleBasedVisibility()


def test_what_the_dialog_gives_by_default_runs(path):
    dialog = processing.createAlgorithmDialog("dls:grid", TOWNSHIP)
    parameters = {**dialog.createProcessingParameters(), "OUTPUT": str(path)}
    dialog.deleteLater()
    processing.run("dls:grid", parameters)
    assert sorted(tables(path)) == sorted(DEFAULT_LAYERS)


def test_an_earlier_grid_is_replaced(path):
    grid(path, **TOWNSHIP)
    result = grid(path, **TOWNSHIP, LAYERS="lsds,townships")
    assert sorted(tables(path)) == ["lsds", "townships"]
    assert QgsVectorLayer(result["OUTPUT_LAYERS"][0]).featureCount() == 576


@pytest.mark.parametrize(
    "extent", ["408100,408110,5646400,5646410 [EPSG:26912]", "-112.31,-112.309,50.961,50.962"]
)
def test_an_extent_may_be_in_any_crs(path, extent):
    (source,) = grid(path, EXTENT=extent, LAYERS=["sections"])["OUTPUT_LAYERS"]
    assert [row["legal"] for row in QgsVectorLayer(source).getFeatures()] == ["16-23-17-W4"]


def test_cancel_leaves_what_was_there(path):
    grid(path, **TOWNSHIP, LAYERS=[0])
    before, feedback = path.read_bytes(), QgsProcessingFeedback()
    feedback.progressChanged.connect(lambda share: share > 20 and feedback.cancel())
    assert grid(path, feedback, **TOWNSHIP) == {}
    assert path.read_bytes() == before
    assert list(path.parent.iterdir()) == [path]


def test_a_users_other_layers_are_never_lost(path):
    grid(path, **TOWNSHIP, LAYERS=[0], LOAD=False)
    mine = QgsVectorLayer("Point?crs=EPSG:4269", "wells", "memory")
    processing.run("native:package", {"LAYERS": [mine], "OUTPUT": str(path), "OVERWRITE": False})
    with pytest.raises(QgsProcessingException, match=r"other layers \(wells\)"):
        grid(path, **TOWNSHIP)
    assert sorted(tables(path)) == ["townships", "wells"]


def test_a_file_that_is_in_use_is_left_alone(path):
    (source,) = grid(path, **TOWNSHIP, LAYERS=[0])["OUTPUT_LAYERS"]
    with closing(sqlite3.connect(path, isolation_level=None)) as other:
        other.execute("BEGIN IMMEDIATE")
        with pytest.raises(QgsProcessingException, match="open in another program"):
            grid(path, **TOWNSHIP)
    QgsProject.instance().addMapLayer(QgsVectorLayer(source))
    with pytest.raises(QgsProcessingException, match="open in this project"):
        grid(path, **TOWNSHIP)
    assert tables(path) == ["townships"]


@pytest.mark.parametrize(
    ("parameters", "cause"),
    [
        ({}, "one way"),
        ({**TOWNSHIP, "EXTENT": "-113,-112,50,51"}, "one way"),
        ({"TOWNSHIPS": "23"}, "need a meridian"),
        ({**TOWNSHIP, "RANGES": "x"}, "Cannot read"),
        ({"EXTENT": "10,11,50,51 [EPSG:4326]"}, "no township"),
        ({**TOWNSHIP, "OUTPUT": "grid.shp"}, "gpkg"),
        ({**TOWNSHIP, "OUTPUT": "/nowhere/grid.gpkg"}, "Cannot write"),
    ],
)
def test_wrong_parameters_are_refused_with_the_cause(path, parameters, cause):
    with pytest.raises(QgsProcessingException, match=cause) as raised:
        grid(path, **parameters)
    assert "Traceback" not in str(raised.value)
    assert not path.exists()


@pytest.mark.parametrize("room", [20_000, 100_000, 180_000, 250_000])
def test_a_full_disk_leaves_what_was_there(path, room):
    grid(path, **TOWNSHIP, LAYERS=[0], LOAD=False)
    before, limits = path.read_bytes(), resource.getrlimit(resource.RLIMIT_FSIZE)
    handler = signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (room, limits[1]))
    try:
        with pytest.raises(QgsProcessingException, match="Nothing was changed"):
            grid(path, **TOWNSHIP)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        signal.signal(signal.SIGXFSZ, handler)
    assert path.read_bytes() == before
    assert list(path.parent.iterdir()) == [path]
