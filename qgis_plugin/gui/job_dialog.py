"""What the dialogs share that start a job: its progress, its Cancel, and the reason why it failed."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtWidgets import QDialog, QDialogButtonBox, QProgressBar, QVBoxLayout, QWidget
from qgis.utils import iface

from ..dls_gis.errors import DLSError
from ..i18n import said, tr
from ..manual import help_url
from ..tables.given import Progress
from .jobs import Job, Jobs
from .widgets import plain_label


class JobDialog(QDialog):
    """A subclass fills `form`, and gives `begin`, which may raise `DLSError`, and `is_ready`."""

    def __init__(self, title: str, verb: str, jobs: Jobs) -> None:
        super().__init__(iface.mainWindow())
        self.setWindowTitle(title)
        self._jobs = jobs
        self._job: Job | None = None
        self.form, self.message, self.progress = QWidget(), plain_label(), QProgressBar()
        kinds = QDialogButtonBox.StandardButton
        self.buttons = QDialogButtonBox(kinds.Ok | kinds.Cancel | kinds.Help)
        self.go_button, self.cancel_button = self.buttons.button(kinds.Ok), self.buttons.button(kinds.Cancel)
        self.go_button.setText(verb)
        self.buttons.accepted.connect(self._go)
        self.buttons.rejected.connect(self.reject)
        self.buttons.helpRequested.connect(lambda: QDesktopServices.openUrl(help_url("qgis")))
        layout = QVBoxLayout(self)
        layout.addWidget(self.form, 1)
        for widget in (self.message, self.progress, self.buttons):
            layout.addWidget(widget)
        self.progress.hide()

    @property
    def is_working(self) -> bool:
        return self._job is not None and not self._job.is_over

    def is_ready(self) -> bool:
        raise NotImplementedError

    def begin(self) -> None:
        raise NotImplementedError

    def present(self) -> None:
        self.follow()
        self.show()
        self.raise_()
        self.activateWindow()

    def follow(self) -> None:
        self.form.setEnabled(not self.is_working)
        self.progress.setVisible(self.is_working)
        self.go_button.setEnabled(self.is_ready() and not self.is_working)

    def start(self, work: Callable[[Progress], Any], done: Callable[[Any], None], path: Path) -> None:
        """`path` is the new file that `work` writes. The dialog closes after `done`, unless that refuses."""

        def finish(result: Any) -> None:
            try:
                done(result)
            except DLSError as error:
                self._stopped(error)
            else:
                self.follow()
                self.accept()

        self._job = Job(self.windowTitle(), work, finish, self._stopped, lambda: path.unlink(missing_ok=True))
        self._job.progressChanged.connect(self._show_progress)
        self.progress.setValue(0)  # noqa: QGS202
        self.message.clear()
        self._jobs.start(self._job)
        self.follow()

    def reject(self) -> None:
        if self._job is not None and self.is_working:
            self._job.cancel()
        else:
            super().reject()

    def _go(self) -> None:
        try:
            self.begin()
        except DLSError as error:
            self._stopped(error)

    def _show_progress(self, percent: float) -> None:
        self.progress.setValue(round(percent))  # noqa: QGS202

    def _stopped(self, error: DLSError | None) -> None:
        self.message.setText(said(error) if error else tr("Stopped. Nothing was made."))
        self.follow()
