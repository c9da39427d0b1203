"""Long work, as QGIS's own tasks: its status bar shows their progress, and can cancel them."""

from __future__ import annotations

import threading
from collections.abc import Callable
from typing import Any

from qgis.core import QgsApplication, QgsTask

from ..dls_gis.errors import DLSError
from ..processing.algorithm import Cancelled
from ..tables.given import Progress


class Job(QgsTask):
    """`work` runs on another thread. Then `done` is given its result, or `failed` its DLSError, or else None
    if it was cancelled. `discard` undoes work that was finished but is no longer wanted.
    """

    def __init__(
        self,
        title: str,
        work: Callable[[Progress], Any],
        done: Callable[[Any], None],
        failed: Callable[[DLSError | None], None],
        discard: Callable[[], None],
    ) -> None:
        super().__init__(title, QgsTask.Flag.CanCancel)
        self._work, self._done, self._failed, self._discard = work, done, failed, discard
        self._running = threading.Lock()
        self._result: Any = None
        self._error: Exception | None = None
        self.is_over = False

    def run(self) -> bool:
        with self._running:
            try:
                self._advance(0)
                self._result = self._work(self._advance)
            except Exception as error:
                self._error = error
        return self._error is None or isinstance(self._error, DLSError)

    def finished(self, result: bool) -> None:
        if self.is_over:
            return
        self.is_over, error, outcome = True, self._error, self._result
        self._error = self._result = None
        if not error and not self.isCanceled():
            self._done(outcome)
            return
        self._discard()
        self._failed(error if isinstance(error, DLSError) else None)
        if error and not isinstance(error, (DLSError, Cancelled)):
            raise error

    def abandon(self) -> None:
        """Stop, wait, and tell nobody."""
        if not self.is_over:
            self.is_over = True
            self.cancel()
            with self._running:
                self._discard()

    def _advance(self, share: float) -> None:
        if self.isCanceled():
            raise Cancelled
        self.setProgress(100 * min(share, 1))


class Jobs:
    """Those that are under way, which must end before the plugin is unloaded."""

    def __init__(self) -> None:
        self._jobs: list[Job] = []

    @property
    def is_busy(self) -> bool:
        return not all(job.is_over for job in self._jobs)

    def start(self, job: Job) -> Job:
        self._jobs = [*(other for other in self._jobs if not other.is_over), job]
        if not QgsApplication.taskManager().addTask(job):
            job.finished(False)
        return job

    def abandon(self) -> None:
        for job in self._jobs:
            job.abandon()
        self._jobs = []
