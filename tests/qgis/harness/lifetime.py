"""The steps that tests/qgis/test_lifetime.py takes in a QGIS of its own, in order."""

import gc
import os
import sys
import threading
from collections import Counter
from pathlib import Path

import qgis.utils
import user
from qgis.core import QgsApplication, QgsExpression, QgsProject
from qgis.gui import QgsGui
from qgis.PyQt.QtCore import QCoreApplication, QEvent, QPoint, QSettings
from qgis.PyQt.QtWidgets import QAction, QDialog, QDockWidget, QToolBar, QWidget

NAME = "dominion_land_survey"


def install():
    import pyplugin_installer

    pyplugin_installer.instance().installFromZipFile(os.environ["DLS_TEST_ZIP"])
    assert NAME in qgis.utils.active_plugins


def traces(iface):
    QCoreApplication.processEvents()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect()
    window, canvas = iface.mainWindow(), iface.mapCanvas()
    return {
        "docks and bars": Counter(
            part.objectName() for kind in (QDockWidget, QToolBar) for part in window.findChildren(kind)
        ),
        "actions": [a.objectName() for a in window.findChildren(QAction) if "Dominion" in a.objectName()],
        "menu": [action.text() for action in iface.pluginMenu().actions() if action.text()],
        "shortcuts": len(QgsGui.shortcutsManager().listActions()),
        "on the map": (len(canvas.scene().items()), len(canvas.findChildren(QWidget))),
        "listeners": [
            canvas.receivers(s) for s in (canvas.contextMenuAboutToShow, canvas.magnificationChanged)
        ],
        "filters": [each.name() for each in user.locator_bar().locator().filters()],
        "providers": sorted(provider.id() for provider in QgsApplication.processingRegistry().providers()),
        "dialogs": [
            each.windowTitle() for each in window.findChildren(QDialog) if "Map" in each.windowTitle()
        ],
        "functions": QgsExpression.functionCount(),
        "threads": [thread.name for thread in threading.enumerate() if NAME in thread.name],
        "modules": [name for name in sys.modules if name.startswith(NAME)],
    }


def use_everything():
    user.use_crs("EPSG:3857")
    assert user.find("NE 16-23-17 W4").highlight.answer.written.startswith("NE-16-")
    user.interface().grid_action.trigger()
    user.interface().describe_action.trigger()
    user.hover(QPoint(100, 100))
    user.wait_until(lambda: user.interface().tool.tip.isVisible() and user.interface().grid.picture)
    assert QgsExpression("dls_legal(dls_point('4-16-23-17-W4'))").evaluate() == "04-16-23-17-W4"


def test_install_from_the_zip():
    assert NAME not in qgis.utils.available_plugins
    install()
    use_everything()


def test_unload_and_reload(iface, tmp_path):
    (long_list := tmp_path / "long.txt").write_text("NE-16-23-17-W4\n" * 61_000)
    assert qgis.utils.unloadPlugin(NAME)
    bare = traces(iface)
    assert not [found for found in map(str, bare.values()) if "ominion" in found or "dls" in found]
    for _ in range(2):
        assert qgis.utils.loadPlugin(NAME) and qgis.utils.startPlugin(NAME)
        use_everything()
        assert all(found != bare[what] for what, found in traces(iface).items())
        # With work under way
        user.click(user.open_spreadsheet(long_list).go_button)
        user.wait_until(lambda: user.interface().spreadsheet_dialog.progress.value() > 0)
        page = user.interface().panel.list_page
        page.text.setPlainText("NE-16-23-17-W4\n" * 5000)
        page.make_button.click()
        user.choose_from_menu("Add the Grid as Layers")
        iface.mapCanvas().zoomOut()
        assert qgis.utils.unloadPlugin(NAME)
        assert traces(iface) == bare and not QgsProject.instance().count()
        user.wait_until(lambda: not QgsApplication.taskManager().countActiveTasks())
        assert not list(Path(QgsApplication.qgisSettingsDirPath(), "dls-layers").iterdir())
        iface.mapCanvas().zoomIn()
        user.use_crs("EPSG:4269")
    assert qgis.utils.loadPlugin(NAME) and qgis.utils.startPlugin(NAME)


def test_choose_settings():
    from dominion_land_survey import settings

    settings.save("1908", "quarter", "padded")
    QSettings().setValue("locale/userLocale", "fr")
    user.interface().grid_action.trigger()
    user.find("NE 16-23-17 W4")


def test_the_settings_apply_from_the_first_use():
    assert QgsExpression("dls_legal(dls_point('4-6-23-7-W4'))").evaluate() == "SW-06-023-07-W4"
    assert user.find("NE 6-23-7 W4").answer.location.model == "1908"


def test_it_speaks_french():
    page = user.find("quart nord-est de la section 16, canton 23, rang 17, O4")
    assert page.reading.text().startswith("Lu comme NE-16-23-17-W4")
    assert page.add_button.text() == "Ajouter à la couche"
    assert "théorique" in page.notes.text()
    assert user.find("NE 16-23-17").reading.text().startswith("Incomplet. Le texte ne donne aucun méridien")
    assert "vers" in QgsApplication.processingRegistry().algorithmById("dls:geocode").displayName()
    (path := Path.home() / "terres.csv").write_text(
        "Terres\n\nNom,Legal\nA,Pt. NE 16-23-17 W4\nB,NE 41-2-3-W4\n"
    )
    dialog = user.open_spreadsheet(path)
    assert dialog.notices.text().startswith("La ligne 3 est prise comme en-tête")
    assert dialog.preview.item(2, 0).text().startswith("Il n'y a pas de section 41")
    dialog.close()
