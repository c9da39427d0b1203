"""Arrow's batches as a table's rows, from whichever reader."""

from __future__ import annotations

import struct
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import pyarrow as pa
import shapely

from ...columns.encoding import MIXED
from ...columns.table import Notify, Rows
from ...errors import FileError
from ..cells import ArrowCells
from ..stored_shapes import read_shapes


@contextmanager
def explaining_faults(label: str) -> Iterator[None]:
    try:
        yield
    except FileError:
        raise
    except UnicodeError:
        raise FileError(
            f"{label} has a name that is not in the encoding expected. Name its own with --encoding"
        ) from None
    except (
        RuntimeError,
        ValueError,
        KeyError,
        SyntaxError,  # ElementTree's ParseError
        OSError,
        struct.error,
        pa.ArrowException,
        shapely.errors.ShapelyError,
    ) as error:
        cause = str(error).split("; It might help")[0].strip()
        raise FileError(f"{label} is damaged or cut short, or is not a table or GIS file ({cause})") from None


def rows_of(
    batches: Iterable[tuple[list[Any], Any]], label: str, notify: Notify, promised: int = 0
) -> Iterator[Rows]:
    """Each batch is the columns' arrays, and one of WKB or None. Fewer rows than `promised` are a fault."""
    done = 0
    with explaining_faults(label):
        for arrays, wkb in batches:
            size = len(wkb) if wkb is not None else len(arrays[0]) if arrays else 0
            shapes = (None, None) if wkb is None else read_shapes(wkb.to_numpy(zero_copy_only=False))
            if size:
                columns = [ArrowCells(_in_utf8(array, notify)) for array in arrays]
                yield Rows(range(done + 1, done + size + 1), list(columns), *shapes)
            done += size
    if done < promised:
        raise FileError(
            f"{label} is damaged or cut short: only {done:,} of its {promised:,} features can be read"
        )


def _in_utf8(array: Any, notify: Notify) -> Any:
    """GDAL hands on a file's bytes as text without looking at them."""
    if not pa.types.is_string(array.type):
        return array
    try:
        array.validate(full=True)
    except pa.ArrowInvalid:
        notify("Read some of the text as Windows-1252, as it is not UTF-8.")
        cells = array.view(pa.binary()).to_pylist()
        return pa.array([None if cell is None else cell.decode(errors=MIXED) for cell in cells], array.type)
    return array
