"""Print a Map: a layer as a print layout and a PDF."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsProject, QgsSettings, QgsVectorLayer
from qgis.gui import QgsFieldComboBox, QgsFileWidget, QgsMapLayerComboBox
from qgis.PyQt.QtCore import QStandardPaths, QUrl
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtWidgets import QCheckBox, QComboBox, QFormLayout, QLineEdit
from qgis.utils import iface

from .. import compat, layer_files, settings
from ..dls_gis.columns.conversion import Settings
from ..dls_gis.errors import DLSError
from ..dls_gis.saving.safe import check_target
from ..i18n import number, tr
from ..printing.draft import Draft, Wishes, make_draft
from ..printing.layout import print_map
from ..processing.printed_map import papers
from ..reference import nad27, native_crs, reference_for
from ..tables.given import Progress
from .job_dialog import JobDialog
from .jobs import Jobs
from .spreadsheet import origins
from .spreadsheet.dialog import LAST_FOLDER, NAME_FIELD
from .widgets import tell


class PrintDialog(JobDialog):
    def __init__(self, jobs: Jobs) -> None:
        super().__init__(tr("Print a Map"), tr("Make the PDF"), jobs)
        self._to_replace: Path | None = None
        self.layers, self.selected = QgsMapLayerComboBox(), QCheckBox(tr("Only the selected rows"))
        self.layers.setFilters(compat.VECTOR_LAYERS)
        self.title, self.paper, self.file = QLineEdit(), QComboBox(), QgsFileWidget()
        self.names, self.colours = QgsFieldComboBox(), QgsFieldComboBox()
        for box in (self.names, self.colours):
            box.setAllowEmptyFieldName(True)
        for name, words in papers().items():
            self.paper.addItem(words, name)
        self.file.setStorageMode(QgsFileWidget.StorageMode.SaveFile)
        self.file.setFilter("PDF (*.pdf)")
        form = QFormLayout(self.form)
        form.setContentsMargins(0, 0, 0, 0)
        form.addRow(tr("Your land"), self.layers)
        form.addRow("", self.selected)
        form.addRow(tr("Title"), self.title)
        form.addRow(tr("Label with"), self.names)
        form.addRow(tr("Colour by"), self.colours)
        form.addRow(tr("Paper"), self.paper)
        form.addRow(tr("Save as"), self.file)
        self.layers.layerChanged.connect(self._follow_layer)
        self.resize(560, 0)

    def is_ready(self) -> bool:
        return self.layers.currentLayer() is not None

    def present(self) -> None:
        if not self.is_working:
            self._to_replace = None
            self.layers.setExceptedLayerList(layer_files.backdrops())
            active = iface.activeLayer()
            if isinstance(active, QgsVectorLayer) and not active.customProperty(layer_files.BACKDROP):
                self.layers.setLayer(active)
            self._follow_layer()
        super().present()

    def begin(self) -> None:
        layer, project, model = self.layers.currentLayer(), QgsProject.instance(), settings.model()
        if not self.file.filePath().strip():
            raise DLSError(tr("Choose a name for the PDF"))
        typed = self.file.filePath().strip()
        pdf = _folder() / (typed if typed.lower().endswith(".pdf") else f"{typed}.pdf")
        check_target(pdf, overwrite=True)
        if pdf.exists() and pdf != self._to_replace:
            self._to_replace = pdf
            raise DLSError(
                tr("{file} is there already. To replace it, choose Make the PDF again").format(file=pdf.name)
            )
        title = " ".join(self.title.text().split()) or layer.name()
        fields, paper = [box.currentField() for box in (self.names, self.colours)], self.paper.currentData()
        # A field that QGIS named may be none of the spreadsheet's own.
        origin = origins.of_layer(layer, model, self.selected.isChecked(), may_reread=not any(fields))
        crs, context = native_crs(model), project.transformContext()
        chosen = Settings(model, native=reference_for(crs, model, context), nad27=nad27(context))
        path = layer_files.new_file(layer_files.folder_for(project), f"{title} map")

        def work(progress: Progress) -> Draft:
            given = origin.open(lambda: progress(0)).given
            wishes = Wishes(title, paper, *map(given.fields.indexOf, fields))
            return make_draft(given, wishes, chosen, crs, path, progress)

        self.start(work, lambda draft: _print(draft, pdf), path)

    def _follow_layer(self) -> None:
        if self.is_working:
            return
        layer = self.layers.currentLayer()
        for box in (self.names, self.colours):
            box.setLayer(layer)
        self.selected.setChecked(False)
        self.selected.setEnabled(layer is not None and layer.selectedFeatureCount() > 0)
        self.message.setText(
            "" if layer is not None else tr("There is no layer yet. Use Map a Spreadsheet first.")
        )
        if layer is not None:
            self.names.setField(layer.customProperty(NAME_FIELD) or "")
            self.title.setText(QgsProject.instance().title() or layer.name())
            self.file.setFilePath(str(layer_files.free_name(_folder(), self.title.text(), ".pdf")))
        self.follow()


def _folder() -> Path:
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    folders = (QgsProject.instance().absolutePath(), QgsSettings().value(LAST_FOLDER, ""), documents)
    return next((Path(folder) for folder in folders if folder and Path(folder).is_dir()), Path.home())


def _print(draft: Draft, pdf: Path) -> None:
    project = QgsProject.instance()
    name = print_map(draft, project, pdf)

    def edit() -> None:
        layout = project.layoutManager().layoutByName(name)
        if layout is not None:
            iface.openLayoutDesigner(layout)

    words = tr("Saved {file}.").format(file=pdf)
    if draft.failed:
        words += " " + tr("Not on the map: {count}").format(count=number(draft.failed))
    offers = {
        tr("Open the PDF"): lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(str(pdf))),
        tr("Change the Layout"): edit,
    }
    tell(words, offers=offers)
