"""The scenes that tools/screenshots.py photographs. They are named as tests so that the harness runs them."""

import time
from pathlib import Path

import user
from dominion_land_survey.gui.settings_dialog import SettingsDialog
from qgis.core import QgsLayoutExporter, QgsProject
from qgis.PyQt.QtCore import QPoint, Qt
from qgis.PyQt.QtWidgets import QDockWidget, QToolBar
from qgis.utils import iface

LIST = """\
NE 16-23-17 W4M
LSD 4 Sec 22 Twp 23 Rge 17 W4
N 1/2 of 10-23-17-W4
100/07-20-023-17W4/00
SW 14-23-17
4;17;23;28;SE
NW 41-23-17-W4
W 1/2 of the SW 1/4 of Section 17, Township 23, Range 17, West of the 4th Meridian"""


FARM = """\
Our farm: land for the 2027 season

Field,Legal land description,Crop,Tenure
Home,NE 16-23-17 W4M,Canola,Owned
Home south,SE 16-23-17 W4M,Wheat,Owned
Dugout,NW 15-23-17 W4M,Wheat,Owned
Coulee,W 1/2 of 22-23-17-W4,Barley,Rented
School,SW 29-23-17-W4,Canola,Rented
Slough,Pt. SE 20-23-17-W4,Pasture,Owned
Old yard,"NW 9, Twp 23, Rge 17, W4",Wheat,Owned
Hill,SW 41-23-17-W4,Canola,Rented
Creek,SE 14-23-17-W4,Barley,Rented
Corrals,LSD 4-21-23-17-W4,Pasture,Owned
Big field,Sec 10-23-17-W4,Canola,Owned
North,NE 28-23-17,Wheat,Rented
"""


def arrange(crs):
    window, ours = iface.mainWindow(), user.interface()
    iface.newProject(False)
    for dock in window.findChildren(QDockWidget):
        dock.hide()
    for bar in window.findChildren(QToolBar, options=Qt.FindChildOption.FindDirectChildrenOnly):
        window.removeToolBar(bar)
    for bar in (iface.fileToolBar(), iface.mapNavToolToolBar(), ours.toolbar):
        window.addToolBar(bar)
        bar.show()
    window.showNormal()
    window.setGeometry(0, 0, 1366, 768)
    ours.find_action.trigger()
    window.resizeDocks([ours.panel], [360], Qt.Orientation.Horizontal)
    user.use_crs(crs)
    ours.grid_action.setChecked(True)
    return ours, iface.mapCanvas()


def shoot(name, widget=None):
    started = time.monotonic()
    user.wait_until(lambda: time.monotonic() > started + 0.7 and not iface.mapCanvas().isDrawing())
    user.settle()
    iface.messageBar().clearWidgets()
    assert (widget or iface.mainWindow()).grab().save(str(Path.home() / f"qgis-{name}.png"), "PNG", 0)


def test_jobs():
    ours, _ = arrange("EPSG:4326")
    ours.panel.hide()
    ours.grid_action.setChecked(False)
    iface.mainWindow().findChild(QDockWidget, "Layers").show()
    (path := Path.home() / "Our farm.csv").write_text(FARM, "utf-8")
    dialog = user.open_spreadsheet(path)
    user.choose(dialog.names, "Field")
    shoot("spreadsheet", dialog)
    layer = user.make_map(dialog)
    ours.panel.review_page.rows.selectRow(1)
    layer.removeSelection()
    shoot("mapped")

    ours.menu.actions["Print"].trigger()
    ours.print_dialog.colours.setField("Crop")
    user.make_map(ours.print_dialog)
    (layout,) = QgsProject.instance().layoutManager().printLayouts()
    assert (
        QgsLayoutExporter(layout)
        .renderPageToImage(0, dpi=110)
        .save(str(Path.home() / "qgis-printed.png"), "PNG", 0)
    )
    iface.newProject(False)


def test_light():
    ours, canvas = arrange("EPSG:26912")
    user.find("NE 16-23-17 W4M")
    centre = canvas.center()
    user.look_at(centre.x(), centre.y() - 200, 4200)
    shoot("find")

    user.use_crs("EPSG:3857")
    user.find("N 1/2 of Sec 10, Twp 23, Rge 17")
    user.look_at(-12_499_000, 6_611_500, 38_000)
    ours.describe_action.trigger()
    user.hover(QPoint(425, 300))
    shoot("grid")
    iface.actionPan().trigger()

    user.use_crs("EPSG:26912")
    ours.panel.tabs.setCurrentIndex(1)
    ours.panel.list_page.text.setPlainText(LIST)
    user.click(ours.panel.list_page.make_button)
    shoot("list")
    dialog = SettingsDialog(iface.mainWindow())
    dialog.show()
    shoot("settings", dialog)
    dialog.close()


def test_dark_french():
    _, canvas = arrange("EPSG:26714")
    user.find("49.8880, -99.9700")
    user.look_at(canvas.center().x(), canvas.center().y(), 7000)
    shoot("dark-french")
