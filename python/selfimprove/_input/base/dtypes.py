"""Tells NumPy's own dtypes from those that other packages define.

Such a package picks any `char` and `kind` for its dtype, even those of one of NumPy's. So the two
mean something only for a dtype that passes `is_builtin`, as the dtype of every `Data` does.
"""

from typing import Any

import numpy as np

from ..._native.declarations import VALUE_TYPES
from ..._support.arrays import Array

_BUILTIN = frozenset(getattr(np.dtypes, name) for name in np.dtypes.__all__)

# The library's code for each class of dtype that it sorts.
SORTABLE = {type(np.dtype(char)): code for char, code in VALUE_TYPES.items()}

# NumPy calls some casts to 64 bits safe although they round. It calls no such cast to these safe.
_WIDER = np.int32, np.float32, np.complex64


def is_builtin(dtype: np.dtype[Any]) -> bool:
    """Tell whether a dtype is one of NumPy's own."""
    return type(dtype) in _BUILTIN


def as_builtin(array: Array) -> Array:
    """Return the same values in one of NumPy's own dtypes, or raise TypeError."""
    if is_builtin(array.dtype):
        return array
    for dtype in _WIDER:
        if np.can_cast(array.dtype, dtype):
            with np.errstate(invalid="ignore"):  # A signalling NaN is a missing value too.
                return array.astype(dtype)
    raise _dtype_error(array.dtype)


def check_builtin(given: object) -> None:
    """Refuse values that `sort` could not return in their own dtype."""
    dtype = getattr(given, "dtype", None)
    if isinstance(dtype, np.dtype) and not is_builtin(dtype):
        raise _dtype_error(dtype)


def _dtype_error(dtype: np.dtype[Any]) -> TypeError:
    return TypeError(f"dtype {dtype} is not one of NumPy's own: convert it to one with astype()")
