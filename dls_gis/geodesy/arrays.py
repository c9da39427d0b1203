"""`NDArray`, which numpy 1.20 lacks. The core imports it from here."""

from typing import TYPE_CHECKING

import numpy as np

__all__ = ["NDArray"]

if TYPE_CHECKING:
    from numpy.typing import NDArray
else:

    class NDArray:
        def __class_getitem__(cls, _dtype):
            return np.ndarray
