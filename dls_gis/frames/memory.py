"""Sparing work that is done in runs of rows the cost of fresh memory."""

from __future__ import annotations

import numpy as np

# Just under the largest block that moves glibc's thresholds
_BLOCK_BYTES = 31 << 20


def keep_between_runs() -> None:
    """Once it has freed a block this large, glibc keeps up to twice as much freed memory for use again.

    Otherwise a third of a batch's time goes on asking the system for the same pages.
    """
    np.empty(_BLOCK_BYTES, dtype=np.uint8)
