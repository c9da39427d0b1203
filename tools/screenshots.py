"""Take the pictures in docs/images/ in a real QGIS: `python -m tools.screenshots [FOLDER]`."""

from __future__ import annotations

import argparse
import tempfile
from pathlib import Path

from PIL import Image

from .build_plugin import ROOT
from .qgis_harness import Installation, why_unavailable

_SCENES = ROOT / "tests/qgis/harness/scenes.py"
_TAKES = (("jobs", "en_US", "default"), ("light", "en_US", "default"), ("dark_french", "fr", "Night Mapping"))


def shrink(picture: Path, target: Path) -> None:
    """To a palette, at a third of the size: the plugin's help carries some of them."""
    with Image.open(picture) as image:
        image.convert("RGB").quantize(method=Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE).save(
            target, optimize=True
        )


def take(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for scene, locale, theme in _TAKES:
        with tempfile.TemporaryDirectory() as scratch:
            installation = Installation(Path(scratch), locale=locale, theme=theme)
            with installation.start() as application:
                application.check(_SCENES, f"test_{scene}")
            for picture in Path(scratch).glob("qgis-*.png"):
                shrink(picture, folder / picture.name)
                print(folder / picture.name)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Take the plugin's screenshots.")
    parser.add_argument("folder", nargs="?", type=Path, default=ROOT / "docs/images")
    chosen = parser.parse_args().folder
    if why_unavailable():
        raise SystemExit(why_unavailable())
    take(chosen)
