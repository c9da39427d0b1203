"""CSV and TSV put together in Arrow, with the same text that the core's own writer gives."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, BinaryIO

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...columns.table import Notify, Table
from ...saving import delimited
from ..cells import ArrowCells, first_bytes, text_bytes

# Arrow writes numbers of these sizes as Python does, but for the `.0` of a whole one.
_PLAIN_SIZES = (1e-4, 1e9)
_NEGATIVE_NUMBER = r"^-[0-9.]*$"


def write_csv(stream: BinaryIO, table: Table, delimiter: str, notify: Notify) -> None:
    delimited.write_csv(stream, replace(table, batches=iter(())), delimiter, notify)
    for rows in filter(len, table.batches):
        *columns, last = (_quoted(_texts(column, notify), delimiter) for column in rows.columns)
        lines = pc.binary_join_element_wise(*columns, pc.binary_join_element_wise(last, "", "\n"), delimiter)
        stream.write(text_bytes(lines)[0].data)


def _texts(cells: Sequence[Any], notify: Notify) -> Any:
    if isinstance(cells, ArrowCells):
        array = cells.array
        if cells.is_text:
            return _without_formulas(array.cast(pa.string()).fill_null(""), notify)
        if pa.types.is_integer(array.type):
            return array.cast(pa.string()).fill_null("")
        if array.type == pa.float64() and (texts := _decimals(array)) is not None:
            return texts
    return pa.array(delimited.csv_cells(cells, notify), pa.string())


def _decimals(array: Any) -> Any:
    sizes = np.abs(array.fill_null(1.5).to_numpy())
    if not (((sizes >= _PLAIN_SIZES[0]) & (sizes < _PLAIN_SIZES[1])) | (sizes == 0)).all():
        return None
    texts, is_whole = array.cast(pa.string()).fill_null(""), sizes == np.floor(sizes)
    return pc.binary_join_element_wise(texts, pc.if_else(is_whole, ".0", ""), "") if is_whole.any() else texts


def _without_formulas(texts: Any, notify: Notify) -> Any:
    """The core judges the few that begin with a sign, or with what may be a space."""
    may_begin = np.ones(256, dtype=bool)
    may_begin[[0, *(byte for byte in range(ord("!"), ord("~")) if chr(byte) not in "-+=@")]] = False
    doubted = may_begin[first_bytes(texts)]
    if doubted.any():
        doubted[doubted] = ~pc.match_substring_regex(
            texts.filter(pa.array(doubted)), _NEGATIVE_NUMBER
        ).to_numpy(False)
    if not doubted.any():
        return texts
    judged = delimited.csv_cells(ArrowCells(texts.filter(pa.array(doubted)))[:], notify)
    return pc.replace_with_mask(texts, doubted, pa.array(judged, pa.string()))


def _quoted(texts: Any, delimiter: str) -> Any:
    data, starts = text_bytes(texts)
    joined = data.tobytes()
    marks = [mark for mark in f'{delimiter}"\r\n'.encode() if mark in joined]
    if not marks:
        return texts
    needs_quotes = np.zeros(len(texts), dtype=bool)
    for mark in marks:
        needs_quotes[np.searchsorted(starts, np.flatnonzero(data == mark), "right") - 1] = True
    quotes = pc.if_else(needs_quotes, '"', "")
    inner = pc.replace_substring(texts, '"', '""') if ord('"') in marks else texts
    return pc.binary_join_element_wise(quotes, inner, quotes, "")
