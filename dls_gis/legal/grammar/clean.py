"""Undo what word processors, PDFs and wrong encodings do to text."""

from __future__ import annotations

import re
import unicodedata

_REPLACEMENTS = {
    **dict.fromkeys("‐‑‒–—―−﹘﹣－·•", "-"),
    **dict.fromkeys("’‘`´′", "'"),
    **dict.fromkeys("“”″«»", '"'),
    **dict.fromkeys("[{", "("),
    **dict.fromkeys("]}", ")"),
    **dict.fromkeys("\r\v\f\x85\u2028\u2029", "\n"),
    **dict.fromkeys("¹²³⁴⁵⁶⁷⁸⁹⁰", " "),  # footnote marks, which would join the number before them
    **{character: character for character in "½¼"},  # normalising would turn E½16 into E1⁄216
    **dict.fromkeys("⁄∕\\", "/"),
    "º": "°",
    "№": "No.",
    "à": "au",  # a bare A after a number would be its letter
    "À": "AU",
    **dict.fromkeys("\ufffd£€¥^", "?"),  # a character that was lost
}
_ESCAPES = {
    **dict.fromkeys(("1⁄2", "¹⁄₂", "¹/₂", "&frac12;"), "½"),
    **dict.fromkeys(("1⁄4", "¹⁄₄", "¹/₄", "&frac14;"), "¼"),
    **dict.fromkeys(("<br>", "_x000D_"), "\n"),
    "m³": "m3",
    "m²": "m2",
    "&amp;": "&",
    "&nbsp;": " ",
    "&ndash;": "-",
    "\t\t": ",,",  # an empty cell
}
_UTF8_READ_AS_1252 = re.compile("[ÂÃ][^\x00-\x7f]|[âï][^\x00-\x7f]{2}|Â(?= )")
_NUMBER_SIGN = re.compile(r"\b[Nn]°")
_BROKEN_WORD = re.compile(r"(?<=[a-z]{2})- ?\n(?=[a-z]{2})")
_BLANKS = re.compile(r"[\s\x00-\x1f]+")
_ASCII = str.maketrans({key: plain for key, plain in _REPLACEMENTS.items() if key.isascii()})
_ASCII_UPPER = {code: code - 32 for code in range(ord("a"), ord("z") + 1)}


def clean(text: str) -> str:
    """The text without accents, invisible characters or runs of blanks, and with plain punctuation."""
    if not text.isascii():
        text = _UTF8_READ_AS_1252.sub(_decode_again, text)
    for escape, meaning in _ESCAPES.items():
        text = text.replace(escape, meaning)
    text = text.translate(_ASCII) if text.isascii() else _NUMBER_SIGN.sub("No.", "".join(map(_plain, text)))
    return _BLANKS.sub(lambda blanks: "\n" if "\n" in blanks[0] else " ", _BROKEN_WORD.sub("", text)).strip()


def upper(text: str) -> str:
    """Capitals, character for character, so that places in the text do not move."""
    return text.translate(_ASCII_UPPER)


def _decode_again(match: re.Match[str]) -> str:
    try:
        return match[0].encode("cp1252").decode("utf-8")
    except UnicodeError:
        return match[0].removeprefix("Â")


def _plain(character: str) -> str:
    if character in _REPLACEMENTS:
        return _REPLACEMENTS[character]
    if character.isascii():
        return character
    pieces = unicodedata.normalize("NFKD", character)
    if "⁄" in pieces:
        return f" {pieces.replace('⁄', '/')} "
    return "".join(piece for piece in pieces if unicodedata.category(piece) not in ("Mn", "Cf", "Cs"))
