"""Descriptions in the locator bar, with or without the prefix `dls`."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from qgis.core import QgsApplication, QgsFeedback, QgsLocatorContext, QgsLocatorFilter, QgsLocatorResult

from ..dls_gis.errors import AmbiguousError, DLSError
from ..dls_gis.legal import review
from ..dls_gis.lookup.kinds.reading import ALL, parse
from ..i18n import said, tr
from . import answers
from .answers import Answer, Query
from .view import View
from .widgets import icon

if TYPE_CHECKING:
    from qgis.gui import QgsMapCanvas

_LONGEST_SHOWN = 200


class LocatorFilter(QgsLocatorFilter):
    """QGIS searches with a clone, on another thread. `go` takes the text of the result that is chosen."""

    def __init__(self, canvas: QgsMapCanvas, go: Callable[[str], None]) -> None:
        super().__init__()
        self._canvas, self._go = canvas, go
        self._view: View | DLSError = DLSError()
        self._icons = icon("plugin"), QgsApplication.getThemeIcon("/mIconWarning.svg")

    def name(self) -> str:
        return "dominion_land_survey"

    def displayName(self) -> str:
        return tr("Dominion Land Survey")

    def prefix(self) -> str:
        return "dls"

    def priority(self) -> QgsLocatorFilter.Priority:
        return QgsLocatorFilter.Priority.Highest

    def clone(self) -> LocatorFilter:
        return LocatorFilter(self._canvas, self._go)

    def prepare(self, text: str, context: QgsLocatorContext) -> list[str]:
        try:
            self._view = View.of(self._canvas)
        except DLSError as error:
            self._view = error
        return []

    def fetchResults(self, text: str, context: QgsLocatorContext, feedback: QgsFeedback) -> None:
        """Without the prefix the text may be meant for another filter, so only a description is answered."""
        if not (text.strip() if context.usingPrefix else _names_land(text)):
            return
        try:
            if isinstance(self._view, DLSError):
                raise self._view
            found = _answers(text, self._view, answers.read if context.usingPrefix else answers.read_land)
        except DLSError as error:
            self._offer(text, answers.headline(error), said(error), self._icons[1])
            return
        for place, (meant, answer) in enumerate(found.items()):
            about = [answers.accuracy((answer.place or answer.location).accuracy_m), *map(said, answer.notes)]
            self._offer(meant, answer.written[:_LONGEST_SHOWN], ". ".join(about), self._icons[0], place)

    def triggerResult(self, result: QgsLocatorResult) -> None:
        # Reading the property is unsafe in some releases, which have this method for it.
        self._go(result.getUserData() if hasattr(result, "getUserData") else result.userData)

    def _offer(self, text: str, title: str, about: str, picture: object, place: int = 0) -> None:
        result = QgsLocatorResult(self, title, text)
        result.description, result.icon, result.score = about, picture, 1 / (1 + place)
        self.resultFetched.emit(result)


def _names_land(text: str) -> bool:
    """A bare number, which could be an NTS series, does not."""
    try:
        reading = parse(text, kinds=ALL)
    except DLSError as error:
        return isinstance(error, AmbiguousError) and bool(error.candidates)
    return reading.kind != "nts" or review.ASSUMED not in reading.review


def _answers(text: str, view: View, read: Callable[[str, View], Query]) -> dict[str, Answer]:
    """The one answer, or that of each candidate, by the text that leads to it."""
    try:
        return {text: answers.answer(read(text, view), view)}
    except AmbiguousError as error:
        if not error.candidates:
            raise
        return {one: answers.answer(read(one, view), view) for one in error.candidates}
