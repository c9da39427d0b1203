"""A script's column taken in runs of rows, and the runs' results joined for pandas."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from ..errors import DLSError
from ..lookup.results import Column
from ..lookup.text_columns import TextColumn
from . import arrow, memory

# Enough to hide numpy's overhead, in about 100 MB
CHUNK_ROWS = 131_072
_MOST_THREADS = 4
_NULLABLE = {pa.int32(): pd.Int64Dtype()}


def column_of(values: Any, function: str) -> tuple[Any, pd.Index]:
    """The texts as an Arrow array where they are all text, and otherwise as a list; and their index."""
    if isinstance(values, Mapping):
        values = pd.Series(list(values.values()), list(values), object)
        is_table = any(map(pd.api.types.is_list_like, values))
    else:  # of pandas, polars, Arrow or numpy
        is_table = len(getattr(values, "shape", ())) > 1
    if is_table:
        raise DLSError(f'{function} takes one column of descriptions, such as frame["legal"]')
    if isinstance(values, (str, bytes)) or not isinstance(values, Iterable):
        values = [values]
    if not isinstance(values, (pd.Series, list)):
        values = values.to_pylist() if isinstance(values, (pa.Array, pa.ChunkedArray)) else list(values)
    index = values.index if isinstance(values, pd.Series) else pd.RangeIndex(len(values))
    try:
        array = pa.array(values, pa.large_string(), from_pandas=True)
    except (pa.ArrowException, UnicodeError, TypeError, NotImplementedError):
        return [None if value is pd.NA or value is pd.NaT else value for value in values], index
    return array.combine_chunks() if isinstance(array, pa.ChunkedArray) else array, index


def as_arrays(columns: Mapping[str, Column]) -> dict[str, Any]:
    """Texts, and whole numbers that may be missing, are Arrow's."""
    return {
        name: arrow.array(column) if isinstance(column, (TextColumn, np.ma.MaskedArray)) else column
        for name, column in columns.items()
    }


def in_chunks(work: Callable[[slice], dict[str, Any]], size: int) -> dict[str, Any]:
    """The columns that `work` makes of each run of rows, joined. numpy and Arrow let runs go side by side."""
    runs = [slice(start, start + CHUNK_ROWS) for start in range(0, max(size, 1), CHUNK_ROWS)]
    memory.keep_between_runs()
    if len(runs) == 1:
        chunks = [work(runs[0])]
    else:
        pool = ThreadPoolExecutor(min(pa.cpu_count(), _MOST_THREADS))
        try:
            chunks = list(pool.map(work, runs))
        finally:
            pool.shutdown(cancel_futures=True)  # so that Ctrl-C need not wait for the rest
    joined = {}
    for name, first in chunks[0].items():
        parts = [chunk[name] for chunk in chunks]
        if isinstance(first, pa.Array):
            # Given any mapper, pyarrow takes text to pandas by way of Python's strings.
            mapper = _NULLABLE.get if first.type in _NULLABLE else None
            joined[name] = pa.chunked_array(parts).to_pandas(types_mapper=mapper).array
        else:
            joined[name] = np.concatenate(parts)
    return joined
