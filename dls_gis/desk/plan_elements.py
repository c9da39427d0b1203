"""SVG elements. A point is a complex number of pixels: rightward is real and downward imaginary.

Styles are attributes, because a style sheet would leak into the notebook round the drawing.
"""

from __future__ import annotations

from collections.abc import Iterable
from html import escape

INK, RED = "#222222", "#b3261e"


def element(tag: str, content: str = "", /, **attributes: object) -> str:
    written = "".join(
        f' {name.replace("_", "-")}="{f"{value:.1f}" if isinstance(value, float) else escape(str(value))}"'
        for name, value in attributes.items()
    )
    return f"<{tag}{written}>{content}</{tag}>" if content else f"<{tag}{written}/>"


def group(elements: Iterable[str], **attributes: object) -> str:
    return element("g", "\n".join(["", *elements, ""]), **attributes)


def polygons(rings: Iterable[Iterable[complex]], **attributes: object) -> str:
    return element("path", d=" ".join(_through(ring) + "Z" for ring in rings), **attributes)


def lines(runs: Iterable[Iterable[complex]], **attributes: object) -> str:
    return element("path", d=" ".join(map(_through, runs)), fill="none", **attributes)


def rectangle(top_left: complex, size: complex, **attributes: object) -> str:
    return element("rect", x=top_left.real, y=top_left.imag, width=size.real, height=size.imag, **attributes)


def text(
    words: str, at: complex, size: float, anchor: str = "middle", upward: bool = False, **style: object
) -> str:
    """Words centred on the height of `at`. They read from the right if `upward`."""
    if upward:
        style["transform"] = f"rotate(-90 {at.real:.1f} {at.imag:.1f})"
    baseline = at.imag + 0.35 * size
    return element("text", escape(words), x=at.real, y=baseline, font_size=size, text_anchor=anchor, **style)


def _through(points: Iterable[complex]) -> str:
    return "M" + "L".join(f"{point.real:.1f},{point.imag:.1f}" for point in points)
