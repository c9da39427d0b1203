import threading

import pytest
import user
from dominion_land_survey import settings
from dominion_land_survey.dls_gis.lookup.location import Location
from dominion_land_survey.gui.canvas import grid_image
from dominion_land_survey.reference import reference_for
from qgis.core import QgsProject, QgsVectorLayer

# In UTM zone 12, inside 10-16-23-17-W4
X, Y = 407_570, 5_646_170


@pytest.fixture
def grid(iface):
    user.use_crs("EPSG:26912")
    user.find("16-23-17-W4")
    user.find("")
    user.interface().grid_action.trigger()
    user.settle()
    yield user.interface().grid
    user.interface().grid_action.setChecked(False)
    iface.mapCanvas().setRotation(0)


def is_inked(iface, x, y):
    """On the screen, within a pixel."""
    image, at = iface.mapCanvas().viewport().grab().toImage(), user.pixel(x, y)
    near = [image.pixelColor(at.x() + i, at.y() + j) for i in (-1, 0, 1) for j in (-1, 0, 1)]
    return min(colour.lightness() for colour in near) < 235


@pytest.mark.parametrize(
    ("metres_a_pixel", "finest", "label"),
    [
        (3000, "lines", "W4"),
        (600, "townships", "W4"),
        (105, "sections", "23-17-W4"),
        (35, "sections", "16"),
        (9, "quarters", "16-23-17-W4"),
        (4, "lsds", "10"),
        (0.01, "lsds", "10-16-23-17-W4"),
    ],
)
def test_the_grid_grows_finer_with_the_zoom(grid, iface, metres_a_pixel, finest, label):
    user.look_at(X, Y, iface.mapCanvas().width() * metres_a_pixel)
    parcels = [layer for layer in grid.picture.layers if layer != "lines"]
    assert (parcels or grid.picture.layers)[-1] == finest
    assert label in grid.picture.labels
    assert not QgsProject.instance().count()


@pytest.mark.parametrize(
    ("code", "turn"), [("EPSG:26912", 30), ("EPSG:3857", 0), ("EPSG:4267", 0), ("EPSG:26712", 0)]
)
def test_the_lines_lie_on_the_parcels(grid, iface, code, turn):
    user.use_crs(code)
    iface.mapCanvas().setRotation(turn)
    user.find("10-16-23-17-W4")
    user.find("")
    way = reference_for(QgsProject.instance().crs(), settings.model())
    corners = Location("10-16-23-17-W4", settings.model(), way).corners
    ne, nw, sw = (
        complex(*(c[2:] if way.is_projected else c[1::-1])) for c in map(corners.get, ("NE", "NW", "SW"))
    )
    on_side, inside = nw + (sw - nw) / 4, nw + (sw - nw) / 4 + (ne - nw) / 20
    assert is_inked(iface, on_side.real, on_side.imag)
    assert not is_inked(iface, inside.real, inside.imag)
    user.interface().grid_action.trigger()
    assert not is_inked(iface, on_side.real, on_side.imag)


@pytest.mark.parametrize(("code", "width"), [("EPSG:4326", 720), ("EPSG:3857", 9e7), ("EPSG:26912", 4e7)])
def test_the_whole_world_shows_the_meridians(grid, code, width):
    user.use_crs(code)
    user.look_at(0, 0, width)
    assert grid.picture.layers == ["lines"]


def test_the_canvas_never_waits_for_the_grid(grid, iface, monkeypatch):
    started, release, draw = threading.Event(), threading.Event(), grid_image.draw

    def held_up(*arguments):
        started.set()
        release.wait(60)
        return draw(*arguments)

    monkeypatch.setattr(grid_image, "draw", held_up)
    canvas, old = iface.mapCanvas(), grid.picture
    try:
        canvas.zoomByFactor(3)
        user.wait_until(started.is_set)
        canvas.zoomByFactor(3)
        user.wait_until(lambda: not canvas.isDrawing())
        assert grid.picture is old
    finally:
        release.set()
    user.settle()
    assert grid.picture.to_pixels.m11() == pytest.approx(1 / canvas.mapUnitsPerPixel())


def test_the_grids_labels_make_way_for_a_layers(grid, iface):
    page = user.find("10-16-23-17-W4")
    user.look_at(*iface.mapCanvas().center(), iface.mapCanvas().width())
    assert "10-16-23-17-W4" in grid.picture.labels
    user.click(page.add_button)
    user.wait_until(lambda: "10-16-23-17-W4" not in grid.picture.labels)
    assert "15-16-23-17-W4" in grid.picture.labels


def test_switching_it_on_far_away_goes_to_the_survey_or_says_where_it_is(grid, iface):
    action = user.interface().grid_action
    user.use_crs("EPSG:4326")
    for has_layer in (False, True):
        if has_layer:
            QgsProject.instance().addMapLayer(QgsVectorLayer("None", "table", "memory"))
        action.trigger()
        user.look_at(0, 0, 2)
        action.trigger()
        user.settle()
        assert ("W4" in grid.picture.labels) != has_layer
    assert "Western Canada" in user.message()


def test_it_says_when_it_is_shifted_or_theoretical(grid):
    user.use_crs("EPSG:26712")
    assert "NAD27 by" in user.message()
    settings.save("1908", "lsd", "canonical")
    user.use_crs("EPSG:3857")
    assert "theoretical" in user.message()


def test_a_system_that_cannot_be_reached_switches_it_off_and_says_why(grid):
    user.use_crs("EPSG:27700")
    user.settle()
    assert not user.interface().grid_action.isChecked() and "No shift is known" in user.message()
