import os
import subprocess
import sys
from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"

if sys.platform != "emscripten":  # where some tests run again with 32-bit integers, and without it
    from hypothesis import settings

    settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
    settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data():
    """The reference data that the project holds: see its README."""
    return Path(__file__).with_name("data")


@pytest.fixture(scope="session")
def shared():
    """The folder beside the checkout, for ground data that is others' to publish."""
    if not SHARED.is_dir():
        pytest.skip("the reference data is not in ../shared")
    return SHARED


@pytest.fixture(scope="session")
def system_gdal():
    """The system's own GDAL, as a reader and writer that is independent of ours."""
    validator = "/usr/bin/python3 -c 'import osgeo_utils' && ogr2ogr --version"
    if subprocess.run(validator, shell=True, capture_output=True).returncode:
        pytest.skip("GDAL's tools (gdal-bin and python3-gdal) are not installed")


def pytest_sessionfinish(session):
    """In CI a skipped test is a failure: everything that a test needs is installed there."""
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if os.environ.get("CI") and reporter and reporter.stats.get("skipped"):
        reporter.write_line("\nSkipped tests fail CI.")
        session.exitstatus = pytest.ExitCode.TESTS_FAILED
