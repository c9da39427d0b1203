import pytest
import user
from dominion_land_survey import settings
from dominion_land_survey.dls_gis.datums.points import read_point
from dominion_land_survey.dls_gis.errors import DLSError
from dominion_land_survey.dls_gis.lookup.location import Location
from qgis.core import QgsLocatorContext
from qgis.gui import QgsFilterLineEdit
from qgis.PyQt.QtCore import QCoreApplication
from qgis.PyQt.QtWidgets import QTreeView


@pytest.fixture
def bar():
    return user.locator_bar()


def search(bar, text):
    """Our results from the application's own locator, which runs each filter on a thread."""
    locator, found = bar.locator(), []

    def note(result):
        if result.filter.name() == "dominion_land_survey":
            found.append((result.displayString, result.description))

    begun, finished = [], []
    slots = (
        (locator.foundResult, note),
        (locator.searchPrepared, lambda: begun.append(True)),
        (locator.finished, lambda: finished.append(True)),
    )
    user.wait_until(lambda: not locator.isRunning())
    for signal, slot in slots:
        signal.connect(slot)
    locator.fetchResults(text, QgsLocatorContext())
    user.wait_until(lambda: finished and not locator.isRunning())
    QCoreApplication.processEvents()  # Results are queued, and may come after the end.
    for signal, slot in slots:
        signal.disconnect(slot)
    # The bar searches a moment after its text changes, which cancels any other search.
    return found if len(begun) <= 1 else search(bar, text)


@pytest.mark.parametrize(("start", "first"), [("1-51-20-W4", "W4"), ("1-51-19-W5", "W5")])
def test_a_road_with_no_meridian_offers_its_candidates_the_nearest_first(bar, start, first):
    user.use_crs("EPSG:3857")
    user.find(start)
    titles = [title for title, _ in search(bar, "Twp Rd 512 & Rge Rd 211")]
    assert titles[0] == f"Township Road 512 & Range Road 211 {first}"
    assert {"W4", "W5"} <= {title[-2:] for title in titles}


def test_without_the_prefix_a_unit_is_ours_and_a_bare_number_is_not(bar):
    user.use_crs("EPSG:4269")
    assert [title for title, _ in search(bar, "200D095A093P0100")] == ["d-95-A/93-P-1"]
    assert search(bar, "93") == []


@pytest.mark.parametrize("text", ["dls SE 7-36-5 W3M", "SE 7-36-5 W3M"])
def test_typing_in_the_bar_goes_there_with_or_without_the_prefix(iface, bar, text):
    user.use_crs("EPSG:4269")
    page = user.find("NE-16-23-17-W4")
    box = bar.findChild(QgsFilterLineEdit)
    searched = []

    def is_offered():
        views = iface.mainWindow().findChildren(QTreeView)
        results = next(view for view in views if view.inherits("QgsLocatorResultsView"))
        return searched and results.isVisible() and results.currentIndex().data() == "SE-7-36-5-W3"

    bar.locator().searchPrepared.connect(note := lambda: searched.append(True))
    box.setFocus()
    user.type_in(box, text)
    user.wait_until(lambda: is_offered() and not bar.locator().isRunning())
    user.press(box, "Return")
    user.settle()
    here = Location("SE-7-36-5-W3", settings.model())
    assert page.highlight.answer.written == "SE-7-36-5-W3"
    assert list(iface.mapCanvas().center()) == pytest.approx([here.lon, here.lat], abs=1e-4)
    bar.locator().searchPrepared.disconnect(note)
    box.clear()


def test_only_the_prefix_brings_reasons_and_coordinates(bar):
    assert search(bar, "buffer") == search(bar, "NE 16-23-17") == search(bar, "50.96, -112.31") == []
    ((title, reason),) = search(bar, "dls NE 16-23-17")
    assert title == "Incomplete" and "meridian" in reason
    assert search(bar, "dls 50.96, -112.31")[0][0] == "09-16-23-17-W4"


def test_the_locator_gives_the_librarys_answer_for_every_notation(bar, notation):
    for example in notation:
        if example["text"].strip():
            (title, about), *others = search(bar, f"dls {example['text']}")
            try:
                here = Location(example["text"], settings.model(), kinds="all")
            except DLSError as error:
                offered = {title, *(title for title, _ in others)}
                is_choice = offered == set(getattr(error, "candidates", ()))
                assert is_choice or about == str(error) or read_point(example["text"]), example
            else:
                assert title == here.legal[:200], example
                assert here.kind != "dls" or here.legal == example["parcels"], example
