"""Run by `qgis --code`: takes the names of test functions from a socket, and answers with their results."""

import faulthandler
import json
import os
import socket
import sys
import traceback

from qgis.PyQt.QtCore import QTimer
from qgis.utils import iface


class Server:
    """A pytest plugin that collects and runs only what it is asked for."""

    def __init__(self, channel):
        self._channel = channel
        self._reports = []

    def pytest_collection(self):
        return True

    def pytest_collectreport(self, report):
        self._reports.append(report)

    def pytest_runtest_logreport(self, report):
        self._reports.append(report)

    def pytest_runtestloop(self, session):
        for request in self._channel.makefile("r", encoding="utf-8"):
            path, function = json.loads(request)
            self._reports = []
            # A hang shows where it is in the log, before the other end gives up.
            faulthandler.dump_traceback_later(170, file=sys.__stderr__)
            try:
                for item in session.perform_collect([f"{path}::{function}"]):
                    # With the session as the next item, only session-wide fixtures are kept.
                    item.ihook.pytest_runtest_protocol(item=item, nextitem=session)
                result = self._result()
            except Exception:
                result = {"failure": self._result()["failure"] or traceback.format_exc()}
            faulthandler.cancel_dump_traceback_later()
            self._channel.sendall(json.dumps(result).encode() + b"\n")
        return True

    def _result(self):
        failed = [report for report in self._reports if report.failed]
        skipped = [report.longrepr[2] for report in self._reports if report.skipped]
        ran = any(report.when == "call" for report in self._reports)
        failure = "\n\n".join(f"{report.nodeid}\n{report.longreprtext}" for report in failed[:10])
        return {
            "failure": failure or ("" if ran or skipped else "Nothing was run"),
            "skipped": skipped[0] if skipped else "",
            "output": "".join(r.capstdout + r.capstderr for r in self._reports if r.when == "teardown"),
        }


def serve():
    try:
        sys.stdout, sys.stderr = sys.__stdout__, sys.__stderr__
        sys.path += os.environ["DLS_TEST_PATH"].split(os.pathsep)
        sys.dont_write_bytecode = True
        os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
        import pytest

        harness = os.environ["DLS_TEST_PATH"].split(os.pathsep)[-1]
        options = ["-c", os.devnull, "--rootdir", os.path.dirname(harness), "--noconftest", "--capture=sys"]
        options += ["--import-mode=prepend", "--tb=short", "--basetemp", os.path.expanduser("~/tmp")]
        options += ["-p", "qgis_fixtures", "-p", "no:cacheprovider", "--no-header", "-qq"]
        options += ["-o", "python_files=test_*.py harness/*.py"]
        iface.mainWindow().showNormal()
        iface.mainWindow().setGeometry(0, 0, 1500, 950)
        with socket.socket(fileno=int(os.environ["DLS_TEST_SOCKET"])) as channel:
            pytest.main(options, plugins=[Server(channel)])
    except BaseException:
        traceback.print_exc(file=sys.__stderr__)
        os._exit(1)
    iface.newProject(False)
    iface.actionExit().trigger()


QTimer.singleShot(0, serve)
