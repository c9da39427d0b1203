"""What a user does: real key presses and clicks, and waiting for the result."""

import time

import pytest
from qgis.core import QgsCoordinateReferenceSystem, QgsPointXY, QgsProject, QgsRectangle
from qgis.gui import QgsLocatorWidget
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QCoreApplication, QEvent, QPoint, QPointF, Qt
from qgis.PyQt.QtGui import QKeyEvent, QMouseEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QFileDialog, QPushButton, QWidget
from qgis.utils import iface, plugins

LEFT, NO_KEYS = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


def interface():
    return plugins["dominion_land_survey"].interface


def locator_bar():
    widgets = iface.mainWindow().statusBar().findChildren(QWidget)
    return sip.cast(next(each for each in widgets if each.inherits("QgsLocatorWidget")), QgsLocatorWidget)


def wait_until(condition):
    deadline = time.monotonic() + 60
    QCoreApplication.processEvents()
    while not condition():
        assert time.monotonic() < deadline, "It never happened"
        time.sleep(0.002)
        QCoreApplication.processEvents()


def settle():
    ours = interface()
    parts = (ours.panel.find_page, ours.panel.list_page, ours.grid, ours.spreadsheet_dialog, ours.jobs)
    wait_until(lambda: not any(part.is_busy for part in parts))


def type_in(widget, text):
    """Over what is there. QTest's own typing knows only ASCII."""
    widget.selectAll()
    QTest.keyClick(widget, Qt.Key.Key_Delete)
    for character in text:
        QApplication.sendEvent(widget, QKeyEvent(QEvent.Type.KeyPress, 0, NO_KEYS, character))


def press(widget, *keys):
    for key in keys:
        QTest.keyClick(widget, getattr(Qt.Key, f"Key_{key}"))


def click(widget, at=None):
    QTest.mouseClick(widget, LEFT, NO_KEYS, at or widget.rect().center())


def find(text, enter=True):
    interface().find_action.trigger()
    page = interface().panel.find_page
    type_in(page.box, text)
    if enter:
        press(page.box, "Return")
    settle()
    return page


def use_crs(code):
    QgsProject.instance().setCrs(QgsCoordinateReferenceSystem(code))
    QCoreApplication.processEvents()


def look_at(x, y, width):
    """`width` is in the map's units."""
    canvas = iface.mapCanvas()
    height = width * canvas.height() / canvas.width()
    canvas.setExtent(QgsRectangle.fromCenterAndSize(QgsPointXY(x, y), width, height))
    canvas.refresh()
    settle()


def pixel(x, y):
    point = iface.mapCanvas().getCoordinateTransform().transform(x, y)
    return QPoint(round(point.x()), round(point.y()))


def hover(at):
    move = QMouseEvent(
        QEvent.Type.MouseMove, QPointF(at), Qt.MouseButton.NoButton, Qt.MouseButton.NoButton, NO_KEYS
    )
    QApplication.sendEvent(iface.mapCanvas().viewport(), move)


def clipboard():
    return QApplication.clipboard().text()


def message():
    """The plugin's own, among those that QGIS gives."""
    (ours,) = [item for item in iface.messageBar().items() if item.title() == "Dominion Land Survey"]
    return ours.text()


def details(page):
    """The table's values, by their labels and the group that they are in."""
    rows = {}
    for top in map(page.details.topLevelItem, range(page.details.topLevelItemCount())):
        for row in [top.child(place) for place in range(top.childCount())] or [top]:
            rows[top.data(0, Qt.ItemDataRole.UserRole) or "", row.text(0)] = row
    return rows


def choose_from_menu(text):
    (menu,) = [
        each.menu()
        for each in iface.pluginMenu().actions()
        if each.text() == interface().toolbar.windowTitle()
    ]
    (action,) = [each for each in menu.actions() if each.text() == text]
    action.trigger()


def choose(box, text):
    """From a drop-down list, by the keyboard."""
    row = box.findText(text)
    assert row >= 0 and box.isVisible(), [box.itemText(row) for row in range(box.count())]
    box.showPopup()
    box.view().setCurrentIndex(box.model().index(row, 0))
    press(box.view(), "Return")
    box.hidePopup()
    settle()


def take_offer(text, bar=None):
    (button,) = [
        button
        for item in (bar or iface.messageBar()).items()
        for button in item.findChildren(QPushButton)
        if button.text() == text
    ]
    button.click()
    settle()


def open_spreadsheet(path):
    """Only the system's own window for choosing a file is stood in for."""
    interface().menu.actions["Spreadsheet"].trigger()
    dialog = interface().spreadsheet_dialog
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(path), ""))
        click(dialog.file_button)
    settle()
    return dialog


def make_map(dialog):
    assert dialog.go_button.isEnabled(), dialog.message.text() or dialog.hint.text()
    click(dialog.go_button)
    settle()
    assert not dialog.isVisible(), dialog.message.text()
    return iface.activeLayer()
