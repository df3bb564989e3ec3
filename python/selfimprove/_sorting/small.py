"""Sorts one short instance, where describing arrays to the library costs more than the sort.

So the values are copied into the buffers of a call that was prepared earlier, and the result is
copied out.
"""

from collections.abc import Callable
from ctypes import c_void_p
from typing import Any, TypeAlias

import numpy as np

from .._native.buffers import address
from .._native.header import SI_DESCENDING
from .._native.loader import library
from .._native.system import at_fork
from .._support.arrays import Array
from .rows import as_stack

# Up to this size, two copies cost a fraction of what they save.
MAX_BYTES = 4096
# This bounds the cache to a few megabytes.
_MAX_PREPARED = 256

# A function, its arguments from the model on, and the input and the output that they point to.
_Prepared: TypeAlias = tuple[Callable[..., int], list[object], Array, Array]

_prepared: dict[object, _Prepared] = {}
at_fork(after_in_child=_prepared.clear)  # The child has its own library.


class Call:
    """A function of the library that writes one result for each value of a stack."""

    def __init__(self, name: str, dtype: type | None, *options: int, flags: int = 0) -> None:
        self.name = name
        # The dtype of the result, or None if it is that of the values.
        self.dtype: np.dtype[Any] | None = None if dtype is None else np.dtype(dtype)
        self.options = options  # the arguments that follow the flags
        self.flags = flags  # other than SI_DESCENDING

    def on_small(self, handle: c_void_p, values: Array, descending: bool) -> Array:
        """Return the answer for a 1-D array of any layout."""
        dtype = values.dtype
        key = self, dtype, len(values), not descending
        # It leaves the cache while in use, so no other thread or signal handler can take it.
        prepared = _prepared.pop(key, None) or self._prepare(values, descending)
        function, arguments, given, answer = prepared
        given[...] = values
        arguments[0] = handle
        if status := function(*arguments):
            getattr(library(), self.name).errcheck(status, function, ())
        result = answer.astype(dtype) if self.dtype is None else answer.copy()
        _prepared[key] = prepared
        return result

    def _prepare(self, values: Array, descending: bool) -> _Prepared:
        if len(_prepared) >= _MAX_PREPARED:
            _prepared.clear()
        stack, given, _ = as_stack(values.copy(), -1, None)
        answer = np.empty(len(given), given.dtype if self.dtype is None else self.dtype)
        flags = self.flags | (SI_DESCENDING if descending else 0)
        output = c_void_p.from_param(address(answer)), c_void_p.from_param(len(answer))
        # Indexing gives the function without its declaration, whose conversions are slow.
        return library()[self.name], [None, stack, flags, *self.options, *output], given, answer
