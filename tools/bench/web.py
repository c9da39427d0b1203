"""The web page in Chromium: its first answer beside a bare start of Pyodide with numpy, and later ones."""

from __future__ import annotations

import shutil
import statistics
from pathlib import Path

from playwright.sync_api import Browser, Page

from ..web import build, pyodide
from ..web.browser import PHONE, chromium
from ..web.serve import serving
from .timing import side_by_side

_PATIENCE_MS = 120_000
_BARE = {
    "index.html": b"""<script>
        new Worker("bare.js", { type: "module" }).onmessage = () => document.write("<h2>ready</h2>");
        </script>""",
    "bare.js": b"""import { loadPyodide } from "./pyodide.mjs";
        const numpy = fetch("numpy.zip").then((got) => got.arrayBuffer());
        const python = await loadPyodide();
        python.unpackArchive(await numpy, "zip");
        python.runPython("import numpy");
        postMessage("ready");""",
}
# Seconds from Enter until the answer is in the page
_TIMED = """(text) => new Promise((done) => {
    const [box, answer] = [document.getElementById("box"), document.getElementById("answer")];
    const start = performance.now();
    box.value = text;
    box.form.requestSubmit();
    new MutationObserver(() => answer.querySelector("h2") && done((performance.now() - start) / 1000))
        .observe(answer, { childList: true });
})"""


def _first_visit(browser: Browser, address: str) -> Page:
    page = browser.new_page(**PHONE)
    page.goto(address)
    page.wait_for_selector("h2", timeout=_PATIENCE_MS)
    return page


def web_first(folder: Path) -> tuple[float, float]:
    """Each on a first visit, in a worker, from a server on this machine."""
    build.build(folder / "web")
    shutil.copytree(pyodide.MODULES / "pyodide", folder / "bare")
    shutil.make_archive(str(folder / "bare/numpy"), "zip", pyodide.numpy_folder())
    build.write(folder / "bare", _BARE)
    with serving(folder) as host, chromium() as browser:
        return side_by_side(
            lambda: _first_visit(browser, f"{host}web/#q=NE-16-23-17-W4").close(),
            lambda: _first_visit(browser, f"{host}bare/").close(),
        )


def web_later(folder: Path) -> tuple[float, float]:
    """The median of 30 of every kind, beside the tenth of a second that feels immediate."""
    forms = (
        "SW-{0}-40-5-W3",
        "LSD 4, Sec {0}, Twp 23, Rge 17, W4M",
        "51.{0}, -112.{0}",
        "d-{0}-A/93-P-1",
        "Twp Rd 512 RR 1{0}0 W4",
    )
    with serving(build.build(folder / "web")) as host, chromium() as browser:
        page, seconds = _first_visit(browser, f"{host}#q=NE-16-23-17-W4"), []
        for text in (form.format(number) for number in range(1, 7) for form in forms):
            page.wait_for_timeout(500)  # as a person would, while the grid is drawn
            seconds.append(page.evaluate(_TIMED, text))
    return statistics.median(seconds), 0.1
