"""Describes plain arrays to the library."""

from ctypes import c_void_p

from .._support.arrays import Array
from .declarations import STACK

_DATA_OFFSET = object.__basicsize__
_pointer_at = c_void_p.from_address


def address(array: Array) -> int:
    """Return array.ctypes.data in a tenth of the time. The caller keeps the array alive.

    NumPy's ABI puts the pointer right after the object's header, where PyArray_DATA reads it.
    """
    return _pointer_at(id(array) + _DATA_OFFSET).value or 0


def pack_stack(item_type: int, data: Array, rounds: int, items: int, ids: Array | None) -> bytes:
    """Return an si_stack that points into plain arrays, which the caller keeps alive."""
    sources, count = (0, 0) if ids is None else (address(ids), ids.size)
    return STACK.pack(
        STACK.size, item_type, address(data), rounds, items, sources, count, data.itemsize, 0
    )


def check_count(items: int, limit: int) -> None:
    """Raise the library's own complaint, before a vast input is read or copied."""
    if items > limit:
        raise ValueError(f"an instance of {items} items is over the limit of {limit}")
