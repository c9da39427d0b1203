"""Puts the plugin's parts into the QGIS window, joins them, and takes them out again."""

from __future__ import annotations

from contextlib import suppress

from qgis.core import QgsApplication, QgsProject, QgsRectangle
from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QAction
from qgis.utils import iface

from ..dls_gis.errors import DLSError
from ..dls_gis.legal.coordinates import LatLon
from ..dls_gis.lookup.notes import THEORY_1908
from ..i18n import said, tr
from .canvas.highlight import show_map, zoom
from .canvas.live_grid import LiveGrid
from .canvas.map_tool import DescribeTool
from .locator import LocatorFilter
from .panel.dock import Panel
from .settings_dialog import SettingsDialog
from .view import View
from .widgets import icon, tell

# Latitudes and longitudes of two corners: where an empty project goes to show the grid
_PRAIRIES = (48.0, -122.0), (60.0, -95.0)


class Interface:
    def __init__(self) -> None:
        canvas, project = iface.mapCanvas(), QgsProject.instance()
        self._actions: list[QAction] = []
        self.find_action = self._action("Find", icon("plugin"), tr("Find a Land Description"))
        self.describe_action = self._action(
            "Describe", icon("describe"), tr("Copy Descriptions from the Map")
        )
        self.grid_action = self._action("Grid", icon("grid"), tr("Show Grid"))
        options = QgsApplication.getThemeIcon("/mActionOptions.svg")
        self.settings_action = self._action("Settings", options, tr("Settings…"))
        self.describe_action.setCheckable(True)
        self.grid_action.setCheckable(True)
        self.toolbar = iface.addToolBar(tr("Dominion Land Survey"))
        self.toolbar.setObjectName("DominionLandSurveyToolbar")
        self.toolbar.addActions(self._actions[:3])

        self.panel = Panel(self._actions[1:])
        iface.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, self.panel)
        self.panel.hide()
        self.tool, self.grid = DescribeTool(), LiveGrid(canvas)
        self.tool.setAction(self.describe_action)
        self.locator = LocatorFilter(canvas, self.panel.go)
        iface.registerLocatorFilter(self.locator)

        self._connections = [
            (self.find_action.triggered, self.panel.start_typing),
            (self.describe_action.triggered, self._use_tool),
            (self.grid_action.toggled, self._show_grid),
            (self.settings_action.triggered, self._edit_settings),
            (self.tool.picked, self._follow_in_panel),
            (self.tool.asked, self.panel.show_point),
            (self.grid.refused, self._grid_refused),
            (self.grid.missed, self._grid_missed),
            (canvas.contextMenuAboutToShow, self.tool.extend_menu),
            (canvas.destinationCrsChanged, self.renew),
            (project.transformContextChanged, self.renew),
            (project.cleared, self.panel.find_page.highlight.clear),
        ]
        for signal, slot in self._connections:
            signal.connect(slot)

    def renew(self) -> None:
        self.panel.find_page.renew()
        self.grid.renew()
        self._caution_about_grid()

    def remove(self) -> None:
        for signal, slot in self._connections:
            signal.disconnect(slot)
        iface.deregisterLocatorFilter(self.locator)
        for part in (self.panel, self.tool, self.grid):
            part.shut()
        for action in self._actions:
            iface.removePluginMenu(tr("Dominion Land Survey"), action)
            iface.unregisterMainWindowAction(action)
        iface.removeDockWidget(self.panel)
        # At once, so that a reload meets no twins of the same name.
        for part in (self.panel, self.toolbar, self.tool, self.grid, *self._actions):
            sip.delete(part)

    def _action(self, name: str, picture: QIcon, text: str) -> QAction:
        action = QAction(picture, text, iface.mainWindow())
        action.setObjectName(f"DominionLandSurvey{name}")
        action.setMenuRole(QAction.MenuRole.NoRole)
        iface.addPluginToMenu(tr("Dominion Land Survey"), action)
        # Lists it under Settings > Keyboard Shortcuts.
        iface.registerMainWindowAction(action, "")
        self._actions.append(action)
        return action

    def _use_tool(self, is_on: bool) -> None:
        if is_on:
            show_map(iface.mapCanvas())
            iface.mapCanvas().setMapTool(self.tool)
        else:
            iface.actionPan().trigger()

    def _show_grid(self, is_on: bool) -> None:
        self.grid.set_shown(is_on)
        if is_on:
            show_map(iface.mapCanvas())
        self._caution_about_grid()

    def _caution_about_grid(self) -> None:
        """A picture has no room for notes, so they go to the message bar."""
        if not self.grid_action.isChecked():
            return
        with suppress(DLSError):  # which the grid reports
            view = View.of(iface.mapCanvas())
            note = THEORY_1908 if view.model.datum == "1908" else view.reference.note
            if note:
                tell(said(note))

    def _grid_refused(self, error: DLSError) -> None:
        self.grid_action.setChecked(False)
        tell(said(error), is_warning=True)

    def _grid_missed(self) -> None:
        if QgsProject.instance().count():
            tell(tr("The grid will show when the map is over Western Canada."))
            return
        try:
            view = View.of(iface.mapCanvas())
            extent = QgsRectangle(*(view.on_map(*corner) for corner in _PRAIRIES))
        except DLSError as error:
            self._grid_refused(error)
        else:
            zoom(iface.mapCanvas(), view.crs, extent)

    def _follow_in_panel(self, point: LatLon) -> None:
        if self.panel.isUserVisible():
            self.panel.show_point(point)

    def _edit_settings(self) -> None:
        dialog = SettingsDialog(iface.mainWindow())
        if dialog.exec():
            self.renew()
        sip.delete(dialog)
