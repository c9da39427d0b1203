"""Descriptions in the locator bar, with or without the prefix `dls`."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from qgis.core import QgsApplication, QgsFeedback, QgsLocatorContext, QgsLocatorFilter, QgsLocatorResult

from ..dls_gis.errors import DLSError
from ..dls_gis.legal.read import parse
from ..i18n import said, tr
from . import answers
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
        is_ours = context.usingPrefix and bool(text.strip())
        try:
            query = None if is_ours else parse(text)
            is_ours = True
            if isinstance(self._view, DLSError):
                raise self._view
            answer = answers.answer(query or answers.read(text, self._view), self._view)
        except DLSError as error:
            if is_ours:
                self._offer(text, answers.headline(error), said(error), self._icons[1])
            return
        about = [answers.accuracy((answer.place or answer.location).accuracy_m), *map(said, answer.notes)]
        self._offer(text, answer.written[:_LONGEST_SHOWN], ". ".join(about), self._icons[0])

    def triggerResult(self, result: QgsLocatorResult) -> None:
        # Reading the property is unsafe in some releases, which have this method for it.
        self._go(result.getUserData() if hasattr(result, "getUserData") else result.userData)

    def _offer(self, text: str, title: str, about: str, picture: object) -> None:
        result = QgsLocatorResult(self, title, text)
        result.description, result.icon, result.score = about, picture, 1.0
        self.resultFetched.emit(result)
