"""Converts arrays to the layout that the library reads, copying only when necessary.

Throughout the package, a *plain* array is C-contiguous, aligned and in native byte order.
"""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

# A transposed array, such as a DataFrame's, is copied in strips whose cache lines serve the next
# rows too. That is up to three times as fast, given enough rows to pay for the loop.
_STRIP, _MIN_ROWS = 256, 32


def is_plain(array: Array) -> bool:
    """Tell whether the array is contiguous, aligned and in native byte order."""
    flags = array.flags
    return flags.c_contiguous and flags.aligned and array.dtype.isnative


def plain(array: Array) -> Array:
    """Return the array if it is plain, or else a plain copy."""
    if is_plain(array):
        return array
    copy = np.empty(array.shape, array.dtype.newbyteorder("="))
    if array.ndim > 1 and array.shape[-2] >= _MIN_ROWS and array.strides[-2] == array.itemsize:
        for start in range(0, array.shape[-1], _STRIP):
            copy[..., start : start + _STRIP] = array[..., start : start + _STRIP]
    else:
        copy[...] = array
    return copy


def read_only(array: Array) -> Array:
    """Return the array, after making it read-only."""
    array.setflags(write=False)
    return array
