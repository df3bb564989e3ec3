"""The groups of a long table, which a model takes as its rounds."""

import ctypes

import numpy as np

from .._input.keys import Keys
from .._native.buffers import pack_stack
from .._native.declarations import VALUE_TYPES, GroupLists
from .._support.arrays import Array
from .owner import Owner


class Groups:
    """Has the library find them, on the threads that a model may use."""

    def __init__(self, model: Owner, keys: Keys) -> None:
        size = len(keys.columns[0])
        stacks = [pack_stack(VALUE_TYPES[k.dtype.char], k, 1, size, None) for k in keys.columns]
        room = np.empty(2 * size + 1, np.int64)  # What is not written costs nothing.
        self._lists = lists = GroupLists(ctypes.sizeof(GroupLists))
        pointers = (ctypes.c_char_p * len(stacks))(*stacks)
        model._library.si_group(
            model._handle, pointers, len(stacks), room.ctypes.data, room.size, lists
        )
        # Group g has the places from offsets[g] up to offsets[g + 1].
        self.offsets: Array = room[: lists.count + 1]
        # The row at each place, or None if the places are the rows.
        self.rows: Array | None = room[size + 1 :] if lists.rows else None

    @property
    def address(self) -> int:
        """That of an si_groups, which lives as long as this does."""
        return ctypes.addressof(self._lists)
