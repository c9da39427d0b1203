"""`python -m tools.figures [NAME ...]`: the manual's maps, drawn from the package's own output."""

from __future__ import annotations

import sys
from pathlib import Path

from . import recipes, survey

IMAGES = Path(__file__).resolve().parents[2] / "docs" / "images"

if __name__ == "__main__":
    figures = {draw.__name__.replace("_", "-"): draw for draw in (*survey.FIGURES, *recipes.FIGURES)}
    if set(sys.argv[1:]) - set(figures):
        sys.exit(f"The figures are {', '.join(figures)}")
    for name in sys.argv[1:] or figures:
        figures[name]().savefig(
            IMAGES / f"{name}.png", dpi=110, bbox_inches="tight", metadata={"Software": None}
        )
