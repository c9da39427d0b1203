"""The cells of an OpenDocument spreadsheet, with the standard library alone."""

from __future__ import annotations

import datetime
import re
import zipfile
from collections.abc import Callable
from typing import Any

from .archive import MAX_CELLS, Content, Traits, Walker, too_many_cells, unprefixed
from .xlsx import iso_moment

_TIME = re.compile(r"PT(\d+)H(\d+)M([\d.]+)S")
_MOST_COLUMNS = 16_384


class Book:
    """As `xlsx.Book`. All the sheets are in one member, which is read at once."""

    def __init__(self, archive: zipfile.ZipFile, check: Callable[[], object] = lambda: None) -> None:
        reader = _Tables()
        reader.walk(archive, "content.xml", check)
        self.sheets, self._contents = reader.sheets, reader.contents

    def content(self, sheet: str, enough_rows: int | None = None) -> Content:
        return self._contents[sheet]


class _Tables(Walker):
    def __init__(self) -> None:
        super().__init__()
        self.sheets: dict[str, bool] = {}
        self.contents: dict[str, Content] = {}
        self._content, self._style, self._hidden_styles = Content(), "", set[str]()
        self._row = self._column = self._repeats = self._count = 0
        self._cells: dict[int, Any] = {}
        self._traits: Traits = {}
        self._lines: list[str] = []
        self._is_error = self._is_comment = False

    def start(self, name: str, traits: Traits) -> None:
        own = unprefixed(traits)
        if name in ("table-cell", "covered-table-cell"):
            self._is_error = any(key.endswith("value-type") and traits[key] == "error" for key in traits)
            self._traits, self._lines = own, []
        elif name == "p":
            self.text = ""
        elif name in ("s", "tab", "line-break"):
            self.text += {"s": " ", "tab": "\t"}.get(name, "\n") * min(int(own.get("c", 1)), _MOST_COLUMNS)
        elif name == "table-row":
            self._column, self._repeats, self._cells = 0, int(own.get("number-rows-repeated", 1)), {}
        elif name == "annotation":
            self._is_comment = True
        elif name == "table":
            self._row, self._content = 0, Content()
            self.contents[own.get("name", "")] = self._content
            self.sheets[own.get("name", "")] = own.get("style-name") not in self._hidden_styles
        elif name == "style":
            self._style = own.get("name", "")
        elif name == "table-properties" and own.get("display") == "false":
            self._hidden_styles.add(self._style)

    def end(self, name: str) -> None:
        if name == "p" and not self._is_comment:
            self._lines.append(self.text)
        elif name in ("table-cell", "covered-table-cell"):
            self._add_cell()
        elif name == "annotation":
            self._is_comment = False
        elif name == "table-row":
            self._count += len(self._cells) * self._repeats
            if self._count > MAX_CELLS:
                raise too_many_cells()
            if self._cells:
                self._content.cells |= dict.fromkeys(range(self._row, self._row + self._repeats), self._cells)
            self._row += self._repeats

    def _add_cell(self) -> None:
        row, first, cell = self._row, self._column, self._cell()
        self._column += int(self._traits.get("number-columns-repeated", 1))
        for column in range(first, min(self._column, _MOST_COLUMNS)) if cell != "" else ():
            self._cells[column] = cell
            if self._is_error:
                self._content.errors[row, column] = cell
        if (span := int(self._traits.get("number-rows-spanned", 1))) > 1:
            self._content.merged.append(((row, first), (row + span - 1, first)))

    def _cell(self) -> Any:
        traits, shown = self._traits, "\n".join(self._lines)
        if self._is_error:
            return shown.strip() or "#ERROR!"
        if "value" in traits:
            return float(traits["value"])
        if "date-value" in traits:
            return iso_moment(traits["date-value"])
        if "boolean-value" in traits:
            return traits["boolean-value"].lower() == "true"
        if time := _TIME.fullmatch(traits.get("time-value", "")):
            span = datetime.timedelta(hours=int(time[1]), minutes=int(time[2]), seconds=float(time[3]))
            return span if span.days else (datetime.datetime.min + span).time()
        return traits.get("string-value", shown)
