"""Map a Spreadsheet: choose a table, see how it is read, and make its layer."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from qgis.core import QgsCoordinateReferenceSystem, QgsProject, QgsSettings
from qgis.gui import QgsMapLayerComboBox, QgsProjectionSelectionWidget
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QDragEnterEvent, QDropEvent, QKeyEvent, QKeySequence
from qgis.PyQt.QtWidgets import (
    QApplication,
    QComboBox,
    QFileDialog,
    QFormLayout,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from ... import compat, layer_files, settings
from ...dls_gis.columns.conversion import Settings
from ...dls_gis.errors import DLSError
from ...dls_gis.lookup.kinds.reading import ALL
from ...flags import counts
from ...i18n import number, said, tr
from ...processing.algorithm import Cancelled
from ...reference import nad27, native_crs, reference_for
from ...tables.given import SPREADSHEET_SUFFIXES
from ...tables.placing import LAYER, Look, Placement
from ...tables.reading import Choices, Reading, read
from ..background import Background, IsStale
from ..job_dialog import JobDialog
from ..jobs import Jobs
from ..new_layers import system_for
from ..panel.pickers import MERIDIAN_ORDER
from ..widgets import plain_label
from . import origins
from .origins import Opened, Origin
from .preview import Preview

LAST_FOLDER = f"{settings.GROUP}/last_folder"
NAME_FIELD = f"{settings.GROUP}/name_field"


class SpreadsheetDialog(JobDialog):
    """`made` gives the new layer, which is not yet in the project, and its `Placement`."""

    made = pyqtSignal(object, object)

    def __init__(self, jobs: Jobs) -> None:
        super().__init__(tr("Map a Spreadsheet"), tr("Make the Map"), jobs)
        self._origin: Origin | None = None
        self._opened: Opened | None = None
        self._choices, self.reading = Choices(), Reading([], {})
        self._trying = Background(self)
        self._trying.done.connect(self._show)
        self._trying.refused.connect(self._refuse)
        self.setAcceptDrops(True)

        self.file_button = QPushButton(tr("Choose a File…"), autoDefault=False)
        self.paste_button = QPushButton(tr("Paste Cells"), autoDefault=False)
        self.layers = QgsMapLayerComboBox()
        self.layers.setFilters(compat.VECTOR_LAYERS)
        self.layers.setAllowEmptyLayer(True, tr("Or a layer of the project"))
        self.layers.setAccessibleName(tr("Or a layer of the project"))
        self.layers.setLayer(None)
        self.sheets, self.ways, self.meridian, self.shapes, self.names = (QComboBox() for _ in range(5))
        self.ways.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        for name in ("", *MERIDIAN_ORDER):
            self.meridian.addItem(name or "–", name)
        self.shapes.addItems([tr("Parcels"), tr("Points")])
        self.crs = QgsProjectionSelectionWidget()
        self.crs.setNotSetText(tr("As the table says, or else NAD83 degrees"))
        self.crs.setOptionVisible(QgsProjectionSelectionWidget.CrsOption.CrsNotSet, True)
        self.preview, self.notices, self.hint, self._pages = (
            Preview(),
            plain_label(),
            plain_label(),
            QStackedWidget(),
        )
        self._rows: dict[QWidget, QLabel] = {}
        self._lay_out()

        self.file_button.clicked.connect(self._choose_file)
        self.paste_button.clicked.connect(self._paste)
        self.layers.activated.connect(self._choose_layer)
        self.sheets.activated.connect(self._choose_sheet)
        self.ways.activated.connect(lambda way: self._choose(Choices(way=way)))
        self.preview.chosen.connect(
            lambda place, role: self._choose(self._choices.with_role(self.reading.roles, place, role))
        )
        self.meridian.activated.connect(self._try)
        self.crs.crsChanged.connect(self._try)
        self._forget()
        self.resize(900, 600)

    @property
    def is_busy(self) -> bool:
        return self._trying.is_busy

    def is_ready(self) -> bool:
        return bool(self.reading.trial.get("dls_status")) and not self.is_busy

    def present(self) -> None:
        if self._origin is None:
            self.layers.setExceptedLayerList(layer_files.backdrops())
            self.layers.setLayer(None)
        super().present()

    def renew(self) -> None:
        """After a change of the settings."""
        if not self.is_working:
            self._try()

    def take(self, origin: Origin) -> None:
        self._forget()
        self._origin = origin
        self.hint.setText(tr("Reading {name}…").format(name=origin.title))
        self._try()

    def begin(self) -> None:
        origin, opened, conversion = self._origin, self._opened, self.reading.conversion
        if origin is None or opened is None or conversion is None:
            return
        project, model = QgsProject.instance(), conversion.settings.model
        crs = system_for(self.reading.lons, model)
        reference = reference_for(crs, model, project.transformContext())
        placement = Placement(
            opened.given, conversion, Look(self.shapes.currentIndex() == 0, settings.form(), crs, reference)
        )
        title = f"{origin.title}: {opened.sheet}" if len(opened.sheets) > 1 else origin.title
        path = layer_files.new_file(layer_files.folder_for(project), title)
        name_field = placement.field_name(self.names.currentIndex() - 1)

        def done(_: None) -> None:
            layer = layer_files.open_layer(path, LAYER, title)
            layer_files.style_as_results(layer, name_field)
            layer.setCustomProperty(NAME_FIELD, name_field)
            self.made.emit(layer, placement)

        self.start(lambda progress: placement.write(opened.given, path, progress), done, path)

    def done(self, result: int) -> None:
        """A closed dialog holds no table, and opens on none that has since been changed."""
        self._forget()
        self.layers.setLayer(None)
        super().done(result)

    def shut(self) -> None:
        self._trying.close()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if not self.is_working and any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self._take_file(next(url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste) and not self.is_working:
            self._paste()
        else:
            super().keyPressEvent(event)

    def _lay_out(self) -> None:
        def labelled(layout: QFormLayout, words: str, widget: QWidget) -> None:
            label = self._rows[widget] = QLabel(words)
            label.setBuddy(widget)
            layout.addRow(label, widget)

        above, left, right = QFormLayout(), QFormLayout(), QFormLayout()
        labelled(above, tr("Sheet"), self.sheets)
        labelled(above, tr("The land is given twice. Read"), self.ways)
        labelled(left, tr("Meridian, for rows with none"), self.meridian)
        labelled(left, tr("The coordinates are in"), self.crs)
        labelled(right, tr("Draw"), self.shapes)
        labelled(right, tr("Label with"), self.names)
        top, below = QHBoxLayout(), QHBoxLayout()
        top.addWidget(self.file_button)
        top.addWidget(self.paste_button)
        top.addWidget(self.layers, 1)
        below.addLayout(left, 3)
        below.addSpacing(24)
        below.addLayout(right, 2)
        self.hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._pages.addWidget(self.hint)
        self._pages.addWidget(self.preview)
        layout = QVBoxLayout(self.form)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(top)
        layout.addLayout(above)
        layout.addWidget(self.notices)
        layout.addWidget(self._pages, 1)
        layout.addLayout(below)

    def _choose_file(self) -> None:
        patterns = " ".join(f"*{suffix}" for suffix in (*SPREADSHEET_SUFFIXES, ".xls"))
        kinds = f"{tr('Spreadsheets')} ({patterns});;{tr('All files')} (*)"
        path = QFileDialog.getOpenFileName(
            self, self.windowTitle(), QgsSettings().value(LAST_FOLDER, ""), kinds
        )[0]
        if path:
            QgsSettings().setValue(LAST_FOLDER, str(Path(path).parent))  # noqa: QGS202
            self._take_file(path)

    def _take_file(self, path: str) -> None:
        self.layers.setLayer(None)
        self.take(origins.of_file(Path(path)))

    def _paste(self) -> None:
        self.layers.setLayer(None)
        self.take(origins.of_text(QApplication.clipboard().text()))

    def _choose_layer(self) -> None:
        try:
            if self.layers.currentLayer() is not None:
                self.take(origins.of_layer(self.layers.currentLayer(), settings.model()))
        except DLSError as error:
            self._refuse(error)

    def _choose_sheet(self) -> None:
        if self._origin and self._origin.path:
            self.take(origins.of_file(self._origin.path, self.sheets.currentText()))
            self._offer({self.sheets: True})  # even if this one cannot be read

    def _choose(self, choices: Choices) -> None:
        self._choices = choices
        self._try()

    def _forget(self) -> None:
        self._trying.cancel()
        self._origin, self._opened, self._choices, self.reading = None, None, Choices(), Reading([], {})
        # A meridian or a system that was left from another table would misplace this one.
        self.meridian.setCurrentIndex(0)
        self.crs.setCrs(QgsCoordinateReferenceSystem())
        self.preview.empty()
        ways = tr("Choose a CSV file or a workbook, drop one here, or paste cells from Excel.")
        rows = tr("Its rows may give land descriptions, in one column or in several, or coordinates.")
        self.hint.setText(f"{ways}\n{rows}")
        self._pages.setCurrentWidget(self.hint)
        for label in (self.notices, self.message):
            label.clear()
        self._offer({})
        self.follow()

    def _try(self) -> None:
        origin, opened, choices = self._origin, self._opened, self._choices
        if origin is None:
            return
        try:
            chosen, form = self._settings(), settings.form()
        except DLSError as error:
            self._refuse(error)
            return

        def work(is_stale: IsStale) -> tuple[Opened, Reading]:
            table = opened or origin.open(_stopper(is_stale))
            return table, read(table.given, choices, chosen, form)

        self._trying.run(work)
        self.follow()

    def _settings(self) -> Settings:
        model, context, crs = (
            settings.model(),
            QgsProject.instance().transformContext(),
            self.crs.crs(),
        )
        return Settings(
            model,
            settings.level(),
            self.meridian.currentData() or None,
            given=reference_for(crs, model, context) if crs.isValid() else None,
            native=reference_for(native_crs(model), model, context),
            kinds=ALL,
            nad27=nad27(context),
        )

    def _show(self, tried: tuple[Opened, Reading]) -> None:
        (opened, reading), was = tried, self.reading.conversion
        is_new, self._opened, self.reading = opened is not self._opened, opened, reading
        if is_new:
            _refill(self.sheets, list(opened.sheets), opened.sheet)
            _refill(self.names, [tr("The description alone"), *opened.given.fields.names()])
        if self._choices.roles is None:
            ways = [said(way.in_words(opened.given.table.names)) for way in reading.ways]
            _refill(self.ways, ways)
            self.ways.setCurrentIndex(self._choices.way)
        else:
            self.ways.setCurrentIndex(-1)
        is_land = bool(reading.conversion and reading.conversion.source.gives_descriptions)
        if reading.conversion and (was is None or was.source.gives_descriptions != is_land):
            self.shapes.setCurrentIndex(0 if is_land else 1)
        self.preview.show_reading(opened.given, reading)
        self._pages.setCurrentWidget(self.preview)
        self.notices.setText(" ".join([*opened.notices, *reading.notices]))
        self.message.setText(reading.fault or _forecast(reading, opened.given.table.row_count))
        has_coordinates = not reading.roles.keys().isdisjoint(("lat", "x", "pair", "wkt"))
        self._offer(
            {
                self.sheets: len(opened.sheets) > 1,
                self.ways: self.ways.count() > 1,
                self.meridian: is_land,
                self.crs: has_coordinates or self.crs.crs().isValid(),
                self.shapes: True,
                self.names: True,
            }
        )
        self.follow()

    def _offer(self, shown: dict[QWidget, bool]) -> None:
        for widget, label in self._rows.items():
            widget.setVisible(shown.get(widget, False))
            label.setVisible(shown.get(widget, False))

    def _refuse(self, error: DLSError) -> None:
        self.reading = self.reading._replace(conversion=None, trial={})
        (self.hint if self._opened is None else self.message).setText(said(error))
        self.follow()


def _stopper(is_stale: IsStale) -> Callable[[], None]:
    def check() -> None:
        if is_stale():
            raise Cancelled

    return check


def _refill(box: QComboBox, items: list[str], chosen: str = "") -> None:
    box.clear()
    box.addItems(items)
    box.setCurrentText(chosen)


def _forecast(reading: Reading, total: int) -> str:
    statuses, flagged = reading.trial["dls_status"], sum(map(bool, reading.trial["dls_review"]))
    if not statuses:
        return tr("The table has no rows.")
    placed = statuses.count("ok")
    words = counts(placed, len(statuses) - placed, flagged)
    if total > len(statuses):
        first = tr("In the first {count} of {total} rows:").format(
            count=number(len(statuses)), total=number(total)
        )
        return f"{first} {words}"
    return words
