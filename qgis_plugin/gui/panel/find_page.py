"""The panel's first page: one box for a description or coordinates, and all that is known of the parcel."""

from __future__ import annotations

from collections.abc import Callable

from qgis.core import QgsApplication
from qgis.gui import QgsFilterLineEdit
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtWidgets import QHBoxLayout, QLabel, QPushButton, QToolButton, QVBoxLayout, QWidget
from qgis.utils import iface

from ...dls_gis.errors import AmbiguousError, DLSError
from ...dls_gis.legal.coordinates import LatLon
from ...i18n import said, tr
from .. import answers
from ..answers import Answer, Query
from ..background import Background
from ..canvas.highlight import Highlight, zoom
from ..view import View
from ..widgets import plain_label
from . import facts, layers
from .candidates import Candidates
from .details import Details
from .diagram import Diagram
from .pickers import Pickers

_TYPING_PAUSE_MS = 120
_LONGEST_READING = 300
# The map shows this many times the parcel's extent, so that its neighbours can be seen.
_SURROUNDINGS = 2.6


class FindPage(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._canvas = iface.mapCanvas()
        self.answer: Answer | None = None
        self.highlight = Highlight(self._canvas)
        self._then: Callable[[Answer], None] | None = None
        self._lookup = Background(self)
        self._lookup.done.connect(self._show)
        self._lookup.refused.connect(self._refuse)
        self._pause = QTimer(self, singleShot=True, interval=_TYPING_PAUSE_MS)
        self._pause.timeout.connect(self._read_box)

        self.box = QgsFilterLineEdit()
        self.box.setShowSearchIcon(True)
        self.box.setPlaceholderText(tr("Land description or coordinates"))
        self.box.setAccessibleName(tr("Land description or coordinates"))
        self.box.textChanged.connect(self._typed)
        self.box.returnPressed.connect(self._go_to_box)
        self.go_button = QToolButton(text=tr("Go"), toolTip=tr("Zoom there and highlight the parcel (Enter)"))
        self.go_button.clicked.connect(self._go_to_box)
        self._sign, self.reading, self.notes, self.status = (
            QLabel(),
            plain_label(),
            plain_label(),
            plain_label(),
        )
        self.pickers, self.diagram, self.details = Pickers(), Diagram(), Details()
        self.candidates = Candidates()
        self.candidates.chosen.connect(self.go)
        self.pickers.picked.connect(self.go)
        self.diagram.chosen.connect(lambda parcel: self.go(str(parcel)))
        self.details.copied.connect(self._say)
        self.add_button = QPushButton(QgsApplication.getThemeIcon("/mActionAddLayer.svg"), tr("Add to layer"))
        self.add_button.setToolTip(tr("Keep this parcel in a temporary layer"))
        self.add_button.clicked.connect(self._keep)
        self._lay_out()
        self._welcome()

    @property
    def is_busy(self) -> bool:
        return self._pause.isActive() or self._lookup.is_busy

    def go(self, text: str) -> None:
        self.box.setText(text)
        self._go_to_box()

    def show_point(self, point: LatLon) -> None:
        """Mark a point's parcel, and leave the map where it is."""
        self.box.setText(facts.degrees(point))
        self._ask(lambda view: point, self.highlight.show)

    def renew(self) -> None:
        """Answer again, as the coordinate system or the settings have changed."""
        marked = self.highlight.answer
        if self.answer and not self.is_busy:
            query = self.answer.query
            self._ask(lambda view: query)
        elif self.box.text().strip():
            self._read_box(self._then if self._lookup.is_busy else None)
        if marked:
            try:
                self.highlight.show(answers.answer(marked.query, View.of(self._canvas)))
            except DLSError:
                self.highlight.clear()

    def shut(self) -> None:
        self._pause.stop()
        self._lookup.close()
        self.highlight.close()

    def _lay_out(self) -> None:
        self._sign.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.reading.setAlignment(Qt.AlignmentFlag.AlignTop)
        # Room for most readings, so that the page does not jump with each key.
        self.reading.setMinimumHeight(self.fontMetrics().lineSpacing() * 3)
        layout = QVBoxLayout(self)
        layout.addLayout(_row(self.box, self.go_button, stretch=0))
        layout.addLayout(_row(self._sign, self.reading, stretch=1))
        layout.addWidget(self.candidates)
        layout.addWidget(self.notes)
        layout.addWidget(self.pickers)
        layout.addWidget(self.diagram)
        layout.addWidget(self.details, 1)
        layout.addLayout(_row(self.status, self.add_button, stretch=0))

    def _typed(self) -> None:
        self._lookup.cancel()
        self.add_button.setEnabled(False)
        if self.box.text().strip():
            self._pause.start()
        else:
            self._pause.stop()
            self.highlight.clear()
            self._welcome()

    def _go_to_box(self) -> None:
        if self.box.text().strip():
            self._read_box(self._go)

    def _read_box(self, then: Callable[[Answer], None] | None = None) -> None:
        text = self.box.text()
        self._ask(lambda view: answers.read(text, view), then)

    def _ask(self, query: Callable[[View], Query], then: Callable[[Answer], None] | None = None) -> None:
        self._pause.stop()
        self._then = then
        try:
            view = View.of(self._canvas)
        except DLSError as error:
            self._lookup.cancel()
            self._refuse(error)
            return

        def look_up(is_stale: object) -> tuple[Answer, list[facts.Group]]:
            answer = answers.answer(query(view), view)
            return answer, facts.groups(answer)

        self._lookup.run(look_up)

    def _go(self, answer: Answer) -> None:
        extent = answer.outline.boundingBox()
        extent.scale(_SURROUNDINGS)
        zoom(self._canvas, answer.view.crs, extent)
        self.highlight.show(answer)

    def _show(self, found: tuple[Answer, list[facts.Group]]) -> None:
        answer, groups = found
        self._fill(answer, "/mIconSuccess.svg", _reading(answer))
        self.details.fill(groups)
        self.pickers.follow(next(iter(answer.location.parcels), None))
        if self._then:
            self._then(answer)

    def _refuse(self, error: DLSError) -> None:
        texts = error.candidates if isinstance(error, AmbiguousError) else ()
        choose = tr("This names several places. Choose one: the nearest to the map's middle is first.")
        self._fill(None, "/mIconWarning.svg", choose if texts else answers.refusal(error))
        self.candidates.fill(texts)
        if self._then:
            self.highlight.clear()

    def _welcome(self) -> None:
        hint = tr("Type a description such as NE 16-23-17 W4, or a latitude and longitude. Or choose below.")
        self._fill(None, "/mIconInfo.svg", hint)
        self.pickers.follow(None)

    def _fill(self, answer: Answer | None, sign: str, reading: str) -> None:
        self.answer = answer
        self.candidates.fill(())
        self._sign.setPixmap(QgsApplication.getThemeIcon(sign).pixmap(self.fontMetrics().height()))
        self.reading.setText(reading)
        self.notes.setText("\n".join(f"• {said(note)}" for note in answer.notes) if answer else "")
        self.notes.setVisible(bool(self.notes.text()))
        self.diagram.mark(answer.location.parcels if answer else (), answer.view.model if answer else None)
        self.add_button.setEnabled(answer is not None)
        self._say(tr("Click a value to copy it.") if answer else "")
        if answer is None:
            self.details.fill([])

    def _say(self, words: str) -> None:
        self.status.setText(_shortened(words, 80))

    def _keep(self) -> None:
        if self.answer:
            try:
                self._say(tr("Added to {layer}").format(layer=layers.keep(self.answer).name()))
            except DLSError as error:
                self.status.setText(said(error))


def _reading(answer: Answer) -> str:
    here = answer.location
    if isinstance(answer.query, LatLon):
        words = tr("The point {point} ({datum}) is in {legal}")
        return words.format(point=facts.degrees(answer.query), datum=answer.view.datum_name, legal=here.legal)
    if len(here.parcels) > 1 or len(here.description.others) > 1:
        words = tr("Read as {count} parcels: {legal}").format(
            count=len(here.description.split()), legal=here.legal
        )
        return _shortened(words, _LONGEST_READING)
    return f"{tr('Read as {legal}').format(legal=here.legal)}\n{_in_words(answer)}"


def _in_words(answer: Answer) -> str:
    """Names each number, so that a township taken for a range is seen."""
    if not answer.location.parcels:
        return {
            "nts": tr("On British Columbia's petroleum grid (NTS)"),
            "junction": tr("A place on rural roads"),
            "address": tr("A rural address"),
            "lot": tr("A river, parish or settlement lot"),
        }[answer.location.kind]
    parcel, offsets = answer.location.parcels[0], answer.location.description.offsets
    section = f"{parcel.section}{parcel.section_letter}"
    clauses = [
        f"LSD {parcel.lsd}" if parcel.lsd else "",
        tr("section {number}").format(number=section) if parcel.section else "",
        tr("township {number}").format(number=f"{parcel.township}{parcel.township_letter}"),
        tr("range {number}").format(number=f"{parcel.range}{parcel.range_letter}"),
        tr("meridian {name}").format(name=parcel.meridian),
        tr("well site {offsets}").format(offsets=offsets) if offsets else "",
    ]
    # A line may break between clauses only.
    words = ", ".join(clause.replace(" ", "\u00a0") for clause in clauses if clause)
    return words[0].upper() + words[1:]


def _shortened(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[:most]}…"


def _row(*widgets: QWidget, stretch: int) -> QHBoxLayout:
    row = QHBoxLayout()
    for place, widget in enumerate(widgets):
        row.addWidget(widget, int(place == stretch))
    return row
