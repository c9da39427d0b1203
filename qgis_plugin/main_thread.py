"""Layouts and a project's layers may be made only on the interface's thread."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Any, TypeVar

from qgis.PyQt.QtCore import QCoreApplication, QObject, Qt, QThread, pyqtSignal, pyqtSlot

_Result = TypeVar("_Result")
_POLL_S = 0.05


class _Courier(QObject):
    sent = pyqtSignal(object, object)

    # A plain method would be called on the thread that made the connection.
    @pyqtSlot(object, object)  # type: ignore[untyped-decorator]
    def deliver(self, job: Callable[[], Any], future: Future[Any]) -> None:
        if future.set_running_or_notify_cancel():
            try:
                future.set_result(job())
            except Exception as error:
                future.set_exception(error)


def call(job: Callable[[], _Result], is_cancelled: Callable[[], bool]) -> _Result:
    """Raises `CancelledError` if cancelled before the job starts, as when that thread is waiting for this."""
    home = QCoreApplication.instance().thread()
    if QThread.currentThread() == home:
        return job()
    courier = _Courier()
    future: Future[_Result] = Future()
    courier.moveToThread(home)
    courier.sent.connect(courier.deliver, Qt.ConnectionType.QueuedConnection)
    courier.sent.emit(job, future)
    while wait([future], _POLL_S).not_done:
        if is_cancelled() and future.cancel():
            break
    return future.result()
