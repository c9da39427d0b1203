"""The plugin's pages of help, made from the manual when the zip is built.

The build needs only the standard library, so this reads the little Markdown that the manual uses.
"""

from __future__ import annotations

import re
from html import escape
from pathlib import Path

_PAGES = (
    "qgis",
    "qgis-processing",
    "descriptions",
    "other-land",
    "review",
    "accuracy",
    "survey",
    "surveyors-desk",
)
# Those of the commonest jobs. All of them would double the zip.
_PICTURES = ("qgis-spreadsheet.png", "qgis-mapped.png", "qgis-printed.png", "qgis-find.png", "township.png")
_BLOCK = re.compile(r"^```.*?^```$|(?:^(?!```)[^\n]+\n?)+", re.M | re.S)
_INLINE = re.compile(r"`([^`]+)`|\*\*(.+?)\*\*|\*(\w.*?)\*|(!?)\[([^]]+)\]\(([^)]+)\)", re.S)
_ITEM = re.compile(r"^(?:-|\d+\.) ", re.M)
_DOCUMENT = """<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><title>{title}</title><style>
:root {{ color-scheme: light dark }}
body {{ font: 16px/1.5 system-ui, sans-serif; max-width: 54rem; margin: 2rem auto; padding: 0 1rem }}
img {{ max-width: 100%; border: 1px solid #8888 }}
table {{ border-collapse: collapse; margin: 1rem 0 }}
th, td {{ border-bottom: 1px solid #8885; padding: .3rem .6rem; text-align: left; vertical-align: top }}
code, pre {{ background: #8882; font-size: .9em }}
pre {{ padding: .6rem; overflow-x: auto }}
</style></head><body>
<nav><a href="qgis.html">Dominion Land Survey</a> · <a href="qgis-processing.html">Processing</a></nav>
{body}
</body></html>
"""


def files(docs: Path) -> dict[str, bytes]:
    """By name. Each algorithm has a page of its own, since Windows drops the anchor of a file's address."""
    texts = {name: (docs / f"{name}.md").read_text("utf-8") for name in _PAGES}
    listing, *others = texts["qgis-processing"].split("\n## ")
    sections = {section.partition("\n")[0]: section for section in others}
    for title, name in re.findall(r"^\| ([^|]+) \| `dls:(\w+)`", listing, re.M):
        texts[name] = f"# {sections[title]}\n## {sections['What they share']}"
    made = {f"{name}.html": _page(text).encode() for name, text in texts.items()}
    return made | {f"images/{name}": (docs / "images" / name).read_bytes() for name in _PICTURES}


def _page(text: str) -> str:
    title = escape(text.partition("\n")[0].lstrip("# "))
    return _DOCUMENT.format(
        title=title, body="\n".join(_block(block.strip()) for block in _BLOCK.findall(text))
    )


def _block(text: str) -> str:
    lines = text.split("\n")
    if text.startswith("```"):
        return "<pre>" + escape("\n".join(lines[1:-1])) + "</pre>"
    if heading := re.fullmatch("(#+) (.+)", text):
        anchor, level = re.sub(r"[^\w-]", "", heading[2].lower().replace(" ", "-")), len(heading[1])
        return f'<h{level} id="{anchor}">{_inline(heading[2])}</h{level}>'
    if text.startswith("|"):
        rows = [_row(lines[0], "th"), *(_row(line, "td") for line in lines[2:])]
        return f"<table>{''.join(rows)}</table>"
    if _ITEM.match(text):
        tag = "ul" if text.startswith("-") else "ol"
        return f"<{tag}>{''.join(f'<li>{_inline(item)}</li>' for item in _ITEM.split(text)[1:])}</{tag}>"
    return f"<p>{_inline(text)}</p>"


def _row(line: str, tag: str) -> str:
    cells = (cell.strip().replace("\\|", "|") for cell in re.split(r"(?<!\\)\|", line)[1:-1])
    return f"<tr>{''.join(f'<{tag}>{_inline(cell)}</{tag}>' for cell in cells)}</tr>"


def _inline(text: str) -> str:
    return _INLINE.sub(_marked, escape(text, quote=False))


def _marked(found: re.Match[str]) -> str:
    code, strong, stressed, is_picture, words, address = found.groups()
    if code:
        return f"<code>{code}</code>"
    if is_picture:
        return f'<img src="{address}" alt="{escape(words)}">' if Path(address).name in _PICTURES else ""
    inner = _INLINE.sub(_marked, strong or stressed or words)
    if not address:
        return f"<b>{inner}</b>" if strong else f"<i>{inner}</i>"
    page, mark, anchor = address.partition("#")
    if page.removesuffix(".md") in _PAGES:
        address = f"{page.removesuffix('.md')}.html{mark}{anchor}"
    elif page and not page.startswith("https://"):
        return inner
    return f'<a href="{address}">{inner}</a>'
