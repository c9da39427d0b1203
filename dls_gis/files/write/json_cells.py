"""GeoJSON's cells of any type. GDAL would quote a number in such a column, and quote a text twice.

So each goes through GDAL as a token, and takes the token's place afterwards.
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pyarrow as pa

from ..cells import ANY_VALUES
from .layer import Layer


@contextmanager
def passed_whole(path: Path, layer: Layer) -> Iterator[Layer]:
    """Gives the layer to write to `path`. Its columns of `ANY_VALUES` hold JSON."""
    names = {field.name for field in layer.fields if field.metadata == ANY_VALUES.metadata}
    if not names:
        yield layer
        return
    mark = os.urandom(8).hex()

    def tokens(name: str, values: pa.Array) -> pa.Array:
        if name not in names:
            return values
        return pa.array([cell and mark + cell.encode().hex() for cell in values.to_pylist()], pa.string())

    yield layer.mapped(pa.schema(f.remove_metadata() if f.name in names else f for f in layer.schema), tokens)
    token, draft = re.compile(f'"{mark}([0-9a-f]*)"'.encode()), path.rename(path.with_name("draft"))
    with open(draft, "rb") as lines, open(path, "wb") as out:
        out.writelines(token.sub(lambda found: bytes.fromhex(found[1].decode()), line) for line in lines)
    draft.unlink()
