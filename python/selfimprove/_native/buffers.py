"""Brings arrays into the layout that the library reads, copying only where it must."""

from ctypes import c_void_p
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._input.labels import as_array
from .declarations import STACK

Array: TypeAlias = NDArray[Any]

# A transposed array, such as a DataFrame's, is copied in strips whose cache lines serve the next
# rows too. That is up to three times as fast, given enough rows to pay for the loop.
_STRIP, _FEWEST_ROWS = 256, 32

_DATA_OFFSET = object.__basicsize__
_pointer_at = c_void_p.from_address


def address(array: Array) -> int:
    """Return array.ctypes.data in a tenth of the time. The caller keeps the array alive.

    NumPy's ABI puts the pointer right after the object's header, where PyArray_DATA reads it.
    """
    return _pointer_at(id(array) + _DATA_OFFSET).value or 0


def is_plain(array: Array) -> bool:
    """Tell whether the array is contiguous, aligned and in native byte order."""
    flags = array.flags
    return flags.c_contiguous and flags.aligned and array.dtype.isnative


def plain(array: Array) -> Array:
    """Return the array if it is plain, or else a plain copy."""
    if is_plain(array):
        return array
    copy = np.empty(array.shape, array.dtype.newbyteorder("="))
    if array.ndim > 1 and array.shape[-2] >= _FEWEST_ROWS and array.strides[-2] == array.itemsize:
        for start in range(0, array.shape[-1], _STRIP):
            copy[..., start : start + _STRIP] = array[..., start : start + _STRIP]
    else:
        copy[...] = array
    return copy


def source_ids(sources: ArrayLike, shape: tuple[int, ...], axis: int = -1) -> Array:
    """Return rows of int64 ids, for input of this shape whose instances lie along axis."""
    given = as_array(sources)
    if np.ma.is_masked(given):
        raise ValueError("sources has missing ids: every item needs one, even if it is absent")
    ids = np.asarray(given)
    if ids.dtype.kind not in "iu" and ids.size:
        raise TypeError(f"sources must be integers, not {ids.dtype}")
    if ids.shape == shape:
        ids = np.moveaxis(ids, axis, -1)
    elif ids.shape != (shape[axis],):
        allowed = f"({shape[axis]},) or {shape}" if len(shape) > 1 else shape
        raise ValueError(f"sources must have shape {allowed}, not {ids.shape}")
    # A uint64 beyond int64 wraps around, which keeps distinct ids distinct.
    return plain(ids.astype(np.int64, copy=False))


def pack_stack(item_type: int, data: Array, rounds: int, items: int, ids: Array | None) -> bytes:
    """Return an si_stack that points into plain arrays, which the caller keeps alive."""
    sources, count = (0, 0) if ids is None else (address(ids), ids.size)
    return STACK.pack(
        STACK.size, item_type, address(data), rounds, items, sources, count, data.itemsize, 0
    )


def over_the_limit(items: int, limit: int) -> ValueError:
    """Return the library's own complaint, to raise before a vast input is copied."""
    return ValueError(f"an instance of {items} items is over the limit of {limit}")
