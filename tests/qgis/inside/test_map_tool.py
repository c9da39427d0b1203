import pytest
import user
from dominion_land_survey import settings
from dominion_land_survey.dls_gis.datums.reference import FITTED_NAD27, NATIVE
from dominion_land_survey.dls_gis.lookup.location import Location
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication

LSD = "10-16-23-17-W4"


@pytest.fixture
def tool(iface):
    user.use_crs("EPSG:4269")
    user.find("16-23-17-W4")
    user.interface().panel.close()
    user.interface().describe_action.trigger()
    QApplication.clipboard().setText("untouched")
    yield iface.mapCanvas().mapTool()
    iface.actionPan().trigger()


def centre_of(text, reference=NATIVE):
    here = Location(text, settings.model(), reference)
    return user.pixel(here.lon, here.lat)


def test_the_tool_shows_the_description_under_the_cursor(tool, iface):
    for text in (LSD, "04-15-23-17-W4"):
        user.hover(centre_of(text))
        user.wait_until(
            lambda text=text: tool.tip.isVisible() and tool.tip.text().startswith(f"{text}\nwithin")
        )
        assert tool.highlight.answer.written == text
    user.press(iface.mapCanvas(), "Escape")
    assert iface.mapCanvas().mapTool() is not tool and not user.interface().describe_action.isChecked()
    assert not tool.tip.isVisible() and tool.highlight.band.asGeometry().isEmpty()


def test_a_click_copies_at_the_level_and_in_the_form_chosen(tool, iface):
    user.click(iface.mapCanvas().viewport(), centre_of(LSD))
    assert user.clipboard() == LSD and user.message() == f"Copied {LSD}"
    settings.save("ground", "quarter", "short_legal")
    user.click(iface.mapCanvas().viewport(), centre_of(LSD))
    assert user.clipboard() == "4;17;23;16;NE"
    assert not user.interface().panel.isVisible()


def test_enter_copies_the_middle_of_the_map_and_an_open_panel_follows(tool, iface):
    page = user.find(LSD)
    user.find("")
    user.press(iface.mapCanvas(), "Return")
    user.settle()
    assert user.clipboard() == page.answer.written == LSD


def test_a_click_in_a_nad27_project_is_shifted(tool, iface):
    user.use_crs("EPSG:4267")
    # Thirty metres inside the east side: unshifted, the point would be in the next LSD.
    corner = Location(LSD, settings.model(), FITTED_NAD27).corners["NE"]
    user.look_at(corner.lon, corner.lat, 0.01)
    user.click(iface.mapCanvas().viewport(), user.pixel(corner.lon - 0.00043, corner.lat - 0.0015))
    assert user.clipboard() == LSD and "NAD27 by" in user.message()


def test_a_click_outside_the_survey_copies_nothing_and_says_why(tool, iface):
    user.look_at(-79.4, 43.7, 1)
    user.click(iface.mapCanvas().viewport())
    assert user.clipboard() == "untouched" and user.message().startswith("Outside the survey")


@pytest.mark.parametrize("with_pan_tool", [True, False])
def test_the_context_menu_copies_each_level(tool, iface, with_pan_tool):
    if with_pan_tool:
        iface.actionPan().trigger()
    offered = []

    def choose():
        menu = QApplication.activePopupWidget()
        try:
            ours = next(
                action.menu() for action in menu.actions() if action.text() == "Copy Land Description"
            )
            offered.extend(action.text() for action in ours.actions() if action.text())
            ours.actions()[1].trigger()
            ours.actions()[-1].trigger()
        finally:
            menu.close()

    at = centre_of(LSD)
    QTimer.singleShot(0, choose)
    QTest.mouseClick(iface.mapCanvas().viewport(), Qt.MouseButton.RightButton, user.NO_KEYS, at)
    user.settle()
    assert offered == [LSD, "NE-16-23-17-W4", "16-23-17-W4", "23-17-W4", "Show in the Panel"]
    assert user.clipboard() == "NE-16-23-17-W4"
    assert user.interface().panel.isVisible() and user.interface().panel.find_page.answer.written == LSD
