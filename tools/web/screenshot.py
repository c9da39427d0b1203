"""Take the manual's picture of the page: `python -m tools.web.screenshot`."""

from __future__ import annotations

import base64
import tempfile
from pathlib import Path

from ..build_plugin import ROOT
from . import build
from .browser import PHONE, chromium
from .serve import serving

PICTURE = ROOT / "docs/images/web.png"
_FIX = {"latitude": 50.9581, "longitude": -112.3101, "accuracy": 40}
_CELLS = (
    "Field\tLand\nHome\tNE 16-23-17 W4\nYard\tPt SE 22-23-17 W4\nPasture\tN1/2 9-23-17 W4\nHay\tSW 8-24-17"
)


def take() -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        serving(build.build(Path(folder))) as address,
        chromium() as browser,
    ):
        page = browser.new_page(**PHONE, geolocation=_FIX, permissions=["geolocation"])  # type: ignore[arg-type]
        pictures = []

        def keep(ready: str) -> None:
            page.wait_for_selector(ready, timeout=120_000)
            page.wait_for_timeout(2000)  # for the grid
            pictures.append(base64.b64encode(page.screenshot()).decode())

        page.goto(f"{address}#q=NE-16-23-17-W4")
        keep("#answer h2")
        page.click("#where")
        keep("#answer .warning")
        page.click("#show-list")
        page.fill("#cells", _CELLS)
        page.click("#list-form .main")
        page.wait_for_selector("#rows li")
        page.evaluate("scrollTo(0, document.getElementById('tally').offsetTop - 8)")
        keep("#rows li")

        sheet = browser.new_page(viewport={"width": 3 * 392 + 2 * 16, "height": 846})
        images = "".join(
            f'<img style="border: 1px solid grey" src="data:image/png;base64,{one}">' for one in pictures
        )
        sheet.set_content(f'<body style="margin: 0; display: flex; gap: 16px">{images}')
        sheet.screenshot(path=PICTURE)


if __name__ == "__main__":
    take()
    print(PICTURE)
