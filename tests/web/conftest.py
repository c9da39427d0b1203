"""The built page, served from a deep folder of a static host, and Chromium to visit it."""

import os
import sys
from contextlib import ExitStack

import pytest

from tests.web.visitor import Visitor
from tools.web import browser as browsers
from tools.web import build, pyodide
from tools.web.serve import serving


@pytest.fixture(scope="session")
def built():
    """The page's files, by name."""
    if not pyodide.has_node():
        pytest.skip("Node.js is not installed")
    pyodide.CACHE.mkdir(parents=True, exist_ok=True)
    with open(pyodide.CACHE / "lock", "w") as lock:
        if sys.platform != "win32":  # Tests that run side by side share the installed packages.
            os.lockf(lock.fileno(), os.F_LOCK, 0)
        return build.contents()


# Not for the session: while Playwright runs, no other test could start an event loop.
@pytest.fixture(scope="module")
def browser():
    if not browsers.chromium_path():
        pytest.skip("Chromium is not installed")
    with browsers.chromium() as running:
        yield running


@pytest.fixture(scope="module")
def address(built, tmp_path_factory):
    host = tmp_path_factory.mktemp("host")
    build.write(host / "some site/tools/web", built)
    with serving(host) as root:
        yield f"{root}some%20site/tools/web/"


@pytest.fixture
def visit(browser):
    """Makes a new visitor. Any error in a page's script fails the test."""
    with ExitStack() as stack:
        yield lambda **traits: stack.enter_context(Visitor(browser, **traits))


@pytest.fixture(scope="module")
def _phone(browser, address):
    with Visitor(browser) as visitor:
        visitor.open(address)
        visitor.wait_until_started()
        yield visitor


@pytest.fixture
def phone(_phone):
    """One started page for a whole module, since each start takes seconds."""
    _phone.page.get_by_role("button", name="Find", exact=True).click()
    _phone.box.fill("")
    yield _phone
    _phone.check()
