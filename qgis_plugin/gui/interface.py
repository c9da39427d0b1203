"""Puts the plugin's parts into the QGIS window, joins them, and takes them out again."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path

from qgis.core import QgsProject, QgsRectangle, QgsVectorLayer
from qgis.gui import QgsLayoutDesignerInterface, QgsMessageBar
from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtWidgets import QAction
from qgis.utils import iface

from .. import settings
from ..dls_gis.errors import DLSError
from ..dls_gis.legal.coordinates import LatLon
from ..dls_gis.lookup.notes import THEORY_1908
from ..events import events
from ..i18n import said, tr
from ..layer_files import BACKDROP
from ..manual import help_url
from ..tables.placing import Placement
from . import grid_layers
from .canvas.highlight import show_map, zoom
from .canvas.live_grid import LiveGrid
from .canvas.map_tool import DescribeTool
from .jobs import Jobs
from .locator import LocatorFilter
from .menu import Menu
from .new_layers import add_and_show
from .panel.dock import Panel
from .print_dialog import PrintDialog
from .settings_dialog import SettingsDialog
from .spreadsheet.dialog import SpreadsheetDialog
from .spreadsheet.review_page import summary
from .view import View
from .widgets import tell, withdraw

# Latitudes and longitudes of two corners: where an empty project goes to show the grid
_PRAIRIES = (48.0, -122.0), (60.0, -95.0)
_ON_TOOLBAR = ("Spreadsheet", "Find", "Describe", "Grid", "GridLayers", "Print")


class Interface:
    def __init__(self) -> None:
        canvas, project = iface.mapCanvas(), QgsProject.instance()
        self.menu, self.jobs = Menu(), Jobs()
        actions = self.menu.actions
        self.find_action, self.describe_action, self.grid_action, self.settings_action = (
            actions[name] for name in ("Find", "Describe", "Grid", "Settings")
        )
        self.describe_action.setCheckable(True)
        self.grid_action.setCheckable(True)
        self.toolbar = iface.addToolBar(tr("Dominion Land Survey"))
        self.toolbar.setObjectName("DominionLandSurveyToolbar")
        self.toolbar.addActions([actions[name] for name in _ON_TOOLBAR])
        self.spreadsheet_dialog, self.print_dialog = SpreadsheetDialog(self.jobs), PrintDialog(self.jobs)

        self.panel = Panel([self.describe_action, self.grid_action, self.settings_action])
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
            (actions["Spreadsheet"].triggered, self.spreadsheet_dialog.present),
            (actions["Print"].triggered, self.print_dialog.present),
            (actions["GridLayers"].triggered, self._add_grid_layers),
            (actions["Help"].triggered, _show_help),
            (self.spreadsheet_dialog.made, self._show_spreadsheet),
            (events.calibrated, self._offer_model),
            (iface.layoutDesignerOpened, self._offer_layers_in_designer),
            *((action.triggered, self._offer_layers) for action in _exporting_actions()),
            (project.cleared, self._abandon_jobs),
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
        self.spreadsheet_dialog.renew()
        self.grid.renew()
        self._caution_about_grid()

    def remove(self) -> None:
        for signal, slot in self._connections:
            signal.disconnect(slot)
        iface.deregisterLocatorFilter(self.locator)
        self.jobs.abandon()
        for part in (self.panel, self.tool, self.grid, self.spreadsheet_dialog):
            part.shut()
        # Their buttons would outlive the plugin.
        for bar in (iface.messageBar(), *(designer.messageBar() for designer in iface.openLayoutDesigners())):
            withdraw(bar)
        iface.removeDockWidget(self.panel)
        # At once, so that a reload meets no twins of the same name.
        for part in (
            self.panel,
            self.toolbar,
            self.tool,
            self.grid,
            self.spreadsheet_dialog,
            self.print_dialog,
        ):
            sip.delete(part)
        self.menu.remove()

    def _abandon_jobs(self) -> None:
        """Their layers were meant for the project that has been closed."""
        self.jobs.abandon()
        for dialog in (self.spreadsheet_dialog, self.print_dialog):
            dialog.follow()

    def _show_spreadsheet(self, layer: QgsVectorLayer, placement: Placement) -> None:
        self.panel.review(layer, placement)
        if add_and_show(layer):
            self.grid_action.setChecked(True)  # Parcels on a blank page say little.
        words = [
            summary(placement),
            *(f"{notice}." for notice in placement.notices),
            said(placement.look.reference.note),
        ]
        tell(" ".join(words).strip(), offers={tr("Print a Map…"): self.print_dialog.present})

    def _add_grid_layers(self) -> None:
        try:
            self.jobs.start(grid_layers.job(lambda: self.grid_action.setChecked(False)))
        except DLSError as error:
            tell(said(error), is_warning=True)

    def _offer_layers(self, _: object = None, bar: QgsMessageBar | None = None) -> None:
        if self.grid_action.isChecked():
            offers = {tr("Add the Grid as Layers"): self._add_grid_layers}
            tell(tr("The live grid is not printed or exported, but its layers are."), offers=offers, bar=bar)

    def _offer_layers_in_designer(self, designer: QgsLayoutDesignerInterface) -> None:
        if not designer.layout().customProperty(BACKDROP):
            self._offer_layers(bar=designer.messageBar())

    def _offer_model(self, path: str, is_used: bool) -> None:
        def use() -> None:
            settings.use_model(Path(path))
            self._offer_model(path, True)

        if is_used:
            self.renew()
            tell(tr("The plugin now uses your model. To go back, choose Settings."))
        else:
            tell(tr("Saved {file}.").format(file=path), offers={tr("Use This Model"): use})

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


def _show_help() -> None:
    QDesktopServices.openUrl(help_url("qgis"))


def _exporting_actions() -> list[QAction]:
    found = (iface.mainWindow().findChild(QAction, f"mActionSaveMapAs{kind}") for kind in ("Image", "Pdf"))
    return [action for action in found if action is not None]
