"""Refusing figures for which a formula has no answer."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ..errors import DLSError


def refuse_if(wrong: ArrayLike, message: str) -> None:
    """One wrong value refuses the array. NaN fails every comparison, so missing values pass through."""
    if np.any(wrong):
        raise DLSError(message)
