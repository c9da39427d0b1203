"""What GDAL changes in GeoJSON: the features' ids, and the values of a column that mixes types."""

from __future__ import annotations

import json
import re
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any, TextIO

import pyarrow as pa

from ...columns.encoding import MIXED, open_text
from ...columns.joining import distinct_names
from ...columns.table import Notify, Rows, Table
from ..cells import ANY_VALUES, as_key
from ..formats import GEOJSON

_CHUNK_CHARACTERS = 1 << 18
_BETWEEN_VALUES = re.compile(r"[\s,:\ufeff]*")


def as_written(table: Table, path: Path, notify: Notify) -> Table:
    """The table that GDAL read, with those columns taken from the text itself."""
    count, id_types, has_id_column = 0, set(), False
    at_risk: set[tuple[str, type]] = set()
    try:
        for feature in _features(path):
            count += 1
            id_types.add(_id_type(feature.get("id")))
            has_id_column |= "id" in _properties(feature)
            at_risk.update(
                (name, type(cell))
                for name, cell in _properties(feature).items()
                if type(cell) is bool or (type(cell) is int and abs(cell) > 2**53)
            )
    except (ValueError, RecursionError):  # GDAL takes more than strict JSON.
        return table
    if count > table.row_count:
        notify(f'Left out what lacks "type": "Feature": {count - table.row_count:,} of {count:,} features.')
    id_types.discard(type(None))
    # Beside other numbers, GDAL would make 1 of `true`, and round a long integer.
    mixed = [
        place
        for place, (name, kind) in enumerate(zip(table.names, table.types))
        if kind is ANY_VALUES
        or ((name, bool) in at_risk and kind in (pa.int32(), pa.int64(), pa.float64()))
        or ((name, int) in at_risk and kind == pa.float64())
    ]
    if count != table.row_count or not (mixed or id_types):
        return table
    table = replace(table, types=[ANY_VALUES if at in mixed else kind for at, kind in enumerate(table.types)])
    # GDAL makes a column of ids that are text.
    kept = [place for place, name in enumerate(table.names) if name != "id" or has_id_column]
    names, types = [table.names[place] for place in kept], [table.types[place] for place in kept]
    if id_types:
        names = [*distinct_names(["feature_id" if has_id_column else "id"], reserved=names), *names]
        types = [as_key(pa.int64() if id_types == {int} else pa.string(), str(GEOJSON.key)), *types]

    def batches() -> Iterator[Rows]:
        with closing(_features(path)) as remaining:
            for rows in table.batches:
                features = [(one.get("id"), _properties(one)) for one in islice(remaining, len(rows))]
                columns: list[Sequence[Any]] = [
                    [cells.get(table.names[place]) for _, cells in features]
                    if place in mixed
                    else rows.columns[place]
                    for place in kept
                ]
                yield replace(rows, columns=[[key for key, _ in features], *columns] if id_types else columns)

    return replace(table, names=names, types=types, batches=batches())


def _id_type(key: object) -> type:
    return str if isinstance(key, int) and abs(key) >= 2**63 else type(key)


def _properties(feature: dict[str, Any]) -> dict[str, Any]:
    properties = feature.get("properties")
    return properties if isinstance(properties, dict) else {}


def _features(path: Path) -> Generator[dict[str, Any], None, None]:
    """The features of a FeatureCollection, or a lone Feature, one in memory at a time."""
    with open_text(path, MIXED) as stream:
        text, members = _JsonText(stream), {}
        if not text.skips("{"):
            return
        while not text.skips("}"):
            name = text.value()
            if name == "features" and text.skips("["):
                while not text.skips("]"):
                    if isinstance(feature := text.value(), dict):
                        yield feature
            else:
                members[str(name)] = text.value()
        if members.get("type") == "Feature":
            yield members


class _JsonText:
    """JSON read a value at a time."""

    def __init__(self, stream: TextIO) -> None:
        self._stream, self._text, self._at = stream, "", 0
        self._decoder = json.JSONDecoder(strict=False)

    def skips(self, mark: str) -> bool:
        """Pass the mark, if it is next."""
        self._pass_separators()
        is_next = self._text[self._at] == mark
        self._at += is_next
        return is_next

    def value(self) -> Any:
        self._pass_separators()
        while True:
            try:
                value, end = self._decoder.raw_decode(self._text, self._at)
            except ValueError:
                end = len(self._text)
            if end < len(self._text):  # At the very end, a number may not be whole.
                self._at = end
                return value
            self._read_more()

    def _pass_separators(self) -> None:
        while True:
            separators = _BETWEEN_VALUES.match(self._text, self._at)
            self._at = separators.end() if separators else self._at
            if self._at < len(self._text):
                return
            self._read_more()

    def _read_more(self) -> None:
        rest = self._text[self._at :]
        more = self._stream.read(max(_CHUNK_CHARACTERS, len(rest)))
        if not more:
            raise ValueError("the JSON ends early")
        self._text, self._at = rest + more, 0
