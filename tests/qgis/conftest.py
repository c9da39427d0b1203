"""Tests in a real QGIS, with the real `iface`, on the built zip in a fresh profile.

To add one, write a plain `def test_...` in tests/qgis/inside/test_*.py. Those files are imported only inside
QGIS, where they are ordinary pytest (`assert`, `parametrize`, `raises`, `tmp_path`, `monkeypatch`) with the
fixtures of harness/qgis_fixtures.py, and import the installed plugin as `dominion_land_survey` and its core
as `dominion_land_survey.dls_gis`. `import user` gives typing and clicking. Each function is reported here by
name, its parametrized cases together.

    pytest tests/qgis                                  all
    pytest tests/qgis/inside/test_locator.py -k prefix   one file, or some of it
    DLS_QGIS_PREFIX=.venv/qgis pytest tests/qgis       on QGIS 3.44, after `make test-qgis-3.44`

Each run has its own zip, profile and display, so that runs can go side by side. Tests beside this file run
outside QGIS, and start their own through the fixture `installation`.
"""

import ast
import shutil
import tempfile
from pathlib import Path

import pytest

from tools.qgis_harness import Application, Installation, why_unavailable

INSIDE = Path(__file__).with_name("inside")
_SHARED_APPLICATION = pytest.StashKey[Application]()


@pytest.fixture
def installation(tmp_path):
    """A fresh profile that holds the plugin: `.start()` opens QGIS on it, `.process(...)` is qgis_process."""
    _need_qgis()
    return Installation(tmp_path)


def pytest_pycollect_makemodule(module_path, parent):
    return InsideFile.from_parent(parent, path=module_path) if module_path.parent == INSIDE else None


class InsideFile(pytest.File):
    def collect(self):
        for node in ast.parse(self.path.read_text("utf-8")).body:
            if isinstance(node, ast.ClassDef) and node.name.startswith("Test"):
                raise self.CollectError(f"{node.name}: tests inside QGIS are plain functions")
            if isinstance(node, ast.FunctionDef) and node.name.startswith("test_"):
                yield InsideTest.from_parent(self, name=node.name, line=node.lineno)


class InsideTest(pytest.Item):
    def __init__(self, *, line, **arguments):
        super().__init__(**arguments)
        self._line = line

    def runtest(self):
        _need_qgis()
        result = _application(self.config).run(self.path, self.name)
        self.add_report_section("call", "output in QGIS", result.output)
        if result.failure:
            pytest.fail(result.failure, pytrace=False)
        if result.skipped:
            pytest.skip(result.skipped)

    def repr_failure(self, excinfo, style=None):
        return str(excinfo.value) if excinfo.errisinstance(pytest.fail.Exception) else excinfo.getrepr()

    def reportinfo(self):
        return self.path, self._line - 1, self.name


def _need_qgis():
    if why_unavailable():
        pytest.skip(why_unavailable())


def _application(config):
    """One QGIS for all the tests, and another only if that one dies."""
    if _SHARED_APPLICATION not in config.stash or not config.stash[_SHARED_APPLICATION].is_running:
        folder = Path(tempfile.mkdtemp(prefix="dls-qgis-"))
        config.add_cleanup(lambda: shutil.rmtree(folder, ignore_errors=True))
        config.stash[_SHARED_APPLICATION] = application = Installation(folder).start()
        config.add_cleanup(application.quit)
    return config.stash[_SHARED_APPLICATION]
