"""The cells of an xlsx workbook (ECMA-376), with the standard library alone."""

from __future__ import annotations

import datetime
import posixpath
import re
import zipfile
from collections.abc import Callable
from functools import cache, cached_property
from typing import Any

from .archive import Content, Traits, Walker, column_number, unprefixed
from .sheets import Cell

# The built-in number formats that show a date or a time, and the one that shows a duration
_DATE_FORMATS, _DURATION_FORMAT = (*range(14, 23), 45, 47), 46
_DURATION = re.compile(r"\[(?:h+|m+|s+)\]", re.IGNORECASE)
_LITERAL = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].')
_ESCAPE = re.compile("_x(00[0-9A-Fa-f]{2})_")
_DAY_MS = 86_400_000


class Book:
    """`sheets` tells by name whether each is visible. `check` may raise, to stop the reading."""

    def __init__(self, archive: zipfile.ZipFile, check: Callable[[], object] = lambda: None) -> None:
        self._archive, self._check = archive, check
        book = self._elements("xl/workbook.xml")
        links = {link["Id"]: link for _, link in self._elements("xl/_rels/workbook.xml.rels") if "Id" in link}
        listed = [(one, links[one["id"]]) for name, one in book if name == "sheet" and one.get("id")]
        listed = [(one, link) for one, link in listed if link.get("Type", "").endswith("/worksheet")]
        self.sheets = {one["name"]: one.get("state", "visible") == "visible" for one, _ in listed}
        self.members = {
            one["name"]: posixpath.normpath(posixpath.join("/xl", link["Target"])).lstrip("/")
            for one, link in listed
        }
        self.is_1904 = any(one.get("date1904") in ("1", "true") for _, one in book)

    def content(self, sheet: str, enough_rows: int | None = None) -> Content:
        reader = _Cells(self)
        for _ in reader.steps(self._archive, self.members[sheet]):
            self._check()
            if enough_rows is not None and len(reader.content.cells) > enough_rows:
                break
        return reader.content

    @cached_property
    def strings(self) -> list[str]:
        reader = _Strings()
        for member in self._named("xl/sharedStrings.xml"):
            reader.walk(self._archive, member, self._check)
        return reader.strings

    @cached_property
    def kinds(self) -> dict[str, type]:
        """The styles that show a number as a date or a duration."""
        kinds: dict[int, type | None] = dict.fromkeys(_DATE_FORMATS, datetime.datetime)
        kinds[_DURATION_FORMAT] = datetime.timedelta
        elements = self._elements("xl/styles.xml")
        names = [name for name, _ in elements]
        start = names.index("cellXfs") if "cellXfs" in names else len(names)
        for name, traits in elements[:start]:
            if name == "numFmt":
                kinds[int(traits["numFmtId"])] = _kind_of(traits.get("formatCode", ""))
        styles = [int(traits.get("numFmtId", 0)) for name, traits in elements[start:] if name == "xf"]
        return {str(place): kind for place, style in enumerate(styles) if (kind := kinds.get(style))}

    def _named(self, member: str) -> list[str]:
        return [name for name in self._archive.namelist() if name.lower() == member.lower()][:1]

    def _elements(self, member: str) -> list[tuple[str, Traits]]:
        reader = _Elements()
        for name in self._named(member):
            reader.walk(self._archive, name, self._check)
        return reader.found


class _Elements(Walker):
    def __init__(self) -> None:
        super().__init__()
        self.found: list[tuple[str, Traits]] = []

    def start(self, name: str, traits: Traits) -> None:
        self.found.append((name, unprefixed(traits)))


class _Strings(Walker):
    """A text may come in runs, and with its pronunciation, which no cell shows."""

    def __init__(self) -> None:
        super().__init__()
        self.strings: list[str] = []
        self._runs, self._is_spoken = "", False

    def start(self, name: str, traits: Traits) -> None:
        self.text = ""
        self._is_spoken = self._is_spoken or name == "rPh"

    def end(self, name: str) -> None:
        if name == "t" and not self._is_spoken:
            self._runs += self.text
        elif name == "rPh":
            self._is_spoken = False
        elif name in ("si", "is"):
            self.strings.append(_unescaped(self._runs))
            self._runs = ""


class _Cells(_Strings):
    def __init__(self, book: Book) -> None:
        super().__init__()
        self.content, self._book = Content(), book
        self._row = self._column = -1
        self._traits: Traits = {}
        self._value = ""
        self._formula: str | None = None

    def start(self, name: str, traits: Traits) -> None:
        self.text = ""
        if name == "c":
            self._traits, self._value, self._formula = traits, "", None
            letters = traits.get("r", "").rstrip("0123456789")
            self._column = _column(letters) if letters else self._column + 1
        elif name == "row":
            self._row, self._column = int(traits.get("r", self._row + 2)) - 1, -1
        elif name == "mergeCell":
            first, *rest = map(_address, traits["ref"].split(":"))
            self.content.merged += [(first, last) for last in rest]
        elif name == "rPh":
            super().start(name, traits)

    def end(self, name: str) -> None:
        if name == "v":
            self._value = self.text
        elif name == "c":
            cell = self._cell()
            if cell != "":
                self.content.cells.setdefault(self._row, {})[self._column] = cell
        elif name == "f":
            self._formula = self.text
        else:
            super().end(name)

    def _cell(self) -> Any:
        kind, value = self._traits.get("t", "n"), self._value
        if self.strings:
            return self.strings.pop()
        if kind in ("str", "inlineStr"):
            return _unescaped(value)
        if kind == "e" or (self._formula is not None and not value):
            # A formula that no spreadsheet has yet worked out must not pass for a blank.
            fault = (value or "#ERROR!") if kind == "e" else f"={self._formula}"
            self.content.errors[self._row, self._column] = fault
            return fault
        if not value:
            return ""
        if kind == "s":
            return self._book.strings[int(value)]
        if kind == "b":
            return value != "0"
        if kind == "d":
            return iso_moment(value)
        try:
            number = float(value)
        except ValueError:
            return value
        shown_as = self._book.kinds.get(self._traits.get("s", "0"))
        return number if shown_as is None else _moment(number, shown_as, self._book.is_1904)


def iso_moment(text: str) -> object:
    for kind in (datetime.date, datetime.datetime, datetime.time):
        try:
            return kind.fromisoformat(text.rstrip("Z"))
        except ValueError:
            continue
    return text


def _moment(days: float, kind: type, is_1904: bool) -> object:
    try:
        span = datetime.timedelta(milliseconds=round(days * _DAY_MS))
        if kind is datetime.timedelta:
            return span
        # Excel counts a 29 February in 1900.
        start = datetime.datetime(1904, 1, 1) if is_1904 else datetime.datetime(1899, 12, 30 + (days < 60))
        moment = start + span
    except (OverflowError, ValueError):
        return days
    return moment.time() if days < 1 else moment.date() if days.is_integer() else moment


def _kind_of(number_format: str) -> type | None:
    if _DURATION.search(number_format):
        return datetime.timedelta
    shown = _LITERAL.sub("", number_format).partition(";")[0]
    return datetime.datetime if re.search("[dmyhs]", shown.lower().replace("standard", "")) else None


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text


@cache
def _column(letters: str) -> int:
    return column_number(letters) - 1


def _address(text: str) -> Cell:
    letters = text.rstrip("0123456789")
    return int(text[len(letters) :]) - 1, _column(letters)
