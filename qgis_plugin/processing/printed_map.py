"""`dls:map`: a layer or a table, as a print layout and a PDF."""

from __future__ import annotations

from collections.abc import Sequence
from concurrent.futures import CancelledError
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterString,
    QgsProcessingUtils,
    QgsProject,
)

from .. import compat, layer_files, main_thread
from ..dls_gis.errors import FileError
from ..dls_gis.saving.safe import check_target
from ..i18n import tr
from ..printing.draft import Wishes, make_draft
from ..printing.layout import print_map
from ..reference import native_crs
from .algorithm import Algorithm, Cancelled, Run
from .rows import given_table

_FIELDS = ("NAME_FIELD", "COLOUR_FIELD")


def papers() -> dict[str, str]:
    return {
        "letter": tr("Letter (8.5 × 11 in)"),
        "tabloid": tr("Tabloid (11 × 17 in)"),
        "a4": "A4",
        "a3": "A3",
    }


class PrintedMap(Algorithm):
    reads_spreadsheets = True

    def name(self) -> str:
        return "map"

    def displayName(self) -> str:
        return tr("Printed map")

    def paragraphs(self) -> Sequence[str]:
        return (
            tr(
                "Makes a PDF of your land on the labelled grid, with road names, a scale, a north arrow and "
                "a table of the parcels and their acres. Give it a layer, or a table of descriptions."
            ),
            tr("The print layout stays in the project, under Project > Layouts, where you can change it."),
        )

    def initAlgorithm(self, config: Any = None) -> None:
        self.add(QgsProcessingParameterFeatureSource("INPUT", tr("Table or layer"), [compat.ANY_TABLE]))
        self.add(QgsProcessingParameterString("TITLE", tr("Title"), optional=True))
        for name, label in (("NAME_FIELD", tr("Label with")), ("COLOUR_FIELD", tr("Colour by"))):
            self.add(QgsProcessingParameterField(name, label, None, "INPUT", optional=True))
        self.add_choice("PAPER", tr("Paper"), papers(), "letter")
        self.add_meridian()
        self.add_model()
        self.add(QgsProcessingParameterFileDestination("OUTPUT", tr("Printed map"), "PDF (*.pdf)"))
        self.add_output(QgsProcessingOutputString("LAYOUT", tr("Name of the layout")))
        self.add_output(QgsProcessingOutputNumber("ACRES", tr("Acres")))
        self.add_output(QgsProcessingOutputNumber("FAILED_COUNT", tr("Rows that failed")))

    def work(self, run: Run) -> dict[str, Any]:
        target = self.parameterAsFileOutput(run.parameters, "OUTPUT", run.context)
        if not target.lower().endswith(".pdf"):
            raise FileError(tr("The map is a PDF: end the name {file} in .pdf").format(file=target))
        check_target(target, overwrite=True)
        given, project = given_table(run, _FIELDS), run.context.project()
        title = " ".join(run.text("TITLE").split()) or run.input_name() or tr("Parcels")
        wishes = Wishes(title, run.choice("PAPER"), *(run.field(each, given.fields) for each in _FIELDS))
        folder = layer_files.folder_for(project) if project else Path(QgsProcessingUtils.tempFolder())
        path, settings = layer_files.new_file(folder, title), run.conversion_settings()
        draft = make_draft(given, wishes, settings, native_crs(run.model), path, run.progress, run.tell)
        if draft.failed:
            run.warn(tr("Not on the map: {count}").format(count=draft.failed))
        run.feedback.setProgress(80)
        try:
            layout = main_thread.call(
                lambda: print_map(draft, project or QgsProject(), Path(target)), run.feedback.isCanceled
            )
        except CancelledError:
            path.unlink()
            raise Cancelled from None
        return {"OUTPUT": target, "LAYOUT": layout, "ACRES": draft.acres, "FAILED_COUNT": draft.failed}
