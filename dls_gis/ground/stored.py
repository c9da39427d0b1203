"""The stored form of fitted tables: a line of format and checksum, a line of JSON, and deflated integers."""

from __future__ import annotations

import json
import math
import zlib
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..errors import ModelError
from ..geodesy.arrays import NDArray

FORMAT = 2
_VERSIONS = [b"%d" % version for version in range(1, FORMAT + 1)]
MAGIC = b"dls-gis model "
_TYPES = ("|u1", "<i2", "<i4")
# Several times what the whole survey takes with every post of its own
_LARGEST_BYTES = 200_000_000

Arrays = dict[str, NDArray[Any]]


def pack(facts: Mapping[str, Any], arrays: Arrays) -> bytes:
    """A file's content. `arrays` hold whole numbers, and each is stored in the smallest type that fits."""
    small = {name: _smallest(values) for name, values in arrays.items()}
    layout = [[name, values.dtype.str, values.shape] for name, values in small.items()]
    body = json.dumps({**facts, "arrays": layout}).encode() + b"\n"
    body += zlib.compress(b"".join(values.tobytes() for values in small.values()), 9)
    return b"%s%d %08x\n%s" % (MAGIC, FORMAT, zlib.crc32(body), body)


def unpack(content: bytes, name: str) -> tuple[dict[str, Any], Arrays]:
    """The facts and arrays of a file, which messages call `name`. Its `format` is among the facts."""
    if not content.startswith(MAGIC):
        raise ModelError(f"{name} is not a dls-gis model: make one from survey data with `dls-gis calibrate`")
    first, _, body = content[len(MAGIC) :].partition(b"\n")
    version, _, checksum = first.partition(b" ")
    if version.isdigit() and len(version) < 9 and int(version) > FORMAT:
        raise ModelError(
            f"{name} is a model of format {int(version)}, from a newer release; "
            f"this one reads up to format {FORMAT}. Upgrade dls-gis"
        )
    if version not in _VERSIONS or checksum != b"%08x" % zlib.crc32(body):
        raise damaged(name, "it was cut short or altered")
    try:
        line, _, deflated = body.partition(b"\n")
        facts = {**json.loads(line), "format": int(version)}
        data = zlib.decompressobj().decompress(deflated, _LARGEST_BYTES)
        arrays, start = {}, 0
        for key, kind, shape in facts.pop("arrays"):
            values = np.frombuffer(data, _TYPES[_TYPES.index(kind)], math.prod(shape), start)
            arrays[key] = values.reshape(shape)
            start += values.nbytes
    except (ValueError, TypeError, KeyError, AttributeError, OverflowError, zlib.error) as error:
        raise damaged(name, "its tables cannot be read") from error
    return facts, arrays


def damaged(name: str, cause: str) -> ModelError:
    return ModelError(f"The model {name} is damaged: {cause}. Get a fresh copy, or calibrate again")


def _smallest(values: NDArray[Any]) -> NDArray[Any]:
    for kind in _TYPES:
        limits = np.iinfo(np.dtype(kind))
        if limits.min <= values.min(initial=0) and values.max(initial=0) <= limits.max:
            return np.asarray(np.rint(values), dtype=kind)
    raise ModelError("The fit gave values too large to store")
