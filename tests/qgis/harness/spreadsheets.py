"""Runs inside QGIS, on the files in DLS_TABLES, for tests/qgis/test_spreadsheet_agrees.py."""

import os
import shutil
from contextlib import suppress
from pathlib import Path

import user
from qgis import processing
from qgis.core import QgsProcessingException, QgsProject


def test_map_each():
    folder = Path(os.environ["DLS_TABLES"])
    for path in sorted((folder / "given").iterdir()):
        dialog = user.open_spreadsheet(path)
        if dialog.go_button.isEnabled() and not dialog.ways.isVisible():
            user.choose(dialog.shapes, "Parcels")
            made = user.make_map(dialog).source().partition("|")[0]
            QgsProject.instance().clear()
            shutil.copy(made, folder / f"{path.name}.dialog.gpkg")
        with suppress(QgsProcessingException):
            output = str(folder / f"{path.name}.geocode.gpkg")
            processing.run(
                "dls:geocode", {"INPUT": str(path), "KINDS": "all", "GEOMETRY": "polygon", "OUTPUT": output}
            )
