"""A list's rows, as `dls-gis convert --kinds all` gives them, and its files."""

from __future__ import annotations

import io
import json
import re
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np

from dls_gis.columns.conversion import Conversion, Converted, Settings, SeveralSources, choose_source
from dls_gis.columns.finding import Hints
from dls_gis.columns.header import TOP_ROWS
from dls_gis.columns.joining import earlier_results, joined, written
from dls_gis.columns.source import Source
from dls_gis.columns.table import Notify, Rows, Table, cell_text
from dls_gis.columns.workbooks.archive import has_more_rows
from dls_gis.columns.workbooks.opening import Spreadsheet, open_spreadsheet, pasted_table
from dls_gis.datums.reference import NATIVE
from dls_gis.errors import DLSError, FileError
from dls_gis.ground.model import shipped
from dls_gis.layers.schema import metadata
from dls_gis.legal import review
from dls_gis.legal.parcel import MERIDIANS
from dls_gis.lookup.kinds.reading import ALL
from dls_gis.saving import kml
from dls_gis.saving.delimited import write_csv

from .shown import polygons, said

# What a phone holds and converts in a few seconds. The page refuses more bytes before it reads them.
MOST_ROWS, MOST_BYTES = 10_000, 5_000_000
_ORDER = ("failed", "flagged", "ok")
_SHOWN_CHARACTERS, _OTHER_COLUMNS_SHOWN = 200, 2


@dataclass
class _Done:
    """`table` has the results after the user's columns, and `rows` are all of it."""

    table: Table
    rows: Rows
    converted: Converted
    shift_note: str

    @cached_property
    def outlines(self) -> list[bytes | None]:
        return self.converted.polygons(shipped(), NATIVE)


# The list on show, for the calls that follow `read_list`
_last: list[_Done] = []


class _Stop(Exception):
    """A refusal that the page words itself, since the core's names the command's options."""


def read_list(
    data: bytes, name: str | None, sheet: str | None, way: str | None, meridian: str | None, language: str
) -> dict[str, Any]:
    """`way` is a key of an earlier reply's `ways`. Without a `name`, the data is pasted text."""
    notices: list[str] = []
    reply: dict[str, Any] = {
        "refusal": None,
        "stop": None,
        "sheets": [],
        "ways": [],
        "meridians": [],
        "rows": [],
    }
    _last.clear()
    try:
        table, sheets, _ = _opened(data, name, sheet, language, notices.append)
        reply["sheets"] = sheets if len(sheets) > 1 else []
        if table.row_count > MOST_ROWS:
            raise _Stop("tooMany")
        rows = next(table.batches, None) or table.no_rows()
        settings = Settings(shipped(), meridian=meridian, kinds=ALL)
        found = _sources(table, rows, settings)
        reply["ways"] = _ways(table.names, found, language)
        sources = [choose_source(table, rows, Hints(json.loads(way)), settings)] if way else found
        if len(sources) != 1:
            raise _Stop("several" if sources else "noPlaces")
        source = sources[0]
        if "x" in source.columns and not source.states_zone:
            raise _Stop("noZone")
        _last.append(_convert(table, rows, Conversion(table, rows, source, settings), notices.append))
        reply["rows"] = _shown(rows, source, _last[0].converted, language)
        may_lack = any(row["status"] in ("incomplete", "ambiguous") for row in reply["rows"])
        if meridian or (may_lack and source.gives_descriptions):
            reply["meridians"] = MERIDIANS
    except _Stop as stop:
        reply["stop"] = str(stop)
    except DLSError as error:
        reply["refusal"] = said(error, language)
    return {**reply, "notices": [said(notice, language) for notice in dict.fromkeys(notices)]}


def _opened(data: bytes, name: str | None, sheet: str | None, language: str, notify: Notify) -> Spreadsheet:
    if _has_too_many_lines(data):
        raise _Stop("tooMany")
    if name is None:
        return Spreadsheet(pasted_table(data.decode(errors="replace"), said("The list", language), notify))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "list" + re.sub(r"[^.\w]", "", Path(name).suffix)[:10])
        path.write_bytes(data)
        if has_more_rows(path, MOST_ROWS + TOP_ROWS):  # Reading them all would take many seconds.
            raise _Stop("tooMany")
        opened = open_spreadsheet(path, name, sheet, None, notify)
        batches = list(opened.table.batches) if opened.table.row_count <= MOST_ROWS else []
    return opened._replace(table=replace(opened.table, batches=iter(batches)))


def _has_too_many_lines(data: bytes) -> bool:
    """Of text, at a glance: those that hold something, outside quotation marks. The reader counts exactly."""
    unquoted = b"" if b"\0" in data else b"x".join(data.split(b'"')[::2])
    lines = re.finditer(rb"[^\s,;|][^\r\n]*", unquoted)
    return next(islice(lines, 2 * MOST_ROWS, None), None) is not None


def _sources(table: Table, rows: Rows, settings: Settings) -> list[Source]:
    try:
        return [choose_source(table, rows, Hints(), settings)]
    except SeveralSources as several:
        return several.sources
    except FileError:
        return []


def _ways(names: Sequence[str], found: Sequence[Source], language: str) -> list[dict[str, str]]:
    """The sources to choose among, or else each column. A key is what the command's options would say."""

    def way(columns: Mapping[str, int], words: str) -> dict[str, str]:
        hints = {
            "description" if role in ("pair", "wkt") else role: names[at]
            if names.count(names[at]) == 1
            else str(at + 1)
            for role, at in columns.items()
            if role != "side"
        }
        return {"key": json.dumps(hints), "words": words[:_SHOWN_CHARACTERS]}

    if len(found) > 1:
        return [way(one.columns, said(one.in_words(names), language)) for one in found]
    is_plain = found and len(names) == 1
    return (
        []
        if is_plain
        else [way({"description": at}, name.strip() or str(at + 1)) for at, name in enumerate(names)]
    )


def _convert(table: Table, rows: Rows, conversion: Conversion, notify: Notify) -> _Done:
    conversion.tell(notify)
    converted = conversion.convert(rows)
    results = written(converted.results.columns())
    dropped = set(earlier_results(table.names)) - set(conversion.source.columns.values())
    whole = joined(table, dropped, list(results), [(rows, results)], notify)
    return _Done(whole, next(whole.batches), converted, conversion.shift_note)


def _shown(rows: Rows, source: Source, converted: Converted, language: str) -> list[dict[str, Any]]:
    """Failed rows, then flagged ones, then the rest."""
    read = sorted(set(source.all_columns.values()))
    others = [place for place in range(len(rows.columns)) if place not in read][:_OTHER_COLUMNS_SHOWN]
    results, shown = written(converted.results.columns()), []
    in_language = cache(partial(said, language=language))

    def cells(row: int, places: Sequence[int]) -> str:
        texts = ((cell_text(rows.columns[place][row]) or "").strip() for place in places)
        return " · ".join(filter(None, texts))[:_SHOWN_CHARACTERS]

    for row, number in enumerate(rows.numbers):
        status, flags = results["dls_status"][row], results["dls_review"][row]
        shown.append(
            {
                "number": number,
                "text": cells(row, read),
                "others": cells(row, others),
                "legal": results["dls_legal"][row],
                "at": [results["dls_lat"][row], results["dls_lon"][row]] if status == "ok" else None,
                "fared": "failed" if status != "ok" else "flagged" if flags else "ok",
                "status": status,
                "flags": [in_language(review.MEANINGS[flag]) for flag in flags.split(review.JOINT) if flag],
                "note": in_language(results["dls_note"][row]),
            }
        )
    return sorted(shown, key=lambda row: _ORDER.index(row["fared"]))


def outlines() -> list[object]:
    """Of the last list's rows."""
    return [polygons(wkb) for done in _last for wkb in done.outlines]


def save(form: str, outlines: bool, name: str, language: str) -> dict[str, Any]:
    """The text of the last list as `csv` or `kml`, whose folder has the `name`."""
    [done], notices = _last, list[str]()
    if form == "csv":
        stream = io.BytesIO()
        write_csv(stream, replace(done.table, batches=iter([done.rows])), ",", notices.append)
        # Without the mark, Excel takes UTF-8 for the system's code page.
        text = "\ufeff" * (not stream.getvalue().isascii()) + stream.getvalue().decode()
    else:
        out, types = io.StringIO(), done.table.types
        fields = [
            (one, "double" if kind is float else "string") for one, kind in zip(done.table.names, types)
        ]
        folder = kml.Folder(name, fields, _placemarks(done, outlines))
        kml.write_document(out, [folder], metadata(shipped(), done.shift_note), notices.append)
        text = out.getvalue()
    return {"text": text, "notices": [said(notice, language) for notice in dict.fromkeys(notices)]}


def _placemarks(done: _Done, outlines: bool) -> Iterator[kml.Placemark]:
    keys = [name.strip().casefold() for name in done.table.names]
    lon, lat = done.converted.results.points
    for row, cells in enumerate(zip(*done.rows.columns)):
        texts = list(map(cell_text, cells))
        named = {key: text for key, text in zip(keys, texts) if text}
        if outlines:
            parts = [
                kml.polygon([[(x, y, None) for y, x in ring] for ring in rings])
                for rings in polygons(done.outlines[row])
            ]
            shape = "".join(parts) if len(parts) < 2 else f"<MultiGeometry>{''.join(parts)}</MultiGeometry>"
        else:
            is_placed = abs(lat[row]) <= 90 and np.isfinite(lon[row])
            shape = f"<Point>{kml.coordinates([(lon[row], lat[row], None)])}</Point>" if is_placed else ""
        label = next((named[key] for key in kml.ROW_LABELS if key in named), "")
        yield kml.Placemark(label, texts, shape, named.get("description", ""))
