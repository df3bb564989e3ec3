"""Describes plain arrays to the library."""

import weakref
from ctypes import Structure, c_void_p, sizeof
from typing import TypeVar

import numpy as np
from numpy.typing import DTypeLike

from .._support.arrays import Array
from .header import pack_si_stack
from .loader import library

S = TypeVar("S", bound=Structure)

_DATA_OFFSET = object.__basicsize__
_pointer_at = c_void_p.from_address


def address(array: Array) -> int:
    """Return array.ctypes.data in a tenth of the time. The caller keeps the array alive.

    NumPy's ABI puts the pointer right after the object's header, where PyArray_DATA reads it.
    """
    return _pointer_at(id(array) + _DATA_OFFSET).value or 0


def sized(struct: type[S]) -> S:
    """Return a struct of the header for the library to fill: zeroed, and with its size set."""
    return struct(sizeof(struct))


def pack_stack(
    kind: int,
    data: Array,
    rounds: int,
    items: int,
    ids: Array | None,
    boxes: Array | None = None,
    groups: int = 0,
) -> bytes:
    """Return an si_stack that points into plain arrays, which the caller keeps alive."""
    return pack_si_stack(
        type=kind,
        data=address(data),
        rounds=rounds,
        items=items,
        sources=0 if ids is None else address(ids),
        source_count=0 if ids is None else ids.size,
        item_size=data.itemsize,
        periodic=0 if boxes is None else address(boxes),
        periodic_count=0 if boxes is None else len(boxes),
        groups=groups,
    )


def check_count(items: int, limit: int) -> None:
    """Raise the error that the library would, before a huge input is read or copied."""
    if items > limit:
        raise ValueError(f"an instance of {items} items is over the limit of {limit}")


class _LibraryMemory:
    """Memory from the library, which is freed with the last array that views it."""

    def __init__(self, pointer: int, dtype: DTypeLike, shape: tuple[int, ...]) -> None:
        layout = {"shape": shape, "typestr": np.dtype(dtype).str}
        self.__array_interface__ = {"version": 3, "data": (pointer, False), **layout}
        weakref.finalize(self, library().si_free_bytes, pointer).atexit = False


def adopt(pointer: int, dtype: DTypeLike, *shape: int) -> Array:
    """Return an array that owns memory which the library has allocated."""
    return np.asarray(_LibraryMemory(pointer, dtype, shape))
