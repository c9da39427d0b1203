"""The page's icon: a section with its north-east quarter marked."""

from __future__ import annotations

import struct
import zlib

import numpy as np

_GREEN, _WHITE, _GOLD = (0x24, 0x52, 0x3A), (0xFF, 0xFF, 0xFF), (0xF2, 0xC1, 0x4E)
# In 32nds of the side. The section stays within the circle that a phone may cut the icon to.
_NEAR, _FAR = slice(8, 15), slice(17, 24)


def png(side: int) -> bytes:
    """`side` is a multiple of 32 pixels."""
    cells = np.full((32, 32, 3), _GREEN, dtype=np.uint8)
    for rows in (_NEAR, _FAR):
        cells[rows, _NEAR] = cells[rows, _FAR] = _WHITE
    cells[_NEAR, _FAR] = _GOLD
    pixels = cells.repeat(side // 32, axis=0).repeat(side // 32, axis=1)
    chunks = (
        (b"IHDR", struct.pack(">IIBBBBB", side, side, 8, 2, 0, 0, 0)),  # 8 bits each of red, green and blue
        (b"IDAT", zlib.compress(b"".join(b"\0" + row.tobytes() for row in pixels))),
        (b"IEND", b""),
    )
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
        for kind, data in chunks
    )
