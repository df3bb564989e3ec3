"""The groups of a long table, which a model takes as its rounds."""

import ctypes

import numpy as np

from .._input.base.dtypes import SORTABLE
from .._input.ordering.keys import Keys
from .._native.buffers import address, pack_stack, sized
from .._native.header import si_groups
from .._support.arrays import Array
from .owner import Owner


class Grouping:
    """An si_groups, with the plain arrays of int64 that it points to."""

    def __init__(self, offsets: Array, rows: Array | None) -> None:
        self.offsets, self.rows = offsets, rows
        self._struct = sized(si_groups)
        self._struct.count = len(offsets) - 1
        self._struct.offsets = address(offsets)
        self._struct.rows = None if rows is None else address(rows)
        self.address = ctypes.addressof(self._struct)


def find_groups(model: Owner, keys: Keys) -> Grouping:
    """Have the library group a table, on the threads that a model may use."""
    size = len(keys.columns[0])
    stacks = [pack_stack(SORTABLE[type(k.dtype)], k, 1, size, None) for k in keys.columns]
    buffer = np.empty(2 * size + 1, np.int64)  # Pages that are never written cost nothing.
    found, columns = sized(si_groups), (ctypes.c_char_p * len(stacks))(*stacks)
    model._library.si_group(
        model._handle, columns, len(stacks), address(buffer), buffer.size, found
    )
    return Grouping(buffer[: found.count + 1], buffer[size + 1 :] if found.rows else None)
