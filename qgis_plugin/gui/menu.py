"""The plugin's menu: every job, under a name that needs no GIS."""

from __future__ import annotations

from qgis.core import QgsApplication
from qgis.PyQt import sip
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QAction
from qgis.utils import active_plugins, iface

from ..i18n import tr
from .widgets import icon, tell


class Menu:
    """`actions` are by name. Those named for an algorithm open its dialog."""

    def __init__(self) -> None:
        theme, none = QgsApplication.getThemeIcon, QIcon()
        groups = [
            [
                ("Spreadsheet", icon("spreadsheet"), tr("Map a Spreadsheet…")),
                ("Find", icon("plugin"), tr("Find a Land Description")),
                ("Describe", icon("describe"), tr("Copy Descriptions from the Map")),
            ],
            [
                ("Print", theme("/mActionFilePrint.svg"), tr("Print a Map…")),
                ("dls:plan", none, tr("Print a Township Plan…")),
            ],
            [
                ("Grid", icon("grid"), tr("Show Grid")),
                ("GridLayers", icon("grid_layers"), tr("Add the Grid as Layers")),
                ("dls:grid", none, tr("Save the Grid to a File…")),
            ],
            [
                ("dls:reversegeocode", none, tr("Name the Land at Each Point…")),
                ("dls:overlay", none, tr("List the Parcels That a Line or Field Crosses…")),
                ("dls:check", none, tr("Check Descriptions Against Positions…")),
                ("dls:traverse", none, tr("Draw a Parcel from Its Bearings and Distances…")),
                ("dls:calibrate", none, tr("Fit the Grid to Survey Data…")),
            ],
            [
                ("Settings", theme("/mActionOptions.svg"), tr("Settings…")),
                ("Help", theme("/mActionHelpContents.svg"), tr("Help")),
            ],
        ]
        self.actions: dict[str, QAction] = {}
        self._entries: list[QAction] = []
        for group in groups:
            if self._entries:
                self._add(QAction(iface.mainWindow())).setSeparator(True)
            for name, picture, text in group:
                action = self.actions[name] = self._add(QAction(picture, text, iface.mainWindow()))
                action.setObjectName(f"DominionLandSurvey{name.removeprefix('dls:')}")
                action.setMenuRole(QAction.MenuRole.NoRole)
                # Lists it under Settings > Keyboard Shortcuts.
                iface.registerMainWindowAction(action, "")
                if name.startswith("dls:"):
                    action.triggered.connect(lambda _, name=name: _open_algorithm(name))

    def remove(self) -> None:
        for action in self.actions.values():
            iface.unregisterMainWindowAction(action)
        for action in self._entries:
            iface.removePluginMenu(tr("Dominion Land Survey"), action)
            sip.delete(action)

    def _add(self, action: QAction) -> QAction:
        iface.addPluginToMenu(tr("Dominion Land Survey"), action)
        self._entries.append(action)
        return action


def _open_algorithm(name: str) -> None:
    if "processing" not in active_plugins:
        tell(
            tr("This needs Processing: tick it under Plugins > Manage and Install Plugins."), is_warning=True
        )
        return
    from qgis import processing  # which exists only while that plugin runs

    processing.execAlgorithmDialog(name)
