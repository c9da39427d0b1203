"""A finished English sentence is matched against the catalogue's templates, so the core writes only English.

A catalogue such as fr.json gives a translation for each template, whose blanks are `{}`. In the translation
`{}` is the next blank as it stands, `{1}` is a blank by number, and `{*}` or `{1*}` is one that holds words
to be translated in turn. `python -m tools.translations` lists the templates that have no translation.
"""

from __future__ import annotations

import json
import re
from functools import cache, lru_cache
from itertools import count
from pathlib import Path
from typing import NamedTuple

FOLDER = Path(__file__).parent
BLANK = re.compile(r"\{(\d*)(\*?)\}")

# What parts notes from each other, and may also stand within one
_JOINT = "; "
_MOST_JOINTS = 3
_LONGEST = 2000
_QUOTED = r'"[^"]*"'
_FILLING = rf"((?:{_QUOTED}|[^\";]|;(?! )|\"(?![^\"]*\"))*?)"
_WORDLESS = re.compile(rf"(?:{_QUOTED}|[^a-z])*")
_THOUSANDS = re.compile(r"\d{1,3}(,\d{3})+")
_SENTENCE = re.compile(r'(?:"[^"]*"|«[^»]*»|[^.]|\.(?! ))+\.? ?')
_OPTION = re.compile(r"(?<![^\s(])--[a-z]{1,12}\b")


class _Template(NamedTuple):
    """`parts` are the English between the blanks."""

    parts: list[str]
    translation: str

    def fillings(self, text: str) -> tuple[str, ...] | None:
        if not all(part in text for part in self.parts):
            return None
        found = re.fullmatch(_FILLING.join(map(re.escape, self.parts)), text)
        return found and found.groups()


def translate(text: str, language: str) -> str:
    """Put a note, a refusal or several joined by semicolons into another language.

    Parameters
    ----------
    text : str
        As the core wrote it.
    language : str
        A code such as ``fr`` or ``fr-CA``.

    Returns
    -------
    str
        Any sentence that the language's catalogue lacks stays whole, in English.

    Examples
    --------
    >>> translate("There is no LSD 17: they run from 1 to 16", "fr")
    "Il n'y a pas de LSD 17\\xa0: elles vont de 1 à 16"
    """
    language = language[:2].lower()
    if not _templates(language):
        return text
    return "\n".join(_line(line, language) for line in text.split("\n"))


def without_options(text: str) -> str:
    """A message less its later sentences that name an option of the command, for a door that has none."""
    first, *others = _SENTENCE.findall(text) or [""]
    kept = (one for one in others if not _OPTION.search(re.sub(_QUOTED, "", one)))
    return "".join([first, *kept]).rstrip()


def _line(line: str, language: str) -> str:
    pieces, said = line.split(_JOINT), []
    while pieces:
        runs = range(min(len(pieces), _MOST_JOINTS + 1), 0, -1)
        tried = ((run, _sentence(_JOINT.join(pieces[:run]), language)) for run in runs)
        run, words = next((each for each in tried if each[1] is not None), (1, None))
        said.append(pieces[0] if words is None else words)
        del pieces[:run]
    return _JOINT.join(said)


@lru_cache(maxsize=4096)
def _sentence(text: str, language: str) -> str | None:
    """None unless all of it can be translated."""
    for template in _templates(language) if len(text) <= _LONGEST else ():
        fillings = template.fillings(text)
        if fillings is not None and text not in fillings:
            words = _filled(template.translation, fillings, language)
            if words is not None:
                return words
    return None


def _filled(translation: str, fillings: tuple[str, ...], language: str) -> str | None:
    words, order, end = "", count(), 0
    for blank in BLANK.finditer(translation):
        filling = fillings[int(blank[1] or next(order))]
        if _THOUSANDS.fullmatch(filling):  # Elsewhere a comma marks decimals.
            filling = filling.replace(",", "\u00a0")
        elif blank[2] and not _WORDLESS.fullmatch(filling):
            inner = _sentence(filling, language)
            if inner is None:
                return None
            filling = inner
        words, end = words + translation[end : blank.start()] + filling, blank.end()
    return words + translation[end:]


@cache
def _templates(language: str) -> list[_Template]:
    """Those with the most words of their own come first."""
    path = FOLDER / f"{language}.json"
    if not (language.isalpha() and path.is_file()):
        return []
    catalogue = json.loads(path.read_text("utf-8"))
    entries = {**catalogue["found"], **catalogue["added"]}
    templates = [_Template(english.split("{}"), other) for english, other in entries.items() if other]
    return sorted(templates, key=lambda template: -sum(map(len, template.parts)))
