"""Work kept off the interface's thread."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

from qgis.PyQt.QtCore import QObject, Qt, pyqtSignal

from ..dls_gis.errors import DLSError

# Tells a job that its result is no longer wanted.
IsStale = Callable[[], bool]


class Background(QObject):
    """One job at a time, and only the latest counts: `done` gives its result, or `refused` its DLSError."""

    done = pyqtSignal(object)
    refused = pyqtSignal(object)
    _finished = pyqtSignal(object, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._thread = ThreadPoolExecutor(1, "dominion_land_survey")
        self._wanted: object = None
        self._finished.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def is_busy(self) -> bool:
        return self._wanted is not None

    def run(self, job: Callable[[IsStale], Any]) -> None:
        ticket = self._wanted = object()

        def is_stale() -> bool:
            return self._wanted is not ticket

        future = self._thread.submit(lambda: None if is_stale() else job(is_stale))
        future.add_done_callback(lambda ended: self._finished.emit(ticket, ended))

    def cancel(self) -> None:
        self._wanted = None

    def close(self) -> None:
        self.cancel()
        self._thread.shutdown()

    def _deliver(self, ticket: object, future: Future[Any]) -> None:
        if ticket is not self._wanted:
            return
        self._wanted = None
        if isinstance(future.exception(), DLSError):
            self.refused.emit(future.exception())
        else:
            self.done.emit(future.result())
